/* Pumps, motors, fans, valves, burners and the pipes between them. What runs or is open is bright,
 * and what is stopped or closed is dark. Shapes are drawn from -30 to 30, with the flow along x. */
#include "engine/mimic/brush.h"

#include <math.h>

enum { SHAPE_SIZE = 60 };

static const double line_width = 1.8;

static bool is_unknown(const KlBrush *brush) {
  const KlMimicState *state = &brush->state;
  return state->quality != KL_QUALITY_GOOD ||
         (state->is_active && !state->is_on && !state->is_off &&
          brush->symbol->kind != KL_MIMIC_VALVE && brush->symbol->kind != KL_MIMIC_CONTROL_VALVE);
}

static void finish_body(const KlBrush *brush, bool is_active) {
  const KlMimicPalette *palette = brush->palette;
  if (is_unknown(brush)) {
    kl_brush_hatch(brush);
    kl_brush_stroke(brush, palette->outline, line_width);
  } else {
    kl_brush_fill_and_stroke(brush, is_active ? palette->active : palette->idle, palette->outline,
                             line_width);
  }
}

/* Of what is drawn on a body, which in either palette is bright when it is active. */
static KlColour get_detail_colour(const KlBrush *brush) {
  return brush->state.is_on && !is_unknown(brush) ? kl_mimic_palette_light.outline
                                                  : brush->palette->outline;
}

static void draw_pump(const KlBrush *brush) {
  kl_brush_trace_circle(brush, (KlSpot){ 0, 0 }, 28);
  finish_body(brush, brush->state.is_on);
  KL_BRUSH_POLYGON(brush, { -10, -16 }, { 19, 0 }, { -10, 16 });
  if (brush->state.is_on)
    kl_brush_fill(brush, get_detail_colour(brush));
  else
    kl_brush_stroke(brush, get_detail_colour(brush), line_width);
}

static void draw_motor(const KlBrush *brush) {
  kl_brush_trace_box(brush, (KlRect){ 18, -3, 12, 6 }, 0);
  KL_BRUSH_POLYGON(brush, { -18, 16 }, { 10, 16 }, { 15, 25 }, { -23, 25 });
  kl_brush_fill(brush, brush->palette->outline);
  kl_brush_trace_box(brush, (KlRect){ -28, -19, 48, 38 }, 7);
  finish_body(brush, brush->state.is_on);
  for (int y = -9; y <= 9; y += 9)
    kl_brush_trace_rule(brush, (KlSpot){ -19, y }, (KlSpot){ 11, y });
  kl_brush_stroke(brush, get_detail_colour(brush), line_width);
}

static void draw_fan(const KlBrush *brush) {
  kl_brush_trace_circle(brush, (KlSpot){ 0, 0 }, 28);
  finish_body(brush, brush->state.is_on);
  for (int blade = 0; blade < 3; blade++) {
    cairo_move_to(brush->cairo, 0, 0);
    cairo_curve_to(brush->cairo, 22, -22, 32, 12, 0, 0);
    cairo_rotate(brush->cairo, 2 * G_PI / 3);
  }
  if (brush->state.is_on)
    kl_brush_fill(brush, get_detail_colour(brush));
  else
    kl_brush_stroke(brush, get_detail_colour(brush), line_width);
}

static void draw_valve_body(const KlBrush *brush, bool is_inlet_active, bool is_outlet_active) {
  kl_brush_trace_rule(brush, (KlSpot){ 0, 0 }, (KlSpot){ 0, -18 });
  kl_brush_stroke(brush, brush->palette->outline, line_width);
  KL_BRUSH_POLYGON(brush, { -28, -15 }, { 0, 0 }, { -28, 15 });
  finish_body(brush, is_inlet_active);
  KL_BRUSH_POLYGON(brush, { 28, -15 }, { 0, 0 }, { 28, 15 });
  finish_body(brush, is_outlet_active);
}

/* Between its ends it is half bright. */
static void draw_valve(const KlBrush *brush) {
  const KlMimicState *state = &brush->state;
  draw_valve_body(brush, state->word[0] != '\0' && !state->is_off, state->is_on);
  kl_brush_trace_box(brush, (KlRect){ -9, -29, 18, 13 }, 2);
  finish_body(brush, state->is_on);
}

