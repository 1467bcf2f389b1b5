/* The headings that the variable table knows, in both languages. */
#include "engine/points/point-columns-private.h"

#include "engine/base/limits.h"

#include <float.h>

#define WHOLE(member, most) offsetof(KlPassport, member), KL_TYPE_I16, 0, (most)
#define REAL(member, least) offsetof(KlPassport, member), KL_TYPE_F32, (least), FLT_MAX
#define FLAG(member) offsetof(KlPassport, member), KL_TYPE_BOOL, 0, 1
#define LINK(member) WHOLE(member, KL_MAX_POINT)

const KlPointColumn kl_point_columns[COLUMN_COUNT] = {
  [NAME] = { .headings = { "name", "имя", "переменная", "имя переменной" } },
  [POSITION] = { .headings = { "position", "позиция" } },
  [DESCRIPTION] = { .headings = { "description", "описание", "наименование" } },
  [UNIT] = { .headings = { "unit", "единица", "единицы", "единица измерения", "единицы измерения",
                           "ед. изм." } },
  [POINT_NUMBER] = { .headings = { "point", "номер точки", "№ точки", "точка" } },
  [LOCATION] = { .headings = { "location", "адрес МЭК", "IEC address" } },
  [INITIAL] = { .headings = { "initial", "начальное значение", "начальное" } },
  [BOARD] = { { "board", "плата", "номер платы", "№ платы" }, FOR_ALL, WHOLE(board, 255) },
  [INPUT] = { { "input", "вход", "номер входа", "№ входа", "выход", "номер выхода", "№ выхода",
                "номер входа/выхода" },
              FOR_ALL,
              WHOLE(input, INT16_MAX) },
  [SENSOR] = { { "sensor", "тип датчика", "датчик" }, FOR_ALL, WHOLE(sensor, INT16_MAX) },
  [SCALE_MIN] = { { "min", "начало шкалы", "мин", "минимум", "нижняя граница шкалы", "шкала мин" },
                  FOR_ANALOG,
                  REAL(min, -FLT_MAX) },
  [SCALE_MAX] = { { "max", "конец шкалы", "макс", "максимум", "верхняя граница шкалы",
                    "шкала макс" },
                  FOR_ANALOG,
                  REAL(max, -FLT_MAX) },
  [SIGNAL_MIN] = { { "signal_min", "начало сигнала", "сигнал мин" },
                   FOR_ANALOG,
                   REAL(signal_min, -FLT_MAX) },
  [SIGNAL_MAX] = { { "signal_max", "конец сигнала", "сигнал макс" },
                   FOR_ANALOG,
                   REAL(signal_max, -FLT_MAX) },
  [LOW_TRIP] = { { "low_trip", "нижняя граница блокировки", "LLL" },
                 FOR_ANALOG,
                 REAL(low_trip, -FLT_MAX) },
  [LOW_ALARM] = { { "low_alarm", "НАГ", "нижняя предаварийная граница",
                    "нижняя аварийная граница" },
                  FOR_ANALOG,
                  REAL(low_alarm, -FLT_MAX) },
  [LOW_WARNING] = { { "low_warning", "НПГ", "нижняя предупредительная граница" },
                    FOR_ANALOG,
                    REAL(low_warning, -FLT_MAX) },
  [HIGH_WARNING] = { { "high_warning", "ВПГ", "верхняя предупредительная граница" },
                     FOR_ANALOG,
                     REAL(high_warning, -FLT_MAX) },
  [HIGH_ALARM] = { { "high_alarm", "ВАГ", "верхняя предаварийная граница",
                     "верхняя аварийная граница" },
                   FOR_ANALOG,
                   REAL(high_alarm, -FLT_MAX) },
  [HIGH_TRIP] = { { "high_trip", "верхняя граница блокировки", "HHH" },
                  FOR_ANALOG,
                  REAL(high_trip, -FLT_MAX) },
  [HYSTERESIS] = { { "hysteresis", "гистерезис" }, FOR_ANALOG, REAL(hysteresis, 0) },
  [DEBOUNCE_MODE] = { { "debounce_mode", "режим дребезга", "режим защиты от дребезга" },
                      FOR_DISCRETE_INPUT,
                      WHOLE(debounce_mode, 5) },
  [DEBOUNCE_TIME] = { { "debounce_time", "время дребезга", "время защиты от дребезга" },
                      FOR_DISCRETE_INPUT,
                      REAL(debounce_time, 0) },
  [FALL_LIMIT] = { { "fall_limit", "скорость падения" }, FOR_ANALOG, REAL(fall_limit, 0) },
  [RISE_LIMIT] = { { "rise_limit", "скорость роста" }, FOR_ANALOG, REAL(rise_limit, 0) },
  [COLD_JUNCTION] = { { "cold_junction", "холодный спай" }, FOR_ANALOG_INPUT, LINK(cold_junction) },
  [REPLACEMENT] = { { "replacement", "значение замены" }, FOR_INPUT, REAL(replacement, -FLT_MAX) },
  [OFF_POLL] = { { "off_poll", "снята с опроса" }, FOR_INPUT, FLAG(is_off_poll) },
  [SECOND_VALUE] = { { "value2", "значение2" }, FOR_MANUAL_INPUT, REAL(second_value, -FLT_MAX) },
  [REGULATOR] = { { "regulator", "тип регулятора", "регулятор" },
                  FOR_ANALOG_OUTPUT,
                  WHOLE(regulator.type, KL_REGULATOR_PULSE) },
  [MEASUREMENT] = { { "measurement", "параметр" }, FOR_ANALOG_OUTPUT, LINK(regulator.measurement) },
  [SET_POINT] = { { "set_point", "задание" },
                  FOR_ANALOG_OUTPUT,
                  REAL(regulator.set_point, -FLT_MAX) },
  [AUTOMATIC] = { { "automatic", "автомат" }, FOR_ANALOG_OUTPUT, FLAG(regulator.is_automatic) },
  [GAIN] = { { "gain", "усиление" }, FOR_ANALOG_OUTPUT, REAL(regulator.gain, -FLT_MAX) },
  [INTEGRAL_TIME] = { { "integral_time", "время интегрирования" },
                      FOR_ANALOG_OUTPUT,
                      REAL(regulator.integral_time, 0) },
  [DERIVATIVE_TIME] = { { "derivative_time", "время дифференцирования" },
                        FOR_ANALOG_OUTPUT,
                        REAL(regulator.derivative_time, 0) },
  [DEVIATION_LOW] = { { "deviation_low", "отклонение вниз" },
                      FOR_ANALOG_OUTPUT,
                      REAL(regulator.deviation_low, 0) },
  [DEVIATION_HIGH] = { { "deviation_high", "отклонение вверх" },
                       FOR_ANALOG_OUTPUT,
                       REAL(regulator.deviation_high, 0) },
  [ACTUATOR_LOW] = { { "actuator_low", "нижняя граница ИМ" },
                     FOR_ANALOG_OUTPUT,
                     REAL(regulator.actuator_low, -FLT_MAX) },
  [ACTUATOR_HIGH] = { { "actuator_high", "верхняя граница ИМ" },
                      FOR_ANALOG_OUTPUT,
                      REAL(regulator.actuator_high, -FLT_MAX) },
  [FEEDBACK] = { { "feedback", "датчик положения" }, FOR_ANALOG_OUTPUT, LINK(regulator.feedback) },
  [TRAVEL_TIME] = { { "travel_time", "время хода" },
                    FOR_ANALOG_OUTPUT,
                    REAL(regulator.travel_time, 0) },
  [MIN_PULSE] = { { "min_pulse", "минимальный импульс" },
                  FOR_ANALOG_OUTPUT,
                  REAL(regulator.min_pulse, 0) },
};

