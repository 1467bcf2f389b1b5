/* Crashes, other programs' changes, the Russian layout, long work, and use with no pointer. */
#include "tests/window/controls.h"

#include "ui/model/kl-recovery.h"
#include "ui/panels/kl-work-bar.h"
#include "ui/window/kl-window.h"

#include <glib/gstdio.h>

#define PROGRAM "Программа Main\nНачало\n  пв1 = 1\nКонец\n"
#define THEIRS PROGRAM ": theirs\n"

static bool shows(KlDriver *driver, const char *expected) {
  g_autofree char *text = kl_document_dup_text(kl_driver_get_document(driver));
  return g_str_equal(text, expected);
}

static void open_program(KlDriver *driver) {
  kl_driver_write(driver, "main.krg", PROGRAM);
  kl_driver_open(driver, "main.krg");
}

/* The path of a draft that holds `text`, or NULL. */
static char *find_draft(const char *text) {
  g_autofree char *root = g_build_filename(g_get_user_state_dir(), "klapan", "drafts", NULL);
  g_autoptr(GDir) projects = g_dir_open(root, 0, NULL);
  for (const char *hash; projects != NULL && (hash = g_dir_read_name(projects)) != NULL;) {
    g_autofree char *folder = g_build_filename(root, hash, NULL);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(files)) != NULL;) {
      g_autofree char *path = g_build_filename(folder, name, NULL);
      g_autofree char *contents = NULL;
      if (g_str_has_suffix(name, ".draft") && g_file_get_contents(path, &contents, NULL, NULL) &&
          strstr(contents, text) != NULL)
        return g_steal_pointer(&path);
    }
  }
  return NULL;
}

static bool has_draft(const char *text) {
  g_autofree char *path = find_draft(text);
  return path != NULL;
}

/* Closes the project, and puts back the draft that a crash would have left. */
static void crash(KlDriver *driver, const char *edit) {
  KL_WAIT(driver, has_draft(edit));
  g_autofree char *path = find_draft(edit);
  g_autofree char *contents = NULL;
  g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
  kl_window_open(KL_WINDOW(driver->window), NULL);
  kl_driver_answer(driver, "Save Changes?", "Discard");
  KL_WAIT(driver, !has_draft(""));
  g_assert_true(g_file_set_contents(path, contents, -1, NULL));
}

static void test_recovery(KlDriver *driver, const void *data) {
  open_program(driver);
  kl_document_set_text(kl_driver_get_document(driver), " : mine\\n\n" PROGRAM);
  crash(driver, "mine");
  kl_driver_write(driver, "main.krg", THEIRS);
  kl_driver_open(driver, "main.krg");
  g_assert_true(shows(driver, THEIRS));
  kl_driver_click(driver, driver->window, "GtkButton", "Recover the Edits");
  KL_WAIT(driver, shows(driver, " : mine\\n\n" PROGRAM));
  g_assert_true(has_draft("mine"));
  KL_WAIT(driver, kl_driver_find(driver, NULL, "has changed on disk") != NULL);
  g_assert_null(kl_driver_find(driver, "GtkButton", "Recover the Edits"));
  kl_driver_press(driver, "ctrl+s");
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  g_assert_true(kl_driver_file_is(driver, "main.krg", THEIRS));
  kl_driver_answer(driver, "File Changed on Disk", "Overwrite");
  KL_WAIT(driver, !has_draft("") && kl_driver_find(driver, NULL, "has changed on disk") == NULL);
  g_assert_true(kl_driver_file_is(driver, "main.krg", " : mine\\n\n" PROGRAM));
}

static void test_draft_in_use(KlDriver *driver, const void *data) {
  open_program(driver);
  kl_document_set_text(kl_driver_get_document(driver), ": mine\n" PROGRAM);
  KL_WAIT(driver, has_draft("mine"));
  g_autofree char *path = kl_driver_path(driver, "main.krg");
  g_autoptr(KlWorkspace) second = kl_workspace_open(path, NULL);
  KlRecovery *recovery = kl_recovery_new(second);
  g_autoptr(GPtrArray) found = kl_recovery_list_found(recovery);
  g_assert_cmpuint(found->len, ==, 0);
  kl_recovery_free(recovery);
  g_assert_true(has_draft("mine"));

  crash(driver, "mine");
  g_assert_cmpint(g_unlink(path), ==, 0);
  recovery = kl_recovery_new(second);
  g_assert_true(kl_recovery_accept(recovery, NULL));
  g_assert_true(kl_driver_file_is(driver, "main.krg", ": mine\n" PROGRAM));
  kl_recovery_free(recovery);
  g_assert_false(has_draft(""));
}

static void test_changed_on_disk(KlDriver *driver, const void *data) {
  open_program(driver);
  kl_driver_write(driver, "main.krg", THEIRS);
  KL_WAIT(driver, shows(driver, THEIRS));
  kl_document_set_text(kl_driver_get_document(driver), ": mine\n" THEIRS);
  kl_driver_write(driver, "main.krg", PROGRAM);
  KL_WAIT(driver, kl_driver_find(driver, NULL, "has changed on disk") != NULL);
  g_assert_true(shows(driver, ": mine\n" THEIRS));
  kl_driver_click(driver, driver->window, "GtkButton", "Reload the File");
  KL_WAIT(driver, shows(driver, PROGRAM) && !has_draft(""));
}

