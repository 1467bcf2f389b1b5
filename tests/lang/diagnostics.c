/* The wording and the place of diagnostics, and the limits. */
#include "tests/support/rig.h"

static char *diagnose(const char *text) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProgram) program = kl_rig_try_compile("a.krg", text, NULL, diagnostics);
  g_assert_true((program == NULL) == kl_diagnostics_has_errors(diagnostics));
  return kl_diagnostics_format(diagnostics, false);
}

static void assert_says(const char *text, const char *part) {
  g_autofree char *report = diagnose(text);
  if (strstr(report, part) == NULL)
    g_test_fail_printf("no “%s” in: %.300s", part, report);
}

static void test_caret_counts_characters(void) {
  g_autofree char *report = diagnose("Программа П\nНачало\n\tпц1 = счетчк + 1\nКонец\n"
                                     "Глобальные_Переменные Начало Цел16 счетчик Конец");
  g_assert_cmpstr(report, ==,
                  "a.krg:3:8: error: unknown variable “счетчк”\n"
                  "\tпц1 = счетчк + 1\n"
                  "\t      ^~~~~~\n"
                  "note: did you mean “счетчик”?\n");
}

static void test_suggestions(void) {
  assert_says("Собщение(1)", "did you mean “Сообщение”?");
  assert_says("пв1 = Fasb(1)", "did you mean “Fabs”?");
  assert_says("Еслм пл1 { }", "did you mean “Если”?");
  assert_says("Выхд", "did you mean “Выход”?");
  assert_says("пв1 = ВА1.ВПК", "did you mean “ВПГ”?");
  assert_says("Переменные Начало Вещ23 а Конец", "did you mean “Вещ32”?");
  assert_says("пц1 := 1", "“:” starts a comment");
  assert_says("пв1 = 1,5", "a fraction is written with a point");
  assert_says("пл1 = ТЗ(1)", "= ТЗ([Цел16 Instance], Лог Input, Вещ32 Delay)");
  g_autofree char *report = diagnose("пц1 = совсем_другое");
  g_assert_null(strstr(report, "did you mean"));
}

static void test_hints(void) {
  assert_says("пл1 = Т3(пл2, 5)", "did you mean “ТЗ”?");
  assert_says("Если пл1 ИЛИ пл2 { }", "КРУГОЛ has no “ИЛИ”; write “|”");
  assert_says("пл1 = пл2 И пл3", "КРУГОЛ has no “И”; write “&”");
  assert_says("пл1 = ТЗ(пл2, 5с)", "a time is a plain number");
  assert_says("пл1 = 5насосов", "a name cannot start with a digit");
  assert_says("Если пл1 Тогда", "between braces");
  assert_says("Если пв1 > 1,5 { }", "a fraction is written with a point");
  assert_says("пв1 = ВА1.14", "as in “ВА1.а14”");
  assert_says("пл1 = Истина", "the logical values are 0 and 1");
  assert_says("пв1 = (1))", "this “)” closes nothing");
  assert_says("Если 1 < пв1 < 5 { }", "comparisons do not chain");
  assert_says("Если пц1 & 4 { }", "“(…) # 0”");
  assert_says("Если пц1 & 4 # 0 { }", "“(а & 4) # 0”");
  assert_says("(пв1, пв2) = ТЗ(пл1, 5)", "result 1 is Лог, but this variable is Вещ32");
  assert_says("пл1 = ТЗ(1, пл2)", "it is the input “Delay” of");
  assert_says("пв1 = Фил(пв2, 2,5)", "it is the input “Instance” of");
  assert_says("Программа П Начало\nЕсли пл1 {\n  Если пл2 {\n  пц1 = 1\n}\nКонец",
              "a.krg:3:12: note: by the indentation");
}

static void test_limit_of_inputs(void) {
  g_autoptr(GString) inputs = g_string_new("Лог в1 = 0");
  for (int count = 2; count <= 256; count++) {
    g_string_append_printf(inputs, ", в%d = 0", count);
    g_autofree char *text = g_strdup_printf(
        "Программа П Начало Ф Конец Функция Ф Входные_Переменные Начало %s Конец Начало Конец",
        inputs->str);
    g_autofree char *report = diagnose(text);
    g_assert_true(count <= 255 ? *report == '\0' : strstr(report, "limit of 255") != NULL);
  }
}

