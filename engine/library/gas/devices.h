/* Orifice plates, nozzles and Venturi tubes: their coefficients and limits of use. */
#pragma once

#include <stdbool.h>

/* The numbers are those of the pin Type. */
typedef enum {
  KL_GAS_ORIFICE_CORNER = 1,
  KL_GAS_ORIFICE_FLANGE,
  KL_GAS_ORIFICE_RADIUS, /* tappings at D and D/2 */
  KL_GAS_NOZZLE_ISA,
  KL_GAS_NOZZLE_LONG_RADIUS,
  KL_GAS_NOZZLE_VENTURI,
  KL_GAS_VENTURI_CAST,
  KL_GAS_VENTURI_MACHINED,
  KL_GAS_VENTURI_WELDED,
} KlGasDeviceType;

typedef enum {
  KL_GOST_8_586, /* of 2005 */
  KL_GOST_8_563, /* of 1997; here, for orifice plates only */
} KlGasStandard;

/* A device in its pipe, at the working temperature. Lengths are in mm. */
typedef struct {
  KlGasStandard standard;
  KlGasDeviceType type;
  double pipe, throat;
  double beta;      /* throat / pipe */
  double roughness; /* the pipe's equivalent roughness Rsh, which is π·Ra */
} KlGasDevice;

static inline bool kl_gas_is_orifice(const KlGasDevice *device) {
  return device->type <= KL_GAS_ORIFICE_RADIUS;
}

double kl_gas_discharge_coefficient(const KlGasDevice *device, double reynolds);
/* Far below the limits of use. Further down the formulas diverge or turn negative, so they keep the
 * values that they have here, and the flow falls smoothly to zero. */
double kl_gas_least_reynolds(const KlGasDevice *device);
/* `drop` is the differential pressure over the upstream pressure. */
double kl_gas_expansibility(const KlGasDevice *device, double drop, double isentropic_exponent);
/* 10⁴·Ra/D, in which the standards state what roughness is allowed. */
double kl_gas_relative_roughness(const KlGasDevice *device);
/* By GOST 8.586. */
bool kl_gas_device_is_within_limits(const KlGasDevice *device, double reynolds);
