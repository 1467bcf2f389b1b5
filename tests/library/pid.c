/* ПИД in closed loop with a plant 2/(10p+1), which is computed here. */
#include "tests/support/rig.h"

#include <math.h>

enum { PLANT_GAIN = 2, PLANT_TIME = 10 };

typedef struct {
  KlRig *rig;
  double period, level;
} Loop;

/* With Ti equal to the plant's time and K of 1, the closed loop is 1/(5p+1). */
static void set_up(Loop *loop, gconstpointer period_ms) {
  g_autoptr(KlProgram) program =
      kl_rig_compile("Глобальные_Переменные Начало\n"
                     "  Вещ32 goal, level, valve, td  Вещ32 gain = 1  Вещ32 ti = 10  Лог manual\n"
                     "Конец\n"
                     "Программа П Начало\n"
                     "  valve = ПИД(1, goal, level, gain, ti, td, 0, 100, manual, valve)\n"
                     "Конец");
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.period_us = (int64_t)GPOINTER_TO_INT(period_ms) * 1000;
  *loop = (Loop){ .rig = kl_rig_new_full(program, &settings, NULL),
                  .period = GPOINTER_TO_INT(period_ms) / 1000.0 };
}

static void tear_down(Loop *loop, gconstpointer unused) { kl_rig_free(loop->rig); }

/* Returns how far the valve moved. */
static double step(Loop *loop) {
  double before = kl_rig_get(loop->rig, "valve");
  kl_rig_set(loop->rig, "level", loop->level);
  kl_rig_run(loop->rig, 1);
  double valve = kl_rig_get(loop->rig, "valve");
  g_assert_true(valve >= 0 && valve <= 100);
  loop->level += (PLANT_GAIN * valve - loop->level) * -expm1(-loop->period / PLANT_TIME);
  return fabs(valve - before);
}

static void run_for(Loop *loop, double seconds) {
  for (long i = lround(seconds / loop->period); i > 0; i--)
    step(loop);
}

static void test_step_response(Loop *loop, gconstpointer unused) {
  step(loop);
  kl_rig_set(loop->rig, "goal", 50);
  for (int seconds = 1; seconds <= 60; seconds++) {
    run_for(loop, 1);
    g_assert_cmpfloat_with_epsilon(loop->level, 50 * -expm1(-seconds / 5.0), 5 * loop->period);
  }
}

static void test_no_windup(Loop *loop, gconstpointer unused) {
  /* The plant reaches 200 at most. Wound up, the valve would stay open for 5 minutes. */
  kl_rig_set(loop->rig, "goal", 250);
  run_for(loop, 300);
  g_assert_cmpfloat(kl_rig_get(loop->rig, "valve"), ==, 100);
  kl_rig_set(loop->rig, "goal", 150);
  step(loop);
  g_assert_cmpfloat(kl_rig_get(loop->rig, "valve"), <, 100);
  run_for(loop, 100);
  g_assert_cmpfloat_with_epsilon(loop->level, 150, 0.1);
}

static void test_bumpless_transfer(Loop *loop, gconstpointer unused) {
  kl_rig_set(loop->rig, "goal", 50);
  kl_rig_set(loop->rig, "td", 1);
  run_for(loop, 3);
  kl_rig_set(loop->rig, "manual", 1);
  g_assert_cmpfloat(step(loop), ==, 0);
  kl_rig_set(loop->rig, "valve", 70);
  run_for(loop, 150);
  g_assert_cmpfloat_with_epsilon(loop->level, 140, 0.01);
  kl_rig_set(loop->rig, "manual", 0);
  /* Only the integral of an error of 90 moves it. */
  g_assert_cmpfloat_with_epsilon(step(loop), 90 * loop->period / 10, 0.001);
  run_for(loop, 150);
  g_assert_cmpfloat_with_epsilon(loop->level, 50, 0.01);
}

/* In the cycle of the change, the valve is where it would have been without it. */
static void test_bumpless_tuning(Loop *loop, gconstpointer period_ms) {
  static const struct {
    const char *name;
    double value;
  } changes[] = { { "gain", 3 }, { "gain", 0.2 }, { "td", 0 }, { "td", 3 }, { "ti", 0 } };
  kl_rig_set(loop->rig, "goal", 50);
  kl_rig_set(loop->rig, "td", 1);
  run_for(loop, 3);
  step(loop);
  for (guint i = 0; i < G_N_ELEMENTS(changes); i++) {
    Loop retuned;
    set_up(&retuned, period_ms);
    kl_rig_set(retuned.rig, "goal", 50);
    kl_rig_set(retuned.rig, "td", 1);
    run_for(&retuned, 3);
    kl_rig_set(retuned.rig, changes[i].name, changes[i].value);
    step(&retuned);
    /* But for the integral's step, at the new rate. */
    g_assert_cmpfloat_with_epsilon(kl_rig_get(retuned.rig, "valve"), kl_rig_get(loop->rig, "valve"),
                                   7 * loop->period);
    tear_down(&retuned, NULL);
  }
}

static void test_recovers_from_wild_samples(Loop *loop, gconstpointer unused) {
  static const double samples[] = { NAN, INFINITY, -INFINITY, 3e38, -3e38 };
  kl_rig_set(loop->rig, "goal", 50);
  kl_rig_set(loop->rig, "td", 1);
  for (guint i = 0; i < G_N_ELEMENTS(samples); i++) {
    kl_rig_set(loop->rig, "level", samples[i]);
    kl_rig_run(loop->rig, 1);
    run_for(loop, 150);
    g_assert_cmpfloat_with_epsilon(loop->level, 50, 0.01);
  }
}

int main(int argc, char **argv) {
  static const struct {
    const char *name;
    void (*run)(Loop *loop, gconstpointer period_ms);
  } tests[] = {
    { "step-response", test_step_response },
    { "no-windup", test_no_windup },
    { "bumpless-transfer", test_bumpless_transfer },
    { "bumpless-tuning", test_bumpless_tuning },
    { "recovers-from-wild-samples", test_recovers_from_wild_samples },
  };
  static const int periods_ms[] = { 20, 100, 1000 };
  g_test_init(&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(tests); i++) {
    for (guint j = 0; j < G_N_ELEMENTS(periods_ms); j++) {
      g_autofree char *path = g_strdup_printf("/pid/%s/%d-ms", tests[i].name, periods_ms[j]);
      g_test_add(path, Loop, GINT_TO_POINTER(periods_ms[j]), set_up, tests[i].run, tear_down);
    }
  }
  return g_test_run();
}
