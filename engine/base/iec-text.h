/* Values as IEC 61131-3 writes them, for its literals and its conversions from strings. */
#pragma once

#include "engine/base/value.h"

/* "-1_000", "16#FF", "1.5e3"; for a BOOL also TRUE and FALSE. With KL_TYPE_NONE it gives an I64, a
 * U64 that no I64 holds, or an F64. */
bool kl_iec_number_parse(const char *text, KlType type, KlValue *value, GError **error);

typedef enum {
  KL_IEC_DURATION,      /* "1h_30m", "-1.5s": a TIME */
  KL_IEC_DATE,          /* "2026-03-01": a DATETIME, at local midnight */
  KL_IEC_TIME_OF_DAY,   /* "23:59:58.5": a TIME, since midnight */
  KL_IEC_DATE_AND_TIME, /* "2026-03-01-23:59:58": a DATETIME, in local time */
} KlIecTimeForm;

/* By what stands before the "#": "T", "DATE", "tod". */
bool kl_iec_find_time_form(const char *prefix, KlIecTimeForm *form);
/* The end of what follows the "#". */
const char *kl_iec_time_skip(const char *text, KlIecTimeForm form);
/* `text` is what follows "T#" and its like. The value is rounded to milliseconds. */
bool kl_iec_time_parse(const char *text, KlIecTimeForm form, KlValue *value, GError **error);

/* Reads the quoted string at `text`, with its "$" codes. `end` is set even after an error. */
char *kl_iec_string_read(const char *text, const char **end, GError **error);
