#include "ui/window/kl-run-bar.h"

#include "ui/model/kl-run-model-hardware.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-speed.h"

#include <glib/gi18n-lib.h>

struct _KlRunBar {
  AdwBin parent_instance;
  KlRunModel *model;
  GtkDropDown *speed;
  GtkLabel *state_label, *clock_label;
};

G_DEFINE_FINAL_TYPE(KlRunBar, kl_run_bar, ADW_TYPE_BIN)

static void show_state(KlRunBar *self) {
  static const struct {
    const char *text, *past_text, *style;
  } states[] = {
    [KL_RUN_RUNNING] = { N_("Running"), N_("Replaying"), "success" },
    [KL_RUN_PAUSED] = { N_("Paused"), N_("In the past"), "warning" },
    [KL_RUN_BREAKPOINT] = { N_("At a breakpoint"), N_("At a past breakpoint"), "warning" },
    [KL_RUN_FAULT] = { N_("Fault"), N_("Fault"), "error" },
  };
  gtk_widget_set_sensitive(GTK_WIDGET(self->speed), !kl_run_model_is_wired(self->model));
  /* A step is over at once, and the label would only blink. */
  if (kl_run_model_is_stepping(self->model))
    return;
  KlRunState state = kl_run_model_get_state(self->model);
  bool is_started = kl_run_model_is_started(self->model);
  const char *classes[] = { "run-state", is_started ? states[state].style : "dim-label", NULL };
  const char *text = is_started ? _(states[state].text) : _("Stopped");
  if (kl_run_model_is_in_past(self->model)) {
    classes[1] = "accent";
    text = _(states[state].past_text);
  }
  kl_parts_set_text(self->state_label, text);
  gtk_widget_set_css_classes(GTK_WIDGET(self->state_label), classes);
}

static void show_clock(KlRunBar *self) {
  KlTimeline timeline = { 0 };
  if (kl_run_model_is_started(self->model))
    timeline = kl_timeline_of(kl_run_model_get_report(self->model));
  g_autofree char *text = kl_timeline_describe(&timeline, timeline.shown);
  gtk_label_set_text(self->clock_label, text);
}

static void on_speed_changed(KlRunBar *self) {
  if (self->model != NULL)
    kl_run_model_set_speed(self->model, kl_speed_at(gtk_drop_down_get_selected(self->speed)));
}

static void show_speed(KlRunBar *self) {
  kl_speed_select(self->speed, kl_run_model_get_speed(self->model));
}

void kl_run_bar_set_model(KlRunBar *self, KlRunModel *model) {
  if (self->model != NULL)
    g_signal_handlers_disconnect_by_data(self->model, self);
  g_set_object(&self->model, model);
  if (model == NULL)
    return;
  g_signal_connect_swapped(model, "state-changed", G_CALLBACK(show_state), self);
  g_signal_connect_swapped(model, "state-changed", G_CALLBACK(show_clock), self);
  g_signal_connect_swapped(model, "updated", G_CALLBACK(show_clock), self);
  g_signal_connect_swapped(model, "speed-changed", G_CALLBACK(show_speed), self);
  on_speed_changed(self);
  show_state(self);
  show_clock(self);
}

static void kl_run_bar_dispose(GObject *object) {
  kl_run_bar_set_model(KL_RUN_BAR(object), NULL);
  G_OBJECT_CLASS(kl_run_bar_parent_class)->dispose(object);
}

static void kl_run_bar_class_init(KlRunBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_run_bar_dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/window/kl-run-bar.ui");
  gtk_widget_class_bind_template_child(widget_class, KlRunBar, speed);
  gtk_widget_class_bind_template_child(widget_class, KlRunBar, state_label);
  gtk_widget_class_bind_template_child(widget_class, KlRunBar, clock_label);
  gtk_widget_class_bind_template_callback(widget_class, on_speed_changed);
}

static void kl_run_bar_init(KlRunBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  kl_speed_fill_chooser(self->speed);
}
