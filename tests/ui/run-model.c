/* The run model and its lists, on real sessions, with no display. */
#include "tests/support/scratch.h"
#include "tests/ui/run-bench.h"
#include "ui/model/kl-event-export.h"
#include "ui/model/kl-generator-form.h"
#include "ui/model/kl-io-list.h"

#include <string.h>

static const char CALLS[] = "Программа П\n"
                            "Начало\n"
                            "пц1 = пц1 + 1\n"
                            "(пв2) = Удвоить(пв1)\n"
                            "Конец\n"
                            "Функция Удвоить\n"
                            "Входные_Переменные Начало Вещ32 икс Конец\n"
                            "Выходные_Переменные Начало Вещ32 итог Конец\n"
                            "Начало\n"
                            "итог = икс * 2\n"
                            "итог = итог + 0\n"
                            "Конец\n";
enum { CALL_LINE = 4, DOUBLING_LINE = 10 };

static const KlImageHeader *get_header(KlRunModel *model) {
  return kl_image_header(kl_run_model_get_report(model)->image);
}

static void test_the_clock_starts_now_on_a_whole_second(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(CALLS);
  int64_t loaded_us = get_header(model)->now_us;
  KL_BENCH_WAIT(g_get_real_time() > loaded_us + G_USEC_PER_SEC);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpuint(get_header(model)->cycle, ==, 1);
  g_assert_cmpint(get_header(model)->now_us % G_USEC_PER_SEC, ==, 0);
  g_assert_cmpint(get_header(model)->now_us, >, loaded_us);
  g_assert_cmpint(get_header(model)->now_us, <=, g_get_real_time());
}

static void test_a_resume_never_shows_the_old_pause(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(CALLS);
  kl_bench_break_at(model, CALL_LINE);
  for (int cycle = 1; cycle <= 50; cycle++) {
    kl_bench_set(model, "пв1", cycle);
    kl_run_model_resume(model, KL_RESUME_RUN);
    g_assert_cmpint(kl_run_model_get_state(model), ==, KL_RUN_RUNNING);
    g_assert_null(kl_run_model_get_frame(model));
    KL_BENCH_WAIT(kl_run_model_get_state(model) != KL_RUN_RUNNING);
    g_assert_cmpint(kl_run_model_get_state(model), ==, KL_RUN_BREAKPOINT);
    g_assert_cmpfloat(kl_bench_get(model, "пц1"), ==, cycle);
  }
}

static void test_polling_ends_after_a_pause(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(CALLS);
  kl_run_model_resume(model, KL_RESUME_RUN);
  KL_BENCH_WAIT(get_header(model)->cycle > 10);
  g_assert_false(kl_run_model_is_settled(model));
  kl_run_model_pause(model);
  kl_bench_settle(model);
  g_assert_cmpint(kl_run_model_get_state(model), ==, KL_RUN_PAUSED);
  g_assert_true(kl_run_model_is_started(model));
}

static void test_a_fault_holds_until_the_stop(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("Пока 1 { пц1 = 1 }");
  kl_bench_resume(model, KL_RESUME_RUN);
  kl_bench_resume(model, KL_RESUME_RUN);
  g_assert_cmpint(kl_run_model_get_state(model), ==, KL_RUN_FAULT);
  kl_run_model_stop(model);
  g_assert_cmpint(kl_run_model_get_state(model), ==, KL_RUN_PAUSED);
  g_assert_false(kl_run_model_is_started(model));
}

static void test_inputs_outlive_a_stop_and_a_recompilation(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("пв2 = пв1 * 2");
  kl_bench_set(model, "пв1", 4);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpfloat(kl_bench_get(model, "пв2"), ==, 8);

  kl_bench_set(model, "пв1", 5);
  kl_run_model_stop(model);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpfloat(kl_bench_get(model, "пв2"), ==, 10);

  kl_bench_load(model, "пв2 = 1");
  kl_bench_load(model, "пв7 = пв8 пв2 = ПВ1 * 3");
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpfloat(kl_bench_get(model, "пв2"), ==, 15);

  kl_run_model_stop(model);
  kl_run_model_reset_inputs(model);
  kl_bench_settle(model);
  g_assert_cmpfloat(kl_bench_get(model, "пв1"), ==, 0);
}

