/* Blocks, boxes, connectors, comments and frames. */
#include "engine/diagram/pen.h"

#include <math.h>

enum { RADIUS = 3, PADDING = KL_TEXT_PADDING, BOX_INSET = 2, ARROW = 8, STUB = 5 };

typedef struct {
  KlColour fill, heading, outline;
  double width; /* of the outline */
} Style;

static Style get_plain_style(const KlPalette *palette, const KlSceneShape *shape) {
  switch (shape->kind) {
  case KL_SHAPE_BOX: {
    bool is_name = g_unichar_isalpha(g_utf8_get_char(shape->title));
    return (Style){ is_name ? palette->box : palette->constant, 0,
                    is_name ? palette->outline : palette->frame_outline, 1 };
  }
  case KL_SHAPE_COMMENT:
    return (Style){ palette->note, 0, palette->note_outline, 1 };
  case KL_SHAPE_FRAME:
  case KL_SHAPE_OTHER:
    return (Style){ palette->paper, palette->frame, palette->frame_outline, 1 };
  default:
    return (Style){ palette->block, palette->heading, palette->outline, 1 };
  }
}

static Style pick_style(const KlPen *pen, const KlSceneShape *shape, unsigned marks) {
  const KlPalette *palette = pen->palette;
  Style style = get_plain_style(palette, shape);
  if (marks & (KL_MARK_CURRENT | KL_MARK_COVERED | KL_MARK_UNCOVERED)) {
    KlColour tint = marks & KL_MARK_CURRENT   ? palette->current
                    : marks & KL_MARK_COVERED ? palette->covered
                                              : palette->error;
    style.heading = kl_colour_mix(palette->block, tint, 0.35);
    if (shape->kind != KL_SHAPE_FRAME)
      style.fill = kl_colour_mix(palette->block, tint, 0.18);
  }
  if (kl_live_read_variable(&pen->look->live, shape->variable).is_forced)
    style.outline = palette->forced;
  if (shape->error != NULL)
    style.outline = palette->error;
  if (marks & KL_MARK_SELECTED) {
    style.outline = palette->accent;
    style.width = 2;
  }
  return style;
}

/* Boxes on neighbouring pins would touch. */
static KlRect get_body(const KlSceneShape *shape) {
  KlRect rect = shape->rect;
  if (shape->kind == KL_SHAPE_BOX || shape->kind == KL_SHAPE_CONNECTOR ||
      shape->kind == KL_SHAPE_CONTINUATION) {
    double inset = rect.height >= 2 * KL_TITLE_HEIGHT - KL_SCENE_GRID ? 2 * BOX_INSET : BOX_INSET;
    rect.y += inset;
    rect.height -= 2 * inset;
  }
  return rect;
}

static void draw_halo(const KlPen *pen, const KlSceneShape *shape, unsigned marks) {
  enum { HALO = 4 };
  const KlPalette *palette = pen->palette;
  if ((marks & (KL_MARK_CURRENT | KL_MARK_FOUND | KL_MARK_HIGHLIGHTED)) == 0)
    return;
  KlColour colour = marks & KL_MARK_CURRENT ? palette->current
                    : marks & KL_MARK_FOUND ? kl_colour_mix(palette->paper, palette->found, 0.7)
                                            : kl_colour_mix(palette->paper, palette->accent, 0.3);
  /* Far out it must still catch the eye. */
  double halo = fmax(HALO, 2 / pen->zoom);
  kl_pen_trace_box(pen, kl_rect_grow(get_body(shape), halo), RADIUS + HALO, 1);
  kl_pen_fill(pen, colour);
}

static KlRect pad(KlRect rect) {
  double padding = fmin(PADDING - 2, rect.width / 8);
  return (KlRect){ rect.x + padding, rect.y, rect.width - 2 * padding, rect.height };
}

