#include "ui/panels/kl-slider.h"

#include <math.h>

struct _KlSlider {
  GtkScale parent_instance;
  double grain;
};

G_DEFINE_FINAL_TYPE(KlSlider, kl_slider, GTK_TYPE_SCALE)

static gboolean kl_slider_change_value(GtkRange *range, GtkScrollType scroll, double value) {
  GtkAdjustment *adjustment = gtk_range_get_adjustment(range);
  double grain = KL_SLIDER(range)->grain;
  /* Adding zero turns a negative zero into a plain one. */
  gtk_adjustment_set_value(adjustment, round(value / grain) * grain + 0.0);
  g_signal_emit_by_name(range, "moved", gtk_adjustment_get_value(adjustment));
  return TRUE;
}

static void kl_slider_constructed(GObject *object) {
  G_OBJECT_CLASS(kl_slider_parent_class)->constructed(object);
  kl_slider_set_range(KL_SLIDER(object), 0, 100, false);
}

static void kl_slider_class_init(KlSliderClass *klass) {
  G_OBJECT_CLASS(klass)->constructed = kl_slider_constructed;
  GTK_RANGE_CLASS(klass)->change_value = kl_slider_change_value;
  g_signal_new("moved", KL_TYPE_SLIDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_DOUBLE);
}

static void kl_slider_init(KlSlider *self) {
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(GTK_WIDGET(self));
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
      gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_NONE);
  }
}

void kl_slider_set_range(KlSlider *self, double min, double max, bool is_integer) {
  if (!(max > min))
    max = min + fmax(1, fabs(min));
  /* The slack is for a single-precision 0.1, or 0.01, which is a little less. */
  double step = pow(10, floor(log10(max - min) + 1e-6) - 2);
  self->grain = is_integer ? fmax(step, 1) : step / 10;
  gtk_range_set_range(GTK_RANGE(self), min, max);
  gtk_range_set_increments(GTK_RANGE(self), fmax(step, self->grain), (max - min) / 10);
}

void kl_slider_show(KlSlider *self, double value) {
  if (!isnan(value))
    gtk_range_set_value(GTK_RANGE(self), value);
}
