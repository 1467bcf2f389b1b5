#include "engine/base/i18n.h"

#include "engine/base/installation.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

void kl_i18n_init(void) {
  setlocale(LC_ALL, "");
  g_autofree char *folder = kl_installation_find("po", KL_LOCALEDIR);
  bindtextdomain(GETTEXT_PACKAGE, folder);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
}
