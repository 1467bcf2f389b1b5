#include "ui/panels/kl-work-bar.h"

#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

#define LIST_KEY "kl-work-list"

enum { REFRESH_MS = 100 };

struct _KlWorkBar {
  GtkBox parent_instance;
  KlWorkList *list; /* while it is in a window */
  GtkLabel *label;
  GtkProgressBar *gauge;
  GtkWidget *button;
  guint timer;
};

G_DEFINE_FINAL_TYPE(KlWorkBar, kl_work_bar, GTK_TYPE_BOX)

static KlWorkList *ensure_list(GObject *window) {
  if (g_object_get_data(window, LIST_KEY) == NULL)
    g_object_set_data_full(window, LIST_KEY, kl_work_list_new(), g_object_unref);
  return g_object_get_data(window, LIST_KEY);
}

KlWorkList *kl_work_list_of(void *widget) {
  GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(widget));
  while (g_object_get_data(G_OBJECT(window), LIST_KEY) == NULL &&
         gtk_window_get_transient_for(window) != NULL)
    window = gtk_window_get_transient_for(window);
  return ensure_list(G_OBJECT(window));
}

static gboolean show_fraction(void *data) {
  KlWorkBar *self = data;
  double fraction = kl_work_list_get_status(self->list).fraction;
  if (fraction >= 0)
    gtk_progress_bar_set_fraction(self->gauge, fraction);
  else
    gtk_progress_bar_pulse(self->gauge);
  return G_SOURCE_CONTINUE;
}

static void on_changed(KlWorkBar *self) {
  KlWorkStatus status = kl_work_list_get_status(self->list);
  g_clear_handle_id(&self->timer, g_source_remove);
  gtk_widget_set_visible(GTK_WIDGET(self), status.text != NULL);
  if (status.text == NULL)
    return;
  kl_parts_set_text(self->label, status.text);
  kl_parts_set_name(self->gauge, status.text);
  gtk_widget_set_sensitive(self->button, status.can_cancel);
  show_fraction(self);
  self->timer = g_timeout_add(REFRESH_MS, show_fraction, self);
}

static void on_cancel(GtkWidget *widget, const char *action, GVariant *parameter) {
  kl_work_list_cancel(KL_WORK_BAR(widget)->list);
}

static void kl_work_bar_root(GtkWidget *widget) {
  KlWorkBar *self = KL_WORK_BAR(widget);
  GTK_WIDGET_CLASS(kl_work_bar_parent_class)->root(widget);
  self->list = g_object_ref(ensure_list(G_OBJECT(gtk_widget_get_root(widget))));
  g_signal_connect_swapped(self->list, "changed", G_CALLBACK(on_changed), self);
}

static void kl_work_bar_unroot(GtkWidget *widget) {
  KlWorkBar *self = KL_WORK_BAR(widget);
  g_clear_handle_id(&self->timer, g_source_remove);
  g_signal_handlers_disconnect_by_data(self->list, self);
  g_clear_object(&self->list);
  GTK_WIDGET_CLASS(kl_work_bar_parent_class)->unroot(widget);
}

static void kl_work_bar_class_init(KlWorkBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  widget_class->root = kl_work_bar_root;
  widget_class->unroot = kl_work_bar_unroot;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_STATUS);
  gtk_widget_class_install_action(widget_class, "work.cancel", NULL, on_cancel);
}

/* GTK heeds it only while the bar is on the screen, and after the focused widget has had its turn.
 */
static void add_escape(KlWorkBar *self) {
  GtkShortcutController *keys = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());
  gtk_shortcut_controller_set_scope(keys, GTK_SHORTCUT_SCOPE_GLOBAL);
  gtk_shortcut_controller_add_shortcut(keys,
                                       gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                        gtk_named_action_new("work.cancel")));
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(keys));
}

static void kl_work_bar_init(KlWorkBar *self) {
  g_object_set(self, "spacing", 12, "visible", FALSE, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "banner");
  gtk_widget_add_css_class(GTK_WIDGET(self), "work");
  self->label = GTK_LABEL(kl_parts_new_label("", ""));
  gtk_label_set_ellipsize(self->label, PANGO_ELLIPSIZE_END);
  self->gauge = g_object_new(GTK_TYPE_PROGRESS_BAR, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER,
                             "pulse-step", 0.05, NULL);
  self->button = g_object_new(GTK_TYPE_BUTTON, "label", _("Cancel (Esc)"), "action-name",
                              "work.cancel", "focus-on-click", FALSE, NULL);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->label));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->gauge));
  gtk_box_append(GTK_BOX(self), self->button);
  add_escape(self);
}
