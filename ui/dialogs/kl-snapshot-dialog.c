#include "ui/dialogs/kl-snapshot-dialog.h"

#include "ui/dialogs/kl-dialogs.h"
#include "ui/model/kl-snapshots.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-work-bar.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

struct _KlSnapshotDialog {
  AdwWindow parent_instance;
  GtkWidget *saving;
  GtkEditable *name;
  GtkLabel *moment, *problem;
  GtkStack *stack;
  GtkListBox *list;
  KlRunner *runner;
  char *asked_path; /* that the open question is about */
};

G_DEFINE_FINAL_TYPE(KlSnapshotDialog, kl_snapshot_dialog, ADW_TYPE_WINDOW)

static char *dup_folder(KlSnapshotDialog *self) {
  return kl_workspace_dup_folder(kl_runner_get_workspace(self->runner));
}

static void ask(KlSnapshotDialog *self, const char *heading, const char *body, const char *verb,
                const char *path, GCallback confirmed) {
  AdwMessageDialog *dialog = kl_dialog_new_question(GTK_WINDOW(self), heading, body);
  g_free(self->asked_path);
  self->asked_path = g_strdup(path);
  kl_dialog_add_response(dialog, "confirm", verb, ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object(dialog, "response::confirm", confirmed, self, G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
}

static void save_to(KlSnapshotDialog *self, const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  if (g_mkdir_with_parents(folder, 0777) != 0)
    kl_snapshot_dialog_update(self, g_strerror(errno));
  else
    g_signal_emit_by_name(self, "save", path);
}

static void on_replace_confirmed(KlSnapshotDialog *self) { save_to(self, self->asked_path); }

static void on_save(KlSnapshotDialog *self) {
  g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(self->name)));
  g_autoptr(GError) error = NULL;
  g_autofree char *folder = dup_folder(self);
  g_autofree char *path = kl_snapshots_get_path(folder, name, &error);
  if (path == NULL) {
    kl_snapshot_dialog_update(self, error->message);
  } else if (g_file_test(path, G_FILE_TEST_EXISTS)) {
    g_autofree char *body = g_strdup_printf(_("The project already has a snapshot “%s”."), name);
    ask(self, _("Replace the Snapshot?"), body, _("_Replace"), path,
        G_CALLBACK(on_replace_confirmed));
  } else {
    save_to(self, path);
  }
}

static void on_delete_confirmed(KlSnapshotDialog *self) {
  kl_snapshot_dialog_update(self, g_remove(self->asked_path) != 0 ? g_strerror(errno) : NULL);
}

static GtkWidget *get_row(GtkWidget *button) {
  return gtk_widget_get_ancestor(button, ADW_TYPE_ACTION_ROW);
}
static const char *get_path(GtkWidget *button) {
  return g_object_get_data(G_OBJECT(get_row(button)), "kl-path");
}

static void on_delete(KlSnapshotDialog *self, GtkWidget *button) {
  g_autofree char *body =
      g_strdup_printf(_("“%s” will be deleted for good."),
                      adw_preferences_row_get_title(ADW_PREFERENCES_ROW(get_row(button))));
  ask(self, _("Delete the Snapshot?"), body, _("_Delete"), get_path(button),
      G_CALLBACK(on_delete_confirmed));
}

static void on_load(KlSnapshotDialog *self, GtkWidget *button) {
  g_autoptr(KlSnapshotDialog) kept = g_object_ref(self);
  g_autofree char *path = g_strdup(get_path(button));
  gtk_widget_hide(GTK_WIDGET(kept));
  g_signal_emit_by_name(kept, "load", path);
  gtk_window_destroy(GTK_WINDOW(kept));
}

static void add_button(KlSnapshotDialog *self, AdwActionRow *row, GtkWidget *button,
                       GCallback clicked) {
  gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
  g_signal_connect_swapped(button, "clicked", clicked, self);
  adw_action_row_add_suffix(row, button);
}

