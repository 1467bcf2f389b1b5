/* The project's archive: when it is open, where a run's clock starts, and what the trend reads. */
#include "ui/model/kl-run-model-private.h"

#include "engine/archive/service.h"
#include "engine/archive/state-folder.h"

/* How often a run's news is fetched from the archive. */
enum { REREAD_MS = 400 };

const KlRecorders *kl_run_model_get_recorders(KlRunModel *self) {
  if (self->program == NULL)
    return NULL;
  return kl_archive_setup_get_recorders(kl_program_get_setup(self->program, &kl_archive_service));
}

/* Reading */

static void run_query(GTask *task, gpointer source, gpointer query, GCancellable *cancellable) {
  kl_trend_query_run(query);
  g_task_return_boolean(task, TRUE);
}

static void on_answer(GObject *source, GAsyncResult *result, void *data) {
  if (!g_task_propagate_boolean(G_TASK(result), NULL))
    return; /* cancelled: the model may be gone */
  g_autoptr(KlRunModel) self = g_object_ref(data);
  g_clear_object(&self->reading);
  kl_trend_query_apply(g_task_get_task_data(G_TASK(result)), self->trend);
  if (self->must_reread)
    kl_run_model_read_archive(self);
  g_signal_emit_by_name(self, "trend-changed");
}

/* One query at a time, so that a drag asks only for where it has got to. */
void kl_run_model_read_archive(KlRunModel *self) {
  self->must_reread = self->reading != NULL;
  if (self->archive == NULL || self->reading != NULL)
    return;
  KlTrendQuery *query = kl_trend_query_new(self->store, self->trend, &self->view);
  if (query == NULL)
    return;
  self->reading = g_cancellable_new();
  g_autoptr(GTask) task = g_task_new(NULL, self->reading, on_answer, self);
  g_task_set_task_data(task, query, (GDestroyNotify)kl_trend_query_free);
  g_task_run_in_thread(task, run_query);
}

static void on_reread_due(gpointer data) {
  KlRunModel *self = data;
  self->reread_source = 0;
  kl_run_model_read_archive(self);
}

void kl_run_model_read_archive_soon(KlRunModel *self) {
  if (self->archive != NULL && self->reread_source == 0)
    self->reread_source = g_timeout_add_once(REREAD_MS, on_reread_due, self);
}

bool kl_run_model_is_reading(KlRunModel *self) {
  return self->reading != NULL || self->reread_source != 0;
}

void kl_run_model_set_trend_view(KlRunModel *self, const KlTimeView *view) {
  self->view = *view;
  kl_run_model_read_archive(self);
}

void kl_run_model_export_trend(KlRunModel *self, KlExport *export) {
  kl_trend_export(self->trend, self->store, &self->view, export);
}

/* Opening and closing */

void kl_run_model_close_archive(KlRunModel *self) {
  g_cancellable_cancel(self->reading);
  g_clear_object(&self->reading);
  g_clear_handle_id(&self->reread_source, g_source_remove);
  kl_trend_store_set_archive(self->store, NULL);
  g_clear_pointer(&self->archive, kl_archive_unref);
  for (guint i = 0; i < self->trend->pens->len; i++)
    kl_pen_set_store(self->trend->pens->pdata[i], (KlPenStore){ 0 });
}

static void open_archive(KlRunModel *self) {
  self->has_hardware_archive = kl_run_model_is_on_hardware(self);
  g_autofree char *folder = kl_state_folder_choose(self->state_folder, self->has_hardware_archive
                                                                           ? KL_STATE_OF_HARDWARE
                                                                           : KL_STATE_OF_SIMULATOR);
  self->archive = kl_archive_open(folder);
  kl_trend_store_set_archive(self->store, self->archive);
}

void kl_run_model_find_archive(KlRunModel *self, const KlProject *project) {
  g_autofree char *folder =
      project->folder != NULL ? kl_archive_default_folder(project->folder) : NULL;
  if (g_strcmp0(folder, self->state_folder) != 0) {
    kl_run_model_close_archive(self);
    g_free(self->state_folder);
    self->state_folder = g_steal_pointer(&folder);
  }
  /* Only a run makes an archive. */
  if (self->archive == NULL && self->state_folder != NULL &&
      kl_run_model_get_recorders(self)->list->len > 0 && kl_archive_exists(self->state_folder))
    open_archive(self);
  kl_run_model_read_archive(self);
}

void kl_run_model_pace_archive(KlRunModel *self) {
  if (self->archive != NULL)
    kl_archive_set_waiting(self->archive, self->speed == 0 || self->speed > 1);
}

void kl_run_model_attach_archive(KlRunModel *self, KlRuntimeSettings *settings) {
  if (self->state_folder == NULL)
    return;
  /* Whatever was wrong with it may have been put right since. */
  if (self->archive != NULL && (kl_archive_get_problem(self->archive) != KL_ARCHIVE_SOUND ||
                                self->has_hardware_archive != kl_run_model_is_on_hardware(self)))
    kl_run_model_close_archive(self);
  if (self->archive == NULL)
    open_archive(self);
  kl_run_model_pace_archive(self);
  settings->archive = self->archive;
  int64_t end_us = kl_archive_get_end(self->archive);
  if (end_us >= settings->start_us)
    settings->start_us = (end_us / G_USEC_PER_SEC + 1) * G_USEC_PER_SEC;
}

bool kl_run_model_clear_archive(KlRunModel *self, GError **error) {
  kl_run_model_stop(self);
  kl_run_model_close_archive(self);
  bool is_cleared = self->state_folder == NULL || kl_archive_erase(self->state_folder, error);
  if (is_cleared)
    kl_trend_erase(self->trend);
  g_signal_emit_by_name(self, "trend-changed");
  return is_cleared;
}
