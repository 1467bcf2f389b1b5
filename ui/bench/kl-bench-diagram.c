#include "ui/bench/kl-bench-diagram.h"

#include "ui/model/kl-axis.h"
#include "ui/model/kl-display.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-trend-plot.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* In pixels. */
enum {
  GAP = 6,
  NAME_WIDTH = 140,
  BIT_NAME_WIDTH = 250,
  SCALE_WIDTH = 50,
  VALUE_WIDTH = 84,
  TIME_VALUE_WIDTH = 110,
  DATE_VALUE_WIDTH = 160,
  AXIS_HEIGHT = 24,
  LOGICAL_HEIGHT = 26,
  NUMBER_HEIGHT = 42,
  STEADY_HEIGHT = 20,
  LABEL_WIDTH = 160,
  DOT_SPACING = 8,
};
enum { FIRST_SPAN_CYCLES = 10, MAX_STRETCH = 3, MANY_PINS = 6 };

/* In the order of the template's list. */
static const uint64_t span_cycles[] = { 20, 200, 2000, UINT64_MAX };

struct _KlBenchDiagram {
  AdwBin parent_instance;
  KlBench *bench;
  GtkWidget *chart, *scrollbar;
  GtkAdjustment *scroll;
  GtkDropDown *span;
  GtkCheckButton *hide_steady;
  double cursor_x;
};

G_DEFINE_FINAL_TYPE(KlBenchDiagram, kl_bench_diagram, ADW_TYPE_BIN)

/* What one drawing of the chart shares. */
typedef struct {
  cairo_t *cr;
  PangoLayout *text;
  GdkRGBA foreground;
  bool is_dark;
  int left, columns, value_width, bottom;
  int64_t period_us, start_us, end_us, column_us;
  int64_t read_us; /* the time whose values stand beside the lanes */
} Canvas;

static const KlBenchTrace *get_trace(KlBenchDiagram *self, guint index) {
  return &g_array_index(kl_bench_get_traces(self->bench), KlBenchTrace, index);
}

static bool is_logical(const KlBenchTrace *trace) {
  return trace->bit != NULL || trace->port->place.type == KL_TYPE_BOOL;
}

/* The least; 0 if it is hidden. Words have many bits, so only those that move get lanes. */
static bool has_many_outputs(KlBench *bench) {
  return kl_bench_get_call(bench)->outputs->len >= MANY_PINS;
}

static int get_lane_height(KlBenchDiagram *self, const KlBenchTrace *trace) {
  if (trace->has_changed)
    return is_logical(trace) ? LOGICAL_HEIGHT : NUMBER_HEIGHT;
  bool may_hide = !trace->is_output || (has_many_outputs(self->bench) && trace->first == 0);
  if (trace->bit != NULL || (may_hide && gtk_check_button_get_active(self->hide_steady)))
    return 0;
  return is_logical(trace) ? LOGICAL_HEIGHT : STEADY_HEIGHT;
}

static int measure_lanes(KlBenchDiagram *self) {
  int total = 0;
  for (guint i = 0; self->bench != NULL && i < kl_bench_get_traces(self->bench)->len; i++)
    total += get_lane_height(self, get_trace(self, i));
  return total;
}

static void set_colour(const Canvas *canvas, GdkRGBA colour, double alpha) {
  colour.alpha *= (float)alpha;
  gdk_cairo_set_source_rgba(canvas->cr, &colour);
}

static void fill(const Canvas *canvas, double alpha, double x, double y, double width,
                 double height) {
  set_colour(canvas, canvas->foreground, alpha);
  cairo_rectangle(canvas->cr, x, y, width, height);
  cairo_fill(canvas->cr);
}

/* Within `width` from `x`; `y` is its middle. */
static void draw_text(const Canvas *canvas, const char *text, double x, int width,
                      PangoAlignment alignment, double y) {
  int height;
  pango_layout_set_text(canvas->text, text, -1);
  pango_layout_set_width(canvas->text, width * PANGO_SCALE);
  pango_layout_set_alignment(canvas->text, alignment);
  pango_layout_get_pixel_size(canvas->text, NULL, &height);
  cairo_move_to(canvas->cr, round(x), round(y - height / 2.0));
  pango_cairo_show_layout(canvas->cr, canvas->text);
  cairo_new_path(canvas->cr);
}

static int locate_time(const Canvas *canvas, int64_t time_us) {
  return canvas->left + (int)((time_us - canvas->start_us) / canvas->column_us);
}

