/* The state of a run between two cycles, with the names of its parts. It needs no program, and any
 * program can start from it. */
#pragma once

#include "engine/base/meter.h"
#include "engine/runtime/runtime.h"
#include "engine/state/carry-over.h"

#define KL_SNAPSHOT_EXTENSION ".klsnap"

typedef struct KlSnapshot KlSnapshot;

/* The runtime is between cycles. */
KlSnapshot *kl_snapshot_take(const KlRuntime *runtime);
/* For one just taken; `place` is of that runtime's program. */
void kl_snapshot_amend(KlSnapshot *snapshot, KlPlace place, KlValue value);

void kl_snapshot_free(KlSnapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlSnapshot, kl_snapshot_free)

/* The time of the first cycle of a run that starts from it. */
int64_t kl_snapshot_get_next_time(const KlSnapshot *snapshot, int64_t period_us);

/* Errors do not repeat the path. */
KlSnapshot *kl_snapshot_read(const char *path, GError **error);
bool kl_snapshot_write(const KlSnapshot *snapshot, const char *path, GError **error);
/* The bytes of that file. `meter` may be NULL. */
GBytes *kl_snapshot_pack(const KlSnapshot *snapshot, KlMeter *meter, GError **error);

/* What kl_runtime_new() takes. */
typedef struct {
  KlProgram *program;
  KlRuntimeSettings settings; /* the clock is the state's own, so `start_us` is unused */
  KlIo *io;                   /* taken, even after an error; may be NULL */
  /* Borrowed, and never NULL. It has the project's <simulation>, and may have more, for which
   * cycle 1 is the first that is run. */
  const KlJournal *journal;
} KlLaunch;

/* A new run that goes on from the snapshot. NULL if that holds what no run can have left.
 * `carry_over` may be NULL. */
KlRuntime *kl_snapshot_start(const KlSnapshot *snapshot, const KlLaunch *launch,
                             KlCarryOver **carry_over, GError **error);

/* Online change: the same run in another program, with its archive and the entries that still wait.
 * `old` is between cycles and not in the past; it is left as it is, to be freed. */
KlRuntime *kl_runtime_change_program(const KlRuntime *old, const KlLaunch *launch,
                                     KlCarryOver **carry_over, GError **error);
