/* The gas blocks against known values. docs/gas-metering.md says how far each can be trusted. */
#include "engine/library/gas/compressibility.h"
#include "engine/library/gas/flow.h"
#include "tests/kaskad/gas/block.h"

#define assert_close(actual, expected, share) \
  g_assert_cmpfloat_with_epsilon(actual, expected, (share) * (expected))

static void call_with(Block *block, const double *inputs) {
  for (guint i = 0; i < kl_pin_count(block->function->inputs); i++)
    block_set(block, block->function->inputs[i].name_en, inputs[i]);
  block_call(block, "");
  block_expect(block, "Error_Code=0", 0);
}

static void test_compressibility(void) {
  static const struct {
    const char *name;
    double inputs[5], expected, tolerance;
  } cases[] = {
    /* The published examples of GOST 30319.2-96. */
    { "GasK_NX19", { 270, 2.001, 0.6799, 0.008858, 0.000668 }, 0.9520, 1e-4 },
    { "GasK_NX19", { 290, 0.9, 0.6799, 0.008858, 0.000668 }, 0.9844, 1e-4 },
    { "GasK_GERG91", { 270, 2.001, 0.6799, 0.008858, 0.000668 }, 0.9521, 1e-4 },
    { "GasK_GERG91", { 290, 3.997, 0.6799, 0.008858, 0.000668 }, 0.9262, 1e-4 },
    /* The stored result of a worksheet that shortens one constant. */
    { "GasK_GERG91", { 280.15, 5.65, 0.7781, 0.0013, 0.0097 }, 0.830588, 3e-5 },
    /* Computed apart from this code: the other two regions of NX19, and a negative cube root. */
    { "GasK_NX19", { 300, 7, 0.72, 0.02, 0.01 }, 0.88230, 1e-4 },
    { "GasK_NX19", { 265, 9, 0.74, 0.02, 0.01 }, 0.73947, 1e-4 },
    { "GasK_GERG91", { 250, 10, 0.75, 0.02, 0.01 }, 0.61553, 1e-4 },
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Block) block = block_new(cases[i].name);
    call_with(block, cases[i].inputs);
    g_assert_cmpfloat_with_epsilon(block_get(block, "Compress_Coeff"), cases[i].expected,
                                   cases[i].tolerance);
  }
}

static void test_steps_of_compressibility(void) {
  const KlGas gas = { 270, 2.001, 0.6799, 0.008858, 0.000668 };
  g_assert_cmpfloat_with_epsilon(kl_gas_pseudocritical_pressure(&gas), 4.6284, 1e-4);
  g_assert_cmpfloat_with_epsilon(kl_gas_pseudocritical_temperature(&gas), 191.669, 1e-3);
  g_assert_cmpfloat_with_epsilon(kl_gas_standard_z(&gas), 0.998083, 1e-6);
  g_assert_cmpfloat_with_epsilon(kl_gas_compressibility_nx19(&gas), 0.950238 / 0.998118, 2e-6);
  g_assert_cmpfloat_with_epsilon(kl_gas_compressibility_gerg91(&gas), 0.950274 / 0.998083, 2e-6);
}

static KlGasDevice make_device(KlGasDeviceType type, double pipe, double beta, double roughness) {
  return (KlGasDevice){
    .type = type, .pipe = pipe, .throat = beta * pipe, .beta = beta, .roughness = roughness
  };
}

/* From a published table for flange tappings in a pipe of 100 mm. */
static void test_stolz(void) {
  static const struct {
    double beta, reynolds, expected;
  } cases[] = {
    { 0.2, 1e4, 0.5986 }, { 0.32, 1e5, 0.5996 }, { 0.4, 3e4, 0.6045 },
    { 0.5, 5e4, 0.6078 }, { 0.5, 1e6, 0.6034 },  { 0.53, 1e8, 0.6037 },
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    KlGasDevice device = make_device(KL_GAS_ORIFICE_FLANGE, 100, cases[i].beta, 0);
    device.standard = KL_GOST_8_563;
    g_assert_cmpfloat_with_epsilon(kl_gas_discharge_coefficient(&device, cases[i].reynolds),
                                   cases[i].expected, 6e-5);
  }
}