static void set_layout(const char *layout) {
  g_autofree char *command = g_strconcat("setxkbmap ", layout, NULL);
  int status;
  g_assert_true(g_spawn_command_line_sync(command, NULL, NULL, &status, NULL));
  g_assert_cmpint(status, ==, 0);
}

/* By key code: 37 is Ctrl, 50 Shift, 39 S or Ы, and 52 Z or Я. */
static void test_russian_layout(KlDriver *driver, const void *data) {
  static const char *const layouts[] = { "ru", "ru,us" };
  for (size_t i = 0; i < G_N_ELEMENTS(layouts); i++) {
    open_program(driver);
    /* The server gives xdotool's keyboard its layout only once that has been used. */
    kl_driver_press(driver, "50");
    set_layout(layouts[i]);
    kl_driver_press(driver, "39");
    KL_WAIT(driver, shows(driver, "ы" PROGRAM));
    kl_driver_press(driver, "37+52");
    KL_WAIT(driver, shows(driver, PROGRAM));
    kl_driver_press(driver, "37+50+52");
    KL_WAIT(driver, shows(driver, "ы" PROGRAM));
    kl_driver_press(driver, "37+50+39");
    KL_WAIT(driver, kl_driver_file_is(driver, "main.krg", "ы" PROGRAM));
    kl_window_open(KL_WINDOW(driver->window), NULL);
  }
  set_layout("us");
}

static void test_closing_frees(KlDriver *driver, const void *data) {
  open_program(driver);
  void *view = kl_driver_find(driver, "KlSourceView", NULL);
  void *document = kl_driver_get_document(driver);
  g_object_add_weak_pointer(view, &view);
  g_object_add_weak_pointer(document, &document);
  kl_window_open(KL_WINDOW(driver->window), NULL);
  KL_WAIT(driver, view == NULL && document == NULL);
}

/* Long work */

static void stall_halfway(void *data, KlMeter *meter) {
  while (kl_meter_report(meter, 1, 2, NULL))
    g_usleep(1000);
}

static void refuse_to_follow(void *owner, void *data) { g_assert_not_reached(); }

static void start_endless_work(KlDriver *driver) {
  KlSequel *sequel = kl_sequel_new(refuse_to_follow, driver->window, NULL, NULL);
  kl_work_list_start(kl_work_list_of(driver->window),
                     (KlWork){ .text = "Toiling", .run = stall_halfway, .sequel = sequel });
  KL_WAIT(driver, kl_driver_find(driver, "KlWorkBar", "Toiling") != NULL);
}

/* With no turn of the main loop in between, the work cannot have ended. */
static void cancel_shown(KlDriver *driver, const char *text) {
  GtkWidget *bar = kl_driver_find(driver, "KlWorkBar", text);
  g_assert_nonnull(bar);
  g_signal_emit_by_name(kl_driver_find_in(bar, "GtkButton", "Cancel"), "clicked");
  g_assert_null(kl_driver_find(driver, "KlWorkBar", NULL));
  KL_WAIT(driver, kl_work_list_is_idle(kl_work_list_of(driver->window)));
}

static bool is_running(KlDriver *driver) {
  return g_action_group_get_action_enabled(G_ACTION_GROUP(driver->window), "pause");
}

static void test_long_work(KlDriver *driver, const void *data) {
  g_autofree char *path = kl_driver_path(driver, "main.krg");
  kl_driver_write(driver, "main.krg", PROGRAM);
  kl_work_list_set_patience(kl_work_list_of(driver->window), 0);
  kl_window_open(KL_WINDOW(driver->window), path);
  cancel_shown(driver, "Opening the project");
  g_assert_null(kl_driver_find(driver, "KlSourceView", NULL));
  kl_window_open(KL_WINDOW(driver->window), path);
  KL_WAIT(driver, kl_driver_find(driver, "KlSourceView", NULL) != NULL);

  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.run", NULL);
  cancel_shown(driver, "Compiling the project");
  g_assert_false(is_running(driver));
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, is_running(driver));

  start_endless_work(driver);
  void *gauge =
      kl_driver_find_in(kl_driver_find(driver, "KlWorkBar", NULL), "GtkProgressBar", NULL);
  KL_WAIT(driver, gtk_progress_bar_get_fraction(gauge) == 0.5);
  gtk_widget_grab_focus(kl_driver_find(driver, "KlSourceView", NULL));
  kl_driver_press(driver, "Escape");
  KL_WAIT(driver, kl_work_list_is_idle(kl_work_list_of(driver->window)));
  g_assert_null(kl_driver_find(driver, "KlWorkBar", NULL));

  /* What is typed while another project opens is not lost. */
  kl_window_open(KL_WINDOW(driver->window), path);
  kl_document_set_text(kl_driver_get_document(driver), THEIRS);
  kl_driver_answer(driver, "Save Changes?", "Cancel");
  g_assert_true(shows(driver, THEIRS));
}

