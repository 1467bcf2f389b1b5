/* The real-time clock: it holds virtual time to the wall's. Programs only ever see virtual time,
 * so a slow machine or a pause never changes a result. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  double interval_us; /* between cycles, on the wall; 0 for flat out */
  int64_t origin_us;
  uint64_t cycles; /* started since the origin */
} KlPacer;

/* The next cycle is due at `now_us`, a time of the monotonic clock. `speed` 0 is flat out. */
void kl_pacer_start(KlPacer *pacer, int64_t period_us, double speed, int64_t now_us);
int64_t kl_pacer_get_due(const KlPacer *pacer);
/* Notes that a cycle starts. Short delays are made up for; after a long one it starts afresh. */
void kl_pacer_tick(KlPacer *pacer, int64_t now_us);

/* How well a run has kept to its period. It starts as zeros. */
typedef struct {
  uint64_t cycles;
  uint64_t overruns;                       /* cycles that ended after the next was due */
  int64_t total_jitter_us, most_jitter_us; /* how late they started */
  int64_t total_work_us, most_work_us;     /* how long they took */
  int64_t lost_us; /* never made up for: virtual time is that far behind the wall's */
} KlPaceFigures;

/* Adds a cycle that was due at `due_us`, as the pacer said before its tick. True for an overrun. */
bool kl_pace_figures_add(KlPaceFigures *figures, const KlPacer *pacer, int64_t due_us,
                         int64_t start_us, int64_t end_us);
