/* The controller's date and time of day. */
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>
#include <time.h>

#define GROUP N_("Date and time")

/* Not GDateTime, which allocates. */
static struct tm get_local_time(const KlCall *call) {
  int64_t now_us = kl_call_now(call);
  time_t seconds = now_us / G_USEC_PER_SEC - (now_us % G_USEC_PER_SEC < 0);
  struct tm local = { 0 };
  localtime_r(&seconds, &local);
  return local;
}

static void date_step(KlCall *call) {
  struct tm local = get_local_time(call);
  kl_out_i16(call, 0, (int16_t)(local.tm_year + 1900));
  kl_out_i16(call, 1, (int16_t)(local.tm_mon + 1));
  kl_out_i16(call, 2, (int16_t)local.tm_mday);
}

static void time_step(KlCall *call) {
  struct tm local = get_local_time(call);
  kl_out_i16(call, 0, (int16_t)local.tm_hour);
  kl_out_i16(call, 1, (int16_t)local.tm_min);
  kl_out_i16(call, 2, (int16_t)local.tm_sec);
}

const KlFunction kl_lib_calendar[] = {
  {
      .name_ru = "СДата",
      .name_en = "SDate",
      .group = GROUP,
      .section = "7.1",
      .summary = N_("Reads the current date."),
      .help = N_("The date is local, by the controller's clock, which is read once in each cycle."),
      .outputs = KL_PINS(KL_PIN("Год", "Year", KL_TYPE_I16, N_("The year, in four digits")),
                         KL_PIN("Месяц", "Month", KL_TYPE_I16, N_("The month, 1 to 12")),
                         KL_PIN("День", "Day", KL_TYPE_I16, N_("The day of the month, 1 to 31"))),
      .step = date_step,
  },
  {
      .name_ru = "СВремя",
      .name_en = "STime",
      .group = GROUP,
      .section = "7.2",
      .summary = N_("Reads the current time of day."),
      .help = N_("The time is local, by the controller's clock, which is read once in each cycle. "
                 "Parts of a second are dropped."),
      .outputs = KL_PINS(KL_PIN("Час", "Hour", KL_TYPE_I16, N_("The hour, 0 to 23")),
                         KL_PIN("Минута", "Minute", KL_TYPE_I16, N_("The minute, 0 to 59")),
                         KL_PIN("Секунда", "Second", KL_TYPE_I16, N_("The second, 0 to 59"))),
      .step = time_step,
  },
  { 0 },
};
