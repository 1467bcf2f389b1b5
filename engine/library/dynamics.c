#include "engine/library/call.h"
#include "engine/library/families.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

enum { IN_SIGNAL = 1, IN_TIME_CONSTANT };

typedef struct {
  double value; /* wider than Вещ32, whose rounding would stall a slow filter short of its input */
  int64_t last_call_us;
  /* exp(-interval / time constant), kept because the two seldom change. */
  double decay, time_constant;
  int64_t interval_us;
  bool has_started;
} Filter;

/* The exact response to an input that is held for the interval, so it cannot overshoot. */
static inline double approach(Filter *self, double input, double time_constant,
                              int64_t interval_us) {
  if (G_UNLIKELY(interval_us != self->interval_us || time_constant != self->time_constant)) {
    self->interval_us = interval_us;
    self->time_constant = time_constant;
    self->decay = exp(-(double)interval_us / G_USEC_PER_SEC / time_constant);
  }
  double gap = (self->value - input) * self->decay;
  /* Left alone, the gap would end as a subnormal number for good, and those are slow. */
  if (fabs(gap) < DBL_MIN)
    return input;
  if (G_LIKELY(isfinite(gap)))
    return input + gap;
  return self->value * self->decay + input * (1 - self->decay);
}

static inline void filter(KlCall *call, KlType type) {
  Filter *self = call->state;
  double input = kl_in_real(call, IN_SIGNAL, type);
  double time_constant = kl_in_real(call, IN_TIME_CONSTANT, type);
  int64_t interval_us = kl_call_now(call) - self->last_call_us;
  self->last_call_us = kl_call_now(call);
  bool is_bypassed = !(time_constant > 0);

  if (G_UNLIKELY(!isfinite(input))) {
    kl_out_real(call, 0, type, is_bypassed ? input : self->value);
    kl_call_warn(call, _("%s: the input is not a finite number"), call->site->name);
    return;
  }
  if (is_bypassed || !self->has_started) {
    self->value = input;
    self->has_started = true;
  } else if (interval_us > 0) {
    self->value = approach(self, input, time_constant, interval_us);
  }
  kl_out_real(call, 0, type, self->value);
}

KL_DEFINE_VARIANTS(filter, KL_REAL_TYPES);

const KlFunction kl_lib_dynamics[] = {
  {
      .name_ru = "Фил",
      .name_en = "Fil",
      .group = N_("Dynamic blocks"),
      .section = "11.9–11.11",
      .summary = N_("Smooths a signal with a first-order lag."),
      .help = N_("The transfer function is 1/(Tp+1): the output covers 63.2 percent of a step in "
                 "one time constant, and never overshoots. It starts at the first input. Unless "
                 "the time constant is above 0, the output is the input. An input that is infinite "
                 "or not a number is logged and skipped: the filter keeps its last value."),
      .inputs = KL_PINS(KL_INSTANCE_PIN,
                        KL_PIN("Вход", "Input", KL_TYPE_GENERIC, N_("The signal to smooth")),
                        KL_PIN("Постоянная", "TimeConstant", KL_TYPE_GENERIC,
                               N_("The time constant T, in seconds"), .initial = 2)),
      .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_GENERIC, N_("The smoothed signal"))),
      .fields = KL_FIELDS(
          KL_FIELD(Filter, value, "Значение", "Value", KL_TYPE_F64),
          KL_FIELD(Filter, interval_us, "Шаг", "Interval", KL_TYPE_I64, .is_duration = true),
          KL_FIELD(Filter, has_started, "Запущен", "Started", KL_TYPE_BOOL)),
      .state_size = sizeof(Filter),
      .variants = filter_variants,
      .legacy_type = KL_TYPE_F32,
  },
  { 0 },
};
