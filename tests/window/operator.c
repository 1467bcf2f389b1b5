/* The operator's view, in the real window. */
#include "tests/support/rig.h"
#include "tests/window/driver.h"
#include "ui/desk/kl-desk-window.h"
#include "ui/operator/kl-alarm-banner.h"
#include "ui/operator/kl-operator-window.h"

static GtkWindow *get_window(KlDriver *driver) { return kl_driver_get_dialog(driver); }

static KlRunModel *get_model(KlDriver *driver) {
  return kl_runner_get_run_model(
      kl_operator_window_get_runner(KL_OPERATOR_WINDOW(get_window(driver))));
}

static GtkWidget *find(KlDriver *driver, const char *type, const char *text) {
  return kl_driver_find_in(get_window(driver), type, text);
}

static bool shows(KlDriver *driver, const char *type, const char *text) {
  return find(driver, type, text) != NULL;
}

static GtkWidget *get_card(KlDriver *driver) { return find(driver, "KlFaceplateCard", NULL); }

static double get_value(KlDriver *driver, const char *name) {
  KlPlace place;
  g_assert_true(kl_run_model_find_place(get_model(driver), name, &place, NULL));
  return kl_value_to_double(
      kl_value_load(kl_run_model_get_report(get_model(driver))->image, place));
}

static void inject(KlDriver *driver, const char *fault) {
  KlFailure failure;
  KlRunModel *model = get_model(driver);
  g_assert_true(kl_plant_parse_failure(kl_run_model_get_plant(model), fault, &failure, NULL));
  g_assert_true(kl_run_model_set_failure(model, failure, NULL));
}

static bool is_logged(KlDriver *driver, const char *text) {
  const KlEventStore *store = kl_event_list_get_store(kl_run_model_get_events(get_model(driver)));
  for (uint64_t row = kl_event_store_get_first(store); row < kl_event_store_get_end(store); row++)
    if (strstr(kl_event_store_get(store, row).text, text) != NULL)
      return true;
  return false;
}

static void open_card(KlDriver *driver, const char *label, const char *text) {
  kl_driver_click_symbol(driver, get_window(driver), label);
  KL_WAIT(driver, shows(driver, "KlFaceplateCard", text));
}

static void close_card(KlDriver *driver) {
  kl_driver_press(driver, "Escape");
  KL_WAIT(driver, get_card(driver) == NULL);
}

static void open_alone(KlDriver *driver, const char *path) {
  GtkWindow *window = kl_operator_window_open(gtk_window_get_application(driver->window), path);
  KL_WAIT(driver, get_window(driver) == window);
}

static void close_alone(KlDriver *driver) {
  gtk_window_destroy(get_window(driver));
  KL_WAIT(driver, get_window(driver) == NULL);
}

static void start_station(KlDriver *driver) {
  g_autofree char *path = kl_test_source_path("projects/pump-station");
  kl_driver_open(driver, path);
  kl_driver_press(driver, "ctrl+shift+m");
  KL_WAIT(driver, shows(driver, "KlAlarmBanner", "The plant is not running"));
  kl_run_model_set_speed(get_model(driver), 100);
  kl_driver_click(driver, get_window(driver), "GtkButton", "Start the Plant");
  KL_WAIT(driver, is_logged(driver, "резерв готов"));
  kl_run_model_set_speed(get_model(driver), 5);
}

static void work_the_pump(KlDriver *driver) {
  open_card(driver, "Н2", "Stopped");
  kl_driver_click(driver, get_card(driver), "GtkButton", "Start");
  KL_WAIT(driver, shows(driver, "KlFaceplateCard", "Running"));
  /* The pulse ends by itself. */
  KL_WAIT(driver, get_value(driver, "ВД24") == 0);
  close_card(driver);
}

static void set_the_level(KlDriver *driver) {
  open_card(driver, "LC-101", "The regulator is in automatic mode");
  kl_driver_type(driver, "120");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, shows(driver, "KlFaceplateCard", "must be from 0 to 100"));
  g_assert_cmpfloat(get_value(driver, "АВ1.задание"), ==, 60);
  kl_driver_press(driver, "ctrl+a");
  kl_driver_type(driver, "64.5");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, get_value(driver, "АВ1.задание") == 64.5);
  close_card(driver);
}

