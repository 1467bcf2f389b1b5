/* Between a DATETIME, which is milliseconds since 1970 in UTC, and the local calendar and clock,
 * for the years 1 to 9999. Unlike GDateTime, this allocates nothing. */
#pragma once

#include "engine/library/call.h"

enum {
  KL_MS_PER_SECOND = 1000,
  KL_MS_PER_MINUTE = 60 * KL_MS_PER_SECOND,
  KL_MS_PER_HOUR = 60 * KL_MS_PER_MINUTE,
  KL_MS_PER_DAY = 24 * KL_MS_PER_HOUR,
};

typedef struct {
  GDate date;
  int32_t clock_ms; /* what the clock shows, counted from 00:00 */
  bool is_summer;
} KlLocalTime;

/* What is left above the next lower multiple of `unit`: never negative. */
static inline int64_t kl_floor_remainder(int64_t value, int64_t unit) {
  int64_t remainder = value % unit;
  return remainder < 0 ? remainder + unit : remainder;
}

static inline int64_t kl_floor_quotient(int64_t value, int64_t unit) {
  return value / unit - (value % unit < 0);
}

static inline int64_t kl_call_now_ms(const KlCall *call) {
  return kl_floor_quotient(kl_call_now(call), G_TIME_SPAN_MILLISECOND);
}

/* These return false, and change nothing, if there is no such date or reading of a clock. */
bool kl_local_time_set_date(KlLocalTime *local, int64_t year, int month, int day);
bool kl_local_time_add_days(KlLocalTime *local, int64_t days);
bool kl_local_time_set_clock(KlLocalTime *local, int hour, int minute, int second, int millisecond);
bool kl_local_time_from_instant(KlLocalTime *local, int64_t instant);

/* `is_summer` chooses between the two instants of a time that the clocks repeat, and is ignored
 * for any other. A time that they skip is read as if they had not been put forward yet. */
int64_t kl_local_time_to_instant(const KlLocalTime *local);
bool kl_local_time_is_skipped(const KlLocalTime *local);

#define KL_DATES_GROUP N_("Каскад dates")
/* A DATETIME input's value to try: so many days after 2026-01-01T00:00:00 UTC. */
#define KL_SAMPLE_INSTANT(days) ((20454.0 + (days)) * KL_MS_PER_DAY)
