#include "engine/library/gas/properties.h"

#include <math.h>

double kl_gas_standard_z(const KlGas *gas) {
  double root =
      0.0741 * gas->standard_density - 0.006 - 0.063 * gas->nitrogen - 0.0575 * gas->carbon_dioxide;
  return 1 - root * root;
}

double kl_gas_pseudocritical_pressure(const KlGas *gas) {
  return 2.9585 *
         (1.608 - 0.05994 * gas->standard_density + gas->carbon_dioxide - 0.392 * gas->nitrogen);
}

double kl_gas_pseudocritical_temperature(const KlGas *gas) {
  return 88.25 *
         (0.9915 + 1.759 * gas->standard_density - gas->carbon_dioxide - 1.681 * gas->nitrogen);
}

double kl_gas_density(const KlGas *gas, double compressibility) {
  return gas->standard_density * gas->pressure * KL_GAS_STANDARD_TEMPERATURE /
         (KL_GAS_STANDARD_PRESSURE * gas->temperature * compressibility);
}

double kl_gas_isentropic_exponent(const KlGas *gas) {
  double n2 = gas->nitrogen;
  double ratio = gas->pressure / gas->temperature;
  return 1.556 * (1 + 0.074 * n2) - 3.9e-4 * gas->temperature * (1 - 0.68 * n2) -
         0.208 * gas->standard_density +
         pow(ratio, 1.43) * (384 * (1 - n2) * pow(ratio, 0.8) + 26.4 * n2);
}

/* Since the amendment of 2004, the factor for pressure applies below 0.5 MPa too. */
double kl_gas_viscosity(const KlGas *gas) {
  double dilute =
      3.24 * (sqrt(gas->temperature) + 1.37 - 9.09 * pow(gas->standard_density, 0.125)) /
      (sqrt(gas->standard_density) + 2.08 - 1.5 * (gas->nitrogen + gas->carbon_dioxide));
  double reduced_pressure = gas->pressure / kl_gas_pseudocritical_pressure(gas);
  double reduced_temperature = gas->temperature / kl_gas_pseudocritical_temperature(gas);
  return dilute * (1 + reduced_pressure * reduced_pressure / (30 * (reduced_temperature - 1)));
}

bool kl_gas_properties_hold(const KlGas *gas) {
  return kl_gas_is_within(gas->temperature, 240, 360) && kl_gas_is_within(gas->pressure, 0, 10) &&
         gas->pressure / gas->temperature < 0.03;
}
