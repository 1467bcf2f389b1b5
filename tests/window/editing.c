#include "tests/window/driver.h"

#define PROGRAM "Программа Main\nНачало\n  пв1 = 10\n  пв2 = 10\nКонец\n"

static void open_program(KlDriver *driver) {
  kl_driver_write(driver, "main.krg", PROGRAM);
  kl_driver_open(driver, "main.krg");
}

static bool text_has(KlDriver *driver, const char *part) {
  g_autofree char *text = kl_document_dup_text(kl_driver_get_document(driver));
  return strstr(text, part) != NULL;
}

static bool title_has(KlDriver *driver, const char *part) {
  return strstr(gtk_window_get_title(driver->window), part) != NULL;
}

static void type_comment(KlDriver *driver) {
  kl_driver_press(driver, "ctrl+End");
  kl_driver_type(driver, ": note");
  KL_WAIT(driver, text_has(driver, ": note") && title_has(driver, "•"));
}

static void test_unsaved_edits(KlDriver *driver, const void *data) {
  open_program(driver);
  type_comment(driver);
  kl_driver_press(driver, "ctrl+w");
  kl_driver_answer(driver, "Save Changes?", "Cancel");
  kl_driver_press(driver, "ctrl+q");
  kl_driver_answer(driver, "Save Changes?", "Cancel");
  kl_driver_write(driver, "other.krg", PROGRAM);
  kl_driver_open(driver, "other.krg");
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  kl_driver_shoot(driver, "unsaved");
  kl_driver_answer(driver, "Save Changes?", "Cancel");
  g_assert_true(text_has(driver, ": note"));

  kl_driver_press(driver, "ctrl+w");
  kl_driver_answer(driver, "Save Changes?", "Discard");
  g_assert_true(kl_driver_file_is(driver, "main.krg", PROGRAM));
  kl_driver_click(driver, kl_driver_find(driver, "KlLinkList", NULL), NULL, "Main");
  KL_WAIT(driver, kl_driver_find(driver, "KlEditor", NULL) != NULL);
  g_assert_false(text_has(driver, ": note"));

  type_comment(driver);
  kl_driver_press(driver, "ctrl+q");
  kl_driver_answer(driver, "Save Changes?", "Save");
  KL_WAIT(driver, driver->window == NULL);
  g_assert_true(kl_driver_file_is(driver, "main.krg", PROGRAM ": note"));
}

static void test_changed_on_disk(KlDriver *driver, const void *data) {
  open_program(driver);
  type_comment(driver);
  kl_driver_write(driver, "main.krg", ": theirs\n");
  kl_driver_press(driver, "ctrl+s");
  kl_driver_answer(driver, "File Changed on Disk", "Cancel");
  g_assert_true(kl_driver_file_is(driver, "main.krg", ": theirs\n"));
  kl_driver_press(driver, "ctrl+s");
  kl_driver_answer(driver, "File Changed on Disk", "Overwrite");
  g_assert_true(kl_driver_file_is(driver, "main.krg", PROGRAM ": note"));
}

static void test_encoding(KlDriver *driver, const void *data) {
  g_autofree char *old = g_convert("Программа Насос\r\nНачало\r\nКонец\r\n: ", -1, "CP1251",
                                   "UTF-8", NULL, NULL, NULL);
  kl_driver_write(driver, "old.krg", old);
  kl_driver_open(driver, "old.krg");
  g_assert_nonnull(kl_driver_find(driver, "KlEditor", "1251 · CRLF"));
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(driver->window)), "м³");
  kl_driver_press(driver, "ctrl+End ctrl+v");
  KL_WAIT(driver, text_has(driver, "м³"));
  kl_driver_press(driver, "ctrl+s");
  kl_driver_answer(driver, "Save as UTF-8?", "Save as UTF-8");
  g_assert_true(kl_driver_file_is(driver, "old.krg", "Программа Насос\r\nНачало\r\nКонец\r\n: м³"));
  g_assert_nonnull(kl_driver_find(driver, "KlEditor", "UTF-8 · CRLF"));
}

