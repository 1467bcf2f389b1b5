#include "ui/desk/kl-desk-window.h"

#include "ui/desk/kl-attempt-panel.h"
#include "ui/desk/kl-desk-bar.h"
#include "ui/desk/kl-desk-list.h"
#include "ui/desk/kl-desk.h"
#include "ui/desk/kl-fault-form.h"
#include "ui/devices/kl-hardware-banner.h"
#include "ui/dialogs/kl-dialogs.h"
#include "ui/dialogs/kl-snapshot-dialog.h"
#include "ui/model/kl-run-model-hardware.h"
#include "ui/model/kl-run-model-training.h"
#include "ui/model/kl-state-file.h"
#include "ui/operator/kl-operator-window.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-work-bar.h"
#include "ui/training/kl-attempt-list.h"
#include "ui/training/kl-debrief-window.h"
#include "ui/training/kl-exercise-chooser.h"
#include "ui/training/kl-training-parts.h"

#include <glib/gi18n-lib.h>

struct _KlDeskWindow {
  AdwApplicationWindow parent_instance;
  AdwWindowTitle *title;
  KlPanel *bar, *form, *attempt;
  KlDeskList *faults, *armed, *record;
  KlRunner *runner;
  KlPanel *hardware_banner;
  KlSnapshotDialog *snapshots; /* while it is open */
  char *chosen_snapshot;       /* to start from; NULL for a cold start */
};

G_DEFINE_FINAL_TYPE(KlDeskWindow, kl_desk_window, ADW_TYPE_APPLICATION_WINDOW)

static KlRunModel *get_run(KlDeskWindow *self) { return kl_runner_get_run_model(self->runner); }

KlDeskWindow *kl_desk_window_find(const KlRunner *runner) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (GList *link = windows; link != NULL; link = link->next)
    if (KL_IS_DESK_WINDOW(link->data) && KL_DESK_WINDOW(link->data)->runner == runner)
      return link->data;
  return NULL;
}

/* Initial conditions */

static void build_then(KlDeskWindow *self, KlSequel *sequel) {
  kl_workspace_build_then(kl_runner_get_workspace(self->runner), kl_work_list_of(self), sequel);
}

static void start(void *owner, void *data) {
  KlDeskWindow *self = owner;
  const KlStateFile *file = data;
  g_autoptr(GError) error = NULL;
  g_autofree char *losses = NULL;
  if (!kl_desk_start(self->runner, file != NULL ? file->snapshot : NULL, &losses, &error))
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Start the Plant"), error->message);
  else if (losses != NULL)
    kl_dialog_tell(GTK_WINDOW(self), _("Snapshot Loaded"), losses);
}

static void on_snapshot_read(void *self, void *data) {
  KlStateFile *file = data;
  if (file->error != NULL)
    kl_dialog_tell(self, _("Could Not Start the Plant"), file->error->message);
  else
    build_then(self, kl_sequel_new(start, self, kl_state_file_ref(file), kl_state_file_unref));
}

static void start_chosen(KlDeskWindow *self) {
  if (self->chosen_snapshot != NULL)
    kl_state_file_read_snapshot(self->chosen_snapshot, kl_work_list_of(self), NULL,
                                on_snapshot_read, self);
  else
    build_then(self, kl_sequel_new(start, self, NULL, NULL));
}

