/* The functions that read and acknowledge database variables. */
#include "engine/points/database.h"
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>
#include <time.h>

#define GROUP N_("Alarms and the database")
#define CONTROLLER_ONLY \
  { .station = KL_PLATFORM_NEVER }

#define DEFINE_FLAG_STEP(name, alarms)                                          \
  static void name(KlCall *call) {                                              \
    kl_out_bool(call, 0, (kl_host_get_new_alarms(call->host) & (alarms)) != 0); \
  }

DEFINE_FLAG_STEP(alarm_step, KL_ALARMS_ALARM)
DEFINE_FLAG_STEP(bad_step, KL_ALARM_BAD)
DEFINE_FLAG_STEP(deviation_step, KL_ALARMS_DEVIATION)
DEFINE_FLAG_STEP(actuator_step, KL_ALARMS_ACTUATOR)
DEFINE_FLAG_STEP(warning_step, KL_ALARMS_WARNING)
DEFINE_FLAG_STEP(rate_step, KL_ALARMS_RATE)

/* From the first two inputs. */
static bool read_id(const KlCall *call, KlPointId *id) {
  id->number = (uint32_t)kl_in_i16(call, 1);
  return kl_point_kind_from_code(kl_in_i16(call, 0), &id->kind);
}

static void confirm_step(KlCall *call) {
  KlPointId id;
  if (!read_id(call, &id) || !kl_host_acknowledge(call->host, id))
    kl_call_warn(call, _("%s: the database has no variable of type %d with number %d"),
                 call->site->name, kl_in_i16(call, 0), kl_in_i16(call, 1));
}

static void find_step(KlCall *call) {
  int start = kl_in_i16(call, 0);
  for (int number = start + kl_in_i16(call, 1); number > MAX(start, 0); number--) {
    const KlPassport *passport =
        kl_host_find_passport(call->host, (KlPointId){ KL_POINT_MANUAL_INPUT, (uint32_t)number });
    if (passport != NULL && passport->analog <= kl_in_f32(call, 2)) {
      const float outputs[] = { passport->analog, passport->second_value, passport->max,
                                passport->min };
      for (int i = 0; i < (int)G_N_ELEMENTS(outputs); i++)
        kl_out_f32(call, i, outputs[i]);
      return;
    }
  }
  kl_call_zero_outputs(call);
}

static float join_pairs(int first, int second, int third) {
  return (float)(first * 10000 + second * 100 + third);
}

static void read_step(KlCall *call) {
  KlPointId id;
  const KlPassport *passport = read_id(call, &id) ? kl_host_find_passport(call->host, id) : NULL;
  if (passport == NULL) {
    kl_call_zero_outputs(call);
    kl_out_i16(call, 0, 1);
    return;
  }
  int64_t time_us = kl_passport_get_time_us(passport);
  int64_t part_us = (time_us % G_USEC_PER_SEC + G_USEC_PER_SEC) % G_USEC_PER_SEC;
  time_t seconds = (time_us - part_us) / G_USEC_PER_SEC;
  struct tm local = { 0 };
  localtime_r(&seconds, &local);
  int milliseconds = (int)(part_us / 1000);
  float value = kl_passport_get_value(passport, id.kind);
  float quality = (uint8_t)passport->quality;
  kl_out_i16(call, 0, 0);
  kl_out_f32(call, 1, value);
  kl_out_f32(call, 2, join_pairs(local.tm_mday, local.tm_mon + 1, (local.tm_year + 1900) % 100));
  kl_out_f32(call, 3, join_pairs(local.tm_hour, local.tm_min, local.tm_sec));
  kl_out_f32(call, 4, (float)milliseconds);
  kl_out_f32(call, 5, quality);
}

#define FLAG_FUNCTION(name, number, flag_step, text)                                            \
  {                                                                                             \
    .name_ru = (name), .group = GROUP, .section = (number), .summary = (text),                  \
    .help = N_("The flag rises when a violation begins, and holds until its variable is "       \
               "acknowledged, by Квит or by the operator, even if the violation has ended."),   \
    .since = CONTROLLER_ONLY, .step = (flag_step),                                              \
    .outputs = KL_PINS(KL_PIN("Признак", "Flag", KL_TYPE_BOOL,                                  \
                              N_("1 if any variable has such a violation, not acknowledged"))), \
  }

