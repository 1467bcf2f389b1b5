/* What the motor blocks promise whatever their inputs. Every step of the rig also compares БУД_4
 * with БУД_3. */
#include "tests/equipment/motors/bud-rig.h"

#define BIT(number) (1U << (number))

enum { SEED = 1404, RUNS = 120, CYCLES = 200 };
enum { MODES = 0x7, PROCESSES = 0x3F8, STARTS = 0x2A0, ALARMS = 0x0FF80000 };
enum { REPAIR = BIT(0), STANDBY = BIT(1), NO_POWER = BIT(10), SWITCH_FAULT = BIT(11) };
enum { SENDING_ON = BIT(28), SENDING_OFF = BIT(29) };

static bool one_in(GRand *random, int count) { return g_rand_int_range(random, 0, count) == 0; }
static bool is_high(const KlRig *rig, const char *name) { return kl_rig_get(rig, name) != 0; }

/* Signals are mostly 0 and last a few cycles, or a trip would mask everything else. */
static void stir(KlRig *rig, GRand *random, const char *name) {
  kl_rig_set(rig, name, is_high(rig, name) ? !one_in(random, 3) : one_in(random, 14));
}

/* A motor that usually obeys, with switches that sometimes lie. */
static void move_motor(KlRig *rig, GRand *random, bool *is_running) {
  if (one_in(random, 2) && (is_high(rig, "out_on") || is_high(rig, "out_off")))
    *is_running = is_high(rig, "out_on");
  *is_running ^= one_in(random, 15);
  kl_rig_set(rig, "on", *is_running ^ one_in(random, 15));
  kl_rig_set(rig, "off", !*is_running ^ one_in(random, 15));
}

typedef struct {
  uint32_t settings, before, after;
  bool operator_on, repair, standby, reset; /* which the block clears */
} Cycle;

/* With one output, only settings bit 12 lets a trip turn it off. */
static bool trip_drops_output(uint32_t settings) { return settings & (BIT(6) | BIT(12)); }

static void check_start(const KlRig *rig, const Cycle *cycle) {
  bool is_local = is_high(rig, "mu"), is_inhibited = is_high(rig, "no_on");
  bool by_logic = is_high(rig, "lz_on") && (!is_inhibited || (cycle->settings & BIT(5))) &&
                  (!(cycle->settings & BIT(3)) || (cycle->before & STANDBY));
  bool by_local = is_high(rig, "mu_on") && is_local;
  bool by_operator =
      cycle->operator_on && !is_local && !is_inhibited && !(cycle->after & SWITCH_FAULT);
  g_assert_true(by_logic || by_local || by_operator);
  g_assert_false(cycle->after & NO_POWER);
  g_assert_false(is_high(rig, "lz_off") && !is_high(rig, "no_off"));
}

static void check_cycle(const KlRig *rig, const Cycle *cycle) {
  uint32_t status = cycle->after, raised = status & ~cycle->before;
  g_assert_cmpint(__builtin_popcount(status & MODES), ==, 1);
  g_assert_cmpint(__builtin_popcount(status & PROCESSES), <=, 1);
  g_assert_cmpint(__builtin_popcount(status & (SENDING_ON | SENDING_OFF)), <=, 1);
  g_assert_cmpint(__builtin_popcount(status >> 30), <=, 1);
  if (status & REPAIR)
    g_assert_cmphex(status & (PROCESSES | SENDING_ON | SENDING_OFF), ==, 0);
  if (is_high(rig, "sma")) {
    g_assert_cmphex(status & STARTS, ==, 0);
    g_assert_false((trip_drops_output(cycle->settings) ? status : raised) & SENDING_ON);
  }
  if ((cycle->settings & BIT(1)) && is_high(rig, "no_power"))
    g_assert_false(status & SENDING_ON);
  if (raised & (STARTS | SENDING_ON))
    check_start(rig, cycle);
  if (raised & (REPAIR | STANDBY)) {
    g_assert_true(raised & REPAIR ? cycle->repair : cycle->standby);
    g_assert_false(is_high(rig, "mu") || (is_high(rig, "on") && !is_high(rig, "off")));
  }
  if (!cycle->reset)
    g_assert_cmphex(cycle->before & ~status & ALARMS, ==, 0);
}

