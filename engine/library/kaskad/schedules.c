/* Reporting moments: the starts of the contract hours, days, ten-day periods, months and years. */
#include "engine/library/families.h"
#include "engine/library/kaskad/local-time.h"

#include <glib/gi18n-lib.h>

/* In the order of both blocks' outputs. The hours are apart, as the calendar does not give them. */
typedef enum { YEARS, MONTHS, TEN_DAYS, DAYS, CALENDAR_PERIODS } Period;
enum { OUT_HOURS = CALENDAR_PERIODS, OUT_ERROR };

/* Where an instant stands in a schedule. */
typedef struct {
  KlLocalTime day; /* the start of its contract day */
  int64_t hour;    /* the instant at which its contract hour started */
} Position;

/* The contract's hour, minute and DST are three inputs in a row, from `pin`. */
static bool locate(const KlCall *call, int pin, int64_t instant, Position *position) {
  KlLocalTime *day = &position->day;
  if (!kl_local_time_from_instant(day, instant))
    return false;
  int32_t clock_ms = day->clock_ms;
  if (!kl_local_time_set_clock(day, kl_in_i32(call, pin), kl_in_i32(call, pin + 1), 0, 0))
    return false;
  day->is_summer = kl_in_bool(call, pin + 2);
  position->hour = instant - kl_floor_remainder(clock_ms - day->clock_ms, KL_MS_PER_HOUR);

  /* Clocks that go back across midnight show a date whose next day has already started. */
  kl_local_time_add_days(day, 1);
  while (kl_local_time_to_instant(day) > instant) {
    if (!kl_local_time_add_days(day, -1))
      return false;
  }
  return true;
}

/* The third runs to the month's end. */
static int count_ten_days_in_month(const GDate *date) {
  return MIN((g_date_get_day(date) - 1) / 10, 2);
}

/* Periods are numbered in a row, so counting them is a subtraction however far apart they are. */
static int32_t number_period(const GDate *date, Period period) {
  int32_t months = g_date_get_year(date) * 12 + (int32_t)g_date_get_month(date);
  return period == YEARS      ? g_date_get_year(date)
         : period == MONTHS   ? months
         : period == TEN_DAYS ? months * 3 + count_ten_days_in_month(date)
                              : (int32_t)g_date_get_julian(date);
}

static int64_t find_period_start(KlLocalTime day, Period period) {
  if (period != DAYS)
    g_date_set_day(&day.date, period == TEN_DAYS ? 1 + 10 * count_ten_days_in_month(&day.date) : 1);
  if (period == YEARS)
    g_date_set_month(&day.date, G_DATE_JANUARY);
  return kl_local_time_to_instant(&day);
}

static void refuse(const KlCall *call) {
  kl_call_zero_outputs(call);
  kl_out_bool(call, OUT_ERROR, true);
}

static void sched_step(KlCall *call) {
  enum { IN_START, IN_END, IN_CONTRACT };
  int64_t start = kl_in_i64(call, IN_START);
  int64_t end = kl_in_i64(call, IN_END);
  Position first, last;
  if (start > end || !locate(call, IN_CONTRACT, start, &first) ||
      !locate(call, IN_CONTRACT, end, &last)) {
    refuse(call);
    return;
  }
  for (Period period = YEARS; period < CALENDAR_PERIODS; period++)
    kl_out_i32(call, (int)period,
               number_period(&last.day.date, period) - number_period(&first.day.date, period));
  /* Back from the last one, which stays right where the clocks move by half an hour. */
  kl_out_i32(call, OUT_HOURS, (int32_t)-kl_floor_quotient(start - last.hour, KL_MS_PER_HOUR));
  kl_out_bool(call, OUT_ERROR, false);
}

