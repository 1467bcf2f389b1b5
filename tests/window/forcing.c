/* Breakpoints with conditions, forces, and what is remembered, in the real window. */
#include "engine/project/examples.h"
#include "tests/support/rig.h"
#include "tests/window/driver.h"
#include "ui/window/kl-window.h"

static const char counter[] = "Программа Счёт\n"
                              "Начало\n"
                              "  Переменные Начало Цел16 n, twice Лог pulse Конец\n"
                              "  n = n + 1\n"
                              "  twice = n * 2\n"
                              "  Если n = 7 { pulse = 1 }\n"
                              "  pulse = 0\n"
                              "  ДВ1 = ТЗ(1, ВД1, 2)\n"
                              "  АВ1 = twice\n"
                              "Конец\n";

static void open_counter(KlDriver *driver) {
  kl_driver_write(driver, "counter.krg", counter);
  kl_driver_open(driver, "counter.krg");
}

static GtkWidget *await(KlDriver *driver, const char *type, const char *text) {
  KL_WAIT(driver, kl_driver_find(driver, type, text) != NULL);
  return kl_driver_find(driver, type, text);
}

static void await_none(KlDriver *driver, const char *type, const char *text) {
  KL_WAIT(driver, kl_driver_find(driver, type, text) == NULL);
}

static void run_cycle(KlDriver *driver, const char *cycle) {
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, kl_driver_find(driver, "KlRunBar", cycle) != NULL &&
                      kl_driver_find(driver, "KlRunBar", "Paused") != NULL);
}

static void enter(KlDriver *driver, const char *text) {
  kl_driver_press(driver, "ctrl+a");
  kl_driver_type(driver, text);
  kl_driver_press(driver, "Return");
}

static void watch(KlDriver *driver, const char *text) {
  kl_driver_click(driver, await(driver, "KlWatchPanel", NULL), "KlCheckedEntry", NULL);
  enter(driver, text);
}

static void show_page(KlDriver *driver, const char *title) {
  kl_driver_click(driver, driver->window, "GtkToggleButton", title);
}

static GtkWidget *inspect_text(KlDriver *driver, KlPosition position) {
  kl_driver_click_text(driver, position, GDK_BUTTON_SECONDARY);
  kl_driver_click(driver, driver->window, "GtkModelButton", "Force and More");
  return await(driver, "KlVariablePopover", NULL);
}

static GtkWidget *inspect_row(KlDriver *driver, const char *type, const char *name) {
  kl_driver_point(driver, await(driver, type, name), 16, 10, "click 3");
  return await(driver, "KlVariablePopover", name);
}

static void force(KlDriver *driver, GtkWidget *popover, const char *value) {
  kl_driver_type(driver, value);
  kl_driver_click(driver, popover, "GtkButton", "Force");
  await_none(driver, "KlVariablePopover", NULL);
}

static bool has_padlock(GtkWidget *widget) {
  bool has = gtk_widget_has_css_class(widget, "kl-force-mark") && gtk_widget_get_mapped(widget);
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL && !has;
       child = gtk_widget_get_next_sibling(child))
    has = has_padlock(child);
  return has;
}

static void set_condition(KlDriver *driver, int line, const char *condition) {
  kl_driver_click_text(driver, (KlPosition){ line, 0 }, GDK_BUTTON_SECONDARY);
  await(driver, "KlBreakPopover", NULL);
  enter(driver, condition);
}

static void test_condition(KlDriver *driver, const void *data) {
  open_counter(driver);
  set_condition(driver, 5, "m = 4");
  await(driver, "KlBreakPopover", "“m”");
  kl_driver_shoot(driver, "breakpoint-refused");
  g_assert_null(kl_break_find_at(kl_driver_get_document(driver), 5));
  enter(driver, "n = 4");
  await_none(driver, "KlBreakPopover", NULL);

  kl_driver_press(driver, "F5");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 5));
  await(driver, "KlRunBar", "Cycle 4 ");
  await(driver, "KlEditor", "twice=6   n=4");
  show_page(driver, "Breakpoints");
  g_assert_nonnull(kl_driver_find_in(await(driver, "KlBreakRow", "if n = 4"), NULL, "×1"));

  kl_driver_click_text(driver, (KlPosition){ 6, 20 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "Down Down Down F4");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 9));
  kl_driver_click(driver, driver->window, NULL, "counter.krg:5");
  KL_WAIT(driver, kl_driver_get_cursor_line(driver) == 5);
}

