#include "engine/diagram/layout.h"

#include "engine/diagram/measure.h"
#include "engine/diagram/route.h"
#include "tests/diagram/geometry.h"

static KlSceneShape *add(KlScene *scene, KlSceneShapeKind kind, uint32_t inputs, uint32_t outputs) {
  KlSceneShape *shape = kl_scene_add_shape(scene, kind, "name", inputs, outputs);
  kl_shape_measure(shape);
  return shape;
}

static KlSceneShape *add_at(KlScene *scene, double x, double y, uint32_t pins) {
  KlSceneShape *shape = add(scene, KL_SHAPE_BLOCK, pins, pins);
  shape->rect.x = x;
  shape->rect.y = y;
  return shape;
}

static KlWire *join(KlScene *scene, KlSceneShape *from, KlSceneShape *to, uint32_t input) {
  return kl_scene_add_wire(scene, &from->outputs[0], &to->inputs[input]);
}

static uint32_t pick(GRand *random, uint32_t count) {
  return (uint32_t)g_rand_int_range(random, 0, (gint32)count);
}

/* Mostly from a block shortly before, and now and then from any. */
static void wire_at_random(KlScene *scene, GRand *random, uint32_t blocks, bool adds_boxes) {
  for (uint32_t i = 0; i < blocks; i++) {
    KlSceneShape *to = scene->shapes->pdata[i];
    for (uint32_t pin = 0; pin < to->input_count; pin++) {
      uint32_t choice = pick(random, 10);
      KlSceneShape *from = NULL;
      if (choice == 0)
        from = scene->shapes->pdata[pick(random, blocks)];
      else if (choice < 5 && i > 0)
        from = scene->shapes->pdata[i - 1 - pick(random, MIN(i, 5))];
      else if (choice < 9 && adds_boxes)
        from = add(scene, KL_SHAPE_BOX, 0, 1);
      if (from != NULL)
        kl_scene_add_wire(scene, &from->outputs[pick(random, from->output_count)],
                          &to->inputs[pin]);
    }
    while (adds_boxes && pick(random, 3) == 0)
      join(scene, to, add(scene, KL_SHAPE_BOX, 1, 0), 0);
  }
}

static void test_random_layouts(void) {
  for (guint32 seed = 0; seed < 150; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
    uint32_t blocks = 1 + pick(random, 25);
    for (uint32_t i = 0; i < blocks; i++) {
      uint32_t inputs = 1 + pick(random, 5);
      add(scene, KL_SHAPE_BLOCK, inputs, 1 + pick(random, 3));
    }
    wire_at_random(scene, random, blocks, true);
    add(scene, KL_SHAPE_COMMENT, 0, 0);
    kl_scene_lay_out(scene);
    assert_tidy(scene);
  }
}

static void test_random_routes(void) {
  for (guint32 seed = 0; seed < 60; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
    for (uint32_t row = 0; row < 4; row++)
      for (uint32_t column = 0; column < 5; column++) {
        KlSceneShape *shape = add_at(scene, 220.0 * column, 160.0 * row, 1 + pick(random, 3));
        shape->rect.x += 10.0 * pick(random, 6);
        shape->rect.y += 10.0 * pick(random, 4);
      }
    wire_at_random(scene, random, scene->shapes->len, false);
    kl_scene_route(scene);
    assert_tidy(scene);
  }
}

static void test_long_chain(void) {
  g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
  KlSceneShape *last = add(scene, KL_SHAPE_BOX, 0, 1);
  for (int i = 0; i < 50000; i++) {
    KlSceneShape *block = add(scene, KL_SHAPE_BLOCK, 2, 1);
    join(scene, last, block, 0);
    join(scene, add(scene, KL_SHAPE_BOX, 0, 1), block, 1);
    last = block;
  }
  kl_scene_lay_out(scene);
  assert_wires_join_pins(scene);
  for (guint i = 0; i < scene->wires->len; i++)
    g_assert_cmpuint(((KlWire *)scene->wires->pdata[i])->route->len, ==, 2);
}

