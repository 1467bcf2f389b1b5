#include "ui/window/kl-window-private.h"

typedef struct {
  const char *action;
  const char *accelerators[3];
} Key;

/* GTK has uses of its own for some of these: F10 opens a menu and F6 moves between panes. */
static const Key run_keys[] = {
  { "win.run", { "F5" } },
  { "win.pause", { "F6" } },
  { "win.stop", { "<Shift>F5" } },
  { "win.restart", { "<Control><Shift>F5" } },
  { "win.apply", { "<Control>F6" } },
  { "win.cycle", { "F7" } },
  { "win.toggle-breakpoint", { "F9" } },
  { "win.run-to-cursor", { "F4" } },
  { "win.step-over", { "F10" } },
  { "win.step-into", { "F11" } },
  { "win.step-out", { "<Shift>F11" } },
  { "win.run-back", { "<Control>F5" } },
  { "win.cycle-back", { "<Control>F7" } },
  { "win.step-back-over", { "<Control>F10" } },
  { "win.step-back-into", { "<Control>F11" } },
};

static const Key other_keys[] = {
  { "win.new-project", { "<Control>n" } },
  { "win.open-file", { "<Control>o" } },
  { "win.open-folder", { "<Control><Shift>o" } },
  { "win.save", { "<Control>s" } },
  { "win.save-all", { "<Control><Shift>s" } },
  { "win.snapshots", { "<Control><Shift>n" } },
  { "win.close-tab", { "<Control>w" } },
  { "win.find", { "<Control>f" } },
  { "win.replace", { "<Control>h" } },
  { "win.find-next", { "F3" } },
  { "win.find-previous", { "<Shift>F3" } },
  { "win.go-to-line", { "<Control>g", "<Control>i" } },
  { "win.switch-view", { "<Control><Shift>d" } },
  { "win.watch", { "<Control>e" } },
  { "win.plot", { "<Control>t" } },
  { "win.present", { "<Alt>End" } },
  { "win.focus-timeline", { "<Control>4" } },
  { "win.why-here", { "F12" } },
  { "win.references-here", { "<Shift>F12" } },
  { "win.go-to-definition", { "<Control>b" } },
  { "win.inspect", { "<Control><Shift>f" } },
  { "win.show-values", { "<Control><Shift>e" } },
  { "win.edit-breakpoint", { "<Shift>F9" } },
  { "win.clear-breakpoints", { "<Control><Shift>F9" } },
  { "win.run-tests", { "<Control>r" } },
  { "win.enlarge-log", { "<Control><Shift>l" } },
  { "win.acknowledge-all", { "<Control><Shift>k" } },
  { "win.show-sidebar", { "<Control>1" } },
  { "win.show-bottom", { "<Control>2" } },
  { "win.show-io", { "<Control>3" } },
  { "win.operator-view", { "<Control><Shift>m" } },
  { "win.help", { "F1" } },
  { "win.show-help-overlay", { "<Control>question" } },
  { "win.enlarge-trend", { "<Control><Shift>t" } },
  { "app.quit", { "<Control>q" } },
};

/* The key is used up even when its action is disabled, so that GTK's meaning never shows. */
static gboolean on_run_key(GtkWidget *widget, GVariant *arguments, void *action) {
  gtk_widget_activate_action(widget, action, NULL);
  return TRUE;
}

static void catch_run_keys(GtkWidget *widget) {
  GtkEventController *controller = gtk_shortcut_controller_new();
  gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
  for (size_t i = 0; i < G_N_ELEMENTS(run_keys); i++) {
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(run_keys[i].accelerators[0]),
                         gtk_callback_action_new(on_run_key, (void *)run_keys[i].action, NULL)));
  }
  gtk_widget_add_controller(widget, controller);
}

/* A popover's keys never reach its window. */
static void on_focus_moved(GtkWindow *window) {
  GtkWidget *focus = gtk_window_get_focus(window);
  GtkWidget *popover = focus != NULL ? gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER) : NULL;
  if (popover != NULL && g_object_get_data(G_OBJECT(popover), "kl-run-keys") == NULL) {
    g_object_set_data(G_OBJECT(popover), "kl-run-keys", GINT_TO_POINTER(TRUE));
    catch_run_keys(popover);
  }
}

static void set_accelerators(KlWindow *self, const Key *keys, size_t count) {
  for (size_t i = 0; i < count; i++)
    gtk_application_set_accels_for_action(gtk_window_get_application(GTK_WINDOW(self)),
                                          keys[i].action, keys[i].accelerators);
}

void kl_window_add_keys(KlWindow *self) {
  set_accelerators(self, run_keys, G_N_ELEMENTS(run_keys));
  set_accelerators(self, other_keys, G_N_ELEMENTS(other_keys));
  kl_window_claim_run_keys(GTK_WINDOW(self));
}

void kl_window_claim_run_keys(GtkWindow *window) {
  gtk_window_set_handle_menubar_accel(window, FALSE);
  catch_run_keys(GTK_WIDGET(window));
  g_signal_connect(window, "notify::focus-widget", G_CALLBACK(on_focus_moved), NULL);
}
