#include "engine/mimic/faceplate.h"

#include "engine/library/catalogue.h"
#include "engine/mimic/meanings.h"
#include "tests/mimic/stage.h"

static KlFaceplate *open_plate(const KlStage *stage, const char *label) {
  return kl_faceplate_new(stage->panel, kl_stage_find(stage, label), kl_stage_get_image(stage));
}

static void give(KlStage *stage, const char *label, const char *id) {
  g_autoptr(KlFaceplate) plate = open_plate(stage, label);
  const KlFaceplateCommand *command = kl_faceplate_find_command(plate, id);
  g_assert_cmpstr(command->blocked, ==, NULL);
  kl_runtime_write(stage->rig->runtime, command->place, command->value);
  kl_rig_run_seconds(stage->rig, 0.5);
  if (command->is_pulse)
    kl_runtime_write(stage->rig->runtime, command->place, kl_value_zero(command->place.type));
  kl_rig_run_seconds(stage->rig, 3);
}

static void expect_block(const KlStage *stage, const char *label, const char *id,
                         const char *reason) {
  g_autoptr(KlFaceplate) plate = open_plate(stage, label);
  g_assert_cmpstr(kl_faceplate_find_command(plate, id)->blocked, ==, reason);
}

/* `detail` may be NULL. */
static void expect_state(const KlStage *stage, const char *label, const char *word,
                         const char *detail, KlPriority priority) {
  g_autoptr(KlFaceplate) plate = open_plate(stage, label);
  g_assert_cmpstr(plate->state.word, ==, word);
  g_assert_cmpint(plate->state.priority, ==, priority);
  g_assert_true(detail == NULL ||
                g_ptr_array_find_with_equal_func(plate->details, detail, g_str_equal, NULL));
}

static KlStage *start_station(void) {
  KlStage *stage = kl_stage_open("pump-station");
  kl_rig_run_seconds(stage->rig, 40);
  return stage;
}

static void test_pump_obeys(void) {
  g_autoptr(KlStage) stage = start_station();
  expect_state(stage, "Н1", "Running", "Started by logic", KL_PRIORITY_NONE);
  expect_state(stage, "Н2", "Stopped", NULL, KL_PRIORITY_NONE);
  give(stage, "Н2", "start");
  expect_state(stage, "Н2", "Running", "Started by the operator", KL_PRIORITY_NONE);
  give(stage, "Н1", "stop");
  kl_assert_value(stage->rig, "Н1.running", 0);
}

static void test_trip_is_explained(void) {
  g_autoptr(KlStage) stage = start_station();
  kl_rig_inject(stage->rig, "Н1:trip");
  kl_rig_run_seconds(stage->rig, 5);
  expect_state(stage, "Н1", "Stopped", "Stopped by a trip", KL_PRIORITY_ALARM);
  expect_block(stage, "Н1", "start", "The pump’s protection has tripped");
  expect_block(stage, "Н1", "stop", NULL);
  guint pump = kl_stage_find(stage, "Н1");
  g_assert_true(kl_mimic_panel_read(stage->panel, pump, kl_stage_get_image(stage)).is_new);
  kl_stage_acknowledge(stage);
  g_assert_false(kl_mimic_panel_read(stage->panel, pump, kl_stage_get_image(stage)).is_new);
  kl_rig_clear(stage->rig, "Н1:trip");
  kl_rig_run_seconds(stage->rig, 1);
  give(stage, "Н1", "reset");
  expect_state(stage, "Н1", "Stopped", NULL, KL_PRIORITY_NONE);
  expect_block(stage, "Н1", "start", NULL);
}

/* The block must refuse what the faceplate says that it will. */
static void test_repair_blocks(void) {
  g_autoptr(KlStage) stage = start_station();
  give(stage, "Н2", "command");
  expect_block(stage, "Н2", "start", "Repair");
  kl_stage_set(stage, "ВД24", 1);
  kl_rig_run_seconds(stage->rig, 3);
  kl_assert_value(stage->rig, "Н2.running", 0);
  kl_stage_set(stage, "ВД20", 0);
  expect_block(stage, "Н2", "start", "Repair; The station’s key is off");
  give(stage, "Н2", "command");
  expect_block(stage, "Н2", "start", "The station’s key is off");
}

