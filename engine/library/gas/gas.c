/* The gas blocks of Каскад-САУ: their pins. The manual gives no formulas, only the standards. */
#include "engine/library/call.h"
#include "engine/library/families.h"
#include "engine/library/gas/compressibility.h"
#include "engine/library/gas/flow.h"

#include <glib/gi18n-lib.h>

enum { IN_TEMPERATURE, IN_PRESSURE, IN_DENSITY, IN_NITROGEN, IN_CARBON_DIOXIDE, GAS_PIN_COUNT };

static KlGas read_gas(const KlCall *call) {
  return (KlGas){ .temperature = kl_in_f64(call, IN_TEMPERATURE),
                  .pressure = kl_in_f64(call, IN_PRESSURE),
                  .standard_density = kl_in_f64(call, IN_DENSITY),
                  .nitrogen = kl_in_f64(call, IN_NITROGEN),
                  .carbon_dioxide = kl_in_f64(call, IN_CARBON_DIOXIDE) };
}

/* Every block gives a code, and then reals. */
static void put_results(const KlCall *call, int32_t code, const double *reals, int count) {
  kl_out_i32(call, 0, code);
  for (int i = 0; i < count; i++)
    kl_out_f64(call, 1 + i, reals[i]);
}

static void put_compressibility(const KlCall *call, double (*method)(const KlGas *)) {
  KlGas gas = read_gas(call);
  double coefficient = method(&gas);
  put_results(call, coefficient == 0, &coefficient, 1);
}

static void nx19_step(KlCall *call) { put_compressibility(call, kl_gas_compressibility_nx19); }
static void gerg91_step(KlCall *call) { put_compressibility(call, kl_gas_compressibility_gerg91); }

static KlGasBore read_plain_bore(const KlCall *call, int first_pin) {
  return (KlGasBore){ kl_in_f64(call, first_pin), { 1e6 * kl_in_f64(call, first_pin + 1) } };
}

static void put_flowrate(const KlCall *call, KlGasDeviceType type) {
  enum { IN_K = GAS_PIN_COUNT, IN_DROP, IN_PIPE, IN_ROUGHNESS = IN_PIPE + 2, IN_PLATE };
  enum { IN_PERIOD = IN_PLATE + 2, IN_RADIUS };
  KlGasRun run = {
    .gas = read_gas(call),
    .compressibility = kl_in_f64(call, IN_K),
    .pressure_drop = kl_in_f64(call, IN_DROP),
    .standard = KL_GOST_8_563,
    .type = (int)type,
    .pipe = read_plain_bore(call, IN_PIPE),
    .throat = read_plain_bore(call, IN_PLATE),
    .roughness = kl_in_f64(call, IN_ROUGHNESS),
    .edge = { kl_in_f64(call, IN_RADIUS), kl_in_f64(call, IN_PERIOD), .is_mean = true },
  };
  KlGasFlow flow = kl_gas_find_flow(&run);
  const double reals[] = { flow.density, flow.viscosity, flow.isentropic_exponent,
                           3600 * flow.standard_flow, 3600 * flow.mass_flow };
  put_results(call, flow.verdict == KL_GAS_REFUSED, reals, G_N_ELEMENTS(reals));
}

static void corner_step(KlCall *call) { put_flowrate(call, KL_GAS_ORIFICE_CORNER); }
static void flange_step(KlCall *call) { put_flowrate(call, KL_GAS_ORIFICE_FLANGE); }
static void radius_step(KlCall *call) { put_flowrate(call, KL_GAS_ORIFICE_RADIUS); }

static KlGasBore read_bore(const KlCall *call, int first_pin) {
  KlGasBore bore = { .diameter = kl_in_f64(call, first_pin) };
  for (int i = 0; i < 3; i++)
    bore.expansion[i] = kl_in_f64(call, first_pin + 1 + i);
  return bore;
}

