/* Breakpoints, watches, forces, values in the text and what is remembered, with no display. */
#include "engine/base/error.h"
#include "tests/support/scratch.h"
#include "tests/ui/run-bench.h"
#include "ui/model/kl-hover.h"
#include "ui/model/kl-recall.h"
#include "ui/model/kl-run-model-forces.h"

#include <glib/gstdio.h>

static const char program[] = "Программа Счёт\n"                          /* 1 */
                              "Начало\n"                                  /* 2 */
                              "  пц1 = пц1 + 1\n"                         /* 3 */
                              "  Если пц1 = 3 { пл1 = 1 }\n"              /* 4 */
                              "  пл1 = 0\n"                               /* 5 */
                              "  ДВ1 = ТЗ(1, 1, 5)\n"                     /* 6 */
                              "  АВ1 = пц1 * 2\n"                         /* 7 */
                              "  Если пц1 = 6 { Сообщение(\"Шесть\") }\n" /* 8 */
                              "  пв1 = ВА1\n"
                              "Конец\n";

typedef struct {
  KlRunner *runner;
  KlRunModel *run;
  KlBreakList *breaks;
  KlDocument *document;
} Desk;

/* Opens it afresh, as another launch would. */
static void open_text(Desk *desk, const char *text) {
  g_autofree char *path = g_build_filename(g_get_user_cache_dir(), "main.krg", NULL);
  g_mkdir_with_parents(g_get_user_cache_dir(), 0700);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  g_autoptr(KlWorkspace) workspace = kl_workspace_open(path, NULL);
  g_clear_object(&desk->runner);
  desk->runner = kl_runner_new(workspace);
  desk->run = kl_runner_get_run_model(desk->runner);
  desk->breaks = kl_runner_get_breaks(desk->runner);
  desk->document = kl_workspace_get_document(workspace, path, NULL);
  kl_run_model_set_speed(desk->run, 0);
}

static void set_up(Desk *desk, const void *data) {
  open_text(desk, program);
  g_assert_nonnull(kl_run_model_get_program(desk->run));
}

static void tear_down(Desk *desk, const void *data) {
  g_autofree char *path = kl_recall_get_path(kl_runner_get_workspace(desk->runner));
  g_remove(path);
  g_object_unref(desk->runner);
}

static void resume(Desk *desk, KlResume how) {
  g_assert_true(kl_runner_resume(desk->runner, how));
  kl_bench_settle(desk->run);
}

static void insert(Desk *desk, KlPosition position, const char *text) {
  GtkTextIter iter = kl_document_get_iter(desk->document, position);
  gtk_text_buffer_insert(GTK_TEXT_BUFFER(desk->document), &iter, text, -1);
}

static KlBreak *put(Desk *desk, KlBreak *old, KlBreakpoint settings, GError **error) {
  settings.path = kl_document_get_path(desk->document);
  return kl_break_list_put(desk->breaks, old, &settings, error);
}

static guint count_breaks(Desk *desk) {
  return g_list_model_get_n_items(G_LIST_MODEL(desk->breaks));
}

static void assert_text(char *text, const char *expected) {
  g_assert_cmpstr(text, ==, expected);
  g_free(text);
}

static void test_conditions(Desk *desk, const void *data) {
  KlBreak *even = put(
      desk, NULL, (KlBreakpoint){ .line = 7, .condition = "(пц1 & 1) = 0", .from_hit = 3 }, NULL);
  g_autoptr(GError) error = NULL;
  g_assert_null(put(desk, even, (KlBreakpoint){ .line = 7, .message = "{пц1" }, &error));
  g_assert_error(error, KL_ERROR, KL_ERROR_INVALID);
  g_assert_true(kl_break_find_at(desk->document, 7) == even);
  KlBreak *logger = put(desk, NULL, (KlBreakpoint){ .line = 5, .message = "{пц1}" }, NULL);
  resume(desk, KL_RESUME_RUN);
  g_assert_cmpfloat(kl_bench_get(desk->run, "пц1"), ==, 6);
  g_assert_true(kl_break_list_is_hit(desk->breaks, even));
  g_assert_cmpuint(kl_break_list_count_hits(desk->breaks, even), ==, 3);
  g_assert_cmpuint(kl_break_list_count_hits(desk->breaks, logger), ==, 6);

  /* It keeps its condition and its hits when its line moves. */
  insert(desk, (KlPosition){ 1, 1 }, "\n");
  kl_workspace_build(kl_runner_get_workspace(desk->runner));
  assert_text(kl_break_format_title(even), "main.krg:8");
  resume(desk, KL_RESUME_RUN);
  g_assert_cmpfloat(kl_bench_get(desk->run, "пц1"), ==, 8);
}

