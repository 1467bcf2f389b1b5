/* A run by hand, saved as a scenario. */
#include "engine/scenario/record.h"

#include "engine/points/database.h"
#include "engine/state/snapshot.h"
#include "simio/plant/plant.h"
#include "simio/sim/sim.h"
#include "simio/sim/world.h"
#include "tests/support/rig.h"

static KlSuite *open_example(const char *folder) {
  g_autofree char *path = kl_test_source_path(folder);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProject) project = kl_project_open(path, diagnostics);
  g_autoptr(KlProgram) program = kl_project_build(project, NULL, &kl_plant_service, diagnostics);
  return kl_suite_new(project, program, &kl_sim_world);
}

static KlRig *start(const KlSuite *suite) {
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.period_us = suite->context.period_us;
  return kl_rig_new_full(suite->program, &settings, kl_journal_copy(suite->journal));
}

static char *save(const KlRig *rig, const KlSuite *suite, const char *name) {
  g_autoptr(KlRecording) recording = kl_recording_new(rig->runtime, 0);
  g_autoptr(GError) error = NULL;
  char *text = kl_recording_write(recording, suite, name, NULL, &error);
  g_assert_no_error(error);
  return text;
}

static void test_text(void) {
  g_autoptr(KlSuite) suite = open_example("projects/tank");
  g_autoptr(KlRig) rig = start(suite);
  kl_rig_run(rig, 15);
  kl_rig_set(rig, "РВ1", 70);
  kl_rig_set(rig, "РВ1", 72.5);
  kl_rig_set(rig, "ВД2", 1);
  kl_rig_run(rig, 610);
  g_autofree char *text = save(rig, suite, "Авария // насоса");
  g_assert_true(g_str_has_prefix(text, "version 1\n\nscenario \"Авария // насоса\"\n"
                                       "  start 2026-01-01T00:00:00\n  wait 1.5s\n"
                                       "  set РВ1 = 72.5\n  set ВД2 = 1\n  wait 1m1s\n  expect "));
  /* With the pump stopped, the tank has run dry. */
  g_assert_nonnull(strstr(text, "  expect ДВ1 = 0  // Насос включён\n"));
  g_assert_nonnull(strstr(text, "  expect ДВ2 = 1  // Низкий уровень\n"));
}

static void test_unrepeatable_value(void) {
  g_autoptr(KlSuite) suite = open_example("projects/tank");
  g_autoptr(KlRig) rig = start(suite);
  kl_rig_run(rig, 1);
  /* No journal knows of this, as none knows of an earlier run's retained values. */
  ((uint8_t *)kl_runtime_get_image(rig->runtime))[kl_rig_find(rig, "ДВ1").offset] = 0;
  g_autofree char *text = save(rig, suite, "A");
  g_assert_nonnull(strstr(text, "  expect ДВ1 = 1  // the recorded run had 0\n"));
}

static void test_run_from_a_snapshot(void) {
  g_autoptr(KlSuite) suite = open_example("projects/tank");
  g_autoptr(KlRig) rig = start(suite);
  kl_rig_run(rig, 20);
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_take(rig->runtime);
  KlLaunch launch = { suite->program, *kl_runtime_get_settings(rig->runtime), kl_sim_new(),
                      suite->journal };
  g_autoptr(KlCarryOver) carry_over = NULL;
  g_autoptr(KlRuntime) sequel = kl_snapshot_start(snapshot, &launch, &carry_over, NULL);
  kl_play_cycle(sequel, (KlPlayOptions){ 0 });
  g_autoptr(KlRecording) recording = kl_recording_new(sequel, 20);
  g_autofree char *text = kl_recording_write(recording, suite, "A", NULL, NULL);
  g_assert_nonnull(strstr(text,
                          "  start 2026-01-01T00:00:00\n"
                          "  // Values, forces and faults entered up to cycle 20 are missing"));
  g_assert_nonnull(strstr(text, "  wait 2.1s\n"));
}

#define PICK(random, list) (list)[g_rand_int_range((random), 0, G_N_ELEMENTS(list))]

static void change_value(KlRig *rig, GRand *random) {
  static const char *const names[] = {
    "ВД20", "ВД28", "РВ1", "ВА4.ВПГ", "Водовод.pressure", "Сухой_ход", "Мало_воды", "ДВ5"
  };
  static const KlJournalKind kinds[] = { KL_JOURNAL_WRITE, KL_JOURNAL_FORCE, KL_JOURNAL_RELEASE };
  KlPlace place = kl_rig_find(rig, PICK(random, names));
  uint8_t room[KL_STRING_SIZE];
  KlValue value = kl_value_real(place.type, g_rand_boolean(random) * g_rand_double(random) * 9);
  kl_runtime_enter(rig->runtime,
                   kl_journal_entry_for_value(PICK(random, kinds), place, value, room), false);
}

static void change_world(KlRig *rig, GRand *random) {
  static const char *const faults[] = { "Н1:trip", "ВА1:drift=0.37", "З1:stuck", "ВД1:bounce" };
  KlFailure failure;
  g_assert_true(
      kl_plant_parse_failure(kl_plant_of(rig->program), PICK(random, faults), &failure, NULL));
  failure.is_cleared = g_rand_boolean(random);
  KlGenerator generator = { (KlWave)g_rand_int_range(random, 0, KL_WAVE_NOISE), -1.5, 80, 2500000 };
  KlSimRequest requests[] = {
    kl_sim_request_generator(kl_rig_find(rig, "РВ1"), generator),
    kl_sim_request_transmitter((KlTransmitter){ 1, 3, .error = 7, .percent = 62.3F }),
  };
  kl_runtime_command(rig->runtime, &kl_plant_service, &failure, sizeof failure);
  kl_runtime_request(rig->runtime, &PICK(random, requests), sizeof requests[0]);
  kl_runtime_command(rig->runtime, &kl_database_service, &(KlAcknowledgement){ 0 },
                     sizeof(KlAcknowledgement));
}

/* The saved scenario passes, and ends in the very state that the run did. */
static void test_random_runs(void) {
  g_autoptr(KlSuite) suite = open_example("projects/pump-station");
  for (guint32 seed = 0; seed < 8; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(KlRig) rig = start(suite);
    for (int i = 0; i < 20; i++) {
      (g_rand_boolean(random) ? change_value : change_world)(rig, random);
      kl_rig_run(rig, g_rand_int_range(random, 0, 30));
    }
    g_autofree char *text = save(rig, suite, "A");
    g_assert_null(strstr(text, "the recorded run"));
    g_autoptr(KlSource) source = kl_source_new("a.scenario", text);
    g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
    g_autoptr(KlScenarioFile) file = kl_scenario_file_parse(source, &suite->context, diagnostics);
    g_autoptr(KlRuntime) replay = NULL;
    g_autoptr(KlVerdict) verdict =
        kl_suite_play(suite, file->scenarios->pdata[0], (KlPlayOptions){ .runtime = &replay });
    g_assert_cmpint(verdict->outcome, ==, KL_OUTCOME_PASSED);
    g_assert_cmpmem(kl_runtime_get_image(replay), kl_runtime_get_image_size(replay),
                    kl_runtime_get_image(rig->runtime), kl_runtime_get_image_size(rig->runtime));
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/record/text", test_text);
  g_test_add_func("/record/unrepeatable-value", test_unrepeatable_value);
  g_test_add_func("/record/run-from-a-snapshot", test_run_from_a_snapshot);
  g_test_add_func("/record/random-runs", test_random_runs);
  return g_test_run();
}
