/* A recorded run: the state that it started from, all that entered it, and a hash of the state that
 * it came to. Running it again needs no archive. Immutable. */
#pragma once

#include "engine/runtime/replay.h"
#include "engine/state/snapshot.h"

#define KL_RUN_RECORD_EXTENSION ".klrun"

typedef struct KlRunRecord KlRunRecord;

/* From `start`, one of its checkpoints, up to where it is: between cycles, or at a fault. */
KlRunRecord *kl_run_record_take(const KlRuntime *runtime, const KlCheckpoint *start);
void kl_run_record_free(KlRunRecord *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlRunRecord, kl_run_record_free)

/* Errors do not repeat the path. */
KlRunRecord *kl_run_record_read(const char *path, GError **error);
bool kl_run_record_write(const KlRunRecord *record, const char *path, GError **error);
/* The bytes of that file. `meter` may be NULL. */
GBytes *kl_run_record_pack(const KlRunRecord *record, KlMeter *meter, GError **error);

uint64_t kl_run_record_get_last_cycle(const KlRunRecord *record);

/* Sentences on why a replay here may differ: edited files, another time zone. "" if none. */
char *kl_run_record_compare(const KlRunRecord *record, const KlProgram *program);
/* As kl_snapshot_start(), with the record's own settings and no archive. */
KlRuntime *kl_run_record_start(const KlRunRecord *record, const KlLaunch *launch,
                               KlCarryOver **carry_over, GError **error);
/* Once that has run to the last cycle: makes the changes that came after it, and returns whether
 * the state is the recorded one, bit for bit. */
bool kl_run_record_finish(const KlRunRecord *record, KlRuntime *runtime);
