#include "ui/panels/kl-io-panel.h"

#include "ui/model/kl-io-list.h"
#include "ui/panels/kl-model-row.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-port-row.h"
#include "ui/panels/kl-transmitter-row.h"
#include "ui/panels/kl-variable-row.h"

#include <glib/gi18n-lib.h>

enum { MAX_LISTED_FAILURES = 20 };

struct _KlIoPanel {
  KlPanel parent_instance;
  KlIoList *items;
  GtkEditable *filter;
  GtkListView *list;
  GtkLabel *hint, *failure_count;
  GtkWidget *failure_bar;
};

G_DEFINE_FINAL_TYPE(KlIoPanel, kl_io_panel, KL_TYPE_PANEL)

static void update_hint(KlIoPanel *self) {
  const char *hint = _("No variable matches the filter");
  if (g_list_model_get_n_items(G_LIST_MODEL(self->items)) > 0)
    hint = NULL;
  else if (kl_run_model_get_program(kl_panel_get_model(self)) == NULL)
    hint = _("Inputs and outputs appear here when the program compiles");
  else if (gtk_editable_get_text(self->filter)[0] == '\0')
    hint = _("The program uses no variables yet");
  kl_parts_show_text(self->hint, hint);
}

static void on_filter_changed(KlIoPanel *self) {
  kl_io_list_set_filter(self->items, gtk_editable_get_text(self->filter));
  update_hint(self);
}

static void on_stop_search(KlIoPanel *self) { gtk_editable_set_text(self->filter, ""); }

static char *list_failures(const KlPlant *plant, const GArray *failures) {
  GString *lines = g_string_new(NULL);
  for (guint i = 0; i < MIN(failures->len, MAX_LISTED_FAILURES); i++) {
    const KlFailure *failure = &g_array_index(failures, KlFailure, i);
    g_autofree char *target = kl_plant_name_target(plant, failure->target);
    g_string_append_printf(lines, "%s%s: %s", i > 0 ? "\n" : "", target,
                           _(kl_failure_get_info(failure->kind)->label));
  }
  if (failures->len > MAX_LISTED_FAILURES)
    g_string_append(lines, "\n…");
  return g_string_free(lines, lines->len == 0);
}

static void update_failures(KlIoPanel *self) {
  KlRunModel *model = kl_panel_get_model(self);
  g_autoptr(GArray) failures = kl_run_model_list_failures(model);
  g_autofree char *count = g_strdup_printf(
      g_dngettext(GETTEXT_PACKAGE, "%u fault injected", "%u faults injected", failures->len),
      failures->len);
  g_autofree char *list = list_failures(kl_run_model_get_plant(model), failures);
  kl_parts_set_text(self->failure_count, count);
  kl_parts_set_tooltip(self->failure_count, list);
  gtk_widget_set_visible(self->failure_bar, failures->len > 0);
}

static void on_updated(KlIoPanel *self) {
  kl_io_list_update(self->items, kl_run_model_get_report(kl_panel_get_model(self)));
  update_hint(self);
}

static void on_program_changed(KlIoPanel *self) {
  KlProgram *program = kl_run_model_get_program(kl_panel_get_model(self));
  if (program == NULL)
    on_stop_search(self);
  kl_io_list_set_program(self->items, program);
  on_updated(self);
}

static void update_actions(KlIoPanel *self) {
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "io.reset",
                                kl_run_model_can_reset_inputs(kl_panel_get_model(self)));
}

static void on_reset(GtkWidget *widget, const char *action, GVariant *parameter) {
  kl_run_model_reset_inputs(kl_panel_get_model(widget));
}

static void on_clear_failures(GtkWidget *widget, const char *action, GVariant *parameter) {
  kl_run_model_clear_failures(kl_panel_get_model(widget));
}

static void on_expand(GtkWidget *widget, const char *action, GVariant *name) {
  kl_io_list_toggle_model(KL_IO_PANEL(widget)->items, g_variant_get_string(name, NULL));
}

static GType choose_row(const KlIoItem *item) {
  if (item->section == KL_IO_PLANT)
    return item->port != NULL ? KL_TYPE_PORT_ROW : KL_TYPE_MODEL_ROW;
  return item->variable != NULL ? KL_TYPE_VARIABLE_ROW : KL_TYPE_TRANSMITTER_ROW;
}

static void on_bind(KlIoPanel *self, GtkListItem *list_item) {
  const KlIoItem *item = gtk_list_item_get_item(list_item);
  gtk_list_item_set_activatable(list_item, FALSE);
  if (item->is_heading)
    kl_live_row_bind_heading(list_item, item->name);
  else
    kl_live_row_bind(list_item, choose_row(item), kl_panel_get_model(self));
}

static void attach(KlPanel *panel, KlRunModel *model) {
  KlIoPanel *self = KL_IO_PANEL(panel);
  kl_parts_listen(model, self, G_CALLBACK(on_program_changed), "program-changed", NULL);
  kl_parts_listen(model, self, G_CALLBACK(on_updated), "updated", NULL);
  kl_parts_listen(model, self, G_CALLBACK(update_actions), "state-changed", "inputs-changed", NULL);
  kl_parts_listen(model, self, G_CALLBACK(update_failures), "state-changed", "inputs-changed",
                  "updated", NULL);
  kl_parts_listen(self->filter, self, G_CALLBACK(on_filter_changed), "search-changed", NULL);
  kl_parts_listen(self->filter, self, G_CALLBACK(on_stop_search), "stop-search", NULL);
  kl_live_row_fill(self->list, G_LIST_MODEL(self->items), G_CALLBACK(on_bind), self);
  on_program_changed(self);
  update_actions(self);
  update_failures(self);
}

static void kl_io_panel_finalize(GObject *object) {
  g_object_unref(KL_IO_PANEL(object)->items);
  G_OBJECT_CLASS(kl_io_panel_parent_class)->finalize(object);
}

static void kl_io_panel_class_init(KlIoPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = kl_io_panel_finalize;
  KL_PANEL_CLASS(klass)->attach = attach;
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-io-panel"));
  gtk_widget_class_bind_template_child(widget_class, KlIoPanel, filter);
  gtk_widget_class_bind_template_child(widget_class, KlIoPanel, list);
  gtk_widget_class_bind_template_child(widget_class, KlIoPanel, hint);
  gtk_widget_class_bind_template_child(widget_class, KlIoPanel, failure_bar);
  gtk_widget_class_bind_template_child(widget_class, KlIoPanel, failure_count);
  gtk_widget_class_install_action(widget_class, "io.clear-failures", NULL, on_clear_failures);
  gtk_widget_class_install_action(widget_class, "io.expand", "s", on_expand);
  gtk_widget_class_install_action(widget_class, "io.reset", NULL, on_reset);
}

static void kl_io_panel_init(KlIoPanel *self) {
  self->items = kl_io_list_new();
  gtk_widget_init_template(GTK_WIDGET(self));
}

void kl_io_panel_set_model(KlIoPanel *self, KlRunModel *model) {
  kl_panel_set_model(KL_PANEL(self), model);
}
