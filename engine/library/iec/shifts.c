/* Shifts and rotations. */
#include "engine/library/iec/pins.h"

enum { IN, N };

static inline uint64_t width_of(KlType type) {
  return type == KL_TYPE_BOOL ? 1 : 8 * (uint64_t)kl_variant_size(type);
}

static inline uint64_t read_count(const KlCall *call) { return (uint64_t)kl_in_i64(call, N); }

static inline void shift_left(KlCall *call, KlType type) {
  uint64_t count = read_count(call);
  kl_out_integer(call, 0, type, count < width_of(type) ? kl_in_bits(call, IN, type) << count : 0);
}
KL_DEFINE_VARIANTS(shift_left, KL_IEC_BIT_TYPES);

static inline void shift_right(KlCall *call, KlType type) {
  uint64_t count = read_count(call);
  kl_out_integer(call, 0, type, count < width_of(type) ? kl_in_bits(call, IN, type) >> count : 0);
}
KL_DEFINE_VARIANTS(shift_right, KL_IEC_BIT_TYPES);

static inline void rotate(const KlCall *call, KlType type, uint64_t leftwards) {
  uint64_t bits = kl_in_bits(call, IN, type), width = width_of(type);
  kl_out_integer(call, 0, type, bits << leftwards % width | bits >> (0 - leftwards) % width);
}

static inline void rotate_left(KlCall *call, KlType type) { rotate(call, type, read_count(call)); }
KL_DEFINE_VARIANTS(rotate_left, KL_IEC_BIT_TYPES);

static inline void rotate_right(KlCall *call, KlType type) {
  rotate(call, type, 0 - read_count(call));
}
KL_DEFINE_VARIANTS(rotate_right, KL_IEC_BIT_TYPES);

static const KlPin inputs[] = {
  KL_IEC_PIN("IN", GENERIC, N_("The bits"), .initial = 6),
  KL_IEC_PIN("N", I64, N_("By how many places"), .initial = 1),
  { 0 },
};

#define SHIFT_HELP                                                                             \
  N_("Zeros come in, for a signed integer too. An N that is negative, or the type's width or " \
     "more, gives 0.")
#define ROTATION_HELP \
  N_("The bits that leave at one end come in at the other. A negative N turns the other way.")
#define MOVER(name, step, summary, help)                               \
  KL_IEC_FUNCTION(name, N_("Shifts"), summary, help, .inputs = inputs, \
                  .outputs = KL_IEC_RESULT(GENERIC), .variants = step##_variants)

const KlFunction kl_lib_iec_shifts[] = {
  MOVER("SHL", shift_left, N_("Shifts bits to the left."), SHIFT_HELP),
  MOVER("SHR", shift_right, N_("Shifts bits to the right."), SHIFT_HELP),
  MOVER("ROL", rotate_left, N_("Rotates bits to the left."), ROTATION_HELP),
  MOVER("ROR", rotate_right, N_("Rotates bits to the right."), ROTATION_HELP),
  { 0 },
};
