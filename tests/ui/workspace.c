/* The models behind the editor and the debugger, with no display. */
#include "engine/base/error.h"
#include "engine/project/examples.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"
#include "ui/model/kl-hover.h"
#include "ui/model/kl-link.h"
#include "ui/model/kl-marks.h"
#include "ui/model/kl-preferences.h"
#include "ui/model/kl-runner.h"
#include "ui/model/kl-symbol.h"

static const char program[] = "Программа Главная\n"
                              "Начало\n"
                              "  : пояснение\n"
                              "  ВА1.а14 = Сумма(1)\n"
                              "Конец\n"
                              "Функция Сумма\n"
                              "  Входные_Переменные Начало Вещ32 Слагаемое Конец\n"
                              "  Выходные_Переменные Начало Вещ32 Итог Конец\n"
                              "Начало\n"
                              "  Итог = Итог + Слагаемое\n"
                              "Конец\n"
                              ": хвост\n";

static char *write_file(const char *name, const char *text) {
  char *path = g_build_filename(g_get_user_cache_dir(), name, NULL);
  g_autofree char *folder = g_path_get_dirname(path);
  g_mkdir_with_parents(folder, 0700);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  return path;
}

static void assert_file(const char *path, const char *expected) {
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_assert_cmpstr(text, ==, expected);
}

static KlWorkspace *open_text(const char *text, KlDocument **document) {
  g_autofree char *path = write_file("main.krg", text);
  KlWorkspace *workspace = kl_workspace_open(path, NULL);
  *document = kl_workspace_get_document(workspace, path, NULL);
  return workspace;
}

static void insert(KlDocument *document, int line, int column, const char *text) {
  GtkTextIter iter = kl_document_get_iter(document, (KlPosition){ line, column });
  gtk_text_buffer_insert(GTK_TEXT_BUFFER(document), &iter, text, -1);
}

static void test_project_file_in_capitals(void) {
  g_free(write_file("stick/main.krg", program));
  g_autofree char *path = write_file(
      "stick/PROJECT.XML",
      "<project version=\"1\"><programs><program file=\"main.krg\"/></programs></project>");
  g_autofree char *folder = g_path_get_dirname(path);
  const char *const ways[] = { folder, path };
  for (size_t i = 0; i < G_N_ELEMENTS(ways); i++) {
    g_autoptr(KlWorkspace) workspace = kl_workspace_open(ways[i], NULL);
    g_assert_nonnull(workspace);
    g_assert_cmpstr(kl_workspace_get_project_file(workspace), ==, path);
    g_assert_null(
        kl_document_get_program_language(kl_workspace_get_document(workspace, path, NULL)));
  }
}

static void test_save_keeps_format(void) {
  /* "Насос включён" and "да" in Windows-1251. */
#define PUMP_IS_ON ": \xCD\xE0\xF1\xEE\xF1 \xE2\xEA\xEB\xFE\xF7\xB8\xED\r\n"
  g_autofree char *path = write_file("old.krg", PUMP_IS_ON);
  g_autoptr(KlDocument) document = kl_document_open(path, NULL);
  insert(document, 2, 1, ": да\r\n\n");
  g_assert_true(kl_document_save(document, 0, NULL));
  assert_file(path, PUMP_IS_ON ": \xE4\xE0\r\n\r\n");

  g_autoptr(GError) error = NULL;
  insert(document, 1, 3, "³");
  g_assert_false(kl_document_save(document, 0, &error));
  g_assert_error(error, KL_ERROR, KL_ERROR_ENCODING);
  g_assert_true(kl_document_is_modified(document));
  assert_file(path, PUMP_IS_ON ": \xE4\xE0\r\n\r\n");
}

static void test_xml_saved_as_utf8_says_so(void) {
  g_autofree char *path =
      write_file("old.xml", "<?xml version='1.0' encoding='windows-1251'?>\n<a>\xE4\xE0</a>");
  g_autoptr(KlDocument) document = kl_document_open(path, NULL);
  g_assert_true(kl_document_save(document, KL_SAVE_AS_UTF8, NULL));
  assert_file(path, "<?xml version='1.0' encoding='UTF-8'?>\n<a>да</a>");
  g_assert_false(kl_document_is_modified(document));
}

