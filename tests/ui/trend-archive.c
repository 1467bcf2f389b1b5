/* The run model's use of a project's archive, and the trend's export. */
#include "engine/base/time.h"
#include "simio/plant/plant.h"
#include "tests/support/scratch.h"
#include "tests/ui/run-bench.h"

#include <math.h>

static const int64_t PERIOD = G_TIME_SPAN_SECOND;
enum { CYCLES = 6000, PULSE = 700, LAST_LINE = 8 };

static const char PROJECT[] =
    "<project version='1'><cycle period='1s'/><variables file='v.csv'/>"
    "<programs><program file='p.krg'/></programs><archive>"
    "<recorder number='1' period='1s'><pen variable='АВ1' name='x;=1+1'/></recorder>"
    "<recorder number='2' kind='derived' source='1' period='1m'><pen statistic='max'/></recorder>"
    "<recorder number='3' kind='event'><pen variable='ДВ1'/></recorder>"
    "</archive></project>";
static const char TABLE[] = "name,unit,min,max,high_alarm\nАВ1,°C,0,8000,7000\nДВ1,,,,\n";
static const char PROGRAM[] = "Программа П\nНачало\n"
                              "  пц1 = пц1 + 1\n"
                              "  АВ1 = пц1\n"
                              "  ДВ1 = пц1 = 700\n"
                              "  Если пц1 = 6000\n"
                              "  {\n"
                              "    пл1 = 1\n"
                              "  }\n"
                              "Конец\n";

typedef struct {
  KlScratch *scratch;
  KlRunModel *model;
} Fixture;

static void settle(Fixture *fixture) {
  KL_BENCH_WAIT(kl_run_model_is_settled(fixture->model) &&
                !kl_run_model_is_reading(fixture->model));
}

static void look(Fixture *fixture, int64_t start_us, int64_t span_us) {
  kl_run_model_set_trend_view(fixture->model,
                              &(KlTimeView){ kl_time_view_find_zoom(span_us), true, start_us });
  settle(fixture);
}

/* In a new model, as when the studio is started again. */
static void open_project(Fixture *fixture) {
  g_clear_object(&fixture->model);
  fixture->model = kl_run_model_new();
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProject) project = kl_project_open(fixture->scratch->folder, diagnostics);
  g_autoptr(KlProgram) program = kl_project_build(project, NULL, &kl_plant_service, diagnostics);
  g_assert_cmpstr(kl_scratch_list(fixture->scratch, diagnostics), ==, "");
  g_assert_true(kl_run_model_load(fixture->model, project, program, diagnostics));
  kl_run_model_set_speed(fixture->model, 0);
  KlBreakpoint last = { .path = project->programs->pdata[0], .line = LAST_LINE };
  kl_run_model_set_breakpoints(fixture->model, &last, 1);
  settle(fixture);
}

static void set_up(Fixture *fixture, const void *data) {
  *fixture = (Fixture){ .scratch = kl_scratch_new() };
  kl_scratch_write(fixture->scratch, "project.xml", PROJECT);
  kl_scratch_write(fixture->scratch, "v.csv", TABLE);
  kl_scratch_write(fixture->scratch, "p.krg", PROGRAM);
  open_project(fixture);
}

static void tear_down(Fixture *fixture, const void *data) {
  g_object_unref(fixture->model);
  kl_scratch_free(fixture->scratch);
}

static const KlTrend *get_trend(Fixture *fixture) { return kl_run_model_get_trend(fixture->model); }

static const KlPen *get_pen(Fixture *fixture, const char *name) {
  g_assert_true(kl_run_model_add_pen(fixture->model, name, NULL));
  settle(fixture);
  return kl_trend_find_named((KlTrend *)get_trend(fixture), name);
}

/* Returns the time of the run's first cycle. */
static int64_t run(Fixture *fixture) {
  kl_bench_resume(fixture->model, KL_RESUME_RUN);
  kl_bench_resume(fixture->model, KL_RESUME_CYCLE);
  kl_run_model_stop(fixture->model);
  KlInterval interval = get_trend(fixture)->run;
  g_assert_cmpint(interval.end_us - interval.start_us, ==, CYCLES * PERIOD);
  return interval.start_us;
}

static void test_opening_makes_no_file(Fixture *fixture, const void *data) {
  g_autofree char *folder = kl_archive_default_folder(fixture->scratch->folder);
  g_assert_false(g_file_test(folder, G_FILE_TEST_EXISTS));
  run(fixture);
  g_assert_true(g_file_test(folder, G_FILE_TEST_EXISTS));
}

static void test_runs_follow_each_other(Fixture *fixture, const void *data) {
  int64_t first_us = run(fixture);
  open_project(fixture);
  int64_t second_us = run(fixture);
  g_assert_cmpint(second_us, ==, first_us + CYCLES * PERIOD);
  look(fixture, second_us - 30 * PERIOD, G_TIME_SPAN_MINUTE);
  const KlPen *pen = get_pen(fixture, "АВ1");
  g_assert_cmpfloat(kl_pen_get_value(pen, second_us - 3 * PERIOD / 2), ==, CYCLES - 1);
  /* The run's own history has merged these. */
  for (int cycle = 1; cycle <= 20; cycle++)
    g_assert_cmpfloat(kl_pen_get_value(pen, second_us + cycle * PERIOD - PERIOD / 2), ==, cycle);
}

