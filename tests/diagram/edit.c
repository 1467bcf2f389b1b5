/* What each kind of edit does to a diagram. */
#include "engine/diagram/fit.h"
#include "engine/diagram/from-diagram.h"
#include "engine/lang/fbd/fbd.h"
#include "engine/project/project.h"
#include "tests/diagram/editing.h"
#include "tests/diagram/geometry.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"

#include <math.h>
#include <string.h>

static const KlSpot somewhere = { 10, 10 };

#define assert_pins(sheet, id, expected)                                \
  do {                                                                  \
    g_autofree char *pins = describe_pins(sheet_find(sheet, MAIN, id)); \
    g_assert_cmpstr(pins, ==, expected);                                \
  } while (0)

static uint64_t add_block(const Sheet *sheet, const char *name) {
  return kl_diagram_edit_add_block(sheet->edit, kl_catalogue_find(name), somewhere);
}

static uint64_t add(const Sheet *sheet, KlFbdKind kind, const char *text) {
  return kl_diagram_edit_add(sheet->edit, kind, text, somewhere);
}

static void declare(const Sheet *sheet, const char *name, KlFbdSection section) {
  kl_diagram_edit_add_variable(
      sheet->edit, &(KlFbdVariable){ .name = name, .type = KL_TYPE_F32, .section = section });
}

/* `other` is a КРУГОЛ text, or NULL. */
static KlTree *analyse(const Sheet *sheet, const char *other) {
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_ptr_array_add(sources, kl_source_ref(sheet->file->source));
  if (other != NULL)
    g_ptr_array_add(sources, kl_source_new("other.krg", other));
  return kl_analyse(sources, &(KlAnalysisOptions){ 0 }, diagnostics);
}

static const KlUnit *find_unit(const KlTree *tree, const char *name) {
  for (guint i = 0; i < tree->units->len; i++)
    if (g_str_equal(((const KlUnit *)tree->units->pdata[i])->name.text, name))
      return tree->units->pdata[i];
  g_assert_not_reached();
}

static KlRig *run(const char *text) {
  g_autoptr(KlProgram) program = kl_rig_compile_as("test.xml", text);
  return kl_rig_new_full(program, NULL, NULL);
}

static void assert_variables(const Sheet *sheet, const char *diagram, const char *expected) {
  KlFbdVariables variables = kl_fbd_file_find(sheet->file, diagram)->variables;
  g_autoptr(GString) found = g_string_new(NULL);
  for (uint32_t i = 0; i < variables.count; i++)
    g_string_append_printf(found, "%s%s%s:%s", i > 0 ? " " : "",
                           variables.items[i].is_constant ? "=" : "", variables.items[i].name,
                           variables.items[i].type_name);
  g_assert_cmpstr(found->str, ==, expected);
}

static void test_pins(void) {
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  KlDiagramEdit *edit = sheet_begin(sheet, MAIN);
  uint64_t latch = add_block(sheet, "RS");
  uint64_t box = add(sheet, KL_FBD_READ_WRITE, "пл1");
  kl_diagram_edit_show_enable(edit, latch, true);
  kl_diagram_edit_show_number(edit, latch, true);
  kl_diagram_edit_connect(edit, input(box, NULL), output(latch, "ENO"));
  kl_diagram_edit_connect(edit, output(box, NULL), input(latch, "сброс"));
  kl_diagram_edit_set_edge(edit, input(latch, "Сброс"), KL_EDGE_RISING);
  kl_diagram_edit_set_negated(edit, output(box, NULL), true);
  sheet_finish(sheet);
  assert_pins(sheet, latch, "EN Номер Установка ^Сброс<2 / ENO Выход");
  assert_pins(sheet, box, "<1.ENO / !");

  kl_diagram_edit_show_enable(sheet_begin(sheet, MAIN), latch, false);
  kl_diagram_edit_show_number(sheet->edit, latch, false);
  kl_diagram_edit_set_order(sheet->edit, latch, 3);
  kl_diagram_edit_clear_orders(sheet->edit);
  sheet_finish(sheet);
  assert_pins(sheet, latch, "Установка ^Сброс<2 / Выход");
  assert_pins(sheet, box, "/ !");
  g_assert_cmpuint(sheet_find(sheet, MAIN, latch)->order, ==, 0);
}