static char *make_random_text(void) {
  static const char *const pieces[] = { "а", "б", "ѐ", "x", "\n", " " };
  GString *text = g_string_new(": текст\n");
  for (int count = g_test_rand_int_range(0, 8); count > 0; count--)
    g_string_append(text, pieces[g_test_rand_int_range(0, G_N_ELEMENTS(pieces))]);
  return g_string_free(text, FALSE);
}

static void test_revert_gives_the_file(void) {
  g_autofree char *path = write_file("a.krg", "");
  g_autoptr(KlDocument) document = kl_document_open(path, NULL);
  for (int i = 0; i < 100; i++) {
    g_autofree char *expected = make_random_text();
    g_assert_true(g_file_set_contents(path, expected, -1, NULL));
    g_assert_true(kl_document_revert(document, NULL));
    g_autofree char *text = kl_document_dup_text(document);
    g_assert_cmpstr(text, ==, expected);
  }
}

/* Each line holds its first number, so the text itself says what the map should. */
static void test_line_map(void) {
  g_autoptr(GString) numbers = g_string_new(NULL);
  for (int i = 1; i <= 60; i++)
    g_string_append_printf(numbers, "%d\n", i);
  g_autofree char *path = write_file("numbers.txt", numbers->str);
  g_autoptr(KlDocument) document = kl_document_open(path, NULL);
  for (int i = 0; i < 40; i++) {
    int line = g_test_rand_int_range(1, 20);
    GtkTextIter start = kl_document_get_iter(document, (KlPosition){ line, 1 });
    GtkTextIter end = kl_document_get_iter(document, (KlPosition){ line + 1, 1 });
    if (g_test_rand_bit())
      gtk_text_buffer_delete(GTK_TEXT_BUFFER(document), &start, &end);
    else if (g_test_rand_bit())
      insert(document, line, 1, "new\nnew\n");
    else
      insert(document, line, G_MAXINT, "\nnew");
  }
  g_autofree char *text = kl_document_dup_text(document);
  g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
  for (int i = 0; lines[i] != NULL; i++) {
    int old = (int)g_ascii_strtoll(lines[i], NULL, 10);
    g_assert_cmpint(kl_line_map_to_baseline(kl_document_get_line_map(document), i + 1), ==, old);
    if (old != 0)
      g_assert_cmpint(kl_line_map_from_baseline(kl_document_get_line_map(document), old), ==,
                      i + 1);
  }
}

static bool has_class(KlDocument *document, int column, const char *class) {
  GtkTextIter iter = kl_document_get_iter(document, (KlPosition){ 1, column });
  kl_document_is_code_at(document, &iter);
  return gtk_source_buffer_iter_has_context_class(GTK_SOURCE_BUFFER(document), &iter, class);
}

static void test_highlighting(void) {
  g_autofree char *path = write_file("a.krg", "\"a:\\\" если Еслибы : Если");
  g_autoptr(KlDocument) document = kl_document_open(path, NULL);
  g_assert_true(has_class(document, 4, "string"));
  g_assert_true(has_class(document, 7, "keyword"));
  g_assert_false(has_class(document, 12, "keyword"));
  g_assert_true(has_class(document, 21, "comment"));
  for (const char *const *word = kl_language_for_path(path)->keywords; *word != NULL; word++) {
    g_autofree char *upper = g_utf8_strup(*word, -1);
    gtk_text_buffer_set_text(GTK_TEXT_BUFFER(document), upper, -1);
    if (!has_class(document, 1, "keyword"))
      g_test_fail_printf("%s is not highlighted", upper);
  }
}

static void test_errors_follow_typing(void) {
  KlDocument *document;
  g_autoptr(KlWorkspace) workspace = open_text(program, &document);
  g_autoptr(KlRunner) runner = kl_runner_new(workspace);
  insert(document, 10, 3, "пв1 = Нету ");
  while (!kl_marks_has(document, KL_MARK_ERROR, 10))
    g_main_context_iteration(NULL, TRUE);
  g_autoptr(GListStore) problems = g_list_store_new(KL_TYPE_LINK);
  kl_links_update_problems(problems, workspace);
  g_autoptr(KlLink) link = g_list_model_get_item(G_LIST_MODEL(problems), 0);
  g_assert_cmpstr(link->detail, ==, "main.krg:10");
  g_assert_cmpint(link->position.column, ==, 9);
  g_assert_false(kl_runner_resume(runner, KL_RESUME_RUN));
  g_assert_false(kl_run_model_is_started(kl_runner_get_run_model(runner)));
}

