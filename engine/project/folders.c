#include "engine/project/folders.h"

#include "engine/base/path.h"

#include <string.h>

static int compare_names(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

GPtrArray *kl_folder_list_names(const char *folder, KlNameFilter is_wanted,
                                KlDiagnostics *diagnostics) {
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  g_autoptr(GDir) dir = g_dir_open(folder, 0, &error);
  if (dir == NULL && diagnostics != NULL &&
      !g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOENT))
    kl_diagnostics_file_error(diagnostics, folder, error);
  for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
    /* Editors keep their locks and copies in hidden files. */
    if (name[0] != '.' && is_wanted(name))
      g_ptr_array_add(names, g_strdup(name));
  }
  g_ptr_array_sort(names, compare_names);
  return names;
}

GPtrArray *kl_project_list_folder(const KlProject *project, const char *name,
                                  KlNameFilter is_wanted, KlDiagnostics *diagnostics) {
  GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
  if (project->folder == NULL)
    return paths;
  g_autofree char *folder = g_build_filename(project->folder, name, NULL);
  g_autoptr(GPtrArray) names = kl_folder_list_names(folder, is_wanted, diagnostics);
  for (guint i = 0; i < names->len; i++) {
    g_autofree char *relative = g_build_filename(name, names->pdata[i], NULL);
    g_autoptr(GError) error = NULL;
    char *path = kl_path_resolve(project->folder, relative, &error);
    if (path != NULL)
      g_ptr_array_add(paths, path);
    else
      kl_diagnostics_file_error(diagnostics, folder, error);
  }
  return paths;
}
