/* Wires, and the values on them. */
#include "engine/base/value-show.h"
#include "engine/diagram/pen.h"

#include <math.h>

enum { ON_WIDTH = 3, STUB_LENGTH = 16 };

typedef struct {
  KlColour colour;
  double width;
} Stroke;

/* A bare 0 or 1 is a logical value where a logical pin takes it. */
static bool is_logical(const KlWire *wire, KlValue value) {
  return value.type == KL_TYPE_BOOL ||
         (value.type != KL_TYPE_NONE && wire->to->type == KL_TYPE_BOOL);
}

static Stroke pick_stroke(const KlPen *pen, const KlWire *wire, unsigned marks) {
  KlReading reading = kl_live_read_wire(&pen->look->live, wire);
  Stroke stroke = { pen->palette->wire, 1 };
  if (is_logical(wire, reading.value))
    stroke = kl_value_to_double(reading.value) != 0 ? (Stroke){ pen->palette->on, ON_WIDTH }
                                                    : (Stroke){ pen->palette->off, 1 };
  if (reading.is_forced)
    stroke.colour = pen->palette->forced;
  if (marks & KL_MARK_SELECTED)
    stroke.colour = pen->palette->accent;
  return stroke;
}

static void trace_route(const KlPen *pen, const KlWire *wire, double width) {
  kl_pen_trace_line(pen, (const void *)wire->route->data, wire->route->len, width);
}

void kl_pen_draw_wire_halo(const KlPen *pen, const KlWire *wire, unsigned marks) {
  enum { HALO_WIDTH = 7 };
  if ((marks & (KL_MARK_SELECTED | KL_MARK_HIGHLIGHTED)) == 0)
    return;
  trace_route(pen, wire, HALO_WIDTH);
  kl_pen_stroke(pen, kl_colour_mix(pen->palette->paper, pen->palette->accent, 0.3), HALO_WIDTH);
}

static void draw_dangling(const KlPen *pen, const KlWire *wire) {
  enum { ARM = 3 };
  KlSpot pin = kl_scene_pin_get_spot(wire->to), end = { pin.x - STUB_LENGTH, pin.y };
  kl_pen_trace_line(pen, (KlSpot[]){ pin, end }, 2, 1);
  for (int side = -ARM; side <= ARM; side += 2 * ARM)
    kl_pen_trace_line(
        pen, (KlSpot[]){ { end.x - ARM, end.y + side }, { end.x + ARM, end.y - side } }, 2, 1);
  kl_pen_stroke(pen, pen->palette->error, 1);
}

static void draw_junctions(const KlPen *pen, const KlWire *wire, Stroke stroke) {
  for (guint i = 1; i + 1 < wire->route->len; i++) {
    KlSpot bend = g_array_index(wire->route, KlSpot, i);
    if (!kl_rect_meets(kl_rect_around(bend, 0), pen->reach) ||
        !kl_scene_index_is_junction(pen->index, wire->from, bend))
      continue;
    kl_pen_trace_circle(pen, kl_pen_snap(pen, bend, stroke.width), 2 + stroke.width / 2);
    kl_pen_fill(pen, stroke.colour);
  }
}

void kl_pen_draw_wire(const KlPen *pen, const KlWire *wire, unsigned marks) {
  if (wire->from == NULL) {
    draw_dangling(pen, wire);
    return;
  }
  Stroke stroke = pick_stroke(pen, wire, marks);
  trace_route(pen, wire, stroke.width);
  kl_pen_stroke(pen, stroke.colour, stroke.width);
  if (pen->has_details)
    draw_junctions(pen, wire, stroke);
}

/* On the last stretch that has room, since the first ones may be shared with other branches. */
static KlSpot find_delay_spot(const KlWire *wire) {
  enum { DISTANCE = 20, ROOM = 30 };
  const KlSpot *route = (const void *)wire->route->data;
  for (guint i = wire->route->len; i-- > 1;) {
    double dx = route[i - 1].x - route[i].x, dy = route[i - 1].y - route[i].y;
    double length = fabs(dx) + fabs(dy);
    if (length >= ROOM)
      return (KlSpot){ route[i].x + dx * DISTANCE / length, route[i].y + dy * DISTANCE / length };
  }
  KlSpot pin = kl_scene_pin_get_spot(wire->to);
  return (KlSpot){ pin.x - KL_SCENE_GRID, pin.y };
}