static void test_refusals(void) {
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  sheet_begin(sheet, MAIN);
  uint64_t gate = add_block(sheet, "И");
  uint64_t latch = add_block(sheet, "RS");
  sheet_finish(sheet);
  sheet_begin(sheet, "Нет");
  g_assert_cmpuint(add(sheet, KL_FBD_READ, "1"), ==, 0);
  sheet_assert_refused(sheet, "no diagram “Нет”");
  kl_diagram_edit_delete(sheet_begin(sheet, MAIN), (uint64_t[]){ gate, 99 }, 2);
  sheet_assert_refused(sheet, "id 99");
  kl_diagram_edit_remove_input(sheet_begin(sheet, MAIN), gate, NULL);
  sheet_assert_refused(sheet, "cannot do without");
  kl_diagram_edit_add_input(sheet_begin(sheet, MAIN), latch);
  sheet_assert_refused(sheet, "fixed number");
  kl_diagram_edit_connect(sheet_begin(sheet, MAIN), input(gate, "Вход1"), input(latch, "Сброс"));
  sheet_assert_refused(sheet, "from an output to an input");
  kl_diagram_edit_connect(sheet_begin(sheet, MAIN), output(gate, "Q"), input(latch, "Сброс"));
  sheet_assert_refused(sheet, "no output “Q”");
  kl_diagram_edit_move(sheet_begin(sheet, MAIN), &gate, 1, (KlSpot){ NAN, 1e300 });
  sheet_assert_refused(sheet, "at most");
  kl_diagram_edit_set_instance_name(sheet_begin(sheet, MAIN), latch, "1 a");
  sheet_assert_refused(sheet, "not a name");
  kl_diagram_edit_add_diagram(sheet_begin(sheet, NULL), "главная", KL_POU_BLOCK);
  sheet_assert_refused(sheet, "is taken");
}

static void test_connectors(void) {
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  KlDiagramEdit *edit = sheet_begin(sheet, MAIN);
  uint64_t ids[3] = { add_block(sheet, "И") };
  ids[1] = add(sheet, KL_FBD_CONNECTOR, NULL);
  ids[2] = add(sheet, KL_FBD_CONTINUATION, "link1");
  kl_diagram_edit_connect(edit, output(ids[0], "Выход"), input(ids[1], NULL));
  kl_diagram_edit_connect(edit, output(ids[2], NULL), input(ids[0], "Вход1"));
  kl_diagram_edit_set_text(edit, ids[1], "Пуск1");
  g_autofree char *copied = kl_diagram_edit_copy(edit, ids, 3);
  g_array_unref(kl_diagram_edit_paste(edit, copied, (KlSpot){ 0, 100 }));
  sheet_finish(sheet);
  assert_pins(sheet, 1, "Вход1<<3 Вход2 / Выход");
  assert_pins(sheet, 4, "Вход1<<6 Вход2 / Выход");
  g_assert_cmpstr(sheet_find(sheet, MAIN, 3)->text, ==, "Пуск1");
  g_assert_cmpstr(sheet_find(sheet, MAIN, 6)->text, ==, "Пуск2");
  g_assert_cmpuint(sheet_find(sheet, MAIN, 4)->inputs[0].feeder->element->id, ==, 4);
  kl_diagram_edit_set_text(sheet_begin(sheet, MAIN), 5, "пуск1");
  sheet_assert_refused(sheet, "already a connector");
}

static void test_computed_text(void) {
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  KlDiagramEdit *edit = sheet_begin(sheet, MAIN);
  uint64_t first = kl_diagram_edit_add_text(edit, KL_DIALECT_KRUGOL, NULL, somewhere);
  uint64_t second = kl_diagram_edit_add_text(edit, KL_DIALECT_KASKAD, NULL, somewhere);
  kl_diagram_edit_connect(edit, output(add(sheet, KL_FBD_READ, "2.5"), NULL), input(first, "x"));
  kl_diagram_edit_connect(edit, output(first, "y"), input(second, "x"));
  kl_diagram_edit_connect(edit, output(second, "y"), input(add(sheet, KL_FBD_WRITE, "пв1"), NULL));
  sheet_finish(sheet);
  g_autoptr(KlRig) rig = run(sheet->text);
  kl_rig_run(rig, 1);
  g_assert_cmpfloat(kl_rig_get(rig, "пв1"), ==, 2.5);

  kl_diagram_edit_set_text(sheet_begin(sheet, MAIN), first, "Входные_Перем Начало Вещ32 x Конец");
  sheet_finish(sheet);
  assert_pins(sheet, first, "x<3 / y");
  kl_diagram_edit_set_text(sheet_begin(sheet, MAIN), first,
                           "Входные_Переменные Начало Лог a Вещ32 x Конец пв2 = x");
  sheet_finish(sheet);
  assert_pins(sheet, first, "a x<3 /");
  assert_pins(sheet, second, "x / y");
}

