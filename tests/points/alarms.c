#include "engine/points/database.h"
#include "tests/points/plant.h"

#define LIMITS                                                                       \
  "name,position,initial,low_alarm,low_warning,high_warning,high_alarm,hysteresis\n" \
  "ВА1,LT-1,50,10,20,70,90,2\nРВ2,,50,,,60\n"

static void acknowledge(KlRig *rig, uint32_t point) {
  KlAcknowledgement command = { point };
  kl_runtime_command(rig->runtime, &kl_database_service, &command, sizeof command);
}

static void test_limits_and_hysteresis(void) {
  g_autoptr(KlRig) rig = kl_plant_new(LIMITS, "");
  kl_plant_assert(rig, "ВА1", "70 71.25 68.5 nan 68 95 89 5 12 22", "ВА1.нарушения",
                  "0 4 4 4 0 12 12 3 2 0");
  kl_plant_assert_events(rig, "2 Предупреждение1 LT-1: ВПГ=70.0000 значение ПРМ=71.2500\n"
                              "5 Норма1 LT-1: Норма по ВПГ значение ПРМ=68.0000\n"
                              "6 Предупреждение1 LT-1: ВПГ=70.0000 значение ПРМ=95.0000\n"
                              "6 Авария1 LT-1: ВАГ=90.0000 значение ПРМ=95.0000\n"
                              "8 Норма1 LT-1: Норма по ВАГ значение ПРМ=5.0000\n"
                              "8 Норма1 LT-1: Норма по ВПГ значение ПРМ=5.0000\n"
                              "8 Предупреждение1 LT-1: НПГ=20.0000 значение ПРМ=5.0000\n"
                              "8 Авария1 LT-1: НАГ=10.0000 значение ПРМ=5.0000\n"
                              "9 Норма1 LT-1: Норма по НАГ значение ПРМ=12.0000\n"
                              "10 Норма1 LT-1: Норма по НПГ значение ПРМ=22.0000\n");
}

static void test_new_until_acknowledged(void) {
  g_autoptr(KlRig) rig = kl_plant_new(LIMITS, "Если пл9 { Квит(1, 1) } пл1 = СПГ() пл2 = САГ()");
  kl_plant_assert(rig, "ВА1", "50 75 50 75", "пл1", "0 1 1 1");
  kl_plant_assert(rig, "пл9", "1 0 .", "пл1", "0 0 0");
  kl_plant_assert(rig, "ВА1", "95", "пл2", "1");
  kl_plant_assert(rig, "РВ2", "61", "пл1", "1");
  kl_plant_assert(rig, "пл9", "1 0", "пл1", "1 1");
  g_assert_cmpfloat(kl_rig_get(rig, "пл2"), ==, 0);
}

static void test_operator_acknowledges(void) {
  g_autoptr(KlRig) rig = kl_plant_new(LIMITS, "пл1 = СПГ()");
  kl_rig_set(rig, "РВ2", 99);
  kl_plant_assert(rig, "ВА1", "75", "пл1", "1");
  const KlEvent *event = rig->events->pdata[1];
  g_assert_cmpstr(event->position, ==, "РВ2");
  acknowledge(rig, event->point);
  kl_plant_assert(rig, "", ".", "РВ2.new_alarms", "0");
  kl_plant_assert(rig, "", ".", "пл1", "1");
  acknowledge(rig, KL_ALL_POINTS);
  kl_plant_assert(rig, "", ".", "пл1", "0");
}

static void test_program_sets_a_limit(void) {
  g_autoptr(KlRig) rig = kl_rig_new("ВА1.а14 = пв1 ВА1 = 50");
  kl_plant_assert(rig, "пв1", "0 60 40 55 0", "ВА1.alarms", "0 0 4 0 4");
}

static void test_user_sets_a_limit_of_zero(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пв1 = ВА1 пл1 = САГ()");
  kl_rig_set(rig, "ВА1.НАГ", 0);
  kl_plant_assert(rig, "ВА1", "0 -1", "пл1", "0 1");
}

static void test_computed_value_has_no_alarm_before_it_is_computed(void) {
  g_autoptr(KlRig) rig = kl_plant_new("name,low_alarm,rise_limit\nВА1,10,1\n", "ВА1 = 50");
  kl_rig_run(rig, 3);
  kl_plant_assert_events(rig, "");
}

static void test_rate_of_change(void) {
  g_autoptr(KlRig) rig =
      kl_plant_new("name,board,input,rise_limit,fall_limit\nВА1,1,1,0.1,5\n", "пл1 = ССК()");
  kl_plant_assert(rig, "ВА1", "50 50.1 50.2 50.3 45.3", "пл1", "0 0 0 0 0");
  kl_plant_assert(rig, "ВА1", "46 46 40 40", "ВА1.alarms", "512 0 256 0");
  /* The way back from a bad value is no rise. */
  kl_plant_assert(rig, "ВА1", "-99 90", "ВА1.alarms", "1024 0");
  g_assert_cmpfloat(kl_rig_get(rig, "пл1"), ==, 1);
}

static void test_program_declares_a_value_bad(void) {
  g_autoptr(KlRig) rig = kl_plant_new(LIMITS, "ВА1.качество = пц1 ВА1 = 99 пл1 = СДГ()");
  kl_plant_assert(rig, "пц1", "0 0 192", "ВА1.alarms", "1024 1024 12");
  g_assert_cmpfloat(kl_rig_get(rig, "пл1"), ==, 1);
}

static void test_deviation_and_actuator(void) {
  g_autoptr(KlRig) rig = kl_plant_new(
      "name,initial,measurement,set_point,deviation_low,deviation_high,actuator_low,actuator_high\n"
      "АВ1,50,ВА1,40,5,10,0,90\nВА1,40\n",
      "пл1 = СЗД() пл2 = СИМ()");
  kl_plant_assert(rig, "ВА1", "50 35 51", "пл1", "0 0 1");
  kl_plant_assert(rig, "ВА1", ". 34 40", "АВ1.alarms", "128 64 0");
  kl_plant_assert(rig, "АВ1", "90 91", "пл2", "0 1");
  kl_plant_assert(rig, "АВ1", ". -1 0", "АВ1.alarms", "32 16 0");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/alarms/limits-and-hysteresis", test_limits_and_hysteresis);
  g_test_add_func("/alarms/new-until-acknowledged", test_new_until_acknowledged);
  g_test_add_func("/alarms/operator-acknowledges", test_operator_acknowledges);
  g_test_add_func("/alarms/program-sets-a-limit", test_program_sets_a_limit);
  g_test_add_func("/alarms/user-sets-a-limit-of-zero", test_user_sets_a_limit_of_zero);
  g_test_add_func("/alarms/computed-value-has-no-alarm-before-it-is-computed",
                  test_computed_value_has_no_alarm_before_it_is_computed);
  g_test_add_func("/alarms/rate-of-change", test_rate_of_change);
  g_test_add_func("/alarms/program-declares-a-value-bad", test_program_declares_a_value_bad);
  g_test_add_func("/alarms/deviation-and-actuator", test_deviation_and_actuator);
  return g_test_run();
}
