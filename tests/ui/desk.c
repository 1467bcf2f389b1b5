/* The instructor's desk, with no display. */
#include "tests/support/scratch.h"
#include "tests/ui/run-bench.h"
#include "ui/desk/kl-desk-rows.h"
#include "ui/desk/kl-desk.h"
#include "ui/desk/kl-fault-plan.h"
#include "ui/model/kl-run-model-training.h"

typedef struct {
  KlScratch *scratch;
  KlWorkspace *workspace;
  KlRunner *runner;
  KlRunModel *run;
} Desk;

static const char EXERCISE[] = "version 1\ntitle Drill\nduration 1m\n"
                               "setup\n  wait 3s\n"
                               "incident The wire breaks\n  in 2s\n  fault ВА1:break\n"
                               "goal Answer\n  after The wire\n  when РВ1 = 1\n  within 5s\n"
                               "  required\n"
                               "hint Look up\n  penalty 2\n";

static void start(Desk *desk, const KlSnapshot *snapshot) {
  g_autofree char *losses = NULL;
  g_assert_true(kl_desk_start(desk->runner, snapshot, &losses, NULL));
  g_assert_null(losses);
  kl_bench_settle(desk->run);
}

/* n counts the cycles, which are a second long. */
static void set_up(Desk *desk, const void *data) {
  desk->scratch = kl_scratch_new();
  kl_scratch_write(desk->scratch, "project.xml",
                   "<project version='1'><cycle period='1s'/><variables file='variables.csv'/>"
                   "<programs><program file='main.krg'/></programs>"
                   "<plant><motor name='P1' description='Feed pump'/></plant></project>");
  kl_scratch_write(
      desk->scratch, "variables.csv",
      "name,position,description\nВА10,,Flow\nВА2,PT-2,\nВА1,LT-1,Level\nРВ1,,Answer\n");
  kl_scratch_write(desk->scratch, "main.krg",
                   "Программа Счёт Переменные Начало Цел32 n Конец\n"
                   "Начало n = n + 1 Конец\n");
  desk->workspace = kl_workspace_open(desk->scratch->folder, NULL);
  desk->runner = kl_runner_new(desk->workspace);
  desk->run = kl_runner_get_run_model(desk->runner);
  kl_run_model_coach(desk->run);
  g_assert_cmpint(kl_desk_get_state(desk->run), ==, KL_DESK_STOPPED);
  start(desk, NULL);
}

static void tear_down(Desk *desk, const void *data) {
  g_object_unref(desk->runner);
  g_object_unref(desk->workspace);
  kl_scratch_free(desk->scratch);
}

static void run_cycles(Desk *desk, int count) {
  for (int i = 0; i < count; i++)
    kl_bench_resume(desk->run, KL_RESUME_CYCLE);
}

/* Takes `rows`. */
static void assert_rows(GArray *rows, const char *expected) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < rows->len; i++) {
    const KlDeskRow *row = &g_array_index(rows, KlDeskRow, i);
    const char *parts[] = { row->is_pale ? "pale" : NULL, row->lead, row->badge, row->text,
                            row->detail };
    for (size_t part = 0; part < G_N_ELEMENTS(parts); part++)
      if (parts[part] != NULL)
        g_string_append_printf(text, "%s|", parts[part]);
    g_string_append_c(text, '\n');
  }
  g_array_unref(rows);
  g_assert_cmpstr(text->str, ==, expected);
}

static KlStanding *get_standing(Desk *desk) {
  kl_bench_settle(desk->run);
  return kl_run_model_get_standing(desk->run);
}

static KlFailureTarget find_target(Desk *desk, const char *words) {
  g_autoptr(GArray) found = kl_breakables_list(kl_run_model_get_program(desk->run), words);
  g_assert_cmpuint(found->len, ==, 1);
  return g_array_index(found, KlBreakable, 0).target;
}

static void order(Desk *desk, KlFaultPlan plan) {
  g_assert_true(kl_fault_plan_order(&plan, desk->run, NULL));
  kl_bench_settle(desk->run);
}

