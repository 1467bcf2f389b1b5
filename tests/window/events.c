/* The event log in the real window. */
#include "tests/window/driver.h"
#include "ui/panels/kl-event-panel.h"

static GtkWidget *get_panel(KlDriver *driver) {
  return kl_driver_find(driver, "KlEventPanel", NULL);
}

static KlEventList *get_events(KlDriver *driver) {
  return kl_run_model_get_events(kl_panel_get_model(get_panel(driver)));
}

static GtkWidget *find_row(KlDriver *driver, const char *text) {
  return kl_driver_find(driver, "KlEventRow", text);
}

/* A row is out of sight for a moment while the list is laid out again. */
static bool has_row(KlDriver *driver, const char *text, const char *style, bool has_style) {
  GtkWidget *row = find_row(driver, text);
  return row != NULL && gtk_widget_has_css_class(row, style) == has_style;
}

static void set_style(const char *style) {
  g_action_group_activate_action(G_ACTION_GROUP(g_application_get_default()), "style",
                                 g_variant_new_string(style));
}

static void open_project(KlDriver *driver, const char *body) {
  g_autofree char *program = g_strdup_printf("Программа П\nНачало\n%s\nКонец\n", body);
  kl_driver_write(driver, "main.krg", program);
  kl_driver_write(driver, "events.csv",
                  "dictionary,event,status,text\n"
                  "1,1,1,Перегрев подшипника: %.0f °C\n1,2,2,Низкий уровень масла\n"
                  "1,3,3,Давление в норме\n1,4,4,Обрыв датчика\n1,5,5,Уставка изменена\n"
                  "1,6,6,Смена началась\n1,7,7,Step %d\n1,8,8,Авария не снята\n"
                  "1,9,9,Фильтр засорён\n1,10,10,Уровень в норме\n1,11,11,Нет связи\n");
  kl_driver_write(driver, "project.xml",
                  "<project version='1'><programs><program file='main.krg'/></programs>"
                  "<dictionaries><dictionary file='events.csv'/></dictionaries></project>");
  kl_driver_open(driver, ".");
  KL_WAIT(driver, get_panel(driver) != NULL);
}

static void shoot_both(KlDriver *driver, const char *light, const char *dark) {
  kl_driver_shoot(driver, light);
  set_style("dark");
  kl_driver_shoot(driver, dark);
  set_style("system");
}

static void test_acknowledging(KlDriver *driver, const void *data) {
  open_project(driver, "Сообщение3(1, 7, \"\", 1) Сообщение3(1, 5, \"LIC-101\")\n"
                       "Сообщение3(1, 6, \"\") Для к1[8..11] { Сообщение2(1, к1, 1, к1) }\n"
                       "Для к1[2..4] { Сообщение2(1, к1, 1, к1) } Сообщение3(1, 1, \"TT-7\", 93)");
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, find_row(driver, "93 °C") != NULL);
  g_assert_cmpuint(kl_event_list_count_new(get_events(driver)), ==, 7);
  KL_WAIT(driver, has_row(driver, "93 °C", "kl-lit", false));
  KL_WAIT(driver, has_row(driver, "93 °C", "kl-lit", true));
  shoot_both(driver, "events-light", "events-dark");

  kl_driver_click(driver, find_row(driver, "93 °C"), "GtkButton", NULL);
  KL_WAIT(driver, kl_event_list_count_new(get_events(driver)) == 6);
  KL_WAIT(driver, has_row(driver, "93 °C", "kl-new", false));
  kl_driver_click(driver, find_row(driver, "Обрыв"), NULL, "Обрыв");
  kl_driver_press(driver, "ctrl+k");
  KL_WAIT(driver, kl_event_list_count_new(get_events(driver)) == 5);

  kl_driver_press(driver, "ctrl+shift+l");
  KL_WAIT(driver, find_row(driver, "Настройка") != NULL);
  g_assert_null(kl_driver_find(driver, "KlTabs", NULL));
  shoot_both(driver, "events-enlarged-light", "events-enlarged-dark");
  kl_driver_click(driver, get_panel(driver), "GtkMenuButton", NULL);
  kl_driver_click(driver, get_panel(driver), "GtkCheckButton", "Only unacknowledged");
  KL_WAIT(driver, kl_driver_find(driver, "KlEventPanel", "Shown: 5 of 11") != NULL);
  kl_driver_shoot(driver, "events-filter");
  kl_driver_press(driver, "Escape");
  kl_driver_click(driver, get_panel(driver), "GtkButton", "5");
  kl_driver_click(driver, get_panel(driver), "GtkButton", "Show All Events");
  KL_WAIT(driver, find_row(driver, "Смена") != NULL);
  g_assert_cmpuint(kl_event_list_count_new(get_events(driver)), ==, 0);
}

static void test_a_million_rows(KlDriver *driver, const void *data) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  g_test_skip("too slow under a sanitizer; the optimised build runs it");
  return;
#endif
  open_project(driver, "Переменные Начало Цел32 н Конец\n"
                       "Для к1[1..10000] { н = н + 1 Сообщение3(1, 7, \"\", н) }");
  KlRunModel *model = kl_panel_get_model(get_panel(driver));
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, find_row(driver, "Step 10000") != NULL);
  for (int cycle = 2; cycle <= 101; cycle++) {
    KL_WAIT(driver, kl_run_model_is_settled(model));
    kl_run_model_resume(model, KL_RESUME_CYCLE);
  }
  KL_WAIT(driver, find_row(driver, "Step 1010000") != NULL);
  g_assert_nonnull(kl_driver_find(driver, "KlEventPanel", "10000 older events were dropped"));
  kl_driver_click(driver, get_panel(driver), NULL, "Step 1010000");
  kl_driver_press(driver, "ctrl+a Home");
  KL_WAIT(driver, find_row(driver, "Step 10001") != NULL);

  kl_driver_click(driver, get_panel(driver), "GtkSearchEntry", NULL);
  kl_driver_type(driver, "step 77777");
  /* 77777, 177777 to 977777, and 777770 to 777779, where 777777 comes again. */
  KL_WAIT(driver, kl_driver_find(driver, "KlEventPanel", "Shown: 19 of 1000000") != NULL);
  KL_WAIT(driver, find_row(driver, "Step 977777") != NULL);
  kl_driver_shoot(driver, "events-search");
  kl_driver_press(driver, "Escape");
  KL_WAIT(driver, find_row(driver, "Step 1010000") != NULL);
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/events/acknowledging", test_acknowledging);
  kl_driver_add_test("/events/a-million-rows", test_a_million_rows);
  return g_test_run();
}
