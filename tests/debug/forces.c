#include "engine/base/forces.h"

#include "tests/debug/desk.h"

static void test_holds_against_programs(void) {
  g_autoptr(Desk) desk = desk_new(kl_rig_new("пв1 = 1 + пв9 * 2  пв2 = пв1  (пл1, пв3) = ТЗ(1, 0)  "
                                             "пл2 = пл1  Для к1[1..3] { пц1 = пц1 + к1 }"));
  desk_force(desk, "пв1", 7);
  desk_force(desk, "пл1", 0);
  desk_force(desk, "к1", 10);
  desk_write(desk, "пв1", 3);
  desk_go(desk, KL_RESUME_CYCLE, 1);
  kl_assert_value(desk->rig, "пв2", 7);
  kl_assert_value(desk->rig, "пл2", 0);
  kl_assert_value(desk->rig, "пц1", 30);
  kl_debugger_release(desk->debugger, kl_rig_find(desk->rig, "пл1"));
  desk_go(desk, KL_RESUME_CYCLE, 1);
  kl_assert_value(desk->rig, "пв2", 7);
  kl_assert_value(desk->rig, "пл2", 1);
}

static void test_reaches_alarms_outputs_and_the_plant(void) {
  g_autoptr(Desk) desk = desk_new(kl_plant_rig_new(&(KlPlantRigSetup){
      .program = "ДВ1 = 0  пв1 = ВА1",
      .plant = "<motor name='М' run='ДВ1'/><transmitter name='Д' input='10' output='ВА1'/>",
      .table = "name,board,input,high_alarm,regulator,measurement,automatic\nВА1,1,1,80\nДВ1,2,"
               "1\nАВ1,3,1,,1,1,1\n" }));
  desk_force(desk, "ВА1", 90);
  desk_force(desk, "ДВ1", 1);
  desk_force(desk, "АВ1", 25);
  desk_seek(desk, 5);
  kl_assert_value(desk->rig, "пв1", 90);
  kl_assert_value(desk->rig, "ДВ1.raw", 1);
  kl_assert_value(desk->rig, "АВ1.raw", 8);
  kl_assert_value(desk->rig, "М.running", 1);
  g_assert_cmpint(kl_rig_count_events(desk->rig, "ВАГ"), ==, 1);
  kl_debugger_release(desk->debugger, kl_rig_find(desk->rig, "ВА1"));
  desk_seek(desk, 6);
  kl_assert_value(desk->rig, "пв1", 10);
}

static void test_goes_back_in_time(void) {
  g_autoptr(Desk) desk = desk_new(kl_rig_new("пц1 = пц1 + 1"));
  desk_seek(desk, 10);
  desk_force(desk, "пц1", 100);
  desk_seek(desk, 20);
  desk_seek(desk, 9);
  g_assert_cmpuint(kl_image_get_forces(kl_runtime_get_image(desk->rig->runtime))->count, ==, 0);
  kl_assert_value(desk->rig, "пц1", 9);
  desk_seek(desk, 17);
  kl_assert_value(desk->rig, "пц1", 100);
}

static void test_limit(void) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 1; i <= KL_MAX_FORCES + 1; i++)
    g_string_append_printf(text, "пц%d = 1\n", i);
  g_autoptr(Desk) desk = desk_new(kl_rig_new(text->str));
  for (int i = KL_MAX_FORCES + 1; i >= 1; i--) {
    g_autofree char *name = g_strdup_printf("пц%d", i);
    desk_force(desk, name, 5);
  }
  desk_seek(desk, 1);
  kl_assert_value(desk->rig, "пц1", 1);
  kl_assert_value(desk->rig, "пц2", 5);
  g_assert_cmpint(kl_rig_count_events(desk->rig, "refused"), ==, 1);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/forces/programs", test_holds_against_programs);
  g_test_add_func("/forces/outputs", test_reaches_alarms_outputs_and_the_plant);
  g_test_add_func("/forces/history", test_goes_back_in_time);
  g_test_add_func("/forces/limit", test_limit);
  return g_test_run();
}
