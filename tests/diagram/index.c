/* Finding things in a scene, and cutting it into pages. */
#include "engine/diagram/measure.h"
#include "engine/diagram/pages.h"

static KlSceneShape *add_shape(KlScene *scene, KlSceneShapeKind kind, const char *title,
                               KlSpot at) {
  KlSceneShape *shape = kl_scene_add_shape(scene, kind, title, 1, 1);
  kl_shape_measure(shape);
  shape->rect.x = at.x;
  shape->rect.y = at.y;
  return shape;
}

static KlWire *add_wire(KlScene *scene, KlSceneShape *from, KlSceneShape *to, double bend) {
  KlWire *wire = kl_scene_add_wire(scene, from->outputs, to->inputs);
  KlSpot a = kl_scene_pin_get_spot(wire->from), b = kl_scene_pin_get_spot(wire->to);
  g_array_append_vals(wire->route, (KlSpot[]){ a, { bend, a.y }, { bend, b.y }, b }, 4);
  return wire;
}

static KlRect make_random_rect(GRand *random) {
  int most = g_rand_int_range(random, 0, 10) == 0 ? 3000 : 200;
  KlRect rect = { g_rand_int_range(random, -4000, 4000), 0, 0, 0 };
  rect.y = g_rand_int_range(random, -4000, 4000);
  rect.width = g_rand_int_range(random, 0, most);
  rect.height = g_rand_int_range(random, 0, most);
  return rect;
}

static void assert_finds_as_a_scan_does(const KlScene *scene, const KlSceneIndex *index,
                                        KlRect area) {
  g_autoptr(GPtrArray) expected = g_ptr_array_new();
  for (guint i = 0; i < scene->shapes->len; i++) {
    KlRect rect = ((const KlSceneShape *)scene->shapes->pdata[i])->rect;
    if (MAX(rect.x, area.x) <= MIN(rect.x + rect.width, area.x + area.width) &&
        MAX(rect.y, area.y) <= MIN(rect.y + rect.height, area.y + area.height))
      g_ptr_array_add(expected, scene->shapes->pdata[i]);
  }
  g_autoptr(GPtrArray) found = kl_scene_index_list_shapes(index, area);
  g_assert_cmpuint(found->len, ==, expected->len);
  for (guint i = 0; i < found->len; i++)
    g_assert_true(found->pdata[i] == expected->pdata[i]);
}

static void test_areas(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(8);
  const int sizes[] = { 0, 1, 8, 9, 64, 65, 3000 };
  for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
    g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
    for (int j = 0; j < sizes[i]; j++)
      kl_scene_add_shape(scene, KL_SHAPE_BLOCK, "", 0, 0)->rect = make_random_rect(random);
    g_autoptr(KlSceneIndex) index = kl_scene_index_new(scene);
    assert_finds_as_a_scan_does(scene, index, kl_scene_get_bounds(scene));
    for (int j = 0; j < 200; j++)
      assert_finds_as_a_scan_does(scene, index, make_random_rect(random));
  }
}

static void test_hits(void) {
  g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
  KlSceneShape *frame = kl_scene_add_shape(scene, KL_SHAPE_FRAME, "Если", 0, 0);
  frame->rect = (KlRect){ -50, -50, 500, 400 };
  KlSceneShape *source = add_shape(scene, KL_SHAPE_BOX, "a", (KlSpot){ 0, 0 });
  KlSceneShape *near = add_shape(scene, KL_SHAPE_BOX, "b", (KlSpot){ 200, 100 });
  add_wire(scene, source, near, 100);
  KlWire *far =
      add_wire(scene, source, add_shape(scene, KL_SHAPE_BOX, "c", (KlSpot){ 200, 200 }), 100);
  g_autoptr(KlSceneIndex) index = kl_scene_index_new(scene);

  g_assert_true(kl_scene_index_hit(index, (KlSpot){ 198, 112 }, 4).pin == near->inputs);
  KlHit body = kl_scene_index_hit(index, (KlSpot){ 215, 110 }, 4);
  g_assert_true(body.shape == near && body.pin == NULL);
  g_assert_true(kl_scene_index_hit(index, (KlSpot){ 103, 160 }, 4).wire == far);
  KlHit miss = kl_scene_index_hit(index, (KlSpot){ 105, 160 }, 4);
  g_assert_true(miss.wire == NULL && miss.shape == NULL);
  g_assert_true(kl_scene_index_hit(index, (KlSpot){ 300, -40 }, 4).shape == frame);

  g_assert_true(kl_scene_index_is_junction(index, source->outputs, (KlSpot){ 100, 110 }));
  g_assert_false(kl_scene_index_is_junction(index, source->outputs, (KlSpot){ 100, 10 }));
  g_assert_false(kl_scene_index_is_junction(index, source->outputs, (KlSpot){ 100, 210 }));
  g_autoptr(GPtrArray) wires = kl_scene_index_list_wires(index, frame->rect);
  g_assert_cmpuint(wires->len, ==, 2);
}

