/* Which inputs give which code, and what holds whatever the inputs. */
#include "engine/library/gas/flow.h"
#include "tests/kaskad/gas/block.h"

#include <float.h>
#include <math.h>

static const char *const names[] = { "GasK_NX19",      "GasK_GERG91",    "GasFlowrate_DA",
                                     "GasFlowrate_DF", "GasFlowrate_DT", "Gas_Flow",
                                     "Gas_FlowExt" };

static double get_code(const Block *block) {
  return block_get(block, block->function->outputs[0].name_en);
}

static int refusal_of(const Block *block) {
  return g_str_has_prefix(block->function->name_en, "Gas_Flow") ? 2 : 1;
}

static void check_outputs(const Block *block) {
  g_assert_cmpfloat(get_code(block), >=, 0);
  g_assert_cmpfloat(get_code(block), <=, refusal_of(block));
  bool is_refused = get_code(block) == refusal_of(block);
  for (const KlPin *pin = block->function->outputs + 1; pin->name_en != NULL; pin++) {
    double value = block_get(block, pin->name_en);
    bool is_signed = g_str_equal(pin->name_en, "Ap") || g_str_equal(pin->name_en, "Ad");
    g_assert_true(is_refused ? value == 0 : isfinite(value) && (value >= 0 || is_signed));
    g_assert_true(pin->type != KL_TYPE_I32 || value <= KL_GAS_MOST_ITERATIONS);
  }
}

/* `cases` are changes to the initial inputs, with commas between. */
static void expect_code(const char *name, int code, const char *cases) {
  g_autoptr(Block) block = block_new(name);
  g_auto(GStrv) list = g_strsplit(cases, ", ", -1);
  for (char **settings = list; *settings != NULL; settings++) {
    block_reset(block);
    block_call(block, *settings);
    check_outputs(block);
    if (get_code(block) != code)
      g_test_fail_printf("%s gave code %g for %s", name, get_code(block), *settings);
  }
}

static void test_compressibility_ranges(void) {
  for (int i = 0; i < 2; i++) {
    expect_code(names[i], 0,
                "Gas_Temp=250, Gas_Temp=340, Gas_Press=12, Gas_Press=0.001, Gas_Density=0.66, "
                "Gas_Density=1 Molar_N2=0.2 Molar_CO2=0.15, Molar_N2=0 Molar_CO2=0");
    expect_code(names[i], 1,
                "Gas_Temp=249.9, Gas_Temp=340.1, Gas_Press=0, Gas_Press=12.01, Gas_Density=0.659, "
                "Gas_Density=1.001, Molar_N2=-0.001, Molar_N2=0.201, Molar_CO2=-0.001, "
                "Molar_CO2=0.151");
  }
  expect_code("GasK_GERG91", 1,
              "Gas_Temp=250 Gas_Press=0.1 Gas_Density=0.66 Molar_N2=0 Molar_CO2=0.15, "
              "Gas_Temp=250 Gas_Press=2 Gas_Density=1 Molar_N2=0 Molar_CO2=0");
}

static void test_refusals(void) {
  expect_code("Gas_FlowExt", 2,
              "Type=0, Type=10, T=0, T=5, T=190, P=0, Roc=0, K=0, Dp20=0, Dd20=0, Dd20=151, "
              "T=293.15 Dd20=150, dP=-0.001, dP=1.3, N2=-0.01, CO2=-0.01, N2=0.6 CO2=0.5, R=-1, "
              "R=1e30, Rn=-1, Rn=1e30, Tau=-1, Nmax=-1, Ap0=1e6, Ad0=1e6, T=1e30, Roc=1e30");
  expect_code("GasFlowrate_DA", 1,
              "Gas_Temp=5, Gas_Press=0, Compress_Coeff=0, Press_Drop=-0.001, Press_Drop=1.3, "
              "Diaphragm_D=151, Pipe_Asperity=-1, Diaphragm_Calibr_Period=-1, Init_Circuit_R=-1");
  expect_code("GasFlowrate_DA", 0,
              "Press_Drop=0, Press_Drop=0.5, Diaphragm_D=130, Pipe_Asperity=0");
}

static void test_limits_of_use(void) {
  expect_code("Gas_FlowExt", 0,
              "T=240, T=360, P=8.3, T=350 P=10, dP=0.325, Nmax=3, Nmax=2147483647, R=0, R=0.5, "
              "T=293.15 Dp20=50 Dd20=12.5, T=293.15 Dp20=1000 Dd20=750, Type=5 R=0.047");
  expect_code(
      "Gas_FlowExt", 1,
      "T=239, T=361, P=8.4, T=350 P=10.1, dP=0.326, dP=0, dP=1e-8, Nmax=1, Dp20=49 Dd20=20, "
      "Dp20=1001 Dd20=500, Dp20=60 Dd20=12, Dd20=14, Dd20=113, Type=5 R=0.049");
}

