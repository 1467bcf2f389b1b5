#include "app/cli/cli.h"
#include "engine/project/project.h"

#include <glib/gi18n-lib.h>

KlExit kl_command_new(char **arguments) {
  g_autofree char *language_id = NULL;
  const GOptionEntry options[] = {
    KL_CLI_OPTION("language", &language_id, N_("krugol (the default), kaskad, iec or fbd"),
                  N_("LANGUAGE")),
    G_OPTION_ENTRY_NULL,
  };
  const KlSyntax syntax = {
    .operand = _("FOLDER"),
    .summary = _("Starts a small project that runs. No file is overwritten."),
    .options = { options },
  };
  g_autofree char *folder = NULL;
  const KlLanguage *language = kl_languages[0];
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_cli_parse(&syntax, arguments, &folder, &status) ||
      !kl_cli_parse_language(language_id, &language, &status))
    return status;
  g_autoptr(GError) error = NULL;
  if (!kl_project_create(folder, language, &error))
    return kl_cli_error("%s", error->message);

  g_autofree char *quoted = g_shell_quote(folder);
  printf("%s\n  klapan run %s --set ВА1=10 --for 1s --watch ДВ1\n  klapan-studio %s\n",
         _("The project is ready. Try:"), quoted, quoted);
  return KL_EXIT_SUCCESS;
}
