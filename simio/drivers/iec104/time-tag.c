#include "simio/drivers/iec104/time-tag.h"

#include "simio/drivers/iec104/frame.h"

enum { INVALID = 0x80, SUMMER = 0x80, FIRST_YEAR = 2000, LAST_YEAR = 2099 };

KlIecTime kl_iec_time_make(int64_t time_us, GTimeZone *zone) {
  g_autoptr(GDateTime) utc = g_date_time_new_from_unix_utc(time_us / G_USEC_PER_SEC);
  g_autoptr(GDateTime) time = utc != NULL ? g_date_time_to_timezone(utc, zone) : NULL;
  int year = time != NULL ? g_date_time_get_year(time) : 0;
  if (year < FIRST_YEAR || year > LAST_YEAR)
    return (KlIecTime){ { 0, 0, INVALID, 0, 1, 1, 0 } };
  KlIecTime tag = { {
      [2] = g_date_time_get_minute(time),
      [3] = g_date_time_get_hour(time) | (g_date_time_is_daylight_savings(time) ? SUMMER : 0),
      [4] = g_date_time_get_day_of_month(time) | g_date_time_get_day_of_week(time) << 5,
      [5] = g_date_time_get_month(time),
      [6] = year - FIRST_YEAR,
  } };
  kl_iec_put(tag.bytes, 2, g_date_time_get_second(time) * 1000 + (int)(time_us / 1000 % 1000));
  return tag;
}

int64_t kl_iec_time_read(KlIecTime tag, GTimeZone *zone) {
  const uint8_t *bytes = tag.bytes;
  int64_t milliseconds = kl_iec_get(bytes, 2);
  int year = FIRST_YEAR + (bytes[6] & 0x7F);
  g_autoptr(GDateTime) wall = g_date_time_new_utc(year, bytes[5] & 0x0F, bytes[4] & 0x1F,
                                                  bytes[3] & 0x1F, bytes[2] & 0x3F, 0);
  if (wall == NULL || (bytes[2] & INVALID) != 0 || milliseconds >= 60000 || year > LAST_YEAR)
    return 0;
  /* The summer bit tells apart the two passes of the hour in which clocks go back. */
  gint64 seconds = g_date_time_to_unix(wall);
  int interval = g_time_zone_adjust_time(
      zone, (bytes[3] & SUMMER) != 0 ? G_TIME_TYPE_DAYLIGHT : G_TIME_TYPE_STANDARD, &seconds);
  return (seconds - g_time_zone_get_offset(zone, interval)) * G_USEC_PER_SEC + milliseconds * 1000;
}
