/* Exercises, orders and replays on the run model. */
#include "tests/support/scratch.h"
#include "tests/ui/run-bench.h"
#include "ui/model/kl-replayer.h"
#include "ui/model/kl-run-state.h"

/* РВ1 is the trainee's, and РВ2 and РВ3 are anybody else's. */
static const char PROGRAM[] =
    "Программа Главная\nНачало\n  пв1 = РВ1 + РВ2 + РВ3\n  пц1 = пц1 + 1\nКонец\n";
static const char EXERCISE[] = "version 1\ntitle Raise it\nduration 10s\npass mark 50\n"
                               "setup\n  wait 2s\n"
                               "goal Raise\n  when РВ1 > 5 for 1s\n  points 100\n"
                               "forbidden Too much\n  set РВ1 = 9\n  penalty 20\n"
                               "limit Low\n  keep пв1 < 50\n  penalty 1\n"
                               "hint Type 7\n  penalty 10\n";

enum { SETUP_CYCLES = 20, PERIOD_US = 100000 };

typedef struct {
  KlScratch *scratch;
  KlBuild *build;
  KlRunModel *run;
} Fixture;

static void rebuild(Fixture *fixture, const char *name, const char *text) {
  kl_scratch_write(fixture->scratch, name, text);
  g_clear_pointer(&fixture->build, kl_build_free);
  fixture->build = kl_build_new(fixture->scratch->folder, NULL, NULL);
}

static void set_up(Fixture *fixture, const void *data) {
  fixture->scratch = kl_scratch_new();
  kl_scratch_write(fixture->scratch, "project.xml",
                   "<project version=\"1\"><cycle period=\"100ms\"/><programs><program "
                   "file=\"main.krg\"/></programs></project>");
  kl_scratch_write(fixture->scratch, "main.krg", PROGRAM);
  rebuild(fixture, "exercises/raise.exercise", EXERCISE);
  g_assert_false(kl_diagnostics_has_errors(fixture->build->diagnostics));
  fixture->run = kl_run_model_new();
  kl_run_model_load(fixture->run, fixture->build->project, fixture->build->program,
                    fixture->build->diagnostics);
}

static void tear_down(Fixture *fixture, const void *data) {
  g_clear_object(&fixture->run);
  kl_build_free(fixture->build);
  kl_scratch_free(fixture->scratch);
}

static void keep_result(GObject *source, GAsyncResult *result, void *slot) {
  *(GAsyncResult **)slot = g_object_ref(result);
}

static bool try_to_start(Fixture *fixture, const char *trainee, GError **error) {
  g_autoptr(GAsyncResult) result = NULL;
  kl_run_model_start_exercise(fixture->run, fixture->build->exercises->pdata[0], trainee,
                              keep_result, &result);
  g_assert_true(kl_run_model_is_setting_up(fixture->run));
  KL_BENCH_WAIT(result != NULL);
  g_assert_false(kl_run_model_is_setting_up(fixture->run));
  kl_bench_settle(fixture->run);
  return kl_run_model_start_exercise_finish(result, error);
}

static KlRunModel *start(Fixture *fixture) {
  g_assert_true(try_to_start(fixture, "Иванов И.", NULL));
  return fixture->run;
}

static void run_cycles(KlRunModel *run, int count) {
  for (int i = 0; i < count; i++)
    kl_bench_resume(run, KL_RESUME_CYCLE);
}

static bool act(KlRunModel *run, double value) {
  bool is_taken = kl_run_model_act_write(run, kl_variable_get_place(kl_bench_find(run, "РВ1")),
                                         kl_value_real(KL_TYPE_F64, value));
  kl_bench_settle(run);
  return is_taken;
}

static guint count_entries(KlRunModel *run, KlEntryKind kind) {
  const GPtrArray *log = kl_run_model_get_standing(run)->log;
  guint count = 0;
  for (guint i = 0; i < log->len; i++)
    count += ((const KlLogEntry *)log->pdata[i])->kind == kind;
  return count;
}

static KlAttempt *load_attempt(KlRunModel *run) {
  g_autofree char *path = kl_run_model_dup_attempts_path(run);
  return kl_attempts_load(path, kl_run_model_get_attempt_id(run), NULL);
}

