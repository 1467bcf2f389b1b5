/* Drawing a plot that is laid out. */
#include "ui/panels/kl-trend-plot-private.h"

#include <math.h>
#include <pango/pangocairo.h>

enum { LANE_MARGIN = 3 }; /* in pixels */

GdkRGBA kl_trend_plot_get_colour(guint colour, bool is_dark) {
  static const char *const PALETTE[KL_TREND_MAX_PENS][2] = {
    { "#1c71d8", "#62a0ea" }, { "#e66100", "#ffa348" }, { "#1f9459", "#57e389" },
    { "#9141ac", "#dc8add" }, { "#c01c28", "#f66151" }, { "#008b99", "#4fd2e0" },
    { "#a88100", "#f8e45c" }, { "#d6409f", "#ff8ac2" }, { "#865e3c", "#cdab8f" },
    { "#5e5c64", "#c0bfbc" }, { "#668c00", "#b5d94c" }, { "#3d2f9e", "#a29bff" },
  };
  GdkRGBA rgba;
  gdk_rgba_parse(&rgba, PALETTE[colour][is_dark]);
  return rgba;
}

static void set_colour(cairo_t *cr, GdkRGBA colour, double alpha) {
  cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha * alpha);
}

static GdkRGBA get_pen_colour(const Trace *trace, const KlTrendTheme *theme) {
  return kl_trend_plot_get_colour(trace->pen->colour, theme->is_dark);
}

/* `align` is the part of the text that lies left of `x`; `y` is its middle. */
static void draw_text(const KlTrendPlot *plot, cairo_t *cr, const char *text, double x,
                      double align, double y) {
  cairo_move_to(cr, round(x - measure(plot, text) * align), round(y - plot->line_height / 2.0));
  pango_cairo_show_layout(cr, plot->text);
  cairo_new_path(cr);
}

static void fill(cairo_t *cr, double x, double y, double width, double height) {
  cairo_rectangle(cr, x, y, width, height);
  cairo_fill(cr);
}

static double get_time_label_y(const KlTrendPlot *plot) {
  return plot->bottom + (GAP + plot->line_height) / 2.0 + 1;
}

static int64_t get_end(const KlTrendPlot *plot) {
  return plot->start_us + plot->column_us * (plot->right - plot->left);
}

static double get_x(const KlTrendPlot *plot, int64_t time_us) {
  return plot->left + floor((double)(time_us - plot->start_us) / (double)plot->column_us);
}

/* The first column may begin a little before the time that was asked for, and so the day before. */
static int64_t get_first_moment(const KlTrendPlot *plot) {
  return plot->start_us + plot->column_us - 1;
}

static bool spans_dates(const KlTrendPlot *plot) {
  return kl_time_axis_first_tick(get_first_moment(plot) + 1, G_TIME_SPAN_DAY) < get_end(plot);
}

static void draw_dates(const KlTrendPlot *plot, cairo_t *cr, const KlTrendTheme *theme) {
  g_autofree char *first = kl_time_axis_format(get_first_moment(plot), G_TIME_SPAN_DAY);
  g_autofree char *last = kl_time_axis_format(get_end(plot) - 1, G_TIME_SPAN_DAY);
  g_autofree char *dates = g_strconcat(first, spans_dates(plot) ? " – " : NULL, last, NULL);
  set_colour(cr, theme->foreground, 0.55);
  draw_text(plot, cr, dates, plot->right, 1, plot->top / 2.0);
}

