/* Values of any type: converting, storing, writing and reading them. */
#pragma once

#include "engine/base/type.h"

/* A value outside the state image. A cycle never handles these. */
typedef struct {
  KlType type;
  union {
    int64_t integer; /* logical values too; KL_TYPE_U64 as its bit pattern */
    float f32;
    double f64;
    const char *text; /* borrowed */
  };
} KlValue;

/* Where a value lives in the state image. */
typedef struct {
  uint32_t offset;
  KlType type;
} KlPlace;

KlValue kl_value_zero(KlType type);
/* Wraps `integer` to the width of `type`, an integer or logical type. */
KlValue kl_value_integer(KlType type, int64_t integer);
/* `real` converted to `type`, as by kl_value_convert(). */
KlValue kl_value_real(KlType type, double real);

/* Between numbers and logical values: integers wrap; a real truncates and saturates, and NaN
 * gives 0; anything but zero is logical 1. */
KlValue kl_value_convert(KlValue value, KlType type);
/* Whether both are integers, or `type` is logical, and converting would lose nothing. */
bool kl_value_fits(KlValue value, KlType type);
/* A string gives 0. */
double kl_value_to_double(KlValue value);
/* Whether both have the same type and bits. */
bool kl_value_identical(KlValue a, KlValue b);

/* A string points into `image`. */
KlValue kl_value_load(const uint8_t *image, KlPlace place);
/* Converts `value` to the place's type; a string is cut to fit, between characters. */
void kl_value_store(uint8_t *image, KlPlace place, KlValue value);
void kl_string_copy(char *target, const char *text);

/* The same in every locale; reals in the shortest form that reads back exactly. */
char *kl_value_format(KlValue value);
void kl_value_append(GString *out, KlValue value);
/* Fills `digits`, of G_ASCII_DTOSTR_BUF_SIZE bytes, with the fewest that read back as `magnitude`,
 * which is finite and above 0. Returns the first one's power of ten. */
int kl_real_find_digits(double magnitude, KlType type, char *digits);

/* Reads a value as people type it: see kl_number_parse(). A value that does not fit `type` is an
 * error, but 32768 to 65535 is a Цел16's bit pattern. A string borrows `text`. */
bool kl_value_parse(KlType type, const char *text, KlValue *value, GError **error);
