/* Online change, snapshots and recorded runs in the window. */
#include "tests/window/driver.h"
#include "ui/window/kl-window-private.h"
#include "ui/window/kl-window.h"

static KlRunModel *get_run(KlDriver *driver) {
  return kl_runner_get_run_model(KL_WINDOW(driver->window)->runner);
}

static double get(KlDriver *driver, const char *name) {
  const KlReport *report = kl_run_model_get_report(get_run(driver));
  KlPlace place;
  return kl_program_find(report->program, name, NULL, &place, NULL)
             ? kl_value_to_double(kl_value_load(report->image, place))
             : -1;
}

static bool shows(KlDriver *driver, const char *text) {
  return kl_driver_find(driver, NULL, text) != NULL;
}

static bool dialog_shows(KlDriver *driver, const char *text) {
  return kl_driver_find_in(kl_driver_get_dialog(driver), NULL, text) != NULL;
}

static void open_project(KlDriver *driver) {
  kl_driver_write(driver, "project.xml",
                  "<project version='1'><cycle period='20ms'/><programs><program "
                  "file='main.krg'/></programs><trend><pen variable='a'/></trend></project>");
  kl_driver_write(driver, "main.krg",
                  "Программа Счёт\n"
                  "  Переменные Начало Цел32 a Цел32 b Вещ32 t Конец\n"
                  "Начало\n"
                  "  a = a + 1\n"
                  "  (пл1, t) = ТЗ(, 1, 3600)\n"
                  "  пц1 = 1\n"
                  "Конец\n");
  kl_driver_open(driver, ".");
}

static void run_cycles(KlDriver *driver, int count) {
  for (int i = 0; i < count; i++) {
    double before = get(driver, "a");
    kl_driver_press(driver, "F7");
    KL_WAIT(driver, get(driver, "a") == before + 1 && kl_run_model_is_settled(get_run(driver)));
  }
}

static void test_online_change(KlDriver *driver, const void *data) {
  open_project(driver);
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, get(driver, "a") > 10);
  kl_driver_go_to_line(driver, 4);
  kl_driver_press(driver, "End Return");
  kl_driver_type(driver, "b = b + ");
  KL_WAIT(driver, shows(driver, "from before your changes"));
  kl_driver_press(driver, "ctrl+F6");
  KL_WAIT(driver, shows(driver, "the old program goes on"));
  double before = get(driver, "a");
  KL_WAIT(driver, get(driver, "a") > before);

  kl_driver_go_to_line(driver, 5);
  kl_driver_press(driver, "End 1");
  kl_driver_shoot(driver, "apply-offered");
  kl_driver_click(driver, driver->window, "GtkButton", "Apply");
  KL_WAIT(driver, get(driver, "b") > 5 && !shows(driver, "from before your changes"));
  KL_WAIT(driver,
          shows(driver, "changed without stopping") && !shows(driver, "the old program goes on"));
  g_assert_cmpfloat(get(driver, "a") - get(driver, "b"), >, before);
  g_assert_cmpfloat_with_epsilon(get(driver, "t"), (get(driver, "a") - 1) * 0.02, 1e-3);
  g_assert_cmpuint(g_list_model_get_n_items(G_LIST_MODEL(kl_run_model_get_events(get_run(driver)))),
                   ==, 1);

  /* A breakpoint on a line that has moved goes with it, and a loss is told. */
  kl_driver_go_to_line(driver, 7);
  kl_driver_press(driver, "F9");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 7));
  kl_driver_go_to_line(driver, 6);
  kl_driver_press(driver, "Home Home shift+Down Delete ctrl+F6");
  KL_WAIT(driver, dialog_shows(driver, "ТЗ@6"));
  kl_driver_shoot(driver, "apply-losses");
  kl_driver_answer(driver, "Changes Applied", "Close");
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 6));
  kl_driver_shoot(driver, "applied");
}

