/* What several targets need: a project whose files they may overwrite, and a short run. */
#pragma once

#include "engine/project/project.h"
#include "engine/runtime/runtime.h"
#include "tests/fuzz/target.h"
#include "tests/support/scratch.h"

/* It has a file of every kind. */
#define KL_SAMPLES "tests/formats/samples/1"
#define KL_SAMPLE_PROJECT KL_SAMPLES "/project"
/* It has a model and a block of most kinds. */
#define KL_SAMPLE_PLANT "tests/state/samples"

/* A file or a folder under the source root. */
void kl_workbench_copy(const char *relative, const char *target);
void kl_workbench_write(const char *path, KlFuzzInput input);

typedef struct {
  KlProject *project;
  KlProgram *program; /* NULL after errors */
  KlJournal *journal; /* that its runs start with */
} KlWorkbench;

/* Does all that `klapan check` does to the project itself, and opens no device. */
KlWorkbench *kl_workbench_build(const char *folder, KlDiagnostics *diagnostics);
/* A project under the source root, which must have no errors. */
KlWorkbench *kl_workbench_open(const char *relative);
void kl_workbench_free(KlWorkbench *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlWorkbench, kl_workbench_free)

/* With a low loop limit and no archive. `journal` is copied, and may be NULL. */
KlRuntime *kl_workbench_start(KlProgram *program, const KlJournal *journal, int64_t period_us);
/* A few cycles, or up to a fault. */
void kl_workbench_run(KlRuntime *runtime);
/* Both at once, unless the state image is too large to be worth the time. */
void kl_workbench_try(KlProgram *program, const KlJournal *journal, int64_t period_us);

/* Slow checks are made on one input in so many, always on the same ones. */
bool kl_workbench_picks(KlFuzzInput input, guint one_in);