static void test_text_function(void) {
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  g_autoptr(KlTree) old =
      analyse(sheet, "Функция Ф Входные_Переменные Начало Лог a Лог b Конец Начало Конец");
  g_autoptr(KlTree) new =
      analyse(sheet, "Функция Ф Входные_Переменные Начало Лог b Лог c Конец Начало Конец");
  KlDiagramEdit *edit = sheet_begin(sheet, MAIN);
  uint64_t call = kl_diagram_edit_add_call(edit, find_unit(old, "Ф"), somewhere);
  kl_diagram_edit_connect(edit, output(add(sheet, KL_FBD_READ, "1"), NULL), input(call, "b"));
  kl_diagram_edit_sync_pins(edit, call, find_unit(new, "Ф"));
  sheet_finish(sheet);
  assert_pins(sheet, call, "b<2 c /");
  assert_variables(sheet, MAIN, "Ф1:Ф");
}

/* Block 1 of the program stands for “Звено”, which gives y = x; пв1 goes through it to пв2. */
static Sheet *make_nested(void) {
  Sheet *sheet = sheet_new(NULL);
  kl_diagram_edit_add_diagram(sheet_begin(sheet, NULL), "Звено", KL_POU_BLOCK);
  declare(sheet, "x", KL_FBD_INPUT);
  declare(sheet, "y", KL_FBD_OUTPUT);
  uint64_t x = add(sheet, KL_FBD_READ, "x");
  kl_diagram_edit_connect(sheet->edit, output(x, NULL), input(add(sheet, KL_FBD_WRITE, "y"), NULL));
  sheet_finish(sheet);
  g_autoptr(KlTree) tree = analyse(sheet, NULL);
  KlDiagramEdit *edit = sheet_begin(sheet, MAIN);
  uint64_t call = kl_diagram_edit_add_call(edit, find_unit(tree, "Звено"), somewhere);
  kl_diagram_edit_connect(edit, output(add(sheet, KL_FBD_READ, "пв1"), NULL), input(call, "x"));
  kl_diagram_edit_connect(edit, output(call, "y"), input(add(sheet, KL_FBD_WRITE, "пв2"), NULL));
  sheet_finish(sheet);
  return sheet;
}

static void test_blocks_follow_their_diagram(void) {
  g_autoptr(Sheet) sheet = make_nested();
  KlDiagramEdit *edit = sheet_begin(sheet, "Звено");
  declare(sheet, "k", KL_FBD_INPUT);
  kl_diagram_edit_change_variable(edit, "y",
                                  &(KlFbdVariable){ .name = "Итог", .section = KL_FBD_OUTPUT });
  kl_diagram_edit_rename_diagram(edit, "звено", "Повтор");
  sheet_finish(sheet);
  assert_pins(sheet, 1, "x<2 k / Итог");
  assert_pins(sheet, 3, "<1.Итог /");
  assert_variables(sheet, MAIN, "Звено1:Повтор");
  g_autoptr(KlRig) rig = run(sheet->text);
  kl_rig_set(rig, "пв1", 7);
  kl_rig_run(rig, 1);
  g_assert_cmpfloat(kl_rig_get(rig, "пв2"), ==, 7);

  kl_diagram_edit_remove_variable(sheet_begin(sheet, "Повтор"), "Итог");
  kl_diagram_edit_change_variable(sheet->edit, "k",
                                  &(KlFbdVariable){ .name = "k", .type = KL_TYPE_I16 });
  sheet_finish(sheet);
  assert_variables(sheet, "Повтор", "x:REAL k:INT");
  assert_pins(sheet, 1, "x<2 /");
  assert_pins(sheet, 3, "/");
}

static void test_instances(void) {
  g_autoptr(Sheet) sheet = make_nested();
  KlDiagramEdit *edit = sheet_begin(sheet, MAIN);
  g_autofree char *copied = kl_diagram_edit_copy(edit, &(uint64_t){ 1 }, 1);
  g_array_unref(kl_diagram_edit_paste(edit, copied, somewhere));
  kl_diagram_edit_set_instance_name(edit, 1, "Первое");
  sheet_finish(sheet);
  assert_variables(sheet, MAIN, "Первое:Звено Звено2:Звено");
  assert_pins(sheet, 4, "x / y");
  kl_diagram_edit_set_instance_name(sheet_begin(sheet, MAIN), 4, "первое");
  sheet_assert_refused(sheet, "is taken");
  kl_diagram_edit_remove_diagram(sheet_begin(sheet, MAIN), "Звено");
  sheet_assert_refused(sheet, "is used in “Главная”");
  kl_diagram_edit_delete(sheet_begin(sheet, MAIN), (uint64_t[]){ 1, 4 }, 2);
  kl_diagram_edit_remove_diagram(sheet->edit, "Звено");
  kl_diagram_edit_rename_diagram(sheet->edit, MAIN, "Пуск");
  sheet_finish(sheet);
  assert_variables(sheet, "Пуск", "");
  g_assert_cmpuint(sheet->file->diagram_count, ==, 1);
  g_assert_cmpstr(sheet->file->started, ==, "Пуск");
}

