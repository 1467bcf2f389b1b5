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
