#include "engine/runtime/resume.h"

#include "engine/runtime/runtime-private.h"

const GPtrArray *kl_runtime_list_early_events(const KlRuntime *runtime) {
  return runtime->early_events;
}
const KlJournal *kl_runtime_get_setup(const KlRuntime *runtime) { return runtime->setup; }
const KlIoBackend *kl_runtime_get_backend(const KlRuntime *runtime) { return runtime->backend; }
const KlHost *kl_runtime_get_host(const KlRuntime *runtime) { return &runtime->host; }

void kl_runtime_keep_setup(KlRuntime *runtime, const KlJournal *journal) {
  for (guint i = 0; i < kl_journal_get_length(journal); i++) {
    KlJournalEntry entry = kl_journal_get(journal, i);
    if (entry.is_setup)
      kl_journal_add(runtime->setup, &entry);
  }
}

static bool has_request(const KlJournal *journal, KlJournalEntry request) {
  for (guint i = 0; i < kl_journal_get_length(journal); i++) {
    KlJournalEntry entry = kl_journal_get(journal, i);
    if (entry.size == request.size && memcmp(entry.data, request.data, entry.size) == 0)
      return true;
  }
  return false;
}

/* Gives the back end each request of `journal` that `other` lacks. */
static void send_difference(KlRuntime *runtime, const KlJournal *journal, const KlJournal *other,
                            void (*send)(KlIo *, KlIoMemory, const void *, size_t)) {
  for (guint i = 0; send != NULL && i < kl_journal_get_length(journal); i++) {
    KlJournalEntry entry = kl_journal_get(journal, i);
    if (!has_request(other, entry))
      send(runtime->io, runtime->io_memory, entry.data, entry.size);
  }
}

void kl_runtime_resume(KlRuntime *runtime, const KlResumption *resumption) {
  const KlIoBackend *backend = runtime->backend;
  memcpy(runtime->host.image, resumption->image, runtime->image_size);
  runtime->settings.start_us = resumption->start_us;
  kl_journal_free(runtime->journal);
  runtime->journal = resumption->journal;
  runtime->answered = resumption->answered;

  kl_runtime_keep_setup(runtime, resumption->new_setup);
  send_difference(runtime, resumption->old_setup, runtime->setup, backend->retract);
  send_difference(runtime, runtime->setup, resumption->old_setup, backend->apply);
  kl_image_hold_forces(runtime->host.image);
  for (guint i = 0; backend->note_write != NULL && i < resumption->rescaled->len; i++)
    backend->note_write(runtime->io, runtime->io_memory,
                        g_array_index(resumption->rescaled, KlPlace, i));
  kl_machine_divert_writes(runtime->machine);
  for (KlService **service = runtime->host.services; *service != NULL; service++)
    if ((*service)->class->resume != NULL)
      (*service)->class->resume(*service);
}

void kl_runtime_log_early(KlRuntime *runtime, KlEvent event) {
  event.time_us = header_of(runtime)->now_us;
  event.cycle = header_of(runtime)->cycle;
  if (event.position == NULL)
    event.position = (char *)"";
  kl_runtime_publish(runtime, &event, true);
}