static KlGasFlow find_flow(const KlCall *call) {
  enum { IN_DROP = GAS_PIN_COUNT, IN_K, IN_PIPE, IN_IS_EQUIVALENT = IN_PIPE + 4, IN_ROUGHNESS };
  enum { IN_TYPE = IN_ROUGHNESS + 1, IN_THROAT, IN_RADIUS = IN_THROAT + 4 };
  enum { IN_IS_MEAN = IN_RADIUS + 1, IN_YEARS, IN_ITERATIONS };
  KlGasRun run = {
    .gas = read_gas(call),
    .compressibility = kl_in_f64(call, IN_K),
    .pressure_drop = kl_in_f64(call, IN_DROP),
    .standard = KL_GOST_8_586,
    .type = kl_in_i32(call, IN_TYPE),
    .pipe = read_bore(call, IN_PIPE),
    .throat = read_bore(call, IN_THROAT),
    .roughness = kl_in_f64(call, IN_ROUGHNESS) * (kl_in_bool(call, IN_IS_EQUIVALENT) ? 1 : G_PI),
    .edge = { kl_in_f64(call, IN_RADIUS), kl_in_f64(call, IN_YEARS), kl_in_bool(call, IN_IS_MEAN) },
    .most_iterations = kl_in_i32(call, IN_ITERATIONS),
  };
  return kl_gas_find_flow(&run);
}

static void flow_step(KlCall *call) {
  KlGasFlow flow = find_flow(call);
  const double reals[] = { flow.standard_flow, flow.working_flow, flow.mass_flow };
  put_results(call, (int32_t)flow.verdict, reals, G_N_ELEMENTS(reals));
}

static void extended_flow_step(KlCall *call) {
  KlGasFlow flow = find_flow(call);
  const double reals[] = {
    flow.standard_flow,
    flow.working_flow,
    flow.mass_flow,
    flow.density,
    flow.viscosity,
    flow.isentropic_exponent,
    flow.pipe_expansion,
    flow.device.pipe,
    flow.throat_expansion,
    flow.device.throat,
    flow.device.beta,
    flow.approach_factor,
    flow.discharge_coefficient,
    flow.edge_factor,
    flow.expansibility,
    flow.roughness_factor,
    flow.reynolds,
  };
  put_results(call, (int32_t)flow.verdict, reals, G_N_ELEMENTS(reals));
  kl_out_i32(call, 1 + G_N_ELEMENTS(reals), flow.iterations);
}

static const KlBit errors[] = {
  KL_CODE(0, N_("No error")),
  KL_CODE(1, N_("The inputs are wrong")),
  { 0 },
};

static const KlBit verdicts[] = {
  KL_CODE(KL_GAS_DONE, N_("Computed within the standard’s limits")),
  KL_CODE(KL_GAS_OUTSIDE_LIMITS, N_("Computed, but outside the standard’s limits")),
  KL_CODE(KL_GAS_REFUSED, N_("Not computed")),
  { 0 },
};

static const KlBit device_types[] = {
  KL_CODE(KL_GAS_ORIFICE_CORNER, N_("Orifice plate, corner tappings")),
  KL_CODE(KL_GAS_ORIFICE_FLANGE, N_("Orifice plate, flange tappings")),
  KL_CODE(KL_GAS_ORIFICE_RADIUS, N_("Orifice plate, D and D/2 tappings")),
  KL_CODE(KL_GAS_NOZZLE_ISA, N_("ISA 1932 nozzle")),
  KL_CODE(KL_GAS_NOZZLE_LONG_RADIUS, N_("Long-radius nozzle")),
  KL_CODE(KL_GAS_NOZZLE_VENTURI, N_("Venturi nozzle")),
  KL_CODE(KL_GAS_VENTURI_CAST, N_("Venturi tube, as cast")),
  KL_CODE(KL_GAS_VENTURI_MACHINED, N_("Venturi tube, machined")),
  KL_CODE(KL_GAS_VENTURI_WELDED, N_("Venturi tube, welded sheet")),
  { 0 },
};

#define GAS_BLOCK .group = N_("Gas metering"), .section = "3.10"
#define REAL(ru, en, ...) KL_PIN(ru, en, KL_TYPE_F64, __VA_ARGS__)

