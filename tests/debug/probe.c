#include "engine/debug/probe.h"

#include "engine/debug/coverage.h"
#include "engine/diagram/from-text.h"
#include "tests/debug/desk.h"

static Desk *run_one_cycle(const char *path, const char *text) {
  g_autoptr(KlProgram) program = kl_rig_compile_as(path, text);
  Desk *desk = desk_new(kl_rig_new_full(program, NULL, NULL));
  desk_go(desk, KL_RESUME_CYCLE, 1);
  return desk;
}

static void append_value(GString *out, bool is_known, KlValue value) {
  g_string_append(out, out->len > 0 ? " " : "");
  if (is_known)
    kl_value_append(out, value);
  else
    g_string_append_c(out, '?');
}

/* The wires of a unit's picture: each statement's from its operands to its result. */
static void assert_wires(Desk *desk, guint unit_index, const char *expected) {
  KlTree *tree = (KlTree *)kl_program_get_tree(desk->rig->program);
  const KlUnit *unit = tree->units->pdata[unit_index];
  g_autoptr(KlScene) scene = kl_scene_from_text(tree, unit);
  KlMoment moment = desk_get_moment(desk);
  size_t size = kl_runtime_get_image_size(desk->rig->runtime);
  g_autofree uint8_t *image = g_memdup2(kl_runtime_get_image(desk->rig->runtime), size);
  g_autoptr(KlProbe) probe = kl_debugger_probe(desk->debugger, unit);
  g_assert_true(kl_moment_equals(desk_get_moment(desk), moment));
  g_assert_cmpmem(image, size, kl_runtime_get_image(desk->rig->runtime), size);
  g_autoptr(GString) values = g_string_new(NULL);
  for (guint i = 0; i < scene->wires->len; i++) {
    KlValue value;
    bool is_known = kl_probe_get_value(probe, ((KlWire *)scene->wires->pdata[i])->value, &value);
    append_value(values, is_known, value);
  }
  g_assert_cmpstr(values->str, ==, expected);
}

static void test_reused_variable(void) {
  g_autoptr(Desk) desk = run_one_cycle(KL_RIG_PATH, "пв1 = 2\n"
                                                    "пв1 = пв1 * 3 + 0.5\n"
                                                    "пв2 = пв2 + пв1\n"
                                                    "пв1 = 100");
  assert_wires(desk, 0, "2 2 3 6 0.5 6.5 0 6.5 6.5 100");
  desk_go(desk, KL_RESUME_CYCLE, 9);
  assert_wires(desk, 0, "2 2 3 6 0.5 6.5 58.5 6.5 65 100");
  desk_go(desk, KL_RESUME_STEP_INTO, 3);
  assert_wires(desk, 0, "2 2 3 6 0.5 6.5 ? ? ? ?");
}

static void test_call_in_condition(void) {
  g_autoptr(Desk) desk = run_one_cycle(KL_RIG_PATH, "пл1 = 1\n"
                                                    "Если Фронт(пл1) & пц1 < 5 { пц1 = 7 }\n"
                                                    "Иначе { пц1 = 3 }");
  assert_wires(desk, 0, "1 1 1 0 5 1 1 7 ?");
  desk_go(desk, KL_RESUME_CYCLE, 1);
  assert_wires(desk, 0, "1 1 0 7 5 0 0 ? 3");

  const KlUnit *unit = kl_program_get_tree(desk->rig->program)->units->pdata[0];
  g_autoptr(KlProbe) probe = kl_debugger_probe(desk->debugger, unit);
  g_assert_false(kl_probe_has_run(probe, unit->body->next->branch.body->origin));
  g_assert_true(kl_probe_has_run(probe, unit->body->next->branch.otherwise->origin));
}

static void test_loop(void) {
  g_autoptr(Desk) desk = run_one_cycle(KL_RIG_PATH, "Для к1[1..4] {\n"
                                                    "  пц1 = пц1 + к1\n"
                                                    "  Если к1 = 2 { пц2 = пц1 }\n"
                                                    "}\n"
                                                    "Пока пц1 - 4 > 0 { пц1 = пц1 / 2 }");
  assert_wires(desk, 0, "6 4 10 3 2 4 -2 0 0 5 2 2");
}

static void test_unit_calls(void) {
  g_autoptr(Desk) desk = run_one_cycle(KL_RIG_PATH, "Программа П Начало\n"
                                                    "  пц2 = пц1 + Ф(2) + Ф(5) + пц1\n"
                                                    "  (пв1) = Ф(1)\n"
                                                    "Конец\n"
                                                    "Функция Ф\n"
                                                    "Входные_Переменные Начало Цел16 х Конец\n"
                                                    "Выходные_Переменные Начало Цел16 у Конец\n"
                                                    "Начало у = х * х  пц1 = пц1 + 1 Конец");
  assert_wires(desk, 0, "0 2 4 5 25 2 31 1 1");
  assert_wires(desk, 1, "1 1 1 2 1 3");
  desk_go(desk, KL_RESUME_STEP_INTO, 2);
  assert_wires(desk, 0, "3 2 ? ? ? ? ? ? ?");
}

