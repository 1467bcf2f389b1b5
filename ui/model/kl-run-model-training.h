/* Operator training on a run model: the trainee's actions, the instructor's orders, and exercises.
 *
 * An exercise has a run of its own, with no archive and no breakpoints. Nothing that was set in
 * earlier runs enters it, and nothing that is set in it stays for later ones. Whatever ends the run
 * stops the attempt, and keeps it. To freeze it, pause the run.
 *
 * An acknowledgement is always the trainee's, in whichever window it is made: see
 * kl_run_model_acknowledge(). Changes by the model's other functions are the instructor's.
 *
 * "exercise-changed" is emitted when a setup begins or ends; the standing changes with "updated"
 * and "state-changed". */
#pragma once

#include "engine/scenario/training/coach.h"
#include "ui/model/kl-run-model.h"

/* From now on every run lists its actions and takes orders, even with no exercise. */
void kl_run_model_coach(KlRunModel *self);
/* That of the latest report. NULL with no run, and until a report has come from a coached one. */
KlStanding *kl_run_model_get_standing(KlRunModel *self);

/* The trainee's write or acknowledgement, for the model's program; its data is copied. False, with
 * nothing done, if there is no run, or if an exercise is showing its past. */
bool kl_run_model_act(KlRunModel *self, KlJournalEntry action);
/* The same for a write. */
bool kl_run_model_act_write(KlRunModel *self, KlPlace place, KlValue value);
/* The same for a pulse, which the run itself ends. A run with no project takes none. */
bool kl_run_model_pulse(KlRunModel *self, KlPlace place);
void kl_run_model_take_hint(KlRunModel *self, guint id);
void kl_run_model_stop_attempt(KlRunModel *self);

/* See kl_order_new(). Both need a run; the first only reads the order. */
KlOrder *kl_run_model_read_order(KlRunModel *self, const char *change, KlOrderTime when,
                                 GError **error);
bool kl_run_model_order(KlRunModel *self, const char *change, KlOrderTime when, GError **error);
void kl_run_model_cancel_order(KlRunModel *self, guint id);
/* Makes the moment that is shown, or being sought, the present. */
void kl_run_model_backtrack(KlRunModel *self);

/* Runs the setup on another thread, in place of any that is under way. Then it ends any run, and
 * begins the exercise's at real-time speed, paused: resume it in `callback`. */
void kl_run_model_start_exercise(KlRunModel *self, KlExercise *exercise, const char *trainee,
                                 GAsyncReadyCallback callback, void *data);
bool kl_run_model_start_exercise_finish(GAsyncResult *result, GError **error);
bool kl_run_model_is_setting_up(KlRunModel *self);
/* The callback then gets G_IO_ERROR_CANCELLED. */
void kl_run_model_cancel_setup(KlRunModel *self);

/* Of the current run, even if its attempt is over; NULL, NULL and 0 if it has no exercise. */
KlExercise *kl_run_model_get_exercise(KlRunModel *self);
const char *kl_run_model_get_trainee(KlRunModel *self);
int64_t kl_run_model_get_attempt_id(KlRunModel *self);
/* The file of the project's attempts, which need not exist; NULL for a lone program. */
char *kl_run_model_dup_attempts_path(KlRunModel *self);