/* The values from here on were computed apart from this code, and are not published ones. */

static void test_orifice_roughness(void) {
  static const struct {
    double beta, pipe, reynolds, roughness, most, least, expected;
  } cases[] = {
    { 0.6, 100, 1e6, 0.3, 1.0, 0, 1.009176 },
    { 0.7, 200, 1e7, 0.15, 0.44, 0.013, 1.008190 },
    { 0.7, 500, 3e7, 0.0005, 0.35, 0.016, 0.998976 },
    { 0.5, 100, 5e4, 0.5, 6.5, 0, 1.002567 },
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    double beta = cases[i].beta, reynolds = cases[i].reynolds;
    KlGasDevice device =
        make_device(KL_GAS_ORIFICE_CORNER, cases[i].pipe, beta, cases[i].roughness);
    g_assert_cmpfloat_with_epsilon(kl_gas_most_roughness(beta, reynolds), cases[i].most, 1e-9);
    g_assert_cmpfloat_with_epsilon(kl_gas_least_roughness(beta, reynolds), cases[i].least, 1e-9);
    g_assert_cmpfloat_with_epsilon(kl_gas_roughness_factor(&device, reynolds), cases[i].expected,
                                   2e-4);
  }
}

static void test_nozzle_roughness(void) {
  static const struct {
    KlGasDeviceType type;
    double beta, relative, reynolds, expected;
  } cases[] = {
    { KL_GAS_NOZZLE_ISA, 0.55, 1.59, 2e6, 1 },
    { KL_GAS_NOZZLE_ISA, 0.55, 1.61, 2e6, 1.000611 },
    { KL_GAS_NOZZLE_ISA, 0.3, 7.9, 2e6, 1 },
    { KL_GAS_NOZZLE_ISA, 0.8, 1.19, 2e6, 1 },
    { KL_GAS_NOZZLE_ISA, 0.8, 1.21, 2e6, 1.000449 },
    { KL_GAS_NOZZLE_VENTURI, 0.6, 10, 1e5, 1.004119 },
    { KL_GAS_NOZZLE_VENTURI, 0.6, 10, 9e3, 1 },
    { KL_GAS_NOZZLE_LONG_RADIUS, 0.6, 10, 2e6, 1 },
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    KlGasDevice device =
        make_device(cases[i].type, 100, cases[i].beta, G_PI * cases[i].relative / 100);
    g_assert_cmpfloat_with_epsilon(kl_gas_roughness_factor(&device, cases[i].reynolds),
                                   cases[i].expected, 1e-6);
  }
}

static void test_venturi_tubes_beyond_iso(void) {
  static const struct {
    KlGasDeviceType type;
    double reynolds, expected;
  } cases[] = {
    { KL_GAS_VENTURI_CAST, 1e5, 0.977 },        { KL_GAS_VENTURI_WELDED, 1e5, 0.979 },
    { KL_GAS_VENTURI_MACHINED, 1e5, 0.988108 }, { KL_GAS_VENTURI_MACHINED, 7e5, 1 },
    { KL_GAS_VENTURI_MACHINED, 2e6, 1.01 },
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    KlGasDevice device = make_device(cases[i].type, 200, 0.5, 0);
    g_assert_cmpfloat_with_epsilon(kl_gas_discharge_coefficient(&device, cases[i].reynolds),
                                   cases[i].expected, 1e-6);
  }
}

/* The pins start with a pipe of steel 20 and a device of 12Х18Н9Т; this makes both of steel 20. */
#define PIPE_STEEL "Ad0=11.1 Ad1=7.7 Ad2=-3.4 "

