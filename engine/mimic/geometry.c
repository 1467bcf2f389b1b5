/* Where symbols lie on a panel, and the panel in a window. */
#include "engine/diagram/rect.h"
#include "engine/mimic/mimic.h"

#include <math.h>

enum { CAPTION_WIDTH = 130, CAPTION_HEIGHT = 36, CAPTION_GAP = 8, REACH = 5, FRAME_HEADING = 30 };

KlRect kl_mimic_symbol_get_caption(const KlMimicSymbol *symbol) {
  KlRect body = symbol->rect;
  KlRect room = { body.x + (body.width - CAPTION_WIDTH) / 2,
                  body.y + (body.height - CAPTION_HEIGHT) / 2, CAPTION_WIDTH, CAPTION_HEIGHT };
  KlCaptionSide side = (KlCaptionSide)symbol->numbers[KL_KEY_CAPTION];
  if (side == KL_CAPTION_BELOW)
    room.y = body.y + body.height + CAPTION_GAP;
  else if (side == KL_CAPTION_ABOVE)
    room.y = body.y - CAPTION_GAP - CAPTION_HEIGHT - 4;
  else if (side == KL_CAPTION_LEFT)
    room.x = body.x - 2 * CAPTION_GAP - CAPTION_WIDTH;
  else
    room.x = body.x + body.width + 2 * CAPTION_GAP;
  return room;
}

static double measure_distance(KlSpot spot, KlSpot from, KlSpot to) {
  KlSpot along = { to.x - from.x, to.y - from.y }, off = { spot.x - from.x, spot.y - from.y };
  double square = along.x * along.x + along.y * along.y;
  double share = square > 0 ? CLAMP((off.x * along.x + off.y * along.y) / square, 0, 1) : 0;
  return hypot(off.x - along.x * share, off.y - along.y * share);
}

static bool is_on_pipe(const KlMimicSymbol *pipe, KlSpot spot) {
  const KlSpot *points = &g_array_index(pipe->points, KlSpot, 0);
  for (guint i = 1; i < pipe->points->len; i++)
    if (measure_distance(spot, points[i - 1], points[i]) <= pipe->numbers[KL_KEY_SIZE] / 2 + REACH)
      return true;
  return false;
}

bool kl_mimic_symbol_is_hit(const KlMimicSymbol *symbol, KlSpot spot) {
  KlRect dot = kl_rect_around(spot, 0);
  if (symbol->kind == KL_MIMIC_PIPE)
    return is_on_pipe(symbol, spot);
  if (symbol->kind == KL_MIMIC_FRAME)
    return kl_rect_meets(kl_rect_grow(symbol->rect, REACH), dot) &&
           (spot.y < symbol->rect.y + FRAME_HEADING ||
            !kl_rect_meets(kl_rect_grow(symbol->rect, -REACH), dot));
  return kl_rect_meets(symbol->rect, dot) ||
         (kl_mimic_kind_is_equipment(symbol->kind) &&
          kl_rect_meets(kl_mimic_symbol_get_caption(symbol), dot));
}

int kl_mimic_hit(const KlMimic *mimic, KlSpot spot) {
  int index = (int)mimic->symbols->len - 1;
  while (index >= 0 && !kl_mimic_symbol_is_hit(mimic->symbols->pdata[index], spot))
    index--;
  return index;
}

KlMimicFit kl_mimic_fit(const KlMimic *mimic, KlSpot window) {
  double scale = fmin(fmax(window.x, 1) / mimic->size.x, fmax(window.y, 1) / mimic->size.y);
  return (KlMimicFit){ { round((window.x - mimic->size.x * scale) / 2),
                         round((window.y - mimic->size.y * scale) / 2) },
                       scale };
}
