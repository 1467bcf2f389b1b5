#include "engine/runtime/replay.h"

#include "engine/runtime/runtime-private.h"

void kl_runtime_keep_past(KlRuntime *runtime) { runtime->host.keeps_past = true; }

size_t kl_runtime_get_past_size(const KlRuntime *runtime) {
  return kl_journal_get_size(runtime->journal) + runtime->host.undo_size;
}

void kl_runtime_save_over(const KlRuntime *runtime, KlCheckpoint *checkpoint) {
  checkpoint->cycle = header_of(runtime)->cycle;
  checkpoint->journal_position = runtime->journal_position;
  memcpy(checkpoint->image, runtime->host.image, runtime->image_size);
}

KlCheckpoint *kl_runtime_save(const KlRuntime *runtime) {
  KlCheckpoint *checkpoint = g_new(KlCheckpoint, 1);
  checkpoint->image = g_malloc(runtime->image_size);
  kl_runtime_save_over(runtime, checkpoint);
  return checkpoint;
}

void kl_checkpoint_free(KlCheckpoint *checkpoint) {
  g_free(checkpoint->image);
  g_free(checkpoint);
}

KlMoment kl_runtime_get_moment(const KlRuntime *runtime) {
  return (KlMoment){ header_of(runtime)->cycle, runtime->is_in_cycle
                                                    ? kl_machine_get_spot(runtime->machine)
                                                    : (KlCodeSpot){ 0 } };
}

KlMoment kl_runtime_get_present(const KlRuntime *runtime) {
  return runtime->host.is_replaying ? runtime->present : kl_runtime_get_moment(runtime);
}

bool kl_runtime_is_in_past(const KlRuntime *runtime) { return runtime->host.is_replaying; }

bool kl_runtime_is_fault_at(const KlRuntime *runtime, KlMoment moment) {
  return (runtime->host.is_replaying ? runtime->ends_in_fault : runtime->fault != NULL) &&
         kl_moment_equals(moment, kl_runtime_get_present(runtime));
}

void kl_runtime_catch_up(KlRuntime *runtime) {
  KlMoment now = kl_runtime_get_moment(runtime);
  if (!runtime->is_in_cycle && now.cycle >= runtime->present.cycle) {
    while (runtime->journal_position < runtime->present_position)
      kl_runtime_apply_next(runtime);
    runtime->host.is_replaying = false;
  } else if (kl_moment_equals(now, runtime->present) && !runtime->ends_in_fault) {
    runtime->host.is_replaying = false;
  }
}

void kl_runtime_restore(KlRuntime *runtime, const KlCheckpoint *checkpoint) {
  if (!runtime->host.is_replaying) {
    runtime->present = kl_runtime_get_moment(runtime);
    runtime->present_position = runtime->journal_position;
    runtime->ends_in_fault = runtime->fault != NULL;
  }
  memcpy(runtime->host.image, checkpoint->image, runtime->image_size);
  runtime->journal_position = checkpoint->journal_position;
  runtime->host.is_replaying = true;
  runtime->is_in_cycle = false;
  g_clear_pointer(&runtime->fault, kl_event_free);
  kl_machine_divert_writes(runtime->machine);
  kl_runtime_catch_up(runtime);
}

void kl_runtime_drop_future(KlRuntime *runtime, guint kept) {
  kl_journal_drop_future(runtime->journal, kept, header_of(runtime)->questions);
  runtime->answered = MIN(runtime->answered, header_of(runtime)->questions);
  runtime->host.is_replaying = false;
  for (KlService **service = runtime->host.services; *service != NULL; service++)
    if ((*service)->class->rewind != NULL)
      (*service)->class->rewind(*service);
}

void kl_runtime_drop_past(KlRuntime *runtime, const KlCheckpoint *checkpoint) {
  kl_journal_drop_past(runtime->journal, checkpoint->journal_position,
                       kl_image_header(checkpoint->image)->questions);
  runtime->journal_position -= checkpoint->journal_position;
  runtime->present_position -= MIN(runtime->present_position, checkpoint->journal_position);
  for (KlService **service = runtime->host.services; *service != NULL; service++)
    if ((*service)->class->forget != NULL)
      (*service)->class->forget(*service, checkpoint->cycle);
}

void kl_runtime_forget_past(KlRuntime *runtime) {
  enum { SPARE_BYTES = 64 << 10 };
  /* The planned entries are copied each time, so there must be as much again to drop. */
  if (kl_journal_get_size(runtime->journal) < 2 * runtime->unforgotten_size + SPARE_BYTES)
    return;
  kl_runtime_drop_past(runtime, &(KlCheckpoint){ header_of(runtime)->cycle,
                                                 runtime->journal_position, runtime->host.image });
  runtime->unforgotten_size = kl_journal_get_size(runtime->journal);
}
