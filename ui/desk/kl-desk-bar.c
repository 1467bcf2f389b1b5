#include "ui/desk/kl-desk-bar.h"

#include "engine/scenario/training/standing.h"
#include "ui/desk/kl-desk.h"
#include "ui/model/kl-run-model-hardware.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-speed.h"

#include <glib/gi18n-lib.h>
#include <math.h>

struct _KlDeskBar {
  KlPanel parent_instance;
  GtkStack *switcher;
  GtkDropDown *speed;
  GtkRange *scale;
  GtkLabel *clock, *state, *note;
};

G_DEFINE_FINAL_TYPE(KlDeskBar, kl_desk_bar, KL_TYPE_PANEL)

static void on_speed_chosen(KlDeskBar *self) {
  if (kl_panel_get_model(self) != NULL)
    kl_run_model_set_speed(kl_panel_get_model(self),
                           kl_speed_at(gtk_drop_down_get_selected(self->speed)));
}

static void show_speed(KlDeskBar *self) {
  kl_speed_select(self->speed, kl_run_model_get_speed(kl_panel_get_model(self)));
}

static gboolean on_change_value(KlDeskBar *self, GtkScrollType how, double value) {
  gtk_range_set_value(self->scale, value);
  kl_desk_go_to(kl_panel_get_model(self), (uint64_t)round(gtk_range_get_value(self->scale)));
  return GDK_EVENT_STOP;
}

static char *write_note(KlRunModel *run, const KlTimeline *timeline) {
  if (kl_run_model_is_wired(run))
    return g_strdup(_("With devices or servers, time goes only forwards, at 1×"));
  if (kl_run_model_is_busy(run))
    return g_strdup(_("Going through the history…"));
  if (!kl_run_model_is_in_past(run))
    return g_strdup(_("Drag back to freeze at an earlier moment"));
  g_autofree char *present = kl_clock_format(kl_desk_get_time(run, timeline->present));
  return g_strdup_printf(_("Resuming forgets all from here to %s"), present);
}

static void show_state(KlDeskBar *self, KlDeskState state) {
  static const struct {
    const char *text, *style;
  } states[] = {
    [KL_DESK_STOPPED] = { N_("Stopped"), "dim-label" },
    [KL_DESK_RUNNING] = { N_("Running"), "success" },
    [KL_DESK_FROZEN] = { N_("Frozen"), "warning" },
    [KL_DESK_PAST] = { N_("In the past"), "accent" },
    [KL_DESK_FAULT] = { N_("Controller fault"), "error" },
  };
  kl_parts_set_text(self->state, _(states[state].text));
  for (KlDeskState other = 0; other < G_N_ELEMENTS(states); other++)
    kl_parts_set_class(GTK_WIDGET(self->state), states[other].style, other == state);
  kl_parts_set_class(GTK_WIDGET(self), "past", state == KL_DESK_PAST);
  gtk_stack_set_visible_child_name(self->switcher, state == KL_DESK_RUNNING   ? "freeze"
                                                   : state == KL_DESK_STOPPED ? "start"
                                                                              : "resume");
}

static void refresh(KlDeskBar *self) {
  KlRunModel *run = kl_panel_get_model(self);
  KlTimeline timeline = kl_desk_get_timeline(run);
  g_autofree char *clock = kl_clock_format(kl_desk_get_time(run, timeline.shown));
  g_autofree char *note = write_note(run, &timeline);
  kl_parts_set_text(self->clock, clock);
  kl_parts_set_text(self->note, note);
  show_state(self, kl_desk_get_state(run));
  gtk_widget_set_sensitive(GTK_WIDGET(self->scale), kl_run_model_can_travel(run));
  gtk_widget_set_sensitive(GTK_WIDGET(self->speed), !kl_run_model_is_wired(run));
  double second = MAX((double)G_USEC_PER_SEC / (double)MAX(timeline.period_us, 1), 1);
  /* On the way, the slider stays where the user has put it. */
  if (!kl_run_model_is_stepping(run))
    gtk_adjustment_configure(gtk_range_get_adjustment(self->scale), (double)timeline.shown,
                             (double)timeline.first, (double)timeline.present, second, 10 * second,
                             0);
}

static void attach(KlPanel *panel, KlRunModel *run) {
  KlDeskBar *self = KL_DESK_BAR(panel);
  kl_parts_listen(run, self, G_CALLBACK(refresh), "updated", "state-changed", "busy-changed", NULL);
  kl_parts_listen(run, self, G_CALLBACK(show_speed), "speed-changed", NULL);
  show_speed(self);
  refresh(self);
}

static void kl_desk_bar_class_init(KlDeskBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_PANEL_CLASS(klass)->attach = attach;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/desk/kl-desk-bar.ui");
  gtk_widget_class_bind_template_child(widget_class, KlDeskBar, switcher);
  gtk_widget_class_bind_template_child(widget_class, KlDeskBar, speed);
  gtk_widget_class_bind_template_child(widget_class, KlDeskBar, scale);
  gtk_widget_class_bind_template_child(widget_class, KlDeskBar, clock);
  gtk_widget_class_bind_template_child(widget_class, KlDeskBar, state);
  gtk_widget_class_bind_template_child(widget_class, KlDeskBar, note);
  gtk_widget_class_bind_template_callback(widget_class, on_speed_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_change_value);
}

static void kl_desk_bar_init(KlDeskBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  kl_speed_fill_chooser(self->speed);
}
