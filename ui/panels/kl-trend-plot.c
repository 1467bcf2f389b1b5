/* Laying a plot out. */
#include "ui/panels/kl-trend-plot-private.h"

#include <math.h>

/* In pixels. */
enum {
  MIN_AXIS_WIDTH = 30,
  MIN_PLOT_SIZE = 16,
  DIVISION_HEIGHT = 22,
  LANE_HEIGHT = 17,
  TALL_LANE_HEIGHT = 40,
};
enum { MAX_DIVISIONS = 10 };

static void choose_traces(KlTrendPlot *plot, const KlTrend *trend) {
  for (guint i = 0; i < trend->pens->len; i++) {
    Trace trace = { .pen = trend->pens->pdata[i] };
    if (!kl_pen_is_drawn(trace.pen))
      continue;
    if (is_logical(&trace))
      trace.slot = plot->lane_count++;
    plot->traces[plot->trace_count++] = trace;
  }
}

static void divide_height(KlTrendPlot *plot, int height) {
  int lanes = (int)plot->lane_count;
  plot->top = MAX(plot->line_height / 2 + GAP + DOT_SIZE, plot->line_height + 2);
  plot->bottom = height - plot->line_height - GAP;
  int room = plot->bottom - plot->top;
  if (plot->lane_count == plot->trace_count) {
    plot->lane_height = MIN(TALL_LANE_HEIGHT, room / MAX(lanes, 1));
    plot->bottom = plot->top + lanes * plot->lane_height;
    plot->curves_bottom = plot->top;
    return;
  }
  plot->lane_height = MIN(MAX(LANE_HEIGHT, room / 24), room * 3 / 5 / MAX(lanes, 1));
  plot->curves_bottom = plot->bottom - (lanes > 0 ? lanes * plot->lane_height + GAP : 0);
}

/* In columns, so that an infinity hides few of its neighbours from the scale. */
static KlRange find_range(const KlPen *pen, int64_t start_us, int64_t span_us) {
  enum { COLUMNS = 64 };
  KlColumn columns[2 * COLUMNS];
  if (pen->has_own_scale && pen->min < pen->max)
    return (KlRange){ pen->min, pen->max, pen->unit, .is_fixed = true };
  KlType type = pen->place.type;
  KlRange range = { INFINITY, -INFINITY, pen->unit, .is_integer = !kl_type_is_real(type),
                    .clock = kl_type_is_temporal(type) ? type : KL_TYPE_NONE };
  kl_pen_resample(pen, start_us, span_us / COLUMNS + 1, columns, COLUMNS);
  kl_pen_history_resample(pen->history, start_us, span_us / COLUMNS + 1, columns + COLUMNS,
                          COLUMNS);
  for (int i = 0; i < 2 * COLUMNS; i++) {
    kl_range_include(&range, columns[i].min);
    kl_range_include(&range, columns[i].max);
  }
  return range;
}

static void fit_axes(KlTrendPlot *plot, int64_t span_us) {
  KlRange ranges[KL_TREND_MAX_PENS];
  guint axis_of[KL_TREND_MAX_PENS];
  guint count = 0;
  for (guint i = 0; i < plot->trace_count; i++)
    if (!is_logical(&plot->traces[i]))
      ranges[count++] = find_range(plot->traces[i].pen, plot->start_us, span_us);
  if (count == 0)
    return;
  int divisions = MIN((plot->curves_bottom - plot->top) / DIVISION_HEIGHT, MAX_DIVISIONS);
  plot->axis_count = kl_axes_fit(ranges, count, divisions, plot->axes, axis_of);
  for (guint i = plot->trace_count; i-- > 0;)
    if (!is_logical(&plot->traces[i]))
      plot->traces[i].slot = axis_of[--count];
}

