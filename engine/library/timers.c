/* The timers that count up to a setting: delays and pulses. */
#include "engine/library/families.h"
#include "engine/library/timing.h"

enum { IN_SIGNAL = 1, IN_SETTING, IN_SECOND_SETTING };
enum { OUT_SIGNAL, OUT_ELAPSED, OUT_SECOND_ELAPSED };

/* All zeros is a timer at rest. */
typedef struct {
  int64_t start_us;
  float elapsed; /* only for show: each call works it out afresh from the clock */
  bool is_running, has_expired;
} Timer;

static inline float to_units(int64_t duration_us, GTimeSpan unit) {
  return (float)((double)duration_us * (1 / (double)unit));
}

/* A cheap test that settles nearly every call. */
static inline bool is_short_of(int64_t elapsed_us, float setting, GTimeSpan unit) {
  return (double)(elapsed_us + KL_SETTING_SLACK_US) <
         setting * ((double)unit * (1 - KL_F32_ROUNDING));
}

static inline bool has_reached(int64_t elapsed_us, float setting, GTimeSpan unit) {
  return !is_short_of(elapsed_us, setting, unit) &&
         (double)(elapsed_us + KL_SETTING_SLACK_US) >= kl_setting_to_us(setting, unit);
}

/* Starts a timer that is at rest, and counts until the time at the input `pin`. */
static inline void run(Timer *timer, const KlCall *call, int pin, GTimeSpan unit) {
  if (timer->has_expired)
    return;
  float setting = kl_in_timer_setting(call, pin);
  if (!timer->is_running)
    timer->start_us = kl_call_now(call);
  int64_t elapsed_us = kl_call_now(call) - timer->start_us;
  timer->has_expired = has_reached(elapsed_us, setting, unit);
  timer->is_running = !timer->has_expired;
  timer->elapsed = timer->has_expired ? setting : to_units(elapsed_us, unit);
}

static inline void put_outputs(const KlCall *call, bool signal, float elapsed) {
  /* A copy, which the first write cannot be suspected of changing. */
  const KlCall pins = *call;
  kl_out_bool(&pins, OUT_SIGNAL, signal);
  kl_out_f32(&pins, OUT_ELAPSED, elapsed);
}

__attribute__((noinline)) static void on_delay_start_or_end(KlCall *call) {
  Timer *self = call->state;
  run(self, call, IN_SETTING, G_TIME_SPAN_SECOND);
  put_outputs(call, self->has_expired, self->elapsed);
}

/* At rest, expired or far from its end, as a timer mostly is, this calls nothing, and so saves no
 * registers. */
static void on_delay_step(KlCall *call) {
  Timer *self = call->state;
  int64_t elapsed_us = kl_call_now(call) - self->start_us;
  if (!kl_in_bool(call, IN_SIGNAL)) {
    *self = (Timer){ 0 };
    put_outputs(call, false, 0);
  } else if (self->has_expired) {
    put_outputs(call, true, self->elapsed);
  } else if (self->is_running &&
             is_short_of(elapsed_us, kl_in_f32(call, IN_SETTING), G_TIME_SPAN_SECOND)) {
    self->elapsed = to_units(elapsed_us, G_TIME_SPAN_SECOND);
    put_outputs(call, false, self->elapsed);
  } else {
    on_delay_start_or_end(call);
  }
}

typedef struct {
  Timer delay;
  bool is_on;
} OffDelay;

static void off_delay_step(KlCall *call) {
  OffDelay *self = call->state;
  if (kl_in_bool(call, IN_SIGNAL)) {
    self->delay = (Timer){ 0 };
    self->is_on = true;
  } else if (self->is_on) {
    run(&self->delay, call, IN_SETTING, G_TIME_SPAN_SECOND);
    self->is_on = self->delay.is_running;
  }
  put_outputs(call, self->is_on, self->delay.elapsed);
}

static inline void pulse(KlCall *call, GTimeSpan unit) {
  Timer *self = call->state;
  bool input = kl_in_bool(call, IN_SIGNAL);
  if (input || self->is_running)
    run(self, call, IN_SETTING, unit);
  if (!input && self->has_expired)
    *self = (Timer){ 0 };
  put_outputs(call, self->is_running, self->elapsed);
}

KL_DEFINE_UNIT_STEPS(pulse)

typedef struct {
  Timer pause, pulse;
} DelayedPulse;

