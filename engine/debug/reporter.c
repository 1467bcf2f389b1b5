#include "engine/debug/reporter.h"

#include <math.h>

/* Between two reports. Past these, the oldest events are dropped and the oldest samples are merged.
 * The newest samples stay as they came, since a trend with a short span shows only them. */
enum { EVENTS_KEPT = 10000, RECENT_KEPT = 3072, MERGED_KEPT = 1024 };

typedef struct {
  KlPlace place;
  bool has_quality; /* the place is the value in a passport */
  GArray *samples;  /* those pushed out of `recent` */
  uint64_t stride;  /* how many of them are merged into one */
  uint64_t in_last; /* how many the last one has so far */
  GArray *recent;   /* a ring */
  guint oldest;     /* where the ring starts */
} Pen;

struct KlReporter {
  uint64_t kept_cycles;
  GPtrArray *events;
  uint64_t events_dropped;
  GArray *pens;
};

static GPtrArray *new_events(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)kl_event_free);
}

static Pen new_pen(KlPlace place, bool has_quality) {
  return (Pen){ .place = place,
                .has_quality = has_quality,
                .samples = g_array_new(FALSE, FALSE, sizeof(KlPenSample)),
                .stride = 1,
                .in_last = 1,
                .recent = g_array_new(FALSE, FALSE, sizeof(KlPenSample)) };
}

static void clear_pen(gpointer data) {
  Pen *pen = data;
  g_clear_pointer(&pen->samples, g_array_unref);
  g_clear_pointer(&pen->recent, g_array_unref);
}

static GArray *new_pens(void) {
  GArray *pens = g_array_new(FALSE, FALSE, sizeof(Pen));
  g_array_set_clear_func(pens, clear_pen);
  return pens;
}

void kl_reporter_add_event(KlReporter *reporter, const KlEvent *event) {
  if (reporter->events->len >= 2 * EVENTS_KEPT) {
    reporter->events_dropped += reporter->events->len - EVENTS_KEPT;
    g_ptr_array_remove_range(reporter->events, 0, reporter->events->len - EVENTS_KEPT);
  }
  g_ptr_array_add(reporter->events, kl_event_copy(event));
}

KlReporter *kl_reporter_new(void) {
  KlReporter *reporter = g_new(KlReporter, 1);
  *reporter =
      (KlReporter){ .kept_cycles = KL_ALL_CYCLES, .events = new_events(), .pens = new_pens() };
  return reporter;
}

void kl_reporter_free(KlReporter *reporter) {
  g_ptr_array_unref(reporter->events);
  g_array_unref(reporter->pens);
  g_free(reporter);
}

static Pen *find_pen(const GArray *pens, KlPlace place) {
  for (guint i = 0; i < pens->len; i++) {
    Pen *pen = &g_array_index(pens, Pen, i);
    if (pen->samples != NULL && pen->place.offset == place.offset && pen->place.type == place.type)
      return pen;
  }
  return NULL;
}

static bool is_point(const KlProgram *program, KlPlace place) {
  const GPtrArray *variables = kl_program_get_tree(program)->variables;
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->storage == KL_STORAGE_POINT && variable->offset == place.offset)
      return true;
  }
  return false;
}

void kl_reporter_set_pens(KlReporter *reporter, const KlProgram *program, const KlPlace *places,
                          guint count) {
  g_autoptr(GArray) old_pens = reporter->pens;
  reporter->pens = new_pens();
  for (guint i = 0; i < count; i++) {
    if (find_pen(reporter->pens, places[i]) != NULL)
      continue;
    Pen *old = find_pen(old_pens, places[i]);
    Pen pen = old != NULL ? *old : new_pen(places[i], is_point(program, places[i]));
    if (old != NULL)
      *old = (Pen){ 0 };
    g_array_append_val(reporter->pens, pen);
  }
}

void kl_reporter_carry_over(KlReporter *reporter, const KlCarryOver *carry_over) {
  for (guint i = reporter->pens->len; i-- > 0;)
    if (!kl_carry_over_move(carry_over, &g_array_index(reporter->pens, Pen, i).place.offset))
      g_array_remove_index(reporter->pens, i);
  for (guint i = 0; i < reporter->events->len; i++)
    kl_carry_over_move(carry_over, &((KlEvent *)reporter->events->pdata[i])->counter);
}

static KlPenSample merge(KlPenSample earlier, KlPenSample later) {
  later.min = fmin(earlier.min, later.min);
  later.max = fmax(earlier.max, later.max);
  return later;
}

static void halve(Pen *pen) {
  KlPenSample *samples = &g_array_index(pen->samples, KlPenSample, 0);
  size_t count = pen->samples->len;
  for (size_t i = 0; i < count; i += 2)
    samples[i / 2] = merge(samples[i], samples[MIN(i + 1, count - 1)]);
  g_array_set_size(pen->samples, (guint)(count + 1) / 2);
  pen->stride *= 2;
}

static void add_merged(Pen *pen, KlPenSample sample) {
  if (pen->in_last < pen->stride) {
    KlPenSample *last = &g_array_index(pen->samples, KlPenSample, pen->samples->len - 1);
    *last = merge(*last, sample);
    pen->in_last++;
    return;
  }
  if (pen->samples->len >= MERGED_KEPT)
    halve(pen);
  g_array_append_val(pen->samples, sample);
  pen->in_last = 1;
}

static void add_sample(Pen *pen, KlPenSample sample) {
  if (pen->recent->len < RECENT_KEPT) {
    g_array_append_val(pen->recent, sample);
    return;
  }
  KlPenSample *oldest = &g_array_index(pen->recent, KlPenSample, pen->oldest);
  add_merged(pen, *oldest);
  *oldest = sample;
  pen->oldest = (pen->oldest + 1) % RECENT_KEPT;
}

