/* Going back in time, as the run model, the trend, the log and the trail see it. */
#include "tests/support/rig.h"
#include "tests/support/scratch.h"
#include "tests/ui/run-bench.h"
#include "ui/model/kl-link.h"
#include "ui/model/kl-trail.h"

#include <math.h>

/* пц1 is the cycle's number, and ДВ1 is 1 in cycle 7 alone. */
static const char COUNTER[] = "Программа П Начало\n"
                              "  пц1 = пц1 + 1\n"
                              "  АВ1 = пц1 * 10 + РВ1\n"
                              "  ДВ1 = пц1 = 7\n"
                              "  Если ДВ1 { пц2 = пц1 + пц3 }\n"
                              "  Сообщение(пц1)\n"
                              "Конец\n";

static void run_to(KlRunModel *model, uint64_t cycle) {
  if (!kl_run_model_is_started(model))
    kl_bench_resume(model, KL_RESUME_CYCLE);
  kl_run_model_seek(model, (KlMoment){ .cycle = cycle });
  kl_bench_settle(model);
}

static void go_to(KlRunModel *model, uint64_t cycle) {
  kl_run_model_go_to_cycle(model, cycle);
  kl_bench_settle(model);
}

static KlTimeline get_timeline(KlRunModel *model) {
  return kl_timeline_of(kl_run_model_get_report(model));
}

static int get_line(KlRunModel *model) {
  return kl_origin_get_start(kl_run_model_get_frame(model)->origin).line;
}

static double get_recorded(KlRunModel *model, guint pen, uint64_t cycle) {
  KlTimeline timeline = get_timeline(model);
  return kl_pen_get_value(kl_run_model_get_trend(model)->pens->pdata[pen],
                          kl_timeline_get_time(&timeline, cycle));
}

static guint count_rows(KlRunModel *model) {
  return g_list_model_get_n_items(G_LIST_MODEL(kl_run_model_get_events(model)));
}

static void test_steps_and_seeks(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(COUNTER);
  kl_bench_resume(model, KL_RESUME_BACK_CYCLE);
  g_assert_false(kl_run_model_is_started(model));
  run_to(model, 20);
  kl_bench_resume(model, KL_RESUME_BACK_CYCLE);
  g_assert_true(kl_run_model_is_in_past(model));
  g_assert_cmpfloat(kl_bench_get(model, "пц1"), ==, 19);
  kl_bench_break_at(model, 3);
  kl_bench_resume(model, KL_RESUME_BACK_RUN);
  g_assert_cmpint(get_line(model), ==, 3);
  g_assert_cmpfloat(kl_bench_get(model, "АВ1"), ==, 180);

  KlTimeline timeline = get_timeline(model);
  kl_run_model_go_to_time(model, timeline.start_us + 450000);
  kl_run_model_go_to_time(model, timeline.start_us - 1);
  kl_bench_settle(model);
  g_assert_cmpfloat(kl_bench_get(model, "пц1"), ==, 5);
  g_assert_cmpuint(count_rows(model), ==, 20);
  g_assert_cmpuint(kl_event_list_count_until(kl_run_model_get_events(model), 5), ==, 5);
  g_assert_cmpfloat(get_recorded(model, 0, 20), ==, 200);

  go_to(model, 1000);
  g_assert_false(kl_run_model_is_in_past(model));
  g_assert_cmpfloat(kl_bench_get(model, "пц1"), ==, 20);
}

static void test_back_from_a_fault(void) {
  g_autoptr(KlRunModel) model =
      kl_bench_new("Программа П Начало пц1 = пц1 + 1 Пока пц1 = 3 { пц2 = 1 } Конец");
  kl_bench_resume(model, KL_RESUME_RUN);
  g_assert_cmpint(kl_run_model_get_state(model), ==, KL_RUN_FAULT);
  kl_bench_resume(model, KL_RESUME_BACK_CYCLE);
  g_assert_cmpint(kl_run_model_get_state(model), ==, KL_RUN_PAUSED);
  g_assert_cmpfloat(kl_bench_get(model, "пц1"), ==, 2);
  go_to(model, KL_ALL_CYCLES);
  g_assert_cmpint(kl_run_model_get_state(model), ==, KL_RUN_FAULT);
}

