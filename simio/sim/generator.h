/* Signals that drive an input by themselves. */
#pragma once

#include "engine/base/value.h"

typedef enum {
  KL_WAVE_NONE,
  KL_WAVE_RAMP,   /* from low to high over each period */
  KL_WAVE_SINE,   /* starts midway, rising */
  KL_WAVE_SQUARE, /* low for the first half of each period */
  KL_WAVE_NOISE,  /* uniform between low and high, new in each cycle */
} KlWave;

/* On a logical variable, the upper half of the range is 1. */
typedef struct {
  KlWave wave;
  double low, high;
  int64_t period_us;
} KlGenerator;

/* Reads "sine:LOW:HIGH:PERIOD", as in "sine:0:100:20s"; noise needs no period. */
bool kl_generator_parse(const char *text, KlGenerator *generator, GError **error);
/* What that reads back, of a valid one. */
char *kl_generator_format(KlGenerator generator);
/* It reads the same from its four parts; `period` may be NULL. */
bool kl_generator_parse_parts(const char *wave, const char *low, const char *high,
                              const char *period, KlGenerator *generator, GError **error);

/* Whether it has a wave, a finite range and, unless it is noise, a period. */
bool kl_generator_is_valid(KlGenerator generator);
/* The value of a valid generator `elapsed_us` after its start. Noise draws on `image`. */
KlValue kl_generator_sample(KlGenerator generator, KlType type, int64_t elapsed_us, uint8_t *image);
