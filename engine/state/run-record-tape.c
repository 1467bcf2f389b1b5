#include "engine/state/run-record-tape.h"

#include "engine/state/snapshot-private.h"

struct KlRunTape {
  KlRuntime *runtime;
  size_t budget;
  KlCheckpoint *start;
  KlCheckpoint *middle; /* NULL until half of the budget is full */
  size_t marked_size;   /* of the journal, at the later of the two */
  uint64_t forgotten;
};

static size_t get_journal_size(const KlRunTape *tape) {
  return kl_journal_get_size(kl_runtime_get_journal(tape->runtime));
}

KlRunTape *kl_run_tape_new(KlRuntime *runtime, size_t budget) {
  KlRunTape *tape = g_new(KlRunTape, 1);
  /* An entry takes less room in a file than in the journal. */
  *tape = (KlRunTape){ .runtime = runtime,
                       .budget = MIN(budget, KL_MAX_CONTAINER_BYTES),
                       .start = kl_runtime_save(runtime) };
  tape->marked_size = get_journal_size(tape);
  return tape;
}

void kl_run_tape_free(KlRunTape *tape) {
  kl_checkpoint_free(tape->start);
  g_clear_pointer(&tape->middle, kl_checkpoint_free);
  g_free(tape);
}

static void forget_older_half(KlRunTape *tape) {
  kl_runtime_drop_past(tape->runtime, tape->middle);
  kl_checkpoint_free(tape->start);
  tape->start = g_steal_pointer(&tape->middle);
  tape->start->journal_position = 0;
  tape->forgotten = tape->start->cycle;
}

void kl_run_tape_note_cycle(KlRunTape *tape) {
  if (get_journal_size(tape) < tape->marked_size + tape->budget / 2)
    return;
  if (tape->middle != NULL)
    forget_older_half(tape);
  tape->middle = kl_runtime_save(tape->runtime);
  tape->marked_size = get_journal_size(tape);
}

uint64_t kl_run_tape_get_forgotten(const KlRunTape *tape) { return tape->forgotten; }

KlRunRecord *kl_run_tape_take_record(const KlRunTape *tape) {
  return kl_run_record_take(tape->runtime, tape->start);
}
