#include "ui/panels/kl-port-row.h"

#include "ui/model/kl-display.h"
#include "ui/model/kl-io-list.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-force-mark.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-variable-popover.h"

#include <glib/gi18n-lib.h>

struct _KlPortRow {
  KlLiveRow parent_instance;
  GtkLabel *name, *wires, *value, *unit, *problem;
  GtkWidget *lamp, *mark, *plot, *watch;
  GtkSwitch *toggle;
  KlCheckedEntry *entry;
};

G_DEFINE_FINAL_TYPE(KlPortRow, kl_port_row, KL_TYPE_LIVE_ROW)

/* Has no port unless the row shows one of the model's program. */
static KlModelPort get_port(KlPortRow *self) {
  const KlIoItem *item = kl_live_row_get_item(self);
  if (item == NULL || item->program != kl_run_model_get_program(kl_live_row_get_model(self)))
    return (KlModelPort){ 0 };
  return (KlModelPort){ item->model, item->port };
}

static void on_toggled(KlPortRow *self) {
  if (get_port(self).port != NULL)
    kl_run_model_set_port(kl_live_row_get_model(self), get_port(self),
                          kl_value_integer(KL_TYPE_BOOL, gtk_switch_get_active(self->toggle)));
}

static char *on_submit(KlPortRow *self, const char *text) {
  KlModelPort port = get_port(self);
  g_autoptr(GError) error = NULL;
  KlValue value;
  if (port.port != NULL && kl_port_parse(port.port, text, &value, &error))
    kl_run_model_set_port(kl_live_row_get_model(self), port, value);
  return error != NULL ? g_strdup(error->message) : NULL;
}

static void on_plot(GtkWidget *widget, const char *action, GVariant *parameter) {
  const KlIoItem *item = kl_live_row_get_item(widget);
  kl_live_row_toggle_pen(widget, item->name, kl_model_get_place(item->model, item->port),
                         KL_PORT_ROW(widget)->problem);
}

static void on_watch(GtkWidget *widget, const char *action, GVariant *parameter) {
  const KlIoItem *item = kl_live_row_get_item(widget);
  kl_live_row_toggle_watch(widget, item->name, kl_model_get_place(item->model, item->port));
}

static void on_inspect(GtkWidget *widget, const char *action, GVariant *parameter) {
  const KlIoItem *item = kl_live_row_get_item(widget);
  kl_variable_popover_open(widget, NULL, kl_live_row_get_model(widget), item->name, NULL);
}

static void describe(KlLiveRow *row, gpointer data) {
  KlPortRow *self = KL_PORT_ROW(row);
  const KlIoItem *item = data;
  KlModelPort port = { item->model, item->port };
  bool is_logical = item->port->type == KL_TYPE_BOOL;
  bool is_settable = kl_model_port_is_settable(port);
  g_autofree char *wires = kl_model_port_describe_wires(port);
  g_autofree char *tooltip = g_strjoin("\n", item->name, _(item->port->help), wires, NULL);
  kl_parts_set_text(self->name, kl_port_get_name(item->port));
  kl_parts_show_text(self->wires, wires);
  kl_parts_show_text(self->unit, kl_port_get_unit(item->port));
  gtk_widget_set_tooltip_text(gtk_widget_get_parent(GTK_WIDGET(self->name)), tooltip);
  kl_parts_set_name(self->toggle, item->name);
  kl_parts_set_name(self->entry, item->name);
  gtk_widget_set_visible(GTK_WIDGET(self->toggle), is_settable && is_logical);
  gtk_widget_set_visible(GTK_WIDGET(self->entry), is_settable && !is_logical);
  gtk_widget_set_visible(GTK_WIDGET(self->value), !is_settable);
  gtk_widget_set_visible(self->lamp, !is_settable && is_logical);
  kl_checked_entry_cancel(self->entry);
}

static void refresh(KlLiveRow *row, gpointer item, KlRunModel *model) {
  KlPortRow *self = KL_PORT_ROW(row);
  KlModelPort port = get_port(self);
  if (port.port == NULL)
    return;
  KlValue value = kl_run_model_get_port(model, port);
  g_autofree char *text = kl_display_value(value);
  bool is_on = kl_value_to_double(value) != 0;
  kl_parts_set_text(self->value, text);
  kl_parts_set_class(self->lamp, "kl-on", is_on);
  kl_parts_show_switch(self->toggle, is_on, G_CALLBACK(on_toggled), self);
  if (gtk_widget_get_visible(GTK_WIDGET(self->entry)))
    kl_checked_entry_show(self->entry, text);
  bool is_forced = kl_force_mark_show(self->mark, model, kl_model_port_get_place(port));
  gtk_widget_set_sensitive(GTK_WIDGET(self->toggle), !is_forced);
  gtk_widget_set_sensitive(GTK_WIDGET(self->entry), !is_forced);
  kl_live_row_show_pen(self, kl_model_port_get_place(port), self->plot);
  kl_live_row_show_watch(self, kl_model_port_get_place(port), self->watch);
}

static void kl_port_row_class_init(KlPortRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_LIVE_ROW_CLASS(klass)->describe = describe;
  KL_LIVE_ROW_CLASS(klass)->refresh = refresh;
  g_type_ensure(KL_TYPE_CHECKED_ENTRY);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-port-row"));
  gtk_widget_class_bind_template_child(widget_class, KlPortRow, name);
  gtk_widget_class_bind_template_child(widget_class, KlPortRow, wires);
  gtk_widget_class_bind_template_child(widget_class, KlPortRow, value);
  gtk_widget_class_bind_template_child(widget_class, KlPortRow, unit);
  gtk_widget_class_bind_template_child(widget_class, KlPortRow, problem);
  gtk_widget_class_bind_template_child(widget_class, KlPortRow, lamp);
  gtk_widget_class_bind_template_child(widget_class, KlPortRow, plot);
  gtk_widget_class_bind_template_child(widget_class, KlPortRow, watch);
  gtk_widget_class_bind_template_child(widget_class, KlPortRow, toggle);
  gtk_widget_class_bind_template_child(widget_class, KlPortRow, entry);
  gtk_widget_class_bind_template_callback(widget_class, on_toggled);
  gtk_widget_class_bind_template_callback(widget_class, on_submit);
  gtk_widget_class_install_action(widget_class, "port.plot", NULL, on_plot);
  gtk_widget_class_install_action(widget_class, "port.watch", NULL, on_watch);
  gtk_widget_class_install_action(widget_class, "port.inspect", NULL, on_inspect);
}

static void kl_port_row_init(KlPortRow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->mark = kl_force_mark_add(self->value);
  gtk_box_append(GTK_BOX(gtk_widget_get_parent(self->watch)),
                 kl_variable_popover_new_button(GTK_WIDGET(self), "port.inspect"));
}
