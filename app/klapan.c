#include "app/cli/cli.h"
#include "engine/base/i18n.h"
#include "engine/base/name.h"

#include <glib/gi18n-lib.h>
#include <signal.h>

static const struct {
  const char *name;
  const char *summary;
  KlExit (*main)(char **arguments);
} commands[] = {
  { "check", N_("Report every problem in a project or a program"), kl_command_check },
  { "run", N_("Run a project or a program on the simulator"), kl_command_run },
  { "test", N_("Run a project’s scenarios"), kl_command_test },
  { "attempts", N_("List trainees’ attempts at exercises, or print a debrief"),
    kl_command_attempts },
  { "debug", N_("Debug a project or a program, forwards and backwards"), kl_command_debug },
  { "render", N_("Draw a program as a diagram, in SVG, PDF or PNG"), kl_command_render },
  { "functions", N_("List the library’s functions, or describe one"), kl_command_functions },
  { "drivers", N_("List the drivers for real devices, or describe one"), kl_command_drivers },
  { "examples", N_("List the example projects, or describe one"), kl_command_examples },
  { "new", N_("Start a project"), kl_command_new },
  { "import", N_("Add a file exchange’s signals to the variable table"), kl_command_import },
};

static void print_help(FILE *stream) {
  fprintf(stream, "%s\n\n%s\n\n%s\n", _("Usage: klapan COMMAND [OPTION…]"),
          _("Simulates industrial control programs."), _("Commands:"));
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
    fprintf(stream, "  %-11s %s\n", commands[i].name, _(commands[i].summary));
  fprintf(stream, "\n%s\n  %-11s %s\n  %-11s %s\n\n%s\n", _("Options:"), "-h, --help",
          _("Show this help"), "--version", _("Show the version"),
          _("“klapan COMMAND --help” describes a command. The desktop application is "
            "klapan-studio."));
}

static KlExit run_command(char **arguments) {
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, arguments[0]);
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    if (g_str_equal(arguments[0], commands[i].name)) {
      g_autofree char *name = g_strconcat("klapan ", commands[i].name, NULL);
      g_set_prgname(name);
      return commands[i].main(arguments);
    }
    kl_suggestion_offer(&suggestion, commands[i].name);
  }
  g_set_prgname("klapan");
  if (suggestion.best != NULL)
    return kl_cli_usage_error(_("“%s” is not a command; did you mean “%s”?"), arguments[0],
                              suggestion.best);
  return kl_cli_usage_error(_("“%s” is not a command"), arguments[0]);
}

static KlExit dispatch(char **arguments) {
  if (arguments[0] == NULL) {
    print_help(stderr);
    return KL_EXIT_USAGE;
  }
  if (g_str_equal(arguments[0], "help") && arguments[1] != NULL)
    return run_command((char *[]){ arguments[1], "--help", NULL });
  if (g_strv_contains((const char *[]){ "--help", "-h", "help", NULL }, arguments[0]))
    print_help(stdout);
  else if (g_str_equal(arguments[0], "--version"))
    printf("klapan %s\n", KL_VERSION);
  else
    return run_command(arguments);
  return KL_EXIT_SUCCESS;
}

int main(int argc, char **argv) {
  kl_i18n_init();
  /* A closed pipe or a file size limit is then a write error like any other. */
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  KlExit status = dispatch(argv + (argc > 0));
  if (!kl_cli_flush_stdout() && status == KL_EXIT_SUCCESS)
    status = KL_EXIT_ERROR;
  return (int)status;
}
