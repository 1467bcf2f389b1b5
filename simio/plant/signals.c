/* The signals of the controller's inputs, between the plant and input processing. */
#include "engine/points/database.h"
#include "simio/plant/plant-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* A passport's value and signal, bit for bit. */
typedef struct {
  uint32_t value, raw;
} Bits;

/* A signal that has faults. It is distorted in place, so that users see it as the controller does,
 * and is put right for the plant in each cycle. */
typedef struct {
  KlFailureSet failures;
  double drift;
  float frozen;
  uint32_t point; /* 0 if the slot is free */
  Bits truth, shown;
  uint32_t is_distorted; /* and nobody has given it a new true value since */
  uint32_t reserved;
} Slot;

typedef struct {
  uint64_t count; /* of those in use, which come first */
  Slot slots[KL_PLANT_MAX_FAILED_SIGNALS];
} Slots;

G_STATIC_ASSERT(offsetof(KlPassport, analog) == 0 && offsetof(KlPassport, raw) == sizeof(uint32_t));

static void drop_slot(Slots *slots, Slot *slot) {
  *slot = slots->slots[--slots->count];
  slots->slots[slots->count] = (Slot){ 0 };
}

static bool adopt_slots(void *memory, const void *plant, const KlAdoption *adoption) {
  Slots *slots = memory;
  if (slots->count > KL_PLANT_MAX_FAILED_SIGNALS)
    return false;
  memset(slots->slots + slots->count, 0,
         (KL_PLANT_MAX_FAILED_SIGNALS - slots->count) * sizeof(Slot));
  for (uint64_t i = slots->count; i > 0; i--) {
    Slot *slot = &slots->slots[i - 1];
    KlPointId id = kl_point_id_unpack(slot->point);
    unsigned possible =
        kl_plant_list_possible_failures(plant, (KlFailureTarget){ .point = slot->point });
    if (possible == 0) {
      g_autofree char *name = kl_point_id_format(id);
      adoption->lose(adoption, _("the fault of %s"), name, (KlPlace){ 0 });
      drop_slot(slots, slot);
    } else if (!kl_failure_set_is_sound(&slot->failures, possible) ||
               (id.kind == KL_POINT_DISCRETE_INPUT &&
                ((slot->truth.value | slot->truth.raw) & 0xFE) != 0)) {
      return false;
    }
  }
  return true;
}

static uint32_t allocate_note(KlPointId id, const KlPreparation *preparation) {
  g_autofree char *name = kl_point_id_format(id);
  g_autofree char *key = g_strconcat("signal ", name, NULL);
  return preparation->allocate(
      preparation, (KlMemory){ .key = key, .size = sizeof(uint32_t), .flags = KL_MEMORY_SCRATCH });
}

void kl_signals_prepare(KlPlant *plant, const KlPreparation *preparation) {
  for (guint i = 0; i < preparation->points->len; i++) {
    const KlPlacedPoint *point = preparation->points->pdata[i];
    if (point->id.kind != KL_POINT_ANALOG_INPUT && point->id.kind != KL_POINT_DISCRETE_INPUT)
      continue;
    KlSignal *signal = g_new(KlSignal, 1);
    *signal = (KlSignal){ .id = point->id, .offset = point->offset, .row = point->row };
    g_hash_table_insert(plant->signals, GUINT_TO_POINTER(kl_point_id_pack(point->id)), signal);
    if (preparation->has_plant_programs && point->is_written) {
      signal->before = allocate_note(point->id, preparation);
      g_ptr_array_add(plant->written, signal);
    }
  }
  if (g_hash_table_size(plant->signals) > 0)
    plant->failed =
        preparation->allocate(preparation, (KlMemory){ .key = "signal-faults",
                                                       .label = _("the faults of signals"),
                                                       .size = sizeof(Slots),
                                                       .flags = KL_MEMORY_SPARE,
                                                       .adopt = adopt_slots,
                                                       .context = plant });
}

const KlSignal *kl_signals_find(const KlPlant *plant, uint32_t point) {
  return g_hash_table_lookup(plant->signals, GUINT_TO_POINTER(point));
}

static KlPassport *get_passport(const KlSignal *signal, const KlHost *host) {
  return (KlPassport *)(void *)(host->image + signal->offset);
}

