/* What goes over to an edited program, and what does not. */
#include "engine/base/forces.h"
#include "simio/plant/plant.h"
#include "simio/sim/sim.h"
#include "tests/state/stand.h"

static void test_variables(void) {
  g_autoptr(KlRig) old = kl_rig_new("Программа П Переменные Начало Цел16 а Цел16 б Цел16 в Строка "
                                    "с Конец Начало а = а + 1 б = 2 в = 3 с = \"да\" Конец");
  g_autoptr(KlRig) edited = kl_rig_new("Программа п Переменные Начало Строка С Вещ32 б Цел16 г "
                                       "Цел16 А Конец Начало а = а + 10 Конец");
  kl_rig_run(old, 5);
  g_assert_cmpstr(stand_carry(old, edited), ==,
                  "Not carried over: п.б (was Цел16, is now Вещ32), П.в\nNew: п.г");
  kl_rig_run(edited, 1);
  kl_assert_value(edited, "а", 15);
  kl_assert_value(edited, "б", 0);
  const uint8_t *image = kl_runtime_get_image(edited->runtime);
  g_assert_cmpstr(kl_value_load(image, kl_rig_find(edited, "с")).text, ==, "да");
  g_assert_cmpuint(kl_image_header(image)->cycle, ==, 6);
}

/* Before the edit, the timers that give пв1 and пв2 have counted 6 s and 2 s. */
static void check_timers(const char *text, double first, double second) {
  g_autoptr(KlRig) old = kl_rig_new("(пл1, пв1) = ТЗ(, 1, 100)\n(пл2, пв2) = ТЗ(, пл9, 100)");
  kl_rig_run(old, 4);
  kl_rig_set(old, "пл9", 1);
  kl_rig_run(old, 3);
  g_autoptr(KlRig) edited = kl_rig_new(text);
  stand_carry(old, edited);
  kl_rig_run(edited, 1);
  kl_assert_value(edited, "пв1", first);
  kl_assert_value(edited, "пв2", second);
}

static void test_automatic_blocks(void) {
  /* Swapped, with another in front and with other arguments. */
  check_timers("(пл3, пв3) = ТЗ(, 1, 100)\n(пл2, пв2) = ТЗ(, пл9, 50)\n(пл1, пв1) = ТЗ(, 1, 70)", 7,
               3);
  /* Other targets, so only the order is left. */
  check_timers("(пл5, пв1) = ТЗ(, 1, 100)\n(пл6, пв2) = ТЗ(, пл9, 100)", 7, 3);
  /* Two might be the second, so neither is taken for it. */
  check_timers("(пл1, пв1) = ТЗ(, 1, 100)\n(пл6, пв2) = ТЗ(, пл9, 100)\nпл7 = ТЗ(, 1, 9)", 7, 0);
}

static void test_block_in_condition(void) {
  g_autoptr(KlRig) old = kl_rig_new("Если ТЗ(, 1, 5) { пл1 = 1 }");
  g_autoptr(KlRig) edited = kl_rig_new("Если ТЗ(, 1, 4) { пл2 = 1 }\nЕсли ТЗ(,1,5) { пл1 = 1 }");
  kl_rig_run(old, 5);
  stand_carry(old, edited);
  kl_rig_run(edited, 1);
  kl_assert_value(edited, "пл1", 1);
  kl_assert_value(edited, "пл2", 0);
}

static void test_numbered_blocks(void) {
  g_autoptr(KlRig) old = kl_rig_new("(пл1, пв1) = ТЗ(7, 1, 100) пл1 = ТЗ(8, 1, 100) пц1 = 7");
  g_autoptr(KlRig) table = kl_rig_new("(пл1, пв1) = ТЗ(пц1, 1, 100)");
  g_autoptr(KlRig) single = kl_rig_new("(пл1, пв1) = ТЗ(7, 1, 100) пц1 = 7");
  kl_rig_run(old, 3);
  g_assert_cmpstr(stand_carry(old, table), ==, "");
  kl_rig_run(table, 1);
  g_assert_cmpstr(stand_carry(table, single), ==, "Not carried over: ТЗ[8]");
  kl_rig_run(single, 1);
  kl_assert_value(single, "пв1", 4);
}