static void test_forced_target(void) {
  g_autoptr(Desk) desk = run_one_cycle(KL_RIG_PATH, "пл1 = Фронт(пл2)  пл3 = пл1");
  desk_force(desk, "пл1", 1);
  desk_go(desk, KL_RESUME_CYCLE, 2);
  assert_wires(desk, 0, "0 0 1");
}

static void test_dropped_output(void) {
  g_autoptr(Desk) desk = run_one_cycle(KL_RIG_PATH, "пл1 = ТЗ(1, 1, 10)");
  desk_go(desk, KL_RESUME_CYCLE, 3);
  const KlUnit *unit = kl_program_get_tree(desk->rig->program)->units->pdata[0];
  g_autoptr(KlProbe) probe = kl_debugger_probe(desk->debugger, unit);
  KlValue elapsed;
  g_assert_true(kl_probe_get_output(probe, unit->body->assign.value->call, 1, &elapsed));
  g_assert_cmpfloat(kl_value_to_double(elapsed), ==, 3);
}

static const char IEC[] =
    "PROGRAM p VAR a : ARRAY [1..2] OF INT := [5, 7]; i, x : INT := 2; on, ran : BOOL;\n"
    "  row : ARRAY [1..2] OF Sum; edge : R_TRIG; END_VAR\n"
    "  row[i](EN := NOT on, step := a[i] + 1, total => a[1], ENO => ran);\n"
    "  x := Bump(a[i]) * 2;\n"
    "  on := i < 3 OR a[Bump(x)] > 0;\n"
    "  edge(CLK := on, Q => ran); x := DIV(EN := ran, IN1 := x, IN2 := 4, ENO => ran);\n"
    "END_PROGRAM\n"
    "FUNCTION Bump : INT VAR_IN_OUT n : INT; END_VAR n := n + 1; Bump := n; END_FUNCTION\n"
    "FUNCTION_BLOCK Sum VAR_INPUT step : INT; END_VAR VAR_OUTPUT total : INT; END_VAR\n"
    "  IF step > 0 THEN total := total + step;\n"
    "  ELSE total := 0; END_IF;\n"
    "END_FUNCTION_BLOCK\n";

static void test_iec(void) {
  g_autoptr(Desk) desk = run_one_cycle("test.st", IEC);
  assert_wires(desk, 0, "0 7 1 8 8 1 7 8 2 16 2 3 1 ? ? ? 1 1 1 1 16 4 1 4");
  desk_go(desk, KL_RESUME_CYCLE, 1);
  assert_wires(desk, 0, "1 8 1 9 8 0 8 9 2 18 2 3 1 ? ? ? 1 1 0 0 ? ? 0 0");
}

static void test_iec_indexed(void) {
  g_autoptr(Desk) desk =
      run_one_cycle("test.st", "PROGRAM p VAR c : ARRAY [1..6] OF CTU; i, n : INT := 3; END_VAR\n"
                               "  c[i](CU := TRUE, PV := 99, CV => n);\n"
                               "END_PROGRAM\n");
  assert_wires(desk, 0, "1 99 1");
  desk_write(desk, "i", 6);
  desk_write(desk, "c[6].CV", 40);
  desk_go(desk, KL_RESUME_CYCLE, 1);
  assert_wires(desk, 0, "1 99 41");
}

static void test_iec_blocks(void) {
  g_autoptr(KlProgram) program = kl_rig_compile_as("test.st", IEC);
  KlTree *tree = (KlTree *)kl_program_get_tree(program);
  g_autoptr(KlScene) scene = kl_scene_from_text(tree, tree->units->pdata[0]);
  g_autoptr(GString) blocks = g_string_new(NULL);
  for (guint i = 0; i < scene->shapes->len; i++) {
    const KlSceneShape *shape = scene->shapes->pdata[i];
    g_assert_null(shape->error);
    if (shape->kind != KL_SHAPE_BLOCK || shape->caption == NULL)
      continue;
    g_string_append_printf(blocks, "%s %s:", shape->title, shape->caption);
    for (uint32_t pin = 0; pin < shape->input_count; pin++)
      g_string_append_printf(blocks, " %s", shape->inputs[pin].name);
    for (uint32_t pin = 0; pin < shape->output_count; pin++)
      g_string_append_printf(blocks, " >%s", shape->outputs[pin].name);
    g_string_append(blocks, "; ");
  }
  g_assert_cmpstr(blocks->str, ==, "Sum row[i]: EN step >ENO >total; R_TRIG edge: CLK >Q; ");
}

static bool has_run_anything(const KlCoverage *coverage, const KlUnit *unit) {
  for (guint i = 0; i < coverage->program->stops->len; i++)
    if (coverage->has_run[i] && g_array_index(coverage->program->stops, KlStop, i).unit == unit)
      return true;
  return false;
}

