#include "ui/model/kl-run-state.h"

#include "engine/base/error.h"
#include "ui/model/kl-run-model-private.h"

#include <glib/gi18n-lib.h>

#define DROPPED N_("the program was being changed just then; try again")

typedef struct {
  KlStateFunc done;
  void *data;

  KlProgram *program; /* each piece of work has only what it needs of these */
  KlRuntimeSettings settings;
  KlJournal *simulation;
  GArray *breakpoints;
  KlRunRecord *record;

  bool has_worked;
  GError *error;
  KlCarryOver *carry_over;
  KlReplayOutcome replay;
  char *differences;
} Job;

static Job *new_job(KlStateFunc done, void *data) {
  Job *job = g_new(Job, 1);
  *job = (Job){ .done = done, .data = data };
  return job;
}

static void free_job(gpointer data) {
  Job *job = data;
  g_clear_pointer(&job->program, kl_program_unref);
  g_clear_pointer(&job->simulation, kl_journal_free);
  g_clear_pointer(&job->breakpoints, g_array_unref);
  g_clear_pointer(&job->record, kl_run_record_free);
  g_clear_error(&job->error);
  g_clear_pointer(&job->carry_over, kl_carry_over_free);
  g_free(job->differences);
  g_free(job);
}

static void finish(void *data) {
  Job *job = data;
  if (!job->has_worked && job->error == NULL)
    g_set_error_literal(&job->error, KL_ERROR, KL_ERROR_INVALID, _(DROPPED));
  job->done(&(KlStateOutcome){ job->error, job->carry_over, job->replay, job->differences },
            job->data);
}

static KlSessionCall make_call(void (*work)(KlDebugger *, void *), Job *job) {
  return (KlSessionCall){ .work = work, .done = finish, .free_data = free_job, .data = job };
}

/* Online change */

void kl_run_model_hold_breakpoints(KlRunModel *self) { self->holds_breakpoints = true; }

static void change_program(KlDebugger *debugger, void *data) {
  Job *job = data;
  job->has_worked = true;
  /* The change would go back to before the faulty cycle, and forget what devices said in it. */
  if (kl_debugger_get_state(debugger) == KL_RUN_FAULT &&
      kl_runtime_get_outlet(kl_debugger_get_runtime(debugger)) != NULL) {
    g_set_error_literal(
        &job->error, KL_ERROR, KL_ERROR_INVALID,
        _("After a fault, a run with devices or servers has to be stopped and started again."));
    return;
  }
  const KlLaunch launch = { job->program, job->settings, kl_sim_new(), job->simulation };
  job->carry_over = kl_debugger_change_program(debugger, &launch, &job->error);
  if (job->carry_over != NULL)
    kl_debugger_set_breakpoints(debugger, (const void *)job->breakpoints->data,
                                job->breakpoints->len);
}

void kl_run_model_apply(KlRunModel *self, KlStateFunc done, void *data) {
  Job *job = new_job(done, data);
  job->program = kl_program_ref(self->loaded);
  job->settings = self->settings;
  job->simulation = kl_journal_copy(self->simulation);
  job->breakpoints = kl_breakpoints_new();
  kl_breakpoints_append(job->breakpoints, (const void *)self->breakpoints->data,
                        self->breakpoints->len);
  self->holds_breakpoints = false;
  self->trend->period_us = self->settings.period_us;
  kl_run_model_call(self, make_call(change_program, job));
}

/* Saving */

typedef struct {
  KlExport *export;     /* NULL once it has been refused */
  KlSnapshot *snapshot; /* the session's thread takes one of these two, and goes on */
  KlRunRecord *record;
} Saving;

static void take_snapshot(KlDebugger *debugger, void *saving) {
  ((Saving *)saving)->snapshot = kl_debugger_take_released_snapshot(debugger);
}

static void take_record(KlDebugger *debugger, void *saving) {
  ((Saving *)saving)->record = kl_debugger_take_record(debugger);
}

static GBytes *pack_snapshot(void *snapshot, KlMeter *meter, GError **error) {
  return kl_snapshot_pack(snapshot, meter, error);
}

static GBytes *pack_record(void *record, KlMeter *meter, GError **error) {
  return kl_run_record_pack(record, meter, error);
}

static void refuse_if_dropped(void *data) {
  Saving *saving = data;
  if (saving->snapshot == NULL && saving->record == NULL)
    kl_export_refuse(g_steal_pointer(&saving->export), _(DROPPED));
}

/* As the call is freed, so that what was taken is saved even if the run has been stopped since. */
static void hand_over(void *data) {
  g_autofree Saving *saving = data;
  if (saving->snapshot != NULL)
    kl_export_start(saving->export, _("Saving the snapshot…"), pack_snapshot, saving->snapshot,
                    (GDestroyNotify)kl_snapshot_free);
  else if (saving->record != NULL)
    kl_export_start(saving->export, _("Saving the run…"), pack_record, saving->record,
                    (GDestroyNotify)kl_run_record_free);
  else if (saving->export != NULL)
    kl_export_free(saving->export);
}

static void save(KlRunModel *self, void (*take)(KlDebugger *, void *), KlExport *export) {
  Saving *saving = g_new(Saving, 1);
  *saving = (Saving){ .export = export };
  kl_run_model_call(self, (KlSessionCall){ take, refuse_if_dropped, hand_over, saving });
}

void kl_run_model_save_snapshot(KlRunModel *self, KlExport *export) {
  save(self, take_snapshot, export);
}

void kl_run_model_save_record(KlRunModel *self, KlExport *export) {
  save(self, take_record, export);
}

/* Starting */

static KlLaunch make_launch(const KlRunModel *self) {
  return (KlLaunch){ self->loaded, self->settings, kl_sim_new(), self->simulation };
}

static void start_apart(KlRunModel *self, KlRuntime *runtime) {
  kl_run_model_close_archive(self);
  kl_run_model_start(self, runtime);
}

void kl_run_model_start_snapshot(KlRunModel *self, const KlSnapshot *snapshot, KlStateFunc done,
                                 void *data) {
  g_autoptr(GError) error = NULL;
  g_autoptr(KlCarryOver) carry_over = NULL;
  KlRuntime *runtime = NULL;
  if (kl_run_model_check_unwired(self, &error)) {
    const KlLaunch launch = make_launch(self);
    runtime = kl_snapshot_start(snapshot, &launch, &carry_over, &error);
  }
  if (runtime != NULL)
    start_apart(self, runtime);
  done(&(KlStateOutcome){ .error = error, .carry_over = carry_over }, data);
}

static void replay(KlDebugger *debugger, void *data) {
  Job *job = data;
  job->has_worked = true;
  job->replay = kl_debugger_replay(debugger, job->record);
}

void kl_run_model_start_record(KlRunModel *self, KlRunRecord *record, KlStateFunc done,
                               void *data) {
  Job *job = new_job(done, data);
  job->record = record;
  job->differences = kl_run_record_compare(record, self->loaded);
  KlRuntime *runtime = NULL;
  if (kl_run_model_check_unwired(self, &job->error)) {
    const KlLaunch launch = make_launch(self);
    runtime = kl_run_record_start(record, &launch, &job->carry_over, &job->error);
  }
  if (runtime == NULL) {
    finish(job);
    free_job(job);
    return;
  }
  start_apart(self, runtime);
  kl_run_model_search(self, make_call(replay, job));
}
