#include "ui/model/kl-examples.h"

#include <gio/gio.h>

enum { MAX_FOLDERS_UP = 4 };

static char *find_folder(void) {
  g_autofree char *base = g_file_read_link("/proc/self/exe", NULL);
  for (int i = 0; base != NULL && i < MAX_FOLDERS_UP; i++) {
    g_autofree char *child = base;
    base = g_path_get_dirname(child);
    g_autofree char *checkout_sign = g_build_filename(base, "ui", "meson.build", NULL);
    if (g_file_test(checkout_sign, G_FILE_TEST_EXISTS))
      return g_build_filename(base, "projects", NULL);
    g_autofree char *installed = g_build_filename(base, "share", "klapan", "projects", NULL);
    if (g_file_test(installed, G_FILE_TEST_IS_DIR))
      return g_steal_pointer(&installed);
  }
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
  g_autoptr(GFile) file = g_file_new_for_path(path);
  return g_file_load_bytes(file, NULL, NULL, error);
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
