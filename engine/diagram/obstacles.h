/* What a wire must keep off, found by place. It grows as wires are routed. */
#pragma once

#include "engine/diagram/scene.h"

typedef struct {
  double left, top, right, bottom;
} KlBounds;

typedef struct {
  KlBounds bounds;
  const KlSceneShape *shape; /* NULL for a piece of wire */
  const KlScenePin *net;     /* of a piece of wire: the output that feeds it */
} KlObstacle;

static inline KlBounds kl_bounds_between(KlSpot a, KlSpot b) {
  return (KlBounds){ MIN(a.x, b.x), MIN(a.y, b.y), MAX(a.x, b.x), MAX(a.y, b.y) };
}

static inline KlBounds kl_bounds_of_rect(KlRect rect) {
  return (KlBounds){ rect.x, rect.y, rect.x + rect.width, rect.y + rect.height };
}

static inline KlBounds kl_bounds_grow(KlBounds bounds, double by) {
  return (KlBounds){ bounds.left - by, bounds.top - by, bounds.right + by, bounds.bottom + by };
}

static inline KlBounds kl_bounds_unite(KlBounds a, KlBounds b) {
  return (KlBounds){ MIN(a.left, b.left), MIN(a.top, b.top), MAX(a.right, b.right),
                     MAX(a.bottom, b.bottom) };
}

/* To touch is not enough. */
static inline bool kl_bounds_overlap(KlBounds a, KlBounds b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

typedef struct KlObstacles KlObstacles;

/* With these shapes (KlSceneShape), less the frames. */
KlObstacles *kl_obstacles_new(const GPtrArray *shapes);
void kl_obstacles_free(KlObstacles *obstacles);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlObstacles, kl_obstacles_free)

void kl_obstacles_add_wire(KlObstacles *obstacles, const KlScenePin *net, KlSpot a, KlSpot b);
/* KlObstacle, valid until the next search. */
const GArray *kl_obstacles_find(KlObstacles *obstacles, KlBounds within);
