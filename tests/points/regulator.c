#include "tests/points/plant.h"

#include <math.h>

/* ВА1 has a scale of 200, so a gain of 2 is one per cent of output for each unit of error. */
#define TABLE(type, automatic, feedback)                                                       \
  "name,board,input,max,initial,regulator,measurement,set_point,automatic,gain,integral_time," \
  "travel_time,min_pulse,feedback\nВА1,1,1,200,40\nВА2,1,2,,30\n"                          \
  "АВ1,2,1,100,20," type ",ВА1,120," automatic ",2,40,100,2," feedback "\n"

/* A valve at `position` per cent heats to twice that, with a lag of 30 s. */
typedef struct {
  double position, temperature;
  int shortest_pulse, pulse, direction;
} Heater;

static void move_valve(Heater *heater, int direction) {
  if (direction != heater->direction && heater->direction != 0)
    heater->shortest_pulse = MIN(heater->shortest_pulse, heater->pulse);
  heater->pulse = direction == heater->direction ? heater->pulse + 1 : 1;
  heater->direction = direction;
  heater->position = CLAMP(heater->position + direction, 0, 100);
}

static void run_loop(KlRig *rig, Heater *heater, int cycles) {
  for (int i = 0; i < cycles; i++) {
    kl_rig_set(rig, "ВА1", heater->temperature);
    kl_rig_set(rig, "ВА2", heater->position);
    kl_rig_run(rig, 1);
    if (kl_rig_get(rig, "АВ1.regulator") == 2)
      move_valve(heater, (int)(kl_rig_get(rig, "АВ1.more") - kl_rig_get(rig, "АВ1.less")));
    else
      heater->position = (kl_rig_get(rig, "АВ1.raw") - 4) / 16 * 100;
    heater->temperature += (2 * heater->position - heater->temperature) / 30;
  }
}

static void test_law(void) {
  g_autoptr(KlRig) rig = kl_plant_new(TABLE("1", "1", ""), "");
  /* 20 + 10 × (1 + t / 40) */
  kl_plant_assert(rig, "ВА1", "110 . .", "АВ1", "30.25 30.5 30.75");
}

static void test_analog_loop_settles(void) {
  g_autoptr(KlRig) rig = kl_plant_new(TABLE("1", "1", ""), "");
  Heater heater = { .position = 20, .temperature = 40 };
  run_loop(rig, &heater, 600);
  g_assert_cmpfloat_with_epsilon(heater.temperature, 120, 0.01);
  g_assert_cmpfloat_with_epsilon(heater.position, 60, 0.01);
}

static void test_modes_change_without_a_bump(void) {
  g_autoptr(KlRig) rig = kl_plant_new(TABLE("1", "0", ""), "");
  kl_plant_assert(rig, "АВ1", ". 500 35", "АВ1", "20 100 35");
  /* Only the integral acts: 80 / 40 a second. */
  kl_plant_assert(rig, "АВ1.автомат", "1 . 0 .", "АВ1", "37 39 39 39");
}

static void test_bad_measurement_holds_the_output(void) {
  g_autoptr(KlRig) rig = kl_plant_new(TABLE("1", "1", ""), "");
  kl_plant_assert(rig, "ВА1.raw", "12.8 0 . 12", "АВ1", "30.25 30.25 30.25 30.75");
}

static void test_manual_pulses(void) {
  g_autoptr(KlRig) rig = kl_plant_new(TABLE("2", "0", ""), "");
  kl_plant_assert(rig, "АВ1", "21 23 . . . 21 . .", "АВ1.raw", "0 1 1 1 0 -1 -1 0");
  g_assert_cmpfloat(kl_rig_get(rig, "АВ1.actuator_position"), ==, 21);
}

static void test_valve_with_feedback_stays_at_the_start(void) {
  g_autoptr(KlRig) rig = kl_plant_new(TABLE("2", "0", "ВА2"), "");
  kl_plant_assert(rig, "", ". .", "АВ1.raw", "0 0");
  g_assert_cmpfloat(kl_rig_get(rig, "АВ1"), ==, 30);
}

/* Without feedback, the valve is really 70 % further open than the regulator reckons. */
static void test_pulse_loop_settles(void) {
  const char *const tables[] = { TABLE("2", "1", "ВА2"), TABLE("2", "1", "") };
  for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
    g_autoptr(KlRig) rig = kl_plant_new(tables[i], "");
    Heater heater = { .position = 90, .temperature = 180, .shortest_pulse = G_MAXINT };
    run_loop(rig, &heater, 1500);
    for (int cycle = 0; cycle < 300; cycle++) {
      run_loop(rig, &heater, 1);
      g_assert_cmpfloat_with_epsilon(heater.temperature, 120, 3);
    }
    g_assert_cmpint(heater.shortest_pulse, >=, 2);
  }
}

static void test_wild_settings_leave_a_sound_output(void) {
  const char *const names[] = { "АВ1",
                                "АВ1.gain",
                                "АВ1.set_point",
                                "АВ1.integral_time",
                                "АВ1.derivative_time",
                                "АВ1.travel_time",
                                "АВ1.min_pulse",
                                "АВ1.automatic",
                                "АВ1.feedback",
                                "АВ1.measurement",
                                "АВ1.actuator_position",
                                "ВА1",
                                "ВА1.max",
                                "ВА1.sensor",
                                "ВА2.min" };
  const double values[] = { 0, 1, 2, 6, -1, 50, 1e38, -1e38, NAN, INFINITY };
  g_autoptr(KlRig) rig = kl_plant_new(TABLE("1", "1", "ВА2"), "");
  for (int i = 0; i < 5000; i++) {
    kl_rig_set(rig, names[g_test_rand_int_range(0, G_N_ELEMENTS(names))],
               values[g_test_rand_int_range(0, G_N_ELEMENTS(values))]);
    kl_rig_set(rig, "АВ1.regulator", 1 + i / 100 % 2);
    kl_rig_run(rig, 1);
    g_assert_true(kl_rig_get(rig, "АВ1") >= 0 && kl_rig_get(rig, "АВ1") <= 100);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/regulator/law", test_law);
  g_test_add_func("/regulator/analog-loop-settles", test_analog_loop_settles);
  g_test_add_func("/regulator/modes-change-without-a-bump", test_modes_change_without_a_bump);
  g_test_add_func("/regulator/bad-measurement-holds-the-output",
                  test_bad_measurement_holds_the_output);
  g_test_add_func("/regulator/manual-pulses", test_manual_pulses);
  g_test_add_func("/regulator/valve-with-feedback-stays-at-the-start",
                  test_valve_with_feedback_stays_at_the_start);
  g_test_add_func("/regulator/pulse-loop-settles", test_pulse_loop_settles);
  g_test_add_func("/regulator/wild-settings-leave-a-sound-output",
                  test_wild_settings_leave_a_sound_output);
  return g_test_run();
}
