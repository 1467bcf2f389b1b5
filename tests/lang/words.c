/* Which variables and constants are the words of library functions. */
#include "engine/lang/words.h"
#include "tests/support/rig.h"

static const KlBit *get_errors(void) {
  return kl_catalogue_find("Hart0_Run")->function->outputs[0].bits;
}

static const KlBit *get_types(void) {
  return kl_catalogue_find("Сообщение2")->function->inputs[2].bits;
}

/* The tree may have errors. */
static KlTree *analyse(const char *text) {
  g_autofree char *wrapped = kl_rig_wrap(text);
  g_autoptr(KlSource) source = kl_source_new(KL_RIG_PATH, wrapped);
  g_autoptr(GPtrArray) sources = g_ptr_array_new();
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_ptr_array_add(sources, source);
  return kl_analyse(sources, &(KlAnalysisOptions){ 0 }, diagnostics);
}

static const KlBit *find_bits(const KlTree *tree, const char *name) {
  g_autoptr(KlWords) words = kl_words_new(tree);
  for (guint i = 0; i < tree->variables->len; i++) {
    g_autofree char *full_name = kl_variable_format_name(tree->variables->pdata[i]);
    if (g_str_equal(full_name, name))
      return kl_words_find_variable(words, tree->variables->pdata[i]);
  }
  g_assert_not_reached();
}

static KlWordUse find_use(const KlTree *tree, int line, int column) {
  g_autoptr(KlWords) words = kl_words_new(tree);
  return kl_words_find_at(words, KL_RIG_PATH, (KlPosition){ line, column });
}

static void test_pins(void) {
  g_autoptr(KlTree) tree = analyse("пц1 = Hart0_Run(пц2, 1, 0)\n"
                                   "Если пл1 { } Иначе { (пл2, пв1, пц3) = Hart0_Result(1) }\n"
                                   "Пока пл3 { Для к1[1..2] { Сообщение2(1, 1, пц4, пц5) } }\n"
                                   "Сообщение2(1, 1, пц6 + 1, 1)");
  g_assert_nonnull(get_errors());
  g_assert_nonnull(get_types());
  g_assert_true(find_bits(tree, "пц1") == get_errors());
  g_assert_true(find_bits(tree, "пв1") == get_errors());
  g_assert_true(find_bits(tree, "пц4") == get_types());
  const char *plain[] = { "пц2", "пц3", "пц5", "пц6", "пл2" };
  for (size_t i = 0; i < G_N_ELEMENTS(plain); i++)
    g_assert_null(find_bits(tree, plain[i]));
}

static void test_copies(void) {
  g_autoptr(KlTree) tree = analyse("Программа П Начало\n"
                                   "  пц1 = Ф(пц2) РВ1 = пц1 пц2 = пц3 пц1 = пц4 пц5 = пц2\n"
                                   "Конец\n"
                                   "Функция Ф\n"
                                   "  Входные_Переменные Начало Цел16 тип Конец\n"
                                   "  Выходные_Переменные Начало Цел16 код Конец\n"
                                   "Начало код = Hart0_Run(1, 1, 0) Сообщение2(1, 1, тип, 1)\n"
                                   "Конец\n");
  g_assert_true(find_bits(tree, "Ф.код") == get_errors());
  g_assert_true(find_bits(tree, "РВ1") == get_errors());
  g_assert_true(find_bits(tree, "пц3") == get_types());
  g_assert_null(find_bits(tree, "пц4"));
  g_assert_null(find_bits(tree, "пц5"));
}

static void test_two_meanings(void) {
  g_autoptr(KlTree) tree = analyse("пц1 = Hart0_Run(1, 1, 0)\n"
                                   "пц1 = ПрЗвук(1, 0) пц2 = пц1 пц1 = пц2\n"
                                   "пц3 = Hart0_Run(1, 1, 0) Сообщение2(1, 1, пц3, 1)");
  g_assert_null(find_bits(tree, "пц1"));
  g_assert_null(find_bits(tree, "пц2"));
  g_assert_true(find_bits(tree, "пц3") == get_errors());
  /* Each place still has its own. */
  g_assert_true(find_use(tree, 3, 1).bits == get_errors());
  g_assert_true(find_use(tree, 3, 45).bits == get_types());
}

static void assert_constant(const KlTree *tree, int line, int column, const KlBit *bits,
                            int value) {
  KlWordUse use = find_use(tree, line, column);
  g_assert_true(use.bits == bits);
  g_assert_cmpint(use.constant.integer, ==, value);
}

static void test_constants(void) {
  g_autoptr(KlTree) tree = analyse("Глобальные_Константы Начало Цел16 Вид = 4 Конец\n"
                                   "Программа П Переменные Начало Цел16 т = 5 Конец Начало\n"
                                   "Сообщение2(1, 1, 03, 1)\n"
                                   "Сообщение2(1, 1, Вид, 1)\n"
                                   "т = 2 Сообщение2(1, 1, т, 1)\n"
                                   "Если пц1 = 102 { пц1 = Hart0_Run(1, 1, 0) } ошибка(\n"
                                   "Конец\n");
  assert_constant(tree, 2, 41, get_types(), 5);
  assert_constant(tree, 3, 18, get_types(), 3);
  assert_constant(tree, 3, 19, get_types(), 3);
  assert_constant(tree, 4, 19, get_types(), 4);
  assert_constant(tree, 5, 5, get_types(), 2);
  assert_constant(tree, 6, 12, get_errors(), 102);
  g_assert_null(find_use(tree, 3, 17).bits);
  g_assert_null(find_use(tree, 3, 20).bits);
  g_assert_null(find_use(tree, 3, 15).bits);
}

/* The editor asks about text that is still being typed. */
static void test_damaged_text(void) {
  static const char *const pieces[] = { "пц1",
                                        "пц2",
                                        "=",
                                        "(",
                                        ")",
                                        ",",
                                        "{",
                                        "}",
                                        "1",
                                        "Если",
                                        "Иначе",
                                        "Пока",
                                        "Для к1[1..2]",
                                        "Ф",
                                        "Конец",
                                        "Начало",
                                        "Функция Ф",
                                        "Hart0_Run(1, 1, 0)",
                                        "Сообщение2(1, 1,",
                                        "Выходные_Переменные Начало Цел16 код Конец" };
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  for (int round = 0; round < 2000; round++) {
    g_autoptr(GString) text = g_string_new("Программа П Начало\nпц9 = Hart0_Run(1, 1, 0)\nпц8 = 1");
    for (int i = 0; i < 14; i++)
      g_string_append_printf(text, " %s",
                             pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    g_autoptr(KlTree) tree = analyse(text->str);
    g_assert_true(find_use(tree, 2, 1).bits == get_errors());
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/words/pins", test_pins);
  g_test_add_func("/words/copies", test_copies);
  g_test_add_func("/words/two-meanings", test_two_meanings);
  g_test_add_func("/words/constants", test_constants);
  g_test_add_func("/words/damaged-text", test_damaged_text);
  return g_test_run();
}
