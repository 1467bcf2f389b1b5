#include "engine/diagram/measure.h"

#include <math.h>
#include <string.h>

enum {
  MIN_BLOCK_WIDTH = 60,
  MIN_BOX_WIDTH = 30,
  MAX_TEXT_WIDTH = 600,
  MAX_CAPTION_WIDTH = 160,
  MAX_PIN_WIDTH = 160,
  MAX_COMMENT_WIDTH = 400,
  MAX_LINES = 40,
  ENTRY_HINT_WIDTH = 14,
  TAB_COLUMNS = 4,
};

double kl_font_get_size(KlFont font) { return font == KL_FONT_SMALL ? 9 : 11; }

static bool is_among(const char *letters, gunichar letter) {
  return letter < 0x80 && strchr(letters, (int)letter) != NULL;
}

static bool is_wide(gunichar letter) {
  switch (letter) {
  case U'Ж':
  case U'Ш':
  case U'Щ':
  case U'Ю':
  case U'Ы':
  case U'Ф':
  case U'М':
  case U'ж':
  case U'ш':
  case U'щ':
  case U'ю':
  case U'ы':
  case U'ф':
  case U'м':
    return true;
  default:
    return letter >= 0x2000 || is_among("MWmw%@", letter);
  }
}

/* In ems, after DejaVu Sans, which is the widest of the usual fonts. */
static double estimate_letter(KlFont font, gunichar letter) {
  if (font == KL_FONT_CODE)
    return letter == '\t' ? 0.61 * TAB_COLUMNS : 0.61;
  if (is_among(" .,:;!|'()[]ijlftrI-", letter))
    return 0.39;
  if (is_wide(letter))
    return g_unichar_islower(letter) ? 0.95 : 1.1;
  return g_unichar_isupper(letter) || is_among("+=<>#&^~", letter) ? 0.8 : 0.65;
}

/* Of the line that `*text` is at, which moves on to the next line, or to NULL. */
static double estimate_line(KlFont font, const char **text) {
  double ems = 0;
  const char *at = *text;
  for (; *at != '\0' && *at != '\n'; at = g_utf8_next_char(at))
    ems += estimate_letter(font, g_utf8_get_char(at));
  *text = *at == '\n' && at[1] != '\0' ? at + 1 : NULL;
  return ems * kl_font_get_size(font) * (font == KL_FONT_TITLE ? 1.13 : 1);
}

double kl_font_estimate_width(KlFont font, const char *text) {
  double width = 0;
  while (text != NULL)
    width = fmax(width, estimate_line(font, &text));
  return width;
}

static double estimate_within(KlFont font, const char *text, double limit) {
  return fmin(kl_font_estimate_width(font, text), limit);
}

/* `wrap` is the width at which lines break, or 0. */
static double estimate_height(KlFont font, const char *text, double wrap) {
  double lines = 0;
  while (text != NULL) {
    double width = estimate_line(font, &text);
    lines += wrap > 0 && width > wrap ? ceil(width * 1.1 / wrap) : 1;
  }
  return fmin(lines, MAX_LINES) * KL_LINE_HEIGHT;
}

double kl_pins_measure(const KlScenePin *pins, uint32_t count) {
  double width = 0;
  for (uint32_t i = 0; i < count; i++) {
    double mark = pins[i].edge != KL_EDGE_NONE ? KL_TEXT_PADDING : 0;
    width = fmax(width, mark + estimate_within(KL_FONT_PLAIN, pins[i].name, MAX_PIN_WIDTH));
  }
  return width + KL_TEXT_PADDING;
}

static double round_up(double length) { return ceil(length / KL_SCENE_GRID) * KL_SCENE_GRID; }

/* The pins start below `top`. */
static void set_size(KlSceneShape *shape, double width, double height, double top) {
  double rows = MAX(shape->input_count, shape->output_count);
  shape->rect.width = round_up(width);
  shape->rect.height = round_up(fmax(height, top + rows * KL_PIN_PITCH));
  for (uint32_t i = 0; i < shape->input_count; i++)
    shape->inputs[i].offset = (KlSpot){ 0, top + (i + 0.5) * KL_PIN_PITCH };
  for (uint32_t i = 0; i < shape->output_count; i++)
    shape->outputs[i].offset = (KlSpot){ shape->rect.width, top + (i + 0.5) * KL_PIN_PITCH };
}

