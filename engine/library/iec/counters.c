/* Counters of rising edges. The count is the output CV itself. */
#include "engine/library/iec/pins.h"

typedef struct {
  uint8_t was_up, was_down;
} Edges;

typedef struct {
  KlType type;
  int64_t value, preset;
} Count;

static inline Count read_count(const KlCall *call, KlType type, int value, int preset) {
  return (Count){ type, kl_load_integer(kl_out(call, value), type),
                  kl_in_integer(call, preset, type) };
}

static inline bool is_full(Count count) {
  return count.type == KL_TYPE_U64 ? (uint64_t)count.value >= (uint64_t)count.preset
                                   : count.value >= count.preset;
}

static inline bool is_empty(Count count) {
  return count.type == KL_TYPE_U64 ? count.value == 0 : count.value <= 0;
}

static inline int64_t move(Count count, bool goes_up, bool goes_down) {
  if (goes_up == goes_down || (goes_up ? is_full(count) : is_empty(count)))
    return count.value;
  return kl_wrapping_sum(count.value, goes_up ? 1 : -1);
}

static inline void count_up(KlCall *call, KlType type) {
  enum { CU, R, PV };
  enum { Q, CV };
  Count count = read_count(call, type, CV, PV);
  bool goes_up = kl_has_risen(call->state, kl_in_bool(call, CU));
  count.value = kl_in_bool(call, R) ? 0 : move(count, goes_up, false);
  kl_out_bool(call, Q, is_full(count));
  kl_out_integer(call, CV, type, (uint64_t)count.value);
}

static inline void count_down(KlCall *call, KlType type) {
  enum { CD, LD, PV };
  enum { Q, CV };
  Count count = read_count(call, type, CV, PV);
  bool goes_down = kl_has_risen(call->state, kl_in_bool(call, CD));
  count.value = kl_in_bool(call, LD) ? count.preset : move(count, false, goes_down);
  kl_out_bool(call, Q, is_empty(count));
  kl_out_integer(call, CV, type, (uint64_t)count.value);
}

static inline void count_both_ways(KlCall *call, KlType type) {
  enum { CU, CD, R, LD, PV };
  enum { QU, QD, CV };
  Edges *self = call->state;
  Count count = read_count(call, type, CV, PV);
  bool goes_up = kl_has_risen(&self->was_up, kl_in_bool(call, CU));
  bool goes_down = kl_has_risen(&self->was_down, kl_in_bool(call, CD));
  count.value = kl_in_bool(call, R)    ? 0
                : kl_in_bool(call, LD) ? count.preset
                                       : move(count, goes_up, goes_down);
  kl_out_bool(call, QU, is_full(count));
  kl_out_bool(call, QD, is_empty(count));
  kl_out_integer(call, CV, type, (uint64_t)count.value);
}

#define COUNTED_TYPES(X, name) X(name, I16) X(name, I32) X(name, I64) X(name, U32) X(name, U64)
COUNTED_TYPES(KL_VARIANT_STEP, count_up)
COUNTED_TYPES(KL_VARIANT_STEP, count_down)
COUNTED_TYPES(KL_VARIANT_STEP, count_both_ways)

#define GROUP N_("Counters")
#define UP KL_IEC_PIN("CU", BOOL, N_("Counts up as it rises"))
#define DOWN KL_IEC_PIN("CD", BOOL, N_("Counts down as it rises"))
#define RESET KL_IEC_PIN("R", BOOL, N_("Holds CV at 0; also called RESET"))
#define LOAD KL_IEC_PIN("LD", BOOL, N_("Holds CV at PV; also called LOAD"))
#define PRESET(T) KL_IEC_PIN("PV", T, N_("The preset count"), .initial = 3)
#define FULL(name) KL_IEC_PIN(name, BOOL, N_("CV is PV or more"))
#define EMPTY(name) KL_IEC_PIN(name, BOOL, N_("CV is 0 or less"))
#define VALUE(T) KL_IEC_PIN("CV", T, N_("The count"))
#define UP_FIELD KL_IEC_FIELD(Edges, was_up, "PREV_CU", BOOL)

/* A counter of one direction has only the first byte of Edges. */
#define COUNTERS(suffix, T)                                                                       \
  KL_IEC_BLOCK("CTU" suffix, GROUP, N_("Counts rising edges up to a preset."),                    \
               N_("The count stops at PV. An input that is on at the first call counts as an "    \
                  "edge."),                                                                       \
               .inputs = KL_PINS(UP, RESET, PRESET(T)), .outputs = KL_PINS(FULL("Q"), VALUE(T)),  \
               .fields = KL_FIELDS(UP_FIELD), .state_size = 1, .step = count_up_##T),             \
      KL_IEC_BLOCK("CTD" suffix, GROUP, N_("Counts rising edges down from a preset."),            \
                   N_("The count stops at 0, which is also where it is until it is loaded."),     \
                   .inputs = KL_PINS(DOWN, LOAD, PRESET(T)),                                      \
                   .outputs = KL_PINS(EMPTY("Q"), VALUE(T)),                                      \
                   .fields = KL_FIELDS(KL_IEC_FIELD(Edges, was_up, "PREV_CD", BOOL)),             \
                   .state_size = 1, .step = count_down_##T),                                      \
      KL_IEC_BLOCK("CTUD" suffix, GROUP, N_("Counts rising edges up and down."),                  \
                   N_("The count stops at 0 and at PV. Two edges in one call cancel out, and R "  \
                      "wins over LD."),                                                           \
                   .inputs = KL_PINS(UP, DOWN, RESET, LOAD, PRESET(T)),                           \
                   .outputs = KL_PINS(FULL("QU"), EMPTY("QD"), VALUE(T)),                         \
                   .fields = KL_FIELDS(UP_FIELD, KL_IEC_FIELD(Edges, was_down, "PREV_CD", BOOL)), \
                   .state_size = sizeof(Edges), .step = count_both_ways_##T)

const KlFunction kl_lib_iec_counters[] = {
  COUNTERS("", I16),       COUNTERS("_DINT", I32),  COUNTERS("_LINT", I64),
  COUNTERS("_UDINT", U32), COUNTERS("_ULINT", U64), { 0 },
};