static void trip_the_pump(KlDriver *driver) {
  inject(driver, "Н1:trip");
  KL_WAIT(driver, !shows(driver, "KlAlarmBanner", "No alarms"));
  open_card(driver, "Н1", "The pump’s protection has tripped");
  g_assert_false(
      gtk_widget_get_sensitive(kl_driver_find_in(get_card(driver), "GtkButton", "Start")));
  kl_driver_shoot(driver, "operator-trip");

  kl_driver_press(driver, "F2");
  KL_WAIT(driver, shows(driver, "GtkViewport", "Насос отключён защитой"));
  kl_driver_shoot(driver, "operator-alarms");
  GtkWidget *list = find(driver, "GtkViewport", "Насос отключён защитой");
  kl_driver_click(driver, kl_driver_find_in(list, "KlAlarmRow", "Насос отключён защитой"),
                  "GtkButton", "Acknowledge");
  KL_WAIT(driver, !shows(driver, "KlAlarmRow", "Насос отключён защитой"));
  /* The fault lasts, so it stays in the list. */
  KL_WAIT(driver,
          kl_driver_find_in(find(driver, "KlAlarmRow", "Pump 1"), NULL, "Acknowledged") != NULL);
}

static void look_for_the_plant(KlDriver *driver) {
  g_assert_true(is_logged(driver, "Simulated fault"));
  kl_driver_press(driver, "F4");
  KL_WAIT(driver, shows(driver, "KlEventRow", "Насос отключён защитой"));
  g_assert_false(shows(driver, NULL, "Simulated fault"));
  g_assert_false(shows(driver, NULL, ".krg"));
  kl_driver_click(driver, get_window(driver), "KlEventRow", "Насос отключён защитой");

  g_assert_true(kl_run_model_add_pen(get_model(driver), "Резервуар.level", NULL));
  /* This also takes the pointer off the chart, whose legend would follow it. */
  kl_driver_click(driver, get_window(driver), "GtkToggleButton", "Trends");
  KL_WAIT(driver, shows(driver, "KlPenRow", "PT-102"));
  g_assert_false(shows(driver, "KlPenRow", "Резервуар"));
  g_assert_nonnull(kl_driver_find(driver, "KlPenRow", "Резервуар"));
  g_assert_cmpint(kl_run_model_get_state(get_model(driver)), ==, KL_RUN_RUNNING);
  g_assert_false(kl_run_model_is_in_past(get_model(driver)));
}

static void test_a_shift_at_the_station(KlDriver *driver, const void *data) {
  int x;
  int y;
  start_station(driver);
  work_the_pump(driver);
  set_the_level(driver);
  trip_the_pump(driver);
  look_for_the_plant(driver);

  inject(driver, "ВА4:break");
  KL_WAIT(driver, shows(driver, "KlPenRow", "???"));
  kl_driver_press(driver, "alt+1");
  open_card(driver, "PT-102", "???");
  close_card(driver);

  kl_driver_click_symbol(driver, get_window(driver), "Start-up and level sensors");
  KlMimicView *view = kl_operator_window_get_view(KL_OPERATOR_WINDOW(get_window(driver)));
  KL_WAIT(driver, kl_mimic_view_locate(view, "1. Close the valves", &x, &y));
}

static void write_project(KlDriver *driver, const char *program) {
  kl_driver_write(driver, "project.xml",
                  "<project version='1' name='Rig'><cycle period='20ms'/>"
                  "<programs><program file='main.krg'/></programs></project>");
  kl_driver_write(driver, "main.krg", program);
}

static void test_alone_by_the_keys(KlDriver *driver, const void *data) {
  g_autofree char *mimics = kl_driver_path(driver, "mimics");
  write_project(driver, "Программа П Начало пл2 = пл1 Конец");
  g_assert_cmpint(g_mkdir_with_parents(mimics, 0700), ==, 0);
  kl_driver_write(
      driver, "mimics/one.mimic",
      "<mimic version='1' width='400' height='200'>"
      "<button x='20' y='20' variable='пл1' action='toggle' label='Key' confirm='Sure?'/>"
      "<lamp x='20' y='100' on='пл2' priority='alarm' label='Too hot'/></mimic>");
  open_alone(driver, driver->folder);
  KL_WAIT(driver, shows(driver, "KlAlarmBanner", "No alarms"));
  kl_driver_press(driver, "Tab Return");
  KL_WAIT(driver, shows(driver, "KlFaceplateCard", "Sure?"));
  g_assert_cmpfloat(get_value(driver, "пл1"), ==, 0);
  kl_driver_press(driver, "Tab Return");
  KL_WAIT(driver, shows(driver, "KlAlarmBanner", "Too hot") && get_card(driver) == NULL);

  /* A lamp on a plain variable is acknowledged like any alarm. */
  g_assert_false(shows(driver, "KlAlarmBanner", "Acknowledged"));
  KlAlarmBanner *banner = KL_ALARM_BANNER(find(driver, "KlAlarmBanner", NULL));
  g_assert_cmpint(kl_alarm_banner_get_sound(banner), ==, KL_SOUND_ALARM);
  kl_driver_press(driver, "Down Return");
  KL_WAIT(driver, shows(driver, "KlFaceplateCard", "Too hot"));
  kl_driver_press(driver, "Tab Return");
  KL_WAIT(driver, shows(driver, "KlAlarmBanner", "Acknowledged"));
  g_assert_cmpint(kl_alarm_banner_get_sound(banner), ==, KL_SOUND_NONE);
  close_alone(driver);
}

