/* The functions that depend on the clock, over many settings and periods. */
#include "tests/support/rig.h"

#include <math.h>
#include <time.h>

static KlRig *start(KlProgram *program, int64_t period_us) {
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.period_us = period_us;
  return kl_rig_new_full(program, &settings, NULL);
}

/* A delay typed in hundredths ends in the very cycle that it names. */
static void test_timer_ends_on_time(void) {
  g_autoptr(KlProgram) program = kl_rig_compile("пл1 = ТЗ(1, 1, пв1)");
  g_autoptr(GRand) random = g_rand_new_with_seed(125);
  for (int i = 0; i < 300; i++) {
    int hundredths = g_rand_int_range(random, 1, 100000), cycles = g_rand_int_range(random, 1, 20);
    g_autoptr(KlRig) rig = start(program, (int64_t)hundredths * 10000);
    kl_rig_set(rig, "пв1", hundredths * cycles / 100.0);
    kl_rig_run(rig, cycles);
    g_assert_cmpfloat(kl_rig_get(rig, "пл1"), ==, 0);
    kl_rig_run(rig, 1);
    g_assert_cmpfloat(kl_rig_get(rig, "пл1"), ==, 1);
  }
}

static void test_timer_does_not_drift(void) {
  g_autoptr(KlProgram) program = kl_rig_compile("пл1 = ТЗ(1, 1, 3600.1)");
  g_autoptr(KlRig) rig = start(program, 10000);
  kl_rig_run(rig, 360010);
  g_assert_cmpfloat(kl_rig_get(rig, "пл1"), ==, 0);
  kl_rig_run(rig, 1);
  g_assert_cmpfloat(kl_rig_get(rig, "пл1"), ==, 1);
}

static void test_filter_follows_its_equation(void) {
  g_autoptr(KlProgram) program = kl_rig_compile("пв2 = Фил(1, пв1, пв3)");
  g_autoptr(GRand) random = g_rand_new_with_seed(119);
  for (int i = 0; i < 100; i++) {
    int period_ms = g_rand_int_range(random, 1, 5000);
    double from = g_rand_int_range(random, -500, 500), to = g_rand_int_range(random, -500, 500);
    double time_constant = g_rand_int_range(random, 1, 400) / 8.0;
    g_autoptr(KlRig) rig = start(program, (int64_t)period_ms * 1000);
    kl_rig_set(rig, "пв3", time_constant);
    kl_rig_set(rig, "пв1", from);
    kl_rig_run(rig, 1);
    kl_rig_set(rig, "пв1", to);
    for (int cycle = 1; cycle <= 20; cycle++) {
      kl_rig_run(rig, 1);
      double output = kl_rig_get(rig, "пв2"), seconds = cycle * period_ms / 1000.0;
      g_assert_cmpfloat_with_epsilon(output, to + (from - to) * exp(-seconds / time_constant),
                                     1e-4);
      g_assert_true(output >= MIN(from, to) && output <= MAX(from, to));
    }
  }
}

static void test_clock_is_local(void) {
  g_autoptr(KlProgram) program = kl_rig_compile("(пц1, пц2, пц3) = СДата()  пц4 = СВремя()");
  /* 1970-01-01T22:00:00 in UTC. */
  KlRuntimeSettings settings = { .period_us = 1000, .start_us = 22 * G_TIME_SPAN_HOUR };
  g_autoptr(KlRig) rig = kl_rig_new_full(program, &settings, NULL);
  g_setenv("TZ", "MSK-3", TRUE);
  tzset();
  kl_rig_run(rig, 1);
  g_setenv("TZ", "UTC", TRUE);
  tzset();
  g_assert_cmpfloat(kl_rig_get(rig, "пц3"), ==, 2);
  g_assert_cmpfloat(kl_rig_get(rig, "пц4"), ==, 1);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/timer/ends-on-time", test_timer_ends_on_time);
  g_test_add_func("/timer/does-not-drift", test_timer_does_not_drift);
  g_test_add_func("/filter/follows-its-equation", test_filter_follows_its_equation);
  g_test_add_func("/clock/is-local", test_clock_is_local);
  return g_test_run();
}