static GtkWidget *new_row(KlSnapshotDialog *self, const KlNamedSnapshot *snapshot) {
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(snapshot->saved_us / G_USEC_PER_SEC);
  g_autofree char *saved =
      time != NULL ? g_date_time_format(time, _("Saved on %Y-%m-%d at %H:%M")) : NULL;
  AdwActionRow *row =
      g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title-lines", 2, NULL);
  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), snapshot->name);
  adw_action_row_set_subtitle(row, saved != NULL ? saved : "");
  g_object_set_data_full(G_OBJECT(row), "kl-path", g_strdup(snapshot->path), g_free);
  add_button(self, row, gtk_button_new_with_label(_("Load")), G_CALLBACK(on_load));
  GtkWidget *remover = gtk_button_new_from_icon_name("user-trash-symbolic");
  gtk_widget_add_css_class(remover, "flat");
  kl_parts_describe(remover, _("Delete"));
  add_button(self, row, remover, G_CALLBACK(on_delete));
  return GTK_WIDGET(row);
}

void kl_snapshot_dialog_update(KlSnapshotDialog *self, const char *problem) {
  kl_parts_show_problem(self->problem, problem);
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, 0)) != NULL;)
    gtk_list_box_remove(self->list, GTK_WIDGET(row));
  g_autofree char *folder = dup_folder(self);
  g_autoptr(GArray) snapshots = kl_snapshots_list(folder);
  for (guint i = 0; i < snapshots->len; i++)
    gtk_list_box_append(self->list, new_row(self, &g_array_index(snapshots, KlNamedSnapshot, i)));
  gtk_stack_set_visible_child_name(self->stack, snapshots->len > 0 ? "list" : "empty");
}

static void show_moment(KlSnapshotDialog *self) {
  KlRunModel *run = kl_runner_get_run_model(self->runner);
  gtk_widget_set_sensitive(self->saving, kl_run_model_is_started(run));
  if (!kl_run_model_is_started(run)) {
    kl_parts_set_text(self->moment, _("Start a run to save its state."));
    return;
  }
  const KlReport *report = kl_run_model_get_report(run);
  KlTimeline timeline = kl_timeline_of(report);
  g_autofree char *moment = kl_timeline_describe(&timeline, kl_moment_count_cycles(report->moment));
  g_autofree char *text = g_strdup_printf(_("The state that is saved: %s"), moment);
  kl_parts_set_text(self->moment, text);
}

KlSnapshotDialog *kl_snapshot_dialog_new(GtkWindow *parent, KlRunner *runner) {
  KlSnapshotDialog *self = g_object_new(KL_TYPE_SNAPSHOT_DIALOG, "transient-for", parent, NULL);
  self->runner = g_object_ref(runner);
  kl_parts_listen(kl_runner_get_run_model(runner), self, G_CALLBACK(show_moment), "updated",
                  "state-changed", NULL);
  show_moment(self);
  kl_snapshot_dialog_update(self, NULL);
  return self;
}

static void kl_snapshot_dialog_dispose(GObject *object) {
  KlSnapshotDialog *self = KL_SNAPSHOT_DIALOG(object);
  if (self->runner != NULL)
    g_signal_handlers_disconnect_by_data(kl_runner_get_run_model(self->runner), self);
  g_clear_object(&self->runner);
  g_clear_pointer(&self->asked_path, g_free);
  G_OBJECT_CLASS(kl_snapshot_dialog_parent_class)->dispose(object);
}

static void kl_snapshot_dialog_class_init(KlSnapshotDialogClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_snapshot_dialog_dispose;
  g_type_ensure(KL_TYPE_WORK_BAR);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/dialogs/kl-snapshot-dialog.ui");
  gtk_widget_class_bind_template_child(widget_class, KlSnapshotDialog, saving);
  gtk_widget_class_bind_template_child(widget_class, KlSnapshotDialog, name);
  gtk_widget_class_bind_template_child(widget_class, KlSnapshotDialog, moment);
  gtk_widget_class_bind_template_child(widget_class, KlSnapshotDialog, problem);
  gtk_widget_class_bind_template_child(widget_class, KlSnapshotDialog, stack);
  gtk_widget_class_bind_template_child(widget_class, KlSnapshotDialog, list);
  gtk_widget_class_bind_template_callback(widget_class, on_save);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  static const char *const signals[] = { "save", "load" };
  for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_new(signals[i], KL_TYPE_SNAPSHOT_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void kl_snapshot_dialog_init(KlSnapshotDialog *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
