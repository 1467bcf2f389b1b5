/* Going to other moments of a run: always by a checkpoint, and forwards from there. */
#include "engine/debug/debugger-private.h"

#include <glib/gi18n-lib.h>

/* At least twice what can pass between two of the machine's yields. */
enum { NEAR_TICKS = 4096 };

static KlMoment get_moment(const KlDebugger *debugger) {
  return kl_runtime_get_moment(debugger->runtime);
}

static bool is_cancelled(const KlDebugger *debugger) {
  return debugger->listener.is_cancelled != NULL &&
         debugger->listener.is_cancelled(debugger->listener.data);
}

/* A spot that the cycle never passes is left behind at its end. */
static bool has_reached(const KlDebugger *debugger, KlMoment target, KlProgress progress) {
  KlMoment now = get_moment(debugger);
  if (!kl_moment_is_in_cycle(now))
    return now.cycle >= target.cycle;
  /* A yield may be at the same spot as a trap, which must not then fire again. */
  return progress == KL_PROGRESS_FAULT ||
         (progress == KL_PROGRESS_TRAPPED && kl_moment_equals(now, target));
}

/* Until then, a trap at its place would only slow a loop down. */
static bool is_near(const KlDebugger *debugger, KlMoment target) {
  KlMoment now = get_moment(debugger);
  return kl_moment_count_cycles(now) + 1 >= target.cycle &&
         now.spot.ticks + NEAR_TICKS >= target.spot.ticks;
}

static bool run_until(KlDebugger *debugger, KlMoment target, bool may_cancel, KlVisitFunc visit,
                      void *data) {
  enum { HALTS_PER_LOOK = 256 };
  KlDebugMode mode = debugger->mode;
  debugger->mode = mode == KL_MODE_SCAN ? mode : KL_MODE_PASSING;
  bool goes_on = true, needs_trap = kl_moment_is_in_cycle(target);
  KlProgress progress = KL_PROGRESS_YIELDED;
  for (guint halts = 1; goes_on && !has_reached(debugger, target, progress); halts++) {
    if (needs_trap && is_near(debugger, target)) {
      kl_machine_set_trap(debugger->machine, target.spot.pc, KL_TRAP_SEEK, true);
      needs_trap = false;
    }
    progress = kl_debugger_advance_runtime(debugger);
    if (visit != NULL)
      visit(debugger, progress, data);
    goes_on = !may_cancel || halts % HALTS_PER_LOOK != 0 || !is_cancelled(debugger);
  }
  kl_machine_set_trap(debugger->machine, target.spot.pc, KL_TRAP_SEEK, false);
  debugger->mode = mode;
  kl_debugger_forget_changes(debugger);
  return goes_on;
}

bool kl_debugger_run_until(KlDebugger *debugger, KlMoment target, KlVisitFunc visit, void *data) {
  return run_until(debugger, target, true, visit, data);
}

static void restore(KlDebugger *debugger, const KlCheckpoint *checkpoint) {
  KlDebugMode mode = debugger->mode;
  debugger->mode = KL_MODE_PASSING;
  kl_runtime_restore(debugger->runtime, checkpoint);
  debugger->mode = mode;
  kl_debugger_forget_changes(debugger);
}

/* Puts the runtime where it has the least to run to `target`. */
static void set_out(KlDebugger *debugger, KlMoment target) {
  KlMoment now = get_moment(debugger);
  uint64_t whole = kl_moment_count_cycles(target);
  const KlCheckpoint *checkpoint = kl_history_find(debugger->history, whole);
  if (now.cycle > whole || now.cycle < checkpoint->cycle ||
      kl_runtime_get_fault(debugger->runtime) != NULL)
    restore(debugger, checkpoint);
  kl_debugger_set_stepping(debugger, false);
}

/* A fault's spot is at no halt that comes before it, so going there runs into the fault. */
KlMoment kl_debugger_aim_at(const KlDebugger *debugger, KlMoment target) {
  return kl_runtime_is_fault_at(debugger->runtime, target) ? (KlMoment){ .cycle = target.cycle }
                                                           : target;
}

