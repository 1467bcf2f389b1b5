#include "engine/runtime/runtime.h"

#include "engine/base/limits.h"
#include "engine/vm/machine.h"

#include <glib/gi18n-lib.h>

struct KlRuntime {
  KlHost host; /* first, so that a host is its runtime */
  KlProgram *program;
  KlRuntimeSettings settings;
  KlMachine *machine;
  uint8_t *image;
  size_t image_size;
  KlIo *io;
  const KlIoBackend *backend;
  KlIoMemory io_memory;
  KlJournal *journal;
  guint journal_position;
  KlEventFunc event_func;
  void *event_data;
  uint64_t events_in_cycle, warnings_in_cycle, dropped_in_cycle;
  bool is_in_cycle;
  KlEvent *fault;
};

static KlImageHeader *header_of(const KlRuntime *runtime) {
  return (KlImageHeader *)(void *)runtime->image;
}

static KlEvent make_event(const KlRuntime *runtime, KlStatus status, KlOrigin origin,
                          const char *text) {
  const KlImageHeader *header = header_of(runtime);
  return (KlEvent){ .time_us = header->now_us,
                    .cycle = header->cycle,
                    .status = status,
                    .position = (char *)"",
                    .text = (char *)text,
                    .origin = origin };
}

static void deliver(const KlRuntime *runtime, const KlEvent *event) {
  if (runtime->event_func != NULL)
    runtime->event_func(event, runtime->event_data);
}

static void host_log(KlHost *host, KlStatus status, KlOrigin origin, uint32_t counter,
                     const char *text) {
  KlRuntime *runtime = (KlRuntime *)host;
  /* A counted warning comes only once, so a flood of messages must not crowd it out. */
  uint64_t *logged = counter == 0 ? &runtime->events_in_cycle : &runtime->warnings_in_cycle;
  if (++*logged > KL_MAX_EVENTS_PER_CYCLE) {
    runtime->dropped_in_cycle++;
    return;
  }
  KlEvent event = make_event(runtime, status, origin, text);
  event.counter = counter;
  deliver(runtime, &event);
}

/* "Mezzanine not found": the I/O has no HART modem. */
enum { HART_NO_MODEM = 5 };

static int16_t host_hart_start(KlHost *host, const KlHartRequest *request) {
  KlRuntime *runtime = (KlRuntime *)host;
  if (runtime->backend->hart_start == NULL)
    return HART_NO_MODEM;
  return runtime->backend->hart_start(runtime->io, runtime->io_memory, request);
}

static bool host_hart_poll(KlHost *host, int16_t board, KlHartReply *reply) {
  KlRuntime *runtime = (KlRuntime *)host;
  if (runtime->backend->hart_poll != NULL)
    return runtime->backend->hart_poll(runtime->io, runtime->io_memory, board, reply);
  *reply = (KlHartReply){ .error = HART_NO_MODEM };
  return true;
}

/* Carries out the entries for the cycle that comes next. */
static void apply_journal(KlRuntime *runtime) {
  for (; runtime->journal_position < kl_journal_get_length(runtime->journal);
       runtime->journal_position++) {
    KlJournalEntry entry = kl_journal_get(runtime->journal, runtime->journal_position);
    if (entry.cycle > header_of(runtime)->cycle + 1)
      break;
    if (entry.kind == KL_JOURNAL_WRITE)
      memcpy(runtime->image + entry.place.offset, entry.data, entry.size);
    else if (runtime->backend->apply != NULL)
      runtime->backend->apply(runtime->io, runtime->io_memory, entry.data, entry.size);
  }
}

KlRuntime *kl_runtime_new(KlProgram *program, const KlRuntimeSettings *settings, KlIo *io,
                          KlJournal *journal) {
  static const KlIoBackend unconnected = { .id = "none" };
  KlRuntime *runtime = g_new(KlRuntime, 1);
  *runtime = (KlRuntime){
    .host = { .log = host_log, .hart_start = host_hart_start, .hart_poll = host_hart_poll },
    .program = kl_program_ref(program),
    .settings = *settings,
    .io = io,
    .backend = io != NULL ? io->backend : &unconnected,
    .journal = journal != NULL ? journal : kl_journal_new(),
  };
  if (settings->loop_limit == 0)
    runtime->settings.loop_limit = KL_DEFAULT_LOOP_LIMIT;

  runtime->image_size = program->image->len + runtime->backend->state_size;
  runtime->image =
      memcpy(g_malloc0(runtime->image_size), program->image->data, program->image->len);
  header_of(runtime)->now_us = settings->start_us;
  header_of(runtime)->period_us = settings->period_us;
  runtime->io_memory =
      (KlIoMemory){ .image = runtime->image, .state = runtime->image + program->image->len };
  runtime->machine = kl_machine_new(program, runtime->image, &runtime->host);
  if (runtime->backend->start != NULL)
    runtime->backend->start(io, runtime->io_memory);
  apply_journal(runtime);
  return runtime;
}

void kl_runtime_free(KlRuntime *runtime) {
  if (runtime->backend->close != NULL)
    runtime->backend->close(runtime->io);
  g_clear_pointer(&runtime->fault, kl_event_free);
  kl_journal_free(runtime->journal);
  kl_machine_free(runtime->machine);
  kl_program_unref(runtime->program);
  g_free(runtime->image);
  g_free(runtime);
}

