/* A point in a run, which every replay of it passes again. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A point inside a cycle. No instruction runs twice without a pass of a loop or a call between, so
 * counting those names it, and a run that nobody watches counts nothing more. */
typedef struct {
  uint64_t ticks;
  uint32_t pc; /* 0 if it is none: the cycle's first instruction is no statement's */
} KlCodeSpot;

/* With no spot, it is after that cycle and before the next; cycle 0 is the start. */
typedef struct {
  uint64_t cycle;
  KlCodeSpot spot;
} KlMoment;

static inline bool kl_spot_equals(KlCodeSpot a, KlCodeSpot b) {
  return a.pc == b.pc && a.ticks == b.ticks;
}
static inline bool kl_moment_is_in_cycle(KlMoment moment) { return moment.spot.pc != 0; }
static inline bool kl_moment_equals(KlMoment a, KlMoment b) {
  return a.cycle == b.cycle && kl_spot_equals(a.spot, b.spot);
}
/* How many cycles have ended by then. */
static inline uint64_t kl_moment_count_cycles(KlMoment moment) {
  return moment.cycle - kl_moment_is_in_cycle(moment);
}
