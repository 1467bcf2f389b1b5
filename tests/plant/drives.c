/* Motors and valves answer their commands. The period is 100 ms. */
#include "tests/support/plant-rig.h"

static KlRig *start(const char *plant) {
  KlRig *rig = kl_plant_rig_new(&(KlPlantRigSetup){
      .plant = plant, .table = "name,board,input\nДВ1\nДВ2\nВД1,1,1\nВД2\nАВ1\n" });
  kl_rig_run(rig, 1);
  return rig;
}

static void pulse(KlRig *rig, const char *name) {
  kl_rig_set(rig, name, 1);
  kl_rig_run(rig, 1);
  kl_rig_set(rig, name, 0);
}

static void test_starter_holds_itself(void) {
  g_autoptr(KlRig) rig = start("<motor name='М' start='ДВ1' stop='ДВ2' running='ВД1, !ВД2' "
                               "delay='0.3' run-up='2s' rated-current='40'/>");
  pulse(rig, "ДВ1");
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "ВД1", 0);
  kl_assert_value(rig, "ВД2", 1);
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "ВД1", 1);
  kl_assert_value(rig, "ВД2", 0);
  kl_rig_run(rig, 9);
  kl_assert_near(rig, "М.скорость", 50, 1e-9);
  kl_rig_run(rig, 10);
  kl_assert_value(rig, "М.current", 40);
  kl_rig_set(rig, "ДВ1", 1);
  pulse(rig, "ДВ2");
  kl_assert_value(rig, "М.stopped", 1);
  kl_assert_value(rig, "М.current", 0);
}

static void test_motor_that_is_running_at_the_start(void) {
  g_autoptr(KlRig) rig = start("<motor name='Снят' initial='1' run='ДВ1'/>"
                               "<motor name='Держим' initial='1' run='ДВ2'/>"
                               "<motor name='Сам' initial='1' run='ДВ1' start='ДВ1'/>");
  kl_assert_value(rig, "Снят.running", 1);
  kl_rig_set(rig, "ДВ2", 1);
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "Снят.running", 0);
  kl_assert_value(rig, "Держим.speed", 100);
  kl_rig_set(rig, "ДВ2", 0);
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "Держим.running", 0);
  kl_assert_value(rig, "Сам.running", 1);
}

static void test_control_valve_told_to_shut_from_the_start(void) {
  g_autoptr(KlRig) rig = start("<control-valve name='Закрыть' initial='40' command='0'/>"
                               "<control-valve name='Стоит' initial='40'/>");
  kl_rig_run_seconds(rig, 1);
  kl_assert_near(rig, "Закрыть.position", 30, 1e-9);
  kl_assert_value(rig, "Стоит.position", 40);
}

static void test_motor_follows_a_held_command(void) {
  g_autoptr(KlRig) rig = start("<motor name='М' run='ДВ1' set-point='60'/>");
  kl_rig_set(rig, "ДВ1", 1);
  kl_rig_run_seconds(rig, 5);
  kl_assert_value(rig, "М.speed", 60);
  kl_rig_set(rig, "М.set_point", 1e30);
  kl_rig_run_seconds(rig, 5);
  kl_assert_value(rig, "М.speed", 100);
  kl_rig_set(rig, "ДВ1", 0);
  kl_rig_run_seconds(rig, 3);
  kl_assert_value(rig, "М.speed", 0);
}

static void test_motor_needs_a_new_start_after(const void *fault) {
  g_autoptr(KlRig) rig =
      start("<motor name='М' initial='1' start='ДВ1' power='Щит.live'/><supply name='Щит'/>");
  kl_assert_value(rig, "М.speed", 100);
  kl_rig_inject(rig, fault);
  pulse(rig, "ДВ1");
  kl_assert_value(rig, "М.running", 0);
  kl_assert_value(rig, "М.tripped", g_str_has_suffix(fault, "trip"));
  kl_assert_value(rig, "М.powered", g_str_has_suffix(fault, "trip"));
  kl_rig_clear(rig, fault);
  kl_rig_run_seconds(rig, 1);
  kl_assert_value(rig, "М.running", 0);
  pulse(rig, "ДВ1");
  kl_rig_run_seconds(rig, 1);
  kl_assert_value(rig, "М.running", 1);
}

static void test_stuck_starter(void) {
  g_autoptr(KlRig) rig =
      start("<motor name='А' initial='1' stop='ДВ1'/><motor name='Б' start='ДВ1'/>");
  kl_rig_inject(rig, "А:stuck");
  kl_rig_inject(rig, "Б:заклинивание");
  pulse(rig, "ДВ1");
  kl_rig_run_seconds(rig, 1);
  kl_assert_value(rig, "А.running", 1);
  kl_assert_value(rig, "Б.running", 0);
}

