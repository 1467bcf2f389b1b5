/* A run's snapshots and records: --snapshot, --save-snapshot, --record and --replay. */
#pragma once

#include "app/cli/run-options.h"
#include "engine/debug/carrying.h"
#include "engine/state/run-record-tape.h"

typedef struct {
  const KlRunOptions *options;
  KlSnapshot *snapshot;  /* to start from */
  KlRunRecord *replayed; /* likewise */
  KlRunTape *tape;       /* of a run that is to be recorded */
} KlStateFiles;

void kl_state_files_clear(KlStateFiles *files);

/* Reads the record to replay, and moves the process to its time zone. So it comes before any thread
 * starts, and before the build, which reads local times. */
KlExit kl_state_files_read_record(KlStateFiles *files, const KlRunOptions *options);
/* Reads the snapshot to start from, and sets the options' clock by it. */
KlExit kl_state_files_open(KlStateFiles *files, KlRunOptions *options, const KlProject *project);
/* From either, or afresh; it tells what was not carried over. NULL after reporting an error. */
KlRuntime *kl_state_files_start(KlStateFiles *files, KlJob *job, const KlRuntimeSettings *settings);

/* After each cycle of a run with no debugger: frees the part of its past that is not to be saved.
 */
void kl_state_files_end_cycle(const KlStateFiles *files, KlRuntime *runtime);

/* Says how a replay came out, and returns whether it was as recorded. */
bool kl_state_files_tell_outcome(const KlStateFiles *files, KlReplayOutcome outcome);
/* At the end of a run; `debugger` may be NULL. False after reporting errors. */
bool kl_state_files_save(const KlStateFiles *files, KlRuntime *runtime, KlDebugger *debugger);
