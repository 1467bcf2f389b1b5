/* The format and the referee. Every score here is worked out from the rules in docs/training.md. */
#include "tests/scenario/classroom.h"

#define HEAD "title T\nduration 20s\n"
#define GOAL "goal G\nwhen ДВ1\n"

static const char DRILL[] =
    HEAD "pass mark 30\nsetup\nwait 3s\n"
         "incident Surge\nin 4s\nset ВА1 = 90\n"
         "goal Open\nafter Sur\nwhen ДВ1 for 2s\nwithin 6s\npoints 40\nrequired\n"
         "goal Horn\nafter Open\nwhen event \"гудок\"\nwithin 3s\n"
         "limit Low\nkeep АВ1 < 50\npenalty 0,25\n"
         "forbidden No\nset ВД2 = 1\nwhile not ДВ1\npenalty 3\nat most 5\n"
         "hint Look\nafter Surge\npenalty 2\n"
         "abort Burst\nwhen АВ1 > 100 for 2s\n";
enum { HINT = 5 };

static int64_t peek(const Classroom *room, const char *name) {
  KlPlace place;
  g_assert_true(kl_program_find(room->suite->program, name, NULL, &place, NULL));
  return (int64_t)kl_value_to_double(kl_value_load(kl_runtime_get_image(room->runtime), place));
}

static void test_good_attempt(void) {
  g_auto(Classroom) room = classroom_open(DRILL);
  classroom_start(&room, "A");
  g_assert_cmpint(peek(&room, "пц1"), ==, 3);
  classroom_take_hint(&room, HINT); /* not yet on offer */
  classroom_run(&room, 6);
  classroom_take_hint(&room, HINT);
  classroom_take_hint(&room, HINT);
  classroom_act(&room, "set ВД1 = 1");
  classroom_run(&room, 1);
  g_autoptr(KlStanding) standing = kl_debugger_make_standing(room.debugger);
  const KlTask *goals = &g_array_index(standing->goals, KlTask, 0);
  g_assert_cmpint(goals[0].remaining_us, ==, 3 * G_TIME_SPAN_SECOND);
  g_assert_cmpint(goals[0].held_us, ==, G_TIME_SPAN_SECOND);
  g_assert_cmpint(goals[1].state, ==, KL_TASK_WAITING);
  classroom_act(&room, "set ВА1 = 10");
  classroom_run(&room, 1);
  classroom_act(&room, "set ВД2 = 1");
  classroom_run(&room, 99);
  /* Outside in cycles 5 to 7. */
  classroom_expect(&room, "Passed 47.25 at 9: 5 −0.75, 6 −2, 8 +40, 9 +10");
}

static void test_idle(void) {
  g_auto(Classroom) room = classroom_open(DRILL);
  classroom_start(&room, "A");
  classroom_run(&room, 99);
  classroom_expect(&room, "Failed 0 at 13: 5 −2.25, 10 0, 13 0, 13 +2.25");
}

static void test_deadline(void) {
  const char *summaries[] = { "Passed 37.75 at 13: 5 −2.25, 10 +40, 13 0",
                              "Failed 0 at 13: 5 −2.25, 10 0, 13 0, 13 +2.25" };
  g_auto(Classroom) room = classroom_open(DRILL);
  for (int late = 0; late <= 1; late++) {
    classroom_start(&room, "A");
    classroom_run(&room, 8 + late);
    classroom_act(&room, "set ВД1 = 1");
    classroom_run(&room, 99);
    classroom_expect(&room, summaries[late]);
  }
}

static void test_offences(void) {
  g_auto(Classroom) room = classroom_open(DRILL);
  classroom_start(&room, "A");
  classroom_order(&room, "set ВД2 = 1", (KlOrderTime){ 0 });
  classroom_act(&room, "set ВД2 = 0");
  for (int i = 0; i < 3; i++) {
    classroom_run(&room, 1);
    classroom_act(&room, "set ВД2 = 1");
  }
  classroom_expect(&room, "Under way 0 at 3: 1 −3, 2 −2, 3 0, 3 +5");
}

