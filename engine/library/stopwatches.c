/* The timers that can be stopped, resumed and preset: time counters and programmable timers. */
#include "engine/library/families.h"
#include "engine/library/timing.h"

/* The count is kept as two parts, so that no rounding error builds up in it. */
typedef struct {
  KlCallClock clock;
  int64_t counted_us;
  float preset;
} Stopwatch;

static void reset(Stopwatch *self, const KlCall *call, int preset_pin) {
  self->preset = (float)kl_in_finite(call, preset_pin, KL_TYPE_F32, 0);
  self->counted_us = 0;
}

static inline float read_count(const Stopwatch *self, GTimeSpan unit) {
  return (float)(self->preset + (double)self->counted_us / (double)unit);
}

enum { COUNTER_RUN = 1, COUNTER_RESET, COUNTER_PRESET };

static inline void counter(KlCall *call, GTimeSpan unit) {
  Stopwatch *self = call->state;
  int64_t interval_us = kl_call_clock_tick(&self->clock, call);
  if (kl_in_bool(call, COUNTER_RESET))
    reset(self, call, COUNTER_PRESET);
  else if (kl_in_bool(call, COUNTER_RUN))
    self->counted_us += interval_us;
  kl_out_f32(call, 0, read_count(self, unit));
}

KL_DEFINE_UNIT_STEPS(counter)

enum { IN_DELAY = 1, IN_LENGTH, IN_START, IN_STOP, IN_RESET, IN_PRESET, IN_BY_EDGE };
enum { OUT_SIGNAL, OUT_INVERSE, OUT_COUNT };

typedef struct {
  Stopwatch watch;
  bool is_running, has_run, last_start, last_stop;
} Programmable;

static void obey_commands(Programmable *self, const KlCall *call) {
  bool start = kl_in_bool(call, IN_START), stop = kl_in_bool(call, IN_STOP);
  if (kl_in_bool(call, IN_RESET)) {
    reset(&self->watch, call, IN_PRESET);
    self->is_running = self->has_run = false;
  } else if (!kl_in_bool(call, IN_BY_EDGE)) {
    self->is_running = start && !stop;
  } else if (stop && !self->last_stop) {
    self->is_running = false;
  } else if (start && !self->last_start) {
    self->is_running = true;
  }
  self->has_run |= self->is_running;
  self->last_start = start;
  self->last_stop = stop;
}

static bool is_in_pulse(const Programmable *self, const KlCall *call, GTimeSpan unit) {
  double begin_us = kl_setting_to_us(kl_in_timer_setting(call, IN_DELAY), unit);
  double end_us = begin_us + kl_setting_to_us(kl_in_timer_setting(call, IN_LENGTH), unit);
  /* With no delay, a count of 0 lies in the pulse, but a timer at rest must be off. */
  if (!self->has_run && self->watch.preset == 0)
    return false;
  /* Negated twice, to take the preset at its longest. */
  double preset_us = -kl_setting_to_us(-self->watch.preset, unit);
  double count_us = preset_us + (double)(self->watch.counted_us + KL_SETTING_SLACK_US);
  return count_us >= begin_us && !(count_us >= end_us);
}

static inline void programmable(KlCall *call, GTimeSpan unit) {
  Programmable *self = call->state;
  int64_t interval_us = kl_call_clock_tick(&self->watch.clock, call);
  bool was_running = self->is_running;
  obey_commands(self, call);
  if (was_running && self->is_running)
    self->watch.counted_us += interval_us;
  bool is_on = is_in_pulse(self, call, unit);
  kl_out_bool(call, OUT_SIGNAL, is_on);
  kl_out_bool(call, OUT_INVERSE, !is_on);
  kl_out_f32(call, OUT_COUNT, read_count(&self->watch, unit));
}

KL_DEFINE_UNIT_STEPS(programmable)

#define STOPWATCH_FIELDS                                           \
  KL_FIELD(Stopwatch, preset, "Начальное", "Preset", KL_TYPE_F32), \
      KL_FIELD(Stopwatch, counted_us, "Насчитано", "Counted", KL_TYPE_I64, .is_duration = true)
G_STATIC_ASSERT(offsetof(Programmable, watch) == 0);

#define RESET_PINS                                                               \
  KL_PIN("Сброс", "Reset", KL_TYPE_BOOL, N_("1 holds the count at the preset")), \
      KL_PIN("Начальное", "Preset", KL_TYPE_F32, N_("The count after a reset"))
#define COUNT_PIN(...) KL_PIN("Счётчик", "Count", KL_TYPE_F32, __VA_ARGS__)

