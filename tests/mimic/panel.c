/* Reading panels, binding them, and what their symbols say. */
#include "engine/mimic/history.h"
#include "tests/mimic/stage.h"
#include "tests/support/scratch.h"

#include <string.h>

static void expect_diagnostics(KlDiagnostics *diagnostics, const char *expected) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_assert_cmpstr(kl_scratch_list(scratch, diagnostics), ==, expected);
}

static KlMimicState read_symbol(const KlStage *stage, guint symbol) {
  return kl_mimic_panel_read(stage->panel, symbol, kl_stage_get_image(stage));
}

static void test_reads_symbols(void) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlMimic) mimic = kl_stage_parse("<pump x='10' y='20,5' running='ВД1' label='Насос' "
                                            "label-en='Pump' description-ru='Только' rotate='90'>"
                                            "<interlock when='ВД2' text-ru='Причина'/></pump>\n"
                                            "<pipe points=' 5,50  5,10 45,10'/>",
                                            diagnostics);
  expect_diagnostics(diagnostics, "");
  g_assert_cmpstr(mimic->title, ==, "test");
  const KlMimicSymbol *pump = kl_mimic_get_symbol(mimic, 0), *pipe = kl_mimic_get_symbol(mimic, 1);
  g_assert_cmpmem(&pump->rect, sizeof(KlRect), (&(KlRect){ 10, 20.5, 60, 60 }), sizeof(KlRect));
  g_assert_cmpmem(&pipe->rect, sizeof(KlRect), (&(KlRect){ 5, 10, 40, 40 }), sizeof(KlRect));
  g_assert_cmpstr(pump->texts[KL_KEY_LABEL], ==, "Pump");
  g_assert_null(pump->texts[KL_KEY_DESCRIPTION]);
  g_assert_cmpfloat(pump->numbers[KL_KEY_ROTATE], ==, 1);
  g_assert_cmpstr(((const KlMimicSymbol *)pump->parts->pdata[0])->texts[KL_KEY_LABEL], ==,
                  "Причина");
}

static void test_faulty_symbols_stay(void) {
  static const char *const faulty[] = {
    "<pump/>",
    "<label x='nan'/>",
    "<label y='1e9'/>",
    "<label width='0'/>",
    "<label align='up'/>",
    "<label bold='perhaps'/>",
    "<pipe points='1,2'/>",
    "<pipe points='1,2 3'/>",
    "<trend span='0s'/>",
    "<value decimals='7'/>",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(faulty); i++) {
    g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
    g_autoptr(KlMimic) mimic = kl_stage_parse(faulty[i], diagnostics);
    expect_diagnostics(diagnostics, "2:1 bad-setting");
    g_assert_nonnull(kl_mimic_get_symbol(mimic, 0)->problem);
  }
}

static void test_unknown_things_are_warnings(void) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlMimic) mimic = kl_stage_parse("<pmup/>\n<label colour='red'/>", diagnostics);
  expect_diagnostics(diagnostics, "2:1 unknown-element; 3:1 unknown-setting");
  g_assert_false(kl_diagnostics_has_errors(diagnostics));
  g_assert_cmpuint(mimic->symbols->len, ==, 1);
}

static void test_refuses_what_is_no_panel(void) {
  g_autoptr(GString) crowd = g_string_new("<mimic version='1'>");
  for (int i = 0; i <= KL_MIMIC_MAX_SYMBOLS; i++)
    g_string_append(crowd, "<label/>");
  const char *const texts[] = {
    "",
    "<project version='1'/>",
    "<mimic/>",
    "<mimic version='2'/>",
    "<mimic version='1'>",
    "<!DOCTYPE a [<!ENTITY b 'c'>]><mimic version='1'/>",
    g_string_append(crowd, "</mimic>")->str,
  };
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
    g_autoptr(KlSource) source = kl_source_new("test.mimic", texts[i]);
    g_assert_null(kl_mimic_parse(source, diagnostics));
    g_assert_true(kl_diagnostics_has_errors(diagnostics));
  }
}

