/* What the valve blocks promise whatever their inputs. плN is the input XN, and пл(30+N) the
 * output YN. */
#include "tests/support/rig.h"

enum { CYCLES = 20000, CYCLES_PER_SETTING = 120, OUTPUTS = 30, PERIOD_US = 250000 };

enum {
  HAS_POWER_SIGNAL = 1 << 0,
  SWITCHES_BREAK = 1 << 1,
  LATCHES_ITSELF = 1 << 2,
  WATCHES_ANYTHING = 1 << 5 | 1 << 6,
  LOGS = 1 << 8,
  HAS_STOP_RELAY = 1 << 10,
  ALL_SETTINGS = (1 << 11) - 1,
};

static KlRig *new_rig(const char *text) {
  g_autoptr(KlProgram) program = kl_rig_compile(text);
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.period_us = PERIOD_US;
  return kl_rig_new_full(program, &settings, NULL);
}

static bool x(const KlRig *rig, int pin) {
  g_autofree char *name = g_strdup_printf("пл%d", pin);
  return kl_rig_get(rig, name) != 0;
}

static bool y(const KlRig *rig, int pin) { return x(rig, OUTPUTS + pin); }

/* Now and then redraws an input, which is 1 for about `share` of the time. */
static void stir(KlRig *rig, GRand *random, int first, int last, double share) {
  for (int pin = first; pin <= last; pin++) {
    if (g_rand_int_range(random, 0, 6) > 0)
      continue;
    g_autofree char *name = g_strdup_printf("пл%d", pin);
    kl_rig_set(rig, name, g_rand_double(random) < share);
  }
}

static void check_buz(const KlRig *rig) {
  bool has_power = x(rig, 14) || x(rig, 15);
  g_assert_cmpint(y(rig, 1) + y(rig, 2) + y(rig, 3), <=, 1);
  g_assert_true((kl_rig_get(rig, "пц4") == 0x4000) == !has_power);
  if (y(rig, 1))
    g_assert_true(has_power && !x(rig, 10));
  if (y(rig, 2))
    g_assert_true(has_power && !x(rig, 9));
  if (x(rig, 4) && !x(rig, 7) && !x(rig, 8) && !x(rig, 9) && !x(rig, 10) && !has_power)
    g_assert_true(y(rig, 3));
}

static bool is_buz_fault(int state) {
  return state == 0x100 || state == 0x200 || state == 0x1000 || state == 0x2000;
}

static void test_buz(void) {
  g_autoptr(KlRig) rig = new_rig("(пл31,пл32,пл33,пц4) = BUZ_3K(1,пл2,пл3,пл4,пл5,пл6,пл7,пл8,пл9,"
                                 "пл10,пл11,пл12,пл13,пл14,пл15,пл16,2,1)");
  g_autoptr(GRand) random = g_rand_new_with_seed(146);
  g_autoptr(GHashTable) states = g_hash_table_new(NULL, NULL);
  int fault = 0;
  for (int cycle = 0; cycle < CYCLES; cycle++) {
    bool was_opening = y(rig, 1);
    stir(rig, random, 2, 10, 0.06);
    stir(rig, random, 11, 15, 0.7);
    stir(rig, random, 16, 16, 0.4);
    kl_rig_run(rig, 1);
    check_buz(rig);
    if (y(rig, 1) && !was_opening)
      g_assert_true(x(rig, 9) ||
                    (x(rig, 11) && (x(rig, 2) || x(rig, 7) || (x(rig, 5) && x(rig, 13)))));
    int state = (int)kl_rig_get(rig, "пц4");
    g_hash_table_add(states, GINT_TO_POINTER(state));
    if (x(rig, 16))
      fault = 0;
    if (fault != 0 && state != 0x4000)
      g_assert_cmphex(state, ==, fault);
    if (is_buz_fault(state))
      fault = state;
  }
  g_assert_cmpuint(g_hash_table_size(states), ==, 18); /* as in the manual's table */
}

