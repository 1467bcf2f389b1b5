#include "engine/base/i18n.h"
#include "ui/window/kl-application.h"

int main(int argc, char **argv) {
  kl_i18n_init();
  g_autoptr(KlApplication) application = kl_application_new();
  return g_application_run(G_APPLICATION(application), argc, argv);
}