static void test_breakpoints(void) {
  KlDocument *document;
  g_autoptr(KlWorkspace) workspace = open_text(program, &document);
  g_autoptr(KlRunner) runner = kl_runner_new(workspace);
  g_assert_false(kl_runner_toggle_breakpoint(runner, document, 12));
  g_assert_true(kl_runner_toggle_breakpoint(runner, document, 3));
  g_assert_true(kl_marks_has(document, KL_MARK_BREAKPOINT, 4));
  insert(document, 4, 3, "\n");
  g_assert_true(kl_runner_resume(runner, KL_RESUME_RUN));
  while (!kl_marks_has(document, KL_MARK_PAUSED, 5))
    g_main_context_iteration(NULL, TRUE);
  g_assert_false(kl_runner_is_outdated(runner));

  /* The older program, in which this is line 11, is the one that stops. */
  insert(document, 1, 1, "\n\n");
  g_assert_true(kl_runner_toggle_breakpoint(runner, document, 13));
  g_assert_true(kl_runner_is_outdated(runner));
  g_assert_true(kl_runner_resume(runner, KL_RESUME_RUN));
  while (!kl_marks_has(document, KL_MARK_PAUSED, 13))
    g_main_context_iteration(NULL, TRUE);
  g_assert_cmpfloat(kl_value_to_double(kl_runner_get_value(runner, "Сумма.Слагаемое")), ==, 1);
}

static bool hover_has(KlRunner *runner, KlDocument *document, KlPosition position,
                      const char *text) {
  GtkTextIter iter = kl_document_get_iter(document, position);
  g_autofree char *markup = kl_hover_format(runner, document, &iter);
  g_assert_true(markup == NULL || pango_parse_markup(markup, -1, 0, NULL, NULL, NULL, NULL));
  return markup != NULL && strstr(markup, text) != NULL;
}

/* 69 is bits 0, 2 and 6. */
static void test_words_under_the_pointer(void) {
  KlDocument *document;
  g_autoptr(KlWorkspace) workspace =
      open_text("Программа П Переменные Начало Цел32 слово Конец Начало\n"
                "(, , , , , , , , слово) = БУД_3(1,\n"
                "69, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 5, 2, 0, слово)\n"
                "Конец\n",
                &document);
  g_autoptr(KlRunner) runner = kl_runner_new(workspace);
  const KlPosition settings = { 3, 2 };
  const KlPosition declared = { 1, 38 };
  g_assert_true(hover_has(runner, document, settings, "0x00000045"));
  g_assert_true(hover_has(runner, document, settings, "Two limit switches"));
  g_assert_true(hover_has(runner, document, settings, "Separate on and off outputs"));
  g_assert_false(hover_has(runner, document, settings, "no power"));
  g_assert_false(hover_has(runner, document, (KlPosition){ 3, 5 }, ""));
  g_assert_true(hover_has(runner, document, declared, "Цел32 слово"));
  g_assert_false(hover_has(runner, document, declared, "0x"));

  g_assert_true(kl_runner_resume(runner, KL_RESUME_CYCLE));
  while (!kl_run_model_is_settled(kl_runner_get_run_model(runner)))
    g_main_context_iteration(NULL, TRUE);
  g_assert_true(hover_has(runner, document, declared, "The motor is off"));
  g_assert_false(hover_has(runner, document, declared, "The motor is on"));
}

static bool offers(KlWorkspace *workspace, KlDocument *document, int line, const char *prefix,
                   const char *name) {
  g_autoptr(GPtrArray) symbols = kl_symbols_complete(workspace, document, line, prefix);
  for (guint i = 0; i < symbols->len; i++) {
    if (g_str_equal(KL_SYMBOL(symbols->pdata[i])->name, name))
      return true;
  }
  return false;
}

static void assert_full_name(KlWorkspace *workspace, KlDocument *document, KlPosition position,
                             const char *expected) {
  GtkTextIter iter = kl_document_get_iter(document, position);
  g_autoptr(KlSymbol) symbol = kl_symbols_find_at(workspace, document, &iter);
  g_assert_cmpstr(symbol != NULL ? symbol->full_name : NULL, ==, expected);
}

