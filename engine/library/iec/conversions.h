/* The conversions between the standard's elementary types. */
#pragma once

#include "engine/library/function.h"
#include "engine/library/iec/texts.h"

typedef struct {
  const char *name;
  KlType type;
  KlIecForm form;
} KlIecType;

/* The listed function that tells of all the conversions to `to`, and has its result's pin. */
const KlFunction *kl_iec_find_conversion_to(const KlIecType *to);
/* NULL if KL_OPERATOR_CONVERT does the same. */
KlStep kl_iec_choose_conversion(const KlIecType *from, const KlIecType *to);

/* "INT_TO_REAL" and its hundreds of fellows, which no list shows. It makes them anew, as a list of
 * descriptors that ends with a zeroed one and is never freed. */
const KlFunction *kl_iec_make_pairs(void);
