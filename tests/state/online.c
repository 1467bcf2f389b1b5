/* Online change, under the debugger and in a session. */
#include "engine/archive/archive.h"
#include "engine/debug/session.h"
#include "engine/runtime/resume.h"
#include "simio/sim/sim.h"
#include "tests/state/stand.h"

#define CHANGED "changed without stopping"

static void note_event(const KlEvent *event, bool is_new, void *rig) {
  if (is_new)
    g_ptr_array_add(((KlRig *)rig)->events, kl_event_copy(event));
}

static KlDebugger *debug(KlRig *rig) {
  return kl_debugger_new(rig->runtime, &(KlDebugListener){ .note_event = note_event, .data = rig });
}

static void apply(KlDebugger *debugger, KlRig *rig, const KlRig *edited) {
  g_autoptr(GError) error = NULL;
  KlLaunch launch = stand_launch(edited);
  g_autoptr(KlCarryOver) carry_over = kl_debugger_change_program(debugger, &launch, &error);
  g_assert_no_error(error);
  kl_program_unref(rig->program);
  rig->program = kl_program_ref(edited->program);
  rig->runtime = kl_debugger_get_runtime(debugger);
}

static void seek(KlDebugger *debugger, uint64_t cycle) {
  kl_debugger_seek(debugger, (KlMoment){ .cycle = cycle });
}

static void resume(KlDebugger *debugger, KlResume how) {
  kl_debugger_resume(debugger, how);
  while (kl_debugger_get_state(debugger) == KL_RUN_RUNNING)
    kl_debugger_advance(debugger);
}

static void test_inside_cycle(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = пц1 + 1\nпц2 = пц2 + 1");
  g_autoptr(KlRig) edited = kl_rig_new("пц2 = пц2 + 10\nпц1 = пц1 + 10");
  g_autoptr(KlDebugger) debugger = debug(rig);
  seek(debugger, 2);
  kl_debugger_set_breakpoints(debugger, &(KlBreakpoint){ .path = KL_RIG_PATH, .line = 2 }, 1);
  resume(debugger, KL_RESUME_RUN);
  apply(debugger, rig, edited);
  kl_assert_value(rig, "пц2", 3);
  g_assert_cmpint(kl_debugger_get_state(debugger), ==, KL_RUN_PAUSED);
  resume(debugger, KL_RESUME_RUN);
  g_assert_cmpint(kl_debugger_get_state(debugger), ==, KL_RUN_BREAKPOINT);
  kl_assert_value(rig, "пц2", 13);
  kl_assert_value(rig, "пц1", 3);
  g_assert_cmpuint(rig->events->len, ==, 1);
  g_assert_cmpint(kl_rig_count_events(rig, CHANGED), ==, 1);
}

static void test_from_the_past(void) {
  g_autoptr(KlRig) edited = kl_rig_new("пц3 = 0 пц1 = пц1 + пц2 * 10");
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = пц1 + пц2");
  KlJournal *journal = kl_journal_new();
  kl_journal_add_write(journal, 1, kl_rig_find(rig, "пц2"), kl_value_integer(KL_TYPE_I16, 1));
  kl_journal_add_write(journal, 6, kl_rig_find(rig, "пц2"), kl_value_integer(KL_TYPE_I16, 2));
  stand_install(rig, kl_runtime_new(rig->program, kl_runtime_get_settings(rig->runtime),
                                    kl_sim_new(), journal));
  g_autoptr(KlDebugger) debugger = debug(rig);
  seek(debugger, 6);
  kl_debugger_write(debugger, kl_rig_find(rig, "пц1"), kl_value_integer(KL_TYPE_I16, 1000));
  seek(debugger, 9);
  seek(debugger, 4);
  apply(debugger, rig, edited);
  g_assert_false(kl_runtime_is_in_past(rig->runtime));
  /* What was planned still comes; what was done by hand in the dropped future does not. */
  seek(debugger, 7);
  kl_assert_value(rig, "пц1", 4 + 10 + 20 + 20);
  seek(debugger, 0);
  kl_assert_value(rig, "пц1", 4);
}

static void test_after_a_fault(void) {
  g_autoptr(KlProgram) program = kl_rig_compile("пц1 = пц1 + 1 Пока пц1 = 3 { пц2 = 1 }");
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.loop_limit = 100;
  g_autoptr(KlRig) rig = kl_rig_new_full(program, &settings, NULL);
  g_autoptr(KlRig) edited = kl_rig_new("пц1 = пц1 + 1");
  g_autoptr(KlDebugger) debugger = debug(rig);
  resume(debugger, KL_RESUME_RUN);
  g_assert_cmpint(kl_debugger_get_state(debugger), ==, KL_RUN_FAULT);
  apply(debugger, rig, edited);
  kl_assert_value(rig, "пц1", 2);
  seek(debugger, 5);
  kl_assert_value(rig, "пц1", 5);
}

static KlRig *drive(const char *const *names, const double *highs) {
  KlRig *rig = kl_rig_new("пв9 = пв1 + пв2 + пв3");
  KlJournal *journal = kl_journal_new();
  for (size_t i = 0; names[i] != NULL; i++) {
    KlSimRequest request = kl_sim_request_generator(
        kl_rig_find(rig, names[i]),
        (KlGenerator){ KL_WAVE_RAMP, 0, highs[i], 100 * G_TIME_SPAN_SECOND });
    kl_journal_add(journal, &(KlJournalEntry){ .cycle = 1,
                                               .kind = KL_JOURNAL_REQUEST,
                                               .is_setup = true,
                                               .data = &request,
                                               .size = sizeof request });
  }
  stand_install(rig, kl_runtime_new(rig->program, kl_runtime_get_settings(rig->runtime),
                                    kl_sim_new(), journal));
  return rig;
}