/* In seconds, unless the step is whole minutes or hours. */
static char *format_time(int64_t time_us, int64_t step_us) {
  if (step_us % G_TIME_SPAN_HOUR == 0)
    return g_strdup_printf(_("%lld h"), (long long)(time_us / G_TIME_SPAN_HOUR));
  if (step_us % G_TIME_SPAN_MINUTE == 0)
    return g_strdup_printf(_("%lld min"), (long long)(time_us / G_TIME_SPAN_MINUTE));
  g_autofree char *seconds =
      kl_value_format(kl_value_real(KL_TYPE_F64, (double)time_us / G_USEC_PER_SEC));
  return g_strdup_printf(_("%s s"), seconds);
}

static void draw_time_axis(const Canvas *canvas) {
  int64_t end_us = canvas->start_us + canvas->column_us * canvas->columns;
  g_autofree char *longest = format_time(end_us / canvas->period_us * canvas->period_us, 1);
  int width;
  pango_layout_set_text(canvas->text, longest, -1);
  pango_layout_get_pixel_size(canvas->text, &width, NULL);
  int64_t step_us =
      kl_time_axis_step(MAX(canvas->period_us, canvas->column_us * (width + 6 * GAP)));
  for (int64_t time_us = (canvas->start_us + step_us - 1) / step_us * step_us; time_us <= end_us;
       time_us += step_us) {
    int x = locate_time(canvas, time_us);
    g_autofree char *label = format_time(time_us, step_us);
    fill(canvas, 0.1, x, 0, 1, canvas->bottom + 3);
    set_colour(canvas, canvas->foreground, 0.7);
    draw_text(canvas, label, x - LABEL_WIDTH / 2.0, LABEL_WIDTH, PANGO_ALIGN_CENTER,
              canvas->bottom + AXIS_HEIGHT / 2.0);
  }
}

/* There is no room for a date, which the cursor reads. */
static char *format_extreme(KlType type, double value) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  if (type == KL_TYPE_TIME)
    return kl_display_exact(kl_value_real(type, value));
  return g_strdup(type == KL_TYPE_DATETIME ? ""
                                           : g_ascii_formatd(text, sizeof text, "%.4g", value));
}

/* The extremes in view fill the lane; a steady value lies between zero and itself. */
static KlAxis fit_lane(const Canvas *canvas, KlType type, const KlColumn *columns, double top,
                       double bottom) {
  KlRange range = { .min = INFINITY, .max = -INFINITY };
  for (int i = 0; i < canvas->columns; i++) {
    kl_range_include(&range, columns[i].min);
    kl_range_include(&range, columns[i].max);
  }
  if (range.min > range.max)
    return (KlAxis){ .step = 1, .divisions = 1 };
  if (range.min == range.max)
    kl_range_include(&range, range.min == 0 ? 1 : 0);
  set_colour(canvas, canvas->foreground, 0.55);
  for (int is_top = 0; is_top < 2; is_top++) {
    g_autofree char *label = format_extreme(type, is_top ? range.max : range.min);
    draw_text(canvas, label, canvas->left - GAP - SCALE_WIDTH, SCALE_WIDTH, PANGO_ALIGN_RIGHT,
              is_top ? top + 2 : bottom - 2);
  }
  double step = range.max - range.min;
  return (KlAxis){ .first = range.min / step, .step = step, .divisions = 1 };
}

/* While there is room, a dot marks each cycle. */
static void draw_dots(const Canvas *canvas, const KlBenchTrace *trace, const KlAxis *axis,
                      double bottom, double height) {
  if (canvas->period_us < canvas->column_us * DOT_SPACING)
    return;
  for (int64_t time_us = canvas->start_us; time_us < canvas->end_us; time_us += canvas->period_us) {
    double value;
    if (!kl_pen_history_get_value(trace->history, time_us, &value) || isnan(value))
      continue;
    cairo_arc(canvas->cr, locate_time(canvas, time_us) + 0.5,
              bottom + 0.5 - height * kl_axis_locate(axis, value), 2.2, 0, 2 * G_PI);
    cairo_fill(canvas->cr);
  }
}

static void draw_captions(const Canvas *canvas, const KlBenchTrace *trace, double y) {
  int indent = trace->bit != NULL ? 4 * GAP : 2 * GAP;
  int width =
      canvas->left - indent - (is_logical(trace) || !trace->has_changed ? GAP : SCALE_WIDTH / 2);
  draw_text(canvas, trace->bit != NULL ? _(trace->bit->label) : trace->port->name, indent, width,
            PANGO_ALIGN_LEFT, y);
  double value;
  if (!kl_pen_history_get_value(trace->history, canvas->read_us, &value))
    return;
  g_autofree char *text = kl_display_value(kl_value_real(trace->port->place.type, value));
  draw_text(canvas, text, canvas->left + canvas->columns + GAP, canvas->value_width - 3 * GAP,
            PANGO_ALIGN_RIGHT, y);
}

