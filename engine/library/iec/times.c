/* Arithmetic of durations, dates and times of day. */
#include "engine/library/iec/pins.h"

#include <math.h>

static int64_t count_days(const GDate *date) {
  GDate epoch;
  g_date_clear(&epoch, 1);
  g_date_set_dmy(&epoch, 1, G_DATE_JANUARY, 1970);
  return g_date_days_between(&epoch, date);
}

int64_t kl_iec_read_clock(int64_t instant) {
  KlLocalTime local;
  if (!kl_local_time_from_instant(&local, instant))
    return instant;
  return count_days(&local.date) * KL_MS_PER_DAY + local.clock_ms;
}

int64_t kl_iec_find_instant(int64_t reading) {
  KlLocalTime local = { .clock_ms = (int32_t)kl_floor_remainder(reading, KL_MS_PER_DAY) };
  if (!kl_local_time_set_date(&local, 1970, 1, 1) ||
      !kl_local_time_add_days(&local, kl_floor_quotient(reading, KL_MS_PER_DAY)))
    return reading;
  return kl_local_time_to_instant(&local);
}

static void add(KlCall *call) {
  kl_out_i64(call, 0, kl_wrapping_sum(kl_in_i64(call, 0), kl_in_i64(call, 1)));
}

static void subtract(KlCall *call) {
  kl_out_i64(call, 0, kl_wrapping_difference(kl_in_i64(call, 0), kl_in_i64(call, 1)));
}

static void give_duration(const KlCall *call, double milliseconds) {
  kl_out_i64(call, 0, kl_value_real(KL_TYPE_I64, milliseconds).integer);
}

static void multiply(KlCall *call) {
  give_duration(call, nearbyint((double)kl_in_i64(call, 0) * kl_in_f64(call, 1)));
}

static void divide(KlCall *call) {
  double divisor = kl_in_f64(call, 1);
  if (divisor == 0)
    kl_call_warn(call, _("division by zero"));
  double quotient = divisor != 0 ? (double)kl_in_i64(call, 0) / divisor : 0;
  give_duration(call, divisor == trunc(divisor) ? quotient : nearbyint(quotient));
}

static void join_date_and_time(KlCall *call) {
  int64_t reading = kl_wrapping_sum(kl_iec_read_clock(kl_in_i64(call, 0)), kl_in_i64(call, 1));
  kl_out_i64(call, 0, kl_iec_find_instant(reading));
}

#define DURATION(name) KL_IEC_PIN(name, TIME, N_("A duration"), .initial = KL_MS_PER_MINUTE)
#define TOD(name) KL_IEC_PIN(name, TIME, N_("A time of day"), .initial = 12 * KL_MS_PER_HOUR)
#define DATE(name) KL_IEC_PIN(name, DATETIME, N_("A date"), .initial = KL_SAMPLE_INSTANT(0))
#define DT(name) KL_IEC_PIN(name, DATETIME, N_("A date and time"), .initial = KL_SAMPLE_INSTANT(0))
#define NUMBER(name) KL_IEC_PIN(name, F64, N_("Any number"), .initial = 2)

#define DURATION_HELP N_("A TIME counts whole milliseconds, and may be negative.")
#define TOD_HELP N_("A time of day is the TIME since midnight. It does not wrap at 24 hours.")
#define DATE_HELP \
  N_("It counts the time that passes: a day when the clocks change is not 24 hours.")
#define FUNCTION(name, function, LEFT, RIGHT, result, summary, help, ...)                         \
  KL_IEC_FUNCTION(name, N_("Dates and times"), summary, help,                                     \
                  .inputs = KL_PINS(LEFT("IN1"), RIGHT("IN2")), .outputs = KL_IEC_RESULT(result), \
                  .step = (function), __VA_ARGS__)

const KlFunction kl_lib_iec_times[] = {
  FUNCTION("ADD_TIME", add, DURATION, DURATION, TIME, N_("Adds two durations."), DURATION_HELP, ),
  FUNCTION("ADD_TOD_TIME", add, TOD, DURATION, TIME, N_("Gives a later time of day."), TOD_HELP, ),
  FUNCTION("ADD_DT_TIME", add, DT, DURATION, DATETIME, N_("Gives a later date and time."),
           DATE_HELP, ),
  FUNCTION("SUB_TIME", subtract, DURATION, DURATION, TIME, N_("Subtracts a duration from another."),
           DURATION_HELP, ),
  FUNCTION("SUB_DATE_DATE", subtract, DATE, DATE, TIME, N_("Gives the time between two dates."),
           DATE_HELP, ),
  FUNCTION("SUB_TOD_TIME", subtract, TOD, DURATION, TIME, N_("Gives an earlier time of day."),
           TOD_HELP, ),
  FUNCTION("SUB_TOD_TOD", subtract, TOD, TOD, TIME, N_("Gives the time between two times of day."),
           TOD_HELP, ),
  FUNCTION("SUB_DT_TIME", subtract, DT, DURATION, DATETIME, N_("Gives an earlier date and time."),
           DATE_HELP, ),
  FUNCTION("SUB_DT_DT", subtract, DT, DT, TIME, N_("Gives the time between two instants."),
           DATE_HELP, ),
  FUNCTION("MUL_TIME", multiply, DURATION, NUMBER, TIME, N_("Multiplies a duration by a number."),
           N_("MULTIME is the same. The result is rounded to milliseconds."),
           .aliases = KL_ALIASES("MULTIME")),
  FUNCTION("DIV_TIME", divide, DURATION, NUMBER, TIME, N_("Divides a duration by a number."),
           N_("DIVTIME is the same. The result is cut to milliseconds if the divisor is whole, and "
              "else rounded. Division by zero is logged, and gives 0."),
           .aliases = KL_ALIASES("DIVTIME")),
  FUNCTION("CONCAT_DATE_TOD", join_date_and_time, DATE, TOD, DATETIME,
           N_("Joins a date and a time of day."),
           N_("The result is when the local clock shows that time on that day."), ),
  { 0 },
};
