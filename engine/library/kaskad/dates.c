/* Reading, packing and shifting a DATETIME. */
#include "engine/library/families.h"
#include "engine/library/kaskad/local-time.h"

#include <glib/gi18n-lib.h>

/* The parts of a date, in the order that all the blocks have them. */
enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, MILLISECOND, SUMMER };
enum { OUT_INSTANT, OUT_ERROR };

static void get_step(KlCall *call) { kl_out_i64(call, 0, kl_call_now_ms(call)); }

static void pack_step(KlCall *call) {
  KlLocalTime local = { .is_summer = kl_in_bool(call, SUMMER) };
  bool exists = kl_local_time_set_date(&local, kl_in_i32(call, YEAR), kl_in_i32(call, MONTH),
                                       kl_in_i32(call, DAY)) &&
                kl_local_time_set_clock(&local, kl_in_i32(call, HOUR), kl_in_i32(call, MINUTE),
                                        kl_in_i32(call, SECOND), kl_in_i32(call, MILLISECOND)) &&
                !kl_local_time_is_skipped(&local);
  kl_out_i64(call, OUT_INSTANT, exists ? kl_local_time_to_instant(&local) : 0);
  kl_out_bool(call, OUT_ERROR, !exists);
}

static void unpack_step(KlCall *call) {
  enum { ERROR = SUMMER + 1 };
  KlLocalTime local;
  if (!kl_local_time_from_instant(&local, kl_in_i64(call, 0))) {
    kl_call_zero_outputs(call);
    kl_out_bool(call, ERROR, true);
    return;
  }
  kl_out_i32(call, YEAR, g_date_get_year(&local.date));
  kl_out_i32(call, MONTH, (int32_t)g_date_get_month(&local.date));
  kl_out_i32(call, DAY, g_date_get_day(&local.date));
  kl_out_i32(call, HOUR, local.clock_ms / KL_MS_PER_HOUR);
  kl_out_i32(call, MINUTE, local.clock_ms / KL_MS_PER_MINUTE % 60);
  kl_out_i32(call, SECOND, local.clock_ms / KL_MS_PER_SECOND % 60);
  kl_out_i32(call, MILLISECOND, local.clock_ms % KL_MS_PER_SECOND);
  kl_out_bool(call, SUMMER, local.is_summer);
  kl_out_bool(call, ERROR, false);
}

static void diff_step(KlCall *call) {
  static const int64_t units[] = { KL_MS_PER_HOUR, KL_MS_PER_MINUTE, KL_MS_PER_SECOND };
  int64_t difference = 0;
  if (__builtin_sub_overflow(kl_in_i64(call, 0), kl_in_i64(call, 1), &difference))
    difference = kl_in_i64(call, 0) < 0 ? INT64_MIN : INT64_MAX;
  int pin = 0;
  for (; pin < (int)G_N_ELEMENTS(units); pin++)
    kl_out_i32(call, pin, (int32_t)CLAMP(difference / units[pin], INT32_MIN, INT32_MAX));
  kl_out_i64(call, pin, difference);
}

static bool add_months(KlLocalTime *local, int64_t count) {
  int day = g_date_get_day(&local->date);
  int64_t months = g_date_get_year(&local->date) * 12 + g_date_get_month(&local->date) - 1 + count;
  int month = (int)kl_floor_remainder(months, 12) + 1;
  if (!kl_local_time_set_date(local, kl_floor_quotient(months, 12), month, 1))
    return false;
  int last_day = g_date_get_days_in_month(month, g_date_get_year(&local->date));
  return kl_local_time_add_days(local, MIN(day, last_day) - 1);
}

static int64_t get_increment(const KlCall *call, int part) { return kl_in_i32(call, 1 + part); }

static bool shift(const KlCall *call, int64_t *instant) {
  KlLocalTime local;
  if (!kl_local_time_from_instant(&local, *instant))
    return false;
  int64_t months = get_increment(call, YEAR) * 12 + get_increment(call, MONTH);
  int64_t days = get_increment(call, DAY);
  if (months != 0 || days != 0) {
    if (!add_months(&local, months) || !kl_local_time_add_days(&local, days))
      return false;
    *instant = kl_local_time_to_instant(&local);
  }
  *instant += get_increment(call, HOUR) * KL_MS_PER_HOUR +
              get_increment(call, MINUTE) * KL_MS_PER_MINUTE +
              get_increment(call, SECOND) * KL_MS_PER_SECOND + get_increment(call, MILLISECOND);
  return kl_local_time_from_instant(&local, *instant);
}

static void ink_step(KlCall *call) {
  int64_t instant = kl_in_i64(call, 0);
  bool exists = shift(call, &instant);
  kl_out_i64(call, OUT_INSTANT, exists ? instant : kl_in_i64(call, 0));
  kl_out_bool(call, OUT_ERROR, !exists);
}

#define DATES .group = KL_DATES_GROUP, .section = "3.7"
#define INTEGER(ru, en, text, value) KL_PIN(ru, en, KL_TYPE_I32, text, .initial = (value))
#define INSTANT(ru, en, text, days) \
  KL_PIN(ru, en, KL_TYPE_DATETIME, text, .initial = KL_SAMPLE_INSTANT(days))