static void check_ending(const char *text, const char *step, const char *summary,
                         const char *reason) {
  g_auto(Classroom) room = classroom_open(text);
  classroom_start(&room, "A");
  classroom_act(&room, step);
  classroom_run(&room, 99);
  classroom_expect(&room, summary);
  g_autoptr(KlStanding) standing = kl_debugger_make_standing(room.debugger);
  g_assert_cmpstr(standing->reason, ==, reason);
}

static void test_endings(void) {
  check_ending(DRILL, "set ВА1 = 101", "Failed 0 at 2: 1 −0.5, 2 0, 2 0, 2 +0.5", "Burst");
  check_ending(DRILL, "set пл1 = 1", "Failed 0 at 1: 1 0, 1 0",
               "The controller stopped on a fault");
  check_ending(HEAD "pass mark 10\n" GOAL, "set ВД1 = 1", "Passed 10 at 1: 1 +10",
               "The pass mark is reached");
  check_ending(HEAD "pass mark 10\n" GOAL, "set ВД1 = 0", "Failed 0 at 20: 20 0",
               "The score is below the pass mark");
  check_ending(HEAD GOAL "required\nlimit L\nkeep ДВ1\npenalty 1\nat most 7", "set ВД1 = 0",
               "Failed 0 at 20: 1 −7, 20 0, 20 +7", "A required goal was missed: G");
}

static void test_backtrack(void) {
  g_auto(Classroom) room = classroom_open(DRILL);
  classroom_start(&room, "A");
  classroom_run(&room, 4);
  classroom_act(&room, "set ВД2 = 1");
  classroom_run(&room, 99);
  kl_debugger_seek(room.debugger, (KlMoment){ .cycle = 3 + 4 });
  classroom_expect(&room, "Failed 0 at 13: 4 −3, 5 −2.25, 10 0, 13 0, 13 +5.25");
  classroom_act(&room, "set ВД1 = 1");
  classroom_run(&room, 99);
  classroom_expect(&room, "Passed 38.75 at 9: 5 −1.25, 6 +40, 9 0");
}

static void test_orders(void) {
  g_auto(Classroom) room = classroom_open(HEAD GOAL);
  classroom_start(&room, "A");
  kl_debugger_coach(room.debugger, room.suite, NULL, NULL);
  classroom_run(&room, 2);
  classroom_order(&room, "set ВА1 = 1", (KlOrderTime){ .delay = "2s" });
  classroom_order(&room, "set ВА1 = 2", (KlOrderTime){ .time = "5s" });
  classroom_order(&room, "set ВА1 = 3", (KlOrderTime){ .condition = "пц1 = 6", .delay = "1s" });
  for (int pass = 0; pass < 2; pass++) {
    for (const char *value = "001223"; *value != '\0'; value++) {
      classroom_run(&room, 1);
      g_assert_cmpint(peek(&room, "АВ1"), ==, *value - '0');
    }
    kl_debugger_seek(room.debugger, (KlMoment){ .cycle = 3 });
    kl_debugger_drop_future(room.debugger);
    classroom_run(&room, 2);
    g_assert_cmpint(peek(&room, "АВ1"), ==, 1);
    kl_debugger_seek(room.debugger, (KlMoment){ .cycle = 2 });
  }
  const char *bad[] = { "", "wait 1s", "goal G", "set Нечто = 1", "version 1" };
  for (size_t i = 0; i < G_N_ELEMENTS(bad); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(kl_order_new(room.suite, bad[i], (KlOrderTime){ 0 }, &error));
    g_assert_nonnull(error);
  }
}

static KlReport *await_outcome(KlSession *session, KlAttemptOutcome outcome) {
  for (;; g_usleep(1000)) {
    g_autoptr(KlReport) report = kl_session_take_report(session);
    if (report != NULL && report->is_current && report->state == KL_RUN_PAUSED &&
        kl_report_get_standing(report)->outcome == outcome)
      return g_steal_pointer(&report);
  }
}

