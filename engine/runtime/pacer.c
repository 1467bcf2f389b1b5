#include "engine/runtime/pacer.h"

/* After a longer delay, such as a laptop's sleep, the cycles that were missed are not rushed. */
enum { LONGEST_MADE_UP_US = 250000 };

void kl_pacer_start(KlPacer *pacer, int64_t period_us, double speed, int64_t now_us) {
  *pacer =
      (KlPacer){ .interval_us = speed > 0 ? (double)period_us / speed : 0, .origin_us = now_us };
}

/* Counted from the origin, so that rounding and late wake-ups never add up. */
int64_t kl_pacer_get_due(const KlPacer *pacer) {
  return pacer->origin_us + (int64_t)(pacer->interval_us * (double)pacer->cycles);
}

void kl_pacer_tick(KlPacer *pacer, int64_t now_us) {
  if (now_us - kl_pacer_get_due(pacer) > LONGEST_MADE_UP_US) {
    pacer->origin_us = now_us;
    pacer->cycles = 0;
  }
  pacer->cycles++;
}
