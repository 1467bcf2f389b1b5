/* NOLINTNEXTLINE: the C library hides timegm() and tm_gmtoff without it. */
#define _DEFAULT_SOURCE

#include "engine/archive/periods.h"

#include <glib.h>
#include <math.h>
#include <time.h>

/* Every time zone in use is a whole number of these from UTC. */
#define ZONE_STEP_US (15 * G_TIME_SPAN_MINUTE)

static int64_t round_down(int64_t value, int64_t step) {
  return value - (value % step + step) % step;
}

static struct tm break_down(int64_t time_us) {
  time_t seconds = round_down(time_us, G_USEC_PER_SEC) / G_USEC_PER_SEC;
  struct tm local = { 0 };
  localtime_r(&seconds, &local);
  return local;
}

static int64_t get_zone_offset(int64_t time_us) {
  return break_down(time_us).tm_gmtoff * G_USEC_PER_SEC;
}

/* A "wall" time counts as if local time were UTC. Of one that occurs twice this gives the first,
 * and of one that the clocks skip, the time at which it would have come. */
static int64_t from_wall(int64_t wall_us) {
  int64_t before_us = get_zone_offset(wall_us - G_TIME_SPAN_DAY);
  if (get_zone_offset(wall_us - before_us) == before_us)
    return wall_us - before_us;
  int64_t after_us = get_zone_offset(wall_us + G_TIME_SPAN_DAY);
  return wall_us - (get_zone_offset(wall_us - after_us) == after_us ? after_us : before_us);
}

static int64_t to_wall(int64_t time_us) { return time_us + get_zone_offset(time_us); }

/* Like from_wall(), but a time that the clocks skip is the moment of their change, so that periods
 * stay in order. */
static int64_t find_boundary(int64_t wall_us) {
  int64_t time_us = from_wall(wall_us);
  if (to_wall(time_us) == wall_us)
    return time_us;
  time_us = round_down(time_us, ZONE_STEP_US);
  while (to_wall(time_us - ZONE_STEP_US) > wall_us)
    time_us -= ZONE_STEP_US;
  return time_us;
}

int64_t kl_period_floor(int64_t time_us, int64_t period_us) {
  if (ZONE_STEP_US % period_us == 0)
    return round_down(time_us, period_us);
  int64_t wall_us = to_wall(time_us);
  int64_t start_us = round_down(wall_us, period_us);
  /* A period within an hour goes on through a change of the clocks as if there were none. */
  if (G_TIME_SPAN_HOUR % period_us == 0)
    return time_us - (wall_us - start_us);
  /* In an hour that is repeated, later periods have already begun. */
  while (find_boundary(start_us + period_us) <= time_us)
    start_us += period_us;
  return find_boundary(start_us);
}

int64_t kl_period_next(int64_t time_us, int64_t period_us) {
  if (G_TIME_SPAN_HOUR % period_us == 0)
    return kl_period_floor(time_us, period_us) + period_us;
  int64_t wall_us = round_down(to_wall(time_us), period_us) + period_us;
  while (find_boundary(wall_us) <= time_us)
    wall_us += period_us;
  return find_boundary(wall_us);
}

static bool address_day(int64_t now_us, int back, int index, int64_t *time_us) {
  struct tm now = break_down(now_us);
  struct tm day = { .tm_year = now.tm_year, .tm_mon = now.tm_mon - back, .tm_mday = index + 1 };
  *time_us = from_wall(timegm(&day) * G_USEC_PER_SEC);
  /* timegm() has moved a day that the month lacks into the next month. */
  return day.tm_mday == index + 1;
}

bool kl_period_address(int64_t now_us, int64_t period_us, int back, int index, int64_t *time_us) {
  if (back < 0 || index < 0)
    return false;
  if (period_us == G_TIME_SPAN_DAY)
    return address_day(now_us, back, index, time_us);
  int64_t interval_us = G_TIME_SPAN_DAY;
  if (period_us < G_TIME_SPAN_MINUTE && G_TIME_SPAN_MINUTE % period_us == 0)
    interval_us = G_TIME_SPAN_MINUTE;
  else if (period_us < G_TIME_SPAN_HOUR && G_TIME_SPAN_HOUR % period_us == 0)
    interval_us = G_TIME_SPAN_HOUR;
  int64_t shift_us = index * period_us - back * interval_us;
  *time_us = interval_us == G_TIME_SPAN_DAY
                 ? from_wall(round_down(to_wall(now_us), interval_us) + shift_us)
                 : kl_period_floor(now_us, interval_us) + shift_us;
  return index * period_us <= interval_us;
}

static bool is_whole(float number, float most) {
  return number >= 0 && number <= most && number == floorf(number);
}

bool kl_stamp_to_time(KlStamp stamp, int64_t *time_us) {
  if (!is_whole(stamp.date, 311299) || !is_whole(stamp.time, 235959) ||
      !(stamp.milliseconds >= 0 && stamp.milliseconds <= 999))
    return false;
  int date = (int)stamp.date;
  int time = (int)stamp.time;
  struct tm wall = { .tm_mday = date / 10000,
                     .tm_mon = date / 100 % 100 - 1,
                     .tm_year = date % 100 + 100,
                     .tm_hour = time / 10000,
                     .tm_min = time / 100 % 100,
                     .tm_sec = time % 100 };
  if (wall.tm_min > 59 || wall.tm_sec > 59 ||
      !g_date_valid_dmy((GDateDay)wall.tm_mday, wall.tm_mon + 1, (GDateYear)(wall.tm_year + 1900)))
    return false;
  *time_us =
      from_wall(timegm(&wall) * G_USEC_PER_SEC) + (int)stamp.milliseconds * G_TIME_SPAN_MILLISECOND;
  return true;
}

KlStamp kl_stamp_of_time(int64_t time_us) {
  struct tm local = break_down(time_us);
  int64_t milliseconds = (time_us - round_down(time_us, G_USEC_PER_SEC)) / G_TIME_SPAN_MILLISECOND;
  return (KlStamp){
    .date = (float)(local.tm_mday * 10000 + (local.tm_mon + 1) * 100 + local.tm_year % 100),
    .time = (float)(local.tm_hour * 10000 + local.tm_min * 100 + local.tm_sec),
    .milliseconds = (float)milliseconds,
  };
}
