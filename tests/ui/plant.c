/* The plant and its faults in the run model and the I/O list, with no display. */
#include "engine/base/error.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"
#include "tests/ui/run-bench.h"
#include "ui/model/kl-io-list.h"
#include "ui/model/kl-name-search.h"

#define TANK "<tank name='Бак' description='Расходный' area='2' height='4' initial='1'/>"
#define MOTOR "<motor name='М1' run='ДВ1' running='ВД1' stopped='!ВД2'/>"
#define SENSOR "<transmitter name='LT' input='Бак.level' output='ВА1'/>"

static void load(KlRunModel *model, const char *plant, const char *body) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autofree char *program = g_strdup_printf("Программа П Начало\n%s\nКонец\n", body);
  g_autofree char *project =
      g_strdup_printf("<project version='1'><cycle period='1s'/><plant>%s</plant>"
                      "<programs><program file='main.krg'/></programs></project>",
                      plant);
  kl_scratch_write(scratch, "main.krg", program);
  kl_scratch_write(scratch, "project.xml", project);
  kl_bench_load_project(model, scratch->folder);
}

static KlRunModel *new_model(void) {
  KlRunModel *model = kl_run_model_new();
  kl_run_model_set_speed(model, 0);
  load(model, TANK MOTOR SENSOR, "ДВ1 = ВД5 пв1 = ВА1 пл1 = ВД1 & ВД2");
  return model;
}

static void run(KlRunModel *model, int cycles) {
  for (int i = 0; i < cycles; i++)
    kl_bench_resume(model, KL_RESUME_CYCLE);
}

static void assert_text(char *text, const char *expected) {
  g_assert_cmpstr(text, ==, expected);
  g_free(text);
}

static char *list_names(KlIoList *list) {
  GString *names = g_string_new(NULL);
  for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(list)); i++) {
    g_autoptr(KlIoItem) item = g_list_model_get_item(G_LIST_MODEL(list), i);
    g_string_append_printf(names, item->is_heading ? "[%s] " : "%s ", item->name);
  }
  return g_strchomp(g_string_free(names, FALSE));
}

static KlModelPort find_port(KlRunModel *model, const char *name) {
  KlPlace place;
  g_assert_true(kl_program_find(kl_run_model_get_program(model), name, NULL, &place, NULL));
  return kl_model_port_find(kl_run_model_get_plant(model), place);
}

static double get_port(KlRunModel *model, const char *name) {
  return kl_value_to_double(kl_run_model_get_port(model, find_port(model, name)));
}

static void set_port(KlRunModel *model, const char *name, double number) {
  kl_run_model_set_port(model, find_port(model, name), kl_value_real(KL_TYPE_F64, number));
}

static KlFailure parse(KlRunModel *model, const char *text) {
  KlFailure failure;
  g_assert_true(kl_plant_parse_failure(kl_run_model_get_plant(model), text, &failure, NULL));
  return failure;
}

static void set_failure(KlRunModel *model, const char *text, bool is_on) {
  KlFailure failure = parse(model, text);
  failure.is_cleared = !is_on;
  g_assert_true(kl_run_model_set_failure(model, failure, NULL));
}

static char *list_failures(KlRunModel *model) {
  g_autoptr(GArray) failures = kl_run_model_list_failures(model);
  GString *out = g_string_new(NULL);
  for (guint i = 0; i < failures->len; i++) {
    g_autofree char *text = kl_plant_format_failure(kl_run_model_get_plant(model),
                                                    &g_array_index(failures, KlFailure, i));
    g_string_append_printf(out, "%s ", text);
  }
  return g_strchomp(g_string_free(out, FALSE));
}

static char *describe_failures(KlRunModel *model, const char *any_fault) {
  KlFailureSet set = kl_run_model_get_failures(model, parse(model, any_fault).target);
  return kl_plant_view_describe_failures(&set);
}

static void test_list(void) {
  g_autoptr(KlRunModel) model = new_model();
  g_autoptr(KlIoList) list = kl_io_list_new();
  kl_io_list_set_program(list, kl_run_model_get_program(model));
  assert_text(list_names(list), "[Inputs] ВД5 [Plant] Бак М1 LT [Signals from the Plant] ВА1 ВД1 "
                                "ВД2 [Outputs] ДВ1 [Other Variables] пв1 пл1");
  kl_io_list_set_filter(list, "расходн");
  assert_text(list_names(list), "[Plant] Бак");
  kl_io_list_set_filter(list, "lt");
  kl_io_list_toggle_model(list, "LT");
  const char *expanded =
      "[Plant] LT LT.input LT.offset LT.noise LT.output [Signals from the Plant] ВА1";
  assert_text(list_names(list), expanded);

  load(model, SENSOR TANK, "пц1 = ВА1.качество");
  kl_io_list_set_program(list, kl_run_model_get_program(model));
  assert_text(list_names(list), expanded);
  g_autoptr(KlIoItem) sensor = g_list_model_get_item(G_LIST_MODEL(list), 1);
  g_assert_cmpuint(sensor->target.model, ==, 1);
  kl_io_list_toggle_model(list, "LT");
  assert_text(list_names(list), "[Plant] LT [Signals from the Plant] ВА1");
  kl_io_list_set_filter(list, "качество");
  assert_text(list_names(list), "[Other Variables] ВА1.качество");
}