static void test_a_written_variable_is_preset_for_one_run(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("пц1 = пц1 + 1");
  kl_bench_set(model, "пц1", 40);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpfloat(kl_bench_get(model, "пц1"), ==, 41);
  kl_bench_set(model, "пц1", 70);
  kl_run_model_stop(model);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpfloat(kl_bench_get(model, "пц1"), ==, 1);
}

static void test_a_control_never_jumps_back(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(CALLS);
  kl_run_model_resume(model, KL_RESUME_RUN);
  for (int value = 1; value <= 400; value++) {
    if (value == 200)
      kl_bench_break_at(model, CALL_LINE);
    kl_bench_set(model, "пв1", value);
    kl_bench_iterate(INT64_MAX);
    g_assert_cmpfloat(kl_bench_get(model, "пв1"), ==, value);
  }
  kl_bench_settle(model);
  kl_bench_set(model, "пв1", -1);
  kl_bench_settle(model);
  g_assert_nonnull(kl_run_model_get_frame(model));
  g_assert_cmpfloat(kl_bench_get(model, "пв1"), ==, -1);
}

static void test_a_string_set_inside_a_cycle_shows_at_once(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("Глобальные_Переменные Начало Строка имя Конец\n"
                                             "Программа П Начало Сообщение(имя) Конец");
  kl_bench_resume(model, KL_RESUME_STEP_INTO);
  const KlVariable *name = kl_bench_find(model, "имя");
  kl_run_model_set_value(model, name, (KlValue){ KL_TYPE_STRING, .text = "бак" });
  kl_bench_settle(model);
  g_assert_cmpstr(kl_run_model_get_value(model, name).text, ==, "бак");
}

static void test_a_generator_outlives_a_recompilation(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("пв2 = пв1");
  KlGenerator ramp;
  g_assert_true(kl_generator_form_read(KL_WAVE_RAMP, "0,5", "10,5", "1", &ramp, NULL));
  g_assert_true(kl_run_model_set_generator(model, kl_bench_find(model, "пв1"), ramp, NULL));
  kl_bench_load(model, "пв3 = пв4 пв2 = пв1");
  for (int cycle = 0; cycle < 3; cycle++) {
    kl_bench_resume(model, KL_RESUME_CYCLE);
    g_assert_cmpfloat(kl_bench_get(model, "пв2"), ==, 0.5 + cycle);
  }
}

static void test_bad_generators_are_refused(void) {
  KlGenerator generator;
  g_assert_false(kl_generator_form_read(KL_WAVE_SINE, "x", "1", "1s", &generator, NULL));
  g_assert_false(kl_generator_form_read(KL_WAVE_SINE, "0", "nan", "1s", &generator, NULL));
  g_assert_false(kl_generator_form_read(KL_WAVE_SINE, "0", "1", "0", &generator, NULL));
  g_assert_true(kl_generator_form_read(KL_WAVE_NOISE, "0", "1", "", &generator, NULL));

  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 1; i <= KL_SIM_MAX_GENERATORS + 1; i++)
    g_string_append_printf(text, "ДВ1 = пл%d\n", i);
  g_autoptr(KlRunModel) model = kl_bench_new(text->str);
  for (int i = 1; i <= KL_SIM_MAX_GENERATORS + 1; i++) {
    g_autofree char *name = g_strdup_printf("пл%d", i);
    g_assert_cmpint(kl_run_model_set_generator(model, kl_bench_find(model, name), generator, NULL),
                    ==, i <= KL_SIM_MAX_GENERATORS);
  }
}

