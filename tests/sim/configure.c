/* <simulation> in project.xml. */
#include "simio/sim/sim.h"
#include "tests/support/rig.h"

#include <glib/gstdio.h>
#include <string.h>

#define PROGRAM                                                                            \
  "Глобальные_Константы Начало Вещ32 Пи = 3.14 Конец\n" \
  "Программа П Начало Переменные Начало Строка Имя Конец пв2 = пв1 Конец"

/* The elements start on line 2. NULL after errors. */
static KlRig *configure(const char *elements, KlDiagnostics *diagnostics) {
  g_autofree char *folder = g_dir_make_tmp("klapan-XXXXXX", NULL);
  g_autofree char *path = g_build_filename(folder, "project.xml", NULL);
  g_autofree char *xml = g_strconcat("<project version='1'><programs><program file='a.krg'/>"
                                     "</programs><simulation>\n",
                                     elements, "</simulation></project>", NULL);
  g_assert_true(g_file_set_contents(path, xml, -1, NULL));
  g_autoptr(KlProject) project = kl_project_open(path, diagnostics);
  g_remove(path);
  g_rmdir(folder);
  g_assert_nonnull(project);

  g_autoptr(KlProgram) program = kl_rig_compile(PROGRAM);
  g_autoptr(KlJournal) journal = kl_journal_new();
  if (!kl_sim_configure(project, program, journal, diagnostics))
    return NULL;
  return kl_rig_new_full(program, NULL, g_steal_pointer(&journal));
}

static void test_elements(void) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlRig) rig = configure("<generator variable='ПВ1' wave='ramp' low='20' period='8s'/>"
                                   "<hart percent='12,5'/>"
                                   "<hart board='2' channel='4' address='7' error='103'/>",
                                   diagnostics);
  g_assert_nonnull(rig);
  kl_rig_run(rig, 2);
  g_assert_cmpfloat(kl_rig_get(rig, "пв2"), ==, 30);

  const void *state = kl_runtime_get_image(rig->runtime) + kl_runtime_get_io_offset(rig->runtime);
  g_assert_cmpfloat(kl_sim_get_transmitter(state, 1, 1).percent, ==, 12.5);
  const KlTransmitter actual = kl_sim_get_transmitter(state, 2, 4), expected = { 2, 4, 7, 103, 50 };
  g_assert_cmpmem(&actual, sizeof actual, &expected, sizeof expected);
}

static void expect_refusal(const char *elements, int line, const char *words) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_assert_null(configure(elements, diagnostics));
  g_assert_cmpuint(kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR), ==, 1);
  g_autofree char *report = kl_diagnostics_format(diagnostics, false);
  const KlDiagnostic *error = kl_diagnostics_get_sorted(diagnostics)->pdata[0];
  g_autofree char *text = g_strconcat(error->message, " ", error->note, NULL);
  if (strstr(text, words) == NULL || kl_origin_get_start(error->origin).line != line)
    g_test_fail_printf("expected “%s” on line %d: %s", words, line, report);
}

static void test_mistakes(void) {
  static const char *const mistakes[][2] = {
    { "<pump/>", "not <pump>" },
    { "<generator wave='noise'/>", "“variable”" },
    { "<generator variable='пв1'/>", "“wave”" },
    { "<generator variable='пв7' wave='noise'/>", "пв7" },
    { "<generator variable='Пи' wave='noise'/>", "constant" },
    { "<generator variable='Имя' wave='noise'/>", "string" },
    { "<generator variable='пв1' wave='sine'/>", "period" },
    { "<generator variable='пв1' wave='sine' perid='1s'/>", "did you mean “period”" },
    { "<hart board='1'/>", "both" },
    { "<hart board='0' channel='1'/>", "1 to 255" },
    { "<hart board='1' channel='1.5'/>", "whole" },
    { "<hart address='nan'/>", "0 to 63" },
    { "<hart error='8'/>", "error code" },
    { "<hart percent='half'/>", "half" },
  };
  for (guint i = 0; i < G_N_ELEMENTS(mistakes); i++)
    expect_refusal(mistakes[i][0], 2, mistakes[i][1]);
}

static void test_clashes(void) {
  expect_refusal("<hart/>\n<hart error='1'/>", 3, "earlier");
  expect_refusal(
      "<generator variable='пв1' wave='noise'/>\n<generator variable='ПВ1' wave='noise'/>", 3,
      "earlier");
}

static void test_limit(void) {
  g_autoptr(GString) elements = g_string_new("<hart/>");
  for (int i = 0; i < KL_SIM_MAX_TRANSMITTERS + 5; i++)
    g_string_append_printf(elements, "<hart board='1' channel='%d'/>\n", i);
  expect_refusal(elements->str, 2 + KL_SIM_MAX_TRANSMITTERS, "the limit is 64");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/configure/elements", test_elements);
  g_test_add_func("/configure/mistakes", test_mistakes);
  g_test_add_func("/configure/clashes", test_clashes);
  g_test_add_func("/configure/limit", test_limit);
  return g_test_run();
}
