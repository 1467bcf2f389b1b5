/* A program with its scenarios, and all that it takes to run them. Once its files are added it is
 * immutable, so threads may share it. */
#pragma once

#include "engine/debug/coverage.h"
#include "engine/project/project.h"
#include "engine/scenario/stepper.h"

#include <gio/gio.h>

/* What is outside the engine. */
typedef struct {
  KlIo *(*new_io)(void);
  /* Adds what the project plans for every run; false after reporting errors. */
  bool (*configure)(const KlProject *project, const KlProgram *program, KlJournal *journal,
                    KlDiagnostics *diagnostics);
  const KlScenarioVerb *verbs;
} KlScenarioWorld;

typedef struct {
  KlScenarioContext context;
  KlProgram *program; /* NULL if the project has errors */
  char *folder;       /* the project's; NULL for a lone program */
  const KlScenarioWorld *world;
  KlRuntimeSettings settings; /* as far as the project gives them */
  KlJournal *journal;         /* that each run starts with */
  GPtrArray *files;           /* KlScenarioFile */
} KlSuite;

/* It has no files yet. `program` may be NULL. */
KlSuite *kl_suite_new(const KlProject *project, KlProgram *program, const KlScenarioWorld *world);
KlSuite *kl_suite_ref(KlSuite *suite);
void kl_suite_unref(KlSuite *suite);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlSuite, kl_suite_unref)

/* Reads a file, unless `edited` (see kl_project_analyse()) has its text. */
const KlScenarioFile *kl_suite_add_file(KlSuite *suite, const char *path, const GPtrArray *edited,
                                        KlDiagnostics *diagnostics);

/* With no archive, so that nothing outlives the run, and nothing from earlier ones enters it. */
KlRuntimeSettings kl_suite_get_settings(const KlSuite *suite, const KlScenario *scenario);

/* Any of these may be NULL. */
typedef struct {
  KlCoverage *coverage; /* of the suite's program; it is added to */
  GCancellable *cancellable;
  KlRuntime **runtime; /* gets the runtime as the scenario left it, or NULL if it never ran */
} KlPlayOptions;

/* Runs to the end of a cycle, or to a fault. False if it was cancelled. */
bool kl_play_cycle(KlRuntime *runtime, KlPlayOptions options);
/* Runs a scenario from a cold start, as fast as it goes. NULL if it was cancelled. */
KlVerdict *kl_suite_play(const KlSuite *suite, const KlScenario *scenario, KlPlayOptions options);