static void test_changes_and_events(Desk *desk, const void *data) {
  g_assert_null(put(desk, NULL, (KlBreakpoint){ .kind = KL_BREAK_ON_CHANGE, .name = "нет" }, NULL));
  KlBreak *change =
      put(desk, NULL, (KlBreakpoint){ .kind = KL_BREAK_ON_CHANGE, .name = "пл1" }, NULL);
  KlBreak *event =
      put(desk, NULL, (KlBreakpoint){ .kind = KL_BREAK_ON_EVENT, .text = "шес" }, NULL);
  resume(desk, KL_RESUME_RUN);
  g_assert_true(kl_break_list_is_hit(desk->breaks, change));
  g_assert_cmpfloat(kl_bench_get(desk->run, "пц1"), ==, 3);
  kl_break_list_set_enabled(desk->breaks, change, false);
  resume(desk, KL_RESUME_RUN);
  g_assert_true(kl_break_list_is_hit(desk->breaks, event));
  g_assert_cmpfloat(kl_bench_get(desk->run, "пц1"), ==, 6);
}

static void test_run_to(Desk *desk, const void *data) {
  g_assert_false(kl_runner_run_to(desk->runner, desk->document, 11, NULL));
  g_assert_true(kl_runner_run_to(desk->runner, desk->document, 5, NULL));
  kl_bench_settle(desk->run);
  g_assert_cmpint(kl_origin_get_start(kl_run_model_get_frame(desk->run)->origin).line, ==, 5);
  g_assert_cmpfloat(kl_bench_get(desk->run, "пц1"), ==, 1);
}

static char *show_watch(Desk *desk, const char *name) {
  KlWatchList *list = kl_run_model_get_watches(desk->run);
  for (guint i = 0; i < g_list_model_get_n_items(kl_watch_list_get_items(list)); i++) {
    g_autoptr(KlWatch) watch = g_list_model_get_item(kl_watch_list_get_items(list), i);
    if (g_str_equal(watch->name, name))
      return kl_watch_list_format(list, watch);
  }
  return NULL;
}

static void test_watches(Desk *desk, const void *data) {
  g_assert_false(kl_run_model_add_watch(desk->run, "пц1 +", NULL));
  g_assert_false(kl_run_model_add_watch(desk->run, "ТЗ[2]", NULL));
  g_assert_true(kl_run_model_add_watch(desk->run, "ТЗ[1]", NULL));
  g_assert_true(kl_run_model_add_watch(desk->run, "АВ1 + пц1", NULL));
  for (int i = 0; i < 6; i++)
    resume(desk, KL_RESUME_CYCLE);
  assert_text(show_watch(desk, "АВ1 + пц1"), "18");
  assert_text(show_watch(desk, "ТЗ[1].Elapsed"), "0.5");
  GtkTextIter call = kl_document_get_iter(desk->document, (KlPosition){ 6, 9 });
  g_autofree char *help = kl_hover_format(desk->runner, desk->document, &call);
  g_assert_nonnull(strstr(help, "Elapsed = <b>0.5</b>"));
  KlWatchList *list = kl_run_model_get_watches(desk->run);
  kl_watch_list_toggle(list, kl_watch_list_get_named(list)->pdata[0]);
  g_assert_null(show_watch(desk, "ТЗ[1].Elapsed"));
}

static bool change(Desk *desk, const char *name, const char *value, bool forces) {
  g_autoptr(KlSubject) subject =
      kl_subject_find(kl_run_model_get_program(desk->run), name, NULL, NULL);
  bool is_done =
      (forces ? kl_run_model_force : kl_run_model_write)(desk->run, subject, value, NULL);
  kl_bench_settle(desk->run);
  return is_done;
}

static char *show_line(Desk *desk, int line) {
  g_autoptr(GArray) values =
      kl_live_text_list_values(kl_runner_get_live_text(desk->runner), desk->document, line);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < values->len; i++) {
    const KlLineValue *value = &g_array_index(values, KlLineValue, i);
    g_string_append_printf(text, "%s=%s%s ", value->name, value->value,
                           value->is_forced ? "!" : "");
  }
  return g_string_free(text, FALSE);
}