static void start_from(KlDeskWindow *self, const char *snapshot_path) {
  g_free(self->chosen_snapshot);
  self->chosen_snapshot = g_strdup(snapshot_path);
  bool has_attempt = kl_desk_is_attempt_under_way(get_run(self));
  /* A snapshot has taken two clicks already. */
  if (!has_attempt && (snapshot_path != NULL || kl_desk_get_timeline(get_run(self)).present <= 1)) {
    start_chosen(self);
    return;
  }
  AdwMessageDialog *dialog = kl_dialog_new_question(
      GTK_WINDOW(self), _("Start Again?"),
      has_attempt ? _("The exercise ends, and the attempt is kept as stopped.")
                  : _("This run ends, and there is no going back to it."));
  kl_dialog_add_response(dialog, "start", _("_Start Again"), ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object(dialog, "response::start", G_CALLBACK(start_chosen), self,
                          G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
}

static void on_snapshot_saved(void *owner, const GError *error) {
  KlDeskWindow *self = owner;
  if (self->snapshots != NULL)
    kl_snapshot_dialog_update(self->snapshots, error != NULL ? error->message : NULL);
  else if (error != NULL)
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Save"), error->message);
}

static void save_snapshot(KlDeskWindow *self, const char *path, GtkWindow *dialog) {
  kl_run_model_save_snapshot(get_run(self),
                             kl_export_new(kl_work_list_of(dialog), path, on_snapshot_saved, self));
}

static void forget_dialog(KlDeskWindow *self) { self->snapshots = NULL; }

/* Actions */

static void on_cold_start(GSimpleAction *action, GVariant *parameter, void *self) {
  start_from(self, NULL);
}

static void on_snapshots(GSimpleAction *action, GVariant *parameter, void *data) {
  KlDeskWindow *self = data;
  self->snapshots = kl_snapshot_dialog_new(GTK_WINDOW(self), self->runner);
  kl_parts_listen(self->snapshots, self, G_CALLBACK(save_snapshot), "save", NULL);
  kl_parts_listen(self->snapshots, self, G_CALLBACK(start_from), "load", NULL);
  kl_parts_listen(self->snapshots, self, G_CALLBACK(forget_dialog), "unmap", NULL);
  gtk_window_present(GTK_WINDOW(self->snapshots));
}

static void on_exercises(GSimpleAction *action, GVariant *parameter, void *self) {
  GtkWidget *chooser = kl_exercise_chooser_new(KL_DESK_WINDOW(self)->runner);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(box), adw_header_bar_new());
  gtk_box_append(GTK_BOX(box), g_object_new(KL_TYPE_WORK_BAR, NULL));
  gtk_box_append(GTK_BOX(box), chooser);
  GtkWindow *window = g_object_new(ADW_TYPE_WINDOW, "title", _("Exercises"), "default-width", 480,
                                   "default-height", 600, "modal", TRUE, "content", box, NULL);
  kl_training_attach_window(window, self);
  kl_parts_listen(chooser, window, G_CALLBACK(gtk_window_close), "started", NULL);
  gtk_window_present(window);
}

static void on_attempts(GSimpleAction *action, GVariant *parameter, void *self) {
  kl_attempt_list_present(self, KL_DESK_WINDOW(self)->runner);
}

static void on_debrief(GSimpleAction *action, GVariant *parameter, void *self) {
  kl_debrief_window_open(self, KL_DESK_WINDOW(self)->runner,
                         kl_run_model_get_attempt_id(get_run(self)));
}

static void resume(void *self, void *nothing) {
  g_autoptr(GError) error = NULL;
  if (!kl_desk_resume(KL_DESK_WINDOW(self)->runner, &error))
    kl_dialog_tell(self, _("Could Not Start the Plant"), error->message);
}

static void on_run(GSimpleAction *action, GVariant *parameter, void *self) {
  if (kl_run_model_is_started(get_run(self)))
    resume(self, NULL);
  else
    build_then(self, kl_sequel_new(resume, self, NULL, NULL));
}

static void on_pause(GSimpleAction *action, GVariant *parameter, void *self) {
  kl_run_model_pause(get_run(self));
}

static void on_back(GSimpleAction *action, GVariant *seconds, void *self) {
  kl_desk_go_back(get_run(self), g_variant_get_int32(seconds) * G_TIME_SPAN_SECOND);
}

static void on_present(GSimpleAction *action, GVariant *parameter, void *self) {
  kl_desk_go_to(get_run(self), UINT64_MAX);
}

static void on_operator_view(GSimpleAction *action, GVariant *parameter, void *self) {
  kl_operator_window_present(gtk_window_get_application(self), KL_DESK_WINDOW(self)->runner);
}

static const GActionEntry ACTIONS[] = {
  { .name = "cold-start", .activate = on_cold_start },
  { .name = "snapshots", .activate = on_snapshots },
  { .name = "exercises", .activate = on_exercises },
  { .name = "attempts", .activate = on_attempts },
  { .name = "debrief", .activate = on_debrief },
  { .name = "run", .activate = on_run },
  { .name = "pause", .activate = on_pause },
  { .name = "back", .activate = on_back, .parameter_type = "i" },
  { .name = "present", .activate = on_present },
  { .name = "operator-view", .activate = on_operator_view },
};

static void enable(KlDeskWindow *self, const char *name, bool is_enabled) {
  g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name)),
                              is_enabled);
}

/* The lists */

static void on_clear(KlDeskWindow *self, const KlDeskRow *row) {
  KlFailure command = { row->failure.target, row->failure.kind, .is_cleared = true };
  kl_run_model_set_failure(get_run(self), command, NULL);
}

static void on_cancel(KlDeskWindow *self, const KlDeskRow *row) {
  kl_run_model_cancel_order(get_run(self), row->order);
}

static void on_go_before(KlDeskWindow *self, const KlDeskRow *row) {
  kl_desk_go_to(get_run(self), row->cycle);
}

static void refresh(KlDeskWindow *self) {
  KlRunModel *run = get_run(self);
  KlDeskState state = kl_desk_get_state(run);
  KlTimeline timeline = kl_desk_get_timeline(run);
  const KlStanding *standing = kl_run_model_get_standing(run);
  bool is_in_past = kl_run_model_is_in_past(run);
  kl_desk_list_show(self->faults, kl_desk_list_faults(run));
  kl_desk_list_show(self->armed, kl_desk_list_armed(standing));
  kl_desk_list_show(self->record,
                    kl_desk_list_record(standing, is_in_past ? timeline.shown : UINT64_MAX));
  /* Real outputs are paused and resumed from the studio, which asks first. */
  bool may_freeze = !kl_run_model_is_on_hardware(run);
  bool is_unwired = !kl_run_model_is_wired(run);
  enable(self, "cold-start", is_unwired);
  enable(self, "snapshots", is_unwired);
  enable(self, "exercises", is_unwired);
  gtk_widget_set_sensitive(GTK_WIDGET(self->form), may_freeze);
  enable(self, "run", may_freeze && state != KL_DESK_RUNNING && state != KL_DESK_FAULT);
  enable(self, "pause", may_freeze && kl_run_model_get_state(run) == KL_RUN_RUNNING);
  enable(self, "back", is_unwired && timeline.shown > timeline.first);
  enable(self, "present", is_in_past);
}

