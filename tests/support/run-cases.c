/* Runs every case in the .krg and .kst files of a folder: `test-lang-cases [-p /FILE] tests/lang`.
 */
#include "tests/support/case.h"
#include "tests/support/rig.h"

#include <locale.h>
#include <string.h>

static void test_case(const void *test) {
  g_autofree char *failures = kl_case_run(test);
  if (failures != NULL) {
    g_test_message("%s", g_strchomp(failures));
    g_test_fail();
  }
}

/* Returns the cases, which must outlive the run. */
static GPtrArray *add_file(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  g_autofree char *text = NULL;
  g_autoptr(GError) error = NULL;
  g_file_get_contents(path, &text, NULL, &error);
  g_assert_no_error(error);

  GPtrArray *cases = kl_case_parse_all(path, text);
  if (cases->len == 0)
    g_error("%s has no case", path);
  for (guint i = 0; i < cases->len; i++) {
    const KlCase *test = cases->pdata[i];
    /* A slash would start a new suite, and a hash a TAP directive. */
    g_autofree char *title = g_strdelimit(g_strdup(test->name), "/#", '_');
    g_autofree char *test_path = g_strdup_printf("/%s/%d: %s", name, test->line, title);
    g_test_add_data_func(test_path, test, test_case);
  }
  return cases;
}

static int compare_names(const void *a, const void *b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

static GPtrArray *list_case_files(const char *folder) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GDir) dir = g_dir_open(folder, 0, &error);
  g_assert_no_error(error);
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  for (const char *name; (name = g_dir_read_name(dir)) != NULL;) {
    if (kl_language_for_path(name) != NULL)
      g_ptr_array_add(names, g_strdup(name));
  }
  g_ptr_array_sort(names, compare_names);
  return names;
}

int main(int argc, char **argv) {
  setlocale(LC_CTYPE, "");
  g_test_init(&argc, &argv, NULL);
  g_assert_cmpint(argc, ==, 2);
  g_autofree char *folder = kl_test_source_path(argv[1]);
  g_autoptr(GPtrArray) names = list_case_files(folder);
  g_assert_cmpuint(names->len, >, 0);

  g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  for (guint i = 0; i < names->len; i++)
    g_ptr_array_add(files, add_file(folder, names->pdata[i]));
  return g_test_run();
}