static void test_snapshots(KlDriver *driver, const void *data) {
  open_project(driver);
  run_cycles(driver, 3);
  kl_driver_press(driver, "ctrl+F7");
  KL_WAIT(driver, get(driver, "a") == 2);
  kl_driver_press(driver, "ctrl+shift+n");
  KL_WAIT(driver, dialog_shows(driver, "No Snapshots"));
  kl_driver_type(driver, "a/b");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, dialog_shows(driver, "cannot start with a dot"));
  kl_driver_shoot(driver, "snapshots-empty");
  kl_driver_press(driver, "ctrl+a");
  kl_driver_type(driver, "Tank & pump");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, dialog_shows(driver, "Saved on"));
  kl_driver_set_style("dark");
  kl_driver_shoot(driver, "snapshots");
  kl_driver_set_style("light");
  kl_driver_press(driver, "Escape");
  KL_WAIT(driver, kl_driver_get_dialog(driver) == NULL);

  kl_driver_press(driver, "shift+F5 ctrl+shift+n");
  KL_WAIT(driver, dialog_shows(driver, "Start a run"));
  g_assert_cmpfloat(get(driver, "a"), ==, 0);
  kl_driver_answer(driver, "Tank & pump", "Load");
  KL_WAIT(driver, get(driver, "a") == 2);
  run_cycles(driver, 1);

  kl_driver_press(driver, "ctrl+shift+n");
  KL_WAIT(driver, dialog_shows(driver, "Tank & pump"));
  GtkWidget *load = kl_driver_find_in(kl_driver_get_dialog(driver), "GtkButton", "Load");
  kl_driver_click(driver, gtk_widget_get_next_sibling(load), "GtkImage", NULL);
  kl_driver_answer(driver, "Delete the Snapshot?", "Delete");
  KL_WAIT(driver, dialog_shows(driver, "No Snapshots"));
  kl_driver_press(driver, "Escape");
}

static void test_snapshot_with_a_force(KlDriver *driver, const void *data) {
  open_project(driver);
  run_cycles(driver, 1);
  kl_driver_go_to_line(driver, 6);
  kl_driver_press(driver, "End Left Left Left Left Left ctrl+shift+f");
  KL_WAIT(driver, kl_driver_find(driver, "GtkButton", "Force") != NULL);
  kl_driver_click(driver, driver->window, "GtkButton", "Force");
  KL_WAIT(driver, shows(driver, "1 forced"));
  kl_driver_press(driver, "Escape ctrl+shift+n");
  KL_WAIT(driver, dialog_shows(driver, "No Snapshots"));
  kl_driver_type(driver, "Held");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, dialog_shows(driver, "Saved on"));
  kl_driver_answer(driver, "Held", "Load");
  KL_WAIT(driver, kl_driver_get_dialog(driver) == NULL && shows(driver, "1 forced") &&
                      kl_run_model_is_settled(get_run(driver)));
  g_assert_true(shows(driver, "paused at the snapshot"));
}

static void choose(KlDriver *driver, const char *action, const char *name) {
  g_autofree char *path = kl_driver_path(driver, name);
  gtk_widget_activate_action(GTK_WIDGET(driver->window), action, NULL);
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  kl_driver_press(driver, "ctrl+l ctrl+a");
  kl_driver_type(driver, path);
  kl_driver_press(driver, "Return");
}

static void test_recorded_run(KlDriver *driver, const void *data) {
  open_project(driver);
  run_cycles(driver, 4);
  choose(driver, "win.save-record", "fault.klrun");
  KL_WAIT(driver, shows(driver, "The run is saved"));
  kl_driver_press(driver, "shift+F5");
  choose(driver, "win.open-record", "fault.klrun");
  KL_WAIT(driver, shows(driver, "Replayed bit for bit"));
  g_assert_cmpfloat(get(driver, "a"), ==, 4);
  kl_driver_press(driver, "ctrl+F7");
  KL_WAIT(driver, get(driver, "a") == 3);

  kl_driver_go_to_line(driver, 4);
  kl_driver_press(driver, "End 0");
  choose(driver, "win.open-record", "fault.klrun");
  KL_WAIT(driver, dialog_shows(driver, "these files differ: main.krg"));
  kl_driver_shoot(driver, "replay-differs");
  kl_driver_answer(driver, "The replay differs", "Close");
}

static void test_record_from_another_zone(KlDriver *driver, const void *data) {
  open_project(driver);
  const char *record[] = { "env",      "TZ=LOC-7", g_getenv("KLAPAN"), "run",       ".",
                           "--cycles", "4",        "--record",         "far.klrun", NULL };
  int status = -1;
  g_assert_true(g_spawn_sync(driver->folder, (char **)record, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL,
                             NULL, NULL, &status, NULL));
  g_assert_cmpint(status, ==, 0);
  g_autofree char *path = kl_driver_path(driver, "far.klrun");
  kl_window_replay(KL_WINDOW(driver->window), path);
  KL_WAIT(driver, dialog_shows(driver, "time zone LOC-7"));
  kl_driver_shoot(driver, "replay-zone");
  kl_driver_answer(driver, "Another Time Zone", "Replay Here");
  KL_WAIT(driver, kl_run_model_is_started(get_run(driver)) && get(driver, "a") == 4);
  kl_driver_answer(driver, "Recorded Run", "Close");
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/state/online-change", test_online_change);
  kl_driver_add_test("/state/snapshots", test_snapshots);
  kl_driver_add_test("/state/snapshot-with-a-force", test_snapshot_with_a_force);
  kl_driver_add_test("/state/recorded-run", test_recorded_run);
  kl_driver_add_test("/state/record-from-another-zone", test_record_from_another_zone);
  return g_test_run();
}
