/* What a picture takes from a file, and from the compiler. */
#include "engine/diagram/compare.h"
#include "tests/diagram/geometry.h"
#include "tests/diagram/sketch.h"

#include <string.h>

static void add_placed_box(Sketch *sketch, int id, int x, int y) {
  g_string_append_printf(sketch->body,
                         "<inVariable localId='%d' width='64' height='30'><position x='%d' y='%d'/>"
                         "<connectionPointOut><relPosition x='64' y='15'/></connectionPointOut>"
                         "<expression>пл1</expression></inVariable>",
                         id, x, y);
}

/* From (64, 15) to (300, 115), with a third box in the way at (100, 100). */
static Sketch *build_routed(const KlSpot *route, guint length) {
  Sketch *sketch = sketch_new();
  add_placed_box(sketch, 1, 0, 0);
  add_placed_box(sketch, 3, 100, 100);
  g_string_append(sketch->body,
                  "<outVariable localId='2' width='64' height='30'><position x='300' y='100'/>"
                  "<connectionPointIn><relPosition x='0' y='15'/><connection refLocalId='1'>");
  for (guint i = length; i-- > 0;)
    g_string_append_printf(sketch->body, "<position x='%.0f' y='%.0f'/>", route[i].x, route[i].y);
  g_string_append(sketch->body,
                  "</connection></connectionPointIn><expression>пл2</expression></outVariable>");
  sketch_build(sketch);
  return sketch;
}

static bool keeps_route(const KlSpot *route, guint length) {
  g_autoptr(Sketch) sketch = build_routed(route, length);
  assert_wires_join_pins(sketch->scene);
  const GArray *kept = ((const KlWire *)sketch->scene->wires->pdata[0])->route;
  bool is_same = kept->len == length;
  for (guint i = 0; is_same && i < length; i++)
    is_same = g_array_index(kept, KlSpot, i).x == route[i].x &&
              g_array_index(kept, KlSpot, i).y == route[i].y;
  return is_same;
}

static void test_stored_routes(void) {
  g_assert_true(keeps_route((KlSpot[]){ { 64, 15 }, { 233, 15 }, { 233, 115 }, { 300, 115 } }, 4));
  g_assert_false(keeps_route((KlSpot[]){ { 64, 15 }, { 83, 15 }, { 83, 115 }, { 300, 115 } }, 4));
  g_assert_false(keeps_route((KlSpot[]){ { 64, 55 }, { 233, 55 }, { 233, 115 }, { 300, 115 } }, 4));
  g_assert_false(keeps_route((KlSpot[]){ { 64, 15 }, { 300, 115 } }, 2));
}

static void test_stored_geometry(void) {
  g_autoptr(Sketch) sketch = build_routed(NULL, 0);
  const KlSceneShape *box = sketch_get_shape(sketch, 2);
  g_assert_true(box->rect.x == 300 && box->rect.y == 100);
  g_assert_true(box->rect.width == 64 && box->rect.height == 30);
  g_assert_cmpfloat(box->inputs->offset.y, ==, 15);
}

static void test_small_block_grows(void) {
  g_autoptr(Sketch) sketch = sketch_new();
  g_string_append(sketch->body,
                  "<block localId='1' typeName='ТЗ' width='20' height='20'><position x='5' y='7'/>"
                  "<inputVariables><variable formalParameter='Вход'/>"
                  "<variable formalParameter='Задержка'/></inputVariables></block>");
  sketch_build(sketch);
  const KlSceneShape *block = sketch_get_shape(sketch, 1);
  g_assert_true(block->rect.x == 5 && block->rect.y == 7);
  g_assert_cmpfloat(block->rect.width, >=, 60);
  g_assert_cmpfloat(block->inputs[1].offset.y - block->inputs[0].offset.y, ==, 20);
  g_assert_cmpfloat(block->inputs[1].offset.y, <, block->rect.height);
}

static void test_no_positions(void) {
  g_autoptr(Sketch) sketch = sketch_new();
  for (int i = 0; i < 3; i++)
    sketch_timed_network(sketch, 1 + 3 * i);
  sketch_build(sketch);
  assert_tidy(sketch->scene);
}

static void test_mistakes(void) {
  g_autoptr(Sketch) sketch = sketch_new();
  int box = sketch_read(sketch, "пл1");
  int unknown = sketch_block(sketch, "Небывалый", "А", box, "Б", box, "В");
  int misspelt = sketch_block(sketch, "ТЗ", "Вход", box, "Зодержка", box, "Выход");
  int dangling = sketch_write(sketch, "пл2", 99);
  sketch_build(sketch);
  g_assert_null(sketch_get_shape(sketch, box)->error);
  g_assert_nonnull(strstr(sketch_get_shape(sketch, unknown)->error, "Небывалый"));
  g_assert_null(strstr(sketch_get_shape(sketch, unknown)->error, "(id "));
  g_assert_true(g_str_has_prefix(sketch_get_shape(sketch, misspelt)->error,
                                 "input “Зодержка”: there is no such pin"));
  const KlSceneShape *end = sketch_get_shape(sketch, dangling);
  g_assert_nonnull(end->error);
  g_assert_null(kl_scene_index_get_wire(kl_painter_get_index(sketch->painter), end->inputs)->from);

  g_autoptr(KlDiagnostics) none = kl_diagnostics_new();
  kl_scene_take_diagnostics(sketch->scene, none);
  g_assert_null(end->error);
}

