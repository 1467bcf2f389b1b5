/* What the functions of IEC 61131-3 share: how they are described, their types and edges. */
#pragma once

#include "engine/library/families.h"
#include "engine/library/kaskad/local-time.h"

#include <glib/gi18n-lib.h>

/* The standard's names are the same in every language. */
#define KL_IEC_PIN(name, type, ...) KL_PIN(name, name, KL_TYPE_##type, __VA_ARGS__)
#define KL_IEC_FIELD(State, member, name, type) KL_FIELD(State, member, name, name, KL_TYPE_##type)
#define KL_IEC_RESULT(type) KL_PINS(KL_IEC_PIN("OUT", type, N_("The result")))

/* They follow what matiec does and what is commonly known of the standard, not its text. */
#define KL_IEC_FUNCTION(name, group_name, summary_text, help_text, ...)                       \
  {                                                                                           \
    .name_en = (name), .group = (group_name), .summary = (summary_text), .help = (help_text), \
    .fidelity = KL_FIDELITY_RECONSTRUCTED, __VA_ARGS__                                        \
  }
#define KL_IEC_BLOCK(...) KL_IEC_FUNCTION(__VA_ARGS__, .needs_instance = true)

/* clang-format off */
#define KL_IEC_INTEGER_TYPES(X, name) \
  X(name, I8) X(name, U8) X(name, I16) X(name, U16) X(name, I32) X(name, U32) X(name, I64) \
  X(name, U64)
#define KL_IEC_BIT_TYPES(X, name) X(name, BOOL) KL_IEC_INTEGER_TYPES(X, name)
#define KL_IEC_ALL_TYPES(X, name) \
  KL_IEC_BIT_TYPES(X, name) KL_REAL_TYPES(X, name) X(name, STRING) X(name, TIME) X(name, DATETIME)
/* clang-format on */

/* With no sign spread above the type's width. */
static inline uint64_t kl_in_bits(const KlCall *call, int pin, KlType type) {
  return (uint64_t)kl_in_integer(call, pin, type) & UINT64_MAX >> (64 - 8 * kl_variant_size(type));
}

/* A block's outputs are members of its instance: it finds in them what was left there. */
static inline bool kl_kept_bool(const KlCall *call, int pin) {
  return kl_load_integer(kl_out(call, pin), KL_TYPE_BOOL) != 0;
}

/* As kl_take_rise(), for a memory that has no bounds and so may hold any byte. */
static inline bool kl_has_risen(uint8_t *memory, bool level) {
  bool was_high = *memory != 0;
  *memory = level;
  return level && !was_high;
}

/* These wrap, as the operators do. */
static inline int64_t kl_wrapping_sum(int64_t a, int64_t b) {
  return (int64_t)((uint64_t)a + (uint64_t)b);
}
static inline int64_t kl_wrapping_difference(int64_t a, int64_t b) {
  return (int64_t)((uint64_t)a - (uint64_t)b);
}

/* The standard's dates know no time zones. These go between an instant and the milliseconds since
 * 1970 by the local clock; outside the years 1 to 9999 the two are the same. */
int64_t kl_iec_read_clock(int64_t instant);
int64_t kl_iec_find_instant(int64_t reading);
