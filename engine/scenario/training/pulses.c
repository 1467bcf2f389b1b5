#include "engine/scenario/training/pulses.h"

#include "engine/base/image.h"
#include "engine/runtime/replay.h"
#include "engine/vm/place-name.h"

enum { PULSE_US = 500000 };

typedef struct {
  char *name;
  uint64_t begun, due; /* the 1 and the 0 are written after these cycles */
} Pulse;

struct KlPulses {
  GArray *list; /* Pulse, by `due`; ended ones too, for going back */
};

static void clear_pulse(gpointer pulse) { g_free(((Pulse *)pulse)->name); }

KlPulses *kl_pulses_new(void) {
  KlPulses *pulses = g_new(KlPulses, 1);
  pulses->list = g_array_new(FALSE, FALSE, sizeof(Pulse));
  g_array_set_clear_func(pulses->list, clear_pulse);
  return pulses;
}

void kl_pulses_free(KlPulses *pulses) {
  g_array_unref(pulses->list);
  g_free(pulses);
}

/* Of a pulse, rounded up. */
static int64_t count_cycles(int64_t period_us) { return (PULSE_US + period_us - 1) / period_us; }

static const Pulse *get(const KlPulses *pulses, guint index) {
  return &g_array_index(pulses->list, Pulse, index);
}

static uint64_t get_cycle(const KlRuntime *runtime) {
  return kl_image_header(kl_runtime_get_image(runtime))->cycle;
}

void kl_pulses_begin(KlPulses *pulses, const KlRuntime *runtime, KlPlace place) {
  int64_t length = count_cycles(kl_runtime_get_settings(runtime)->period_us);
  Pulse pulse = { .name = kl_program_name_place(kl_runtime_get_program(runtime), place),
                  .begun = get_cycle(runtime),
                  .due = get_cycle(runtime) + (uint64_t)length };
  /* An online change may have lengthened the period. */
  if (pulses->list->len > 0)
    pulse.due = MAX(pulse.due, get(pulses, pulses->list->len - 1)->due);
  if (pulse.name != NULL)
    g_array_append_val(pulses->list, pulse);
}

static bool is_prolonged(const KlPulses *pulses, guint index) {
  for (guint i = index + 1; i < pulses->list->len; i++)
    if (g_str_equal(get(pulses, i)->name, get(pulses, index)->name))
      return true;
  return false;
}

static bool find_place(const Pulse *pulse, const KlRuntime *runtime, KlPlace *place) {
  return kl_program_find_writable(kl_runtime_get_program(runtime), pulse->name, NULL, place, NULL);
}

void kl_pulses_before_cycle(KlPulses *pulses, KlRuntime *runtime) {
  uint64_t now = get_cycle(runtime);
  for (guint i = pulses->list->len; i-- > 0 && get(pulses, i)->due >= now;) {
    KlPlace place;
    if (get(pulses, i)->due == now && !is_prolonged(pulses, i) &&
        find_place(get(pulses, i), runtime, &place))
      kl_runtime_write(runtime, place, kl_value_real(place.type, 0));
  }
}

void kl_pulses_end_in(const KlPulses *pulses, const KlRuntime *runtime, KlSnapshot *snapshot) {
  uint64_t now = kl_moment_count_cycles(kl_runtime_get_moment(runtime));
  for (guint i = pulses->list->len; i-- > 0 && get(pulses, i)->due >= now;) {
    KlPlace place;
    if (get(pulses, i)->begun <= now && find_place(get(pulses, i), runtime, &place))
      kl_snapshot_amend(snapshot, place, kl_value_real(place.type, 0));
  }
}

void kl_pulses_rewind(KlPulses *pulses, KlMoment moment) {
  guint kept = pulses->list->len;
  while (kept > 0 && get(pulses, kept - 1)->begun >= moment.cycle)
    kept--;
  g_array_set_size(pulses->list, kept);
}