static Bits get_bits(const KlPassport *passport) {
  Bits bits;
  memcpy(&bits, passport, sizeof bits);
  return bits;
}

void kl_signals_note_values(const KlPlant *plant, KlHost *host) {
  for (guint i = 0; i < plant->written->len; i++) {
    const KlSignal *signal = plant->written->pdata[i];
    KlPassport *passport = get_passport(signal, host);
    /* Debounce holds the value back, and a write of that stale value must still be seen. */
    if (signal->id.kind == KL_POINT_DISCRETE_INPUT && passport->board != 0 &&
        !passport->is_off_poll)
      passport->discrete = passport->raw_discrete;
    memcpy(host->image + signal->before, passport, sizeof(uint32_t));
  }
}

void kl_signals_take_values(const KlPlant *plant, KlHost *host) {
  for (guint i = 0; i < plant->written->len; i++) {
    const KlSignal *signal = plant->written->pdata[i];
    KlPassport *passport = get_passport(signal, host);
    if (memcmp(host->image + signal->before, host->image + signal->offset, sizeof(uint32_t)) == 0)
      continue;
    float value = kl_passport_get_value(passport, signal->id.kind);
    memcpy(passport, host->image + signal->before, sizeof(uint32_t));
    kl_host_simulate_quantity(host, signal->id, value);
  }
}

/* NULL if the program has no signals. */
static Slots *get_slots(const KlPlant *plant, const uint8_t *image) {
  return plant->failed != 0 ? (Slots *)(void *)(image + plant->failed) : NULL;
}

static guint count_slots(const Slots *slots) { return slots != NULL ? (guint)slots->count : 0; }

static void restore(const KlPlant *plant, KlHost *host, Slot *slot) {
  KlPassport *passport = get_passport(kl_signals_find(plant, slot->point), host);
  Bits now = get_bits(passport);
  bool is_untouched =
      passport->board != 0 ? now.raw == slot->shown.raw : now.value == slot->shown.value;
  if (slot->is_distorted && is_untouched) {
    now.raw = slot->truth.raw;
    now.value = passport->is_off_poll ? now.value : slot->truth.value;
    memcpy(passport, &now, sizeof now);
  }
  slot->is_distorted = false;
}

void kl_signals_restore(const KlPlant *plant, KlHost *host) {
  Slots *slots = get_slots(plant, host->image);
  for (guint i = 0; i < count_slots(slots); i++)
    restore(plant, host, &slots->slots[i]);
}

void kl_plant_note_write(KlHost *host, KlPlace place) {
  const KlService *service = kl_host_get_service(host, &kl_plant_service);
  Slots *slots = service != NULL ? get_slots(service->setup, host->image) : NULL;
  for (guint i = 0; i < count_slots(slots); i++)
    if (place.offset - kl_signals_find(service->setup, slots->slots[i].point)->offset <
        sizeof(Bits))
      slots->slots[i].is_distorted = false;
}

/* What the signal stands for, before any debounce or replacement. */
static float read_quantity(KlHost *host, KlPointId id, const KlPassport *passport) {
  if (passport->board == 0)
    return kl_passport_get_value(passport, id.kind);
  if (id.kind == KL_POINT_DISCRETE_INPUT)
    return passport->raw_discrete;
  return kl_value_real(KL_TYPE_F32, kl_host_read_signal(host, id, passport->raw).value).f32;
}

/* An open loop carries no current. Where that would be a good signal, none at all stands for it. */
static void break_analog(KlHost *host, KlPointId id, const Slot *slot, KlPassport *passport) {
  if (passport->board != 0) {
    passport->raw = kl_host_read_signal(host, id, 0).state == KL_SIGNAL_BREAK ? 0 : NAN;
  } else if (!passport->is_off_poll) {
    kl_host_simulate_quantity(host, id, slot->frozen);
    passport->quality = KL_QUALITY_BAD;
  }
}

