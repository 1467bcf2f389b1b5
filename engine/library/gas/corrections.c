#include "engine/library/gas/corrections.h"

#include <glib.h>
#include <math.h>

/* In gas an edge wears towards this radius, in mm, with this time constant. */
#define WORN_RADIUS 0.195
#define WEAR_YEARS 3.0

/* The fits for the bounds of roughness end here. */
#define LAST_FITTED_REYNOLDS 1e8

static double find_edge_radius(const KlGasEdge *edge) {
  double age = edge->years / WEAR_YEARS;
  double left = edge->is_mean && age > 0 ? -expm1(-age) / age : exp(-age);
  return WORN_RADIUS - (WORN_RADIUS - edge->initial_radius) * left;
}

double kl_gas_edge_factor(const KlGasDevice *device, const KlGasEdge *edge) {
  double bluntness = find_edge_radius(edge) / device->throat;
  if (!kl_gas_is_orifice(device) || bluntness <= 0.0004)
    return 1;
  if (device->standard == KL_GOST_8_563)
    return 1.0547 - 0.0575 * exp(-149 * bluntness);
  return 0.9826 + pow(bluntness + 0.0007773, 0.6);
}

double kl_gas_least_roughness(double beta, double reynolds) {
  if (reynolds < 3e6)
    return 0;
  double lg = log10(fmin(reynolds, LAST_FITTED_REYNOLDS));
  double bound = beta < 0.65 ? 7.1592 - 12.387 * beta - (2.0118 - 3.469 * beta) * lg +
                                   (0.1382 - 0.23762 * beta) * lg * lg
                             : -0.892353 + 0.24308 * lg - 0.0162562 * lg * lg;
  return round(fmax(bound, 0) * 1000) / 1000;
}

static double fit_most_roughness(double beta, double reynolds) {
  /* For each band of Re, three cubics in lg Re. */
  static const double fits[3][3][4] = {
    { { 8.87, -3.7114, 0.41841, 0 },
      { 6.7307, -5.5844, 0.732485, 0 },
      { -10.244, 5.7094, -0.76477, 0 } },
    { { 27.23, -11.458, 1.6117, -0.07567 },
      { -25.928, 12.426, -2.09397, 0.106143 },
      { 1.7622, -3.8765, 1.05567, -0.076764 } },
    { { 16.5416, -6.60709, 0.88147, -0.039226 },
      { 322.594, -132.2, 17.795, -0.799765 },
      { -92.029, 37.935, -5.1885, 0.23583 } },
  };
  if (reynolds <= 1e4)
    return 0.718866 * pow(beta, -3.887) + 0.364;
  int band = (reynolds > 1e5) + (reynolds > 3e6);
  double lg = log10(fmin(reynolds, LAST_FITTED_REYNOLDS));
  double a[3];
  for (int i = 0; i < 3; i++) {
    const double *k = fits[band][i];
    a[i] = k[0] + lg * (k[1] + lg * (k[2] + lg * k[3]));
  }
  return a[0] * pow(fmin(beta, 0.65), a[1]) + a[2];
}

double kl_gas_most_roughness(double beta, double reynolds) {
  double bound = fmin(fit_most_roughness(beta, reynolds), 15);
  double scale = bound >= 10 ? 1 : bound >= 1 ? 10 : 100; /* two significant digits */
  return round(bound * scale) / scale;
}

static double friction_factor(double relative_roughness, double reynolds) {
  double equivalent = G_PI * 1e-4 * relative_roughness; /* Rsh/D */
  double kd = 0.26954 * equivalent, kr = 5.035 / reynolds;
  double inner = log10(kd - kr * log10(kd + 3.3333 * kr));
  return pow(1.74 - 2 * log10(2 * equivalent - 37.36 * inner / reynolds), -2);
}

static double orifice_factor(const KlGasDevice *device, double reynolds) {
  double actual = kl_gas_relative_roughness(device);
  double allowed = fmin(fmax(actual, kl_gas_least_roughness(device->beta, reynolds)),
                        kl_gas_most_roughness(device->beta, reynolds));
  if (allowed == actual)
    return 1;
  return 1 + 5.22 * pow(device->beta, 3.5) *
                 (friction_factor(actual, reynolds) - friction_factor(allowed, reynolds));
}

/* Roughness tells in full from Re = 10⁶, and not at all up to 10⁴. */
static double weigh_by_reynolds(double reynolds) {
  double shortfall = 6 - log10(CLAMP(reynolds, 1e4, 1e6));
  return 1 - shortfall * shortfall / 4;
}

static double find_excess(const KlGasDevice *device, double slope, double offset) {
  return pow(device->beta, 4) * (slope * log10(1e4 * device->roughness / device->pipe) - offset);
}

static double orifice_factor_of_1997(const KlGasDevice *device, double reynolds) {
  double excess = device->roughness > 0 ? find_excess(device, 0.07, 0.04) : 0;
  return excess > 0.0005 ? 1 + excess * weigh_by_reynolds(reynolds) : 1;
}

static double find_most_nozzle_roughness(double beta) {
  static const struct {
    double beta, bound;
  } points[] = {
    { 0.35, 8.0 }, { 0.36, 5.9 }, { 0.38, 4.3 }, { 0.40, 3.4 }, { 0.42, 2.8 }, { 0.44, 2.4 },
    { 0.46, 2.1 }, { 0.48, 1.9 }, { 0.50, 1.8 }, { 0.60, 1.4 }, { 0.70, 1.3 }, { 0.77, 1.2 },
  };
  guint i = 1;
  while (i + 1 < G_N_ELEMENTS(points) && beta > points[i].beta)
    i++;
  double share = (beta - points[i - 1].beta) / (points[i].beta - points[i - 1].beta);
  return points[i - 1].bound + CLAMP(share, 0, 1) * (points[i].bound - points[i - 1].bound);
}

static double nozzle_factor(const KlGasDevice *device, double reynolds) {
  if (kl_gas_relative_roughness(device) <= find_most_nozzle_roughness(device->beta))
    return 1;
  return 1 + find_excess(device, 0.045, 0.025) * weigh_by_reynolds(reynolds);
}

double kl_gas_roughness_factor(const KlGasDevice *device, double reynolds) {
  if (device->standard == KL_GOST_8_563)
    return orifice_factor_of_1997(device, reynolds);
  if (kl_gas_is_orifice(device))
    return orifice_factor(device, reynolds);
  if (device->type == KL_GAS_NOZZLE_ISA || device->type == KL_GAS_NOZZLE_VENTURI)
    return nozzle_factor(device, reynolds);
  return 1;
}
