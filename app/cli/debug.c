/* `klapan debug`: reads commands, and writes the run's files when they end. */
#include "app/cli/debug-chronicle.h"
#include "app/cli/debug-console.h"
#include "app/cli/run.h"
#include "engine/lang/characters.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <unistd.h>

/* A signal handler has no other way to speak. */
static volatile sig_atomic_t last_signal;

static void note_signal(int number) {
  if (last_signal != SIGTERM)
    last_signal = number;
}

/* A signal ends a wait for input, but must not make a write fail. */
static void catch_signals(bool is_waiting) {
  struct sigaction action = { .sa_handler = note_signal, .sa_flags = is_waiting ? 0 : SA_RESTART };
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
}

typedef struct {
  const KlRun *run;
  KlChronicle *chronicle;
} Witness;

static void note_event(const KlEvent *event, bool is_new, void *data) {
  const Witness *witness = data;
  if (witness->run->options.events == NULL) {
    /* It may be met many times, so its count would be too. */
    KlEvent shown = *event;
    shown.counter = 0;
    kl_recorder_log(&shown, witness->run->recorder);
  } else if (is_new) {
    kl_chronicle_add_event(witness->chronicle, event);
  }
}

static void note_message(const KlEvent *message, void *data) {
  printf(_("Cycle %llu: %s\n"), (unsigned long long)message->cycle, message->text);
}

static void note_cycle(void *data) {
  const Witness *witness = data;
  kl_chronicle_end_cycle(witness->chronicle, kl_runtime_get_image(witness->run->runtime));
}

static void note_new_future(uint64_t cycle, void *witness) {
  kl_chronicle_drop_after(((const Witness *)witness)->chronicle, cycle);
}

static bool is_cancelled(void *data) { return last_signal != 0; }

/* Stripped, also of a byte-order mark. NULL after reporting that it is not text. */
static char *decode_line(const char *bytes, gssize length) {
  g_autofree char *line = g_utf8_validate(bytes, length, NULL)
                              ? g_strdup(bytes)
                              : g_locale_to_utf8(bytes, length, NULL, NULL, NULL);
  if (line == NULL) {
    kl_cli_error(
        _("a line is passed over: commands must be in UTF-8, or in the locale’s encoding"));
    return NULL;
  }
  const char *start = line;
  while (kl_is_space(start))
    start = g_utf8_next_char(start);
  return g_strchomp(g_strdup(start));
}

/* NULL if there is none this time. */
static char *read_line(KlConsole *console) {
  if (console->is_on_terminal)
    fputs("(klapan) ", stdout);
  if (last_signal == SIGINT)
    last_signal = 0;
  console->is_over = fflush(stdout) != 0 || last_signal == SIGTERM;
  if (console->is_over)
    return NULL;
  g_autofree char *bytes = NULL;
  size_t room = 0;
  catch_signals(true);
  ssize_t length = getline(&bytes, &room, stdin);
  bool is_interrupted = ferror(stdin) && errno == EINTR;
  catch_signals(false);
  if (length >= 0 && !is_interrupted)
    return decode_line(bytes, length);
  clearerr(stdin);
  if (console->is_on_terminal)
    putchar('\n');
  console->is_over = !is_interrupted || !console->is_on_terminal;
  return NULL;
}

static void converse(KlConsole *console) {
  const char *repeated = NULL;
  catch_signals(false);
  if (console->is_on_terminal) {
    printf("%s\n", _("“help” lists the commands."));
    kl_console_report_stop(console);
  }
  while (!console->is_over) {
    g_autofree char *line = read_line(console);
    if (line == NULL || *line == '#')
      continue;
    if (*line == '\0') {
      if (repeated != NULL && console->is_on_terminal)
        kl_console_execute(console, repeated);
      continue;
    }
    repeated = kl_console_execute(console, line);
  }
}

static void hold_session(const KlRun *run, KlDebugger *debugger) {
  g_autoptr(GArray) breakpoints = kl_breakpoints_new();
  g_autoptr(GPtrArray) displays = kl_console_new_displays();
  g_autoptr(KlWords) words = kl_words_new(kl_program_get_tree(run->job.program));
  uint64_t first_cycle = kl_debugger_get_first_cycle(debugger);
  KlConsole console = {
    .debugger = debugger,
    .runtime = run->runtime,
    .program = run->job.program,
    .last_cycle = run->cycles == KL_RUN_ENDLESS ? UINT64_MAX : first_cycle + run->cycles,
    .is_on_terminal = isatty(STDIN_FILENO),
    .signal = &last_signal,
    .breakpoints = breakpoints,
    .displays = displays,
    .words = words,
  };
  converse(&console);
  g_clear_pointer(&console.why, kl_why_free);
}

KlExit kl_command_debug(char **arguments) {
  g_auto(KlRun) run = { .options.is_debugged = true };
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_run_start(&run,
                    _("Debugs on the simulator, in virtual time, forwards and backwards. It reads "
                      "commands\nfrom standard input; “help” lists them. --cycles or --for says "
                      "where “continue” ends."),
                    arguments, &status))
    return status;

  g_autoptr(KlChronicle) chronicle = kl_chronicle_new(run.job.program, &run.options);
  const KlDebugListener listener = { .note_event = note_event,
                                     .note_message = note_message,
                                     .note_cycle = note_cycle,
                                     .note_new_future = note_new_future,
                                     .is_cancelled = is_cancelled,
                                     .data = &(Witness){ &run, chronicle } };
  g_autoptr(KlDebugger) debugger = kl_debugger_new(run.runtime, &listener);
  catch_signals(false);
  if (run.files.replayed != NULL)
    kl_state_files_tell_outcome(&run.files, kl_debugger_replay(debugger, run.files.replayed));
  hold_session(&run, debugger);
  int ending_signal = last_signal;
  last_signal = 0;
  if (kl_runtime_get_fault(run.runtime) != NULL)
    status = kl_run_report_fault(kl_runtime_get_fault(run.runtime));

  kl_debugger_set_breakpoints(debugger, NULL, 0);
  kl_debugger_seek(debugger, kl_runtime_get_present(run.runtime));
  if (!kl_state_files_save(&run.files, run.runtime, debugger) && status == KL_EXIT_SUCCESS)
    status = KL_EXIT_ERROR;
  kl_run_settle(&run);
  kl_chronicle_write(chronicle, run.runtime, run.recorder);
  if (!kl_run_finish(&run) && status == KL_EXIT_SUCCESS)
    status = KL_EXIT_ERROR;
  if (ending_signal != 0)
    kl_run_die_by_signal(&run, ending_signal);
  return status;
}
