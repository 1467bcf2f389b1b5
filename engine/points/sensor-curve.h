/* The standard curves of thermocouples (mV, with the cold junction at 0 °C) and of resistance
 * thermometers (the ratio to the resistance at 0 °C). Temperatures are in °C. */
#pragma once

#include <stdbool.h>

typedef struct {
  double up_to;
  int count;
  const double *terms; /* of a polynomial, from the constant up */
  const double *bump;  /* NULL, or type K's a0·exp(a1·(t - a2)²) */
} KlCurvePiece;

typedef struct {
  double low, high;           /* it rises strictly here, and goes on along its tangents outside */
  const KlCurvePiece *pieces; /* the last reaches `high` */
  bool is_shifted;            /* an ITS-90 curve that stands in for an IPTS-68 one */
} KlCurve;

double kl_curve_get(const KlCurve *curve, double temperature);
/* The temperature at which the curve has this signal. */
double kl_curve_solve(const KlCurve *curve, double signal);
/* What a cold junction takes away from a thermocouple's signal. */
double kl_curve_get_junction(const KlCurve *curve, double temperature);

/* ITS-90 less IPTS-68. */
double kl_temperature_scale_difference(double temperature);

extern const KlCurve kl_curve_s90, kl_curve_b90, kl_curve_j90, kl_curve_t90, kl_curve_e90,
    kl_curve_k90, kl_curve_n90, kl_curve_r90, kl_curve_l90, kl_curve_a1_90, kl_curve_a2_90,
    kl_curve_a3_90;
extern const KlCurve kl_curve_s68, kl_curve_b68, kl_curve_j68, kl_curve_t68, kl_curve_e68,
    kl_curve_k68, kl_curve_n68, kl_curve_l68, kl_curve_a1_68, kl_curve_a2_68, kl_curve_a3_68;
extern const KlCurve kl_curve_pt385_90, kl_curve_pt385_68, kl_curve_pt391_90, kl_curve_pt391_68,
    kl_curve_cu428, kl_curve_cu426;