static void test_cancelling(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("Программа П Начало пц1 = пц1 + 1 Конец");
  kl_bench_resume(model, KL_RESUME_CYCLE);
  kl_run_model_seek(model, (KlMoment){ .cycle = UINT64_C(1) << 40 });
  g_assert_false(kl_run_model_is_busy(model));
  KL_BENCH_WAIT(kl_run_model_is_busy(model));
  kl_run_model_pause(model);
  kl_bench_settle(model);
  g_assert_false(kl_run_model_is_busy(model));
  g_assert_cmpint(kl_run_model_get_state(model), ==, KL_RUN_PAUSED);
}

static void test_settings_of_a_dropped_future(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("Программа П Начало АВ1 = РВ1 + РВ2 + РВ3 Конец");
  const KlVariable *driven = kl_bench_find(model, "РВ2");
  run_to(model, 10);
  kl_bench_set(model, "РВ1", 5);
  g_assert_true(kl_run_model_set_generator(
      model, driven, (KlGenerator){ .wave = KL_WAVE_SINE, .period_us = 1000000 }, NULL));
  run_to(model, 20);
  g_assert_cmpint(kl_run_model_get_generator(model, driven).wave, ==, KL_WAVE_SINE);
  go_to(model, 5);
  g_assert_cmpfloat(kl_bench_get(model, "РВ1"), ==, 0);
  g_assert_cmpint(kl_run_model_get_generator(model, driven).wave, ==, KL_WAVE_NONE);

  kl_bench_set(model, "РВ3", 2);
  kl_bench_settle(model);
  kl_run_model_stop(model);
  run_to(model, 3);
  g_assert_cmpfloat(kl_bench_get(model, "АВ1"), ==, 2);
  g_assert_cmpint(kl_run_model_get_generator(model, driven).wave, ==, KL_WAVE_NONE);
}

/* After any series of new futures, the trend and the log tell of the last one alone. */
static void test_new_futures(void) {
  enum { MOST_CYCLES = 300 };
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  g_autoptr(KlRunModel) model = kl_bench_new(COUNTER);
  KlEventList *events = kl_run_model_get_events(model);
  int added[MOST_CYCLES + 1] = { 0 };
  int present = 100;
  run_to(model, present);
  for (int round = 1; round <= 12; round++) {
    int cut = round == 6 ? 0 : g_rand_int_range(random, 0, present);
    g_autoptr(KlEventItem) held = g_list_model_get_item(G_LIST_MODEL(events), cut);
    go_to(model, cut);
    kl_bench_set(model, "РВ1", round);
    kl_bench_settle(model);
    g_assert_false(kl_run_model_is_in_past(model));
    g_assert_cmpuint(count_rows(model), ==, cut);
    g_assert_true(isnan(get_recorded(model, 0, cut + 1)));

    present = g_rand_int_range(random, cut + 1, MOST_CYCLES + 1);
    for (int cycle = cut + 1; cycle <= present; cycle++)
      added[cycle] = round;
    run_to(model, present);
    g_assert_cmpuint(count_rows(model), ==, present);
    for (int cycle = 1; cycle <= present; cycle++) {
      g_autoptr(KlEventItem) item = g_list_model_get_item(G_LIST_MODEL(events), cycle - 1);
      g_assert_true(item != held);
      g_assert_cmpint(g_ascii_strtoll(item->event->text, NULL, 10), ==, cycle);
      g_assert_cmpfloat(get_recorded(model, 0, cycle), ==, cycle * 10 + added[cycle]);
    }
  }
}

