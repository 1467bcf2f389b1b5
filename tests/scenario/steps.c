/* The format and the stepper, on a program whose values are known by heart. */
#include "simio/sim/world.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"

/* A cycle is a second, and пц1 counts them. */
static const char PROGRAM[] = "пц1 = пц1 + 1\n"
                              "ДВ1 = ВД1\n"
                              "АВ1 = 2 * ВА1\n"
                              "Если пц1 = 3 | пц1 = 6 { Сообщение(\"Пуск // насоса за 5с\") }\n"
                              "Пока пл1 { пц2 = 1 }\n";

typedef struct {
  KlScratch *scratch;
  KlSuite *suite;
  KlDiagnostics *diagnostics;
  const KlScenarioFile *file;
} Desk;

static Desk open_desk(const char *text) {
  Desk desk = { .scratch = kl_scratch_new(), .diagnostics = kl_diagnostics_new() };
  g_autofree char *body = kl_rig_wrap(PROGRAM);
  g_autoptr(KlProject) project =
      kl_project_open(kl_scratch_write(desk.scratch, "a.krg", body), desk.diagnostics);
  project->period_us = G_USEC_PER_SEC;
  project->loop_limit = 100;
  g_autoptr(KlProgram) program = kl_project_build(project, NULL, NULL, desk.diagnostics);
  g_assert_nonnull(program);
  desk.suite = kl_suite_new(project, program, &kl_sim_world);
  desk.file = kl_suite_add_file(desk.suite, kl_scratch_write(desk.scratch, "a.scenario", text),
                                NULL, desk.diagnostics);
  return desk;
}

static void close_desk(Desk *desk) {
  kl_suite_unref(desk->suite);
  kl_diagnostics_free(desk->diagnostics);
  kl_scratch_free(desk->scratch);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Desk, close_desk)

/* For each scenario, "ok CYCLES" or "LINE: WHY", joined by "; ". */
static char *play(const Desk *desk) {
  GString *out = g_string_new(NULL);
  for (guint i = 0; i < desk->file->scenarios->len; i++) {
    g_autoptr(KlVerdict) verdict =
        kl_suite_play(desk->suite, desk->file->scenarios->pdata[i], (KlPlayOptions){ 0 });
    g_string_append(out, i > 0 ? "; " : "");
    g_autofree char *why = verdict->reason != NULL ? kl_verdict_describe(verdict, false) : NULL;
    if (verdict->outcome == KL_OUTCOME_PASSED)
      g_string_append_printf(out, "ok %d", (int)verdict->cycle);
    else
      g_string_append_printf(out, "%d: %s", kl_origin_get_start(verdict->origin).line, why);
  }
  return g_string_free(out, FALSE);
}

static void check(const char *text, const char *expected) {
  g_auto(Desk) desk = open_desk(text);
  g_assert_cmpstr(kl_scratch_list(desk.scratch, desk.diagnostics), ==, "");
  g_autofree char *found = play(&desk);
  g_assert_cmpstr(found, ==, expected);
}

static void test_waits(void) {
  check("wait 2s\nwait 1,5s\nwait 3 cycles\nexpect пц1 = 7", "ok 7");
  check("wait until пц1 = 4\nexpect пц1 = 4", "ok 4");
  check("wait until ВД1\nexpect 1",
        "1: the condition did not come true in time (cycle 3600, 1h): ВД1 = 0");
  check("period 250ms\nwait 1s\nexpect пц1 = 5",
        "3: the condition does not hold (cycle 4, 1s): пц1 = 4");
}

static void test_times(void) {
  check("wait 2s\nexpect пц1 = 5 at 5s", "ok 5");
  check("wait 6s\nexpect 1 at 5s", "2: that time has already passed (cycle 6, 6s)");
  check("expect пц1 = 5 within 5s\nexpect пц1 = 5 within 1s", "ok 5");
  check("expect пц1 = 5 within 4s",
        "1: the condition did not come true in time (cycle 4, 4s): пц1 = 4");
}

static void test_stale_values(void) {
  check("wait 1s\nset ВД1 = 1\nexpect !ДВ1 within 2s",
        "3: the condition did not come true in time (cycle 3, 3s): ДВ1 = 1");
  check("set ВД1 = 1\nexpect ДВ1",
        "2: this is not so, but the programs have yet to run: wait a cycle first: "
        "ДВ1 = 0");
}

static void test_guards(void) {
  check("always пц1 < 4 for 3s\nnever пц1 < 4 for 2s", "ok 5");
  check("always пц1 < 4 for 4s", "1: the condition does not hold (cycle 4, 4s): пц1 = 4");
  check("never пц1 = 7\nalways 1 for 2s\nwait 1m",
        "1: the forbidden condition came true (cycle 7, 7s): пц1 = 7");
  check("wait 1s\nnever ВД1",
        "2: no cycle ran after this line, so it checked nothing (cycle 1, 1s)");
}

static void test_events(void) {
  check("expect event \"пуск // НАСОСА за 5с\" within 9s // a comment", "ok 3");
  check("expect event «Пуск» within 9s\nexpect event \"пуск\" within 9s", "ok 6");
  check("wait 4s\nexpect event \"Пуск\"\nexpect event \"Пуск\"",
        "3: there has been no such event (cycle 4, 4s)");
  check("wait 4s\nset ВД1 = 1\nexpect event \"Пуск\" within 1s",
        "3: the event did not come in time (cycle 5, 5s)");
  check("wait 3s\nnever event \"Пуск\"\nwait 1m",
        "2: the forbidden event came (cycle 6, 6s): \"Пуск // насоса за 5с\"");
}

