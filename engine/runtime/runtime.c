#include "engine/base/limits.h"
#include "engine/runtime/runtime-private.h"

#include <glib/gi18n-lib.h>

#define FOR_EACH_SERVICE(runtime, hook)                                             \
  for (KlService **service = (runtime)->host.services; *service != NULL; service++) \
    if ((*service)->class->hook != NULL)                                            \
  (*service)->class->hook(*service)

static void start_services(KlRuntime *runtime) {
  GPtrArray *services = g_ptr_array_new();
  for (guint i = 0; i < runtime->program->services->len; i++) {
    KlPreparedService prepared = g_array_index(runtime->program->services, KlPreparedService, i);
    KlService *service = g_malloc0(MAX(prepared.class->size, sizeof *service));
    *service = (KlService){ .class = prepared.class,
                            .setup = prepared.setup,
                            .host = &runtime->host,
                            .settings = &runtime->settings };
    g_ptr_array_add(services, service);
  }
  g_ptr_array_add(services, NULL);
  runtime->host.services = (KlService **)g_ptr_array_free(services, FALSE);
  FOR_EACH_SERVICE(runtime, start);
}

static void stop_services(KlRuntime *runtime) {
  FOR_EACH_SERVICE(runtime, stop);
  for (KlService **service = runtime->host.services; *service != NULL; service++)
    g_free(*service);
  g_free(runtime->host.services);
}

static void apply_entry(KlRuntime *runtime, const KlJournalEntry *entry) {
  if (entry->kind == KL_JOURNAL_WRITE) {
    memcpy(runtime->host.image + entry->place.offset, entry->data, entry->size);
    if (runtime->backend->note_write != NULL)
      runtime->backend->note_write(runtime->io, runtime->io_memory, entry->place);
  } else if (entry->kind == KL_JOURNAL_COMMAND) {
    KlService *service = kl_host_get_service(&runtime->host, entry->service);
    if (service != NULL)
      service->class->apply(service, entry->data, entry->size);
  } else if (runtime->backend->apply != NULL) {
    runtime->backend->apply(runtime->io, runtime->io_memory, entry->data, entry->size);
  }
}

/* Carries out the entries for the cycle that comes next. */
static void apply_journal(KlRuntime *runtime) {
  for (; runtime->journal_position < kl_journal_get_length(runtime->journal);
       runtime->journal_position++) {
    KlJournalEntry entry = kl_journal_get(runtime->journal, runtime->journal_position);
    if (entry.cycle > header_of(runtime)->cycle + 1)
      break;
    apply_entry(runtime, &entry);
  }
}

KlRuntime *kl_runtime_new(KlProgram *program, const KlRuntimeSettings *settings, KlIo *io,
                          KlJournal *journal) {
  static const KlIoBackend unconnected = { .id = "none" };
  KlRuntime *runtime = g_new(KlRuntime, 1);
  *runtime = (KlRuntime){
    .host.is_replaying = settings->replayed_cycles > 0,
    .early_events = g_ptr_array_new_with_free_func((GDestroyNotify)kl_event_free),
    .program = kl_program_ref(program),
    .settings = *settings,
    .io = io,
    .backend = io != NULL ? io->backend : &unconnected,
    .journal = journal != NULL ? journal : kl_journal_new(),
  };
  kl_runtime_init_host(runtime);
  if (settings->loop_limit == 0)
    runtime->settings.loop_limit = KL_DEFAULT_LOOP_LIMIT;

  runtime->image_size = program->image->len + runtime->backend->state_size;
  runtime->host.image =
      memcpy(g_malloc0(runtime->image_size), program->image->data, program->image->len);
  header_of(runtime)->now_us = settings->start_us;
  header_of(runtime)->period_us = settings->period_us;
  runtime->io_memory = (KlIoMemory){ .image = runtime->host.image,
                                     .state = runtime->host.image + program->image->len,
                                     .host = &runtime->host };
  runtime->machine = kl_machine_new(program, runtime->host.image, &runtime->host);
  start_services(runtime);
  if (runtime->backend->start != NULL)
    runtime->backend->start(io, runtime->io_memory);
  apply_journal(runtime);
  return runtime;
}

