/* One reading and compilation of a project. It shares nothing that can change, so it may be made
 * on any thread. */
#pragma once

#include "engine/base/meter.h"
#include "engine/lang/words.h"
#include "engine/scenario/training/exercise.h"

typedef struct {
  KlProject *project;     /* NULL if it could not be opened */
  KlTree *tree;           /* likewise */
  KlWords *words;         /* likewise */
  KlSuite *suite;         /* likewise */
  GPtrArray *exercises;   /* likewise; KlExercise */
  GPtrArray *panels;      /* likewise; KlMimicPanel, not to be painted, which changes them */
  GPtrArray *panel_paths; /* likewise; with those that cannot be read */
  KlProgram *program;     /* NULL after any error but a scenario's, an exercise's or a panel's */
  KlDiagnostics *diagnostics;
  char *fingerprint; /* the same for builds of the same text */
} KlBuild;

/* See kl_project_open() and kl_project_analyse(). NULL if `meter`, which may be NULL, is cancelled.
 */
KlBuild *kl_build_new(const char *path, const GPtrArray *edited, const KlMeter *meter);
void kl_build_free(KlBuild *build);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlBuild, kl_build_free)
