#pragma once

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
  KlJournal *journal;
  guint journal_position;
  KlEventFunc event_func;
  void *event_data;
  GPtrArray *early_events; /* KlEvent: logged before cycle 1, with nobody listening yet */
  uint64_t events_in_cycle, warnings_in_cycle, dropped_in_cycle;
  bool is_in_cycle;
  KlEvent *fault;
};

static inline KlImageHeader *header_of(const KlRuntime *runtime) {
  return (KlImageHeader *)(void *)runtime->host.image;
}

/* host.c: fills the host's functions. */
void kl_runtime_init_host(KlRuntime *runtime);
/* Logs past the limit for one cycle. Returns the event with its time. */
KlEvent kl_runtime_log(KlRuntime *runtime, KlEvent event);
