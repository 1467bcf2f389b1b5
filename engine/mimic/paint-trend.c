/* A small trend. Where the value was not good there is no line, but a hatched band. */
#include "engine/base/image.h"
#include "engine/mimic/brush.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { FOOT = 18, FIELD_WIDTH = 124, GRID_LINES = 4 };

typedef struct {
  const KlBrush *brush;
  KlRect rect;
  KlMimicScale scale;
  int64_t from_us, to_us;
} Plot;

static double get_x(const Plot *plot, int64_t time_us) {
  double share = (double)(time_us - plot->from_us) / (double)(plot->to_us - plot->from_us);
  return plot->rect.x + plot->rect.width * CLAMP(share, 0, 1);
}

static double get_y(const Plot *plot, double value) {
  return plot->rect.y + plot->rect.height * (1 - kl_mimic_scale_get_share(&plot->scale, value));
}

static void trace_level(const Plot *plot, double value) {
  double y = get_y(plot, value);
  kl_brush_trace_rule(plot->brush, (KlSpot){ plot->rect.x, y },
                      (KlSpot){ plot->rect.x + plot->rect.width, y });
}

/* With the present value last. */
static GArray *fetch(const Plot *plot, const KlBinding *binding) {
  const KlBrush *brush = plot->brush;
  GArray *samples = g_array_new(FALSE, FALSE, sizeof(KlMimicSample));
  for (guint i = 0; brush->look->get_samples != NULL && i < brush->traces->len; i++) {
    const KlMimicTrace *trace = &g_array_index(brush->traces, KlMimicTrace, i);
    if (trace->place.offset == binding->place.offset)
      brush->look->get_samples(trace, plot->from_us, plot->to_us, samples,
                               brush->look->samples_data);
  }
  KlMimicSample now = { plot->to_us, kl_binding_read(binding, brush->image),
                        kl_binding_get_quality(binding, brush->image) == KL_QUALITY_GOOD };
  return g_array_append_val(samples, now);
}

static bool is_drawn(const KlMimicSample *sample) {
  return sample->is_good && isfinite(sample->value);
}

static void hatch_gaps(const Plot *plot, const GArray *samples) {
  const KlMimicSample *all = &g_array_index(samples, KlMimicSample, 0);
  for (guint i = 0; i < samples->len; i++) {
    if (is_drawn(&all[i]))
      continue;
    double from = get_x(plot, all[i].time_us);
    while (i + 1 < samples->len && !is_drawn(&all[i]))
      i++;
    double width = fmax(get_x(plot, all[i].time_us) - from, 2);
    cairo_rectangle(plot->brush->cairo, from, plot->rect.y, width, plot->rect.height);
    kl_brush_hatch(plot->brush);
    cairo_new_path(plot->brush->cairo);
  }
}

static void stroke_pen(const KlBrush *brush, KlMimicKey key) {
  if (key == KL_KEY_SET_POINT)
    kl_brush_dash(brush, brush->palette->ink, 1.2);
  else if (key == KL_KEY_SECOND)
    kl_brush_stroke(brush, brush->palette->zone, 1.5);
  else
    kl_brush_stroke(brush, brush->palette->number, 2);
}

static void draw_pen(const Plot *plot, KlMimicKey key) {
  const KlBrush *brush = plot->brush;
  if (brush->bound->bindings[key] == NULL)
    return;
  g_autoptr(GArray) samples = fetch(plot, brush->bound->bindings[key]);
  if (key == KL_KEY_VALUE)
    hatch_gaps(plot, samples);
  for (guint i = 0; i < samples->len; i++) {
    const KlMimicSample *sample = &g_array_index(samples, KlMimicSample, i);
    if (is_drawn(sample))
      cairo_line_to(brush->cairo, get_x(plot, sample->time_us), get_y(plot, sample->value));
    else
      cairo_new_sub_path(brush->cairo);
  }
  stroke_pen(brush, key);
}

static void draw_grid(const Plot *plot) {
  const KlBrush *brush = plot->brush;
  const KlMimicPalette *palette = brush->palette;
  const KlMimicScale *scale = &plot->scale;
  kl_brush_trace_box(brush, plot->rect, 0);
  kl_brush_fill_and_stroke(brush, palette->field, palette->plate_outline, 1);
  for (int i = 1; i < GRID_LINES; i++)
    trace_level(plot, scale->min + (scale->max - scale->min) * i / GRID_LINES);
  kl_brush_stroke(brush, kl_colour_mix(palette->field, palette->plate_outline, 0.45), 1);
  for (int i = 0; i < KL_LIMIT_COUNT; i++) {
    double share = kl_mimic_scale_get_share(scale, scale->limits[i]);
    if (share <= 0 || share >= 1)
      continue;
    trace_level(plot, scale->limits[i]);
    kl_brush_dash(brush,
                  scale->violated & 1 << i
                      ? kl_brush_get_alarm_colour(brush, kl_priority_of_alarms(1 << i))
                      : palette->zone,
                  1);
  }
}

