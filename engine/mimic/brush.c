#include "engine/mimic/brush.h"

#include "engine/diagram/cairo-parts.h"

#include <math.h>

/* The middle of its pixel. */
static KlSpot snap(const KlBrush *brush, KlSpot spot) {
  cairo_user_to_device(brush->cairo, &spot.x, &spot.y);
  spot = (KlSpot){ floor(spot.x) + 0.5, floor(spot.y) + 0.5 };
  cairo_device_to_user(brush->cairo, &spot.x, &spot.y);
  return spot;
}

void kl_brush_trace_box(const KlBrush *brush, KlRect rect, double radius) {
  KlSpot a = snap(brush, (KlSpot){ rect.x, rect.y });
  KlSpot b = snap(brush, (KlSpot){ rect.x + fmax(rect.width, 0), rect.y + fmax(rect.height, 0) });
  radius = fmin(radius, fmin(b.x - a.x, b.y - a.y) / 2);
  kl_cairo_trace_box(brush->cairo, a, b, radius);
}

void kl_brush_trace_rule(const KlBrush *brush, KlSpot from, KlSpot to) {
  from = snap(brush, from);
  to = snap(brush, to);
  cairo_move_to(brush->cairo, from.x, from.y);
  cairo_line_to(brush->cairo, to.x, to.y);
}

void kl_brush_trace_circle(const KlBrush *brush, KlSpot centre, double radius) {
  cairo_new_sub_path(brush->cairo);
  cairo_arc(brush->cairo, centre.x, centre.y, radius, 0, 2 * G_PI);
}

void kl_brush_trace_polygon(const KlBrush *brush, const KlSpot *corners, guint count) {
  cairo_new_sub_path(brush->cairo);
  for (guint i = 0; i < count; i++)
    cairo_line_to(brush->cairo, corners[i].x, corners[i].y);
  cairo_close_path(brush->cairo);
}

void kl_brush_fill(const KlBrush *brush, KlColour colour) {
  kl_cairo_set_colour(brush->cairo, colour);
  cairo_fill(brush->cairo);
}

void kl_brush_stroke(const KlBrush *brush, KlColour colour, double width) {
  kl_cairo_set_colour(brush->cairo, colour);
  cairo_set_line_width(brush->cairo, width);
  cairo_stroke(brush->cairo);
}

void kl_brush_dash(const KlBrush *brush, KlColour colour, double width) {
  cairo_set_dash(brush->cairo, (const double[]){ 5, 4 }, 2, 0);
  kl_brush_stroke(brush, colour, width);
  cairo_set_dash(brush->cairo, NULL, 0, 0);
}

void kl_brush_fill_and_stroke(const KlBrush *brush, KlColour fill, KlColour outline, double width) {
  kl_cairo_set_colour(brush->cairo, fill);
  cairo_fill_preserve(brush->cairo);
  kl_brush_stroke(brush, outline, width);
}

void kl_brush_hatch(const KlBrush *brush) {
  enum { PITCH = 9 };
  cairo_t *cairo = brush->cairo;
  KlSpot from, to;
  cairo_path_extents(cairo, &from.x, &from.y, &to.x, &to.y);
  cairo_path_t *path = cairo_copy_path(cairo);
  cairo_save(cairo);
  cairo_clip(cairo);
  kl_cairo_set_colour(brush->cairo, brush->palette->field);
  cairo_paint(cairo);
  double height = to.y - from.y;
  for (int i = 0; i * PITCH < to.x - from.x + height; i++) {
    cairo_move_to(cairo, from.x + i * PITCH, from.y);
    cairo_rel_line_to(cairo, -height, height);
  }
  kl_brush_stroke(brush, kl_colour_mix(brush->palette->field, brush->palette->diagnostic, 0.35),
                  1.5);
  cairo_restore(cairo);
  cairo_append_path(cairo, path);
  cairo_path_destroy(path);
}

static KlFont get_font(KlScript script) { return script.is_bold ? KL_FONT_TITLE : KL_FONT_PLAIN; }

static double get_zoom(KlScript script) { return script.size / kl_font_get_size(get_font(script)); }

double kl_brush_measure(const KlBrush *brush, KlScript script, const char *text) {
  return kl_lettering_measure(brush->lettering, get_font(script), text) * get_zoom(script);
}

void kl_brush_write(const KlBrush *brush, KlScript script, const char *text, KlRect room) {
  double zoom = get_zoom(script);
  cairo_save(brush->cairo);
  kl_cairo_set_colour(brush->cairo, script.colour);
  cairo_translate(brush->cairo, room.x, room.y + room.height / 2);
  cairo_scale(brush->cairo, zoom, zoom);
  kl_lettering_draw_line(brush->lettering, brush->cairo, get_font(script), text,
                         (KlRect){ 0, 0, room.width / zoom, 0 }, script.align);
  cairo_restore(brush->cairo);
}

void kl_brush_write_note(const KlBrush *brush, const char *text, KlRect room, KlAlign align) {
  kl_brush_write(brush, (KlScript){ KL_SMALL_TEXT, false, brush->palette->faint_ink, align }, text,
                 room);
}

KlColour kl_brush_get_alarm_colour(const KlBrush *brush, KlPriority priority) {
  return priority == KL_PRIORITY_ALARM     ? brush->palette->alarm
         : priority == KL_PRIORITY_WARNING ? brush->palette->warning
                                           : brush->palette->diagnostic;
}

double kl_mimic_scale_get_share(const KlMimicScale *scale, double value) {
  return fmin(fmax((value - scale->min) / (scale->max - scale->min), 0), 1);
}
