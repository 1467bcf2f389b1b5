#include "ui/panels/kl-break-panel.h"

#include "ui/panels/kl-break-popover.h"
#include "ui/panels/kl-break-row.h"
#include "ui/panels/kl-parts.h"

struct _KlBreakPanel {
  AdwBin parent_instance;
  KlBreakList *list;
  GtkListView *view;
  GtkWidget *hint;
};

G_DEFINE_FINAL_TYPE(KlBreakPanel, kl_break_panel, ADW_TYPE_BIN)

static void on_bind(KlBreakPanel *self, GtkListItem *list_item) {
  kl_break_row_bind(list_item, self->list);
}

static void on_activate(KlBreakPanel *self, guint index) {
  g_autoptr(KlBreak) item = g_list_model_get_item(G_LIST_MODEL(self->list), index);
  if (item->settings.diagram != NULL)
    gtk_widget_activate_action(GTK_WIDGET(self), "win.show-unit", "(^aysmt)", item->settings.path,
                               item->settings.diagram, TRUE, item->settings.element);
  else if (item->document != NULL)
    g_signal_emit_by_name(self, "line-activated", kl_document_get_path(item->document),
                          kl_break_get_line(item));
  else
    kl_break_popover_edit(GTK_WIDGET(self->view), NULL, self->list, item);
}

static void on_add_change(KlBreakPanel *self, GtkWidget *button) {
  kl_break_popover_add(button, NULL, self->list, &(KlBreakpoint){ .kind = KL_BREAK_ON_CHANGE });
}

static void on_add_event(KlBreakPanel *self, GtkWidget *button) {
  kl_break_popover_add(button, NULL, self->list,
                       &(KlBreakpoint){ .kind = KL_BREAK_ON_EVENT, .statuses = KL_ALARM_STATUSES });
}

static void update_hint(KlBreakPanel *self) {
  gtk_widget_set_visible(self->hint, g_list_model_get_n_items(G_LIST_MODEL(self->list)) == 0);
}

void kl_break_panel_set_list(KlBreakPanel *self, KlBreakList *list) {
  self->list = g_object_ref(list);
  kl_live_row_fill(self->view, G_LIST_MODEL(list), G_CALLBACK(on_bind), self);
  kl_parts_listen(list, self, G_CALLBACK(update_hint), "changed", NULL);
  update_hint(self);
}

static void kl_break_panel_dispose(GObject *object) {
  KlBreakPanel *self = KL_BREAK_PANEL(object);
  if (self->list != NULL)
    g_signal_handlers_disconnect_by_data(self->list, self);
  G_OBJECT_CLASS(kl_break_panel_parent_class)->dispose(object);
  g_clear_object(&self->list);
}

static void kl_break_panel_class_init(KlBreakPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_break_panel_dispose;
  g_signal_new("line-activated", KL_TYPE_BREAK_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_INT);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-break-panel"));
  gtk_widget_class_bind_template_child(widget_class, KlBreakPanel, view);
  gtk_widget_class_bind_template_child(widget_class, KlBreakPanel, hint);
  gtk_widget_class_bind_template_callback(widget_class, on_add_change);
  gtk_widget_class_bind_template_callback(widget_class, on_add_event);
  gtk_widget_class_bind_template_callback(widget_class, on_activate);
}

static void kl_break_panel_init(KlBreakPanel *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
