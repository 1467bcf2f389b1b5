/* What holds for the supervising blocks under seeded random inputs. */
#include "engine/library/catalogue.h"
#include "tests/support/rig.h"

#include <math.h>

enum { CYCLES = 20000 };

static double get_numbered(const KlRig *rig, const char *prefix, int number) {
  g_autofree char *name = g_strdup_printf("%s%d", prefix, number);
  return kl_rig_get(rig, name);
}

static void set_numbered(KlRig *rig, const char *prefix, int number, double value) {
  g_autofree char *name = g_strdup_printf("%s%d", prefix, number);
  kl_rig_set(rig, name, value);
}

static bool flag(const KlRig *rig, int number) { return get_numbered(rig, "пл", number) != 0; }

/* Each of пл1 to пл`count` becomes 1 with that chance. */
static void shake_flags(KlRig *rig, GRand *random, int count, double chance) {
  for (int i = 1; i <= count; i++)
    set_numbered(rig, "пл", i, g_rand_double(random) < chance);
}

static void test_standby_starts_only_when_armed(void) {
  enum { SERVICE = 1, LOW_PRESSURE, RUNNING, TRIPPED, REPAIR };
  g_autoptr(KlRig) rig = kl_rig_new("(пл21, пл22, пл23, пл24) =\n"
                                    "AVR_C2(пл1, пл2, пл3, пл4, пл5, пл6, пл7, пл8, пл9, пл10)");
  g_autoptr(GRand) random = g_rand_new_with_seed(141);
  bool is_armed[2] = { false, false };
  int starts = 0;
  for (int cycle = 0; cycle < CYCLES; cycle++) {
    shake_flags(rig, random, 10, 0.3);
    kl_rig_run(rig, 1);
    g_assert_false(flag(rig, 22) && flag(rig, 24));
    for (int pump = 0; pump < 2; pump++) {
      int own = pump * REPAIR, other = REPAIR - own;
      is_armed[pump] = (is_armed[pump] || flag(rig, own + SERVICE)) && !flag(rig, own + REPAIR);
      if (!flag(rig, 22 + 2 * pump))
        continue;
      starts++;
      g_assert_true(is_armed[pump] && flag(rig, 21 + 2 * pump));
      g_assert_false(flag(rig, own + TRIPPED) || flag(rig, own + RUNNING));
      g_assert_true(flag(rig, other + TRIPPED) ||
                    (flag(rig, other + RUNNING) && flag(rig, other + LOW_PRESSURE)));
    }
  }
  g_assert_cmpint(starts, >, CYCLES / 20);
}

static void test_level_commands_never_clash(void) {
  g_autoptr(KlRig) rig =
      kl_rig_new("(пл21, пл22, пл23, пл24) = AVR_U2(пл1, пл2, пл3, пл4, пл5, пл6, пл7, пл8)");
  int starts = 0;
  for (int inputs = 0; inputs < 256; inputs++) {
    for (int i = 0; i < 8; i++)
      set_numbered(rig, "пл", 1 + i, inputs >> i & 1);
    kl_rig_run(rig, 1);
    for (int pump = 0; pump < 2; pump++) {
      bool start = flag(rig, 21 + 2 * pump), stop = flag(rig, 22 + 2 * pump);
      g_assert_false(start && (stop || flag(rig, 2 + 2 * pump) || !flag(rig, 5)));
      g_assert_true(stop == (flag(rig, 5) && flag(rig, 6)));
      starts += start;
    }
  }
  /* Four inputs must be right for a pump to start: mode, repair, the low level and its own. */
  g_assert_cmpint(starts, ==, 2 * 256 / 16);
}

/* Summed as a Вещ32, a tenth of a second would add nothing to 5,000 hours. */
static void test_hours_do_not_drift(void) {
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.period_us = 100 * G_TIME_SPAN_MILLISECOND;
  g_autoptr(KlProgram) program =
      kl_rig_compile("пв1 = ВНО1(пл1, 0, 0, 0, пв1, 0, 0, 0, 0, 0, 0, 0, 0, 0)");
  g_autoptr(KlRig) rig = kl_rig_new_full(program, &settings, NULL);
  g_autoptr(GRand) random = g_rand_new_with_seed(1420);
  kl_rig_set(rig, "пв1", 5000);
  int cycles_on = 0;
  for (int run = 0; run < 500; run++) {
    int length = g_rand_int_range(random, 1, 2000);
    kl_rig_set(rig, "пл1", 1);
    kl_rig_run(rig, length);
    kl_rig_set(rig, "пл1", 0);
    kl_rig_run(rig, g_rand_int_range(random, 1, 50));
    cycles_on += length;
    g_assert_cmpfloat(kl_rig_get(rig, "пв1"), ==, (float)(5000 + cycles_on / 36000.0));
  }
}

enum { THREE_SENSORS = 1 << 4, MARKS_FAILURE = 1 << 7 };

static void check_voted_value(const KlRig *rig, int settings) {
  int choice = (int)kl_rig_get(rig, "пв12");
  double least = INFINITY, most = -INFINITY, value = kl_rig_get(rig, "пв14");
  int good_count = 0;
  for (int i = 0; i < (settings & THREE_SENSORS ? 3 : 2); i++) {
    double reading = get_numbered(rig, "пв", 1 + i);
    if (choice == 1 << i) {
      g_assert_cmpfloat(value, ==, reading);
      g_assert_true(flag(rig, 21) == flag(rig, 1 + i) && !flag(rig, 22));
      return;
    }
    if (!flag(rig, 1 + i)) {
      least = MIN(least, reading);
      most = MAX(most, reading);
      good_count++;
    }
  }
  g_assert_true(flag(rig, 21) == (good_count < 2));
  bool may_be_marked = settings & MARKS_FAILURE && (flag(rig, 21) || flag(rig, 22));
  if (good_count > 0 && !may_be_marked)
    g_assert_true(value >= least && value <= most);
}

