/* How a scenario ended. It outlives the scenario. */
#pragma once

#include "engine/base/diagnostics.h"

typedef enum {
  KL_OUTCOME_PASSED,
  KL_OUTCOME_FAILED,
  KL_OUTCOME_INVALID, /* it never ran */
} KlOutcome;

typedef struct {
  KlOutcome outcome;
  uint64_t cycle;     /* the last that ran, or that a fault cut short */
  int64_t elapsed_us; /* at the end of it */

  /* The rest is unset if it passed. The origins keep their sources alive. */
  const char *reason; /* N_() */
  KlOrigin origin;    /* the step to blame, or the heading */
  char *values;       /* "ВА1 = 12.5, ДВ1 = 0", or the forbidden event; may be NULL */
  KlOrigin fault_origin;
  char *fault; /* what stopped the runtime, in the user's language; or NULL */
} KlVerdict;

void kl_verdict_free(KlVerdict *verdict);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlVerdict, kl_verdict_free)

/* "the condition does not hold (cycle 50, 5s): ВА1 = 12.5". Else in English. */
char *kl_verdict_describe(const KlVerdict *verdict, bool is_translated);
/* Reports a failure as an error at its line. */
void kl_verdict_report(const KlVerdict *verdict, KlDiagnostics *diagnostics);
