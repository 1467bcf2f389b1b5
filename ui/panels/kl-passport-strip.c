#include "ui/panels/kl-passport-strip.h"

#include "ui/model/kl-display.h"
#include "ui/model/kl-io-list.h"
#include "ui/model/kl-point-state.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-live-row.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

struct _KlPassportStrip {
  GtkBox parent_instance;
  GtkWidget *channel, *regulator;
  KlCheckedEntry *signal, *set_point;
  GtkCheckButton *contact, *polled, *automatic;
  GtkLabel *signal_unit, *measurement;
  bool is_showing; /* so a change of a check box is not the user's */
};

G_DEFINE_FINAL_TYPE(KlPassportStrip, kl_passport_strip, GTK_TYPE_BOX)

static void *get_row(KlPassportStrip *self) { return gtk_widget_get_parent(GTK_WIDGET(self)); }
static KlRunModel *get_model(KlPassportStrip *self) { return kl_live_row_get_model(get_row(self)); }

/* NULL unless the row shows a point of the model's program. */
static const KlVariable *get_point(KlPassportStrip *self) {
  const KlIoItem *item = kl_live_row_get_item(get_row(self));
  bool is_live = item != NULL && item->program == kl_run_model_get_program(get_model(self));
  return is_live && item->variable->storage == KL_STORAGE_POINT ? item->variable : NULL;
}

static void set_field(KlPassportStrip *self, KlPlace field, double number) {
  if (!self->is_showing && get_point(self) != NULL)
    kl_run_model_set_field(get_model(self), get_point(self), field, number);
}

static KlValue get_field(KlPassportStrip *self, KlPlace field) {
  return kl_run_model_get_field(get_model(self), get_point(self), field);
}

static char *on_submit(KlPassportStrip *self, const char *text, KlCheckedEntry *entry) {
  g_autoptr(GError) error = NULL;
  KlValue value;
  if (!kl_value_parse(KL_TYPE_F32, text, &value, &error))
    return g_strdup(error->message);
  set_field(self, entry == self->signal ? KL_PASSPORT_SIGNAL : KL_PASSPORT_SET_POINT,
            kl_value_to_double(value));
  return NULL;
}

static void on_toggled(KlPassportStrip *self, GtkCheckButton *button) {
  bool is_on = gtk_check_button_get_active(button);
  if (button == self->polled)
    set_field(self, KL_PASSPORT_OFF_POLL, !is_on);
  else
    set_field(self, button == self->contact ? KL_PASSPORT_CONTACT : KL_PASSPORT_AUTOMATIC, is_on);
}

static void show_number(KlPassportStrip *self, KlCheckedEntry *entry, KlPlace field) {
  /* A curve misses its own zero by a billionth or so, which is no signal. */
  double number = kl_value_to_double(get_field(self, field));
  bool is_noise = entry == self->signal && fabs(number) < 1e-8;
  g_autofree char *text = kl_display_value(kl_value_real(KL_TYPE_F32, is_noise ? 0 : number));
  kl_checked_entry_show(entry, text);
}

static void show_channel(KlPassportStrip *self, const KlVariable *point,
                         const KlPassport *passport) {
  bool is_discrete = point->type == KL_TYPE_BOOL;
  bool is_input = point->point->id.kind == KL_POINT_ANALOG_INPUT ||
                  point->point->id.kind == KL_POINT_DISCRETE_INPUT;
  gtk_widget_set_visible(GTK_WIDGET(self->signal), !is_discrete);
  gtk_widget_set_visible(GTK_WIDGET(self->contact), is_discrete);
  gtk_widget_set_visible(GTK_WIDGET(self->polled), is_input);
  const KlIoItem *item = kl_live_row_get_item(get_row(self));
  bool is_free = is_input && item->model == NULL &&
                 kl_run_model_get_generator(get_model(self), point).wave == KL_WAVE_NONE;
  gtk_editable_set_editable(GTK_EDITABLE(self->signal), is_free);
  kl_parts_set_class(GTK_WIDGET(self->signal), "flat", !is_free);
  gtk_widget_set_sensitive(GTK_WIDGET(self->contact), is_free);
  if (is_discrete)
    gtk_check_button_set_active(self->contact, get_field(self, KL_PASSPORT_CONTACT).integer != 0);
  else
    show_number(self, self->signal, KL_PASSPORT_SIGNAL);
  gtk_check_button_set_active(self->polled, get_field(self, KL_PASSPORT_OFF_POLL).integer == 0);
  kl_parts_set_text(self->signal_unit,
                    kl_point_get_signal_unit(passport, point->point->id.kind,
                                             kl_run_model_get_profile(get_model(self))));
}

static void show_regulator(KlPassportStrip *self, const KlRegulator *regulator) {
  g_autofree char *name =
      kl_point_id_format((KlPointId){ KL_POINT_ANALOG_INPUT, (uint32_t)regulator->measurement });
  const char *pulse = regulator->more ? _("more") : regulator->less ? _("less") : NULL;
  g_autofree char *text = g_strjoin(" · ", name, pulse, NULL);
  kl_parts_set_text(self->measurement, text);
  show_number(self, self->set_point, KL_PASSPORT_SET_POINT);
  gtk_check_button_set_active(self->automatic, get_field(self, KL_PASSPORT_AUTOMATIC).integer != 0);
}

void kl_passport_strip_describe(KlPassportStrip *self) {
  kl_checked_entry_cancel(self->signal);
  kl_checked_entry_cancel(self->set_point);
}

void kl_passport_strip_refresh(KlPassportStrip *self) {
  const KlVariable *point = get_point(self);
  const KlPassport *passport =
      point != NULL ? kl_report_get_passport(kl_run_model_get_report(get_model(self)), point)
                    : NULL;
  bool has_channel =
      passport != NULL && passport->board != 0 && passport->regulator.type != KL_REGULATOR_PULSE;
  bool has_regulator = passport != NULL && passport->regulator.type != KL_REGULATOR_NONE;
  gtk_widget_set_visible(self->channel, has_channel);
  gtk_widget_set_visible(self->regulator, has_regulator);
  self->is_showing = true;
  if (has_channel)
    show_channel(self, point, passport);
  if (has_regulator)
    show_regulator(self, &passport->regulator);
  self->is_showing = false;
}

static void kl_passport_strip_class_init(KlPassportStripClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  g_type_ensure(KL_TYPE_CHECKED_ENTRY);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              KL_PANELS_TEMPLATE("kl-passport-strip"));
  gtk_widget_class_bind_template_child(widget_class, KlPassportStrip, channel);
  gtk_widget_class_bind_template_child(widget_class, KlPassportStrip, regulator);
  gtk_widget_class_bind_template_child(widget_class, KlPassportStrip, signal);
  gtk_widget_class_bind_template_child(widget_class, KlPassportStrip, set_point);
  gtk_widget_class_bind_template_child(widget_class, KlPassportStrip, contact);
  gtk_widget_class_bind_template_child(widget_class, KlPassportStrip, polled);
  gtk_widget_class_bind_template_child(widget_class, KlPassportStrip, automatic);
  gtk_widget_class_bind_template_child(widget_class, KlPassportStrip, signal_unit);
  gtk_widget_class_bind_template_child(widget_class, KlPassportStrip, measurement);
  gtk_widget_class_bind_template_callback(widget_class, on_submit);
  gtk_widget_class_bind_template_callback(widget_class, on_toggled);
}

static void kl_passport_strip_init(KlPassportStrip *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