static void write_legend(const KlBrush *brush, KlMimicKey key, const char *text, KlRect *room) {
  enum { SWATCH = 18 };
  double width =
      fmin(kl_brush_measure(brush, (KlScript){ .size = KL_SMALL_TEXT }, text) + 1, room->width / 2);
  double left = room->x + room->width - width, y = room->y + room->height / 2;
  kl_brush_write_note(brush, text, (KlRect){ left, room->y, width, room->height }, KL_ALIGN_END);
  kl_brush_trace_rule(brush, (KlSpot){ left - SWATCH - 4, y }, (KlSpot){ left - 4, y });
  stroke_pen(brush, key);
  room->width -= width + 2 * SWATCH;
}

static void write_foot(const KlBrush *brush, KlRect room) {
  double span = brush->symbol->numbers[KL_KEY_SPAN];
  g_autofree char *text = fmod(span, 3600) == 0 ? g_strdup_printf(_("−%g h"), span / 3600)
                          : fmod(span, 60) == 0 ? g_strdup_printf(_("−%g min"), span / 60)
                                                : g_strdup_printf(_("−%g s"), span);
  const KlBinding *second = brush->bound->bindings[KL_KEY_SECOND];
  kl_brush_write_note(brush, text, room, KL_ALIGN_START);
  if (brush->bound->bindings[KL_KEY_SET_POINT] != NULL)
    write_legend(brush, KL_KEY_SET_POINT, _("Set point"), &room);
  if (second == NULL)
    return;
  const char *own = brush->symbol->texts[KL_KEY_SECOND_LABEL];
  g_autofree char *name = second->point != NULL
                              ? kl_point_format_position(second->point->id, second->point->row)
                              : g_strdup(second->text);
  write_legend(brush, KL_KEY_SECOND, own != NULL ? own : name, &room);
}

void kl_brush_draw_trend(const KlBrush *brush) {
  KlRect rect = brush->symbol->rect;
  Plot plot = { .brush = brush,
                .scale = kl_bound_get_scale(brush->bound, KL_KEY_VALUE, brush->image) };
  g_autofree char *min = g_strdup_printf("%g", plot.scale.min),
                  *max = g_strdup_printf("%g", plot.scale.max);
  KlScript small = { .size = KL_SMALL_TEXT };
  double side = fmax(kl_brush_measure(brush, small, min), kl_brush_measure(brush, small, max)) + 6;
  double top = KL_FIELD_HEIGHT + 6, field = fmin(FIELD_WIDTH, rect.width / 2);
  plot.rect = (KlRect){ rect.x + side, rect.y + top, fmax(rect.width - side, 1),
                        fmax(rect.height - top - FOOT, 1) };
  double bottom = plot.rect.y + plot.rect.height;
  draw_grid(&plot);
  kl_brush_write_note(brush, max, (KlRect){ rect.x, plot.rect.y, side - 5, 10 }, KL_ALIGN_END);
  kl_brush_write_note(brush, min, (KlRect){ rect.x, bottom - 10, side - 5, 10 }, KL_ALIGN_END);
  write_foot(brush, (KlRect){ plot.rect.x, bottom + 2, plot.rect.width, FOOT - 2 });
  if (brush->image != NULL) {
    plot.to_us = kl_image_header(brush->image)->now_us;
    plot.from_us = plot.to_us - llround(brush->symbol->numbers[KL_KEY_SPAN] * G_USEC_PER_SEC);
    draw_pen(&plot, KL_KEY_SECOND);
    draw_pen(&plot, KL_KEY_VALUE);
    draw_pen(&plot, KL_KEY_SET_POINT);
  }
  kl_brush_write(brush, (KlScript){ KL_TEXT, true, brush->palette->ink, KL_ALIGN_START },
                 brush->bound->label,
                 (KlRect){ rect.x, rect.y, rect.width - field - 12, KL_FIELD_HEIGHT });
  kl_brush_draw_field(brush,
                      (KlRect){ rect.x + rect.width - field, rect.y, field, KL_FIELD_HEIGHT });
}
