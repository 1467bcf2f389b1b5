#include "ui/bench/kl-bench.h"

#include "engine/debug/reporter.h"
#include "engine/library/word.h"
#include "engine/runtime/pacer.h"
#include "simio/sim/sim.h"
#include "ui/bench/kl-bench-text.h"
#include "ui/model/kl-display.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A run takes at most BUSY_US at a time, so that the window stays live at any speed. */
enum { TICK_MS = 30, BUSY_US = 8000 };

struct _KlBench {
  GObject parent_instance;
  KlBenchCall *call;
  KlRuntime *runtime;
  KlDebugger *debugger;
  KlReporter *reporter;
  KlEventList *events;
  GArray *traces;
  int64_t period_us;
  double speed;
  KlPacer pacer;
  guint tick_source; /* while it runs */
};

G_DEFINE_FINAL_TYPE(KlBench, kl_bench, G_TYPE_OBJECT)

static void emit_changed(KlBench *self) { g_signal_emit_by_name(self, "changed"); }

const KlBenchCall *kl_bench_get_call(KlBench *self) { return self->call; }
const GArray *kl_bench_get_traces(KlBench *self) { return self->traces; }
KlEventList *kl_bench_get_events(KlBench *self) { return self->events; }
int64_t kl_bench_get_period(KlBench *self) { return self->period_us; }
bool kl_bench_is_running(KlBench *self) { return self->tick_source != 0; }

uint64_t kl_bench_get_cycle(KlBench *self) {
  return kl_image_header(kl_runtime_get_image(self->runtime))->cycle;
}

/* Values */

KlValue kl_bench_get_value(KlBench *self, const KlBenchPort *port) {
  return kl_value_load(kl_runtime_get_image(self->runtime), port->place);
}

static bool is_made_of_bits(const KlBenchPort *port) {
  return port->bits != NULL && !kl_bit_is_code(port->bits) && kl_type_is_integer(port->place.type);
}

char *kl_bench_format_value(KlBench *self, const KlBenchPort *port) {
  KlValue value = kl_bench_get_value(self, port);
  if (is_made_of_bits(port))
    return kl_word_format_hex(value);
  if (!port->is_duration)
    return kl_display_exact(value);
  g_autofree char *seconds =
      kl_value_format(kl_value_real(KL_TYPE_F64, kl_value_to_double(value) / G_USEC_PER_SEC));
  return g_strdup_printf(_("%s s"), seconds);
}

static KlGenerator load_generator(const KlRuntime *runtime, const KlBenchPort *input) {
  return kl_sim_get_generator(kl_runtime_get_image(runtime) + kl_runtime_get_io_offset(runtime),
                              input->place);
}

static void store_generator(KlRuntime *runtime, const KlBenchPort *input, KlGenerator generator) {
  KlSimRequest request = kl_sim_request_generator(input->place, generator);
  kl_runtime_request(runtime, &request, sizeof request);
}

KlGenerator kl_bench_get_generator(KlBench *self, const KlBenchPort *input) {
  return load_generator(self->runtime, input);
}

void kl_bench_set_generator(KlBench *self, const KlBenchPort *input, KlGenerator generator) {
  store_generator(self->runtime, input, generator);
  emit_changed(self);
}

void kl_bench_set_value(KlBench *self, const KlBenchPort *input, KlValue value) {
  kl_runtime_write(self->runtime, input->place, value);
  emit_changed(self);
}

char *kl_bench_format_code(KlBench *self) {
  KlValue values[KL_MAX_ARGUMENTS] = { 0 };
  for (guint i = 0; i < self->call->inputs->len; i++) {
    const KlBenchPort *input = kl_port_at(self->call->inputs, i);
    if (kl_bench_get_generator(self, input).wave == KL_WAVE_NONE)
      values[i] = kl_bench_get_value(self, input);
  }
  return kl_bench_call_format(self->call, values);
}

/* Running */

static void record(KlBench *self) {
  uint64_t cycle = kl_bench_get_cycle(self);
  for (guint i = 0; i < self->traces->len; i++) {
    KlBenchTrace *trace = &g_array_index(self->traces, KlBenchTrace, i);
    KlValue word = kl_bench_get_value(self, trace->port);
    double value =
        trace->bit != NULL ? kl_bit_is_present(trace->bit, word) : kl_value_to_double(word);
    if (cycle == 1)
      trace->first = value;
    trace->has_changed |= value != trace->first && !(isnan(value) && isnan(trace->first));
    KlPenSample sample = { (int64_t)(cycle - 1) * self->period_us, value, value, value };
    kl_pen_history_append(trace->history, &sample, self->period_us);
  }
}