static void test_valve_travels_between_its_switches(void) {
  g_autoptr(KlRig) rig =
      start("<valve name='З' open='ДВ1' close='ДВ2' travel='3s' closed='ВД1' opened='ВД2'/>");
  kl_assert_value(rig, "ВД1", 1);
  kl_rig_set(rig, "ДВ1", 1);
  kl_rig_run(rig, 29);
  kl_assert_value(rig, "ВД1", 0);
  kl_assert_value(rig, "ВД2", 0);
  kl_assert_value(rig, "З.opening", 1);
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "ВД2", 1);
  kl_assert_value(rig, "З.opening", 0);
  kl_rig_set(rig, "ДВ2", 1);
  kl_rig_run(rig, 5);
  kl_assert_value(rig, "З.position", 100);
  kl_rig_set(rig, "ДВ1", 0);
  kl_rig_run(rig, 15);
  kl_rig_set(rig, "ДВ2", 0);
  kl_rig_run(rig, 15);
  kl_assert_near(rig, "З.position", 50, 1e-9);
}

static void test_latching_valve(void) {
  g_autoptr(KlRig) rig = start("<valve name='З' latching='да' open='ДВ1' stop='ДВ2'/>");
  pulse(rig, "ДВ1");
  kl_rig_run(rig, 39);
  pulse(rig, "ДВ2");
  kl_rig_run(rig, 10);
  kl_assert_near(rig, "З.position", 40, 1e-9);
}

static void test_valve_does_not_move_with(const void *fault) {
  g_autoptr(KlRig) rig = start("<valve name='З' open='1' initial='20'/>");
  kl_rig_inject(rig, fault);
  kl_rig_run(rig, 10);
  kl_assert_value(rig, "З.position", 20);
  kl_assert_value(rig, "З.stalled", g_str_has_suffix(fault, "stuck"));
  kl_rig_clear(rig, fault);
  kl_rig_run(rig, 10);
  kl_assert_near(rig, "З.position", 30, 1e-9);
}

static void test_dead_limit_switches(void) {
  g_autoptr(KlRig) rig = start("<valve name='З' open='ДВ1'/>");
  kl_rig_inject(rig, "З:closed-switch");
  kl_rig_inject(rig, "З:opened-switch");
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "З.closed", 0);
  kl_rig_set(rig, "ДВ1", 1);
  kl_rig_run_seconds(rig, 11);
  kl_assert_value(rig, "З.position", 100);
  kl_assert_value(rig, "З.opened", 0);
  kl_assert_value(rig, "З.stalled", 1);
}

static void test_control_valve(void) {
  g_autoptr(KlRig) rig =
      start("<control-valve name='К' command='АВ1' travel='10s' fail-position='100'/>"
            "<control-valve name='И' more='ДВ1' less='ДВ2' initial='50' holds='1'/>");
  kl_rig_set(rig, "АВ1", 30);
  kl_rig_set(rig, "ДВ2", 1);
  kl_rig_run_seconds(rig, 2);
  kl_assert_near(rig, "К.position", 20, 1e-9);
  kl_rig_set(rig, "ДВ2", 0);
  kl_rig_run_seconds(rig, 2);
  kl_assert_value(rig, "К.position", 30);
  kl_rig_inject(rig, "К:power-loss");
  kl_rig_inject(rig, "И:power-loss");
  kl_rig_run_seconds(rig, 7);
  kl_assert_value(rig, "К.position", 100);
  kl_assert_near(rig, "И.position", 30, 1e-9);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/motor/holds-itself", test_starter_holds_itself);
  g_test_add_func("/motor/held-command", test_motor_follows_a_held_command);
  g_test_add_data_func("/motor/trip", "М:trip", test_motor_needs_a_new_start_after);
  g_test_add_data_func("/motor/own-power", "М:power-loss", test_motor_needs_a_new_start_after);
  g_test_add_data_func("/motor/supply", "Щит:power-loss", test_motor_needs_a_new_start_after);
  g_test_add_func("/motor/initial", test_motor_that_is_running_at_the_start);
  g_test_add_func("/motor/stuck", test_stuck_starter);
  g_test_add_func("/valve/travels", test_valve_travels_between_its_switches);
  g_test_add_func("/valve/latching", test_latching_valve);
  g_test_add_data_func("/valve/stuck", "З:stuck", test_valve_does_not_move_with);
  g_test_add_data_func("/valve/trip", "З:trip", test_valve_does_not_move_with);
  g_test_add_data_func("/valve/power", "З:power-loss", test_valve_does_not_move_with);
  g_test_add_data_func("/valve/welded-switch", "З:opened-switch=1", test_valve_does_not_move_with);
  g_test_add_func("/valve/dead-switches", test_dead_limit_switches);
  g_test_add_func("/control-valve/moves", test_control_valve);
  g_test_add_func("/control-valve/zero", test_control_valve_told_to_shut_from_the_start);
  return g_test_run();
}
