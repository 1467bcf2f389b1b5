#include "ui/panels/kl-event-filter-bar.h"

#include "ui/panels/kl-event-style.h"
#include "ui/panels/kl-parts.h"

struct _KlEventFilterBar {
  GtkBox parent_instance;
  KlEventList *list;
  GtkEditable *search;
  GtkWidget *button;
  GtkCheckButton *only_new, *statuses[KL_STATUS_LAST + 1];
  GtkGrid *grid;
};

G_DEFINE_FINAL_TYPE(KlEventFilterBar, kl_event_filter_bar, GTK_TYPE_BOX)

static void apply(KlEventFilterBar *self) {
  KlEventFilter filter = { .only_new = gtk_check_button_get_active(self->only_new),
                           .text = gtk_editable_get_text(self->search) };
  for (int status = KL_STATUS_FIRST; status <= KL_STATUS_LAST; status++)
    if (!gtk_check_button_get_active(self->statuses[status]))
      filter.hidden |= 1U << status;
  kl_parts_set_class(self->button, "accent", filter.only_new || filter.hidden != 0);
  if (self->list != NULL)
    kl_event_list_set_filter(self->list, filter);
}

static void check_statuses(KlEventFilterBar *self, bool is_checked) {
  for (int status = KL_STATUS_FIRST; status <= KL_STATUS_LAST; status++)
    gtk_check_button_set_active(self->statuses[status], is_checked);
}

static void on_all(KlEventFilterBar *self) { check_statuses(self, true); }
static void on_none(KlEventFilterBar *self) { check_statuses(self, false); }
static void on_stop_search(KlEventFilterBar *self) { gtk_editable_set_text(self->search, ""); }

void kl_event_filter_bar_reset(KlEventFilterBar *self) {
  on_all(self);
  on_stop_search(self);
  gtk_check_button_set_active(self->only_new, FALSE);
}

void kl_event_filter_bar_set_list(KlEventFilterBar *self, KlEventList *list) {
  g_set_object(&self->list, list);
}

static void add_status(KlEventFilterBar *self, KlStatus status) {
  GtkWidget *check = gtk_check_button_new();
  GtkWidget *label = gtk_label_new(kl_status_name(status));
  gtk_widget_add_css_class(label, "kl-status-badge");
  gtk_widget_set_halign(label, GTK_ALIGN_START);
  gtk_check_button_set_child(GTK_CHECK_BUTTON(check), label);
  gtk_check_button_set_active(GTK_CHECK_BUTTON(check), TRUE);
  kl_parts_set_name(check, kl_status_name(status));
  kl_event_style_apply(check, status);
  g_signal_connect_swapped(check, "toggled", G_CALLBACK(apply), self);
  self->statuses[status] = GTK_CHECK_BUTTON(check);
  /* Each status that does not blink stands beside its blinking twin. */
  bool is_twin = status >= KL_STATUS_ALARM;
  gtk_grid_attach(self->grid, check, is_twin,
                  (int)status - (is_twin ? KL_STATUS_ALARM : KL_STATUS_FIRST), 1, 1);
}

static void kl_event_filter_bar_dispose(GObject *object) {
  g_clear_object(&KL_EVENT_FILTER_BAR(object)->list);
  G_OBJECT_CLASS(kl_event_filter_bar_parent_class)->dispose(object);
}

static void kl_event_filter_bar_class_init(KlEventFilterBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_event_filter_bar_dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              KL_PANELS_TEMPLATE("kl-event-filter-bar"));
  gtk_widget_class_bind_template_child(widget_class, KlEventFilterBar, search);
  gtk_widget_class_bind_template_child(widget_class, KlEventFilterBar, button);
  gtk_widget_class_bind_template_child(widget_class, KlEventFilterBar, only_new);
  gtk_widget_class_bind_template_child(widget_class, KlEventFilterBar, grid);
  gtk_widget_class_bind_template_callback(widget_class, apply);
  gtk_widget_class_bind_template_callback(widget_class, on_all);
  gtk_widget_class_bind_template_callback(widget_class, on_none);
  gtk_widget_class_bind_template_callback(widget_class, on_stop_search);
}

static void kl_event_filter_bar_init(KlEventFilterBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  for (int status = KL_STATUS_FIRST; status <= KL_STATUS_LAST; status++)
    add_status(self, status);
}
