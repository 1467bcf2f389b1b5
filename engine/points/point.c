#include "engine/points/point.h"

#include "engine/base/name.h"

#include <math.h>

static const struct {
  const char *name, *key;
  KlType type;
  int code;
} kinds[KL_POINT_KIND_COUNT] = {
  [KL_POINT_ANALOG_INPUT] = { "ВА", "ва", KL_TYPE_F32, 1 },
  [KL_POINT_DISCRETE_INPUT] = { "ВД", "вд", KL_TYPE_BOOL, 2 },
  [KL_POINT_MANUAL_INPUT] = { "РВ", "рв", KL_TYPE_F32, 3 },
  [KL_POINT_DISCRETE_OUTPUT] = { "ДВ", "дв", KL_TYPE_BOOL, 6 },
  [KL_POINT_ANALOG_OUTPUT] = { "АВ", "ав", KL_TYPE_F32, 8 },
};

KlPassport kl_passport_default(void) {
  return (KlPassport){ .max = 100,
                       .signal_min = 4,
                       .signal_max = 20,
                       .quality = KL_QUALITY_GOOD,
                       .regulator = { .gain = 1, .travel_time = 60 } };
}

int64_t kl_passport_get_time_us(const KlPassport *passport) {
  /* A program may have written anything there. */
  const double last_second = 253402214400; /* of the year 9999, in any time zone */
  return llround(fmin(fmax(passport->time_stamp, -last_second / 10), last_second) * G_USEC_PER_SEC);
}

float kl_passport_get_value(const KlPassport *passport, KlPointKind kind) {
  return kinds[kind].type == KL_TYPE_BOOL ? (float)passport->discrete : passport->analog;
}

const char *kl_point_kind_name(KlPointKind kind) { return kinds[kind].name; }
KlType kl_point_kind_type(KlPointKind kind) { return kinds[kind].type; }

bool kl_point_kind_from_code(int code, KlPointKind *kind) {
  for (*kind = 0; *kind < KL_POINT_KIND_COUNT; ++*kind)
    if (kinds[*kind].code == code)
      return true;
  return false;
}

bool kl_point_id_parse(const char *name, bool look_alikes, KlPointId *id) {
  g_autofree char *key = kl_name_key(name, -1);
  for (KlPointKind kind = 0; kind < KL_POINT_KIND_COUNT; kind++) {
    if (kl_name_parse_numbered(key, kinds[kind].key, look_alikes, &id->number)) {
      id->kind = kind;
      return true;
    }
  }
  return false;
}

char *kl_point_id_format(KlPointId id) {
  return g_strdup_printf("%s%u", kinds[id.kind].name, id.number);
}

#define FLAGS                                                           \
  KL_FLAGS(KlPassport, overflow, is_off_poll),                          \
      KL_FLAGS(KlPassport, regulator.is_automatic, regulator.reserved), \
      KL_FLAG(KlPassport, is_replacing)
#define SETTING_OF_KIND(member, its_kind) \
  { KL_SPAN(KlPassport, member, member), .kind = (its_kind) }
#define SETTING(member) SETTING_OF_KIND(member, KL_SETTING_PLAIN)
#define SCALE(member) SETTING_OF_KIND(member, KL_SETTING_SCALE)

KlMemory kl_passport_describe(KlPointKind kind, bool is_given) {
  static const KlBound analog_bounds[] = { FLAGS, { 0 } };
  static const KlBound discrete_bounds[] = { FLAGS,
                                             KL_FLAG(KlPassport, discrete),
                                             KL_FLAG(KlPassport, raw_discrete),
                                             KL_FLAG(KlPassport, replacement_discrete),
                                             { 0 } };
  /* clang-format off */
  static const KlSetting settings[] = {
    SETTING(analog), /* only if it is given */
    SCALE(min), SCALE(max), SCALE(signal_min), SCALE(signal_max),
    SCALE(board), SCALE(input), SCALE(sensor), SCALE(cold_junction),
    SETTING(low_alarm), SETTING(low_warning), SETTING(high_warning), SETTING(high_alarm),
    SETTING(hysteresis), SETTING(low_trip), SETTING(high_trip),
    SETTING(fall_limit), SETTING(rise_limit), SETTING_OF_KIND(limits_set, KL_SETTING_BITS),
    SETTING(debounce_mode), SETTING(debounce_time), SETTING(is_off_poll),
    SETTING(replacement), SETTING(is_replacing),
    SETTING(regulator.set_point), SETTING(regulator.gain),
    SETTING(regulator.integral_time), SETTING(regulator.derivative_time),
    SETTING(regulator.deviation_low), SETTING(regulator.deviation_high),
    SETTING(regulator.actuator_low), SETTING(regulator.actuator_high),
    SETTING(regulator.travel_time), SETTING(regulator.min_pulse), SETTING(regulator.type),
    SETTING(regulator.measurement), SETTING(regulator.feedback), SETTING(regulator.is_automatic),
    { 0 },
  };
  /* clang-format on */
  return (KlMemory){ .size = KL_PASSPORT_USED_SIZE,
                     .bounds = (KL_ANALOG_KINDS & 1 << kind) != 0 ? analog_bounds : discrete_bounds,
                     .settings = settings + !is_given };
}

int kl_point_id_compare(const void *first, const void *second) {
  const KlPointId *a = first, *b = second;
  return a->kind != b->kind ? (int)a->kind - (int)b->kind : (int)a->number - (int)b->number;
}
