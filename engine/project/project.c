#include "engine/project/project.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/path.h"
#include "engine/project/document.h"
#include "engine/project/program-list.h"

#include <glib/gi18n-lib.h>

enum { DEFAULT_PERIOD_US = 100000 };

bool kl_path_is_project_file(const char *path) {
  g_autofree char *name = g_path_get_basename(path);
  return g_ascii_strcasecmp(name, KL_PROJECT_FILE) == 0;
}

char *kl_project_find_file(const char *folder) {
  g_autofree char *usual = g_build_filename(folder, KL_PROJECT_FILE, NULL);
  g_autofree char *name = g_file_test(usual, G_FILE_TEST_EXISTS)
                              ? NULL
                              : kl_path_find_spelling(folder, KL_PROJECT_FILE);
  return name != NULL ? g_build_filename(folder, name, NULL) : g_steal_pointer(&usual);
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
  if (!kl_path_is_project_file(path))
    return true;
  g_autofree char *name = g_path_get_basename(path);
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

static void adopt_lone_program(KlProject *project, KlDiagnostics *diagnostics) {
  g_autoptr(GError) error = NULL;
  if (!g_file_test(project->path, G_FILE_TEST_EXISTS))
    g_set_error(&error, KL_ERROR, KL_ERROR_NOT_FOUND, _("there is no such file or folder"));
  else if (check_language(project->path, &error))
    g_ptr_array_add(project->programs, g_strdup(project->path));
  if (error != NULL)
    kl_diagnostics_file_error(diagnostics, project->path, error);
}

static KlProject *project_new(const char *path) {
  KlProject *project = g_new0(KlProject, 1);
  bool is_folder = g_file_test(path, G_FILE_TEST_IS_DIR);
  bool is_lone = !is_folder && !kl_path_is_project_file(path);
  project->path = is_folder ? kl_project_find_file(path) : g_strdup(path);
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

bool kl_project_is_plant_program(const KlProject *project, int index) {
  for (guint i = 0; i < project->plant_programs->len; i++)
    if (g_array_index(project->plant_programs, int, i) == index)
      return true;
  return false;
}

KlProject *kl_project_open(const char *path, KlDiagnostics *diagnostics) {
  guint errors_before = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  g_autoptr(KlProject) project = project_new(path);
  if (project->folder != NULL)
    kl_project_read_document(project, diagnostics);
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