static void test_variables(void) {
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  KlDiagramEdit *edit = sheet_begin(sheet, MAIN);
  declare(sheet, "a", KL_FBD_LOCAL);
  declare(sheet, "b", KL_FBD_LOCAL);
  kl_diagram_edit_add_variable(
      edit, &(KlFbdVariable){ .name = "c", .type = KL_TYPE_I32, .is_constant = true });
  uint64_t box = add(sheet, KL_FBD_READ, "A+ab+ВА1.a+Ф(\"a\", a)");
  kl_diagram_edit_change_variable(edit, "a", &(KlFbdVariable){ .name = "я" });
  sheet_finish(sheet);
  assert_variables(sheet, MAIN, "я:REAL b:REAL =c:DINT");
  g_assert_cmpstr(sheet_find(sheet, MAIN, box)->text, ==, "я+ab+ВА1.a+Ф(\"a\", я)");
  sheet_begin(sheet, MAIN);
  declare(sheet, "B", KL_FBD_INPUT);
  sheet_assert_refused(sheet, "is taken");
}

static void test_lining_up(void) {
  static const KlRect rects[] = { { 0, 0, 100, 20 }, { 110, 50, 80, 60 }, { 300, 200, 60, 40 } };
  /* Where the middle one goes; all three span 0 to 360 and 0 to 240. */
  static const KlSpot expected[] = { { 0, 50 },   { 140, 50 },  { 280, 50 }, { 110, 0 },
                                     { 110, 90 }, { 110, 180 }, { 160, 50 }, { 110, 80 } };
  for (guint i = 0; i < G_N_ELEMENTS(expected); i++) {
    g_autoptr(Sheet) sheet = sheet_new(NULL);
    KlDiagramEdit *edit = sheet_begin(sheet, MAIN);
    uint64_t ids[3];
    for (int j = 0; j < 3; j++)
      kl_diagram_edit_resize(edit, ids[j] = add(sheet, KL_FBD_COMMENT, ""), rects[j]);
    if (i <= KL_ALIGNMENT_BOTTOM)
      kl_diagram_edit_align(edit, ids, 3, i);
    else
      kl_diagram_edit_distribute(edit, ids, 3, i > KL_ALIGNMENT_BOTTOM + 1);
    sheet_finish(sheet);
    g_assert_cmpfloat(sheet_find(sheet, MAIN, ids[1])->position.x, ==, expected[i].x);
    g_assert_cmpfloat(sheet_find(sheet, MAIN, ids[1])->position.y, ==, expected[i].y);
  }
}

/* The file itself must have the routes that the picture shows. */
static void assert_stored_tidily(const KlDiagram *diagram) {
  g_autoptr(KlScene) scene = kl_scene_from_diagram(diagram, NULL, NULL, NULL);
  assert_tidy(scene);
  for (guint i = 0; i < scene->wires->len; i++) {
    const KlWire *wire = scene->wires->pdata[i];
    const KlFbdPin *pin = wire->to->written;
    g_assert_cmpmem(pin->route, pin->route_length * sizeof(KlSpot), wire->route->data,
                    wire->route->len * sizeof(KlSpot));
  }
}

static void test_wire_gives_way(void) {
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  KlDiagramEdit *edit = sheet_begin(sheet, MAIN);
  uint64_t from = kl_diagram_edit_add(edit, KL_FBD_READ, "пл1", (KlSpot){ 0, 100 });
  uint64_t to = kl_diagram_edit_add(edit, KL_FBD_WRITE, "пл2", (KlSpot){ 400, 100 });
  kl_diagram_edit_connect(edit, output(from, NULL), input(to, NULL));
  sheet_finish(sheet);
  g_assert_cmpuint(sheet_find(sheet, MAIN, to)->inputs->route_length, ==, 2);
  kl_diagram_edit_add_block(sheet_begin(sheet, MAIN), kl_catalogue_find("И"), (KlSpot){ 150, 80 });
  sheet_finish(sheet);
  assert_stored_tidily(sheet->file->diagrams);
}

