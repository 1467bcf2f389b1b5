/* What the functions of IEC 61131-3 share: how they are described, and pins of all its types. */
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

/* Of any type but a real or a string. A ULINT gives its bits. */
static inline int64_t kl_load_whole(const void *place, KlType type) {
  union {
    int8_t i8;
    uint8_t u8;
    int16_t i16;
    uint16_t u16;
    int32_t i32;
    uint32_t u32;
    int64_t i64;
  } cell = { .i64 = 0 };
  memcpy(&cell, place, kl_variant_size(type));
  switch (type) {
  case KL_TYPE_BOOL:
    return cell.u8 != 0;
  case KL_TYPE_I8:
    return cell.i8;
  case KL_TYPE_U8:
    return cell.u8;
  case KL_TYPE_I16:
    return cell.i16;
  case KL_TYPE_U16:
    return cell.u16;
  case KL_TYPE_I32:
    return cell.i32;
  case KL_TYPE_U32:
    return cell.u32;
  default:
    return cell.i64;
  }
}

static inline int64_t kl_in_whole(const KlCall *call, int pin, KlType type) {
  return kl_load_whole(kl_in(call, pin), type);
}

/* With no sign spread above the type's width. */
static inline uint64_t kl_in_bits(const KlCall *call, int pin, KlType type) {
  return (uint64_t)kl_in_whole(call, pin, type) & UINT64_MAX >> (64 - 8 * kl_variant_size(type));
}

/* Keeps the low bits of `value`; for a BOOL, whether there are any. */
static inline void kl_out_whole(const KlCall *call, int pin, KlType type, uint64_t value) {
  if (type == KL_TYPE_BOOL)
    kl_out_bool(call, pin, value != 0);
  else if (kl_variant_size(type) == 1)
    kl_out_i8(call, pin, (int8_t)value);
  else if (kl_variant_size(type) == 2)
    kl_out_i16(call, pin, (int16_t)value);
  else if (kl_variant_size(type) == 4)
    kl_out_i32(call, pin, (int32_t)value);
  else
    kl_out_i64(call, pin, (int64_t)value);
}

/* A block's outputs are members of its instance: it finds in them what was left there. */
static inline bool kl_kept_bool(const KlCall *call, int pin) {
  return kl_load_whole(kl_out(call, pin), KL_TYPE_BOOL) != 0;
}

/* Whether `level` has risen since `memory` was last given it. */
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
