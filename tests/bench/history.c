/* What the debugger costs, in CPU time: `bench-history PROGRAM FIRST LAST`, where the lines from
 * FIRST to LAST of the program never run. */
#include "engine/debug/debugger.h"
#include "tests/support/plant-rig.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { CYCLES = 50000, SLICE = 2000, REPEATS = 9, EIGHT_HOURS = 8 * 3600 * 10, SEEKS = 300 };

static double read_clock(void) { return (double)clock() / CLOCKS_PER_SEC; }

static void run(KlDebugger *debugger, int cycles) {
  kl_debugger_resume(debugger, KL_RESUME_RUN);
  for (int left = cycles; left > 0 && kl_debugger_get_state(debugger) == KL_RUN_RUNNING;)
    left -= kl_debugger_advance(debugger);
  g_assert_cmpint(kl_debugger_get_state(debugger), ==, KL_RUN_RUNNING);
}

typedef struct {
  double bare, recorded, trapped;
} Times;

static double time_slice(KlRig *rig, KlDebugger *debugger) {
  double start = read_clock();
  if (debugger != NULL)
    run(debugger, SLICE);
  else
    kl_rig_run(rig, SLICE);
  return read_clock() - start;
}

/* The three runs take turns, so a change in the machine's speed falls on all alike. */
static void add_times(KlProgram *program, const GArray *breakpoints, Times *times) {
  g_autoptr(KlRig) bare = kl_rig_new_full(program, NULL, NULL);
  g_autoptr(KlRig) recorded = kl_rig_new_full(program, NULL, NULL);
  g_autoptr(KlRig) trapped = kl_rig_new_full(program, NULL, NULL);
  g_autoptr(KlDebugger) recorder = kl_debugger_new(recorded->runtime, NULL);
  g_autoptr(KlDebugger) trapper = kl_debugger_new(trapped->runtime, NULL);
  kl_debugger_set_breakpoints(trapper, (const void *)breakpoints->data, breakpoints->len);
  g_assert_cmpuint(kl_debugger_list_breakpoints(trapper)->len, ==, breakpoints->len);
  for (int done = 0; done < CYCLES; done += SLICE) {
    times->bare += time_slice(bare, NULL);
    times->recorded += time_slice(recorded, recorder);
    times->trapped += time_slice(trapped, trapper);
  }
}

static bool compare_runs(const char *path, int first, int last) {
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_autoptr(KlProgram) program = kl_rig_compile(text);
  g_autoptr(GArray) unused = kl_breakpoints_new();
  for (int line = first; line <= last; line++)
    kl_breakpoints_append(unused, &(KlBreakpoint){ .path = KL_RIG_PATH, .line = line }, 1);
  Times times = { 0 };
  for (int i = 0; i < REPEATS; i++)
    add_times(program, unused, &times);
  double recording = times.recorded / times.bare, trapping = times.trapped / times.recorded;
  printf("history: %.3f × the time of a run without it\n", recording);
  printf("%u breakpoints that are not reached: %.3f × the time with none\n", unused->len, trapping);
  return recording <= 1.10 && trapping <= 1.03;
}

static bool compare_seeks(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_open("projects/pump-station");
  g_autoptr(KlDebugger) debugger = kl_debugger_new(rig->runtime, NULL);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  double start = read_clock();
  run(debugger, EIGHT_HOURS);
  double whole = read_clock() - start, worst = 0;
  for (int i = 0; i < SEEKS; i++) {
    /* The cycle before a checkpoint is the furthest from the one that came before. */
    uint64_t cycle =
        kl_history_find(kl_debugger_get_history(debugger), g_rand_int_range(random, 0, EIGHT_HOURS))
            ->cycle;
    start = read_clock();
    kl_debugger_seek(debugger, (KlMoment){ .cycle = cycle > 0 ? cycle - 1 : EIGHT_HOURS });
    worst = fmax(worst, read_clock() - start);
  }
  printf("eight hours of pump-station: %.2f s, %zu MiB of history; the slowest seek takes 1/%.0f "
         "of that\n",
         whole, kl_history_get_size(kl_debugger_get_history(debugger)) >> 20, whole / worst);
  return whole / worst >= 100;
}

int main(int argc, char **argv) {
  g_assert_cmpint(argc, ==, 4);
  bool are_runs_cheap =
      compare_runs(argv[1], (int)strtol(argv[2], NULL, 10), (int)strtol(argv[3], NULL, 10));
  if (compare_seeks() && are_runs_cheap)
    return 0;
  puts("the targets are 1.10 ×, 1.03 × and 1/100");
  return 1;
}
