/* Faults of signals. Each test runs on a bound input and on a virtual one. */
#include "simio/plant/plant.h"
#include "tests/support/plant-rig.h"

#define BOUND "name,board,input,initial\nВА1,1,1,50\nВД1,2,1,1\n"
#define VIRTUAL "name,initial\nВА1,50\nВД1,1\n"

static KlRig *start(const char *table) {
  KlRig *rig = kl_plant_rig_new(&(KlPlantRigSetup){ .table = table });
  kl_rig_run(rig, 1);
  return rig;
}

static void test_break(const void *table) {
  g_autoptr(KlRig) rig = start(table);
  kl_rig_inject(rig, "ВА1:break");
  kl_rig_inject(rig, "вд1 : Обрыв");
  kl_rig_run(rig, 1);
  kl_rig_set(rig, "ВА1", 75);
  kl_rig_run(rig, 2);
  kl_assert_value(rig, "ВА1.quality", 0);
  kl_assert_value(rig, "ВА1", 50);
  kl_assert_value(rig, "ВА1.raw", 0);
  kl_assert_value(rig, "ВД1", 0);
  kl_rig_clear(rig, "ВА1:break");
  kl_rig_clear(rig, "ВД1:break");
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "ВА1.quality", 192);
  kl_assert_value(rig, "ВА1", 75);
  kl_assert_value(rig, "ВД1", 1);
  g_assert_cmpint(kl_rig_count_events(rig, "Simulated fault: Broken wire"), ==, 2);
  g_assert_cmpint(kl_rig_count_events(rig, "Simulated fault cleared: Broken wire"), ==, 2);
}

static void test_a_write_of_what_is_shown_counts(const void *table) {
  g_autoptr(KlRig) rig = start(table);
  kl_rig_inject(rig, "ВД1:break");
  kl_rig_run(rig, 1);
  kl_rig_set(rig, "ВД1", 0);
  kl_rig_clear(rig, "ВД1:break");
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "ВД1", 0);
}

static void test_drift(const void *table) {
  g_autoptr(KlRig) rig = start(table);
  kl_rig_inject(rig, "ВА1:drift=-0,5");
  kl_rig_run_seconds(rig, 10);
  kl_assert_near(rig, "ВА1", 45, 1e-4);
  kl_rig_set(rig, "ВА1", 20);
  kl_rig_run_seconds(rig, 2);
  kl_assert_near(rig, "ВА1", 14, 1e-4);
  kl_rig_clear(rig, "ВА1:drift");
  kl_rig_run(rig, 1);
  kl_assert_near(rig, "ВА1", 20, 1e-4);
}

static void test_freeze(const void *table) {
  g_autoptr(KlRig) rig = start(table);
  kl_rig_inject(rig, "ВА1:freeze");
  kl_rig_inject(rig, "ВД1:freeze");
  kl_rig_set(rig, "ВА1", 25);
  kl_rig_set(rig, "ВД1", 0);
  kl_rig_run(rig, 3);
  kl_assert_value(rig, "ВА1", 50);
  kl_assert_value(rig, "ВА1.quality", 192);
  kl_assert_value(rig, "ВД1", 1);
  kl_rig_clear(rig, "ВА1:freeze");
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "ВА1", 25);
}

static void test_bounce(const void *table) {
  g_autoptr(KlRig) rig = start(table);
  kl_rig_inject(rig, "ВД1:bounce=20");
  int wrong = 0;
  for (int i = 0; i < 1000; i++) {
    kl_rig_run(rig, 1);
    wrong += kl_rig_get(rig, "ВД1") == 0;
  }
  g_assert_true(wrong > 150 && wrong < 250);
  kl_rig_clear(rig, "ВД1:bounce");
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "ВД1", 1);
}

static void test_break_of_a_signal_with_no_live_zero(void) {
  g_autoptr(KlRig) rig = start("name,board,input,signal_min,signal_max,initial\nВА1,1,1,0,10,50\n");
  kl_rig_inject(rig, "ВА1:break");
  kl_rig_run(rig, 1);
  kl_assert_value(rig, "ВА1.quality", 0);
}

static void test_too_many_signals(void) {
  g_autoptr(GString) table = g_string_new("name\n");
  for (int i = 1; i <= KL_PLANT_MAX_FAILED_SIGNALS + 1; i++)
    g_string_append_printf(table, "ВД%d\n", i);
  g_autoptr(KlRig) rig = start(table->str);
  for (int i = 1; i <= KL_PLANT_MAX_FAILED_SIGNALS + 1; i++) {
    g_autofree char *fault = g_strdup_printf("ВД%d:bounce", i);
    kl_rig_inject(rig, fault);
  }
  g_assert_cmpint(kl_rig_count_events(rig, "refused"), ==, 1);
  const KlPlant *plant = kl_plant_of(rig->program);
  g_autoptr(GArray) present = kl_plant_list_failures(plant, kl_runtime_get_image(rig->runtime));
  g_assert_cmpuint(present->len, ==, KL_PLANT_MAX_FAILED_SIGNALS);
  g_autofree char *first = kl_plant_format_failure(plant, &g_array_index(present, KlFailure, 0));
  g_assert_cmpstr(first, ==, "ВД1:bounce=50");
}

static void add(const char *name, GTestDataFunc test) {
  g_autofree char *bound = g_strconcat("/faults/bound/", name, NULL);
  g_autofree char *virtual = g_strconcat("/faults/virtual/", name, NULL);
  g_test_add_data_func(bound, BOUND, test);
  g_test_add_data_func(virtual, VIRTUAL, test);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add("break", test_break);
  add("same-write", test_a_write_of_what_is_shown_counts);
  add("drift", test_drift);
  add("freeze", test_freeze);
  add("bounce", test_bounce);
  g_test_add_func("/faults/no-live-zero", test_break_of_a_signal_with_no_live_zero);
  g_test_add_func("/faults/too-many", test_too_many_signals);
  return g_test_run();
}