static void test_valve(void) {
  g_autoptr(KlStage) stage = start_station();
  give(stage, "Зд2", "close");
  expect_state(stage, "Зд2", "Closing", NULL, KL_PRIORITY_NONE);
  kl_rig_run_seconds(stage->rig, 8);
  expect_state(stage, "Зд2", "Closed", "Closed by the operator", KL_PRIORITY_NONE);
  kl_rig_inject(stage->rig, "З2:stuck");
  kl_rig_run_seconds(stage->rig, 1);
  /* The fault itself is not to be seen. */
  expect_state(stage, "Зд2", "Closed", NULL, KL_PRIORITY_NONE);
  give(stage, "Зд2", "open");
  expect_state(stage, "Зд2", "Closed", "Did not start to open", KL_PRIORITY_ALARM);
}

static void test_other_blocks(void) {
  g_autoptr(KlStage) stage = kl_stage_new_simple(
      "(, , , , , , , , пц1, пц2) = БУД_4(1, 3, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 0, пл1, пл2, "
      "0, 0, 5, 1, 0, пц1, пц2)\n"
      "(, , , , пц3) = BUD_2(1, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 5)\n"
      "(, , , пц4) = BUZ_3K(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 0, 0, 0, 20, 5)\n"
      "(пл3) = ФЗадв(1, пл1, пл2, 0, 0, 0, 0, 0, 20, 1000, 5, 0, 0, 1)",
      "<motor label='4' running='ВД1' status='пц1' status2='пц2' start='пл1' stop='пл2'/>"
      "<fan label='2' running='ВД1' status='пц3'/>"
      "<valve label='buz' opened='ВД1' status='пц4' open='пл1' close='пл2'/>"
      "<valve label='fz' opened='ВД1' status='ФЗадв[1].Ошибки' open='пл1' close='пл2'/>");
  g_assert_false(kl_diagnostics_has_errors(stage->diagnostics));
  kl_rig_run_seconds(stage->rig, 3);
  expect_block(stage, "4", "start", "No power");
  expect_block(stage, "4", "stop", NULL);
  expect_state(stage, "2", "State unknown", "The state is in doubt", KL_PRIORITY_ALARM);
  expect_block(stage, "buz", "close", "No power");
  expect_block(stage, "fz", "open", "Disconnected");
}

static void add_labels(GHashTable *labels, const KlBit *bits) {
  for (; bits != NULL && bits->label != NULL; bits++)
    g_hash_table_add(labels, (gpointer)bits->label);
}

/* A label that is reworded in the library must not lose its meaning unnoticed. */
static void test_meanings_name_real_bits(void) {
  static const char *const blocks[] = { "БУД_3", "BUD_2", "BUZ_3K", "ФЗадв" };
  g_autoptr(GHashTable) labels = g_hash_table_new(g_str_hash, g_str_equal);
  for (size_t i = 0; i < G_N_ELEMENTS(blocks); i++) {
    const KlFunction *function = kl_catalogue_find(blocks[i])->function;
    for (const KlPin *pin = function->outputs; pin->type != KL_TYPE_NONE; pin++)
      add_labels(labels, pin->bits);
    for (const KlField *field = function->fields; field != NULL && field->type != KL_TYPE_NONE;
         field++)
      add_labels(labels, field->bits);
  }
  for (guint i = 0; kl_meanings_get_label(i) != NULL; i++)
    g_assert_cmpstr(g_hash_table_lookup(labels, kl_meanings_get_label(i)), ==,
                    kl_meanings_get_label(i));
}

static bool enter(KlStage *stage, const char *label, const char *id, const char *text) {
  g_autoptr(KlFaceplate) plate = open_plate(stage, label);
  const KlFaceplateNumber *number = kl_faceplate_find_number(plate, id);
  KlValue value;
  if (!kl_faceplate_number_parse(number, text, &value, NULL))
    return false;
  kl_runtime_write(stage->rig->runtime, number->place, value);
  kl_rig_run(stage->rig, 1);
  return true;
}

