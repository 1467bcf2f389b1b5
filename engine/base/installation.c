#include "engine/base/installation.h"

#include "engine/base/install-folders.h"

#include <glib.h>
#include <string.h>

static char *find_program_folder(void) {
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  return program != NULL ? g_path_get_dirname(program) : g_strdup(KL_BINDIR);
}

/* Programs are built one folder below the top of the build tree. */
static char *find_build_tree(void) {
  g_autofree char *programs = find_program_folder();
  g_autofree char *top = g_path_get_dirname(programs);
  g_autofree char *mark = g_build_filename(top, "meson-private", NULL);
  return g_file_test(mark, G_FILE_TEST_IS_DIR) ? g_steal_pointer(&top) : NULL;
}

bool kl_installation_is_build_tree(void) {
  g_autofree char *top = find_build_tree();
  return top != NULL;
}

/* NULL if the program is not in a folder like the one it was meant for: a stray copy of it must
 * not load drivers from whatever lies nearby. */
static char *relocate(const char *configured) {
  size_t shared = 0;
  for (size_t i = 0; configured[i] != '\0' && configured[i] == KL_BINDIR[i]; i++)
    if (configured[i] == '/')
      shared = i;
  const char *bin = &KL_BINDIR[shared];
  g_autofree char *programs = find_program_folder();
  if (!g_str_has_suffix(programs, bin))
    return NULL;
  programs[strlen(programs) - strlen(bin)] = '\0';
  return g_strconcat(programs, configured + shared, NULL);
}

char *kl_installation_find(const char *built, const char *configured) {
  g_autofree char *top = find_build_tree();
  if (top != NULL)
    return g_canonicalize_filename(built, top);
  g_autofree char *moved = relocate(configured);
  if (moved != NULL && g_file_test(moved, G_FILE_TEST_IS_DIR))
    return g_steal_pointer(&moved);
  return g_strdup(configured);
}
