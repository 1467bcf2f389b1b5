/* The debugger's commands: their names and help, and finding the one that a line means. */
#include "app/cli/cli.h"
#include "app/cli/debug-console.h"
#include "engine/base/name.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const char *name, *alias;
  const char *operands; /* N_(); NULL if it takes none, and in brackets if it needs none */
  KlConsoleCommand *run;
  const char *summary, *details; /* N_(); the second may be NULL */
  const char *heading;           /* N_(): of the group that it starts */
  bool repeats;
} Command;

static KlConsoleCommand help, quit;

static const Command commands[] = {
  { "continue", "c", NULL, kl_console_continue, .summary = N_("Run to a breakpoint"),
    .details =
        N_("It also ends at Ctrl+C, and where --cycles or --for says. With neither option, when\n"
           "commands do not come from a terminal, it ends after a million cycles."),
    .heading = N_("Forwards") },
  { "step", "s", "[N]", kl_console_step, .summary = N_("Run one statement, or N, going into calls"),
    .repeats = true },
  { "next", "n", "[N]", kl_console_next,
    .summary = N_("Run one statement, or N, passing over calls"), .repeats = true },
  { "finish", "f", NULL, kl_console_finish,
    .summary = N_("Run to the end of this unit; in a program, of the cycle") },
  { "cycle", "cy", "[N]", kl_console_cycle, .summary = N_("Run one whole cycle, or N"),
    .details = N_("The rest of a cycle that is under way counts as one. A breakpoint stops it."),
    .repeats = true },
  { "until", "u", N_("PLACE"), kl_console_until,
    .summary = N_("Run to a line, or to a breakpoint before it"),
    .details = N_("PLACE is LINE, FILE:LINE or the name of a unit.") },

  { "back", "bk", "[N]", kl_console_back, .summary = N_("Go back one cycle, or N"),
    .details = N_("Inside a cycle, going to its start counts as one. Breakpoints are passed by."),
    .heading = N_("Backwards"), .repeats = true },
  { "reverse-step", "rs", "[N]", kl_console_reverse_step,
    .summary = N_("Go back one statement, or N, going into calls"), .repeats = true },
  { "reverse-next", "rn", "[N]", kl_console_reverse_next,
    .summary = N_("Go back one statement, or N, passing over calls"), .repeats = true },
  { "reverse-continue", "rc", NULL, kl_console_reverse_continue,
    .summary = N_("Run back to a breakpoint, or to the start") },
  { "goto", "g", N_("MOMENT"), kl_console_goto,
    .summary = N_("Go to the end of a cycle, earlier or later"),
    .details =
        N_("MOMENT is a cycle’s number, a time such as 2026-01-01T00:10:00, “start”, “present”,\n"
           "or “why” for the change that was explained last. Breakpoints are passed by.") },
  { "history", NULL, NULL, kl_console_history,
    .summary = N_("Show how far back the history reaches") },

  { "break", "b", N_("PLACE [in …] [if …] [hit …] [log …]"), kl_console_break,
    .summary = N_("Stop at a line, an event or an alarm"),
    .details =
        N_("PLACE is LINE, FILE:LINE, the name of a unit, DIAGRAM#ID for an element of a diagram,\n"
           "“event [TEXT]” or “alarm [TEXT]”.\n"
           "  in INSTANCE   only in that instance of a block, such as main.pump1\n"
           "  if CONDITION  only when it holds\n"
           "  hit N         only from the Nth time on\n"
           "  log MESSAGE   print it and run on; {ВА1} in it gives a value"),
    .heading = N_("Breakpoints") },
  { "watch", "w", N_("NAME [if …] [hit …] [log …]"), kl_console_watch,
    .summary = N_("Stop when a value changes"),
    .details =
        N_("It also catches a value that is set and cleared within one cycle. See “help break”.") },
  { "delete", "d", N_("[NUMBER…]"), kl_console_delete,
    .summary = N_("Delete these breakpoints, or all") },
  { "breakpoints", "bl", NULL, kl_console_breakpoints, .summary = N_("List the breakpoints") },

  { "where", "bt", NULL, kl_console_where,
    .summary = N_("Show the cycle, the statement and its callers"), .heading = N_("Looking") },
  { "list", "l", N_("[PLACE]"), kl_console_list,
    .summary = N_("Show the text around here, or around a line"),
    .details =
        N_("With no PLACE a second time, it goes on. “>” marks this line, and “*” a breakpoint."),
    .repeats = true },
  { "print", "p", N_("EXPRESSION"), kl_console_print,
    .summary = N_("Print a value, or a block’s memory"),
    .details = N_("As in: print ВА1 > 80 & !ВД2. A status word is followed by its named bits.\n"
                  "“print ТЗ[1]” gives every field of a block; its times are in seconds.") },
  { "display", NULL, N_("[EXPRESSION]"), kl_console_display,
    .summary = N_("Print a value at every stop") },
  { "undisplay", NULL, N_("[NUMBER]"), kl_console_undisplay,
    .summary = N_("Stop displaying that one, or all") },
  { "blocks", NULL, N_("[TEXT]"), kl_console_blocks,
    .summary = N_("List the blocks, or those with TEXT in the name") },
  { "why", NULL, N_("NAME"), kl_console_why,
    .summary = N_("Say what last changed a value, and from what"),
    .details = N_("“then” asks about an operand, and “goto why” goes to the change.") },
  { "then", NULL, N_("NAME"), kl_console_then,
    .summary = N_("Ask why an operand of the last answer was so") },
  { "refs", NULL, N_("NAME"), kl_console_refs,
    .summary = N_("List the statements that read or write it") },

  { "set", NULL, N_("NAME=VALUE"), kl_console_set, .summary = N_("Write a value once"),
    .details =
        N_("VALUE may be an expression, and a space may stand for “=”. Any change that is made\n"
           "in the past starts a new future."),
    .heading = N_("Changing") },
  { "force", NULL, N_("NAME=VALUE"), kl_console_force,
    .summary = N_("Hold a value, whatever writes to it") },
  { "unforce", NULL, N_("[NAME]"), kl_console_unforce,
    .summary = N_("Release that force, or all") },
  { "forces", NULL, NULL, kl_console_forces, .summary = N_("List the forces") },
  { "fault", NULL, N_("[TARGET:FAULT]"), kl_console_fault,
    .summary = N_("Inject a fault into the plant, or list them"),
    .details = N_("As in: fault Н1:trip, or fault ВА1:drift=0.5. It acts from the next cycle.") },
  { "clear", NULL, N_("[TARGET:FAULT]"), kl_console_clear,
    .summary = N_("Clear that fault, or all") },

  { "help", "h", N_("[COMMAND]"), help, .summary = N_("List the commands, or describe one"),
    .heading = N_("The session") },
  { "quit", "q", NULL, quit, .summary = N_("End the session, as the end of the input does") },
};