static void test_regulator(void) {
  g_autoptr(KlStage) stage = kl_stage_new_simple(NULL, "<control-valve value='АВ1'/>");
  g_autoptr(KlFaceplate) plate = open_plate(stage, "PC-1");
  g_assert_cmpuint(plate->numbers->len, ==, 3);
  g_assert_cmpstr(kl_faceplate_find_number(plate, "set-point")->unit, ==, "бар");
  g_assert_cmpstr(kl_faceplate_find_number(plate, "measurement")->text, ==, "5.00");
  g_assert_cmpfloat(kl_faceplate_find_number(plate, "output")->max, ==, 100);
  g_assert_false(enter(stage, "PC-1", "measurement", "5"));
  g_assert_false(enter(stage, "PC-1", "output", "70"));
  g_assert_false(enter(stage, "PC-1", "set-point", "11"));
  g_assert_false(enter(stage, "PC-1", "set-point", "nan"));
  g_assert_true(enter(stage, "PC-1", "set-point", "6,5"));
  kl_assert_value(stage->rig, "АВ1.set_point", 6.5);
  give(stage, "PC-1", "manual");
  expect_state(stage, "PC-1", "Manual", NULL, KL_PRIORITY_NONE);
  g_assert_true(enter(stage, "PC-1", "output", "70"));
  kl_assert_value(stage->rig, "АВ1", 70);
}

static void test_plain_value(void) {
  g_autoptr(KlStage) stage =
      kl_stage_new_simple(NULL, "<value value='ВА1'/><value value='РВ1' editable='yes'/>");
  g_assert_true(enter(stage, "HC-1", "value", "0.66"));
  kl_stage_force(stage, "РВ1", 0.8);
  g_assert_false(enter(stage, "HC-1", "value", "0.7"));
  kl_stage_set(stage, "ВА1", 9.5);
  expect_state(stage, "PT-1", "", "PT-1: High alarm", KL_PRIORITY_ALARM);
  kl_stage_set(stage, "ВА1.quality", 0);
  g_autoptr(KlFaceplate) plate = open_plate(stage, "PT-1");
  const KlFaceplateNumber *number = kl_faceplate_find_number(plate, "value");
  g_assert_cmpstr(plate->description, ==, "Давление");
  g_assert_cmpstr(number->text, ==, "???");
  g_assert_cmpmem(number->limits, sizeof number->limits, ((const double[]){ 1, 2, 8, 9 }),
                  sizeof number->limits);
}

static void test_buttons(void) {
  g_autoptr(KlStage) stage =
      kl_stage_new_simple(NULL, "<button label='set' variable='РВ1' action='set' "
                                "value='0.75'><interlock when='ВД2' text='No'/></button>"
                                "<button label='toggle' variable='ВД2' action='toggle'/><fan "
                                "running='ВД1' start='ВД1' stop='ВД1'/>");
  give(stage, "set", "command");
  kl_assert_value(stage->rig, "РВ1", 0.75);
  give(stage, "toggle", "command");
  expect_block(stage, "set", "command", "No");
  give(stage, "toggle", "command");
  expect_block(stage, "set", "command", NULL);
  give(stage, "M-1", "start");
  kl_assert_value(stage->rig, "ВД1", 1);
  give(stage, "M-1", "stop");
  kl_assert_value(stage->rig, "ВД1", 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/mimic/faceplate/pump-obeys", test_pump_obeys);
  g_test_add_func("/mimic/faceplate/trip-is-explained", test_trip_is_explained);
  g_test_add_func("/mimic/faceplate/repair-blocks", test_repair_blocks);
  g_test_add_func("/mimic/faceplate/valve", test_valve);
  g_test_add_func("/mimic/faceplate/other-blocks", test_other_blocks);
  g_test_add_func("/mimic/faceplate/meanings-name-real-bits", test_meanings_name_real_bits);
  g_test_add_func("/mimic/faceplate/regulator", test_regulator);
  g_test_add_func("/mimic/faceplate/plain-value", test_plain_value);
  g_test_add_func("/mimic/faceplate/buttons", test_buttons);
  return g_test_run();
}
