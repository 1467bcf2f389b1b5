#include "engine/points/attribute.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/name.h"

#include <glib/gi18n-lib.h>

enum {
  ANALOG_INPUT = 1 << KL_POINT_ANALOG_INPUT,
  DISCRETE_INPUT = 1 << KL_POINT_DISCRETE_INPUT,
  INPUT = ANALOG_INPUT | DISCRETE_INPUT,
  REGULATOR = 1 << KL_POINT_ANALOG_OUTPUT,
  ANALOG = KL_ANALOG_KINDS,
  DISCRETE = DISCRETE_INPUT | 1 << KL_POINT_DISCRETE_OUTPUT,
  ALL = ANALOG | DISCRETE,
};

#define FIELD(member) ((int)offsetof(KlPassport, member))

/* The manuals at hand give numbers only for ВА and ВД. */
static const struct {
  unsigned kinds, numbered_kinds;
  uint32_t number;
  const char *name_ru, *name_en;
  KlType type;
  int field;
} built_in[] = {
  { ANALOG, ANALOG_INPUT, 13, "значение", "value", KL_TYPE_F32, FIELD(analog) },
  { DISCRETE, DISCRETE_INPUT, 32, "значение", "value", KL_TYPE_BOOL, FIELD(discrete) },
  { ANALOG, 0, 0, "начало_шкалы", "min", KL_TYPE_F32, FIELD(min) },
  { ANALOG, 0, 0, "конец_шкалы", "max", KL_TYPE_F32, FIELD(max) },
  { ANALOG, 0, 0, "начало_сигнала", "signal_min", KL_TYPE_F32, FIELD(signal_min) },
  { ANALOG, 0, 0, "конец_сигнала", "signal_max", KL_TYPE_F32, FIELD(signal_max) },
  { ANALOG, 0, 0, "НАГ", "low_alarm", KL_TYPE_F32, FIELD(low_alarm) },
  { ANALOG, 0, 0, "НПГ", "low_warning", KL_TYPE_F32, FIELD(low_warning) },
  { ANALOG, ANALOG_INPUT, 14, "ВПГ", "high_warning", KL_TYPE_F32, FIELD(high_warning) },
  { ANALOG, 0, 0, "ВАГ", "high_alarm", KL_TYPE_F32, FIELD(high_alarm) },
  { ANALOG, 0, 0, "нижняя_граница_блокировки", "low_trip", KL_TYPE_F32, FIELD(low_trip) },
  { ANALOG, 0, 0, "верхняя_граница_блокировки", "high_trip", KL_TYPE_F32, FIELD(high_trip) },
  { ANALOG, 0, 0, "гистерезис", "hysteresis", KL_TYPE_F32, FIELD(hysteresis) },
  { ANALOG_INPUT, ANALOG_INPUT, 57, "переполнение", "overflow", KL_TYPE_BOOL, FIELD(overflow) },
  { ALL, 0, 0, "плата", "board", KL_TYPE_I16, FIELD(board) },
  { ALL, 0, 0, "вход", "input", KL_TYPE_I16, FIELD(input) },
  { ALL, 0, 0, "тип_датчика", "sensor", KL_TYPE_I16, FIELD(sensor) },
  { DISCRETE_INPUT, 0, 0, "режим_дребезга", "debounce_mode", KL_TYPE_I16, FIELD(debounce_mode) },
  { DISCRETE_INPUT, 0, 0, "время_дребезга", "debounce_time", KL_TYPE_F32, FIELD(debounce_time) },
  { ANALOG, 0, 0, "сигнал", "raw", KL_TYPE_F32, FIELD(raw) },
  { DISCRETE, 0, 0, "сигнал", "raw", KL_TYPE_BOOL, FIELD(raw_discrete) },
  { ALL, 0, 0, "качество", "quality", KL_TYPE_I16, FIELD(quality) },
  { ALL, 0, 0, "метка_времени", "time_stamp", KL_TYPE_F64, FIELD(time_stamp) },
  { ALL, 0, 0, "нарушения", "alarms", KL_TYPE_I16, FIELD(alarms) },
  { ALL, 0, 0, "новые_нарушения", "new_alarms", KL_TYPE_I16, FIELD(new_alarms) },
  { ANALOG, 0, 0, "заданные_границы", "limits_set", KL_TYPE_I16, FIELD(limits_set) },
  { ANALOG, 0, 0, "скорость_падения", "fall_limit", KL_TYPE_F32, FIELD(fall_limit) },
  { ANALOG, 0, 0, "скорость_роста", "rise_limit", KL_TYPE_F32, FIELD(rise_limit) },
  { ANALOG_INPUT, 0, 0, "холодный_спай", "cold_junction", KL_TYPE_I16, FIELD(cold_junction) },
  { INPUT, 0, 0, "снята_с_опроса", "off_poll", KL_TYPE_BOOL, FIELD(is_off_poll) },
  { INPUT, 0, 0, "замена", "replace", KL_TYPE_BOOL, FIELD(is_replacing) },
  { ANALOG_INPUT, 0, 0, "значение_замены", "replacement", KL_TYPE_F32, FIELD(replacement) },
  { DISCRETE_INPUT, 0, 0, "значение_замены", "replacement", KL_TYPE_BOOL,
    FIELD(replacement_discrete) },
  { 1 << KL_POINT_MANUAL_INPUT, 0, 0, "значение2", "value2", KL_TYPE_F32, FIELD(second_value) },
  { REGULATOR, 0, 0, "тип_регулятора", "regulator", KL_TYPE_I16, FIELD(regulator.type) },
  { REGULATOR, 0, 0, "параметр", "measurement", KL_TYPE_I16, FIELD(regulator.measurement) },
  { REGULATOR, 0, 0, "задание", "set_point", KL_TYPE_F32, FIELD(regulator.set_point) },
  { REGULATOR, 0, 0, "автомат", "automatic", KL_TYPE_BOOL, FIELD(regulator.is_automatic) },
  { REGULATOR, 0, 0, "усиление", "gain", KL_TYPE_F32, FIELD(regulator.gain) },
  { REGULATOR, 0, 0, "время_интегрирования", "integral_time", KL_TYPE_F32,
    FIELD(regulator.integral_time) },
  { REGULATOR, 0, 0, "время_дифференцирования", "derivative_time", KL_TYPE_F32,
    FIELD(regulator.derivative_time) },
  { REGULATOR, 0, 0, "отклонение_вниз", "deviation_low", KL_TYPE_F32,
    FIELD(regulator.deviation_low) },
  { REGULATOR, 0, 0, "отклонение_вверх", "deviation_high", KL_TYPE_F32,
    FIELD(regulator.deviation_high) },
  { REGULATOR, 0, 0, "нижняя_граница_ИМ", "actuator_low", KL_TYPE_F32,
    FIELD(regulator.actuator_low) },
  { REGULATOR, 0, 0, "верхняя_граница_ИМ", "actuator_high", KL_TYPE_F32,
    FIELD(regulator.actuator_high) },
  { REGULATOR, 0, 0, "датчик_положения", "feedback", KL_TYPE_I16, FIELD(regulator.feedback) },
  { REGULATOR, 0, 0, "положение_ИМ", "actuator_position", KL_TYPE_F32, FIELD(regulator.position) },
  { REGULATOR, 0, 0, "время_хода", "travel_time", KL_TYPE_F32, FIELD(regulator.travel_time) },
  { REGULATOR, 0, 0, "минимальный_импульс", "min_pulse", KL_TYPE_F32, FIELD(regulator.min_pulse) },
  { REGULATOR, 0, 0, "меньше", "less", KL_TYPE_BOOL, FIELD(regulator.less) },
  { REGULATOR, 0, 0, "больше", "more", KL_TYPE_BOOL, FIELD(regulator.more) },
};

