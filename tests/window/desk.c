/* The instructor's desk in its window. */
#include "tests/window/driver.h"
#include "ui/desk/kl-desk-window.h"
#include "ui/model/kl-run-model-training.h"
#include "ui/operator/kl-operator-window.h"
#include "ui/window/kl-window-private.h"

static double get(KlRunner *runner, const char *name) {
  return kl_value_to_double(kl_runner_get_value(runner, name));
}

static bool shows(KlDriver *desk, const char *text) {
  return kl_driver_find(desk, NULL, text) != NULL;
}

static void press(KlDriver *desk, const char *button) {
  KL_WAIT(desk, kl_driver_find(desk, "GtkButton", button) != NULL &&
                    gtk_widget_is_sensitive(kl_driver_find(desk, "GtkButton", button)));
  kl_driver_click(desk, desk->window, "GtkButton", button);
}

static void write_project(KlDriver *studio) {
  kl_driver_write(studio, "project.xml",
                  "<project version='1'><cycle period='20ms'/><variables file='variables.csv'/>"
                  "<programs><program file='main.krg'/></programs></project>");
  kl_driver_write(studio, "variables.csv", "name,description\nВА1,Level\nВА2,Flow\nРВ1,Demand\n");
  kl_driver_write(studio, "main.krg",
                  "Программа Счёт Переменные Начало Цел32 n Конец Начало n = n + 1 Конец\n");
}

/* The studio is hidden, so that only the desk's dialogs count as dialogs. */
static KlDriver open_desk(KlDriver *studio) {
  write_project(studio);
  kl_driver_open(studio, ".");
  gtk_widget_activate_action(GTK_WIDGET(studio->window), "win.desk", NULL);
  gtk_widget_hide(GTK_WIDGET(studio->window));
  KlDriver desk = { GTK_WINDOW(kl_desk_window_find(KL_WINDOW(studio->window)->runner)),
                    studio->folder };
  KL_WAIT(&desk, shows(&desk, "Start the plant first"));
  return desk;
}

static void arm_fault(KlDriver *desk) {
  kl_driver_click(desk, desk->window, "GtkSearchEntry", NULL);
  kl_driver_type(desk, "flow");
  KL_WAIT(desk, !shows(desk, "Level"));
  gtk_drop_down_set_selected(GTK_DROP_DOWN(kl_driver_find(desk, "GtkDropDown", "Now")), 3);
  kl_driver_click(desk, desk->window, "GtkEntry", NULL);
  kl_driver_type(desk, "n > x");
  KL_WAIT(desk, shows(desk, "“x”"));
  g_assert_false(gtk_widget_is_sensitive(kl_driver_find(desk, "GtkButton", "Arm the Fault")));
  kl_driver_press(desk, "BackSpace 5 Return");
  KL_WAIT(desk, shows(desk, "fault ВА2:break, when n > 5"));
}

static void test_lesson(KlDriver *studio, const void *data) {
  KlDriver opened = open_desk(studio), *desk = &opened;
  KlRunner *runner = KL_WINDOW(studio->window)->runner;
  KlRunModel *run = kl_runner_get_run_model(runner);
  press(desk, "Cold Start");
  KL_WAIT(desk, get(runner, "n") == 1 && shows(desk, "Frozen"));
  press(desk, "Snapshots");
  KL_WAIT(desk, kl_driver_get_dialog(desk) != NULL);
  kl_driver_type(desk, "Calm");
  kl_driver_press(desk, "Return");
  KL_WAIT(desk, kl_driver_find_in(kl_driver_get_dialog(desk), NULL, "Saved on") != NULL);
  kl_driver_press(desk, "Escape");
  KL_WAIT(desk, kl_driver_get_dialog(desk) == NULL);

  arm_fault(desk);
  press(desk, "Resume");
  KL_WAIT(desk, shows(desk, "ВА2: Broken wire") && !shows(desk, "Waits for its condition") &&
                    get(runner, "n") > 10);
  press(desk, "Freeze");
  KL_WAIT(desk, shows(desk, "Frozen"));
  KlPlace demand;
  g_assert_true(kl_run_model_find_place(run, "РВ1", &demand, NULL));
  kl_run_model_act_write(run, demand, kl_value_real(demand.type, 7));
  KL_WAIT(desk, shows(desk, "Demand: РВ1 = 7"));
  kl_driver_shoot(desk, "desk");

  press(desk, "Go Back");
  KL_WAIT(desk, shows(desk, "Resuming forgets"));
  kl_driver_press(desk, "F5");
  KL_WAIT(desk, shows(desk, "Running") && !shows(desk, "Demand"));
  g_assert_cmpfloat(get(runner, "РВ1"), ==, 0);
  press(desk, "Clear");
  KL_WAIT(desk, shows(desk, "Nothing is broken") && shows(desk, "clear ВА2:break"));

  press(desk, "Snapshots");
  kl_driver_answer(desk, "Calm", "Load");
  KL_WAIT(desk, get(runner, "n") == 1 && shows(desk, "actions appear here"));

  gtk_widget_activate_action(GTK_WIDGET(studio->window), "win.close-project", NULL);
  KL_WAIT(studio, kl_driver_get_dialog(studio) == NULL);
}

static void test_with_no_studio(KlDriver *driver, const void *data) {
  write_project(driver);
  GtkApplication *application = gtk_window_get_application(driver->window);
  KlDriver desk = { GTK_WINDOW(kl_desk_window_open(application, driver->folder)), driver->folder };
  KL_WAIT(&desk, shows(&desk, "Running"));
  GList *link = gtk_application_get_windows(application);
  while (!KL_IS_OPERATOR_WINDOW(link->data))
    link = link->next;
  GtkWindow *view = link->data;
  g_assert_true(kl_desk_window_find(kl_operator_window_get_runner(link->data)) ==
                KL_DESK_WINDOW(desk.window));
  g_assert_false(g_action_group_has_action(G_ACTION_GROUP(view), "desk"));
  g_assert_false(g_action_group_has_action(G_ACTION_GROUP(view), "restart-plant"));
  g_object_add_weak_pointer(G_OBJECT(desk.window), (void **)&desk.window);
  gtk_window_destroy(view);
  KL_WAIT(driver, desk.window == NULL);
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/desk/lesson", test_lesson);
  kl_driver_add_test("/desk/with-no-studio", test_with_no_studio);
  return g_test_run();
}
