/* The variable table, and what the I/O panel shows of passports. */
#include "tests/window/driver.h"

#define HEADER \
  "name;position;description;unit;board;input;sensor;max;high_alarm;regulator;measurement\n"
#define FURNACE "ВА1;TE-1;Температура в печи;°C;1;1;6;600;"
#define OTHERS "ВА2;PT-2;Давление газа;кПа;1;2;;40;;;\nАВ1;TC-1;Клапан газа;%;;;;;;1;ВА1\n"

static void open_table(KlDriver *driver, const char *table) {
  kl_driver_write(driver, "variables.csv", table);
  kl_driver_write(driver, "main.krg", "Программа Main\nНачало\n  ДВ1 = ВА2 > 30\nКонец\n");
  kl_driver_write(driver, "project.xml",
                  "<project version=\"1\" name=\"Furnace\"><variables file=\"variables.csv\"/>"
                  "<programs><program file=\"main.krg\"/></programs></project>");
  kl_driver_open(driver, "project.xml");
  kl_driver_click(driver, kl_driver_find(driver, "KlLinkList", NULL), NULL, "variables.csv");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableCell", "ВА1") != NULL);
}

static void enter(KlDriver *driver, const char *text) {
  kl_driver_type(driver, text);
  kl_driver_press(driver, "Return");
}

static void set_entry(KlDriver *driver, GtkWidget *within, const char *text) {
  kl_driver_click(driver, within, "KlCheckedEntry", NULL);
  kl_driver_press(driver, "ctrl+a");
  enter(driver, text);
}

static bool entry_starts(GtkWidget *within, const char *text) {
  void *entry = kl_driver_find_in(within, "KlCheckedEntry", NULL);
  return entry != NULL && g_str_has_prefix(gtk_editable_get_text(entry), text);
}

static void test_edit_save_run(KlDriver *driver, const void *data) {
  open_table(driver, HEADER FURNACE "500;;\n" OTHERS);
  kl_driver_click(driver, driver->window, "KlTableCell", "TE-1");
  kl_driver_press(driver, "Right Right Right Right Right Right Right");
  enter(driver, "hot");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableTab", "“hot”") != NULL);
  kl_driver_shoot(driver, "table-refusal");
  kl_driver_press(driver, "Escape");
  kl_driver_type(driver, "300");
  kl_driver_press(driver, "ctrl+s");
  KL_WAIT(driver, kl_driver_file_is(driver, "variables.csv", HEADER FURNACE "300;;\n" OTHERS));

  kl_driver_click(driver, driver->window, "GtkButton", "Add to the Table");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableCell", "ДВ1") != NULL);
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableReading", NULL) != NULL);
  set_entry(driver, kl_driver_find(driver, "KlVariableRow", "TE-1"), "350");
  /* ГОСТ Р 8.585 gives 14.293 mV for type K at 350 °C. */
  KL_WAIT(driver, entry_starts(kl_driver_find(driver, "KlPassportStrip", "mV"), "14.29"));
  KL_WAIT(driver, kl_driver_find(driver, "KlTableReading", "High alarm (new)") != NULL);
  set_entry(driver, kl_driver_find(driver, "KlPassportStrip", "mA"), "0");
  KL_WAIT(driver, kl_driver_find(driver, "KlVariableRow", "Bad") != NULL);
  kl_driver_click(driver, driver->window, "GtkCheckButton", "Automatic");
  set_entry(driver, kl_driver_find(driver, "KlPassportStrip", "Automatic"), "400");
  KL_WAIT(driver, !entry_starts(kl_driver_find(driver, "KlVariableRow", "TC-1"), "0"));
  kl_driver_click(driver, driver->window, "KlTableCell", "ВА1");
  kl_driver_shoot(driver, "table");

  kl_driver_set_style("dark");
  kl_driver_click(driver, driver->window, "GtkCheckButton", "Polled");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableReading", "Not polled") != NULL);
  kl_driver_click(driver, driver->window, "KlTableCell", "АВ1");
  kl_driver_shoot(driver, "table-dark");
  kl_driver_set_style("system");
  kl_driver_press(driver, "ctrl+shift+F5");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableReading", "Bad") != NULL);
  kl_driver_press(driver, "ctrl+w");
  kl_driver_answer(driver, "Save Changes?", "Discard");
}

