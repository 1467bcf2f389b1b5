/* Going back in time, and asking why, in the real window. */
#include "tests/window/driver.h"
#include "ui/panels/kl-trend-chart.h"

/* ДВ1 is 1 in cycle 70 alone, and that latches ДВ2. */
static const char PROGRAM[] = "Программа П\n"
                              "Начало\n"
                              "  пц1 = пц1 + 1\n"
                              "  ДВ1 = пц1 = 70 & !ВД1\n"
                              "  Если ДВ1 {\n"
                              "    ДВ2 = 1\n"
                              "    Сообщение3(1, 1, \"\")\n"
                              "  }\n"
                              "  Если пц1 = 20 { Сообщение(\"Early\") }\n"
                              "Конец\n";

static KlRunModel *get_model(KlDriver *driver) {
  return kl_panel_get_model(kl_driver_find(driver, "KlTimeBar", NULL));
}

static KlTimeline get_timeline(KlDriver *driver) {
  return kl_timeline_of(kl_run_model_get_report(get_model(driver)));
}

static bool is_at(KlDriver *driver, uint64_t cycle) {
  return kl_run_model_is_settled(get_model(driver)) && get_timeline(driver).shown == cycle;
}

static bool says(KlDriver *driver, const char *type, const char *text) {
  return kl_driver_find(driver, type, text) != NULL;
}

static bool is_future(KlDriver *driver, const char *text) {
  return gtk_widget_has_css_class(kl_driver_find(driver, "KlEventRow", text), "kl-future");
}

static void run_200_cycles(KlDriver *driver) {
  kl_driver_write(driver, "main.krg", PROGRAM);
  kl_driver_write(driver, "events.csv", "dictionary,event,status,text\n1,1,1,Tripped\n");
  kl_driver_write(driver, "project.xml",
                  "<project version='1'><programs><program file='main.krg'/></programs>"
                  "<dictionaries><dictionary file='events.csv'/></dictionaries></project>");
  kl_driver_open(driver, ".");
  KL_WAIT(driver, says(driver, "KlTimeBar", "No history yet"));
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, is_at(driver, 1));
  kl_run_model_seek(get_model(driver), (KlMoment){ .cycle = 200 });
  KL_WAIT(driver, is_at(driver, 200) && says(driver, "KlEventRow", "Tripped"));
}

static void test_stepping_back(KlDriver *driver, const void *data) {
  run_200_cycles(driver);
  kl_driver_press(driver, "ctrl+F7");
  KL_WAIT(driver,
          says(driver, "KlRunBar", "Cycle 199 ") && says(driver, "KlRunBar", "In the past"));
  kl_driver_press(driver, "ctrl+F10");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 10));
  kl_driver_press(driver, "ctrl+F11 ctrl+F11");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 5));
  kl_driver_go_to_line(driver, 6);
  kl_driver_press(driver, "F9 ctrl+F5");
  KL_WAIT(driver, is_at(driver, 70) && kl_driver_is_paused_at(driver, 6));
  kl_driver_press(driver, "ctrl+F5");
  KL_WAIT(driver, says(driver, NULL, "This is the start of the history"));
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, says(driver, "KlRunBar", "Replaying"));
  kl_driver_click(driver, driver->window, "GtkButton", "To the Present");
  KL_WAIT(driver, is_at(driver, 200) && says(driver, "KlRunBar", "Paused"));
}

static void test_timeline(KlDriver *driver, const void *data) {
  run_200_cycles(driver);
  GtkWidget *scale = kl_driver_find_in(kl_driver_find(driver, "KlTimeBar", NULL), "GtkScale", NULL);
  int width = gtk_widget_get_width(scale);
  kl_driver_point(driver, scale, width - 2, 2, "mousedown 1");
  kl_driver_point(driver, scale, width / 4, 2, "");
  KL_WAIT(driver, get_timeline(driver).shown >= 48 && get_timeline(driver).shown <= 52);
  kl_driver_point(driver, scale, width / 4, 2, "mouseup 1");
  KL_WAIT(driver, is_future(driver, "Tripped") && !is_future(driver, "Early"));

  kl_driver_press(driver, "ctrl+4 ctrl+Right");
  KL_WAIT(driver, is_at(driver, 70));
  kl_driver_press(driver, "Left Left Left");
  KL_WAIT(driver, is_at(driver, 67) && says(driver, "KlTimeBar", "133 cycles back"));
  kl_driver_press(driver, "Home");
  KL_WAIT(driver, is_at(driver, 0));
  kl_driver_press(driver, "End");
  KL_WAIT(driver, is_at(driver, 200) && says(driver, "KlTimeBar", "The present"));
}