static void test_search_and_completion(KlDriver *driver, const void *data) {
  open_program(driver);
  kl_driver_press(driver, "ctrl+h 1 0");
  KL_WAIT(driver, kl_driver_find(driver, "KlSearchBar", "1 of 2") != NULL);
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, kl_driver_get_cursor_line(driver) == 4);
  kl_driver_press(driver, "Tab");
  kl_driver_type(driver, "25");
  kl_driver_shoot(driver, "search");
  kl_driver_click(driver, driver->window, "GtkButton", "Replace All");
  KL_WAIT(driver, text_has(driver, "пв1 = 25\n  пв2 = 25\n"));
  kl_driver_press(driver, "Escape");
  KL_WAIT(driver, kl_driver_find(driver, "KlSearchBar", NULL) == NULL);

  kl_driver_go_to_line(driver, 4);
  kl_driver_press(driver, "End");
  kl_driver_type(driver, " + fab");
  KL_WAIT(driver, kl_driver_find(driver, "GtkSourceCompletionList", "Fabs(") != NULL);
  kl_driver_press(driver, "Down");
  kl_driver_shoot(driver, "completion");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, text_has(driver, "пв2 = 25 + Fabs\n"));
}

static void test_bad_path(KlDriver *driver, const void *data) {
  kl_driver_open(driver, "<missing>.krg");
  kl_driver_answer(driver, "no such file", "Close");
  g_assert_nonnull(kl_driver_find(driver, "KlWelcome", NULL));
}

static void test_project(KlDriver *driver, const void *data) {
  g_autofree char *folder = kl_driver_path(driver, "boiler");
  g_assert_true(kl_project_create(folder, kl_languages[0], NULL));
  kl_driver_open(driver, folder);
  g_assert_true(title_has(driver, "boiler"));
  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.add-program", NULL);
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  kl_driver_type(driver, "burner");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, kl_driver_find(driver, "AdwTabBar", "burner.krg") != NULL);
  kl_driver_click(driver, kl_driver_find(driver, "KlLinkList", "burner.krg"), NULL, "project.xml");
  KL_WAIT(driver, text_has(driver, "\"burner.krg\""));

  kl_driver_press(driver, "ctrl+End less ctrl+s");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "project.xml:") != NULL);
  kl_driver_press(driver, "BackSpace ctrl+s");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "No problems") != NULL);
  kl_driver_press(driver, "ctrl+question");
  KL_WAIT(driver, kl_driver_find_in(kl_driver_get_dialog(driver), NULL, "Step over") != NULL);
  kl_driver_shoot(driver, "shortcuts");
  kl_driver_press(driver, "Escape");
  KL_WAIT(driver, kl_driver_get_dialog(driver) == NULL);
}

static void test_example(KlDriver *driver, const void *data) {
  kl_driver_shoot(driver, "welcome");
  kl_driver_click(driver, driver->window, "AdwActionRow", "Расходный бак");
  KL_WAIT(driver, title_has(driver, "Расходный бак"));
  g_assert_true(g_str_has_prefix(kl_document_get_path(kl_driver_get_document(driver)),
                                 g_get_user_data_dir()));
  kl_driver_click(driver, kl_driver_find(driver, "KlRunBar", NULL), "GtkDropDown", NULL);
  kl_driver_click(driver, kl_driver_find(driver, "KlRunBar", NULL), NULL, "10×");
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, kl_driver_find(driver, "KlEventPanel", "Насос выключен") != NULL);
  kl_driver_shoot(driver, "tank-light");
  kl_driver_set_style("dark");
  kl_driver_shoot(driver, "tank-dark");
  kl_driver_press(driver, "ctrl+1 ctrl+2 ctrl+3");
  KL_WAIT(driver, kl_driver_find(driver, "KlIoPanel", NULL) == NULL);
  g_assert_null(kl_driver_find(driver, "KlTrendPanel", NULL));
  g_assert_null(kl_driver_find(driver, "KlWatchPanel", NULL));

  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.close-project", NULL);
  KL_WAIT(driver, kl_driver_find(driver, "AdwPreferencesGroup", "klapan/examples") != NULL);
  kl_driver_shoot(driver, "welcome-dark");
  kl_driver_set_style("system");
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/editing/example", test_example);
  kl_driver_add_test("/editing/unsaved-edits", test_unsaved_edits);
  kl_driver_add_test("/editing/changed-on-disk", test_changed_on_disk);
  kl_driver_add_test("/editing/encoding", test_encoding);
  kl_driver_add_test("/editing/search-and-completion", test_search_and_completion);
  kl_driver_add_test("/editing/bad-path", test_bad_path);
  kl_driver_add_test("/editing/project", test_project);
  return g_test_run();
}