static void test_forces(Desk *desk, const void *data) {
  g_assert_false(change(desk, "пц1", "40", true));
  resume(desk, KL_RESUME_CYCLE);
  resume(desk, KL_RESUME_CYCLE);
  g_assert_false(change(desk, "пц1", "1.5", true));
  g_assert_false(change(desk, "пл1", "2", false));
  g_assert_true(change(desk, "пц1", "40", true));
  g_assert_false(change(desk, "пц1", "41", false));
  resume(desk, KL_RESUME_CYCLE);
  assert_text(show_line(desk, 7), "пц1=40! АВ1=80 ");

  resume(desk, KL_RESUME_BACK_CYCLE);
  resume(desk, KL_RESUME_BACK_CYCLE);
  assert_text(show_line(desk, 7), "АВ1=2 пц1=1 ");
  g_assert_cmpuint(kl_run_model_count_forces(desk->run), ==, 0);
  resume(desk, KL_RESUME_CYCLE);
  resume(desk, KL_RESUME_CYCLE);
  g_assert_cmpuint(kl_run_model_count_forces(desk->run), ==, 1);

  kl_run_model_release_all(desk->run);
  resume(desk, KL_RESUME_CYCLE);
  assert_text(show_line(desk, 7), "АВ1=82 пц1=41 ");
  g_assert_true(change(desk, "ВА1.качество", "0", true));
  g_autoptr(KlSubject) forced = kl_subject_find_at(kl_run_model_get_program(desk->run),
                                                   kl_run_model_get_force(desk->run, 0)->place);
  g_assert_cmpstr(forced->name, ==, "ВА1.quality");
  kl_runner_stop(desk->runner);
  g_assert_cmpuint(kl_run_model_count_forces(desk->run), ==, 0);
}

static void test_durations(Desk *desk, const void *data) {
  open_text(desk, "Программа П Начало пв1 = ТаймС(1, 1, 0, 0) Конец\n");
  g_assert_true(kl_run_model_add_watch(desk->run, "ТаймС[1]", NULL));
  g_assert_true(kl_run_model_add_watch(desk->run, "ТаймС[1].Насчитано > 3", NULL));
  resume(desk, KL_RESUME_CYCLE);
  g_assert_false(change(desk, "ТаймС[1].Насчитано", "-1", false));
  g_assert_true(change(desk, "ТаймС[1].Насчитано", "2,5", false));
  resume(desk, KL_RESUME_CYCLE);
  assert_text(show_watch(desk, "ТаймС[1].Counted"), "2.6 s");
  assert_text(show_watch(desk, "ТаймС[1].Насчитано > 3"), "0");
}

static char *show_skipped(Desk *desk) {
  g_autoptr(GArray) spans =
      kl_live_text_list_skipped(kl_runner_get_live_text(desk->runner), desk->document, 1, 7);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < spans->len; i++) {
    KlLineSpan span = g_array_index(spans, KlLineSpan, i);
    g_autofree char *line = kl_document_dup_line(desk->document, span.line);
    g_string_append_printf(text, "%d:%.*s", span.line, span.to - span.from, line + span.from);
  }
  return g_string_free(text, FALSE);
}

static void test_live_text(Desk *desk, const void *data) {
  assert_text(show_line(desk, 3), "");
  resume(desk, KL_RESUME_CYCLE);
  assert_text(show_line(desk, 3), "пц1=1 ");
  assert_text(show_skipped(desk), "4:пл1 = 1");
  insert(desk, (KlPosition){ 3, 1 }, "  пц2 = 1\n");
  assert_text(show_line(desk, 3), "");
  assert_text(show_line(desk, 5), "пц1=1 пл1=0 ");
  assert_text(show_skipped(desk), "5:пл1 = 1");
  insert(desk, (KlPosition){ 4, 3 }, "х");
  assert_text(show_line(desk, 4), "");
  resume(desk, KL_RESUME_CYCLE);
  resume(desk, KL_RESUME_CYCLE);
  assert_text(show_skipped(desk), "");
  g_object_set(kl_runner_get_live_text(desk->runner), "shown", FALSE, NULL);
  assert_text(show_line(desk, 5), "");
}

/* Returns the text of the file. */
static char *remember_some(Desk *desk) {
  put(desk, NULL, (KlBreakpoint){ .line = 7, .condition = "пц1 # 2", .from_hit = 4 }, NULL);
  KlBreak *event =
      put(desk, NULL, (KlBreakpoint){ .kind = KL_BREAK_ON_EVENT, .text = "а;\\б" }, NULL);
  kl_break_list_set_enabled(desk->breaks, event, false);
  put(desk, NULL, (KlBreakpoint){ .kind = KL_BREAK_ON_CHANGE, .name = "пв1" }, NULL);
  g_assert_true(kl_run_model_add_watch(desk->run, "пц1 * 10", NULL));
  g_assert_true(kl_run_model_add_pen(desk->run, "пц1", NULL));
  kl_run_model_remove_pen(desk->run, "ДВ1");
  kl_run_model_style_pen(desk->run, "АВ1", false, true);
  g_autoptr(KlArrangement) arrangement = kl_arrangement_new();
  arrangement->width = 1234;
  arrangement->panes[2] = 300;
  KlOpenFile file = { g_strdup(kl_document_get_path(desk->document)), 6 };
  g_array_append_val(arrangement->files, file);
  kl_recall_save(desk->runner, arrangement);
  g_autofree char *path = kl_recall_get_path(kl_runner_get_workspace(desk->runner));
  char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return text;
}

