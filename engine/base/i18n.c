#include "engine/base/i18n.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

/* Programs are built one folder below the top of the build tree. NULL once installed. */
static char *find_built_translations(void) {
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  if (program == NULL)
    return NULL;
  g_autofree char *top = g_canonicalize_filename("../..", program);
  g_autofree char *mark = g_build_filename(top, "meson-private", NULL);
  return g_file_test(mark, G_FILE_TEST_IS_DIR) ? g_build_filename(top, "po", NULL) : NULL;
}

void kl_i18n_init(void) {
  setlocale(LC_ALL, "");
  g_autofree char *built = find_built_translations();
  bindtextdomain(GETTEXT_PACKAGE, built != NULL ? built : KL_LOCALEDIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
}
