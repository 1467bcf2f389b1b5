#include "engine/debug/debugger.h"

#include "tests/support/rig.h"

static const char text[] = "Программа Главная\n"                          /* 1 */
                           "Начало\n"                                     /* 2 */
                           "  пц1 = пц1 + 1\n"                            /* 3 */
                           "  пц2 = Вдвое(\n"                             /* 4 */
                           "          пц1)\n"                             /* 5 */
                           "  Для к1[1..2] {\n"                           /* 6 */
                           "    (пл1, пв1) = ТЗ(к1, 1, 3)\n"              /* 7 */
                           "  }\n"                                        /* 8 */
                           "  Если пц1 = 2 {\n"                           /* 9 */
                           "    пц3 = Вдвое(Вдвое(1))  пц3 = пц3\n"       /* 10 */
                           "  }\n"                                        /* 11 */
                           "Конец\n"                                      /* 12 */
                           "\n"                                           /* 13 */
                           "Функция Вдвое\n"                              /* 14 */
                           "  Входные_Переменные Начало Цел16 х Конец\n"  /* 15 */
                           "  Выходные_Переменные Начало Цел16 у Конец\n" /* 16 */
                           "Начало\n"                                     /* 17 */
                           "  у = х * 2\n"                                /* 18 */
                           "Конец\n";                                     /* 19 */

typedef struct {
  KlRig *rig;
  KlDebugger *debugger;
  GString *stack;
} Fixture;

static void set_up(Fixture *fixture, gconstpointer unused) {
  fixture->rig = kl_rig_new(text);
  fixture->debugger = kl_debugger_new(fixture->rig->runtime, NULL);
  fixture->stack = g_string_new(NULL);
}

static void tear_down(Fixture *fixture, gconstpointer unused) {
  kl_debugger_free(fixture->debugger);
  kl_rig_free(fixture->rig);
  g_string_free(fixture->stack, TRUE);
}

/* Resumes `times` times; returns the lines of each stop's call stack: "18<4 19<4". */
static const char *go(Fixture *fixture, KlResume how, int times) {
  g_string_truncate(fixture->stack, 0);
  for (int time = 0; time < times; time++) {
    kl_debugger_resume(fixture->debugger, how);
    for (int left = 1000; kl_debugger_get_state(fixture->debugger) == KL_RUN_RUNNING; left--) {
      g_assert_cmpint(left, >, 0);
      kl_debugger_advance(fixture->debugger);
    }
    g_autoptr(GArray) frames = kl_debugger_get_frames(fixture->debugger);
    for (guint i = 0; i < frames->len; i++)
      g_string_append_printf(fixture->stack, "%s%d",
                             i > 0      ? "<"
                             : time > 0 ? " "
                                        : "",
                             kl_origin_get_start(g_array_index(frames, KlFrame, i).origin).line);
  }
  return fixture->stack->str;
}

static void break_at(Fixture *fixture, int line) {
  kl_debugger_set_breakpoints(fixture->debugger,
                              &(KlBreakpoint){ .path = KL_RIG_PATH, .line = line }, 1);
}

static void test_step_into(Fixture *fixture, gconstpointer unused) {
  g_assert_cmpstr(go(fixture, KL_RESUME_STEP_INTO, 12), ==, "3 4 18<4 19<4 6 7 6 7 6 9 12 3");
  g_assert_cmpfloat(kl_rig_get(fixture->rig, "пц1"), ==, 1);
}

static void test_step_through_library_calls(Fixture *fixture, gconstpointer unused) {
  kl_debugger_free(fixture->debugger);
  kl_rig_free(fixture->rig);
  fixture->rig = kl_rig_new("Программа Главная\nНачало\n"
                            "Сообщение(пц1)\n"
                            "Сообщение(пц2)\n"
                            "пц1 = пц1 + 1\n"
                            "Конец\n");
  fixture->debugger = kl_debugger_new(fixture->rig->runtime, NULL);
  g_assert_cmpstr(go(fixture, KL_RESUME_STEP_INTO, 4), ==, "3 4 5 6");
  g_assert_cmpfloat(kl_rig_get(fixture->rig, "пц1"), ==, 1);
}

static void test_step_through_a_listed_program(Fixture *fixture, gconstpointer unused) {
  g_autoptr(KlSource) first =
      kl_source_new("a.krg", "Программа А Начало\nВызов(1)\nВызов(1)\nКонец");
  g_autoptr(KlSource) second = kl_source_new("b.krg", "\n\n\n\nПрограмма Б Начало\nпц1 = 1\nКонец");
  g_autoptr(GPtrArray) sources = g_ptr_array_new();
  g_ptr_array_add(sources, first);
  g_ptr_array_add(sources, second);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlTree) tree =
      kl_analyse(sources, &(KlAnalysisOptions){ .listed = sources }, diagnostics);
  g_autoptr(KlProgram) program = kl_program_new(tree, diagnostics);
  kl_debugger_free(fixture->debugger);
  kl_rig_free(fixture->rig);
  fixture->rig = kl_rig_new_full(program, NULL, NULL);
  fixture->debugger = kl_debugger_new(fixture->rig->runtime, NULL);
  g_assert_cmpstr(go(fixture, KL_RESUME_STEP_INTO, 4), ==, "2 6<2 7<2 3");
  g_assert_cmpstr(go(fixture, KL_RESUME_STEP_OVER, 2), ==, "4 2");
}

