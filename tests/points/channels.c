#include "engine/points/debounce.h"
#include "engine/points/point-columns.h"
#include "simio/sim/sim.h"
#include "tests/points/plant.h"
#include "tests/support/scratch.h"

#define LOOP "name,position,board,input,min,max,replacement\nВА1,PT-1,2,3,-50,150,"

static void test_loop_is_bad_outside_namur_limits(void) {
  g_autoptr(KlRig) rig = kl_plant_new(LOOP "\n", "");
  kl_plant_assert(rig, "ВА1.raw", "4 12 20 3.6 21", "ВА1", "-50 50 150 -55 162.5");
  kl_plant_assert(rig, "ВА1.raw", "3.59 12 21.01 nan", "ВА1.quality", "0 192 0 0");
  g_assert_cmpfloat(kl_rig_get(rig, "ВА1"), ==, 50);
  kl_plant_assert_events(rig, "6 Диагностика1 PT-1: PT-1 УСО1 П2 ВХ3 ОБРЫВ\n"
                              "7 Норма1 PT-1: The value is good again\n"
                              "8 Диагностика1 PT-1: PT-1 УСО1 П2 ВХ3 ПЕРЕГРУЗКА\n");
}

static void test_replacement(void) {
  g_autoptr(KlRig) rig = kl_plant_new(LOOP "7\n", "пл1 = СДГ()");
  kl_plant_assert(rig, "ВА1.raw", "12 0", "ВА1", "50 7");
  g_assert_cmpfloat(kl_rig_get(rig, "ВА1.качество"), ==, 64);
  g_assert_cmpfloat(kl_rig_get(rig, "пл1"), ==, 1);
  kl_plant_assert(rig, "ВА1.замена", "0", "ВА1", "50");
}

static void test_removal_from_polling(void) {
  g_autoptr(KlRig) rig = kl_plant_new(LOOP "\n", "ВА1.снята_с_опроса = пл1");
  kl_plant_assert(rig, "ВА1.raw", "12", "ВА1", "50");
  kl_plant_assert(rig, "пл1", "1 .", "ВА1.quality", "192 64");
  kl_plant_assert(rig, "ВА1.raw", "0 20", "ВА1", "50 50");
  kl_plant_assert(rig, "ВА1", "33", "ВА1", "33");
  kl_plant_assert(rig, "пл1", "0 .", "ВА1", "33 150");
  kl_plant_assert_events(rig, "3 Настройка PT-1: Removed from polling\n"
                              "8 Настройка PT-1: Returned to polling\n");
}

static void test_virtual_points_are_not_processed(void) {
  g_autoptr(KlRig) rig =
      kl_plant_new("name,board,sensor,debounce_mode,debounce_time\nВА1,0,6\nВД1,,,2,9\n", "");
  kl_plant_assert(rig, "ВА1", "5000 -1", "ВА1", "5000 -1");
  kl_plant_assert(rig, "ВА1.raw", "2", "ВА1", "2");
  kl_plant_assert(rig, "ВД1", "0 1 0 1", "ВД1", "0 1 0 1");
  kl_plant_assert_events(rig, "");
}

/* The millivolts are from the ITS-90 table for type K: 25, 350 and 500 °C. */
static void test_thermocouple_runs_backwards(void) {
  g_autoptr(KlRig) rig = kl_plant_new(
      "name,board,input,sensor,initial,cold_junction\nВА1,1,1,6,350,ВА2\nВА2,1,2,0,0\n", "");
  g_assert_cmpfloat_with_epsilon(kl_rig_get(rig, "ВА1.raw"), 14.293, 0.001);
  kl_plant_assert(rig, "ВА2", "25", "ВА2.raw", "8");
  g_assert_cmpfloat(kl_rig_get(rig, "ВА1"), ==, 350);
  g_assert_cmpfloat_with_epsilon(kl_rig_get(rig, "ВА1.raw"), 14.293 - 1.000, 0.001);
  kl_rig_set(rig, "ВА1.raw", 20.644 - 1.000);
  kl_rig_run(rig, 1);
  g_assert_cmpfloat_with_epsilon(kl_rig_get(rig, "ВА1"), 500, 0.05);
  kl_plant_assert(rig, "ВА2.raw", "0 8", "ВА1.quality", "64 192");
}

static void test_set_values_read_back_exactly(void) {
  g_autoptr(KlRig) rig = kl_plant_new(
      "name,board,input,sensor,max\nВА1,1,1,0,600\nВА2,1,2,6,600\nВА3,1,3,12,600\nВА4,1,4,106,600",
      "");
  const char *const names[] = { "ВА1", "ВА2", "ВА3", "ВА4" };
  for (int i = 0; i < 2000; i++) {
    float value = (float)g_test_rand_double_range(0, 600);
    kl_rig_set(rig, names[i % 4], value);
    kl_rig_run(rig, 2);
    g_assert_cmpfloat(kl_rig_get(rig, names[i % 4]), ==, value);
  }
}