static const struct {
  const char *inputs, *flows, *factors;
  double roughness_factor;
} flow_cases[] = {
  { "Type=1 T=275.15 P=1.3005 Roc=0.68 N2=0.01 CO2=0.002 dP=0.016 K=0.9717 Dp20=150 sR=0 "
    "R=0.01 Dd20=84 Rn=0.04 sTau=0 Tau=0.495",
    "Qc=2.868359 Qv=0.2038222 Qm=1.950484 Re=1577687",
    "Ro=9.569535 Mu=10.49608 Kp=1.311736 Ap=11.11539 Dp=149.97 Ad=15.61657 Dd=83.97639 "
    "betta=0.5599546 E=1.053106 C=0.6046156 DKp=1.003091 eps=0.9963822",
    1 },
  { "Type=2 T=283.15 P=5 Roc=0.7 N2=0.01 CO2=0.005 dP=0.025 K=0.89 Dp20=300 sR=1 R=0.02 "
    "Dd20=150 Rn=0.02 sTau=0 Tau=0",
    "Qc=22.22046 Qv=0.3870939 Qm=15.55432 Re=5721098",
    "Ro=40.1823 Mu=11.54009 Kp=1.349542 Ap=11.17666 Dp=299.9665 Ad=15.68235 Dd=149.9765 "
    "betta=0.4999775 E=1.032789 C=0.6022793 DKp=1 eps=0.9986259",
    1 },
  { "Type=3 T=288.15 P=0.6 Roc=0.69 N2=0.008 CO2=0.001 dP=0.01 K=0.988 Dp20=100 sR=1 R=0.2 "
    "Dd20=65 Rn=0.04 sTau=1 Tau=1",
    "Qc=0.9453324 Qv=0.1550371 Qm=0.6522794 Re=767379",
    "Ro=4.207247 Mu=10.82327 Kp=1.302064 Ap=11.21474 Dp=99.99439 Ad=15.72304 Dd=64.99489 "
    "betta=0.6499853 E=1.1033 C=0.6089918 DKp=1.004769 eps=0.9945324",
    1.009441 },
  { "Type=1 T=268.15 P=0.3 Roc=0.72 N2=0.02 CO2=0.01 dP=0.004 K=0.991 Dp20=60 sR=1 R=0.03 "
    "Dd20=18 Rn=0.05 sTau=1 Tau=2",
    "Qc=0.03004936 Qv=0.009200091 Qm=0.02163554 Re=45291",
    "Ro=2.351666 Mu=10.14 Kp=1.305517 Ap=11.06141 Dp=59.98341 Ad=15.55834 Dd=17.993 "
    "betta=0.2999663 E=1.004073 C=0.6033099 DKp=1.027789 eps=0.9963878",
    1 },
  { "Type=4 T=278.15 P=1.2 Roc=0.68 N2=0.01 CO2=0.002 dP=0.02 K=0.975 Dp20=200 sR=0 R=0.01 "
    "Dd20=110 Rn=0 sTau=0 Tau=0",
    "Qc=8.301424 Qv=0.6484578 Qm=5.644968 Re=3395124",
    "Ro=8.70522 Mu=10.58665 Kp=1.310102 Ap=11.13842 Dp=199.9666 Ad=15.64134 Dd=109.9742 "
    "betta=0.5499628 E=1.049139 C=0.9704458 DKp=1 eps=0.9891583",
    1 },
  { "Type=5 T=303.15 P=0.8 Roc=0.7 N2=0.01 CO2=0.005 dP=0.03 K=0.987 Dp20=150 sR=0 R=0.01 "
    "Dd20=60 Rn=0 sTau=0 Tau=0",
    "Qc=2.263615 Qv=0.2926268 Qm=1.584531 Re=1188757",
    "Ro=5.414852 Mu=11.31298 Kp=1.294857 Ap=11.32794 Dp=150.017 Ad=15.84315 Dd=60.00951 "
    "betta=0.4000181 E=1.013054 C=0.992712 DKp=1 eps=0.9773409",
    1 },
  { "Type=6 T=293.15 P=0.5 Roc=0.68 N2=0.01 CO2=0.002 dP=0.01 K=0.993 Dp20=150 sR=0 R=0.01 "
    "Dd20=90 Rn=0 sTau=0 Tau=0",
    "Qc=2.483817 Qv=0.4998222 Qm=1.688996 Re=1298513",
    "Ro=3.379193 Mu=11.04082 Kp=1.302445 Ap=11.25264 Dp=150 Ad=15.7634 Dd=90 betta=0.6 "
    "E=1.071866 C=0.966124 DKp=1 eps=0.9861857",
    1 },
  { PIPE_STEEL
    "Type=7 T=283.15 P=0.4 Roc=0.7 N2=0.01 CO2=0.005 dP=0.008 K=0.992 Dp20=200 sR=0 R=0.01 "
    "Dd20=100 Rn=0 sTau=0 Tau=0",
    "Qc=2.418057 Qv=0.5868964 Qm=1.69264 Re=1012407",
    "Ro=2.884052 Mu=10.64482 Kp=1.302064 Ap=11.17666 Dp=199.9776 Ad=11.17666 Dd=99.98882 "
    "betta=0.5 E=1.032796 C=0.984 DKp=1 eps=0.9874174",
    1 },
  { "Type=8 T=288.15 P=0.3 Roc=0.68 N2=0.01 CO2=0.002 dP=0.008 K=0.995 Dp20=100 sR=0 R=0.005 "
    "Dd20=50 Rn=0 sTau=0 Tau=0",
    "Qc=0.5294027 Qv=0.1748773 Qm=0.3599938 Re=421651",
    "Ro=2.058552 Mu=10.87117 Kp=1.304196 Ap=11.21474 Dp=99.99439 Ad=15.72304 Dd=49.99607 "
    "betta=0.4999887 E=1.032792 C=0.995 DKp=1 eps=0.983233",
    1 },
  { PIPE_STEEL
    "Type=9 T=298.15 P=0.2 Roc=0.72 N2=0.02 CO2=0.01 dP=0.004 K=0.998 Dp20=400 sR=0 R=0.02 "
    "Dd20=200 Rn=0 sTau=0 Tau=0",
    "Qc=4.638882 Qv=2.385478 Qm=3.339995 Re=954347",
    "Ro=1.400137 Mu=11.13948 Kp=1.293893 Ap=11.29038 Dp=400.0226 Ad=11.29038 Dd=200.0113 "
    "betta=0.5 E=1.032796 C=0.985 DKp=1 eps=0.9873386",
    1 },
};