static void test_fit(void) {
  static const struct {
    const char *from, *to, *pin; /* a block if it starts with “:”, else a box */
    KlFit fit;
  } cases[] = {
    { "пц1", "пв1", "", KL_FIT_SILENT },
    { "пв1", "пц1", "", KL_FIT_NARROWING },
    { "пв1", "пл1", "", KL_FIT_NEVER },
    { "1", "пл1", "", KL_FIT_SILENT },
    { "2", "пл1", "", KL_FIT_NEVER },
    { "40000", "пц1", "", KL_FIT_SILENT },
    { "пв1", ":Слож", "Вход1", KL_FIT_SILENT },
    { "пл1", ":Слож", "Вход1", KL_FIT_NEVER },
    { "пв1", ":Слож_ц16", "Вход1", KL_FIT_NARROWING },
    { "пц1", ":RS", "Сброс", KL_FIT_NEVER },
    { ":Слож", "пц1", "", KL_FIT_SILENT },
    { ":Слож", "пл1", "", KL_FIT_NEVER },
    { ":RS", "пв1", "", KL_FIT_NEVER },
    { "нет", "пл1", "", KL_FIT_SILENT },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Sheet) sheet = sheet_new(NULL);
    const char *from = cases[i].from;
    const char *to = cases[i].to;
    sheet_begin(sheet, MAIN);
    uint64_t start = from[0] == ':' ? add_block(sheet, from + 1) : add(sheet, KL_FBD_READ, from);
    uint64_t end = to[0] == ':' ? add_block(sheet, to + 1) : add(sheet, KL_FBD_WRITE, to);
    sheet_finish(sheet);
    g_autoptr(KlTree) tree = analyse(sheet, NULL);
    const KlFbdInstance *instance = find_unit(tree, MAIN)->diagram;
    const KlFbdPin *pin = kl_diagram_find(instance->diagram, end)->inputs;
    while (!g_str_equal(pin->name, cases[i].pin))
      pin++;
    g_test_message("%s to %s", from, to);
    g_assert_cmpint(
        kl_diagram_fit(instance, kl_diagram_find(instance->diagram, start)->outputs, pin), ==,
        cases[i].fit);
  }
}

static void test_every_function_can_be_placed(void) {
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  const GPtrArray *entries = kl_catalogue_list();
  sheet_begin(sheet, MAIN);
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *entry = entries->pdata[i];
    if (kl_catalogue_find(entry->names[0]) == entry)
      kl_diagram_edit_add_block(sheet->edit, entry, (KlSpot){ 500.0 * i, 0 });
  }
  sheet_finish(sheet);
  g_autoptr(KlTree) tree = analyse(sheet, NULL);
  const KlFbdInstance *instance = find_unit(tree, MAIN)->diagram;
  g_assert_cmpuint(instance->diagram->element_count, >, entries->len / 2);
  for (uint32_t i = 0; i < instance->diagram->pin_count; i++)
    g_assert_cmpint(instance->ports[i].slot, >=, 0);
}

static void test_new_project(void) {
  static const int levels[] = { 50, 19, 20, 80, 81, 20 };
  static const int pump[] = { 0, 1, 1, 1, 0, 0 };
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_assert_true(kl_project_create(kl_scratch_path(scratch, "p"), &kl_language_fbd, NULL));
  g_autoptr(Sheet) sheet = sheet_new(kl_scratch_read(scratch, "p/main.xml"));
  assert_stored_tidily(sheet->file->diagrams);
  g_autoptr(KlRig) rig = run(sheet->text);
  for (size_t i = 0; i < G_N_ELEMENTS(levels); i++) {
    kl_rig_set(rig, "ВА1", levels[i]);
    kl_rig_run(rig, 1);
    g_assert_cmpfloat(kl_rig_get(rig, "ДВ1"), ==, pump[i]);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/edit/pins", test_pins);
  g_test_add_func("/edit/refusals", test_refusals);
  g_test_add_func("/edit/connectors", test_connectors);
  g_test_add_func("/edit/computed-text", test_computed_text);
  g_test_add_func("/edit/text-function", test_text_function);
  g_test_add_func("/edit/blocks-follow-their-diagram", test_blocks_follow_their_diagram);
  g_test_add_func("/edit/instances", test_instances);
  g_test_add_func("/edit/variables", test_variables);
  g_test_add_func("/edit/lining-up", test_lining_up);
  g_test_add_func("/edit/wire-gives-way", test_wire_gives_way);
  g_test_add_func("/edit/fit", test_fit);
  g_test_add_func("/edit/every-function-can-be-placed", test_every_function_can_be_placed);
  g_test_add_func("/edit/new-project", test_new_project);
  return g_test_run();
}
