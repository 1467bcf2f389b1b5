#include "tests/debug/desk.h"

static Desk *start(void) {
  return desk_new(kl_rig_new("Программа Главная Начало\n"      /* 1 */
                             "  пц1 = пц1 + 1\n"               /* 2 */
                             "  Для к1[1..2] {\n"              /* 3 */
                             "    Считать }\n"                 /* 4 */
                             "  Если пл1 {\n"                  /* 5 */
                             "    Сообщение(\"да\", пц1)\n"    /* 6 */
                             "  } Иначе_Если пц1 > 50 {\n"     /* 7 */
                             "    Пока 1 { пц3 = 1 }\n"        /* 8 */
                             "  } Иначе {\n"                   /* 9 */
                             "    Сообщение(\"нет\", пц1) }\n" /* 10 */
                             "  (пл2, пв1) = ТЗ(1, 100)\n"     /* 11 */
                             "Конец\n"                         /* 12 */
                             "Процедура Считать Начало\n"      /* 13 */
                             "  пц2 = пц2 + 1\n"               /* 14 */
                             "Конец\n"));                      /* 15 */
}

static void test_steps_back_the_way_it_came(void) {
  g_autoptr(Desk) desk = start();
  g_assert_cmpstr(desk_go(desk, KL_RESUME_STEP_INTO, 16), ==,
                  "1:2 1:3 1:4 1:14 1:15 1:3 1:4 1:14 1:15 1:3 1:5 1:7 1:10 1:11 1:12 2:2");
  g_assert_cmpstr(desk_go(desk, KL_RESUME_BACK_INTO, 8), ==,
                  "1:12 1:11 1:10 1:7 1:5 1:3 1:15 1:14");
  kl_assert_value(desk->rig, "пц2", 1);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_BACK_OVER, 7), ==, "1:4 1:3 1:4 1:3 1:2 0 0");
  g_assert_cmpstr(desk_go(desk, KL_RESUME_CYCLE, 3), ==, "1 2 3");
  g_assert_cmpuint(desk->rig->events->len, ==, 3);
  kl_assert_value(desk->rig, "пв1", 2);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_BACK_CYCLE, 4), ==, "2 1 0 0");
}

static void test_looking_back_runs_nothing_early(void) {
  g_autoptr(Desk) desk = start();
  desk_break(desk, (KlBreakpoint){ .line = 10 });
  desk_go(desk, KL_RESUME_RUN, 2);
  desk_go(desk, KL_RESUME_BACK_INTO, 1);
  g_assert_true(kl_runtime_is_in_past(desk->rig->runtime));
  desk_go(desk, KL_RESUME_STEP_INTO, 1);
  g_assert_false(kl_runtime_is_in_past(desk->rig->runtime));
  g_assert_cmpuint(desk->rig->events->len, ==, 1);
  desk_go(desk, KL_RESUME_STEP_INTO, 1);
  g_assert_cmpuint(desk->rig->events->len, ==, 2);
}

static void test_a_change_in_the_past_starts_a_new_future(void) {
  g_autoptr(Desk) desk = start();
  desk_seek(desk, 8);
  desk_write(desk, "пц2", 1000);
  desk_seek(desk, 10);
  desk_seek(desk, 5);
  desk_go(desk, KL_RESUME_STEP_OVER, 3);
  desk_write(desk, "пл1", 1);
  g_assert_false(kl_runtime_is_in_past(desk->rig->runtime));
  g_assert_cmpstr(desk_where(desk), ==, "6:4");
  for (int round = 0; round < 2; round++) {
    desk_seek(desk, 12);
    kl_assert_value(desk->rig, "пц2", 24);
    g_assert_cmpint(kl_rig_count_events(desk->rig, "нет"), ==, 5);
    g_assert_cmpint(kl_rig_count_events(desk->rig, "да"), ==, 7);
    desk_seek(desk, 0);
  }
}

static void test_back_from_a_fault(void) {
  g_autoptr(Desk) desk = start();
  desk_seek(desk, 99);
  g_assert_cmpint(kl_debugger_get_state(desk->debugger), ==, KL_RUN_FAULT);
  KlMoment end = desk_get_moment(desk);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_BACK_CYCLE, 1), ==, "50");
  kl_debugger_seek(desk->debugger, end);
  g_assert_cmpint(kl_debugger_get_state(desk->debugger), ==, KL_RUN_FAULT);
  g_assert_cmpint(kl_rig_count_events(desk->rig, "loop limit"), ==, 1);
  desk_seek(desk, 50);
  desk_write(desk, "пл1", 1);
  desk_seek(desk, 60);
  g_assert_cmpstr(desk_where(desk), ==, "60");
  g_assert_cmpint(kl_rig_count_events(desk->rig, "loop limit"), ==, 0);
}

