/* Taking a runtime back in time. From a checkpoint it runs the same cycles again, with the same
 * journal and no effect outside the image, until it is back at its present. */
#pragma once

#include "engine/runtime/runtime.h"

typedef struct {
  uint64_t cycle;
  guint journal_position;
  uint8_t *image;
} KlCheckpoint;

/* From now on, services keep what they need to undo their effects outside the image. */
void kl_runtime_keep_past(KlRuntime *runtime);
/* The memory that this and the journal take. */
size_t kl_runtime_get_past_size(const KlRuntime *runtime);

/* Between cycles. */
KlCheckpoint *kl_runtime_save(const KlRuntime *runtime);
/* The same, in the room of another of its checkpoints. */
void kl_runtime_save_over(const KlRuntime *runtime, KlCheckpoint *checkpoint);
void kl_checkpoint_free(KlCheckpoint *checkpoint);
/* From anywhere, a fault included. */
void kl_runtime_restore(KlRuntime *runtime, const KlCheckpoint *checkpoint);

KlMoment kl_runtime_get_moment(const KlRuntime *runtime);
/* The furthest that it has run. */
KlMoment kl_runtime_get_present(const KlRuntime *runtime);
bool kl_runtime_is_in_past(const KlRuntime *runtime);

/* Whether the run ends there, with a fault. */
bool kl_runtime_is_fault_at(const KlRuntime *runtime, KlMoment moment);

/* Between cycles: makes this the present. Of the impromptu entries, the journal keeps those before
 * index `kept`, which is not before the journal's position. */
void kl_runtime_drop_future(KlRuntime *runtime, guint kept);
/* Frees the part of that memory that only what is before the checkpoint needs. Its position, and
 * that of every later checkpoint, is the caller's to reduce by what it was. */
void kl_runtime_drop_past(KlRuntime *runtime, const KlCheckpoint *checkpoint);
/* Between the cycles of a run that has no checkpoints and is not recorded: frees all of that
 * memory, whenever enough has gathered to be worth it. */
void kl_runtime_forget_past(KlRuntime *runtime);