typedef struct {
  GPtrArray *list;         /* owns the KlAttribute elements */
  GHashTable *by_key;      /* both names; not numbers */
  GHashTable *by_skeleton; /* of those keys */
  GHashTable *by_number;
} Kind;

struct KlAttributeTable {
  Kind kinds[KL_POINT_KIND_COUNT];
  GStringChunk *names;
};

static void index_name(Kind *kind, const char *name, KlAttribute *attribute) {
  if (name == NULL)
    return;
  char *key = kl_name_key(name, -1);
  g_hash_table_insert(kind->by_skeleton, kl_name_skeleton(key), attribute);
  g_hash_table_insert(kind->by_key, key, attribute);
}

static void insert(KlAttributeTable *table, KlAttribute template) {
  Kind *kind = &table->kinds[template.kind];
  KlAttribute *attribute = g_memdup2(&template, sizeof template);
  g_ptr_array_add(kind->list, attribute);
  index_name(kind, attribute->name_ru, attribute);
  index_name(kind, attribute->name_en, attribute);
  if (attribute->number != 0)
    g_hash_table_insert(kind->by_number, GUINT_TO_POINTER(attribute->number), attribute);
}

KlAttributeTable *kl_attribute_table_new(void) {
  KlAttributeTable *table = g_atomic_rc_box_new0(KlAttributeTable);
  table->names = g_string_chunk_new(256);
  for (KlPointKind kind = 0; kind < KL_POINT_KIND_COUNT; kind++) {
    table->kinds[kind] = (Kind){
      .list = g_ptr_array_new_with_free_func(g_free),
      .by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
      .by_skeleton = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
      .by_number = g_hash_table_new(NULL, NULL),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(built_in); i++) {
      if (built_in[i].kinds & 1U << kind)
        insert(table,
               (KlAttribute){ .kind = kind,
                              .number =
                                  built_in[i].numbered_kinds & 1U << kind ? built_in[i].number : 0,
                              .name_ru = built_in[i].name_ru,
                              .name_en = built_in[i].name_en,
                              .type = built_in[i].type,
                              .field = built_in[i].field });
    }
  }
  return table;
}

