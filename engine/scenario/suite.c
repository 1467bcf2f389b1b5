#include "engine/scenario/suite.h"

#include "engine/project/period.h"

#include <glib/gi18n-lib.h>

KlSuite *kl_suite_new(const KlProject *project, KlProgram *program, const KlScenarioWorld *world) {
  KlSuite *suite = g_atomic_rc_box_new0(KlSuite);
  g_autoptr(KlDiagnostics) reported_by_the_build = kl_diagnostics_new();
  suite->journal = kl_journal_new();
  if (program != NULL && world->configure(project, program, suite->journal, reported_by_the_build))
    suite->program = kl_program_ref(program);
  suite->context =
      (KlScenarioContext){ suite->program, kl_project_get_period(project, program), world->verbs };
  suite->folder = g_strdup(project->folder);
  suite->world = world;
  suite->settings.loop_limit = project->loop_limit;
  suite->settings.history_budget = project->history_budget;
  suite->files = g_ptr_array_new_with_free_func((GDestroyNotify)kl_scenario_file_free);
  return suite;
}

KlSuite *kl_suite_ref(KlSuite *suite) { return g_atomic_rc_box_acquire(suite); }

static void clear_suite(gpointer data) {
  KlSuite *suite = data;
  g_ptr_array_unref(suite->files);
  g_free(suite->folder);
  kl_journal_free(suite->journal);
  g_clear_pointer(&suite->program, kl_program_unref);
}

void kl_suite_unref(KlSuite *suite) { g_atomic_rc_box_release_full(suite, clear_suite); }

const KlScenarioFile *kl_suite_add_file(KlSuite *suite, const char *path, const GPtrArray *edited,
                                        KlDiagnostics *diagnostics) {
  KlSource *source = kl_project_find_edited(edited, path);
  KlScenarioFile *file = source != NULL
                             ? kl_scenario_file_parse(source, &suite->context, diagnostics)
                             : kl_scenario_file_read(path, &suite->context, diagnostics);
  g_ptr_array_add(suite->files, file);
  return file;
}

KlRuntimeSettings kl_suite_get_settings(const KlSuite *suite, const KlScenario *scenario) {
  KlRuntimeSettings settings = suite->settings;
  settings.period_us = scenario->period_us;
  settings.start_us = scenario->start_us;
  return settings;
}

static void enter(KlJournalEntry entry, void *runtime) { kl_runtime_enter(runtime, entry, false); }

static void note_event(const KlEvent *event, void *stepper) {
  kl_stepper_note_event(stepper, event);
}

bool kl_play_cycle(KlRuntime *runtime, KlPlayOptions options) {
  while (!g_cancellable_is_cancelled(options.cancellable)) {
    KlProgress progress = kl_runtime_advance(runtime);
    if (progress == KL_PROGRESS_CYCLE_ENDED || progress == KL_PROGRESS_FAULT)
      return true;
    if (progress == KL_PROGRESS_TRAPPED && options.coverage != NULL)
      kl_coverage_note(options.coverage, kl_runtime_get_machine(runtime));
  }
  return false;
}

static KlVerdict *refuse(const KlSuite *suite, const KlScenario *scenario) {
  KlVerdict *verdict = g_new(KlVerdict, 1);
  *verdict = (KlVerdict){ .outcome = KL_OUTCOME_INVALID,
                          .reason = suite->program != NULL ? N_("the scenario has errors")
                                                           : N_("the project has errors"),
                          .origin = scenario->origin };
  kl_source_ref(scenario->origin.source);
  return verdict;
}

KlVerdict *kl_suite_play(const KlSuite *suite, const KlScenario *scenario, KlPlayOptions options) {
  if (options.runtime != NULL)
    *options.runtime = NULL;
  if (scenario->has_errors)
    return refuse(suite, scenario);
  KlRuntimeSettings settings = kl_suite_get_settings(suite, scenario);
  g_autoptr(KlRuntime) runtime = kl_runtime_new(suite->program, &settings, suite->world->new_io(),
                                                kl_journal_copy(suite->journal));
  g_autoptr(KlStepper) stepper = kl_stepper_new(scenario, runtime, enter, runtime);
  kl_runtime_set_event_func(runtime, note_event, stepper);
  if (options.coverage != NULL)
    kl_coverage_arm(options.coverage, kl_runtime_get_machine(runtime));
  bool goes_on = true;
  while (goes_on && kl_stepper_before_cycle(stepper)) {
    goes_on = kl_play_cycle(runtime, options);
    kl_stepper_after_cycle(stepper);
  }
  kl_runtime_set_event_func(runtime, NULL, NULL);
  if (!goes_on)
    return NULL;
  if (options.runtime != NULL)
    *options.runtime = g_steal_pointer(&runtime);
  return kl_stepper_take_verdict(stepper);
}