static void test_cutting_merged_samples(void) {
  g_autoptr(KlPenHistory) history = kl_pen_history_new();
  for (int i = 0; i < 3 * KL_PEN_HISTORY_LEVEL_SIZE; i++)
    kl_pen_history_append(history, &(KlPenSample){ i * INT64_C(10), 1, 1, 1 }, 10);
  kl_pen_history_cut(history, 1010);
  int64_t start_us;
  int64_t end_us;
  g_assert_true(kl_pen_history_get_extent(history, &start_us, &end_us));
  g_assert_cmpint(end_us, ==, 1010);
  kl_pen_history_append(history, &(KlPenSample){ 1010, 2, 2, 2 }, 10);
  double value;
  g_assert_true(kl_pen_history_get_value(history, 1009, &value) && value == 1);
  g_assert_true(kl_pen_history_get_value(history, 1010, &value) && value == 2);
  g_assert_false(kl_pen_history_get_value(history, 1020, &value));
}

static void test_cutting_pages_of_rows(void) {
  KlEventStore *store = kl_event_store_new();
  KlEvent event = { .status = KL_STATUS_NEW_ALARM, .position = (char *)"", .text = (char *)"old" };
  for (event.cycle = 1; event.cycle <= 10000; event.cycle++)
    kl_event_store_add(store, &event);
  for (uint64_t cycle = 4097; cycle >= 4095; cycle--) {
    kl_event_store_cut(store, cycle);
    g_assert_cmpuint(kl_event_store_count_new(store, KL_STATUS_NEW_ALARM), ==, cycle);
    event.text = (char *)"new";
    kl_event_store_add(store, &event);
    g_assert_cmpstr(kl_event_store_get(store, cycle - 1).text, ==, "old");
    g_assert_cmpstr(kl_event_store_get(store, cycle).text, ==, "new");
  }
  kl_event_store_free(store);
}

static void test_snapping_to_a_pulse(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(COUNTER);
  run_to(model, 50);
  KlTimeline timeline = get_timeline(model);
  const KlTrend *trend = kl_run_model_get_trend(model);
  int64_t near_us = kl_trend_snap(trend, kl_timeline_get_time(&timeline, 9) + 1, 400000);
  g_assert_cmpuint(kl_timeline_find_cycle(&timeline, near_us), ==, 7);
  int64_t far_us = kl_timeline_get_time(&timeline, 30);
  g_assert_cmpint(kl_trend_snap(trend, far_us, 400000), ==, far_us);
}

static void test_many_alarm_marks(void) {
  g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(KlAlarmMark));
  g_autoptr(GPtrArray) events = g_ptr_array_new();
  KlEvent event = { 0 };
  KlReport report = { .kept_cycles = KL_ALL_CYCLES, .events = events };
  g_ptr_array_add(events, &event);
  for (event.cycle = 1; event.cycle <= 50000; event.cycle++) {
    event.status = event.cycle == 777 ? KL_STATUS_NEW_ALARM : KL_STATUS_NEW_WARNING;
    kl_alarm_marks_record(marks, &report);
  }
  g_assert_cmpuint(marks->len, <=, KL_MOST_ALARM_MARKS);
  g_assert_cmpuint(kl_alarm_marks_find(marks, 776, true), ==, 777);
  g_assert_cmpuint(kl_alarm_marks_find(marks, 778, false), ==, 777);
}

static KlRunModel *new_station(void) {
  KlRunModel *model = kl_run_model_new();
  g_autofree char *path = kl_test_source_path("projects/pump-station");
  kl_run_model_set_speed(model, 0);
  kl_bench_load_project(model, path);
  g_assert_true(kl_run_model_clear_archive(model, NULL));
  return model;
}