void kl_debugger_jump(KlDebugger *debugger, KlMoment target) {
  if (kl_moment_equals(get_moment(debugger), target))
    return;
  set_out(debugger, target);
  run_until(debugger, kl_debugger_aim_at(debugger, target), false, NULL, NULL);
}

void kl_debugger_return_to(KlDebugger *debugger, KlMoment origin) {
  kl_debugger_jump(debugger, origin);
  kl_debugger_set_stepping(debugger, debugger->state == KL_RUN_RUNNING &&
                                         (debugger->stop_depth > 0 || debugger->hit.is_due));
}

static KlMoment get_start(const KlDebugger *debugger) {
  return (KlMoment){ .cycle = kl_debugger_get_first_cycle(debugger) };
}

static void rest_at_start(KlDebugger *debugger) {
  kl_debugger_jump(debugger, get_start(debugger));
  kl_debugger_come_to_rest(debugger, g_strdup(_("This is the start of the history")));
}

void kl_debugger_seek(KlDebugger *debugger, KlMoment moment) {
  if (kl_moment_count_cycles(moment) < get_start(debugger).cycle) {
    rest_at_start(debugger);
    return;
  }
  if (!kl_moment_equals(get_moment(debugger), moment)) {
    set_out(debugger, moment);
    if (!kl_debugger_run_until(debugger, kl_debugger_aim_at(debugger, moment), NULL, NULL))
      kl_debugger_jump(debugger, (KlMoment){ .cycle = get_moment(debugger).cycle });
  }
  kl_debugger_come_to_rest(debugger, NULL);
}

void kl_debugger_search_back(KlDebugger *debugger, KlMoment end, KlStretchFunc func, void *data) {
  kl_debugger_set_stepping(debugger, false);
  while (end.cycle > get_start(debugger).cycle) {
    const KlCheckpoint *checkpoint = kl_history_find(debugger->history, end.cycle - 1);
    KlMoment start = { .cycle = checkpoint->cycle };
    restore(debugger, checkpoint);
    if (func(debugger, kl_debugger_aim_at(debugger, end), data))
      return;
    end = start;
  }
}

typedef struct {
  KlMoment origin;
  guint depth;
  uint64_t first_tick; /* statements before it are not looked at */
  bool is_found, is_cancelled;
  KlMoment found;
  KlHit hit;
} Search;

static void visit_breakpoint(KlDebugger *debugger, KlProgress progress, void *data) {
  Search *search = data;
  if (!kl_debugger_is_stopped_by_breakpoint(debugger, progress))
    return;
  kl_debugger_set_stepping(debugger, false);
  if (kl_moment_equals(get_moment(debugger), search->origin))
    return;
  search->is_found = true;
  search->found = get_moment(debugger);
  kl_hit_clear(&search->hit);
  search->hit = debugger->hit;
  debugger->hit = (KlHit){ 0 };
}

static bool scan_for_breakpoints(KlDebugger *debugger, KlMoment end, void *data) {
  Search *search = data;
  kl_hit_clear(&debugger->hit);
  debugger->mode = KL_MODE_SCAN;
  search->is_cancelled = !kl_debugger_run_until(debugger, end, visit_breakpoint, search);
  debugger->mode = KL_MODE_LIVE;
  return search->is_found || search->is_cancelled;
}

static void run_back(KlDebugger *debugger) {
  Search search = { .origin = get_moment(debugger) };
  if (debugger->bound->len > 0)
    kl_debugger_search_back(debugger, search.origin, scan_for_breakpoints, &search);
  if (!search.is_found && !search.is_cancelled) {
    rest_at_start(debugger);
    return;
  }
  kl_debugger_jump(debugger, search.is_cancelled ? search.origin : search.found);
  kl_debugger_come_to_rest(debugger, NULL);
  if (search.is_cancelled) {
    kl_hit_clear(&search.hit);
  } else {
    debugger->hit = search.hit;
    debugger->state = KL_RUN_BREAKPOINT;
  }
}

static void visit_statement(KlDebugger *debugger, KlProgress progress, void *data) {
  Search *search = data;
  uint64_t ticks = get_moment(debugger).spot.ticks;
  if (progress == KL_PROGRESS_TRAPPED && kl_machine_is_at(debugger->machine, KL_TRAP_STEP) &&
      ticks >= search->first_tick && kl_machine_get_depth(debugger->machine) <= search->depth &&
      !kl_moment_equals(get_moment(debugger), search->origin)) {
    search->is_found = true;
    search->found = get_moment(debugger);
  }
  kl_debugger_set_stepping(debugger, ticks >= search->first_tick);
}

