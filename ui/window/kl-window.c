#include "ui/window/kl-window-private.h"

#include "engine/project/examples.h"
#include "ui/desk/kl-desk-window.h"
#include "ui/devices/kl-devices-window.h"
#include "ui/devices/kl-hardware-banner.h"
#include "ui/dialogs/kl-dialogs.h"
#include "ui/model/kl-preferences.h"
#include "ui/operator/kl-operator-window.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/window/kl-file-banners.h"
#include "ui/window/kl-saving.h"
#include "ui/window/kl-welcome.h"

#include <glib/gi18n-lib.h>

enum { LARGEST_FIRST_WIDTH = 1500, LARGEST_FIRST_HEIGHT = 920, HEADER_HEIGHT = 47 };

G_DEFINE_FINAL_TYPE(KlWindow, kl_window, ADW_TYPE_APPLICATION_WINDOW)

static GPtrArray *list_modified(KlWindow *self) {
  if (self->runner == NULL)
    return g_ptr_array_new();
  return kl_workspace_list_modified(kl_runner_get_workspace(self->runner));
}

static void show_title(KlWindow *self) {
  if (self->runner == NULL) {
    gtk_window_set_title(GTK_WINDOW(self), _("Klapan"));
    adw_window_title_set_title(self->title, _("Klapan"));
    adw_window_title_set_subtitle(self->title, "");
    return;
  }
  KlWorkspace *workspace = kl_runner_get_workspace(self->runner);
  g_autoptr(GPtrArray) modified = list_modified(self);
  g_autofree char *name =
      g_strconcat(modified->len > 0 ? "• " : "", kl_workspace_get_name(workspace), NULL);
  g_autofree char *file = g_filename_display_basename(kl_workspace_get_path(workspace));
  g_autofree char *path = kl_dialog_format_path(kl_workspace_get_path(workspace));
  /* Copies of a project share its name, so the folder tells their windows apart. */
  g_autofree char *title = g_str_equal(file, kl_workspace_get_name(workspace))
                               ? g_strdup_printf("%s — %s", name, _("Klapan"))
                               : g_strdup_printf("%s (%s) — %s", name, file, _("Klapan"));
  gtk_window_set_title(GTK_WINDOW(self), title);
  adw_window_title_set_title(self->title, name);
  adw_window_title_set_subtitle(self->title, path);
}

static void on_changed(KlWindow *self) {
  show_title(self);
  kl_window_update_actions(self);
}

static void on_edited(KlWindow *self) { self->was_edited = true; }

static void forget_project(KlWindow *self) {
  if (self->runner == NULL)
    return;
  kl_workspace_cancel_waiting(kl_runner_get_workspace(self->runner));
  kl_devices_window_close_for(self->runner);
  kl_desk_window_close_for(self->runner);
  kl_operator_window_close_for(self->runner);
  g_signal_handlers_disconnect_by_data(self->runner, self);
  g_signal_handlers_disconnect_by_data(kl_runner_get_workspace(self->runner), self);
  g_signal_handlers_disconnect_by_data(kl_workbench_get_tabs(self->workbench), self);
  g_signal_handlers_disconnect_by_data(kl_runner_get_breaks(self->runner), self);
  g_signal_handlers_disconnect_by_data(kl_runner_get_run_model(self->runner), self);
  kl_run_model_stop(kl_runner_get_run_model(self->runner));
  kl_window_remember(self);
  kl_run_bar_set_model(self->run_bar, NULL);
  adw_bin_set_child(self->banner_place, NULL);
  gtk_window_set_focus(GTK_WINDOW(self), NULL);
  g_clear_object(&self->runner);
  self->workbench = NULL;
  kl_window_bind_areas(self);
  kl_window_bind_debugger(self);
}

static void show_content(KlWindow *self, GtkWidget *content) {
  adw_bin_set_child(self->content, content);
  gtk_widget_set_visible(GTK_WIDGET(self->run_bar), self->runner != NULL);
  on_changed(self);
}

static void fit_monitor(KlWindow *self, int width, int height) {
  GListModel *monitors = gdk_display_get_monitors(gtk_widget_get_display(GTK_WIDGET(self)));
  g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, 0);
  GdkRectangle room = { .width = width, .height = height };
  if (monitor != NULL)
    gdk_monitor_get_geometry(monitor, &room);
  gtk_window_set_default_size(GTK_WINDOW(self), MIN(room.width, width), MIN(room.height, height));
}

