#include "engine/runtime/pacer.h"

#include <glib.h>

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

static bool is_stall(const KlPacer *pacer, int64_t delay_us) {
  return delay_us > LONGEST_MADE_UP_US && (double)delay_us > pacer->interval_us;
}

void kl_pacer_tick(KlPacer *pacer, int64_t now_us) {
  if (is_stall(pacer, now_us - kl_pacer_get_due(pacer))) {
    pacer->origin_us = now_us;
    pacer->cycles = 0;
  }
  pacer->cycles++;
}

bool kl_pace_figures_add(KlPaceFigures *figures, const KlPacer *pacer, int64_t due_us,
                         int64_t start_us, int64_t end_us) {
  int64_t jitter_us = MAX(start_us - due_us, 0);
  bool is_overrun = pacer->interval_us > 0 && (double)(end_us - due_us) > pacer->interval_us;
  figures->cycles++;
  figures->overruns += is_overrun;
  figures->total_jitter_us += jitter_us;
  figures->most_jitter_us = MAX(figures->most_jitter_us, jitter_us);
  figures->total_work_us += end_us - start_us;
  figures->most_work_us = MAX(figures->most_work_us, end_us - start_us);
  if (is_stall(pacer, jitter_us))
    figures->lost_us += jitter_us;
  return is_overrun;
}
