#include "app/cli/cli.h"

#include "engine/base/name.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <unistd.h>

G_GNUC_PRINTF(2, 0)
static void print_message(const char *severity, const char *format, va_list arguments) {
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  g_autofree char *valid = g_utf8_make_valid(message, -1);
  fprintf(stderr, "klapan: %s: %s\n", severity, valid);
}

void kl_cli_warning(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_message(_("warning"), format, arguments);
  va_end(arguments);
}

KlExit kl_cli_error(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_message(_("error"), format, arguments);
  va_end(arguments);
  return KL_EXIT_ERROR;
}

KlExit kl_cli_usage_error(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_message(_("error"), format, arguments);
  va_end(arguments);
  fprintf(stderr, _("Try “%s --help”.\n"), g_get_prgname());
  return KL_EXIT_USAGE;
}

void kl_cli_print_diagnostics(KlDiagnostics *diagnostics) {
  const char *no_colour = g_getenv("NO_COLOR");
  bool colour = isatty(STDERR_FILENO) && (no_colour == NULL || *no_colour == '\0') &&
                g_strcmp0(g_getenv("TERM"), "dumb") != 0;
  g_autofree char *text = kl_diagnostics_format(diagnostics, colour);
  fputs(text, stderr);
}

bool kl_cli_flush_stdout(void) {
  if (fflush(stdout) == 0 && !ferror(stdout))
    return true;
  kl_cli_error(_("cannot write to standard output: %s"), g_strerror(errno));
  return false;
}

static KlExit take_operand(const KlSyntax *syntax, char **operands, char **operand) {
  guint count = operands != NULL ? g_strv_length(operands) : 0;
  if (syntax->operands != NULL && count > 0 && !g_strv_contains((const char **)operands, "")) {
    *syntax->operands = g_strdupv(operands);
    return KL_EXIT_SUCCESS;
  }
  if (count > 1 && syntax->operands == NULL)
    return kl_cli_usage_error(_("unexpected argument “%s”"), operands[1]);
  if (syntax->operands != NULL || (count == 0 ? !syntax->is_optional : operands[0][0] == '\0'))
    return kl_cli_usage_error(_("%s is missing"), syntax->operand);
  *operand = count > 0 ? g_strdup(operands[0]) : NULL;
  return KL_EXIT_SUCCESS;
}

bool kl_cli_parse(const KlSyntax *syntax, char **arguments, char **operand, KlExit *status) {
  gboolean wants_help = FALSE;
  g_auto(GStrv) operands = NULL;
  const GOptionEntry common[] = {
    { "help", 'h', 0, G_OPTION_ARG_NONE, &wants_help, N_("Show this help"), NULL },
    KL_CLI_LIST_OPTION(G_OPTION_REMAINING, &operands, NULL, NULL),
    G_OPTION_ENTRY_NULL,
  };
  g_autofree char *usage = g_strdup_printf(syntax->is_optional ? "[%s]" : "%s", syntax->operand);
  g_autoptr(GOptionContext) context = g_option_context_new(usage);
  g_option_context_set_summary(context, syntax->summary);
  /* GLib's own would print question marks for Cyrillic in the C locale. */
  g_option_context_set_help_enabled(context, FALSE);
  for (size_t i = 0; i < G_N_ELEMENTS(syntax->options) && syntax->options[i] != NULL; i++)
    g_option_context_add_main_entries(context, syntax->options[i], GETTEXT_PACKAGE);
  g_option_context_add_main_entries(context, common, GETTEXT_PACKAGE);

  g_auto(GStrv) rest = g_strdupv(arguments);
  g_autoptr(GError) error = NULL;
  if (!g_option_context_parse_strv(context, &rest, &error)) {
    *status = kl_cli_usage_error("%s", error->message);
    return false;
  }
  if (wants_help) {
    g_autofree char *help = g_option_context_get_help(context, TRUE, NULL);
    printf("%s\n", g_strchomp(help));
    *status = KL_EXIT_SUCCESS;
    return false;
  }
  *status = take_operand(syntax, operands, operand);
  return *status == KL_EXIT_SUCCESS;
}

bool kl_cli_parse_language(const char *id, const KlLanguage **language, KlExit *status) {
  if (id == NULL)
    return true;
  g_autofree char *valid = g_utf8_make_valid(id, -1);
  g_autofree char *key = kl_name_key(valid, -1);
  g_autoptr(GString) known = g_string_new(NULL);
  for (size_t i = 0; kl_languages[i] != NULL; i++) {
    *language = kl_languages[i];
    if (g_str_equal(key, kl_languages[i]->id) || kl_name_has_key(kl_languages[i]->name, key))
      return true;
    g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", kl_languages[i]->id);
  }
  *status =
      kl_cli_usage_error(_("“%s” is not a language; the languages are %s"), valid, known->str);
  return false;
}

size_t kl_cli_span_name(const char *text, const char *ends) {
  size_t length = 0;
  for (int depth = 0; text[length] != '\0' && (depth > 0 || strchr(ends, text[length]) == NULL);
       length++)
    depth += (text[length] == '[') - (text[length] == ']');
  return length;
}
