#include "tests/support/plant-rig.h"

#include "simio/plant/plant.h"
#include "simio/sim/sim.h"
#include "tests/support/scratch.h"

#include <math.h>
#include <string.h>

static KlRig *open_project(const char *folder, int64_t period_us, KlDiagnostics *diagnostics) {
  g_autoptr(KlProject) project = kl_project_open(folder, diagnostics);
  g_autoptr(KlProgram) program =
      project != NULL ? kl_project_build(project, NULL, &kl_plant_service, diagnostics) : NULL;
  g_autoptr(KlJournal) journal = kl_journal_new();
  if (program == NULL || !kl_sim_configure(project, program, journal, diagnostics))
    return NULL;
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.period_us = period_us != 0 ? period_us : project->period_us;
  KlRig *rig = kl_rig_new_full(program, &settings, g_steal_pointer(&journal));
  for (guint i = 0; i < project->pens->len; i++)
    kl_rig_find(rig, project->pens->pdata[i]);
  return rig;
}

KlRig *kl_plant_rig_try(const KlPlantRigSetup *setup, KlDiagnostics *diagnostics) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autofree char *program = kl_rig_wrap(setup->program != NULL ? setup->program : "");
  g_autofree char *project = g_strdup_printf(
      "<project version='1'><plant>\n%s\n</plant>%s<programs><program "
      "file='main.krg'/>%s</programs></project>",
      setup->plant != NULL ? setup->plant : "",
      setup->table != NULL ? "<variables file='variables.csv'/>" : "",
      setup->plant_program != NULL ? "<program file='plant.krg' role='plant'/>" : "");
  kl_scratch_write(scratch, "project.xml", project);
  kl_scratch_write(scratch, "main.krg", program);
  if (setup->table != NULL)
    kl_scratch_write(scratch, "variables.csv", setup->table);
  if (setup->plant_program != NULL)
    kl_scratch_write(scratch, "plant.krg", setup->plant_program);
  return open_project(scratch->folder, setup->period_us, diagnostics);
}

KlRig *kl_plant_rig_new(const KlPlantRigSetup *setup) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlRig *rig = kl_plant_rig_try(setup, diagnostics);
  if (rig == NULL)
    g_error("the project does not compile:\n%s", kl_diagnostics_format(diagnostics, false));
  return rig;
}

KlRig *kl_plant_rig_open(const char *relative) {
  g_autofree char *folder = kl_test_source_path(relative);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlRig *rig = open_project(folder, 0, diagnostics);
  g_autofree char *report = kl_diagnostics_format(diagnostics, false);
  g_assert_cmpstr(report, ==, "");
  return rig;
}

static void send_failure(KlRig *rig, const char *text, bool is_cleared) {
  KlFailure failure;
  g_autoptr(GError) error = NULL;
  kl_plant_parse_failure(kl_plant_of(rig->program), text, &failure, &error);
  g_assert_no_error(error);
  failure.is_cleared = is_cleared;
  kl_runtime_command(rig->runtime, &kl_plant_service, &failure, sizeof failure);
}

void kl_rig_inject(KlRig *rig, const char *fault) { send_failure(rig, fault, false); }
void kl_rig_clear(KlRig *rig, const char *fault) { send_failure(rig, fault, true); }

void kl_rig_run_seconds(KlRig *rig, double seconds) {
  double period_us = (double)kl_image_header(kl_runtime_get_image(rig->runtime))->period_us;
  kl_rig_run(rig, (int)lround(seconds * G_USEC_PER_SEC / period_us));
}

int kl_rig_count_events(const KlRig *rig, const char *containing) {
  int count = 0;
  for (guint i = 0; i < rig->events->len; i++)
    count += strstr(((const KlEvent *)rig->events->pdata[i])->text, containing) != NULL;
  return count;
}
