/* What the canvas's files share. */
#pragma once

#include "ui/diagram/kl-canvas.h"

struct _KlCanvas {
  GtkWidget parent_instance;
  GtkAdjustment *adjustments[2]; /* by GtkOrientation; in pixels from the content's origin */
  bool is_adjusting, is_allocating;
  KlRect bounds;
  KlSpot corner;
  double zoom;

  bool keeps_fits, must_fit, must_reveal;
  double least_zoom;
  KlRect to_reveal;

  bool has_overview;
  GskRenderNode *overview;

  KlSpot pointer, drag_corner;
  double pinched_zoom;
  bool is_space_held, is_on_overview;
};

KlSpot kl_canvas_get_size(KlCanvas *self);
/* Destroys the frame's cairo. */
void kl_canvas_paint(KlCanvas *self, KlCanvasFrame frame);
void kl_canvas_add_controllers(KlCanvas *self);
/* `pivot` is in the widget's coordinates, and the content under it stays there. */
void kl_canvas_zoom_about(KlCanvas *self, double zoom, KlSpot pivot);
void kl_canvas_centre_on(KlCanvas *self, KlSpot spot);

typedef struct {
  KlRect area; /* in the widget; it has no width while the overview is hidden */
  double zoom;
} KlOverview;

KlOverview kl_canvas_place_overview(KlCanvas *self);
void kl_canvas_append_overview(KlCanvas *self, GtkSnapshot *snapshot);
