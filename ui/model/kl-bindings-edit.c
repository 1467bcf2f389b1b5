#include "engine/base/error.h"
#include "engine/project/document.h"
#include "simio/drivers/host/settings.h"
#include "simio/plant/plant.h"
#include "ui/model/kl-bindings.h"
#include "ui/model/kl-xml-edit.h"

#include <glib/gi18n-lib.h>

static bool refuse(GError **error, const char *reason) {
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, reason);
  return false;
}

static GString *begin(KlWorkspace *workspace, GError **error) {
  const KlProject *project = kl_workspace_get_project_to_change(workspace, error);
  return project != NULL ? g_string_new(kl_source_get_text(project->document->source)) : NULL;
}

/* What drivers complain of is let through: it may take several settings to mend. */
static bool try_out(const KlBuild *build, const char *text, GError **error) {
  g_autoptr(KlSource) source = kl_source_new(build->project->path, text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlXmlElement) root = kl_xml_parse(source, diagnostics);
  KlProjectDocument document = { .source = source, .root = root };
  KlProject project = *build->project;
  project.document = &document;
  g_autoptr(KlProgram) program =
      root != NULL && build->program != NULL
          ? kl_project_build(&project, NULL, &kl_plant_service, diagnostics)
          : NULL;
  const GPtrArray *all = kl_diagnostics_get_sorted(diagnostics);
  for (guint i = 0; program == NULL && i < all->len; i++) {
    const KlDiagnostic *problem = all->pdata[i];
    if (problem->severity == KL_SEVERITY_ERROR && problem->origin.source == source)
      return refuse(error, problem->message);
  }
  return true;
}

static bool commit(KlWorkspace *workspace, const GString *text, GError **error) {
  KlDocument *document =
      kl_workspace_get_document(workspace, kl_workspace_get_project_file(workspace), error);
  if (document == NULL || !try_out(kl_workspace_get_build(workspace), text->str, error))
    return false;
  kl_document_set_text(document, text->str);
  bool is_saved = kl_document_save(document, 0, error);
  if (!is_saved)
    kl_document_revert(document, NULL);
  kl_workspace_build(workspace);
  return is_saved;
}

static const KlXmlElement *find_link(KlWorkspace *workspace, guint index, GError **error) {
  const KlXmlElement *link = kl_bindings_get_element(workspace, (KlBinding){ index, NULL });
  if (link == NULL)
    refuse(error, _("It is no longer in the project."));
  return link;
}

bool kl_bindings_check(const KlDriverOption *option, const char *text, GError **error) {
  double number = 0;
  if (*text == '\0')
    return !option->is_required || refuse(error, _("This setting is required"));
  return option->type == KL_OPTION_PATH || kl_option_parse(option, text, &number, error);
}

/* A server's first <channel> would hide all its other variables, so they are listed with it. */
static char *format_channels(const KlLink *listed, const char *variable, const char *name,
                             const char *value) {
  g_autofree char *own =
      g_markup_printf_escaped("<channel variable=\"%s\" %s=\"%s\"/>", variable, name, value);
  GString *lines = g_string_new(own);
  for (guint i = 0; listed != NULL && i < listed->channels->len; i++) {
    g_autofree char *other =
        kl_point_id_format(g_array_index(listed->channels, KlLinkChannel, i).point.id);
    if (!g_str_equal(other, variable))
      g_string_append_printf(lines, "\n<channel variable=\"%s\"/>", other);
  }
  return g_string_free(lines, FALSE);
}

bool kl_bindings_set(KlWorkspace *workspace, KlBinding binding, const KlDriverOption *option,
                     const char *text, GError **error) {
  g_autoptr(GString) xml = kl_bindings_check(option, text, error) ? begin(workspace, error) : NULL;
  const KlXmlElement *link = xml != NULL ? find_link(workspace, binding.link, error) : NULL;
  if (link == NULL)
    return false;
  const KlXmlElement *element = kl_bindings_get_element(workspace, binding);
  if (element != NULL) {
    kl_xml_edit_set(xml, element, option->name, *text != '\0' ? text : NULL);
  } else if (*text != '\0') {
    bool has_all = g_str_equal(link->name, "server") && link->children->len == 0;
    const KlLink *listed = has_all ? kl_bindings_get_link(workspace, binding.link) : NULL;
    if (has_all && listed == NULL)
      return refuse(error, _("The channels are known once the project has no errors."));
    g_autofree char *lines = format_channels(listed, binding.variable, option->name, text);
    kl_xml_edit_append(xml, link, lines);
  }
  return commit(workspace, xml, error);
}

static bool is_name_taken(KlWorkspace *workspace, const char *name) {
  for (guint i = 0; i < kl_bindings_count(workspace); i++)
    if (g_strcmp0(kl_xml_get(kl_bindings_get_root(workspace)->children->pdata[i], "name"), name) ==
        0)
      return true;
  return false;
}

static int find_free_board(const KlProgram *program) {
  const KlLinks *links = program != NULL ? kl_program_get_setup(program, &kl_links_service) : NULL;
  int board = 1;
  while (board < KL_LINK_LAST_BOARD && kl_links_find_board(links, board) >= 0)
    board++;
  return board;
}

bool kl_bindings_add(KlWorkspace *workspace, const char *driver, bool is_server, GError **error) {
  g_autoptr(GString) xml = begin(workspace, error);
  if (xml == NULL)
    return false;
  const KlBuild *build = kl_workspace_get_build(workspace);
  g_autoptr(GString) name = g_string_new(driver);
  for (guint number = 2; is_name_taken(workspace, name->str); number++)
    g_string_printf(name, "%s-%u", driver, number);
  g_autofree char *link =
      is_server ? g_markup_printf_escaped("<server name=\"%s\" driver=\"%s\"/>", name->str, driver)
                : g_markup_printf_escaped("<device name=\"%s\" driver=\"%s\" boards=\"%d\"/>",
                                          name->str, driver, find_free_board(build->program));
  g_autofree char *whole = g_strdup_printf("<hardware>\n  %s\n</hardware>", link);
  const KlXmlElement *root = kl_bindings_get_root(workspace);
  kl_xml_edit_append(xml, root != NULL ? root : build->project->document->root,
                     root != NULL ? link : whole);
  return commit(workspace, xml, error);
}

bool kl_bindings_remove(KlWorkspace *workspace, guint link, GError **error) {
  g_autoptr(GString) xml = begin(workspace, error);
  const KlXmlElement *element = xml != NULL ? find_link(workspace, link, error) : NULL;
  if (element == NULL)
    return false;
  kl_xml_edit_remove(xml, element);
  return commit(workspace, xml, error);
}
