/* Making a new runtime go on from the state of another. engine/state works out what that is. */
#pragma once

#include "engine/runtime/runtime.h"

typedef struct {
  const uint8_t *image;
  int64_t start_us;           /* of the run as a whole */
  const KlJournal *old_setup; /* the project's requests that the image has had */
  const KlJournal *new_setup; /* its `is_setup` entries are those that it is to have */
  const GArray *rescaled;     /* KlPlace: values to be entered anew */
  KlJournal *journal;         /* taken: what is to come */
  uint64_t answered;          /* that has the answers up to this question */
} KlResumption;

/* For a runtime that was made with no journal, and has not run. */
void kl_runtime_resume(KlRuntime *runtime, const KlResumption *resumption);
/* Before its first cycle: logs an event as a part of the state that it starts from. */
void kl_runtime_log_early(KlRuntime *runtime, KlEvent event);

/* KlEvent: those, and all else that was logged while it was made. */
const GPtrArray *kl_runtime_list_early_events(const KlRuntime *runtime);
/* The `is_setup` entries that it was given. */
const KlJournal *kl_runtime_get_setup(const KlRuntime *runtime);
const KlIoBackend *kl_runtime_get_backend(const KlRuntime *runtime);
const KlHost *kl_runtime_get_host(const KlRuntime *runtime);
