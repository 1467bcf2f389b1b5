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

/* 10 hours in steps of 100 ms, which a sum of Вещ32 steps would miss by minutes. */
static void test_counts_do_not_drift(void) {
  g_autoptr(KlProgram) program =
      kl_rig_compile("пв1 = ТаймС(1, 1, 0, 0)  пв2 = ТаймМ(1, 1, 0, 0)\n"
                     "пв3 = ТаймЧ(1, 1, 0, 0)\n"
                     "(пл1, пл2, пв4) = ТЧП(1, 9.9, 0.1, 1, 0, 0, 0, 0)\n"
                     "пв5 = Инт(1, 1, 1, 0, 1e6, 0, 0, 0, 0)");
  g_autoptr(KlRig) rig = start(program, 100000);
  kl_rig_run(rig, 360000);
  g_assert_cmpfloat(kl_rig_get(rig, "пл1"), ==, 1);
  kl_rig_run(rig, 1);
  g_assert_cmpfloat(kl_rig_get(rig, "пл1"), ==, 0);
  g_assert_cmpfloat(kl_rig_get(rig, "пв1"), ==, 36000);
  g_assert_cmpfloat(kl_rig_get(rig, "пв2"), ==, 600);
  g_assert_cmpfloat(kl_rig_get(rig, "пв3"), ==, 10);
  g_assert_cmpfloat(kl_rig_get(rig, "пв4"), ==, 10);
  g_assert_cmpfloat(kl_rig_get(rig, "пв5"), ==, 36000);
}

static const int periods_ms[] = { 1, 10, 100, 250, 1000, 60000 };

static void test_step_responses(void) {
  g_autoptr(KlProgram) program =
      kl_rig_compile("пв2 = Диф(1, пв1, 3, 2)  пв3 = Инт(1, пв1, 4, -1e9, 1e9, 0, 0, 0, 7)");
  for (guint i = 0; i < G_N_ELEMENTS(periods_ms); i++) {
    g_autoptr(KlRig) rig = start(program, (int64_t)periods_ms[i] * 1000);
    double period = periods_ms[i] / 1000.0;
    kl_rig_run(rig, 1);
    kl_rig_set(rig, "пв1", 10);
    for (int cycle = 0; cycle < 2000; cycle++) {
      kl_rig_run(rig, 1);
      double derivative = kl_rig_get(rig, "пв2"), integral = 7 + 10 * (cycle + 1) * period / 4;
      g_assert_cmpfloat_with_epsilon(derivative, 30 * exp(-cycle * period / 2), 1e-5);
      g_assert_cmpfloat(derivative, >=, 0);
      g_assert_cmpfloat_with_epsilon(kl_rig_get(rig, "пв3"), integral, integral * 1e-7);
    }
  }
}

/* The steady responses to sin t. Sampling shifts them by up to half a period. */
static void test_sine_responses(void) {
  g_autoptr(KlProgram) program =
      kl_rig_compile("пв2 = Фил(1, пв1, 0.5)  пв3 = Диф(1, пв1, 2, 0.5)\n"
                     "пв4 = Инт(1, пв1, 2, -9, 9, 0, 0, 0, 0)");
  for (int period_ms = 2; period_ms <= 200; period_ms *= 10) {
    g_autoptr(KlRig) rig = start(program, (int64_t)period_ms * 1000);
    double period = period_ms / 1000.0;
    for (int ms = 0; ms < 14000; ms += period_ms) {
      double t = ms / 1000.0, lag = (sin(t) - 0.5 * cos(t)) / 1.25;
      kl_rig_set(rig, "пв1", sin(t));
      kl_rig_run(rig, 1);
      if (t < 7)
        continue;
      g_assert_cmpfloat_with_epsilon(kl_rig_get(rig, "пв2"), lag, 0.6 * period);
      g_assert_cmpfloat_with_epsilon(kl_rig_get(rig, "пв3"), 2 * (sin(t) - lag), 1.2 * period);
      g_assert_cmpfloat_with_epsilon(kl_rig_get(rig, "пв4"), (1 - cos(t)) / 2, 0.3 * period);
    }
  }
}

static void test_delay_shifts_a_ramp(void) {
  g_autoptr(KlProgram) program = kl_rig_compile("пц1 = пц1 + 1  пц2 = Зап(1, пц1, пв1)");
  for (guint i = 0; i < G_N_ELEMENTS(periods_ms); i++) {
    for (int cycles = 0; cycles <= 100; cycles++) {
      g_autoptr(KlRig) rig = start(program, (int64_t)periods_ms[i] * 1000);
      kl_rig_set(rig, "пв1", cycles * periods_ms[i] / 1000.0);
      for (int cycle = 10; cycle <= 250; cycle += 10) {
        kl_rig_run(rig, 10);
        g_assert_cmpfloat(kl_rig_get(rig, "пц2"), ==, MAX(cycle - cycles, 1));
      }
      g_assert_cmpuint(rig->events->len, ==, 0);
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
  g_test_add_func("/counts/do-not-drift", test_counts_do_not_drift);
  g_test_add_func("/dynamics/step-responses", test_step_responses);
  g_test_add_func("/dynamics/sine-responses", test_sine_responses);
  g_test_add_func("/delay/shifts-a-ramp", test_delay_shifts_a_ramp);
  g_test_add_func("/filter/follows-its-equation", test_filter_follows_its_equation);
  g_test_add_func("/clock/is-local", test_clock_is_local);
  return g_test_run();
}