static char *join_pens(KlRunModel *model) {
  const GPtrArray *pens = kl_run_model_get_trend(model)->pens;
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < pens->len; i++) {
    const KlPen *pen = pens->pdata[i];
    g_string_append_printf(text, "%s%s%s ", pen->name, pen->unit, pen->problem != NULL ? "?" : "");
  }
  return g_strchomp(g_string_free(text, FALSE));
}

static void assert_text(char *actual, const char *expected) {
  g_assert_cmpstr(actual, ==, expected);
  g_free(actual);
}

static void test_the_project_gives_pens_and_generators(void) {
  g_autoptr(KlRunModel) model = kl_run_model_new();
  kl_bench_load_tank(model);
  g_autofree char *pens = join_pens(model);
  g_assert_true(g_str_has_prefix(pens, "ВА1% "));
  const KlVariable *ripple = kl_bench_find(model, "Рябь");
  g_assert_cmpint(kl_run_model_get_generator(model, ripple).wave, ==, KL_WAVE_NOISE);

  g_assert_true(kl_run_model_set_generator(model, ripple, (KlGenerator){ 0 }, NULL));
  kl_bench_set(model, "Рябь", 7);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpfloat(kl_bench_get(model, "Рябь"), ==, 7);

  kl_run_model_clear(model);
  assert_text(join_pens(model), "");
  g_assert_null(kl_run_model_get_report(model));
}

static void test_pens_follow_the_program_until_edited(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("пв1 = ВА1 АВ2 = 1");
  assert_text(join_pens(model), "АВ2");
  kl_bench_load(model, "пв1 = ВА1 АВ2 = 1 ДВ1 = 1");
  assert_text(join_pens(model), "АВ2 ДВ1");

  g_autoptr(GError) error = NULL;
  g_assert_false(kl_run_model_add_pen(model, "нету", &error));
  g_assert_nonnull(strstr(error->message, "нету"));
  g_assert_true(kl_run_model_add_pen(model, "ПВ1", NULL));
  g_assert_true(kl_run_model_add_pen(model, "ав2", NULL));
  kl_run_model_remove_pen(model, "дв1");
  kl_bench_load(model, "АВ2 = 1 ДВ1 = 1");
  assert_text(join_pens(model), "АВ2 пв1?");
}

static guint count_events(KlRunModel *model) {
  return g_list_model_get_n_items(G_LIST_MODEL(kl_run_model_get_events(model)));
}

static KlEventItem *get_event(KlRunModel *model, guint index) {
  return g_list_model_get_item(G_LIST_MODEL(kl_run_model_get_events(model)), index);
}

static void test_the_story_lasts_until_the_next_run(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("АВ1 = АВ1 + 1 Сообщение(АВ1)");
  for (int i = 0; i < 3; i++)
    kl_bench_resume(model, KL_RESUME_CYCLE);
  kl_run_model_stop(model);
  kl_bench_load(model, "АВ1 = АВ1 + 2 Сообщение(АВ1)");
  const KlPen *pen = kl_run_model_get_trend(model)->pens->pdata[0];
  g_assert_cmpuint(kl_pen_history_count(pen->history), ==, 3);
  g_assert_cmpuint(count_events(model), ==, 3);

  kl_bench_resume(model, KL_RESUME_CYCLE);
  double value = 0;
  g_assert_true(kl_pen_history_get_value(pen->history, get_header(model)->now_us, &value));
  g_assert_cmpfloat(value, ==, 2);
  g_assert_cmpuint(kl_pen_history_count(pen->history), ==, 1);
  g_assert_cmpuint(count_events(model), ==, 1);
}