static void step_back(KlDebugger *debugger, KlResume how) {
  Search search = { .origin = get_moment(debugger), .depth = G_MAXUINT };
  if (how == KL_RESUME_BACK_OVER)
    search.depth =
        kl_moment_is_in_cycle(search.origin) ? kl_machine_get_depth(debugger->machine) : 1;
  /* Deep in a loop, the last few passes have the answer as a rule, and the rest can run freely. */
  if (search.origin.spot.ticks > NEAR_TICKS) {
    search.first_tick = search.origin.spot.ticks - NEAR_TICKS;
    kl_debugger_replay_cycle(debugger, search.origin, visit_statement, &search);
    search.first_tick = 0;
  }
  for (KlMoment end = search.origin; !search.is_found && end.cycle > get_start(debugger).cycle;
       end = (KlMoment){ .cycle = end.cycle - 1 })
    kl_debugger_replay_cycle(debugger, end, visit_statement, &search);
  if (!search.is_found) {
    rest_at_start(debugger);
    return;
  }
  kl_debugger_jump(debugger, search.found);
  kl_debugger_come_to_rest(debugger, NULL);
}

void kl_debugger_replay_cycle(KlDebugger *debugger, KlMoment end, KlVisitFunc visit, void *data) {
  kl_debugger_jump(debugger, (KlMoment){ .cycle = end.cycle - 1 });
  kl_debugger_set_stepping(debugger, true);
  run_until(debugger, kl_debugger_aim_at(debugger, end), false, visit, data);
}

void kl_debugger_go_back(KlDebugger *debugger, KlResume how) {
  uint64_t cycle = get_moment(debugger).cycle;
  if (how == KL_RESUME_BACK_RUN)
    run_back(debugger);
  else if (how != KL_RESUME_BACK_CYCLE)
    step_back(debugger, how);
  else if (cycle > get_start(debugger).cycle)
    kl_debugger_seek(debugger, (KlMoment){ .cycle = cycle - 1 });
  else
    rest_at_start(debugger);
}

/* Inside a cycle, the part that has run is run once more for real, so that the archive and the log
 * need only be cut between cycles. */
void kl_debugger_drop_future(KlDebugger *debugger) {
  if (!kl_runtime_is_in_past(debugger->runtime))
    return;
  KlMoment origin = get_moment(debugger);
  guint kept = kl_runtime_get_journal_position(debugger->runtime);
  uint64_t cycle = kl_moment_count_cycles(origin);
  kl_debugger_jump(debugger, (KlMoment){ .cycle = cycle });
  kl_runtime_drop_future(debugger->runtime, kept);
  kl_history_drop_after(debugger->history, cycle);
  debugger->recorded_cycles = cycle;
  if (debugger->listener.note_new_future != NULL)
    debugger->listener.note_new_future(cycle, debugger->listener.data);
  if (debugger->follower != NULL)
    debugger->follower->note_new_future(origin, debugger->follower_data);
  kl_debugger_return_to(debugger, origin);
}

static void visit_for_coverage(KlDebugger *debugger, KlProgress progress, void *coverage) {
  if (progress == KL_PROGRESS_TRAPPED)
    kl_coverage_note(coverage, debugger->machine);
}

KlCoverage *kl_debugger_trace_cycle(KlDebugger *debugger) {
  KlMoment origin = get_moment(debugger);
  if (origin.cycle <= get_start(debugger).cycle)
    return NULL;
  KlCoverage *coverage = kl_coverage_new(kl_runtime_get_program(debugger->runtime));
  kl_debugger_jump(debugger, (KlMoment){ .cycle = origin.cycle - 1 });
  kl_coverage_arm(coverage, debugger->machine);
  run_until(debugger, kl_debugger_aim_at(debugger, origin), false, visit_for_coverage, coverage);
  kl_machine_clear_traps(debugger->machine, KL_TRAP_COVERAGE);
  kl_debugger_return_to(debugger, origin);
  return coverage;
}