static void test_alarms_and_faults(void) {
  g_autoptr(KlRunModel) model = new_station();
  KlEventList *events = kl_run_model_get_events(model);
  const GArray *marks = kl_run_model_get_alarm_marks(model);
  run_to(model, 300);
  KlFailure failure;
  g_assert_true(kl_plant_parse_failure(kl_run_model_get_plant(model), "Н1:trip", &failure, NULL));
  g_assert_true(kl_run_model_set_failure(model, failure, NULL));
  run_to(model, 400);
  guint unacknowledged = kl_event_list_count_new(events);
  g_assert_cmpuint(unacknowledged, >, 0);
  g_assert_cmpuint(kl_alarm_marks_find(marks, 0, true), ==, 301);

  go_to(model, 200);
  KlFailureSet present = kl_run_model_get_failures(model, failure.target);
  g_assert_false(kl_failure_set_has(&present, failure.kind));
  kl_run_model_acknowledge_all(model);
  kl_bench_settle(model);
  g_assert_cmpuint(kl_event_list_count_new(events), ==, 0);
  g_assert_cmpuint(get_timeline(model).shown, ==, 200);
  g_assert_cmpuint(get_timeline(model).present, ==, 400);

  /* The acknowledgement goes with the future in which it was made. */
  go_to(model, 399);
  kl_bench_set(model, "РВ1", 50);
  kl_bench_settle(model);
  g_assert_cmpuint(kl_event_list_count_new(events), ==, unacknowledged);

  go_to(model, 200);
  kl_bench_set(model, "РВ1", 40);
  run_to(model, 400);
  g_assert_cmpuint(kl_event_list_count_new(events), ==, 0);
  g_assert_cmpuint(marks->len, ==, 0);
  kl_run_model_stop(model);
  g_autoptr(GArray) remembered = kl_run_model_list_failures(model);
  g_assert_cmpuint(remembered->len, ==, 0);
}

static void test_trail(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(COUNTER);
  g_autoptr(KlTrail) trail = kl_trail_new(model);
  g_assert_false(kl_trail_ask(trail, "пц2", NULL));
  run_to(model, 20);
  g_assert_false(kl_trail_ask(trail, "нет", NULL));
  g_assert_true(kl_trail_ask(trail, "пц2", NULL));
  kl_bench_settle(model);
  const KlAnswer *answer = kl_trail_get_current(trail);
  g_assert_cmpstr(answer->why->after, ==, "7");
  g_assert_cmpuint(get_timeline(model).shown, ==, 7);
  g_assert_cmpint(get_line(model), ==, 5);
  /* The operands are пц1, пц3 and ДВ1. */
  g_assert_cmpstr(answer->earlier->pdata[0], ==, "6");
  g_assert_null(answer->earlier->pdata[1]);

  kl_trail_follow(trail, 2);
  kl_bench_settle(model);
  g_assert_cmpstr(kl_trail_get_current(trail)->name, ==, "ДВ1");
  g_assert_cmpint(get_line(model), ==, 4);
  kl_trail_select(trail, 0);
  kl_trail_follow(trail, 1);
  kl_bench_settle(model);
  g_assert_cmpuint(kl_trail_get_length(trail), ==, 2);
  g_assert_false(kl_trail_get_current(trail)->why->has_changed);
  g_assert_cmpint(get_line(model), ==, 5);

  kl_bench_set(model, "пц3", 1);
  kl_bench_settle(model);
  g_assert_null(kl_trail_get_current(trail));
}

static char *list_users(KlRunModel *model, const char *name, guint group) {
  g_autoptr(GListStore) store = g_list_store_new(KL_TYPE_LINK);
  KlPlace place;
  g_assert_true(kl_run_model_find_place(model, name, &place, NULL));
  kl_links_list_references(store, kl_run_model_get_program(model), place);
  g_autoptr(KlLink) heading = g_list_model_get_item(G_LIST_MODEL(store), group);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(heading->children)); i++) {
    g_autoptr(KlLink) link = g_list_model_get_item(G_LIST_MODEL(heading->children), i);
    g_autofree char *file = g_path_get_basename(link->path);
    g_string_append_printf(text, "%s: %s\n", file, link->title);
  }
  return g_string_free(text, FALSE);
}