static const Command *find_command(const char *name, GError **error) {
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, name);
  for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands); command++) {
    if (g_ascii_strcasecmp(name, command->name) == 0 ||
        (command->alias != NULL && g_ascii_strcasecmp(name, command->alias) == 0))
      return command;
    kl_suggestion_offer(&suggestion, command->name);
  }
  if (suggestion.best != NULL)
    kl_console_refuse(error, _("“%s” is not a command; did you mean “%s”?"), name, suggestion.best);
  else
    kl_console_refuse(error, _("“%s” is not a command; “help” lists them"), name);
  return NULL;
}

static char *format_usage(const Command *command) {
  return g_strjoin(" ", command->name, command->operands != NULL ? _(command->operands) : NULL,
                   NULL);
}

static void list_commands(void) {
  for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands); command++) {
    if (command->heading != NULL)
      printf("%s\n", _(command->heading));
    printf("  %-17s %-3s %s\n", command->name, command->alias != NULL ? command->alias : "",
           _(command->summary));
  }
  printf("%s\n", _("“help COMMAND” says more. On a terminal, an empty line repeats a step."));
}

static bool help(KlConsole *console, const char *text, GError **error) {
  if (*text == '\0') {
    list_commands();
    return true;
  }
  const Command *command = find_command(text, error);
  if (command == NULL)
    return false;
  g_autofree char *usage = format_usage(command);
  printf("%s\n%s.\n", usage, _(command->summary));
  if (command->details != NULL)
    printf("%s\n", _(command->details));
  return true;
}

static bool quit(KlConsole *console, const char *text, GError **error) {
  console->is_over = true;
  return true;
}

static bool run(KlConsole *console, const Command *command, const char *text, GError **error) {
  bool is_well_formed = *text != '\0' ? command->operands != NULL
                                      : command->operands == NULL || command->operands[0] == '[';
  g_autofree char *usage = format_usage(command);
  return is_well_formed ? command->run(console, text, error)
                        : kl_console_refuse(error, _("write it as “%s”"), usage);
}

const char *kl_console_execute(KlConsole *console, const char *line) {
  g_autofree char *name = kl_console_take_word(&line);
  g_autoptr(GError) error = NULL;
  const Command *command = find_command(name, &error);
  if (command != NULL && run(console, command, line, &error))
    return command->repeats ? command->name : NULL;
  fflush(stdout);
  if (command != NULL)
    g_prefix_error(&error, "%s: ", command->name);
  kl_cli_error("%s", error->message);
  return NULL;
}
