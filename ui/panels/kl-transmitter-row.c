#include "ui/panels/kl-transmitter-row.h"

#include "engine/library/hart.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-io-list.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-slider.h"

#include <glib/gi18n-lib.h>
#include <math.h>

struct _KlTransmitterRow {
  KlLiveRow parent_instance;
  GtkLabel *name, *error_text;
  KlCheckedEntry *entry;
  KlSlider *slider;
  GtkMenuButton *error;
  GSimpleAction *error_action;
};

G_DEFINE_FINAL_TYPE(KlTransmitterRow, kl_transmitter_row, KL_TYPE_LIVE_ROW)

static KlTransmitter get_transmitter(KlTransmitterRow *self) {
  const KlIoItem *item = kl_live_row_get_item(self);
  return kl_run_model_get_transmitter(kl_live_row_get_model(self), item->board, item->channel);
}

static void on_moved(KlTransmitterRow *self, double percent) {
  KlTransmitter transmitter = get_transmitter(self);
  transmitter.percent = (float)percent;
  kl_checked_entry_cancel(self->entry);
  kl_run_model_set_transmitter(kl_live_row_get_model(self), transmitter);
}

static char *on_submit(KlTransmitterRow *self, const char *text) {
  g_autoptr(GError) error = NULL;
  KlValue percent;
  if (!kl_value_parse(KL_TYPE_F32, text, &percent, &error))
    return g_strdup(error->message);
  if (!isfinite(percent.f32))
    return g_strdup(_("The percent of range must be a finite number"));
  if (kl_live_row_get_item(self) != NULL)
    on_moved(self, percent.f32);
  return NULL;
}

static void on_error_chosen(KlTransmitterRow *self, GVariant *code) {
  KlTransmitter transmitter = get_transmitter(self);
  transmitter.error = g_variant_get_int16(code);
  kl_run_model_set_transmitter(kl_live_row_get_model(self), transmitter);
}

static char *describe_error(int16_t code) {
  if (code == 0)
    return g_strdup(_("Answers normally"));
  for (const KlBit *known = kl_hart_errors; known->label != NULL; known++)
    if (known->value == (uint32_t)code)
      return g_strdup_printf("%d: %s", code, _(known->label));
  return g_strdup_printf("%d", code);
}

static void append_error(GMenu *menu, int16_t code) {
  g_autofree char *label = describe_error(code);
  g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
  g_menu_item_set_action_and_target(item, "transmitter.error", "n", code);
  g_menu_append_item(menu, item);
}

static void create_menu(GtkMenuButton *button, gpointer data) {
  if (gtk_menu_button_get_menu_model(button) != NULL)
    return;
  g_autoptr(GMenu) menu = g_menu_new();
  g_autoptr(GMenu) errors = g_menu_new();
  g_autoptr(GMenu) rare = g_menu_new();
  append_error(menu, 0);
  for (const KlBit *known = kl_hart_errors; known->label != NULL; known++)
    if (known->value != 0)
      append_error(known->value < KL_HART_MASTER_ACCESS ? errors : rare, (int16_t)known->value);
  g_menu_append_submenu(errors, _("Controller Errors"), G_MENU_MODEL(rare));
  g_menu_append_section(menu, _("Fail every command with"), G_MENU_MODEL(errors));
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void describe(KlLiveRow *row, gpointer data) {
  KlTransmitterRow *self = KL_TRANSMITTER_ROW(row);
  const KlIoItem *item = data;
  kl_parts_set_text(self->name, item->name);
  kl_checked_entry_cancel(self->entry);
  gtk_menu_button_popdown(self->error);
}

static void refresh(KlLiveRow *row, gpointer item, KlRunModel *model) {
  KlTransmitterRow *self = KL_TRANSMITTER_ROW(row);
  if (kl_run_model_get_report(model) == NULL)
    return;
  KlTransmitter transmitter = get_transmitter(self);
  g_autofree char *percent = kl_display_value(kl_value_real(KL_TYPE_F32, transmitter.percent));
  g_autofree char *error = describe_error(transmitter.error);
  kl_checked_entry_show(self->entry, percent);
  kl_slider_show(self->slider, transmitter.percent);
  kl_parts_set_text(self->error_text, error);
  kl_parts_set_class(GTK_WIDGET(self->error_text), "error", transmitter.error != 0);
  g_simple_action_set_state(self->error_action, g_variant_new_int16(transmitter.error));
}

static void kl_transmitter_row_class_init(KlTransmitterRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_LIVE_ROW_CLASS(klass)->describe = describe;
  KL_LIVE_ROW_CLASS(klass)->refresh = refresh;
  g_type_ensure(KL_TYPE_CHECKED_ENTRY);
  g_type_ensure(KL_TYPE_SLIDER);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              KL_PANELS_TEMPLATE("kl-transmitter-row"));
  gtk_widget_class_bind_template_child(widget_class, KlTransmitterRow, name);
  gtk_widget_class_bind_template_child(widget_class, KlTransmitterRow, error_text);
  gtk_widget_class_bind_template_child(widget_class, KlTransmitterRow, entry);
  gtk_widget_class_bind_template_child(widget_class, KlTransmitterRow, slider);
  gtk_widget_class_bind_template_child(widget_class, KlTransmitterRow, error);
  gtk_widget_class_bind_template_callback(widget_class, on_moved);
  gtk_widget_class_bind_template_callback(widget_class, on_submit);
}

static void kl_transmitter_row_init(KlTransmitterRow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_menu_button_set_create_popup_func(self->error, create_menu, NULL, NULL);

  g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
  g_autoptr(GSimpleAction) action =
      g_simple_action_new_stateful("error", G_VARIANT_TYPE_INT16, g_variant_new_int16(0));
  kl_parts_listen(action, self, G_CALLBACK(on_error_chosen), "change-state", NULL);
  g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(action));
  gtk_widget_insert_action_group(GTK_WIDGET(self), "transmitter", G_ACTION_GROUP(actions));
  self->error_action = action;
}
