#include "ui/panels/kl-variable-row.h"

#include "engine/lang/parts.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-generator-form.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-failure-controls.h"
#include "ui/panels/kl-force-mark.h"
#include "ui/panels/kl-generator-popover.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-passport-strip.h"
#include "ui/panels/kl-slider.h"
#include "ui/panels/kl-state-badge.h"
#include "ui/panels/kl-variable-popover.h"
#include "ui/panels/kl-word-button.h"

#include <glib/gi18n-lib.h>

enum { ENTRY_WIDTH = 7, NAME_WIDTH = 12, WHOLE_NAME = 5 };

struct _KlVariableRow {
  KlLiveRow parent_instance;
  GtkLabel *name, *position, *description, *driver, *value, *unit, *wave, *state, *problem;
  GtkWidget *lamp, *mark, *plot, *watch;
  GtkMenuButton *generator;
  GtkSwitch *toggle;
  KlCheckedEntry *entry;
  KlSlider *slider;
  KlPassportStrip *strip;
  KlWordButton *word;
  GtkBox *buttons;
  KlFailureControls failures;
};

G_DEFINE_FINAL_TYPE(KlVariableRow, kl_variable_row, KL_TYPE_LIVE_ROW)

/* NULL unless the row shows a variable of the model's program. */
static const KlVariable *get_variable(KlVariableRow *self) {
  const KlIoItem *item = kl_live_row_get_item(self);
  bool is_live =
      item != NULL && item->program == kl_run_model_get_program(kl_live_row_get_model(self));
  return is_live ? item->variable : NULL;
}

static void on_moved(KlVariableRow *self, double number) {
  const KlVariable *variable = get_variable(self);
  if (variable == NULL)
    return;
  kl_checked_entry_cancel(self->entry);
  kl_run_model_set_value(kl_live_row_get_model(self), variable,
                         kl_value_real(variable->type, number));
}

static void on_toggled(KlVariableRow *self) { on_moved(self, gtk_switch_get_active(self->toggle)); }

static void on_word_edited(KlVariableRow *self, const KlValue *word) {
  on_moved(self, kl_value_to_double(*word));
}

static char *on_submit(KlVariableRow *self, const char *text) {
  const KlIoItem *item = kl_live_row_get_item(self);
  const KlVariable *variable = get_variable(self);
  g_autoptr(GError) error = NULL;
  KlValue value;
  if (variable != NULL &&
      kl_tree_parse_value(kl_program_get_tree(item->program), kl_variable_get_place(variable), text,
                          &value, &error))
    kl_run_model_set_value(kl_live_row_get_model(self), variable, value);
  return error != NULL ? g_strdup(error->message) : NULL;
}

static void on_plot(GtkWidget *widget, const char *action, GVariant *parameter) {
  const KlIoItem *item = kl_live_row_get_item(widget);
  kl_live_row_toggle_pen(widget, item->name, kl_variable_get_place(item->variable),
                         KL_VARIABLE_ROW(widget)->problem);
}

static void on_watch(GtkWidget *widget, const char *action, GVariant *parameter) {
  const KlIoItem *item = kl_live_row_get_item(widget);
  kl_live_row_toggle_watch(widget, item->name, kl_variable_get_place(item->variable));
}

static void on_inspect(GtkWidget *widget, const char *action, GVariant *parameter) {
  const KlIoItem *item = kl_live_row_get_item(widget);
  kl_variable_popover_open(widget, NULL, kl_live_row_get_model(widget), item->name, NULL);
}

static void create_popover(GtkMenuButton *button, gpointer self) {
  gtk_menu_button_set_popover(
      button, kl_generator_popover_new(kl_live_row_get_model(self), kl_live_row_get_item(self)));
}

static bool is_read_only(const KlIoItem *item) {
  return item->section == KL_IO_OUTPUTS || item->section == KL_IO_DRIVEN;
}

