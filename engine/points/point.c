#include "engine/points/point.h"

#include "engine/base/name.h"

static const struct {
  const char *name, *key;
  KlType type;
} kinds[KL_POINT_KIND_COUNT] = {
  [KL_POINT_ANALOG_INPUT] = { "ВА", "ва", KL_TYPE_F32 },
  [KL_POINT_DISCRETE_INPUT] = { "ВД", "вд", KL_TYPE_BOOL },
  [KL_POINT_MANUAL_INPUT] = { "РВ", "рв", KL_TYPE_F32 },
  [KL_POINT_DISCRETE_OUTPUT] = { "ДВ", "дв", KL_TYPE_BOOL },
  [KL_POINT_ANALOG_OUTPUT] = { "АВ", "ав", KL_TYPE_F32 },
};

KlPassport kl_passport_default(void) {
  return (KlPassport){ .max = 100, .signal_min = 4, .signal_max = 20 };
}

const char *kl_point_kind_name(KlPointKind kind) { return kinds[kind].name; }
KlType kl_point_kind_type(KlPointKind kind) { return kinds[kind].type; }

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
