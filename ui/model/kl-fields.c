#include "ui/model/kl-fields.h"

#include "engine/points/point-columns.h"
#include "engine/points/point-table.h"

#include <glib/gi18n-lib.h>

static const char *const debounce_modes[] = {
  N_("None"),          N_("Smooth"), N_("Ignore"), N_("Priority of 1"),
  N_("Priority of 0"), N_("Filter"), NULL,
};
static const char *const regulators[] = { N_("None"), N_("Analogue"), N_("Pulse"), NULL };
static const char *const modes[] = { N_("Manual"), N_("Automatic"), NULL };
static const char *const answers[] = { N_("No"), N_("Yes"), NULL };

typedef struct {
  const char *heading, *title;
  KlSubject subject;
  int width;
  const char *const *names; /* of the values from 0 */
} Look;

#define LOOK(heading_, title_, subject_, ...) \
  { .heading = heading_, .title = title_, .subject = KL_SUBJECT_##subject_, __VA_ARGS__ }

static const Look looks[] = {
  LOOK("name", N_("Name"), GENERAL, .width = 8),
  LOOK("position", N_("Tag"), GENERAL, .width = 9),
  LOOK("description", N_("Description"), GENERAL, .width = 24),
  LOOK("unit", N_("Unit"), GENERAL, .width = 5),
  LOOK("point", N_("Point number"), GENERAL, ),
  LOOK("initial", N_("Initial"), GENERAL, ),
  LOOK("board", N_("Board"), BINDING, ),
  LOOK("input", N_("Input"), BINDING, ),
  LOOK("sensor", N_("Sensor"), BINDING, .width = 22),
  LOOK("signal_min", N_("Signal from"), BINDING, ),
  LOOK("signal_max", N_("Signal to"), BINDING, ),
  LOOK("cold_junction", N_("Cold junction (ВА)"), BINDING, ),
  LOOK("replacement", N_("Value if bad"), BINDING, ),
  LOOK("off_poll", N_("Not polled"), BINDING, .width = 5, .names = answers),
  LOOK("location", N_("IEC address"), BINDING, .width = 9),
  LOOK("min", N_("Min"), SCALE, ),
  LOOK("max", N_("Max"), SCALE, ),
  LOOK("low_trip", N_("Low trip (LLL)"), LIMITS, ),
  LOOK("low_alarm", N_("Low alarm (LL)"), LIMITS, ),
  LOOK("low_warning", N_("Low warning (L)"), LIMITS, ),
  LOOK("high_warning", N_("High warning (H)"), LIMITS, ),
  LOOK("high_alarm", N_("High alarm (HH)"), LIMITS, ),
  LOOK("high_trip", N_("High trip (HHH)"), LIMITS, ),
  LOOK("hysteresis", N_("Hysteresis"), LIMITS, ),
  LOOK("fall_limit", N_("Fall per second"), LIMITS, ),
  LOOK("rise_limit", N_("Rise per second"), LIMITS, ),
  LOOK("debounce_mode", N_("Debounce"), DEBOUNCE, .width = 18, .names = debounce_modes),
  LOOK("debounce_time", N_("Debounce time, s"), DEBOUNCE, ),
  LOOK("measurement", N_("Measurement (ВА)"), REGULATOR, ),
  LOOK("regulator", N_("Regulator"), REGULATOR, .width = 10, .names = regulators),
  LOOK("automatic", N_("Starting mode"), REGULATOR, .width = 10, .names = modes),
  LOOK("set_point", N_("Set point"), REGULATOR, ),
  LOOK("gain", N_("Gain"), REGULATOR, ),
  LOOK("integral_time", N_("Integral time, s"), REGULATOR, ),
  LOOK("derivative_time", N_("Derivative time, s"), REGULATOR, ),
  LOOK("deviation_low", N_("Deviation below"), REGULATOR, ),
  LOOK("deviation_high", N_("Deviation above"), REGULATOR, ),
  LOOK("actuator_low", N_("Actuator low limit"), REGULATOR, ),
  LOOK("actuator_high", N_("Actuator high limit"), REGULATOR, ),
  LOOK("feedback", N_("Position (ВА)"), REGULATOR, ),
  LOOK("travel_time", N_("Travel time, s"), REGULATOR, ),
  LOOK("min_pulse", N_("Shortest pulse, s"), REGULATOR, ),
};

const char *kl_subject_get_title(KlSubject subject) {
  static const char *const titles[KL_SUBJECT_COUNT] = {
    [KL_SUBJECT_GENERAL] = N_("Variable"),  [KL_SUBJECT_BINDING] = N_("Binding and Sensor"),
    [KL_SUBJECT_SCALE] = N_("Scale"),       [KL_SUBJECT_LIMITS] = N_("Alarm Limits"),
    [KL_SUBJECT_DEBOUNCE] = N_("Debounce"), [KL_SUBJECT_REGULATOR] = N_("Regulator"),
    [KL_SUBJECT_OTHER] = N_("Other"),
  };
  return _(titles[subject]);
}

static bool has_heading(int column, const char *heading) {
  return g_str_equal(kl_point_column_get_heading(column, false), heading);
}

static size_t find_look(int column) {
  size_t i = 0;
  while (i < G_N_ELEMENTS(looks) && !has_heading(column, looks[i].heading))
    i++;
  return i;
}

KlSheetField kl_field_describe(int column) {
  size_t i = find_look(column);
  if (i == G_N_ELEMENTS(looks))
    return (KlSheetField){ column, KL_SUBJECT_OTHER, kl_point_column_get_heading(column, false),
                           0 };
  return (KlSheetField){ column, looks[i].subject, _(looks[i].title), looks[i].width };
}

static int compare_fields(const void *a, const void *b) {
  return (int)find_look(((const KlSheetField *)a)->column) -
         (int)find_look(((const KlSheetField *)b)->column);
}

GArray *kl_fields_list(void) {
  GArray *fields = g_array_new(FALSE, FALSE, sizeof(KlSheetField));
  for (int column = 0; column < kl_point_column_count(); column++) {
    KlSheetField field = kl_field_describe(column);
    g_array_append_val(fields, field);
  }
  g_array_sort(fields, compare_fields);
  return fields;
}

/* The reader takes a sensor type for any variable, but the named ones are those of a ВА. */
bool kl_field_applies(int column, KlPointKind kind) {
  return has_heading(column, "sensor") ? kind == KL_POINT_ANALOG_INPUT
                                       : kl_point_column_applies(column, kind);
}

static void add_choice(GArray *choices, int number, const char *name) {
  const KlChoice choice = { number, name };
  g_array_append_val(choices, choice);
}

GArray *kl_field_list_choices(int column, const KlProfile *profile) {
  size_t look = find_look(column);
  const char *const *names = look < G_N_ELEMENTS(looks) ? looks[look].names : NULL;
  if (names == NULL && !has_heading(column, "sensor"))
    return NULL;
  GArray *choices = g_array_new(FALSE, FALSE, sizeof(KlChoice));
  for (int i = 0; names != NULL && names[i] != NULL; i++)
    add_choice(choices, i, _(names[i]));
  for (const KlSensorType *type = profile->sensors; names == NULL && type->name != NULL; type++)
    add_choice(choices, type->number, kl_sensor_get_name(type));
  return choices;
}

int kl_choices_find(const GArray *choices, const char *text) {
  KlValue value = kl_value_integer(KL_TYPE_I16, 0);
  if (*text != '\0' && !kl_value_parse(KL_TYPE_I16, text, &value, NULL) &&
      !kl_value_parse(KL_TYPE_BOOL, text, &value, NULL))
    return -1;
  for (guint i = 0; i < choices->len; i++) {
    if (g_array_index(choices, KlChoice, i).number == kl_value_to_double(value))
      return (int)i;
  }
  return -1;
}
