/* The window's actions for online change, snapshots and recorded runs. */
#include "engine/state/record-zone.h"
#include "ui/model/kl-run-model-forces.h"
#include "ui/model/kl-state-file.h"
#include "ui/window/kl-window-private.h"

#include "ui/dialogs/kl-dialogs.h"
#include "ui/dialogs/kl-snapshot-dialog.h"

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

static void start_snapshot(void *owner, void *file) {
  KlWindow *self = owner;
  if (prepare(self))
    kl_run_model_start_snapshot(get_run(self), ((KlStateFile *)file)->snapshot, on_snapshot_started,
                                self);
}

static void on_snapshot_read(void *owner, void *data) {
  KlWindow *self = owner;
  KlStateFile *file = data;
  if (file->error != NULL)
    kl_dialog_tell_cannot_open(GTK_WINDOW(self), file->path, file->error);
  else if (self->runner != NULL)
    kl_window_build_then(self, start_snapshot, kl_state_file_ref(file), kl_state_file_unref);
}

static void load_snapshot(KlWindow *self, const char *path) {
  kl_state_file_read_snapshot(path, kl_work_list_of(self), kl_window_begin_opening(self),
                              on_snapshot_read, self);
}

static void on_snapshot_saved(void *owner, const GError *error) {
  KlWindow *self = owner;
  if (self->snapshots != NULL)
    kl_snapshot_dialog_update(KL_SNAPSHOT_DIALOG(self->snapshots),
                              error != NULL ? error->message : NULL);
  else if (error != NULL)
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Save"), error->message);
}

static void save_snapshot(KlWindow *self, const char *path, GtkWindow *dialog) {
  if (self->runner != NULL)
    kl_run_model_save_snapshot(
        get_run(self), kl_export_new(kl_work_list_of(dialog), path, on_snapshot_saved, self));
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

static void on_record_saved(void *owner, const GError *error) {
  KlWindow *self = owner;
  if (error != NULL)
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Save"), error->message);
  else if (self->workbench != NULL)
    kl_workbench_toast(self->workbench, "%s", _("The run is saved"));
}

static void save_record_to(GtkWindow *window, const char *path) {
  KlWindow *self = KL_WINDOW(window);
  if (self->runner != NULL)
    kl_run_model_save_record(get_run(self),
                             kl_export_new(kl_work_list_of(self), path, on_record_saved, self));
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

static void start_record(void *owner, void *data) {
  KlWindow *self = owner;
  KlStateFile *file = data;
  if (prepare(self))
    kl_run_model_start_record(get_run(self), g_steal_pointer(&file->record), on_replayed, self);
}

static void replay(KlWindow *self, KlStateFile *file) {
  if (self->runner != NULL)
    kl_window_build_then(self, start_record, kl_state_file_ref(file), kl_state_file_unref);
}

/* A process has one time zone, which cannot safely change once it has threads. */
static void replay_in_new_process(KlWindow *self, const char *path) {
  g_autoptr(GError) error = NULL;
  g_autofree char *studio = g_file_read_link("/proc/self/exe", &error);
  const char *project = kl_workspace_get_path(kl_runner_get_workspace(self->runner));
  g_autoptr(GSubprocess) process = studio != NULL
                                       ? g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, &error, studio,
                                                          "--replay", path, "--", project, NULL)
                                       : NULL;
  if (process == NULL)
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Replay the Run"), error->message);
}

static void on_zone_answer(KlWindow *self, const char *response, GObject *dialog) {
  KlStateFile *file = g_object_get_data(dialog, "file");
  if (g_str_equal(response, "here"))
    replay(self, file);
  else if (g_str_equal(response, "there") && self->runner != NULL)
    replay_in_new_process(self, file->path);
}

static void ask_about_zone(KlWindow *self, KlStateFile *file, const char *zone) {
  g_autofree char *body = g_strdup_printf(
      _("The run was recorded in the time zone %s. A new window can replay it there, bit for bit, "
        "from the saved files. In your own zone it may go differently."),
      zone);
  AdwMessageDialog *dialog = kl_dialog_new_question(GTK_WINDOW(self), _("Another Time Zone"), body);
  kl_dialog_add_response(dialog, "here", _("Replay _Here"), ADW_RESPONSE_DEFAULT);
  kl_dialog_add_response(dialog, "there", _("Open a _New Window"), ADW_RESPONSE_SUGGESTED);
  g_object_set_data_full(G_OBJECT(dialog), "file", kl_state_file_ref(file), kl_state_file_unref);
  g_signal_connect_object(dialog, "response", G_CALLBACK(on_zone_answer), self, G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
}

static void on_record_read(void *owner, void *data) {
  KlStateFile *file = data;
  g_autofree char *zone = file->record != NULL ? kl_run_record_find_zone(file->record) : NULL;
  if (file->error != NULL)
    kl_dialog_tell_cannot_open(owner, file->path, file->error);
  else if (zone != NULL)
    ask_about_zone(owner, file, zone);
  else
    replay(owner, file);
}

void kl_window_open_record(KlWindow *self, const char *path) {
  kl_state_file_read_record(path, kl_work_list_of(self), kl_window_begin_opening(self),
                            on_record_read, self);
}

static void open_record_at(GtkWindow *window, const char *path) {
  kl_window_open_record(KL_WINDOW(window), path);
}

static void open_record(KlWindow *self) {
  g_autofree char *folder = kl_workspace_dup_folder(kl_runner_get_workspace(self->runner));
  kl_dialog_choose_file(GTK_WINDOW(self), _("Open a Recorded Run"), _("Recorded Runs"),
                        KL_RUN_RECORD_EXTENSION, folder, open_record_at);
}

const KlWindowAction kl_window_state_actions[] = {
  { "apply", apply, KL_NEEDS_STARTED | KL_NEEDS_BUILD },
  { "snapshots", show_snapshots, KL_NEEDS_PROJECT | KL_NEEDS_UNWIRED },
  { "save-record", save_record, KL_NEEDS_STARTED },
  { "open-record", open_record, KL_NEEDS_PROJECT | KL_NEEDS_UNWIRED },
  { 0 },
};
