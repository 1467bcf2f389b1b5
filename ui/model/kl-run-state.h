/* The run model's online change, snapshots and recorded runs. */
#pragma once

#include "engine/debug/carrying.h"
#include "ui/model/kl-run-model.h"

/* How a piece of work ended. */
typedef struct {
  const GError *error;           /* NULL if it was done */
  const KlCarryOver *carry_over; /* of a change or a start; else NULL */
  KlReplayOutcome replay;        /* these two are of a replay */
  const char *differences;       /* see kl_run_record_compare() */
} KlStateOutcome;

/* It is not called if the run ends first, and must not stop or start one. */
typedef void (*KlStateFunc)(const KlStateOutcome *outcome, void *data);

/* The breakpoints that are set from now on have the lines of the program that is to be applied. */
void kl_run_model_hold_breakpoints(KlRunModel *self);
/* The run that is under way goes on in the program of kl_run_model_load_next(), with those. */
void kl_run_model_apply(KlRunModel *self, KlStateFunc done, void *data);

/* Of the shown moment, and of the whole history. Both take `export`. */
void kl_run_model_save_snapshot(KlRunModel *self, KlExport *export);
void kl_run_model_save_record(KlRunModel *self, KlExport *export);

/* Both end any run, and begin a paused one of the loaded program. Its clock is not the present's,
 * so it stays out of the project's archive. The second takes `record`, and runs to its end. */
void kl_run_model_start_snapshot(KlRunModel *self, const KlSnapshot *snapshot, KlStateFunc done,
                                 void *data);
void kl_run_model_start_record(KlRunModel *self, KlRunRecord *record, KlStateFunc done, void *data);