static void test_order_and_comments(void) {
  g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
  KlSceneShape *second = add_at(scene, 0, 0, 1), *first = add_at(scene, 0, 300, 1);
  KlSceneShape *comment = add(scene, KL_SHAPE_COMMENT, 0, 0);
  first->number = 1;
  second->number = 2;
  comment->rect.x = 100;
  kl_scene_lay_out(scene);
  g_assert_cmpfloat(first->rect.y, <, comment->rect.y);
  g_assert_cmpfloat(comment->rect.y, <, second->rect.y);
}

static void test_shared_trunk(void) {
  g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
  KlSceneShape *source = add_at(scene, 0, 0, 1);
  for (int i = 1; i <= 4; i++)
    join(scene, source, add_at(scene, 200 + 30 * i, 100 * i, 1), 0);
  kl_scene_route(scene);
  assert_tidy(scene);
  const GArray *first = ((KlWire *)scene->wires->pdata[0])->route;
  for (guint i = 0; i < scene->wires->len; i++) {
    const GArray *route = ((KlWire *)scene->wires->pdata[i])->route;
    g_assert_cmpuint(route->len, ==, 4);
    g_assert_cmpfloat(g_array_index(route, KlSpot, 1).x, ==, g_array_index(first, KlSpot, 1).x);
  }
}

static void test_moved_shape(void) {
  g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
  KlSceneShape *from = add_at(scene, 0, 0, 1), *to = add_at(scene, 400, 0, 1);
  KlSceneShape *other = add_at(scene, 200, 200, 1);
  const KlWire *wire = join(scene, from, to, 0);
  kl_scene_route(scene);
  g_assert_true(kl_scene_has_good_route(scene, wire));
  other->rect.y = 0;
  g_assert_false(kl_scene_has_good_route(scene, wire));
  kl_scene_drop_bad_routes(scene);
  kl_scene_route(scene);
  assert_tidy(scene);
  to->rect.y = 50;
  g_assert_false(kl_scene_has_good_route(scene, wire));
}

static void test_inside_comment(void) {
  g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
  add(scene, KL_SHAPE_COMMENT, 0, 0)->rect = (KlRect){ -100, -100, 700, 300 };
  const KlWire *wire = join(scene, add_at(scene, 0, 0, 1), add_at(scene, 400, 0, 1), 0);
  add_at(scene, 200, 0, 1);
  kl_scene_route(scene);
  g_assert_true(kl_scene_has_good_route(scene, wire));
}

static void test_loose_end(void) {
  g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
  KlSceneShape *from = add_at(scene, 0, 0, 1), *to = add_at(scene, 400, 0, 1);
  add_at(scene, 200, 0, 1);
  g_autoptr(GArray) forth =
      kl_scene_route_loose_end(scene, from->outputs, kl_scene_pin_get_spot(to->inputs));
  g_autoptr(GArray) back =
      kl_scene_route_loose_end(scene, to->inputs, kl_scene_pin_get_spot(from->outputs));
  g_assert_cmpmem(forth->data, forth->len * sizeof(KlSpot), back->data, back->len * sizeof(KlSpot));
  g_array_append_vals(join(scene, from, to, 0)->route, forth->data, forth->len);
  assert_tidy(scene);
}

static void test_no_way(void) {
  static const double places[] = { 0, 3.5, 30, -1e7, 1e12, -1e300 };
  g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(places); i++)
    for (guint j = 0; j < G_N_ELEMENTS(places); j++)
      add_at(scene, places[i], places[j], 3);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  wire_at_random(scene, random, scene->shapes->len, false);
  kl_scene_add_wire(scene, NULL, add_at(scene, 500, 500, 1)->inputs);
  kl_scene_route(scene);
  assert_wires_join_pins(scene);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/layout/long-chain", test_long_chain);
  g_test_add_func("/layout/order-and-comments", test_order_and_comments);
  g_test_add_func("/route/shared-trunk", test_shared_trunk);
  g_test_add_func("/route/moved-shape", test_moved_shape);
  g_test_add_func("/route/inside-comment", test_inside_comment);
  g_test_add_func("/route/loose-end", test_loose_end);
  g_test_add_func("/route/no-way", test_no_way);
  g_test_add_func("/route/random", test_random_routes);
  g_test_add_func("/layout/random", test_random_layouts);
  return g_test_run();
}