static void run_cycle(KlBench *self) {
  if (kl_runtime_run_cycle(self->runtime))
    record(self);
  else
    g_clear_handle_id(&self->tick_source, g_source_remove);
}

/* The place in a warning's text is in a program that the user never sees. */
static void drop_origin(KlEvent *event) {
  if (event->origin.source == NULL)
    return;
  g_autofree char *suffix = kl_origin_append_to(event->origin, "");
  if (g_str_has_suffix(event->text, suffix))
    event->text[strlen(event->text) - strlen(suffix)] = '\0';
}

static void publish(KlBench *self) {
  g_autoptr(KlReport) report = kl_reporter_make_report(self->reporter, self->debugger);
  for (guint i = 0; i < report->events->len; i++)
    drop_origin(report->events->pdata[i]);
  kl_event_list_record(self->events, report);
  emit_changed(self);
}

static gboolean on_tick(gpointer data) {
  KlBench *self = data;
  uint64_t before = kl_bench_get_cycle(self);
  int64_t start_us = g_get_monotonic_time();
  while (kl_bench_is_running(self) && kl_pacer_get_due(&self->pacer) <= start_us &&
         g_get_monotonic_time() - start_us < BUSY_US) {
    kl_pacer_tick(&self->pacer, start_us);
    run_cycle(self);
  }
  if (kl_bench_get_cycle(self) != before)
    publish(self);
  return G_SOURCE_CONTINUE;
}

void kl_bench_set_speed(KlBench *self, double speed) {
  self->speed = speed;
  kl_pacer_start(&self->pacer, self->period_us, speed, g_get_monotonic_time());
}

void kl_bench_set_running(KlBench *self, bool is_running) {
  if (is_running == kl_bench_is_running(self))
    return;
  g_clear_handle_id(&self->tick_source, g_source_remove);
  kl_bench_set_speed(self, self->speed);
  if (is_running)
    self->tick_source = g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, TICK_MS, on_tick, self, NULL);
  emit_changed(self);
}

void kl_bench_step(KlBench *self) {
  g_clear_handle_id(&self->tick_source, g_source_remove);
  run_cycle(self);
  publish(self);
}

/* Starting */

static void write_initial_inputs(KlRuntime *runtime, const GArray *inputs, int64_t start_us) {
  guint repeat = 0;
  for (guint i = 0; i < inputs->len; i++) {
    const KlBenchPort *input = kl_port_at(inputs, i);
    double initial = input->pin->initial;
    /* Repeated inputs count upwards, so that they can be told apart. */
    if ((input->pin->flags & KL_PIN_REPEATS) && initial != 0)
      initial += repeat++;
    /* What suits a generic pin as a number is taken for seconds. */
    bool is_generic = input->pin->type == KL_TYPE_GENERIC;
    if (is_generic && kl_type_is_temporal(input->place.type))
      initial *= 1000;
    if (input->place.type == KL_TYPE_DATETIME && (is_generic || initial == 0))
      initial += (double)start_us / 1000;
    KlValue value = input->place.type == KL_TYPE_STRING
                        ? (KlValue){ .type = KL_TYPE_STRING, .text = _("Text") }
                        : kl_value_real(input->place.type, initial);
    kl_runtime_write(runtime, input->place, value);
  }
}

static void copy_inputs(KlRuntime *runtime, const GArray *inputs, KlBench *from) {
  for (guint i = 0; i < MIN(inputs->len, from->call->inputs->len); i++) {
    const KlBenchPort *input = kl_port_at(inputs, i);
    const KlBenchPort *old = kl_port_at(from->call->inputs, i);
    if (kl_bench_is_fed_back(input) || (input->pin->flags & KL_PIN_VARIABLE))
      continue;
    if (input->place.type != old->place.type &&
        !(kl_type_is_number(input->place.type) && kl_type_is_number(old->place.type)))
      continue;
    kl_runtime_write(runtime, input->place, kl_bench_get_value(from, old));
    store_generator(runtime, input, kl_bench_get_generator(from, old));
  }
}

