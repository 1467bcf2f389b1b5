#include "ui/panels/kl-generator-popover.h"

#include "engine/base/time.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-generator-form.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlGeneratorPopover {
  GtkPopover parent_instance;
  KlRunModel *model;
  KlIoItem *item;

  GtkLabel *title, *problem;
  GtkToggleButton *ramp, *sine, *square, *noise;
  GtkEditable *low, *high, *period;
  GtkWidget *remove;
};

G_DEFINE_FINAL_TYPE(KlGeneratorPopover, kl_generator_popover, GTK_TYPE_POPOVER)

static GtkToggleButton *get_button(KlGeneratorPopover *self, KlWave wave) {
  GtkToggleButton *buttons[] = { [KL_WAVE_RAMP] = self->ramp,
                                 [KL_WAVE_SINE] = self->sine,
                                 [KL_WAVE_SQUARE] = self->square,
                                 [KL_WAVE_NOISE] = self->noise };
  return buttons[wave];
}

static void send(KlGeneratorPopover *self, KlWave wave) {
  g_autoptr(GError) error = NULL;
  g_autofree char *problem = NULL;
  KlGenerator generator = { .wave = wave };
  if (wave == KL_WAVE_NONE ||
      kl_generator_form_read(wave, gtk_editable_get_text(self->low),
                             gtk_editable_get_text(self->high), gtk_editable_get_text(self->period),
                             &generator, &error))
    g_signal_emit_by_name(self, "submit", &generator, &problem);
  if (error == NULL && problem == NULL)
    gtk_popover_popdown(GTK_POPOVER(self));
  else
    kl_parts_show_text(self->problem, error != NULL ? error->message : problem);
}

static void on_apply(GtkWidget *widget, const char *action, GVariant *parameter) {
  KlGeneratorPopover *self = KL_GENERATOR_POPOVER(widget);
  KlWave wave = KL_WAVE_RAMP;
  while (wave < KL_WAVE_NOISE && !gtk_toggle_button_get_active(get_button(self, wave)))
    wave++;
  send(self, wave);
}

static void on_remove(GtkWidget *widget, const char *action, GVariant *parameter) {
  send(KL_GENERATOR_POPOVER(widget), KL_WAVE_NONE);
}

static void kl_generator_popover_finalize(GObject *object) {
  g_clear_object(&KL_GENERATOR_POPOVER(object)->model);
  g_clear_object(&KL_GENERATOR_POPOVER(object)->item);
  G_OBJECT_CLASS(kl_generator_popover_parent_class)->finalize(object);
}

static void kl_generator_popover_class_init(KlGeneratorPopoverClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = kl_generator_popover_finalize;
  g_signal_new("submit", KL_TYPE_GENERATOR_POPOVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_STRING, 1, G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              KL_PANELS_TEMPLATE("kl-generator-popover"));
  gtk_widget_class_bind_template_child(widget_class, KlGeneratorPopover, title);
  gtk_widget_class_bind_template_child(widget_class, KlGeneratorPopover, problem);
  gtk_widget_class_bind_template_child(widget_class, KlGeneratorPopover, ramp);
  gtk_widget_class_bind_template_child(widget_class, KlGeneratorPopover, sine);
  gtk_widget_class_bind_template_child(widget_class, KlGeneratorPopover, square);
  gtk_widget_class_bind_template_child(widget_class, KlGeneratorPopover, noise);
  gtk_widget_class_bind_template_child(widget_class, KlGeneratorPopover, low);
  gtk_widget_class_bind_template_child(widget_class, KlGeneratorPopover, high);
  gtk_widget_class_bind_template_child(widget_class, KlGeneratorPopover, period);
  gtk_widget_class_bind_template_child(widget_class, KlGeneratorPopover, remove);
  gtk_widget_class_install_action(widget_class, "generator.apply", NULL, on_apply);
  gtk_widget_class_install_action(widget_class, "generator.remove", NULL, on_remove);
}

static void kl_generator_popover_init(KlGeneratorPopover *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}

static KlGenerator suggest(const KlVariable *variable) {
  KlCaption caption = kl_display_caption(variable);
  if (variable->type == KL_TYPE_BOOL)
    return (KlGenerator){ KL_WAVE_SQUARE, 0, 1, 10 * G_TIME_SPAN_SECOND };
  return (KlGenerator){ KL_WAVE_SINE, caption.min, caption.max, 20 * G_TIME_SPAN_SECOND };
}

/* A scale is single precision, and must not read 1.600000023841858. */
static void show_bound(GtkEditable *entry, KlType variable_type, double bound) {
  KlType type = variable_type == KL_TYPE_F32 ? KL_TYPE_F32 : KL_TYPE_F64;
  g_autofree char *text = kl_value_format(kl_value_real(type, bound));
  gtk_editable_set_text(entry, text);
  gtk_widget_set_visible(GTK_WIDGET(entry), variable_type != KL_TYPE_BOOL);
}

GtkWidget *kl_generator_popover_new_for(const char *name, KlType type, KlGenerator generator,
                                        KlGenerator suggested) {
  KlGeneratorPopover *self = g_object_new(KL_TYPE_GENERATOR_POPOVER, NULL);
  gtk_widget_set_visible(self->remove, generator.wave != KL_WAVE_NONE);
  if (generator.wave == KL_WAVE_NONE)
    generator = suggested;
  g_autofree char *title = g_strdup_printf(_("Generator for %s"), name);
  g_autofree char *period =
      kl_duration_format(generator.period_us > 0 ? generator.period_us : suggested.period_us);
  gtk_label_set_text(self->title, title);
  gtk_toggle_button_set_active(get_button(self, generator.wave), TRUE);
  show_bound(self->low, type, generator.low);
  show_bound(self->high, type, generator.high);
  gtk_editable_set_text(self->period, period);
  return GTK_WIDGET(self);
}

static char *set_on_item(KlGeneratorPopover *self, const KlGenerator *generator) {
  g_autoptr(GError) error = NULL;
  kl_run_model_set_generator(self->model, self->item->variable, *generator, &error);
  return error != NULL ? g_strdup(error->message) : NULL;
}

GtkWidget *kl_generator_popover_new(KlRunModel *model, KlIoItem *item) {
  GtkWidget *popover = kl_generator_popover_new_for(
      item->name, item->variable->type, kl_run_model_get_generator(model, item->variable),
      suggest(item->variable));
  KL_GENERATOR_POPOVER(popover)->model = g_object_ref(model);
  KL_GENERATOR_POPOVER(popover)->item = g_object_ref(item);
  g_signal_connect(popover, "submit", G_CALLBACK(set_on_item), NULL);
  return popover;
}
