#include "ui/model/kl-run-model-training.h"

#include "engine/base/error.h"
#include "engine/scenario/training/play.h"
#include "ui/model/kl-run-model-private.h"

#include <glib/gi18n-lib.h>

/* Free play */

/* NULL if the run is of a program that came with no suite. */
static KlSuite *find_suite(KlRunModel *self) {
  KlSuite *suites[] = { self->training.exercise != NULL ? self->training.exercise->suite : NULL,
                        self->training.coached, self->suite };
  for (size_t i = 0; i < G_N_ELEMENTS(suites); i++) {
    if (suites[i] != NULL && suites[i]->program == self->program)
      return suites[i];
  }
  return NULL;
}

void kl_run_model_renew_coach(KlRunModel *self) {
  KlSuite *suite = find_suite(self);
  if (!self->wants_coach || self->session == NULL || self->training.exercise != NULL ||
      suite == NULL || suite == self->training.coached)
    return;
  g_clear_pointer(&self->training.coached, kl_suite_unref);
  self->training.coached = kl_suite_ref(suite);
  kl_session_coach(self->session, suite, NULL, NULL);
  kl_run_model_wake(self);
}

void kl_run_model_coach(KlRunModel *self) {
  self->wants_coach = true;
  kl_run_model_renew_coach(self);
}

KlStanding *kl_run_model_get_standing(KlRunModel *self) {
  return self->is_started ? kl_report_get_standing(self->report) : NULL;
}

/* Moves */

/* Whether there is a session to send the move to. If so, a report will show it. */
static bool begin_move(KlRunModel *self) {
  if (!self->is_started)
    return false;
  kl_run_model_coach(self);
  kl_run_model_wake(self);
  return true;
}

/* Only the instructor may drop an exercise's future. */
static bool begin_trainees_move(KlRunModel *self) {
  return !(self->training.exercise != NULL && kl_run_model_is_in_past(self)) && begin_move(self);
}

bool kl_run_model_act(KlRunModel *self, KlJournalEntry action) {
  if (!begin_trainees_move(self))
    return false;
  if (action.kind == KL_JOURNAL_WRITE)
    kl_run_model_expect_write(self, action.place,
                              kl_value_load(action.data, (KlPlace){ 0, action.place.type }));
  kl_session_act(self->session, action);
  kl_run_model_announce_inputs(self);
  return true;
}

bool kl_run_model_act_write(KlRunModel *self, KlPlace place, KlValue value) {
  uint8_t room[KL_STRING_SIZE];
  return kl_run_model_act(self, kl_journal_entry_for_value(KL_JOURNAL_WRITE, place, value, room));
}

/* It is no input, so the next run does not start with it. */
bool kl_run_model_pulse(KlRunModel *self, KlPlace place) {
  if (!begin_trainees_move(self) ||
      (self->training.exercise == NULL && self->training.coached == NULL))
    return false;
  kl_session_pulse(self->session, place);
  return true;
}

void kl_run_model_take_hint(KlRunModel *self, guint id) {
  if (begin_trainees_move(self))
    kl_session_take_hint(self->session, id);
}

void kl_run_model_stop_attempt(KlRunModel *self) {
  if (self->training.exercise != NULL && begin_move(self))
    kl_session_stop_attempt(self->session);
}

KlOrder *kl_run_model_read_order(KlRunModel *self, const char *change, KlOrderTime when,
                                 GError **error) {
  if (kl_run_model_is_on_hardware(self) && !kl_run_model_check_unwired(self, error))
    return NULL;
  if (self->is_started && find_suite(self) != NULL)
    return kl_order_new(find_suite(self), change, when, error);
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("Start the plant first"));
  return NULL;
}

bool kl_run_model_order(KlRunModel *self, const char *change, KlOrderTime when, GError **error) {
  g_autoptr(KlOrder) order = kl_run_model_read_order(self, change, when, error);
  if (order != NULL && begin_move(self))
    kl_session_order(self->session, order);
  return order != NULL;
}

void kl_run_model_cancel_order(KlRunModel *self, guint id) {
  if (begin_move(self))
    kl_session_cancel_order(self->session, id);
}

void kl_run_model_backtrack(KlRunModel *self) {
  if (kl_run_model_can_travel(self) && begin_move(self))
    kl_session_backtrack(self->session);
}

/* Exercises */

KlExercise *kl_run_model_get_exercise(KlRunModel *self) { return self->training.exercise; }
const char *kl_run_model_get_trainee(KlRunModel *self) { return self->training.trainee; }
int64_t kl_run_model_get_attempt_id(KlRunModel *self) { return self->training.attempt_id; }
bool kl_run_model_is_setting_up(KlRunModel *self) { return self->setting_up != NULL; }