static void test_session(void) {
  g_auto(Classroom) room = classroom_open(DRILL);
  g_autoptr(KlSession) session = kl_session_new(kl_exercise_start(room.exercise, NULL, NULL));
  kl_session_coach(session, room.suite, room.exercise, NULL);
  kl_session_set_speed(session, 0);
  kl_session_resume(session, KL_RESUME_RUN);
  g_autoptr(KlReport) failed = await_outcome(session, KL_ATTEMPT_FAILED);
  g_assert_cmpuint(failed->moment.cycle, ==, 3 + 13);

  KlPlace place;
  uint8_t bytes[KL_STRING_SIZE];
  g_assert_true(kl_program_find(room.suite->program, "ВД1", NULL, &place, NULL));
  kl_session_seek(session, (KlMoment){ .cycle = 3 + 5 });
  kl_session_take_hint(session, HINT);
  kl_session_act(session, kl_journal_entry_for_value(KL_JOURNAL_WRITE, place,
                                                     kl_value_integer(place.type, 1), bytes));
  kl_session_resume(session, KL_RESUME_RUN);
  g_autoptr(KlReport) passed = await_outcome(session, KL_ATTEMPT_PASSED);
  g_autofree char *found = classroom_summarize(kl_report_get_standing(passed));
  g_assert_cmpstr(found, ==, "Passed 36.5 at 10: 5 −2, 5 −1.5, 7 +40, 10 0");

  kl_session_seek(session, (KlMoment){ .cycle = 3 + 1 });
  kl_session_backtrack(session);
  kl_session_stop_attempt(session);
  g_autoptr(KlReport) stopped = await_outcome(session, KL_ATTEMPT_STOPPED);
  g_assert_cmpuint(kl_report_get_standing(stopped)->backtracks, ==, 2);
}

/* The cycle is longer than a pulse, so one cycle sees it. Its end is no second offence. */
static void test_pulse_is_one_action(void) {
  g_auto(Classroom) room = classroom_open(HEAD GOAL "forbidden F\nset ВД2\npenalty 1\n");
  classroom_start(&room, "A");
  classroom_run(&room, 2);
  classroom_pulse(&room, "ВД2");
  classroom_run(&room, 3);
  classroom_act(&room, "set ВД1 = 1");
  classroom_run(&room, 9);
  classroom_expect(&room, "Passed 9 at 6: 2 −1, 6 +10");
  g_autoptr(KlStanding) standing = kl_debugger_make_standing(room.debugger);
  g_assert_cmpstr(((KlLogEntry *)standing->log->pdata[0])->text, ==, "Command: ВД2");
}

static void test_languages(void) {
  g_auto(Classroom) room = classroom_open("НАЗВАНИЕ: Т\ntitle T\nвводная раз\nвводная два\n"
                                          "длительность 1мин\nцель Ц\ngoal G\nкогда ДВ1\n"
                                          "подсказка А\nподсказка Б\nhint B\nhint C\n");
  g_assert_false(room.exercise->has_errors);
  g_assert_cmpstr(room.exercise->title.russian, ==, "Т");
  g_assert_cmpstr(kl_wording_pick(&room.exercise->briefing), ==, "раз\nдва");
  const char *texts[] = { "G", "А", "B", "C" };
  g_assert_cmpuint(room.exercise->rules->len, ==, G_N_ELEMENTS(texts));
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    g_assert_cmpstr(kl_wording_pick(&((KlRule *)room.exercise->rules->pdata[i])->wording), ==,
                    texts[i]);
}

