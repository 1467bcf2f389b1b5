/* projects/tank does what its comments promise. */
#include "tests/support/plant-rig.h"

enum { CYCLES_PER_SECOND = 10 };

static KlRig *open_tank(void) {
  KlRig *rig = kl_plant_rig_open("projects/tank");
  /* The model has the period as a constant of its own. */
  kl_assert_near(rig, "Такт",
                 (double)kl_image_header(kl_runtime_get_image(rig->runtime))->period_us / 1e6,
                 1e-6);
  return rig;
}

static int count_events(const KlRig *rig, const char *prefix) {
  int count = 0;
  for (guint i = 0; i < rig->events->len; i++)
    count += g_str_has_prefix(((const KlEvent *)rig->events->pdata[i])->text, prefix);
  return count;
}

/* The band is 5 either way; the lags of the pump and the filter add to it. */
static void expect_level_held(KlRig *rig, double set_point) {
  for (int i = 0; i < 120 * CYCLES_PER_SECOND; i++) {
    kl_rig_run(rig, 1);
    g_assert_cmpfloat_with_epsilon(kl_rig_get(rig, "Объект.Заполнение"), set_point, 10);
  }
}

static void test_moves_by_itself(void) {
  g_autoptr(KlRig) rig = open_tank();
  kl_rig_run_seconds(rig, 20);
  g_assert_cmpint(count_events(rig, "Насос включён"), >=, 2);
  g_assert_cmpint(count_events(rig, "Насос выключен"), >=, 1);
  expect_level_held(rig, 60);
  g_assert_cmpint(count_events(rig, "Насос в"), ==, rig->events->len);
}

static void test_follows_the_set_point(void) {
  g_autoptr(KlRig) rig = open_tank();
  kl_rig_set(rig, "РВ1", 75);
  kl_rig_run_seconds(rig, 20);
  expect_level_held(rig, 75);
}

static void test_pump_fault_raises_the_low_alarm(void) {
  g_autoptr(KlRig) rig = open_tank();
  kl_rig_run_seconds(rig, 1);
  kl_rig_set(rig, "ВД2", 1);
  for (int i = 0; i < 30 * CYCLES_PER_SECOND && kl_rig_get(rig, "АВ1") > 20; i++)
    kl_rig_run(rig, 1);
  g_assert_cmpint(count_events(rig, "Насос остановлен: авария"), ==, 1);
  kl_rig_run(rig, 3 * CYCLES_PER_SECOND - 1);
  g_assert_cmpfloat(kl_rig_get(rig, "ДВ2"), ==, 0);
  kl_rig_run(rig, 1);
  g_assert_cmpfloat(kl_rig_get(rig, "ДВ2"), ==, 1);

  kl_rig_set(rig, "ВД2", 0);
  kl_rig_run_seconds(rig, 20);
  g_assert_cmpfloat(kl_rig_get(rig, "ДВ2"), ==, 0);
  g_assert_cmpint(count_events(rig, "Низкий уровень — тревога"), ==, 1);
  g_assert_cmpint(count_events(rig, "Низкий уровень — снова норма"), ==, 1);
}

static void test_high_alarm_stops_the_pump(void) {
  g_autoptr(KlRig) rig = open_tank();
  kl_rig_set(rig, "РВ1", 100);
  kl_rig_set(rig, "РВ2", 0);
  kl_rig_run_seconds(rig, 20);
  g_assert_cmpfloat(kl_rig_get(rig, "ДВ3"), ==, 1);
  g_assert_cmpfloat(kl_rig_get(rig, "ДВ1"), ==, 0);
}

static void test_switch_keeps_the_pump_off(void) {
  g_autoptr(KlRig) rig = open_tank();
  kl_rig_set(rig, "ВД1", 0);
  kl_rig_run_seconds(rig, 20);
  g_assert_cmpint(count_events(rig, "Насос"), ==, 0);
  g_assert_cmpfloat(kl_rig_get(rig, "ВА1"), <, 20);
}

static void test_the_report_prints_on_request(void) {
  g_autoptr(KlRig) rig = open_tank();
  kl_rig_set(rig, "ВД3", 1);
  kl_rig_run_seconds(rig, 1);
  g_assert_cmpint(count_events(rig, "Ведомость будет готова"), ==, 1);
  kl_rig_set(rig, "ВД3", 0);
  kl_rig_run_seconds(rig, 3600);
  g_assert_cmpint(count_events(rig, "“Часовая ведомость”"), ==, 0);
  kl_rig_set(rig, "ВД3", 1);
  kl_rig_run_seconds(rig, 1);
  g_assert_cmpint(count_events(rig, "“Часовая ведомость”"), ==, 1);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/tank/moves-by-itself", test_moves_by_itself);
  g_test_add_func("/tank/follows-the-set-point", test_follows_the_set_point);
  g_test_add_func("/tank/pump-fault-raises-the-low-alarm", test_pump_fault_raises_the_low_alarm);
  g_test_add_func("/tank/high-alarm-stops-the-pump", test_high_alarm_stops_the_pump);
  g_test_add_func("/tank/switch-keeps-the-pump-off", test_switch_keeps_the_pump_off);
  g_test_add_func("/tank/the-report-prints-on-request", test_the_report_prints_on_request);
  return g_test_run();
}
