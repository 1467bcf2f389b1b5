#include "ui/panels/kl-trend-chart.h"

#include "ui/panels/kl-trend-plot.h"

#include <adwaita.h>
#include <math.h>

struct _KlTrendChart {
  GtkDrawingArea parent_instance;
  const KlTrend *trend;
  KlTimeView view;
  KlTrendPlot *plot; /* made when it is needed */
  double cursor_x;   /* NaN while there is no cursor */
  int64_t drag_start_us;
  int64_t drag_column_us; /* 0 unless the chart is being dragged */
  bool has_dragged;       /* since the button went down: it is no click */
};

G_DEFINE_FINAL_TYPE(KlTrendChart, kl_trend_chart, GTK_TYPE_DRAWING_AREA)

static const KlTrendPlot *get_plot(KlTrendChart *self) {
  GtkWidget *widget = GTK_WIDGET(self);
  if (self->plot == NULL && self->trend != NULL) {
    g_autoptr(PangoLayout) text = gtk_widget_create_pango_layout(widget, "0");
    self->plot = kl_trend_plot_new(self->trend, &self->view, gtk_widget_get_width(widget),
                                   gtk_widget_get_height(widget), text);
  }
  return self->plot;
}

static void drop_plot(KlTrendChart *self) { g_clear_pointer(&self->plot, kl_trend_plot_free); }

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  KlTrendChart *self = KL_TREND_CHART(area);
  const KlTrendPlot *plot = get_plot(self);
  if (plot == NULL)
    return;
  KlTrendTheme theme = { .is_dark = adw_style_manager_get_dark(adw_style_manager_get_default()) };
  gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(self)), &theme.foreground);
  if (self->trend->is_in_past)
    kl_trend_plot_draw_past(plot, cr, &theme, self->trend->shown_us);
  else
    kl_trend_plot_draw(plot, cr, &theme);
  kl_trend_plot_draw_cursor(plot, cr, &theme, self->cursor_x);
}

void kl_trend_chart_show(KlTrendChart *self, const KlTrend *trend) {
  self->trend = trend;
  drop_plot(self);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* The view */

static bool get_recorded(KlTrendChart *self, KlInterval *recorded) {
  return self->trend != NULL && kl_trend_get_extent(self->trend, recorded);
}

const KlTimeView *kl_trend_chart_get_view(KlTrendChart *self) { return &self->view; }

bool kl_trend_chart_get_shown(KlTrendChart *self, KlInterval *shown) {
  KlInterval recorded;
  if (!get_recorded(self, &recorded))
    return false;
  *shown = kl_time_view_get(&self->view, recorded);
  return true;
}

static void announce_view(KlTrendChart *self) {
  kl_trend_chart_show(self, self->trend);
  g_signal_emit_by_name(self, "view-changed");
}

static void move_to(KlTrendChart *self, int64_t start_us) {
  KlInterval recorded;
  if (get_recorded(self, &recorded))
    kl_time_view_move_to(&self->view, recorded, start_us);
  announce_view(self);
}

static void pan(KlTrendChart *self, double spans) {
  KlInterval shown;
  if (kl_trend_chart_get_shown(self, &shown))
    move_to(self, shown.start_us + (int64_t)(spans * (double)(shown.end_us - shown.start_us)));
}

static void zoom_at(KlTrendChart *self, int zoom, double anchor) {
  KlInterval recorded;
  if (!get_recorded(self, &recorded))
    recorded = (KlInterval){ 0 };
  kl_time_view_zoom(&self->view, recorded, zoom, anchor);
}

void kl_trend_chart_set_zoom(KlTrendChart *self, int zoom) {
  bool was_held = self->view.is_held;
  zoom_at(self, zoom, 0.5);
  self->view.is_held = self->view.is_held && was_held;
  announce_view(self);
}

void kl_trend_chart_set_held(KlTrendChart *self, bool is_held) {
  KlInterval shown = { 0 };
  self->view.is_held = kl_trend_chart_get_shown(self, &shown) && is_held;
  self->view.start_us = shown.start_us;
  announce_view(self);
}

void kl_trend_chart_show_all(KlTrendChart *self) {
  KlInterval recorded;
  if (get_recorded(self, &recorded))
    self->view =
        (KlTimeView){ .zoom = kl_time_view_find_zoom(recorded.end_us - recorded.start_us) };
  announce_view(self);
}

void kl_trend_chart_reveal(KlTrendChart *self, int64_t time_us) {
  KlInterval shown;
  if (kl_trend_chart_get_shown(self, &shown) &&
      (time_us < shown.start_us || time_us >= shown.end_us))
    move_to(self, time_us - (shown.end_us - shown.start_us) / 2);
}

/* The pointer */

bool kl_trend_chart_get_cursor(KlTrendChart *self, int64_t *time_us) {
  return !isnan(self->cursor_x) && get_plot(self) != NULL &&
         kl_trend_plot_get_time(self->plot, self->cursor_x, time_us);
}

static void move_cursor(KlTrendChart *self, double x) {
  self->cursor_x = x;
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit_by_name(self, "cursor-moved");
}

static void hide_cursor(KlTrendChart *self) { move_cursor(self, NAN); }

static void choose_time(KlTrendChart *self) {
  enum { REACH = 4 }; /* pixels */
  int64_t time_us;
  if (kl_trend_chart_get_cursor(self, &time_us))
    g_signal_emit_by_name(
        self, "time-chosen",
        kl_trend_snap(self->trend, time_us, REACH * kl_trend_plot_get_column_time(self->plot)));
}

static void on_drag_begin(KlTrendChart *self) {
  self->has_dragged = false;
  gtk_widget_grab_focus(GTK_WIDGET(self));
  KlInterval shown;
  if (get_plot(self) == NULL || !kl_trend_chart_get_shown(self, &shown))
    return;
  self->drag_start_us = shown.start_us;
  self->drag_column_us = kl_trend_plot_get_column_time(self->plot);
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "grabbing");
}

