/* What a run with no debugger keeps for its record: the newest part of the journal, within a budget
 * of memory, and the state that this part starts from. */
#pragma once

#include "engine/state/run-record.h"

typedef struct KlRunTape KlRunTape;

/* Borrows `runtime`, which is between cycles. The tape starts there. It holds no more than a file
 * can, whatever the budget. */
KlRunTape *kl_run_tape_new(KlRuntime *runtime, size_t budget);
void kl_run_tape_free(KlRunTape *tape);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlRunTape, kl_run_tape_free)

/* After each cycle. When the budget is full, the older half of the journal is forgotten. */
void kl_run_tape_note_cycle(KlRunTape *tape);
/* The last cycle that has been forgotten; 0 if none has. */
uint64_t kl_run_tape_get_forgotten(const KlRunTape *tape);
KlRunRecord *kl_run_tape_take_record(const KlRunTape *tape);
