/* The Tests page in the real window. */
#include "tests/window/driver.h"
#include "ui/model/kl-marks.h"
#include "ui/panels/kl-panel.h"

static const char PROGRAM[] = "Программа Насос\nНачало\n"
                              "  ДВ1 = ТЗ(ВД1, 2)\n"
                              "  Если ВД2 { ДВ1 = 0 }\n"
                              "  Если ВД2 & ВД1 {\n"
                              "    Сообщение(\"Пуск запрещён\")\n"
                              "  }\n"
                              "Конец\n";

static const char SCENARIOS[] = "версия 1\n"
                                "сценарий Пуск с задержкой // две секунды\n"
                                "  задать ВД1 = 1\n"
                                "  проверить ДВ1 за 2,1с\n"
                                "сценарий Насос <молчит> & ждёт\n"
                                "  никогда ДВ1\n"
                                "  ждать 10 циклов\n"
                                "  задать ВД1 = 1\n"
                                "  проверить событие \"Пуск\" за 1мин\n";

static KlRunModel *get_run(KlDriver *driver) {
  return kl_panel_get_model(kl_driver_find(driver, "KlIoPanel", NULL));
}

static bool is_at_cycle(KlDriver *driver, uint64_t cycle) {
  KlRunModel *run = get_run(driver);
  return kl_run_model_is_started(run) && kl_run_model_is_settled(run) &&
         kl_run_model_get_report(run)->moment.cycle == cycle;
}

static bool is_on(KlDriver *driver, const char *name) {
  const KlReport *report = kl_run_model_get_report(get_run(driver));
  KlPlace place;
  g_assert_true(kl_program_find(report->program, name, NULL, &place, NULL));
  return kl_value_load(report->image, place).integer != 0;
}

static bool says(KlDriver *driver, const char *text) {
  return kl_driver_find(driver, "KlTestPanel", text) != NULL;
}

static void open_pump(KlDriver *driver, const char *scenarios) {
  kl_driver_write(driver, "pump.krg", PROGRAM);
  if (scenarios != NULL)
    kl_driver_write(driver, "pump.scenario", scenarios);
  kl_driver_open(driver, "pump.krg");
  kl_driver_click(driver, driver->window, "GtkToggleButton", "Tests");
}

static void test_running_and_debugging(KlDriver *driver, const void *data) {
  open_pump(driver, SCENARIOS);
  kl_driver_click(driver, driver->window, "GtkButton", "Run All");
  KL_WAIT(driver, says(driver, "Failed: 1 of 2"));
  /* The input comes in cycle 11, and the timer needs 20 more. */
  KL_WAIT(driver, says(driver, "pump.scenario:6: the forbidden condition came true (cycle 31"));
  KL_WAIT(driver, kl_driver_find(driver, "KlCoverageGutter", NULL) != NULL);
  kl_driver_shoot(driver, "tests-light");
  kl_driver_click(driver, driver->window, "GtkToggleButton", "Covered: 60 %");
  KL_WAIT(driver, kl_driver_find(driver, "KlCoverageGutter", NULL) == NULL);

  kl_driver_click(driver, kl_driver_find(driver, "KlTestPanel", NULL), "GtkButton", "Debug");
  KL_WAIT(driver, is_at_cycle(driver, 31));
  g_assert_true(is_on(driver, "ДВ1"));
  g_assert_cmpstr(kl_document_get_name(kl_driver_get_document(driver)), ==, "pump.scenario");
  g_assert_cmpint(kl_driver_get_cursor_line(driver), ==, 6);
  kl_driver_set_style("dark");
  kl_driver_shoot(driver, "tests-dark");
  kl_driver_set_style("system");
  kl_driver_press(driver, "ctrl+F7");
  KL_WAIT(driver, is_at_cycle(driver, 30));
  g_assert_false(is_on(driver, "ДВ1"));

  kl_driver_type(driver, "x");
  KL_WAIT(driver, kl_marks_has(kl_driver_get_document(driver), KL_MARK_ERROR, 6));
  kl_driver_press(driver, "ctrl+r");
  KL_WAIT(driver, says(driver, "the scenario has errors"));
  kl_driver_press(driver, "ctrl+s");
}

static void test_cancelling(KlDriver *driver, const void *data) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i < 500; i++)
    g_string_append_printf(text, "scenario Long %d\nnever ДВ1 for 11d\n", i);
  open_pump(driver, text->str);
  kl_driver_press(driver, "ctrl+r");
  KL_WAIT(driver, says(driver, " of 500…"));
  kl_driver_click(driver, driver->window, "GtkButton", "Cancel");
  KL_WAIT(driver, says(driver, "Run All"));
  g_assert_false(says(driver, "500 of 500"));
}

static void run_cycles(KlDriver *driver, uint64_t from, uint64_t to) {
  for (uint64_t cycle = from; cycle <= to; cycle++) {
    kl_driver_press(driver, "F7");
    KL_WAIT(driver, is_at_cycle(driver, cycle));
  }
}

static void test_saving(KlDriver *driver, const void *data) {
  open_pump(driver, NULL);
  KL_WAIT(driver, says(driver, "No scenarios yet"));
  run_cycles(driver, 1, 2);
  kl_driver_click(driver, kl_driver_find(driver, "KlVariableRow", "ВД1"), "GtkSwitch", NULL);
  KL_WAIT(driver, is_on(driver, "ВД1"));
  run_cycles(driver, 3, 23);
  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.save-scenario", NULL);
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  kl_driver_type(driver, "Slow start");
  kl_driver_shoot(driver, "tests-saving");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, says(driver, "Slow start"));
  KlDocument *document = kl_driver_get_document(driver);
  g_autofree char *text = kl_document_dup_text(document);
  g_assert_true(kl_driver_file_is(driver, "pump.Slow start.scenario", text));
  g_assert_true(
      g_str_has_suffix(text, "  wait 0.2s\n  set ВД1 = 1\n  wait 2.1s\n  expect ДВ1 = 1\n"));
  kl_driver_press(driver, "ctrl+r");
  KL_WAIT(driver, says(driver, "Passed: 1 of 1"));

  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.new-scenario", NULL);
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  kl_driver_type(driver, "Blank");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, says(driver, "Blank"));
  kl_driver_press(driver, "ctrl+r");
  KL_WAIT(driver, says(driver, "the scenario has no expectation"));
  kl_driver_shoot(driver, "tests-new");
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/scenarios/running-and-debugging", test_running_and_debugging);
  kl_driver_add_test("/scenarios/cancelling", test_cancelling);
  kl_driver_add_test("/scenarios/saving", test_saving);
  return g_test_run();
}