static void test_back_through_a_long_loop(void) {
  g_autoptr(Desk) desk = desk_new(kl_rig_new("Программа Главная Начало\n"              /* 1 */
                                             "  Для к1[1..9000] {\n"                   /* 2 */
                                             "    Считать }\n"                         /* 3 */
                                             "  Долго\n"                               /* 4 */
                                             "Конец\n"                                 /* 5 */
                                             "Процедура Считать Начало\n"              /* 6 */
                                             "  пц1 = пц1 + 1 Конец\n"                 /* 7 */
                                             "Процедура Долго Начало\n"                /* 8 */
                                             "  Для к2[1..9000] { пц2 = к2 } Конец")); /* 9 */
  desk_break(desk, (KlBreakpoint){ .line = 7, .condition = "пц1 = 7000" });
  desk_go(desk, KL_RESUME_RUN, 1);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_BACK_INTO, 4), ==, "1:3 1:2 1:7 1:7");
  kl_assert_value(desk->rig, "пц1", 6999);
  desk_break(desk, (KlBreakpoint){ .line = 5 });
  desk_go(desk, KL_RESUME_RUN, 1);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_BACK_OVER, 2), ==, "1:4 1:2");
  kl_assert_value(desk->rig, "пц1", 9000);
  kl_assert_value(desk->rig, "пц2", 0);
}

static char *list_skipped(Desk *desk) {
  g_autoptr(KlCoverage) coverage = kl_debugger_trace_cycle(desk->debugger);
  g_autoptr(GArray) frames = kl_debugger_get_frames(desk->debugger);
  g_autoptr(GArray) origins = kl_coverage_list_skipped(coverage, frames);
  g_string_truncate(desk->text, 0);
  for (guint i = 0; i < origins->len; i++)
    g_string_append_printf(desk->text, "%d ",
                           kl_origin_get_start(g_array_index(origins, KlFrame, i).origin).line);
  return g_strchomp(desk->text->str);
}

static void test_skipped_branches(void) {
  g_autoptr(Desk) desk = start();
  desk_seek(desk, 2);
  g_assert_cmpstr(list_skipped(desk), ==, "6 8 8");
  desk_write(desk, "пл1", 1);
  desk_break(desk, (KlBreakpoint){ .line = 5 });
  desk_go(desk, KL_RESUME_RUN, 1);
  g_assert_cmpstr(list_skipped(desk), ==, "");
  desk_go(desk, KL_RESUME_STEP_OVER, 1);
  g_assert_cmpstr(list_skipped(desk), ==, "7 8 8 10");
  g_assert_cmpstr(desk_where(desk), ==, "3:6");
  g_assert_cmpuint(desk->rig->events->len, ==, 2);
}

static void test_budget(void) {
  g_autoptr(Desk) desk = desk_new(kl_rig_new("пц1 = пц1 + 1  пв1 = пв1 + ВА1"));
  size_t budget = 30 * kl_runtime_get_image_size(desk->rig->runtime);
  kl_debugger_configure_history(desk->debugger, (KlHistorySettings){ budget, 1 });
  const KlHistory *history = kl_debugger_get_history(desk->debugger);
  desk_seek(desk, 3000);
  g_assert_cmpuint(kl_history_get_size(history), <=, budget);
  for (uint64_t cycle = 0; cycle < 3000; cycle += 97) {
    g_assert_cmpuint(cycle - kl_history_find(history, cycle)->cycle, <, 300);
    desk_seek(desk, cycle);
    kl_assert_value(desk->rig, "пц1", cycle);
  }
  /* A journal that outgrows the budget costs the oldest history. */
  desk_seek(desk, 3000);
  for (int i = 1; i <= 20000; i++) {
    desk_write(desk, "ВА1", i % 2);
    desk_seek(desk, 3000 + i);
    g_assert_cmpuint(kl_history_get_size(history), <=, budget + 200);
  }
  desk_seek(desk, 0);
  uint64_t first = desk_get_moment(desk).cycle;
  g_assert_cmpuint(first, >, 3000);
  desk_seek(desk, 22990);
  kl_assert_value(desk->rig, "пв1", 9995);
}

static void test_full_history_takes_no_new_memory(void) {
  enum { IMAGES = 30 };
  g_autoptr(Desk) desk = desk_new(kl_rig_new("пц1 = пц1 + 1"));
  size_t size = kl_runtime_get_image_size(desk->rig->runtime);
  kl_debugger_configure_history(desk->debugger, (KlHistorySettings){ IMAGES * size, 1 });
  g_autoptr(GHashTable) rooms = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) squatters = g_ptr_array_new_with_free_func(g_free);
  for (uint64_t cycle = 1; cycle <= 200; cycle++) {
    desk_seek(desk, cycle);
    g_hash_table_add(rooms, kl_history_find(kl_debugger_get_history(desk->debugger), cycle)->image);
    /* This would take the room of a checkpoint that had been freed. */
    g_ptr_array_add(squatters, g_malloc(size));
  }
  g_assert_cmpuint(g_hash_table_size(rooms), <=, IMAGES);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/history/steps", test_steps_back_the_way_it_came);
  g_test_add_func("/history/present", test_looking_back_runs_nothing_early);
  g_test_add_func("/history/new-future", test_a_change_in_the_past_starts_a_new_future);
  g_test_add_func("/history/fault", test_back_from_a_fault);
  g_test_add_func("/history/long-loop", test_back_through_a_long_loop);
  g_test_add_func("/history/skipped", test_skipped_branches);
  g_test_add_func("/history/budget", test_budget);
  g_test_add_func("/history/full", test_full_history_takes_no_new_memory);
  return g_test_run();
}