static void test_recall(Desk *desk, const void *data) {
  g_free(remember_some(desk));
  g_autofree char *edited = g_strconcat("\n\n", program, NULL);
  open_text(desk, edited);
  g_autoptr(KlArrangement) arrangement = kl_recall_restore(desk->runner);
  g_assert_cmpint(arrangement->width, ==, 1234);
  g_assert_cmpint(arrangement->panes[2], ==, 300);
  g_assert_cmpint(g_array_index(arrangement->files, KlOpenFile, 0).line, ==, 6);
  assert_text(kl_break_format_details(kl_break_find_at(desk->document, 9)),
              "if пц1 # 2 · from hit 4");
  g_autoptr(KlBreak) event = g_list_model_get_item(G_LIST_MODEL(desk->breaks), 1);
  g_assert_cmpstr(event->settings.text, ==, "а;\\б");
  g_assert_false(event->is_enabled);
  const GPtrArray *pens = kl_run_model_get_trend(desk->run)->pens;
  g_assert_cmpuint(pens->len, ==, 2);
  g_assert_true(((KlPen *)pens->pdata[0])->is_hidden);
  g_assert_cmpstr(((KlPen *)pens->pdata[1])->name, ==, "пц1");
  resume(desk, KL_RESUME_RUN);
  assert_text(show_watch(desk, "пц1 * 10"), "50");

  /* What has no line any more is dropped; names are kept until the program is mended. */
  open_text(desk, "Программа\n");
  kl_arrangement_free(kl_recall_restore(desk->runner));
  g_assert_cmpuint(count_breaks(desk), ==, 2);
  assert_text(show_watch(desk, "пц1 * 10"), "");
  g_assert_cmpuint(kl_run_model_get_trend(desk->run)->pens->len, ==, 2);
}

static void test_newer_file(Desk *desk, const void *data) {
  g_autofree char *path = kl_recall_get_path(kl_runner_get_workspace(desk->runner));
  g_autofree char *text = remember_some(desk);
  strstr(text, "version=1")[strlen("version=")] = '2';
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  open_text(desk, program);
  g_assert_null(kl_recall_restore(desk->runner));
  g_assert_cmpuint(count_breaks(desk), ==, 0);
  assert_text(remember_some(desk), text);
}

/* Whatever is made of a damaged file, the project runs, and the next save mends it. */
static void test_damaged_file(Desk *desk, const void *data) {
  static const char noise[] = "09-=[]\n\\;%\xFF";
  g_autofree char *path = kl_recall_get_path(kl_runner_get_workspace(desk->runner));
  g_autofree char *good = remember_some(desk);
  int length = (int)strlen(good);
  int start = (int)(strstr(good, "project=") - good);
  for (int i = 0; i < 60; i++) {
    g_autofree char *text = g_strdup(good);
    for (int count = g_test_rand_int_range(1, 4); count > 0; count--)
      text[g_test_rand_int_range(start, length)] = noise[g_test_rand_int_range(0, sizeof noise)];
    g_assert_true(g_file_set_contents(path, text, g_test_rand_int_range(start, length), NULL));
    open_text(desk, program);
    g_autoptr(KlArrangement) damaged = kl_recall_restore(desk->runner);
    g_assert_cmpuint(count_breaks(desk), <=, 3);
    g_autoptr(KlArrangement) empty = kl_arrangement_new();
    kl_recall_save(desk->runner, damaged != NULL ? damaged : empty);
    open_text(desk, program);
    g_autoptr(KlArrangement) mended = kl_recall_restore(desk->runner);
    g_assert_nonnull(mended);
    resume(desk, KL_RESUME_STEP_INTO);
  }
}

int main(int argc, char **argv) {
  static const struct {
    const char *path;
    void (*run)(Desk *desk, const void *data);
  } tests[] = {
    { "/breakpoints/conditions", test_conditions },
    { "/breakpoints/changes-and-events", test_changes_and_events },
    { "/breakpoints/run-to", test_run_to },
    { "/watches/expressions-and-blocks", test_watches },
    { "/watches/durations", test_durations },
    { "/forces/hold-and-go-back", test_forces },
    { "/live-text/follows-edits", test_live_text },
    { "/recall/after-edits", test_recall },
    { "/recall/newer-file", test_newer_file },
    { "/recall/damaged-file", test_damaged_file },
  };
  g_autoptr(KlScratch) home = kl_scratch_new();
  g_setenv("XDG_CACHE_HOME", kl_scratch_path(home, "cache"), TRUE);
  g_setenv("XDG_STATE_HOME", kl_scratch_path(home, "state"), TRUE);
  g_test_init(&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(tests); i++)
    g_test_add(tests[i].path, Desk, NULL, set_up, tests[i].run, tear_down);
  return g_test_run();
}