static void test_buttons_are_inputs(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(
      "Переменные Начало Цел32 с Конец\n"
      "ДВ1 = ВД1 | ВД2 | ДВ2 ВД1 = 0 ВД2 = 0 ВД2 = ВД3 ДВ2 = 0 ВД6 = 0\n"
      "(, ВД4, , ВД5, , , , , с) =\n"
      "  БУД_3(1, 69, 0, 0, 0, 0, 0, 1, 0, 0, 0, ВД5, 0, 0, ВД4, 0, 0, 0, 5, 2, 0, с)");
  g_autoptr(KlIoList) list = kl_io_list_new();
  kl_io_list_set_program(list, kl_run_model_get_program(model));
  kl_io_list_set_filter(list, "В");
  assert_text(list_names(list), "[Inputs] ВД1 ВД3 ВД4 [Outputs] ВД2 ВД5 ВД6 ДВ1 ДВ2");
  run(model, 1);
  kl_bench_set(model, "ВД1", 1);
  run(model, 1);
  g_assert_cmpfloat(kl_bench_get(model, "ДВ1"), ==, 1);
  g_assert_cmpfloat(kl_bench_get(model, "ВД1"), ==, 0);
}

static void test_ports(void) {
  g_autoptr(KlRunModel) model = new_model();
  g_assert_true(kl_model_port_is_settable(find_port(model, "Бак.inflow")));
  g_assert_true(kl_model_port_is_settable(find_port(model, "Бак.level")));
  g_assert_false(kl_model_port_is_settable(find_port(model, "Бак.volume")));
  g_assert_false(kl_model_port_is_settable(find_port(model, "М1.run")));
  assert_text(kl_model_port_describe_wires(find_port(model, "М1.run")), "From ДВ1");
  assert_text(kl_model_port_describe_wires(find_port(model, "М1.stopped")), "To !ВД2");

  /* 720 m³/h raises 2 m² by 0.1 m a second, from cycle 2. */
  set_port(model, "Бак.inflow", 720);
  set_port(model, "Бак.level", 2);
  run(model, 4);
  g_assert_cmpfloat_with_epsilon(get_port(model, "Бак.level"), 2.3, 1e-6);
  g_autofree char *headline = kl_plant_view_summarise(find_port(model, "Бак.level").model,
                                                      kl_run_model_get_report(model)->image);
  g_assert_nonnull(strstr(headline, "level\u00A0<b>2.30</b>\u00A0m"));

  /* The input is kept; the level is the project's again. */
  set_port(model, "Бак.level", 3);
  kl_run_model_stop(model);
  run(model, 2);
  g_assert_cmpfloat_with_epsilon(get_port(model, "Бак.level"), 1.1, 1e-6);

  g_assert_true(kl_run_model_add_pen(model, "Бак.уровень", NULL));
  const KlPen *pen = kl_trend_find(kl_run_model_get_trend(model),
                                   kl_model_port_get_place(find_port(model, "Бак.level")));
  g_assert_cmpstr(pen->unit, ==, "m");
}

static void test_every_row_can_be_watched(void) {
  g_autoptr(KlRunModel) model = kl_run_model_new();
  g_autofree char *path = kl_test_source_path("projects/pump-station");
  kl_bench_load_project(model, path);
  const KlPlant *plant = kl_run_model_get_plant(model);
  g_assert_cmpuint(kl_plant_count_models(plant), >, 0);
  for (guint i = 0; i < kl_plant_count_models(plant); i++) {
    const KlModel *part = kl_plant_get_model(plant, i);
    for (const KlPort *port = part->class->ports; port->name != NULL; port++) {
      g_autofree char *name = kl_model_port_format_name((KlModelPort){ part, port });
      g_assert_true(port->role == KL_PORT_PARAMETER || find_port(model, name).port == port);
    }
  }
}

static void assert_amount_refused(KlFailureKind kind, const char *text, const char *reason) {
  g_autoptr(GError) error = NULL;
  double amount;
  g_assert_false(kl_plant_view_parse_amount(kind, text, &amount, &error));
  g_assert_nonnull(strstr(error->message, reason));
}

static void test_typed_numbers(void) {
  double amount;
  g_assert_true(kl_plant_view_parse_amount(KL_FAILURE_DRIFT, "-0,5", &amount, NULL));
  g_assert_cmpfloat(amount, ==, -0.5);
  assert_amount_refused(KL_FAILURE_BOUNCE, "101", "at most 100");
  assert_amount_refused(KL_FAILURE_LEAK, "-1", "at least 0");
  assert_amount_refused(KL_FAILURE_LEAK, "много", "много");
  g_assert_false(kl_plant_view_parse_amount(KL_FAILURE_LEAK, "nan", &amount, NULL));

  const KlPort port = { .type = KL_TYPE_F64, .max = 5, .flags = KL_PORT_POSITIVE };
  KlValue value;
  g_assert_false(kl_port_parse(&port, "0", &value, NULL));
  g_assert_true(kl_port_parse(&port, "5", &value, NULL));
}

