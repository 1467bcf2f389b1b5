#include "simio/plant/ports.h"

#include <math.h>

const KlModelClass *const kl_model_classes[] = {
  &kl_model_supply,        &kl_model_motor,
  &kl_model_pump,          &kl_model_valve,
  &kl_model_control_valve, &kl_model_tank,
  &kl_model_header,        &kl_model_source,
  &kl_model_pipe,          &kl_model_heater,
  &kl_model_lag,           &kl_model_transmitter,
  &kl_model_switch,        NULL,
};

double kl_model_slew(double value, double target, double full_time, double seconds) {
  /* So that a hundred steps of a hundredth arrive, however they round. */
  const double slack = 1e-7;
  double reach = full_time > 0 ? 100 * seconds / full_time : INFINITY;
  return fabs(target - value) <= reach + slack ? target : value + copysign(reach, target - value);
}

double kl_model_approach(double value, double target, double time_constant, double seconds) {
  double gap = time_constant > 0 ? (value - target) * exp(-seconds / time_constant) : 0;
  return isnormal(gap) ? target + gap : target;
}

double kl_model_get_amount(const KlFailureSet *failures, KlFailureKind kind) {
  return kl_failure_set_has(failures, kind) ? failures->amounts[kind] : 0;
}
