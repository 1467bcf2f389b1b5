/* Scenarios, exercises and mimic panels, read against a program that is built once. */
#include "engine/mimic/panel.h"
#include "engine/scenario/training/play.h"
#include "simio/sim/world.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/workbench.h"

/* Longer ones are only read. */
enum { MOST_CYCLES = 150 };

enum { SAMPLE, STATION, PROJECT_COUNT };

typedef struct {
  KlSuite *suites[PROJECT_COUNT];
  KlRuntime *runtimes[PROJECT_COUNT];
} Fixture;

static void *set_up(void) {
  static const char *const folders[] = { KL_SAMPLE_PROJECT, "projects/pump-station" };
  Fixture *fixture = g_new(Fixture, 1);
  for (int i = 0; i < PROJECT_COUNT; i++) {
    g_autoptr(KlWorkbench) built = kl_workbench_open(folders[i]);
    fixture->suites[i] = kl_suite_new(built->project, built->program, &kl_sim_world);
    fixture->runtimes[i] =
        kl_workbench_start(built->program, built->journal, built->project->period_us);
    kl_workbench_run(fixture->runtimes[i]);
  }
  return fixture;
}

static void tear_down(void *data) {
  Fixture *fixture = data;
  for (int i = 0; i < PROJECT_COUNT; i++) {
    kl_runtime_free(fixture->runtimes[i]);
    kl_suite_unref(fixture->suites[i]);
  }
  g_free(fixture);
}

static bool is_short(const KlScenario *scenario) {
  uint64_t cycles = 0;
  const KlScenarioStep *step = NULL;
  for (guint i = 0; cycles <= MOST_CYCLES && (step = kl_scenario_get_step(scenario, i)); i++)
    cycles += kl_span_count_cycles(step->span, scenario->period_us);
  return cycles <= MOST_CYCLES;
}

static void try_scenarios(const KlSuite *suite, KlSource *source, KlDiagnostics *diagnostics) {
  g_autoptr(KlScenarioFile) file = kl_scenario_file_parse(source, &suite->context, diagnostics);
  const KlScenario *first = file->scenarios->pdata[0];
  if (first->has_errors || is_short(first))
    kl_verdict_free(kl_suite_play(suite, first, (KlPlayOptions){ 0 }));
}

static void try_exercise(KlSuite *suite, KlSource *source, KlDiagnostics *diagnostics) {
  g_autoptr(KlExercise) exercise = kl_exercise_parse(suite, source, diagnostics);
  if (!exercise->has_errors && is_short(exercise->setup) &&
      kl_span_count_cycles(exercise->duration, exercise->setup->period_us) <= MOST_CYCLES)
    kl_verdict_free(kl_exercise_try(exercise, KL_TRIAL_SOLUTION, NULL));
}

static bool run_scenario(void *data, KlFuzzInput input) {
  const Fixture *fixture = data;
  guint choice = kl_fuzz_take_choice(&input, 2 * PROJECT_COUNT);
  g_autoptr(KlSource) source = kl_fuzz_decode(input, "a");
  if (source == NULL)
    return false;
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  if (choice % 2 == 0)
    try_scenarios(fixture->suites[choice / 2], source, diagnostics);
  else
    try_exercise(fixture->suites[choice / 2], source, diagnostics);
  kl_fuzz_check_diagnostics(diagnostics, true);
  return !kl_diagnostics_has_errors(diagnostics);
}

static void seed_scenario(GPtrArray *seeds) {
  kl_seeds_add_files(seeds, "0", KL_SAMPLE_PROJECT "/scenarios/*");
  kl_seeds_add_files(seeds, "0", "tests/fuzz/seeds/*.scenario");
  kl_seeds_add_files(seeds, "1", KL_SAMPLE_PROJECT "/exercises/*");
  kl_seeds_add_files(seeds, "2", "projects/pump-station/scenarios/*.scenario");
  kl_seeds_add_files(seeds, "3", "projects/pump-station/exercises/*.exercise");
}

static void paint(KlMimicPanel *panel, const KlRuntime *runtime) {
  const KlSpot size = { 64, 48 };
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 64, 48);
  cairo_t *cairo = cairo_create(surface);
  kl_mimic_panel_paint(panel, cairo, size, kl_runtime_get_image(runtime),
                       &(KlMimicLook){ .palette = &kl_mimic_palette_light });
  /* After an error Cairo draws nothing more, so one symbol would blank the panel. */
  g_assert_cmpstr(cairo_status_to_string(cairo_status(cairo)), ==,
                  cairo_status_to_string(CAIRO_STATUS_SUCCESS));
  cairo_destroy(cairo);
  cairo_surface_destroy(surface);
  kl_mimic_panel_hit(panel, size, (KlSpot){ 30, 20 });
}

static bool run_mimic(void *data, KlFuzzInput input) {
  const Fixture *fixture = data;
  const KlRuntime *runtime = fixture->runtimes[kl_fuzz_take_choice(&input, PROJECT_COUNT)];
  g_autoptr(KlSource) source = kl_fuzz_decode(input, "a.mimic");
  if (source == NULL)
    return false;
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlMimic) mimic = kl_mimic_parse(source, diagnostics);
  g_autoptr(KlMimicPanel) panel =
      mimic != NULL ? kl_mimic_panel_new(mimic, kl_runtime_get_program(runtime), diagnostics)
                    : NULL;
  kl_fuzz_check_diagnostics(diagnostics, mimic != NULL);
  if (panel != NULL && (input.size < 1500 || kl_workbench_picks(input, 4)))
    paint(panel, runtime);
  return !kl_diagnostics_has_errors(diagnostics);
}

static void seed_mimic(GPtrArray *seeds) {
  kl_seeds_add_files(seeds, "0", KL_SAMPLE_PROJECT "/mimics/*");
  kl_seeds_add_files(seeds, "1", "projects/*/mimics/*.mimic");
}

const KlFuzzTarget kl_fuzz_scenario = { "scenario", .add_seeds = seed_scenario, set_up, tear_down,
                                        run_scenario };
const KlFuzzTarget kl_fuzz_mimic = { "mimic", .add_seeds = seed_mimic, set_up, tear_down,
                                     run_mimic };
