#include "engine/scenario/files.h"

#include "engine/base/path.h"
#include "engine/project/folders.h"

#include <string.h>

#define FOLDER "scenarios"

bool kl_path_is_scenario(const char *path) {
  return kl_path_has_extension(path, KL_SCENARIO_EXTENSION);
}
bool kl_path_is_exercise(const char *path) {
  return kl_path_has_extension(path, KL_EXERCISE_EXTENSION);
}

static bool is_program(const char *path) { return kl_language_for_path(path) != NULL; }

/* With its dot. */
static size_t measure_stem(const char *name) { return (size_t)(strrchr(name, '.') - name) + 1; }

/* "pump.krg" has "pump.scenario" and "pump.start.scenario". If none is named so, NULL. */
static const char *find_namesake(const GPtrArray *programs, const char *name) {
  const char *found = NULL;
  for (guint i = 0; i < programs->len; i++) {
    const char *program = programs->pdata[i];
    if (strncmp(name, program, measure_stem(program)) == 0 &&
        (found == NULL || measure_stem(program) > measure_stem(found)))
      found = program;
  }
  return found;
}

static const char *find_program(const GPtrArray *programs, const char *name) {
  return programs->len == 1 ? programs->pdata[0] : find_namesake(programs, name);
}

static bool is_project(const char *folder) {
  g_autofree char *path = kl_project_find_file(folder);
  return g_file_test(path, G_FILE_TEST_EXISTS);
}

char *kl_scenario_find_subject(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *name = g_path_get_basename(path);
  g_autofree char *above =
      g_str_has_suffix(folder, G_DIR_SEPARATOR_S FOLDER) || g_str_equal(folder, FOLDER)
          ? g_path_get_dirname(folder)
          : g_build_filename(folder, "..", NULL);
  g_autoptr(GPtrArray) programs = kl_folder_list_names(folder, is_program, NULL);
  if (is_project(folder))
    return g_steal_pointer(&folder);
  const char *program = find_program(programs, name);
  if (program != NULL)
    return g_build_filename(folder, program, NULL);
  return programs->len == 0 && is_project(above) ? g_steal_pointer(&above) : NULL;
}

char *kl_scenarios_get_folder(const KlProject *project) {
  return project->folder != NULL ? g_build_filename(project->folder, FOLDER, NULL)
                                 : g_path_get_dirname(project->path);
}

static void list_beside(const char *program_path, const char *folder, const GPtrArray *names,
                        GPtrArray *paths) {
  g_autofree char *own_name = g_path_get_basename(program_path);
  g_autoptr(GPtrArray) programs = kl_folder_list_names(folder, is_program, NULL);
  for (guint i = 0; i < names->len; i++) {
    const char *program = find_program(programs, names->pdata[i]);
    /* Programs of one name in two languages share their scenarios. */
    if (program != NULL && measure_stem(program) == measure_stem(own_name) &&
        strncmp(program, own_name, measure_stem(program)) == 0)
      g_ptr_array_add(paths, g_build_filename(folder, names->pdata[i], NULL));
  }
}

GPtrArray *kl_scenarios_list(const KlProject *project, KlDiagnostics *diagnostics) {
  if (project->folder != NULL)
    return kl_project_list_folder(project, FOLDER, kl_path_is_scenario, diagnostics);
  g_autofree char *folder = kl_scenarios_get_folder(project);
  g_autoptr(GPtrArray) names = kl_folder_list_names(folder, kl_path_is_scenario, diagnostics);
  GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
  if (names->len > 0)
    list_beside(project->path, folder, names, paths);
  return paths;
}

GPtrArray *kl_exercises_list(const KlProject *project, KlDiagnostics *diagnostics) {
  return kl_project_list_folder(project, KL_EXERCISE_FOLDER, kl_path_is_exercise, diagnostics);
}

char *kl_scenarios_make_path(const KlProject *project, const char *name) {
  g_autofree char *folder = kl_scenarios_get_folder(project);
  g_autofree char *program = g_path_get_basename(project->path);
  program[project->folder == NULL ? measure_stem(program) : 0] = '\0';
  return kl_path_make_unused(folder, program, name, KL_SCENARIO_EXTENSION);
}

char *kl_scenarios_add(const KlProject *project, const char *name, const char *text,
                       GError **error) {
  g_autofree char *folder = project->folder != NULL
                                ? kl_path_resolve(project->folder, FOLDER, error)
                                : kl_scenarios_get_folder(project);
  if (folder == NULL)
    return NULL;
  /* If this fails, so does the writing, which says why. */
  g_mkdir_with_parents(folder, 0777);
  g_autofree char *path = kl_scenarios_make_path(project, name);
  return kl_text_write(path, text, (KlTextFormat){ 0 }, error) ? g_steal_pointer(&path) : NULL;
}