void kl_pen_draw_delay(const KlPen *pen, const KlWire *wire) {
  const KlPalette *palette = pen->palette;
  if (wire->is_delayed && wire->from != NULL)
    kl_pen_draw_tag(pen, "z⁻¹", find_delay_spot(wire), KL_ALIGN_CENTRE,
                    (KlTagColours){ palette->ink, palette->heading, palette->outline });
}

/* Cut with an ellipsis to about that width; the tooltip has all of it. */
static char *quote_within(const KlPen *pen, const char *value, double room) {
  enum { FEWEST = 3, MOST = 40 };
  glong length = g_utf8_strlen(value, -1);
  for (glong kept = MIN(length, MOST);; kept -= 1 + kept / 8) {
    g_autofree char *start = g_utf8_substring(value, 0, kept);
    g_autofree char *text = g_strconcat("\"", start, kept < length ? "…" : "", "\"", NULL);
    if (kept <= FEWEST || kl_lettering_measure(pen->lettering, KL_FONT_SMALL, text) <= room)
      return g_steal_pointer(&text);
  }
}

/* From `anchor` to the shape that the output's wire leads to, if that lies to the right. */
static double find_room(const KlPen *pen, const KlScenePin *output, KlSpot anchor) {
  enum { PADDING = 6 };
  const KlWire *wire = kl_scene_index_get_wire(pen->index, output);
  double room = wire != NULL ? kl_scene_pin_get_spot(wire->to).x - anchor.x : 0;
  return room > 0 ? room - PADDING : INFINITY;
}

static void draw_reading(const KlPen *pen, KlReading reading, KlSpot anchor, double room) {
  const KlPalette *palette = pen->palette;
  if (reading.value.type == KL_TYPE_NONE)
    return;
  g_autofree char *value = kl_value_show(reading.value);
  g_autofree char *quoted =
      reading.value.type == KL_TYPE_STRING ? quote_within(pen, value, room) : NULL;
  g_autofree char *text =
      g_strconcat(reading.is_forced ? "F " : "", quoted != NULL ? quoted : value, NULL);
  KlColour ink = reading.value.type != KL_TYPE_BOOL ? palette->value
                 : reading.value.integer != 0       ? palette->on
                                                    : palette->faint_ink;
  KlColour fill = reading.is_forced ? palette->forced : kl_colour_mix(palette->paper, ink, 0.1);
  kl_pen_draw_tag(pen, text, anchor, KL_ALIGN_START,
                  (KlTagColours){ reading.is_forced ? palette->paper : ink, fill, fill });
}

/* A box that spells its value out needs no label. */
static bool is_literal(const KlPen *pen, const KlScenePin *output) {
  const KlWire *wire = kl_scene_index_get_wire(pen->index, output);
  const KlExpr *value = wire != NULL ? wire->value : output->value;
  return output->shape->kind == KL_SHAPE_BOX && value != NULL && value->kind == KL_EXPR_CONSTANT &&
         !g_unichar_isalpha(g_utf8_get_char(output->shape->title));
}

void kl_pen_draw_values(const KlPen *pen, const KlSceneShape *shape) {
  enum { GAP = 4, RISE = 9, NEGATION = 5 };
  const KlLive *live = &pen->look->live;
  for (uint32_t i = 0; i < shape->output_count; i++) {
    const KlScenePin *pin = &shape->outputs[i];
    KlSpot spot = kl_scene_pin_get_spot(pin);
    KlSpot anchor = { spot.x + GAP + (pin->is_negated ? NEGATION : 0), spot.y - RISE };
    if (!is_literal(pen, pin))
      draw_reading(pen, kl_live_read_pin(live, pen->index, pin), anchor,
                   find_room(pen, pin, anchor));
  }
  /* What a forced variable holds is not what its wire brings. */
  KlReading held = kl_live_read_variable(live, shape->output_count == 0 ? shape->variable : NULL);
  if (held.is_forced)
    draw_reading(
        pen, held,
        (KlSpot){ shape->rect.x + shape->rect.width + GAP, shape->rect.y + shape->rect.height / 2 },
        INFINITY);
}
