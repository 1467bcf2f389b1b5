#include "ui/operator/kl-operator-window.h"

#include "engine/mimic/files.h"
#include "ui/desk/kl-desk-window.h"
#include "ui/devices/kl-hardware-banner.h"
#include "ui/model/kl-run-model-hardware.h"
#include "ui/model/kl-run-model-training.h"
#include "ui/operator/kl-alarm-banner.h"
#include "ui/operator/kl-alarm-row.h"
#include "ui/operator/kl-page-tabs.h"
#include "ui/panels/kl-event-panel.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-trend-panel.h"
#include "ui/panels/kl-work-bar.h"
#include "ui/training/kl-attempt-list.h"
#include "ui/training/kl-trainee-pane.h"

#include <glib/gi18n-lib.h>

enum { PANEL_KEYS = 9 };

struct _KlOperatorWindow {
  AdwApplicationWindow parent_instance;
  KlRunner *runner;
  KlPanel *hardware_banner;
  KlStation *station;
  bool is_alone; /* no studio shares its run */
  char *page;    /* see "win.page" */
  GtkBox *tabs, *alarm_rows;
  GtkLabel *alarm_count, *alarm_hint;
  KlAlarmBanner *banner;
  GtkStack *pages;
  KlMimicView *view;
  AdwStatusPage *notice;
  AdwBin *side;
  GtkToggleButton *side_button;
};

G_DEFINE_FINAL_TYPE(KlOperatorWindow, kl_operator_window, ADW_TYPE_APPLICATION_WINDOW)

static KlRunModel *get_model(KlOperatorWindow *self) {
  return kl_runner_get_run_model(self->runner);
}

/* Pages */

static void tell(AdwStatusPage *page, const char *title, const char *text) {
  g_autofree char *markup = g_markup_escape_text(text, -1);
  adw_status_page_set_title(page, title);
  adw_status_page_set_description(page, markup);
}

static void tell_of_errors(KlOperatorWindow *self) {
  tell(self->notice, _("The Project Has Errors"),
       _("The plant cannot run until they are mended. The studio and “klapan check” list them."));
}

static void explain_absence(KlOperatorWindow *self) {
  const char *problem = kl_station_get_problem(self->station);
  if (kl_run_model_get_program(get_model(self)) == NULL)
    tell_of_errors(self);
  else if (problem != NULL)
    tell(self->notice, _("The Panels Cannot Be Read"), problem);
  else
    tell(self->notice, _("No Mimic Panels"),
         _("Panels are made in the studio, and kept in the project’s folder “mimics”. Alarms, "
           "trends and the log work without them."));
}

static void refresh(KlOperatorWindow *self) {
  guint count = kl_station_get_alarms(self->station)->len;
  g_autofree char *number = count > 0 ? g_strdup_printf("%u", count) : NULL;
  kl_parts_show_text(self->alarm_count, number);
  kl_page_tabs_refresh(self->tabs, self->station);
  GAction *restart = g_action_map_lookup_action(G_ACTION_MAP(self), "restart-plant");
  /* A slip must not end an attempt. */
  if (restart != NULL)
    g_simple_action_set_enabled(G_SIMPLE_ACTION(restart),
                                kl_run_model_get_exercise(get_model(self)) == NULL ||
                                    kl_run_model_get_state(get_model(self)) != KL_RUN_RUNNING);
  if (!g_str_equal(self->page, "alarms"))
    return;
  guint left_out = kl_alarm_rows_fill(self->alarm_rows, self->station);
  g_autofree char *more = left_out > 0 ? g_strdup_printf(_("More alarms: %u"), left_out) : NULL;
  kl_parts_show_text(self->alarm_hint, count == 0 ? _("No alarms") : more);
}

/* A panel that is not there gives way to the first. */
static char *show_panel(KlOperatorWindow *self, const char *name) {
  const GPtrArray *panels = kl_station_get_panels(self->station);
  bool has_any = panels->len > 0 && kl_run_model_get_program(get_model(self)) != NULL;
  int index = has_any ? MAX(kl_mimic_panels_find(panels, name), 0) : -1;
  kl_mimic_view_show(self->view, index);
  if (!has_any)
    explain_absence(self);
  gtk_stack_set_visible_child_name(self->pages, has_any ? "panel" : "notice");
  return g_strconcat(KL_PANEL_PAGE,
                     has_any ? kl_mimic_panel_get_mimic(panels->pdata[index])->name : name, NULL);
}

