/* The flow of gas through a differential-pressure device. */
#pragma once

#include "engine/library/gas/corrections.h"
#include "engine/library/gas/properties.h"

/* The roughness factor has steps, between which the iteration may swing for ever. */
enum { KL_GAS_MOST_ITERATIONS = 100 };

typedef struct {
  double diameter;     /* mm at 20 °C */
  double expansion[3]; /* in 10⁻⁶/°C: a quadratic in the temperature, in thousands of °C */
} KlGasBore;

/* A metering run and its readings. */
typedef struct {
  KlGas gas;
  double compressibility;
  double pressure_drop; /* MPa */
  KlGasStandard standard;
  int type; /* KlGasDeviceType, if it is valid */
  KlGasBore pipe, throat;
  double roughness; /* Rsh, mm */
  KlGasEdge edge;
  int most_iterations; /* 0 for no limit of its own */
} KlGasRun;

/* The numbers are those of the pin Ret. */
typedef enum {
  KL_GAS_DONE,
  KL_GAS_OUTSIDE_LIMITS, /* of GOST 8.586, or not converged; there is a result all the same */
  KL_GAS_REFUSED,        /* all else is zero */
} KlGasVerdict;

typedef struct {
  KlGasVerdict verdict;
  double mass_flow;                   /* kg/s */
  double standard_flow, working_flow; /* m³/s */
  double density, viscosity, isentropic_exponent;
  double pipe_expansion, throat_expansion; /* 10⁻⁶/°C */
  KlGasDevice device;
  double approach_factor, discharge_coefficient, edge_factor, expansibility, roughness_factor;
  double reynolds;
  int iterations;
} KlGasFlow;

/* Whatever the run holds, every number of the result is finite. */
KlGasFlow kl_gas_find_flow(const KlGasRun *run);
