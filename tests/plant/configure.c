/* Mistakes in <plant> are errors at their line, and its manual is complete. */
#include "simio/plant/piping.h"
#include "simio/plant/plant.h"
#include "tests/support/plant-rig.h"

#include <string.h>

static void expect_error(const char *plant, int line, const char *text) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_assert_null(kl_plant_rig_try(&(KlPlantRigSetup){ .plant = plant, .table = "name\nВА1\nВД1\n" },
                                 diagnostics));
  const GPtrArray *found = kl_diagnostics_get_sorted(diagnostics);
  const KlDiagnostic *first = found->pdata[0];
  if (found->len != 1 || kl_origin_get_start(first->origin).line != line ||
      strstr(first->message, text) == NULL)
    g_test_fail_printf("expected only “%s” on line %d, but the first of %u is “%s”", text, line,
                       found->len, first->message);
}

static void test_mistakes(void) {
  static const char *const mistakes[][2] = {
    { "<motr name='М'/>", "not a kind of model" },
    { "<motor/>", "needs “name”" },
    { "<motor name='М 1'/>", "cannot name a model" },
    { "<motor name='ВА7'/>", "cannot name a model" },
    { "<motor name='бaк'/>", "already a model" },
    { "<motor name='М' strat='ВД1'/>", "no attribute “strat”" },
    { "<motor name='М' start='ДВ9'/>", "no program or table has “ДВ9”" },
    { "<motor name='М' start='ВА1'/>", "it is logical" },
    { "<motor name='М' start='2'/>", "must be 0 or 1" },
    { "<motor name='М' speed='ВД1'/>", "it is a number" },
    { "<motor name='М' set-point='!ВА1'/>", "inverts only" },
    { "<motor name='М' speed='ВА1'/>", "already driven by the model “Бак”" },
    { "<motor name='М' speed='Бак.volume'/>", "cannot be changed" },
    { "<motor name='М' speed='50'/>", "is an output" },
    { "<motor name='М' delay='-1'/>", "from 0 to" },
    { "<motor name='М' delay='nan'/>", "from 0 to" },
    { "<motor name='М' delay='ВА1'/>", "must be a number" },
    { "<motor name='М'><valve/></motor>", "cannot hold" },
    { "<valve name='З' travel='0s'/>", "above 0" },
    { "<valve name='З' from='Бак'/>", "needs “to”" },
    { "<valve name='З' from='Бак' to='Бак'/>", "must differ" },
    { "<valve name='З' from='Бак' to='З'/>", "must name a tank" },
    { "<tank name='Б' height='1'/>", "needs “area”" },
    { "<tank name='Б' area='1' height='1' initial='2'/>", "above its “height”" },
    { "<header name='К'/><pump name='Н' from='Бак' to='К' shutoff-head='9' rated-head='9' "
      "rated-flow='1'/>",
      "must be above" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++) {
    g_autofree char *plant =
        g_strconcat("<tank name='Бак' area='1' height='1' level='ВА1'/>\n", mistakes[i][0], NULL);
    expect_error(plant, 3, mistakes[i][1]);
  }
}

static void test_a_variable_named_like_a_constant(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_new(
      &(KlPlantRigSetup){ .program = "Глобальные_Переменные Начало Лог on Лог off Конец\n"
                                     "Программа П Начало on = 0 Конец",
                          .plant = "<motor name='М' run='on' stopped='off' power='true'/>" });
  kl_rig_run_seconds(rig, 1);
  kl_assert_value(rig, "М.powered", 1);
  kl_assert_value(rig, "М.running", 0);
  kl_assert_value(rig, "off", 1);
}

static void test_limits(void) {
  g_autoptr(GString) many = g_string_new(NULL);
  for (int i = 0; i <= KL_PLANT_MAX_MODELS; i++)
    g_string_append_printf(many, "<supply name='П%d'/>\n", i);
  expect_error(many->str, KL_PLANT_MAX_MODELS + 2, "at most 2000 models");
  g_autoptr(GString) joined = g_string_new("<header name='К0'/>\n");
  for (int i = 1; i <= KL_PIPING_MAX_JOINED; i++)
    g_string_append_printf(
        joined, "<header name='К%d'/><pipe name='Т%d' kv='1' from='К0' to='К%d'/>\n", i, i, i);
  expect_error(joined->str, KL_PIPING_MAX_JOINED + 2, "at most 100 tanks and headers");
}

static void test_the_manual_names_every_port(void) {
  g_autofree char *path = kl_test_source_path("docs/plant.md");
  g_autofree char *manual = NULL;
  g_assert_true(g_file_get_contents(path, &manual, NULL, NULL));
  for (const KlModelClass *const *class = kl_model_classes; *class != NULL; class ++) {
    for (const KlPort *port = (*class)->ports; port->name != NULL; port++) {
      g_autofree char *quoted =
          g_strdup_printf(port->name_ru != NULL ? "`%s` (%s)" : "`%s`", port->name, port->name_ru);
      if (strstr(manual, quoted) == NULL)
        g_test_fail_printf("docs/plant.md lacks %s of <%s>", quoted, (*class)->element);
    }
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/configure/mistakes", test_mistakes);
  g_test_add_func("/configure/logical-words", test_a_variable_named_like_a_constant);
  g_test_add_func("/configure/limits", test_limits);
  g_test_add_func("/configure/manual", test_the_manual_names_every_port);
  return g_test_run();
}
