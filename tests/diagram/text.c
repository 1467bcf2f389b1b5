#include "engine/base/limits.h"
#include "engine/base/source-file.h"
#include "engine/diagram/from-text.h"
#include "tests/diagram/geometry.h"
#include "tests/support/rig.h"

#include <string.h>

static KlTree *analyse(const GPtrArray *sources) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  return kl_analyse(sources, &(KlAnalysisOptions){ 0 }, diagnostics);
}

static KlSource *read_source(const char *path) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  return kl_source_read(path, KL_MAX_SOURCE_BYTES, NULL, diagnostics);
}

static KlTree *analyse_text(const char *path, const char *text) {
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  g_ptr_array_add(sources, kl_source_new(path, text));
  return analyse(sources);
}

static KlScene *draw(const char *path, const char *text) {
  g_autofree char *whole = g_str_has_suffix(path, ".krg") ? kl_rig_wrap(text) : g_strdup(text);
  g_autoptr(KlTree) tree = analyse_text(path, whole);
  return kl_scene_from_text(tree, tree->units->pdata[0]);
}

static void check_units(KlTree *tree) {
  for (guint i = 0; i < tree->units->len; i++) {
    g_autoptr(KlScene) scene = kl_scene_from_text(tree, tree->units->pdata[i]);
    assert_tidy(scene);
    for (guint j = 0; j < scene->shapes->len; j++) {
      const KlSceneShape *shape = scene->shapes->pdata[j];
      g_assert_nonnull(shape->origin.source);
      g_assert_true(shape->kind == KL_SHAPE_COMMENT || shape->statement.source != NULL);
      g_assert_true(g_utf8_validate(shape->title, -1, NULL));
    }
  }
}

/* Each title after a dot for every frame around it; a note is in quotes, and "!" a negated pin. */
static char *describe(const GPtrArray *shapes) {
  GString *out = g_string_new(NULL);
  for (guint i = 0; i < shapes->len; i++) {
    const KlSceneShape *shape = shapes->pdata[i];
    g_string_append(out, i > 0 ? "|" : "");
    for (const KlSceneShape *frame = shape->frame; frame != NULL; frame = frame->frame)
      g_string_append_c(out, '.');
    if (shape->kind == KL_SHAPE_COMMENT)
      g_string_append_printf(out, "'%s'", shape->text);
    g_string_append_printf(out, "%s%s", shape->title, shape->caption != NULL ? shape->caption : "");
    for (uint32_t pin = 0; pin < shape->input_count; pin++)
      if (shape->inputs[pin].is_negated)
        g_string_append_printf(out, "!%u", pin + 1);
  }
  return g_string_free(out, FALSE);
}

static void assert_shapes(const char *path, const char *text, const char *expected) {
  g_autoptr(KlScene) scene = draw(path, text);
  assert_tidy(scene);
  g_autofree char *shapes = describe(scene->shapes);
  g_assert_cmpstr(shapes, ==, expected);
}

static void test_expressions(void) {
  assert_shapes("a.krg", "пл1 = пл2 & !пл3 & пл4", "пл1|И!2|пл2|пл3|пл4");
  assert_shapes("a.krg", "пл1 = !И(пл2, пл3, пл4)", "пл1!1|И|пл2|пл3|пл4");
  assert_shapes("a.krg", "пв1 = пв2 - пц1 - 0x10", "пв1|−|−|пв2|пц1|0x10");
  assert_shapes("a.krg", "пв1 = вц(пв2 * (2 + 3))", "пв1|вц|×|пв2|(2 + 3)");
  assert_shapes("a.krg", "(пл1, пв1) = ТЗ(7, пл2, 5)", "ТЗ№ 7|пл2|5|пл1|пв1");
  assert_shapes("a.krg", "пл1 = ТЗ(пц1, пл2, 5)", "пл1|ТЗ|пц1|пл2|5");
  assert_shapes("a.krg",
                "Глобальные_Константы Начало Вещ32 Зона = 5 Конец\n"
                "Программа П Начало пв1 = Зона Конец",
                "пв1|Зона");
}

