#include "app/cli/job.h"
#include "engine/mimic/files.h"
#include "engine/scenario/files.h"
#include "engine/scenario/training/exercise.h"
#include "simio/drivers/host/hub.h"
#include "simio/sim/world.h"

#include <glib/gi18n-lib.h>

/* These do not keep the project from running on the simulator. */
static KlExit check_extras(const KlJob *job) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlSuite) suite = kl_suite_new(job->project, job->program, &kl_sim_world);
  g_autoptr(GPtrArray) scenarios = kl_scenarios_list(job->project, diagnostics);
  for (guint i = 0; i < scenarios->len; i++)
    kl_suite_add_file(suite, scenarios->pdata[i], NULL, diagnostics);
  g_ptr_array_unref(kl_exercises_read(suite, job->project, NULL, diagnostics));
  g_ptr_array_unref(kl_mimic_panels_load(job->project, job->program, diagnostics));
  kl_hub_check(job->program, diagnostics);
  kl_cli_print_diagnostics(diagnostics);
  return kl_diagnostics_has_errors(diagnostics) ? KL_EXIT_ERROR : KL_EXIT_SUCCESS;
}

KlExit kl_command_check(char **arguments) {
  g_auto(KlJob) job = { 0 };
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_job_parse(&job, _("Reports every problem, and runs nothing."), NULL, arguments, &status))
    return status;
  status = kl_job_build(&job);
  return status == KL_EXIT_SUCCESS ? check_extras(&job) : status;
}