static void test_mistakes(void) {
  static const struct {
    const char *text, *place, *message;
  } cases[] = {
    { "", "1:1", "“title”" },
    { "title T\n" GOAL, "1:1", "“duration”" },
    { HEAD, "1:1", "“goal”" },
    { "version 2\nnonsense", "1:9", "newer Klapan" },
    { "title T\nduration 25h\n" GOAL, "1:1", "at most a day" },
    { HEAD "pass mark 11\n" GOAL, "1:1", "pass mark" },
    { HEAD "duration 1s\n" GOAL, "3:1", "twice" },
    { HEAD "wait 1s\n" GOAL, "3:1", "cannot start" },
    { HEAD "snapshot ../x\n" GOAL, "3:10", "inside the project" },
    { HEAD "snapshot x\n" GOAL, "3:10", "no file" },
    { HEAD "goal G\npoints 1\n", "3:1", "“when”" },
    { HEAD "goal\nwhen ДВ1\n", "3:1", "a text" },
    { HEAD "goal G\nwhen Нечто\n", "4:6", "Нечто" },
    { HEAD "goal G\nwhen ДВ1 within 5s\n", "4:17", "“within”" },
    { HEAD "goal G\nwhen event \"a\" for 5s\n", "4:6", "not an event" },
    { HEAD "goal G\nwhen ДВ1 for 5s\nwithin 4s\n", "3:1", "longer" },
    { HEAD GOAL "points -1\n", "5:8", "from 0 to 10000" },
    { HEAD GOAL "points 0.001\n", "5:8", "two decimals" },
    { HEAD GOAL "penalty 1\n", "5:1", "this heading" },
    { HEAD GOAL "when ДВ1\n", "5:1", "twice" },
    { HEAD GOAL "after G\n", "5:7", "no incident or goal above" },
    { HEAD GOAL "period 1s\n", "5:1", "before the first section" },
    { HEAD GOAL GOAL "hint H\nafter g\n", "8:7", "several" },
    { HEAD GOAL "incident I\nin 1s\n", "5:1", "needs a change" },
    { HEAD GOAL "incident I\nwait 1s\n", "6:1", "this heading" },
    { HEAD GOAL "forbidden F\nset ВД1 = 7\npenalty 1\n", "6:11", "7" },
    { HEAD GOAL "limit L\nkeep ДВ1\n", "5:1", "“penalty”" },
    { HEAD GOAL "solution\nforce ДВ1 = 1\n", "6:1", "a trainee" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Classroom) room = classroom_open(cases[i].text);
    g_autofree char *expected = g_strconcat(cases[i].place, " bad-scenario", NULL);
    g_test_message("%s", cases[i].text);
    g_assert_cmpstr(kl_scratch_list(room.scratch, room.diagnostics), ==, expected);
    const KlDiagnostic *mistake = kl_diagnostics_get_sorted(room.diagnostics)->pdata[0];
    g_assert_nonnull(strstr(mistake->message, cases[i].message));
    g_assert_null(kl_exercise_start(room.exercise, NULL, NULL));
  }
}

/* Whatever lines are thrown together, the result is an error or an exercise that can be played. */
static void test_shuffled_lines(void) {
  g_auto(Classroom) room = classroom_open(DRILL);
  g_autofree char *all = g_strconcat(DRILL, "solution\nwait 1s\nperiod 2s", NULL);
  g_auto(GStrv) lines = g_strsplit(all, "\n", -1);
  g_autoptr(GRand) random = g_rand_new_with_seed(9);
  int count = (int)g_strv_length(lines), played = 0;
  for (int round = 0; round < 300; round++) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < count - 1; i++) {
      int index = g_rand_int_range(random, 0, 15) == 0 ? g_rand_int_range(random, 0, count) : i;
      g_string_append_printf(text, "%s\n", lines[index]);
    }
    g_autoptr(KlSource) source = kl_source_new("a", text->str);
    g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
    g_autoptr(KlExercise) exercise = kl_exercise_parse(room.suite, source, diagnostics);
    g_autoptr(KlVerdict) verdict = kl_exercise_try(exercise, KL_TRIAL_IDLE, NULL);
    g_assert_cmpint(verdict->outcome == KL_OUTCOME_INVALID, ==,
                    kl_diagnostics_has_errors(diagnostics));
    played += !exercise->has_errors;
  }
  g_assert_cmpint(played, >, 10);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/exercises/good-attempt", test_good_attempt);
  g_test_add_func("/exercises/idle", test_idle);
  g_test_add_func("/exercises/deadline", test_deadline);
  g_test_add_func("/exercises/offences", test_offences);
  g_test_add_func("/exercises/endings", test_endings);
  g_test_add_func("/exercises/backtrack", test_backtrack);
  g_test_add_func("/exercises/orders", test_orders);
  g_test_add_func("/exercises/session", test_session);
  g_test_add_func("/exercises/pulse-is-one-action", test_pulse_is_one_action);
  g_test_add_func("/exercises/languages", test_languages);
  g_test_add_func("/exercises/mistakes", test_mistakes);
  g_test_add_func("/exercises/shuffled-lines", test_shuffled_lines);
  return g_test_run();
}