#define ERROR_PIN KL_PIN("Ошибка", "ERR", KL_TYPE_BOOL, N_("TRUE if there is no such date"))
#define PARTS                                                            \
  INTEGER("Год", "YRS", N_("The year, 1 to 9999"), 2026),                \
      INTEGER("Месяц", "MON", N_("The month, 1 to 12"), 3),              \
      INTEGER("День", "DAY", N_("The day of the month, 1 to 31"), 1),    \
      INTEGER("Час", "HRS", N_("The hour, 0 to 23"), 10),                \
      INTEGER("Минута", "MIN", N_("The minute, 0 to 59"), 0),            \
      INTEGER("Секунда", "SEC", N_("The second, 0 to 59"), 0),           \
      INTEGER("Миллисекунда", "MS", N_("The millisecond, 0 to 999"), 0), \
      KL_PIN("Летнее", "DST", KL_TYPE_BOOL, N_("TRUE for summer time"))

const KlFunction kl_lib_kaskad_dates[] = {
  {
      .name_en = "DT_Get",
      DATES,
      .summary = N_("Reads the current date and time."),
      .help = N_("The controller's clock is read once in each cycle."),
      .outputs = KL_PINS(KL_PIN("Сейчас", "Result", KL_TYPE_DATETIME, N_("This cycle's time"))),
      .step = get_step,
  },
  {
      .name_en = "DT_Pack",
      DATES,
      .summary = N_("Makes a DATETIME from the parts of a local date and time."),
      .help = N_("The computer's time zone says when summer time is in force. DST matters only in "
                 "the hour that the clocks repeat: TRUE is its first pass, and FALSE its second. A "
                 "part out of range, a day that the month lacks, or a time that the clocks skip "
                 "sets ERR and gives zero, the start of 1970."),
      .inputs = KL_PINS(PARTS),
      .outputs = KL_PINS(KL_PIN("Момент", "DT", KL_TYPE_DATETIME, N_("The instant")), ERROR_PIN),
      .step = pack_step,
  },
  {
      .name_en = "DT_Unpack",
      DATES,
      .summary = N_("Splits a DATETIME into the parts of a local date and time."),
      .help = N_("It uses the computer's time zone. An instant outside the years 1 to 9999 sets "
                 "ERR and gives zeros."),
      .inputs = KL_PINS(INSTANT("Момент", "DT", N_("The instant"), 0)),
      .outputs = KL_PINS(PARTS, ERROR_PIN),
      .step = unpack_step,
  },
  {
      .name_en = "DT_Diff",
      DATES,
      .summary = N_("Gives the time from one instant to another: DT1 minus DT2."),
      .help = N_("Each output is the whole difference in its own unit, with the fraction dropped: "
                 "an hour and a half gives 1, 90, 5400 and 1h30m0s0. They are negative if DT1 is "
                 "the earlier. A count that does not fit an INTEGER, as the seconds of 69 years do "
                 "not, is the nearest that does."),
      .inputs = KL_PINS(INSTANT("Конец", "DT1", N_("The instant to count to"), 1),
                        INSTANT("Начало", "DT2", N_("The instant to count from"), 0)),
      .outputs = KL_PINS(INTEGER("Часы", "HRS", N_("The difference in whole hours"), 0),
                         INTEGER("Минуты", "MIN", N_("The difference in whole minutes"), 0),
                         INTEGER("Секунды", "SEC", N_("The difference in whole seconds"), 0),
                         KL_PIN("Разность", "MS", KL_TYPE_TIME, N_("The exact difference"))),
      .step = diff_step,
  },
  {
      .name_en = "DT_Ink",
      DATES,
      .summary = N_("Moves a DATETIME forwards or back."),
      .help =
          N_("Years and months move the local date first, and stop at the end of a shorter "
             "month: a month after 31 January is the last of February. Days move it next. These "
             "keep the time on the clock; one that the clocks skip moves forward with them. "
             "The other inputs then add elapsed time, so a day and 24 hours differ across a "
             "change of summer time. Leaving the years 1 to 9999 sets ERR and gives iDT back."),
      .inputs = KL_PINS(INSTANT("Исходный", "iDT", N_("The instant"), 0),
                        INTEGER("Годы", "YRS", N_("Years to add; any input may be negative"), 0),
                        INTEGER("Месяцы", "MON", N_("Months to add"), 1),
                        INTEGER("Дни", "DAY", N_("Days to add"), 0),
                        INTEGER("Часы", "HRS", N_("Hours to add"), 0),
                        INTEGER("Минуты", "MIN", N_("Minutes to add"), 0),
                        INTEGER("Секунды", "SEC", N_("Seconds to add"), 0),
                        INTEGER("Миллисекунды", "MSEC", N_("Milliseconds to add"), 0)),
      .outputs =
          KL_PINS(KL_PIN("Новый", "oDT", KL_TYPE_DATETIME, N_("The moved instant")), ERROR_PIN),
      .step = ink_step,
  },
  { 0 },
};
