#include "engine/library/kaskad/local-time.h"

/* Days are numbered as GDate does, from 1 on 0001-01-01. */
enum { LAST_YEAR = 9999, DAY_OF_1970 = 719163, LAST_DAY = 3652059 };

static gpointer open_zone(gpointer unused) { return g_time_zone_new_local(); }

/* Opened once, because with no TZ GLib looks at the file system each time. */
static GTimeZone *get_zone(void) {
  static GOnce once = G_ONCE_INIT;
  return g_once(&once, open_zone, NULL);
}

static int find_interval(int64_t instant) {
  return g_time_zone_find_interval(get_zone(), G_TIME_TYPE_UNIVERSAL,
                                   kl_floor_quotient(instant, KL_MS_PER_SECOND));
}

static int64_t get_offset(int interval) {
  return (int64_t)g_time_zone_get_offset(get_zone(), interval) * KL_MS_PER_SECOND;
}

static bool set_day(KlLocalTime *local, int64_t day) {
  if (day < 1 || day > LAST_DAY)
    return false;
  g_date_clear(&local->date, 1);
  g_date_set_julian(&local->date, (guint32)day);
  return true;
}

bool kl_local_time_set_date(KlLocalTime *local, int64_t year, int month, int day) {
  if (year < 1 || year > LAST_YEAR || month < 1 || month > 12 || day < 1 ||
      day > g_date_get_days_in_month(month, (GDateYear)year))
    return false;
  g_date_clear(&local->date, 1);
  g_date_set_dmy(&local->date, (GDateDay)day, month, (GDateYear)year);
  return true;
}

bool kl_local_time_add_days(KlLocalTime *local, int64_t days) {
  return set_day(local, g_date_get_julian(&local->date) + days);
}

bool kl_local_time_set_clock(KlLocalTime *local, int hour, int minute, int second,
                             int millisecond) {
  if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || second < 0 || second > 59 ||
      millisecond < 0 || millisecond > 999)
    return false;
  local->clock_ms = ((hour * 60 + minute) * 60 + second) * KL_MS_PER_SECOND + millisecond;
  return true;
}

bool kl_local_time_from_instant(KlLocalTime *local, int64_t instant) {
  int interval = find_interval(instant);
  int64_t shown = 0;
  if (__builtin_add_overflow(instant, get_offset(interval), &shown) ||
      !set_day(local, DAY_OF_1970 + kl_floor_quotient(shown, KL_MS_PER_DAY)))
    return false;
  local->clock_ms = (int32_t)kl_floor_remainder(shown, KL_MS_PER_DAY);
  local->is_summer = g_time_zone_is_dst(get_zone(), interval);
  return true;
}

/* The instant at which a clock in UTC shows the same. */
static int64_t read_as_utc(const KlLocalTime *local) {
  return ((int64_t)g_date_get_julian(&local->date) - DAY_OF_1970) * KL_MS_PER_DAY + local->clock_ms;
}

static bool is_shown_at(int64_t shown, int64_t instant) {
  return instant + get_offset(find_interval(instant)) == shown;
}

/* No zone is a day away from UTC, so the offsets of a day before and a day after are the two to
 * try. Summer time is ahead of winter time, which makes it the earlier of two readings. */
int64_t kl_local_time_to_instant(const KlLocalTime *local) {
  int64_t shown = read_as_utc(local);
  int64_t by_old = shown - get_offset(find_interval(shown - KL_MS_PER_DAY));
  int64_t by_new = shown - get_offset(find_interval(shown + KL_MS_PER_DAY));
  if (by_old == by_new || !is_shown_at(shown, by_new))
    return by_old;
  return local->is_summer && is_shown_at(shown, by_old) ? by_old : by_new;
}

bool kl_local_time_is_skipped(const KlLocalTime *local) {
  return !is_shown_at(read_as_utc(local), kl_local_time_to_instant(local));
}
