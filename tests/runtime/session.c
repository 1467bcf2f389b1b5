#include "engine/debug/session.h"

#include "engine/debug/reporter.h"
#include "tests/support/rig.h"

static KlSession *start(const KlRig *rig, uint32_t loop_limit) {
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.loop_limit = loop_limit;
  return kl_session_new(kl_runtime_new(rig->program, &settings, NULL, NULL));
}

/* The test's own time-out ends a wait that is in vain. */
static KlReport *await(KlSession *session, KlRunState state) {
  for (;; g_usleep(1000)) {
    g_autoptr(KlReport) report = kl_session_take_report(session);
    if (report != NULL && report->is_current && report->state == state)
      return g_steal_pointer(&report);
  }
}

static void test_write_at_a_breakpoint(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = пц1 + 1\nЕсли пц1 = 500 {\nпц2 = 1 }");
  g_autoptr(KlSession) session = start(rig, 0);
  KlPlace counter = kl_rig_find(rig, "пц1");
  kl_session_set_speed(session, 0);
  kl_session_set_breakpoints(session, &(KlBreakpoint){ .path = KL_RIG_PATH, .line = 3 }, 1);
  kl_session_resume(session, KL_RESUME_RUN);
  kl_report_unref(await(session, KL_RUN_BREAKPOINT));
  kl_session_write(session, counter, kl_value_integer(KL_TYPE_I16, 7));

  g_autoptr(KlReport) report = await(session, KL_RUN_BREAKPOINT);
  g_assert_cmpuint(kl_image_header(report->image)->cycle, ==, 500);
  g_assert_cmpint(kl_origin_get_start(g_array_index(report->frames, KlFrame, 0).origin).line, ==,
                  3);
  g_assert_cmpint(kl_value_load(report->image, counter).integer, ==, 7);
}

static void test_endless_loop_can_be_paused_and_ended(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = 1\nПока 1 { Для к1[1..1000] { пв1 = Фил(1, 1) } }");
  g_autoptr(KlSession) session = start(rig, UINT32_MAX);
  kl_session_resume(session, KL_RESUME_RUN);
  for (uint64_t cycle = 0; cycle == 0;) {
    g_autoptr(KlReport) running = await(session, KL_RUN_RUNNING);
    cycle = kl_image_header(running->image)->cycle;
  }
  kl_session_pause(session);
  g_autoptr(KlReport) report = await(session, KL_RUN_PAUSED);
  g_assert_cmpint(kl_origin_get_start(g_array_index(report->frames, KlFrame, 0).origin).line, ==,
                  2);
  kl_session_resume(session, KL_RESUME_RUN);
}

static void test_fault_is_reported(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = 1\nПока 1 { }");
  g_autoptr(KlSession) session = start(rig, 5000);
  kl_session_resume(session, KL_RESUME_RUN);
  g_autoptr(KlReport) report = await(session, KL_RUN_FAULT);
  g_assert_cmpint(kl_origin_get_start(report->fault->origin).line, ==, 2);
}

static void test_nothing_is_lost_between_reports(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = пц1 + 1  Сообщение(пц1)");
  g_autoptr(KlSession) session = start(rig, 0);
  KlPlace pen = kl_rig_find(rig, "пц1");
  kl_session_set_pens(session, &pen, 1);
  kl_session_set_speed(session, 0);
  kl_session_resume(session, KL_RESUME_RUN);
  uint64_t events = 0;
  double highest = 0;
  for (bool is_over = false; !is_over; g_usleep(500)) {
    g_autoptr(KlReport) report = kl_session_take_report(session);
    if (report == NULL)
      continue;
    events += report->events->len + report->events_dropped;
    uint64_t cycle = kl_image_header(report->image)->cycle;
    g_assert_cmpuint(events, ==, cycle);
    const GArray *samples =
        report->pens->len > 0 ? g_array_index(report->pens, KlPenSamples, 0).samples : NULL;
    for (guint i = 0; samples != NULL && i < samples->len; i++)
      highest = MAX(highest, g_array_index(samples, KlPenSample, i).max);
    is_over = report->is_current && report->state == KL_RUN_PAUSED;
    if (cycle > 50000 && !is_over)
      kl_session_pause(session);
  }
  g_assert_cmpfloat(highest, ==, INT16_MAX);
}

static void test_merged_samples_keep_a_pulse(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = пц1 + 1  пл1 = пц1 = 12345");
  g_autoptr(KlDebugger) debugger = kl_debugger_new(rig->runtime, NULL);
  KlReporter *reporter = kl_reporter_new();
  KlPlace pen = kl_rig_find(rig, "пл1");
  kl_reporter_set_pens(reporter, rig->program, &pen, 1);
  for (int cycle = 1; cycle <= 60000; cycle++) {
    kl_rig_run(rig, 1);
    kl_reporter_sample(reporter, kl_runtime_get_image(rig->runtime));
    if (cycle == 20001)
      kl_reporter_take_back(reporter, kl_reporter_make_report(reporter, debugger));
  }
  g_autoptr(KlReport) report = kl_reporter_make_report(reporter, debugger);
  kl_reporter_free(reporter);
  const GArray *samples = g_array_index(report->pens, KlPenSamples, 0).samples;
  g_assert_cmpuint(samples->len, <=, 4096);
  double pulses = 0;
  for (guint i = 0; i < samples->len; i++)
    pulses += g_array_index(samples, KlPenSample, i).max;
  g_assert_cmpfloat(pulses, ==, 1);
}

