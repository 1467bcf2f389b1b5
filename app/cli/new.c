#include "app/cli/cli.h"
#include "engine/project/project.h"

#include <glib/gi18n-lib.h>

KlExit kl_command_new(char **arguments) {
  const KlSyntax syntax = {
    .operand = _("FOLDER"),
    .summary = _("Starts a small project that runs. No file is overwritten."),
  };
  g_autofree char *folder = NULL;
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_cli_parse(&syntax, arguments, &folder, &status))
    return status;
  g_autoptr(GError) error = NULL;
  if (!kl_project_create(folder, &error))
    return kl_cli_error("%s", error->message);

  g_autofree char *quoted = g_shell_quote(folder);
  printf("%s\n  klapan run %s --set ВА1=10 --for 1s --watch ДВ1\n  klapan-studio %s\n",
         _("The project is ready. Try:"), quoted, quoted);
  return KL_EXIT_SUCCESS;
}
