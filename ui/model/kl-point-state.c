#include "ui/model/kl-point-state.h"

const KlPassport *kl_report_get_passport(const KlReport *report, const KlVariable *variable) {
  if (variable->storage != KL_STORAGE_POINT)
    return NULL;
  return (const KlPassport *)(const void *)(report->image + variable->offset);
}

const char *kl_point_get_signal_unit(const KlPassport *passport, KlPointKind kind,
                                     const KlProfile *profile) {
  static const KlSensorType output = { .kind = KL_SENSOR_LINEAR };
  const KlSensorScale scale = { passport->min, passport->max, passport->signal_min,
                                passport->signal_max };
  const KlSensorType *type = kind == KL_POINT_ANALOG_OUTPUT ? &output : NULL;
  if (kind == KL_POINT_ANALOG_INPUT)
    type = kl_profile_get_sensor(profile, passport->board, passport->input, passport->sensor);
  return type != NULL ? kl_sensor_get_signal_unit(type, &scale) : "";
}
