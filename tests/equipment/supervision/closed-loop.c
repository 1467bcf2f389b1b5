/* The supervising blocks, in closed loop with the plant models. */
#include "tests/support/plant-rig.h"

#include <math.h>

#define PUMP_CURVE "shutoff-head='40' rated-head='30' rated-flow='60'"

/* One pump holds the header at about 2.9 bar; at 60 % of its speed, at about 1 bar. */
static KlRig *new_network_pumps(void) {
  KlRig *rig = kl_plant_rig_new(&(KlPlantRigSetup){
      .program = "пл21 = ТЗ(1, пл1 & !пл5, 5)\n"
                 "пл22 = ТЗ(2, пл3 & !пл5, 5)\n"
                 "(пл11, пл12, пл13, пл14) =\n"
                 "  AVR_C2(1, пл21, пл1, пл2, 0, !пл6, пл22, пл3, пл4, пл6)",
      .plant = "<source name='Река'/><header name='Напор'/><source name='Сеть'/>"
               "<pipe name='Труба' from='Напор' to='Сеть' kv='35'/>"
               "<pump name='Н1' from='Река' to='Напор' " PUMP_CURVE
               " initial='1' start='пл12' running='пл1' tripped='пл2'/>"
               "<pump name='Н2' from='Река' to='Напор' " PUMP_CURVE
               " start='пл14' running='пл3' tripped='пл4'/>"
               "<switch name='Реле' input='Напор.pressure' limit='2' above='пл5'/>" });
  kl_rig_run_seconds(rig, 30);
  kl_assert_value(rig, "Н1.running", 1);
  kl_assert_value(rig, "Н2.running", 0);
  return rig;
}

static void test_trip_starts_standby(void) {
  g_autoptr(KlRig) rig = new_network_pumps();
  kl_rig_inject(rig, "Н1:trip");
  kl_rig_run_seconds(rig, 20);
  kl_assert_near(rig, "Н2.flow", 60, 1);
  kl_assert_value(rig, "пл13", 1);
  kl_assert_value(rig, "пл14", 0);

  kl_rig_clear(rig, "Н1:trip");
  kl_rig_run_seconds(rig, 20);
  kl_assert_value(rig, "Н1.running", 0);
  kl_rig_inject(rig, "Н2:trip");
  kl_rig_run_seconds(rig, 20);
  kl_assert_near(rig, "Н1.flow", 60, 1);
  kl_assert_value(rig, "пл11", 1);
  kl_assert_value(rig, "пл13", 0);
}

static void test_low_pressure_starts_standby(void) {
  g_autoptr(KlRig) rig = new_network_pumps();
  kl_rig_set(rig, "Н1.set_point", 60);
  kl_rig_run_seconds(rig, 20);
  kl_assert_value(rig, "Н2.running", 1);
  kl_assert_value(rig, "Реле.above", 1);
}

static void test_pump_in_repair_stays_off(void) {
  g_autoptr(KlRig) rig = new_network_pumps();
  kl_rig_set(rig, "пл6", 1);
  kl_rig_inject(rig, "Н1:trip");
  kl_rig_run_seconds(rig, 20);
  kl_assert_value(rig, "Н2.running", 0);
  kl_assert_value(rig, "Реле.above", 0);
}

typedef struct {
  double least_level, most_level, seconds_on[2];
} Drainage;

static Drainage drain(KlRig *rig, double inflow) {
  Drainage seen = { .least_level = INFINITY };
  kl_rig_set(rig, "Приямок.inflow", inflow);
  for (int second = 0; second < 1800; second++) {
    kl_rig_run_seconds(rig, 1);
    seen.least_level = fmin(seen.least_level, kl_rig_get(rig, "Приямок.level"));
    seen.most_level = fmax(seen.most_level, kl_rig_get(rig, "Приямок.level"));
    seen.seconds_on[0] += kl_rig_get(rig, "Н1.running");
    seen.seconds_on[1] += kl_rig_get(rig, "Н2.running");
  }
  return seen;
}

/* A pump lifts about 65 m³/h, so one is enough for an inflow of 30, and two for 90. */
static void test_sump_stays_between_its_marks(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_new(&(KlPlantRigSetup){
      .program = "(пл11, пл12, пл13, пл14) = AVR_U2(1, 0, 0, 0, 1, пл1, пл2, пл3)\n"
                 "пв1 = ВНО1(пл4, пл5, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0)",
      .plant = "<tank name='Приямок' area='1' height='4' initial='1'/>"
               "<source name='Сброс' elevation='30'/>"
               "<pump name='Н1' from='Приямок' to='Сброс' " PUMP_CURVE
               " start='пл11' stop='пл12' running='пл4' stopped='пл5'/>"
               "<pump name='Н2' from='Приямок' to='Сброс' " PUMP_CURVE " start='пл13' stop='пл14'/>"
               "<switch name='Нижний' input='Приямок.level' limit='0.5' above='!пл1'/>"
               "<switch name='Первый' input='Приямок.level' limit='2' above='пл2'/>"
               "<switch name='Второй' input='Приямок.level' limit='3' above='пл3'/>" });
  Drainage usual = drain(rig, 30);
  g_assert_cmpfloat_with_epsilon(usual.least_level, 0.5, 0.1);
  g_assert_cmpfloat_with_epsilon(usual.most_level, 2, 0.1);
  g_assert_cmpfloat(usual.seconds_on[1], ==, 0);
  kl_assert_near(rig, "пв1", usual.seconds_on[0] / 3600, 6.0 / 3600);

  Drainage flood = drain(rig, 90);
  g_assert_cmpfloat_with_epsilon(flood.least_level, 0.5, 0.1);
  g_assert_cmpfloat_with_epsilon(flood.most_level, 3, 0.1);
  g_assert_cmpfloat(flood.seconds_on[1], >, 0);
}

