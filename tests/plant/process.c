/* The heater, the lag and the instruments against closed forms, and models that are programs. */
#include "tests/support/plant-rig.h"

#include <math.h>

static KlRig *start(const char *plant, int period_ms) {
  KlRig *rig = kl_plant_rig_new(
      &(KlPlantRigSetup){ .plant = plant, .period_us = (int64_t)period_ms * 1000 });
  kl_rig_run(rig, 1);
  return rig;
}

static void test_heater_is_exact_at_any_period(void) {
  for (int period_ms = 10; period_ms <= 100000; period_ms *= 100) {
    g_autoptr(KlRig) rig =
        start("<heater name='Т' rating='6' load='50' capacity='10' loss='0.1'/>"
              "<heater name='Термос' rating='1' capacity='50'/>"
              "<heater name='Поток' rating='41.86' capacity='1' flow='3.6' inlet='5'/>",
              period_ms);
    kl_rig_run_seconds(rig, 100);
    kl_assert_near(rig, "Т.temperature", 20 + 30 * (1 - exp(-1)), 1e-6);
    kl_assert_near(rig, "Термос.temperature", 22, 1e-6);
    kl_assert_near(rig, "Поток.temperature", 15, 1e-6);
  }
}

static void test_heater_faults(void) {
  g_autoptr(KlRig) rig = start("<heater name='Т' rating='6' capacity='10'/>", 100);
  kl_rig_inject(rig, "Т:stuck");
  kl_rig_set(rig, "Т.on", 0);
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "Т.heat", 6);
  kl_rig_inject(rig, "Т:trip");
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "Т.heat", 0);
}

/* At 1 ms the delay no longer has a slot for each cycle, and at 2 s it is no whole number of them.
 */
static void test_lag_answers_a_step_late(void) {
  static const struct {
    int period_ms;
    double tolerance;
  } runs[] = { { 100, 1e-9 }, { 1000, 1e-9 }, { 1, 0.01 }, { 2000, 0.2 } };
  for (size_t i = 0; i < G_N_ELEMENTS(runs); i++) {
    g_autoptr(KlRig) rig = start(
        "<lag name='Л' gain='2' offset='1' initial='1' time='5s' delay='3s'/>", runs[i].period_ms);
    kl_rig_run_seconds(rig, 4);
    kl_rig_set(rig, "Л.input", 5);
    kl_rig_run_seconds(rig, 2);
    kl_assert_value(rig, "Л.output", 1);
    kl_rig_run_seconds(rig, 6);
    kl_assert_near(rig, "Л.output", 1 + 10 * (1 - exp(-1)), runs[i].tolerance);
  }
}

static void test_transmitter_noise(void) {
  enum { SAMPLES = 4000 };
  g_autoptr(KlRig) rig =
      start("<transmitter name='Д' input='4' gain='10' offset='2' noise='0.5'/>", 100);
  double sum = 0, squares = 0;
  for (int i = 0; i < SAMPLES; i++) {
    kl_rig_run(rig, 1);
    double error = kl_rig_get(rig, "Д.output") - 42;
    sum += error;
    squares += error * error;
  }
  g_assert_cmpfloat_with_epsilon(sum / SAMPLES, 0, 0.03);
  g_assert_cmpfloat_with_epsilon(sqrt(squares / SAMPLES), 0.5, 0.03);
}

static void test_damping_and_hysteresis(void) {
  g_autoptr(KlRig) rig = start("<transmitter name='Д' input='10' damping='1s'/><switch name='Р' "
                               "input='Д.output' limit='5' hysteresis='2'/>",
                               100);
  kl_assert_value(rig, "Д.output", 10);
  kl_rig_set(rig, "Д.input", 0);
  kl_rig_run_seconds(rig, 1);
  kl_assert_near(rig, "Д.output", 10 * exp(-1), 1e-9);
  kl_assert_value(rig, "Р.above", 1);
  kl_rig_run(rig, 3);
  kl_assert_value(rig, "Р.above", 0);
}

static void test_program_as_a_model(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_new(
      &(KlPlantRigSetup){ .program = "пв1 = ВА1",
                          .plant_program = "Программа Объект Начало ВА1 = ВА1 + 25 Конец",
                          .table = "name,board,input\nВА1,1,1\n" });
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "пв1", 25);
  kl_assert_value(rig, "ВА1.raw", 8);
  kl_rig_inject(rig, "ВА1:freeze");
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "пв1", 25);
  kl_rig_clear(rig, "ВА1:freeze");
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "пв1", 75);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/heater/exact", test_heater_is_exact_at_any_period);
  g_test_add_func("/heater/faults", test_heater_faults);
  g_test_add_func("/lag/step", test_lag_answers_a_step_late);
  g_test_add_func("/transmitter/noise", test_transmitter_noise);
  g_test_add_func("/transmitter/damping", test_damping_and_hysteresis);
  g_test_add_func("/program/as-a-model", test_program_as_a_model);
  return g_test_run();
}