static void test_a_time_with_no_run_is_a_gap(Fixture *fixture, const void *data) {
  int64_t yesterday_us = (g_get_real_time() - G_TIME_SPAN_DAY) / PERIOD * PERIOD;
  g_autofree char *folder = kl_archive_default_folder(fixture->scratch->folder);
  KlRuntimeSettings settings = { .period_us = PERIOD,
                                 .start_us = yesterday_us,
                                 .archive = kl_archive_open(folder) };
  KlRuntime *runtime =
      kl_runtime_new(kl_run_model_get_program(fixture->model), &settings, NULL, NULL);
  for (int cycle = 1; cycle <= 600; cycle++)
    g_assert_true(kl_runtime_run_cycle(runtime));
  kl_runtime_free(runtime);
  kl_archive_unref(settings.archive);

  int64_t today_us = run(fixture);
  look(fixture, yesterday_us, 3 * G_TIME_SPAN_DAY);
  static const char *const NAMES[] = { "АВ1", "ДВ1" };
  for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++) {
    const KlPen *pen = get_pen(fixture, NAMES[i]);
    g_assert_false(isnan(kl_pen_get_value(pen, yesterday_us + 100 * PERIOD)));
    g_assert_true(isnan(kl_pen_get_value(pen, yesterday_us + G_TIME_SPAN_HOUR)));
    g_assert_false(isnan(kl_pen_get_value(pen, today_us + 100 * PERIOD)));
  }
}

static void test_a_stored_pulse_shows_at_any_zoom(Fixture *fixture, const void *data) {
  enum { COLUMNS = 500 };
  int64_t pulse_us = run(fixture) + (PULSE - 1) * PERIOD;
  open_project(fixture);
  const KlPen *pen = get_pen(fixture, "ДВ1");
  for (guint zoom = 0; zoom < kl_time_view_count_zooms(); zoom++) {
    int64_t span_us = kl_time_view_get_span(zoom);
    look(fixture, pulse_us, span_us);
    KlColumn columns[2];
    kl_pen_resample(pen, pulse_us, span_us / COLUMNS, columns, 2);
    g_assert_cmpfloat(columns[0].max, ==, 1);
    g_assert_cmpfloat(kl_pen_get_value(pen, pulse_us + span_us / 2) > 0, ==, span_us < 2 * PERIOD);
  }
}

static void test_recorders_pens(Fixture *fixture, const void *data) {
  int64_t minute_us = (run(fixture) / G_TIME_SPAN_MINUTE + 10) * G_TIME_SPAN_MINUTE;
  open_project(fixture);
  look(fixture, minute_us - 10 * PERIOD, 2 * G_TIME_SPAN_MINUTE);
  const KlPen *basic = get_pen(fixture, "#1.1");
  const KlPen *derived = get_pen(fixture, "#2.1");
  g_assert_cmpstr(derived->unit, ==, "°C");
  g_assert_cmpfloat(derived->max, ==, 8000);
  g_assert_cmpfloat(kl_pen_get_value(derived, minute_us + 30 * PERIOD), ==,
                    kl_pen_get_value(basic, minute_us + PERIOD / 2));
  static const char *const UNKNOWN[] = { "#", "#1", "#1.2", "#9.1", "#1.1.1", "#65537.1", "#-1.1" };
  for (size_t i = 0; i < G_N_ELEMENTS(UNKNOWN); i++)
    g_assert_false(kl_run_model_add_pen(fixture->model, UNKNOWN[i], NULL));
}

static void test_limits_and_scale(Fixture *fixture, const void *data) {
  const KlPen *pen = get_pen(fixture, "АВ1");
  g_assert_cmpfloat(pen->max, ==, 8000);
  g_assert_cmpuint(pen->limit_count, ==, 1);
  g_assert_cmpfloat(pen->limits[0].value, ==, 7000);
  g_assert_true(pen->limits[0].is_alarm);
}

static void test_clearing(Fixture *fixture, const void *data) {
  int64_t first_us = run(fixture);
  kl_run_model_resume(fixture->model, KL_RESUME_RUN);
  g_assert_true(kl_run_model_clear_archive(fixture->model, NULL));
  settle(fixture);
  KlInterval recorded;
  g_assert_false(kl_run_model_is_started(fixture->model));
  g_assert_false(kl_trend_get_extent(get_trend(fixture), &recorded));
  g_assert_cmpint(run(fixture), <, first_us + CYCLES * PERIOD);
}

static void test_an_archive_in_use_is_not_cleared(Fixture *fixture, const void *data) {
  g_autofree char *folder = kl_archive_default_folder(fixture->scratch->folder);
  g_autoptr(KlArchive) other = kl_archive_open(folder);
  g_autoptr(GError) error = NULL;
  g_assert_false(kl_run_model_clear_archive(fixture->model, &error));
  g_assert_nonnull(strstr(error->message, "another"));
  g_assert_true(kl_archive_exists(folder));
}

