/* Functions that pass on one of their inputs. */
#include "engine/library/iec/pins.h"

static inline size_t size_of(KlType type) {
  return type == KL_TYPE_STRING ? KL_STRING_SIZE : kl_variant_size(type);
}

static inline void pass(const KlCall *call, int input, KlType type) {
  memcpy(kl_out(call, 0), kl_in(call, input), size_of(type));
}

static inline bool is_less(const KlCall *call, int a, int b, KlType type) {
  if (type == KL_TYPE_STRING)
    return strcmp(kl_in(call, a), kl_in(call, b)) < 0;
  if (type == KL_TYPE_F32 || type == KL_TYPE_F64)
    return kl_in_real(call, a, type) < kl_in_real(call, b, type);
  if (type == KL_TYPE_U64)
    return (uint64_t)kl_in_i64(call, a) < (uint64_t)kl_in_i64(call, b);
  return kl_in_integer(call, a, type) < kl_in_integer(call, b, type);
}

static inline void select_of_two(KlCall *call, KlType type) {
  pass(call, kl_in_bool(call, 0) ? 2 : 1, type);
}
KL_DEFINE_VARIANTS(select_of_two, KL_IEC_ALL_TYPES);

static inline void pass_extreme(const KlCall *call, KlType type, bool wants_largest) {
  int best = 0;
  for (int i = 1; i < (int)call->site->input_count; i++)
    if (wants_largest ? is_less(call, best, i, type) : is_less(call, i, best, type))
      best = i;
  pass(call, best, type);
}

static inline void maximum(KlCall *call, KlType type) { pass_extreme(call, type, true); }
KL_DEFINE_VARIANTS(maximum, KL_IEC_ALL_TYPES);

static inline void minimum(KlCall *call, KlType type) { pass_extreme(call, type, false); }
KL_DEFINE_VARIANTS(minimum, KL_IEC_ALL_TYPES);

static inline void limit(KlCall *call, KlType type) {
  enum { MN, IN, MX };
  pass(call, !is_less(call, MN, IN, type) ? MN : is_less(call, IN, MX, type) ? IN : MX, type);
}
KL_DEFINE_VARIANTS(limit, KL_IEC_ALL_TYPES);

static inline void multiplex(KlCall *call, KlType type) {
  int64_t choice = kl_in_i64(call, 0);
  if (choice >= 0 && choice < call->site->input_count - 1) {
    pass(call, (int)choice + 1, type);
    return;
  }
  kl_call_warn(call, _("“%s” has no input number %lld"), call->site->name, (long long)choice);
  memset(kl_out(call, 0), 0, size_of(type));
}
KL_DEFINE_VARIANTS(multiplex, KL_IEC_ALL_TYPES);

#define SELECTOR(name, step, summary, help, ...)                                        \
  KL_IEC_FUNCTION(name, N_("Selection"), summary, help, .inputs = KL_PINS(__VA_ARGS__), \
                  .outputs = KL_IEC_RESULT(GENERIC), .variants = step##_variants)
#define EXTREME(name, step, summary)                                                 \
  SELECTOR(                                                                          \
      name, step, summary,                                                           \
      N_("Strings are ordered by the codes of their characters. A NaN is passed on " \
         "only from IN1."),                                                          \
      KL_IEC_PIN("IN1", GENERIC, N_("The first value"), .initial = 1),               \
      KL_IEC_PIN("IN2", GENERIC, N_("The next values"), .flags = KL_PIN_REPEATS, .initial = 2))

const KlFunction kl_lib_iec_selection[] = {
  SELECTOR("SEL", select_of_two, N_("Passes on IN0 or IN1."),
           N_("Both inputs are computed, whichever is chosen."),
           KL_IEC_PIN("G", BOOL, N_("Which to pass on")),
           KL_IEC_PIN("IN0", GENERIC, N_("The result while G is FALSE")),
           KL_IEC_PIN("IN1", GENERIC, N_("The result while G is TRUE"), .initial = 1)),
  EXTREME("MAX", maximum, N_("Gives the largest of its inputs.")),
  EXTREME("MIN", minimum, N_("Gives the smallest of its inputs.")),
  SELECTOR("LIMIT", limit, N_("Keeps a value between two limits."),
           N_("The result is MN unless IN is above it; then it is the smaller of IN and MX. So a "
              "NaN gives MN."),
           KL_IEC_PIN("MN", GENERIC, N_("The lower limit")),
           KL_IEC_PIN("IN", GENERIC, N_("The value"), .initial = 50),
           KL_IEC_PIN("MX", GENERIC, N_("The upper limit"), .initial = 100)),
  SELECTOR(
      "MUX", multiplex, N_("Passes on the input that K numbers."),
      N_("A K that numbers no input is logged, and gives zero or an empty string."),
      KL_IEC_PIN("K", I64, N_("Which to pass on, from 0")),
      KL_IEC_PIN("IN0", GENERIC, N_("The first value"), .initial = 1),
      KL_IEC_PIN("IN1", GENERIC, N_("The next values"), .flags = KL_PIN_REPEATS, .initial = 2)),
  { 0 },
};
