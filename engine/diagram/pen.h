/* Inside the painter: what one frame is drawn with. All lengths are in the scene's units. */
#pragma once

#include "engine/diagram/lettering.h"
#include "engine/diagram/paint.h"

typedef struct {
  cairo_t *cairo;
  KlLettering *lettering;
  const KlSceneIndex *index;
  const KlLook *look;
  const KlPalette *palette;
  KlRect reach; /* well around the view; cairo cannot take coordinates that are far outside it */
  double zoom;
  bool has_details; /* texts and small marks */
  bool is_dimmed;
} KlPen;

enum { KL_VALUE_REACH = 160 }; /* from a pin, of its value's label */

void kl_pen_set_colour(const KlPen *pen, KlColour colour);
/* Where a line of that width is sharp. */
KlSpot kl_pen_snap(const KlPen *pen, KlSpot spot, double width);

/* These make a path; a line's is for a stroke of `width`. */
void kl_pen_trace_line(const KlPen *pen, const KlSpot *spots, guint count, double width);
void kl_pen_trace_box(const KlPen *pen, KlRect rect, double radius, double width);
void kl_pen_trace_circle(const KlPen *pen, KlSpot centre, double radius);

/* These use the path up. */
void kl_pen_stroke(const KlPen *pen, KlColour colour, double width);
void kl_pen_fill(const KlPen *pen, KlColour colour);
void kl_pen_fill_and_stroke(const KlPen *pen, KlColour fill, KlColour outline, double width);

void kl_pen_write(const KlPen *pen, KlFont font, KlColour colour, const char *text, KlRect room,
                  KlAlign align);

typedef struct {
  KlColour ink, fill, outline;
} KlTagColours;

/* A small text on a plate. `anchor` is at its middle height, and where `align` says. */
void kl_pen_draw_tag(const KlPen *pen, const char *text, KlSpot anchor, KlAlign align,
                     KlTagColours colours);

/* `marks` are KlMarks. */
void kl_pen_draw_shape(const KlPen *pen, const KlSceneShape *shape, unsigned marks);
void kl_pen_draw_badges(const KlPen *pen, const KlSceneShape *shape, unsigned marks);
void kl_pen_draw_values(const KlPen *pen, const KlSceneShape *shape);
void kl_pen_draw_wire_halo(const KlPen *pen, const KlWire *wire, unsigned marks);
void kl_pen_draw_wire(const KlPen *pen, const KlWire *wire, unsigned marks);
void kl_pen_draw_delay(const KlPen *pen, const KlWire *wire);
