#include "engine/base/value.h"

#include <math.h>
#include <string.h>

KlValue kl_value_zero(KlType type) {
  if (type == KL_TYPE_STRING)
    return (KlValue){ .type = type, .text = "" };
  return (KlValue){ .type = type };
}

KlValue kl_value_integer(KlType type, int64_t integer) {
  if (type == KL_TYPE_BOOL)
    return (KlValue){ .type = type, .integer = integer != 0 };
  uint32_t bits = 8 * kl_type_size(type);
  if (bits > 0 && bits < 64) {
    int64_t modulus = INT64_C(1) << bits;
    integer &= modulus - 1;
    if (kl_type_is_signed(type) && integer >= modulus / 2)
      integer -= modulus;
  }
  return (KlValue){ .type = type, .integer = integer };
}

static int64_t truncate_and_saturate(KlType type, double real) {
  if (isnan(real))
    return 0;
  int bits = 8 * (int)kl_type_size(type);
  if (!kl_type_is_signed(type)) {
    if (real >= ldexp(1, bits))
      return -1;
    return real <= 0 ? 0 : (int64_t)(uint64_t)real;
  }
  int64_t largest = INT64_MAX >> (64 - bits);
  if (real >= ldexp(1, bits - 1))
    return largest;
  return real <= -ldexp(1, bits - 1) ? -largest - 1 : (int64_t)real;
}

static bool is_whole(KlType type) {
  return type == KL_TYPE_BOOL || kl_type_is_integer(type) || kl_type_is_temporal(type);
}

KlValue kl_value_real(KlType type, double real) {
  if (type == KL_TYPE_F32)
    return (KlValue){ .type = type, .f32 = (float)real };
  if (type == KL_TYPE_F64)
    return (KlValue){ .type = type, .f64 = real };
  if (type == KL_TYPE_BOOL)
    return kl_value_integer(type, real != 0);
  if (is_whole(type))
    return kl_value_integer(type, truncate_and_saturate(type, real));
  return kl_value_zero(type);
}

KlValue kl_value_convert(KlValue value, KlType type) {
  if (value.type == type)
    return value;
  if (is_whole(value.type) && is_whole(type))
    return kl_value_integer(type, value.integer);
  return kl_value_real(type, kl_value_to_double(value));
}

bool kl_value_fits(KlValue value, KlType type) {
  if (!kl_type_is_integer(value.type) || (!kl_type_is_integer(type) && type != KL_TYPE_BOOL))
    return false;
  return kl_value_integer(type, value.integer).integer == value.integer &&
         (value.integer >= 0 || kl_type_is_signed(type) == kl_type_is_signed(value.type));
}

double kl_value_to_double(KlValue value) {
  switch (value.type) {
  case KL_TYPE_F32:
    return value.f32;
  case KL_TYPE_F64:
    return value.f64;
  case KL_TYPE_U64:
    return (double)(uint64_t)value.integer;
  case KL_TYPE_STRING:
    return 0;
  default:
    return (double)value.integer;
  }
}

bool kl_value_identical(KlValue a, KlValue b) {
  if (a.type != b.type)
    return false;
  if (a.type == KL_TYPE_STRING)
    return g_str_equal(a.text, b.text);
  uint8_t bits_a[8] = { 0 };
  uint8_t bits_b[8] = { 0 };
  kl_value_store(bits_a, (KlPlace){ 0, a.type }, a);
  kl_value_store(bits_b, (KlPlace){ 0, b.type }, b);
  return memcmp(bits_a, bits_b, sizeof bits_a) == 0;
}

/* Reals travel as bits, so that a NaN keeps its payload. */
typedef union {
  uint8_t u8;
  uint16_t u16;
  uint32_t u32;
  uint64_t u64;
  float f32;
  double f64;
} Cell;

KlValue kl_value_load(const uint8_t *image, KlPlace place) {
  if (place.type == KL_TYPE_STRING)
    return (KlValue){ .type = place.type, .text = (const char *)image + place.offset };
  uint32_t size = kl_type_size(place.type);
  Cell cell = { .u64 = 0 };
  memcpy(&cell, image + place.offset, size);
  if (place.type == KL_TYPE_F32)
    return (KlValue){ .type = place.type, .f32 = cell.f32 };
  if (place.type == KL_TYPE_F64)
    return (KlValue){ .type = place.type, .f64 = cell.f64 };
  uint64_t bits = size == 1 ? cell.u8 : size == 2 ? cell.u16 : size == 4 ? cell.u32 : cell.u64;
  return kl_value_integer(place.type, (int64_t)bits);
}

void kl_value_store(uint8_t *image, KlPlace place, KlValue value) {
  value = kl_value_convert(value, place.type);
  if (place.type == KL_TYPE_STRING) {
    kl_string_copy((char *)image + place.offset, value.text);
    return;
  }
  uint32_t size = kl_type_size(place.type);
  Cell cell;
  if (place.type == KL_TYPE_F32)
    cell.f32 = value.f32;
  else if (place.type == KL_TYPE_F64)
    cell.f64 = value.f64;
  else if (size == 1)
    cell.u8 = (uint8_t)value.integer;
  else if (size == 2)
    cell.u16 = (uint16_t)value.integer;
  else if (size == 4)
    cell.u32 = (uint32_t)value.integer;
  else
    cell.u64 = (uint64_t)value.integer;
  memcpy(image + place.offset, &cell, size);
}

void kl_string_copy(char *target, const char *text) {
  size_t length = strnlen(text, KL_STRING_SIZE - 1);
  while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80)
    length--;
  memmove(target, text, length);
  /* Equal strings make equal images. */
  memset(target + length, 0, KL_STRING_SIZE - length);
}
