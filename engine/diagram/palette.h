/* The colours of diagrams, for the screen and for paper. */
#pragma once

#include <stdint.h>

/* 0xRRGGBB. */
typedef uint32_t KlColour;

typedef struct {
  KlColour paper, grid;
  KlColour ink, faint_ink; /* of texts */
  KlColour outline, block, heading, box, constant;
  KlColour note, note_outline, frame, frame_outline;
  KlColour wire, on, off; /* the last two are of live logical values */
  KlColour value;
  KlColour accent; /* the selection */
  KlColour current, found, forced, covered, error, warning;
} KlPalette;

extern const KlPalette kl_palette_light, kl_palette_dark, kl_palette_print;

/* `share` of the way from one colour to the other. */
KlColour kl_colour_mix(KlColour from, KlColour to, double share);
