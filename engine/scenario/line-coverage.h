/* Coverage by line and by unit, for reports and the editor's margin. */
#pragma once

#include "engine/debug/coverage.h"

typedef struct {
  int line;
  guint statements, run;
} KlLineCoverage;

/* KlLineCoverage: the lines of that file at which statements start, in order. */
GArray *kl_coverage_list_lines(const KlCoverage *coverage, const char *path);
/* The sums for the whole program. */
KlLineCoverage kl_coverage_add_up(const KlCoverage *coverage);
/* Whether each of the tree's units has run, by its index. */
bool *kl_coverage_list_units(const KlCoverage *coverage);