static void test_symbols(void) {
  KlDocument *document;
  g_autoptr(KlWorkspace) workspace = open_text(program, &document);
  g_assert_true(offers(workspace, document, 10, "сл", "Слагаемое"));
  g_assert_false(offers(workspace, document, 4, "сл", "Слагаемое"));
  g_assert_true(offers(workspace, document, 4, "су", "Сумма"));
  g_assert_true(offers(workspace, document, 4, "ЕС", "Если"));
  g_assert_true(offers(workspace, document, 4, "Coo", "Сообщение"));
  assert_full_name(workspace, document, (KlPosition){ 10, 4 }, "Сумма.Итог");
  assert_full_name(workspace, document, (KlPosition){ 4, 4 }, "ВА1.а14");
  assert_full_name(workspace, document, (KlPosition){ 4, 19 }, NULL);
  g_assert_false(offers(workspace, document, 4, "REAL_", "REAL_TO_INT"));
  g_autofree char *path = write_file("pairs/main.st", "PROGRAM main\n\nEND_PROGRAM");
  g_autoptr(KlWorkspace) iec = kl_workspace_open(path, NULL);
  g_assert_true(offers(iec, kl_workspace_get_document(iec, path, NULL), 2, "real_", "REAL_TO_INT"));
}

static void check_help_is_markup(KlWorkspace *workspace, KlDocument *document, bool is_iec) {
  const GPtrArray *entries = kl_catalogue_list();
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *entry = entries->pdata[i];
    if ((entry->dialect == KL_DIALECT_IEC) != is_iec)
      continue;
    gtk_text_buffer_set_text(GTK_TEXT_BUFFER(document), entry->names[0], -1);
    GtkTextIter start = kl_document_get_iter(document, (KlPosition){ 1, 1 });
    g_autoptr(KlSymbol) symbol = kl_symbols_find_at(workspace, document, &start);
    g_autofree char *help = kl_symbol_format_help(symbol, NULL);
    g_assert_true(pango_parse_markup(help, -1, 0, NULL, NULL, NULL, NULL));
  }
}

static void test_help_is_markup(void) {
  KlDocument *document;
  g_autoptr(KlWorkspace) workspace = open_text(program, &document);
  check_help_is_markup(workspace, document, false);
  g_autofree char *path = write_file("iec/main.st", "PROGRAM main END_PROGRAM");
  g_autoptr(KlWorkspace) iec = kl_workspace_open(path, NULL);
  check_help_is_markup(iec, kl_workspace_get_document(iec, path, NULL), true);
}

static void test_a_plcopen_text_opens_at_its_body(void) {
  g_autofree char *path = write_file(
      "body/plc.xml", "<project xmlns='http://www.plcopen.org/xml/tc6_0201'><types><pous>\n"
                      "<pou name='main' pouType='program'>\n<interface/>\n"
                      "<body><ST><p>RETURN;</p></ST></body></pou></pous></types></project>");
  g_autoptr(KlWorkspace) workspace = kl_workspace_open(path, NULL);
  g_autoptr(GListStore) files = g_list_store_new(KL_TYPE_LINK);
  kl_links_update_outline(files, workspace);
  g_autoptr(KlLink) file = g_list_model_get_item(G_LIST_MODEL(files), 0);
  g_autoptr(KlLink) unit = g_list_model_get_item(G_LIST_MODEL(file->children), 0);
  g_assert_cmpint(unit->position.line, ==, 4);
}

static void test_first_control_program_opens(void) {
  g_autofree char *plant = write_file("order/plant.krg", "Программа М Начало Конец");
  g_autofree char *first = write_file("order/first.krg", "Программа А Начало Конец");
  g_autofree char *last = write_file("order/last.krg", "Программа Б Начало Конец");
  g_autofree char *path =
      write_file("order/project.xml",
                 "<project version='1'><programs><program file='plant.krg' role='plant'/>"
                 "<program file='first.krg'/><program file='last.krg'/></programs></project>");
  g_autoptr(KlWorkspace) workspace = kl_workspace_open(path, NULL);
  g_assert_true(g_str_has_suffix(kl_workspace_get_main_file(workspace), "first.krg"));
}

