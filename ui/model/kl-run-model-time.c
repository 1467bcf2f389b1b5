/* Going to other moments of the run. */
#include "ui/model/kl-run-model-private.h"

bool kl_run_model_is_in_past(KlRunModel *self) {
  return self->is_started && self->report->is_in_past;
}

bool kl_run_model_is_busy(KlRunModel *self) { return self->is_busy; }
const GArray *kl_run_model_get_alarm_marks(KlRunModel *self) { return self->alarm_marks; }

static void set_out(KlRunModel *self) {
  kl_run_model_await(self, true);
  g_signal_emit_by_name(self, "state-changed");
}

void kl_run_model_seek(KlRunModel *self, KlMoment moment) {
  if (!kl_run_model_can_travel(self))
    return;
  kl_session_seek(self->session, moment);
  set_out(self);
}

void kl_run_model_search(KlRunModel *self, KlSessionCall call) {
  if (kl_run_model_is_wired(self)) {
    if (call.free_data != NULL)
      call.free_data(call.data);
    return;
  }
  kl_run_model_call(self, call);
  if (self->is_started)
    set_out(self);
}

/* A run that is going has a later present than any report knows. */
static void go_to_present(KlDebugger *debugger, void *data) {
  const KlRuntime *runtime = kl_debugger_get_runtime(debugger);
  if (kl_runtime_is_in_past(runtime))
    kl_debugger_seek(debugger, kl_runtime_get_present(runtime));
  else
    kl_debugger_pause(debugger);
}

void kl_run_model_go_to_cycle(KlRunModel *self, uint64_t cycle) {
  if (!kl_run_model_can_travel(self))
    return;
  if (cycle < self->report->present.cycle)
    kl_run_model_seek(self, (KlMoment){ .cycle = cycle });
  else
    kl_run_model_search(self, (KlSessionCall){ .work = go_to_present });
}

void kl_run_model_go_to_time(KlRunModel *self, int64_t time_us) {
  if (!self->is_started)
    return;
  KlTimeline timeline = kl_timeline_of(self->report);
  uint64_t cycle = kl_timeline_find_cycle(&timeline, time_us);
  if (cycle > 0)
    kl_run_model_go_to_cycle(self, cycle);
}