static void test_limit_of_memory(void) {
  g_autoptr(GString) text = g_string_new("Переменные Начало Строка s");
  for (int i = 0; i < 256 * 1024 * 1024 / KL_STRING_SIZE; i++)
    g_string_append_printf(text, ",s%d", i);
  assert_says(g_string_append(text, " Конец")->str, "limit of 256 MiB");
}

static char *repeat(const char *before, const char *open, const char *middle, const char *close,
                    int count) {
  GString *text = g_string_new(before);
  for (int i = 0; i < count; i++)
    g_string_append(text, open);
  g_string_append(text, middle);
  for (int i = 0; i < count; i++)
    g_string_append(text, close);
  return g_string_free(text, FALSE);
}

static void test_limits(void) {
  static const struct {
    const char *before, *open, *middle, *close;
    int allowed;
    double result;
    const char *message;
  } forms[] = {
    { "пв1 = ", "(", "1", ")", 200, 1, "limit of 200" },
    { "пв1 = ", "-", "пв2", "", 200, 1, "limit of 200" },
    { "пв1 = ", "Fabs(", "пв2", ")", 200, 1, "limit of 200" },
    { "", "Если 1 {", "пв1 = 1", "}", 200, 1, "limit of 200" },
    { "пв1 = ", "", "0", " + пв2", 2000, 2000, "limit of 2000" },
    { "пв1 = ", "", "0.0", " + 0.5", 2000, 1000, "limit of 2000" },
    { "Если пв2 > 0", " & пв2 > 0", "{ пв1 = 1 }", "", 1999, 1, "limit of 2000" },
    { "пв1 = 1 Сообщение(1", ", 1", ")", "", 254, 1, "limit of 255" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
    g_autofree char *start = g_strconcat("пв2 = 1 ", forms[i].before, NULL);
    g_autofree char *at_limit =
        repeat(start, forms[i].open, forms[i].middle, forms[i].close, forms[i].allowed);
    g_autoptr(KlRig) rig = kl_rig_new(at_limit);
    kl_rig_run(rig, 1);
    g_assert_cmpfloat(kl_rig_get(rig, "пв1"), ==, forms[i].result);
    for (int count = forms[i].allowed + 1; count < 300000; count *= 100) {
      g_autofree char *beyond =
          repeat(start, forms[i].open, forms[i].middle, forms[i].close, count);
      assert_says(beyond, forms[i].message);
    }
  }
}

static void test_long_chains_need_no_stack(void) {
  enum { LENGTH = 20000 };
  g_autoptr(GString) text = g_string_new("Программа Главная Начало П1 Если пц1 = 0 { }\n");
  for (int i = 1; i <= LENGTH; i++)
    g_string_append_printf(text, "Иначе_Если пц1 = %d { пц2 = %d }\n", i, -i);
  g_string_append(text, "Конец\n");
  for (int i = 1; i <= LENGTH; i++)
    g_string_append_printf(text, "Процедура П%d Начало пц1 = пц1 + 1 П%d Конец\n", i, i + 1);
  g_string_append_printf(text, "Процедура П%d Начало Конец\n", LENGTH + 1);
  g_autoptr(KlRig) rig = kl_rig_new(text->str);
  kl_rig_run(rig, 1);
  g_assert_cmpfloat(kl_rig_get(rig, "пц2"), ==, -LENGTH);
}

static void test_flood_of_errors_is_cut_short(void) {
  g_autofree char *text = repeat("", "$ ", "", "", 100000);
  g_autofree char *report = diagnose(text);
  g_assert_nonnull(strstr(report, "not shown"));
  g_assert_cmpuint(strlen(report), <, 1000000);
}

static void test_nothing_to_run(void) {
  assert_says("Функция Ф Начало Конец", "there is no “Программа” or “Процедура” to run");
}

static KlProgram *compile_pair(const char *first, const char *second, KlDiagnostics *diagnostics) {
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  g_ptr_array_add(sources, kl_source_new("first.krg", first));
  g_ptr_array_add(sources, kl_source_new("second.krg", second));
  g_autoptr(KlTree) tree = kl_analyse(sources, &(KlAnalysisOptions){ 0 }, diagnostics);
  return kl_program_new(tree, diagnostics);
}

static void test_files_of_a_project(void) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProgram) program = compile_pair(
      "Глобальные_Переменные Начало Цел32 след Конец\n"
      "Программа А Начало Своя Общая Конец Процедура Своя Начало след = след * 10 + 1 Конец",
      "Глобальные_Переменные Начало Цел32 след = 9 Конец\n"
      "Программа Б Начало Своя Конец Процедура Своя Начало след = след * 10 + 3 Конец\n"
      "Процедура Общая Начало след = след * 10 + 2 Конец",
      diagnostics);
  g_assert_nonnull(program);
  g_autoptr(KlRig) rig = kl_rig_new_full(program, NULL, NULL);
  kl_rig_run(rig, 1);
  g_assert_cmpfloat(kl_rig_get(rig, "след"), ==, 9123);

  g_assert_null(compile_pair("Глобальные_Переменные Начало Лог а Конец Программа А Начало Конец",
                             "Глобальные_Переменные Начало Цел8 а Конец", diagnostics));
  g_autofree char *report = kl_diagnostics_format(diagnostics, false);
  g_assert_true(g_str_has_prefix(report, "second.krg:1:35: error: “а” is already declared"));
}