/* It leaves room for a flag at `flag_x`, unless that is NaN. */
static void draw_time_axis(const KlTrendPlot *plot, cairo_t *cr, const KlTrendTheme *theme,
                           double flag_x) {
  const char *flag = spans_dates(plot) ? "0000-00-00 00:00:00.000" : "00:00:00.000";
  int flag_half = measure(plot, flag) / 2 + 2 * GAP;
  int64_t step_us = kl_time_axis_step(plot->column_us * (measure(plot, "0000-00-00") + 2 * GAP));
  if (step_us < G_TIME_SPAN_SECOND)
    step_us = kl_time_axis_step(plot->column_us * (measure(plot, "00:00:00.000") + 3 * GAP));
  /* Each tick is looked for anew, since a day is longer or shorter when the clocks change. */
  for (int64_t time_us = kl_time_axis_first_tick(plot->start_us, step_us); time_us < get_end(plot);
       time_us = kl_time_axis_first_tick(time_us + step_us / 2, step_us)) {
    int x = plot->left + (int)((time_us - plot->start_us) / plot->column_us);
    set_colour(cr, theme->foreground, 0.1);
    fill(cr, x, plot->top, 1, plot->bottom - plot->top + 2);
    g_autofree char *label = kl_time_axis_format_tick(time_us, step_us);
    set_colour(cr, theme->foreground, 0.7);
    int half = measure(plot, label) / 2;
    if (x >= half && x + half <= plot->right + 2 * GAP && !(fabs(x - flag_x) < half + flag_half))
      draw_text(plot, cr, label, x, 0.5, get_time_label_y(plot));
  }
}

static double get_tick_y(const KlTrendPlot *plot, double tick) {
  double height = plot->curves_bottom - plot->top;
  return round(plot->curves_bottom - height * tick / plot->axes[0].divisions);
}

/* Among several axes, each is topped with a dot for each of its pens, and a lone pen also lends
 * it its colour. */
static void draw_value_axis(const KlTrendPlot *plot, cairo_t *cr, const KlTrendTheme *theme,
                            guint axis) {
  int pens = 0;
  for (guint i = plot->trace_count; plot->axis_count > 1 && i-- > 0;) {
    const Trace *trace = &plot->traces[i];
    if (is_logical(trace) || trace->slot != axis)
      continue;
    set_colour(cr, get_pen_colour(trace, theme), 1);
    cairo_arc(cr, plot->axis_right[axis] - (pens++ + 0.5) * (DOT_SIZE + 1), GAP + 1, DOT_SIZE / 2.0,
              0, 2 * G_PI);
    cairo_fill(cr);
  }
  if (pens != 1)
    set_colour(cr, theme->foreground, 0.7);
  for (int tick = 0; tick <= plot->axes[axis].divisions; tick++) {
    g_autofree char *label = kl_axis_format_tick(&plot->axes[axis], tick);
    draw_text(plot, cr, label, plot->axis_right[axis], 1, get_tick_y(plot, tick));
  }
}

void kl_trend_plot_stroke(cairo_t *cr, const KlColumn *columns, int count, const KlAxis *axis,
                          int left, double bottom, double height) {
  double previous = NAN;
  for (int i = 0; i < count; i++) {
    const KlColumn *column = &columns[i];
    bool starts_high = previous - column->min > column->max - previous;
    const double values[] = { starts_high ? column->max : column->min,
                              starts_high ? column->min : column->max, column->last };
    for (size_t k = 0; k < G_N_ELEMENTS(values); k++) {
      if (!isnan(values[k]) && (k == 0 || values[k] != previous)) {
        double x = left + i + 0.5;
        double y = bottom + 0.5 - height * kl_axis_locate(axis, values[k]);
        if (isnan(previous))
          cairo_move_to(cr, x, y);
        cairo_line_to(cr, x, y);
      }
      previous = values[k];
    }
  }
  cairo_stroke(cr);
}

