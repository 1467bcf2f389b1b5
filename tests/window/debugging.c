#include "tests/support/rig.h"
#include "tests/window/driver.h"
#include "ui/model/kl-marks.h"

static const char pump[] = "Программа Насос\n"
                           "Начало\n"
                           "  ДВ1 = ВД1\n"
                           "  : Уставка удваивается\n"
                           "  АВ1 = Вдвое(РВ1)\n"
                           "  пц1 = пц1 + 1\n"
                           "Конец\n"
                           "Функция Вдвое\n"
                           "  Входные_Переменные Начало Вещ32 Число Конец\n"
                           "  Выходные_Переменные Начало Вещ32 Итог Конец\n"
                           "Начало\n"
                           "  Итог = Число\n"
                           "  Итог = Итог * 2\n"
                           "Конец\n";

static void open_text(KlDriver *driver, const char *text) {
  kl_driver_write(driver, "pump.krg", text);
  kl_driver_open(driver, "pump.krg");
}

static bool bar_says(KlDriver *driver, const char *text) {
  return kl_driver_find(driver, "KlRunBar", text) != NULL;
}

static bool has_mark(KlDriver *driver, KlMarkKind kind, int line) {
  return kl_marks_has(kl_driver_get_document(driver), kind, line);
}

static GtkWidget *find_row(KlDriver *driver, const char *name) {
  return kl_driver_find(driver, "KlVariableRow", name);
}

static bool is_lit(KlDriver *driver, const char *name) {
  GtkWidget *lamp = kl_driver_find_in(find_row(driver, name), "AdwBin", NULL);
  return lamp != NULL && gtk_widget_has_css_class(lamp, "kl-on");
}

static void test_run_and_step(KlDriver *driver, const void *data) {
  open_text(driver, pump);
  g_assert_nonnull(strstr(gtk_window_get_title(driver->window), "pump.krg"));
  KL_WAIT(driver, find_row(driver, "ВД1") != NULL);
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, bar_says(driver, "Running") && !bar_says(driver, "Cycle 0 "));

  g_assert_false(is_lit(driver, "ДВ1"));
  kl_driver_click(driver, find_row(driver, "ВД1"), "GtkSwitch", NULL);
  KL_WAIT(driver, is_lit(driver, "ДВ1"));
  kl_driver_click(driver, find_row(driver, "РВ1"), "KlCheckedEntry", NULL);
  kl_driver_press(driver, "ctrl+a 2 1 Return");
  KL_WAIT(driver, kl_driver_find_in(find_row(driver, "АВ1"), NULL, "42") != NULL);

  /* A breakpoint on the comment moves to the statement after it. */
  kl_driver_click_text(driver, (KlPosition){ 4, 0 }, GDK_BUTTON_PRIMARY);
  KL_WAIT(driver, bar_says(driver, "At a breakpoint") && kl_driver_is_paused_at(driver, 5));
  g_assert_true(has_mark(driver, KL_MARK_BREAKPOINT, 5));
  kl_driver_press(driver, "F11");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 12));
  KL_WAIT(driver, kl_driver_find(driver, "KlStackPanel", "Вдвое") != NULL);
  kl_driver_press(driver, "F10");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 13));
  kl_driver_press(driver, "ctrl+e");
  KL_WAIT(driver, kl_driver_find(driver, "KlWatchPanel", "21") != NULL);
  kl_driver_click_text(driver, (KlPosition){ 12, 11 }, 0);
  KL_WAIT(driver, kl_driver_find(driver, "GtkTooltipWindow", "Число = 21") != NULL);
  kl_driver_shoot(driver, "stepping");

  kl_driver_click(driver, driver->window, "GtkToggleButton", "Project");
  KL_WAIT(driver, kl_driver_find(driver, "KlLinkList", "Вдвое") != NULL);
  kl_driver_click(driver, driver->window, "GtkToggleButton", "Call Stack");
  KL_WAIT(driver, kl_driver_find(driver, "KlStackPanel", "Насос") != NULL);
  kl_driver_click(driver, kl_driver_find(driver, "KlStackPanel", NULL), NULL, "Насос");
  KL_WAIT(driver, has_mark(driver, KL_MARK_CALLER, 5));
  kl_driver_press(driver, "shift+F11");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 6));
  kl_driver_press(driver, "shift+F5");
  KL_WAIT(driver, bar_says(driver, "Stopped") && !has_mark(driver, KL_MARK_PAUSED, 6));
  KL_WAIT(driver, kl_driver_find(driver, NULL, "Call Stack") == NULL);
  KL_WAIT(driver, kl_driver_find(driver, "KlLinkList", "Вдвое") != NULL);
}

static void test_cycles_and_keys(KlDriver *driver, const void *data) {
  open_text(driver, pump);
  /* A press during a cycle only finishes that cycle. */
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, bar_says(driver, "Paused") && bar_says(driver, "Cycle 1 "));
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, bar_says(driver, "Paused") && bar_says(driver, "Cycle 2 "));
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, bar_says(driver, "Paused") && bar_says(driver, "Cycle 3 · 0:00:00.2"));

  /* The keys also work while a popover has the keyboard. */
  kl_driver_press(driver, "ctrl+g");
  KL_WAIT(driver, kl_driver_find(driver, "GtkPopover", NULL) != NULL);
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, bar_says(driver, "Running"));
  kl_driver_press(driver, "Escape");
  KL_WAIT(driver, kl_driver_find(driver, "GtkPopover", NULL) == NULL);
  kl_driver_press(driver, "F6");
  KL_WAIT(driver, bar_says(driver, "Paused"));

  GtkWidget *focus = gtk_window_get_focus(driver->window);
  kl_driver_press(driver, "F6 F10");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 3));
  g_assert_true(gtk_window_get_focus(driver->window) == focus);
}