/* The first axis is next to the curves. Those that would take over half the width go unlabelled. */
static void divide_width(KlTrendPlot *plot, int width) {
  int offsets[KL_TREND_MAX_PENS];
  int used = 0;
  for (guint i = 0; i < plot->axis_count; i++) {
    int needed = MIN_AXIS_WIDTH - GAP;
    for (int tick = 0; tick <= plot->axes[i].divisions; tick++) {
      g_autofree char *label = kl_axis_format_tick(&plot->axes[i], tick);
      needed = MAX(needed, measure(plot, label));
    }
    bool fits = used + needed <= width / 2;
    offsets[i] = fits ? used : width;
    used += fits ? needed + GAP : 0;
  }
  for (guint i = 0; i < plot->trace_count; i++)
    if (is_logical(&plot->traces[i]))
      used = MAX(used, measure(plot, plot->traces[i].pen->label) + GAP);
  plot->left = used + GAP;
  plot->right = width - 2 * GAP;
  for (guint i = 0; i < plot->axis_count; i++)
    plot->axis_right[i] = plot->left - GAP - offsets[i];
}

static void resample(KlTrendPlot *plot, KlInterval shown) {
  int count = plot->right - plot->left;
  plot->column_us = (shown.end_us - shown.start_us + count - 1) / count;
  /* Scrolling by whole columns keeps the curves from shimmering. */
  plot->start_us -= plot->start_us % plot->column_us;
  if (plot->start_us + count * plot->column_us < MIN(shown.end_us, plot->end_us))
    plot->start_us += plot->column_us;
  for (guint i = 0; i < plot->trace_count; i++) {
    Trace *trace = &plot->traces[i];
    trace->columns = g_new(KlColumn, count);
    kl_pen_resample(trace->pen, plot->start_us, plot->column_us, trace->columns, count);
    if (trace->pen->store.excerpt == NULL)
      continue;
    trace->sampled = g_new(KlColumn, count);
    kl_pen_history_resample(trace->pen->history, plot->start_us, plot->column_us, trace->sampled,
                            count);
  }
}

KlTrendPlot *kl_trend_plot_new(const KlTrend *trend, const KlTimeView *view, int width, int height,
                               PangoLayout *text) {
  KlInterval recorded;
  if (!kl_trend_get_extent(trend, &recorded))
    return NULL;
  KlInterval shown = kl_time_view_get(view, recorded);
  g_autoptr(KlTrendPlot) plot = g_new0(KlTrendPlot, 1);
  plot->text = pango_layout_copy(text);
  pango_layout_set_width(plot->text, MAX_LABEL_WIDTH * PANGO_SCALE);
  pango_layout_set_ellipsize(plot->text, PANGO_ELLIPSIZE_MIDDLE);
  pango_layout_get_pixel_size(plot->text, NULL, &plot->line_height);
  plot->start_us = shown.start_us;
  plot->end_us = recorded.end_us;
  choose_traces(plot, trend);
  divide_height(plot, height);
  fit_axes(plot, shown.end_us - shown.start_us);
  divide_width(plot, width);
  pango_layout_set_width(plot->text, -1);
  if (plot->right - plot->left < MIN_PLOT_SIZE || plot->bottom - plot->top < MIN_PLOT_SIZE)
    return NULL;
  resample(plot, shown);
  return g_steal_pointer(&plot);
}

void kl_trend_plot_free(KlTrendPlot *plot) {
  for (guint i = 0; i < plot->trace_count; i++) {
    g_free(plot->traces[i].columns);
    g_free(plot->traces[i].sampled);
  }
  g_object_unref(plot->text);
  g_free(plot);
}

bool kl_trend_plot_get_time(const KlTrendPlot *plot, double x, int64_t *time_us) {
  if (!(x >= plot->left && x < plot->right))
    return false;
  *time_us = plot->start_us + ((int64_t)x - plot->left) * plot->column_us;
  return *time_us < plot->end_us;
}

int64_t kl_trend_plot_get_column_time(const KlTrendPlot *plot) { return plot->column_us; }

double kl_trend_plot_locate(const KlTrendPlot *plot, double x) {
  return fmax(0, fmin((x - plot->left) / (plot->right - plot->left), 1));
}