/* Every event is either a row or counted as dropped; the rows that mark gaps are not events. */
static void test_a_flood_of_events_is_counted_exactly(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("пц1 = 1 / пц2 Сообщение(\"=1\")");
  kl_run_model_resume(model, KL_RESUME_RUN);
  KL_BENCH_WAIT(get_header(model)->cycle > 30000);
  kl_run_model_pause(model);
  kl_bench_settle(model);
  KlEventList *events = kl_run_model_get_events(model);
  const KlEventStore *store = kl_event_list_get_store(events);
  uint64_t rows = 0, end = kl_event_store_get_end(store);
  for (uint64_t row = kl_event_store_get_first(store); row < end; row++)
    rows += kl_event_store_get_status(store, row) != KL_STATUS_INFORMATION;
  g_assert_cmpuint(rows + kl_event_list_count_dropped(events), ==, get_header(model)->cycle + 1);
  g_autoptr(GString) line = g_string_new(NULL);
  kl_event_export_line(line, store, end - 1);
  g_assert_true(g_str_has_suffix(line->str, "\t'=1\n"));
}

static void test_a_counted_warning_keeps_its_count(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("пц1 = 1 / пц2");
  for (int i = 0; i < 4; i++)
    kl_bench_resume(model, KL_RESUME_CYCLE);
  kl_run_model_stop(model);
  kl_bench_settle(model);
  g_autoptr(KlEventItem) item = get_event(model, 0);
  g_assert_cmpuint(count_events(model), ==, 1);
  g_assert_cmpuint(item->repeats, ==, 4);
}

/* "name=value", with "?" for an unknown name and "*" after a changed value. */
static char *join_watches(KlRunModel *model) {
  KlWatchList *list = kl_run_model_get_watches(model);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < g_list_model_get_n_items(kl_watch_list_get_items(list)); i++) {
    g_autoptr(KlWatch) watch = g_list_model_get_item(kl_watch_list_get_items(list), i);
    g_autofree char *value = kl_watch_list_format(list, watch);
    g_string_append_printf(text, "%s=%s%s ", watch->name, watch->problem != NULL ? "?" : value,
                           kl_watch_list_has_changed(list, watch) ? "*" : "");
  }
  return g_strchomp(g_string_free(text, FALSE));
}

static void test_watches_follow_the_frame(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(CALLS);
  g_assert_false(kl_run_model_add_watch(model, "икс", NULL));
  kl_bench_set(model, "пв1", 3);
  kl_bench_break_at(model, DOUBLING_LINE);
  kl_bench_resume(model, KL_RESUME_RUN);
  g_assert_true(kl_run_model_add_watch(model, "икс", NULL));
  g_assert_true(kl_run_model_add_watch(model, "ИКС", NULL));
  g_assert_true(kl_run_model_add_pen(model, "итог", NULL));
  assert_text(join_pens(model), "Удвоить.итог");

  kl_bench_resume(model, KL_RESUME_STEP_OVER);
  assert_text(join_watches(model), "икс=3 Удвоить= икс=3 итог=6*");
  kl_run_model_select_frame(model, 1);
  g_assert_cmpint(kl_origin_get_start(kl_run_model_get_frame(model)->origin).line, ==, CALL_LINE);
  assert_text(join_watches(model), "икс=?");
  kl_run_model_remove_watch(model, "икс");
  assert_text(join_watches(model), "");
}

static char *join_rows(KlIoList *list) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(list)); i++) {
    g_autoptr(KlIoItem) item = g_list_model_get_item(G_LIST_MODEL(list), i);
    g_string_append_printf(text, item->is_heading ? "[%s] " : "%s ", item->name);
  }
  return g_strchomp(g_string_free(text, FALSE));
}

static void test_rows_are_sorted_into_sections(void) {
  g_autoptr(KlRunModel) model =
      kl_bench_new("АВ10 = ВА10 + ВА2 + пв1 АВ9 = 1 пл1 = ВД1 Для к1[1..2] { пц1 = к1 }");
  g_autoptr(KlIoList) list = kl_io_list_new();
  kl_io_list_set_program(list, kl_run_model_get_program(model));
  assert_text(join_rows(list), "[Inputs] ВА2 ВА10 ВД1 пв1 [Outputs] АВ9 АВ10 "
                               "[Other Variables] пл1 пц1");
  kl_io_list_set_filter(list, "BA1");
  assert_text(join_rows(list), "[Inputs] ВА10");

  kl_bench_load_tank(model);
  kl_io_list_set_program(list, kl_run_model_get_program(model));
  kl_io_list_set_filter(list, "ЗАДАНИЕ lc-101");
  assert_text(join_rows(list), "[Inputs] РВ1");
  /* The plant writes its signal. */
  kl_io_list_set_filter(list, "lt-101 в баке");
  assert_text(join_rows(list), "[Outputs] ВА1");
}

