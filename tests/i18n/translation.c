#include "engine/base/i18n.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

#define MESSAGE "Instance number, 1 to 20,000"

static void test_english(void) {
  g_setenv("LC_ALL", "C.UTF-8", TRUE);
  kl_i18n_init();
  g_assert_cmpstr(dgettext(GETTEXT_PACKAGE, MESSAGE), ==, MESSAGE);
}

static void test_russian_from_build_tree(void) {
  const char *locales = g_getenv("KLAPAN_LOCPATH");
  g_assert_nonnull(locales);
  g_autofree char *russian = g_build_filename(locales, "ru_RU.UTF-8", NULL);
  if (!g_file_test(russian, G_FILE_TEST_IS_DIR)) {
    g_test_skip("the sources of the Russian locale are not installed");
    return;
  }
  g_setenv("LOCPATH", locales, TRUE);
  g_setenv("LC_ALL", "ru_RU.UTF-8", TRUE);
  kl_i18n_init();
  g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
  g_assert_cmpstr(_(MESSAGE), ==, "Порядковый номер блока, от 1 до 20 000");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/translation/english", test_english);
  g_test_add_func("/translation/russian-from-build-tree", test_russian_from_build_tree);
  return g_test_run();
}
