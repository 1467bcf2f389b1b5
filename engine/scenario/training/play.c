#include "engine/scenario/training/play.h"

#include "engine/base/error.h"
#include "engine/scenario/training/pulses.h"
#include "engine/scenario/training/referee.h"
#include "engine/state/snapshot.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* A runtime with those who follow it. Any of those may be NULL. */
typedef struct {
  KlRuntime *runtime;
  KlStepper *stepper;
  KlReferee *referee;
  KlPulses *pulses;
  KlPlayOptions options;
  uint64_t origin; /* the cycles that had run in its snapshot */
} Run;

static void clear_run(Run *run) {
  g_clear_pointer(&run->stepper, kl_stepper_free);
  g_clear_pointer(&run->referee, kl_referee_free);
  g_clear_pointer(&run->pulses, kl_pulses_free);
  g_clear_pointer(&run->runtime, kl_runtime_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, clear_run)

static void note_event(const KlEvent *event, void *data) {
  const Run *run = data;
  if (run->stepper != NULL)
    kl_stepper_note_event(run->stepper, event);
  if (run->referee != NULL)
    kl_referee_note_event(run->referee, event);
}

static void enter(KlJournalEntry entry, void *data) {
  const Run *run = data;
  if (run->referee != NULL)
    kl_referee_act(run->referee, entry);
  else
    kl_runtime_enter(run->runtime, entry, false);
}

/* False if it was cancelled. */
static bool run_cycle(Run *run) {
  if (run->referee != NULL)
    kl_referee_before_cycle(run->referee);
  if (run->pulses != NULL)
    kl_pulses_before_cycle(run->pulses, run->runtime);
  if (!kl_play_cycle(run->runtime, run->options))
    return false;
  if (run->stepper != NULL)
    kl_stepper_after_cycle(run->stepper);
  if (run->referee != NULL)
    kl_referee_after_cycle(run->referee);
  return true;
}

static uint64_t get_cycle(const KlRuntime *runtime) {
  return kl_image_header(kl_runtime_get_image(runtime))->cycle;
}

/* Starting */

static KlRuntime *launch(const KlExercise *exercise, const KlJournal *journal, GError **error) {
  const KlSuite *suite = exercise->suite;
  KlRuntimeSettings settings = kl_suite_get_settings(suite, exercise->setup);
  if (exercise->snapshot_path == NULL)
    return kl_runtime_new(suite->program, &settings, suite->world->new_io(),
                          kl_journal_copy(journal));
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_read(exercise->snapshot_path, error);
  KlRuntime *runtime = NULL;
  if (snapshot != NULL) {
    const KlLaunch how = { .program = suite->program,
                           .settings = settings,
                           .io = suite->world->new_io(),
                           .journal = journal };
    runtime = kl_snapshot_start(snapshot, &how, NULL, error);
  }
  if (runtime == NULL) {
    g_autofree char *name = g_filename_display_name(exercise->snapshot_path);
    g_prefix_error(error, "%s: ", name);
  }
  return runtime;
}

/* Takes `values`. */
static KlVerdict *new_verdict(KlOutcome outcome, KlOrigin origin, const char *reason,
                              char *values) {
  KlVerdict *verdict = g_new(KlVerdict, 1);
  *verdict = (KlVerdict){ .outcome = outcome, .reason = reason, .origin = origin };
  verdict->values = values;
  kl_source_ref(origin.source);
  return verdict;
}

/* NULL if all went well. */
static KlVerdict *set_up(Run *run, const KlExercise *exercise) {
  KlOrigin top = exercise->setup->origin;
  if (exercise->has_errors)
    return new_verdict(KL_OUTCOME_INVALID, top,
                       exercise->suite->program != NULL ? N_("the exercise has errors")
                                                        : N_("the project has errors"),
                       NULL);
  g_autoptr(GError) error = NULL;
  run->runtime = launch(exercise, exercise->suite->journal, &error);
  if (error != NULL)
    return new_verdict(KL_OUTCOME_FAILED, top, N_("the snapshot cannot be used"),
                       g_strdup(error->message));
  run->origin = get_cycle(run->runtime);
  run->stepper = kl_stepper_new(exercise->setup, run->runtime, enter, run);
  kl_runtime_set_event_func(run->runtime, note_event, run);
  if (run->options.coverage != NULL)
    kl_coverage_arm(run->options.coverage, kl_runtime_get_machine(run->runtime));
  while (kl_stepper_before_cycle(run->stepper)) {
    if (!run_cycle(run))
      return new_verdict(KL_OUTCOME_INVALID, top, N_("the setup was cancelled"), NULL);
  }
  g_autoptr(KlVerdict) verdict = kl_stepper_take_verdict(run->stepper);
  g_clear_pointer(&run->stepper, kl_stepper_free);
  return verdict->outcome != KL_OUTCOME_PASSED ? g_steal_pointer(&verdict) : NULL;
}

static bool try_to_set_up(Run *run, const KlExercise *exercise, GError **error) {
  g_autoptr(KlVerdict) failure = set_up(run, exercise);
  if (failure == NULL || g_cancellable_set_error_if_cancelled(run->options.cancellable, error))
    return failure == NULL;
  g_autofree char *why = kl_verdict_describe(failure, true);
  g_autofree char *where = kl_origin_describe(failure->origin);
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("The exercise cannot start: %s: %s"), where,
              why);
  return false;
}

