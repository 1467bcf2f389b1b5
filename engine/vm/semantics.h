/* What each computing and branching instruction does, as an inline function of its name. */
#pragma once

#include "engine/vm/machine-private.h"

#include <math.h>

/* Unoptimised, inlining gives the interpreter a frame with the locals of every handler. */
#ifdef __OPTIMIZE__
#define KL_INLINE static inline __attribute__((always_inline))
#else
#define KL_INLINE static inline
#endif

/* What an instruction works with. It is taken apart into registers. */
typedef struct {
  KlMachine *machine;
  uint8_t *image;
  const KlInstruction *at;
  float last_F32, earlier_F32; /* see KL_FOR_CHAINS */
  int8_t last_I8, earlier_I8;
} KlStepContext;

void kl_machine_note_division_by_zero(KlMachine *machine, const KlInstruction *at);

/* clang-format off */
/* Name, type, and the unsigned type of its bits. */
#define KL_MACHINE_INTEGERS(X) X(I8, int8_t, uint8_t) X(I16, int16_t, uint16_t) X(I32, int32_t, uint32_t) X(I64, int64_t, uint64_t)
#define KL_MACHINE_REALS(X) X(F32, float, uint32_t) X(F64, double, uint64_t)
#define KL_MACHINE_NUMBERS(X) KL_MACHINE_INTEGERS(X) KL_MACHINE_REALS(X)

#define KL_DEFINE_ACCESS(T, Type, Bits) \
  KL_INLINE Type load_##T(KlStepContext *step, uint32_t offset) { \
    Type value; \
    memcpy(&value, step->image + offset, sizeof value); \
    return value; \
  } \
  KL_INLINE Type a_##T(KlStepContext *step) { return load_##T(step, step->at->a); } \
  KL_INLINE Type b_##T(KlStepContext *step) { return load_##T(step, step->at->b); } \
  KL_INLINE void store_##T(KlStepContext *step, Type value) { \
    memcpy(step->image + (uint32_t)step->at->c, &value, sizeof value); \
  } \
  KL_INLINE void do_MOVE_##T(KlStepContext *step) { \
    Bits bits; \
    memcpy(&bits, step->image + step->at->a, sizeof bits); \
    memcpy(step->image + (uint32_t)step->at->c, &bits, sizeof bits); \
  }
KL_MACHINE_NUMBERS(KL_DEFINE_ACCESS)

#define set_I16 store_I16
#define set_I32 store_I32
#define set_I64 store_I64
#define set_F64 store_F64
#define KL_DEFINE_REMEMBERING_SET(T, Type) \
  KL_INLINE void set_##T(KlStepContext *step, Type value) { \
    step->earlier_##T = step->last_##T; \
    store_##T(step, step->last_##T = value); \
  }
KL_DEFINE_REMEMBERING_SET(I8, int8_t)
KL_DEFINE_REMEMBERING_SET(F32, float)

#define KL_DEFINE_CHAIN(name, T, Type, value) \
  KL_INLINE void do_##name(KlStepContext *step) { store_##T(step, step->last_##T = (Type)(value)); }
