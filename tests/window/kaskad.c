#include "tests/window/driver.h"

#include "ui/bench/kl-bench-window.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-symbol.h"

static const char heater[] = "VAR\n"
                             "  hot, delay : Time; Var : INTEGER; // as 'the manual' names it\n"
                             "  since : DATETIME := ‘2009-09-01-09:00:00’;\n"
                             "END_VAR\n"
                             "Begin\n"
                             "  TSTART(hot); (* it grows *)\n"
                             "  if hot >= 0s300 then\n"
                             "    Twice(hot + delay, Var);\n"
                             "  end_if;\n"
                             "  ДВ1 := (MUX(1, 2.5, ВА1) > 1.0e3) AND (since < DT_Get) OR FALSE;\n"
                             "End;\n"
                             "FUNCTION_BLOCK Twice\n"
                             "VAR_INPUT span : TIME; END_VAR\n"
                             "VAR_OUTPUT count : INTEGER; END_VAR\n"
                             "BEGIN\n"
                             "  span := span + span;\n"
                             "  count := count + 1; // Gas_FlowExt\n"
                             "END;\n";

static void open_heater(KlDriver *driver) {
  kl_driver_write(driver, "heater.kst", heater);
  kl_driver_open(driver, "heater.kst");
}

static GtkWidget *find_row(KlDriver *driver, const char *name) {
  return kl_driver_find(driver, "KlVariableRow", name);
}

static void hover(KlDriver *driver, KlPosition position, const char *text) {
  kl_driver_click_text(driver, position, 0);
  KL_WAIT(driver, kl_driver_find(driver, NULL, text) != NULL);
}

static void test_debugging(KlDriver *driver, const void *data) {
  open_heater(driver);
  KL_WAIT(driver, find_row(driver, "delay") != NULL);
  kl_driver_click(driver, find_row(driver, "delay"), "KlCheckedEntry", NULL);
  kl_driver_press(driver, "ctrl+a 1 m 2 s 0 Return");
  kl_driver_click_text(driver, (KlPosition){ 6, 11 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "ctrl+e ctrl+t");
  kl_driver_click_text(driver, (KlPosition){ 3, 4 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "ctrl+e ctrl+t");
  kl_driver_go_to_line(driver, 8);
  kl_driver_press(driver, "F9 F5");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 8));
  KL_WAIT(driver, kl_driver_find(driver, "KlWatchRow", "0s300") != NULL);
  KL_WAIT(driver, kl_driver_find(driver, "KlWatchRow", "2009-09-01\n09:00:00") != NULL);

  kl_driver_press(driver, "F11");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 16));
  KL_WAIT(driver, kl_driver_find(driver, "KlStackPanel", "Twice") != NULL);
  KL_WAIT(driver, kl_driver_find(driver, "KlWatchRow", "1m2s300") != NULL);
  kl_driver_press(driver, "F10");
  KL_WAIT(driver, kl_driver_find(driver, "KlWatchRow", "2m4s600") != NULL);
  hover(driver, (KlPosition){ 16, 4 }, "span: TIME = 2m4s600");
  kl_driver_shoot(driver, "kaskad-stepping");
  hover(driver, (KlPosition){ 10, 12 }, "MUX(K: INTEGER");
  kl_driver_set_style("dark");
  kl_driver_shoot(driver, "kaskad-dark");
  kl_driver_set_style("light");
  hover(driver, (KlPosition){ 17, 30 }, "F1 explains");
  kl_driver_shoot(driver, "kaskad-large-help");
}

static bool has_class(KlDriver *driver, int line, int column, const char *name) {
  KlDocument *document = kl_driver_get_document(driver);
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(document), &start, &end);
  gtk_source_buffer_ensure_highlight(GTK_SOURCE_BUFFER(document), &start, &end);
  GtkTextIter iter = kl_document_get_iter(document, (KlPosition){ line, column });
  return gtk_source_buffer_iter_has_context_class(GTK_SOURCE_BUFFER(document), &iter, name);
}

static void test_highlighting(KlDriver *driver, const void *data) {
  open_heater(driver);
  g_assert_true(has_class(driver, 1, 1, "keyword"));
  g_assert_true(has_class(driver, 2, 16, "keyword"));
  g_assert_false(has_class(driver, 2, 22, "keyword"));
  g_assert_true(has_class(driver, 2, 45, "comment"));
  g_assert_true(has_class(driver, 3, 30, "string"));
  g_assert_false(has_class(driver, 3, 44, "string"));
  g_assert_true(has_class(driver, 5, 1, "keyword"));
  g_assert_true(has_class(driver, 6, 20, "comment"));
  g_assert_true(has_class(driver, 7, 17, "literal"));
  g_assert_false(has_class(driver, 8, 24, "keyword"));
  g_assert_true(has_class(driver, 9, 7, "keyword"));
  g_assert_true(has_class(driver, 13, 1, "keyword"));
}

