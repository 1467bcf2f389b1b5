/* The five ways to clean a chattering contact's signal: appendix G. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
  KL_DEBOUNCE_NONE,
  KL_DEBOUNCE_SMOOTH,
  KL_DEBOUNCE_IGNORE,
  KL_DEBOUNCE_PREFER_1,
  KL_DEBOUNCE_PREFER_0,
  KL_DEBOUNCE_FILTER,
} KlDebounceMode;

/* Starts as zeros, and holds no pointers. */
typedef struct {
  int64_t steady_us;   /* since the last edge */
  int64_t opposite_us; /* how long, in all, the signal has differed from the output */
  bool has_started, has_edge;
  bool signal, output;
  bool is_chattering; /* an edge came too soon after another, and the signal has yet to settle */
} KlDebounce;

/* Takes a sample, `interval_us` after the last, and returns the clean signal. The signal is stable
 * after `settle_us` with no edge. The first sample counts as stable. */
bool kl_debounce_step(KlDebounce *self, KlDebounceMode mode, int64_t settle_us, bool signal,
                      int64_t interval_us);
