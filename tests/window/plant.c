/* The plant, its faults and named bits in the real window. */
#include "tests/window/driver.h"
#include "ui/panels/kl-panel.h"

static GtkWidget *get_panel(KlDriver *driver) { return kl_driver_find(driver, "KlIoPanel", NULL); }
static KlRunModel *get_model(KlDriver *driver) { return kl_panel_get_model(get_panel(driver)); }

static bool shows(KlDriver *driver, const char *type, const char *text) {
  return kl_driver_find(driver, type, text) != NULL;
}

static void filter(KlDriver *driver, const char *words) {
  kl_driver_click(driver, get_panel(driver), "GtkSearchEntry", NULL);
  kl_driver_press(driver, "ctrl+a");
  kl_driver_type(driver, words);
}

static GtkWidget *wait_for_row(KlDriver *driver, const char *type, const char *text) {
  KL_WAIT(driver, shows(driver, type, text));
  return kl_driver_find(driver, type, text);
}

/* It would swallow a key that came right behind this one. */
static void close_popover(KlDriver *driver) {
  kl_driver_press(driver, "Escape");
  KL_WAIT(driver, !shows(driver, "KlFailurePopover", NULL) && !shows(driver, "KlWordList", NULL));
}

static void open_station(KlDriver *driver) {
  KL_WAIT(driver, shows(driver, "AdwActionRow", "Насосная станция"));
  kl_driver_click(driver, driver->window, "AdwActionRow", "Насосная станция");
  KL_WAIT(driver, shows(driver, "KlVariableRow", "ВД20"));
}

static void shoot_both(KlDriver *driver, const char *light, const char *dark) {
  kl_driver_shoot(driver, light);
  kl_driver_set_style("dark");
  kl_driver_shoot(driver, dark);
  kl_driver_set_style("system");
}

/* The time of the first such event from `from_us` on, or 0. */
static int64_t find_event(KlDriver *driver, int64_t from_us, const char *position,
                          const char *text) {
  const KlEventStore *store = kl_event_list_get_store(kl_run_model_get_events(get_model(driver)));
  for (uint64_t row = kl_event_store_get_first(store); row < kl_event_store_get_end(store); row++) {
    KlEvent event = kl_event_store_get(store, row);
    if (event.time_us >= from_us && g_strcmp0(event.position, position) == 0 &&
        strstr(event.text, text) != NULL)
      return event.time_us;
  }
  return 0;
}

static int64_t wait_for_event(KlDriver *driver, int64_t from_us, const char *position,
                              const char *text) {
  KL_WAIT(driver, find_event(driver, from_us, position, text) != 0);
  return find_event(driver, from_us, position, text);
}

static double get_plotted(KlDriver *driver, const char *name, int64_t time_us) {
  KlPlace place;
  KlRunModel *model = get_model(driver);
  g_assert_true(kl_program_find(kl_run_model_get_program(model), name, NULL, &place, NULL));
  return kl_pen_get_value(kl_trend_find(kl_run_model_get_trend(model), place), time_us);
}

static void test_standby_pump(KlDriver *driver, const void *data) {
  open_station(driver);
  kl_driver_click(driver, kl_driver_find(driver, "KlRunBar", NULL), "GtkDropDown", NULL);
  kl_driver_click(driver, kl_driver_find(driver, "KlRunBar", NULL), NULL, "10×");
  filter(driver, "pump");
  GtkWidget *duty = wait_for_row(driver, "KlModelRow", "Н1");
  kl_driver_press(driver, "F5");
  wait_for_event(driver, 0, "Станция", "резерв готов");
  g_assert_cmpint(find_event(driver, 0, "Н2", "Насос включён"), ==, 0);

  kl_driver_click(driver, duty, "GtkMenuButton", NULL);
  kl_driver_click(driver, duty, "GtkCheckButton", "Protection trip");
  int64_t trip_us = wait_for_event(driver, 0, "Н1", "Simulated fault: Protection trip");
  wait_for_event(driver, trip_us, "Н1", "Насос отключён защитой");
  int64_t start_us = wait_for_event(driver, trip_us, "Н2", "Насос включён");
  int64_t before_us = trip_us - G_TIME_SPAN_SECOND / 2;
  int64_t after_us = start_us + 8 * G_TIME_SPAN_SECOND;
  KL_WAIT(driver, get_plotted(driver, "ВД5", after_us) == 1);
  kl_driver_shoot(driver, "plant-faults");
  close_popover(driver);
  kl_driver_press(driver, "F6");

  g_assert_cmpint(start_us - trip_us, <, 2 * G_TIME_SPAN_SECOND);
  g_assert_cmpfloat(get_plotted(driver, "ВД1", before_us), ==, 1);
  g_assert_cmpfloat(get_plotted(driver, "ВД5", before_us), ==, 0);
  g_assert_cmpfloat(get_plotted(driver, "ВД1", after_us), ==, 0);
  /* The pumps are alike, so the pressure dips and comes back. */
  double pressure = get_plotted(driver, "ВА4", before_us);
  g_assert_cmpfloat(get_plotted(driver, "ВА4", start_us + G_TIME_SPAN_SECOND), <, pressure - 0.5);
  g_assert_cmpfloat_with_epsilon(get_plotted(driver, "ВА4", after_us), pressure, 0.2);
  KL_WAIT(driver, shows(driver, "KlEventRow", "Н2"));
  g_assert_nonnull(kl_driver_find_in(duty, NULL, "Fault: Protection trip"));
  g_assert_true(shows(driver, "KlIoPanel", "1 fault injected"));
  kl_driver_click(driver, duty, "GtkButton", "Н1");
  wait_for_row(driver, "KlPortRow", "To ВД3");
  shoot_both(driver, "plant-light", "plant-dark");

  kl_driver_click(driver, get_panel(driver), "GtkButton", "Clear All");
  wait_for_event(driver, trip_us, "Н1", "Simulated fault cleared");
  KL_WAIT(driver, !shows(driver, "KlIoPanel", "Fault:") && !shows(driver, "KlIoPanel", "injected"));
}