/* Gives the window the size that is remembered, if any, and returns the room for its content. */
static GtkRequisition make_room(KlWindow *self, const KlArrangement *arrangement) {
  bool is_resized = arrangement != NULL && arrangement->width > 0 && arrangement->height > 0;
  if (is_resized)
    fit_monitor(self, arrangement->width, arrangement->height);
  if (is_resized && arrangement->is_maximized)
    gtk_window_maximize(GTK_WINDOW(self));
  GtkRequisition size = { gtk_widget_get_width(GTK_WIDGET(self->content)),
                          gtk_widget_get_height(GTK_WIDGET(self->content)) };
  if (size.width == 0 || (is_resized && !gtk_window_is_maximized(GTK_WINDOW(self)))) {
    gtk_window_get_default_size(GTK_WINDOW(self), &size.width, &size.height);
    size.height -= HEADER_HEIGHT;
  }
  return size;
}

static void add_banners(KlWindow *self) {
  KlRunModel *run = kl_runner_get_run_model(self->runner);
  KlHardwareBanner *banner = kl_hardware_banner_new(run);
  kl_hardware_banner_add_button(banner, _("Devices"), "win.devices");
  kl_hardware_banner_add_button(banner, _("Stop"), "win.stop");
  GtkWidget *banners = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(banners), GTK_WIDGET(banner));
  gtk_box_append(GTK_BOX(banners), kl_file_banners_new(kl_runner_get_workspace(self->runner),
                                                       kl_workbench_get_tabs(self->workbench)));
  adw_bin_set_child(self->banner_place, banners);
  g_signal_connect_swapped(run, "hardware-changed", G_CALLBACK(kl_window_update_actions), self);
}

static void show_project(KlWindow *self, KlWorkspace *workspace) {
  self->runner = kl_runner_new(workspace);
  KlArrangement *arrangement = kl_recall_restore(self->runner);
  self->workbench = kl_workbench_new(self->runner, make_room(self, arrangement));
  g_signal_connect_swapped(self->runner, "changed", G_CALLBACK(on_changed), self);
  g_signal_connect_swapped(workspace, "edited", G_CALLBACK(on_edited), self);
  g_signal_connect_swapped(workspace, "modified-changed", G_CALLBACK(on_changed), self);
  g_signal_connect_swapped(kl_workbench_get_tabs(self->workbench), "changed",
                           G_CALLBACK(on_changed), self);
  kl_run_bar_set_model(self->run_bar, kl_runner_get_run_model(self->runner));
  kl_window_bind_areas(self);
  kl_window_bind_debugger(self);
  add_banners(self);
  show_content(self, GTK_WIDGET(self->workbench));
  kl_window_recall(self, arrangement);
  kl_preferences_add_recent(kl_workspace_get_path(workspace));
}

void kl_window_build_then(KlWindow *self, KlSequelFunc func, void *data, GDestroyNotify free_data) {
  kl_workspace_build_then(kl_runner_get_workspace(self->runner), kl_work_list_of(self),
                          kl_sequel_new(func, self, data, free_data));
}

/* Opening */

static void stop_opening(KlWindow *self) {
  g_cancellable_cancel(self->opening);
  g_clear_object(&self->opening);
}

GCancellable *kl_window_begin_opening(KlWindow *self) {
  stop_opening(self);
  self->opening = g_cancellable_new();
  self->was_edited = false;
  return self->opening;
}

static void on_may_open(bool may_go_on, void *data);

/* With neither a workspace nor an error, it shows the welcome page. */
static void on_opened(void *owner, KlWorkspace *workspace, const GError *error) {
  KlWindow *self = owner;
  g_autofree char *path = g_steal_pointer(&self->next_path);
  g_autofree char *record = g_steal_pointer(&self->next_record);
  if (error != NULL) {
    kl_dialog_tell_cannot_open(GTK_WINDOW(self), path, error);
    return;
  }
  if (self->is_asking)
    return;
  /* The answer about unsaved edits was not about those made while waiting. */
  if (self->was_edited) {
    kl_window_open(self, path);
    return;
  }
  if (kl_window_holds_outputs(self)) {
    self->next_path = g_steal_pointer(&path);
    kl_window_release_outputs(self, on_may_open);
    return;
  }
  forget_project(self);
  if (workspace != NULL)
    show_project(self, workspace);
  else
    show_content(self, kl_welcome_new());
  if (record != NULL)
    kl_window_open_record(self, record);
}