static void test_fzadv(void) {
  g_autoptr(KlRig) rig = new_rig("(пл31,пл2,пл33,пл3,пл35,пл36,пл37,пл38,пл39,пл40) ="
                                 "ФЗадв(1,пл2,пл3,пл4,пл5,пл6,пл7,пл8,5,500,1,пл12,пл13,пл14)");
  g_autoptr(GRand) random = g_rand_new_with_seed(147);
  int outputs = 0;
  for (int cycle = 0; cycle < CYCLES; cycle++) {
    bool had_error = y(rig, 5);
    stir(rig, random, 2, 3, 0.2);
    stir(rig, random, 4, 5, 0.8);
    stir(rig, random, 6, 8, 0.5);
    stir(rig, random, 12, 13, 0.1);
    stir(rig, random, 14, 14, 0.5);
    bool is_commanded = x(rig, 2) || x(rig, 3);
    kl_rig_run(rig, 1);
    g_assert_false(y(rig, 1) && y(rig, 3));
    g_assert_false(y(rig, 1) && x(rig, 13));
    g_assert_false(y(rig, 3) && x(rig, 12));
    g_assert_true(x(rig, 4) || x(rig, 5) || (!y(rig, 1) && !y(rig, 3) && y(rig, 5)));
    g_assert_true(y(rig, 5) || !(y(rig, 6) || y(rig, 7) || y(rig, 8)));
    g_assert_true(y(rig, 5) || !had_error || is_commanded);
    g_assert_true(y(rig, 9) == x(rig, 12) && y(rig, 10) == x(rig, 13));
    outputs += y(rig, 1) || y(rig, 3);
  }
  g_assert_cmpint(outputs, >, CYCLES / 20);
}

/* `way` is 0 for opening and 1 for closing. */
static void check_fzadv2_start(const KlRig *rig, int settings, int way, bool was_protected) {
  g_assert_true(settings & WATCHES_ANYTHING);
  g_assert_false(x(rig, 14 - way));
  g_assert_true(!x(rig, 15 + way) || was_protected);
  g_assert_true(y(rig, 11 + way));
}

static void check_fzadv2(const KlRig *rig, int settings) {
  g_assert_cmpint(y(rig, 1) + y(rig, 3) + y(rig, 5), <=, 1);
  g_assert_false(y(rig, 11) && y(rig, 12));
  g_assert_cmpint(y(rig, 14) + y(rig, 15) + y(rig, 16), <=, 1);
  g_assert_true(settings & HAS_STOP_RELAY || !y(rig, 5));
  if (settings & HAS_POWER_SIGNAL)
    g_assert_true(y(rig, 7) == !x(rig, 11));
  if (y(rig, 7))
    g_assert_false(y(rig, 1) || y(rig, 3));
  if (!(settings & LOGS))
    g_assert_cmpuint(rig->events->len, ==, 0);
  for (int codes = (int)kl_rig_get(rig, "пц13"); codes != 0; codes >>= 5)
    g_assert_true((codes & 31) >= 1 && (codes & 31) <= 25);
}

/* Returns the number of cycles with an output. */
static int run_fzadv2(KlRig *rig, GRand *random, int settings) {
  /* There an output may also be a stop. */
  bool stops_by_reversing = (settings & (LATCHES_ITSELF | HAS_STOP_RELAY)) == LATCHES_ITSELF;
  bool was_protected[2] = { false, false };
  int outputs = 0;
  for (int cycle = 0; cycle < CYCLES_PER_SETTING; cycle++) {
    stir(rig, random, 4, 6, 0.3);
    stir(rig, random, 7, 8, settings & SWITCHES_BREAK ? 0.8 : 0.2);
    stir(rig, random, 9, 10, 0.5);
    stir(rig, random, 11, 11, 0.9);
    stir(rig, random, 12, 16, 0.12);
    stir(rig, random, 21, 22, 0.3);
    kl_rig_run(rig, 1);
    check_fzadv2(rig, settings);
    for (int way = 0; way < 2; way++) {
      was_protected[way] = y(rig, 11 + way) && (was_protected[way] || x(rig, 13 + way));
      if (y(rig, 1 + 2 * way) && !stops_by_reversing)
        check_fzadv2_start(rig, settings, way, was_protected[way]);
    }
    outputs += y(rig, 1) || y(rig, 3);
  }
  return outputs;
}

static void test_fzadv2(void) {
  g_autoptr(KlProgram) program = kl_rig_compile(
      "(пл31,пл4,пл33,пл5,пл35,пл6,пл37,пл38,пл39,пл40,пл41,пл42,пц13,пл44,пл45,пл46) ="
      "ФЗадв2(1,1,пц3,пл4,пл5,пл6,пл7,пл8,пл9,пл10,пл11,пл12,пл13,пл14,пл15,пл16,9,3,2,2,пл21,"
      "пл22)");
  g_autoptr(GRand) random = g_rand_new_with_seed(148);
  int outputs = 0;
  for (int cycle = 0; cycle < 2 * CYCLES; cycle += CYCLES_PER_SETTING) {
    g_autoptr(KlRig) rig = kl_rig_new_full(program, NULL, NULL);
    int settings = g_rand_int_range(random, 0, ALL_SETTINGS + 1);
    kl_rig_set(rig, "пц3", settings);
    outputs += run_fzadv2(rig, random, settings);
  }
  g_assert_cmpint(outputs, >, CYCLES / 10);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/valves/buz", test_buz);
  g_test_add_func("/valves/fzadv", test_fzadv);
  g_test_add_func("/valves/fzadv2", test_fzadv2);
  return g_test_run();
}