/* Where the curve is a recorder's, the run may have seen a pulse that fell between its samples. */
static void shade_unrecorded(const KlTrendPlot *plot, cairo_t *cr, const Trace *trace,
                             GdkRGBA colour, const KlAxis *axis, double bottom, double height) {
  for (int i = 0; trace->sampled != NULL && i < plot->right - plot->left; i++) {
    const KlColumn *sampled = &trace->sampled[i];
    if (sampled->max > trace->columns[i].max || sampled->min < trace->columns[i].min) {
      double low = height * kl_axis_locate(axis, sampled->min);
      double high = height * kl_axis_locate(axis, sampled->max);
      cairo_rectangle(cr, plot->left + i, round(bottom - high), 1, round(high - low) + 1);
    }
  }
  set_colour(cr, colour, 0.12);
  cairo_fill(cr);
}

static void draw_lane(const KlTrendPlot *plot, cairo_t *cr, const Trace *trace, GdkRGBA colour) {
  static const KlAxis LOGICAL = { .first = 0, .step = 1, .divisions = 1 };
  int bottom = plot->bottom - (int)(plot->lane_count - 1 - trace->slot) * plot->lane_height - 1;
  int height = MAX(2, plot->lane_height - MAX(LANE_MARGIN, plot->lane_height / 3));
  shade_unrecorded(plot, cr, trace, colour, &LOGICAL, bottom, height);
  for (int i = 0; i < plot->right - plot->left; i++)
    if (trace->columns[i].max > 0)
      cairo_rectangle(cr, plot->left + i, bottom - height, 1, height + 1);
  set_colour(cr, colour, 0.25);
  cairo_fill(cr);

  set_colour(cr, colour, 1);
  cairo_set_line_width(cr, 1);
  kl_trend_plot_stroke(cr, trace->columns, plot->right - plot->left, &LOGICAL, plot->left, bottom,
                       height);
  if (plot->lane_height >= plot->line_height * 2 / 3) {
    pango_layout_set_width(plot->text, MAX_LABEL_WIDTH * PANGO_SCALE);
    draw_text(plot, cr, trace->pen->label, plot->left - GAP, 1, bottom - height / 2.0 + 1);
    pango_layout_set_width(plot->text, -1);
  }
}

/* Warnings are dotted and alarms dashed. A limit that is off its axis is not drawn. */
static void draw_limits(const KlTrendPlot *plot, cairo_t *cr, const Trace *trace, GdkRGBA colour) {
  const KlAxis *axis = &plot->axes[trace->slot];
  set_colour(cr, colour, 0.45);
  cairo_set_line_width(cr, 1);
  for (guint i = 0; i < trace->pen->limit_count; i++) {
    KlPenLimit limit = trace->pen->limits[i];
    double ticks = limit.value / axis->step - axis->first;
    if (!(ticks >= 0 && ticks <= axis->divisions))
      continue;
    cairo_set_dash(cr, (const double[]){ limit.is_alarm ? 9 : 2, 4 }, 2, 0);
    cairo_move_to(cr, plot->left, get_tick_y(plot, ticks) + 0.5);
    cairo_rel_line_to(cr, plot->right - plot->left, 0);
    cairo_stroke(cr);
  }
  cairo_set_dash(cr, NULL, 0, 0);
}

static void draw_values(const KlTrendPlot *plot, cairo_t *cr, const KlTrendTheme *theme) {
  draw_dates(plot, cr, theme);
  set_colour(cr, theme->foreground, 0.1);
  for (int tick = 0; plot->axis_count > 0 && tick <= plot->axes[0].divisions; tick++)
    fill(cr, plot->left, get_tick_y(plot, tick), plot->right - plot->left, 1);
  for (guint axis = 0; axis < plot->axis_count; axis++)
    draw_value_axis(plot, cr, theme, axis);
  for (const Trace *trace = plot->traces; trace < plot->traces + plot->trace_count; trace++)
    if (!is_logical(trace))
      draw_limits(plot, cr, trace, get_pen_colour(trace, theme));

  cairo_set_line_cap(cr, CAIRO_LINE_CAP_SQUARE);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
  for (guint i = 0; i < plot->trace_count; i++) {
    const Trace *trace = &plot->traces[i];
    if (is_logical(trace)) {
      draw_lane(plot, cr, trace, get_pen_colour(trace, theme));
      continue;
    }
    shade_unrecorded(plot, cr, trace, get_pen_colour(trace, theme), &plot->axes[trace->slot],
                     plot->curves_bottom, plot->curves_bottom - plot->top);
    set_colour(cr, get_pen_colour(trace, theme), 1);
    cairo_set_line_width(cr, 1.6);
    kl_trend_plot_stroke(cr, trace->columns, plot->right - plot->left, &plot->axes[trace->slot],
                         plot->left, plot->curves_bottom, plot->curves_bottom - plot->top);
  }
}

