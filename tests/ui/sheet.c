/* The variable table's model, with no display. */
#include "engine/points/point-columns.h"
#include "ui/model/kl-sheet.h"

#include "engine/points/exchange-description.h"
#include "engine/points/point-table.h"
#include "tests/support/scratch.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-fields.h"
#include "ui/model/kl-workspace.h"

static KlSheet *open_sheet(KlScratch *scratch, const char *text) {
  const char *path = kl_scratch_write(scratch, "variables.csv", text);
  g_autoptr(KlDocument) document = kl_document_open(path, NULL);
  return kl_sheet_new(document);
}

static void assert_text(KlSheet *sheet, const char *expected) {
  g_autofree char *text = kl_document_dup_text(kl_sheet_get_document(sheet));
  g_assert_cmpstr(text, ==, expected);
}

static KlSheetRow *row_at(KlSheet *sheet, guint index) {
  g_autoptr(KlSheetRow) row = g_list_model_get_item(G_LIST_MODEL(sheet), index);
  return row;
}

static int column_of(const char *heading) {
  g_autoptr(GHashTable) index = kl_point_column_index();
  return kl_point_column_find(index, heading);
}

static void set(KlSheet *sheet, guint row, const char *heading, const char *text) {
  g_autoptr(GError) error = NULL;
  kl_sheet_set_field(sheet, row_at(sheet, row), column_of(heading), text, &error);
  g_assert_no_error(error);
}

static void test_keeps_the_file(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  /* "Имя", "ВА" and "ВАГ" in Windows-1251. */
#define NAME "\xC8\xEC\xFF"
#define VA "\xC2\xC0"
  g_autoptr(KlSheet) sheet = open_sheet(scratch, "Title\r\nnote;" NAME ";Max\r\n\"a;b\";" VA
                                                 "1;50\r\n\r\n x ; " VA "2\r\n");
  KlSheetRow *first = row_at(sheet, 0);
  set(sheet, 0, "max", "-0,5");
  set(sheet, 0, "high_alarm", "7");
  g_assert_true(row_at(sheet, 0) == first);
  KlDocument *document = kl_sheet_get_document(sheet);
  g_assert_true(kl_document_save(document, 0, NULL));
  g_assert_cmpstr(kl_scratch_read(scratch, "variables.csv"), ==,
                  "Title\r\nnote;" NAME ";Max;" VA "\xC3\r\n"
                  "\"a;b\";" VA "1;-0,5;7\r\n\r\n x ; " VA "2\r\n");
}

static void test_refusals(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  static const char table[] = "name,board,min,max\nВА1,1,0,100\nВА2,,,\n";
  static const char *const cases[][3] = {
    { "board", "256", "from 0 to 255" },
    { "max", "many", "“many”" },
    { "name", "ва1", "already has a row" },
    { "name", "пв1", "not a database variable" },
    { "name", " ", "no name" },
    { "hysteresis", "-1", "0 or more" },
    { "max", "1,234", "thousands" },
  };
  g_autoptr(KlSheet) sheet = open_sheet(scratch, table);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_false(
        kl_sheet_set_field(sheet, row_at(sheet, 1), column_of(cases[i][0]), cases[i][1], &error));
    g_assert_nonnull(strstr(error->message, cases[i][2]));
    assert_text(sheet, table);
  }
  /* The other end of the scale may be next. */
  set(sheet, 0, "min", "100");
}

static void test_point_numbers(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlSheet) sheet = open_sheet(scratch, "name,unit\nВА1,%\n");
  set(sheet, 0, "point", "7");
  g_autoptr(GPtrArray) rows = g_ptr_array_new();
  g_ptr_array_add(rows, row_at(sheet, 0));
  g_assert_true(kl_sheet_duplicate(sheet, rows, NULL));
  g_assert_false(kl_sheet_set_field(sheet, row_at(sheet, 1), column_of("point"), "65536", NULL));
  assert_text(sheet, "name,unit,point\nВА1,%,7\nВА2,%,\n");
}