static KlReplayer *replay(Fixture *fixture) {
  KlReplayer *replayer = kl_replayer_new(fixture->build, load_attempt(fixture->run));
  KL_BENCH_WAIT(kl_replayer_is_ready(replayer) || kl_replayer_get_failure(replayer) != NULL);
  return replayer;
}

/* РВ1 is 9 from 0.3 s on, so the goal is met at 1.3 s, for 100 − 20 − 10 points. */
static void play(Fixture *fixture) {
  KlRunModel *run = start(fixture);
  run_cycles(run, 3);
  kl_run_model_take_hint(run, g_array_index(kl_run_model_get_standing(run)->hints, KlTask, 0).id);
  g_assert_true(kl_run_model_order(run, "set РВ2 = 1", (KlOrderTime){ .delay = "500ms" }, NULL));
  act(run, 9);
  kl_run_model_set_speed(run, 0);
  kl_bench_resume(run, KL_RESUME_RUN);
}

static void test_attempt(Fixture *fixture, const void *data) {
  play(fixture);
  g_autoptr(KlAttempt) attempt = load_attempt(fixture->run);
  g_assert_cmpstr(attempt->trainee, ==, "Иванов И.");
  g_assert_cmpint(attempt->standing->outcome, ==, KL_ATTEMPT_PASSED);
  g_assert_cmpint(attempt->standing->score, ==, 7000);
  g_assert_cmpint(attempt->standing->elapsed_us, ==, 1300000);
}

static void test_runs_keep_apart(Fixture *fixture, const void *data) {
  KlRunModel *run = fixture->run;
  kl_bench_set(run, "РВ2", 30);
  kl_run_model_set_breakpoints(
      run, &(KlBreakpoint){ .path = kl_scratch_path(fixture->scratch, "main.krg"), .line = 3 }, 1);
  kl_run_model_set_speed(run, 0);
  kl_bench_resume(run, KL_RESUME_RUN);
  start(fixture);
  g_assert_cmpfloat(kl_run_model_get_speed(run), ==, 1);
  kl_bench_set(run, "РВ3", 4);
  act(run, 2);
  run_cycles(run, 1);
  g_assert_cmpint(kl_run_model_get_state(run), ==, KL_RUN_PAUSED);
  g_assert_cmpfloat(kl_bench_get(run, "пв1"), ==, 2 + 4);

  kl_run_model_stop(run);
  g_assert_null(kl_run_model_get_exercise(run));
  kl_bench_resume(run, KL_RESUME_RUN);
  g_assert_cmpint(kl_run_model_get_state(run), ==, KL_RUN_BREAKPOINT);
  run_cycles(run, 1);
  g_assert_cmpfloat(kl_bench_get(run, "пв1"), ==, 30);
}

static void test_closing_keeps_the_attempt(Fixture *fixture, const void *data) {
  run_cycles(start(fixture), 4);
  g_autofree char *path = kl_run_model_dup_attempts_path(fixture->run);
  g_clear_object(&fixture->run);
  g_autoptr(GPtrArray) attempts = kl_attempts_list(path, NULL, NULL);
  g_assert_cmpuint(attempts->len, ==, 1);
  const KlStanding *standing = ((const KlAttempt *)attempts->pdata[0])->standing;
  g_assert_cmpint(standing->outcome, ==, KL_ATTEMPT_STOPPED);
  g_assert_cmpint(standing->elapsed_us, ==, 400000);
}

static void test_backtrack(Fixture *fixture, const void *data) {
  KlRunModel *run = start(fixture);
  run_cycles(run, 2);
  act(run, 9);
  run_cycles(run, 2);
  kl_run_model_go_to_cycle(run, SETUP_CYCLES + 1);
  kl_bench_settle(run);
  g_assert_false(act(run, 3));
  g_assert_cmpuint(count_entries(run, KL_ENTRY_ACTION), ==, 1);
  kl_run_model_backtrack(run);
  kl_bench_settle(run);
  g_assert_cmpuint(count_entries(run, KL_ENTRY_ACTION), ==, 0);
  g_assert_true(act(run, 3));
  kl_run_model_stop_attempt(run);
  kl_bench_settle(run);
  g_assert_cmpint(kl_run_model_get_standing(run)->outcome, ==, KL_ATTEMPT_STOPPED);
  g_autoptr(KlReplayer) replayer = replay(fixture);
  g_assert_true(kl_replayer_is_ready(replayer));
  g_assert_cmpstr(kl_replayer_get_differences(replayer), ==, "");
}