/* Controls */

static void test_leaving_the_editor(KlDriver *driver, const void *data) {
  open_program(driver);
  kl_controls_check_way_out(driver, "KlSourceView", "Escape Tab");
  kl_controls_check_way_out(driver, "KlSourceView", "Escape shift+Tab");
  gtk_widget_grab_focus(kl_driver_find(driver, "KlSourceView", NULL));
  kl_driver_press(driver, "Tab Escape Left Tab");
  KL_WAIT(driver, shows(driver, "   " PROGRAM));
}

static void check_window_of(KlDriver *driver, const char *action) {
  g_assert_true(gtk_widget_activate_action(GTK_WIDGET(driver->window), action, NULL));
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  GtkWindow *window = kl_driver_get_dialog(driver);
  g_assert_cmpint(kl_controls_check_names(GTK_WIDGET(window)), >, 0);
  kl_controls_check_reach(driver, window);
  gtk_window_destroy(window);
}

static void check_popover_of(KlDriver *driver, const char *action, const char *type) {
  g_assert_true(gtk_widget_activate_action(GTK_WIDGET(driver->window), action, NULL));
  KL_WAIT(driver, kl_driver_find(driver, type, NULL) != NULL);
  GtkWidget *popover = kl_driver_find(driver, type, NULL);
  g_assert_cmpint(kl_controls_check_names(popover), >, 0);
  gtk_popover_popdown(GTK_POPOVER(popover));
}

static void test_popover_names(KlDriver *driver, const void *data) {
  open_program(driver);
  KlDocument *document = kl_driver_get_document(driver);
  GtkTextIter name = kl_document_get_iter(document, (KlPosition){ 3, 4 });
  gtk_text_buffer_place_cursor(GTK_TEXT_BUFFER(document), &name);
  check_popover_of(driver, "win.inspect", "KlVariablePopover");
  check_popover_of(driver, "win.edit-breakpoint", "KlBreakPopover");
}

static void test_controls(KlDriver *driver, const void *data) {
  static const struct {
    const char *file, *widget, *keys;
  } tabs[] = { { "variables.csv", "KlTableGrid", "Tab" },
               { "mimics/overview.mimic", "KlCanvas", "Tab" },
               /* It is left after the last element. */
               { "interlocks.xml", "KlCanvas", "--repeat 32 Tab" } };
  static const char *const actions[] = { "win.snapshots",   "win.devices",   "win.help",
                                         "win.add-program", "win.add-panel", "win.operator-view",
                                         "win.desk" };
  g_autofree char *project =
      g_build_filename(g_getenv("KLAPAN_SOURCE_ROOT"), "projects", "pump-station", NULL);
  kl_controls_check_names(GTK_WIDGET(driver->window));
  kl_controls_check_reach(driver, driver->window);
  kl_driver_open(driver, project);
  g_assert_cmpuint(kl_controls_check_reach(driver, driver->window), >, 50);
  KlWorkbench *workbench = KL_WORKBENCH(kl_driver_find(driver, "KlWorkbench", NULL));
  kl_workbench_show_tests(workbench);
  kl_workbench_show_debug_page(workbench, "breakpoints");
  kl_work_list_set_patience(kl_work_list_of(driver->window), 0);
  start_endless_work(driver);
  kl_controls_check_reach(driver, driver->window);
  cancel_shown(driver, "Toiling");
  kl_work_list_set_patience(kl_work_list_of(driver->window), G_MAXUINT);
  /* Its many rows have been through the check. */
  gtk_widget_hide(kl_workbench_get_area(workbench, KL_AREA_IO));
  for (size_t i = 0; i < G_N_ELEMENTS(tabs); i++) {
    g_autofree char *path = g_canonicalize_filename(tabs[i].file, project);
    g_assert_nonnull(kl_tabs_show_file(kl_workbench_get_tabs(workbench), path, (KlPosition){ 0 }));
    kl_controls_check_reach(driver, driver->window);
    kl_controls_check_way_out(driver, tabs[i].widget, tabs[i].keys);
  }
  g_assert_cmpint(kl_controls_check_names(GTK_WIDGET(driver->window)), >, 50);
  for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
    check_window_of(driver, actions[i]);
}

int main(int argc, char **argv) {
  g_setenv("GTK_A11Y", "test", TRUE);
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/sturdiness/recovery", test_recovery);
  kl_driver_add_test("/sturdiness/draft-in-use", test_draft_in_use);
  kl_driver_add_test("/sturdiness/changed-on-disk", test_changed_on_disk);
  kl_driver_add_test("/sturdiness/russian-layout", test_russian_layout);
  kl_driver_add_test("/sturdiness/closing-frees", test_closing_frees);
  kl_driver_add_test("/sturdiness/long-work", test_long_work);
  kl_driver_add_test("/sturdiness/controls", test_controls);
  kl_driver_add_test("/sturdiness/leaving-the-editor", test_leaving_the_editor);
  kl_driver_add_test("/sturdiness/popover-names", test_popover_names);
  return g_test_run();
}