static void test_step_over(Fixture *fixture, gconstpointer unused) {
  g_assert_cmpstr(go(fixture, KL_RESUME_STEP_OVER, 3), ==, "3 4 6");
  break_at(fixture, 10);
  g_assert_cmpstr(go(fixture, KL_RESUME_RUN, 1), ==, "10");
  g_assert_cmpstr(go(fixture, KL_RESUME_STEP_INTO, 1), ==, "18<10");
  g_assert_cmpstr(go(fixture, KL_RESUME_STEP_OVER, 3), ==, "19<10 10 12");
  g_assert_cmpfloat(kl_rig_get(fixture->rig, "пц3"), ==, 4);
}

static void test_step_out(Fixture *fixture, gconstpointer unused) {
  break_at(fixture, 18);
  g_assert_cmpstr(go(fixture, KL_RESUME_RUN, 1), ==, "18<4");
  g_assert_cmpint(kl_debugger_get_state(fixture->debugger), ==, KL_RUN_BREAKPOINT);
  g_assert_cmpstr(go(fixture, KL_RESUME_STEP_OUT, 1), ==, "6");
  g_assert_cmpfloat(kl_rig_get(fixture->rig, "пц2"), ==, 2);
  g_assert_cmpstr(go(fixture, KL_RESUME_STEP_OUT, 1), ==, "");
  g_assert_false(kl_runtime_is_in_cycle(fixture->rig->runtime));
}

static void test_breakpoint_interrupts_a_step_or_a_cycle(Fixture *fixture, gconstpointer unused) {
  break_at(fixture, 18);
  g_assert_cmpstr(go(fixture, KL_RESUME_STEP_OVER, 3), ==, "3 4 18<4");
  g_assert_cmpstr(go(fixture, KL_RESUME_CYCLE, 1), ==, "");
  g_assert_cmpstr(go(fixture, KL_RESUME_CYCLE, 3), ==, "18<4 18<10 18<10");
  kl_debugger_set_breakpoints(fixture->debugger, NULL, 0);
  g_assert_cmpstr(go(fixture, KL_RESUME_CYCLE, 2), ==, "");
  g_assert_cmpfloat(kl_rig_get(fixture->rig, "пц1"), ==, 3);
}

static void test_breakpoints_move_to_statements(Fixture *fixture, gconstpointer unused) {
  static const int expected[] = { 0,  3,  3, 3,  4,  4,  6,  7,  9,  9, 10,
                                  12, 12, 0, 18, 18, 18, 18, 18, 19, 0, 0 };
  for (int line = 0; line < (int)G_N_ELEMENTS(expected); line++)
    g_assert_cmpint(kl_program_resolve_line(fixture->rig->program, KL_RIG_PATH, line), ==,
                    expected[line]);
  g_assert_cmpint(kl_program_resolve_line(fixture->rig->program, "other.krg", 3), ==, 0);
}

static void test_write_waits_for_the_next_cycle(Fixture *fixture, gconstpointer unused) {
  go(fixture, KL_RESUME_STEP_OVER, 2);
  kl_rig_set(fixture->rig, "пц1", 50);
  go(fixture, KL_RESUME_CYCLE, 1);
  g_assert_cmpfloat(kl_rig_get(fixture->rig, "пц2"), ==, 2);
  go(fixture, KL_RESUME_CYCLE, 1);
  g_assert_cmpfloat(kl_rig_get(fixture->rig, "пц2"), ==, 102);
}

static void test_debugging_changes_no_result(Fixture *fixture, gconstpointer unused) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  for (int i = 0; i < 500; i++) {
    break_at(fixture, g_rand_int_range(random, 1, 20));
    go(fixture, g_rand_int_range(random, KL_RESUME_CYCLE, KL_RESUME_STEP_OUT + 1), 1);
  }
  kl_debugger_set_breakpoints(fixture->debugger, NULL, 0);
  go(fixture, KL_RESUME_CYCLE, 1);
  const KlRuntime *stepped = fixture->rig->runtime;
  g_autoptr(KlRig) straight = kl_rig_new_full(fixture->rig->program, NULL, NULL);
  kl_rig_run(straight, (int)kl_image_header(kl_runtime_get_image(stepped))->cycle);
  g_assert_cmpmem(kl_runtime_get_image(stepped), kl_runtime_get_image_size(stepped),
                  kl_runtime_get_image(straight->runtime), kl_runtime_get_image_size(stepped));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
#define ADD(path, test) g_test_add("/debugger/" path, Fixture, NULL, set_up, test, tear_down)
  ADD("step-into", test_step_into);
  ADD("step-through-library-calls", test_step_through_library_calls);
  ADD("step-through-a-listed-program", test_step_through_a_listed_program);
  ADD("step-over", test_step_over);
  ADD("step-out", test_step_out);
  ADD("breakpoint-interrupts", test_breakpoint_interrupts_a_step_or_a_cycle);
  ADD("breakpoints-move-to-statements", test_breakpoints_move_to_statements);
  ADD("write-waits-for-the-next-cycle", test_write_waits_for_the_next_cycle);
  ADD("debugging-changes-no-result", test_debugging_changes_no_result);
  return g_test_run();
}
