#include "app/cli/job.h"

#include "engine/project/period.h"
#include "simio/plant/plant.h"
#include "simio/sim/sim.h"

#include <glib/gi18n-lib.h>

void kl_job_clear(KlJob *job) {
  g_free(job->path);
  g_free(job->variables);
  g_free(job->platform);
  g_clear_pointer(&job->journal, kl_journal_free);
  g_clear_pointer(&job->program, kl_program_unref);
  g_clear_pointer(&job->project, kl_project_free);
}

bool kl_job_parse(KlJob *job, const char *summary, const GOptionEntry *options, char **arguments,
                  KlExit *status) {
  const GOptionEntry own[] = {
    KL_JOB_OPTIONS(&job->variables, &job->platform),
    G_OPTION_ENTRY_NULL,
  };
  g_autofree char *full_summary = g_strconcat(
      summary, "\n", _("PATH is a project’s folder or a lone program (.krg, .kst, .st or .xml)."),
      NULL);
  const KlSyntax syntax = {
    .operand = _("PATH"),
    .summary = full_summary,
    .options = { options != NULL ? options : own, options != NULL ? own : NULL },
  };
  return kl_cli_parse(&syntax, arguments, &job->path, status);
}

static void compile(KlJob *job, KlPlatform platform, KlDiagnostics *diagnostics) {
  if (job->platform != NULL)
    job->project->platform = platform;
  if (job->variables != NULL) {
    g_free(job->project->variables_path);
    job->project->variables_path = g_strdup(job->variables);
  }
  job->project->is_plant_only = job->is_plant_only;
  job->program = kl_project_build(job->project, NULL, &kl_plant_service, diagnostics);
  job->project->period_us = kl_project_get_period(job->project, job->program);
  job->journal = kl_journal_new();
  if (job->program != NULL)
    kl_sim_configure(job->project, job->program, job->journal, diagnostics);
}

KlExit kl_job_build(KlJob *job) {
  KlPlatform platform = { 0 };
  g_autoptr(GError) error = NULL;
  if (job->platform != NULL && !kl_platform_parse(job->platform, &platform, &error))
    return kl_cli_usage_error("--platform: %s", error->message);

  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  job->project = kl_project_open(job->path, diagnostics);
  if (job->project != NULL)
    compile(job, platform, diagnostics);
  kl_cli_print_diagnostics(diagnostics);
  return kl_diagnostics_has_errors(diagnostics) ? KL_EXIT_ERROR : KL_EXIT_SUCCESS;
}
