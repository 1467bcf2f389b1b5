/* Inside the painter: what one symbol is drawn with. Lengths are in the panel's units. */
#pragma once

#include "engine/diagram/rect.h"
#include "engine/mimic/panel-private.h"

typedef struct {
  cairo_t *cairo;
  KlLettering *lettering;
  const KlMimicLook *look;
  const KlMimicPalette *palette;
  const GArray *traces;
  const uint8_t *image; /* may be NULL */
  const KlBoundSymbol *bound;
  const KlMimicSymbol *symbol;
  KlMimicState state;
} KlBrush;

typedef struct {
  double size;
  bool is_bold;
  KlColour colour;
  KlAlign align;
} KlScript;

enum { KL_SMALL_TEXT = 12, KL_TEXT = 13, KL_LARGE_TEXT = 17, KL_FIELD_HEIGHT = 28 };

/* These make a path. Boxes and rules lie on whole pixels, so that thin lines are sharp. */
void kl_brush_trace_box(const KlBrush *brush, KlRect rect, double radius);
void kl_brush_trace_rule(const KlBrush *brush, KlSpot from, KlSpot to);
void kl_brush_trace_circle(const KlBrush *brush, KlSpot centre, double radius);
void kl_brush_trace_polygon(const KlBrush *brush, const KlSpot *corners, guint count);

#define KL_BRUSH_POLYGON(brush, ...)                               \
  kl_brush_trace_polygon((brush), (const KlSpot[]){ __VA_ARGS__ }, \
                         sizeof((const KlSpot[]){ __VA_ARGS__ }) / sizeof(KlSpot))

/* These use the path up. */
void kl_brush_fill(const KlBrush *brush, KlColour colour);
void kl_brush_stroke(const KlBrush *brush, KlColour colour, double width);
void kl_brush_dash(const KlBrush *brush, KlColour colour, double width);
void kl_brush_fill_and_stroke(const KlBrush *brush, KlColour fill, KlColour outline, double width);
/* The look of what is not known. It keeps the path. */
void kl_brush_hatch(const KlBrush *brush);

double kl_brush_measure(const KlBrush *brush, KlScript script, const char *text);
void kl_brush_write(const KlBrush *brush, KlScript script, const char *text, KlRect room);
/* Small print in the faint ink. */
void kl_brush_write_note(const KlBrush *brush, const char *text, KlRect room, KlAlign align);

KlColour kl_brush_get_alarm_colour(const KlBrush *brush, KlPriority priority);
/* From 0 to 1, for any value. */
double kl_mimic_scale_get_share(const KlMimicScale *scale, double value);

/* paint.c: the alarm's outline and mark, and the letters of a forced, manual or blocked symbol. */
void kl_brush_draw_marks(const KlBrush *brush, KlRect around);
void kl_brush_draw_priority(const KlBrush *brush, KlSpot centre);

/* paint-instruments.c: the symbol's number and unit in a box, with its marks. */
void kl_brush_draw_field(const KlBrush *brush, KlRect rect);

void kl_brush_draw_equipment(const KlBrush *brush);
void kl_brush_draw_pipe(const KlBrush *brush);
void kl_brush_draw_tank(const KlBrush *brush);
void kl_brush_draw_value(const KlBrush *brush);
void kl_brush_draw_bar(const KlBrush *brush);
void kl_brush_draw_trend(const KlBrush *brush);
void kl_brush_draw_lamp(const KlBrush *brush);
void kl_brush_draw_button(const KlBrush *brush);
void kl_brush_draw_link(const KlBrush *brush);
void kl_brush_draw_label(const KlBrush *brush);
void kl_brush_draw_frame(const KlBrush *brush);
