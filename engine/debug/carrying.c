#include "engine/debug/carrying.h"

#include "engine/debug/debugger-private.h"

#include <glib/gi18n-lib.h>

static KlMoment get_cycle_start(KlMoment moment) {
  return (KlMoment){ .cycle = kl_moment_count_cycles(moment) };
}

KlSnapshot *kl_debugger_take_snapshot(KlDebugger *debugger) {
  KlMoment origin = kl_runtime_get_moment(debugger->runtime);
  kl_debugger_jump(debugger, get_cycle_start(origin));
  KlSnapshot *snapshot = kl_snapshot_take(debugger->runtime);
  kl_debugger_return_to(debugger, origin);
  return snapshot;
}

KlRunRecord *kl_debugger_take_record(KlDebugger *debugger) {
  KlMoment origin = kl_runtime_get_moment(debugger->runtime);
  KlMoment end = kl_runtime_get_present(debugger->runtime);
  kl_debugger_jump(debugger,
                   kl_runtime_is_fault_at(debugger->runtime, end) ? end : get_cycle_start(end));
  KlRunRecord *record =
      kl_run_record_take(debugger->runtime, kl_history_find(debugger->history, 0));
  kl_debugger_return_to(debugger, origin);
  return record;
}

const char *kl_replay_outcome_describe(KlReplayOutcome outcome) {
  static const char *const texts[] = {
    [KL_REPLAY_SAME] = N_("Replayed bit for bit: the final state has the recorded hash"),
    [KL_REPLAY_DIFFERENT] =
        N_("The replay differs: the final state does not have the recorded hash"),
    [KL_REPLAY_CANCELLED] = N_("The replay was interrupted, so it is not checked"),
  };
  return _(texts[outcome]);
}

KlReplayOutcome kl_debugger_replay(KlDebugger *debugger, const KlRunRecord *record) {
  KlMoment end = { .cycle = kl_run_record_get_last_cycle(record) };
  kl_debugger_seek(debugger, end);
  if (debugger->state != KL_RUN_FAULT &&
      !kl_moment_equals(kl_runtime_get_moment(debugger->runtime), end))
    return KL_REPLAY_CANCELLED;
  debugger->mode = KL_MODE_PASSING;
  bool is_same = kl_run_record_finish(record, debugger->runtime);
  debugger->mode = KL_MODE_LIVE;
  kl_debugger_forget_changes(debugger);
  return is_same ? KL_REPLAY_SAME : KL_REPLAY_DIFFERENT;
}

/* Leaves the runtime between cycles, with no future. */
static void close_cycle(KlDebugger *debugger) {
  KlRuntime *runtime = debugger->runtime;
  kl_debugger_drop_future(debugger);
  if (!kl_runtime_is_in_cycle(runtime))
    return;
  uint64_t cycle = kl_runtime_get_moment(runtime).cycle;
  kl_debugger_set_stepping(debugger, false);
  if (kl_runtime_get_fault(runtime) == NULL)
    kl_debugger_run_until(debugger, (KlMoment){ .cycle = cycle }, NULL, NULL);
  if (kl_runtime_is_in_cycle(runtime)) {
    kl_debugger_jump(debugger, (KlMoment){ .cycle = cycle - 1 });
    kl_debugger_drop_future(debugger);
  }
  if (debugger->state != KL_RUN_RUNNING)
    kl_debugger_come_to_rest(debugger, NULL);
  kl_debugger_return_to(debugger, kl_runtime_get_moment(runtime));
}

KlCarryOver *kl_debugger_change_program(KlDebugger *debugger, const KlLaunch *launch,
                                        GError **error) {
  close_cycle(debugger);
  KlRuntime *old = debugger->runtime;
  KlCarryOver *carry_over = NULL;
  KlRuntime *runtime = kl_runtime_change_program(old, launch, &carry_over, error);
  if (runtime == NULL)
    return NULL;
  kl_runtime_set_outlet(runtime, kl_runtime_get_outlet(old));
  if (debugger->listener.note_carry_over != NULL)
    debugger->listener.note_carry_over(carry_over, debugger->listener.data);
  kl_debugger_replace_runtime(debugger, runtime);
  kl_runtime_free(old);
  return carry_over;
}
