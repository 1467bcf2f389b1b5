/* The types of values, and what each language calls them. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* A handle to a type; ask the functions below about it. Numbers are ordered narrowest first.
 * Files hold these numbers. */
typedef enum {
  KL_TYPE_NONE, /* no value, or an expression whose error is already reported */
  KL_TYPE_BOOL,
  KL_TYPE_I8,
  KL_TYPE_U8,
  KL_TYPE_I16,
  KL_TYPE_U16,
  KL_TYPE_I32,
  KL_TYPE_U32,
  KL_TYPE_I64,
  KL_TYPE_U64,
  KL_TYPE_F32,
  KL_TYPE_F64,
  KL_TYPE_STRING,
  KL_TYPE_TIME,     /* milliseconds, in 64 bits */
  KL_TYPE_DATETIME, /* the same since 1970, in UTC */
  KL_TYPE_GENERIC,  /* of a library pin: the type of the variant that is called */
  KL_TYPE_ANY,      /* of a library pin: the type of its argument */
  KL_TYPE_COMPOUND, /* an array, a structure or a block's instance: see lang/shape.h */
  KL_TYPE_COUNT,
} KlType;

/* The languages that name types and library functions in their own ways. */
typedef enum { KL_DIALECT_KRUGOL, KL_DIALECT_KASKAD, KL_DIALECT_IEC, KL_DIALECT_COUNT } KlDialect;

/* "krugol", "kaskad" or "iec". */
const char *kl_dialect_id(KlDialect dialect);
/* For people: "КРУГОЛ", "Каскад" or "IEC 61131-3". */
const char *kl_dialect_name(KlDialect dialect);

/* A string variable's bytes of UTF-8, the final NUL included: 255 Cyrillic letters. */
enum { KL_STRING_SIZE = 512 };

uint32_t kl_type_size(KlType type);
bool kl_type_is_integer(KlType type);
bool kl_type_is_signed(KlType type);
bool kl_type_is_unsigned(KlType type);
bool kl_type_is_real(KlType type);
bool kl_type_is_number(KlType type);
/* TIME and DATETIME, which are no numbers, though a KlValue holds them as integers. */
bool kl_type_is_temporal(KlType type);

/* The name that users write and read: "Вещ32". */
const char *kl_type_name(KlType type);
/* "FLOAT" in Каскад, where all reals are that. */
const char *kl_type_name_in(KlDialect dialect, KlType type);
/* The type that Каскад computes in: the widest of the integers, or of the reals, that it has. */
KlType kl_type_widen(KlType type);
/* The name for machines and for English suffixes: "r32". */
const char *kl_type_id(KlType type);
/* The suffix of a typed function's Russian name: "в32". */
const char *kl_type_suffix_ru(KlType type);
/* By name or id, in any letter case; KL_TYPE_NONE if there is no such type. */
KlType kl_type_find(const char *name);