static void test_flow(void) {
  for (guint i = 0; i < G_N_ELEMENTS(flow_cases); i++) {
    bool is_rough = flow_cases[i].roughness_factor != 1;
    g_autoptr(Block) block = block_new("Gas_FlowExt");
    block_call(block, flow_cases[i].inputs);
    block_expect(block, "Ret=0", 0);
    block_expect(block, flow_cases[i].flows, is_rough ? 3e-4 : 1e-4);
    block_expect(block, flow_cases[i].factors, 2e-5);
    assert_close(block_get(block, "Ksh"), flow_cases[i].roughness_factor, is_rough ? 2e-4 : 2e-5);
    g_assert_true(block_get(block, "N") == 2 || block_get(block, "N") == 3);

    g_autoptr(Block) plain = block_new("Gas_Flow");
    block_call(plain, flow_cases[i].inputs);
    for (const KlPin *pin = plain->function->outputs; pin->name_en != NULL; pin++)
      g_assert_cmpfloat(block_get(plain, pin->name_en), ==, block_get(block, pin->name_en));
  }
}

static const struct {
  const char *name;
  KlGasDeviceType type;
  double inputs[14], outputs[5];
  struct {
    double discharge, expansibility, edge, roughness, reynolds;
  } inner;
} flowrate_cases[] = {
  { "GasFlowrate_DA",
    KL_GAS_ORIFICE_CORNER,
    { 278.15, 1.3, 0.68, 0.01, 0.002, 0.973, 0.016, 150, 1.11e-05, 0.02, 84, 1.56e-05, 0, 0.02 },
    { 9.45004, 10.59568, 1.310511, 10212.04, 6944.185 },
    { 0.6038441, 0.9958263, 1, 1, 1545543 } },
  { "GasFlowrate_DF",
    KL_GAS_ORIFICE_FLANGE,
    { 293.15, 0.6, 0.7, 0.01, 0.005, 0.99, 0.01, 100, 1.11e-05, 0.02, 50, 1.56e-05, 0, 0.01 },
    { 4.186947, 10.98084, 1.298421, 1812.486, 1268.74 },
    { 0.603916, 0.9944564, 1, 1, 408644 } },
  { "GasFlowrate_DT",
    KL_GAS_ORIFICE_RADIUS,
    { 303.15, 3, 0.72, 0.02, 0.01, 0.945, 0.04, 300, 1.13e-05, 0.02, 180, 1.59e-05, 0, 0.02 },
    { 21.81412, 11.58629, 1.305388, 108712.4, 78272.91 },
    { 0.6060387, 0.9953488, 1, 1, 7963508 } },
  { "GasFlowrate_DA",
    KL_GAS_ORIFICE_CORNER,
    { 278.15, 1.3, 0.68, 0.01, 0.002, 0.973, 0.016, 150, 1.11e-05, 0.2, 84, 1.56e-05, 1, 0.05 },
    { 9.45004, 10.59568, 1.310511, 10292.59, 6998.963 },
    { 0.6038412, 0.9958263, 1.004068, 1.00381, 1557735 } },
};

