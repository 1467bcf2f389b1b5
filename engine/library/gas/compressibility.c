/* Short names are the standard's symbols. Where its text and its reference program differ, this
 * follows the program. */
#include "engine/library/gas/compressibility.h"

#include <math.h>

static bool is_accepted(const KlGas *gas) {
  return kl_gas_is_within(gas->temperature, 250, 340) && gas->pressure > 0 &&
         kl_gas_is_within(gas->pressure, 0, 12) &&
         kl_gas_is_within(gas->standard_density, 0.66, 1) &&
         kl_gas_is_within(gas->nitrogen, 0, 0.2) && kl_gas_is_within(gas->carbon_dioxide, 0, 0.15);
}

static double answer_or_zero(double coefficient) {
  return isfinite(coefficient) && coefficient > 0 ? coefficient : 0;
}

/* F, for the adjusted pressure and the adjusted temperature's excess over 1.09. */
static double nx19_correction(double pa, double u) {
  if (pa >= 2 || u >= 0.3 || u < (pa < 1.3 ? -0.25 : -0.21))
    return 0;
  double g = 0.00075 * pow(pa, 2.3);
  if (u >= 0)
    return g * exp(-20 * u) + 0.0011 * sqrt(u) * pow(pa * (2.17 - pa + 1.4 * sqrt(u)), 2);
  double cold = g * (2 - exp(20 * u));
  if (pa < 1.3)
    return cold + 1.317 * pa * (1.69 - pa * pa) * pow(u, 4);
  double series = u * (0.03249 + u * (2.0167 + u * (18.028 + u * (42.844 + 200 * u * u))));
  return cold + 0.455 * (1.3 - pa) * (1.69 * pow(2, 1.25) - pa * pa) * series;
}

static double nx19_z(const KlGas *gas, double pressure, double temperature) {
  double pa = 0.6714 * pressure / kl_gas_pseudocritical_pressure(gas) + 0.0147;
  double ta = 0.71892 * temperature / kl_gas_pseudocritical_temperature(gas) + 0.0007;
  double theta1 = pow(ta, 5) / (ta * ta * (6.60756 * ta - 4.42646) + 3.22706);
  double theta0 = (ta * ta * (1.77218 - 0.8879 * ta) + 0.305131) * theta1 / pow(ta, 4);
  double b0 = theta0 * (theta1 - theta0 * theta0) +
              0.1 * theta1 * pa * (nx19_correction(pa, ta - 1.09) - 1);
  double b1 = 2 * theta1 / 3 - theta0 * theta0;
  double b2 = cbrt(b0 + sqrt(b0 * b0 + b1 * b1 * b1));
  return pow(1 + 0.00132 / pow(ta, 3.25), 2) * pa / (10 * (b1 / b2 - b2 + theta0));
}

double kl_gas_compressibility_nx19(const KlGas *gas) {
  if (!is_accepted(gas))
    return 0;
  return answer_or_zero(nx19_z(gas, gas->pressure, gas->temperature) /
                        nx19_z(gas, KL_GAS_STANDARD_PRESSURE, KL_GAS_STANDARD_TEMPERATURE));
}

/* GERG-91 takes the gas as an equivalent hydrocarbon (1), nitrogen (2) and carbon dioxide (3). */
typedef struct {
  double x1, x2, x3;
  double heat; /* the hydrocarbon's heating value */
  double temperature;
} Mixture;

static double quadratic(double x, double c0, double c1, double c2) {
  return c0 + x * (c1 + x * c2);
}

static Mixture make_mixture(const KlGas *gas) {
  double x2 = gas->nitrogen, x3 = gas->carbon_dioxide, x1 = 1 - x2 - x3;
  double molar_mass =
      (24.05525 * kl_gas_standard_z(gas) * gas->standard_density - 28.0135 * x2 - 44.01 * x3) / x1;
  return (Mixture){ x1, x2, x3, 128.64 + 47.479 * molar_mass, gas->temperature };
}

static double second_virial(const Mixture *mixture) {
  double t = mixture->temperature, x1 = mixture->x1, x2 = mixture->x2, x3 = mixture->x3;
  double b1 = quadratic(mixture->heat, quadratic(t, -0.425468, 2.865e-3, -4.62073e-6),
                        quadratic(t, 8.77118e-4, -5.56281e-6, 8.81514e-9),
                        quadratic(t, -8.24747e-7, 4.31436e-9, -6.08319e-12));
  double b2 = quadratic(t, -0.1446, 7.4091e-4, -9.1195e-7);
  double b23 = quadratic(t, -0.339693, 1.61176e-3, -2.04429e-6);
  double b3 = quadratic(t, -0.86834, 4.0376e-3, -5.1657e-6);
  double cross = 0.72 + 1.875e-5 * (320 - t) * (320 - t);
  return x1 * x1 * b1 + x1 * x2 * cross * (b1 + b2) - 1.73 * x1 * x3 * sqrt(b1 * b3) +
         x2 * x2 * b2 + 2 * x2 * x3 * b23 + x3 * x3 * b3;
}

static double third_virial(const Mixture *mixture) {
  double t = mixture->temperature, x1 = mixture->x1, x2 = mixture->x2, x3 = mixture->x3;
  double c1 = quadratic(mixture->heat, quadratic(t, -0.302488, 1.95861e-3, -3.16302e-6),
                        quadratic(t, 6.46422e-4, -4.22876e-6, 6.88157e-9),
                        quadratic(t, -3.32805e-7, 2.2316e-9, -3.67713e-12));
  if (c1 < 0) /* the method gives up; the other two are positive at any accepted temperature */
    return NAN;
  double c2 = quadratic(t, 7.8498e-3, -3.9895e-5, 6.1187e-8);
  double c3 = quadratic(t, 2.0513e-3, 3.4888e-5, -8.3703e-8);
  double c223 = quadratic(t, 5.52066e-3, -1.68609e-5, 1.57169e-8);
  double c233 = quadratic(t, 3.58783e-3, 8.06674e-6, -3.25798e-8);
  double cross = 0.92 + 0.0013 * (t - 270);
  double r1 = x1 * cbrt(c1), r2 = x2 * cbrt(c2), r3 = x3 * cbrt(c3);
  return r1 * r1 * r1 + r2 * r2 * r2 + r3 * r3 * r3 + 3 * x2 * x3 * (x2 * c223 + x3 * c233) +
         3 * cross * r1 * r2 * (r1 + r2) + 2.76 * r1 * r3 * (r1 + r3) + 6.6 * r1 * r2 * r3;
}

double kl_gas_compressibility_gerg91(const KlGas *gas) {
  if (!is_accepted(gas))
    return 0;
  Mixture mixture = make_mixture(gas);
  double b = 1000 * gas->pressure / (2.7715 * gas->temperature);
  double second = b * second_virial(&mixture);
  double a1 = 1 + second;
  double a0 = 1 + 1.5 * (second + b * b * third_virial(&mixture));
  /* For cold gas at high pressure this is the root of a negative number, and rightly so. */
  double a2 = cbrt(a0 - sqrt(a0 * a0 - a1 * a1 * a1));
  return answer_or_zero((1 + a2 + a1 / a2) / 3 / kl_gas_standard_z(gas));
}