static void test_rows(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  static const char table[] = "name,unit\nВА7,%\nВА8,1,2\nДВ10000";
  g_autoptr(KlSheet) sheet = open_sheet(scratch, table);
  g_assert_nonnull(strstr(kl_sheet_get_flaw(sheet), "Line 3"));
  g_autoptr(GPtrArray) rows = g_ptr_array_new();
  g_ptr_array_add(rows, row_at(sheet, 1));
  g_assert_true(kl_sheet_duplicate(sheet, rows, NULL));
  g_assert_true(kl_sheet_add(sheet, KL_POINT_MANUAL_INPUT, NULL));
  kl_sheet_remove(sheet, rows);
  assert_text(sheet, "name,unit\nВА7,%\nВА8,1,2\nДВ1,\nРВ1,\n");
  kl_sheet_undo(sheet);
  kl_sheet_undo(sheet);
  assert_text(sheet, "name,unit\nВА7,%\nВА8,1,2\nДВ10000\nДВ1,\n");
  kl_sheet_undo(sheet);
  assert_text(sheet, table);
  g_assert_false(kl_document_is_modified(kl_sheet_get_document(sheet)));
  kl_sheet_redo(sheet);
  g_assert_cmpstr(kl_sheet_row_get(row_at(sheet, 2), 0), ==, "ДВ1");

  g_autoptr(KlSheet) empty = open_sheet(scratch, "");
  g_assert_true(kl_sheet_add(empty, KL_POINT_ANALOG_INPUT, NULL));
  assert_text(empty, "name\nВА1\n");
}

static void test_order_and_search(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlSheet) sheet = open_sheet(scratch, "name;max;unit\nВА10;9,5;Бар\nВА2;-20;\n");
  g_assert_cmpint(kl_sheet_row_compare(row_at(sheet, 0), row_at(sheet, 1), 0), >, 0);
  g_assert_cmpint(kl_sheet_row_compare(row_at(sheet, 0), row_at(sheet, 1), 1), >, 0);
  g_assert_cmpint(kl_sheet_row_compare(row_at(sheet, 0), row_at(sheet, 1), 2), <, 0);
  g_auto(GStrv) words = kl_display_split_search("бар ba");
  g_assert_true(kl_sheet_row_matches(row_at(sheet, 0), words));
  g_assert_false(kl_sheet_row_matches(row_at(sheet, 1), words));
  set(sheet, 1, "unit", "бар");
  g_assert_true(kl_sheet_row_matches(row_at(sheet, 1), words));
}

static void test_import(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  static const char table[] = "name,unit,max\nВА1,%,50\nВА2,%,60\n";
  g_autoptr(KlSheet) sheet = open_sheet(scratch, table);
  const char *bad = kl_scratch_write(scratch, "bad.csv", "name;max\nВА5;1\nВА6;x\n");
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_assert_false(kl_sheet_import(sheet, bad, KL_IMPORT_REPLACE, diagnostics));
  g_autofree char *report = kl_diagnostics_format(diagnostics, false);
  g_assert_nonnull(strstr(report, "bad.csv:3:5: error"));
  assert_text(sheet, table);

  const char *good =
      kl_scratch_write(scratch, "good.csv", "Конец шкалы;Имя;Шкаф\n7,5;ВА2;A\n9;ВА3;\n");
  g_assert_true(kl_sheet_import(sheet, good, KL_IMPORT_MERGE, diagnostics));
  assert_text(sheet, "name,unit,max,Шкаф\nВА1,%,50\nВА2,%,\"7,5\",A\nВА3,,9,\n");
  kl_sheet_undo(sheet);
  assert_text(sheet, table);
  g_assert_true(kl_sheet_import(sheet, good, KL_IMPORT_REPLACE, diagnostics));
  assert_text(sheet, "name,unit,max,Шкаф\nВА2,,\"7,5\",A\nВА3,,9,\n");
}

static void test_import_signals(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  static const char table[] = "name;unit\nВА2;%\n";
  g_autoptr(KlSheet) sheet = open_sheet(scratch, table);
  const char *path = kl_scratch_write(scratch, "a.cfg", "1\nЦех\nS00001LVFLT4,000000,000400,Бак\n");
  g_assert_true(kl_exchange_is_description(path));
  g_assert_false(kl_exchange_is_description(kl_scratch_write(scratch, "b.csv", "2026\nname\nВА1")));
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autofree char *device = kl_sheet_import_signals(sheet, path, diagnostics);
  g_assert_nonnull(strstr(device, "boards=\"200\" description=\"a.cfg\""));
  assert_text(sheet, "name;unit;position;description;board\nВА2;%\nВА3;;S00001LV;Бак;200\n");
  kl_sheet_undo(sheet);
  assert_text(sheet, table);
}

static void test_export_defuses(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlSheet) sheet = open_sheet(scratch, "name;description;min\nВА1;=1+2;-0,5\n");
  const char *path = kl_scratch_write(scratch, "out.csv", "");
  g_assert_true(kl_sheet_export(sheet, path, NULL));
  g_assert_cmpstr(kl_scratch_read(scratch, "out.csv"), ==,
                  "\xEF\xBB\xBFname;description;min\r\nВА1;'=1+2;-0,5\r\n");
}

static char *make_text(GRand *random) {
  static const char *const pieces[] = { "=", "+", "-", "@",  "'", "\"", ",",
                                        ";", "|", " ", "\n", "я", "1" };
  GString *text = g_string_new(NULL);
  for (int i = g_rand_int_range(random, 1, 6); i > 0; i--)
    g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
  return g_strstrip(g_string_free(text, FALSE));
}