static void add_samples(Pen *pen, const GArray *samples) {
  for (guint i = 0; i < samples->len; i++)
    add_sample(pen, g_array_index(samples, KlPenSample, i));
}

/* Returns all the pen's samples, oldest first, and leaves it empty. */
static GArray *take_samples(Pen *pen) {
  GArray *samples = g_steal_pointer(&pen->samples);
  for (guint i = 0; i < pen->recent->len; i++)
    g_array_append_val(samples,
                       g_array_index(pen->recent, KlPenSample, (pen->oldest + i) % RECENT_KEPT));
  clear_pen(pen);
  *pen = new_pen(pen->place, pen->has_quality);
  return samples;
}

static double load(const Pen *pen, const uint8_t *image) {
  const void *passport = image + pen->place.offset;
  if (pen->has_quality && ((const KlPassport *)passport)->quality < KL_QUALITY_UNCERTAIN)
    return NAN;
  return kl_value_to_double(kl_value_load(image, pen->place));
}

void kl_reporter_drop_future(KlReporter *reporter, const uint8_t *image) {
  const KlImageHeader *header = kl_image_header(image);
  reporter->kept_cycles = MIN(reporter->kept_cycles, header->cycle);
  GPtrArray *events = reporter->events;
  while (events->len > 0 &&
         ((const KlEvent *)events->pdata[events->len - 1])->cycle > header->cycle)
    g_ptr_array_remove_index(events, events->len - 1);
  for (guint i = 0; i < reporter->pens->len; i++) {
    Pen *pen = &g_array_index(reporter->pens, Pen, i);
    g_autoptr(GArray) samples = take_samples(pen);
    for (guint j = 0; header->cycle > 0 && j < samples->len &&
                      g_array_index(samples, KlPenSample, j).time_us <= header->now_us;
         j++)
      add_sample(pen, g_array_index(samples, KlPenSample, j));
  }
}

void kl_reporter_sample(KlReporter *reporter, const uint8_t *image) {
  for (guint i = 0; i < reporter->pens->len; i++) {
    Pen *pen = &g_array_index(reporter->pens, Pen, i);
    double value = load(pen, image);
    add_sample(pen, (KlPenSample){ .time_us = kl_image_header(image)->now_us,
                                   .last = value,
                                   .min = value,
                                   .max = value });
  }
}

static void clear_pen_samples(gpointer data) { g_array_unref(((KlPenSamples *)data)->samples); }

static GArray *hand_over_samples(KlReporter *reporter) {
  GArray *pens = g_array_new(FALSE, FALSE, sizeof(KlPenSamples));
  g_array_set_clear_func(pens, clear_pen_samples);
  for (guint i = 0; i < reporter->pens->len; i++) {
    Pen *pen = &g_array_index(reporter->pens, Pen, i);
    KlPenSamples samples = { .place = pen->place };
    samples.samples = take_samples(pen);
    g_array_append_val(pens, samples);
  }
  return pens;
}

static GArray *count_hits(const KlDebugger *debugger) {
  const GPtrArray *breakpoints = kl_debugger_list_breakpoints(debugger);
  GArray *counts = g_array_new(FALSE, FALSE, sizeof(KlHitCount));
  for (guint i = 0; i < breakpoints->len; i++) {
    const KlBoundBreakpoint *bound = breakpoints->pdata[i];
    g_array_append_val(counts, ((KlHitCount){ bound->given.id, bound->hits }));
  }
  return counts;
}

KlReport *kl_reporter_make_report(KlReporter *reporter, const KlDebugger *debugger) {
  const KlRuntime *runtime = kl_debugger_get_runtime(debugger);
  const KlEvent *fault = kl_runtime_get_fault(runtime);
  KlReport *report = g_atomic_rc_box_new(KlReport);
  *report = (KlReport){
    .program = kl_program_ref(kl_runtime_get_program(runtime)),
    .state = kl_debugger_get_state(debugger),
    .image = g_memdup2(kl_runtime_get_image(runtime), kl_runtime_get_image_size(runtime)),
    .io_offset = kl_runtime_get_io_offset(runtime),
    .frames = kl_debugger_get_frames(debugger),
    .fault = fault != NULL ? kl_event_copy(fault) : NULL,
    .explanation = g_strdup(kl_debugger_explain_stop(debugger)),
    .hit = kl_debugger_get_hit(debugger),
    .hits = count_hits(debugger),
    .moment = kl_runtime_get_moment(runtime),
    .present = kl_runtime_get_present(runtime),
    .is_in_past = kl_runtime_is_in_past(runtime),
    .first_cycle = kl_debugger_get_first_cycle(debugger),
    .kept_cycles = reporter->kept_cycles,
    .events = reporter->events,
    .events_dropped = reporter->events_dropped,
    .pens = hand_over_samples(reporter),
  };
  reporter->events = new_events();
  reporter->events_dropped = 0;
  reporter->kept_cycles = KL_ALL_CYCLES;
  return report;
}

void kl_reporter_take_back(KlReporter *reporter, KlReport *report) {
  g_ptr_array_extend_and_steal(report->events, reporter->events);
  reporter->events = report->events;
  report->events = new_events();
  reporter->events_dropped += report->events_dropped;
  reporter->kept_cycles = MIN(reporter->kept_cycles, report->kept_cycles);
  for (guint i = 0; i < report->pens->len; i++) {
    const KlPenSamples *earlier = &g_array_index(report->pens, KlPenSamples, i);
    Pen *pen = find_pen(reporter->pens, earlier->place);
    if (pen == NULL)
      continue;
    g_autoptr(GArray) later = take_samples(pen);
    add_samples(pen, earlier->samples);
    add_samples(pen, later);
  }
  kl_report_unref(report);
}
