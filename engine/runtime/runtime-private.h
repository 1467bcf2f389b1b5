/* What the runtime's files share. */
#pragma once

#include "engine/base/forces.h"
#include "engine/runtime/runtime.h"
#include "engine/vm/machine.h"

struct KlRuntime {
  KlHost host; /* first, so that a host is its runtime */
  KlProgram *program;
  KlRuntimeSettings settings;
  KlMachine *machine;
  size_t image_size;
  KlIo *io;
  const KlIoBackend *backend;
  KlIoMemory io_memory;
  KlOutlet *outlet;
  KlJournal *journal;
  guint journal_position;
  size_t unforgotten_size; /* of the journal, when it last lost its past */
  KlJournal *setup;        /* the project's own requests, which outlast the journal's past */
  uint64_t answered; /* the journal has the answers up to this question, though none was asked */
  KlEventFunc event_func;
  void *event_data;
  GPtrArray *early_events; /* KlEvent: logged before its first cycle, with nobody listening yet */
  guint early_events_told;
  uint64_t events_in_cycle, warnings_in_cycle, dropped_in_cycle;
  bool is_in_cycle;
  KlEvent *fault;
  KlObserver observer;
  void *observer_data;
  uint32_t trapped_pc; /* where the next entry inside this cycle, or the present, is; or 0 */

  /* While the host is replaying: how far the run had come. */
  KlMoment present;
  guint present_position;
  bool ends_in_fault;
};

static inline KlImageHeader *header_of(const KlRuntime *runtime) {
  return (KlImageHeader *)(void *)runtime->host.image;
}

static inline bool kl_runtime_has_outlet(const KlRuntime *runtime) {
  return runtime->outlet != NULL && !runtime->host.is_replaying;
}

/* After someone other than a program has changed the image. */
static inline void kl_runtime_settle(KlRuntime *runtime, KlActor actor) {
  if (G_UNLIKELY(kl_image_get_forces(runtime->host.image)->count > 0))
    kl_image_hold_forces(runtime->host.image);
  if (G_UNLIKELY(runtime->observer != NULL))
    runtime->observer(actor, runtime->observer_data);
}

/* entries.c */
void kl_runtime_apply_next(KlRuntime *runtime);
/* Carries out the entries for the machine's spot, and sets a trap for the next spot that matters.
 */
void kl_runtime_apply_in_cycle(KlRuntime *runtime);

/* resume.c: adds the journal's `is_setup` entries to the runtime's `setup`. */
void kl_runtime_keep_setup(KlRuntime *runtime, const KlJournal *journal);

/* replay.c: ends the replay if this is the present. */
void kl_runtime_catch_up(KlRuntime *runtime);

/* host.c: fills the host's functions. */
void kl_runtime_init_host(KlRuntime *runtime);
void kl_runtime_publish(KlRuntime *runtime, const KlEvent *event, bool is_early);
/* Logs past the limit for one cycle. Returns the event with its time. */
KlEvent kl_runtime_log(KlRuntime *runtime, KlEvent event);