static void test_changes(void) {
  check("force пц1 = 40\nwait 3s\nrelease пц1\nexpect пц1 = 42 at 5s", "ok 5");
  check("ГЕНЕРАТОР ва1 = ramp:0:10:10s\nЖдать 4 цикла\nгенератор ВА1 = выкл\n"
        "всегда abs(АВ1 - 6) < 0,001 в течение 3с",
        "ok 7");
  check("задать ВА1 := 1,25\nпроверить АВ1 = 2,5 за 1 цикл", "ok 1");
}

static void test_changes_past_a_limit(void) {
  g_autoptr(GString) text = g_string_new("hart percent=10\n");
  for (int channel = 0; channel < 64; channel++)
    g_string_append_printf(text, "hart board=1 channel=%d\n", channel);
  g_string_append(text, "scenario Again\nhart board=1 channel=0 error=7\nexpect 1 at 1s\n"
                        "scenario More\nhart board=2 channel=0\nexpect 1 at 1s");
  check(text->str, "ok 1; 70: too many transmitters are set");
}

static void test_outline(void) {
  check("version 1\nwait 2s\nscenario A\nexpect пц1 = 2\nscenario B\nperiod 500ms\n"
        "expect пц1 = 4",
        "ok 2; ok 4");
  check("scenario A\nwait until пц1 = 2", "1: the scenario has no expectation");
  check("", "1: the scenario has no expectation");
}

static void test_runtime_fault(void) {
  check("wait 2s\nset пл1 = 1\nwait 5s\nexpect 1",
        "3: the runtime stopped on a fault (cycle 3, 3s): a.krg:5");
}

static void test_mistakes(void) {
  g_auto(Desk) desk = open_desk("scenario A\n"
                                "  задатт ВД1 = 1\n"
                                "  set ВД1 = 2\n"
                                "  set ВД9 = 1\n"
                                "  wait 5\n"
                                "  expect ВД1 for 5s\n"
                                "  expect ВА1 within 0s\n"
                                "  always event \"а\"\n"
                                "  expect event а\n"
                                "  wait 200d\n"
                                "  period 1s\n"
                                "  hart board=1 colour=2\n"
                                "  generator ВА1 = saw:0:1:1s\n"
                                "scenario B\n"
                                "  expect пц1 at 1s\n"
                                "scenario B\n"
                                "version 1\n");
  g_autoptr(GString) places = g_string_new(NULL);
  const GPtrArray *mistakes = kl_diagnostics_get_sorted(desk.diagnostics);
  for (guint i = 0; i < mistakes->len; i++) {
    KlPosition at = kl_origin_get_start(((const KlDiagnostic *)mistakes->pdata[i])->origin);
    g_string_append_printf(places, "%d:%d ", at.line, at.column);
  }
  g_assert_cmpstr(places->str, ==,
                  "2:3 3:13 4:7 5:8 6:18 7:10 7:21 8:3 9:16 10:3 11:3 12:8 13:13 16:10 17:1 ");
  g_autofree char *found = play(&desk);
  g_assert_cmpstr(found, ==, "1: the scenario has errors; ok 1; 16: the scenario has errors");
}

static void test_limit(void) {
  check("period 1ms\nwait until ВД1 within 100d\nexpect 1",
        "2: the scenario has reached the limit of cycles (cycle 10000000, 2h46m40s): ВД1 = 0");
}

static void test_later_version(void) {
  g_auto(Desk) desk = open_desk("// new\nversion 2\nbriefing of the future\n");
  g_assert_cmpstr(kl_scratch_list(desk.scratch, desk.diagnostics), ==, "2:9 bad-scenario");
}

/* Whatever the words, a scenario either has a reported mistake or runs to a verdict. */
static void test_random_words(void) {
  static const char *const starts[] = { "set ",     "expect ", "никогда ", "wait ", "сценарий ",
                                        "release ", "hart ",   "fault ",   "" };
  static const char *const words[] = {
    "ВД1", "пц1", "=",  " = 1", " within ", " for ", " в момент ", "2s",     "\"",
    "«",   "»",   "//", ":",    "event ",   ",",     " ",          "\u00a0", "3 цикла"
  };
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i < 900; i++) {
    g_string_append_printf(text, "scenario %d\n%s", i,
                           starts[g_rand_int_range(random, 0, G_N_ELEMENTS(starts))]);
    for (int count = g_rand_int_range(random, 0, 5); count > 0; count--)
      g_string_append(text, words[g_rand_int_range(random, 0, G_N_ELEMENTS(words))]);
    g_string_append_c(text, '\n');
  }
  g_auto(Desk) desk = open_desk(text->str);
  guint spoilt = 0;
  for (guint i = 0; i < desk.file->scenarios->len; i++)
    spoilt += ((const KlScenario *)desk.file->scenarios->pdata[i])->has_errors;
  g_assert_cmpuint(spoilt, <=, kl_diagnostics_count(desk.diagnostics, KL_SEVERITY_ERROR));
  g_autofree char *found = play(&desk);
  g_assert_nonnull(strstr(found, "has no expectation"));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/steps/waits", test_waits);
  g_test_add_func("/steps/times", test_times);
  g_test_add_func("/steps/stale-values", test_stale_values);
  g_test_add_func("/steps/guards", test_guards);
  g_test_add_func("/steps/events", test_events);
  g_test_add_func("/steps/changes", test_changes);
  g_test_add_func("/steps/changes-past-a-limit", test_changes_past_a_limit);
  g_test_add_func("/steps/outline", test_outline);
  g_test_add_func("/steps/runtime-fault", test_runtime_fault);
  g_test_add_func("/steps/mistakes", test_mistakes);
  g_test_add_func("/steps/limit", test_limit);
  g_test_add_func("/steps/later-version", test_later_version);
  g_test_add_func("/steps/random-words", test_random_words);
  return g_test_run();
}