KlRuntime *kl_exercise_start(const KlExercise *exercise, GCancellable *cancellable,
                             GError **error) {
  g_auto(Run) run = { .options.cancellable = cancellable };
  if (!try_to_set_up(&run, exercise, error))
    return NULL;
  kl_runtime_set_event_func(run.runtime, NULL, NULL);
  return g_steal_pointer(&run.runtime);
}

/* Tests */

/* NULL unless a step of the solution fails. */
static KlVerdict *play_to_end(Run *run) {
  while (!kl_referee_is_over(run->referee)) {
    if (run->stepper != NULL && !kl_stepper_before_cycle(run->stepper)) {
      g_autoptr(KlVerdict) verdict = kl_stepper_take_verdict(run->stepper);
      g_clear_pointer(&run->stepper, kl_stepper_free);
      if (verdict->outcome != KL_OUTCOME_PASSED)
        return g_steal_pointer(&verdict);
    }
    run_cycle(run);
  }
  return NULL;
}

static KlVerdict *judge_trial(const KlExercise *exercise, KlTrial trial,
                              const KlStanding *standing) {
  bool is_solution = trial == KL_TRIAL_SOLUTION;
  KlVerdict *verdict = NULL;
  if ((standing->outcome == KL_ATTEMPT_PASSED) == is_solution) {
    verdict = g_new0(KlVerdict, 1);
  } else {
    g_autofree char *score = kl_points_format(standing->score, false);
    g_autofree char *most = kl_points_format(standing->most_points, false);
    verdict = new_verdict(KL_OUTCOME_FAILED,
                          is_solution ? exercise->solution->origin : exercise->setup->origin,
                          is_solution ? N_("the solution does not pass")
                                      : N_("the exercise is passed by doing nothing"),
                          g_strdup_printf("%s/%s. %s", score, most, standing->reason));
  }
  verdict->cycle = standing->first_cycle + (uint64_t)(standing->elapsed_us / standing->period_us);
  verdict->elapsed_us = standing->elapsed_us;
  return verdict;
}

KlVerdict *kl_exercise_try(KlExercise *exercise, KlTrial trial, KlCoverage *coverage) {
  g_auto(Run) run = { .options.coverage = coverage };
  KlVerdict *failure = set_up(&run, exercise);
  if (failure != NULL)
    return failure;
  if (trial == KL_TRIAL_SOLUTION && exercise->solution == NULL)
    return new_verdict(KL_OUTCOME_FAILED, exercise->setup->origin,
                       N_("the exercise has no solution"), NULL);
  run.referee = kl_referee_new(exercise->suite, exercise, run.runtime);
  if (trial == KL_TRIAL_SOLUTION)
    run.stepper = kl_stepper_new(exercise->solution, run.runtime, enter, &run);
  failure = play_to_end(&run);
  g_autoptr(KlStanding) last = kl_referee_make_standing(run.referee);
  return failure != NULL ? failure : judge_trial(exercise, trial, last);
}

/* Replays */

void kl_replay_free(KlReplay *replay) {
  g_clear_pointer(&replay->runtime, kl_runtime_free);
  g_clear_pointer(&replay->standing, kl_standing_free);
  kl_exercise_unref(replay->exercise);
  g_free(replay->differences);
  g_free(replay);
}

static bool repeat_move(Run *run, KlSuite *suite, const KlLogEntry *entry, GError **error) {
  if (entry->kind == KL_ENTRY_HINT)
    kl_referee_take_hint(run->referee, (guint)entry->rule);
  if (entry->step == NULL)
    return true;
  g_autoptr(KlOrder) order = kl_order_new(suite, entry->step, (KlOrderTime){ 0 }, error);
  if (order == NULL) {
    g_prefix_error(error, _("The step “%s” no longer fits the project: "), entry->step);
    return false;
  }
  const KlRule *rule = order->rules->pdata[0];
  KlJournalEntry change = kl_scenario_get_step(rule->changes, 0)->change;
  if (entry->is_pulse && change.kind == KL_JOURNAL_WRITE) {
    kl_referee_press(run->referee, change);
    kl_pulses_begin(run->pulses, run->runtime, change.place);
  } else if (entry->kind == KL_ENTRY_ACTION) {
    kl_referee_act(run->referee, change);
  } else {
    kl_runtime_enter(run->runtime, change, false);
    kl_referee_note_change(run->referee, &change);
  }
  return true;
}

