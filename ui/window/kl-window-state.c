/* The window's actions for online change, snapshots and recorded runs. */
#include "ui/model/kl-run-model-forces.h"
#include "ui/window/kl-window-private.h"

#include "ui/window/kl-dialogs.h"
#include "ui/window/kl-snapshot-dialog.h"

#include <glib/gi18n-lib.h>

enum { MOST_LISTED = 12 };

static KlRunModel *get_run(KlWindow *self) { return kl_runner_get_run_model(self->runner); }

static void report_errors(KlWindow *self, const char *message) {
  kl_workbench_show_problems(self->workbench);
  kl_workbench_toast(self->workbench, "%s", message);
}

/* A loss is worth stopping to read; other news is not. */
static void tell_carry_over(KlWindow *self, const KlCarryOver *carry_over, const char *heading,
                            const char *toast) {
  g_autofree char *lists = kl_carry_over_describe(carry_over, MOST_LISTED);
  g_autoptr(GString) body = g_string_new(lists);
  g_string_replace(body, "\n", "\n\n", 0);
  kl_workbench_show_events(self->workbench);
  if (carry_over->lists[KL_CHANGE_LOST]->len > 0)
    kl_dialog_tell(GTK_WINDOW(self), heading, body->str);
  else
    kl_workbench_toast(self->workbench, "%s", toast);
}

/* Online change */

static void on_applied(const KlStateOutcome *outcome, void *data) {
  KlWindow *self = data;
  if (outcome->error != NULL)
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Apply the Changes"), outcome->error->message);
  else
    tell_carry_over(self, outcome->carry_over, _("Changes Applied"), _("The changes are applied"));
}

static void apply(KlWindow *self) {
  kl_workbench_dismiss_toast(self->workbench);
  if (!kl_runner_apply(self->runner, on_applied, self))
    report_errors(self, _("The changes have errors, so the old program goes on"));
  else
    kl_window_tell_unsaved(self);
}

/* Snapshots */

static bool prepare(KlWindow *self) {
  kl_workbench_dismiss_toast(self->workbench);
  bool is_ready = kl_runner_prepare(self->runner);
  if (!is_ready)
    report_errors(self, _("A program with errors cannot run"));
  return is_ready;
}

/* “The forces have ended” would mislead over a run that brings its own. */
static void drop_force_notice(KlWindow *self) {
  if (kl_run_model_count_forces(get_run(self)) > 0)
    kl_workbench_dismiss_toast(self->workbench);
}

static void on_snapshot_started(const KlStateOutcome *outcome, void *data) {
  drop_force_notice(data);
  if (outcome->error != NULL)
    kl_dialog_tell(data, _("Could Not Load the Snapshot"), outcome->error->message);
  else
    tell_carry_over(data, outcome->carry_over, _("Snapshot Loaded"),
                    _("The run is paused at the snapshot"));
}

static void load_snapshot(KlWindow *self, const char *path) {
  g_autoptr(GError) error = NULL;
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_read(path, &error);
  if (snapshot == NULL)
    kl_dialog_tell_cannot_open(GTK_WINDOW(self), path, error);
  else if (self->runner != NULL && prepare(self))
    kl_run_model_start_snapshot(get_run(self), snapshot, on_snapshot_started, self);
}

static void on_snapshot_saved(const KlStateOutcome *outcome, void *data) {
  KlWindow *self = data;
  if (self->snapshots != NULL)
    kl_snapshot_dialog_update(KL_SNAPSHOT_DIALOG(self->snapshots),
                              outcome->error != NULL ? outcome->error->message : NULL);
  else if (outcome->error != NULL)
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Save"), outcome->error->message);
}

static void save_snapshot(KlWindow *self, const char *path) {
  if (self->runner != NULL)
    kl_run_model_save_snapshot(get_run(self), path, on_snapshot_saved, self);
}

static void forget_dialog(KlWindow *self) { self->snapshots = NULL; }

static void show_snapshots(KlWindow *self) {
  self->snapshots = GTK_WINDOW(kl_snapshot_dialog_new(GTK_WINDOW(self), self->runner));
  g_signal_connect_object(self->snapshots, "save", G_CALLBACK(save_snapshot), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->snapshots, "load", G_CALLBACK(load_snapshot), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->snapshots, "unmap", G_CALLBACK(forget_dialog), self,
                          G_CONNECT_SWAPPED);
  gtk_window_present(self->snapshots);
}

/* Recorded runs */

static void on_record_saved(const KlStateOutcome *outcome, void *data) {
  KlWindow *self = data;
  if (outcome->error != NULL)
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Save"), outcome->error->message);
  else
    kl_workbench_toast(self->workbench, "%s", _("The run is saved"));
}

static void save_record_to(GtkWindow *window, const char *path) {
  KlWindow *self = KL_WINDOW(window);
  if (self->runner != NULL)
    kl_run_model_save_record(get_run(self), path, on_record_saved, self);
}

static void save_record(KlWindow *self) {
  g_autofree char *name = g_strconcat(_("run"), KL_RUN_RECORD_EXTENSION, NULL);
  kl_dialog_choose_path(GTK_WINDOW(self), GTK_FILE_CHOOSER_ACTION_SAVE, _("Save the Run"), name,
                        save_record_to);
}

static void on_replayed(const KlStateOutcome *outcome, void *data) {
  KlWindow *self = data;
  if (outcome->error != NULL) {
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Replay the Run"), outcome->error->message);
    return;
  }
  drop_force_notice(self);
  const char *verdict = kl_replay_outcome_describe(outcome->replay);
  if (outcome->replay != KL_REPLAY_DIFFERENT && outcome->differences[0] == '\0') {
    kl_workbench_toast(self->workbench, "%s", verdict);
    return;
  }
  g_autofree char *lists = kl_carry_over_describe(outcome->carry_over, MOST_LISTED);
  g_autoptr(GString) body = g_string_new(verdict);
  const char *const causes[] = { outcome->differences, lists };
  for (size_t i = 0; i < G_N_ELEMENTS(causes); i++)
    if (causes[i][0] != '\0')
      g_string_append_printf(body, "\n%s", causes[i]);
  g_string_replace(body, "\n", "\n\n", 0);
  kl_dialog_tell(GTK_WINDOW(self), _("Recorded Run"), body->str);
}

static void open_record_at(GtkWindow *window, const char *path) {
  KlWindow *self = KL_WINDOW(window);
  g_autoptr(GError) error = NULL;
  g_autoptr(KlRunRecord) record = kl_run_record_read(path, &error);
  if (record == NULL)
    kl_dialog_tell_cannot_open(window, path, error);
  else if (self->runner != NULL && prepare(self))
    kl_run_model_start_record(get_run(self), g_steal_pointer(&record), on_replayed, self);
}

static void open_record(KlWindow *self) {
  KlWorkspace *workspace = kl_runner_get_workspace(self->runner);
  const char *file = kl_workspace_get_project_file(workspace);
  g_autofree char *folder =
      g_path_get_dirname(file != NULL ? file : kl_workspace_get_path(workspace));
  kl_dialog_choose_file(GTK_WINDOW(self), _("Open a Recorded Run"), _("Recorded Runs"),
                        KL_RUN_RECORD_EXTENSION, folder, open_record_at);
}

const KlWindowAction kl_window_state_actions[] = {
  { "apply", apply, KL_NEEDS_STARTED },
  { "snapshots", show_snapshots, KL_NEEDS_FOLDER },
  { "save-record", save_record, KL_NEEDS_STARTED },
  { "open-record", open_record, KL_NEEDS_PROJECT },
  { 0 },
};