static void on_drag_update(KlTrendChart *self, double x, double y) {
  /* A click that trembles is still a click. */
  self->has_dragged |= gtk_drag_check_threshold(GTK_WIDGET(self), 0, 0, (int)x, (int)y);
  if (self->drag_column_us > 0 && self->has_dragged)
    move_to(self, self->drag_start_us - (int64_t)x * self->drag_column_us);
}

static void on_drag_end(KlTrendChart *self) {
  self->drag_column_us = 0;
  gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
  if (!self->has_dragged)
    choose_time(self);
}

static gboolean on_scroll(KlTrendChart *self, double x, double y, GtkEventController *controller) {
  if (get_plot(self) == NULL || self->drag_column_us > 0)
    return GDK_EVENT_PROPAGATE;
  if (y == 0 || (gtk_event_controller_get_current_event_state(controller) & GDK_SHIFT_MASK) != 0) {
    pan(self, (x + y) / 10);
    return GDK_EVENT_STOP;
  }
  zoom_at(self, (int)self->view.zoom + (y > 0 ? 1 : -1),
          kl_trend_plot_locate(self->plot, self->cursor_x));
  announce_view(self);
  return GDK_EVENT_STOP;
}

/* The keys */

static void step_cursor(KlTrendChart *self, int pixels) {
  int width = gtk_widget_get_width(GTK_WIDGET(self));
  move_cursor(self, isnan(self->cursor_x) ? width / 2.0 : CLAMP(self->cursor_x + pixels, 0, width));
}

static gboolean on_key(KlTrendChart *self, guint key, guint code, GdkModifierType state) {
  if ((state & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0)
    return GDK_EVENT_PROPAGATE;
  int direction = key == GDK_KEY_Left || key == GDK_KEY_Page_Up ? -1 : 1;
  switch (key) {
  case GDK_KEY_Left:
  case GDK_KEY_Right:
    if ((state & GDK_SHIFT_MASK) != 0)
      step_cursor(self, 2 * direction);
    else
      pan(self, 0.1 * direction);
    break;
  case GDK_KEY_Page_Up:
  case GDK_KEY_Page_Down:
    pan(self, direction);
    break;
  case GDK_KEY_plus:
  case GDK_KEY_equal:
  case GDK_KEY_KP_Add:
    kl_trend_chart_set_zoom(self, (int)self->view.zoom - 1);
    break;
  case GDK_KEY_minus:
  case GDK_KEY_KP_Subtract:
    kl_trend_chart_set_zoom(self, (int)self->view.zoom + 1);
    break;
  case GDK_KEY_0:
    kl_trend_chart_show_all(self);
    break;
  case GDK_KEY_Return:
  case GDK_KEY_KP_Enter:
    choose_time(self);
    break;
  case GDK_KEY_Home:
    move_to(self, INT64_MIN);
    break;
  case GDK_KEY_End:
    kl_trend_chart_set_held(self, false);
    break;
  default:
    return GDK_EVENT_PROPAGATE;
  }
  return GDK_EVENT_STOP;
}

static void kl_trend_chart_finalize(GObject *object) {
  drop_plot(KL_TREND_CHART(object));
  G_OBJECT_CLASS(kl_trend_chart_parent_class)->finalize(object);
}

static void kl_trend_chart_class_init(KlTrendChartClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_trend_chart_finalize;
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_IMG);
  static const char *const SIGNALS[] = { "view-changed", "cursor-moved" };
  for (size_t i = 0; i < G_N_ELEMENTS(SIGNALS); i++)
    g_signal_new(SIGNALS[i], KL_TYPE_TREND_CHART, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
  g_signal_new("time-chosen", KL_TYPE_TREND_CHART, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 1, G_TYPE_INT64);
}

static void kl_trend_chart_init(KlTrendChart *self) {
  GtkWidget *widget = GTK_WIDGET(self);
  self->cursor_x = NAN;
  self->view.zoom = kl_time_view_find_zoom(G_TIME_SPAN_MINUTE);
  gtk_widget_set_focusable(widget, TRUE);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
  g_signal_connect(self, "resize", G_CALLBACK(drop_plot), NULL);

  GtkEventController *motion = gtk_event_controller_motion_new();
  g_signal_connect_swapped(motion, "enter", G_CALLBACK(move_cursor), self);
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(move_cursor), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(hide_cursor), self);
  gtk_widget_add_controller(widget, motion);

  GtkGesture *drag = gtk_gesture_drag_new();
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
  gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));

  GtkEventController *scroll = gtk_event_controller_scroll_new(
      GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES | GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);
  g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
  gtk_widget_add_controller(widget, scroll);

  GtkEventController *keys = gtk_event_controller_key_new();
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gtk_widget_add_controller(widget, keys);
}