static void test_amount_before_the_run(KlDriver *driver, const void *data) {
  open_station(driver);
  filter(driver, "LT-101A");
  GtkWidget *sensor = wait_for_row(driver, "KlVariableRow", "Driven by LT_101A");
  g_assert_null(kl_driver_find_in(sensor, "KlSlider", NULL));
  kl_driver_click(driver, sensor, "GtkMenuButton", NULL);
  GtkWidget *popover = wait_for_row(driver, "KlFailurePopover", "Faults of ВА1");
  kl_driver_click(driver, popover, "KlCheckedEntry", NULL);
  kl_driver_press(driver, "ctrl+a x");
  kl_driver_click(driver, popover, "GtkCheckButton", "Drift");
  KL_WAIT(driver, shows(driver, "KlFailurePopover", "“x”"));
  kl_driver_shoot(driver, "plant-bad-amount");
  g_assert_false(shows(driver, "KlIoPanel", "injected"));

  kl_driver_click(driver, popover, "KlCheckedEntry", NULL);
  kl_driver_press(driver, "ctrl+a 2 comma 5");
  kl_driver_click(driver, popover, "GtkCheckButton", "Drift");
  KL_WAIT(driver, shows(driver, "KlVariableRow", "Fault: Drift (2.5)"));
  close_popover(driver);
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, shows(driver, "KlEventRow", "Simulated fault: Drift"));
}

static void test_named_bits(KlDriver *driver, const void *data) {
  kl_driver_write(driver, "main.krg",
                  "Программа P Переменные Начало Цел32 settings, status Конец Начало\n"
                  "(ДВ1, , , , , , , , status) = БУД_3(1, settings,\n"
                  "  0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 5, 2, 0, status)\n"
                  "Конец\n");
  kl_driver_open(driver, "main.krg");
  GtkWidget *settings = wait_for_row(driver, "KlVariableRow", "P.settings");
  kl_driver_click(driver, settings, "KlWordButton", "No bit is set");
  kl_driver_click(driver, settings, "GtkCheckButton", "Two limit switches");
  KL_WAIT(driver, shows(driver, "KlVariableRow", "0x00000001 · Two limit switches"));
  kl_driver_shoot(driver, "bits-settings");
  close_popover(driver);
  kl_driver_press(driver, "F7");

  GtkWidget *watches = kl_driver_find(driver, "KlWatchPanel", NULL);
  kl_driver_click(driver, watches, "KlCheckedEntry", NULL);
  kl_driver_type(driver, "sta");
  KL_WAIT(driver, kl_driver_find_in(watches, "GtkTreeView", NULL) != NULL);
  kl_driver_shoot(driver, "bits-names");
  kl_driver_press(driver, "Down Return");
  kl_driver_click(driver, wait_for_row(driver, "KlWatchRow", "P.status"), "KlWordButton",
                  "The motor is off");
  KL_WAIT(driver, kl_driver_find_in(watches, "KlWordList", "The motor is on") != NULL);
  kl_driver_shoot(driver, "bits-watch");

  close_popover(driver);
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, kl_run_model_get_state(get_model(driver)) == KL_RUN_RUNNING);
  kl_driver_click_text(driver, (KlPosition){ 2, 24 }, 0);
  KL_WAIT(driver, shows(driver, "GtkTooltipWindow", "The motor is off"));
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/plant/standby-pump", test_standby_pump);
  kl_driver_add_test("/plant/amount-before-the-run", test_amount_before_the_run);
  kl_driver_add_test("/plant/named-bits", test_named_bits);
  return g_test_run();
}
