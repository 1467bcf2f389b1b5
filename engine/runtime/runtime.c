#include "engine/base/limits.h"
#include "engine/runtime/runtime-private.h"

#include <glib/gi18n-lib.h>

#define FOR_EACH_SERVICE(runtime, hook)                                             \
  for (KlService **service = (runtime)->host.services; *service != NULL; service++) \
    if ((*service)->class->hook != NULL)                                            \
  (*service)->class->hook(*service)

#define RUN_PHASE(runtime, hook, its_phase) \
  FOR_EACH_SERVICE(runtime, hook),          \
      kl_runtime_settle(runtime, (KlActor){ its_phase, (*service)->class })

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

KlRuntime *kl_runtime_new(KlProgram *program, const KlRuntimeSettings *settings, KlIo *io,
                          KlJournal *journal) {
  static const KlIoBackend unconnected = { .id = "none" };
  KlRuntime *runtime = g_new(KlRuntime, 1);
  *runtime = (KlRuntime){
    .host.is_replaying = settings->replayed_cycles > 0,
    .present.cycle = settings->replayed_cycles,
    .early_events = g_ptr_array_new_with_free_func((GDestroyNotify)kl_event_free),
    .program = kl_program_ref(program),
    .settings = *settings,
    .io = io,
    .backend = io != NULL ? io->backend : &unconnected,
    .journal = journal != NULL ? journal : kl_journal_new(),
    .setup = kl_journal_new(),
  };
  kl_runtime_keep_setup(runtime, runtime->journal);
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
  runtime->settings.predecessor = NULL;
  if (runtime->backend->start != NULL)
    runtime->backend->start(io, runtime->io_memory);
  kl_runtime_apply_before_cycle(runtime);
  return runtime;
}

void kl_runtime_free(KlRuntime *runtime) {
  stop_services(runtime);
  g_ptr_array_unref(runtime->early_events);
  if (runtime->backend->close != NULL)
    runtime->backend->close(runtime->io);
  g_clear_pointer(&runtime->fault, kl_event_free);
  kl_journal_free(runtime->journal);
  kl_journal_free(runtime->setup);
  kl_machine_free(runtime->machine);
  kl_program_unref(runtime->program);
  g_free(runtime->host.image);
  g_free(runtime);
}

void kl_runtime_set_event_func(KlRuntime *runtime, KlEventFunc func, void *data) {
  runtime->event_func = func;
  runtime->event_data = data;
  for (guint i = runtime->early_events_told; func != NULL && i < runtime->early_events->len; i++)
    func(runtime->early_events->pdata[i], data);
  runtime->early_events_told = runtime->early_events->len;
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

const KlRuntimeSettings *kl_runtime_get_settings(const KlRuntime *runtime) {
  return &runtime->settings;
}

void kl_runtime_set_observer(KlRuntime *runtime, KlObserver observer, void *data) {
  runtime->observer = observer;
  runtime->observer_data = data;
}

void kl_runtime_set_outlet(KlRuntime *runtime, KlOutlet *outlet) { runtime->outlet = outlet; }
KlOutlet *kl_runtime_get_outlet(const KlRuntime *runtime) { return runtime->outlet; }

static void call_backend(KlRuntime *runtime, void (*hook)(KlIo *io, KlIoMemory memory)) {
  if (hook == NULL)
    return;
  hook(runtime->io, runtime->io_memory);
  kl_runtime_settle(runtime, (KlActor){ .phase = KL_PHASE_IO });
}

static void process_inputs(KlRuntime *runtime) {
  RUN_PHASE(runtime, before_inputs, KL_PHASE_INPUTS);
  RUN_PHASE(runtime, before_programs, KL_PHASE_INPUTS);
}

static void start_cycle(KlRuntime *runtime) {
  kl_runtime_apply_before_cycle(runtime);
  if (kl_runtime_has_outlet(runtime))
    runtime->outlet->before_cycle(runtime->outlet, runtime);
  KlImageHeader *header = header_of(runtime);
  if (header->cycle++ > 0)
    header->now_us += header->period_us;
  runtime->is_in_cycle = true;
  runtime->events_in_cycle = runtime->warnings_in_cycle = runtime->dropped_in_cycle = 0;
  call_backend(runtime, runtime->backend->read_inputs);
  RUN_PHASE(runtime, before_plant, KL_PHASE_PLANT);
  if (runtime->program->tree->plant_entries->len == 0)
    process_inputs(runtime);
  kl_machine_start_cycle(runtime->machine, runtime->settings.loop_limit);
  kl_runtime_apply_in_cycle(runtime);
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
  RUN_PHASE(runtime, after_programs, KL_PHASE_OUTPUTS);
  call_backend(runtime, runtime->backend->write_outputs);
  RUN_PHASE(runtime, end_cycle, KL_PHASE_END);
  report_dropped_events(runtime);
  /* A flood in this cycle must not crowd out what the journal logs before the next. */
  runtime->events_in_cycle = 0;
  runtime->is_in_cycle = false;
  if (kl_runtime_has_outlet(runtime))
    runtime->outlet->after_cycle(runtime->outlet, runtime);
  if (runtime->host.is_replaying)
    kl_runtime_catch_up(runtime);
}

static char *describe_halt(const KlRuntime *runtime, KlHalt halt) {
  unsigned long long limit = runtime->settings.loop_limit;
  if (halt == KL_HALT_LOOP_LIMIT)
    return g_strdup_printf(_("Stopped at the loop limit: more than %llu passes in one cycle"),
                           limit);
  if (halt == KL_HALT_CALL_LIMIT)
    return g_strdup_printf(_("Stopped at the call limit: more than %llu calls in one cycle"),
                           limit * KL_CALLS_PER_LOOP_PASS);
  g_autofree char *overrun = kl_machine_describe_overrun(runtime->machine);
  return g_strdup_printf(_("Stopped: %s"), overrun);
}

static void fail(KlRuntime *runtime, KlHalt halt) {
  if (kl_runtime_has_outlet(runtime))
    runtime->outlet->hold(runtime->outlet, true);
  g_autoptr(GArray) frames = kl_machine_get_frames(runtime->machine);
  KlOrigin origin = g_array_index(frames, KlFrame, 0).origin;

  g_autofree char *text = describe_halt(runtime, halt);
  report_dropped_events(runtime);
  g_autofree char *placed = kl_origin_append_to(origin, text);
  KlEvent event = kl_runtime_log(
      runtime, (KlEvent){ .status = KL_STATUS_ALARM, .origin = origin, .text = placed });
  event.text = text;
  runtime->fault = kl_event_copy(&event);
  runtime->host.is_replaying = false;
}

static void keep_appointment(KlRuntime *runtime) {
  kl_runtime_settle(runtime, (KlActor){ .phase = KL_PHASE_PROGRAM });
  kl_runtime_apply_in_cycle(runtime);
  if (runtime->host.is_replaying)
    kl_runtime_catch_up(runtime);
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
    if (kl_machine_is_at(runtime->machine, KL_TRAP_JOURNAL))
      keep_appointment(runtime);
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