char *kl_run_model_dup_attempts_path(KlRunModel *self) {
  return self->state_folder != NULL ? g_build_filename(self->state_folder, KL_ATTEMPTS_FILE, NULL)
                                    : NULL;
}

void kl_run_model_end_training(KlRunModel *self) {
  KlTraining *training = &self->training;
  if (training->outer_stimuli != NULL) {
    kl_stimuli_free(self->stimuli);
    self->stimuli = training->outer_stimuli;
  }
  g_clear_pointer(&training->exercise, kl_exercise_unref);
  g_clear_pointer(&training->coached, kl_suite_unref);
  g_free(training->trainee);
  *training = (KlTraining){ 0 };
}

typedef struct {
  KlExercise *exercise;
  char *trainee, *path;
  KlAttemptWriter *writer;
  KlRuntime *runtime;
} Setup;

static void free_setup(gpointer data) {
  Setup *setup = data;
  g_clear_pointer(&setup->runtime, kl_runtime_free);
  g_clear_pointer(&setup->writer, kl_attempt_writer_free);
  kl_exercise_unref(setup->exercise);
  g_free(setup->trainee);
  g_free(setup->path);
  g_free(setup);
}

static void set_up(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Setup *setup = data;
  GError *error = NULL;
  setup->runtime = kl_exercise_start(setup->exercise, cancellable, &error);
  if (setup->runtime != NULL && setup->path != NULL)
    setup->writer = kl_attempt_writer_new(setup->path, setup->trainee, setup->exercise, &error);
  if (error != NULL)
    g_task_return_error(task, error);
  else
    g_task_return_boolean(task, TRUE);
}

static void begin_exercise(KlRunModel *self, Setup *setup) {
  kl_run_model_end_session(self);
  kl_run_model_close_archive(self);
  self->training = (KlTraining){
    .exercise = kl_exercise_ref(setup->exercise),
    .trainee = g_strdup(setup->trainee),
    .attempt_id = setup->writer != NULL ? kl_attempt_writer_get_id(setup->writer) : 0,
    .outer_stimuli = self->stimuli,
  };
  self->stimuli = kl_stimuli_new();
  kl_run_model_set_speed(self, 1);
  kl_run_model_begin_session(self, g_steal_pointer(&setup->runtime));
  kl_session_coach(self->session, setup->exercise->suite, setup->exercise,
                   g_steal_pointer(&setup->writer));
  kl_run_model_announce_start(self);
}

static void on_set_up(GObject *source, GAsyncResult *result, void *data) {
  g_autoptr(GTask) task = data;
  KlRunModel *self = g_task_get_source_object(task);
  GError *error = NULL;
  if (self->setting_up == g_task_get_cancellable(G_TASK(result)))
    g_clear_object(&self->setting_up);
  if (g_task_propagate_boolean(G_TASK(result), &error))
    begin_exercise(self, g_task_get_task_data(G_TASK(result)));
  g_signal_emit_by_name(self, "exercise-changed");
  if (error != NULL)
    g_task_return_error(task, error);
  else
    g_task_return_boolean(task, TRUE);
}

void kl_run_model_cancel_setup(KlRunModel *self) {
  if (self->setting_up == NULL)
    return;
  g_cancellable_cancel(self->setting_up);
  g_clear_object(&self->setting_up);
  g_signal_emit_by_name(self, "exercise-changed");
}

void kl_run_model_start_exercise(KlRunModel *self, KlExercise *exercise, const char *trainee,
                                 GAsyncReadyCallback callback, void *data) {
  GError *error = NULL;
  if (!kl_run_model_check_unwired(self, &error)) {
    g_task_report_error(self, callback, data, NULL, error);
    return;
  }
  kl_run_model_cancel_setup(self);
  self->setting_up = g_cancellable_new();
  Setup *setup = g_new(Setup, 1);
  *setup = (Setup){ .exercise = kl_exercise_ref(exercise),
                    .trainee = g_strdup(trainee),
                    .path = kl_run_model_dup_attempts_path(self) };
  /* The worker does not hold the model, so that its thread is never the one to free it. */
  g_autoptr(GTask) work =
      g_task_new(NULL, self->setting_up, on_set_up, g_task_new(self, NULL, callback, data));
  g_task_set_task_data(work, setup, free_setup);
  g_task_run_in_thread(work, set_up);
  g_signal_emit_by_name(self, "exercise-changed");
}

bool kl_run_model_start_exercise_finish(GAsyncResult *result, GError **error) {
  return g_task_propagate_boolean(G_TASK(result), error);
}
