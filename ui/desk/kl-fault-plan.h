/* What an instructor can break, and a fault as it is filled in at the desk. */
#pragma once

#include "ui/model/kl-run-model.h"

typedef struct {
  KlFailureTarget target;
  unsigned kinds;           /* a bit for each KlFailureKind that it can have */
  char *name, *description; /* "ВА1", "LT-101 · Level in the tank" */
} KlBreakable;

/* KlBreakable: the models, then the sensors, that have all the `words` in their name, description
 * or faults. `program` may be NULL. */
GArray *kl_breakables_list(const KlProgram *program, const char *words);
/* The description of one. */
char *kl_breakable_describe(const KlProgram *program, KlFailureTarget target);

typedef enum { KL_CUE_NOW, KL_CUE_DELAY, KL_CUE_TIME, KL_CUE_CONDITION } KlCue;

typedef struct {
  KlFailureTarget target; /* of the model's program */
  KlFailureKind kind;
  const char *amount; /* as typed; ignored if the kind has none */
  KlCue cue;
  const char *cue_text; /* as typed; ignored for KL_CUE_NOW */
} KlFaultPlan;

/* Whether kl_fault_plan_order() would take it. */
bool kl_fault_plan_check(const KlFaultPlan *plan, KlRunModel *run, GError **error);
/* Injects or arms it, in a run that is under way. */
bool kl_fault_plan_order(const KlFaultPlan *plan, KlRunModel *run, GError **error);