static KlBenchExport begin_export(Fixture *fixture, const char *name) {
  KlBenchExport export = kl_bench_export_to(kl_scratch_path(fixture->scratch, name));
  kl_run_model_export_trend(fixture->model, export.export);
  return export;
}

static bool export_to(Fixture *fixture, const char *name) {
  return kl_bench_finish_export(begin_export(fixture, name));
}

static void test_export_of_cycles(Fixture *fixture, const void *data) {
  g_assert_false(export_to(fixture, "empty.csv"));
  int64_t pulse_us = run(fixture) + (PULSE - 1) * PERIOD;
  look(fixture, pulse_us - PERIOD - 1, 2 * PERIOD);
  g_autofree char *before = kl_time_format(pulse_us - PERIOD);
  g_autofree char *during = kl_time_format(pulse_us);
  g_autofree char *expected =
      g_strdup_printf("\uFEFFtime,\"АВ1, °C\",ДВ1\n%s,699,0\n%s,700,1\n", before, during);
  for (int round = 0; round < 2; round++) {
    g_assert_true(export_to(fixture, "t.csv"));
    g_assert_cmpstr(kl_scratch_read(fixture->scratch, "t.csv"), ==, expected);
    open_project(fixture);
    look(fixture, pulse_us - PERIOD - 1, 2 * PERIOD);
  }
  g_assert_false(export_to(fixture, "no-folder/t.csv"));
  get_pen(fixture, "#1.1");
  g_assert_true(export_to(fixture, "t.csv"));
  g_assert_nonnull(strstr(kl_scratch_read(fixture->scratch, "t.csv"), ",\"#1.1 x =1+1, °C\"\n"));
}

static void test_export_of_merged_samples(Fixture *fixture, const void *data) {
  kl_run_model_style_pen(fixture->model, "АВ1", false, true);
  kl_run_model_remove_pen(fixture->model, "ДВ1");
  get_pen(fixture, "пц1");
  look(fixture, run(fixture), G_TIME_SPAN_DAY);
  kl_bench_cancel_export(begin_export(fixture, "t.csv"));
  g_assert_false(g_file_test(kl_scratch_path(fixture->scratch, "t.csv"), G_FILE_TEST_EXISTS));
  g_assert_true(export_to(fixture, "t.csv"));
  g_auto(GStrv) lines = g_strsplit(kl_scratch_read(fixture->scratch, "t.csv"), "\n", 0);
  g_assert_cmpstr(lines[0], ==, "\uFEFFtime,пц1,пц1 (min),пц1 (max)");
  g_auto(GStrv) first = g_strsplit(lines[1], ",", 0);
  g_assert_cmpstr(first[2], ==, "1");
  g_assert_true(g_str_has_suffix(lines[g_strv_length(lines) - 2], ",6000"));
}

static void test_bad_quality_is_a_gap(void) {
  g_autoptr(KlRunModel) model =
      kl_bench_new("пц1 = пц1 + 1  АВ1 = 5\n"
                   "Если пц1 = 2 { АВ1.качество = 0 } Иначе { АВ1.качество = 192 }");
  for (int cycle = 1; cycle <= 3; cycle++) {
    kl_bench_resume(model, KL_RESUME_CYCLE);
    const KlTrend *trend = kl_run_model_get_trend(model);
    double value = kl_pen_get_value(trend->pens->pdata[0], trend->run.end_us - 1);
    g_assert_true(cycle == 2 ? isnan(value) : value == 5);
  }
}

static void add(const char *path, void (*test)(Fixture *, const void *)) {
  g_test_add(path, Fixture, NULL, set_up, test, tear_down);
}

int main(int argc, char **argv) {
  g_autoptr(KlScratch) state = kl_scratch_new();
  g_setenv("XDG_STATE_HOME", state->folder, TRUE);
  g_test_init(&argc, &argv, NULL);
  add("/trend-archive/opening-makes-no-file", test_opening_makes_no_file);
  add("/trend-archive/runs-follow-each-other", test_runs_follow_each_other);
  add("/trend-archive/a-time-with-no-run-is-a-gap", test_a_time_with_no_run_is_a_gap);
  add("/trend-archive/a-stored-pulse-shows-at-any-zoom", test_a_stored_pulse_shows_at_any_zoom);
  add("/trend-archive/recorders-pens", test_recorders_pens);
  add("/trend-archive/limits-and-scale", test_limits_and_scale);
  add("/trend-archive/clearing", test_clearing);
  add("/trend-archive/an-archive-in-use-is-not-cleared", test_an_archive_in_use_is_not_cleared);
  add("/trend-archive/export-of-cycles", test_export_of_cycles);
  add("/trend-archive/export-of-merged-samples", test_export_of_merged_samples);
  g_test_add_func("/trend-archive/bad-quality-is-a-gap", test_bad_quality_is_a_gap);
  return g_test_run();
}
