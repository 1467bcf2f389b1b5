#include "ui/window/kl-time-bar.h"

#include "ui/model/kl-run-model-hardware.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { PAGES = 20 };
enum { MARK_WIDTH = 3, MARK_HEIGHT = 7, MARK_REACH = 4 }; /* pixels */

struct _KlTimeBar {
  KlPanel parent_instance;
  GtkRange *scale;
  GtkWidget *marks, *present_button;
  GtkSpinner *spinner;
  GtkLabel *title, *hint;
  KlTimeline timeline;
};

G_DEFINE_FINAL_TYPE(KlTimeBar, kl_time_bar, KL_TYPE_PANEL)

void kl_time_bar_focus_timeline(KlTimeBar *self) { gtk_widget_grab_focus(GTK_WIDGET(self->scale)); }

static const GArray *get_marks(KlTimeBar *self) {
  return kl_run_model_get_alarm_marks(kl_panel_get_model(self));
}

/* In the coordinates of the marks. */
static graphene_rect_t get_track(KlTimeBar *self) {
  GdkRectangle trough;
  double x = 0;
  double y = 0;
  gtk_range_get_range_rect(self->scale, &trough);
  gtk_widget_translate_coordinates(GTK_WIDGET(self->scale), self->marks, trough.x, trough.y, &x,
                                   &y);
  return GRAPHENE_RECT_INIT((float)x, (float)y, (float)MAX(trough.width, 1), (float)trough.height);
}

static double count_cycles(KlTimeBar *self) {
  return (double)MAX(self->timeline.present - self->timeline.first, 1);
}

static void draw_marks(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  static const GdkRGBA COLOURS[] = { { 0.9F, 0.65F, 0.04F, 1 }, { 0.88F, 0.11F, 0.14F, 1 } };
  KlTimeBar *self = data;
  const GArray *marks = get_marks(self);
  graphene_rect_t track = get_track(self);
  /* Alarms go over warnings. */
  for (int is_alarm = 0; is_alarm <= 1 && self->timeline.present > 0; is_alarm++) {
    for (guint i = 0; i < marks->len; i++) {
      KlAlarmMark mark = g_array_index(marks, KlAlarmMark, i);
      if (mark.is_alarm != is_alarm || mark.cycle < self->timeline.first)
        continue;
      double part = (double)(mark.cycle - self->timeline.first) / count_cycles(self);
      cairo_rectangle(cr, round(track.origin.x + part * track.size.width - MARK_WIDTH / 2.0),
                      track.origin.y - MARK_HEIGHT - 2, MARK_WIDTH, MARK_HEIGHT);
    }
    gdk_cairo_set_source_rgba(cr, &COLOURS[is_alarm]);
    cairo_fill(cr);
  }
}

static uint64_t clamp_cycle(KlTimeBar *self, double cycle) {
  return (uint64_t)round(
      CLAMP(cycle, (double)self->timeline.first, (double)self->timeline.present));
}

/* A pixel may be many cycles, and whoever points at a mark means its own. */
static uint64_t snap(KlTimeBar *self, uint64_t cycle) {
  double reach = floor(MARK_REACH * count_cycles(self) / get_track(self).size.width);
  uint64_t from = clamp_cycle(self, (double)cycle - reach);
  uint64_t mark = kl_alarm_marks_find(get_marks(self), MAX(from, 1) - 1, true);
  bool is_at_end = cycle == self->timeline.first || cycle == self->timeline.present;
  return !is_at_end && mark != 0 && (double)mark <= (double)cycle + reach ? mark : cycle;
}

static void go_to(KlTimeBar *self, uint64_t cycle) {
  gtk_range_set_value(self->scale, (double)cycle);
  kl_run_model_go_to_cycle(kl_panel_get_model(self), cycle);
}

static gboolean on_change_value(KlTimeBar *self, GtkScrollType how, double value) {
  uint64_t cycle = clamp_cycle(self, value);
  go_to(self, how == GTK_SCROLL_JUMP ? snap(self, cycle) : cycle);
  return GDK_EVENT_STOP;
}

static gboolean on_key(KlTimeBar *self, guint key, guint code, GdkModifierType state) {
  if ((state & GDK_CONTROL_MASK) == 0 || (key != GDK_KEY_Left && key != GDK_KEY_Right))
    return GDK_EVENT_PROPAGATE;
  uint64_t cycle = clamp_cycle(self, gtk_range_get_value(self->scale));
  uint64_t mark = kl_alarm_marks_find(get_marks(self), cycle, key == GDK_KEY_Right);
  if (mark != 0)
    go_to(self, mark);
  return GDK_EVENT_STOP;
}