static void test_log_and_new_future(KlDriver *driver, const void *data) {
  run_200_cycles(driver);
  KlEventList *events = kl_run_model_get_events(get_model(driver));
  kl_driver_click(driver, kl_driver_find(driver, "KlEventRow", "Tripped"), "GtkButton", NULL);
  KL_WAIT(driver, kl_event_list_count_new(events) == 0 && is_at(driver, 200));
  kl_driver_click(driver, driver->window, "GtkLabel", "Tripped");
  KL_WAIT(driver, is_at(driver, 70) && kl_driver_get_cursor_line(driver) == 7);
  kl_driver_click(driver, driver->window, "GtkLabel", "Early");
  KL_WAIT(driver, is_at(driver, 20) && is_future(driver, "Tripped"));
  kl_driver_shoot(driver, "history-past");

  kl_driver_click(driver, kl_driver_find(driver, "KlVariableRow", "ВД1"), "GtkSwitch", NULL);
  KL_WAIT(driver,
          says(driver, "KlTimeBar", "The present") && !says(driver, "KlEventRow", "Tripped"));
  g_assert_cmpuint(get_timeline(driver).present, ==, 20);
  kl_run_model_seek(get_model(driver), (KlMoment){ .cycle = 100 });
  KL_WAIT(driver, is_at(driver, 100));
  g_assert_cmpuint(kl_event_list_count_all(events), ==, 1);
}

static void test_trend(KlDriver *driver, const void *data) {
  run_200_cycles(driver);
  GtkWidget *chart = kl_driver_find(driver, "KlTrendChart", NULL);
  KlTimeline timeline = get_timeline(driver);
  /* Finds the pulse as the user does, by the time under the pointer. */
  uint64_t pointed = 0;
  int64_t time_us = 0;
  int x = 60;
  while (pointed < 70) {
    int64_t before_us = time_us;
    kl_driver_point(driver, chart, x += 3, 40, "");
    KL_WAIT(driver,
            kl_trend_chart_get_cursor(KL_TREND_CHART(chart), &time_us) && time_us != before_us);
    pointed = kl_timeline_find_cycle(&timeline, time_us);
    g_assert_cmpint(x, <, gtk_widget_get_width(chart));
  }
  kl_driver_point(driver, chart, x - 1, 40, "click 1");
  KL_WAIT(driver, is_at(driver, 70));

  /* A drag is no click: the step that follows it starts from the same cycle. */
  kl_driver_point(driver, chart, x + 60, 40, "mousedown 1");
  kl_driver_point(driver, chart, x + 30, 40, "mouseup 1");
  kl_driver_press(driver, "ctrl+F7");
  KL_WAIT(driver, is_at(driver, 69));
}

static void test_why(KlDriver *driver, const void *data) {
  run_200_cycles(driver);
  kl_driver_click_text(driver, (KlPosition){ 6, 6 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "F12");
  KL_WAIT(driver, says(driver, "KlInquiryPanel", "ДВ2: 0 → 1"));
  KL_WAIT(driver, is_at(driver, 70) && kl_driver_is_paused_at(driver, 6));
  GtkWidget *panel = kl_driver_find(driver, "KlInquiryPanel", NULL);
  kl_driver_click(driver, panel, "GtkButton", "ДВ1");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 4) && says(driver, "KlInquiryPanel", "69 → 70"));
  g_assert_true(says(driver, "KlInquiryPanel", "ДВ2 ← ДВ1"));
  kl_driver_shoot(driver, "history-why");

  kl_driver_click(driver, panel, "GtkToggleButton", "Uses");
  KL_WAIT(driver, says(driver, "KlInquiryPanel", "Readers: 1"));
  kl_driver_click(driver, panel, "GtkLabel", "Если ДВ1 {");
  KL_WAIT(driver, kl_driver_get_cursor_line(driver) == 5);
  gtk_widget_activate_action(panel, "win.why", "s", "Нечто");
  KL_WAIT(driver, says(driver, "KlInquiryPanel", "Нечто"));
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/history/stepping-back", test_stepping_back);
  kl_driver_add_test("/history/timeline", test_timeline);
  kl_driver_add_test("/history/log-and-new-future", test_log_and_new_future);
  kl_driver_add_test("/history/trend", test_trend);
  kl_driver_add_test("/history/why", test_why);
  return g_test_run();
}