static void show_page(KlOperatorWindow *self, const char *page) {
  g_autofree char *old_page = self->page;
  if (g_str_has_prefix(page, KL_PANEL_PAGE)) {
    self->page = show_panel(self, page + strlen(KL_PANEL_PAGE));
  } else {
    self->page = g_strdup(page);
    kl_mimic_view_show(self->view, -1);
    gtk_stack_set_visible_child_name(self->pages, page);
  }
  g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), "page")),
                            g_variant_new_string(self->page));
  refresh(self);
}

static void on_panels_changed(KlOperatorWindow *self) {
  kl_page_tabs_fill(self->tabs, self->station);
  show_page(self, self->page);
}

static void on_link(KlOperatorWindow *self, const char *name) {
  g_autofree char *page = g_strconcat(KL_PANEL_PAGE, name, NULL);
  show_page(self, page);
}

static void on_plot(KlOperatorWindow *self, GStrv names) {
  g_autoptr(GError) error = NULL;
  for (char **name = names; *name != NULL && error == NULL; name++)
    kl_run_model_add_pen(get_model(self), *name, &error);
  show_page(self, "trends");
  if (error == NULL)
    return;
  GtkWidget *dialog =
      adw_message_dialog_new(GTK_WINDOW(self), _("Cannot Add the Pen"), error->message);
  adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
  gtk_window_present(GTK_WINDOW(dialog));
}

/* Actions */

static void on_page(GSimpleAction *action, GVariant *page, gpointer data) {
  KlOperatorWindow *self = data;
  show_page(self, g_variant_get_string(page, NULL));
  gtk_window_set_focus(GTK_WINDOW(self), NULL);
  if (kl_operator_window_get_view(self) != NULL)
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void on_nth_panel(GSimpleAction *action, GVariant *index, gpointer data) {
  KlOperatorWindow *self = data;
  const GPtrArray *panels = kl_station_get_panels(self->station);
  if (g_variant_get_uint32(index) >= panels->len)
    return;
  on_link(self, kl_mimic_panel_get_mimic(panels->pdata[g_variant_get_uint32(index)])->name);
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void on_acknowledge(GSimpleAction *action, GVariant *nothing, gpointer data) {
  KlOperatorWindow *self = data;
  const GArray *alarms = kl_station_get_alarms(self->station);
  if (alarms->len == 0 || !g_array_index(alarms, KlStationAlarm, 0).is_new)
    return;
  g_autofree char *key = g_strdup(g_array_index(alarms, KlStationAlarm, 0).key);
  kl_station_acknowledge(self->station, key);
}

static void on_acknowledge_all(GSimpleAction *action, GVariant *nothing, gpointer self) {
  kl_station_acknowledge_all(KL_OPERATOR_WINDOW(self)->station);
}

static void start(void *owner, void *nothing) {
  KlOperatorWindow *self = owner;
  if (kl_run_model_is_wired(get_model(self)))
    return;
  if (self->is_alone)
    kl_run_model_set_speed(get_model(self), 1);
  if (kl_runner_restart(self->runner))
    return;
  tell_of_errors(self);
  gtk_stack_set_visible_child_name(self->pages, "notice");
}

static void on_start(GSimpleAction *action, GVariant *nothing, gpointer data) {
  KlOperatorWindow *self = data;
  kl_workspace_build_then(kl_runner_get_workspace(self->runner), kl_work_list_of(self),
                          kl_sequel_new(start, self, NULL, NULL));
}

static void add_key(GtkShortcutController *keys, guint key, GdkModifierType modifiers,
                    const char *action, GVariant *target) {
  GtkShortcut *shortcut =
      gtk_shortcut_new(gtk_keyval_trigger_new(key, modifiers), gtk_named_action_new(action));
  gtk_shortcut_set_arguments(shortcut, target);
  gtk_shortcut_controller_add_shortcut(keys, shortcut);
}

static void add_keys(KlOperatorWindow *self) {
  GtkShortcutController *keys = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());
  for (guint i = 0; i < PANEL_KEYS; i++)
    add_key(keys, GDK_KEY_1 + i, GDK_ALT_MASK, "win.nth-panel", g_variant_new_uint32(i));
  add_key(keys, GDK_KEY_F2, 0, "win.page", g_variant_new_string("alarms"));
  add_key(keys, GDK_KEY_F3, 0, "win.page", g_variant_new_string("trends"));
  add_key(keys, GDK_KEY_F4, 0, "win.page", g_variant_new_string("log"));
  add_key(keys, GDK_KEY_F11, 0, "win.full-screen", NULL);
  add_key(keys, GDK_KEY_k, GDK_CONTROL_MASK, "win.acknowledge", NULL);
  add_key(keys, GDK_KEY_k, GDK_CONTROL_MASK | GDK_SHIFT_MASK, "win.acknowledge-all", NULL);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(keys));
}