static void test_frames(void) {
  assert_shapes("a.krg",
                "Если пл1 { Выход } Иначе Если пл2 | пл3 { } Иначе {\n"
                "Для к1[1..3] { Пока пц1 < 2 { Прервать } } }",
                "Если пл1|.Выход|Иначе Если пл2 | пл3|ИЛИ|пл2|пл3|Иначе|.Для к1[1..3]|"
                "..Пока пц1 < 2|...Прервать");
  assert_shapes(
      "a.kst",
      "VAR i : INTEGER; END_VAR BEGIN\n"
      "CASE i OF 1, 3..5: i := 0; ELSE REPEAT EXIT; UNTIL i > 2 END_REPEAT; END_CASE; END;",
      "CASE i OF|.1, 3..5:|..i|..0|.ELSE|..REPEAT|...EXIT|...UNTIL i > 2");
}

static void test_comments(void) {
  assert_shapes("a.krg",
                "(* о программе *)\n"
                "Программа П Начало\n"
                "Переменные Начало Лог а, б : флаги\n"
                "Конец\n"
                ": раз\n"
                ": два\n"
                "Если а { : условие\n"
                "  Сообщение(\"a:b\") : вызов\n"
                "  : внутри\n"
                "}\n"
                ": -----\n"
                "(пл1, пв1) = ТЗ(а, 5)\n"
                ": пв1 прошло\n"
                "Конец",
                "'о программе'|'а, б — флаги'|'раз\nдва'|Если а|.'условие'|.Сообщение|.\"a:b\"|"
                ".'вызов'|.'внутри'|ТЗ|а|5|пл1|пв1|'прошло'");
  assert_shapes("a.kst",
                "// о файле\nVAR i : INTEGER; // счёт\nEND_VAR BEGIN i := 1; // один\nEND;",
                "'о файле'|'i — счёт'|i|1|'один'");
}

static void test_comment_in_empty_branch(void) {
  assert_shapes("a.krg", "Если пл1 {\n: ждём\n} Иначе { Выход }", "Если пл1|.'ждём'|Иначе|.Выход");
}

static void test_lines(void) {
  g_autoptr(KlScene) scene = draw("a.krg", "Если пл1 {\nпв1 = пв2 +\nпв3\n}\nиначе\n{ Выход }");
  static const char *const expected[] = { "Если пл1", ".пв1|.+|.пв2", ".+|.пв3", "", "Иначе" };
  for (int i = 0; i < (int)G_N_ELEMENTS(expected); i++) {
    g_autoptr(GPtrArray) found = kl_scene_find_line(scene, i + 1);
    g_autofree char *shapes = describe(found);
    g_assert_cmpstr(shapes, ==, expected[i]);
  }
}

static KlScene *draw_repeated(const char *start, const char *piece, int times, const char *closer) {
  g_autoptr(GString) text = g_string_new(start);
  for (int i = 0; i < 2 * times; i++)
    g_string_append(text, i < times ? piece : closer);
  return draw("a.krg", text->str);
}

static void test_compact_settings(void) {
  g_autoptr(KlScene) scene = draw_repeated("", "пв1 = 5\n", 60, "");
  assert_tidy(scene);
  for (guint i = 0; i < scene->shapes->len; i++)
    g_assert_cmpfloat(((KlSceneShape *)scene->shapes->pdata[i])->rect.y, <, 500);
}

static void test_limits(void) {
  g_autoptr(KlScene) deep = draw_repeated("пв1 = пв2", " - пв3", KL_MAX_OPERATOR_CHAIN - 1, "");
  g_assert_cmpuint(deep->wires->len, ==, 2 * KL_MAX_OPERATOR_CHAIN - 1);
  assert_wires_join_pins(deep);
  g_autoptr(KlScene) wide = draw_repeated("пв1 = пв2", " + пв3", KL_MAX_OPERATOR_CHAIN - 1, "");
  g_assert_cmpuint(wide->wires->len, ==, KL_MAX_OPERATOR_CHAIN + 1);
  assert_wires_join_pins(wide);
  g_autoptr(KlScene) nested = draw_repeated("", "Если пл1 & пл2 {\n", KL_MAX_NESTING, "}\n");
  g_assert_cmpuint(nested->wires->len, ==, (guint64)3 * KL_MAX_NESTING);
  assert_tidy(nested);
}