static void test_bad_bindings_break_only_their_symbols(void) {
  static const char *const cases[][2] = {
    { "<value value='Нету'/>", "Нету" },
    { "<value/>", "needs" },
    { "<value value='\"a\"'/>", "neither a number" },
    { "<value value='ВА1 + 1' editable='yes'/>", "must be a variable" },
    { "<value value='ВА1' min='1' max='1'/>", "must differ" },
    { "<bar regulator='ВА1'/>", "no regulator" },
    { "<pump running='ВД1' status='ВА1'/>", "status word" },
    { "<pump running='ВД1'><interlock when='Нету' text='a'/></pump>", "Нету" },
    { "<button variable='Мало_давления'/>", "constant" },
    { "<button variable='ВД21' action='set' value='7'/>", "7" },
    { "<tank value='Резервуар.percent'/>", "plant’s model" },
    { "<lamp on='ВД1 &amp; Н1.running'/>", "plant’s model" },
  };
  KlRig *rig = kl_plant_rig_open("projects/pump-station");
  g_autoptr(GString) symbols = g_string_new(NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    g_string_append_printf(symbols, "%s\n", cases[i][0]);
  g_autoptr(KlStage) stage =
      kl_stage_new(rig, g_string_append(symbols, "<value value='ВА10'/>")->str);
  const GPtrArray *errors = kl_diagnostics_get_sorted(stage->diagnostics);
  g_assert_cmpuint(errors->len, ==, G_N_ELEMENTS(cases));
  for (guint i = 0; i < errors->len; i++) {
    g_assert_cmpint(kl_origin_get_start(((const KlDiagnostic *)errors->pdata[i])->origin).line, ==,
                    i + 2);
    g_assert_nonnull(strstr(kl_mimic_panel_get_problem(stage->panel, i), cases[i][1]));
    g_assert_false(kl_mimic_panel_is_clickable(stage->panel, i));
  }
  g_assert_cmpfloat_with_epsilon(read_symbol(stage, errors->len).value, 60, 1);
}

static void test_plant_programs_are_hidden(void) {
  g_autoptr(KlStage) stage =
      kl_stage_new(kl_plant_rig_open("projects/gas-metering"),
                   "<value value='Истинный_расход'/>\n<value value='Расход'/>");
  expect_diagnostics(stage->diagnostics, "2:1 bad-binding");
}

static void test_alarm_lives_until_acknowledged(void) {
  g_autoptr(KlStage) stage = kl_stage_new_simple(NULL, "<value value='ВА1'/>");
  g_assert_cmpint(read_symbol(stage, 0).priority, ==, KL_PRIORITY_NONE);
  kl_stage_set(stage, "ВА1", 8.5);
  KlMimicState state = read_symbol(stage, 0);
  g_assert_true(state.priority == KL_PRIORITY_WARNING && state.is_active && state.is_new);
  kl_stage_acknowledge(stage);
  state = read_symbol(stage, 0);
  g_assert_true(state.is_active && !state.is_new);
  kl_stage_set(stage, "ВА1", 9.5);
  kl_stage_set(stage, "ВА1", 5);
  state = read_symbol(stage, 0);
  g_assert_true(state.priority == KL_PRIORITY_ALARM && !state.is_active && state.is_new);

  g_autoptr(GArray) alarms = kl_alarms_list_current(stage->rig->program, kl_stage_get_image(stage));
  g_assert_cmpuint(alarms->len, ==, 1);
  g_assert_cmpstr(g_array_index(alarms, KlCurrentAlarm, 0).point->row->position, ==, "PT-1");
  g_assert_false(g_array_index(alarms, KlCurrentAlarm, 0).is_active);
  kl_stage_acknowledge(stage);
  bool is_new = true;
  g_assert_cmpint(kl_mimic_panel_get_priority(stage->panel, kl_stage_get_image(stage), &is_new), ==,
                  KL_PRIORITY_NONE);
  g_assert_false(is_new);
}

static void test_quality_reaches_what_is_derived(void) {
  g_autoptr(KlStage) stage = kl_stage_new_simple(
      NULL, "<value value='ВА1 * 2'/><pump running='ВА1 > 1'/><value value='РВ1' quality='ВА1'/>"
            "<lamp on='ВА1.quality = 0'/>");
  g_assert_true(read_symbol(stage, 1).is_on);
  kl_stage_set(stage, "ВА1.quality", 0);
  for (guint i = 0; i < 3; i++)
    g_assert_cmpint(read_symbol(stage, i).quality, ==, KL_QUALITY_BAD);
  g_assert_false(read_symbol(stage, 1).is_on || read_symbol(stage, 1).is_off);
  g_assert_true(read_symbol(stage, 3).is_on);
}

static void test_hits(void) {
  g_autoptr(KlStage) stage =
      kl_stage_new_simple(NULL, "<frame width='400' height='300'/><pump x='100' y='100' "
                                "running='ВД1'/><pipe points='0,130 300,130'/>");
  const KlMimic *mimic = kl_mimic_panel_get_mimic(stage->panel);
  g_assert_cmpint(kl_mimic_hit(mimic, (KlSpot){ 130, 132 }), ==, 2);
  g_assert_cmpint(kl_mimic_hit(mimic, (KlSpot){ 300, 250 }), ==, -1);
  g_assert_cmpint(kl_mimic_hit(mimic, (KlSpot){ 300, 10 }), ==, 0);
  /* Twice the size, with 100 spare on either side. */
  g_assert_cmpint(kl_mimic_panel_hit(stage->panel, (KlSpot){ 1000, 600 }, (KlSpot){ 302, 260 }), ==,
                  1);
  g_assert_cmpint(kl_mimic_panel_hit(stage->panel, (KlSpot){ 1000, 600 }, (KlSpot){ 298, 260 }), ==,
                  -1);
}

static void test_history_goes_back(void) {
  g_autoptr(KlStage) stage = kl_stage_new_simple(
      "РВ1 = РВ1 + 1", "<trend value='РВ1' span='1s'/><trend value='РВ1' span='2s'/>");
  const GArray *traces = kl_mimic_panel_list_traces(stage->panel);
  g_assert_cmpuint(traces->len, ==, 1);
  g_autoptr(KlMimicHistory) history = kl_mimic_history_new(stage->panel);
  g_autofree uint8_t *earlier = NULL;
  for (int i = 1; i <= 50; i++) {
    kl_rig_run(stage->rig, 1);
    kl_mimic_history_add(history, kl_stage_get_image(stage));
    if (i == 45)
      earlier =
          g_memdup2(kl_stage_get_image(stage), kl_runtime_get_image_size(stage->rig->runtime));
  }
  kl_mimic_history_add(history, earlier);
  g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(KlMimicSample));
  kl_mimic_history_get_samples(&g_array_index(traces, KlMimicTrace, 0), 0, INT64_MAX, samples,
                               history);
  /* Passes 30 to 45. */
  g_assert_cmpuint(samples->len, ==, 16);
  g_assert_cmpfloat_with_epsilon(g_array_index(samples, KlMimicSample, 15).value, 46.7, 1e-4);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/mimic/panel/reads-symbols", test_reads_symbols);
  g_test_add_func("/mimic/panel/faulty-symbols-stay", test_faulty_symbols_stay);
  g_test_add_func("/mimic/panel/unknown-things-are-warnings", test_unknown_things_are_warnings);
  g_test_add_func("/mimic/panel/refuses-what-is-no-panel", test_refuses_what_is_no_panel);
  g_test_add_func("/mimic/panel/bad-bindings-break-only-their-symbols",
                  test_bad_bindings_break_only_their_symbols);
  g_test_add_func("/mimic/panel/plant-programs-are-hidden", test_plant_programs_are_hidden);
  g_test_add_func("/mimic/panel/alarm-lives-until-acknowledged",
                  test_alarm_lives_until_acknowledged);
  g_test_add_func("/mimic/panel/quality-reaches-what-is-derived",
                  test_quality_reaches_what_is_derived);
  g_test_add_func("/mimic/panel/hits", test_hits);
  g_test_add_func("/mimic/panel/history-goes-back", test_history_goes_back);
  return g_test_run();
}