static void test_generator_drives_the_signal(void) {
  g_autoptr(KlRig) rig = kl_plant_new(LOOP "\n", "");
  KlGenerator square = { KL_WAVE_SQUARE, 50, 150, 2 * (int64_t)G_USEC_PER_SEC };
  KlSimRequest request = kl_sim_request_generator(kl_rig_find(rig, "ВА1"), square);
  kl_runtime_request(rig->runtime, &request, sizeof request);
  g_autofree char *signals = kl_plant_play(rig, "", ". . .", "ВА1.raw");
  g_assert_true(g_str_equal(signals, "12 20 12") || g_str_equal(signals, "20 12 20"));
}

static void test_start_within_the_scale(void) {
  g_autoptr(KlRig) rig = kl_plant_new("name,board,input,min,max\nВА1,1,1,50,150\n", "");
  kl_plant_assert(rig, "", ".", "ВА1", "50");
  kl_plant_assert_events(rig, "");
}

static void test_overflow_marks(void) {
  g_autoptr(KlRig) rig = kl_plant_new("name,board,input,sensor\nВА1,1,1,54\nВА2,1,2,50\nВА3,1,3\n",
                                      "Квит(1, 1) Если пл1 { ВА1.а57 = 0 Квит(1, 3) }");
  kl_plant_assert(rig, "ВА1.raw", "16777214 16777220 16777222", "ВА1.а57", "0 1 1");
  g_assert_cmpfloat(kl_rig_get(rig, "ВА1"), ==, 6);
  kl_plant_assert(rig, "ВА2.raw", "16777214 16777220", "ВА2.а57", "0 0");
  kl_plant_assert(rig, "ВА3.raw", "20 20.5 12", "ВА3.а57", "0 1 1");
  kl_plant_assert(rig, "пл1", "1 0", "ВА1.а57", "0 0");
  g_assert_cmpfloat(kl_rig_get(rig, "ВА3.а57"), ==, 0);
}

static void test_program_spoils_the_passport(void) {
  g_autoptr(KlRig) rig = kl_plant_new(LOOP "\n", "ВА1.тип_датчика = пц1");
  kl_plant_assert(rig, "пц1", "999 0 .", "ВА1.quality", "192 0 192");
  kl_plant_assert(rig, "ВА1.signal_max", "4 20", "ВА1.quality", "0 192");
}

static void test_outputs_get_their_signals(void) {
  g_autoptr(KlRig) rig =
      kl_plant_new("name,board,input,max\nАВ1,1,1,200\nДВ1,1,2\n", "АВ1 = пв1 ДВ1 = пл1");
  kl_plant_assert(rig, "пв1", "0 50 900 nan -9", "АВ1.raw", "4 8 20 20 4");
  kl_plant_assert(rig, "пл1", "1 0", "ДВ1.raw", "1 0");
}

static KlRig *new_contact(int mode) {
  g_autofree char *table = g_strdup_printf(
      "name,position,board,input,debounce_mode,debounce_time\nВД1,XS-1,4,7,%d,2.5\n", mode);
  return kl_plant_new(table, "");
}

static void test_debounce_modes(void) {
  static const char signal[] = "0 1 0 1 1 1 1 1 0 1 0 0 0 0 1 1 1 1";
  static const char *const expected[] = {
    signal,
    "0 1 1 1 1 1 1 1 0 0 0 0 0 0 1 1 1 1",
    "0 0 0 0 0 0 1 1 1 1 1 1 1 0 0 0 0 1",
    "0 1 1 1 1 1 1 1 0 1 1 1 1 0 1 1 1 1",
    "0 1 0 0 0 0 1 1 0 0 0 0 0 0 1 1 1 1",
    "0 0 0 0 0 1 1 1 1 1 1 1 0 0 0 0 0 1",
  };
  for (int mode = 0; mode < (int)G_N_ELEMENTS(expected); mode++) {
    g_autoptr(KlRig) rig = new_contact(mode);
    kl_plant_assert(rig, "ВД1.raw", signal, "ВД1", expected[mode]);
  }
}

/* Points 3 to 5 of appendix G.2.4. */
static void test_filter_waits_and_forgets(void) {
  g_autoptr(KlRig) rig = new_contact(KL_DEBOUNCE_FILTER);
  kl_plant_assert(rig, "ВД1.raw", "0 1 1 1 0 0 1", "ВД1", "0 0 0 0 0 0 1");
  kl_plant_assert(rig, "ВД1.raw", "0 0 0 1 1 1 1 0 0", "ВД1", "1 1 1 1 1 1 1 1 1");
}