static KlDeskWindow *new_desk(GtkApplication *application, KlRunner *runner) {
  KlDeskWindow *self = g_object_new(KL_TYPE_DESK_WINDOW, "application", application, NULL);
  KlRunModel *run = kl_runner_get_run_model(runner);
  self->runner = g_object_ref(runner);
  kl_panel_set_model(self->hardware_banner, run);
  g_action_map_add_action_entries(G_ACTION_MAP(self), ACTIONS, G_N_ELEMENTS(ACTIONS), self);
  adw_window_title_set_subtitle(self->title,
                                kl_workspace_get_name(kl_runner_get_workspace(runner)));
  kl_run_model_coach(run);
  kl_panel_set_model(self->bar, run);
  kl_panel_set_model(self->form, run);
  kl_panel_set_model(self->attempt, run);
  kl_parts_listen(run, self, G_CALLBACK(refresh), "updated", "state-changed", "inputs-changed",
                  "program-changed", "hardware-changed", NULL);
  refresh(self);
  /* Else a stray key would press the first button, which ends the run. */
  gtk_widget_child_focus(GTK_WIDGET(self->form), GTK_DIR_TAB_FORWARD);
  return self;
}

KlDeskWindow *kl_desk_window_present(GtkApplication *application, KlRunner *runner) {
  KlDeskWindow *self = kl_desk_window_find(runner);
  if (self == NULL)
    self = new_desk(application, runner);
  gtk_window_present(GTK_WINDOW(self));
  return self;
}

KlDeskWindow *kl_desk_window_open(GtkApplication *application, const char *path) {
  GtkWindow *view = kl_operator_window_open(application, path);
  if (!KL_IS_OPERATOR_WINDOW(view))
    return NULL;
  /* That is now the instructor's to decide. */
  g_action_map_remove_action(G_ACTION_MAP(view), "restart-plant");
  return kl_desk_window_present(application,
                                kl_operator_window_get_runner(KL_OPERATOR_WINDOW(view)));
}

void kl_desk_window_close_for(KlRunner *runner) {
  KlDeskWindow *self = kl_desk_window_find(runner);
  if (self != NULL)
    gtk_window_destroy(GTK_WINDOW(self));
}

static void kl_desk_window_dispose(GObject *object) {
  KlDeskWindow *self = KL_DESK_WINDOW(object);
  if (self->runner != NULL)
    g_signal_handlers_disconnect_by_data(get_run(self), self);
  G_OBJECT_CLASS(kl_desk_window_parent_class)->dispose(object);
  g_clear_object(&self->runner);
  g_clear_pointer(&self->chosen_snapshot, g_free);
}

static void kl_desk_window_class_init(KlDeskWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_desk_window_dispose;
  g_type_ensure(KL_TYPE_HARDWARE_BANNER);
  g_type_ensure(KL_TYPE_ATTEMPT_PANEL);
  g_type_ensure(KL_TYPE_DESK_BAR);
  g_type_ensure(KL_TYPE_DESK_LIST);
  g_type_ensure(KL_TYPE_FAULT_FORM);
  g_type_ensure(KL_TYPE_WORK_BAR);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/desk/kl-desk-window.ui");
  gtk_widget_class_bind_template_child(widget_class, KlDeskWindow, hardware_banner);
  gtk_widget_class_bind_template_child(widget_class, KlDeskWindow, title);
  gtk_widget_class_bind_template_child(widget_class, KlDeskWindow, bar);
  gtk_widget_class_bind_template_child(widget_class, KlDeskWindow, form);
  gtk_widget_class_bind_template_child(widget_class, KlDeskWindow, attempt);
  gtk_widget_class_bind_template_child(widget_class, KlDeskWindow, faults);
  gtk_widget_class_bind_template_child(widget_class, KlDeskWindow, armed);
  gtk_widget_class_bind_template_child(widget_class, KlDeskWindow, record);
  gtk_widget_class_bind_template_callback(widget_class, on_clear);
  gtk_widget_class_bind_template_callback(widget_class, on_cancel);
  gtk_widget_class_bind_template_callback(widget_class, on_go_before);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F5, 0, "win.run", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F6, 0, "win.pause", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_End, GDK_ALT_MASK, "win.present", NULL);
}

static void kl_desk_window_init(KlDeskWindow *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