static void measure_block(KlSceneShape *shape) {
  double hint = shape->callee != NULL ? 2 * ENTRY_HINT_WIDTH : 0;
  double heading = fmax(estimate_within(KL_FONT_TITLE, shape->title, MAX_TEXT_WIDTH) + hint,
                        estimate_within(KL_FONT_SMALL, shape->caption, MAX_CAPTION_WIDTH));
  double body = kl_pins_measure(shape->inputs, shape->input_count) + KL_TEXT_PADDING +
                kl_pins_measure(shape->outputs, shape->output_count);
  double top = KL_TITLE_HEIGHT + (shape->caption != NULL ? KL_CAPTION_HEIGHT : 0);
  double height = top + KL_PIN_PITCH;
  if (shape->text != NULL) {
    body += estimate_within(KL_FONT_CODE, shape->text, MAX_TEXT_WIDTH) + 3 * KL_TEXT_PADDING;
    height = top + estimate_height(KL_FONT_CODE, shape->text, 0) + 2 * KL_TEXT_PADDING;
  }
  set_size(shape, fmax(MIN_BLOCK_WIDTH, fmax(heading + 2 * KL_TEXT_PADDING, body)), height, top);
}

/* A title and its caption, side by side. */
static void measure_line(KlSceneShape *shape, KlFont font, double extra) {
  double width = estimate_within(font, shape->title, MAX_TEXT_WIDTH) + 2 * KL_TEXT_PADDING + extra;
  if (shape->caption != NULL)
    width += estimate_within(KL_FONT_SMALL, shape->caption, MAX_CAPTION_WIDTH) + KL_TEXT_PADDING;
  set_size(shape, fmax(MIN_BOX_WIDTH, width), KL_TITLE_HEIGHT, 0);
}

void kl_comment_measure(KlSceneShape *shape, double widest) {
  double width = estimate_within(KL_FONT_PLAIN, shape->text, widest);
  double height = estimate_height(KL_FONT_PLAIN, shape->text, widest);
  set_size(shape, fmax(MIN_BLOCK_WIDTH, width + 3 * KL_TEXT_PADDING),
           fmax(height, KL_LINE_HEIGHT) + KL_TEXT_PADDING, 0);
}

void kl_shape_measure(KlSceneShape *shape) {
  switch (shape->kind) {
  case KL_SHAPE_BLOCK:
  case KL_SHAPE_TEXT:
    measure_block(shape);
    break;
  case KL_SHAPE_OTHER:
    measure_line(shape, KL_FONT_SMALL, 0);
    break;
  case KL_SHAPE_BOX:
    measure_line(shape, KL_FONT_PLAIN, 0);
    break;
  case KL_SHAPE_CONNECTOR:
  case KL_SHAPE_CONTINUATION:
    measure_line(shape, KL_FONT_PLAIN, 2 * KL_TEXT_PADDING);
    break;
  case KL_SHAPE_FRAME:
    measure_line(shape, KL_FONT_TITLE, KL_TEXT_PADDING);
    break;
  case KL_SHAPE_COMMENT:
    kl_comment_measure(shape, MAX_COMMENT_WIDTH);
    break;
  }
}

KlRect kl_shape_get_side_room(const KlSceneShape *shape) {
  enum { GAP = 4, BADGE = 12 };
  KlRect room = { shape->rect.x, shape->rect.y, 0, shape->rect.height };
  if (shape->kind != KL_SHAPE_BOX || shape->element == NULL || shape->caption == NULL ||
      (shape->input_count > 0 && shape->output_count > 0))
    return room;
  room.width = estimate_within(KL_FONT_SMALL, shape->caption, KL_SIDE_ROOM - BADGE);
  room.x += shape->input_count > 0 ? shape->rect.width + BADGE : -room.width - GAP;
  return room;
}