KlAttributeTable *kl_attribute_table_ref(KlAttributeTable *table) {
  return g_atomic_rc_box_acquire(table);
}

static void clear_table(gpointer data) {
  KlAttributeTable *table = data;
  for (Kind *kind = table->kinds; kind < table->kinds + KL_POINT_KIND_COUNT; kind++) {
    g_ptr_array_unref(kind->list);
    g_hash_table_unref(kind->by_key);
    g_hash_table_unref(kind->by_skeleton);
    g_hash_table_unref(kind->by_number);
  }
  g_string_chunk_free(table->names);
}

void kl_attribute_table_unref(KlAttributeTable *table) {
  g_atomic_rc_box_release_full(table, clear_table);
}

static bool is_identifier(const char *name) {
  for (const char *c = name; *c != '\0'; c = g_utf8_next_char(c))
    if (*c != '_' && !g_unichar_isalnum(g_utf8_get_char(c)))
      return false;
  return *name != '\0' && !g_ascii_isdigit(*name);
}

static bool check_new_name(const KlAttributeTable *table, KlPointKind kind, const char *name,
                           GError **error) {
  uint32_t number = 0;
  if (!is_identifier(name) || kl_attribute_number_parse(name, true, &number)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” cannot name an attribute"), name);
    return false;
  }
  if (kl_attribute_table_find(table, kind, name, true) != NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("%s already has an attribute “%s”"),
                kl_point_kind_name(kind), name);
    return false;
  }
  return true;
}

bool kl_attribute_table_add(KlAttributeTable *table, KlPointKind kind, uint32_t number,
                            const char *name, KlType type, const char *field, GError **error) {
  if (number > KL_MAX_ATTRIBUTE || (number == 0 && name == NULL)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("an attribute needs a name, or a number from 1 to %d"), KL_MAX_ATTRIBUTE);
    return false;
  }
  if (g_hash_table_contains(table->kinds[kind].by_number, GUINT_TO_POINTER(number))) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("%s already has attribute number %u"),
                kl_point_kind_name(kind), number);
    return false;
  }
  if (name != NULL && !check_new_name(table, kind, name, error))
    return false;

  KlAttribute attribute = {
    .kind = kind, .number = number, .type = type, .field = KL_ATTRIBUTE_OWN_STORAGE
  };
  if (field != NULL) {
    const KlAttribute *existing = kl_attribute_table_find(table, kind, field, false);
    if (existing == NULL || existing->field == KL_ATTRIBUTE_OWN_STORAGE) {
      g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("the passport of %s has no field “%s”"),
                  kl_point_kind_name(kind), field);
      return false;
    }
    attribute.type = existing->type;
    attribute.field = existing->field;
  }
  attribute.name_ru = name != NULL ? g_string_chunk_insert(table->names, name) : NULL;
  insert(table, attribute);
  return true;
}

const KlAttribute *kl_attribute_table_find(const KlAttributeTable *table, KlPointKind kind,
                                           const char *name, bool look_alikes) {
  uint32_t number = 0;
  if (kl_attribute_number_parse(name, look_alikes, &number))
    return g_hash_table_lookup(table->kinds[kind].by_number, GUINT_TO_POINTER(number));
  g_autofree char *key = kl_name_key(name, -1);
  if (!look_alikes)
    return g_hash_table_lookup(table->kinds[kind].by_key, key);
  g_autofree char *skeleton = kl_name_skeleton(key);
  return g_hash_table_lookup(table->kinds[kind].by_skeleton, skeleton);
}

const GPtrArray *kl_attribute_table_list(const KlAttributeTable *table, KlPointKind kind) {
  return table->kinds[kind].list;
}

bool kl_attribute_number_parse(const char *name, bool look_alikes, uint32_t *number) {
  g_autofree char *key = kl_name_key(name, -1);
  return kl_name_parse_numbered(key, "а", look_alikes, number);
}