static guint count_found(const KlScene *scene, const char *words) {
  g_autoptr(GPtrArray) found = kl_scene_search(scene, words);
  return found->len;
}

static void test_search(void) {
  g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
  KlSceneShape *lower = add_shape(scene, KL_SHAPE_BLOCK, "ТЗ", (KlSpot){ 0, 100 });
  lower->caption = "Насос1";
  lower->outputs->name = "Счётчик";
  KlSceneShape *upper = add_shape(scene, KL_SHAPE_COMMENT, "", (KlSpot){ 0, 0 });
  upper->text = "Пуск насоса по ВА1";
  g_autoptr(GPtrArray) found = kl_scene_search(scene, "НАСОС");
  g_assert_true(found->len == 2 && found->pdata[0] == upper && found->pdata[1] == lower);
  g_assert_cmpuint(count_found(scene, "ba1"), ==, 1);
  g_assert_cmpuint(count_found(scene, "счетчик тз"), ==, 1);
  g_assert_cmpuint(count_found(scene, "пуск тз"), ==, 0);
  g_assert_cmpuint(count_found(scene, " "), ==, 0);
}

static guint count_pages_with(const GArray *pages, KlRect rect) {
  guint count = 0;
  for (guint i = 0; i < pages->len; i++)
    count += kl_rect_meets(g_array_index(pages, KlPage, i).view, rect);
  return count;
}

static void test_pages_keep_networks_whole(void) {
  g_autoptr(KlScene) scene = kl_scene_new(NULL, NULL);
  for (int i = 0; i < 120; i++) {
    int row = i / 4;
    KlSpot at = { i % 4 * 900.0, row * 230.0 };
    KlSceneShape *source = add_shape(scene, KL_SHAPE_BLOCK, "a", at);
    add_wire(scene, source,
             add_shape(scene, KL_SHAPE_BLOCK, "b", (KlSpot){ at.x + 500, at.y + 140 }), at.x + 100);
  }
  g_autoptr(GArray) pages = g_array_new(FALSE, FALSE, sizeof(KlPage));
  g_assert_true(kl_scene_add_pages(scene, pages, 100));
  for (guint i = 0; i < scene->wires->len; i++) {
    const KlWire *wire = scene->wires->pdata[i];
    KlRect network = kl_rect_unite(wire->from->shape->rect, wire->to->shape->rect);
    g_assert_cmpuint(count_pages_with(pages, network), ==, 1);
  }
  for (guint i = 0; i < pages->len; i++) {
    const KlPage *page = &g_array_index(pages, KlPage, i);
    g_assert_cmpfloat(page->view.width * page->zoom, <, page->size.x - 2 * KL_PAGE_MARGIN + 1);
    g_assert_cmpfloat(page->view.height * page->zoom, <, page->size.y - 2 * KL_PAGE_MARGIN + 1);
  }
  g_array_set_size(pages, 0);
  g_assert_false(kl_scene_add_pages(scene, pages, 3));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/index/areas", test_areas);
  g_test_add_func("/index/hits", test_hits);
  g_test_add_func("/index/search", test_search);
  g_test_add_func("/index/pages-keep-networks-whole", test_pages_keep_networks_whole);
  return g_test_run();
}