static void choose_controls(KlVariableRow *self, const KlIoItem *item) {
  KlType type = item->variable->type;
  bool is_logical = type == KL_TYPE_BOOL;
  bool is_input = item->section == KL_IO_INPUTS;
  bool is_output = is_read_only(item);
  bool is_named = kl_display_is_enumerated(item->variable);
  gtk_widget_set_visible(GTK_WIDGET(self->toggle), !is_output && is_logical);
  gtk_widget_set_visible(GTK_WIDGET(self->entry), !is_output && !is_logical);
  gtk_widget_set_visible(GTK_WIDGET(self->value), is_output);
  gtk_widget_set_visible(self->lamp, is_output && is_logical);
  gtk_widget_set_visible(GTK_WIDGET(self->generator), is_input && !item->variable->is_written &&
                                                          kl_generator_form_suits(type) &&
                                                          !is_named);
  int width = is_named ? NAME_WIDTH : kl_display_measure(type, ENTRY_WIDTH);
  g_object_set(self->entry, "width-chars", width, "max-width-chars", width, NULL);
  gtk_widget_set_sensitive(self->plot, type != KL_TYPE_STRING);
}

static char *describe_links(const KlIoItem *item) {
  GString *text = g_string_new((item->tied != NULL ? item->tied : item->variable)->location);
  if (item->tied != NULL && item->tied->name.text[0] != '%')
    g_string_append_printf(text, " %s", item->tied->name.text);
  if (item->model != NULL) {
    g_string_append(text, text->len > 0 ? " · " : "");
    g_string_append_printf(text, _("Driven by %s"), item->model->name);
  }
  return g_string_free(text, FALSE);
}

static void describe(KlLiveRow *row, gpointer data) {
  KlVariableRow *self = KL_VARIABLE_ROW(row);
  const KlIoItem *item = data;
  KlCaption caption = kl_display_caption(item->variable);
  kl_parts_set_text(self->name, item->name);
  gtk_label_set_ellipsize(self->name, g_utf8_strlen(item->name, -1) > WHOLE_NAME
                                          ? PANGO_ELLIPSIZE_MIDDLE
                                          : PANGO_ELLIPSIZE_NONE);
  kl_parts_set_text(self->position, caption.position);
  kl_parts_show_text(self->description, caption.description);
  g_autofree char *links = describe_links(item);
  kl_parts_show_text(self->driver, links);
  kl_parts_show_text(self->unit, caption.unit);
  g_autofree char *tooltip = g_strdup_printf("%s  %s  %s", item->name, caption.position,
                                             kl_display_type(item->variable, item->variable->type));
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->name), tooltip);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->position), tooltip);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->description), caption.description);
  kl_parts_set_name(self->toggle, item->name);
  kl_parts_set_name(self->entry, item->name);
  kl_parts_set_name(self->slider, item->name);
  choose_controls(self, item);
  kl_slider_set_range(self->slider, caption.min, caption.max,
                      !kl_type_is_real(item->variable->type));
  kl_checked_entry_cancel(self->entry);
  gtk_menu_button_popdown(self->generator);
  kl_word_button_close(self->word);
  kl_failure_controls_describe(&self->failures, row);
  kl_passport_strip_describe(self->strip);
}

static void show_value(KlVariableRow *self, const KlIoItem *item, KlValue value) {
  g_autofree char *text = kl_display_value_of(item->variable, value);
  double number = kl_value_to_double(value);
  if (is_read_only(item)) {
    kl_parts_set_text(self->value, text);
    kl_parts_set_class(self->lamp, "kl-on", number != 0);
  } else if (value.type == KL_TYPE_BOOL) {
    kl_parts_show_switch(self->toggle, number != 0, G_CALLBACK(on_toggled), self);
  } else {
    /* Room for all 20 digits would leave none for the name, so it is given only when needed. */
    int width = MAX(ENTRY_WIDTH, (int)strlen(text));
    if (value.type == KL_TYPE_I64 || value.type == KL_TYPE_U64)
      g_object_set(self->entry, "width-chars", width, "max-width-chars", width, NULL);
    kl_checked_entry_show(self->entry, text);
    kl_slider_show(self->slider, number);
  }
}

