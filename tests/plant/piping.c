/* Flows against closed forms, and conservation in random networks. */
#include "tests/support/plant-rig.h"

#include <math.h>

#define METRES_PER_BAR 10.19716

static KlRig *start(const char *plant, double period) {
  KlRig *rig =
      kl_plant_rig_new(&(KlPlantRigSetup){ .plant = plant, .period_us = llround(period * 1e6) });
  kl_rig_run(rig, 1);
  return rig;
}

/* In series, 1/Kv² add: 30 and 40 make 24. */
static void test_resistances_in_series(void) {
  g_autoptr(KlRig) rig = start("<source name='А' pressure='4'/><header name='К'/><source name='Б'/>"
                               "<pipe name='Т' from='А' to='К' kv='30'/><valve name='З' from='К' "
                               "to='Б' kv='80' initial='50'/>",
                               0.1);
  kl_assert_near(rig, "З.flow", 48, 1);
  kl_rig_run(rig, 10);
  kl_assert_near(rig, "З.flow", 48, 1e-4);
  kl_assert_near(rig, "К.pressure", 1.44, 1e-5);
  kl_rig_set(rig, "Б.pressure", 5);
  kl_rig_run(rig, 10);
  kl_assert_near(rig, "Т.flow", -24, 1e-4);
}

static void test_equal_percentage_and_seat_leak(void) {
  g_autoptr(KlRig) rig =
      start("<source name='А' pressure='1'/><source name='Б'/>"
            "<control-valve name='К' from='А' to='Б' rangeability='25' initial='50' kv='60'/>"
            "<valve name='З' from='А' to='Б'/>",
            0.1);
  kl_assert_near(rig, "К.flow", 60 * (5 - 1) / 24.0, 1e-4);
  kl_assert_value(rig, "З.flow", 0);
  kl_rig_inject(rig, "З:leak=3");
  kl_rig_run(rig, 1);
  kl_assert_near(rig, "З.flow", 3, 1e-4);
}

#define PUMP "shutoff-head='50' rated-head='40' rated-flow='100' from='Река' to='К'"

/* 50 − 10 (Q/100n)² = 20 + a (Q/100)² for n pumps, where a is the pipe's loss at 100 m³/h. */
static void test_pumps_meet_the_system_curve(void) {
  g_autoptr(KlRig) rig =
      start("<source name='Река'/><header name='К'/><source name='Верх' elevation='20'/>"
            "<pump name='Н1' initial='1' " PUMP "/><pump name='Н2' " PUMP "/>"
            "<valve name='З' from='К' to='Верх' kv='100' initial='100'/>",
            0.1);
  kl_rig_run(rig, 10);
  double flow = 100 * sqrt(30 / (10 + METRES_PER_BAR));
  kl_assert_near(rig, "Н1.flow", flow, 1e-3);
  kl_assert_near(rig, "Н1.head", 50 - 10 * pow(flow / 100, 2), 1e-3);
  kl_assert_value(rig, "Н2.flow", 0);
  kl_rig_set(rig, "Н2.run", 1);
  kl_rig_run_seconds(rig, 5);
  kl_assert_near(rig, "З.flow", 100 * sqrt(30 / (2.5 + METRES_PER_BAR)), 1e-3);
  kl_rig_set(rig, "З.close", 1);
  kl_rig_run_seconds(rig, 12);
  kl_assert_near(rig, "К.pressure", 50 / METRES_PER_BAR, 1e-3);
  kl_assert_near(rig, "Н1.flow", 0, 1e-6);
}

/* Torricelli: the root of the level falls steadily. */
static void test_tank_drains(const void *leaks) {
  g_autoptr(KlRig) rig =
      start("<tank name='Б' area='2' height='5' initial='4'/><source name='Слив'/>"
            "<valve name='З' from='Б' to='Слив' kv='100'/>",
            0.1);
  if (leaks != NULL)
    kl_rig_inject(rig, "Б:leak=100");
  else
    kl_rig_set(rig, "З.position", 100);
  kl_rig_run_seconds(rig, 400);
  kl_assert_near(rig, "Б.level", pow(2 - 400 * 100 / 3600.0 / sqrt(METRES_PER_BAR) / 2 / 2, 2),
                 1e-3);
  kl_rig_run_seconds(rig, 700);
  kl_assert_near(rig, "Б.level", 0, 1e-6);
}

static void test_tank_overflows_and_runs_dry(void) {
  g_autoptr(KlRig) rig = start("<tank name='Б' area='1' height='2' initial='1' inflow='36'/>", 1);
  kl_assert_value(rig, "Б.level", 1);
  kl_rig_run(rig, 50);
  kl_assert_near(rig, "Б.percent", 75, 1e-9);
  kl_rig_run(rig, 60);
  kl_assert_value(rig, "Б.level", 2);
  kl_assert_near(rig, "Б.overflow", 36, 1e-6);
  kl_rig_set(rig, "Б.outflow", 72);
  kl_rig_run(rig, 210);
  kl_assert_value(rig, "Б.level", 0);
  kl_assert_near(rig, "Б.drawn", 36, 1e-6);
}