static void test_failures_outlive_runs(void) {
  g_autoptr(KlRunModel) model = new_model();
  kl_bench_set(model, "ВД5", 1);
  set_failure(model, "М1:trip", true);
  set_failure(model, "ВА1:drift=0.5", true);
  set_failure(model, "ВА1:drift=2", true);
  set_failure(model, "ВА1:freeze", true);
  assert_text(describe_failures(model, "ВА1:break"), "Drift (2), Frozen reading");
  set_failure(model, "ВА1:freeze", false);
  assert_text(list_failures(model), "М1:trip ВА1:drift=2");
  run(model, 5);
  g_assert_cmpfloat(kl_bench_get(model, "ВД1"), ==, 0);
  g_assert_cmpuint(g_list_model_get_n_items(G_LIST_MODEL(kl_run_model_get_events(model))), ==, 2);

  /* They go by name, and one whose target is gone waits for it. */
  load(model, MOTOR, "ДВ1 = ВД5 пл1 = ВД1 & ВД2");
  assert_text(list_failures(model), "М1:trip");
  load(model, SENSOR TANK MOTOR, "ДВ1 = ВД5 пв1 = ВА1 пл1 = ВД1 & ВД2");
  assert_text(list_failures(model), "М1:trip ВА1:drift=2");

  run(model, 1);
  kl_run_model_clear_failures(model);
  assert_text(list_failures(model), "");
  run(model, 5);
  g_assert_cmpfloat(kl_bench_get(model, "ВД1"), ==, 1);
  kl_run_model_stop(model);
  assert_text(list_failures(model), "");

  set_failure(model, "М1:stuck", true);
  kl_run_model_reset_inputs(model);
  assert_text(list_failures(model), "");
}

static void test_failure_inside_a_cycle(void) {
  g_autoptr(KlRunModel) model = new_model();
  kl_bench_resume(model, KL_RESUME_STEP_INTO);
  g_assert_cmpuint(kl_run_model_count_frames(model), ==, 1);
  set_failure(model, "Бак:leak=3", true);
  kl_bench_settle(model);
  assert_text(list_failures(model), "Бак:leak=3");
  kl_bench_resume(model, KL_RESUME_STEP_INTO);
  assert_text(list_failures(model), "Бак:leak=3");
  run(model, 1);
  assert_text(list_failures(model), "Бак:leak=3");
  run(model, 1);
  g_assert_cmpfloat(get_port(model, "Бак.leak"), >, 0);
}

static void test_limit_of_signals(void) {
  g_autoptr(KlRunModel) model = kl_run_model_new();
  g_autoptr(GString) body = g_string_new(NULL);
  for (int i = 1; i <= KL_PLANT_MAX_FAILED_SIGNALS + 1; i++)
    g_string_append_printf(body, "пл1 = ВД%d ", i);
  load(model, TANK, body->str);
  for (int i = 2; i <= KL_PLANT_MAX_FAILED_SIGNALS + 1; i++) {
    g_autofree char *fault = g_strdup_printf("ВД%d:break", i);
    set_failure(model, fault, true);
  }
  g_autoptr(GError) error = NULL;
  g_assert_false(kl_run_model_set_failure(model, parse(model, "ВД1:break"), &error));
  g_assert_error(error, KL_ERROR, KL_ERROR_LIMIT);
  set_failure(model, "ВД2:freeze", true);
  set_failure(model, "Бак:leak", true);
}

static char *search(KlRunModel *model, const char *text) {
  g_auto(GStrv) names = kl_name_search(kl_run_model_get_program(model), text);
  return g_strjoinv(" ", names);
}

static void test_name_search(void) {
  g_autoptr(KlRunModel) model = new_model();
  assert_text(search(model, "бак.le"), "Бак.leak Бак.level");
  assert_text(search(model, "уров"), "Бак.уровень");
  assert_text(search(model, "вд"), "ВД1 ВД2 ВД5");
  assert_text(search(model, "BA1"), "ВА1");
  assert_text(search(model, "Бак.area"), "");
  assert_text(search(model, " "), "");
}

int main(int argc, char **argv) {
  g_autoptr(KlScratch) state = kl_scratch_new();
  g_setenv("XDG_STATE_HOME", state->folder, TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/plant/list", test_list);
  g_test_add_func("/plant/buttons-are-inputs", test_buttons_are_inputs);
  g_test_add_func("/plant/ports", test_ports);
  g_test_add_func("/plant/every-row-can-be-watched", test_every_row_can_be_watched);
  g_test_add_func("/plant/typed-numbers", test_typed_numbers);
  g_test_add_func("/plant/failures-outlive-runs", test_failures_outlive_runs);
  g_test_add_func("/plant/failure-inside-a-cycle", test_failure_inside_a_cycle);
  g_test_add_func("/plant/limit-of-signals", test_limit_of_signals);
  g_test_add_func("/plant/name-search", test_name_search);
  return g_test_run();
}