static void test_captions(void) {
  g_autoptr(Sketch) sketch = sketch_new();
  sketch->table = "name,position,description\nВА1,TT-101,Подшипник\nАВ1,,Клапан\n";
  int input = sketch_read(sketch, "ВА1");
  int output = sketch_write(sketch, "АВ1", input);
  sketch_build(sketch);
  g_assert_cmpstr(sketch_get_shape(sketch, input)->caption, ==, "TT-101");
  g_assert_cmpstr(sketch_get_shape(sketch, output)->caption, ==, "Клапан");
  g_autoptr(GPtrArray) found = kl_scene_search(sketch->scene, "подшип");
  g_assert_cmpuint(found->len, ==, 1);
  g_assert_true(found->pdata[0] == sketch_get_shape(sketch, input));
}

static void test_feedback_is_marked(void) {
  g_autoptr(Sketch) sketch = sketch_new();
  sketch_block(sketch, "ИЛИ", "IN1", sketch_read(sketch, "пл1"), "IN2", 2, "OUT");
  sketch_build(sketch);
  g_assert_false(((const KlWire *)sketch->scene->wires->pdata[0])->is_delayed);
  g_assert_true(((const KlWire *)sketch->scene->wires->pdata[1])->is_delayed);
}

static void test_instance_comes_later(void) {
  g_autoptr(Sketch) sketch = sketch_new();
  sketch_timed_network(sketch, 1);
  sketch_build(sketch);
  g_autoptr(KlSource) source = sketch_make_source(sketch);
  g_autoptr(KlFbdFile) file = kl_fbd_file_read(source, sketch->diagnostics);
  g_autoptr(KlScene) scene = kl_scene_from_diagram(file->diagrams, NULL, NULL, NULL);
  const KlSceneShape *timer = scene->shapes->pdata[2];
  g_assert_cmpuint(timer->number, ==, 0);
  g_assert_cmpint(timer->inputs[1].type, ==, KL_TYPE_F32);

  g_autoptr(Sketch) other = sketch_new();
  sketch_read(other, "пл1");
  sketch_build(other);
  g_assert_false(kl_scene_take_instance(scene, other->instance, other->tree));
  g_assert_true(kl_scene_take_instance(scene, sketch->instance, sketch->tree));
  g_clear_pointer(&sketch, sketch_free);
  g_assert_cmpuint(timer->number, ==, 1);
  g_assert_cmpstr(((const KlWire *)scene->wires->pdata[0])->value->variable->name.text, ==, "пл1");
}

static bool is_button_computed(const char *output) {
  g_autoptr(Sketch) sketch = sketch_new();
  int button = sketch_read(sketch, "ВД1"), time = sketch_read(sketch, "100");
  g_string_append(sketch->body, "<block localId='3' typeName='ФЗадв'><inputVariables>");
  static const int wired[] = { 2, 9, 10, 11 };
  for (size_t i = 0; i < G_N_ELEMENTS(wired); i++)
    g_string_append_printf(sketch->body,
                           "<variable formalParameter='X%d'><connectionPointIn>"
                           "<connection refLocalId='%d'/></connectionPointIn></variable>",
                           wired[i], i == 0 ? button : time);
  g_string_append_printf(sketch->body,
                         "</inputVariables><outputVariables><variable formalParameter='%s'/>"
                         "</outputVariables></block>",
                         output);
  int box = sketch_write(sketch, "ВД1", ++sketch->last_id);
  sketch_build(sketch);
  g_assert_nonnull(sketch->rig);
  return sketch->instance->nodes[box - 1].expr->variable->is_computed;
}

static void test_a_cleared_button_stays_an_input(void) {
  g_assert_false(is_button_computed("СбросОткрыть"));
  g_assert_true(is_button_computed("СбросЗакрыть"));
}

static bool runs_alike_with(const char *before, const char *after) {
  g_autoptr(Sketch) sketch = sketch_new();
  sketch_timed_network(sketch, 1);
  add_placed_box(sketch, 20, 100, 200);
  sketch_build(sketch);
  g_assert_cmpuint(g_string_replace(sketch->body, before, after, 1), ==, 1);
  g_autoptr(KlSource) source = sketch_make_source(sketch);
  g_autoptr(KlFbdFile) file = kl_fbd_file_read(source, sketch->diagnostics);
  return kl_fbd_file_runs_alike(sketch->instance->diagram->file, file);
}

static void test_a_move_keeps_the_logic(void) {
  g_assert_true(runs_alike_with("x='100'", "x='1500'"));
  g_assert_true(runs_alike_with("width='64'", "width='80'"));
  g_assert_false(runs_alike_with(">4<", ">5<"));
  g_assert_false(runs_alike_with("'ИЛИ'", "'И'"));
  g_assert_false(runs_alike_with("refLocalId='4'", "refLocalId='1'"));
  g_assert_false(runs_alike_with("'IN2'", "'IN2' negated='true'"));
  g_assert_false(runs_alike_with("'IN2'", "'IN2' edge='rising'"));
  g_assert_false(runs_alike_with("'ТЗ'", "'ТЗ' executionOrderId='7'"));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/from-diagram/stored-routes", test_stored_routes);
  g_test_add_func("/from-diagram/stored-geometry", test_stored_geometry);
  g_test_add_func("/from-diagram/small-block-grows", test_small_block_grows);
  g_test_add_func("/from-diagram/no-positions", test_no_positions);
  g_test_add_func("/from-diagram/mistakes", test_mistakes);
  g_test_add_func("/from-diagram/a-move-keeps-the-logic", test_a_move_keeps_the_logic);
  g_test_add_func("/from-diagram/captions", test_captions);
  g_test_add_func("/from-diagram/feedback-is-marked", test_feedback_is_marked);
  g_test_add_func("/from-diagram/instance-comes-later", test_instance_comes_later);
  g_test_add_func("/from-diagram/a-cleared-button-stays-an-input",
                  test_a_cleared_button_stays_an_input);
  return g_test_run();
}
