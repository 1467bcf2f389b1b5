#include "ui/desk/kl-desk.h"

#include "engine/base/error.h"
#include "ui/model/kl-run-model-hardware.h"
#include "ui/model/kl-run-model-training.h"

#include <glib/gi18n-lib.h>

enum { MOST_LOSSES = 12 };

KlDeskState kl_desk_get_state(KlRunModel *run) {
  KlRunState state = kl_run_model_get_state(run);
  if (!kl_run_model_is_started(run))
    return KL_DESK_STOPPED;
  if (state == KL_RUN_RUNNING && !kl_run_model_is_stepping(run))
    return KL_DESK_RUNNING;
  if (kl_run_model_is_in_past(run))
    return KL_DESK_PAST;
  return state == KL_RUN_FAULT ? KL_DESK_FAULT : KL_DESK_FROZEN;
}

static uint64_t get_zero(KlRunModel *run) {
  const KlStanding *standing = kl_run_model_get_standing(run);
  return standing != NULL ? standing->first_cycle : 0;
}

KlTimeline kl_desk_get_timeline(KlRunModel *run) {
  if (!kl_run_model_is_started(run))
    return (KlTimeline){ 0 };
  KlTimeline timeline = kl_timeline_of(kl_run_model_get_report(run));
  timeline.first = MAX(timeline.first, get_zero(run));
  return timeline;
}

int64_t kl_desk_get_time(KlRunModel *run, uint64_t cycle) {
  uint64_t zero = get_zero(run);
  return (int64_t)(MAX(cycle, zero) - zero) * kl_desk_get_timeline(run).period_us;
}

bool kl_desk_is_attempt_under_way(KlRunModel *run) {
  const KlStanding *standing = kl_run_model_get_standing(run);
  return standing != NULL && standing->has_exercise && standing->outcome == KL_ATTEMPT_RUNNING;
}

static bool refuse_errors(GError **error) {
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("A program with errors cannot run"));
  return false;
}

typedef struct {
  GError *error;
  char *losses;
} Start;

static void on_started(const KlStateOutcome *outcome, void *data) {
  Start *start = data;
  if (outcome->error != NULL)
    start->error = g_error_copy(outcome->error);
  else if (outcome->carry_over->lists[KL_CHANGE_LOST]->len > 0)
    start->losses = kl_carry_over_describe(outcome->carry_over, MOST_LOSSES);
}

bool kl_desk_start(KlRunner *runner, const KlSnapshot *snapshot, char **losses, GError **error) {
  KlRunModel *run = kl_runner_get_run_model(runner);
  *losses = NULL;
  if (!kl_run_model_check_unwired(run, error))
    return false;
  if (!kl_runner_prepare(runner))
    return refuse_errors(error);
  kl_run_model_cancel_setup(run);
  if (snapshot == NULL) {
    /* One cycle, so that the operator has values to look at. */
    kl_run_model_resume(run, KL_RESUME_CYCLE);
    return true;
  }
  Start start = { 0 };
  kl_run_model_start_snapshot(run, snapshot, on_started, &start);
  *losses = start.losses;
  if (start.error != NULL)
    g_propagate_error(error, start.error);
  return start.error == NULL;
}

bool kl_desk_resume(KlRunner *runner, GError **error) {
  KlRunModel *run = kl_runner_get_run_model(runner);
  if (!kl_run_model_is_started(run))
    return kl_runner_resume(runner, KL_RESUME_RUN) || refuse_errors(error);
  kl_run_model_backtrack(run);
  kl_run_model_resume(run, KL_RESUME_RUN);
  return true;
}

void kl_desk_go_to(KlRunModel *run, uint64_t cycle) {
  kl_run_model_go_to_cycle(run, MAX(cycle, kl_desk_get_timeline(run).first));
}

void kl_desk_go_back(KlRunModel *run, int64_t span_us) {
  KlTimeline timeline = kl_desk_get_timeline(run);
  if (timeline.period_us == 0)
    return;
  uint64_t cycles = (uint64_t)((span_us + timeline.period_us - 1) / timeline.period_us);
  kl_desk_go_to(run, timeline.shown - MIN(cycles, timeline.shown));
}