static void test_problem_and_form(KlDriver *driver, const void *data) {
  open_table(driver, "name,max\nВА1,5\nВА2,0\nДВ1,\n");
  kl_driver_press(driver, "ctrl+f");
  kl_driver_type(driver, "5");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableTab", "1 of 3") != NULL);
  kl_driver_click(driver, driver->window, NULL, "variables.csv:3");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableForm", "range is empty") != NULL);
  kl_driver_shoot(driver, "table-problem");
  enter(driver, "7");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "range is empty") == NULL);

  kl_driver_click(driver, kl_driver_find(driver, "KlTableForm", NULL), "KlCheckedEntry", NULL);
  kl_driver_press(driver, "Tab");
  enter(driver, "PT-2");
  kl_driver_click(driver, driver->window, "KlTableCell", "PT-2");
  kl_driver_press(driver, "ctrl+d Delete Delete ctrl+z ctrl+s");
  KL_WAIT(driver, kl_driver_file_is(driver, "variables.csv",
                                    "name,max,position\nВА1,5\nВА2,7,PT-2\nДВ1,\n"));
  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.show-text", NULL);
  KL_WAIT(driver, kl_driver_find(driver, "KlSourceView", NULL) != NULL);
}

static void test_start_and_import(KlDriver *driver, const void *data) {
  kl_driver_write(driver, "main.krg", "Программа Main\nНачало\nКонец\n");
  kl_driver_write(driver, "more.csv", "name;sensor;position\nВА5;6;TE-5\n");
  kl_driver_write(
      driver, "project.xml",
      "<project version=\"1\"><programs><program file=\"main.krg\"/></programs></project>");
  kl_driver_open(driver, "project.xml");
  kl_driver_click(driver, driver->window, NULL, "Start a Variable Table");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableTab", "0 variables") != NULL);
  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.import-table", NULL);
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  g_autofree char *path = kl_driver_path(driver, "more.csv");
  kl_driver_press(driver, "ctrl+l");
  enter(driver, path);
  KL_WAIT(driver, kl_driver_find_in(kl_driver_get_dialog(driver), NULL, "Merge or") != NULL);
  kl_driver_answer(driver, "Merge or Replace?", "Merge");

  /* A click elsewhere takes what was typed, and so does closing the tab. */
  kl_driver_click(driver, driver->window, "KlTableCell", "TE-5");
  kl_driver_type(driver, "TE-6");
  kl_driver_click(driver, driver->window, "KlTableCell", "ВА5");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableCell", "TE-6") != NULL);
  /* Hiding the lower panels brings the sensor into view. */
  kl_driver_press(driver, "ctrl+2");
  kl_driver_click(driver, driver->window, "GtkDropDown", "Thermocouple K");
  kl_driver_press(driver, "Down Return");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableCell", "Thermocouple K") == NULL);
  kl_driver_press(driver, "ctrl+z");
  KL_WAIT(driver, kl_driver_find(driver, "KlTableCell", "Thermocouple K") != NULL);
  kl_driver_click(driver, driver->window, "KlTableCell", "TE-6");
  kl_driver_type(driver, "TE-7");
  kl_driver_press(driver, "ctrl+w");
  kl_driver_answer(driver, "Save Changes?", "Save");
  KL_WAIT(driver,
          kl_driver_file_is(driver, "variables.csv",
                            "\xEF\xBB\xBFname,position,description,unit,initial,min,max,sensor\n"
                            "ВА5,TE-7,,,,,,6\n"));
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/table/edit-save-run", test_edit_save_run);
  kl_driver_add_test("/table/problem-and-form", test_problem_and_form);
  kl_driver_add_test("/table/start-and-import", test_start_and_import);
  return g_test_run();
}