static void test_vote_lies_among_good_sensors(void) {
  g_autoptr(KlRig) rig = kl_rig_new(
      "(пл21, пл22, , , , пл26, пл27, пл28, пл31, пл32, пл33, пл34, пв12, пв14) =\n"
      "ОбрД(пц1, пв1, пв2, пв3, пл1, пл2, пл3, пл4 | пл31, пл5 | пл32, пл6 | пл33, пл7 | пл34,\n"
      "     пв12, 30)");
  g_autoptr(GRand) random = g_rand_new_with_seed(1424);
  for (int cycle = 0; cycle < CYCLES; cycle++) {
    int settings = g_rand_int_range(random, 0, 512), before = (int)kl_rig_get(rig, "пв12");
    kl_rig_set(rig, "пц1", settings);
    shake_flags(rig, random, 7, 0.25);
    for (int i = 1; i <= 3; i++)
      set_numbered(rig, "пв", i, g_rand_double_range(random, -50, 50));
    if (g_rand_boolean(random) && !(settings & 4))
      kl_rig_set(rig, "пв12", g_rand_int_range(random, 0, 10));
    kl_rig_run(rig, 1);

    int choice = (int)kl_rig_get(rig, "пв12");
    g_assert_cmpint(choice & (choice - 1), ==, 0);
    for (int i = 0; i < 4; i++)
      g_assert_true(flag(rig, 31 + i) == (choice == 1 << i));
    for (int i = 0; i < 3; i++)
      g_assert_false(choice == 1 << i && choice != before && flag(rig, 26 + i));
    check_voted_value(rig, settings);
  }
}

static void test_one_step_at_a_time(void) {
  enum { STEPS = 5 };
  g_autoptr(KlRig) rig = kl_rig_new(
      "(пц1, пц2, пл11, пл12, пл13) = Шаг(!пл1, пл2, пл3 & пл4, 5, пц3, пл5, !пл6, пц4, пц5)");
  g_autoptr(GRand) random = g_rand_new_with_seed(1519);
  unsigned seen = 0;
  for (int cycle = 0; cycle < CYCLES; cycle++) {
    int before = (int)kl_rig_get(rig, "пц1");
    shake_flags(rig, random, 6, 0.2);
    kl_rig_set(rig, "пц3", g_rand_int_range(random, -1, 3));
    kl_rig_set(rig, "пц4", g_rand_int_range(random, 0, 3));
    kl_rig_set(rig, "пц5", g_rand_boolean(random) ? 0 : g_rand_int_range(random, -7, 8));
    kl_rig_run(rig, 1);

    int step = (int)kl_rig_get(rig, "пц1");
    g_assert_true(step >= 0 && step <= STEPS && (before > 0 || step <= 1));
    g_assert_false(flag(rig, 11) && step > 0);
    g_assert_false(flag(rig, 1) && step > 0 && !flag(rig, 12));
    if (!flag(rig, 1) && flag(rig, 12))
      g_assert_true(flag(rig, 13) == !flag(rig, 6));
    if (flag(rig, 13)) {
      g_assert_true(step > 0 && !flag(rig, 6) && (before == 0 || before == step));
      seen |= 1U << (step - 1);
    }
  }
  g_assert_cmpuint(seen, ==, (1U << STEPS) - 1);
}

static void test_platforms(void) {
  static const struct {
    const char *name;
    KlAvailability since;
  } blocks[] = {
    { "AVR_C2", { KL_PLATFORM_NEVER, KL_PLATFORM_VERSION(7, 0) } },
    { "AVR_U2", { KL_PLATFORM_NEVER, KL_PLATFORM_VERSION(7, 0) } },
    { "DOT1", { 0, 0 } },
    { "ProcD", { KL_PLATFORM_NEVER, 0 } },
    { "STEP", { KL_PLATFORM_VERSION(2, 0), KL_PLATFORM_VERSION(7, 0) } },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(blocks); i++) {
    KlAvailability since = kl_entry_get_availability(kl_catalogue_find(blocks[i].name));
    g_assert_cmpint(since.station, ==, blocks[i].since.station);
    g_assert_cmpint(since.controller, ==, blocks[i].since.controller);
  }
}

/* Pins are numbered as in the manual: X`first` to X`last` go with the outputs from Y`output`. */
static void assert_fed_by(const char *name, guint first, guint last, guint output) {
  const KlPin *inputs = kl_catalogue_find(name)->function->inputs;
  for (guint x = first; x <= last; x++)
    g_assert_cmpuint(inputs[x - 1].fed_by, ==, output + x - first);
}

static void test_shared_variables(void) {
  assert_fed_by("ProcD", 8, 12, 9);
  assert_fed_by("DOT1", 4, 5, 7);
  assert_fed_by("DOT1", 6, 11, 1);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/supervision/standby-only-when-armed", test_standby_starts_only_when_armed);
  g_test_add_func("/supervision/level-commands-never-clash", test_level_commands_never_clash);
  g_test_add_func("/supervision/hours-do-not-drift", test_hours_do_not_drift);
  g_test_add_func("/supervision/vote-among-good-sensors", test_vote_lies_among_good_sensors);
  g_test_add_func("/supervision/one-step-at-a-time", test_one_step_at_a_time);
  g_test_add_func("/supervision/platforms", test_platforms);
  g_test_add_func("/supervision/shared-variables", test_shared_variables);
  return g_test_run();
}