static void distort_analog(KlHost *host, KlPointId id, Slot *slot, KlPassport *passport) {
  float truth = read_quantity(host, id, passport);
  memcpy(&slot->truth.value, &truth, sizeof truth);
  if (kl_failure_set_has(&slot->failures, KL_FAILURE_DRIFT))
    slot->drift += slot->failures.amounts[KL_FAILURE_DRIFT] *
                   (double)kl_image_header(host->image)->period_us / G_USEC_PER_SEC;
  if (kl_failure_set_has(&slot->failures, KL_FAILURE_BREAK))
    break_analog(host, id, slot, passport);
  else if (kl_failure_set_has(&slot->failures, KL_FAILURE_FREEZE))
    kl_host_simulate_quantity(host, id, slot->frozen);
  else
    kl_host_simulate_quantity(host, id, truth + slot->drift);
}

static void distort_discrete(KlHost *host, KlPointId id, Slot *slot, const KlPassport *passport) {
  bool state = read_quantity(host, id, passport) != 0;
  slot->truth.value = 0;
  memcpy(&slot->truth.value, &state, sizeof state);
  if (kl_failure_set_has(&slot->failures, KL_FAILURE_FREEZE))
    state = slot->frozen != 0;
  if (kl_failure_set_has(&slot->failures, KL_FAILURE_BOUNCE) &&
      kl_image_random(host->image) * 100 < slot->failures.amounts[KL_FAILURE_BOUNCE])
    state = !state;
  kl_host_simulate_quantity(host, id,
                            state && !kl_failure_set_has(&slot->failures, KL_FAILURE_BREAK));
}

void kl_signals_distort(const KlPlant *plant, KlHost *host) {
  Slots *slots = get_slots(plant, host->image);
  for (guint i = 0; i < count_slots(slots); i++) {
    Slot *slot = &slots->slots[i];
    const KlSignal *signal = kl_signals_find(plant, slot->point);
    KlPassport *passport = get_passport(signal, host);
    slot->truth = get_bits(passport);
    /* A signal frozen from the start keeps what the plant first gives it. */
    if (kl_image_header(host->image)->cycle == 1)
      slot->frozen = read_quantity(host, signal->id, passport);
    if (signal->id.kind == KL_POINT_ANALOG_INPUT)
      distort_analog(host, signal->id, slot, passport);
    else
      distort_discrete(host, signal->id, slot, passport);
    slot->shown = get_bits(passport);
    slot->is_distorted = true;
  }
}

static Slot *find_slot(Slots *slots, uint32_t point) {
  for (guint i = 0; i < slots->count; i++)
    if (slots->slots[i].point == point)
      return &slots->slots[i];
  return NULL;
}

static void clear_failure(const KlPlant *plant, KlHost *host, Slot *slot, KlFailureKind kind) {
  const KlSignal *signal = kl_signals_find(plant, slot->point);
  KlPassport *passport = get_passport(signal, host);
  if (kind == KL_FAILURE_DRIFT)
    slot->drift = 0;
  if (kind == KL_FAILURE_BREAK && signal->id.kind == KL_POINT_ANALOG_INPUT &&
      passport->board == 0 && !passport->is_off_poll)
    passport->quality = KL_QUALITY_GOOD;
  if (slot->failures.active != 0)
    return;
  restore(plant, host, slot);
  drop_slot(get_slots(plant, host->image), slot);
}

bool kl_signals_set_failure(const KlPlant *plant, KlHost *host, const KlFailure *failure) {
  Slots *slots = get_slots(plant, host->image);
  const KlSignal *signal = kl_signals_find(plant, failure->target.point);
  Slot *slot = find_slot(slots, failure->target.point);
  if (slot == NULL && slots->count == KL_PLANT_MAX_FAILED_SIGNALS)
    return false;
  if (slot == NULL) {
    slot = &slots->slots[slots->count++];
    slot->point = failure->target.point;
  }
  if (!kl_failure_set_has(&slot->failures, KL_FAILURE_FREEZE))
    slot->frozen = kl_passport_get_value(get_passport(signal, host), signal->id.kind);
  kl_failure_set_apply(&slot->failures, failure);
  if (failure->is_cleared)
    clear_failure(plant, host, slot, failure->kind);
  return true;
}

uint32_t kl_signals_get_failed(const KlPlant *plant, const uint8_t *image, guint slot,
                               KlFailureSet *failures) {
  const Slots *slots = get_slots(plant, image);
  if (slot >= count_slots(slots))
    return 0;
  *failures = slots->slots[slot].failures;
  return slots->slots[slot].point;
}