static void draw_control_valve(const KlBrush *brush) {
  KlMimicScale scale = kl_bound_get_scale(brush->bound, KL_KEY_VALUE, brush->image);
  double share = kl_mimic_scale_get_share(&scale, brush->state.value);
  bool is_open = share > 0.005;
  draw_valve_body(brush, is_open, is_open);
  cairo_new_sub_path(brush->cairo);
  cairo_arc(brush->cairo, 0, -16, 13, G_PI, 0);
  cairo_close_path(brush->cairo);
  finish_body(brush, is_open);
  kl_brush_trace_box(brush, (KlRect){ -28, 22, 56, 6 }, 1);
  kl_brush_fill_and_stroke(brush, brush->palette->field, brush->palette->zone, 1);
  if (is_open && !is_unknown(brush)) {
    kl_brush_trace_box(brush, (KlRect){ -28, 22, 56 * share, 6 }, 1);
    kl_brush_fill(brush, brush->palette->full_pipe);
  }
}

static void trace_flame(cairo_t *cairo, double size) {
  cairo_move_to(cairo, 0, 13);
  cairo_rel_curve_to(cairo, -20 * size, 0, -19 * size, -18 * size, -10 * size, -27 * size);
  cairo_rel_curve_to(cairo, 0, 4 * size, 2 * size, 6 * size, 4 * size, 7 * size);
  cairo_rel_curve_to(cairo, -2 * size, -9 * size, 2 * size, -17 * size, 8 * size, -22 * size);
  cairo_rel_curve_to(cairo, 0, 13 * size, 14 * size, 16 * size, 13 * size, 29 * size);
  cairo_rel_curve_to(cairo, 0, 8 * size, -7 * size, 13 * size, -15 * size, 13 * size);
  cairo_close_path(cairo);
}

static void draw_heater(const KlBrush *brush) {
  KL_BRUSH_POLYGON(brush, { -18, 16 }, { 18, 16 }, { 9, 29 }, { -9, 29 });
  finish_body(brush, brush->state.is_on);
  trace_flame(brush->cairo, 1);
  if (!brush->state.is_on && !is_unknown(brush)) {
    kl_brush_dash(brush, brush->palette->zone, 1.2);
    return;
  }
  finish_body(brush, true);
  trace_flame(brush->cairo, 0.45);
  kl_brush_fill(brush, get_detail_colour(brush));
}

static void draw_caption(const KlBrush *brush) {
  const KlMimicState *state = &brush->state;
  KlRect room = kl_mimic_symbol_get_caption(brush->symbol);
  KlCaptionSide side = (KlCaptionSide)brush->symbol->numbers[KL_KEY_CAPTION];
  KlAlign align = side == KL_CAPTION_LEFT    ? KL_ALIGN_END
                  : side == KL_CAPTION_RIGHT ? KL_ALIGN_START
                                             : KL_ALIGN_CENTRE;
  room.height /= 2;
  kl_brush_write(brush, (KlScript){ KL_TEXT + 1, true, brush->palette->ink, align },
                 brush->bound->label, room);
  room.y += room.height;
  if (brush->bound->bindings[KL_KEY_VALUE] != NULL) {
    KlMimicScale scale = kl_bound_get_scale(brush->bound, KL_KEY_VALUE, brush->image);
    g_autofree char *text = g_strjoin(
        " ", kl_figure_format(state->value, scale.decimals, state->quality).text, scale.unit, NULL);
    kl_brush_write(brush, (KlScript){ KL_TEXT + 1, true, brush->palette->number, align }, text,
                   room);
    return;
  }
  g_autofree char *word = g_strconcat(state->note != NULL ? state->note : state->word,
                                      state->quality == KL_QUALITY_UNCERTAIN ? "?" : "", NULL);
  KlColour ink = state->note != NULL ? brush->palette->ink : brush->palette->faint_ink;
  kl_brush_write(brush, (KlScript){ KL_TEXT, state->note != NULL, ink, align }, word, room);
}

