/* Greys for all that is normal. Only the last four are colours. */
#pragma once

#include "engine/diagram/palette.h"

typedef struct {
  KlColour paper, plate, plate_outline, field; /* the last is under numbers and trends */
  KlColour ink, faint_ink, number;
  KlColour outline, active, idle; /* of equipment; the last two are fills */
  KlColour full_pipe, empty_pipe, liquid, zone;
  KlColour button;
  KlColour alarm, warning, diagnostic, override;
} KlMimicPalette;

extern const KlMimicPalette kl_mimic_palette_light, kl_mimic_palette_dark;