void kl_runtime_free(KlRuntime *runtime) {
  stop_services(runtime);
  g_ptr_array_unref(runtime->early_events);
  if (runtime->backend->close != NULL)
    runtime->backend->close(runtime->io);
  g_clear_pointer(&runtime->fault, kl_event_free);
  kl_journal_free(runtime->journal);
  kl_machine_free(runtime->machine);
  kl_program_unref(runtime->program);
  g_free(runtime->host.image);
  g_free(runtime);
}

void kl_runtime_set_event_func(KlRuntime *runtime, KlEventFunc func, void *data) {
  runtime->event_func = func;
  runtime->event_data = data;
  for (guint i = 0; func != NULL && i < runtime->early_events->len; i++)
    func(runtime->early_events->pdata[i], data);
  g_ptr_array_set_size(runtime->early_events, 0);
}

KlProgram *kl_runtime_get_program(const KlRuntime *runtime) { return runtime->program; }
const KlJournal *kl_runtime_get_journal(const KlRuntime *runtime) { return runtime->journal; }
guint kl_runtime_get_journal_position(const KlRuntime *runtime) {
  return runtime->journal_position;
}
const uint8_t *kl_runtime_get_image(const KlRuntime *runtime) { return runtime->host.image; }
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

void kl_runtime_command(KlRuntime *runtime, const KlServiceClass *service, const void *command,
                        size_t size) {
  kl_journal_add_command(runtime->journal, header_of(runtime)->cycle + 1, service, command, size);
  if (!runtime->is_in_cycle)
    apply_journal(runtime);
}

static void process_inputs(KlRuntime *runtime) { FOR_EACH_SERVICE(runtime, before_programs); }

static void start_cycle(KlRuntime *runtime) {
  runtime->host.is_replaying = header_of(runtime)->cycle < runtime->settings.replayed_cycles;
  apply_journal(runtime);
  KlImageHeader *header = header_of(runtime);
  if (header->cycle++ > 0)
    header->now_us += header->period_us;
  runtime->is_in_cycle = true;
  runtime->events_in_cycle = runtime->warnings_in_cycle = runtime->dropped_in_cycle = 0;
  if (runtime->backend->read_inputs != NULL)
    runtime->backend->read_inputs(runtime->io, runtime->io_memory);
  FOR_EACH_SERVICE(runtime, before_plant);
  if (runtime->program->tree->plant_entries->len == 0)
    process_inputs(runtime);
  kl_machine_start_cycle(runtime->machine, runtime->settings.loop_limit);
}

static void report_dropped_events(KlRuntime *runtime) {
  if (runtime->dropped_in_cycle == 0)
    return;
  g_autofree char *text =
      g_strdup_printf(_("Events dropped: %llu; the limit for one cycle is %d"),
                      (unsigned long long)runtime->dropped_in_cycle, KL_MAX_EVENTS_PER_CYCLE);
  kl_runtime_log(runtime, (KlEvent){ .status = KL_STATUS_DIAGNOSTIC, .text = text });
}

static void end_cycle(KlRuntime *runtime) {
  FOR_EACH_SERVICE(runtime, after_programs);
  if (runtime->backend->write_outputs != NULL)
    runtime->backend->write_outputs(runtime->io, runtime->io_memory);
  FOR_EACH_SERVICE(runtime, end_cycle);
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
  g_autofree char *placed = kl_origin_append_to(origin, text);
  KlEvent event = kl_runtime_log(
      runtime, (KlEvent){ .status = KL_STATUS_ALARM, .origin = origin, .text = placed });
  event.text = text;
  runtime->fault = kl_event_copy(&event);
}

KlProgress kl_runtime_advance(KlRuntime *runtime) {
  if (runtime->fault != NULL)
    return KL_PROGRESS_FAULT;
  if (!runtime->is_in_cycle)
    start_cycle(runtime);
  KlHalt halt = kl_machine_run(runtime->machine);
  if (halt == KL_HALT_PLANT_DONE) {
    process_inputs(runtime);
    halt = kl_machine_run(runtime->machine);
  }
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
