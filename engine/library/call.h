/* What a library function sees while it runs. Pins are read and written where they lie in the
 * state image. No input shares its place with an output, so they may be used in any order. */
#pragma once

#include "engine/base/service.h"
#include "engine/library/function.h"
#include "engine/library/hart.h"

#include <string.h>

/* What is known of one call in a program, apart from the offsets of its pins. */
typedef struct {
  const KlFunction *function;
  const char *name; /* as the program spells it */
  KlOrigin origin;
  KlType variant;
  uint32_t input_count;
  const KlType *input_types;
  uint32_t counter; /* the offset of its count of warnings */
} KlCallSite;

struct KlCall {
  uint8_t *image;
  const uint32_t *pins; /* input i lies at offset pins[i], output i at pins[-1 - i] */
  void *state;          /* this instance's memory */
  const KlCallSite *site;
  KlHost *host;
};

static inline const void *kl_in(const KlCall *call, int pin) {
  return call->image + call->pins[pin];
}
static inline void *kl_out(const KlCall *call, int pin) {
  return call->image + call->pins[-1 - pin];
}

/* Defines kl_in_f32(call, pin), kl_out_f32(call, pin, value) and their like. */
#define KL_DEFINE_PIN_ACCESS(suffix, CType)                                      \
  static inline CType kl_in_##suffix(const KlCall *call, int pin) {              \
    CType value;                                                                 \
    memcpy(&value, kl_in(call, pin), sizeof value);                              \
    return value;                                                                \
  }                                                                              \
  static inline void kl_out_##suffix(const KlCall *call, int pin, CType value) { \
    memcpy(kl_out(call, pin), &value, sizeof value);                             \
  }

KL_DEFINE_PIN_ACCESS(bool, bool)
KL_DEFINE_PIN_ACCESS(i8, int8_t)
KL_DEFINE_PIN_ACCESS(i16, int16_t)
KL_DEFINE_PIN_ACCESS(i32, int32_t)
KL_DEFINE_PIN_ACCESS(i64, int64_t)
KL_DEFINE_PIN_ACCESS(f32, float)
KL_DEFINE_PIN_ACCESS(f64, double)

/* For typed functions, where `type` is a constant in each variant. */
static inline double kl_in_real(const KlCall *call, int pin, KlType type) {
  return type == KL_TYPE_F32 ? kl_in_f32(call, pin) : kl_in_f64(call, pin);
}

static inline void kl_out_real(const KlCall *call, int pin, KlType type, double value) {
  if (type == KL_TYPE_F32)
    kl_out_f32(call, pin, (float)value);
  else
    kl_out_f64(call, pin, value);
}

/* Of a logical or number type. Unlike kl_type_size(), it costs a variant nothing. */
static inline uint32_t kl_variant_size(KlType type) {
  return type <= KL_TYPE_U8    ? 1
         : type <= KL_TYPE_U16 ? 2
         : type <= KL_TYPE_U32 ? 4
         : type == KL_TYPE_F32 ? 4
                               : 8;
}

/* Of any type but a real or a string. A ULINT gives its bits. */
static inline int64_t kl_load_integer(const void *place, KlType type) {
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

static inline int64_t kl_in_integer(const KlCall *call, int pin, KlType type) {
  return kl_load_integer(kl_in(call, pin), type);
}

/* Keeps the low bits of `value`; for a BOOL, whether there are any. */
static inline void kl_out_integer(const KlCall *call, int pin, KlType type, uint64_t value) {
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

/* Exact for every type in KL_NUMBER_TYPES. */
static inline double kl_in_number(const KlCall *call, int pin, KlType type) {
  return type >= KL_TYPE_F32 ? kl_in_real(call, pin, type) : (double)kl_in_integer(call, pin, type);
}

/* Bit for bit, so that a word kept in a real survives even as a signalling NaN. */
static inline void kl_pass_input(const KlCall *call, int input, int output, KlType type) {
  memcpy(kl_out(call, output), kl_in(call, input), kl_variant_size(type));
}

static inline void kl_out_zero(const KlCall *call, int pin, KlType type) {
  memset(kl_out(call, pin), 0, kl_variant_size(type));
}

/* An input of any type. */
static inline KlValue kl_in_value(const KlCall *call, int pin) {
  return kl_value_load(call->image, (KlPlace){ call->pins[pin], call->site->input_types[pin] });
}

/* Whether a signal has risen since the last call. */
static inline bool kl_take_rise(bool *was_high, bool is_high) {
  bool has_risen = is_high && !*was_high;
  *was_high = is_high;
  return has_risen;
}

static inline int64_t kl_call_now(const KlCall *call) {
  return kl_image_header(call->image)->now_us;
}

/* A function with KL_PIN_WITHHELD outputs says in every call whether it left them unassigned. */
static inline void kl_call_withhold_outputs(const KlCall *call, bool withheld) {
  ((KlImageHeader *)(void *)call->image)->outputs_withheld = withheld;
}

void kl_call_zero_outputs(const KlCall *call);
void kl_call_log(const KlCall *call, KlStatus status, const char *text);
/* Logs the text, with the place of the call, the first time; after that it only counts. */
void kl_call_warn(const KlCall *call, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The same for a text that a manual prescribes, to which nothing is added. */
void kl_call_warn_verbatim(const KlCall *call, const char *text);

/* The two halves of kl_call_warn(), for the machine's own warnings. The first returns true the
 * first time. */
bool kl_warning_count(uint8_t *image, uint32_t counter);
void kl_warning_log(KlHost *host, KlOrigin origin, uint32_t counter, const char *text);

/* From `static inline void name(KlCall *call, KlType type)`, defines name_variants, which has
 * that one implementation compiled for each type in TYPES. */
#define KL_DEFINE_VARIANTS(name, TYPES) \
  TYPES(KL_VARIANT_STEP, name)          \
  static const KlVariant name##_variants[] = { TYPES(KL_VARIANT_ROW, name){ 0 } }
#define KL_VARIANT_STEP(name, T) \
  static void name##_##T(KlCall *call) { name(call, KL_TYPE_##T); }
#define KL_VARIANT_ROW(name, T) { KL_TYPE_##T, name##_##T },

/* The variants of an inlined function, which have no steps. */
#define KL_INLINED_VARIANTS(TYPES) ((const KlVariant[]){ TYPES(KL_INLINED_ROW, ){ 0 } })
#define KL_INLINED_ROW(name, T) { KL_TYPE_##T, NULL },

#define KL_REAL_TYPES(X, name) X(name, F32) X(name, F64)
#define KL_INTEGER_TYPES(X, name) X(name, I8) X(name, I16) X(name, I32)
#define KL_NUMBER_TYPES(X, name) KL_INTEGER_TYPES(X, name) KL_REAL_TYPES(X, name)