#define COUNTER(count_help)                                                                      \
  .group = KL_GROUP_TIMERS,                                                                      \
  .help = N_("The count starts at 0. Each call in which it runs adds the time since the last "   \
             "call; otherwise the count holds. A reset wins over running. The count does not "   \
             "drift, however long it runs. A preset that is infinite or not a number counts as " \
             "0, and is logged."),                                                               \
  .inputs = KL_PINS(KL_INSTANCE_PIN,                                                             \
                    KL_PIN("Вкл", "Run", KL_TYPE_BOOL, N_("1 counts, 0 holds"), .initial = 1),   \
                    RESET_PINS),                                                                 \
  .outputs = KL_PINS(COUNT_PIN(count_help)), .fields = KL_FIELDS(STOPWATCH_FIELDS),              \
  .state_size = sizeof(Stopwatch),                                                               \
  .bounds = KL_BOUNDS(KL_CLOCK_BOUNDS(Stopwatch), KL_TIME(Stopwatch, counted_us))

#define PROGRAMMABLE(count_help, delay, length)                                                  \
  .group = KL_GROUP_TIMERS,                                                                      \
  .help = N_("The output is 1 from when the count reaches the delay until it reaches the delay " \
             "plus the length; the count then goes on until it is stopped or reset. By level, "  \
             "the timer runs while the start input is 1 and the stop input 0. By edge, a rise "  \
             "of the one starts it and a rise of the other stops it. A stop wins over a start, " \
             "and holds the count and the outputs. A reset wins over both, and stops the timer " \
             "too. The call that starts or stops it adds no time. A negative time counts as 0, " \
             "as does a preset that is not finite, and a time that is not a number is never "    \
             "reached; all are logged."),                                                        \
  .inputs = KL_PINS(                                                                             \
      KL_INSTANCE_PIN,                                                                           \
      KL_PIN("Задержка", "Delay", KL_TYPE_F32, N_("The count at which the pulse begins"),        \
             .initial = (delay)),                                                                \
      KL_PIN("Длит_имп", "Length", KL_TYPE_F32,                                                  \
             N_("The length of the pulse, in the count's unit"), .initial = (length)),           \
      KL_PIN("Вкл", "Start", KL_TYPE_BOOL, N_("Starts or resumes the count"), .initial = 1),     \
      KL_PIN("Выкл", "Stop", KL_TYPE_BOOL, N_("Stops the count")), RESET_PINS,                   \
      KL_PIN("По_фронту", "ByEdge", KL_TYPE_BOOL,                                                \
             N_("Start and stop act by level (0) or by edge (1)"))),                             \
  .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_BOOL, N_("1 during the pulse")),          \
                     KL_PIN("Инверсия", "Inverse", KL_TYPE_BOOL, N_("0 during the pulse")),      \
                     COUNT_PIN(count_help, .counts_to = 1U << IN_DELAY | 1U << IN_LENGTH)),      \
  .fields = KL_FIELDS(                                                                           \
      STOPWATCH_FIELDS, KL_FIELD(Programmable, is_running, "Идёт", "Running", KL_TYPE_BOOL),     \
      KL_FIELD(Programmable, last_start, "Прошлый_вкл", "LastStart", KL_TYPE_BOOL),              \
      KL_FIELD(Programmable, last_stop, "Прошлый_выкл", "LastStop", KL_TYPE_BOOL)),              \
  .state_size = sizeof(Programmable),                                                            \
  .bounds = KL_BOUNDS(KL_TIME(Programmable, watch.clock.last_call_us),                           \
                      KL_FLAG(Programmable, watch.clock.has_started),                            \
                      KL_TIME(Programmable, watch.counted_us),                                   \
                      KL_FLAGS(Programmable, is_running, last_stop))

const KlFunction kl_lib_stopwatches[] = {
  {
      .name_ru = "ТаймС",
      .name_en = "TS",
      .section = "12.2",
      .summary = N_("Counts running time in seconds."),
      COUNTER(N_("The count, in seconds")),
      .step = counter_in_seconds,
  },
  {
      .name_ru = "ТаймМ",
      .name_en = "TM",
      .section = "12.1",
      .summary = N_("Counts running time in minutes."),
      COUNTER(N_("The count, in minutes")),
      .step = counter_in_minutes,
  },
  {
      .name_ru = "ТаймЧ",
      .name_en = "TH",
      .section = "12.3",
      .summary = N_("Counts running time in hours."),
      COUNTER(N_("The count, in hours")),
      .step = counter_in_hours,
  },
  {
      .name_ru = "ТСП",
      .name_en = "TSP",
      .section = "12.10",
      .summary =
          N_("Gives a delayed pulse from a count of seconds that can be stopped and preset."),
      PROGRAMMABLE(N_("The count, in seconds"), 2, 3),
      .step = programmable_in_seconds,
  },
  {
      .name_ru = "ТМП",
      .name_en = "TMP",
      .section = "12.8",
      .summary =
          N_("Gives a delayed pulse from a count of minutes that can be stopped and preset."),
      PROGRAMMABLE(N_("The count, in minutes"), 0.05, 0.1),
      .step = programmable_in_minutes,
  },
  {
      .name_ru = "ТЧП",
      .name_en = "THP",
      .section = "12.12",
      .summary = N_("Gives a delayed pulse from a count of hours that can be stopped and preset."),
      PROGRAMMABLE(N_("The count, in hours"), 0.001, 0.002),
      .step = programmable_in_hours,
  },
  { 0 },
};
