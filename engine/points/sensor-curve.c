#include "engine/points/sensor-curve.h"

#include <glib.h>
#include <math.h>

/* Newton's method squares its error, so what remains after a step this small is below 1e-5 °C. */
#define LAST_STEP 0.01
#define MAX_STEPS 24

typedef struct {
  double value, slope;
} Tangent;

static Tangent evaluate_polynomial(const double *terms, int count, double x) {
  Tangent at = { terms[count - 1], 0 };
  for (int i = count - 2; i >= 0; i--) {
    at.slope = at.slope * x + at.value;
    at.value = at.value * x + terms[i];
  }
  return at;
}

/* Bedford et al. (1990), and Weir and Goldberg (1996). */
double kl_temperature_scale_difference(double temperature) {
  static const double cold[] = { 0,         -0.148759, -0.267408, 1.08076,  1.269056,
                                 -4.089591, -1.871251, 7.438081,  -3.536296 };
  static const double hot[] = { 78.687209,     -0.47135991,   1.0954715e-3,
                                -1.2357884e-6, 6.7736583e-10, -1.4458081e-13 };
  if (temperature <= 630.6)
    return evaluate_polynomial(cold, G_N_ELEMENTS(cold), temperature / 630).value;
  if (temperature <= 1064.18)
    return evaluate_polynomial(hot, G_N_ELEMENTS(hot), temperature).value;
  double kelvin = temperature + 273.15;
  return -1.398e-7 * kelvin * kelvin;
}

static Tangent evaluate(const KlCurve *curve, double temperature) {
  if (curve->is_shifted)
    temperature += kl_temperature_scale_difference(temperature);
  const KlCurvePiece *piece = curve->pieces;
  while (temperature >= piece->up_to && piece->up_to < curve->high)
    piece++;
  Tangent at = evaluate_polynomial(piece->terms, piece->count, temperature);
  if (piece->bump != NULL) {
    double distance = temperature - piece->bump[2];
    double exponent = piece->bump[1] * distance * distance;
    /* Above about 600 °C it is under a femtovolt. */
    double bump = exponent > -26 ? piece->bump[0] * exp(exponent) : 0;
    at.value += bump;
    at.slope += bump * 2 * piece->bump[1] * distance;
  }
  return at;
}

static Tangent evaluate_extended(const KlCurve *curve, double temperature) {
  double inside = CLAMP(temperature, curve->low, curve->high);
  Tangent at = evaluate(curve, inside);
  at.value += at.slope * (temperature - inside);
  return at;
}

double kl_curve_get(const KlCurve *curve, double temperature) {
  return evaluate_extended(curve, temperature).value;
}

double kl_curve_solve(const KlCurve *curve, double signal) {
  double temperature = (curve->low + curve->high) / 2;
  for (int i = 0; i < MAX_STEPS; i++) {
    Tangent at = evaluate_extended(curve, temperature);
    double step = (signal - at.value) / at.slope;
    temperature += step;
    if (!(fabs(step) > LAST_STEP))
      break;
  }
  return temperature;
}

double kl_curve_get_junction(const KlCurve *curve, double temperature) {
  if (temperature == 0)
    return 0;
  /* Type B dips below zero at room temperature, where it cannot be solved but is well defined. */
  return temperature > 0 && temperature < curve->low ? evaluate(curve, temperature).value
                                                     : kl_curve_get(curve, temperature);
}
