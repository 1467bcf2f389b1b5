#include "app/cli/cli.h"
#include "engine/project/examples.h"

#include <glib/gi18n-lib.h>

/* NULL after reporting that there is none. */
static const KlProject *find_example(const GPtrArray *examples, const char *wanted) {
  for (guint i = 0; i < examples->len; i++) {
    const KlProject *example = examples->pdata[i];
    g_autofree char *name = g_path_get_basename(example->folder);
    if (g_str_equal(name, wanted))
      return example;
  }
  kl_cli_error(_("“%s” is not an example; “klapan examples” lists them"), wanted);
  return NULL;
}

KlExit kl_command_examples(char **arguments) {
  const KlSyntax syntax = {
    .operand = _("NAME"),
    .is_optional = true,
    .summary = _("Lists the examples, or describes one. “klapan new --example” makes a copy."),
  };
  g_autofree char *wanted = NULL;
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_cli_parse(&syntax, arguments, &wanted, &status))
    return status;
  g_autoptr(GPtrArray) examples = kl_examples_list();
  if (wanted != NULL) {
    const KlProject *example = find_example(examples, wanted);
    if (example != NULL)
      printf("%s\n%s\n", example->name, example->description);
    return example != NULL ? KL_EXIT_SUCCESS : KL_EXIT_ERROR;
  }
  for (guint i = 0; i < examples->len; i++) {
    const KlProject *example = examples->pdata[i];
    g_autofree char *name = g_path_get_basename(example->folder);
    printf("%-14s %s\n", name, example->name);
  }
  return KL_EXIT_SUCCESS;
}

static KlExit copy_example(const char *name, const char *folder) {
  g_autoptr(GPtrArray) examples = kl_examples_list();
  const KlProject *example = find_example(examples, name);
  if (example == NULL)
    return KL_EXIT_ERROR;
  g_autoptr(GError) error = NULL;
  if (!kl_examples_copy_to(example->folder, folder, &error))
    return kl_cli_error("%s", error->message);
  g_autofree char *quoted = g_shell_quote(folder);
  printf("%s\n  klapan run %s --for 2m\n  klapan-studio %s\n", _("The project is ready. Try:"),
         quoted, quoted);
  return KL_EXIT_SUCCESS;
}

KlExit kl_command_new(char **arguments) {
  g_autofree char *example = NULL;
  g_autofree char *language_id = NULL;
  const GOptionEntry options[] = {
    KL_CLI_OPTION("language", &language_id, N_("krugol (the default), kaskad, iec or fbd"),
                  N_("LANGUAGE")),
    KL_CLI_OPTION("example", &example, N_("Copy this example; “klapan examples” lists them"),
                  N_("NAME")),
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
  if (example != NULL && language_id != NULL)
    return kl_cli_usage_error(_("--example cannot be used with --language"));
  if (example != NULL)
    return copy_example(example, folder);
  g_autoptr(GError) error = NULL;
  if (!kl_project_create(folder, language, &error))
    return kl_cli_error("%s", error->message);

  g_autofree char *quoted = g_shell_quote(folder);
  printf("%s\n  klapan run %s --set ВА1=10 --for 1s --watch ДВ1\n  klapan-studio %s\n",
         _("The project is ready. Try:"), quoted, quoted);
  return KL_EXIT_SUCCESS;
}