static void on_full_screen(GSimpleAction *action, GVariant *nothing, gpointer self) {
  g_object_set(self, "fullscreened", !gtk_window_is_fullscreen(self), NULL);
}

static void on_attempts(GSimpleAction *action, GVariant *nothing, gpointer self) {
  kl_attempt_list_present(self, KL_OPERATOR_WINDOW(self)->runner);
}

static void unfold_side(KlOperatorWindow *self) {
  gtk_toggle_button_set_active(self->side_button, TRUE);
}

static void on_exercises(GSimpleAction *action, GVariant *nothing, gpointer self) {
  unfold_side(self);
}

static void add_actions(KlOperatorWindow *self) {
  static const GActionEntry actions[] = {
    { .name = "page", .activate = on_page, .parameter_type = "s", .state = "''" },
    { .name = "nth-panel", .activate = on_nth_panel, .parameter_type = "u" },
    { .name = "acknowledge", .activate = on_acknowledge },
    { .name = "acknowledge-all", .activate = on_acknowledge_all },
    { .name = "start-plant", .activate = on_start },
    { .name = "exercises", .activate = on_exercises },
    { .name = "attempts", .activate = on_attempts },
    { .name = "full-screen", .activate = on_full_screen },
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}

/* The window */

KlMimicView *kl_operator_window_get_view(KlOperatorWindow *self) {
  return gtk_stack_get_visible_child(self->pages) == GTK_WIDGET(self->view) ? self->view : NULL;
}

KlRunner *kl_operator_window_get_runner(KlOperatorWindow *self) { return self->runner; }

void kl_operator_window_set_side(KlOperatorWindow *self, GtkWidget *side) {
  adw_bin_set_child(self->side, side);
  gtk_widget_set_visible(GTK_WIDGET(self->side_button), side != NULL);
  gtk_toggle_button_set_active(self->side_button, side != NULL);
}

static void add_trainee_pane(KlOperatorWindow *self) {
  const GPtrArray *exercises =
      kl_workspace_get_build(kl_runner_get_workspace(self->runner))->exercises;
  GtkWidget *pane = kl_trainee_pane_new(self->runner);
  kl_operator_window_set_side(self, pane);
  gtk_toggle_button_set_active(self->side_button, exercises != NULL && exercises->len > 0);
  kl_parts_listen(pane, self, G_CALLBACK(unfold_side), "needs-attention", NULL);
}

KlOperatorWindow *kl_operator_window_new(GtkApplication *application, KlRunner *runner) {
  KlOperatorWindow *self = g_object_new(KL_TYPE_OPERATOR_WINDOW, "application", application, NULL);
  self->runner = g_object_ref(runner);
  kl_panel_set_model(self->hardware_banner, get_model(self));
  self->station = kl_station_new(runner);
  self->page = g_strdup(KL_PANEL_PAGE);
  g_autofree char *title =
      g_strdup_printf(_("%s — Operator"), kl_workspace_get_name(kl_runner_get_workspace(runner)));
  gtk_window_set_title(GTK_WINDOW(self), title);
  add_actions(self);
  add_keys(self);
  add_trainee_pane(self);
  kl_alarm_banner_set_station(self->banner, self->station);
  kl_mimic_view_set_station(self->view, self->station);
  gtk_stack_add_named(self->pages, kl_panel_new_for_operator(KL_TYPE_TREND_PANEL, get_model(self)),
                      "trends");
  gtk_stack_add_named(self->pages, kl_panel_new_for_operator(KL_TYPE_EVENT_PANEL, get_model(self)),
                      "log");
  kl_parts_listen(self->station, self, G_CALLBACK(on_panels_changed), "panels-changed", NULL);
  kl_parts_listen(self->station, self, G_CALLBACK(refresh), "changed", NULL);
  kl_parts_listen(self->view, self, G_CALLBACK(on_link), "link", NULL);
  kl_parts_listen(self->view, self, G_CALLBACK(on_plot), "plot", NULL);
  /* The user may be back from editing a panel. */
  kl_parts_listen(self, self->station, G_CALLBACK(kl_station_reload), "notify::is-active", NULL);
  on_panels_changed(self);
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
  return self;
}

static GtkWindow *present_failure(GtkApplication *application, const GError *error) {
  GtkWidget *page = g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", "dialog-error-symbolic", NULL);
  GtkWindow *window =
      g_object_new(GTK_TYPE_APPLICATION_WINDOW, "application", application, "title", _("Klapan"),
                   "default-width", 640, "default-height", 420, "child", page, NULL);
  tell(ADW_STATUS_PAGE(page), _("Cannot Open the Project"), error->message);
  gtk_window_present(window);
  return window;
}

GtkWindow *kl_operator_window_open(GtkApplication *application, const char *path) {
  static const GActionEntry restart = { .name = "restart-plant", .activate = on_start };
  g_autoptr(GError) error = NULL;
  g_autoptr(KlWorkspace) workspace = kl_workspace_open(path, &error);
  if (workspace == NULL)
    return present_failure(application, error);
  g_autoptr(KlRunner) runner = kl_runner_new(workspace);
  KlOperatorWindow *self = kl_operator_window_present(application, runner);
  self->is_alone = true;
  g_action_map_add_action_entries(G_ACTION_MAP(self), &restart, 1, self);
  kl_station_plot_traces(self->station);
  on_start(NULL, NULL, self);
  return GTK_WINDOW(self);
}

KlOperatorWindow *kl_operator_window_find(GtkApplication *application, KlRunner *runner) {
  for (GList *link = gtk_application_get_windows(application); link != NULL; link = link->next)
    if (KL_IS_OPERATOR_WINDOW(link->data) && KL_OPERATOR_WINDOW(link->data)->runner == runner)
      return link->data;
  return NULL;
}

KlOperatorWindow *kl_operator_window_present(GtkApplication *application, KlRunner *runner) {
  KlOperatorWindow *self = kl_operator_window_find(application, runner);
  if (self == NULL)
    self = kl_operator_window_new(application, runner);
  gtk_window_present(GTK_WINDOW(self));
  return self;
}

void kl_operator_window_close_for(KlRunner *runner) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  g_autoptr(GPtrArray) doomed = g_ptr_array_new_with_free_func((GDestroyNotify)gtk_window_destroy);
  for (GList *link = windows; link != NULL; link = link->next)
    if (KL_IS_OPERATOR_WINDOW(link->data) && KL_OPERATOR_WINDOW(link->data)->runner == runner)
      g_ptr_array_add(doomed, link->data);
}

