/* What lies where in a scene, at a cost that goes by what is found and not by the scene's size. */
#pragma once

#include "engine/diagram/rect.h"

/* It borrows the scene, and is out of date once a shape or a route moves. */
typedef struct KlSceneIndex KlSceneIndex;

KlSceneIndex *kl_scene_index_new(const KlScene *scene);
void kl_scene_index_free(KlSceneIndex *index);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlSceneIndex, kl_scene_index_free)

/* Of all shapes and routes, with KL_SHAPE_MARGIN around them. */
KlRect kl_scene_get_bounds(const KlScene *scene);

/* The KlSceneShape or KlWire elements that touch an area, in the scene's order. */
GPtrArray *kl_scene_index_list_shapes(const KlSceneIndex *index, KlRect area);
GPtrArray *kl_scene_index_list_wires(const KlSceneIndex *index, KlRect area);

/* The wire of an input, or the first of an output; NULL if it has none. */
KlWire *kl_scene_index_get_wire(const KlSceneIndex *index, const KlScenePin *pin);
/* Whether the wires that come from `source` part ways at that spot. */
bool kl_scene_index_is_junction(const KlSceneIndex *index, const KlScenePin *source, KlSpot spot);

/* A pin with its shape, a shape, a wire, or nothing. */
typedef struct {
  KlSceneShape *shape;
  KlScenePin *pin;
  KlWire *wire;
} KlHit;

/* The nearest pin within `tolerance`; else the topmost shape; else the nearest wire within it; else
 * a comment, or a frame by its heading, since wires run over those. */
KlHit kl_scene_index_hit(const KlSceneIndex *index, KlSpot spot, double tolerance);

/* The KlSceneShape elements whose titles, captions, pins and texts hold every word, in any letter
 * case and with Latin look-alikes; from top to bottom. No words find nothing. */
GPtrArray *kl_scene_search(const KlScene *scene, const char *words);
