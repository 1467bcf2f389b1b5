#include "tests/window/driver.h"

#include "ui/model/kl-io-list.h"
#include "ui/model/kl-symbol.h"

static const char pumps[] =
    "TYPE Mode : (Off, Auto); END_TYPE\n"
    "FUNCTION_BLOCK Pump\n"
    "  VAR_INPUT wanted : BOOL; END_VAR\n"
    "  VAR_OUTPUT state : Mode; END_VAR VAR total : ULINT := 18446744073709551000; END_VAR\n"
    "  IF wanted THEN\n"
    "    state := Auto;\n"
    "  END_IF;\n"
    "  total := total + 1; (* wanted *)\n"
    "END_FUNCTION_BLOCK\n"
    "PROGRAM main\n"
    "  VAR start AT %IX0.1 : BOOL; lamp AT %QX0.0 : BOOL; END_VAR\n"
    "  VAR pumps : ARRAY [1..2] OF Pump; log : ARRAY [1..250] OF INT; END_VAR\n"
    "  pumps[1](wanted := start);\n"
    "  pumps[2](wanted := TRUE);\n"
    "  lamp := pumps[1].state = Auto; log[1] := 1;\n"
    "END_PROGRAM\n";

static void assert_offered(KlWorkspace *workspace, KlDocument *document, KlPosition position,
                           const char *prefix, const char *expected) {
  GtkTextIter start = kl_document_get_iter(document, position);
  g_autoptr(GPtrArray) symbols = kl_symbols_complete_at(workspace, document, &start, prefix);
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < MIN(symbols->len, 2); i++)
    g_string_append_printf(names, "%s|", ((const KlSymbol *)symbols->pdata[i])->name);
  g_assert_cmpstr(names->str, ==, expected);
}

static void check_models(KlDocument *document) {
  g_autoptr(KlWorkspace) workspace = kl_workspace_open(kl_document_get_path(document), NULL);
  assert_offered(workspace, document, (KlPosition){ 15, 20 }, "", "wanted|state|");
  assert_offered(workspace, document, (KlPosition){ 13, 12 }, "", "wanted := |state => |");
  assert_offered(workspace, document, (KlPosition){ 13, 3 }, "pum", "pumps|Pump|");
  assert_offered(workspace, document, (KlPosition){ 13, 3 }, "auto", "Auto|");

  g_autoptr(KlIoList) list = kl_io_list_new();
  kl_io_list_set_program(list, kl_workspace_get_build(workspace)->program);
  g_assert_cmpuint(g_list_model_get_n_items(G_LIST_MODEL(list)), ==, 4);
}

static void open_row(KlDriver *driver, const char *name) {
  KL_WAIT(driver, kl_driver_find(driver, "KlWatchRow", name) != NULL);
  kl_driver_click(driver, kl_driver_find(driver, "KlWatchRow", name), "GtkButton", NULL);
}

static void test_debugging(KlDriver *driver, const void *data) {
  kl_driver_write(driver, "pumps.st", pumps);
  kl_driver_open(driver, "pumps.st");
  KL_WAIT(driver, kl_driver_find(driver, "KlVariableRow", "%IX0.1") != NULL);
  check_models(kl_driver_get_document(driver));

  kl_driver_click_text(driver, (KlPosition){ 15, 22 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "ctrl+b");
  KL_WAIT(driver, kl_driver_get_cursor_line(driver) == 4);

  kl_driver_go_to_line(driver, 8);
  kl_driver_press(driver, "shift+F9");
  KL_WAIT(driver, kl_driver_find(driver, "GtkDropDown", "All") != NULL);
  gtk_drop_down_set_selected(GTK_DROP_DOWN(kl_driver_find(driver, "GtkDropDown", "All")), 2);
  kl_driver_shoot(driver, "iec-breakpoint");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, kl_driver_find(driver, "KlBreakPopover", NULL) == NULL);
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, 8));
  KL_WAIT(driver, kl_driver_find(driver, "KlStackPanel", "main.pumps[2]") != NULL);
  KL_WAIT(driver, kl_driver_find(driver, "KlInstanceButton", "main.pumps[2]") != NULL);
  KL_WAIT(driver, kl_driver_find(driver, "KlWatchRow", "Auto") != NULL);
  kl_driver_click_text(driver, (KlPosition){ 8, 4 }, 0);
  KL_WAIT(driver, kl_driver_find(driver, NULL, "total: ULINT = 18446744073709551000") != NULL);
  gtk_widget_activate_action(kl_driver_find(driver, "KlInstanceButton", NULL), "instance.choose",
                             "u", 0);
  KL_WAIT(driver, kl_driver_find(driver, "KlEditor", "18446744073709551001") != NULL);
  kl_driver_shoot(driver, "iec-instance");

  kl_driver_click_text(driver, (KlPosition){ 15, 35 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "ctrl+e");
  open_row(driver, "[1…100]");
  KL_WAIT(driver, kl_driver_find(driver, "KlWatchRow", "[1]") != NULL);
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/iec/debugging", test_debugging);
  return g_test_run();
}
