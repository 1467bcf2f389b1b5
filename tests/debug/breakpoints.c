#include "tests/debug/desk.h"

static Desk *start(void) {
  return desk_new(kl_rig_new("пц1 = пц1 + 1\n"                              /* 1 */
                             "Если пц1 = 3 | пц1 = 9 { пл1 = 1 }\n"         /* 2 */
                             "пв1 = ВА1\n"                                  /* 3 */
                             "пл1 = 0\n"                                    /* 4 */
                             "Если пц1 = 6 { Сообщение(\"Насос\", пц1) }\n" /* 5 */
                             "Для к1[1..3] {\n"                             /* 6 */
                             "  пц2 = к1 }"));                              /* 7 */
}

static void test_condition(void) {
  g_autoptr(Desk) desk = start();
  desk_break(desk, (KlBreakpoint){ .line = 7, .condition = "к1 = 2 и пц1 mod 5 = 0", .id = 7 });
  g_assert_cmpstr(desk_go(desk, KL_RESUME_RUN, 3), ==, "5:7 10:7 15:7");
  kl_assert_value(desk->rig, "пц2", 1);
  g_assert_cmpuint(kl_debugger_get_hit(desk->debugger), ==, 7);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_BACK_RUN, 3), ==, "10:7 5:7 0");
  g_assert_cmpstr(desk_go(desk, KL_RESUME_RUN, 4), ==, "5:7 10:7 15:7 20:7");
}

static void test_hit_count_outlives_an_edit_of_the_list(void) {
  g_autoptr(Desk) desk = start();
  const KlBreakpoint breakpoint = { .line = 7, .from_hit = 8, .id = 1 };
  desk_break(desk, breakpoint);
  desk_go(desk, KL_RESUME_CYCLE, 1);
  desk_break(desk, breakpoint);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_RUN, 3), ==, "3:7 3:7 4:7");
}

static void test_message_does_not_stop(void) {
  g_autoptr(Desk) desk = start();
  desk_break(desk,
             (KlBreakpoint){ .line = 4, .condition = "пл1", .message = "{пц1} %s {пц1 * 2}" });
  g_assert_cmpstr(desk_go(desk, KL_RESUME_CYCLE, 4), ==, "1 2 3 4");
  g_assert_cmpuint(desk->rig->events->len, ==, 1);
  g_assert_cmpint(kl_rig_count_events(desk->rig, "3 %s 6"), ==, 1);
}

static void test_change_within_one_cycle(void) {
  g_autoptr(Desk) desk = start();
  desk_break(desk, (KlBreakpoint){ .kind = KL_BREAK_ON_CHANGE, .name = "пл1" });
  g_assert_cmpstr(desk_go(desk, KL_RESUME_RUN, 1), ==, "3:3");
  g_assert_cmpstr(kl_debugger_explain_stop(desk->debugger), ==,
                  "пл1 changed from 0 to 1 at test.krg:2");
  g_assert_cmpstr(desk_go(desk, KL_RESUME_RUN, 3), ==, "3:5 9:3 9:5");
  g_assert_cmpstr(desk_go(desk, KL_RESUME_BACK_RUN, 4), ==, "9:3 3:5 3:3 0");
}

static void test_change_from_outside(void) {
  g_autoptr(KlProgram) program = kl_rig_compile("пв1 = ВА1");
  KlPlace place;
  g_assert_true(kl_program_find(program, "ВА1", NULL, &place, NULL));
  KlJournal *journal = kl_journal_new();
  kl_journal_add_write(journal, 5, place, kl_value_real(KL_TYPE_F32, 7));
  g_autoptr(Desk) desk = desk_new(kl_rig_new_full(program, NULL, journal));
  desk_break(desk, (KlBreakpoint){ .kind = KL_BREAK_ON_CHANGE, .name = "ВА1" });
  desk_write(desk, "ВА1", 2);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_RUN, 1), ==, "5:1");
  g_assert_cmpstr(kl_debugger_explain_stop(desk->debugger), ==,
                  "ВА1 changed from 2 to 7, by a write from outside");
}

static void test_event(void) {
  g_autoptr(Desk) desk = start();
  desk_break(desk, (KlBreakpoint){ .kind = KL_BREAK_ON_EVENT, .text = "НАСОС" });
  g_assert_cmpstr(desk_go(desk, KL_RESUME_RUN, 1), ==, "6:6");
  desk_seek(desk, 30);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_BACK_RUN, 1), ==, "6:6");
  g_assert_cmpstr(kl_debugger_explain_stop(desk->debugger), ==, "Насос 6");
  desk_break(desk, (KlBreakpoint){ .kind = KL_BREAK_ON_EVENT, .statuses = KL_ALARM_STATUSES });
  desk_seek(desk, 5);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_CYCLE, 2), ==, "6 7");
  desk_write(desk, "ВА1.ВАГ", -1);
  g_assert_cmpstr(desk_go(desk, KL_RESUME_RUN, 1), ==, "8:1");
}

static void test_run_to_a_line_once(void) {
  g_autoptr(Desk) desk = start();
  g_assert_false(kl_debugger_run_to(desk->debugger, KL_RIG_PATH, 99));
  g_assert_true(kl_debugger_run_to(desk->debugger, KL_RIG_PATH, 7));
  desk_finish(desk);
  g_assert_cmpstr(desk_where(desk), ==, "1:7");
  g_assert_cmpstr(desk_go(desk, KL_RESUME_CYCLE, 2), ==, "1 2");
}

static void test_what_cannot_act_is_refused(void) {
  static const KlBreakpoint wrong[] = {
    { .path = KL_RIG_PATH, .line = 99 },
    { .path = KL_RIG_PATH, .line = 1, .condition = "пв1" },
    { .path = KL_RIG_PATH, .line = 1, .message = "{пв1" },
    { .path = KL_RIG_PATH, .line = 1, .message = "{пв9}" },
    { .kind = KL_BREAK_ON_CHANGE, .name = "пв9" },
  };
  g_autoptr(Desk) desk = start();
  for (size_t i = 0; i < G_N_ELEMENTS(wrong); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(kl_breakpoint_bind(&wrong[i], desk->rig->program, &error));
    g_assert_nonnull(error);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/breakpoints/condition", test_condition);
  g_test_add_func("/breakpoints/hit-count", test_hit_count_outlives_an_edit_of_the_list);
  g_test_add_func("/breakpoints/message", test_message_does_not_stop);
  g_test_add_func("/breakpoints/change", test_change_within_one_cycle);
  g_test_add_func("/breakpoints/change-from-outside", test_change_from_outside);
  g_test_add_func("/breakpoints/event", test_event);
  g_test_add_func("/breakpoints/run-to", test_run_to_a_line_once);
  g_test_add_func("/breakpoints/refused", test_what_cannot_act_is_refused);
  return g_test_run();
}