/* The level rises from 25 % by 1 % in 10 s. */
static KlRig *new_triple_sensor(void) {
  KlRig *rig = kl_plant_rig_new(&(KlPlantRigSetup){
      .program = "(пл1, пл2, пл3, пл4, пл5, , , , , , , , пв12, пв14) =\n"
                 "  ОбрД(50, ВА1, ВА2, ВА3, ВА1.качество # 192, ВА2.качество # 192,\n"
                 "       ВА3.качество # 192, 0, 0, 0, 0, пв12, 2)",
      .plant = "<tank name='Бак' area='1' height='4' initial='1' inflow='14.4'/>"
               "<transmitter name='Д1' input='Бак.percent' noise='0.05' output='ВА1'/>"
               "<transmitter name='Д2' input='Бак.percent' noise='0.05' output='ВА2'/>"
               "<transmitter name='Д3' input='Бак.percent' noise='0.05' output='ВА3'/>",
      .table = "name,board,input\nВА1,1,1\nВА2,1,2\nВА3,1,3\n" });
  kl_rig_set(rig, "пв12", 8);
  kl_rig_run_seconds(rig, 10);
  kl_assert_near(rig, "пв14", 26, 0.2);
  return rig;
}

static void test_vote_outlives_one_fault(void) {
  static const struct {
    const char *fault;
    int strays;
  } faults[] = { { "ВА2:drift=0.5", 1 }, { "ВА2:freeze", 1 }, { "ВА2:break", 0 } };
  for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
    g_autoptr(KlRig) rig = new_triple_sensor();
    kl_rig_inject(rig, faults[i].fault);
    kl_rig_run_seconds(rig, 60);
    kl_assert_near(rig, "пв14", 32, 0.2);
    kl_assert_value(rig, "пл4", faults[i].strays);
    kl_assert_value(rig, "пл1", 0);
    kl_assert_value(rig, "пл2", 0);
  }
}

static void test_chosen_sensor_breaks(void) {
  g_autoptr(KlRig) rig = new_triple_sensor();
  kl_rig_set(rig, "пв12", 1);
  kl_rig_run_seconds(rig, 10);
  kl_assert_value(rig, "пв14", kl_rig_get(rig, "ВА1"));
  kl_rig_inject(rig, "ВА1:break");
  kl_rig_run_seconds(rig, 10);
  kl_assert_value(rig, "пв12", 8);
  kl_assert_value(rig, "пл1", 0);
  kl_rig_inject(rig, "ВА3:break");
  kl_rig_run_seconds(rig, 10);
  kl_assert_value(rig, "пл1", 1);
  kl_assert_near(rig, "пв14", 29, 0.2);
}

/* Open the valve, run the motor for 20 s while the valve is open and the motor sound, close.
 * The output comes back with the condition, so the program itself holds it off during a halt. */
static void test_sequence_resumes_after_a_trip(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_new(&(KlPlantRigSetup){
      .program =
          "пц3 = Макс(пц1, 1)\n"
          "(пц1, пц2, пл11, пл12, пл13) = Шаг(1, пл2, 0, 3, 1, пл1,\n"
          "  Мул_л(пц3, 1, пл3 & !пл4, 1), Мул_ц16(пц3, 12, 20, 12), Мул_ц16(пц3, 0, -2, 0))\n"
          "(пл21, пл22, пл23) = ДМул8_л(Макс(пц1, 1), пл13 & !пл12)\n"
          "пв1 = ВНО1(пл5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)",
      .plant = "<valve name='З' open='пл21' close='пл23' opened='пл3'/>"
               "<motor name='М' run='пл22' tripped='пл4' running='пл5'/>" });
  kl_rig_set(rig, "пл1", 1);
  kl_rig_run_seconds(rig, 1);
  kl_rig_set(rig, "пл1", 0);
  kl_rig_run_seconds(rig, 19);
  kl_assert_value(rig, "З.opened", 1);
  kl_assert_value(rig, "М.running", 1);

  kl_rig_inject(rig, "М:trip");
  kl_rig_run_seconds(rig, 30);
  kl_rig_clear(rig, "М:trip");
  kl_rig_run_seconds(rig, 30);
  kl_assert_value(rig, "пл12", 1);
  kl_assert_value(rig, "М.running", 0);

  kl_rig_set(rig, "пл2", 1);
  kl_rig_run_seconds(rig, 30);
  kl_assert_value(rig, "пл11", 1);
  kl_assert_value(rig, "З.closed", 1);
  kl_assert_near(rig, "пв1", 20.0 / 3600, 0.5 / 3600);
  g_assert_cmpint(kl_rig_count_events(rig, "Мул"), ==, 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/supervision/trip-starts-standby", test_trip_starts_standby);
  g_test_add_func("/supervision/low-pressure-starts-standby", test_low_pressure_starts_standby);
  g_test_add_func("/supervision/pump-in-repair-stays-off", test_pump_in_repair_stays_off);
  g_test_add_func("/supervision/sump-between-its-marks", test_sump_stays_between_its_marks);
  g_test_add_func("/supervision/vote-outlives-one-fault", test_vote_outlives_one_fault);
  g_test_add_func("/supervision/chosen-sensor-breaks", test_chosen_sensor_breaks);
  g_test_add_func("/supervision/sequence-resumes", test_sequence_resumes_after_a_trip);
  return g_test_run();
}