static void answer(Desk *desk) {
  const KlVariable *variable = kl_bench_find(desk->run, "РВ1");
  g_assert_true(kl_run_model_act_write(desk->run, kl_variable_get_place(variable),
                                       kl_value_real(variable->type, 1)));
}

static void test_targets(Desk *desk, const void *data) {
  static const char *const searches[][2] = {
    { "", "P1=Feed pump;ВА1=LT-1 · Level;ВА2=PT-2;ВА10=Flow;" },
    { "level lt", "ВА1=LT-1 · Level;" },
    { "BA2", "ВА2=PT-2;" },
    { "trip", "P1=Feed pump;" },
    { "answer", "" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(searches); i++) {
    g_autoptr(GArray) found =
        kl_breakables_list(kl_run_model_get_program(desk->run), searches[i][0]);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint j = 0; j < found->len; j++) {
      const KlBreakable *breakable = &g_array_index(found, KlBreakable, j);
      g_string_append_printf(text, "%s=%s;", breakable->name, breakable->description);
    }
    g_assert_cmpstr(text->str, ==, searches[i][1]);
  }
}

static void test_refusals(Desk *desk, const void *data) {
  static const struct {
    const char *amount;
    KlCue cue;
    const char *text, *problem;
  } cases[] = {
    { "fast", KL_CUE_NOW, "", "fast" },
    { "1", KL_CUE_DELAY, "  ", "Say when" },
    { "1", KL_CUE_DELAY, "soon", "soon" },
    { "1", KL_CUE_TIME, "2s", "has passed" },
    { "1", KL_CUE_CONDITION, "missing > 1", "missing" },
  };
  run_cycles(desk, 2);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    KlFaultPlan plan = { find_target(desk, "level"), KL_FAILURE_DRIFT, cases[i].amount,
                         cases[i].cue, cases[i].text };
    g_assert_false(kl_fault_plan_order(&plan, desk->run, &error));
    g_assert_nonnull(strstr(error->message, cases[i].problem));
  }
  assert_rows(kl_desk_list_armed(get_standing(desk)), "");
  assert_rows(kl_desk_list_faults(desk->run), "");
}

