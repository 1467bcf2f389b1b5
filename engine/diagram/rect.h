/* Rectangles include their edges, so one with no width or no height is a line. */
#pragma once

#include "engine/diagram/scene.h"

static inline KlRect kl_rect_between(KlSpot a, KlSpot b) {
  return (KlRect){ MIN(a.x, b.x), MIN(a.y, b.y), ABS(a.x - b.x), ABS(a.y - b.y) };
}

static inline KlRect kl_rect_grow(KlRect rect, double margin) {
  return (KlRect){ rect.x - margin, rect.y - margin, rect.width + 2 * margin,
                   rect.height + 2 * margin };
}

static inline KlRect kl_rect_around(KlSpot spot, double margin) {
  return kl_rect_grow((KlRect){ spot.x, spot.y, 0, 0 }, margin);
}

static inline KlRect kl_rect_unite(KlRect a, KlRect b) {
  return kl_rect_between(
      (KlSpot){ MIN(a.x, b.x), MIN(a.y, b.y) },
      (KlSpot){ MAX(a.x + a.width, b.x + b.width), MAX(a.y + a.height, b.y + b.height) });
}

static inline bool kl_rect_meets(KlRect a, KlRect b) {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height &&
         b.y <= a.y + a.height;
}