static void test_the_newest_samples_are_not_merged(void) {
  enum { CYCLES = 30000, NEWEST = 3000 };
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = пц1 + 1");
  g_autoptr(KlDebugger) debugger = kl_debugger_new(rig->runtime, NULL);
  KlReporter *reporter = kl_reporter_new();
  KlPlace pen = kl_rig_find(rig, "пц1");
  kl_reporter_set_pens(reporter, rig->program, &pen, 1);
  for (int cycle = 1; cycle <= CYCLES; cycle++) {
    kl_rig_run(rig, 1);
    kl_reporter_sample(reporter, kl_runtime_get_image(rig->runtime));
    if (cycle == CYCLES - NEWEST / 2)
      kl_reporter_take_back(reporter, kl_reporter_make_report(reporter, debugger));
  }
  g_autoptr(KlReport) report = kl_reporter_make_report(reporter, debugger);
  kl_reporter_free(reporter);
  const GArray *samples = g_array_index(report->pens, KlPenSamples, 0).samples;
  double counted = 0;
  for (guint i = 0; i < samples->len; i++) {
    KlPenSample sample = g_array_index(samples, KlPenSample, i);
    g_assert_cmpfloat(sample.min, ==, counted + 1);
    if (sample.max > CYCLES - NEWEST)
      g_assert_cmpfloat(sample.min, ==, sample.max);
    counted = sample.max;
  }
  g_assert_cmpfloat(counted, ==, CYCLES);
}

static void count_cycles(KlDebugger *debugger, void *cycles) {
  *(uint64_t *)cycles = kl_runtime_get_moment(kl_debugger_get_runtime(debugger)).cycle;
}

static void double_cycles(void *cycles) { *(uint64_t *)cycles *= 2; }

static void test_a_new_future_voids_what_was_reported(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = пц1 + 1  Сообщение(пц1)");
  g_autoptr(KlSession) session = start(rig, 0);
  KlPlace counter = kl_rig_find(rig, "пц1");
  uint64_t cycles = 0;
  kl_session_set_pens(session, &counter, 1);
  kl_session_seek(session, (KlMoment){ .cycle = 9 });
  kl_session_call(session,
                  (KlSessionCall){ .work = count_cycles, .done = double_cycles, .data = &cycles });
  kl_report_unref(await(session, KL_RUN_PAUSED));
  kl_session_finish_calls(session);
  g_assert_cmpuint(cycles, ==, 18);

  kl_session_resume(session, KL_RESUME_BACK_CYCLE);
  kl_session_resume(session, KL_RESUME_BACK_CYCLE);
  g_autoptr(KlReport) past = await(session, KL_RUN_PAUSED);
  g_assert_true(past->is_in_past);
  g_assert_cmpuint(past->present.cycle, ==, 9);
  g_assert_cmpuint(past->kept_cycles, ==, KL_ALL_CYCLES);
  kl_session_write(session, counter, kl_value_integer(KL_TYPE_I16, 100));
  g_autoptr(KlReport) changed = await(session, KL_RUN_PAUSED);
  g_assert_false(changed->is_in_past);
  g_assert_cmpuint(changed->kept_cycles, ==, 7);
  g_assert_cmpuint(changed->events->len, ==, 0);
}

static void test_pause_cancels_a_long_seek(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = пц1 + 1");
  g_autoptr(KlSession) session = start(rig, 0);
  kl_session_seek(session, (KlMoment){ .cycle = UINT64_MAX });
  kl_session_pause(session);
  g_autoptr(KlReport) report = await(session, KL_RUN_PAUSED);
  g_assert_false(kl_moment_is_in_cycle(report->moment));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/session/write-at-a-breakpoint", test_write_at_a_breakpoint);
  g_test_add_func("/session/endless-loop", test_endless_loop_can_be_paused_and_ended);
  g_test_add_func("/session/fault-is-reported", test_fault_is_reported);
  g_test_add_func("/session/nothing-is-lost-between-reports", test_nothing_is_lost_between_reports);
  g_test_add_func("/session/merged-samples-keep-a-pulse", test_merged_samples_keep_a_pulse);
  g_test_add_func("/session/newest-samples-are-not-merged", test_the_newest_samples_are_not_merged);
  g_test_add_func("/session/new-future", test_a_new_future_voids_what_was_reported);
  g_test_add_func("/session/cancel", test_pause_cancels_a_long_seek);
  return g_test_run();
}