/* The blocks share most pins, though the manual names them differently in each. */
#define GAS_PINS(temperature, pressure, density, nitrogen, carbon_dioxide)               \
  REAL("Температура", temperature, N_("Gas temperature, K"), .initial = 278.15),         \
      REAL("Давление", pressure, N_("Absolute pressure, MPa"), .initial = 1.3),          \
      REAL("Плотность_ст", density, N_("Density at 20 °C and 101.325 kPa, kg/m³"),       \
           .initial = 0.68),                                                             \
      REAL("Азот", nitrogen, N_("Mole fraction of nitrogen, 0 to 1"), .initial = 0.01),  \
      REAL("Углекислота", carbon_dioxide, N_("Mole fraction of carbon dioxide, 0 to 1"), \
           .initial = 0.002)
#define LONG_GAS_PINS GAS_PINS("Gas_Temp", "Gas_Press", "Gas_Density", "Molar_N2", "Molar_CO2")
#define K_PIN(en) REAL("Сжимаемость", en, N_("Compressibility coefficient"), .initial = 0.973)
#define DROP_PIN(en) REAL("Перепад", en, N_("Differential pressure, MPa"), .initial = 0.016)
#define PIPE_PIN(en) REAL("Диаметр_ИТ20", en, N_("The pipe’s bore at 20 °C, mm"), .initial = 150)
#define THROAT_PIN(en) REAL("Диаметр_СУ20", en, N_("The device’s bore at 20 °C, mm"), .initial = 84)
#define EDGE_PIN(en) \
  REAL("Радиус_кромки", en, N_("Initial radius of the plate’s inlet edge, mm"), .initial = 0.04)
#define PROPERTY_PINS(density, viscosity, exponent)                       \
  REAL("Плотность", density, N_("Density at working conditions, kg/m³")), \
      REAL("Вязкость", viscosity, N_("Dynamic viscosity, µPa·s")),        \
      REAL("Адиабата", exponent, N_("Isentropic exponent"))
#define ERROR_PIN \
  KL_PIN("Ошибка", "Error_Code", KL_TYPE_I32, N_("0, or what went wrong"), .bits = errors)

#define COMPRESSIBILITY_BLOCK                                                                     \
  GAS_BLOCK,                                                                                      \
      .inputs = KL_PINS(LONG_GAS_PINS),                                                           \
      .outputs = KL_PINS(                                                                         \
          ERROR_PIN, REAL("Сжимаемость", "Compress_Coeff", N_("Compressibility coefficient"))),   \
      .help = N_(                                                                                 \
          "The coefficient is z at working conditions over z at 20 °C and 101.325 kPa. The "     \
          "standard accepts 250 to 340 K, up to 12 MPa, a density of 0.66 to 1 kg/m³, and mole " \
          "fractions of up to 0.2 of nitrogen and 0.15 of carbon dioxide. Anything else, or a "   \
          "state for which the method has no answer, gives error 1 and a coefficient of 0.\n\n"   \
          "The pressure is taken as absolute. The standard’s published examples are "           \
          "reproduced, but this is no certified metering.")