static bool repeat_moves(Run *run, KlSuite *suite, const KlStanding *kept, GError **error) {
  int64_t period_us = kl_runtime_get_settings(run->runtime)->period_us;
  guint next = 0;
  for (int64_t now_us = 0; !kl_referee_is_over(run->referee); now_us += period_us) {
    for (; next < kept->log->len && ((KlLogEntry *)kept->log->pdata[next])->time_us <= now_us;
         next++) {
      if (!repeat_move(run, suite, kept->log->pdata[next], error))
        return false;
    }
    if (now_us >= kept->elapsed_us)
      break;
    if (!run_cycle(run))
      return !g_cancellable_set_error_if_cancelled(run->options.cancellable, error);
  }
  if (kept->outcome == KL_ATTEMPT_STOPPED)
    kl_referee_stop(run->referee);
  return true;
}

static char *compare(const KlAttempt *attempt, const KlReplay *replay, const KlRuntime *runtime) {
  g_autofree char *state = kl_attempt_checksum_state(runtime);
  g_autofree char *programs = kl_attempt_checksum_programs(kl_runtime_get_program(runtime));
  GString *text = g_string_new(NULL);
  if (!g_str_equal(programs, attempt->programs_checksum))
    g_string_append_printf(text, "%s ", _("The programs have been edited since the attempt."));
  if (attempt->state_checksum[0] != '\0' && !g_str_equal(state, attempt->state_checksum))
    g_string_append_printf(text, "%s ", _("The replay does not end in the recorded state."));
  if (replay->standing->score != attempt->standing->score) {
    g_autofree char *now = kl_points_format(replay->standing->score, false);
    g_autofree char *then = kl_points_format(attempt->standing->score, false);
    g_string_append_printf(text, _("It scores %s instead of %s."), now, then);
  }
  return g_strchomp(g_string_free(text, FALSE));
}

/* A second run, which has all the first one's changes in its journal from the start. */
static KlRuntime *relaunch(const KlReplay *replay, const KlRuntime *played, uint64_t origin,
                           GError **error) {
  const KlJournal *made = kl_runtime_get_journal(played);
  g_autoptr(KlJournal) journal = kl_journal_copy(replay->exercise->suite->journal);
  for (guint i = 0; i < kl_journal_get_length(made); i++) {
    KlJournalEntry entry = kl_journal_get(made, i);
    entry.cycle -= origin;
    if (entry.is_impromptu)
      kl_journal_add(journal, &entry);
  }
  KlRuntime *runtime = launch(replay->exercise, journal, error);
  for (uint64_t cycle = origin; runtime != NULL && cycle < replay->standing->first_cycle; cycle++)
    kl_runtime_run_cycle(runtime);
  return runtime;
}

KlReplay *kl_attempt_replay(const KlAttempt *attempt, KlSuite *suite, GCancellable *cancellable,
                            GError **error) {
  g_autoptr(KlSource) source = kl_source_new(attempt->exercise, attempt->text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlReplay) replay = g_new0(KlReplay, 1);
  replay->exercise = kl_exercise_parse(suite, source, diagnostics);
  if (kl_diagnostics_has_errors(diagnostics)) {
    const KlDiagnostic *first = kl_diagnostics_get_sorted(diagnostics)->pdata[0];
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("The attempt’s exercise no longer fits the project: %s"), first->message);
    return NULL;
  }
  g_auto(Run) run = { .options.cancellable = cancellable };
  if (!try_to_set_up(&run, replay->exercise, error))
    return NULL;
  run.referee = kl_referee_new(suite, replay->exercise, run.runtime);
  run.pulses = kl_pulses_new();
  if (!repeat_moves(&run, suite, attempt->standing, error))
    return NULL;
  replay->standing = kl_referee_make_standing(run.referee);
  replay->last_cycle = get_cycle(run.runtime);
  replay->differences = compare(attempt, replay, run.runtime);
  replay->runtime = relaunch(replay, run.runtime, run.origin, error);
  return replay->runtime != NULL ? g_steal_pointer(&replay) : NULL;
}