static void test_broken_project_opens(void) {
  g_autofree char *path = write_file("plant/project.xml", "<project version=\"1\">\n<oops");
  g_autoptr(KlWorkspace) workspace = kl_workspace_open(path, NULL);
  g_assert_cmpstr(kl_workspace_get_main_file(workspace), ==, path);
  g_assert_true(kl_marks_has(kl_workspace_get_document(workspace, path, NULL), KL_MARK_ERROR, 2));
  g_autoptr(GError) error = NULL;
  g_assert_null(kl_workspace_open(g_get_user_cache_dir(), &error));
  g_assert_nonnull(strstr(error->message, "project.xml"));
}

static void test_simulation_errors(void) {
  g_free(write_file("plant/main.krg", program));
  g_autofree char *path =
      write_file("plant/project.xml",
                 "<project version=\"1\"><programs><program file=\"main.krg\"/></programs>\n"
                 "<simulation><generator variable=\"Нету\" wave=\"sine\"/></simulation></project>");
  g_autoptr(KlWorkspace) workspace = kl_workspace_open(path, NULL);
  g_autoptr(KlRunner) runner = kl_runner_new(workspace);
  g_assert_false(kl_runner_resume(runner, KL_RESUME_RUN));
  g_assert_true(kl_marks_has(kl_workspace_get_document(workspace, path, NULL), KL_MARK_ERROR, 2));
}

static void test_example_copies(void) {
  g_autofree char *tank = kl_test_source_path("projects/tank");
  g_autofree char *first = kl_examples_copy(tank, NULL);
  g_autofree char *again = kl_examples_copy(tank, NULL);
  g_assert_cmpstr(first, ==, again);
  g_autofree char *edited = g_build_filename(first, "control.krg", NULL);
  g_assert_true(g_file_set_contents(edited, "mine", -1, NULL));
  g_autofree char *second = kl_examples_copy(tank, NULL);
  g_assert_true(g_str_has_suffix(second, "tank-2"));
  assert_file(edited, "mine");
}

static void test_preferences(void) {
  g_autofree char *a = write_file("a;\xFF.krg", "");
  g_autofree char *b = write_file("b.krg", "");
  kl_preferences_add_recent(a);
  kl_preferences_add_recent(b);
  kl_preferences_add_recent("/no/such/folder");
  kl_preferences_add_recent(a);
  g_auto(GStrv) recent = kl_preferences_list_recent();
  g_assert_cmpstrv(recent, ((const char *[]){ a, b, NULL }));

  g_autofree char *path = g_build_filename(g_get_user_state_dir(), "klapan", "studio.ini", NULL);
  g_assert_true(g_file_set_contents(path, "[Studio]\nversion=2\n", -1, NULL));
  kl_preferences_set_style("dark");
  assert_file(path, "[Studio]\nversion=2\n");
}

int main(int argc, char **argv) {
  g_autoptr(KlScratch) home = kl_scratch_new();
  g_setenv("XDG_CACHE_HOME", kl_scratch_path(home, "cache"), TRUE);
  g_setenv("XDG_DATA_HOME", kl_scratch_path(home, "data"), TRUE);
  g_setenv("XDG_STATE_HOME", kl_scratch_path(home, "state"), TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/workspace/project-file-in-capitals", test_project_file_in_capitals);
  g_test_add_func("/document/save-keeps-format", test_save_keeps_format);
  g_test_add_func("/document/xml-saved-as-utf8-says-so", test_xml_saved_as_utf8_says_so);
  g_test_add_func("/document/revert-gives-the-file", test_revert_gives_the_file);
  g_test_add_func("/document/line-map", test_line_map);
  g_test_add_func("/document/highlighting", test_highlighting);
  g_test_add_func("/workspace/errors-follow-typing", test_errors_follow_typing);
  g_test_add_func("/workspace/broken-project-opens", test_broken_project_opens);
  g_test_add_func("/runner/simulation-errors", test_simulation_errors);
  g_test_add_func("/runner/breakpoints", test_breakpoints);
  g_test_add_func("/symbols/scopes", test_symbols);
  g_test_add_func("/symbols/help-is-markup", test_help_is_markup);
  g_test_add_func("/workspace/plcopen-text", test_a_plcopen_text_opens_at_its_body);
  g_test_add_func("/examples/copies", test_example_copies);
  g_test_add_func("/preferences/recent-and-version", test_preferences);
  g_test_add_func("/workspace/words-under-the-pointer", test_words_under_the_pointer);
  g_test_add_func("/workspace/first-control-program-opens", test_first_control_program_opens);
  return g_test_run();
}
