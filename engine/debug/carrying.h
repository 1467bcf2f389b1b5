/* Snapshots, recorded runs and online change, under the debugger. */
#pragma once

#include "engine/debug/debugger.h"
#include "engine/state/run-record.h"

/* Of the moment that it is at or, inside a cycle, of that cycle's start. */
KlSnapshot *kl_debugger_take_snapshot(KlDebugger *debugger);
/* The whole history, up to the present's last whole cycle or its fault. */
KlRunRecord *kl_debugger_take_record(KlDebugger *debugger);

typedef enum { KL_REPLAY_SAME, KL_REPLAY_DIFFERENT, KL_REPLAY_CANCELLED } KlReplayOutcome;

/* A translated sentence. */
const char *kl_replay_outcome_describe(KlReplayOutcome outcome);
/* For a runtime from kl_run_record_start(): runs it to the end, so that all of it is the past. */
KlReplayOutcome kl_debugger_replay(KlDebugger *debugger, const KlRunRecord *record);

/* Online change. The future is dropped, and a cycle that is under way is finished or, if it ends in
 * a fault, taken back. This frees the old runtime, so the caller now owns the one that
 * kl_debugger_get_runtime() gives. NULL after an error, and then the old program goes on. */
KlCarryOver *kl_debugger_change_program(KlDebugger *debugger, const KlLaunch *launch,
                                        GError **error);
