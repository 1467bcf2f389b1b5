#include "engine/diagram/pen.h"

#include "engine/diagram/cairo-parts.h"

#include <math.h>

void kl_pen_set_colour(const KlPen *pen, KlColour colour) {
  if (pen->is_dimmed)
    colour = kl_colour_mix(colour, pen->palette->paper, 0.6);
  kl_cairo_set_colour(pen->cairo, colour);
}

/* A heavier line stays heavier however far out it is seen. */
static double count_pixels(const KlPen *pen, double width) {
  return fmax(floor(width * pen->zoom + 0.25), width >= 2 && pen->zoom > 0.25 ? 2 : 1);
}

KlSpot kl_pen_snap(const KlPen *pen, KlSpot spot, double width) {
  spot.x = CLAMP(spot.x, pen->reach.x, pen->reach.x + pen->reach.width);
  spot.y = CLAMP(spot.y, pen->reach.y, pen->reach.y + pen->reach.height);
  if (pen->look->is_vector)
    return spot;
  double half = width > 0 ? fmod(count_pixels(pen, width), 2) / 2 : 0;
  return (KlSpot){ (round(spot.x * pen->zoom) + half) / pen->zoom,
                   (round(spot.y * pen->zoom) + half) / pen->zoom };
}

void kl_pen_trace_line(const KlPen *pen, const KlSpot *spots, guint count, double width) {
  cairo_new_sub_path(pen->cairo);
  for (guint i = 0; i < count; i++) {
    KlSpot spot = kl_pen_snap(pen, spots[i], width);
    cairo_line_to(pen->cairo, spot.x, spot.y);
  }
}

void kl_pen_trace_box(const KlPen *pen, KlRect rect, double radius, double width) {
  KlSpot a = kl_pen_snap(pen, (KlSpot){ rect.x, rect.y }, width);
  KlSpot b = kl_pen_snap(pen, (KlSpot){ rect.x + rect.width, rect.y + rect.height }, width);
  radius = fmin(radius, fmin(b.x - a.x, b.y - a.y) / 2);
  if (radius <= 0 || !pen->has_details) {
    cairo_rectangle(pen->cairo, a.x, a.y, b.x - a.x, b.y - a.y);
    return;
  }
  kl_cairo_trace_box(pen->cairo, a, b, radius);
}

void kl_pen_trace_circle(const KlPen *pen, KlSpot centre, double radius) {
  cairo_new_sub_path(pen->cairo);
  cairo_arc(pen->cairo, centre.x, centre.y, radius, 0, 2 * G_PI);
}

void kl_pen_stroke(const KlPen *pen, KlColour colour, double width) {
  kl_pen_set_colour(pen, colour);
  cairo_set_line_width(pen->cairo,
                       pen->look->is_vector ? width : count_pixels(pen, width) / pen->zoom);
  cairo_stroke(pen->cairo);
}

void kl_pen_fill(const KlPen *pen, KlColour colour) {
  kl_pen_set_colour(pen, colour);
  cairo_fill(pen->cairo);
}

void kl_pen_fill_and_stroke(const KlPen *pen, KlColour fill, KlColour outline, double width) {
  kl_pen_set_colour(pen, fill);
  cairo_fill_preserve(pen->cairo);
  kl_pen_stroke(pen, outline, width);
}

void kl_pen_write(const KlPen *pen, KlFont font, KlColour colour, const char *text, KlRect room,
                  KlAlign align) {
  if (!pen->has_details || text == NULL || !kl_rect_meets(room, pen->reach))
    return;
  kl_pen_set_colour(pen, colour);
  kl_lettering_draw_line(pen->lettering, pen->cairo, font, text, room, align);
}

void kl_pen_draw_tag(const KlPen *pen, const char *text, KlSpot anchor, KlAlign align,
                     KlTagColours colours) {
  enum { HEIGHT = 11, PADDING = 2, MAX_WIDTH = KL_VALUE_REACH - KL_SHAPE_MARGIN };
  double text_width = kl_lettering_measure(pen->lettering, KL_FONT_SMALL, text);
  double width = fmax(ceil(fmin(text_width, MAX_WIDTH)) + 2 * PADDING, HEIGHT);
  KlRect plate = { anchor.x - width * align / 2, ceil(anchor.y - HEIGHT / 2.0), width, HEIGHT };
  kl_pen_trace_box(pen, plate, 3, 1);
  kl_pen_fill_and_stroke(pen, colours.fill, colours.outline, 1);
  kl_pen_write(pen, KL_FONT_SMALL, colours.ink, text,
               (KlRect){ plate.x + PADDING + 0.5, plate.y, width - 2 * PADDING, HEIGHT },
               KL_ALIGN_CENTRE);
}