static void draw_pin_marks(const KlPen *pen, const KlScenePin *pin, Style style) {
  enum { CIRCLE = 3, EDGE = 4 };
  KlSpot spot = kl_scene_pin_get_spot(pin);
  double outwards = pin->is_output ? 1 : -1;
  if (kl_scene_index_get_wire(pen->index, pin) == NULL) {
    kl_pen_trace_line(pen, (KlSpot[]){ spot, { spot.x + outwards * STUB, spot.y } }, 2, 1);
    kl_pen_stroke(pen, pen->palette->outline, 1);
  }
  if (pin->is_negated) {
    KlSpot centre = kl_pen_snap(pen, spot, 1);
    kl_pen_trace_circle(pen, (KlSpot){ centre.x + outwards * (CIRCLE + 1), centre.y },
                        CIRCLE + 0.5);
    kl_pen_fill_and_stroke(pen, pen->palette->paper, pen->palette->ink, 1);
  }
  if (pin->edge != KL_EDGE_NONE) {
    /* As in IEC 61131-3: ">" is a rising edge, and "<" a falling one. */
    double middle = spot.x - outwards * (EDGE + 1);
    double tip = pin->edge == KL_EDGE_RISING ? EDGE / 2.0 + 1 : -EDGE / 2.0 - 1;
    kl_pen_trace_line(pen,
                      (KlSpot[]){ { middle - tip, spot.y - EDGE },
                                  { middle + tip, spot.y },
                                  { middle - tip, spot.y + EDGE } },
                      3, 1);
    kl_pen_fill_and_stroke(pen, style.fill, pen->palette->ink, 1);
  }
}

/* `room` is the width that the names on this side may take. */
static void draw_pins(const KlPen *pen, const KlScenePin *pins, uint32_t count, double room,
                      Style style) {
  for (const KlScenePin *pin = pins; count > 0; pin++, count--) {
    KlSpot spot = kl_scene_pin_get_spot(pin);
    if (!kl_rect_meets(kl_rect_around(spot, 0), pen->reach))
      continue;
    draw_pin_marks(pen, pin, style);
    double inset = pin->edge != KL_EDGE_NONE ? 2 * PADDING - 1 : PADDING - 2;
    KlRect line = { pin->is_output ? spot.x - room : spot.x + inset, spot.y - KL_PIN_PITCH / 2.0,
                    room - inset, KL_PIN_PITCH };
    kl_pen_write(pen, KL_FONT_PLAIN, pen->palette->ink, pin->name, line,
                 pin->is_output ? KL_ALIGN_END : KL_ALIGN_START);
  }
}

static void draw_both_sides(const KlPen *pen, const KlSceneShape *shape, Style style) {
  double left = kl_pins_measure(shape->inputs, shape->input_count);
  double right = kl_pins_measure(shape->outputs, shape->output_count);
  double share = (shape->rect.width - PADDING / 2.0) / (left + right);
  share = shape->text != NULL ? fmin(share, 1) : share;
  draw_pins(pen, shape->inputs, shape->input_count, left * share, style);
  draw_pins(pen, shape->outputs, shape->output_count, right * share, style);
}

static void draw_headed(const KlPen *pen, KlRect rect, double heading, Style style) {
  kl_pen_trace_box(pen, rect, RADIUS, 1);
  kl_pen_fill(pen, style.fill);
  heading = fmin(heading, rect.height);
  kl_pen_trace_box(pen, (KlRect){ rect.x, rect.y, rect.width, heading }, RADIUS, 1);
  if (heading < rect.height)
    kl_pen_trace_box(pen, (KlRect){ rect.x, rect.y + heading / 2, rect.width, heading / 2 }, 0, 1);
  kl_pen_fill(pen, style.heading);
  kl_pen_trace_box(pen, rect, RADIUS, style.width);
  kl_pen_stroke(pen, style.outline, style.width);
}

/* Another tool's block has its first pins where ours has the caption. */
static bool has_room_for_caption(const KlSceneShape *shape) {
  double least = KL_TITLE_HEIGHT + KL_CAPTION_HEIGHT + KL_PIN_PITCH / 2.0;
  return shape->caption != NULL && shape->rect.height >= least &&
         (shape->input_count == 0 || shape->inputs->offset.y >= least) &&
         (shape->output_count == 0 || shape->outputs->offset.y >= least);
}

static bool is_free(const KlPen *pen, const KlSceneShape *shape, KlRect room) {
  g_autoptr(GPtrArray) near = kl_scene_index_list_shapes(pen->index, kl_rect_grow(room, -1));
  for (guint i = 0; i < near->len; i++)
    if (near->pdata[i] != shape && ((const KlSceneShape *)near->pdata[i])->kind != KL_SHAPE_FRAME)
      return false;
  return true;
}

/* Boxes stand in columns, so theirs go beside them. With no free room it is left out. */
static void draw_caption_outside(const KlPen *pen, const KlSceneShape *shape) {
  enum { HEIGHT = 12 };
  KlRect body = get_body(shape), room = kl_shape_get_side_room(shape);
  KlAlign align = room.x < body.x ? KL_ALIGN_END : KL_ALIGN_START;
  if (room.width == 0 || !is_free(pen, shape, room)) {
    bool has_badge = shape->number > 0 || shape->error != NULL || shape->warning != NULL;
    room = (KlRect){ body.x - PADDING, body.y - HEIGHT - (has_badge ? PADDING : 0),
                     body.width + 2 * PADDING, HEIGHT };
    align = KL_ALIGN_CENTRE;
  }
  if (is_free(pen, shape, room))
    kl_pen_write(pen, KL_FONT_SMALL, pen->palette->faint_ink, shape->caption, room, align);
}

