/* Shapes that are laid out together, and the wires between them. */
#pragma once

#include "engine/diagram/obstacles.h"

#include <math.h>

typedef struct {
  GPtrArray *shapes; /* KlSceneShape, measured; there is at least one when it is laid out */
  GPtrArray *wires;  /* KlWire */
} KlNetwork;

KlNetwork *kl_network_new(void);
void kl_network_free(KlNetwork *network);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlNetwork, kl_network_free)

/* Places the shapes in layers from left to right, those listed first higher up, and routes the
 * wires as if nothing else were there. Returns the room that it all takes. */
KlBounds kl_network_lay_out(KlNetwork *network);
void kl_network_move(KlNetwork *network, double right, double down);

static inline double kl_round_up_to_grid(double length) {
  return ceil(length / KL_SCENE_GRID) * KL_SCENE_GRID;
}