static void test_references(void) {
  enum { WRITERS, READERS };
  static const struct {
    const char *name;
    guint group;
    const char *users;
  } CASES[] = {
    { "ДВ1", WRITERS,
      "pumps.krg: (ДВ1, ВД22, ДВ2, ВД23, , , , , Слово1) = БУД_3(1, Настройки_насоса,\n" },
    { "ДВ1", READERS, "project.xml: Н1.start = ДВ1\n" },
    { "ВД4", WRITERS, "project.xml: ВД4 = !Н1.powered\n" },
    { "Н1.start", WRITERS, "project.xml: Н1.start = ДВ1\n" },
    { "Разбор.flow", READERS, "project.xml: FT_103.input = Разбор.flow\n" },
  };
  g_autoptr(KlRunModel) model = new_station();
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autofree char *users = list_users(model, CASES[i].name, CASES[i].group);
    g_assert_cmpstr(users, ==, CASES[i].users);
  }
}

static void test_a_ready_made_runtime(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(COUNTER);
  KlProgram *loaded = kl_run_model_get_program(model);
  g_autoptr(KlProgram) other = kl_rig_compile("Программа Д Начало пв9 = пв9 + 1 АВ1 = пв9 Конец");
  kl_run_model_start(model, kl_runtime_new(other, &(KlRuntimeSettings){ .period_us = 100000 },
                                           kl_sim_new(), NULL));
  g_assert_true(kl_run_model_get_program(model) == other);
  run_to(model, 4);
  g_assert_cmpfloat(get_recorded(model, 0, 4), ==, 4);
  kl_run_model_stop(model);
  g_assert_true(kl_run_model_get_program(model) == loaded);
}

static void replace_runtime(KlDebugger *debugger, void *program) {
  g_autoptr(KlRuntime) old = kl_debugger_get_runtime(debugger);
  kl_debugger_replace_runtime(
      debugger, kl_runtime_new(program, kl_runtime_get_settings(old), kl_sim_new(), NULL));
}

static void test_following_another_program(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("Программа П Начало АВ1 = 1 пц1 = 1 / пц2 Конец");
  g_autoptr(KlProgram) other = kl_rig_compile("Программа Д Начало пв9 = 5 АВ1 = пв9 Конец");
  kl_bench_resume(model, KL_RESUME_CYCLE);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  kl_run_model_call(model, (KlSessionCall){ .work = replace_runtime, .data = other });
  kl_bench_settle(model);
  g_assert_true(kl_run_model_get_program(model) == other);
  run_to(model, 4);
  g_assert_cmpfloat(get_recorded(model, 0, 4), ==, 5);
  /* The warning's counter was in the old program's image. */
  g_autoptr(KlEventItem) warning =
      g_list_model_get_item(G_LIST_MODEL(kl_run_model_get_events(model)), 0);
  g_assert_cmpuint(warning->repeats, ==, 2);
}

int main(int argc, char **argv) {
  g_autoptr(KlScratch) state = kl_scratch_new();
  g_setenv("XDG_STATE_HOME", state->folder, TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/history/steps-and-seeks", test_steps_and_seeks);
  g_test_add_func("/history/back-from-a-fault", test_back_from_a_fault);
  g_test_add_func("/history/cancelling", test_cancelling);
  g_test_add_func("/history/settings-of-a-dropped-future", test_settings_of_a_dropped_future);
  g_test_add_func("/history/new-futures", test_new_futures);
  g_test_add_func("/history/cutting-merged-samples", test_cutting_merged_samples);
  g_test_add_func("/history/cutting-pages-of-rows", test_cutting_pages_of_rows);
  g_test_add_func("/history/snapping-to-a-pulse", test_snapping_to_a_pulse);
  g_test_add_func("/history/many-alarm-marks", test_many_alarm_marks);
  g_test_add_func("/history/alarms-and-faults", test_alarms_and_faults);
  g_test_add_func("/history/trail", test_trail);
  g_test_add_func("/history/references", test_references);
  g_test_add_func("/history/a-ready-made-runtime", test_a_ready_made_runtime);
  g_test_add_func("/history/following-another-program", test_following_another_program);
  return g_test_run();
}