static void end_run(KlBench *self) {
  g_clear_handle_id(&self->tick_source, g_source_remove);
  g_clear_pointer(&self->reporter, kl_reporter_free);
  g_clear_pointer(&self->debugger, kl_debugger_free);
  g_clear_pointer(&self->runtime, kl_runtime_free);
}

static void note_event(const KlEvent *event, bool is_new, void *reporter) {
  kl_reporter_add_event(reporter, event);
}

/* `from`, which may be NULL or `self`, gives the inputs. */
static void start_run(KlBench *self, KlBench *from) {
  KlRuntimeSettings settings = { .period_us = self->period_us,
                                 .start_us = g_get_real_time() / G_USEC_PER_SEC * G_USEC_PER_SEC };
  KlRuntime *runtime = kl_runtime_new(self->call->program, &settings, kl_sim_new(), NULL);
  write_initial_inputs(runtime, self->call->inputs, settings.start_us);
  if (from != NULL)
    copy_inputs(runtime, self->call->inputs, from);
  end_run(self);
  self->runtime = runtime;
  self->reporter = kl_reporter_new();
  self->debugger = kl_debugger_new(
      runtime, &(KlDebugListener){ .note_event = note_event, .data = self->reporter });
}

void kl_bench_reset(KlBench *self) {
  start_run(self, self);
  for (guint i = 0; i < self->traces->len; i++) {
    KlBenchTrace *trace = &g_array_index(self->traces, KlBenchTrace, i);
    kl_pen_history_clear(trace->history);
    trace->has_changed = false;
  }
  kl_event_list_clear(self->events);
  emit_changed(self);
}

void kl_bench_set_period(KlBench *self, int64_t period_us) {
  if (period_us == self->period_us)
    return;
  self->period_us = period_us;
  kl_bench_reset(self);
}

static void add_trace(KlBench *self, KlBenchTrace trace) {
  trace.history = kl_pen_history_new();
  g_array_append_val(self->traces, trace);
}

static void add_traces(KlBench *self, const GArray *ports) {
  for (guint i = 0; i < ports->len; i++) {
    KlBenchTrace trace = { .port = kl_port_at(ports, i),
                           .is_output = ports == self->call->outputs };
    if (!trace.is_output && kl_bench_is_fed_back(trace.port))
      continue;
    if (trace.port->place.type != KL_TYPE_STRING && !is_made_of_bits(trace.port))
      add_trace(self, trace);
    for (guint k = 0; k < kl_bits_count(trace.port->bits); k++) {
      trace.bit = &trace.port->bits[k];
      if (!kl_bit_is_code(trace.bit))
        add_trace(self, trace);
    }
  }
}

KlBench *kl_bench_open(const KlBenchShape *shape, KlBench *previous, GError **error) {
  KlBenchCall *call = kl_bench_call_new(shape, error);
  if (call == NULL)
    return NULL;
  KlBench *self = g_object_new(KL_TYPE_BENCH, NULL);
  self->call = call;
  self->period_us = previous != NULL ? previous->period_us : G_TIME_SPAN_SECOND;
  self->speed = previous != NULL ? previous->speed : 1;
  add_traces(self, call->inputs);
  add_traces(self, call->outputs);
  bool is_same =
      previous != NULL && previous->call->shape.entry->function == shape->entry->function;
  start_run(self, is_same ? previous : NULL);
  return self;
}

static void clear_trace(gpointer data) { kl_pen_history_free(((KlBenchTrace *)data)->history); }

static void kl_bench_finalize(GObject *object) {
  KlBench *self = KL_BENCH(object);
  end_run(self);
  g_array_unref(self->traces);
  g_object_unref(self->events);
  kl_bench_call_free(self->call);
  G_OBJECT_CLASS(kl_bench_parent_class)->finalize(object);
}

static void kl_bench_class_init(KlBenchClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_bench_finalize;
  g_signal_new("changed", KL_TYPE_BENCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void kl_bench_init(KlBench *self) {
  self->events = kl_event_list_new();
  self->traces = g_array_new(FALSE, FALSE, sizeof(KlBenchTrace));
  g_array_set_clear_func(self->traces, clear_trace);
}