#define FLOWRATE_BLOCK(viscosity, exponent, mass_flow)                                            \
  GAS_BLOCK,                                                                                      \
      .fidelity = KL_FIDELITY_RECONSTRUCTED,                                                      \
      .inputs = KL_PINS(LONG_GAS_PINS, K_PIN("Compress_Coeff"), DROP_PIN("Press_Drop"),           \
                        PIPE_PIN("Pipe_D"),                                                       \
                        REAL("ТКЛР_ИТ", "Temp_Coeff_Pipe_Expans",                                 \
                             N_("The pipe’s thermal expansion, 1/°C"), .initial = 11.1e-6),       \
                        REAL("Шероховатость", "Pipe_Asperity",                                    \
                             N_("The pipe’s equivalent roughness, mm"), .initial = 0.02),         \
                        THROAT_PIN("Diaphragm_D"),                                                \
                        REAL("ТКЛР_СУ", "Temp_Coeff_Diaphragm_Expans",                            \
                             N_("The plate’s thermal expansion, 1/°C"), .initial = 15.6e-6),      \
                        REAL("Период_поверки", "Diaphragm_Calibr_Period",                         \
                             N_("Years between the plate’s verifications"), .initial = 1),        \
                        EDGE_PIN("Init_Circuit_R")),                                              \
      .outputs = KL_PINS(                                                                         \
          ERROR_PIN, PROPERTY_PINS("Gas_Density_Work", viscosity, exponent),                      \
          REAL("Расход_ст", "Flowrate_Norm", N_("Volume flow at standard conditions, m³/h")),     \
          REAL("Расход_масс", mass_flow, N_("Mass flow, kg/h"))),                                 \
      .help = N_(                                                                                 \
          "Solves the flow equation with the Stolz discharge coefficient. Inputs that cannot be " \
          "computed give error 1 and zeros: one that is not finite, a negative amount, a zero "   \
          "pressure, density, compressibility or bore, a plate as wide as its pipe, a drop as "   \
          "large as the pressure, or gas at or below its pseudocritical temperature. The "        \
          "standard’s limits of use have no code, and are not checked.\n\n"                     \
          "The pressure is taken as absolute, and the roughness as the equivalent one. The "      \
          "discharge coefficient matches a published table for flange tappings only. The "        \
          "factors for a rough pipe and a blunt edge, which can add a per cent or more, are "     \
          "unconfirmed. This is no certified metering.")

#define EXPANSION_PINS(ru, en, a0, a1, a2)                                           \
  REAL(ru "0", en "0", N_("Thermal expansion at 0 °C, 10⁻⁶/°C"), .initial = (a0)),   \
      REAL(ru "1", en "1", N_("Its term in t/1000, with t in °C"), .initial = (a1)), \
      REAL(ru "2", en "2", N_("Its term in (t/1000)²"), .initial = (a2))
#define FLOW_BLOCK                                                                                  \
  GAS_BLOCK,                                                                                        \
      .fidelity = KL_FIDELITY_RECONSTRUCTED,                                                        \
      .inputs = KL_PINS(                                                                            \
          GAS_PINS("T", "P", "Roc", "N2", "CO2"), DROP_PIN("dP"), K_PIN("K"), PIPE_PIN("Dp20"),     \
          EXPANSION_PINS("ТКЛР_ИТ", "Ap", 11.1, 7.7, -3.4),                                         \
          KL_PIN("Эквивалентная", "sR", KL_TYPE_BOOL,                                               \
                 N_("1 if the roughness is the equivalent Rsh, 0 if it is Ra")),                    \
          REAL("Шероховатость", "R", N_("The pipe’s roughness, mm"), .initial = 0.01),              \
          KL_PIN("Тип_СУ", "Type", KL_TYPE_I32, N_("The kind of device"),                           \
                 .initial = KL_GAS_ORIFICE_CORNER, .bits = device_types),                           \
          THROAT_PIN("Dd20"), EXPANSION_PINS("ТКЛР_СУ", "Ad", 15.6, 8.3, -6.5), EDGE_PIN("Rn"),     \
          KL_PIN("За_период", "sTau", KL_TYPE_BOOL,                                                 \
                 N_("1 if the time is between verifications, 0 if since the last")),                \
          REAL("Время", "Tau", N_("The time for which the edge wears, in years"), .initial = 0.5),  \
          KL_PIN("Предел_итераций", "Nmax", KL_TYPE_I32,                                            \
                 N_("The most iterations; 0 for as many as it takes, up to 100"))),                 \
      .help = N_(                                                                                   \
          "Code 1 comes with a result: the bores, their ratio, the roughness or the Reynolds "      \
          "number are outside the device’s limits, the drop is above a quarter of the pressure, " \
          "the gas is outside 240 to 360 K, above 10 MPa or above 0.03 MPa/K, or the iteration "    \
          "has not settled. No drop gives code 1 and no flow. Code 2 comes with zeros: an "         \
          "unknown type, an input that is not finite, a negative amount, a zero pressure, "         \
          "density, compressibility or bore, a device as wide as its pipe, a drop as large as "     \
          "the pressure, or gas at or below its pseudocritical temperature.\n\n"                    \
          "Which violation gives which code is assumed, and so is absolute pressure. The "          \
          "formulas follow ISO 5167 and other implementations, and no published example of "        \
          "GOST 8.586 confirms them. Least certain are the roughness rules of nozzles and "         \
          "tubes, and Venturi tubes outside the Reynolds numbers of ISO 5167. This is no "          \
          "certified metering.")
