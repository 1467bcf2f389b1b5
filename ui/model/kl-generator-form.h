/* A generator as the user types and reads it. */
#pragma once

#include "simio/sim/generator.h"

/* A period with no unit is in seconds, and noise needs none. The error names the field. */
bool kl_generator_form_read(KlWave wave, const char *low, const char *high, const char *period,
                            KlGenerator *generator, GError **error);

/* "Sine, 0 to 100, period 20s"; for a logical variable, without the range. */
char *kl_generator_form_describe(KlGenerator generator, bool is_logical);
/* Whether a wave between two numbers means anything for the type. A TIME's are milliseconds. */
static inline bool kl_generator_form_suits(KlType type) {
  return type != KL_TYPE_STRING && type != KL_TYPE_DATETIME;
}