/* Two sheets, one behind the other. */
static void draw_entry_hint(const KlPen *pen, KlSpot corner, Style style) {
  enum { SIDE = 6, SHIFT = 2 };
  for (int shift = SHIFT; shift >= 0; shift -= SHIFT) {
    kl_pen_trace_box(pen, (KlRect){ corner.x + shift, corner.y - shift, SIDE, SIDE }, 0, 1);
    kl_pen_fill_and_stroke(pen, style.fill, pen->palette->faint_ink, 1);
  }
}

/* In a text that wraps or is cut short, the line would not be where its number says. */
static void draw_stepped_line(const KlPen *pen, const KlSceneShape *shape, KlRect room) {
  double top = (pen->look->stepped_line - 1) * KL_LINE_HEIGHT;
  if (shape != pen->look->stepped || top + KL_LINE_HEIGHT > room.height ||
      kl_font_estimate_width(KL_FONT_CODE, shape->text) > room.width - PADDING)
    return;
  kl_pen_trace_box(pen, (KlRect){ room.x + 1, room.y + top, room.width - 2, KL_LINE_HEIGHT }, 0, 0);
  kl_pen_fill(pen, kl_colour_mix(pen->palette->paper, pen->palette->current, 0.45));
}

static void draw_code(const KlPen *pen, const KlSceneShape *shape, double top) {
  double left = kl_pins_measure(shape->inputs, shape->input_count);
  double right = kl_pins_measure(shape->outputs, shape->output_count);
  KlRect well = { shape->rect.x + left, shape->rect.y + top + RADIUS,
                  shape->rect.width - left - right, shape->rect.height - top - 2 * RADIUS };
  if (well.width < 2 * PADDING || well.height < KL_LINE_HEIGHT)
    return;
  kl_pen_trace_box(pen, well, RADIUS, 1);
  kl_pen_fill_and_stroke(pen, pen->palette->paper, pen->palette->heading, 1);
  double spare = fmin(well.height - KL_LINE_HEIGHT, RADIUS);
  draw_stepped_line(pen, shape,
                    (KlRect){ well.x, well.y + spare, well.width, well.height - spare });
  kl_pen_set_colour(pen, pen->palette->ink);
  kl_lettering_draw_lines(
      pen->lettering, pen->cairo, KL_FONT_CODE, shape->text,
      (KlRect){ well.x + PADDING, well.y + spare, well.width - 2 * PADDING, well.height - spare });
}

static void draw_progress(const KlPen *pen, const KlSceneShape *shape, double top) {
  enum { HEIGHT = 4, GAP = 2 };
  double progress[KL_MAX_PROGRESS_BARS];
  guint count = kl_live_read_progress(&pen->look->live, pen->index, shape, progress);
  for (guint i = 0; i < count; i++) {
    double step = (shape->rect.width - 2 + GAP) / count;
    KlRect bar = { shape->rect.x + 1 + i * step, shape->rect.y + top - 1, step - GAP + 1, HEIGHT };
    kl_pen_trace_box(pen, bar, 0, 0);
    kl_pen_fill(pen, kl_colour_mix(pen->palette->block, pen->palette->outline, 0.35));
    bar.width *= progress[i];
    kl_pen_trace_box(pen, bar, 0, 0);
    kl_pen_fill(pen, progress[i] < 1 ? pen->palette->accent : pen->palette->on);
  }
}

static void draw_block(const KlPen *pen, const KlSceneShape *shape, Style style) {
  enum { HINT = 12 };
  KlRect rect = shape->rect;
  bool holds_caption = has_room_for_caption(shape);
  double top = KL_TITLE_HEIGHT + (holds_caption ? KL_CAPTION_HEIGHT : 0);
  draw_headed(pen, rect, top, style);
  draw_progress(pen, shape, top);
  if (!pen->has_details)
    return;
  KlRect title = pad((KlRect){ rect.x, rect.y, rect.width, KL_TITLE_HEIGHT });
  if (holds_caption)
    kl_pen_write(
        pen, KL_FONT_SMALL, pen->palette->faint_ink, shape->caption,
        (KlRect){ title.x, rect.y + top - KL_CAPTION_HEIGHT - 2, title.width, KL_CAPTION_HEIGHT },
        KL_ALIGN_CENTRE);
  else
    draw_caption_outside(pen, shape);
  if (shape->callee != NULL && shape->kind == KL_SHAPE_BLOCK) {
    title.width -= HINT;
    draw_entry_hint(pen, (KlSpot){ rect.x + rect.width - HINT - 1, rect.y + 8 }, style);
  }
  kl_pen_write(pen, KL_FONT_TITLE, pen->palette->ink, shape->title, title, KL_ALIGN_CENTRE);
  if (shape->text != NULL)
    draw_code(pen, shape, top);
}

