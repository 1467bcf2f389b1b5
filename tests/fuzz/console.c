/* The commands of `klapan debug`, one to a line. */
#include "app/cli/debug-console.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/workbench.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

/* After so many cycles, it is as if the user held Ctrl+C down. */
enum { MOST_CYCLES = 60, MOST_LINES = 30 };

typedef struct {
  int cycles;
  volatile sig_atomic_t signal;
} Patience;

static void note_cycle(void *data) {
  Patience *patience = data;
  if (++patience->cycles > MOST_CYCLES)
    patience->signal = SIGINT;
}

static bool is_cancelled(void *patience) { return ((const Patience *)patience)->signal != 0; }

static void converse(const KlWorkbench *built, char **lines) {
  Patience patience = { 0 };
  const KlDebugListener listener = { .note_cycle = note_cycle,
                                     .is_cancelled = is_cancelled,
                                     .data = &patience };
  g_autoptr(KlRuntime) runtime = kl_workbench_start(built->program, built->journal, G_USEC_PER_SEC);
  g_autoptr(KlDebugger) debugger = kl_debugger_new(runtime, &listener);
  g_autoptr(GArray) breakpoints = kl_breakpoints_new();
  g_autoptr(GPtrArray) displays = kl_console_new_displays();
  g_autoptr(KlWords) words = kl_words_new(kl_program_get_tree(built->program));
  KlConsole console = { .debugger = debugger,
                        .runtime = runtime,
                        .program = built->program,
                        .last_cycle = 10,
                        .signal = &patience.signal,
                        .breakpoints = breakpoints,
                        .displays = displays,
                        .words = words };
  for (int i = 0; i < MOST_LINES && lines[i] != NULL && !console.is_over; i++)
    if (*g_strstrip(lines[i]) != '\0')
      kl_console_execute(&console, lines[i]);
  g_clear_pointer(&console.why, kl_why_free);
}

static void redirect(FILE *stream, int to) {
  g_assert_no_errno(fflush(stream));
  g_assert_no_errno(dup2(to, fileno(stream)));
}

static bool run(void *built, KlFuzzInput input) {
  g_autoptr(KlSource) source = kl_fuzz_decode(input, "");
  if (source == NULL)
    return false;
  g_auto(GStrv) lines = g_strsplit(kl_source_get_text(source), "\n", -1);
  /* The answers would be taken for the test's own report. */
  int report = dup(STDOUT_FILENO), nowhere = open("/dev/null", O_WRONLY);
  redirect(stdout, nowhere);
  converse(built, lines);
  redirect(stdout, report);
  close(nowhere);
  close(report);
  return true;
}

static void *set_up(void) { return kl_workbench_open(KL_SAMPLE_PROJECT); }

static void add_seeds(GPtrArray *seeds) {
  kl_seeds_add_files(seeds, "", "tests/fuzz/seeds/*.commands");
}

const KlFuzzTarget kl_fuzz_console = { "console", .add_seeds = add_seeds, set_up,
                                       (GDestroyNotify)kl_workbench_free, run };
