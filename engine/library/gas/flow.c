#include "engine/library/gas/flow.h"

#include <glib.h>
#include <math.h>

#define ZERO_CELSIUS 273.15
#define FIRST_REYNOLDS 1e6
#define TOLERANCE 1e-5
#define MOST_RELATIVE_DROP 0.25

#define IDLE_REYNOLDS 4000.0 /* at which the coefficients are given when nothing flows */

static bool is_positive(double value) { return isfinite(value) && value > 0; }
static bool is_amount(double value) { return isfinite(value) && value >= 0; }

static bool is_gas(const KlGas *gas) {
  return is_positive(gas->temperature) && is_positive(gas->pressure) &&
         is_positive(gas->standard_density) && is_amount(gas->nitrogen) &&
         is_amount(gas->carbon_dioxide) && gas->nitrogen + gas->carbon_dioxide <= 1 &&
         gas->temperature > kl_gas_pseudocritical_temperature(gas);
}

static bool is_sound(const KlGasRun *run) {
  return is_gas(&run->gas) && is_positive(run->compressibility) && is_amount(run->pressure_drop) &&
         run->pressure_drop < run->gas.pressure && run->type >= KL_GAS_ORIFICE_CORNER &&
         run->type <= KL_GAS_VENTURI_WELDED && is_positive(run->pipe.diameter) &&
         is_positive(run->throat.diameter) && is_amount(run->roughness) &&
         run->roughness < run->pipe.diameter && is_amount(run->edge.initial_radius) &&
         run->edge.initial_radius < run->throat.diameter && is_amount(run->edge.years) &&
         run->most_iterations >= 0;
}

static double find_expansion(const KlGasBore *bore, double temperature) {
  double t = (temperature - ZERO_CELSIUS) / 1000;
  return bore->expansion[0] + t * (bore->expansion[1] + t * bore->expansion[2]);
}

static double expand(const KlGasBore *bore, double expansion, double temperature) {
  return bore->diameter * (1 + 1e-6 * expansion * (temperature - KL_GAS_STANDARD_TEMPERATURE));
}

/* Fills in all that does not depend on the flow. */
static KlGasFlow prepare(const KlGasRun *run) {
  double temperature = run->gas.temperature;
  KlGasFlow flow = { .density = kl_gas_density(&run->gas, run->compressibility),
                     .viscosity = kl_gas_viscosity(&run->gas),
                     .isentropic_exponent = kl_gas_isentropic_exponent(&run->gas),
                     .pipe_expansion = find_expansion(&run->pipe, temperature),
                     .throat_expansion = find_expansion(&run->throat, temperature) };
  double pipe = expand(&run->pipe, flow.pipe_expansion, temperature);
  double throat = expand(&run->throat, flow.throat_expansion, temperature);
  flow.device = (KlGasDevice){ .standard = run->standard,
                               .type = (KlGasDeviceType)run->type,
                               .pipe = pipe,
                               .throat = throat,
                               .beta = throat / pipe,
                               .roughness = run->roughness };
  flow.approach_factor = 1 / sqrt(1 - pow(flow.device.beta, 4));
  flow.edge_factor = kl_gas_edge_factor(&flow.device, &run->edge);
  flow.expansibility = kl_gas_expansibility(&flow.device, run->pressure_drop / run->gas.pressure,
                                            flow.isentropic_exponent);
  return flow;
}

static void set_coefficients(KlGasFlow *flow, double reynolds) {
  double held = fmax(reynolds, kl_gas_least_reynolds(&flow->device));
  flow->discharge_coefficient = kl_gas_discharge_coefficient(&flow->device, held);
  flow->roughness_factor = kl_gas_roughness_factor(&flow->device, held);
}

/* Returns whether the flow has settled. */
static bool iterate(KlGasFlow *flow, const KlGasRun *run) {
  if (run->pressure_drop == 0) {
    set_coefficients(flow, IDLE_REYNOLDS);
    return true;
  }
  double area = G_PI / 4 * pow(flow->device.throat / 1000, 2);
  double ideal = area * flow->approach_factor * flow->edge_factor * flow->expansibility *
                 sqrt(2e6 * run->pressure_drop * flow->density);
  double reynolds_per_flow = 4e9 / (G_PI * flow->device.pipe * flow->viscosity);
  int most = run->most_iterations > 0 ? MIN(run->most_iterations, KL_GAS_MOST_ITERATIONS)
                                      : KL_GAS_MOST_ITERATIONS;
  flow->reynolds = FIRST_REYNOLDS;
  while (flow->iterations < most) {
    double before = flow->mass_flow;
    set_coefficients(flow, flow->reynolds);
    flow->mass_flow = ideal * flow->discharge_coefficient * flow->roughness_factor;
    flow->reynolds = flow->mass_flow * reynolds_per_flow;
    flow->iterations++;
    if (fabs(flow->mass_flow - before) <= TOLERANCE * flow->mass_flow)
      return true;
  }
  return false;
}

static bool is_physical(const KlGasFlow *flow) {
  const double factors[] = {
    flow->density,       flow->viscosity,        flow->isentropic_exponent,   flow->device.throat,
    flow->device.pipe,   flow->approach_factor,  flow->discharge_coefficient, flow->edge_factor,
    flow->expansibility, flow->roughness_factor,
  };
  for (guint i = 0; i < G_N_ELEMENTS(factors); i++)
    if (!is_positive(factors[i]))
      return false;
  /* Some blocks give their flows per hour. */
  return is_amount(3600 * flow->mass_flow) && is_amount(3600 * flow->standard_flow) &&
         is_amount(flow->working_flow) && is_amount(flow->reynolds);
}

static bool is_within_limits(const KlGasFlow *flow, const KlGasRun *run) {
  return kl_gas_properties_hold(&run->gas) &&
         kl_gas_is_within(run->pressure_drop / run->gas.pressure, 0, MOST_RELATIVE_DROP) &&
         kl_gas_device_is_within_limits(&flow->device, flow->reynolds);
}

KlGasFlow kl_gas_find_flow(const KlGasRun *run) {
  const KlGasFlow refusal = { .verdict = KL_GAS_REFUSED };
  if (!is_sound(run))
    return refusal;
  KlGasFlow flow = prepare(run);
  bool has_settled = iterate(&flow, run);
  flow.standard_flow = flow.mass_flow / run->gas.standard_density;
  flow.working_flow = flow.mass_flow / flow.density;
  if (!is_physical(&flow))
    return refusal;
  flow.verdict = has_settled && is_within_limits(&flow, run) ? KL_GAS_DONE : KL_GAS_OUTSIDE_LIMITS;
  return flow;
}
