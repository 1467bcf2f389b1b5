/* What the subcommands share. All that they print is UTF-8, whatever the locale. */
#pragma once

#include "engine/lang/language.h"

#include <stdio.h>

typedef enum { KL_EXIT_SUCCESS, KL_EXIT_ERROR, KL_EXIT_USAGE, KL_EXIT_FAULT } KlExit;

/* `arguments` starts with the subcommand's name and ends with NULL. */
KlExit kl_command_check(char **arguments);
KlExit kl_command_run(char **arguments);
KlExit kl_command_test(char **arguments);
KlExit kl_command_attempts(char **arguments);
KlExit kl_command_debug(char **arguments);
KlExit kl_command_render(char **arguments);
KlExit kl_command_drivers(char **arguments);
KlExit kl_command_functions(char **arguments);
KlExit kl_command_examples(char **arguments);
KlExit kl_command_new(char **arguments);
KlExit kl_command_import(char **arguments);

/* An option whose value arrives as it was typed: GLib's strings refuse Cyrillic in the C locale.
 * `list` is a `char **` for a repeatable option. */
#define KL_CLI_OPTION(name, text, help, placeholder) \
  { (name), 0, 0, G_OPTION_ARG_FILENAME, (text), (help), (placeholder) }
#define KL_CLI_LIST_OPTION(name, list, help, placeholder) \
  { (name), 0, 0, G_OPTION_ARG_FILENAME_ARRAY, (list), (help), (placeholder) }

typedef struct {
  const char *operand; /* "PATH" */
  bool is_optional;
  char ***operands; /* if set, there may be several, and they go here */
  const char *summary;
  const GOptionEntry *options[2]; /* either may be NULL */
} KlSyntax;

/* False if the command is done, with `status`, having shown its help or a usage error. */
bool kl_cli_parse(const KlSyntax *syntax, char **arguments, char **operand, KlExit *status);
/* The same for the value of --language. A NULL `id` leaves `language` as it is. */
bool kl_cli_parse_language(const char *id, const KlLanguage **language, KlExit *status);

/* These print to standard error, and return the status that goes with the message. */
KlExit kl_cli_error(const char *format, ...) G_GNUC_PRINTF(1, 2);
KlExit kl_cli_usage_error(const char *format, ...) G_GNUC_PRINTF(1, 2);
void kl_cli_warning(const char *format, ...) G_GNUC_PRINTF(1, 2);
void kl_cli_print_diagnostics(KlDiagnostics *diagnostics);

/* False after reporting that something could not be written. */
bool kl_cli_flush_stdout(void);

/* As strcspn(), but what is in square brackets belongs to the name: "a[1, 2]". */
size_t kl_cli_span_name(const char *text, const char *ends);