static void test_free_play(Fixture *fixture, const void *data) {
  KlRunModel *run = fixture->run;
  g_assert_false(act(run, 1));
  g_assert_false(kl_run_model_order(run, "set РВ2 = 1", (KlOrderTime){ 0 }, NULL));
  run_cycles(run, 1);
  g_assert_false(kl_run_model_order(run, "set Нет = 1", (KlOrderTime){ 0 }, NULL));
  g_assert_true(
      kl_run_model_order(run, "set РВ2 = 10", (KlOrderTime){ .condition = "РВ1 > 0" }, NULL));
  g_assert_true(
      kl_run_model_order(run, "set РВ3 = 100", (KlOrderTime){ .condition = "РВ1 > 0" }, NULL));
  kl_bench_settle(run);
  kl_run_model_cancel_order(run,
                            g_array_index(kl_run_model_get_standing(run)->incidents, KlTask, 1).id);
  act(run, 1);
  kl_run_model_acknowledge_all(run);
  run_cycles(run, 2);
  g_assert_cmpfloat(kl_bench_get(run, "пв1"), ==, 11);
  g_assert_cmpuint(count_entries(run, KL_ENTRY_ACTION), ==, 2);
  g_assert_cmpuint(count_entries(run, KL_ENTRY_INSTRUCTOR), ==, 1);
}

static void pulse(KlRunModel *run) {
  g_assert_true(kl_run_model_pulse(run, kl_variable_get_place(kl_bench_find(run, "РВ1"))));
  kl_bench_settle(run);
}

/* So many more cycles see the 1, and the next one does not. */
static void expect_pulse(KlRunModel *run, int cycles) {
  for (int left = cycles; left >= 0; left--) {
    run_cycles(run, 1);
    g_assert_cmpfloat(kl_bench_get(run, "пв1"), ==, left > 0);
  }
}

static void backtrack_to(KlRunModel *run, int cycle) {
  kl_run_model_go_to_cycle(run, SETUP_CYCLES + (uint64_t)cycle);
  kl_bench_settle(run);
  kl_run_model_backtrack(run);
  kl_bench_settle(run);
}

static void test_pulse_and_backtrack(Fixture *fixture, const void *data) {
  KlRunModel *run = start(fixture);
  run_cycles(run, 2);
  pulse(run);
  expect_pulse(run, 5);
  backtrack_to(run, 4);
  expect_pulse(run, 3);
  g_assert_cmpuint(count_entries(run, KL_ENTRY_ACTION), ==, 1);

  /* The end of a forgotten pulse cuts no later one short, nor does that of a repeated one. */
  backtrack_to(run, 1);
  run_cycles(run, 3);
  pulse(run);
  run_cycles(run, 2);
  pulse(run);
  expect_pulse(run, 5);
  kl_run_model_stop_attempt(run);
  kl_bench_settle(run);
  g_autoptr(KlReplayer) replayer = replay(fixture);
  g_assert_cmpstr(kl_replayer_get_differences(replayer), ==, "");
}

static void note_applied(const KlStateOutcome *outcome, void *is_done) {
  g_assert_no_error(outcome->error);
  *(bool *)is_done = true;
}

static void test_pulse_and_other_runs(Fixture *fixture, const void *data) {
  KlRunModel *run = fixture->run;
  run_cycles(run, 1);
  pulse(run);
  run_cycles(run, 2);
  rebuild(fixture, "main.krg",
          "Программа Главная\nНачало\n  пв2 = ВА1\n  пв1 = РВ1 + РВ2 + РВ3\nКонец\n");
  g_assert_true(kl_run_model_load_next(run, fixture->build->project, fixture->build->program,
                                       fixture->build->diagnostics));
  kl_run_model_hold_breakpoints(run);
  bool is_applied = false;
  kl_run_model_apply(run, note_applied, &is_applied);
  KL_BENCH_WAIT(is_applied);
  kl_bench_settle(run);
  expect_pulse(run, 3);

  pulse(run);
  kl_run_model_stop(run);
  expect_pulse(run, 0);
}

