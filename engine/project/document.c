#include "engine/project/document.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/path.h"
#include "engine/base/source-file.h"
#include "engine/base/time.h"
#include "engine/base/xml-rules.h"
#include "engine/debug/history.h"
#include "engine/vm/services.h"

#include <glib/gi18n-lib.h>

static char *copy_trimmed(const char *text) { return g_strstrip(g_strdup(text)); }

static bool read_name(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  const char *name = kl_xml_get(element, "name");
  if (name != NULL && *name != '\0') {
    g_free(project->name);
    project->name = g_strdup(name);
  }
  return true;
}

static bool read_description(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  g_free(project->description);
  project->description = copy_trimmed(element->text->str);
  return true;
}

static bool read_cycle(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  const char *period = kl_xml_get(element, "period");
  project->document->has_period = period != NULL;
  return (period == NULL || kl_period_parse(period, &project->period_us, error)) &&
         kl_xml_get_count(element, "loop-limit", INT32_MAX, &project->loop_limit, error);
}

static bool read_history(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  return kl_history_parse_budget(kl_xml_get(element, "budget"), &project->history_budget, error);
}

static bool read_platform(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  return kl_platform_parse(kl_xml_get(element, "name"), &project->platform, error);
}

static bool read_controller(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  const char *name = kl_xml_get(element, "name");
  project->profile = kl_profile_find(name);
  if (project->profile != NULL)
    return true;
  g_autoptr(GString) known = g_string_new(kl_profiles[0].name);
  for (const KlProfile *profile = kl_profiles + 1; profile->name != NULL; profile++)
    g_string_append_printf(known, ", %s", profile->name);
  g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("“%s” is not one of the controllers: %s"),
              name, known->str);
  return false;
}

static bool read_variables(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  project->variables_path = kl_path_resolve(project->folder, kl_xml_get(element, "file"), error);
  return project->variables_path != NULL;
}

static bool read_program(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  char *path = kl_project_resolve_program(project, kl_xml_get(element, "file"), error);
  if (path == NULL)
    return false;
  int index = (int)project->programs->len;
  g_ptr_array_add(project->programs, path);
  const char *role = kl_xml_get(element, "role");
  if (role == NULL || g_str_equal(role, "control"))
    return true;
  if (g_str_equal(role, "plant")) {
    g_array_append_val(project->plant_programs, index);
    return true;
  }
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              _("a program’s role is “control” or “plant”, not “%s”"), role);
  return false;
}

static bool read_programs(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  project->document->programs = element;
  return true;
}

static bool read_attribute(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  const char *kind = kl_xml_get(element, "kind");
  g_autofree char *first_point = g_strconcat(kind, "1", NULL);
  KlPointId id;
  if (!kl_point_id_parse(first_point, true, &id) || id.number != 1) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” is not a kind of variable; write ВА, ВД, РВ, ДВ or АВ"), kind);
    return false;
  }
  const char *field = kl_xml_get(element, "field");
  const char *type_name = kl_xml_get(element, "type");
  if ((field == NULL) == (type_name == NULL)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("<attribute> needs either “type” or “field”"));
    return false;
  }
  KlType type = type_name != NULL ? kl_type_find(type_name) : KL_TYPE_NONE;
  if (type_name != NULL && (type == KL_TYPE_NONE || type > KL_TYPE_STRING)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not a type"), type_name);
    return false;
  }
  uint32_t number = 0;
  return kl_xml_get_count(element, "number", KL_MAX_ATTRIBUTE, &number, error) &&
         kl_attribute_table_add(project->attributes, id.kind, number, kl_xml_get(element, "name"),
                                type, field, error);
}

static bool read_simulation(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  g_ptr_array_extend(project->simulation, element->children, NULL, NULL);
  return true;
}

static bool read_pen(void *data, const KlXmlElement *element, GError **error) {
  KlProject *project = data;
  g_ptr_array_add(project->pens, copy_trimmed(kl_xml_get(element, "variable")));
  return true;
}