static void test_text_comes_back(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  enum { ROWS = 100 };
  static const char *const tables[] = { "name,description\n", "name;description\n",
                                        "sep=|\nname|description\n" };
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  const char *path = kl_scratch_write(scratch, "out.csv", "");
  for (size_t t = 0; t < G_N_ELEMENTS(tables); t++) {
    g_autoptr(KlSheet) sheet = open_sheet(scratch, tables[t]);
    g_auto(GStrv) texts = g_new0(char *, ROWS + 1);
    for (guint i = 0; i < ROWS; i++) {
      texts[i] = make_text(random);
      g_assert_true(kl_sheet_add(sheet, KL_POINT_ANALOG_INPUT, NULL));
      set(sheet, i, "description", texts[i]);
    }
    g_assert_true(kl_sheet_export(sheet, path, NULL));
    g_autoptr(KlSheet) other = open_sheet(scratch, "name\tdescription\n");
    g_assert_true(kl_sheet_import(other, path, KL_IMPORT_MERGE, diagnostics));
    for (guint i = 0; i < ROWS; i++)
      g_assert_cmpstr(kl_sheet_row_get(row_at(other, i), 1), ==, texts[i]);
  }
}

static void test_project(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  kl_scratch_write(scratch, "main.krg", "Программа П\nНачало\n  ДВ1 = ВА3 > ВА2\nКонец\n");
  const char *project = kl_scratch_write(
      scratch, "project.xml",
      "<project version=\"1\">\n <programs><program file=\"main.krg\"/></programs>\n</project>");
  g_autoptr(KlWorkspace) workspace = kl_workspace_open(project, NULL);
  g_autofree char *path = kl_workspace_add_table(workspace, NULL);
  g_assert_cmpstr(kl_scratch_read(scratch, "project.xml"), ==,
                  "<project version=\"1\">\n <variables file=\"variables.csv\"/>\n"
                  " <programs><program file=\"main.krg\"/></programs>\n</project>");
  g_autoptr(KlSheet) sheet = kl_sheet_new(kl_workspace_get_document(workspace, path, NULL));
  kl_sheet_set_build(sheet, kl_workspace_get_build(workspace));
  g_assert_cmpuint(kl_sheet_count_missing(sheet), ==, 3);
  kl_sheet_add_missing(sheet);
  g_assert_cmpstr(kl_sheet_row_get(row_at(sheet, 1), 0), ==, "ВА3");

  set(sheet, 1, "max", "0");
  kl_workspace_catch_up(workspace);
  const KlBuild *build = kl_workspace_get_build(workspace);
  kl_sheet_set_build(sheet, build);
  const KlDiagnostic *error = kl_diagnostics_get_sorted(build->diagnostics)->pdata[0];
  guint cell;
  g_assert_true(kl_sheet_locate(sheet, kl_origin_get_start(error->origin), &cell) ==
                row_at(sheet, 1));
  g_assert_cmpint(kl_sheet_get_column(sheet, cell), ==, column_of("max"));
  g_assert_nonnull(strstr(kl_sheet_row_get_problem(row_at(sheet, 1), cell)->message, "empty"));
  g_assert_null(kl_sheet_row_get_problem(row_at(sheet, 0), -1));
}

static void test_fields(void) {
  g_autoptr(GArray) fields = kl_fields_list();
  g_assert_cmpint(fields->len, ==, kl_point_column_count());
  g_assert_true(kl_field_applies(column_of("debounce_mode"), KL_POINT_DISCRETE_INPUT));
  g_assert_false(kl_field_applies(column_of("gain"), KL_POINT_ANALOG_INPUT));
  g_autoptr(GArray) modes = kl_field_list_choices(column_of("automatic"), kl_profiles);
  g_assert_cmpstr(g_array_index(modes, KlChoice, kl_choices_find(modes, "да")).name, ==,
                  "Automatic");
  g_assert_cmpint(kl_choices_find(modes, "2"), ==, -1);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sheet/keeps-the-file", test_keeps_the_file);
  g_test_add_func("/sheet/refusals", test_refusals);
  g_test_add_func("/sheet/rows", test_rows);
  g_test_add_func("/sheet/point-numbers", test_point_numbers);
  g_test_add_func("/sheet/order-and-search", test_order_and_search);
  g_test_add_func("/sheet/import", test_import);
  g_test_add_func("/sheet/import-signals", test_import_signals);
  g_test_add_func("/sheet/export-defuses", test_export_defuses);
  g_test_add_func("/sheet/text-comes-back", test_text_comes_back);
  g_test_add_func("/sheet/project", test_project);
  g_test_add_func("/sheet/fields", test_fields);
  return g_test_run();
}
