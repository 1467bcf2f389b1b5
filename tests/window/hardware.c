/* The devices' window, the questions and the banner. */
#include "tests/ui/echo.h"
#include "tests/window/driver.h"
#include "ui/devices/kl-devices-window.h"
#include "ui/model/kl-run-model-hardware.h"
#include "ui/window/kl-window-private.h"

static bool shows(void *window, const char *text) {
  return kl_driver_find_in(window, NULL, text) != NULL;
}

static KlEcho *open_project(KlDriver *driver) {
  KlEcho *echo = kl_echo_reset();
  echo->input = 80;
  for (size_t i = 0; i < G_N_ELEMENTS(kl_echo_files); i++)
    kl_driver_write(driver, kl_echo_files[i][0], kl_echo_files[i][1]);
  kl_driver_open(driver, ".");
  return echo;
}

static void test_run(KlDriver *driver, const void *data) {
  KlEcho *echo = open_project(driver);
  GActionGroup *actions = G_ACTION_GROUP(driver->window);
  KlRunner *runner = KL_WINDOW(driver->window)->runner;
  KlRunModel *run = kl_runner_get_run_model(runner);

  g_action_group_activate_action(actions, "run-hardware", NULL);
  KL_WAIT(driver, shows(kl_driver_get_dialog(driver), "АВ1\u00A0=\u00A07"));
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, kl_driver_get_dialog(driver) == NULL);
  g_assert_false(kl_run_model_is_wired(run));

  g_action_group_activate_action(actions, "run-hardware", NULL);
  kl_driver_answer(driver, "Run on Hardware?", "Run on Hardware");
  KL_WAIT(driver, echo->contact == 1 && shows(driver->window, "OUTPUTS ARE LIVE"));
  g_assert_false(g_action_group_get_action_enabled(actions, "cycle-back"));
  kl_driver_press(driver, "F6");
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  g_assert_cmpint(kl_run_model_get_stage(run), ==, KL_WIRED_LIVE);
  kl_driver_answer(driver, "Pause on Hardware?", "Pause");
  KL_WAIT(driver, echo->contact == 0 && shows(driver->window, "HELD AT SAFE VALUES"));
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, echo->contact == 1);

  kl_driver_click(driver, driver->window, "GtkButton", "Devices");
  KL_WAIT(driver, shows(kl_devices_window_find(runner), "Connected") &&
                      shows(kl_devices_window_find(runner), "parity"));
  g_action_group_activate_action(actions, "close-project", NULL);
  KL_WAIT(driver, echo->runs == 0 && KL_WINDOW(driver->window)->runner == NULL);
  g_assert_cmpint(echo->contact, ==, 0);
}

static KlEcho *go_live(KlDriver *driver) {
  KlEcho *echo = open_project(driver);
  g_action_group_activate_action(G_ACTION_GROUP(driver->window), "run-hardware", NULL);
  kl_driver_answer(driver, "Run on Hardware?", "Run on Hardware");
  KL_WAIT(driver, echo->contact == 1);
  return echo;
}

static void test_closing_with_no_link(KlDriver *driver, const void *data) {
  go_live(driver)->is_cut = true;
  KL_WAIT(driver, shows(driver->window, "No link: "));
  gtk_window_close(driver->window);
  kl_driver_answer(driver, "Safe Values Were Not Delivered", "Cancel");
  KL_WAIT(driver, shows(driver->window, "SAFE VALUES WERE NOT DELIVERED"));
}

static void test_closing_under_the_devices(KlDriver *driver, const void *data) {
  KlEcho *echo = go_live(driver);
  g_action_group_activate_action(G_ACTION_GROUP(driver->window), "devices", NULL);
  KL_WAIT(driver, shows(kl_devices_window_find(KL_WINDOW(driver->window)->runner), "Connected"));
  gtk_window_close(driver->window);
  KL_WAIT(driver, driver->window == NULL);
  g_assert_cmpint(echo->contact, ==, 0);
  g_assert_cmpint(echo->runs, ==, 0);
}

int main(int argc, char **argv) {
  kl_echo_install();
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/hardware/run", test_run);
  kl_driver_add_test("/hardware/closing-with-no-link", test_closing_with_no_link);
  kl_driver_add_test("/hardware/closing-under-the-devices", test_closing_under_the_devices);
  return g_test_run();
}