/* Whatever is typed, the result is a program that runs or errors that say why not. */
static void test_damaged_programs(void) {
  static const char sample[] =
      "Глобальные_Константы Начало Вещ64 доля = 0.1 Строка имя = \"а\" Конец "
      "Программа Главная Начало Переменные Начало Цел8 а , б = 3 Строка с Конец "
      "Для к1 [ 1 .. б ] { ( пл1 , пв1 ) = ТЗ ( к1 , ! пл1 , - 2.5 ) Если пл1 { Прервать } } "
      "Пока пц1 < 9 & ВА1 . а26 # 0 | пл2 { пц1 = пц1 + Ф ( а / б ) } "
      "Если с = имя { Выход } Иначе_Если ВД1 . а32 = 1 { П ( ) } Иначе { с = имя } "
      "ВА1 = Фил ( , Fabs ( пв1 ) * доля , вц ( 0x10 ) ) Сообщение ( с , 1 ) Конец "
      "Функция Ф Входные_Переменные Начало Цел16 х = 1 Конец "
      "Выходные_Переменные Начало Цел16 у Конец Начало у = х П Конец Процедура П Начало Конец";
  g_auto(GStrv) words = g_strsplit(sample, " ", -1);
  gint32 count = (gint32)g_strv_length(words);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.loop_limit = 1000;
  int compiled = 0;
  for (int round = 0; round < 4000; round++) {
    g_autoptr(GString) text = g_string_new(NULL);
    gint32 rarity = round % 2 == 0 ? 2 * count : count / 10;
    for (gint32 i = 0; i < count; i++) {
      gint32 damage = g_rand_int_range(random, 0, 2 * rarity);
      if (damage != 0)
        g_string_append(text, words[damage == 1 ? g_rand_int_range(random, 0, count) : i]);
      g_string_append_c(text, g_rand_int_range(random, 0, 5) == 0 ? '\n' : ' ');
    }
    g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
    g_autoptr(KlProgram) program = kl_rig_try_compile("a.krg", text->str, NULL, diagnostics);
    g_autofree char *report = kl_diagnostics_format(diagnostics, false);
    g_assert_true((program == NULL) == (strstr(report, ": error: ") != NULL));
    if (program != NULL) {
      g_autoptr(KlRig) rig = kl_rig_new_full(program, &settings, NULL);
      g_assert_true(kl_runtime_run_cycle(rig->runtime) ||
                    kl_runtime_get_fault(rig->runtime) != NULL);
      compiled++;
    }
  }
  g_assert_cmpint(compiled, >, 500);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/diagnostics/caret-counts-characters", test_caret_counts_characters);
  g_test_add_func("/diagnostics/suggestions", test_suggestions);
  g_test_add_func("/diagnostics/hints", test_hints);
  g_test_add_func("/diagnostics/limit-of-inputs", test_limit_of_inputs);
  g_test_add_func("/diagnostics/limit-of-memory", test_limit_of_memory);
  g_test_add_func("/diagnostics/limits", test_limits);
  g_test_add_func("/diagnostics/long-chains-need-no-stack", test_long_chains_need_no_stack);
  g_test_add_func("/diagnostics/flood-of-errors-is-cut-short", test_flood_of_errors_is_cut_short);
  g_test_add_func("/diagnostics/nothing-to-run", test_nothing_to_run);
  g_test_add_func("/diagnostics/files-of-a-project", test_files_of_a_project);
  g_test_add_func("/diagnostics/damaged-programs", test_damaged_programs);
  return g_test_run();
}