static void test_tanks_level_out_without_swinging(const void *period) {
  g_autoptr(KlRig) rig = start(
      "<tank name='А' area='0.01' height='9' initial='8'/><tank name='Б' area='0.03' height='9'/>"
      "<pipe name='Т' from='А' to='Б' kv='500'/>",
      *(const double *)period);
  for (int i = 0; i < 3000; i++) {
    kl_rig_run(rig, 1);
    g_assert_cmpfloat(kl_rig_get(rig, "А.level"), >, 2 - 1e-4);
  }
  kl_assert_near(rig, "А.level", 2, 1e-4);
  kl_assert_near(rig, "Б.level", 2, 1e-4);
}

enum { TANKS = 4, HEADERS = 3, SOURCES = 2, NODES = TANKS + HEADERS + SOURCES, BRANCHES = 12 };

static double spread(GRand *random, double low, double high) {
  return low * pow(high / low, g_rand_double(random));
}

static char *make_network(GRand *random) {
  GString *text = g_string_new(NULL);
  for (int i = 0; i < NODES; i++) {
    const char *kind = i < TANKS ? "tank" : i < TANKS + HEADERS ? "header" : "source";
    g_string_append_printf(text, "<%s name='У%d' elevation='%d' ", kind, i,
                           g_rand_int_range(random, 0, 20));
    if (i < TANKS)
      g_string_append_printf(text, "area='%g' height='5' initial='%d' inflow='%d' outflow='%d'",
                             spread(random, 0.01, 100), g_rand_int_range(random, 0, 6),
                             20 * g_rand_boolean(random), 30 * g_rand_boolean(random));
    g_string_append(text, "/>");
  }
  for (int i = 0; i < BRANCHES; i++) {
    int from = g_rand_int_range(random, 0, NODES);
    int to = (from + g_rand_int_range(random, 1, NODES)) % NODES;
    g_string_append_printf(text,
                           i % 3 == 0 ? "<pump shutoff-head='40' rated-head='30' rated-flow='%g' "
                                      : "<valve kv='%g' ",
                           spread(random, 1, 1000));
    g_string_append_printf(text, "name='В%d' from='У%d' to='У%d'/>", i, from, to);
  }
  return g_string_free(text, FALSE);
}

static double get(const KlRig *rig, int node, const char *port) {
  g_autofree char *name = g_strdup_printf("У%d.%s", node, port);
  return kl_rig_get(rig, name);
}

static void disturb(KlRig *rig, GRand *random) {
  int branch = g_rand_int_range(random, 0, BRANCHES);
  g_autofree char *name = g_strdup_printf(branch % 3 == 0 ? "В%d.run" : "В%d.position", branch);
  kl_rig_set(rig, name, g_rand_int_range(random, 0, 3) * 50);
  g_autofree char *leak = g_strdup_printf("У%d:leak", g_rand_int_range(random, 0, TANKS + HEADERS));
  (g_rand_int_range(random, 0, 4) == 0 ? kl_rig_inject : kl_rig_clear)(rig, leak);
}

/* What the vessels hold, less what the sources have given. */
static double count_water(const KlRig *rig) {
  double volume = 0;
  for (int i = 0; i < TANKS; i++) {
    g_assert_true(get(rig, i, "level") >= 0 && get(rig, i, "level") <= 5);
    volume += get(rig, i, "volume");
  }
  for (int i = TANKS + HEADERS; i < NODES; i++)
    volume -= get(rig, i, "total");
  return volume;
}

static double sum_gains(const KlRig *rig) {
  double flow = 0;
  for (int i = 0; i < TANKS + HEADERS; i++)
    flow -= get(rig, i, "leak");
  for (int i = 0; i < TANKS; i++)
    flow += get(rig, i, "inflow") - get(rig, i, "drawn") - get(rig, i, "overflow");
  return flow;
}

static void test_random_networks_conserve_water(void) {
  /* The headers hold a millilitre for each metre of head. */
  const double in_headers = 1e-3;
  for (guint32 seed = 1; seed <= 60; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree char *plant = make_network(random);
    double period = round(spread(random, 1, 86400e3)) / 1000;
    g_autoptr(KlRig) rig = start(plant, period);
    double expected = count_water(rig);
    for (int cycle = 0; cycle < 40; cycle++) {
      disturb(rig, random);
      kl_rig_run(rig, 1);
      expected += sum_gains(rig) * period / 3600;
      g_assert_cmpfloat_with_epsilon(count_water(rig), expected, in_headers);
    }
  }
}

int main(int argc, char **argv) {
  static const double periods[] = { 0.001, 1, 86400 };
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/piping/series", test_resistances_in_series);
  g_test_add_func("/piping/valve-curves", test_equal_percentage_and_seat_leak);
  g_test_add_func("/piping/pumps", test_pumps_meet_the_system_curve);
  g_test_add_data_func("/piping/drain", NULL, test_tank_drains);
  g_test_add_data_func("/piping/leak", "", test_tank_drains);
  g_test_add_func("/piping/overflow-and-dry", test_tank_overflows_and_runs_dry);
  g_test_add_data_func("/piping/levelling/1ms", &periods[0], test_tanks_level_out_without_swinging);
  g_test_add_data_func("/piping/levelling/1s", &periods[1], test_tanks_level_out_without_swinging);
  g_test_add_data_func("/piping/levelling/1d", &periods[2], test_tanks_level_out_without_swinging);
  g_test_add_func("/piping/conservation", test_random_networks_conserve_water);
  return g_test_run();
}