void kl_runtime_set_event_func(KlRuntime *runtime, KlEventFunc func, void *data) {
  runtime->event_func = func;
  runtime->event_data = data;
}

KlProgram *kl_runtime_get_program(const KlRuntime *runtime) { return runtime->program; }
const KlJournal *kl_runtime_get_journal(const KlRuntime *runtime) { return runtime->journal; }
guint kl_runtime_get_journal_position(const KlRuntime *runtime) {
  return runtime->journal_position;
}
const uint8_t *kl_runtime_get_image(const KlRuntime *runtime) { return runtime->image; }
size_t kl_runtime_get_image_size(const KlRuntime *runtime) { return runtime->image_size; }
uint32_t kl_runtime_get_io_offset(const KlRuntime *runtime) { return runtime->program->image->len; }
KlMachine *kl_runtime_get_machine(KlRuntime *runtime) { return runtime->machine; }
const KlEvent *kl_runtime_get_fault(const KlRuntime *runtime) { return runtime->fault; }
bool kl_runtime_is_in_cycle(const KlRuntime *runtime) { return runtime->is_in_cycle; }

void kl_runtime_write(KlRuntime *runtime, KlPlace place, KlValue value) {
  kl_journal_add_write(runtime->journal, header_of(runtime)->cycle + 1, place, value);
  if (!runtime->is_in_cycle)
    apply_journal(runtime);
}

void kl_runtime_request(KlRuntime *runtime, const void *request, size_t size) {
  kl_journal_add_request(runtime->journal, header_of(runtime)->cycle + 1, request, size);
  if (!runtime->is_in_cycle)
    apply_journal(runtime);
}

static void start_cycle(KlRuntime *runtime) {
  apply_journal(runtime);
  KlImageHeader *header = header_of(runtime);
  if (header->cycle++ > 0)
    header->now_us += header->period_us;
  runtime->is_in_cycle = true;
  runtime->events_in_cycle = runtime->warnings_in_cycle = runtime->dropped_in_cycle = 0;
  if (runtime->backend->read_inputs != NULL)
    runtime->backend->read_inputs(runtime->io, runtime->io_memory);
  kl_machine_start_cycle(runtime->machine, runtime->settings.loop_limit);
}

static void report_dropped_events(const KlRuntime *runtime) {
  if (runtime->dropped_in_cycle == 0)
    return;
  g_autofree char *text =
      g_strdup_printf(_("Events dropped: %llu; the limit for one cycle is %d"),
                      (unsigned long long)runtime->dropped_in_cycle, KL_MAX_EVENTS_PER_CYCLE);
  KlEvent event = make_event(runtime, KL_STATUS_DIAGNOSTIC, (KlOrigin){ 0 }, text);
  deliver(runtime, &event);
}

static void end_cycle(KlRuntime *runtime) {
  if (runtime->backend->write_outputs != NULL)
    runtime->backend->write_outputs(runtime->io, runtime->io_memory);
  report_dropped_events(runtime);
  runtime->is_in_cycle = false;
}

static void fail(KlRuntime *runtime, KlHalt halt) {
  g_autoptr(GArray) frames = kl_machine_get_frames(runtime->machine);
  KlOrigin origin = g_array_index(frames, KlFrame, 0).origin;

  unsigned long long limit = runtime->settings.loop_limit;
  g_autofree char *text =
      halt == KL_HALT_LOOP_LIMIT
          ? g_strdup_printf(_("Stopped at the loop limit: more than %llu passes in one cycle"),
                            limit)
          : g_strdup_printf(_("Stopped at the call limit: more than %llu calls in one cycle"),
                            limit * KL_CALLS_PER_LOOP_PASS);
  report_dropped_events(runtime);
  KlEvent event = make_event(runtime, KL_STATUS_ALARM, origin, text);
  runtime->fault = kl_event_copy(&event);
  g_autofree char *placed = kl_origin_append_to(origin, text);
  event.text = placed;
  deliver(runtime, &event);
}

KlProgress kl_runtime_advance(KlRuntime *runtime) {
  if (runtime->fault != NULL)
    return KL_PROGRESS_FAULT;
  if (!runtime->is_in_cycle)
    start_cycle(runtime);
  KlHalt halt = kl_machine_run(runtime->machine);
  switch (halt) {
  case KL_HALT_FINISHED:
    end_cycle(runtime);
    return KL_PROGRESS_CYCLE_ENDED;
  case KL_HALT_TRAP:
    return KL_PROGRESS_TRAPPED;
  case KL_HALT_YIELD:
    return KL_PROGRESS_YIELDED;
  default:
    fail(runtime, halt);
    return KL_PROGRESS_FAULT;
  }
}

bool kl_runtime_run_cycle(KlRuntime *runtime) {
  KlProgress progress = KL_PROGRESS_YIELDED;
  while (progress == KL_PROGRESS_YIELDED || progress == KL_PROGRESS_TRAPPED)
    progress = kl_runtime_advance(runtime);
  return progress == KL_PROGRESS_CYCLE_ENDED;
}