static void last_sched_step(KlCall *call) {
  enum { IN_START, IN_CONTRACT };
  int64_t now = kl_call_now_ms(call);
  Position last;
  if (kl_in_i64(call, IN_START) > now || !locate(call, IN_CONTRACT, now, &last)) {
    refuse(call);
    return;
  }
  for (Period period = YEARS; period < CALENDAR_PERIODS; period++)
    kl_out_i64(call, (int)period, find_period_start(last.day, period));
  kl_out_i64(call, OUT_HOURS, last.hour);
  kl_out_bool(call, OUT_ERROR, false);
}

#define START(en)                                                    \
  KL_PIN("Начало", en, KL_TYPE_DATETIME, N_("The interval's start"), \
         .initial = KL_SAMPLE_INSTANT(-45))
#define CONTRACT(hour, minute)                                                      \
  KL_PIN("Час", hour, KL_TYPE_I32, N_("The contract hour, 0 to 23, in local time"), \
         .initial = 10),                                                            \
      KL_PIN("Минута", minute, KL_TYPE_I32, N_("Its minute, 0 to 59")),             \
      KL_PIN("Летнее", "DST", KL_TYPE_BOOL,                                         \
             N_("For a contract hour that the clocks repeat: TRUE is its first pass"))
#define COUNT(ru, en, text) KL_PIN(ru, en, KL_TYPE_I32, text)
#define MOMENT(ru, en, text) KL_PIN(ru, en, KL_TYPE_DATETIME, text)
#define ERROR_PIN KL_PIN("Ошибка", "ERR", KL_TYPE_BOOL, N_("TRUE if an input is wrong"))

const KlFunction kl_lib_kaskad_schedules[] = {
  {
      .name_en = "DT_Sched",
      .group = KL_DATES_GROUP,
      .section = "3.7",
      .summary = N_("Counts the reporting moments in an interval."),
      .help = N_("A moment counts if it is after DT1 and no later than DT2, so calls with the last "
                 "cycle's time and this one's see each moment once. A day starts at the contract "
                 "hour and minute; a ten-day period then on the 1st, 11th and 21st, a month on the "
                 "1st, and a year on 1 January. An hour starts at the contract minute, so a day "
                 "has 23 or 25 when summer time changes. A contract hour that the clocks skip "
                 "moves forward with them. DT2 before DT1, an hour or minute out of range, or a "
                 "date outside the years 1 to 9999 sets ERR and gives zeros."),
      .inputs = KL_PINS(START("DT1"),
                        KL_PIN("Конец", "DT2", KL_TYPE_DATETIME, N_("The interval's end"),
                               .initial = KL_SAMPLE_INSTANT(1)),
                        CONTRACT("HOUR", "MIN")),
      .outputs = KL_PINS(COUNT("Годы", "YRS", N_("How many years started")),
                         COUNT("Месяцы", "MON", N_("How many months started")),
                         COUNT("Декады", "DEC", N_("How many ten-day periods started")),
                         COUNT("Сутки", "DAY", N_("How many days started")),
                         COUNT("Часы", "HRS", N_("How many hours started")), ERROR_PIN),
      .step = sched_step,
  },
  {
      .name_en = "DT_Last_Sched",
      .group = KL_DATES_GROUP,
      .section = "3.7",
      .summary = N_("Gives the latest reporting moments, up to the current time."),
      .help = N_("The moments are those that DT_Sched counts. A period that has not started anew "
                 "since iDT still gives its start, so LDAY > iDT tells whether a day has begun in "
                 "the interval. An iDT in the future, or an hour or minute out of range, sets ERR "
                 "and gives zeros."),
      .inputs = KL_PINS(START("iDT"), CONTRACT("iHRS", "iMIN")),
      .outputs =
          KL_PINS(MOMENT("НачалоГода", "LYRS", N_("When the contract year started")),
                  MOMENT("НачалоМесяца", "LMON", N_("When the contract month started")),
                  MOMENT("НачалоДекады", "LDEC", N_("When the ten-day period started")),
                  MOMENT("НачалоСуток", "LDAY", N_("When the contract day started")),
                  MOMENT("НачалоЧаса", "LHRS", N_("When the contract hour started")), ERROR_PIN),
      .step = last_sched_step,
  },
  { 0 },
};