static gboolean on_query_tooltip(KlTimeBar *self, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip) {
  GdkRectangle trough;
  gtk_range_get_range_rect(self->scale, &trough);
  if (by_keyboard || self->timeline.present == 0)
    return FALSE;
  double cycles = (x - trough.x) * count_cycles(self) / MAX(trough.width, 1);
  g_autofree char *text = kl_timeline_describe(
      &self->timeline, snap(self, clamp_cycle(self, (double)self->timeline.first + cycles)));
  gtk_tooltip_set_text(tooltip, text);
  return TRUE;
}

static char *format_past(const KlTimeline *timeline) {
  uint64_t cycles = timeline->present - timeline->shown;
  if (cycles == 0)
    return g_strdup(_("In the past, earlier in the latest cycle"));
  g_autofree char *span = kl_timeline_format_span(timeline, cycles);
  return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "In the past, %llu cycle back · %s",
                                     "In the past, %llu cycles back · %s", cycles),
                         (unsigned long long)cycles, span);
}

static void say(KlTimeBar *self, const char *title, const char *hint) {
  kl_parts_set_text(self->title, title);
  kl_parts_set_text(self->hint, hint);
}

static void show_words(KlTimeBar *self) {
  KlRunModel *model = kl_panel_get_model(self);
  if (kl_run_model_is_wired(model)) {
    say(self, _("Real time only: no going back, no other speed"),
        _("Save the run, and replay it offline"));
  } else if (kl_run_model_is_busy(model)) {
    say(self, _("Going through the history…"), _("F6 cancels"));
  } else if (kl_run_model_is_in_past(model)) {
    g_autofree char *title = format_past(&self->timeline);
    say(self, title, _("A change made here starts a new future"));
  } else if (kl_run_model_is_started(model)) {
    say(self, _("The present"),
        self->timeline.first < self->timeline.present
            ? _("Drag back, or click the trend or an event")
            : _("The history starts here"));
  } else {
    say(self, _("No history yet"), _("A run can go back to any of its moments"));
  }
}

static void refresh(KlTimeBar *self) {
  KlRunModel *model = kl_panel_get_model(self);
  bool is_started = kl_run_model_is_started(model);
  bool is_in_past = kl_run_model_is_in_past(model);
  self->timeline = is_started ? kl_timeline_of(kl_run_model_get_report(model)) : (KlTimeline){ 0 };
  gtk_widget_set_sensitive(GTK_WIDGET(self->scale), kl_run_model_can_travel(model));
  /* On the way, the slider stays where the user has put it. */
  if (!kl_run_model_is_stepping(model))
    gtk_adjustment_configure(gtk_range_get_adjustment(self->scale), (double)self->timeline.shown,
                             (double)self->timeline.first, (double)self->timeline.present, 1,
                             ceil(count_cycles(self) / PAGES), 0);
  gtk_widget_queue_draw(self->marks);
  gtk_spinner_set_spinning(self->spinner, kl_run_model_is_busy(model));
  kl_parts_set_class(GTK_WIDGET(self), "past", is_in_past);
  kl_parts_set_class(self->present_button, "suggested-action", is_in_past);
  show_words(self);
}

static void attach(KlPanel *panel, KlRunModel *model) {
  KlTimeBar *self = KL_TIME_BAR(panel);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->marks), draw_marks, self, NULL);
  kl_parts_listen(model, self, G_CALLBACK(refresh), "updated", "state-changed", "busy-changed",
                  NULL);
  refresh(self);
}

static void kl_time_bar_class_init(KlTimeBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_PANEL_CLASS(klass)->attach = attach;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/window/kl-time-bar.ui");
  gtk_widget_class_bind_template_child(widget_class, KlTimeBar, scale);
  gtk_widget_class_bind_template_child(widget_class, KlTimeBar, marks);
  gtk_widget_class_bind_template_child(widget_class, KlTimeBar, present_button);
  gtk_widget_class_bind_template_child(widget_class, KlTimeBar, spinner);
  gtk_widget_class_bind_template_child(widget_class, KlTimeBar, title);
  gtk_widget_class_bind_template_child(widget_class, KlTimeBar, hint);
  gtk_widget_class_bind_template_callback(widget_class, on_change_value);
  gtk_widget_class_bind_template_callback(widget_class, on_query_tooltip);
}

static void kl_time_bar_init(KlTimeBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  GtkEventController *keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gtk_widget_add_controller(GTK_WIDGET(self->scale), keys);
}