static void delayed_pulse_step(KlCall *call) {
  DelayedPulse *self = call->state;
  bool input = kl_in_bool(call, IN_SIGNAL), is_on = false;
  if (input)
    run(&self->pause, call, IN_SETTING, G_TIME_SPAN_SECOND);
  if (self->pause.has_expired) {
    run(&self->pulse, call, IN_SECOND_SETTING, G_TIME_SPAN_SECOND);
    /* Even the shortest pulse lasts for the cycle that starts it. */
    is_on = self->pulse.is_running || self->pulse.start_us == kl_call_now(call);
  }
  if (!input && !is_on)
    *self = (DelayedPulse){ 0 };
  put_outputs(call, is_on, self->pause.elapsed);
  kl_out_f32(call, OUT_SECOND_ELAPSED, self->pulse.elapsed);
}

#define TIMER_FIELDS                                                \
  KL_FIELD(Timer, elapsed, "Прошло", "Elapsed", KL_TYPE_F32),       \
      KL_FIELD(Timer, is_running, "Идёт", "Running", KL_TYPE_BOOL), \
      KL_FIELD(Timer, has_expired, "Истёк", "Expired", KL_TYPE_BOOL)
G_STATIC_ASSERT(offsetof(OffDelay, delay) == 0);

#define DELAY_PIN \
  KL_PIN("Задержка", "Delay", KL_TYPE_F32, N_("The delay, in seconds"), .initial = 5)
#define DELAY_ELAPSED_PIN                                                          \
  KL_PIN("Прошло", "Elapsed", KL_TYPE_F32, N_("Seconds counted, up to the delay"), \
         .counts_to = 1U << IN_SETTING)
#define PULSE_PIN KL_PIN("Вых", "Output", KL_TYPE_BOOL, N_("1 during the pulse"))

#define PULSE_TIMER(length_help, length)                                                           \
  .group = KL_GROUP_TIMERS,                                                                        \
  .help = N_("The output turns on in the cycle in which the input rises, and stays on for the "    \
             "length of the pulse, whatever the input does. The count then holds until the input " \
             "is 0, which clears it and lets a new pulse start. A length of 0 gives no pulse. A "  \
             "negative length counts as 0, and one that is not a number never ends; both are "     \
             "logged."),                                                                           \
  .inputs = KL_PINS(KL_INSTANCE_PIN,                                                               \
                    KL_PIN("Вкл", "Input", KL_TYPE_BOOL, N_("1 starts the pulse"), .initial = 1),  \
                    KL_PIN("Длит_имп", "Length", KL_TYPE_F32, length_help, .initial = (length))),  \
  .outputs = KL_PINS(PULSE_PIN, KL_PIN("Счётчик", "Elapsed", KL_TYPE_F32,                          \
                                       N_("The time counted, in the length's unit"),               \
                                       .counts_to = 1U << IN_SETTING)),                            \
  .fields = KL_FIELDS(TIMER_FIELDS), .state_size = sizeof(Timer),                                  \
  .bounds = KL_BOUNDS(KL_TIME(Timer, start_us), KL_FLAGS(Timer, is_running, has_expired))

