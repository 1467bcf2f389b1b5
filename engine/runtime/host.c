/* The runtime as library functions and services see it. */
#include "engine/base/limits.h"
#include "engine/links/links.h"
#include "engine/runtime/runtime-private.h"

void kl_runtime_publish(KlRuntime *runtime, const KlEvent *event, bool is_early) {
  for (KlService **service = runtime->host.services; *service != NULL; service++)
    if ((*service)->class->note_event != NULL)
      (*service)->class->note_event(*service, event);
  if (runtime->event_func != NULL)
    runtime->event_func(event, runtime->event_data);
  else if (is_early)
    g_ptr_array_add(runtime->early_events, kl_event_copy(event));
}

KlEvent kl_runtime_log(KlRuntime *runtime, KlEvent event) {
  const KlImageHeader *header = header_of(runtime);
  /* Between cycles it comes of a journal entry, which belongs to the next. Cycle 0 has only what
   * is logged before anyone listens: that is a part of the start, which no new future undoes. */
  bool is_early = !runtime->is_in_cycle && (header->cycle > 0 || runtime->event_func != NULL);
  event.time_us = header->now_us + (is_early && header->cycle > 0 ? header->period_us : 0);
  event.cycle = header->cycle + is_early;
  if (event.position == NULL)
    event.position = (char *)"";
  /* A recording is run through at once, which is no time for its sounds. */
  if (header->questions <= runtime->answered)
    event.sound = NULL;
  kl_runtime_publish(runtime, &event, event.cycle == 0);
  return event;
}

static void host_log(KlHost *host, KlEvent event) {
  KlRuntime *runtime = (KlRuntime *)host;
  /* A counted warning comes only once, so a flood of messages must not crowd it out. */
  uint64_t *logged = event.counter == 0 ? &runtime->events_in_cycle : &runtime->warnings_in_cycle;
  if (++*logged > KL_MAX_EVENTS_PER_CYCLE)
    runtime->dropped_in_cycle++;
  else
    kl_runtime_log(runtime, event);
}

static void host_ask(KlHost *host, void *answer, size_t size, KlAskFunc func, void *data) {
  KlRuntime *runtime = (KlRuntime *)host;
  uint64_t question = ++header_of(runtime)->questions;
  uint32_t offset = (uint32_t)((uint8_t *)answer - host->image);
  if (host->is_replaying || question <= runtime->answered) {
    /* An edited program may ask other questions than its recording has. */
    KlJournalAnswer recorded = kl_journal_find_answer(runtime->journal, question);
    if (recorded.offset == offset && recorded.size == size)
      memcpy(answer, recorded.data, size);
    return;
  }
  g_autofree void *previous = g_memdup2(answer, size);
  func(answer, data);
  if (memcmp(previous, answer, size) != 0)
    kl_journal_add_answer(runtime->journal,
                          (KlJournalAnswer){ question, answer, offset, (uint32_t)size });
}

/* "Mezzanine not found": the I/O has no HART modem. */
enum { HART_NO_MODEM = 5 };

static int16_t host_hart_start(KlHost *host, const KlHartRequest *request) {
  KlRuntime *runtime = (KlRuntime *)host;
  int16_t error = 0;
  if (kl_links_start_hart(host, request, &error))
    return error;
  if (runtime->backend->hart_start == NULL)
    return HART_NO_MODEM;
  return runtime->backend->hart_start(runtime->io, runtime->io_memory, request);
}

static bool host_hart_poll(KlHost *host, int16_t board, KlHartReply *reply) {
  KlRuntime *runtime = (KlRuntime *)host;
  bool is_done = false;
  if (kl_links_poll_hart(host, board, reply, &is_done))
    return is_done;
  if (runtime->backend->hart_poll != NULL)
    return runtime->backend->hart_poll(runtime->io, runtime->io_memory, board, reply);
  *reply = (KlHartReply){ .error = HART_NO_MODEM };
  return true;
}

static bool host_command_board(KlHost *host, const KlBoardRequest *request, KlBoardReply *reply) {
  KlRuntime *runtime = (KlRuntime *)host;
  return runtime->backend->command_board != NULL &&
         runtime->backend->command_board(runtime->io, runtime->io_memory, request, reply);
}

static void host_send_passport(KlHost *host, const KlSentPassport *sent) {
  KlRuntime *runtime = (KlRuntime *)host;
  if (runtime->backend->send_passport != NULL && !host->is_replaying)
    runtime->backend->send_passport(runtime->io, runtime->io_memory, sent);
  if (kl_runtime_has_outlet(runtime))
    runtime->outlet->send_passport(runtime->outlet, sent);
}

void kl_runtime_init_host(KlRuntime *runtime) {
  runtime->host.log = host_log;
  runtime->host.ask = host_ask;
  runtime->host.hart_start = host_hart_start;
  runtime->host.hart_poll = host_hart_poll;
  runtime->host.command_board = host_command_board;
  runtime->host.send_passport = host_send_passport;
}
