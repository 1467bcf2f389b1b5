#include "engine/base/i18n.h"

#include "engine/base/path.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

void kl_i18n_init(void) {
  setlocale(LC_ALL, "");
  g_autofree char *built = kl_path_find_built("po");
  bindtextdomain(GETTEXT_PACKAGE, built != NULL ? built : KL_LOCALEDIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
}