void kl_brush_draw_equipment(const KlBrush *brush) {
  static void (*const drawers[])(const KlBrush *) = {
    [KL_MIMIC_PUMP] = draw_pump,
    [KL_MIMIC_MOTOR] = draw_motor,
    [KL_MIMIC_FAN] = draw_fan,
    [KL_MIMIC_VALVE] = draw_valve,
    [KL_MIMIC_CONTROL_VALVE] = draw_control_valve,
    [KL_MIMIC_HEATER] = draw_heater,
  };
  const KlMimicSymbol *symbol = brush->symbol;
  KlRect rect = symbol->rect;
  double scale = fmin(rect.width, rect.height) / SHAPE_SIZE;
  cairo_save(brush->cairo);
  cairo_translate(brush->cairo, rect.x + rect.width / 2, rect.y + rect.height / 2);
  cairo_rotate(brush->cairo, symbol->numbers[KL_KEY_ROTATE] * G_PI_2);
  cairo_scale(brush->cairo, symbol->numbers[KL_KEY_FLIP] > 0 ? -scale : scale, scale);
  drawers[symbol->kind](brush);
  cairo_restore(brush->cairo);
  draw_caption(brush);
  kl_brush_draw_marks(brush, kl_rect_grow(rect, 4));
}

/* An arrowhead whose tip is `back` from the end of that stretch. */
static void trace_head(const KlBrush *brush, KlSpot from, KlSpot to, double back, double size) {
  cairo_save(brush->cairo);
  cairo_translate(brush->cairo, to.x, to.y);
  cairo_rotate(brush->cairo, atan2(to.y - from.y, to.x - from.x));
  KL_BRUSH_POLYGON(brush, { -back, 0 }, { -back - 1.7 * size, -size },
                   { -back - 1.7 * size, size });
  cairo_restore(brush->cairo);
}

static void trace_pipe(const KlBrush *brush, double cut) {
  const GArray *points = brush->symbol->points;
  for (guint i = 0; i < points->len; i++) {
    KlSpot spot = g_array_index(points, KlSpot, i);
    if (i == points->len - 1) {
      KlSpot before = g_array_index(points, KlSpot, i - 1);
      double share = fmin(cut / fmax(hypot(spot.x - before.x, spot.y - before.y), 1), 1);
      spot = (KlSpot){ spot.x + (before.x - spot.x) * share, spot.y + (before.y - spot.y) * share };
    }
    cairo_line_to(brush->cairo, spot.x, spot.y);
  }
}

/* Flow is told by a stronger line with arrowheads on it. Nothing moves: motion is for alarms. */
void kl_brush_draw_pipe(const KlBrush *brush) {
  enum { LEAST_FOR_HEAD = 56 };
  const KlMimicSymbol *pipe = brush->symbol;
  const KlSpot *points = &g_array_index(pipe->points, KlSpot, 0);
  guint last = pipe->points->len - 1;
  double width = pipe->numbers[KL_KEY_SIZE], head = width / 2 + 4;
  bool has_arrow = pipe->numbers[KL_KEY_ARROW] > 0, is_signal = width <= 1;
  bool is_known = brush->state.quality == KL_QUALITY_GOOD, flows = brush->state.is_on && is_known;
  KlColour colour = flows || is_signal ? brush->palette->full_pipe : brush->palette->empty_pipe;
  trace_pipe(brush, has_arrow ? 1.5 * head : 0);
  if (is_signal || !is_known)
    kl_brush_dash(brush, colour, width);
  else
    kl_brush_stroke(brush, colour, width);
  for (guint i = 1; flows && i <= last - has_arrow; i++) {
    double length = hypot(points[i].x - points[i - 1].x, points[i].y - points[i - 1].y);
    if (length >= LEAST_FOR_HEAD)
      trace_head(brush, points[i - 1], points[i], length / 2 - head, head);
  }
  if (has_arrow)
    trace_head(brush, points[last - 1], points[last], 0, is_signal ? head : head + 2);
  kl_brush_fill(brush, colour);
}