#define POINT_PINS                                                                                \
  KL_PINS(KL_PIN("Тип", "Kind", KL_TYPE_I16, N_("1 ВА, 2 ВД, 3 РВ, 6 ДВ or 8 АВ"), .initial = 1), \
          KL_PIN("Номер", "Number", KL_TYPE_I16, N_("The variable's number"), .initial = 1))

const KlFunction kl_lib_database[] = {
  FLAG_FUNCTION("САГ", "9.1", alarm_step,
                N_("Tells of a new violation of an alarm limit, НАГ or ВАГ.")),
  FLAG_FUNCTION("СДГ", "9.2", bad_step, N_("Tells of a value that has newly gone bad.")),
  FLAG_FUNCTION("СЗД", "9.3", deviation_step, N_("Tells of a new deviation from a set point.")),
  FLAG_FUNCTION("СИМ", "9.4", actuator_step,
                N_("Tells of a new violation of an actuator's limit.")),
  FLAG_FUNCTION("СПГ", "9.5", warning_step,
                N_("Tells of a new violation of a warning limit, НПГ or ВПГ.")),
  FLAG_FUNCTION("ССК", "9.6", rate_step, N_("Tells of a new violation of a rate of change.")),
  {
      .name_ru = "Квит",
      .name_en = "Confirm",
      .group = GROUP,
      .section = "14.22",
      .summary = N_("Acknowledges a variable's violations."),
      .help = N_("A violation that goes on is not new again until it has ended and begun anew. A "
                 "variable that does not exist gives an event."),
      .since = { .station = KL_PLATFORM_VERSION(1, 1), .controller = KL_PLATFORM_NEVER },
      .inputs = POINT_PINS,
      .step = confirm_step,
  },
  {
      .name_ru = "НайтиРВ",
      .name_en = "FindHI",
      .group = GROUP,
      .section = "14.23",
      .summary = N_("Finds a РВ whose value is at most the given one."),
      .help = N_("The search goes down from number Start + Count to Start + 1, so in an ascending "
                 "table it finds the step that the value lies on. Numbers that do not exist are "
                 "passed over. If nothing is found, the outputs are 0."),
      .since = CONTROLLER_ONLY,
      .inputs = KL_PINS(
          KL_PIN("Начало", "Start", KL_TYPE_I16, N_("The number before the first to search")),
          KL_PIN("Количество", "Count", KL_TYPE_I16, N_("How many to search"), .initial = 1),
          KL_PIN("Значение", "Value", KL_TYPE_F32, N_("The value to look up"))),
      .outputs =
          KL_PINS(KL_PIN("Найдено", "Found", KL_TYPE_F32, N_("The value of the РВ that was found")),
                  KL_PIN("Значение2", "Value2", KL_TYPE_F32, N_("Its second value")),
                  KL_PIN("Макс", "Max", KL_TYPE_F32, N_("The end of its scale")),
                  KL_PIN("Мин", "Min", KL_TYPE_F32, N_("The start of its scale"))),
      .step = find_step,
  },
  {
      .name_ru = "ЧтПарам",
      .name_en = "RParam",
      .aliases = KL_ALIASES("RПарам"),
      .group = GROUP,
      .section = "14.32",
      .summary = N_("Reads a variable's value, time stamp and quality."),
      .help =
          N_("A variable exists if the table or a program names it. Its time stamp is the local "
             "time of its last change of value or quality, or else of cycle 1."),
      .inputs = POINT_PINS,
      .outputs =
          KL_PINS(KL_PIN("Код", "Code", KL_TYPE_I16,
                         N_("0; or 1, with zero outputs, if there is no such variable")),
                  KL_PIN("Значение", "Value", KL_TYPE_F32, N_("The current value")),
                  KL_PIN("Дата", "Date", KL_TYPE_F32, N_("The time stamp's date, as DDMMYY")),
                  KL_PIN("Время", "Time", KL_TYPE_F32, N_("Its time of day, as HHMMSS")),
                  KL_PIN("Мс", "Ms", KL_TYPE_F32, N_("Its milliseconds")),
                  KL_PIN("Качество", "Quality", KL_TYPE_F32, N_("192 good, 64 uncertain, 0 bad"))),
      .step = read_step,
  },
  { 0 },
};
