/* The factors that make up for a rough pipe and for a blunt orifice edge. */
#pragma once

#include "engine/library/gas/devices.h"

/* How an orifice plate's inlet edge has worn. */
typedef struct {
  double initial_radius; /* mm */
  double years;
  bool is_mean; /* over so many years, not at their end */
} KlGasEdge;

double kl_gas_edge_factor(const KlGasDevice *device, const KlGasEdge *edge);
double kl_gas_roughness_factor(const KlGasDevice *device, double reynolds);

/* The bounds of kl_gas_relative_roughness() between which an orifice plate needs no correction by
 * GOST 8.586. */
double kl_gas_least_roughness(double beta, double reynolds);
double kl_gas_most_roughness(double beta, double reynolds);
