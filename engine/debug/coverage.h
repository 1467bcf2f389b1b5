/* Which statements have run. Each costs one trap, the first time it is reached. */
#pragma once

#include "engine/vm/machine.h"

typedef struct {
  KlProgram *program;
  bool *has_run; /* for each of the program's stops */
} KlCoverage;

KlCoverage *kl_coverage_new(KlProgram *program);
void kl_coverage_free(KlCoverage *coverage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlCoverage, kl_coverage_free)

/* Sets KL_TRAP_COVERAGE on every statement that has yet to run. */
void kl_coverage_arm(const KlCoverage *coverage, KlMachine *machine);
/* After any halt. */
void kl_coverage_note(KlCoverage *coverage, KlMachine *machine);

/* KlFrame: the statements that have not run. With the `frames` (KlFrame) of a cycle under way,
 * only those in branches that have been decided against. */
GArray *kl_coverage_list_skipped(const KlCoverage *coverage, const GArray *frames);