static void draw_lane(const Canvas *canvas, const KlBenchTrace *trace, int top, int height) {
  g_autofree KlColumn *columns = g_new(KlColumn, canvas->columns);
  kl_pen_history_resample(trace->history, canvas->start_us, canvas->column_us, columns,
                          canvas->columns);
  GdkRGBA colour = kl_trend_plot_get_colour(trace->is_output, canvas->is_dark);
  int bottom = top + height - GAP - 1;
  int swing = height - 2 * GAP - 1;
  KlAxis axis = { .step = 1, .divisions = 1 };
  fill(canvas, 0.07, 0, top + height - 1, canvas->left + canvas->columns + canvas->value_width, 1);
  if (is_logical(trace)) {
    for (int i = 0; i < canvas->columns; i++)
      if (columns[i].max > 0)
        cairo_rectangle(canvas->cr, canvas->left + i, bottom - swing, 1, swing + 1);
    set_colour(canvas, colour, 0.22);
    cairo_fill(canvas->cr);
  } else if (trace->has_changed) {
    axis = fit_lane(canvas, trace->port->place.type, columns, bottom - swing, bottom);
  } else {
    bottom -= swing / 2;
    swing = 0;
  }
  set_colour(canvas, colour, 1);
  cairo_set_line_width(canvas->cr, 1.4);
  cairo_set_line_join(canvas->cr, CAIRO_LINE_JOIN_BEVEL);
  kl_trend_plot_stroke(canvas->cr, columns, canvas->columns, &axis, canvas->left, bottom, swing);
  draw_dots(canvas, trace, &axis, bottom, swing);
  draw_captions(canvas, trace, top + height / 2.0);
}

static void draw_lanes(KlBenchDiagram *self, const Canvas *canvas) {
  double stretch = CLAMP((double)canvas->bottom / MAX(measure_lanes(self), 1), 1, MAX_STRETCH);
  int top = -(int)gtk_adjustment_get_value(self->scroll);
  cairo_save(canvas->cr);
  cairo_rectangle(canvas->cr, 0, 0, canvas->left + canvas->columns + canvas->value_width,
                  canvas->bottom);
  cairo_clip(canvas->cr);
  for (guint i = 0; i < kl_bench_get_traces(self->bench)->len && top < canvas->bottom; i++) {
    int height = (int)(stretch * get_lane_height(self, get_trace(self, i)));
    if (height > 0 && top + height > 0)
      draw_lane(canvas, get_trace(self, i), top, height);
    top += height;
  }
  cairo_restore(canvas->cr);
}

/* The span doubles as the run fills it, up to the chosen one, and from then on it scrolls. */
static void choose_span(KlBenchDiagram *self, Canvas *canvas) {
  uint64_t cycles = kl_bench_get_cycle(self->bench);
  uint64_t span = FIRST_SPAN_CYCLES;
  while (span < cycles)
    span *= 2;
  span = MIN(span, span_cycles[gtk_drop_down_get_selected(self->span)]);
  canvas->period_us = kl_bench_get_period(self->bench);
  canvas->end_us = (int64_t)cycles * canvas->period_us;
  canvas->start_us = MAX(0, canvas->end_us - (int64_t)span * canvas->period_us);
  canvas->column_us = ((int64_t)span * canvas->period_us + canvas->columns - 1) / canvas->columns;
  canvas->read_us = canvas->end_us - canvas->period_us;
}

static void draw_cursor(Canvas *canvas, double x) {
  if (!(x >= canvas->left && x < locate_time(canvas, canvas->end_us)))
    return;
  int64_t index =
      (canvas->start_us + ((int64_t)x - canvas->left) * canvas->column_us) / canvas->period_us;
  canvas->read_us = index * canvas->period_us;
  int left = locate_time(canvas, canvas->read_us);
  int width = locate_time(canvas, canvas->read_us + canvas->period_us) - left;
  fill(canvas, width > 2 ? 0.1 : 0.5, left, 0, MAX(width, 1), canvas->bottom);
  g_autofree char *label = g_strdup_printf(_("Cycle %lld"), (long long)index + 1);
  set_colour(canvas, canvas->foreground, 1);
  draw_text(canvas, label, 2 * GAP, NAME_WIDTH - 4 * GAP, PANGO_ALIGN_LEFT,
            canvas->bottom + AXIS_HEIGHT / 2.0);
}

/* The name of a bit is a phrase. */
static int measure_names(KlBenchDiagram *self) {
  for (guint i = 0; self->bench != NULL && i < kl_bench_get_traces(self->bench)->len; i++)
    if (get_trace(self, i)->bit != NULL)
      return BIT_NAME_WIDTH;
  return NAME_WIDTH;
}