/* Only one of the two instances runs, and the block's original never does. */
static void test_iec_skipped(void) {
  g_autoptr(KlProgram) program = kl_rig_compile_as("test.st", IEC);
  g_autoptr(KlRig) rig = kl_rig_new_full(program, NULL, NULL);
  g_autoptr(KlCoverage) coverage = kl_coverage_new(program);
  KlMachine *machine = kl_runtime_get_machine(rig->runtime);
  kl_coverage_arm(coverage, machine);
  while (kl_runtime_advance(rig->runtime) == KL_PROGRESS_TRAPPED)
    kl_coverage_note(coverage, machine);
  g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(KlFrame));
  g_autoptr(GArray) skipped = kl_coverage_list_skipped(coverage, frames);
  g_autoptr(GString) lines = g_string_new(NULL);
  for (guint i = 0; i < skipped->len; i++) {
    const KlFrame *statement = &g_array_index(skipped, KlFrame, i);
    if (has_run_anything(coverage, statement->unit))
      g_string_append_printf(lines, "%d ", kl_origin_get_start(statement->origin).line);
  }
  g_assert_cmpstr(lines->str, ==, "11 ");
}

static void test_kaskad(void) {
  g_autoptr(Desk) desk =
      run_one_cycle("test.kst", "VAR i : INTEGER; x : FLOAT; END_VAR BEGIN\n"
                                "  x := 1.5 / x;\n"
                                "  REPEAT i := i + 2; UNTIL i * i > 10 END_REPEAT;\n"
                                "  CASE i - 1 OF 1: i := 8; 3: i := 9; END_CASE;\n"
                                "END;");
  assert_wires(desk, 0, "1.5 0 0 2 2 4 4 4 16 10 1 4 1 3 ? 9");
}

static void append_random_expr(GString *out, GRand *random, int depth) {
  static const char *const leaves[] = { "пв1", "пц1", "3", "0", "0.1", "30000", "Ф(пц1)" };
  static const char *const wrappers[] = { "(", "-(", "вц(", "Ф(", "Фил(1, " };
  if (depth == 0) {
    g_string_append(out, leaves[g_rand_int_range(random, 0, G_N_ELEMENTS(leaves))]);
    return;
  }
  gint32 wrapper = g_rand_int_range(random, 0, G_N_ELEMENTS(wrappers));
  g_string_append(out, wrappers[wrapper]);
  append_random_expr(out, random, g_rand_int_range(random, 0, depth));
  g_string_append_printf(out, " %c ", "+-*/"[g_rand_int_range(random, 0, 4)]);
  append_random_expr(out, random, depth - 1);
  g_string_append(out, wrapper + 1 == G_N_ELEMENTS(wrappers) ? ", 2)" : ")");
}

/* The probe computes operators by itself, so it must arrive at what the machine has stored. */
static void test_agrees_with_machine(void) {
  for (guint32 seed = 0; seed < 100; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new("Программа П Начало пв1 = пв1 + 1.7\n");
    for (int i = 2; i < 8; i++) {
      g_string_append_printf(text, "\nпв%d = ", i);
      append_random_expr(text, random, 4);
    }
    g_string_append(text, "\nКонец Функция Ф Входные_Переменные Начало Цел16 х Конец\n"
                          "Выходные_Переменные Начало Цел16 у Конец\n"
                          "Начало у = х + 1  пц1 = пц1 + 7 Конец");
    g_autoptr(Desk) desk = run_one_cycle(KL_RIG_PATH, text->str);
    desk_go(desk, KL_RESUME_CYCLE, 2);
    const KlUnit *unit = kl_program_get_tree(desk->rig->program)->units->pdata[0];
    g_autoptr(KlProbe) probe = kl_debugger_probe(desk->debugger, unit);
    for (const KlStatement *statement = unit->body; statement != NULL;
         statement = statement->next) {
      KlValue probed;
      g_assert_true(kl_probe_get_value(probe, statement->assign.value, &probed));
      g_autofree char *seen = kl_value_format(probed);
      g_autofree char *stored =
          kl_value_format(kl_value_load(kl_runtime_get_image(desk->rig->runtime),
                                        kl_variable_get_place(statement->assign.target->variable)));
      g_assert_cmpstr(seen, ==, stored);
    }
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/probe/reused-variable", test_reused_variable);
  g_test_add_func("/probe/call-in-condition", test_call_in_condition);
  g_test_add_func("/probe/loop", test_loop);
  g_test_add_func("/probe/unit-calls", test_unit_calls);
  g_test_add_func("/probe/forced-target", test_forced_target);
  g_test_add_func("/probe/dropped-output", test_dropped_output);
  g_test_add_func("/probe/kaskad", test_kaskad);
  g_test_add_func("/probe/agrees-with-machine", test_agrees_with_machine);
  g_test_add_func("/probe/iec", test_iec);
  g_test_add_func("/probe/iec-indexed", test_iec_indexed);
  g_test_add_func("/probe/iec-blocks", test_iec_blocks);
  g_test_add_func("/probe/iec-skipped", test_iec_skipped);
  return g_test_run();
}