/* The caption goes after the title if there is room, and else outside the shape. */
static void draw_titles(const KlPen *pen, const KlSceneShape *shape, KlFont font, KlRect line,
                        KlAlign align) {
  enum { LEAST_CAPTION = 60 };
  if (!pen->has_details)
    return;
  if (shape->caption != NULL) {
    double taken = kl_lettering_measure(pen->lettering, font, shape->title) + PADDING;
    double wanted = kl_lettering_measure(pen->lettering, KL_FONT_SMALL, shape->caption);
    if (line.width - taken >= fmin(wanted, LEAST_CAPTION)) {
      line.x += fmax(line.width - taken - wanted, 0) * align / 2;
      kl_pen_write(pen, KL_FONT_SMALL, pen->palette->faint_ink, shape->caption,
                   (KlRect){ line.x + taken, line.y + 1, line.width - taken, line.height },
                   KL_ALIGN_START);
      align = KL_ALIGN_START;
    } else {
      draw_caption_outside(pen, shape);
    }
  }
  kl_pen_write(pen, font, pen->palette->ink, shape->title, line, align);
}

static void draw_box(const KlPen *pen, const KlSceneShape *shape, Style style) {
  kl_pen_trace_box(pen, get_body(shape), RADIUS, style.width);
  kl_pen_fill_and_stroke(pen, style.fill, style.outline, style.width);
  draw_titles(pen, shape, KL_FONT_PLAIN, pad(shape->rect), KL_ALIGN_CENTRE);
}

/* An arrow along the flow; a continuation's tail is notched to take the connector's point. */
static void draw_connector(const KlPen *pen, const KlSceneShape *shape, Style style) {
  KlRect body = get_body(shape);
  double right = body.x + body.width, bottom = body.y + body.height;
  double middle = body.y + body.height / 2;
  double notch = shape->kind == KL_SHAPE_CONTINUATION ? ARROW : 0;
  const KlSpot corners[] = { { body.x, body.y }, { right - ARROW, body.y },
                             { right, middle },  { right - ARROW, bottom },
                             { body.x, bottom }, { body.x + notch, middle } };
  kl_pen_trace_line(pen, corners, G_N_ELEMENTS(corners), style.width);
  cairo_close_path(pen->cairo);
  kl_pen_fill_and_stroke(pen, style.heading, style.outline, style.width);
  draw_titles(pen, shape, KL_FONT_PLAIN,
              (KlRect){ body.x + notch + 2, body.y, body.width - notch - ARROW - 2, body.height },
              KL_ALIGN_CENTRE);
}

static void draw_comment(const KlPen *pen, const KlSceneShape *shape, Style style) {
  enum { FOLD = 8 };
  KlRect rect = shape->rect;
  double right = rect.x + rect.width, bottom = rect.y + rect.height;
  const KlSpot corners[] = { { rect.x, rect.y },
                             { right - FOLD, rect.y },
                             { right, rect.y + FOLD },
                             { right, bottom },
                             { rect.x, bottom } };
  kl_pen_trace_line(pen, corners, G_N_ELEMENTS(corners), style.width);
  cairo_close_path(pen->cairo);
  kl_pen_fill_and_stroke(pen, style.fill, style.outline, style.width);
  if (!pen->has_details || shape->text == NULL)
    return;
  kl_pen_trace_line(pen, (KlSpot[]){ corners[1], { right - FOLD, rect.y + FOLD }, corners[2] }, 3,
                    1);
  kl_pen_stroke(pen, style.outline, 1);
  kl_pen_set_colour(pen, pen->palette->ink);
  kl_lettering_draw_lines(pen->lettering, pen->cairo, KL_FONT_PLAIN, shape->text,
                          (KlRect){ rect.x + PADDING, rect.y + RADIUS, rect.width - PADDING - FOLD,
                                    rect.height - RADIUS });
}