static void test_editing_while_running(KlDriver *driver, const void *data) {
  open_text(driver, pump);
  kl_driver_go_to_line(driver, 6);
  kl_driver_press(driver, "F9 F5");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 6));
  kl_driver_press(driver, "ctrl+Home Return Return");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "from before your changes") != NULL);
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, bar_says(driver, "Cycle 2 ") && kl_driver_is_paused_at(driver, 8));
  kl_driver_shoot(driver, "outdated");
  kl_driver_click(driver, driver->window, "GtkButton", "Restart");
  KL_WAIT(driver, bar_says(driver, "Cycle 1 ") && kl_driver_is_paused_at(driver, 8));
  g_assert_null(kl_driver_find(driver, NULL, "from before your changes"));
}

static void test_errors(KlDriver *driver, const void *data) {
  open_text(driver, "Программа Ошибки\nНачало\n  пв1 = Фил(ВА1, 5)\n  пв2 = Неизвестно + 1\n"
                    "  Сообщенье(\"Пуск\")\nКонец\n");
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "cannot run") != NULL);
  g_assert_true(bar_says(driver, "Stopped"));
  kl_driver_click(driver, driver->window, NULL, "pump.krg:4");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "Ln 4, Col 9") != NULL);
  g_assert_true(has_mark(driver, KL_MARK_ERROR, 4));
  kl_driver_shoot(driver, "errors");

  /* Mended, and not saved, it runs. */
  kl_driver_type(driver, "1 :");
  kl_driver_go_to_line(driver, 5);
  kl_driver_type(driver, ":");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "No problems") != NULL);
  g_assert_false(has_mark(driver, KL_MARK_ERROR, 4));
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, bar_says(driver, "Running"));
}

static void test_endless_loop(KlDriver *driver, const void *data) {
  open_text(driver, "Программа Петля\nНачало\n  пл1 = 1\n  Пока пл1 { пц1 = пц1 + 1 }\nКонец\n");
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, bar_says(driver, "Fault") && has_mark(driver, KL_MARK_FAULT, 4));
  g_assert_nonnull(kl_driver_find_in(
      gtk_widget_get_parent(kl_driver_find(driver, "GtkButton", "Restart")), NULL, "loop"));
  g_assert_cmpint(kl_driver_get_cursor_line(driver), ==, 4);
  kl_driver_shoot(driver, "fault");
  kl_driver_press(driver, "shift+F5");
  KL_WAIT(driver, bar_says(driver, "Stopped") && !has_mark(driver, KL_MARK_FAULT, 4));
}

static int find_line(KlDriver *driver, const char *text) {
  GtkTextIter iter = kl_document_get_iter(kl_driver_get_document(driver), (KlPosition){ 1, 1 });
  g_assert_true(gtk_text_iter_forward_search(&iter, text, 0, &iter, NULL, NULL));
  return gtk_text_iter_get_line(&iter) + 1;
}

static void test_vendor_program(KlDriver *driver, const void *data) {
  g_autofree char *path = kl_test_source_path("../shared/programs/hart-poll.krg");
  if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
    g_test_skip("The vendor's sample program is absent");
    return;
  }
  kl_driver_open(driver, path);
  int request = find_line(driver, "=Hart2_Run(");
  kl_driver_go_to_line(driver, request);
  kl_driver_press(driver, "F9 F5");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, request));
  KL_WAIT(driver, kl_driver_find(driver, "KlStackPanel", "HART2") != NULL);
  KL_WAIT(driver, kl_driver_find(driver, "KlEventPanel", "Адрес") != NULL);
  kl_driver_shoot(driver, "hart-breakpoint");
  kl_driver_press(driver, "F9 shift+F11");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, find_line(driver, "если пл5121=0")));

  /* The trend starts with the first outputs, this one among them. */
  kl_driver_click(driver, kl_driver_find(driver, "KlPenRow", "26"), "GtkMenuButton", NULL);
  kl_driver_click(driver, driver->window, "GtkModelButton", "Remove");
  KL_WAIT(driver, kl_driver_find(driver, "KlPenRow", "26") == NULL);
  int output = find_line(driver, "ва26=");
  kl_driver_go_to_line(driver, output);
  kl_driver_click_text(driver, (KlPosition){ output, 2 }, GDK_BUTTON_SECONDARY);
  kl_driver_click(driver, driver->window, NULL, "Plot This Variable");
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, kl_driver_find_in(kl_driver_find(driver, "KlPenRow", "26"), NULL, "12") != NULL);
  kl_driver_shoot(driver, "hart-plot");
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/debugging/run-and-step", test_run_and_step);
  kl_driver_add_test("/debugging/cycles-and-keys", test_cycles_and_keys);
  kl_driver_add_test("/debugging/editing-while-running", test_editing_while_running);
  kl_driver_add_test("/debugging/errors", test_errors);
  kl_driver_add_test("/debugging/endless-loop", test_endless_loop);
  kl_driver_add_test("/debugging/vendor-program", test_vendor_program);
  return g_test_run();
}