#define FLOW_PINS                                                                               \
  KL_PIN("Код", "Ret", KL_TYPE_I32, N_("How far the result can be trusted"), .bits = verdicts), \
      REAL("Расход_ст", "Qc", N_("Volume flow at standard conditions, m³/s")),                  \
      REAL("Расход_раб", "Qv", N_("Volume flow at working conditions, m³/s")),                  \
      REAL("Расход_масс", "Qm", N_("Mass flow, kg/s"))

const KlFunction kl_lib_gas[] = {
  {
      .name_en = "GasK_NX19",
      .summary = N_("The compressibility of natural gas, by method NX19 of GOST 30319.2-96."),
      COMPRESSIBILITY_BLOCK,
      .step = nx19_step,
  },
  {
      .name_en = "GasK_GERG91",
      .summary = N_("The compressibility of natural gas, by method GERG-91 of GOST 30319.2-96."),
      COMPRESSIBILITY_BLOCK,
      .step = gerg91_step,
  },
  {
      .name_en = "GasFlowrate_DA",
      .summary = N_("Gas flow through an orifice plate with corner tappings, by GOST 8.563.2-97."),
      FLOWRATE_BLOCK("Dyn_Viscos", "Adiabate_Degr", "Mass_Flowrate"),
      .step = corner_step,
  },
  {
      .name_en = "GasFlowrate_DF",
      .summary = N_("Gas flow through an orifice plate with flange tappings, by GOST 8.563.2-97."),
      FLOWRATE_BLOCK("Dyn_Viscosity", "Adiabate_Degree", "Mass_Flowrate_Norm"),
      .step = flange_step,
  },
  {
      .name_en = "GasFlowrate_DT",
      .summary =
          N_("Gas flow through an orifice plate with D and D/2 tappings, by GOST 8.563.2-97."),
      FLOWRATE_BLOCK("Dyna_Viscosity", "Adiabate_Degree", "Mass_Flowrate_Norm"),
      .step = radius_step,
  },
  {
      .name_en = "Gas_Flow",
      .summary =
          N_("Gas flow through an orifice plate, nozzle or Venturi tube, by GOST 8.586-2005."),
      FLOW_BLOCK,
      .outputs = KL_PINS(FLOW_PINS),
      .step = flow_step,
  },
  {
      .name_en = "Gas_FlowExt",
      .summary =
          N_("As Gas_Flow, with the gas’s properties and every factor of the flow equation."),
      FLOW_BLOCK,
      .outputs =
          KL_PINS(FLOW_PINS, PROPERTY_PINS("Ro", "Mu", "Kp"),
                  REAL("ТКЛР_ИТ", "Ap", N_("The pipe’s thermal expansion, 10⁻⁶/°C")),
                  REAL("Диаметр_ИТ", "Dp", N_("The pipe’s bore at working temperature, mm")),
                  REAL("ТКЛР_СУ", "Ad", N_("The device’s thermal expansion, 10⁻⁶/°C")),
                  REAL("Диаметр_СУ", "Dd", N_("The device’s bore at working temperature, mm")),
                  REAL("Отн_диаметр", "betta", N_("The ratio of the bores")),
                  REAL("К_входа", "E", N_("Velocity of approach factor")),
                  REAL("К_истечения", "C", N_("Discharge coefficient")),
                  REAL("К_притупления", "DKp", N_("The factor for a blunt edge")),
                  REAL("К_расширения", "eps", N_("Expansibility")),
                  REAL("К_шероховатости", "Ksh", N_("The factor for the pipe’s roughness")),
                  REAL("Рейнольдс", "Re", N_("Reynolds number in the pipe")),
                  KL_PIN("Итерации", "N", KL_TYPE_I32, N_("How many times the flow was computed"))),
      .step = extended_flow_step,
  },
  { 0 },
};
