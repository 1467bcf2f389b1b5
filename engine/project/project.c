#include "engine/project/project.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/base/path.h"
#include "engine/base/source-file.h"
#include "engine/base/time.h"
#include "engine/base/xml-rules.h"
#include "engine/debug/history.h"
#include "engine/project/document.h"
#include "engine/project/program-list.h"
#include "engine/vm/services.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { DEFAULT_PERIOD_US = 100000 };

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

static bool check_language(const char *path, GError **error) {
  if (kl_language_for_path(path) != NULL)
    return true;
  g_autofree char *name = g_filename_display_basename(path);
  g_autofree char *extensions = kl_languages_list_extensions();
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              _("“%s” is not a program: its name must end with one of %s"), name, extensions);
  return false;
}

bool kl_project_check_program_name(const char *path, GError **error) {
  g_autofree char *name = g_path_get_basename(path);
  if (g_ascii_strcasecmp(name, KL_PROJECT_FILE) != 0)
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              _("“%s” describes a project, so it cannot be a program"), name);
  return false;
}

char *kl_project_resolve_program(const KlProject *project, const char *name, GError **error) {
  if (project->programs->len >= KL_MAX_PROGRAMS) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("a project has at most %d programs"),
                KL_MAX_PROGRAMS);
    return NULL;
  }
  g_autofree char *path = kl_path_resolve(project->folder, name, error);
  if (path == NULL || !check_language(path, error) || !kl_project_check_program_name(path, error))
    return NULL;
  if (g_ptr_array_find_with_equal_func(project->programs, path, g_str_equal, NULL)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is already in the project"), name);
    return NULL;
  }
  return g_steal_pointer(&path);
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

static void read_project(KlProject *project, KlDiagnostics *diagnostics) {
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

static void adopt_lone_program(KlProject *project, KlDiagnostics *diagnostics) {
  g_autoptr(GError) error = NULL;
  if (!g_file_test(project->path, G_FILE_TEST_EXISTS))
    g_set_error(&error, KL_ERROR, KL_ERROR_NOT_FOUND, _("there is no such file or folder"));
  else if (check_language(project->path, &error))
    g_ptr_array_add(project->programs, g_strdup(project->path));
  if (error != NULL)
    kl_diagnostics_file_error(diagnostics, project->path, error);
}

/* Windows and memory sticks do not keep letter case. */
static char *find_project_file(const char *folder) {
  g_autofree char *usual = g_build_filename(folder, KL_PROJECT_FILE, NULL);
  g_autoptr(GDir) files =
      g_file_test(usual, G_FILE_TEST_EXISTS) ? NULL : g_dir_open(folder, 0, NULL);
  const char *name = NULL;
  while (files != NULL && (name = g_dir_read_name(files)) != NULL) {
    if (g_ascii_strcasecmp(name, KL_PROJECT_FILE) == 0)
      return g_build_filename(folder, name, NULL);
  }
  return g_steal_pointer(&usual);
}

static KlProject *project_new(const char *path) {
  g_autofree char *file_name = g_path_get_basename(path);
  KlProject *project = g_new0(KlProject, 1);
  bool is_folder = g_file_test(path, G_FILE_TEST_IS_DIR);
  bool is_lone = !is_folder && g_ascii_strcasecmp(file_name, KL_PROJECT_FILE) != 0;
  project->path = is_folder ? find_project_file(path) : g_strdup(path);
  project->folder = is_lone ? NULL : g_path_get_dirname(project->path);
  g_autofree char *namesake = g_canonicalize_filename(is_lone ? path : project->folder, NULL);
  project->name = g_filename_display_basename(namesake);
  project->description = g_strdup("");
  project->programs = g_ptr_array_new_with_free_func(g_free);
  project->listed = g_array_new(FALSE, FALSE, sizeof(int));
  project->plant_programs = g_array_new(FALSE, FALSE, sizeof(int));
  project->period_us = DEFAULT_PERIOD_US;
  project->loop_limit = KL_DEFAULT_LOOP_LIMIT;
  project->attributes = kl_attribute_table_new();
  project->simulation = g_ptr_array_new();
  project->pens = g_ptr_array_new_with_free_func(g_free);
  return project;
}

const KlProfile *kl_project_get_profile(const KlProject *project) {
  return kl_profile_of_project(project->document != NULL ? project->document->root : NULL);
}

KlProject *kl_project_open(const char *path, KlDiagnostics *diagnostics) {
  guint errors_before = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  g_autoptr(KlProject) project = project_new(path);
  if (project->folder != NULL)
    read_project(project, diagnostics);
  else
    adopt_lone_program(project, diagnostics);
  if (project->programs->len > 0)
    kl_project_read_program_list(project, diagnostics);
  if (kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) > errors_before)
    return NULL;
  return g_steal_pointer(&project);
}

void kl_project_free(KlProject *project) {
  if (project->document != NULL) {
    g_clear_pointer(&project->document->root, kl_xml_element_free);
    g_clear_pointer(&project->document->source, kl_source_unref);
    g_free(project->document);
  }
  g_free(project->path);
  g_free(project->folder);
  g_free(project->name);
  g_free(project->description);
  g_free(project->variables_path);
  g_ptr_array_unref(project->programs);
  g_array_unref(project->listed);
  g_array_unref(project->plant_programs);
  kl_attribute_table_unref(project->attributes);
  g_ptr_array_unref(project->simulation);
  g_ptr_array_unref(project->pens);
  g_free(project);
}
