/* projects/pump-station does what its comments promise. */
#include "tests/support/plant-rig.h"

#include <math.h>

static KlRig *open_station(void) { return kl_plant_rig_open("projects/pump-station"); }

static KlRig *start_station(void) {
  KlRig *rig = open_station();
  kl_rig_run_seconds(rig, 40);
  g_assert_cmpint(kl_rig_count_events(rig, "Станция в работе"), ==, 1);
  return rig;
}

/* Where the pump's curve meets the town's 10 m, less the level, and the valves' losses. */
static void expect_duty_point(const KlRig *rig) {
  const double metres_per_bar = 10.197;
  double resistance = 12 / pow(200, 2) + metres_per_bar * (1 / pow(600, 2) + 1 / pow(96, 2));
  kl_assert_near(rig, "ВА5", sqrt((60 + kl_rig_get(rig, "Резервуар.level") - 10) / resistance), 2);
}

static void test_starts_against_a_closed_valve(void) {
  g_autoptr(KlRig) rig = open_station();
  kl_rig_run_seconds(rig, 5);
  kl_assert_value(rig, "Н1.speed", 100);
  kl_assert_value(rig, "З1.position", 0);
  kl_rig_run_seconds(rig, 1800);
  expect_duty_point(rig);
  kl_assert_value(rig, "Н2.running", 0);
  kl_assert_near(rig, "Резервуар.percent", 60, 0.5);
  kl_assert_near(rig, "АВ2", 0.5, 0.005);
  kl_assert_value(rig, "АВ3", 0);
  for (guint i = 0; i < rig->events->len; i++)
    g_assert_cmpint(((const KlEvent *)rig->events->pdata[i])->status, ==, KL_STATUS_INFORMATION);
}

static void test_standby_takes_over(const void *fault) {
  g_autoptr(KlRig) rig = start_station();
  kl_rig_inject(rig, fault);
  kl_rig_run_seconds(rig, 1);
  kl_assert_value(rig, "ВД1", 0);
  kl_assert_value(rig, "ВД5", 1);
  kl_rig_run_seconds(rig, 10);
  expect_duty_point(rig);
  g_assert_cmpint(kl_rig_count_events(rig, "АВР"), ==, 1);
}

static void test_standby_under_repair_stays_off(void) {
  g_autoptr(KlRig) rig = start_station();
  kl_rig_set(rig, "ВД27", 1);
  kl_rig_inject(rig, "Н1:trip");
  kl_rig_run_seconds(rig, 10);
  kl_assert_value(rig, "Н2.running", 0);
  g_assert_cmpint(kl_rig_count_events(rig, "Давление в коллекторе упало"), ==, 1);
}

static void test_second_pump_on_duty(void) {
  g_autoptr(KlRig) rig = open_station();
  kl_rig_set(rig, "ВД28", 1);
  kl_rig_run_seconds(rig, 40);
  kl_assert_value(rig, "Н1.running", 0);
  expect_duty_point(rig);
}

static void test_stuck_valve_halts_the_start(void) {
  g_autoptr(KlRig) rig = open_station();
  kl_rig_inject(rig, "З1:stuck");
  kl_rig_run_seconds(rig, 60);
  g_assert_cmpint(kl_rig_count_events(rig, "Задвижка не сошла с места"), ==, 1);
  g_assert_cmpint(kl_rig_count_events(rig, "ждёт оператора"), ==, 1);
  kl_assert_value(rig, "ДВ11", 0);
  kl_rig_clear(rig, "З1:stuck");
  kl_rig_set(rig, "ВД30", 1);
  kl_rig_run_seconds(rig, 10);
  kl_rig_set(rig, "ВД21", 1);
  kl_rig_run_seconds(rig, 30);
  kl_assert_value(rig, "ДВ11", 1);
  expect_duty_point(rig);
}

static void test_one_sensor_cannot_mislead(void) {
  g_autoptr(KlRig) rig = start_station();
  kl_rig_inject(rig, "ВА1:drift=0.5");
  kl_rig_run_seconds(rig, 60);
  kl_assert_near(rig, "ВА10", kl_rig_get(rig, "Резервуар.percent"), 0.6);
  g_assert_cmpint(kl_rig_count_events(rig, "расходится"), ==, 1);
  kl_rig_inject(rig, "ВА2:break");
  kl_rig_run_seconds(rig, 3);
  kl_assert_value(rig, "ВА10.quality", 0);
}

static void test_pumps_do_not_run_dry(void) {
  g_autoptr(KlRig) rig = start_station();
  kl_rig_inject(rig, "К1:power-loss");
  kl_rig_run_seconds(rig, 600);
  kl_assert_near(rig, "Резервуар.percent", 10, 1);
  kl_assert_value(rig, "ВД1", 0);
  kl_assert_value(rig, "ВД5", 0);
}

static void test_stops_and_starts_again(void) {
  g_autoptr(KlRig) rig = start_station();
  kl_rig_set(rig, "ВД20", 0);
  kl_rig_run_seconds(rig, 15);
  kl_assert_value(rig, "Н1.running", 0);
  kl_assert_value(rig, "З1.closed", 1);
  kl_assert_value(rig, "З2.closed", 1);
  kl_rig_set(rig, "ВД20", 1);
  kl_rig_run_seconds(rig, 40);
  expect_duty_point(rig);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/pump-station/start", test_starts_against_a_closed_valve);
  g_test_add_data_func("/pump-station/trip", "Н1:trip", test_standby_takes_over);
  g_test_add_data_func("/pump-station/power-loss", "Н1:power-loss", test_standby_takes_over);
  g_test_add_func("/pump-station/repair", test_standby_under_repair_stays_off);
  g_test_add_func("/pump-station/second-on-duty", test_second_pump_on_duty);
  g_test_add_func("/pump-station/stuck-valve", test_stuck_valve_halts_the_start);
  g_test_add_func("/pump-station/sensors", test_one_sensor_cannot_mislead);
  g_test_add_func("/pump-station/dry-running", test_pumps_do_not_run_dry);
  g_test_add_func("/pump-station/restart", test_stops_and_starts_again);
  return g_test_run();
}