static void show_generator(KlVariableRow *self, const KlIoItem *item, KlGenerator generator) {
  bool is_logical = item->variable->type == KL_TYPE_BOOL;
  bool is_on = generator.wave != KL_WAVE_NONE;
  g_autofree char *text = is_on ? kl_generator_form_describe(generator, is_logical) : NULL;
  kl_parts_show_text(self->wave, text);
  kl_parts_set_class(GTK_WIDGET(self->generator), "kl-on", is_on);
  gtk_widget_set_visible(
      GTK_WIDGET(self->slider),
      item->section == KL_IO_INPUTS && !is_on && !gtk_widget_get_visible(GTK_WIDGET(self->word)) &&
          kl_type_is_number(item->variable->type) && !kl_display_is_enumerated(item->variable));
  bool is_driven = is_on || (item->section == KL_IO_REGULATORS &&
                             kl_run_model_get_field(kl_live_row_get_model(self), item->variable,
                                                    KL_PASSPORT_AUTOMATIC)
                                     .integer != 0);
  gtk_editable_set_editable(GTK_EDITABLE(self->entry), !is_driven);
  kl_parts_set_class(GTK_WIDGET(self->entry), "flat", is_driven);
}

/* Before the first cycle no channel has been read, so there is no state to tell. */
static void show_passport(KlVariableRow *self, const KlIoItem *item, KlRunModel *model) {
  const KlReport *report = kl_run_model_get_report(model);
  GtkWidget *value = is_read_only(item) ? GTK_WIDGET(self->value) : GTK_WIDGET(self->entry);
  kl_state_badge_show(
      self->state, value,
      kl_run_model_is_started(model) ? kl_report_get_passport(report, item->variable) : NULL);
  kl_passport_strip_refresh(self->strip);
}

static void refresh(KlLiveRow *row, gpointer item, KlRunModel *model) {
  KlVariableRow *self = KL_VARIABLE_ROW(row);
  const KlVariable *variable = get_variable(self);
  if (variable == NULL)
    return;
  KlPlace place = kl_variable_get_place(variable);
  KlValue value = kl_run_model_get_value(model, variable);
  KlGenerator generator = kl_run_model_get_generator(model, variable);
  show_value(self, item, value);
  kl_word_button_show(self->word, kl_run_model_find_bits(model, place), value,
                      ((KlIoItem *)item)->section == KL_IO_INPUTS &&
                          generator.wave == KL_WAVE_NONE && !kl_run_model_is_forced(model, place));
  show_generator(self, item, generator);
  bool is_forced = kl_force_mark_show(self->mark, model, place);
  gtk_widget_set_sensitive(GTK_WIDGET(self->toggle), !is_forced && generator.wave == KL_WAVE_NONE);
  gtk_widget_set_sensitive(GTK_WIDGET(self->entry), !is_forced);
  gtk_widget_set_sensitive(GTK_WIDGET(self->slider), !is_forced);
  show_passport(self, item, model);
  kl_live_row_show_pen(self, place, self->plot);
  kl_live_row_show_watch(self, place, self->watch);
  kl_failure_controls_refresh(&self->failures, row);
}

static void kl_variable_row_class_init(KlVariableRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_LIVE_ROW_CLASS(klass)->describe = describe;
  KL_LIVE_ROW_CLASS(klass)->refresh = refresh;
  g_type_ensure(KL_TYPE_CHECKED_ENTRY);
  g_type_ensure(KL_TYPE_SLIDER);
  g_type_ensure(KL_TYPE_PASSPORT_STRIP);
  g_type_ensure(KL_TYPE_WORD_BUTTON);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-variable-row"));
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, name);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, position);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, description);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, value);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, unit);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, wave);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, problem);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, lamp);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, plot);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, watch);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, generator);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, toggle);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, entry);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, slider);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, state);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, strip);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, driver);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, buttons);
  gtk_widget_class_bind_template_child(widget_class, KlVariableRow, word);
  gtk_widget_class_bind_template_callback(widget_class, on_word_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_moved);
  gtk_widget_class_bind_template_callback(widget_class, on_toggled);
  gtk_widget_class_bind_template_callback(widget_class, on_submit);
  gtk_widget_class_install_action(widget_class, "variable.plot", NULL, on_plot);
  gtk_widget_class_install_action(widget_class, "variable.watch", NULL, on_watch);
  gtk_widget_class_install_action(widget_class, "variable.inspect", NULL, on_inspect);
}

static void kl_variable_row_init(KlVariableRow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_menu_button_set_create_popup_func(self->generator, create_popover, self, NULL);
  self->failures = kl_failure_controls_new(KL_LIVE_ROW(self), self->buttons);
  self->mark = kl_force_mark_add(self->value);
  gtk_box_append(self->buttons,
                 kl_variable_popover_new_button(GTK_WIDGET(self), "variable.inspect"));
}
