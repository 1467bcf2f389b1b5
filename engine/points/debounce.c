#include "engine/points/debounce.h"

static bool is_stable(const KlDebounce *self, int64_t settle_us) {
  return !self->has_edge || self->steady_us >= settle_us;
}

/* A sample stands for the whole interval that follows it. */
static void pass_time(KlDebounce *self, int64_t settle_us, int64_t interval_us) {
  self->steady_us += interval_us;
  if (self->signal != self->output)
    self->opposite_us += interval_us;
  else if (is_stable(self, settle_us))
    self->opposite_us = 0;
  if (is_stable(self, settle_us))
    self->is_chattering = false;
}

static bool choose_output(const KlDebounce *self, KlDebounceMode mode, int64_t settle_us) {
  switch (mode) {
  case KL_DEBOUNCE_SMOOTH:
    return self->is_chattering ? self->output : self->signal;
  case KL_DEBOUNCE_IGNORE:
    return is_stable(self, settle_us) ? self->signal : self->output;
  case KL_DEBOUNCE_PREFER_1:
    return self->is_chattering || self->signal;
  case KL_DEBOUNCE_PREFER_0:
    return !self->is_chattering && self->signal;
  default:
    return self->opposite_us >= settle_us ? self->signal : self->output;
  }
}

bool kl_debounce_step(KlDebounce *self, KlDebounceMode mode, int64_t settle_us, bool signal,
                      int64_t interval_us) {
  if (!self->has_started || mode < KL_DEBOUNCE_SMOOTH || mode > KL_DEBOUNCE_FILTER) {
    self->has_started = true;
    self->has_edge = self->is_chattering = false;
    self->opposite_us = 0;
    self->signal = self->output = signal;
    return signal;
  }
  pass_time(self, settle_us, interval_us);
  if (signal != self->signal) {
    self->is_chattering = !is_stable(self, settle_us);
    self->signal = signal;
    self->has_edge = true;
    self->steady_us = 0;
  }
  bool output = choose_output(self, mode, settle_us);
  if (output != self->output)
    self->opposite_us = 0;
  self->output = output;
  return output;
}
