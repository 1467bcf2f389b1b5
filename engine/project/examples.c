#include "engine/project/examples.h"

#include "engine/base/install-folders.h"
#include "engine/base/installation.h"

#include <glib/gi18n-lib.h>

/* The build tree is usually in the checkout. */
static char *find_folder(void) {
  g_autofree char *own = kl_installation_find("../projects", KL_EXAMPLEDIR);
  if (g_file_test(own, G_FILE_TEST_IS_DIR))
    return g_steal_pointer(&own);
  for (const char *const *data = g_get_system_data_dirs(); *data != NULL; data++) {
    g_autofree char *installed = g_build_filename(*data, "klapan", "projects", NULL);
    if (g_file_test(installed, G_FILE_TEST_IS_DIR))
      return g_steal_pointer(&installed);
  }
  return NULL;
}

static int compare_names(const void *a, const void *b) {
  return g_utf8_collate((*(KlProject *const *)a)->name, (*(KlProject *const *)b)->name);
}

GPtrArray *kl_examples_list(void) {
  GPtrArray *projects = g_ptr_array_new_with_free_func((GDestroyNotify)kl_project_free);
  g_autofree char *folder = find_folder();
  g_autoptr(GDir) dir = folder != NULL ? g_dir_open(folder, 0, NULL) : NULL;
  for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
    g_autofree char *path = g_build_filename(folder, name, "project.xml", NULL);
    g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
    KlProject *project = kl_project_open(path, diagnostics);
    if (project != NULL)
      g_ptr_array_add(projects, project);
  }
  g_ptr_array_sort(projects, compare_names);
  return projects;
}

typedef bool (*FilePairFunc)(const char *original, const char *copy, GError **error);

/* Stops at the first file for which `func` is false. */
static bool for_each_file(const char *original, const char *copy, FilePairFunc func,
                          GError **error) {
  if (!g_file_test(original, G_FILE_TEST_IS_DIR))
    return func(original, copy, error);
  g_autoptr(GDir) dir = g_dir_open(original, 0, error);
  if (dir == NULL)
    return false;
  for (const char *name; (name = g_dir_read_name(dir)) != NULL;) {
    g_autofree char *from = g_build_filename(original, name, NULL);
    g_autofree char *to = g_build_filename(copy, name, NULL);
    if (!for_each_file(from, to, func, error))
      return false;
  }
  return true;
}

static GBytes *read_bytes(const char *path, GError **error) {
  char *contents = NULL;
  size_t size = 0;
  return g_file_get_contents(path, &contents, &size, error) ? g_bytes_new_take(contents, size)
                                                            : NULL;
}

static bool is_same_file(const char *original, const char *copy, GError **error) {
  g_autoptr(GBytes) a = read_bytes(original, NULL);
  g_autoptr(GBytes) b = read_bytes(copy, NULL);
  return a != NULL && b != NULL && g_bytes_equal(a, b);
}

/* By contents, so that the copy of a read-only file can be edited. */
static bool copy_file(const char *original, const char *copy, GError **error) {
  g_autoptr(GBytes) bytes = read_bytes(original, error);
  g_autofree char *folder = g_path_get_dirname(copy);
  g_mkdir_with_parents(folder, 0755);
  return bytes != NULL && g_file_set_contents(copy, g_bytes_get_data(bytes, NULL),
                                              (gssize)g_bytes_get_size(bytes), error);
}

char *kl_examples_copy(const char *folder, GError **error) {
  g_autofree char *name = g_path_get_basename(folder);
  g_autofree char *first =
      g_build_filename(g_get_user_data_dir(), "klapan", "examples", name, NULL);
  for (int number = 1;; number++) {
    g_autofree char *copy = number == 1 ? g_strdup(first) : g_strdup_printf("%s-%d", first, number);
    if (!g_file_test(copy, G_FILE_TEST_EXISTS))
      return for_each_file(folder, copy, copy_file, error) ? g_steal_pointer(&copy) : NULL;
    if (for_each_file(folder, copy, is_same_file, NULL))
      return g_steal_pointer(&copy);
  }
}

static bool is_free(const char *original, const char *copy, GError **error) {
  if (!g_file_test(copy, G_FILE_TEST_EXISTS) && !g_file_test(copy, G_FILE_TEST_IS_SYMLINK))
    return true;
  g_autofree char *name = g_filename_display_name(copy);
  g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_EXIST, _("“%s” already exists"), name);
  return false;
}

bool kl_examples_copy_to(const char *folder, const char *copy, GError **error) {
  g_autofree char *project_file = kl_project_find_file(copy);
  return is_free(NULL, project_file, error) && for_each_file(folder, copy, is_free, error) &&
         for_each_file(folder, copy, copy_file, error);
}

char *kl_examples_make_editable(const char *path, GError **error) {
  g_autofree char *examples = kl_installation_is_build_tree() ? NULL : find_folder();
  g_autofree char *prefix = examples != NULL ? g_strconcat(examples, "/", NULL) : NULL;
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  if (prefix == NULL || !g_str_has_prefix(absolute, prefix) ||
      !g_file_test(path, G_FILE_TEST_EXISTS))
    return g_strdup(path);
  absolute[strlen(prefix) + strcspn(absolute + strlen(prefix), "/")] = '\0';
  return kl_examples_copy(absolute, error);
}
