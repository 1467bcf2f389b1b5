/* The project that a command works on, from its arguments to its compiled program. */
#pragma once

#include "app/cli/cli.h"
#include "engine/project/project.h"
#include "engine/runtime/journal.h"

typedef struct {
  char *path, *variables, *platform; /* as typed; the last two may be NULL */
  bool is_plant_only;
  KlProject *project;
  KlProgram *program;
  KlJournal *journal; /* starts with the project's <simulation> */
} KlJob;

void kl_job_clear(KlJob *job);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KlJob, kl_job_clear)

#define KL_JOB_OPTIONS(variables, platform)                                                   \
  KL_CLI_OPTION("variables", (variables), N_("The variable table, instead of the project’s"), \
                N_("FILE.csv")),                                                              \
      KL_CLI_OPTION("platform", (platform),                                                   \
                    N_("Allow only what it has: any, station-X.Y or controller-X.Y"),         \
                    N_("PLATFORM"))

/* As kl_cli_parse(), adding PATH, --variables and --platform to `options`, which may be NULL. */
bool kl_job_parse(KlJob *job, const char *summary, const GOptionEntry *options, char **arguments,
                  KlExit *status);
/* Opens and compiles, and prints the diagnostics. */
KlExit kl_job_build(KlJob *job);