static void test_chatter_is_reported_once(void) {
  g_autoptr(KlRig) rig = new_contact(KL_DEBOUNCE_IGNORE);
  kl_plant_assert(rig, "ВД1", "0 1 0 1 . . .", "ВД1.quality", "192 192 0 0 0 0 192");
  kl_plant_assert_events(rig, "3 Диагностика1 XS-1: XS-1 УСО1 П4 ВХ7 ДРЕБЕЗГ\n"
                              "7 Норма1 XS-1: The value is good again\n");
}

static void test_every_mode_settles(void) {
  for (KlDebounceMode mode = KL_DEBOUNCE_SMOOTH; mode <= KL_DEBOUNCE_FILTER; mode++) {
    KlDebounce debounce = { 0 };
    for (int burst = 0; burst < 1000; burst++) {
      bool signal = g_test_rand_bit();
      int length = g_test_rand_int_range(1, 9);
      for (int held = 0; held < length; held++) {
        bool output = kl_debounce_step(&debounce, mode, 5, signal, 1);
        g_assert_true(held < 5 || (output == signal && !debounce.is_chattering));
      }
    }
  }
}

static void test_faulty_rows(void) {
  static const char *const cases[][2] = {
    { "name,cold_junction\nВА1,ВД2\n", "2:5 bad-value" },
    { "name,cold_junction\nВА1,ВА2\n", "2:1 unknown-link" },
    { "name,cold_junction\nВА1,1\n", "2:1 unknown-link" },
    { "name,regulator\nАВ1,1\n", "2:5 bad-value" },
    { "name,regulator,measurement\nАВ1,3,1\n", "2:5 bad-value" },
    { "name,regulator,measurement,travel_time\nАВ1,2,1,0\n", "2:9 bad-value" },
    { "name,actuator_low,actuator_high\nАВ1,9,5\n", "2:7 limit-order" },
    { "name,rise_limit\nВА1,-1\n", "2:5 bad-value" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(KlScratch) scratch = kl_scratch_new();
    g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
    g_assert_null(kl_plant_try_compile(cases[i][0], "", diagnostics));
    g_assert_cmpstr(kl_scratch_list(scratch, diagnostics), ==, cases[i][1]);
  }
}

static void test_columns_are_attributes(void) {
  g_autoptr(KlAttributeTable) attributes = kl_attribute_table_new();
  g_autoptr(GHashTable) index = kl_point_column_index();
  int first = kl_point_column_find(index, "board");
  for (int column = first; column < kl_point_column_count(); column++) {
    g_autofree char *russian = g_strdup(kl_point_column_get_heading(column, true));
    g_strdelimit(russian, " ", '_');
    const char *english = kl_point_column_get_heading(column, false);
    for (KlPointKind kind = 0; kind < KL_POINT_KIND_COUNT; kind++) {
      const KlAttribute *attribute = kl_attribute_table_find(attributes, kind, english, false);
      g_assert_cmpint(attribute != NULL, ==, kl_point_column_applies(column, kind));
      g_assert_true(attribute == kl_attribute_table_find(attributes, kind, russian, false));
    }
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/channels/loop-is-bad-outside-namur-limits",
                  test_loop_is_bad_outside_namur_limits);
  g_test_add_func("/channels/replacement", test_replacement);
  g_test_add_func("/channels/removal-from-polling", test_removal_from_polling);
  g_test_add_func("/channels/virtual-points-are-not-processed",
                  test_virtual_points_are_not_processed);
  g_test_add_func("/channels/thermocouple-runs-backwards", test_thermocouple_runs_backwards);
  g_test_add_func("/channels/set-values-read-back-exactly", test_set_values_read_back_exactly);
  g_test_add_func("/channels/generator-drives-the-signal", test_generator_drives_the_signal);
  g_test_add_func("/channels/start-within-the-scale", test_start_within_the_scale);
  g_test_add_func("/channels/overflow-marks", test_overflow_marks);
  g_test_add_func("/channels/program-spoils-the-passport", test_program_spoils_the_passport);
  g_test_add_func("/channels/outputs-get-their-signals", test_outputs_get_their_signals);
  g_test_add_func("/channels/debounce-modes", test_debounce_modes);
  g_test_add_func("/channels/filter-waits-and-forgets", test_filter_waits_and_forgets);
  g_test_add_func("/channels/chatter-is-reported-once", test_chatter_is_reported_once);
  g_test_add_func("/channels/every-mode-settles", test_every_mode_settles);
  g_test_add_func("/channels/faulty-rows", test_faulty_rows);
  g_test_add_func("/channels/columns-are-attributes", test_columns_are_attributes);
  return g_test_run();
}