static void open_rig(KlDriver *driver) {
  g_autofree char *mimics = kl_driver_path(driver, "mimics");
  write_project(driver, "Программа П Начало Если пл1 { пц1 = пц1 + 1 } Конец");
  g_assert_cmpint(g_mkdir_with_parents(mimics, 0700), ==, 0);
  kl_driver_write(driver, "mimics/one.mimic",
                  "<mimic version='1' width='400' height='200'>"
                  "<button x='20' y='20' variable='пл1' label='Go'/></mimic>");
  kl_driver_open(driver, ".");
  kl_driver_press(driver, "ctrl+shift+m");
  KL_WAIT(driver, shows(driver, "KlAlarmBanner", "The plant is not running"));
}

static double get_in(KlRunner *runner, const char *name) {
  return kl_value_to_double(kl_runner_get_value(runner, name));
}

/* Half a second is 25 cycles, flat out and with no window too. */
static void test_closing_during_a_pulse(KlDriver *driver, const void *data) {
  open_rig(driver);
  KlRunner *runner = kl_operator_window_get_runner(KL_OPERATOR_WINDOW(get_window(driver)));
  KlRunModel *model = get_model(driver);
  g_assert_true(kl_runner_resume(runner, KL_RESUME_CYCLE));
  KL_WAIT(driver, kl_run_model_is_settled(model));
  kl_driver_click_symbol(driver, get_window(driver), "Go");
  KL_WAIT(driver, get_in(runner, "пл1") == 1);
  close_alone(driver);
  kl_run_model_set_speed(model, 0);
  kl_run_model_resume(model, KL_RESUME_RUN);
  KL_WAIT(driver, get_in(runner, "пл1") == 0);
  g_assert_cmpfloat(get_in(runner, "пц1"), ==, 25);

  kl_run_model_set_speed(model, 1);
  GtkApplication *application = gtk_window_get_application(driver->window);
  kl_operator_window_present(application, runner);
  kl_desk_window_present(application, runner);
  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.close-project", NULL);
  KL_WAIT(driver, get_window(driver) == NULL);
}

/* In either order, with a list and a faceplate open, nothing keeps the run alive. */
static void test_closing_frees_the_run(KlDriver *driver, const void *data) {
  g_autofree char *path = kl_test_source_path("projects/pump-station");
  GtkApplication *application = gtk_window_get_application(driver->window);
  for (int is_desk_first = 0; is_desk_first <= 1; is_desk_first++) {
    open_alone(driver, path);
    KL_WAIT(driver, shows(driver, "KlAlarmBanner", "No alarms"));
    open_card(driver, "Н2", "Start");
    GtkWindow *view = get_window(driver);
    KlRunModel *model = get_model(driver);
    g_object_add_weak_pointer(G_OBJECT(model), (void **)&model);
    KlDeskWindow *desk = kl_desk_window_present(
        application, kl_operator_window_get_runner(KL_OPERATOR_WINDOW(view)));
    gtk_widget_activate_action(GTK_WIDGET(desk), "win.exercises", NULL);
    gtk_widget_activate_action(GTK_WIDGET(view), "win.attempts", NULL);
    if (is_desk_first)
      gtk_window_destroy(GTK_WINDOW(desk));
    gtk_window_destroy(view);
    KL_WAIT(driver, get_window(driver) == NULL && model == NULL);
  }
}

static void test_nothing_to_show(KlDriver *driver, const void *data) {
  g_autofree char *missing = kl_driver_path(driver, "missing");
  const struct {
    const char *program, *path, *title;
  } cases[] = { { "Программа П Начало пл2 = пл1 Конец", driver->folder, "No Mimic Panels" },
                { "Программа П Начало пл2 = Конец", driver->folder, "The Project Has Errors" },
                { "", missing, "Cannot Open the Project" } };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    write_project(driver, cases[i].program);
    open_alone(driver, cases[i].path);
    KL_WAIT(driver, shows(driver, "AdwStatusPage", cases[i].title));
    close_alone(driver);
  }
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/operator/a-shift-at-the-station", test_a_shift_at_the_station);
  kl_driver_add_test("/operator/alone-by-the-keys", test_alone_by_the_keys);
  kl_driver_add_test("/operator/closing-during-a-pulse", test_closing_during_a_pulse);
  kl_driver_add_test("/operator/closing-frees-the-run", test_closing_frees_the_run);
  kl_driver_add_test("/operator/nothing-to-show", test_nothing_to_show);
  return g_test_run();
}
