/* Making the journal's entries, and carrying them out. */
#include "engine/base/forces.h"
#include "engine/runtime/runtime-private.h"

#include <glib/gi18n-lib.h>

static void note_write(KlRuntime *runtime, KlPlace place) {
  if (runtime->backend->note_write != NULL)
    runtime->backend->note_write(runtime->io, runtime->io_memory, place);
}

static void force(KlRuntime *runtime, const KlJournalEntry *entry) {
  if (kl_image_add_force(runtime->host.image, entry->place, entry->data))
    return;
  g_autofree char *text =
      g_strdup_printf(_("A force is refused: at most %d values can be forced"), KL_MAX_FORCES);
  kl_runtime_log(runtime, (KlEvent){ .status = KL_STATUS_DIAGNOSTIC, .text = text });
}

static void send_command(KlRuntime *runtime, const KlJournalEntry *entry) {
  KlService *service = kl_host_get_service(&runtime->host, entry->service);
  if (service != NULL)
    service->class->apply(service, entry->data, entry->size);
}

void kl_runtime_apply_next(KlRuntime *runtime) {
  KlJournalEntry entry = kl_journal_get(runtime->journal, runtime->journal_position++);
  switch (entry.kind) {
  case KL_JOURNAL_WRITE:
    memcpy(runtime->host.image + entry.place.offset, entry.data, entry.size);
    note_write(runtime, entry.place);
    break;
  case KL_JOURNAL_REQUEST:
    if (runtime->backend->apply != NULL)
      runtime->backend->apply(runtime->io, runtime->io_memory, entry.data, entry.size);
    break;
  case KL_JOURNAL_COMMAND:
    send_command(runtime, &entry);
    break;
  case KL_JOURNAL_FORCE:
    force(runtime, &entry);
    kl_machine_divert_writes(runtime->machine);
    break;
  case KL_JOURNAL_RELEASE:
    kl_image_remove_force(runtime->host.image, entry.place.offset);
    kl_machine_divert_writes(runtime->machine);
    break;
  }
  kl_runtime_settle(
      runtime,
      (KlActor){ .phase = entry.kind == KL_JOURNAL_FORCE ? KL_PHASE_FORCE : KL_PHASE_JOURNAL });
}

/* False if there is none for this cycle or an earlier one. */
static bool peek(const KlRuntime *runtime, uint64_t cycle, KlJournalEntry *entry) {
  if (runtime->journal_position >= kl_journal_get_length(runtime->journal))
    return false;
  *entry = kl_journal_get(runtime->journal, runtime->journal_position);
  return entry->cycle <= cycle;
}

void kl_runtime_apply_before_cycle(KlRuntime *runtime) {
  uint64_t cycle = header_of(runtime)->cycle + 1;
  KlJournalEntry entry;
  while (peek(runtime, cycle, &entry) && (entry.spot.pc == 0 || entry.cycle < cycle))
    kl_runtime_apply_next(runtime);
}

void kl_runtime_apply_in_cycle(KlRuntime *runtime) {
  uint64_t cycle = header_of(runtime)->cycle;
  KlJournalEntry entry;
  while (peek(runtime, cycle, &entry) &&
         kl_spot_equals(entry.spot, kl_machine_get_spot(runtime->machine)))
    kl_runtime_apply_next(runtime);
  uint32_t pc = 0;
  if (peek(runtime, cycle, &entry))
    pc = entry.spot.pc;
  else if (runtime->host.is_replaying && runtime->present.cycle == cycle && !runtime->ends_in_fault)
    pc = runtime->present.spot.pc;
  if (pc == runtime->trapped_pc)
    return;
  kl_machine_set_trap(runtime->machine, runtime->trapped_pc, KL_TRAP_JOURNAL, false);
  kl_machine_set_trap(runtime->machine, pc, KL_TRAP_JOURNAL, pc != 0);
  runtime->trapped_pc = pc;
}

void kl_runtime_enter(KlRuntime *runtime, KlJournalEntry entry, bool interrupts) {
  bool is_for_place = entry.kind != KL_JOURNAL_REQUEST && entry.kind != KL_JOURNAL_COMMAND;
  interrupts = interrupts && is_for_place && runtime->is_in_cycle && runtime->fault == NULL;
  entry.cycle = header_of(runtime)->cycle + !interrupts;
  entry.spot = interrupts ? kl_machine_get_spot(runtime->machine) : (KlCodeSpot){ 0 };
  entry.is_impromptu = true;
  kl_journal_add(runtime->journal, &entry);
  if (interrupts)
    kl_runtime_apply_in_cycle(runtime);
  else if (!runtime->is_in_cycle)
    kl_runtime_apply_before_cycle(runtime);
}

void kl_runtime_write(KlRuntime *runtime, KlPlace place, KlValue value) {
  uint8_t room[KL_STRING_SIZE];
  kl_runtime_enter(runtime, kl_journal_entry_for_value(KL_JOURNAL_WRITE, place, value, room),
                   false);
}

void kl_runtime_request(KlRuntime *runtime, const void *request, size_t size) {
  kl_runtime_command(runtime, NULL, request, size);
}

void kl_runtime_command(KlRuntime *runtime, const KlServiceClass *service, const void *command,
                        size_t size) {
  kl_runtime_enter(runtime, kl_journal_entry_for_bytes(service, command, size), false);
}