static bool allows(KlGasDeviceType type, double pipe, double beta, double reynolds) {
  KlGasDevice device = { .type = type, .pipe = pipe, .throat = beta * pipe, .beta = beta };
  return kl_gas_device_is_within_limits(&device, reynolds);
}

/* Each end of each range is allowed, and a per cent beyond it is not. */
static void test_limits_of_each_device(void) {
  static const struct {
    KlGasDeviceType type;
    double pipe[2], beta[2], reynolds[2]; /* the last at 250 mm and 0.6; 0 for no end */
  } cases[] = {
    { KL_GAS_ORIFICE_CORNER, { 50, 1000 }, { 0.1, 0.75 }, { 5760, 0 } },
    { KL_GAS_ORIFICE_FLANGE, { 50, 1000 }, { 0.1, 0.75 }, { 15300, 0 } },
    { KL_GAS_ORIFICE_RADIUS, { 50, 1000 }, { 0.1, 0.75 }, { 5760, 0 } },
    { KL_GAS_NOZZLE_ISA, { 50, 500 }, { 0.3, 0.8 }, { 2e4, 1e7 } },
    { KL_GAS_NOZZLE_LONG_RADIUS, { 50, 630 }, { 0.2, 0.8 }, { 1e4, 1e7 } },
    { KL_GAS_NOZZLE_VENTURI, { 50 / 0.6, 500 }, { 0.316, 0.775 }, { 1.5e5, 2e6 } },
    { KL_GAS_VENTURI_CAST, { 100, 800 }, { 0.3, 0.75 }, { 4e4, 0 } },
    { KL_GAS_VENTURI_MACHINED, { 50, 250 }, { 0.4, 0.75 }, { 2.4e4, 6e7 } },
    { KL_GAS_VENTURI_WELDED, { 200, 1200 }, { 0.4, 0.7 }, { 4e4, 0 } },
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    for (int k = 0; k < 4; k++) {
      int end = k / 2;
      bool is_inside = k % 2;
      double factor = is_inside ? 1 : end ? 1.01 : 0.99;
      double reynolds = cases[i].reynolds[end] * factor;
      g_assert_true(allows(cases[i].type, cases[i].pipe[end] * factor, 0.6, 1e6) == is_inside);
      g_assert_true(allows(cases[i].type, 250, cases[i].beta[end] * factor, 1e6) == is_inside);
      g_assert_true(reynolds == 0 ? allows(cases[i].type, 250, 0.6, 1e9)
                                  : allows(cases[i].type, 250, 0.6, reynolds) == is_inside);
    }
  }
  g_assert_false(allows(KL_GAS_NOZZLE_ISA, 250, 0.4, 6.9e4));
  g_assert_false(allows(KL_GAS_ORIFICE_CORNER, 250, 0.4, 4900));
  g_assert_false(allows(KL_GAS_ORIFICE_FLANGE, 100, 0.4, 4900));
}

/* A drop that fades, as when a valve closes, never gives a refusal or a rise. */
static void test_flow_fades_to_zero(void) {
  g_autoptr(Block) block = block_new("Gas_FlowExt");
  for (int type = KL_GAS_ORIFICE_CORNER; type <= KL_GAS_VENTURI_WELDED; type++) {
    block_set(block, "Type", type);
    double before = INFINITY;
    for (int step = 0; step < 200; step++) {
      block_set(block, "dP", 0.1 * pow(0.8, step));
      block_call(block, "");
      g_assert_cmpfloat(block_get(block, "Qc"), >, 0);
      g_assert_cmpfloat(block_get(block, "Qc"), <, before);
      g_assert_cmpfloat(block_get(block, "N"), <, 30);
      before = block_get(block, "Qc");
    }
    block_expect(block, "Ret=1 eps=1", 1e-12);
    block_call(block, "dP=0");
    block_expect(block, "Ret=1 Qc=0 Qv=0 Qm=0 Re=0 N=0 eps=1", 0);
  }
}

/* The values are the standard's formulas, computed apart from Klapan. */
static void test_formulas_hold_below_the_limits(void) {
  static const char *const cases[][2] = {
    { "Type=1 dP=1e-07", "Ret=1 Qc=0.0010718 C=0.693669 Re=841.004" },
    { "Type=2 dP=1e-07", "Ret=1 Qc=0.00106886 C=0.691768 Re=838.699" },
    { "Type=3 dP=1e-07", "Ret=1 Qc=0.00106783 C=0.691101 Re=837.891" },
    { "Type=4 dP=1e-06", "Ret=1 Qc=0.0037805 C=0.773729 Re=2966.43" },
    { "Type=5 dP=1e-07", "Ret=1 Qc=0.00131785 C=0.852911 Re=1034.07" },
    { "Type=8 dP=1e-07", "Ret=1 Qc=0.00144031 C=0.932171 Re=1130.16" },
  };
  g_autoptr(Block) block = block_new("Gas_FlowExt");
  block_call(block,
             "T=293.15 P=0.2 Roc=0.68 N2=0.01 CO2=0.002 K=1 Dp20=100 Dd20=50 R=0 Rn=0 Tau=0");
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    block_call(block, cases[i][0]);
    block_expect(block, cases[i][1], 1e-4);
  }
}