static void test_completion(KlDriver *driver, const void *data) {
  open_heater(driver);
  g_autoptr(KlWorkspace) workspace =
      kl_workspace_open(kl_document_get_path(kl_driver_get_document(driver)), NULL);
  g_autoptr(GPtrArray) symbols =
      kl_symbols_complete(workspace, kl_driver_get_document(driver), 6, "mu");
  const KlSymbol *first = symbols->pdata[0];
  g_assert_cmpstr(first->detail, ==, "MUX(K: INTEGER, IN1: TYPE, IN2: TYPE): TYPE");
  g_assert_cmpint(((const KlSymbol *)symbols->pdata[1])->entry->dialect, ==, KL_DIALECT_KRUGOL);

  kl_driver_go_to_line(driver, 9);
  kl_driver_type(driver, "tw");
  KL_WAIT(driver, kl_driver_find(driver, NULL, "Twice(span: TIME → count: INTEGER)") != NULL);
  kl_driver_shoot(driver, "kaskad-completion");
  kl_driver_press(driver, "Escape ctrl+s");
}

static void test_new_programs(KlDriver *driver, const void *data) {
  g_autofree char *folder = kl_driver_path(driver, "boiler");
  g_assert_true(kl_project_create(folder, kl_language_for_path("main.kst"), NULL));
  kl_driver_open(driver, folder);
  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.add-program", NULL);
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  kl_driver_type(driver, "burner");
  kl_driver_shoot(driver, "kaskad-adding");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, kl_driver_find(driver, "AdwTabBar", "burner.kst") != NULL);
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, kl_driver_find(driver, "KlRunBar", "Cycle 1 ") != NULL);
}

static void choose_function(KlDriver *driver, const char *query, const char *call) {
  kl_driver_press(driver, "ctrl+f");
  kl_driver_type(driver, query);
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, kl_driver_find_in(kl_driver_get_dialog(driver), NULL, call) != NULL);
}

static void test_bench(KlDriver *driver, const void *data) {
  open_heater(driver);
  kl_driver_click_text(driver, (KlPosition){ 10, 12 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "F1");
  KL_WAIT(driver, KL_IS_BENCH_WINDOW(kl_driver_get_dialog(driver)));
  GtkWindow *bench = kl_driver_get_dialog(driver);
  KL_WAIT(driver, kl_driver_find_in(bench, NULL, ":= MUX(") != NULL);
  gtk_drop_down_set_selected(GTK_DROP_DOWN(kl_driver_find_in(bench, "GtkDropDown", "FLOAT")), 4);
  KL_WAIT(driver, kl_driver_find_in(bench, NULL, ":= MUX(0, '") != NULL);
  kl_driver_press(driver, "F7");
  kl_driver_shoot(driver, "kaskad-bench-dates");

  choose_function(driver, "tstart", "TSTART(IN);");
  kl_driver_press(driver, "F7 F7 F7 F7");
  GtkWidget *block = kl_driver_find_in(bench, "GtkGrid", "TSTART");
  GtkEditable *variable = GTK_EDITABLE(kl_driver_find_in(block, "KlCheckedEntry", NULL));
  KL_WAIT(driver, g_str_equal(gtk_editable_get_text(variable), "3s0"));
  kl_driver_shoot(driver, "kaskad-bench-stopwatch");

  choose_function(driver, "gas_flowext", "Gas_FlowExt(");
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, kl_driver_find_in(bench, NULL, "Cycle 1 ") != NULL);
  kl_driver_shoot(driver, "kaskad-bench-gas");
  kl_driver_press(driver, "ctrl+w");
  KL_WAIT(driver, kl_driver_get_dialog(driver) == NULL);
}

static void test_values_read_back(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  for (int i = 0; i < 400; i++) {
    KlType type = i % 2 == 0 ? KL_TYPE_TIME : KL_TYPE_DATETIME;
    int64_t milliseconds = (int64_t)(gint32)g_rand_int(random) * (i % 3 == 0 ? 1000 : 1);
    g_autofree char *text = kl_display_exact(kl_value_integer(type, milliseconds));
    KlValue read;
    g_assert_true(kl_value_parse(type, text, &read, NULL));
    g_assert_cmpint(read.integer, ==, milliseconds);
  }
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  g_test_add_func("/kaskad/values-read-back", test_values_read_back);
  kl_driver_add_test("/kaskad/highlighting", test_highlighting);
  kl_driver_add_test("/kaskad/completion", test_completion);
  kl_driver_add_test("/kaskad/debugging", test_debugging);
  kl_driver_add_test("/kaskad/new-programs", test_new_programs);
  kl_driver_add_test("/kaskad/bench", test_bench);
  return g_test_run();
}
