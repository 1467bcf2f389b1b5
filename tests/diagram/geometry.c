#include "tests/diagram/geometry.h"

#include <math.h>

static KlSpot spot_at(const KlWire *wire, guint i) { return g_array_index(wire->route, KlSpot, i); }

static KlRect get_piece(const KlWire *wire, guint i) {
  KlSpot a = spot_at(wire, i - 1), b = spot_at(wire, i);
  return (KlRect){ fmin(a.x, b.x), fmin(a.y, b.y), fabs(a.x - b.x), fabs(a.y - b.y) };
}

static bool overlap(KlRect a, KlRect b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

static bool holds(KlRect outer, KlRect inner) {
  return outer.x <= inner.x && inner.x + inner.width <= outer.x + outer.width &&
         outer.y <= inner.y && inner.y + inner.height <= outer.y + outer.height;
}

static void assert_on_pin(KlSpot spot, const KlScenePin *pin) {
  g_assert_cmpfloat(spot.x, ==, pin->shape->rect.x + pin->offset.x);
  g_assert_cmpfloat(spot.y, ==, pin->shape->rect.y + pin->offset.y);
}

void assert_wires_join_pins(const KlScene *scene) {
  for (guint i = 0; i < scene->wires->len; i++) {
    const KlWire *wire = scene->wires->pdata[i];
    g_assert_cmpuint(wire->route->len, >=, 2);
    if (wire->from != NULL)
      assert_on_pin(spot_at(wire, 0), wire->from);
    assert_on_pin(spot_at(wire, wire->route->len - 1), wire->to);
    for (guint j = 1; j < wire->route->len; j++)
      g_assert_true(get_piece(wire, j).width == 0 || get_piece(wire, j).height == 0);
  }
}

static void assert_on_grid(KlRect rect) {
  g_assert_cmpfloat(fmod(rect.x, KL_SCENE_GRID), ==, 0);
  g_assert_cmpfloat(fmod(rect.y, KL_SCENE_GRID), ==, 0);
}

static bool is_inside(const KlSceneShape *shape, const KlSceneShape *frame) {
  while (shape != NULL && shape != frame)
    shape = shape->frame;
  return shape != NULL;
}

static void check_shape(const KlScene *scene, const KlSceneShape *shape) {
  assert_on_grid(shape->rect);
  if (shape->frame != NULL) {
    g_assert_cmpuint(shape->frame->index, <, shape->index);
    g_assert_true(holds(shape->frame->rect, shape->rect));
  }
  for (guint i = 0; i < shape->index; i++) {
    const KlSceneShape *other = scene->shapes->pdata[i];
    if (overlap(shape->rect, other->rect) && !is_inside(shape, other))
      g_error("shape %u (%s) overlaps %u (%s)", shape->index, shape->title, i, other->title);
  }
}

/* Pieces that run along each other, or a corner on another net, both put an end on a piece. */
static bool touches(const KlWire *wire, KlRect piece) {
  for (guint i = 0; i < wire->route->len; i++)
    if (holds(piece, (KlRect){ .x = spot_at(wire, i).x, .y = spot_at(wire, i).y }))
      return true;
  return false;
}

static void check_piece(const KlScene *scene, const KlWire *wire, KlRect piece) {
  assert_on_grid(piece);
  for (guint i = 0; i < scene->shapes->len; i++) {
    const KlSceneShape *shape = scene->shapes->pdata[i];
    if (shape->kind != KL_SHAPE_FRAME && overlap(piece, shape->rect))
      g_error("wire %u passes through shape %u (%s)", wire->index, i, shape->title);
  }
  for (guint i = 0; i < scene->wires->len; i++) {
    const KlWire *other = scene->wires->pdata[i];
    if (other->from != wire->from && touches(other, piece))
      g_error("wires %u and %u touch", wire->index, i);
  }
}

void assert_tidy(const KlScene *scene) {
  assert_wires_join_pins(scene);
  for (guint i = 0; i < scene->shapes->len; i++)
    check_shape(scene, scene->shapes->pdata[i]);
  for (guint i = 0; i < scene->wires->len; i++) {
    const KlWire *wire = scene->wires->pdata[i];
    guint last = wire->route->len - 1;
    g_assert_cmpfloat(spot_at(wire, 0).x, <, spot_at(wire, 1).x);
    g_assert_cmpfloat(spot_at(wire, last - 1).x, <, spot_at(wire, last).x);
    for (guint j = 1; j <= last; j++)
      check_piece(scene, wire, get_piece(wire, j));
  }
}