static void test_warning_is_not_repeated(void) {
  g_autoptr(KlRig) old = kl_rig_new("пц1 = 1 / пц2\nпл1 = ТЗ(, 1, -1)");
  g_autoptr(KlRig) edited = kl_rig_new("пц3 = 5 / (пц2 + 1)\nпл1 = ТЗ(, 1, -2)\nпц1 = 2 / пц2");
  kl_rig_run(old, 2);
  g_assert_cmpuint(old->events->len, ==, 2);
  stand_carry(old, edited);
  kl_rig_run(edited, 2);
  g_assert_cmpuint(edited->events->len, ==, 0);
}

static KlRig *open_kaskad(const char *text) {
  g_autoptr(KlProgram) program = kl_rig_compile_as("test.kst", text);
  return kl_rig_new_full(program, NULL, NULL);
}

static void test_initial_values(void) {
  g_autoptr(KlRig) old =
      open_kaskad("VAR t : TIME; sum : FLOAT := 1.0; gain : FLOAT := 2.0; own : FLOAT := 3.0; "
                  "END_VAR BEGIN TSTART(t); sum := sum + gain; END;");
  g_autoptr(KlRig) edited = open_kaskad(
      "VAR u, t : TIME; sum : FLOAT := 100.0; gain : FLOAT := 5.0; own : FLOAT := 3.0; END_VAR "
      "BEGIN TSTART(u); IF FALSE THEN TSTART(t); END_IF; sum := sum + gain; END;");
  kl_rig_set(old, "own", 4);
  kl_rig_run(old, 3);
  stand_carry(old, edited);
  kl_rig_run(edited, 1);
  kl_assert_value(edited, "sum", 1 + 3 * 2 + 5);
  kl_assert_value(edited, "own", 4);
  kl_assert_value(edited, "t", 3000);
  kl_assert_value(edited, "u", 0);
}

#define COLUMNS "name,board,input,min,max,low_warning,high_warning,high_alarm,initial\n"

static void test_table(void) {
  g_autoptr(KlRig) old = kl_plant_rig_new(&(KlPlantRigSetup){
      .table = COLUMNS "ВА1,1,1,0,100,10,80,90,50\nРВ1,,,,,,,,1\nРВ2,,,,,,,,2\n" });
  g_autoptr(KlRig) edited = kl_plant_rig_new(&(KlPlantRigSetup){
      .program = "РВ3 = 20",
      .table = COLUMNS "РВ3,,,,,10\nВА1,1,1,0,200,,80,95,30\nРВ1,,,,,,,,7\nРВ2,,,,,,,,2\n" });
  kl_rig_set(old, "ВА1", 40);
  kl_rig_set(old, "ВА1.ВПГ", 70);
  kl_rig_set(old, "ВА1.ВАГ", 85);
  kl_rig_set(old, "ВА1.НАГ", -5);
  kl_rig_set(old, "РВ2", 9);
  kl_rig_run(old, 2);
  g_assert_cmpstr(stand_carry(old, edited), ==, "New: РВ3\nWith new settings: ВА1, РВ1");
  kl_rig_run(edited, 2);
  kl_assert_value(edited, "ВА1", 40);
  kl_assert_value(edited, "ВА1.сигнал", 4 + 16 * 0.2F);
  kl_assert_value(edited, "ВА1.ВПГ", 70);
  kl_assert_value(edited, "ВА1.ВАГ", 95);
  kl_assert_value(edited, "ВА1.заданные_границы",
                  KL_LIMIT_LOW_ALARM | KL_LIMIT_HIGH_WARNING | KL_LIMIT_HIGH_ALARM);
  kl_assert_value(edited, "РВ1", 7);
  kl_assert_value(edited, "РВ2", 9);
  /* The new point is not alarmed about before the program has given it a value. */
  g_assert_cmpuint(edited->events->len, ==, 0);
}

