/* Lamps, buttons, links, labels and frames. */
#include "engine/mimic/brush.h"

#include <math.h>

enum { PADDING = 12, BULB = 8, BULB_ROOM = 32 };

static void draw_bulb(const KlBrush *brush, KlSpot centre) {
  const KlMimicPalette *palette = brush->palette;
  kl_brush_trace_circle(brush, centre, BULB - 1);
  if (brush->state.quality != KL_QUALITY_GOOD) {
    kl_brush_hatch(brush);
    kl_brush_stroke(brush, palette->diagnostic, 2);
    return;
  }
  /* Solid, since a ring with a dot would be taken for a radio button. */
  kl_brush_fill_and_stroke(brush, brush->state.is_on ? palette->number : palette->field,
                           brush->state.is_on ? palette->number : palette->zone, 1.5);
}

/* The marks that are not an alarm's. */
static void draw_letters(const KlBrush *brush, KlRect around) {
  KlBrush calm = *brush;
  calm.state.priority = KL_PRIORITY_NONE;
  calm.state.is_active = false;
  kl_brush_draw_marks(&calm, around);
}

void kl_brush_draw_lamp(const KlBrush *brush) {
  const KlMimicState *state = &brush->state;
  const KlMimicPalette *palette = brush->palette;
  KlRect rect = brush->symbol->rect;
  KlSpot centre = { rect.x + BULB_ROOM / 2.0 - 2, rect.y + rect.height / 2 };
  /* A lamp that only tells a state leaves its variables' limits to the symbols that show them. */
  bool is_alarm = state->quality == KL_QUALITY_BAD ||
                  (state->is_on && brush->symbol->numbers[KL_KEY_PRIORITY] > 0);
  if (is_alarm) {
    KlColour colour = kl_brush_get_alarm_colour(brush, state->priority);
    kl_brush_trace_box(brush, rect, 4);
    kl_brush_fill_and_stroke(brush, kl_colour_mix(palette->plate, colour, 0.16), colour, 1);
    kl_brush_draw_priority(
        brush, (KlSpot){ centre.x, centre.y + (state->priority == KL_PRIORITY_WARNING ? 2 : 0) });
  } else {
    draw_bulb(brush, centre);
  }
  KlScript script = { KL_TEXT, state->is_on,
                      state->is_on || is_alarm ? palette->ink : palette->faint_ink, KL_ALIGN_END };
  KlRect room = { rect.x + BULB_ROOM, rect.y, rect.width - BULB_ROOM - 6, rect.height };
  const char *word = state->quality == KL_QUALITY_BAD ? "???" : state->word;
  kl_brush_write(brush, script, word, room);
  room.width -= word[0] != '\0' ? kl_brush_measure(brush, script, word) + PADDING : 0;
  script.align = KL_ALIGN_START;
  script.is_bold = is_alarm;
  kl_brush_write(brush, script, brush->bound->label, room);
  draw_letters(brush, kl_rect_grow(rect, 2));
}

static void draw_switch(const KlBrush *brush, KlRect track) {
  const KlMimicPalette *palette = brush->palette;
  bool is_on = brush->state.is_on;
  double radius = track.height / 2;
  kl_brush_trace_box(brush, track, radius);
  kl_brush_fill_and_stroke(brush, is_on ? palette->number : palette->field, palette->outline, 1);
  kl_brush_trace_circle(
      brush,
      (KlSpot){ track.x + 0.5 + (is_on ? track.width - radius : radius), track.y + 0.5 + radius },
      radius - 3);
  kl_brush_fill(brush, is_on ? palette->field : palette->zone);
}

void kl_brush_draw_button(const KlBrush *brush) {
  enum { SWITCH_WIDTH = 34, SWITCH_HEIGHT = 18 };
  const KlMimicPalette *palette = brush->palette;
  KlRect rect = brush->symbol->rect;
  bool is_toggle = brush->symbol->numbers[KL_KEY_ACTION] == KL_ACTION_TOGGLE;
  bool is_down = brush->state.is_on && !is_toggle, is_blocked = brush->state.is_blocked;
  kl_brush_trace_box(brush, (KlRect){ rect.x, rect.y + 1.5, rect.width, rect.height }, 5);
  kl_brush_fill(brush, kl_colour_mix(palette->paper, 0, 0.18));
  kl_brush_trace_box(brush, rect, 5);
  kl_brush_fill_and_stroke(brush,
                           is_down      ? palette->number
                           : is_blocked ? palette->plate
                                        : palette->button,
                           palette->zone, 1);
  KlRect room = { rect.x + PADDING, rect.y, rect.width - 2 * PADDING, rect.height };
  if (is_toggle) {
    room.width -= SWITCH_WIDTH + PADDING / 2.0;
    draw_switch(brush, (KlRect){ rect.x + rect.width - PADDING - SWITCH_WIDTH,
                                 rect.y + (rect.height - SWITCH_HEIGHT) / 2, SWITCH_WIDTH,
                                 SWITCH_HEIGHT });
  }
  KlColour ink = is_down ? palette->field : is_blocked ? palette->faint_ink : palette->ink;
  kl_brush_write(brush,
                 (KlScript){ KL_TEXT, false, ink, is_toggle ? KL_ALIGN_START : KL_ALIGN_CENTRE },
                 brush->bound->label, room);
  kl_brush_draw_marks(brush, rect);
}

void kl_brush_draw_link(const KlBrush *brush) {
  const KlMimicPalette *palette = brush->palette;
  KlRect rect = brush->symbol->rect;
  double tip = fmin(rect.height * 0.4, rect.width / 2), right = rect.x + rect.width,
         bottom = rect.y + rect.height;
  KL_BRUSH_POLYGON(brush, { rect.x, rect.y }, { right - tip, rect.y },
                   { right, rect.y + rect.height / 2 }, { right - tip, bottom },
                   { rect.x, bottom });
  kl_brush_fill_and_stroke(brush, palette->button, palette->zone, 1.2);
  kl_brush_write(brush, (KlScript){ KL_TEXT, false, palette->number, KL_ALIGN_CENTRE },
                 brush->bound->label,
                 (KlRect){ rect.x + PADDING, rect.y, rect.width - PADDING - tip, rect.height });
}

void kl_brush_draw_label(const KlBrush *brush) {
  const double *numbers = brush->symbol->numbers;
  bool is_bold = numbers[KL_KEY_BOLD] > 0;
  KlScript script = { numbers[KL_KEY_SIZE], is_bold,
                      is_bold ? brush->palette->ink : brush->palette->faint_ink,
                      (KlAlign)numbers[KL_KEY_ALIGN] };
  kl_brush_write(brush, script, brush->bound->label, brush->symbol->rect);
}

void kl_brush_draw_frame(const KlBrush *brush) {
  KlRect rect = brush->symbol->rect;
  kl_brush_trace_box(brush, rect, 6);
  kl_brush_fill_and_stroke(brush, brush->palette->plate, brush->palette->plate_outline, 1);
  kl_brush_write(brush, (KlScript){ KL_TEXT, true, brush->palette->ink, KL_ALIGN_START },
                 brush->bound->label,
                 (KlRect){ rect.x + PADDING + 2, rect.y + 6, rect.width - 2 * PADDING, 24 });
}
