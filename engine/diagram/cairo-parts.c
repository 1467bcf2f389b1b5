#include "engine/diagram/cairo-parts.h"

void kl_cairo_set_colour(cairo_t *cairo, KlColour colour) {
  cairo_set_source_rgb(cairo, (colour >> 16 & 0xff) / 255.0, (colour >> 8 & 0xff) / 255.0,
                       (colour & 0xff) / 255.0);
}

void kl_cairo_trace_box(cairo_t *cairo, KlSpot a, KlSpot b, double radius) {
  cairo_new_sub_path(cairo);
  cairo_arc(cairo, b.x - radius, a.y + radius, radius, -G_PI_2, 0);
  cairo_arc(cairo, b.x - radius, b.y - radius, radius, 0, G_PI_2);
  cairo_arc(cairo, a.x + radius, b.y - radius, radius, G_PI_2, G_PI);
  cairo_arc(cairo, a.x + radius, a.y + radius, radius, G_PI, 3 * G_PI_2);
  cairo_close_path(cairo);
}