static void test_simulation(void) {
  g_autoptr(KlRig) rig =
      drive((const char *[]){ "пв1", "пв2", "пв3", NULL }, (double[]){ 100, 100, 100 });
  g_autoptr(KlRig) edited = drive((const char *[]){ "пв2", "пв1", NULL }, (double[]){ 1000, 100 });
  g_autoptr(KlDebugger) debugger = debug(rig);
  seek(debugger, 5);
  apply(debugger, rig, edited);
  seek(debugger, 7);
  kl_assert_value(rig, "пв1", 6);
  kl_assert_value(rig, "пв2", 10);
  kl_assert_value(rig, "пв3", 4);
}

static KlRig *open_with_archive(const char *project, KlArchive *archive) {
  KlRig *rig = kl_plant_rig_open(project);
  KlRuntimeSettings settings = *kl_runtime_get_settings(rig->runtime);
  settings.archive = archive;
  stand_install(rig, kl_runtime_new(rig->program, &settings, kl_sim_new(),
                                    kl_journal_copy(kl_runtime_get_setup(rig->runtime))));
  return rig;
}

static void append_sample(const KlSample *sample, void *text) {
  g_string_append_printf(text, "%" G_GINT64_FORMAT " %a\n", sample->time_us, sample->value);
}

static char *dump(KlArchive *archive) {
  GString *text = g_string_new(NULL);
  for (uint16_t i = 0; i < 64; i++)
    kl_archive_read_samples(archive, (KlPenId){ 1 + i / 8, 1 + i % 8 }, 0, INT64_MAX, append_sample,
                            text);
  g_autoptr(GPtrArray) events = kl_archive_read_events(archive, 0, INT64_MAX, G_MAXINT);
  for (guint i = 0; i < events->len; i++)
    if (strstr(((const KlEvent *)events->pdata[i])->text, CHANGED) == NULL)
      g_string_append_printf(text, "%s\n", ((const KlEvent *)events->pdata[i])->text);
  return g_string_free(text, FALSE);
}

/* Applying the same text again and again leaves no trace but its own events. */
static void test_no_gap(gconstpointer project) {
  enum { CHANGES = 6 };
  g_autoptr(KlArchive) whole = kl_archive_open(NULL);
  g_autoptr(KlArchive) patched = kl_archive_open(NULL);
  g_autoptr(KlRig) straight = open_with_archive(project, whole);
  g_autoptr(KlRig) changed = open_with_archive(project, patched);
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  g_autoptr(GRand) twin = g_rand_copy(random);
  for (int i = 0; i < CHANGES; i++) {
    stand_stir(straight, random, 8);
    stand_stir(changed, twin, 8);
    KlLaunch launch = stand_launch(changed);
    stand_install(changed, kl_runtime_change_program(changed->runtime, &launch, NULL, NULL));
    g_assert_cmpuint(changed->events->len, ==, 1);
    g_assert_cmpint(kl_rig_count_events(changed, CHANGED), ==, 1);
    stand_assert_same_image(straight->runtime, changed->runtime);
  }
  g_autofree char *expected = dump(whole);
  g_autofree char *found = dump(patched);
  g_assert_cmpuint(strlen(expected), >, 1000);
  g_assert_cmpstr(found, ==, expected);
}

static void apply_in_session(KlDebugger *debugger, void *edited) {
  KlLaunch launch = stand_launch(edited);
  kl_carry_over_free(kl_debugger_change_program(debugger, &launch, NULL));
}

static void test_pens_go_on(void) {
  g_autoptr(KlProgram) program = kl_rig_compile("пв1 = пв1 + 1");
  g_autoptr(KlRig) edited = kl_rig_new("пв2 = 0 пв1 = пв1 + 1");
  const KlRuntimeSettings settings = kl_rig_default_settings();
  g_autoptr(KlSession) session =
      kl_session_new(kl_runtime_new(program, &settings, kl_sim_new(), NULL));
  KlPlace place;
  g_assert_true(kl_program_find(program, "пв1", NULL, &place, NULL));
  kl_session_set_pens(session, &place, 1);
  kl_session_seek(session, (KlMoment){ .cycle = 3 });
  kl_session_call(session, (KlSessionCall){ .work = apply_in_session, .data = edited });
  kl_session_resume(session, KL_RESUME_CYCLE);
  g_autoptr(GString) seen = g_string_new(NULL);
  for (bool is_over = false; !is_over; g_usleep(1000)) {
    g_autoptr(KlReport) report = kl_session_take_report(session);
    for (guint i = 0; report != NULL && i < report->pens->len; i++) {
      const GArray *samples = g_array_index(report->pens, KlPenSamples, i).samples;
      for (guint k = 0; k < samples->len; k++)
        g_string_append_printf(seen, "%g ", g_array_index(samples, KlPenSample, k).last);
    }
    is_over = report != NULL && report->is_current && report->state == KL_RUN_PAUSED;
  }
  g_assert_cmpstr(seen->str, ==, "1 2 3 4 ");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/online/inside-cycle", test_inside_cycle);
  g_test_add_func("/online/from-the-past", test_from_the_past);
  g_test_add_func("/online/after-a-fault", test_after_a_fault);
  g_test_add_func("/online/simulation", test_simulation);
  g_test_add_func("/online/pens-go-on", test_pens_go_on);
  g_test_add_data_func("/online/no-gap/tank", "projects/tank", test_no_gap);
  g_test_add_data_func("/online/no-gap/pump-station", "projects/pump-station", test_no_gap);
  g_test_add_data_func("/online/no-gap/gas-metering", "projects/gas-metering", test_no_gap);
  return g_test_run();
}