static void test_flowrate(void) {
  for (guint i = 0; i < G_N_ELEMENTS(flowrate_cases); i++) {
    g_autoptr(Block) block = block_new(flowrate_cases[i].name);
    call_with(block, flowrate_cases[i].inputs);
    for (guint k = 0; k < G_N_ELEMENTS(flowrate_cases[i].outputs); k++)
      assert_close(block_get(block, block->function->outputs[1 + k].name_en),
                   flowrate_cases[i].outputs[k], 1e-4);
  }
}

static void test_factors_of_flowrate(void) {
  for (guint i = 0; i < G_N_ELEMENTS(flowrate_cases); i++) {
    const double *in = flowrate_cases[i].inputs;
    KlGasFlow flow = kl_gas_find_flow(&(KlGasRun){ .gas = { in[0], in[1], in[2], in[3], in[4] },
                                                   .compressibility = in[5],
                                                   .pressure_drop = in[6],
                                                   .standard = KL_GOST_8_563,
                                                   .type = (int)flowrate_cases[i].type,
                                                   .pipe = { in[7], { 1e6 * in[8] } },
                                                   .roughness = in[9],
                                                   .throat = { in[10], { 1e6 * in[11] } },
                                                   .edge = { in[13], in[12], true } });
    assert_close(flow.discharge_coefficient, flowrate_cases[i].inner.discharge, 1e-4);
    assert_close(flow.expansibility, flowrate_cases[i].inner.expansibility, 1e-4);
    assert_close(flow.edge_factor, flowrate_cases[i].inner.edge, 1e-4);
    assert_close(flow.roughness_factor, flowrate_cases[i].inner.roughness, 1e-4);
    assert_close(flow.reynolds, flowrate_cases[i].inner.reynolds, 1e-4);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/gas/compressibility", test_compressibility);
  g_test_add_func("/gas/steps-of-compressibility", test_steps_of_compressibility);
  g_test_add_func("/gas/stolz", test_stolz);
  g_test_add_func("/gas/orifice-roughness", test_orifice_roughness);
  g_test_add_func("/gas/nozzle-roughness", test_nozzle_roughness);
  g_test_add_func("/gas/venturi-tubes-beyond-iso", test_venturi_tubes_beyond_iso);
  g_test_add_func("/gas/flow", test_flow);
  g_test_add_func("/gas/flowrate", test_flowrate);
  g_test_add_func("/gas/factors-of-flowrate", test_factors_of_flowrate);
  return g_test_run();
}
