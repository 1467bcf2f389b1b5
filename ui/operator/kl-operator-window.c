#include "ui/operator/kl-operator-window.h"

#include <glib/gi18n-lib.h>

struct _KlOperatorWindow {
  AdwApplicationWindow parent_instance;
  KlRunner *runner;
  AdwBin *side;
  GtkToggleButton *side_button;
};

G_DEFINE_FINAL_TYPE(KlOperatorWindow, kl_operator_window, ADW_TYPE_APPLICATION_WINDOW)

/* The actions of the menu, as "win.NAME". */
static void add_actions(KlOperatorWindow *self) { /* Each feature adds its own here. */ }

KlRunner *kl_operator_window_get_runner(KlOperatorWindow *self) { return self->runner; }

void kl_operator_window_set_side(KlOperatorWindow *self, GtkWidget *side) {
  adw_bin_set_child(self->side, side);
  gtk_widget_set_visible(GTK_WIDGET(self->side_button), side != NULL);
  gtk_toggle_button_set_active(self->side_button, side != NULL);
}

KlOperatorWindow *kl_operator_window_new(GtkApplication *application, KlRunner *runner) {
  KlOperatorWindow *self = g_object_new(KL_TYPE_OPERATOR_WINDOW, "application", application, NULL);
  self->runner = g_object_ref(runner);
  add_actions(self);
  return self;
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

static void kl_operator_window_finalize(GObject *object) {
  g_clear_object(&KL_OPERATOR_WINDOW(object)->runner);
  G_OBJECT_CLASS(kl_operator_window_parent_class)->finalize(object);
}

static void kl_operator_window_class_init(KlOperatorWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = kl_operator_window_finalize;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/operator/kl-operator-window.ui");
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, side);
  gtk_widget_class_bind_template_child(widget_class, KlOperatorWindow, side_button);
}

static void kl_operator_window_init(KlOperatorWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