static void test_iteration_is_bounded(void) {
  g_autoptr(Block) block = block_new("Gas_FlowExt");
  block_call(block, "dP=0.0001 Nmax=2");
  block_expect(block, "Ret=1 N=2", 0);
  double rough = block_get(block, "Qc");
  block_call(block, "Nmax=0");
  block_expect(block, "Ret=0", 0);
  g_assert_cmpfloat_with_epsilon(block_get(block, "Qc"), rough, 1e-3 * rough);
}

/* A machined tube's coefficient steps down by 0.5 % where Re/β is 5·10⁵, so around there some drops
 * have no flow that agrees with its own Reynolds number. */
static void test_swinging_iteration_ends(void) {
  g_autoptr(Block) block = block_new("Gas_FlowExt");
  for (int step = 0; step < 2000; step++) {
    block_set(block, "dP", 1e-4 * pow(1.002, step));
    block_call(block, "Type=8 Nmax=0");
    if (block_get(block, "Ret") != 0)
      break;
  }
  block_expect(block, "Ret=1 N=100", 0);
  block_expect(block, "Re=2.8e5", 0.005);
}

static void test_not_finite(gconstpointer name) {
  static const double values[] = { NAN, INFINITY, -INFINITY };
  g_autoptr(Block) block = block_new(name);
  block_call(block, "");
  g_assert_cmpfloat(get_code(block), ==, 0);
  for (const KlPin *pin = block->function->inputs; pin->name_en != NULL; pin++) {
    for (guint i = 0; pin->type == KL_TYPE_F64 && i < G_N_ELEMENTS(values); i++) {
      block_reset(block);
      block_set(block, pin->name_en, values[i]);
      block_call(block, "");
      g_assert_cmpfloat(get_code(block), ==, refusal_of(block));
      check_outputs(block);
    }
  }
}

static double choose_input(GRand *random, const KlPin *pin) {
  static const double extremes[] = { 0,       -0.0,     -1,           1,   1e-300,  1e300,
                                     DBL_MAX, -DBL_MAX, DBL_TRUE_MIN, NAN, INFINITY };
  if (pin->type != KL_TYPE_F64)
    return g_rand_int_range(random, 0, pin->type == KL_TYPE_BOOL ? 2 : 11);
  switch (g_rand_int_range(random, 0, 20)) {
  case 0:
    return extremes[g_rand_int_range(random, 0, G_N_ELEMENTS(extremes))];
  case 1:
    return pin->initial * pow(10, g_rand_double_range(random, -8, 8));
  default:
    return pin->initial * g_rand_double_range(random, 0.7, 1.4);
  }
}

static void test_any_inputs(gconstpointer name) {
  enum { TRIES = 4000 };
  g_autoptr(Block) block = block_new(name);
  g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(name));
  int refusals = 0;
  for (int i = 0; i < TRIES; i++) {
    for (const KlPin *pin = block->function->inputs; pin->name_en != NULL; pin++)
      block_set(block, pin->name_en, choose_input(random, pin));
    block_call(block, "");
    check_outputs(block);
    refusals += get_code(block) == refusal_of(block);
  }
  g_assert_cmpint(refusals, >, TRIES / 10);
  g_assert_cmpint(refusals, <, TRIES - TRIES / 10);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/gas/compressibility-ranges", test_compressibility_ranges);
  g_test_add_func("/gas/refusals", test_refusals);
  g_test_add_func("/gas/limits-of-use", test_limits_of_use);
  g_test_add_func("/gas/limits-of-each-device", test_limits_of_each_device);
  g_test_add_func("/gas/flow-fades-to-zero", test_flow_fades_to_zero);
  g_test_add_func("/gas/formulas-hold-below-the-limits", test_formulas_hold_below_the_limits);
  g_test_add_func("/gas/iteration-is-bounded", test_iteration_is_bounded);
  g_test_add_func("/gas/swinging-iteration-ends", test_swinging_iteration_ends);
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *not_finite = g_strconcat("/gas/not-finite/", names[i], NULL);
    g_autofree char *any_inputs = g_strconcat("/gas/any-inputs/", names[i], NULL);
    g_test_add_data_func(not_finite, names[i], test_not_finite);
    g_test_add_data_func(any_inputs, names[i], test_any_inputs);
  }
  return g_test_run();
}
