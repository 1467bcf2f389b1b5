/* What the blocks that depend on time share. They count whole microseconds, so they never drift;
 * only their settings and outputs are reals. */
#pragma once

#include "engine/library/call.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

#define KL_GROUP_TIMERS N_("Timers")
#define KL_GROUP_DYNAMICS N_("Dynamic blocks")

/* Far less than a cycle, and more than the rounding error of a computed setting like 9 * 0.1. */
enum { KL_SETTING_SLACK_US = 50 };

/* The most by which rounding to a Вещ32 changes a number, as a part of it. */
#define KL_F32_ROUNDING (FLT_EPSILON / 2.0)

/* The shortest time that a setting may stand for: as a Вещ32, 0.1 h is 5 µs more than 6 minutes.
 * A whole number of quarters is exact, and stands for itself. */
static inline double kl_setting_to_us(double setting, GTimeSpan unit) {
  double doubt = setting * 4 == trunc(setting * 4) ? 0 : fabs(setting) * KL_F32_ROUNDING;
  return (setting - doubt) * (double)unit;
}

typedef struct {
  int64_t last_call_us;
  bool has_started;
} KlCallClock;

/* Of a structure with a member `clock`. */
#define KL_CLOCK_BOUNDS(State) KL_TIME(State, clock.last_call_us), KL_FLAG(State, clock.has_started)

/* The time since this instance's last call, 0 on its first. */
static inline int64_t kl_call_clock_tick(KlCallClock *clock, const KlCall *call) {
  int64_t interval_us = clock->has_started ? kl_call_now(call) - clock->last_call_us : 0;
  *clock = (KlCallClock){ .last_call_us = kl_call_now(call), .has_started = true };
  return interval_us;
}

/* These name the input in a warning. */
void kl_call_warn_bad_time(const KlCall *call, int pin) __attribute__((cold));
void kl_call_warn_not_finite(const KlCall *call, int pin) __attribute__((cold));

/* A time that is negative or NaN is logged, and gives 0. */
static inline double kl_in_time(const KlCall *call, int pin, KlType type) {
  double time = kl_in_real(call, pin, type);
  if (G_LIKELY(time >= 0))
    return time;
  kl_call_warn_bad_time(call, pin);
  return 0;
}

/* The same for a timer, where NaN stays NaN: no count ever reaches it. */
static inline float kl_in_timer_setting(const KlCall *call, int pin) {
  float setting = kl_in_f32(call, pin);
  if (G_LIKELY(setting >= 0))
    return setting;
  kl_call_warn_bad_time(call, pin);
  return setting < 0 ? 0 : NAN;
}

/* An infinity or NaN is logged, and gives `substitute`. */
static inline double kl_in_finite(const KlCall *call, int pin, KlType type, double substitute) {
  double value = kl_in_real(call, pin, type);
  if (G_LIKELY(isfinite(value)))
    return value;
  kl_call_warn_not_finite(call, pin);
  return substitute;
}

/* From `static inline void name(KlCall *call, GTimeSpan unit)`, defines a step for each unit. */
#define KL_DEFINE_UNIT_STEPS(name)                                                \
  static void name##_in_seconds(KlCall *call) { name(call, G_TIME_SPAN_SECOND); } \
  static void name##_in_minutes(KlCall *call) { name(call, G_TIME_SPAN_MINUTE); } \
  static void name##_in_hours(KlCall *call) { name(call, G_TIME_SPAN_HOUR); }
