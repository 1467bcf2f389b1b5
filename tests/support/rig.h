/* For C tests: a КРУГОЛ text, compiled and running on the simulator. */
#pragma once

#include "engine/lang/language.h"
#include "engine/runtime/runtime.h"

#define KL_RIG_PATH "test.krg"

typedef struct {
  KlProgram *program;
  KlRuntime *runtime;
  GPtrArray *events; /* KlEvent, oldest first */
} KlRig;

/* A text with no unit becomes the body of a program, on the same lines. */
char *kl_rig_wrap(const char *text);
/* Wraps it as the path's language needs. `options` may be NULL. */
KlTree *kl_rig_analyse(const char *path, const char *text, const KlAnalysisOptions *options,
                       KlDiagnostics *diagnostics);
/* And compiles that; NULL after errors. */
KlProgram *kl_rig_try_compile(const char *path, const char *text, const KlAnalysisOptions *options,
                              KlDiagnostics *diagnostics);
/* The same, but an error ends the test. */
KlProgram *kl_rig_compile_as(const char *path, const char *text);
/* As KL_RIG_PATH. */
KlProgram *kl_rig_compile(const char *text);

/* A period of 1 s, from the local time 2026-01-01T00:00:00. */
KlRuntimeSettings kl_rig_default_settings(void);

KlRig *kl_rig_new(const char *text);
/* Takes `journal`; it and `settings` may be NULL. */
KlRig *kl_rig_new_full(KlProgram *program, const KlRuntimeSettings *settings, KlJournal *journal);
void kl_rig_free(KlRig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlRig, kl_rig_free)

/* An unknown name or a fault ends the test. */
KlPlace kl_rig_find(const KlRig *rig, const char *name);
double kl_rig_get(const KlRig *rig, const char *name);
void kl_rig_set(KlRig *rig, const char *name, double value);
void kl_rig_run(KlRig *rig, int cycles);

/* A path under the source root. */
char *kl_test_source_path(const char *relative);