static void test_change(KlDriver *driver, const void *data) {
  open_counter(driver);
  kl_driver_click(driver, inspect_text(driver, (KlPosition){ 7, 4 }), "GtkButton", "Break When");
  await(driver, "KlBreakRow", "pulse changes");
  kl_driver_press(driver, "F5");
  await(driver, NULL, "from 0 to 1 at counter.krg:6");
  await(driver, "KlRunBar", "Cycle 7 ");
  kl_driver_shoot(driver, "breakpoint-change");
  kl_driver_click(driver, await(driver, "KlBreakRow", NULL), "GtkCheckButton", NULL);
  kl_driver_press(driver, "F7");
  await(driver, "KlRunBar", "Paused");
}

static void test_force(KlDriver *driver, const void *data) {
  open_counter(driver);
  watch(driver, "twice");
  run_cycle(driver, "Cycle 1 ");
  GtkWidget *popover = inspect_row(driver, "KlWatchRow", "twice");
  enter(driver, "70000");
  await(driver, "KlVariablePopover", "70000");
  kl_driver_shoot(driver, "force-refused");
  kl_driver_press(driver, "ctrl+a");
  force(driver, popover, "555");
  run_cycle(driver, "Cycle 2 ");
  run_cycle(driver, "Cycle 3 ");
  g_assert_nonnull(kl_driver_find_in(await(driver, "KlVariableRow", "АВ1"), NULL, "555"));
  g_assert_true(has_padlock(await(driver, "KlWatchRow", "555")));

  force(driver, inspect_row(driver, "KlPenRow", "ДВ1"), "1");
  await(driver, "KlForceButton", "2 forced");
  g_assert_true(has_padlock(await(driver, "KlPenRow", "ДВ1")));
  g_assert_true(has_padlock(await(driver, "KlVariableRow", "ДВ1")));
  kl_driver_click(driver, driver->window, "KlForceButton", NULL);
  GtkWidget *row = gtk_widget_get_parent(await(driver, NULL, "twice = 555"));
  kl_driver_shoot(driver, "force-list");
  kl_driver_click(driver, row, "GtkButton", "Release");
  await(driver, "KlForceButton", "1 forced");
  kl_driver_press(driver, "Escape");
  await_none(driver, NULL, "Forced Values");
  run_cycle(driver, "Cycle 4 ");
  g_assert_false(has_padlock(await(driver, "KlWatchRow", "8")));

  kl_driver_press(driver, "shift+F5");
  await(driver, NULL, "1 force ended with the run");
  g_assert_null(kl_driver_find(driver, "KlForceButton", NULL));
}

/* Each cycle brings a row to the log, with a tooltip of its own. */
static void test_tooltip_while_running(KlDriver *driver, const void *data) {
  g_autoptr(GString) text = g_string_new(counter);
  g_string_replace(text, "АВ1 = twice", "Сообщение(n)", 1);
  kl_driver_write(driver, "counter.krg", text->str);
  kl_driver_open(driver, "counter.krg");
  kl_driver_press(driver, "F5");
  await(driver, "KlRunBar", "Running");
  kl_driver_click_text(driver, (KlPosition){ 8, 9 }, 0);
  await(driver, "GtkTooltipWindow", "ТЗ[1]");
  kl_driver_click_text(driver, (KlPosition){ 8, 9 }, GDK_BUTTON_SECONDARY);
  kl_driver_click(driver, driver->window, "GtkModelButton", "Block’s Memory");
  await(driver, "KlWatchRow", "Elapsed");
}

static int measure(KlDriver *driver, const char *type) {
  return gtk_widget_get_width(await(driver, type, NULL));
}

