/* Carrying a snapshot over into a new runtime, and then what goes with it. */
#pragma once

#include "engine/state/snapshot-private.h"

typedef struct KlCarrier KlCarrier;

/* Borrows both. With `is_same_run`, what belongs to the run itself is carried over too. */
KlCarrier *kl_carrier_new(const KlSnapshot *snapshot, const KlLaunch *launch, bool is_same_run,
                          GError **error);
void kl_carrier_free(KlCarrier *carrier);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlCarrier, kl_carrier_free)

/* These take what was made for the snapshot's program, and may have any bytes. What cannot be
 * carried over is left out. */
void kl_carrier_add_entry(KlCarrier *carrier, KlJournalEntry entry);
void kl_carrier_add_answer(KlCarrier *carrier, KlJournalAnswer answer);

/* Hands over the runtime, and the account if `carry_over` is not NULL. See KlResumption for
 * `answered`. */
KlRuntime *kl_carrier_finish(KlCarrier *carrier, uint64_t answered, KlCarryOver **carry_over);