static void draw_frame(const KlPen *pen, const KlSceneShape *shape, Style style) {
  KlRect rect = shape->rect;
  draw_headed(pen, rect, KL_TITLE_HEIGHT, style);
  draw_titles(pen, shape, KL_FONT_TITLE,
              (KlRect){ rect.x + PADDING + 2, rect.y, rect.width - 2 * PADDING, KL_TITLE_HEIGHT },
              KL_ALIGN_START);
}

/* Another tool's element does nothing here, so it is a faint word unless it needs attention. */
static void draw_other(const KlPen *pen, const KlSceneShape *shape, Style style) {
  if (style.outline != pen->palette->frame_outline) {
    kl_pen_trace_box(pen, shape->rect, RADIUS, style.width);
    kl_pen_stroke(pen, style.outline, style.width);
  }
  if (pen->has_details)
    kl_pen_write(pen, KL_FONT_SMALL, pen->palette->faint_ink, shape->title, pad(shape->rect),
                 KL_ALIGN_CENTRE);
}

void kl_pen_draw_shape(const KlPen *pen, const KlSceneShape *shape, unsigned marks) {
  static void (*const draw[])(const KlPen *, const KlSceneShape *, Style) = {
    [KL_SHAPE_BLOCK] = draw_block,
    [KL_SHAPE_TEXT] = draw_block,
    [KL_SHAPE_BOX] = draw_box,
    [KL_SHAPE_CONNECTOR] = draw_connector,
    [KL_SHAPE_CONTINUATION] = draw_connector,
    [KL_SHAPE_COMMENT] = draw_comment,
    [KL_SHAPE_FRAME] = draw_frame,
    [KL_SHAPE_OTHER] = draw_other,
  };
  Style style = pick_style(pen, shape, marks);
  draw_halo(pen, shape, marks);
  draw[shape->kind](pen, shape, style);
  if (pen->has_details)
    draw_both_sides(pen, shape, style);
}

static void draw_problem(const KlPen *pen, KlSpot centre, bool is_error) {
  enum { SIZE = 6 };
  if (is_error) {
    kl_pen_trace_circle(pen, centre, SIZE);
  } else {
    kl_pen_trace_line(pen,
                      (KlSpot[]){ { centre.x, centre.y - SIZE - 2 },
                                  { centre.x + SIZE + 1, centre.y + SIZE },
                                  { centre.x - SIZE - 1, centre.y + SIZE } },
                      3, 0);
  }
  kl_pen_fill(pen, is_error ? pen->palette->error : pen->palette->warning);
  kl_pen_write(pen, KL_FONT_TITLE, pen->palette->paper, "!", kl_rect_around(centre, SIZE),
               KL_ALIGN_CENTRE);
}

void kl_pen_draw_badges(const KlPen *pen, const KlSceneShape *shape, unsigned marks) {
  enum { BREAKPOINT_RADIUS = 5, NUMBER_INSET = PADDING - 1, NUMBER_ROOM = 2 * PADDING };
  const KlPalette *palette = pen->palette;
  KlRect body = get_body(shape);
  double left = body.x, right = body.x + body.width;
  if (shape->number > 0) {
    /* Left of a box that ends a wire, the number would pass for a part of the wire's value. */
    bool is_right = shape->kind == KL_SHAPE_BOX && shape->output_count == 0;
    char number[16];
    g_snprintf(number, sizeof number, "%u", shape->number);
    kl_pen_draw_tag(pen, number,
                    (KlSpot){ is_right ? right - NUMBER_INSET : left + NUMBER_INSET, body.y - 2 },
                    is_right ? KL_ALIGN_START : KL_ALIGN_END,
                    (KlTagColours){ palette->faint_ink, palette->paper, palette->frame_outline });
    left += is_right ? 0 : NUMBER_ROOM;
    right -= is_right ? NUMBER_ROOM : 0;
  }
  if (marks & (KL_MARK_HAS_BREAKPOINT | KL_MARK_HAS_DISABLED_BREAKPOINT)) {
    bool stops = marks & KL_MARK_HAS_BREAKPOINT;
    kl_pen_trace_circle(pen, (KlSpot){ left, body.y - 1 }, BREAKPOINT_RADIUS + 0.5);
    kl_pen_fill_and_stroke(pen, stops ? palette->error : palette->paper,
                           stops ? palette->paper : palette->error, 1);
  }
  if (shape->error != NULL || shape->warning != NULL)
    draw_problem(pen, (KlSpot){ right - RADIUS, body.y - 2 }, shape->error != NULL);
}
