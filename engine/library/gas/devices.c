#include "engine/library/gas/devices.h"

#include "engine/library/gas/properties.h"

#include <glib.h>
#include <math.h>

#define INCH 25.4

/* The distances from the plate to its tappings, in pipe diameters. */
typedef struct {
  double upstream, downstream;
} Tappings;

static Tappings find_tappings(const KlGasDevice *device) {
  if (device->type == KL_GAS_ORIFICE_FLANGE)
    return (Tappings){ INCH / device->pipe, INCH / device->pipe };
  return device->type == KL_GAS_ORIFICE_RADIUS ? (Tappings){ 1, 0.47 } : (Tappings){ 0, 0 };
}

/* Here and below, x is 10⁶/Re. */
static double stolz(const KlGasDevice *device, double x) {
  Tappings at = find_tappings(device);
  double beta = device->beta, beta4 = pow(beta, 4);
  return 0.5959 + 0.0312 * pow(beta, 2.1) - 0.184 * beta4 * beta4 +
         0.0029 * pow(beta, 2.5) * pow(x, 0.75) +
         0.09 * fmin(at.upstream, 0.4333) * beta4 / (1 - beta4) -
         0.0337 * at.downstream * pow(beta, 3);
}

static double reader_harris_gallagher(const KlGasDevice *device, double x) {
  Tappings at = find_tappings(device);
  double beta = device->beta, beta4 = pow(beta, 4);
  double a = pow(0.019 * beta * x, 0.8);
  double m = 2 * at.downstream / (1 - beta);
  double corner = 0.5961 + 0.0261 * beta * beta - 0.216 * beta4 * beta4 +
                  0.000521 * pow(beta * x, 0.7) +
                  (0.0188 + 0.0063 * a) * pow(beta, 3.5) * pow(x, 0.3);
  double upstream = (0.043 + 0.080 * exp(-10 * at.upstream) - 0.123 * exp(-7 * at.upstream)) *
                    (1 - 0.11 * a) * beta4 / (1 - beta4);
  double downstream = -0.031 * (m - 0.8 * pow(m, 1.1)) * pow(beta, 1.3);
  double small_pipe = 0.011 * (0.75 - beta) * fmax(2.8 - device->pipe / INCH, 0);
  return corner + upstream + downstream + small_pipe;
}

static double machined_venturi(double throat_reynolds) {
  if (throat_reynolds < 5e5)
    return 1.009 * pow(1e6 / throat_reynolds, -0.013);
  return throat_reynolds <= 1e6 ? 0.995 : throat_reynolds <= 2e6 ? 1 : 1.01;
}

double kl_gas_discharge_coefficient(const KlGasDevice *device, double reynolds) {
  double beta = device->beta, x = 1e6 / reynolds;
  switch (device->type) {
  case KL_GAS_NOZZLE_ISA:
    return 0.99 - 0.2262 * pow(beta, 4.1) -
           (0.00175 * beta * beta - 0.0033 * pow(beta, 4.15)) * pow(x, 1.15);
  case KL_GAS_NOZZLE_LONG_RADIUS:
    return 0.9965 - 0.00653 * sqrt(beta * x);
  case KL_GAS_NOZZLE_VENTURI:
    return 0.9858 - 0.196 * pow(beta, 4.5);
  case KL_GAS_VENTURI_CAST:
    return reynolds < 2e5 ? 0.991 - 0.0014 * x : 0.984;
  case KL_GAS_VENTURI_MACHINED:
    return machined_venturi(reynolds / beta);
  case KL_GAS_VENTURI_WELDED:
    return reynolds < 2e5 ? 0.992 - 0.0013 * x : 0.985;
  default:
    return device->standard == KL_GOST_8_563 ? stolz(device, x)
                                             : reader_harris_gallagher(device, x);
  }
}

double kl_gas_least_reynolds(const KlGasDevice *device) {
  if (device->type == KL_GAS_VENTURI_CAST || device->type == KL_GAS_VENTURI_WELDED)
    return 4000;
  return device->type == KL_GAS_NOZZLE_ISA ? 2000 : 200;
}

