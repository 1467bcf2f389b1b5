/* The sizes of shapes. Texts are estimated, not laid out, so a picture is the same on any machine;
 * the painter shortens a text that a wider font would not fit. Any thread may call these. */
#pragma once

#include "engine/diagram/scene.h"

typedef enum {
  KL_FONT_PLAIN,
  KL_FONT_TITLE,
  KL_FONT_SMALL,
  KL_FONT_CODE,
  KL_FONT_COUNT,
} KlFont;

enum {
  KL_PIN_PITCH = 20,
  KL_TITLE_HEIGHT = 20,   /* of a block's title, of a frame's heading, and of a box */
  KL_CAPTION_HEIGHT = 10, /* under a block's title */
  KL_LINE_HEIGHT = 14,    /* in a comment or a computed text */
  KL_TEXT_PADDING = 6,
};

/* The size of its letters, in the scene's units. */
double kl_font_get_size(KlFont font);
/* Of the text's longest line; 0 for NULL. */
double kl_font_estimate_width(KlFont font, const char *text);

/* The room that the longest of the pins' names takes, with its padding. */
double kl_pins_measure(const KlScenePin *pins, uint32_t count);
/* Sets its size and its pins' offsets, on the grid. A frame gets the size of its heading. The order
 * number sits on a corner, and needs no room. */
void kl_shape_measure(KlSceneShape *shape);
/* The same for a comment whose lines may be longer than usual. */
void kl_comment_measure(KlSceneShape *shape, double widest);

enum { KL_SIDE_ROOM = 80 };

/* Where a diagram's box may show a caption that it is too small for: on the side with no pin, and
 * within KL_SIDE_ROOM. Of no width if there is no such place. */
KlRect kl_shape_get_side_room(const KlSceneShape *shape);
