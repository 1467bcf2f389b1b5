/* The linear blocks: dead time, differentiator, filter and integrator. Their memory is wider than
 * Вещ32, whose rounding would swallow the small steps of a slow block. */
#include "engine/library/families.h"
#include "engine/library/timing.h"

enum { IN_SIGNAL = 1 };

static inline double saturate(double value, KlType type) {
  double largest = type == KL_TYPE_F32 ? FLT_MAX : DBL_MAX;
  return CLAMP(value, -largest, largest);
}

/* Dead time */

enum { DELAY_TIME = IN_SIGNAL + 1 };
enum { MAX_DELAY_CYCLES = 100, DELAY_CELLS = MAX_DELAY_CYCLES + 1 };

typedef struct {
  uint64_t last_cycle;
  int16_t delay_cycles;
  /* Bytes, not numbers, so that every type passes unchanged, and a NaN keeps its bits. */
  uint64_t last_input;
  uint64_t cells[DELAY_CELLS]; /* a ring, indexed by the cycle */
} Delay;

static void record(Delay *self, uint64_t cycle, uint64_t input) {
  if (self->last_cycle == 0)
    self->last_input = input;
  /* In the cycles with no call, the input counts as unchanged. */
  uint64_t age = self->last_cycle == 0 ? DELAY_CELLS : MIN(cycle - self->last_cycle, DELAY_CELLS);
  while (age-- > 1)
    self->cells[(cycle + DELAY_CELLS - age) % DELAY_CELLS] = self->last_input;
  self->cells[cycle % DELAY_CELLS] = self->last_input = input;
  self->last_cycle = cycle;
}

static int16_t read_delay_cycles(const KlCall *call) {
  double delay_us = kl_setting_to_us(kl_in_time(call, DELAY_TIME, KL_TYPE_F64), G_TIME_SPAN_SECOND);
  double cycles =
      ceil((delay_us - KL_SETTING_SLACK_US) / (double)kl_image_header(call->image)->period_us);
  if (G_LIKELY(cycles <= MAX_DELAY_CYCLES))
    return (int16_t)MAX(cycles, 0);
  kl_call_warn(call, _("%s: the delay is cut to %d cycles, the most that it holds"),
               call->site->name, MAX_DELAY_CYCLES);
  return MAX_DELAY_CYCLES;
}

static inline void delay(KlCall *call, KlType type) {
  Delay *self = call->state;
  uint64_t cycle = kl_image_header(call->image)->cycle, input = 0;
  size_t size = kl_type_size(type);
  memcpy(&input, kl_in(call, IN_SIGNAL), size);
  record(self, cycle, input);
  self->delay_cycles = read_delay_cycles(call);
  uint64_t cell = (cycle + DELAY_CELLS - (uint64_t)self->delay_cycles) % DELAY_CELLS;
  memcpy(kl_out(call, 0), &self->cells[cell], size);
}

#define DELAY_TYPES(X, name) X(name, I16) X(name, I32) KL_REAL_TYPES(X, name)
KL_DEFINE_VARIANTS(delay, DELAY_TYPES);

/* Filter */

enum { FILTER_TIME = IN_SIGNAL + 1 };