const KlFunction kl_lib_timers[] = {
  {
      .name_ru = "ТЗ",
      .name_en = "TOn",
      .group = KL_GROUP_TIMERS,
      .section = "12.5",
      .summary = N_("Turns on once its input has been on for a set time."),
      .help = N_("The count starts from 0 in the cycle in which the input rises. When it reaches "
                 "the delay, the output turns on and stays on until the input falls, which resets "
                 "both. A delay of 0 turns the output on at once. A negative delay counts as 0, "
                 "and one that is not a number never ends; both are logged."),
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("Вход", "Input", KL_TYPE_BOOL, N_("1 runs the timer, 0 resets it"), .initial = 1),
          DELAY_PIN),
      .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_BOOL, N_("1 once the delay has passed")),
                         DELAY_ELAPSED_PIN),
      .fields = KL_FIELDS(TIMER_FIELDS),
      .state_size = sizeof(Timer),
      .bounds = KL_BOUNDS(KL_TIME(Timer, start_us), KL_FLAGS(Timer, is_running, has_expired)),
      .step = on_delay_step,
  },
  {
      .name_ru = "ТБ",
      .name_en = "TOff",
      .group = KL_GROUP_TIMERS,
      .section = "12.4",
      .summary = N_("Stays on for a set time after its input turns off."),
      .help = N_("The output turns on with the input. The count starts from 0 in the cycle in "
                 "which the input falls. When it reaches the delay, the output turns off, and the "
                 "count holds until the input rises again. A delay of 0 turns the output off at "
                 "once. A negative delay counts as 0, and one that is not a number never ends; "
                 "both are logged."),
      .inputs = KL_PINS(KL_INSTANCE_PIN,
                        KL_PIN("Вход", "Input", KL_TYPE_BOOL,
                               N_("1 turns the output on, 0 starts the delay"), .initial = 1),
                        DELAY_PIN),
      .outputs =
          KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_BOOL, N_("1 until the delay has passed")),
                  DELAY_ELAPSED_PIN),
      .fields = KL_FIELDS(TIMER_FIELDS, KL_FIELD(OffDelay, is_on, "Включён", "On", KL_TYPE_BOOL)),
      .state_size = sizeof(OffDelay),
      .bounds = KL_BOUNDS(KL_TIME(OffDelay, delay.start_us),
                          KL_FLAGS(OffDelay, delay.is_running, delay.has_expired),
                          KL_FLAG(OffDelay, is_on)),
      .step = off_delay_step,
  },
  {
      .name_ru = "ТИЗ",
      .name_en = "TP",
      .group = KL_GROUP_TIMERS,
      .section = "12.6",
      .summary = N_("Gives one pulse after its input has been on for a set time."),
      .help = N_("The pause is counted while the input is 1; if the input falls sooner, the timer "
                 "resets. The pulse starts in the cycle in which the pause ends, and runs its "
                 "length whatever the input does. Both counts then hold until the input is 0. A "
                 "pause of 0 starts the pulse at once, and a length of 0 gives a pulse of one "
                 "cycle. A negative time counts as 0, and one that is not a number never ends; "
                 "both are logged."),
      .inputs =
          KL_PINS(KL_INSTANCE_PIN,
                  KL_PIN("Вкл", "Input", KL_TYPE_BOOL, N_("1 starts the pause"), .initial = 1),
                  KL_PIN("Длит_пауз", "Pause", KL_TYPE_F32,
                         N_("The pause before the pulse, in seconds"), .initial = 2),
                  KL_PIN("Длит_имп", "Length", KL_TYPE_F32,
                         N_("The length of the pulse, in seconds"), .initial = 3)),
      .outputs =
          KL_PINS(PULSE_PIN,
                  KL_PIN("Счёт_пауз", "PauseElapsed", KL_TYPE_F32,
                         N_("Seconds of the pause counted"), .counts_to = 1U << IN_SETTING),
                  KL_PIN("Счёт_имп", "PulseElapsed", KL_TYPE_F32,
                         N_("Seconds of the pulse counted"), .counts_to = 1U << IN_SECOND_SETTING)),
      .fields = KL_FIELDS(
          KL_FIELD(DelayedPulse, pause.is_running, "Пауза_идёт", "PauseRunning", KL_TYPE_BOOL),
          KL_FIELD(DelayedPulse, pause.has_expired, "Пауза_истекла", "PauseExpired", KL_TYPE_BOOL),
          KL_FIELD(DelayedPulse, pulse.is_running, "Импульс_идёт", "PulseRunning", KL_TYPE_BOOL),
          KL_FIELD(DelayedPulse, pulse.has_expired, "Импульс_истёк", "PulseExpired", KL_TYPE_BOOL)),
      .state_size = sizeof(DelayedPulse),
      .bounds = KL_BOUNDS(KL_TIME(DelayedPulse, pause.start_us),
                          KL_FLAGS(DelayedPulse, pause.is_running, pause.has_expired),
                          KL_TIME(DelayedPulse, pulse.start_us),
                          KL_FLAGS(DelayedPulse, pulse.is_running, pulse.has_expired)),
      .step = delayed_pulse_step,
  },
  {
      .name_ru = "ТСИ",
      .name_en = "TSI",
      .section = "12.9",
      .summary = N_("Gives a pulse of a set number of seconds."),
      PULSE_TIMER(N_("The length of the pulse, in seconds"), 3),
      .step = pulse_in_seconds,
  },
  {
      .name_ru = "ТМИ",
      .name_en = "TMI",
      .section = "12.7",
      .summary = N_("Gives a pulse of a set number of minutes."),
      PULSE_TIMER(N_("The length of the pulse, in minutes"), 0.1),
      .step = pulse_in_minutes,
  },
  {
      .name_ru = "ТЧИ",
      .name_en = "THI",
      .section = "12.11",
      .summary = N_("Gives a pulse of a set number of hours."),
      PULSE_TIMER(N_("The length of the pulse, in hours"), 0.002),
      .step = pulse_in_hours,
  },
  { 0 },
};
