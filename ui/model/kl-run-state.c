#include "ui/model/kl-run-state.h"

#include "engine/base/error.h"
#include "ui/model/kl-run-model-private.h"

#include <glib/gi18n-lib.h>

typedef struct {
  KlStateFunc done;
  void *data;

  KlProgram *program; /* each piece of work has only what it needs of these */
  KlRuntimeSettings settings;
  KlJournal *simulation;
  GArray *breakpoints;
  char *path;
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
  g_free(job->path);
  g_clear_pointer(&job->record, kl_run_record_free);
  g_clear_error(&job->error);
  g_clear_pointer(&job->carry_over, kl_carry_over_free);
  g_free(job->differences);
  g_free(job);
}

static void finish(void *data) {
  Job *job = data;
  if (!job->has_worked && job->error == NULL)
    g_set_error_literal(&job->error, KL_ERROR, KL_ERROR_INVALID,
                        _("the program was being changed just then; try again"));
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

static void write_snapshot(KlDebugger *debugger, void *data) {
  Job *job = data;
  g_autoptr(KlSnapshot) snapshot = kl_debugger_take_snapshot(debugger);
  job->has_worked = kl_snapshot_write(snapshot, job->path, &job->error);
}

static void write_record(KlDebugger *debugger, void *data) {
  Job *job = data;
  g_autoptr(KlRunRecord) record = kl_debugger_take_record(debugger);
  job->has_worked = kl_run_record_write(record, job->path, &job->error);
}

static void save(KlRunModel *self, void (*work)(KlDebugger *, void *), const char *path, Job *job) {
  job->path = g_strdup(path);
  kl_run_model_call(self, make_call(work, job));
}

void kl_run_model_save_snapshot(KlRunModel *self, const char *path, KlStateFunc done, void *data) {
  save(self, write_snapshot, path, new_job(done, data));
}

void kl_run_model_save_record(KlRunModel *self, const char *path, KlStateFunc done, void *data) {
  save(self, write_record, path, new_job(done, data));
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