static void test_refused_start(Fixture *fixture, const void *data) {
  run_cycles(fixture->run, 1);
  g_autoptr(GError) error = NULL;
  g_assert_false(try_to_start(fixture, " ", &error));
  g_assert_nonnull(strstr(error->message, "name"));
  g_clear_error(&error);

  g_autoptr(GAsyncResult) result = NULL;
  kl_run_model_start_exercise(fixture->run, fixture->build->exercises->pdata[0], "A", keep_result,
                              &result);
  kl_run_model_cancel_setup(fixture->run);
  KL_BENCH_WAIT(result != NULL);
  g_assert_false(kl_run_model_start_exercise_finish(result, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_null(kl_run_model_get_exercise(fixture->run));
  g_assert_cmpfloat(kl_bench_get(fixture->run, "пц1"), ==, 1);
}

static void test_replay(Fixture *fixture, const void *data) {
  play(fixture);
  g_autoptr(KlReplayer) replayer = replay(fixture);
  KlRunModel *run = kl_replayer_get_run(replayer);
  g_assert_cmpstr(kl_replayer_get_differences(replayer), ==, "");
  g_assert_nonnull(
      kl_trend_find(kl_run_model_get_trend(run), kl_variable_get_place(kl_bench_find(run, "пв1"))));
  for (int i = 0; i < 20; i++) {
    int cycles = g_test_rand_int_range(0, 14);
    kl_replayer_go_to(replayer, (int64_t)cycles * PERIOD_US);
    kl_bench_settle(run);
    g_assert_cmpfloat(kl_bench_get(run, "пц1"), ==, SETUP_CYCLES + cycles);
    g_assert_cmpfloat(kl_bench_get(run, "пв1"), ==, 9 * (cycles > 3) + (cycles > 8));
  }
  kl_run_model_go_to_cycle(run, SETUP_CYCLES + 5);
  kl_bench_settle(run);
  g_assert_cmpint(kl_replayer_get_position(replayer), ==, 500000);

  kl_replayer_set_speed(replayer, 30);
  kl_replayer_set_playing(replayer, true);
  KL_BENCH_WAIT(!kl_replayer_is_playing(replayer));
  kl_bench_settle(run);
  g_assert_cmpfloat(kl_bench_get(run, "пц1"), ==, SETUP_CYCLES + 13);
}

static void test_replay_after_edits(Fixture *fixture, const void *data) {
  play(fixture);
  g_autofree char *edited = g_strconcat(": edited\n", PROGRAM, NULL);
  rebuild(fixture, "main.krg", edited);
  g_autoptr(KlReplayer) differing = replay(fixture);
  g_assert_nonnull(strstr(kl_replayer_get_differences(differing), "edited"));
  rebuild(fixture, "main.krg", "Программа");
  g_autoptr(KlReplayer) failing = replay(fixture);
  g_assert_nonnull(strstr(kl_replayer_get_failure(failing), "errors"));
}

int main(int argc, char **argv) {
  static const struct {
    const char *path;
    void (*run)(Fixture *, const void *);
  } tests[] = {
    { "/training/attempt", test_attempt },
    { "/training/runs-keep-apart", test_runs_keep_apart },
    { "/training/closing-keeps-the-attempt", test_closing_keeps_the_attempt },
    { "/training/backtrack", test_backtrack },
    { "/training/free-play", test_free_play },
    { "/training/pulse-and-backtrack", test_pulse_and_backtrack },
    { "/training/pulse-and-other-runs", test_pulse_and_other_runs },
    { "/training/refused-start", test_refused_start },
    { "/training/replay", test_replay },
    { "/training/replay-after-edits", test_replay_after_edits },
  };
  g_autoptr(KlScratch) state = kl_scratch_new();
  g_setenv("XDG_STATE_HOME", state->folder, TRUE);
  g_test_init(&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(tests); i++)
    g_test_add(tests[i].path, Fixture, NULL, set_up, tests[i].run, tear_down);
  return g_test_run();
}