static uint32_t run_bud3(GRand *random) {
  Cycle cycle = { .settings = g_rand_int(random) % BIT(21) };
  g_autoptr(KlRig) rig = kl_bud_rig_new(cycle.settings, g_rand_int_range(random, 0, 4),
                                        g_rand_int_range(random, 0, 4));
  uint32_t seen = 0;
  bool is_running = false;
  for (int i = 0; i < CYCLES; i++) {
    for (const char *const *name = kl_bud_rig_signals; *name != NULL; name++)
      stir(rig, random, *name);
    move_motor(rig, random, &is_running);
    cycle.operator_on = is_high(rig, "ko_on");
    cycle.repair = is_high(rig, "repair");
    cycle.standby = is_high(rig, "standby");
    cycle.reset = is_high(rig, "reset");
    cycle.before = cycle.after;
    cycle.after = kl_bud_rig_step(rig);
    check_cycle(rig, &cycle);
    seen |= cycle.after;
  }
  g_assert_cmpuint(rig->events->len, ==, 0);
  return seen;
}

static void test_bud3(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
  uint32_t seen = 0;
  for (int run = 0; run < RUNS; run++)
    seen |= run_bud3(random);
  g_assert_cmphex(seen, ==, UINT32_MAX);
}

static void test_any_words(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
  g_autoptr(KlRig) rig = kl_bud_rig_new(0, 2, 1);
  for (int i = 0; i < 20 * CYCLES; i++) {
    for (const char *const *name = kl_bud_rig_signals; *name != NULL; name++)
      stir(rig, random, *name);
    uint32_t settings = g_rand_int(random);
    kl_bud_rig_set_word(rig, "ops", settings);
    kl_bud_rig_set_word(rig, "status", g_rand_int(random));
    uint32_t status = kl_bud_rig_step(rig);
    g_assert_cmpint(__builtin_popcount(status & MODES), ==, 1);
    bool is_tripped = is_high(rig, "sma") && trip_drops_output(settings);
    g_assert_false((status & SENDING_ON) && ((status & SENDING_OFF) || is_tripped));
    g_assert_false((status & REPAIR) && (status & (SENDING_ON | SENDING_OFF)));
  }
}

static void check_bud2(const KlRig *rig) {
  bool on = is_high(rig, "out_on"), off = is_high(rig, "out_off");
  bool is_forbidden = is_high(rig, "no_send");
  g_assert_false(on && off);
  g_assert_false(is_forbidden && (on || off));
  g_assert_false(on && is_high(rig, "lock_off"));
  g_assert_true(off || is_forbidden || !is_high(rig, "lock_off"));
  g_assert_false(off && is_high(rig, "tripped"));
  g_assert_cmpint(is_high(rig, "repair"), ==, is_forbidden && is_high(rig, "off"));
  g_assert_cmpint(__builtin_popcount((unsigned)kl_rig_get(rig, "code")), <=, 1);
}

static void test_bud2(void) {
  static const char *const signals[] = { "du_on",    "du_off", "au_on",  "au_off",  "lock_on",
                                         "lock_off", "no_on",  "no_off", "no_send", "no_au" };
  g_autoptr(KlRig) rig = kl_rig_new(
      "Глобальные_Переменные Начало Цел16 code\n"
      "  Лог du_on, du_off, au_on, au_off, lock_on, lock_off, no_on, no_off, no_send, no_au\n"
      "  Лог on, off, out_on, out_off, repair, tripped\n"
      "Конец\nПрограмма Двигатель Начало\n"
      "  (out_on, out_off, repair, tripped, code) = BUD_2(du_on, du_off, au_on, au_off,\n"
      "    lock_on, lock_off, !no_on, !no_off, !no_send, !no_au, on, off, 2)\n"
      "Конец");
  g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
  unsigned seen = 0;
  bool is_running = false;
  for (int i = 0; i < RUNS * CYCLES; i++) {
    for (guint k = 0; k < G_N_ELEMENTS(signals); k++)
      stir(rig, random, signals[k]);
    move_motor(rig, random, &is_running);
    kl_rig_run(rig, 1);
    check_bud2(rig);
    seen |= (unsigned)kl_rig_get(rig, "code");
  }
  g_assert_cmphex(seen, ==, 0x1FFF);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/motor-safety/bud3", test_bud3);
  g_test_add_func("/motor-safety/any-words", test_any_words);
  g_test_add_func("/motor-safety/bud2", test_bud2);
  return g_test_run();
}