static void on_may_open(bool may_go_on, void *data) {
  KlWindow *self = data;
  self->is_asking = false;
  if (!may_go_on)
    return;
  GCancellable *opening = kl_window_begin_opening(self);
  g_autoptr(GError) error = NULL;
  g_autofree char *editable =
      self->next_path != NULL ? kl_examples_make_editable(self->next_path, &error) : NULL;
  if (editable != NULL)
    kl_workspace_open_then(editable, kl_work_list_of(self), opening, on_opened, self);
  else
    on_opened(self, NULL, error);
}

static void ask_about_edits(KlWindow *self, KlSavingDone done) {
  kl_checked_entry_submit_focused(GTK_WIDGET(self));
  g_autoptr(GPtrArray) modified = list_modified(self);
  self->is_asking = true;
  kl_saving_ask(GTK_WINDOW(self), modified, done, self);
}

void kl_window_open(KlWindow *self, const char *path) {
  if (self->is_asking)
    return;
  stop_opening(self);
  g_clear_pointer(&self->next_record, g_free);
  g_free(self->next_path);
  self->next_path = g_strdup(path);
  ask_about_edits(self, on_may_open);
}

void kl_window_replay(KlWindow *self, const char *path) {
  if (self->runner != NULL || self->next_path == NULL) {
    kl_window_open_record(self, path);
    return;
  }
  g_free(self->next_record);
  self->next_record = g_strdup(path);
}

/* Closing */

static void on_may_close(bool may_go_on, void *data) {
  KlWindow *self = data;
  self->is_asking = false;
  if (may_go_on && kl_window_holds_outputs(self))
    kl_window_release_outputs(self, on_may_close);
  else if (may_go_on)
    gtk_window_destroy(GTK_WINDOW(self));
}

static gboolean kl_window_close_request(GtkWindow *window) {
  KlWindow *self = KL_WINDOW(window);
  kl_checked_entry_submit_focused(GTK_WIDGET(self));
  g_autoptr(GPtrArray) modified = list_modified(self);
  if (modified->len == 0 && !kl_window_holds_outputs(self))
    return GTK_WINDOW_CLASS(kl_window_parent_class)->close_request(window);
  if (!self->is_asking)
    ask_about_edits(self, on_may_close);
  return GDK_EVENT_STOP;
}

/* The user may be back from editing the variable table in a spreadsheet. */
static void on_active_changed(KlWindow *self) {
  if (self->runner != NULL && gtk_window_is_active(GTK_WINDOW(self)))
    kl_workspace_refresh(kl_runner_get_workspace(self->runner));
}

KlWindow *kl_window_new(GtkApplication *application) {
  KlWindow *self = g_object_new(KL_TYPE_WINDOW, "application", application, NULL);
  kl_window_add_keys(self);
  fit_monitor(self, LARGEST_FIRST_WIDTH, LARGEST_FIRST_HEIGHT);
  show_content(self, kl_welcome_new());
  return self;
}

static void kl_window_dispose(GObject *object) {
  forget_project(KL_WINDOW(object));
  stop_opening(KL_WINDOW(object));
  g_clear_pointer(&KL_WINDOW(object)->next_path, g_free);
  g_clear_pointer(&KL_WINDOW(object)->next_record, g_free);
  G_OBJECT_CLASS(kl_window_parent_class)->dispose(object);
}

static void kl_window_class_init(KlWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_window_dispose;
  GTK_WINDOW_CLASS(klass)->close_request = kl_window_close_request;
  g_type_ensure(KL_TYPE_FORCE_BUTTON);
  g_type_ensure(KL_TYPE_RUN_BAR);
  g_type_ensure(KL_TYPE_WORK_BAR);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/window/kl-window.ui");
  gtk_widget_class_bind_template_child(widget_class, KlWindow, title);
  gtk_widget_class_bind_template_child(widget_class, KlWindow, run_bar);
  gtk_widget_class_bind_template_child(widget_class, KlWindow, force_button);
  gtk_widget_class_bind_template_child(widget_class, KlWindow, banner_place);
  gtk_widget_class_bind_template_child(widget_class, KlWindow, content);
  gtk_widget_class_bind_template_callback(widget_class, on_active_changed);
}

static void kl_window_init(KlWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  kl_window_add_actions(self);
}