static void test_remembered(KlDriver *driver, const void *data) {
  open_counter(driver);
  set_condition(driver, 5, "n = 3");
  watch(driver, "n * 100");
  kl_driver_click_text(driver, (KlPosition){ 9, 10 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "ctrl+t ctrl+3");
  await(driver, "KlPenRow", "twice");
  GtkWidget *panel = await(driver, "KlWatchPanel", NULL);
  int old_width = gtk_widget_get_width(panel);
  kl_driver_point(driver, panel, old_width, 60,
                  "mousedown 1 sleep 0.1 mousemove_relative 70 0 sleep 0.1 mouseup 1");
  KL_WAIT(driver, measure(driver, "KlWatchPanel") > old_width + 60);
  int new_width = measure(driver, "KlWatchPanel");
  show_page(driver, "Breakpoints");
  gtk_window_set_default_size(driver->window, 1200, 700);
  KL_WAIT(driver, gtk_widget_get_width(GTK_WIDGET(driver->window)) <= 1200);
  int window_width = gtk_widget_get_width(GTK_WIDGET(driver->window));

  kl_window_open(KL_WINDOW(driver->window), NULL);
  await_none(driver, "KlWorkbench", NULL);
  gtk_window_set_default_size(driver->window, 1366, 768);
  KL_WAIT(driver, gtk_widget_get_width(GTK_WIDGET(driver->window)) > 1200);
  g_autofree char *edited = g_strconcat(": Новая строка\n", counter, NULL);
  kl_driver_write(driver, "counter.krg", edited);
  kl_driver_open(driver, "counter.krg");

  await(driver, "KlBreakRow", "counter.krg:6");
  await(driver, "KlPenRow", "twice");
  await_none(driver, "KlIoPanel", NULL);
  KL_WAIT(driver, gtk_widget_get_width(GTK_WIDGET(driver->window)) == window_width &&
                      measure(driver, "KlBreakPanel") == new_width);
  g_assert_cmpint(kl_driver_get_cursor_line(driver), ==, 9);
  show_page(driver, "Watches");
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 6));
  await(driver, "KlWatchRow", "300");
}

static gboolean has_name(gconstpointer document, gconstpointer name) {
  return g_str_equal(kl_document_get_name((KlDocument *)document), name);
}

static void test_example(KlDriver *driver, const void *data) {
  g_autofree char *example = kl_test_source_path("projects/pump-station");
  g_autofree char *copy = kl_examples_copy(example, NULL);
  kl_driver_open(driver, copy);
  kl_driver_click(driver, await(driver, "KlLinkList", NULL), NULL, "level.krg");
  kl_driver_go_to_line(driver, 21);
  show_page(driver, "Breakpoints");
  kl_driver_click(driver, driver->window, "GtkButton", "On Event");
  await(driver, "KlBreakPopover", NULL);
  kl_driver_press(driver, "Return");
  run_cycle(driver, "Cycle 1 ");
  force(driver, inspect_text(driver, (KlPosition){ 21, 6 }), "99");
  kl_driver_press(driver, "F5");
  await(driver, "KlRunBar", "At a breakpoint");
  g_assert_nonnull(kl_driver_find_in(await(driver, "KlBreakRow", "Any alarm"), NULL, "×"));
  kl_driver_shoot(driver, "force-alarm");

  /* The run stopped before the next statement, which is the first program's. */
  kl_driver_open(driver, copy);
  g_assert_cmpstr(kl_document_get_name(kl_driver_get_document(driver)), ==, "station.krg");
  g_autoptr(GPtrArray) open = kl_tabs_list_documents(KL_TABS(await(driver, "KlTabs", NULL)));
  g_assert_true(g_ptr_array_find_with_equal_func(open, "level.krg", has_name, NULL));
  await(driver, "KlBreakRow", "Any alarm");
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/forcing/condition", test_condition);
  kl_driver_add_test("/forcing/change", test_change);
  kl_driver_add_test("/forcing/force", test_force);
  kl_driver_add_test("/forcing/tooltip-while-running", test_tooltip_while_running);
  kl_driver_add_test("/forcing/remembered", test_remembered);
  kl_driver_add_test("/forcing/example", test_example);
  return g_test_run();
}