/* The sources in each folder of projects/. */
static GPtrArray *read_examples(void) {
  GPtrArray *projects = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  g_autofree char *root = kl_test_source_path("projects");
  g_autoptr(GDir) folders = g_dir_open(root, 0, NULL);
  for (const char *name; (name = g_dir_read_name(folders)) != NULL;) {
    g_autofree char *folder = g_build_filename(root, name, NULL);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    GPtrArray *sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
    for (const char *file; files != NULL && (file = g_dir_read_name(files)) != NULL;) {
      g_autofree char *path = g_build_filename(folder, file, NULL);
      if (g_str_has_suffix(file, ".krg") || g_str_has_suffix(file, ".kst"))
        g_ptr_array_add(sources, read_source(path));
    }
    g_ptr_array_add(projects, sources);
  }
  return projects;
}

/* With a few pieces cut out, so that the tree has errors. */
static void check_damaged(const KlSource *source, guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(GString) text = g_string_new(kl_source_get_text(source));
  for (int cuts = 0; cuts < 8 && g_utf8_strlen(text->str, -1) > 20; cuts++) {
    gint32 length = (gint32)g_utf8_strlen(text->str, -1);
    const char *start =
        g_utf8_offset_to_pointer(text->str, g_rand_int_range(random, 0, length - 9));
    const char *end = g_utf8_offset_to_pointer(start, g_rand_int_range(random, 1, 9));
    g_string_erase(text, start - text->str, end - start);
  }
  g_autoptr(KlTree) tree = analyse_text(kl_source_get_path(source), text->str);
  check_units(tree);
}

static void test_examples(void) {
  g_autoptr(GPtrArray) projects = read_examples();
  guint units = 0;
  for (guint i = 0; i < projects->len; i++) {
    const GPtrArray *sources = projects->pdata[i];
    g_autoptr(KlTree) tree = analyse(sources);
    check_units(tree);
    units += tree->units->len;
    for (guint j = 0; j < sources->len; j++)
      for (guint32 seed = 0; seed < (g_test_thorough() ? 400 : 20); seed++)
        check_damaged(sources->pdata[j], seed);
  }
  g_assert_cmpuint(units, >=, 9);
}

static void test_hart_poll(void) {
  g_autofree char *path = kl_test_source_path("../shared/programs/hart-poll.krg");
  g_autoptr(KlSource) source = read_source(path);
  if (source == NULL) {
    g_test_skip("the vendor's sample is not here");
    return;
  }
  g_autoptr(KlTree) tree = analyse_text(path, kl_source_get_text(source));
  g_assert_cmpuint(tree->units->len, ==, 4);
  check_units(tree);
}

static void test_problems_are_marked(void) {
  g_autofree char *text = kl_rig_wrap("пв1 = пв2 + Нет_такой\nпв3 = пв4\n");
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  g_ptr_array_add(sources, kl_source_new("a.krg", text));
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlTree) tree = kl_analyse(sources, &(KlAnalysisOptions){ 0 }, diagnostics);
  g_autoptr(KlScene) scene = kl_scene_from_text(tree, tree->units->pdata[0]);
  kl_scene_mark_text_problems(scene, diagnostics);
  int told = 0;
  for (guint i = 0; i < scene->shapes->len; i++) {
    const KlSceneShape *shape = scene->shapes->pdata[i];
    g_assert_true(shape->error == NULL || strstr(shape->title, "Нет_такой") != NULL);
    told += shape->error != NULL && strstr(shape->error, "unknown variable") != NULL;
  }
  g_assert_cmpint(told, ==, 1);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/text/expressions", test_expressions);
  g_test_add_func("/text/frames", test_frames);
  g_test_add_func("/text/comments", test_comments);
  g_test_add_func("/text/comment-in-empty-branch", test_comment_in_empty_branch);
  g_test_add_func("/text/lines", test_lines);
  g_test_add_func("/text/compact-settings", test_compact_settings);
  g_test_add_func("/text/problems-are-marked", test_problems_are_marked);
  g_test_add_func("/text/limits", test_limits);
  g_test_add_func("/text/examples", test_examples);
  g_test_add_func("/text/hart-poll", test_hart_poll);
  return g_test_run();
}