void kl_trend_plot_draw(const KlTrendPlot *plot, cairo_t *cr, const KlTrendTheme *theme) {
  draw_time_axis(plot, cr, theme, NAN);
  draw_values(plot, cr, theme);
}

/* A label on the time axis. */
static void draw_flag(const KlTrendPlot *plot, cairo_t *cr, int64_t time_us, int64_t step_us,
                      GdkRGBA paper, GdkRGBA ink) {
  double x = get_x(plot, time_us);
  g_autofree char *date = kl_time_axis_format(time_us, G_TIME_SPAN_DAY);
  g_autofree char *time = kl_time_axis_format(time_us, MIN(step_us, G_TIME_SPAN_HOUR));
  g_autofree char *label = spans_dates(plot) ? g_strjoin(" ", date, time, NULL) : g_strdup(time);
  int width = measure(plot, label) + 2 * GAP;
  double left = round(fmax(0, fmin(x - width / 2.0, plot->right + 2 * GAP - width)));
  set_colour(cr, paper, 1);
  fill(cr, left, plot->bottom + 2, width, plot->line_height + GAP - 2);
  set_colour(cr, ink, 1);
  draw_text(plot, cr, label, left + GAP, 0, get_time_label_y(plot));
}

void kl_trend_plot_draw_cursor(const KlTrendPlot *plot, cairo_t *cr, const KlTrendTheme *theme,
                               double x) {
  int64_t time_us;
  if (!kl_trend_plot_get_time(plot, x, &time_us))
    return;
  set_colour(cr, theme->foreground, 0.6);
  fill(cr, floor(x), plot->top, 1, plot->bottom - plot->top);
  float paper = theme->is_dark ? 0.9F : 0.2F;
  float ink = theme->is_dark ? 0 : 1;
  draw_flag(plot, cr, time_us, plot->column_us, (GdkRGBA){ paper, paper, paper, 1 },
            (GdkRGBA){ ink, ink, ink, 1 });
}

void kl_trend_plot_draw_past(const KlTrendPlot *plot, cairo_t *cr, const KlTrendTheme *theme,
                             int64_t time_us) {
  static const GdkRGBA BLUE = { 0.11F, 0.44F, 0.85F, 1 };
  double x = get_x(plot, time_us);
  double future = CLAMP(x + 2, plot->left, plot->right);
  bool is_in_view = x >= plot->left - 1 && x <= plot->right;
  /* The mark is pale and lies behind, so that a pulse of that very cycle shows. */
  set_colour(cr, BLUE, is_in_view ? 0.45 : 0);
  fill(cr, x - 1, plot->top, 3, plot->bottom - plot->top + 2);
  cairo_push_group(cr);
  draw_time_axis(plot, cr, theme, x);
  draw_values(plot, cr, theme);
  cairo_set_operator(cr, CAIRO_OPERATOR_DEST_OUT);
  set_colour(cr, BLUE, 0.68);
  fill(cr, future, plot->top - 1, plot->right + 1 - future, plot->bottom - plot->top + 2);
  cairo_pop_group_to_source(cr);
  cairo_paint(cr);
  if (is_in_view)
    draw_flag(plot, cr, time_us, 1, BLUE, (GdkRGBA){ 1, 1, 1, 1 });
}