static void kl_operator_window_dispose(GObject *object) {
  KlOperatorWindow *self = KL_OPERATOR_WINDOW(object);
  if (self->station != NULL) {
    g_signal_handlers_disconnect_by_data(self->station, self);
    g_signal_handlers_disconnect_by_data(self, self->station);
  }
  G_OBJECT_CLASS(kl_operator_window_parent_class)->dispose(object);
  g_clear_object(&self->station);
  if (self->is_alone) {
    kl_desk_window_close_for(self->runner);
    kl_run_model_stop(get_model(self));
  }
}

static void kl_operator_window_finalize(GObject *object) {
  g_free(KL_OPERATOR_WINDOW(object)->page);
  g_clear_object(&KL_OPERATOR_WINDOW(object)->runner);
  G_OBJECT_CLASS(kl_operator_window_parent_class)->finalize(object);
}

static void kl_operator_window_class_init(KlOperatorWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_operator_window_dispose;
  G_OBJECT_CLASS(klass)->finalize = kl_operator_window_finalize;
  g_type_ensure(KL_TYPE_HARDWARE_BANNER);
  g_type_ensure(KL_TYPE_ALARM_BANNER);
  g_type_ensure(KL_TYPE_MIMIC_VIEW);
  g_type_ensure(KL_TYPE_WORK_BAR);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/operator/kl-operator-window.ui");
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, hardware_banner);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, tabs);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, alarm_rows);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, alarm_count);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, alarm_hint);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, banner);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, pages);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, view);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, notice);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, side);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, side_button);
}

static void kl_operator_window_init(KlOperatorWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
