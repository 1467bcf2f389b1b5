/* What `klapan test` writes for machines. Nothing here is translated. */
#pragma once

#include "engine/debug/coverage.h"
#include "engine/scenario/verdict.h"

/* A scenario's end, or what kept a PATH from having any. */
typedef struct {
  char *path; /* of the scenario's file, or that PATH */
  char *name;
  KlVerdict *verdict; /* its origin has no source for a PATH */
  int64_t wall_us;
} KlTestResult;

void kl_test_result_free(KlTestResult *result);

void kl_test_append_tap(GString *out, guint number, const KlTestResult *result);
/* `results` has KlTestResult elements; each run of one path is a suite. */
void kl_test_append_junit(GString *out, const GPtrArray *results);
void kl_test_append_lcov(GString *out, const KlCoverage *coverage);