/* What the form gives as examples, in both languages. */
static void test_examples(Desk *desk, const void *data) {
  static const struct {
    KlCue cue;
    const char *text;
  } cases[] = {
    { KL_CUE_DELAY, "30с" },
    { KL_CUE_TIME, "2m30s" },
    { KL_CUE_TIME, "2мин30с" },
    { KL_CUE_CONDITION, "ВА1 > 50 for 10s" },
    { KL_CUE_CONDITION, "ВА1 > 50 в течение 10с" },
    { KL_CUE_CONDITION, "event \"TEXT\"" },
    { KL_CUE_CONDITION, "событие \"ТЕКСТ\"" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    KlFaultPlan plan = { find_target(desk, "pump"), KL_FAILURE_TRIP, NULL, cases[i].cue,
                         cases[i].text };
    kl_fault_plan_check(&plan, desk->run, &error);
    g_assert_no_error(error);
  }
  assert_rows(kl_desk_list_armed(get_standing(desk)), "");
}

static void test_orders(Desk *desk, const void *data) {
  KlFailureTarget level = find_target(desk, "level"), pump = find_target(desk, "pump");
  order(desk, (KlFaultPlan){ level, KL_FAILURE_DRIFT, "0,5", KL_CUE_NOW, "ignored" });
  assert_rows(kl_desk_list_faults(desk->run), "ВА1: Drift (0.5)|LT-1 · Level|\n");
  order(desk, (KlFaultPlan){ pump, KL_FAILURE_TRIP, NULL, KL_CUE_DELAY, "2s" });
  order(desk, (KlFaultPlan){ level, KL_FAILURE_FREEZE, NULL, KL_CUE_TIME, "10s" });
  order(desk, (KlFaultPlan){ level, KL_FAILURE_BREAK, NULL, KL_CUE_CONDITION, "n = 5" });
  assert_rows(kl_desk_list_armed(get_standing(desk)),
              "fault P1:trip, in 2s|Due in 0:02|\n"
              "fault ВА1:freeze, at 10s|Due in 0:09|\n"
              "fault ВА1:break, when n = 5|Waits for its condition|\n");
  g_autoptr(GArray) armed = kl_desk_list_armed(get_standing(desk));
  kl_run_model_cancel_order(desk->run, g_array_index(armed, KlDeskRow, 1).order);
  run_cycles(desk, 11);
  assert_rows(kl_desk_list_armed(get_standing(desk)), "");
  assert_rows(kl_desk_list_record(get_standing(desk), 4), "pale|0:05|Instructor|fault ВА1:break|\n"
                                                          "0:03|Instructor|fault P1:trip|\n"
                                                          "0:01|Instructor|fault ВА1:drift=0.5|\n");
}

static void test_backtrack(Desk *desk, const void *data) {
  run_cycles(desk, 11);
  kl_desk_go_back(desk->run, 10 * G_TIME_SPAN_SECOND);
  kl_bench_settle(desk->run);
  g_assert_cmpint(kl_desk_get_state(desk->run), ==, KL_DESK_PAST);
  g_assert_cmpfloat(kl_bench_get(desk->run, "n"), ==, 2);
  kl_desk_go_to(desk->run, UINT64_MAX);
  kl_bench_settle(desk->run);
  g_assert_cmpint(kl_desk_get_state(desk->run), ==, KL_DESK_FROZEN);

  /* An action made while frozen, with no cycle after it, can be taken back too. */
  answer(desk);
  g_autoptr(GArray) record = kl_desk_list_record(get_standing(desk), UINT64_MAX);
  assert_rows(g_array_ref(record), "0:12|Trainee|Answer: РВ1 = 1|\n");
  kl_desk_go_to(desk->run, g_array_index(record, KlDeskRow, 0).cycle);
  kl_bench_settle(desk->run);
  kl_run_model_set_speed(desk->run, 100);
  g_assert_true(kl_desk_resume(desk->runner, NULL));
  KL_BENCH_WAIT(kl_bench_get(desk->run, "n") > 13);
  kl_run_model_pause(desk->run);
  assert_rows(kl_desk_list_record(get_standing(desk), UINT64_MAX), "");
  g_assert_cmpfloat(kl_bench_get(desk->run, "РВ1"), ==, 0);
}

static void test_freezing_is_no_backtrack(Desk *desk, const void *data) {
  g_assert_true(kl_desk_resume(desk->runner, NULL));
  kl_run_model_pause(desk->run);
  g_assert_cmpuint(get_standing(desk)->backtracks, ==, 0);
}

static KlBenchExport save_snapshot(Desk *desk, const char *path) {
  KlBenchExport export = kl_bench_export_to(path);
  kl_run_model_save_snapshot(desk->run, export.export);
  return export;
}

static void test_a_snapshot_ends_a_pulse(Desk *desk, const void *data) {
  const char *path = kl_scratch_path(desk->scratch, "pressed");
  g_assert_true(
      kl_run_model_pulse(desk->run, kl_variable_get_place(kl_bench_find(desk->run, "РВ1"))));
  run_cycles(desk, 1);
  g_assert_true(kl_bench_finish_export(save_snapshot(desk, path)));
  g_assert_cmpfloat(kl_bench_get(desk->run, "РВ1"), ==, 1);
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_read(path, NULL);
  start(desk, snapshot);
  run_cycles(desk, 1);
  g_assert_cmpfloat(kl_bench_get(desk->run, "n"), ==, 3);
  g_assert_cmpfloat(kl_bench_get(desk->run, "РВ1"), ==, 0);
}

static void test_initial_conditions(Desk *desk, const void *data) {
  const char *path = kl_scratch_write(desk->scratch, "warm", "old");
  run_cycles(desk, 4);
  kl_bench_cancel_export(save_snapshot(desk, path));
  g_assert_cmpstr(kl_scratch_read(desk->scratch, "warm"), ==, "old");

  g_assert_true(kl_bench_finish_export(save_snapshot(desk, path)));
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_read(path, NULL);
  KlFailureTarget pump = find_target(desk, "pump");
  order(desk, (KlFaultPlan){ pump, KL_FAILURE_TRIP, NULL, KL_CUE_NOW, NULL });
  start(desk, NULL);
  g_assert_cmpfloat(kl_bench_get(desk->run, "n"), ==, 1);
  assert_rows(kl_desk_list_faults(desk->run), "");

  start(desk, snapshot);
  g_assert_cmpint(kl_desk_get_state(desk->run), ==, KL_DESK_FROZEN);
  g_assert_cmpfloat(kl_bench_get(desk->run, "n"), ==, 5);
  order(desk, (KlFaultPlan){ pump, KL_FAILURE_TRIP, NULL, KL_CUE_TIME, "7s" });
  assert_rows(kl_desk_list_armed(get_standing(desk)), "fault P1:trip, at 7s|Due in 0:02|\n");
}

static void test_exercise(Desk *desk, const void *data) {
  g_autoptr(KlSource) source = kl_source_new("drill.exercise", EXERCISE);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlExercise) exercise =
      kl_exercise_parse(kl_workspace_get_build(desk->workspace)->suite, source, diagnostics);
  g_assert_false(exercise->has_errors);
  kl_run_model_start_exercise(desk->run, exercise, "Иванов", NULL, NULL);
  KL_BENCH_WAIT(kl_desk_is_attempt_under_way(desk->run));
  assert_rows(kl_desk_list_tasks(get_standing(desk)),
              "pale|Goal|Answer|Comes later · +10 · required|\n"
              "Incident|The wire breaks|Due in 0:02|\n"
              "Hint|Look up|On offer · −2|\n");
  run_cycles(desk, 3);
  answer(desk);
  run_cycles(desk, 1);
  assert_rows(kl_desk_list_record(get_standing(desk), UINT64_MAX),
              "0:04|Goal|Goal met: Answer|\n"
              "0:03|Trainee|Answer: РВ1 = 1|\n"
              "0:02|Incident|The wire breaks|\n");
  g_assert_false(kl_desk_is_attempt_under_way(desk->run));
  assert_rows(kl_desk_list_tasks(get_standing(desk)), "Goal|Answer|Met at 0:04 · +10 · required|\n"
                                                      "Incident|The wire breaks|Happened at 0:02|\n"
                                                      "Hint|Look up|Not taken|\n");

  /* The setup is not the trainee's time, so the desk does not go back into it. */
  kl_desk_go_back(desk->run, G_TIME_SPAN_MINUTE);
  kl_bench_settle(desk->run);
  g_assert_cmpfloat(kl_bench_get(desk->run, "n"), ==, 3);
  g_assert_cmpint(kl_desk_get_time(desk->run, kl_desk_get_timeline(desk->run).shown), ==, 0);
}

int main(int argc, char **argv) {
  g_autoptr(KlScratch) state = kl_scratch_new();
  g_setenv("XDG_STATE_HOME", state->folder, TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add("/desk/targets", Desk, NULL, set_up, test_targets, tear_down);
  g_test_add("/desk/refusals", Desk, NULL, set_up, test_refusals, tear_down);
  g_test_add("/desk/examples", Desk, NULL, set_up, test_examples, tear_down);
  g_test_add("/desk/orders", Desk, NULL, set_up, test_orders, tear_down);
  g_test_add("/desk/backtrack", Desk, NULL, set_up, test_backtrack, tear_down);
  g_test_add("/desk/freezing", Desk, NULL, set_up, test_freezing_is_no_backtrack, tear_down);
  g_test_add("/desk/initial-conditions", Desk, NULL, set_up, test_initial_conditions, tear_down);
  g_test_add("/desk/a-snapshot-ends-a-pulse", Desk, NULL, set_up, test_a_snapshot_ends_a_pulse,
             tear_down);
  g_test_add("/desk/exercise", Desk, NULL, set_up, test_exercise, tear_down);
  return g_test_run();
}