static void test_a_transmitter_is_listed_once_addressed(void) {
  g_autoptr(KlRunModel) model =
      kl_bench_new("Если пл1 = 0 { (пц1) = HartAdr_Run(1, 3, 0) пл1 = 1 }\n"
                   "Иначе { Если пц2 = 0 { (пл2, пц2) = HartAdr_Result(1) } }");
  KlTransmitter transmitter = kl_run_model_get_transmitter(model, 0, 0);
  transmitter.error = 7;
  kl_run_model_set_transmitter(model, transmitter);
  kl_run_model_resume(model, KL_RESUME_RUN);
  KL_BENCH_WAIT(get_header(model)->cycle > 1000);
  g_assert_cmpfloat(kl_bench_get(model, "пц2"), ==, 7);

  g_autoptr(KlIoList) list = kl_io_list_new();
  kl_io_list_set_program(list, kl_run_model_get_program(model));
  kl_io_list_update(list, kl_run_model_get_report(model));
  kl_io_list_set_filter(list, "hart");
  assert_text(join_rows(list), "[HART Transmitters] Board 1, channel 3 Default transmitter");
}

int main(int argc, char **argv) {
  g_autoptr(KlScratch) state = kl_scratch_new();
  g_setenv("XDG_STATE_HOME", state->folder, TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/run-model/the-clock-starts-now-on-a-whole-second",
                  test_the_clock_starts_now_on_a_whole_second);
  g_test_add_func("/run-model/a-resume-never-shows-the-old-pause",
                  test_a_resume_never_shows_the_old_pause);
  g_test_add_func("/run-model/polling-ends-after-a-pause", test_polling_ends_after_a_pause);
  g_test_add_func("/run-model/a-fault-holds-until-the-stop", test_a_fault_holds_until_the_stop);
  g_test_add_func("/run-model/inputs-outlive-a-stop-and-a-recompilation",
                  test_inputs_outlive_a_stop_and_a_recompilation);
  g_test_add_func("/run-model/a-written-variable-is-preset-for-one-run",
                  test_a_written_variable_is_preset_for_one_run);
  g_test_add_func("/run-model/a-control-never-jumps-back", test_a_control_never_jumps_back);
  g_test_add_func("/run-model/a-string-set-inside-a-cycle-shows-at-once",
                  test_a_string_set_inside_a_cycle_shows_at_once);
  g_test_add_func("/run-model/a-generator-outlives-a-recompilation",
                  test_a_generator_outlives_a_recompilation);
  g_test_add_func("/run-model/bad-generators-are-refused", test_bad_generators_are_refused);
  g_test_add_func("/run-model/the-project-gives-pens-and-generators",
                  test_the_project_gives_pens_and_generators);
  g_test_add_func("/run-model/pens-follow-the-program-until-edited",
                  test_pens_follow_the_program_until_edited);
  g_test_add_func("/run-model/the-story-lasts-until-the-next-run",
                  test_the_story_lasts_until_the_next_run);
  g_test_add_func("/run-model/a-flood-of-events-is-counted-exactly",
                  test_a_flood_of_events_is_counted_exactly);
  g_test_add_func("/run-model/a-counted-warning-keeps-its-count",
                  test_a_counted_warning_keeps_its_count);
  g_test_add_func("/run-model/watches-follow-the-frame", test_watches_follow_the_frame);
  g_test_add_func("/run-model/rows-are-sorted-into-sections", test_rows_are_sorted_into_sections);
  g_test_add_func("/run-model/a-transmitter-is-listed-once-addressed",
                  test_a_transmitter_is_listed_once_addressed);
  return g_test_run();
}