static int measure_values(KlBenchDiagram *self) {
  int width = VALUE_WIDTH;
  for (guint i = 0; self->bench != NULL && i < kl_bench_get_traces(self->bench)->len; i++) {
    KlType type = get_trace(self, i)->port->place.type;
    if (kl_type_is_temporal(type))
      width = MAX(width, type == KL_TYPE_TIME ? TIME_VALUE_WIDTH : DATE_VALUE_WIDTH);
  }
  return width;
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  KlBenchDiagram *self = data;
  int left = measure_names(self);
  int value_width = measure_values(self);
  g_autoptr(PangoLayout) text = gtk_widget_create_pango_layout(self->chart, NULL);
  Canvas canvas = { .cr = cr,
                    .text = text,
                    .is_dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
                    .left = left,
                    .columns = width - left - value_width,
                    .value_width = value_width,
                    .bottom = height - AXIS_HEIGHT };
  if (self->bench == NULL || canvas.columns <= 0)
    return;
  pango_layout_set_ellipsize(text, PANGO_ELLIPSIZE_END);
  gtk_style_context_get_color(gtk_widget_get_style_context(self->chart), &canvas.foreground);
  choose_span(self, &canvas);
  draw_time_axis(&canvas);
  draw_cursor(&canvas, self->cursor_x);
  draw_lanes(self, &canvas);
}

static void refresh(KlBenchDiagram *self) {
  int page = MAX(1, gtk_widget_get_height(self->chart) - AXIS_HEIGHT);
  int total = measure_lanes(self);
  gtk_adjustment_configure(self->scroll, gtk_adjustment_get_value(self->scroll), 0,
                           MAX(total, page), LOGICAL_HEIGHT, page, page);
  /* Not hidden: this also runs in the middle of layout. */
  gtk_widget_set_opacity(self->scrollbar, total > page);
  gtk_widget_queue_draw(self->chart);
}

static gboolean on_scroll(KlBenchDiagram *self, double dx, double dy) {
  gtk_adjustment_set_value(self->scroll,
                           gtk_adjustment_get_value(self->scroll) + dy * NUMBER_HEIGHT);
  return GDK_EVENT_STOP;
}

static void on_motion(KlBenchDiagram *self, double x) {
  self->cursor_x = x;
  gtk_widget_queue_draw(self->chart);
}

static void on_leave(KlBenchDiagram *self) { on_motion(self, NAN); }

void kl_bench_diagram_set_bench(KlBenchDiagram *self, KlBench *bench) {
  if (self->bench != NULL)
    g_signal_handlers_disconnect_by_data(self->bench, self);
  g_set_object(&self->bench, bench);
  kl_parts_listen(bench, self, G_CALLBACK(refresh), "changed", NULL);
  gtk_check_button_set_label(self->hide_steady, has_many_outputs(bench) ? _("Hide idle pins")
                                                                        : _("Hide steady inputs"));
  /* Or they would push the outputs out of view. */
  gtk_check_button_set_active(self->hide_steady,
                              kl_bench_get_call(bench)->inputs->len >= MANY_PINS);
  gtk_adjustment_set_value(self->scroll, 0);
  refresh(self);
}

static void kl_bench_diagram_dispose(GObject *object) {
  g_clear_object(&KL_BENCH_DIAGRAM(object)->bench);
  G_OBJECT_CLASS(kl_bench_diagram_parent_class)->dispose(object);
}

static void kl_bench_diagram_class_init(KlBenchDiagramClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_bench_diagram_dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/bench/kl-bench-diagram.ui");
  gtk_widget_class_bind_template_child(widget_class, KlBenchDiagram, chart);
  gtk_widget_class_bind_template_child(widget_class, KlBenchDiagram, scrollbar);
  gtk_widget_class_bind_template_child(widget_class, KlBenchDiagram, scroll);
  gtk_widget_class_bind_template_child(widget_class, KlBenchDiagram, span);
  gtk_widget_class_bind_template_child(widget_class, KlBenchDiagram, hide_steady);
  gtk_widget_class_bind_template_callback(widget_class, on_scroll);
  gtk_widget_class_bind_template_callback(widget_class, on_motion);
  gtk_widget_class_bind_template_callback(widget_class, on_leave);
}

static void kl_bench_diagram_init(KlBenchDiagram *self) {
  self->cursor_x = NAN;
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->chart), draw, self, NULL);
  kl_parts_listen(self->chart, self, G_CALLBACK(refresh), "resize", NULL);
  kl_parts_listen(self->span, self, G_CALLBACK(refresh), "notify::selected", NULL);
  kl_parts_listen(self->hide_steady, self, G_CALLBACK(refresh), "toggled", NULL);
  kl_parts_listen(self->scroll, self->chart, G_CALLBACK(gtk_widget_queue_draw), "value-changed",
                  NULL);
}
