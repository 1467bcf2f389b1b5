/* What the named bits and codes of the motor and valve blocks mean to an operator. */
#pragma once

#include "engine/library/function.h"

typedef enum {
  KL_MEANS_FAULT = 1 << 0,
  KL_MEANS_DOUBT = 1 << 1,  /* the state is not known */
  KL_MEANS_MODE = 1 << 2,   /* worth a word on the panel */
  KL_MEANS_MOTION = 1 << 3, /* its word stands for the state */
  KL_MEANS_NO_ON = 1 << 4,  /* the block refuses to start or to open */
  KL_MEANS_NO_OFF = 1 << 5,
  KL_MEANS_NOTHING_NEW = 1 << 6, /* the state says as much */
} KlMeans;

typedef struct {
  const KlBit *bit;
  unsigned means;   /* KlMeans */
  const char *word; /* N_(): short enough for a caption */
} KlMeaning;

/* KlMeaning, one for each of `bits`. */
GArray *kl_meanings_find(const KlBit *bits);

/* The label of each bit that has a meaning, by its index; NULL after the last. */
const char *kl_meanings_get_label(guint index);
