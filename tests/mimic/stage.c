#include "tests/mimic/stage.h"

KlMimic *kl_stage_parse(const char *symbols, KlDiagnostics *diagnostics) {
  g_autofree char *text =
      g_strconcat("<mimic version='1' width='400' height='300'>\n", symbols, "\n</mimic>\n", NULL);
  g_autoptr(KlSource) source = kl_source_new("test.mimic", text);
  return kl_mimic_parse(source, diagnostics);
}

static KlStage *assemble(KlRig *rig, KlMimic *mimic, KlDiagnostics *diagnostics) {
  g_assert_nonnull(mimic);
  KlStage *stage = g_new(KlStage, 1);
  *stage = (KlStage){ rig, kl_mimic_panel_new(mimic, rig->program, diagnostics), diagnostics };
  kl_rig_run(rig, 1);
  return stage;
}

KlStage *kl_stage_new(KlRig *rig, const char *symbols) {
  KlDiagnostics *diagnostics = kl_diagnostics_new();
  g_autoptr(KlMimic) mimic = kl_stage_parse(symbols, diagnostics);
  return assemble(rig, mimic, diagnostics);
}

KlStage *kl_stage_new_simple(const char *program, const char *symbols) {
  const KlPlantRigSetup setup = {
    .program = program,
    .plant = "",
    .table = "name,position,description,unit,initial,min,max,low_alarm,low_warning,high_warning,"
             "high_alarm,regulator,measurement,set_point,automatic\n"
             "ВА1,PT-1,Давление,бар,5,0,10,1,2,8,9\n"
             "АВ1,PC-1,Клапан,%,40,0,100,,,,,1,ВА1,5,1\n"
             "РВ1,HC-1,Плотность,,0.7,0.66,1\n"
             "ВД1,M-1\nВД2\n",
  };
  return kl_stage_new(kl_plant_rig_new(&setup), symbols);
}

KlStage *kl_stage_open(const char *project) {
  g_autofree char *folder = g_build_filename("projects", project, NULL);
  g_autofree char *relative = g_build_filename(folder, "mimics", "overview.mimic", NULL);
  g_autofree char *path = kl_test_source_path(relative);
  KlDiagnostics *diagnostics = kl_diagnostics_new();
  g_autoptr(KlMimic) mimic = kl_mimic_read(path, NULL, diagnostics);
  return assemble(kl_plant_rig_open(folder), mimic, diagnostics);
}

void kl_stage_free(KlStage *stage) {
  kl_mimic_panel_free(stage->panel);
  kl_diagnostics_free(stage->diagnostics);
  kl_rig_free(stage->rig);
  g_free(stage);
}

const uint8_t *kl_stage_get_image(const KlStage *stage) {
  return kl_runtime_get_image(stage->rig->runtime);
}

guint kl_stage_find(const KlStage *stage, const char *label) {
  guint count = kl_mimic_panel_get_mimic(stage->panel)->symbols->len, index = 0;
  while (index < count && !g_str_equal(kl_mimic_panel_get_label(stage->panel, index), label))
    index++;
  g_assert_cmpuint(index, <, count);
  return index;
}

void kl_stage_set(KlStage *stage, const char *name, double value) {
  kl_rig_set(stage->rig, name, value);
  kl_rig_run(stage->rig, 1);
}

void kl_stage_force(KlStage *stage, const char *name, double value) {
  KlPlace place = kl_rig_find(stage->rig, name);
  uint8_t room[KL_STRING_SIZE];
  kl_runtime_enter(
      stage->rig->runtime,
      kl_journal_entry_for_value(KL_JOURNAL_FORCE, place, kl_value_real(place.type, value), room),
      false);
  kl_rig_run(stage->rig, 1);
}

void kl_stage_acknowledge(KlStage *stage) {
  const KlAcknowledgement all = { KL_ALL_POINTS };
  kl_runtime_command(stage->rig->runtime, &kl_database_service, &all, sizeof all);
  kl_rig_run(stage->rig, 1);
}
