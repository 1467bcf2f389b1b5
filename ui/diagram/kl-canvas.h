/* A drawing that scrolls and zooms; it belongs in a GtkScrolledWindow. Its content is measured in
 * units that are pixels at a zoom of 1. It takes the middle button, Ctrl with the wheel, pinches,
 * drags with Space held or on the overview, and the keys + − 0 and Home (to fit).
 *
 * Properties: zoom (read only), and overview, whether an inset shows the whole when it does not
 * fit. Signals: paint (const KlCanvasFrame *)  handlers paint in the order of their connection
 *   view-changed                   it has scrolled or zoomed */
#pragma once

#include "engine/diagram/rect.h"

#include <gtk/gtk.h>

#define KL_TYPE_CANVAS (kl_canvas_get_type())
G_DECLARE_FINAL_TYPE(KlCanvas, kl_canvas, KL, CANVAS, GtkWidget)

typedef struct {
  cairo_t *cairo; /* in pixels, with the corner of `view` at its origin */
  KlRect view;
  double zoom;
  bool is_dark;
  bool is_overview; /* it is painted again only after kl_canvas_set_bounds() */
} KlCanvasFrame;

/* Makes the frame's cairo measure in the content's units. Save and restore it around this. */
void kl_canvas_frame_use_units(const KlCanvasFrame *frame);

/* Says that the content has changed. What is in view stays where it is. */
void kl_canvas_set_bounds(KlCanvas *self, KlRect bounds);

KlRect kl_canvas_get_view(KlCanvas *self);
double kl_canvas_get_zoom(KlCanvas *self);
KlSpot kl_canvas_to_content(KlCanvas *self, double x, double y);
/* In the widget's coordinates, and cut to fit inside it, as a popover needs. */
GdkRectangle kl_canvas_locate(KlCanvas *self, KlRect rect);

/* Puts that spot at the top left corner. */
void kl_canvas_set_view(KlCanvas *self, KlSpot corner, double zoom);
/* To the next round zoom that many steps away, about the centre; 0 steps give a zoom of 1. */
void kl_canvas_step_zoom(KlCanvas *self, int steps);
/* These two wait for the widget to have a size. The first zooms to 1 at most, and if the content
 * does not fit at `least_zoom`, it shows the top left of it, as wide as can be. */
void kl_canvas_fit(KlCanvas *self, double least_zoom);
/* Scrolls only if the rectangle is not in view. */
void kl_canvas_reveal(KlCanvas *self, KlRect rect);
/* From now on a fit follows the widget's size, until the view is moved. */
void kl_canvas_keep_fits(KlCanvas *self);
