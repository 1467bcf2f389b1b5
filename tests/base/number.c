#include "engine/base/number.h"

#include <math.h>

static void test_spellings(void) {
  static const struct {
    const char *text;
    double number;
  } cases[] = {
    { " 1,5 ", 1.5 },         { "−2.25", -2.25 },
    { "+.5", 0.5 },           { "1,5E+03", 1500 },
    { "2е3", 2000 },          { "0x1F", 31 },
    { "010126", 10126 },      { "1\u00A0234,5", 1234.5 },
    { "1 234 567", 1234567 }, { "1,234.5", 1234.5 },
    { "1.234,5", 1234.5 },    { "1,234,567", 1234567 },
    { "1,234", 1.234 },       { "-Inf", -INFINITY },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    double number = 0;
    g_assert_true(kl_number_parse(cases[i].text, &number, NULL));
    g_assert_cmpfloat(number, ==, cases[i].number);
  }
}

static void test_refusals(void) {
  static const char *const texts[] = { "",   "-",     "1 2",   "1,2,3", "12.03.2026", "5%",  "--1",
                                       "1e", "1e999", "0x1p3", "0x",    "- 1",        "\xFF" };
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
    double number = 0;
    if (kl_number_parse(texts[i], &number, NULL))
      g_test_fail_printf("“%s” was read as %g", texts[i], number);
  }
}

static void test_round_trips(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < 5000; round++) {
    double number = ldexp(g_rand_double_range(random, -1, 1), g_rand_int_range(random, -80, 80));
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_strdelimit(g_ascii_dtostr(text, sizeof text, number), ".", round % 2 ? ',' : '.');
    double read = 0;
    g_assert_true(kl_number_parse(text, &read, NULL));
    g_assert_cmpfloat(read, ==, number);
  }
}

static void test_logical(void) {
  static const char *const texts[] = {
    "0", "1", "FALSE", "True", "ЛОЖЬ", " Истина", "Откл", "1,00"
  };
  bool logical = false;
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_assert_true(kl_logical_parse(texts[i], &logical, NULL));
    g_assert_cmpint(logical, ==, i % 2);
  }
  g_assert_false(kl_logical_parse("2", &logical, NULL));
  g_assert_false(kl_logical_parse("", &logical, NULL));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/number/spellings", test_spellings);
  g_test_add_func("/number/refusals", test_refusals);
  g_test_add_func("/number/round-trips", test_round_trips);
  g_test_add_func("/number/logical", test_logical);
  return g_test_run();
}
