/* For what editors paint over a canvas. */
#pragma once

#include "engine/diagram/palette.h"
#include "engine/diagram/scene.h"

#include <cairo.h>

static inline void kl_tint_set(cairo_t *cairo, KlColour colour, double alpha) {
  cairo_set_source_rgba(cairo, (colour >> 16) / 255.0, (colour >> 8 & 0xFF) / 255.0,
                        (colour & 0xFF) / 255.0, alpha);
}

/* `alpha` is that of the fill. */
static inline void kl_tint_and_stroke(cairo_t *cairo, KlColour colour, double alpha) {
  kl_tint_set(cairo, colour, alpha);
  cairo_fill_preserve(cairo);
  kl_tint_set(cairo, colour, 1);
  cairo_stroke(cairo);
}

/* Adds a line through the KlSpot elements to the path. */
static inline void kl_trace_line(cairo_t *cairo, const GArray *spots) {
  cairo_new_sub_path(cairo);
  for (guint i = 0; i < spots->len; i++)
    cairo_line_to(cairo, g_array_index(spots, KlSpot, i).x, g_array_index(spots, KlSpot, i).y);
}
