/* Values to strings and back, as a running program converts them. */
#pragma once

#include "engine/base/value.h"

/* What tells apart the standard's types that share a KlType. */
typedef enum {
  KL_IEC_FORM_PLAIN,
  KL_IEC_FORM_BITS,        /* BYTE to LWORD */
  KL_IEC_FORM_DATE,        /* of a DATETIME */
  KL_IEC_FORM_TIME_OF_DAY, /* of a TIME */
  KL_IEC_FORM_COUNT,
} KlIecForm;

/* Fills all KL_STRING_SIZE bytes of `text`. */
void kl_iec_write_text(char *text, KlValue value, KlIecForm form);

/* What `text` starts with, or 0. For an integer type it is a LINT, which is yet to be wrapped; for
 * a time that is no literal, an LREAL of seconds. */
KlValue kl_iec_read_text(const char *text, KlType type);
