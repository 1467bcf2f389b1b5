/* An exercise as a trainee plays it. The plant moves only when the test says so. */
#include "tests/window/driver.h"
#include "ui/model/kl-run-model-training.h"
#include "ui/operator/kl-operator-window.h"

/* The next exercise is frozen as it begins, however slow the window is. */
static void on_state_changed(KlRunModel *run) {
  if (kl_run_model_get_exercise(run) == NULL || kl_run_model_get_state(run) != KL_RUN_RUNNING)
    return;
  g_signal_handlers_disconnect_by_func(run, G_CALLBACK(on_state_changed), NULL);
  kl_run_model_pause(run);
}

static void start(KlDriver *driver, KlRunModel *run, const char *title, const char *name) {
  kl_driver_click(driver, driver->window, "GtkCheckButton", title);
  kl_driver_click(driver, kl_driver_find(driver, "KlExerciseChooser", NULL), "GtkEntry", NULL);
  kl_driver_press(driver, "ctrl+a");
  kl_driver_type(driver, name);
  g_signal_connect(run, "state-changed", G_CALLBACK(on_state_changed), NULL);
  kl_driver_click(driver, driver->window, "GtkButton", "Start the Exercise");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "Frozen by the instructor") != NULL);
}

static void advance_to(KlDriver *driver, KlRunModel *run, int seconds) {
  KL_WAIT(driver, kl_run_model_is_settled(run));
  const KlStanding *standing = kl_run_model_get_standing(run);
  int64_t cycles = (int64_t)seconds * G_USEC_PER_SEC / standing->period_us;
  kl_run_model_seek(run, (KlMoment){ .cycle = standing->first_cycle + (uint64_t)cycles });
  KL_WAIT(driver, kl_run_model_is_settled(run));
}

static guint count_actions(KlRunModel *run) {
  const GPtrArray *log = kl_run_model_get_standing(run)->log;
  guint count = 0;
  for (guint i = 0; i < log->len; i++)
    count += ((const KlLogEntry *)log->pdata[i])->kind == KL_ENTRY_ACTION;
  return count;
}

static GtkWindow *wait_for_window(KlDriver *driver, const char *text) {
  KL_WAIT(driver, kl_driver_find_in(kl_driver_get_dialog(driver), NULL, text) != NULL);
  return kl_driver_get_dialog(driver);
}

/* The driver's window becomes the operator's, which has the project to itself. */
static KlRunModel *open_station(KlDriver *driver) {
  g_autofree char *path =
      g_build_filename(g_getenv("KLAPAN_SOURCE_ROOT"), "projects", "pump-station", NULL);
  gtk_window_destroy(driver->window);
  KL_WAIT(driver, driver->window == NULL);
  driver->window = kl_operator_window_open(GTK_APPLICATION(g_application_get_default()), path);
  g_object_add_weak_pointer(G_OBJECT(driver->window), (void **)&driver->window);
  KlRunModel *run =
      kl_runner_get_run_model(kl_operator_window_get_runner(KL_OPERATOR_WINDOW(driver->window)));
  kl_run_model_pause(run);
  return run;
}

static void play(KlDriver *driver, KlRunModel *run) {
  start(driver, run, "The pump trips", "Smith J.");
  g_assert_null(kl_driver_find(driver, NULL, "Start the standby pump"));
  g_assert_null(kl_driver_find(driver, "GtkButton", "Take a Hint"));

  advance_to(driver, run, 40);
  KL_WAIT(driver, kl_driver_find(driver, NULL, "Start the standby pump") != NULL);
  g_assert_null(kl_driver_find(driver, NULL, "sticks"));
  g_assert_null(kl_driver_find(driver, NULL, "locked out"));
  kl_driver_click(driver, driver->window, "GtkButton", "Take a Hint (−10 points)");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "locked out") != NULL);

  kl_driver_click_symbol(driver, driver->window, "Reset and continue");
  KL_WAIT(driver, count_actions(run) == 1);
  advance_to(driver, run, 45);
  kl_driver_click_symbol(driver, driver->window, "Зд1");
  kl_driver_click(driver, driver->window, "GtkButton", "Close");
  KL_WAIT(driver, count_actions(run) == 2);
  advance_to(driver, run, 240);
  KL_WAIT(driver, kl_driver_find(driver, NULL, "Passed") != NULL);
}

static void look_at_debrief(KlDriver *driver) {
  kl_driver_click(driver, driver->window, "GtkButton", "Open the Debrief");
  GtkWindow *debrief = wait_for_window(driver, "What happened");
  g_assert_nonnull(kl_driver_find_in(debrief, NULL, "Passed"));
  g_assert_nonnull(kl_driver_find_in(debrief, NULL, "Goal met: Close the valve"));
  KL_WAIT(driver, kl_driver_find_in(debrief, "KlMimicView", NULL) != NULL);
  g_assert_null(kl_driver_find_in(debrief, NULL, "The project has changed"));

  kl_driver_click_symbol(driver, debrief, "Н1");
  KL_WAIT(driver, kl_driver_find_in(debrief, "KlFaceplateCard", "Running") != NULL);
  g_assert_nonnull(kl_driver_find_in(debrief, "KlFaceplateCard", "takes no commands"));
  kl_driver_click(driver, debrief, "GtkListBoxRow", "Hint");
  KL_WAIT(driver, kl_driver_find_in(debrief, "KlReplayBar", "0:40 /") != NULL);
  KL_WAIT(driver, kl_driver_find_in(debrief, "KlFaceplateCard", "Stopped by a trip") != NULL);
  kl_driver_shoot(driver, "debrief");
  gtk_window_destroy(debrief);
}

static void give_up(KlDriver *driver, KlRunModel *run) {
  kl_driver_click(driver, driver->window, "GtkButton", "Back to the Exercises");
  KL_WAIT(driver, kl_driver_find(driver, "KlExerciseChooser", NULL) != NULL);
  kl_run_model_pause(run);
  start(driver, run, "The pump trips", "Jones K.");
  kl_driver_click(driver, driver->window, "GtkButton", "Give Up");
  kl_driver_answer(driver, "Give Up the Exercise?", "Give Up");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "stopped before its end") != NULL);

  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.attempts", NULL);
  GtkWindow *list = wait_for_window(driver, "Smith J.");
  g_assert_nonnull(kl_driver_find_in(list, NULL, "Jones K."));
  g_assert_nonnull(kl_driver_find_in(list, NULL, "Stopped"));
}

static void test_exercise(KlDriver *driver, const void *data) {
  KlRunModel *run = open_station(driver);
  play(driver, run);
  look_at_debrief(driver);
  give_up(driver, run);
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/training/exercise", test_exercise);
  return g_test_run();
}