static void test_plant(void) {
  g_autoptr(KlRig) old = kl_plant_rig_new(
      &(KlPlantRigSetup){ .program = "пв1 = ВА1 + ВА2 пв2 = 500",
                          .plant = "<tank name='Бак' area='1' height='10' initial='1' "
                                   "inflow='3600'/><motor name='М'/><lag name='З' input='пв2'/>",
                          .period_us = G_USEC_PER_SEC });
  g_autoptr(KlRig) edited = kl_plant_rig_new(
      &(KlPlantRigSetup){ .program = "пв1 = ВА2 пв2 = 500",
                          .plant = "<lag name='З' input='0'/><motor name='М'/><tank name='Бак' "
                                   "area='2' height='10' initial='9' inflow='3600'/>",
                          .period_us = G_USEC_PER_SEC });
  kl_rig_inject(old, "М:trip");
  kl_rig_inject(old, "ВА1:freeze");
  kl_rig_inject(old, "ВА2:drift=1");
  kl_rig_run(old, 3);
  g_assert_cmpstr(stand_carry(old, edited), ==,
                  "Not carried over: ВА1, the fault of ВА1\nWith new settings: Бак, З");
  kl_rig_run(edited, 2);
  kl_assert_near(edited, "Бак.level", 1 + 2 * 1.0 + 2 * 0.5, 1e-6);
  kl_assert_near(edited, "ВА2", 5, 1e-6);
  kl_assert_value(edited, "З.input", 0);
  g_autoptr(GArray) failures =
      kl_plant_list_failures(kl_plant_of(edited->program), kl_runtime_get_image(edited->runtime));
  g_assert_cmpuint(failures->len, ==, 2);
}

static void drive(KlRig *rig, const char *name) {
  KlSimRequest request = kl_sim_request_generator(
      kl_rig_find(rig, name), (KlGenerator){ KL_WAVE_RAMP, 0, 100, 100 * G_TIME_SPAN_SECOND });
  kl_runtime_request(rig->runtime, &request, sizeof request);
}

static void force(KlRig *rig, const char *name, double value) {
  uint8_t room[KL_STRING_SIZE];
  kl_runtime_enter(rig->runtime,
                   kl_journal_entry_for_value(KL_JOURNAL_FORCE, kl_rig_find(rig, name),
                                              kl_value_real(KL_TYPE_F64, value), room),
                   false);
}

static void test_forces_and_generators(void) {
  g_autoptr(KlRig) old = kl_rig_new("пв1 = пв2 + пв3 пв4 = 1 пв5 = 1");
  g_autoptr(KlRig) edited = kl_rig_new("пв9 = 9 пв5 = 2 пв1 = пв3");
  drive(old, "пв2");
  drive(old, "пв3");
  force(old, "пв1", 11);
  force(old, "пв4", 44);
  force(old, "пв5", 55);
  kl_rig_run(old, 3);
  g_assert_cmpstr(stand_carry(old, edited), ==,
                  "Not carried over: пв2, пв4, the force on пв4, the generator of пв2\nNew: пв9");
  kl_rig_run(edited, 1);
  kl_assert_value(edited, "пв3", 3);
  kl_assert_value(edited, "пв1", 11);
  kl_assert_value(edited, "пв5", 55);
  kl_assert_value(edited, "пв9", 9);
}

/* It also shows that the map leaves nothing out. */
static void test_identity(gconstpointer project) {
  for (guint32 seed = 1; seed <= 4; seed++) {
    g_autoptr(KlRig) straight = kl_plant_rig_open(project);
    g_autoptr(KlRig) carried = kl_plant_rig_open(project);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    stand_stir(straight, random, 10 * ((int)seed - 1));
    g_assert_cmpstr(stand_carry(straight, carried), ==, "");
    stand_assert_same_image(straight->runtime, carried->runtime);
    guint logged = straight->events->len;
    g_autoptr(GRand) twin = g_rand_copy(random);
    stand_stir(straight, random, 15);
    stand_stir(carried, twin, 15);
    stand_assert_same_image(straight->runtime, carried->runtime);
    stand_assert_same_events(straight, logged, carried, 0);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/carrying/variables", test_variables);
  g_test_add_func("/carrying/automatic-blocks", test_automatic_blocks);
  g_test_add_func("/carrying/block-in-condition", test_block_in_condition);
  g_test_add_func("/carrying/numbered-blocks", test_numbered_blocks);
  g_test_add_func("/carrying/warning-is-not-repeated", test_warning_is_not_repeated);
  g_test_add_func("/carrying/initial-values", test_initial_values);
  g_test_add_func("/carrying/table", test_table);
  g_test_add_func("/carrying/plant", test_plant);
  g_test_add_func("/carrying/forces-and-generators", test_forces_and_generators);
  g_test_add_data_func("/carrying/identity/tank", "projects/tank", test_identity);
  g_test_add_data_func("/carrying/identity/pump-station", "projects/pump-station", test_identity);
  g_test_add_data_func("/carrying/identity/gas-metering", "projects/gas-metering", test_identity);
  return g_test_run();
}