/* 1 - (1 - drop)^power, without the cancellation that would ruin it for a small drop. */
static double fall(double drop, double power) { return -expm1(power * log1p(-drop)); }

double kl_gas_expansibility(const KlGasDevice *device, double drop, double isentropic_exponent) {
  double beta4 = pow(device->beta, 4), kappa = isentropic_exponent;
  if (drop < 1e-100) /* the last formula is 0/0 with no drop */
    return 1;
  if (device->standard == KL_GOST_8_563)
    return 1 - (0.41 + 0.35 * beta4) * drop / kappa;
  if (kl_gas_is_orifice(device))
    return 1 - (0.351 + 0.256 * beta4 + 0.93 * beta4 * beta4) * fall(drop, 1 / kappa);
  double w = pow(1 - drop, 2 / kappa);
  return sqrt(kappa * w / (kappa - 1) * (1 - beta4) / (1 - beta4 * w) *
              fall(drop, (kappa - 1) / kappa) / drop);
}

double kl_gas_relative_roughness(const KlGasDevice *device) {
  return 1e4 * device->roughness / G_PI / device->pipe;
}

typedef struct {
  double low, high;
} Range;

typedef struct {
  Range pipe, beta;
  double least_throat;
  double most_roughness; /* relative; infinite where a correction makes up for it */
} Limits;

static const Limits limits[] = {
  [KL_GAS_ORIFICE_CORNER] = { { 50, 1000 }, { 0.1, 0.75 }, 12.5, INFINITY },
  [KL_GAS_ORIFICE_FLANGE] = { { 50, 1000 }, { 0.1, 0.75 }, 12.5, INFINITY },
  [KL_GAS_ORIFICE_RADIUS] = { { 50, 1000 }, { 0.1, 0.75 }, 12.5, INFINITY },
  [KL_GAS_NOZZLE_ISA] = { { 50, 500 }, { 0.3, 0.8 }, 0, INFINITY },
  [KL_GAS_NOZZLE_LONG_RADIUS] = { { 50, 630 }, { 0.2, 0.8 }, 0, 3.2 },
  [KL_GAS_NOZZLE_VENTURI] = { { 65, 500 }, { 0.316, 0.775 }, 50, INFINITY },
  [KL_GAS_VENTURI_CAST] = { { 100, 800 }, { 0.3, 0.75 }, 0, 3.2 },
  [KL_GAS_VENTURI_MACHINED] = { { 50, 250 }, { 0.4, 0.75 }, 0, 3.2 },
  [KL_GAS_VENTURI_WELDED] = { { 200, 1200 }, { 0.4, 0.7 }, 0, 3.2 },
};

static Range find_reynolds_range(const KlGasDevice *device) {
  double beta = device->beta;
  switch (device->type) {
  case KL_GAS_ORIFICE_CORNER:
  case KL_GAS_ORIFICE_RADIUS:
    return (Range){ beta > 0.56 ? 16000 * beta * beta : 5000, INFINITY };
  case KL_GAS_ORIFICE_FLANGE:
    return (Range){ fmax(5000, 170 * beta * beta * device->pipe), INFINITY };
  case KL_GAS_NOZZLE_ISA:
    return (Range){ beta < 0.44 ? 7e4 : 2e4, 1e7 };
  case KL_GAS_NOZZLE_LONG_RADIUS:
    return (Range){ 1e4, 1e7 };
  case KL_GAS_NOZZLE_VENTURI:
    return (Range){ 1.5e5, 2e6 };
  case KL_GAS_VENTURI_MACHINED:
    return (Range){ 4e4 * beta, 1e8 * beta };
  default:
    return (Range){ 4e4, INFINITY };
  }
}

static bool is_in(double value, Range range) {
  return kl_gas_is_within(value, range.low, range.high);
}

bool kl_gas_device_is_within_limits(const KlGasDevice *device, double reynolds) {
  const Limits *own = &limits[device->type];
  return is_in(device->pipe, own->pipe) && is_in(device->beta, own->beta) &&
         kl_gas_is_within(device->throat, own->least_throat, INFINITY) &&
         kl_gas_is_within(kl_gas_relative_roughness(device), 0, own->most_roughness) &&
         is_in(reynolds, find_reynolds_range(device));
}