typedef struct {
  double value;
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

static inline int64_t take_interval(Filter *self, const KlCall *call) {
  int64_t interval_us = kl_call_now(call) - self->last_call_us;
  self->last_call_us = kl_call_now(call);
  return interval_us;
}

__attribute__((noinline, cold)) static void filter_any_call(KlCall *call, KlType type) {
  Filter *self = call->state;
  double input = kl_in_real(call, IN_SIGNAL, type);
  double time_constant = kl_in_real(call, FILTER_TIME, type);
  int64_t interval_us = take_interval(self, call);
  bool is_bypassed = !(time_constant > 0);

  if (G_UNLIKELY(!isfinite(input))) {
    kl_out_real(call, 0, type, is_bypassed ? input : self->value);
    kl_call_warn_not_finite(call, IN_SIGNAL);
    return;
  }
  if (is_bypassed || !self->has_started) {
    self->value = input;
    self->has_started = true;
  } else if (interval_us > 0) {
    self->value = approach(self, input, time_constant, interval_us);
  }
  kl_out_real(call, 0, type, self->value);
  if (G_UNLIKELY(is_bypassed) && time_constant != 0)
    kl_call_warn_bad_time(call, FILTER_TIME);
}

static inline uint64_t bits_of(double real) {
  uint64_t bits;
  memcpy(&bits, &real, sizeof bits);
  return bits;
}

/* Zero or normal. Told from the bits, since the processor is busy enough with the reals. */
static inline bool is_ordinary(double real) {
  uint64_t magnitude = bits_of(real) << 1;
  return magnitude - 1 >= (bits_of(DBL_MIN) << 1) - 1 && magnitude <= bits_of(DBL_MAX) << 1;
}

/* Nearly every call is like the last. That case calls nothing, so it saves no registers. */
static inline void filter(KlCall *call, KlType type) {
  Filter *self = call->state;
  double input = kl_in_real(call, IN_SIGNAL, type);
  double value = input + (self->value - input) * self->decay;
  int64_t now_us = kl_call_now(call);
  if (now_us - self->last_call_us != self->interval_us || !self->has_started ||
      bits_of(kl_in_real(call, FILTER_TIME, type)) != bits_of(self->time_constant) ||
      !is_ordinary(value)) {
    filter_any_call(call, type);
    return;
  }
  self->last_call_us = now_us;
  self->value = value;
  kl_out_real(call, 0, type, value);
}

KL_DEFINE_VARIANTS(filter, KL_REAL_TYPES);

/* Differentiator: Tp/(Tp+1) is the input less its own lag, 1/(Tp+1). */

enum { DIFFERENTIATOR_GAIN = IN_SIGNAL + 1, DIFFERENTIATOR_TIME };

typedef struct {
  Filter lag;
  double last_input;
} Differentiator;

static inline void differentiator(KlCall *call, KlType type) {
  Differentiator *self = call->state;
  Filter *lag = &self->lag;
  double input = kl_in_finite(call, IN_SIGNAL, type, self->last_input);
  double gain = kl_in_finite(call, DIFFERENTIATOR_GAIN, type, 0);
  double time_constant = kl_in_time(call, DIFFERENTIATOR_TIME, type);
  int64_t interval_us = take_interval(lag, call);

  if (time_constant == 0 || !lag->has_started) {
    lag->value = input;
    lag->has_started |= isfinite(kl_in_real(call, IN_SIGNAL, type)) != 0;
  } else if (interval_us > 0) {
    /* The lag has seen only the last input so far, so a step shows in full at any period. */
    lag->value = approach(lag, self->last_input, time_constant, interval_us);
  }
  self->last_input = input;
  double output = gain * saturate(input - lag->value, KL_TYPE_F64);
  /* Adding 0 turns the -0 of a negative gain into 0. */
  kl_out_real(call, 0, type, saturate(output, type) + 0.0);
}

KL_DEFINE_VARIANTS(differentiator, KL_REAL_TYPES);

/* Integrator */

enum {
  INTEGRATOR_TIME = IN_SIGNAL + 1,
  INTEGRATOR_MINIMUM,
  INTEGRATOR_MAXIMUM,
  INTEGRATOR_NO_FALL,
  INTEGRATOR_NO_RISE,
  INTEGRATOR_RESET,
  INTEGRATOR_INITIAL,
};

typedef struct {
  KlCallClock clock;
  double value;
} Integrator;

static inline double read_increment(const KlCall *call, KlType type, int64_t interval_us) {
  double input = kl_in_finite(call, IN_SIGNAL, type, 0);
  double time = kl_in_real(call, INTEGRATOR_TIME, type);
  if (G_UNLIKELY(!(time >= 0))) {
    kl_call_warn_bad_time(call, INTEGRATOR_TIME);
    return 0;
  }
  if (kl_in_bool(call, input < 0 ? INTEGRATOR_NO_FALL : INTEGRATOR_NO_RISE))
    return 0;
  /* Saturated, since an infinite area over an infinite time would be NaN. */
  double area = saturate(input * ((double)interval_us / G_USEC_PER_SEC), KL_TYPE_F64);
  return time == 0 ? input : area / time;
}

static inline void integrator(KlCall *call, KlType type) {
  Integrator *self = call->state;
  bool is_reset = kl_in_bool(call, INTEGRATOR_RESET);
  if (is_reset || !self->clock.has_started)
    self->value = kl_in_finite(call, INTEGRATOR_INITIAL, type, 0);
  int64_t interval_us = kl_call_clock_tick(&self->clock, call);

  double minimum = kl_in_real(call, INTEGRATOR_MINIMUM, type);
  double maximum = kl_in_real(call, INTEGRATOR_MAXIMUM, type);
  if (G_LIKELY(minimum <= maximum && minimum < INFINITY && maximum > -INFINITY)) {
    double sum = is_reset ? self->value : self->value + read_increment(call, type, interval_us);
    self->value = saturate(CLAMP(sum, minimum, maximum), type);
  } else {
    kl_call_warn(call, _("%s: no number lies between the limits"), call->site->name);
  }
  kl_out_real(call, 0, type, self->value);
}

KL_DEFINE_VARIANTS(integrator, KL_REAL_TYPES);

#define TIME_CONSTANT_PIN                                                                      \
  KL_PIN("Постоянная", "TimeConstant", KL_TYPE_GENERIC, N_("The time constant T, in seconds"), \
         .initial = 2)

const KlFunction kl_lib_dynamics[] = {
  {
      .name_ru = "Зап",
      .name_en = "Delay",
      .group = KL_GROUP_DYNAMICS,
      .section = "11.1–11.5, 22.14",
      .summary = N_("Repeats a signal after a dead time."),
      .help = N_("The output is what the input was the set time ago, rounded up to whole cycles; "
                 "until that time has passed, it is the first input. A delay of 0 passes the input "
                 "at once. In a cycle with no call the input counts as unchanged, and of several "
                 "calls in one cycle the last is kept. Infinities and NaN pass like any value. A "
                 "delay above 100 cycles counts as 100, and one that is negative or not a number "
                 "as 0; both are logged."),
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("Вход", "Input", KL_TYPE_GENERIC, N_("The signal to delay"), .initial = 10),
          KL_PIN("Время", "Time", KL_TYPE_F64, N_("The delay, in seconds; at most 100 cycles"),
                 .initial = 1)),
      .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_GENERIC, N_("The delayed signal"))),
      .fields = KL_FIELDS(KL_FIELD(Delay, last_input, "Прошлый_вход", "LastInput", KL_TYPE_GENERIC),
                          KL_FIELD(Delay, delay_cycles, "Циклов", "Cycles", KL_TYPE_I16)),
      .state_size = sizeof(Delay),
      .variants = delay_variants,
      .legacy_type = KL_TYPE_F32,
  },
  {
      .name_ru = "Диф",
      .name_en = "Dif",
      .group = KL_GROUP_DYNAMICS,
      .section = "11.6–11.8, 22.13",
      .summary = N_("Differentiates a signal: responds to its changes, then fades to 0."),
      .help = N_("The transfer function is K·Tp/(Tp+1): a step appears at once, K times as large, "
                 "and fades to 36.8 percent in one time constant, never crossing 0. The block "
                 "starts at rest. With a time constant of 0, the output is 0. An input that is "
                 "infinite or not a number counts as unchanged, and such a gain as 0; a time "
                 "constant that is negative or not a number counts as 0. All are logged."),
      .inputs =
          KL_PINS(KL_INSTANCE_PIN,
                  KL_PIN("Вход", "Input", KL_TYPE_GENERIC, N_("The signal to differentiate"),
                         .initial = 10),
                  KL_PIN("Коэффициент", "Gain", KL_TYPE_GENERIC, N_("The gain K"), .initial = 1),
                  TIME_CONSTANT_PIN),
      .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_GENERIC,
                                N_("K times the input's lead over its own lag"))),
      .fields =
          KL_FIELDS(KL_FIELD(Differentiator, last_input, "Прошлый_вход", "LastInput", KL_TYPE_F64),
                    KL_FIELD(Differentiator, lag.value, "Сглаженный", "Lagged", KL_TYPE_F64),
                    KL_FIELD(Differentiator, lag.has_started, "Запущен", "Started", KL_TYPE_BOOL)),
      .state_size = sizeof(Differentiator),
      .bounds = KL_BOUNDS(KL_TIME(Differentiator, lag.last_call_us),
                          KL_TIME(Differentiator, lag.interval_us),
                          KL_FLAG(Differentiator, lag.has_started)),
      .variants = differentiator_variants,
      .legacy_type = KL_TYPE_F32,
  },
  {
      .name_ru = "Фил",
      .name_en = "Fil",
      .group = KL_GROUP_DYNAMICS,
      .section = "11.9–11.11, 22.38",
      .summary = N_("Smooths a signal with a first-order lag."),
      .help = N_("The transfer function is 1/(Tp+1): the output covers 63.2 percent of a step in "
                 "one time constant, and never overshoots. It starts at the first input. With a "
                 "time constant of 0, the output is the input; one that is negative or not a "
                 "number counts as 0, and is logged. An input that is infinite or not a number is "
                 "logged and skipped: the filter keeps its last value."),
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("Вход", "Input", KL_TYPE_GENERIC, N_("The signal to smooth"), .initial = 10),
          TIME_CONSTANT_PIN),
      .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_GENERIC, N_("The smoothed signal"))),
      .fields = KL_FIELDS(
          KL_FIELD(Filter, value, "Значение", "Value", KL_TYPE_F64),
          KL_FIELD(Filter, interval_us, "Шаг", "Interval", KL_TYPE_I64, .is_duration = true),
          KL_FIELD(Filter, has_started, "Запущен", "Started", KL_TYPE_BOOL)),
      .state_size = sizeof(Filter),
      .bounds = KL_BOUNDS(KL_TIME(Filter, last_call_us), KL_TIME(Filter, interval_us),
                          KL_FLAG(Filter, has_started)),
      .variants = filter_variants,
      .legacy_type = KL_TYPE_F32,
  },
  {
      .name_ru = "Инт",
      .name_en = "Int",
      .group = KL_GROUP_DYNAMICS,
      .section = "11.12–11.14, 22.27",
      .summary = N_("Integrates a signal between limits."),
      .help = N_("The transfer function is 1/(Tp): each call adds the input times the seconds "
                 "since the last call, divided by T. With T of 0, each call adds the input itself. "
                 "The sum starts at the initial value, and is kept between the limits, even in a "
                 "reset. An input or initial value that is infinite or not a number counts as 0. "
                 "The sum holds while T is negative or not a number, and while no number lies "
                 "between the limits. All are logged."),
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("Вход", "Input", KL_TYPE_GENERIC, N_("The signal to integrate"), .initial = 10),
          TIME_CONSTANT_PIN,
          KL_PIN("Минимум", "Minimum", KL_TYPE_GENERIC, N_("The lower limit of the sum"),
                 .initial = -100),
          KL_PIN("Максимум", "Maximum", KL_TYPE_GENERIC, N_("The upper limit of the sum"),
                 .initial = 100),
          KL_PIN("Запрет_меньше", "NoFall", KL_TYPE_BOOL, N_("1 keeps the sum from falling")),
          KL_PIN("Запрет_больше", "NoRise", KL_TYPE_BOOL, N_("1 keeps the sum from rising")),
          KL_PIN("Сброс", "Reset", KL_TYPE_BOOL, N_("1 holds the sum at the initial value")),
          KL_PIN("Начальное", "Initial", KL_TYPE_GENERIC,
                 N_("The sum at the start and after a reset"))),
      .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_GENERIC, N_("The sum"))),
      .fields =
          KL_FIELDS(KL_FIELD(Integrator, value, "Сумма", "Sum", KL_TYPE_F64),
                    KL_FIELD(Integrator, clock.has_started, "Запущен", "Started", KL_TYPE_BOOL)),
      .state_size = sizeof(Integrator),
      .bounds = KL_BOUNDS(KL_CLOCK_BOUNDS(Integrator)),
      .variants = integrator_variants,
      .legacy_type = KL_TYPE_F32,
  },
  { 0 },
};
