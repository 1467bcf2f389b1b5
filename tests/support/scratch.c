#include "tests/support/scratch.h"

#include <glib/gstdio.h>

KlScratch *kl_scratch_new(void) {
  KlScratch *scratch = g_new(KlScratch, 1);
  scratch->folder = g_dir_make_tmp("klapan-test-XXXXXX", NULL);
  scratch->strings = g_ptr_array_new_with_free_func(g_free);
  g_assert_nonnull(scratch->folder);
  return scratch;
}

static void remove_tree(const char *path) {
  g_autoptr(GDir) folder =
      g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
  const char *name = NULL;
  while (folder != NULL && (name = g_dir_read_name(folder)) != NULL) {
    g_autofree char *child = g_build_filename(path, name, NULL);
    remove_tree(child);
  }
  g_assert_no_errno(g_remove(path));
}

void kl_scratch_free(KlScratch *scratch) {
  remove_tree(scratch->folder);
  g_free(scratch->folder);
  g_ptr_array_unref(scratch->strings);
  g_free(scratch);
}

static const char *keep(KlScratch *scratch, char *string) {
  g_ptr_array_add(scratch->strings, string);
  return string;
}

const char *kl_scratch_path(KlScratch *scratch, const char *name) {
  return keep(scratch, g_build_filename(scratch->folder, name, NULL));
}

const char *kl_scratch_write(KlScratch *scratch, const char *name, const char *bytes) {
  const char *path = kl_scratch_path(scratch, name);
  g_assert_no_errno(g_mkdir_with_parents(keep(scratch, g_path_get_dirname(path)), 0700));
  g_assert_true(g_file_set_contents(path, bytes, -1, NULL));
  return path;
}

const char *kl_scratch_read(KlScratch *scratch, const char *name) {
  char *bytes = NULL;
  g_assert_true(g_file_get_contents(kl_scratch_path(scratch, name), &bytes, NULL, NULL));
  return keep(scratch, bytes);
}

const char *kl_scratch_list(KlScratch *scratch, KlDiagnostics *diagnostics) {
  GString *list = g_string_new(NULL);
  const GPtrArray *sorted = kl_diagnostics_get_sorted(diagnostics);
  for (guint i = 0; i < sorted->len; i++) {
    const KlDiagnostic *diagnostic = sorted->pdata[i];
    KlPosition position = kl_origin_get_start(diagnostic->origin);
    g_string_append_printf(list, "%s%d:%d %s", i > 0 ? "; " : "", position.line, position.column,
                           diagnostic->code);
  }
  return keep(scratch, g_string_free(list, FALSE));
}
