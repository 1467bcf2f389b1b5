/* Natural gas known by its density and two impurities, by GOST 30319.1-96. */
#pragma once

#include <stdbool.h>

#define KL_GAS_STANDARD_PRESSURE 0.101325  /* MPa */
#define KL_GAS_STANDARD_TEMPERATURE 293.15 /* K */

typedef struct {
  double temperature;              /* K */
  double pressure;                 /* MPa, absolute */
  double standard_density;         /* kg/m³ */
  double nitrogen, carbon_dioxide; /* mole fractions */
} KlGas;

/* For the standards' limits, none of which is negative. The margin lets in a limit that has passed
 * through a 32-bit real. */
static inline bool kl_gas_is_within(double value, double low, double high) {
  return value >= low * (1 - 1e-7) && value <= high * (1 + 1e-7);
}

/* The compressibility factor z at standard conditions. */
double kl_gas_standard_z(const KlGas *gas);
double kl_gas_pseudocritical_pressure(const KlGas *gas);
double kl_gas_pseudocritical_temperature(const KlGas *gas);
/* kg/m³; `compressibility` is z over the standard z. */
double kl_gas_density(const KlGas *gas, double compressibility);
double kl_gas_isentropic_exponent(const KlGas *gas);
/* µPa·s; it has a pole at the pseudocritical temperature. */
double kl_gas_viscosity(const KlGas *gas);
/* Whether the last two are within their stated ranges. */
bool kl_gas_properties_hold(const KlGas *gas);