static const KlXmlRule project_rule = {
  .name = "project",
  .attributes = { "version", "name" },
  .read = read_name,
  .children = KL_XML_RULES(
      { .name = "description", .read = read_description, .children = KL_XML_NO_CHILDREN },
      { "cycle", { "period", "loop-limit" }, .read = read_cycle, .children = KL_XML_NO_CHILDREN },
      { "history",
        { "budget" },
        .required = 1,
        .read = read_history,
        .children = KL_XML_NO_CHILDREN },
      { "platform",
        { "name" },
        .required = 1,
        .read = read_platform,
        .children = KL_XML_NO_CHILDREN },
      { "controller",
        { "name" },
        .required = 1,
        .read = read_controller,
        .children = KL_XML_NO_CHILDREN },
      { "variables",
        { "file" },
        .required = 1,
        .read = read_variables,
        .children = KL_XML_NO_CHILDREN },
      { .name = "programs",
        .read = read_programs,
        .children = KL_XML_RULES({ "program",
                                   { "file", "role" },
                                   .required = 1,
                                   .repeats = true,
                                   .read = read_program,
                                   .children = KL_XML_NO_CHILDREN }) },
      { .name = "attributes",
        .children = KL_XML_RULES({ "attribute",
                                   { "kind", "number", "name", "type", "field" },
                                   .required = 1,
                                   .repeats = true,
                                   .read = read_attribute,
                                   .children = KL_XML_NO_CHILDREN }) },
      { .name = "simulation", .read = read_simulation }, { .name = "plant", .is_opaque = true },
      { .name = "trend",
        .children = KL_XML_RULES({ "pen",
                                   { "variable" },
                                   .required = 1,
                                   .repeats = true,
                                   .read = read_pen,
                                   .children = KL_XML_NO_CHILDREN }) }),
};

/* The services read their own elements, when the program is compiled. */
static void read_root(KlProject *project, KlDiagnostics *diagnostics) {
  g_autoptr(GArray) children = g_array_new(TRUE, TRUE, sizeof(KlXmlRule));
  for (const KlXmlRule *own = project_rule.children; own->name != NULL; own++)
    g_array_append_vals(children, own, 1);
  for (const KlServiceClass *const *service = kl_services; *service != NULL; service++)
    if ((*service)->element != NULL)
      g_array_append_val(children, ((KlXmlRule){ .name = (*service)->element, .is_opaque = true }));
  KlXmlRule rule = project_rule;
  rule.children = &g_array_index(children, KlXmlRule, 0);
  kl_xml_read(project->document->root, &rule, project, diagnostics);
}

static bool check_version(const KlXmlElement *root, KlDiagnostics *diagnostics) {
  const char *text = kl_xml_get(root, "version");
  guint64 version = 0;
  if (!g_str_equal(root->name, "project") || text == NULL ||
      !g_ascii_string_to_unsigned(text, 10, 1, G_MAXUINT64, &version, NULL))
    kl_diagnostics_error(diagnostics, root->origin, "not-a-project",
                         _("a Klapan project starts with <project version=\"%d\">"),
                         KL_PROJECT_VERSION);
  else if (version > KL_PROJECT_VERSION)
    kl_diagnostics_error(diagnostics, root->origin, "newer-version",
                         _("the project has format version %s and needs a newer Klapan; this one "
                           "reads version %d"),
                         text, KL_PROJECT_VERSION);
  return version == KL_PROJECT_VERSION;
}

static bool check_project_file(const KlProject *project, KlDiagnostics *diagnostics) {
  g_autoptr(GError) error = NULL;
  g_autofree char *name = g_path_get_basename(project->path);
  if (!g_file_test(project->path, G_FILE_TEST_EXISTS))
    g_set_error(&error, KL_ERROR, KL_ERROR_NOT_FOUND,
                _("there is no such file, so the folder is not a project"));
  else
    g_free(kl_path_resolve(project->folder, name, &error));
  if (error != NULL)
    kl_diagnostics_file_error(diagnostics, project->path, error);
  return error == NULL;
}

void kl_project_read_document(KlProject *project, KlDiagnostics *diagnostics) {
  KlProjectDocument *document = project->document = g_new0(KlProjectDocument, 1);
  if (!check_project_file(project, diagnostics))
    return;
  document->source =
      kl_source_read(project->path, KL_MAX_TABLE_BYTES, &document->format, diagnostics);
  if (document->source == NULL)
    return;
  document->root = kl_xml_parse(document->source, diagnostics);
  if (document->root == NULL || !check_version(document->root, diagnostics))
    return;
  guint errors_before = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  read_root(project, diagnostics);
  if (project->programs->len == 0 &&
      kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) == errors_before) {
    kl_diagnostics_error(diagnostics, document->root->origin, "no-programs",
                         _("the project has no programs"));
    kl_diagnostics_note(diagnostics, _("list them as in %s"),
                        "<programs><program file=\"main.krg\"/></programs>");
  } else if (project->programs->len > 0 && project->programs->len == project->plant_programs->len) {
    kl_diagnostics_error(diagnostics, document->programs->origin, "no-programs",
                         _("every program here is the plant’s, so the controller has none"));
  }
}