GHashTable *kl_point_column_index(void) {
  GHashTable *headings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (Column column = 0; column < COLUMN_COUNT; column++) {
    const char *const *names = kl_point_columns[column].headings;
    for (size_t i = 0; i < G_N_ELEMENTS(kl_point_columns[column].headings) && names[i] != NULL; i++)
      g_hash_table_insert(headings, kl_table_heading_key(names[i]), GINT_TO_POINTER(column + 1));
  }
  return headings;
}

int kl_point_column_find(GHashTable *index, const char *heading) {
  g_autofree char *key = kl_table_heading_key(heading);
  return GPOINTER_TO_INT(g_hash_table_lookup(index, key)) - 1;
}

static KlHeadingKind classify_heading(const char *heading, const void *index) {
  int column = kl_point_column_find((GHashTable *)index, heading);
  if (column == NAME)
    return KL_HEADING_REQUIRED;
  return column < 0 ? KL_HEADING_UNKNOWN : KL_HEADING_KNOWN;
}

int kl_point_column_count(void) { return COLUMN_COUNT; }

const char *kl_point_column_get_heading(int column, bool in_russian) {
  return kl_point_columns[column].headings[in_russian];
}

bool kl_point_column_applies(int column, KlPointKind kind) {
  return (kl_point_columns[column].audience & 1 << kind) == 0;
}

KlTableShape kl_point_column_shape(GHashTable *index) {
  return (KlTableShape){ .classify = classify_heading, .data = index, .required = "“name”" };
}
