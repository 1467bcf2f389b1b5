#include "engine/diagram/palette.h"

#include <math.h>

#define MARKS_ON_WHITE                                                                           \
  .on = 0x12924a, .value = 0x1a5fb4, .accent = 0x3584e4, .current = 0xf5c211, .found = 0xc061cb, \
  .forced = 0xc64600, .covered = 0x2ec27e, .error = 0xd01b24, .warning = 0xb57a00

const KlPalette kl_palette_light = {
  .paper = 0xffffff,
  .grid = 0xd5d9df,
  .ink = 0x1d232b,
  .faint_ink = 0x5e6875,
  .outline = 0x66758a,
  .block = 0xf8fafd,
  .heading = 0xdfe8f4,
  .box = 0xeef2f7,
  .constant = 0xffffff,
  .note = 0xfff9dc,
  .note_outline = 0xd9c877,
  .frame = 0xf0f1f4,
  .frame_outline = 0xaab1bc,
  .wire = 0x46505e,
  .off = 0x8f98a5,
  MARKS_ON_WHITE,
};

const KlPalette kl_palette_dark = {
  .paper = 0x1e1e1e,
  .grid = 0x3a3a3a,
  .ink = 0xe8eaed,
  .faint_ink = 0xa3acb8,
  .outline = 0x7d8a9c,
  .block = 0x282c33,
  .heading = 0x364357,
  .box = 0x2f353e,
  .constant = 0x1e1e1e,
  .note = 0x38341f,
  .note_outline = 0x756b36,
  .frame = 0x2c2d31,
  .frame_outline = 0x5a606a,
  .wire = 0xaab3c0,
  .on = 0x4fdc86,
  .off = 0x6b7480,
  .value = 0x8fc1ff,
  .accent = 0x62a0ea,
  .current = 0xe5b50a,
  .found = 0xdc8add,
  .forced = 0xffa348,
  .covered = 0x2ec27e,
  .error = 0xff7b6e,
  .warning = 0xf0c24a,
};

const KlPalette kl_palette_print = {
  .paper = 0xffffff,
  .grid = 0xffffff,
  .ink = 0x000000,
  .faint_ink = 0x444444,
  .outline = 0x222222,
  .block = 0xffffff,
  .heading = 0xe8e8e8,
  .box = 0xf6f6f6,
  .constant = 0xffffff,
  .note = 0xffffff,
  .note_outline = 0x888888,
  .frame = 0xf2f2f2,
  .frame_outline = 0x808080,
  .wire = 0x000000,
  .off = 0x777777,
  MARKS_ON_WHITE,
};

KlColour kl_colour_mix(KlColour from, KlColour to, double share) {
  KlColour mixed = 0;
  for (unsigned shift = 0; shift < 24; shift += 8)
    mixed |= (KlColour)lround((from >> shift & 0xff) * (1 - share) + (to >> shift & 0xff) * share)
             << shift;
  return mixed;
}