#define KL_DEFINE_CHAINS(name, T, Type, sign) \
  KL_DEFINE_CHAIN(name##_##T##_LAST_B, T, Type, step->last_##T sign b_##T(step)) \
  KL_DEFINE_CHAIN(name##_##T##_A_LAST, T, Type, a_##T(step) sign step->last_##T) \
  KL_DEFINE_CHAIN(name##_##T##_LAST_TWO, T, Type, step->earlier_##T sign step->last_##T)
KL_DEFINE_CHAINS(ADD, F32, float, +)
KL_DEFINE_CHAINS(SUBTRACT, F32, float, -)
KL_DEFINE_CHAINS(MULTIPLY, F32, float, *)
KL_DEFINE_CHAINS(AND, I8, int8_t, &)
KL_DEFINE_CHAINS(OR, I8, int8_t, |)

#define KL_DEFINE(name, T, Type, value) \
  KL_INLINE void do_##name##_##T(KlStepContext *step) { set_##T(step, (Type)(value)); }

/* Computed without a sign, where overflow wraps. */
#define KL_DEFINE_INTEGER_OPERATIONS(T, Type, Bits) \
  KL_DEFINE(ADD, T, Type, (uint64_t)a_##T(step) + (uint64_t)b_##T(step)) \
  KL_DEFINE(SUBTRACT, T, Type, (uint64_t)a_##T(step) - (uint64_t)b_##T(step)) \
  KL_DEFINE(MULTIPLY, T, Type, (uint64_t)a_##T(step) * (uint64_t)b_##T(step)) \
  KL_DEFINE(DIVIDE, T, Type, is_zero(step, b_##T(step) == 0) ? 0 : divide(a_##T(step), b_##T(step))) \
  KL_DEFINE(MODULO, T, Type, is_zero(step, b_##T(step) == 0) || b_##T(step) == -1 ? 0 : a_##T(step) % b_##T(step)) \
  KL_DEFINE(NEGATE, T, Type, 0 - (uint64_t)a_##T(step)) \
  KL_DEFINE(ABS, T, Type, a_##T(step) < 0 ? 0 - (uint64_t)a_##T(step) : (uint64_t)a_##T(step)) \
  KL_DEFINE(AND, T, Type, a_##T(step) & b_##T(step)) \
  KL_DEFINE(OR, T, Type, a_##T(step) | b_##T(step)) \
  KL_DEFINE(XOR, T, Type, a_##T(step) ^ b_##T(step))

#define KL_DEFINE_REAL_OPERATIONS(T, Type, Bits) \
  KL_DEFINE(ADD, T, Type, a_##T(step) + b_##T(step)) \
  KL_DEFINE(SUBTRACT, T, Type, a_##T(step) - b_##T(step)) \
  KL_DEFINE(MULTIPLY, T, Type, a_##T(step) * b_##T(step)) \
  KL_DEFINE(DIVIDE, T, Type, ((void)is_zero(step, b_##T(step) == 0), a_##T(step) / b_##T(step))) \
  KL_DEFINE(NEGATE, T, Type, -a_##T(step)) \
  KL_DEFINE(ABS, T, Type, fabs((double)a_##T(step)))

#define KL_DEFINE_COMPARISON(name, T, relation) \
  KL_INLINE bool test_IF_##name##_##T(KlStepContext *step) { return a_##T(step) relation b_##T(step); } \
  KL_INLINE bool test_UNLESS_##name##_##T(KlStepContext *step) { return !test_IF_##name##_##T(step); } \
  KL_INLINE void do_##name##_##T(KlStepContext *step) { set_I8(step, (int8_t)test_IF_##name##_##T(step)); }

#define KL_DEFINE_COMPARISONS(T, Type, Bits) \
  KL_DEFINE_COMPARISON(EQUAL, T, ==) \
  KL_DEFINE_COMPARISON(LESS, T, <) \
  KL_DEFINE_COMPARISON(LESS_EQUAL, T, <=) \
  KL_INLINE void do_NOT_EQUAL_##T(KlStepContext *step) { set_I8(step, (int8_t)test_UNLESS_EQUAL_##T(step)); }

#define KL_DEFINE_CONVERSION(T, Type, From, value) \
  KL_INLINE void do_##T##_FROM_##From(KlStepContext *step) { set_##T(step, (Type)(value)); }

#define KL_DEFINE_CONVERSIONS(T, Type, from_real) \
  KL_DEFINE_CONVERSION(T, Type, I8, a_I8(step)) \
  KL_DEFINE_CONVERSION(T, Type, I16, a_I16(step)) \
  KL_DEFINE_CONVERSION(T, Type, I32, a_I32(step)) \
  KL_DEFINE_CONVERSION(T, Type, I64, a_I64(step)) \
  KL_DEFINE_CONVERSION(T, Type, F32, from_real(a_F32(step), sizeof(Type))) \
  KL_DEFINE_CONVERSION(T, Type, F64, from_real(a_F64(step), sizeof(Type)))
#define KL_AS_IT_IS(real, size) (real)
#define KL_DEFINE_CONVERSIONS_TO_INTEGER(T, Type, Bits) KL_DEFINE_CONVERSIONS(T, Type, saturate)
#define KL_DEFINE_CONVERSIONS_TO_REAL(T, Type, Bits) KL_DEFINE_CONVERSIONS(T, Type, KL_AS_IT_IS)
/* clang-format on */

/* No chain reaches across a call, and saying so spares saving the registers around it. */
KL_INLINE void forget_results(KlStepContext *step) {
  step->last_F32 = step->earlier_F32 = 0;
  step->last_I8 = step->earlier_I8 = 0;
}

KL_INLINE bool is_zero(KlStepContext *step, bool divisor_is_zero) {
  if (G_UNLIKELY(divisor_is_zero))
    kl_machine_note_division_by_zero(step->machine, step->at);
  return divisor_is_zero;
}

KL_INLINE int64_t divide(int64_t dividend, int64_t divisor) {
  return divisor == -1 ? (int64_t)(0 - (uint64_t)dividend) : dividend / divisor;
}

KL_INLINE int64_t saturate(double real, size_t size) {
  int64_t largest = INT64_MAX >> (64 - 8 * size);
  if (real >= (double)largest)
    return largest;
  return isnan(real) ? 0 : (int64_t)MAX(real, (double)(-largest - 1));
}

KL_MACHINE_INTEGERS(KL_DEFINE_INTEGER_OPERATIONS)
KL_MACHINE_REALS(KL_DEFINE_REAL_OPERATIONS)
KL_MACHINE_NUMBERS(KL_DEFINE_COMPARISONS)
KL_MACHINE_INTEGERS(KL_DEFINE_CONVERSIONS_TO_INTEGER)
KL_MACHINE_REALS(KL_DEFINE_CONVERSIONS_TO_REAL)

KL_INLINE void do_DIVIDE_OR_ZERO_F64(KlStepContext *step) {
  set_F64(step, is_zero(step, b_F64(step) == 0) ? 0 : a_F64(step) / b_F64(step));
}

KL_INLINE void do_I64_FROM_U8(KlStepContext *step) { set_I64(step, (uint8_t)a_I8(step)); }
KL_INLINE void do_I64_FROM_U16(KlStepContext *step) { set_I64(step, (uint16_t)a_I16(step)); }
KL_INLINE void do_I64_FROM_U32(KlStepContext *step) { set_I64(step, (uint32_t)a_I32(step)); }
KL_INLINE void do_F32_FROM_U64(KlStepContext *step) {
  set_F32(step, (float)(double)(uint64_t)a_I64(step));
}
KL_INLINE void do_F64_FROM_U64(KlStepContext *step) {
  set_F64(step, (double)(uint64_t)a_I64(step));
}

KL_INLINE void do_U64_FROM_F64(KlStepContext *step) {
  uint64_t largest = UINT64_MAX >> (64 - 8 * step->at->b);
  double real = a_F64(step);
  set_I64(step, (int64_t)(real >= (double)largest ? largest : real > 0 ? (uint64_t)real : 0));
}

KL_INLINE void do_DIVIDE_U64(KlStepContext *step) {
  uint64_t divisor = (uint64_t)b_I64(step);
  set_I64(step, is_zero(step, divisor == 0) ? 0 : (int64_t)((uint64_t)a_I64(step) / divisor));
}

KL_INLINE void do_MODULO_U64(KlStepContext *step) {
  uint64_t divisor = (uint64_t)b_I64(step);
  set_I64(step, is_zero(step, divisor == 0) ? 0 : (int64_t)((uint64_t)a_I64(step) % divisor));
}

KL_INLINE void do_DISTANCE_I64(KlStepContext *step) {
  int64_t distance = 0;
  if (__builtin_sub_overflow(a_I64(step), b_I64(step), &distance))
    distance = a_I64(step) < 0 ? INT64_MIN : INT64_MAX;
  set_I64(step, distance);
}

#define KL_DEFINE_LOAD(T, Type, Bits)                                     \
  KL_INLINE void do_LOAD_##T(KlStepContext *step) {                       \
    store_##T(step, load_##T(step, step->at->a + (uint32_t)b_I32(step))); \
  }
KL_MACHINE_INTEGERS(KL_DEFINE_LOAD)

/* It runs in the first cycle at or after each multiple of its interval. */
KL_INLINE bool test_UNLESS_DUE(KlStepContext *step) {
  const KlImageHeader *header = kl_image_header(step->image);
  uint64_t period_us = (uint64_t)header->period_us;
  return (header->cycle - 1) * period_us % (uint64_t)a_I64(step) >= period_us;
}

KL_INLINE void do_NOTHING(KlStepContext *step) {}
KL_INLINE bool test_IF_TRUE(KlStepContext *step) { return a_I8(step) != 0; }
KL_INLINE bool test_UNLESS_TRUE(KlStepContext *step) { return a_I8(step) == 0; }

KL_INLINE char *string_at(KlStepContext *step, uint32_t offset) {
  return (char *)step->image + offset;
}

KL_INLINE void do_MOVE_STRING(KlStepContext *step) {
  kl_string_copy(string_at(step, (uint32_t)step->at->c), string_at(step, step->at->a));
  forget_results(step);
}

KL_INLINE void do_LOAD_STRING(KlStepContext *step) {
  kl_string_copy(string_at(step, (uint32_t)step->at->c),
                 string_at(step, step->at->a + (uint32_t)b_I32(step)));
  forget_results(step);
}

KL_INLINE void do_COMPARE_STRING(KlStepContext *step) {
  int order = strcmp(string_at(step, step->at->a), string_at(step, step->at->b));
  set_I32(step, (order > 0) - (order < 0));
}

KL_INLINE void do_EQUAL_STRING(KlStepContext *step) {
  set_I8(step, (int8_t)(strcmp(string_at(step, step->at->a), string_at(step, step->at->b)) == 0));
}

KL_INLINE void do_NOT_EQUAL_STRING(KlStepContext *step) {
  set_I8(step, (int8_t)(strcmp(string_at(step, step->at->a), string_at(step, step->at->b)) != 0));
}
