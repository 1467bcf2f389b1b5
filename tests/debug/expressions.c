#include "tests/debug/desk.h"

static KlRig *start(void) {
  KlRig *rig = kl_rig_new(
      "Переменные Начало Строка имя = \"Н1\" Конец пв1 = 0.1 пц1 = 30000 пл1 = 1 пл2 = ВД1");
  kl_rig_run(rig, 2);
  return rig;
}

static void test_values(void) {
  static const char *const cases[][2] = {
    { "1 + 2 * 3 - 8 / 3", "5" },
    { "(1 + 2) * -3", "-9" },
    { "пц1 * 2", "60000" },
    { "пв1 = 0.1", "1" },
    { "пв1 * 3", "0.3" },
    { "0.1 + 0.2", "0.30000000000000004" },
    { "1e3 / 8", "125" },
    { "пц1 & 0xFF", "48" },
    { "7 mod 4", "3" },
    { "1 / 0", "0" },
    { "пл1 & !пл2", "1" },
    { "NOT пл1 OR пц1 <> 5 AND false", "0" },
    { "пл1 = 1 && пл2 == 0", "1" },
    { "не пл2 и истина", "1" },
    { "abs(пв1 − 1) < 0.95", "1" },
    { "имя = \"Н1\"", "1" },
    { "BД1.качество", "192" },
    { "cycle", "2" },
    { "1m30s > 89s999", "1" },
    { "'2026-01-02T00:00:00' > '2026-01-01-23:00:00'", "1" },
  };
  g_autoptr(KlRig) rig = start();
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KlExpression) expression = kl_expression_new(rig->program, cases[i][0], NULL, &error);
    g_assert_no_error(error);
    g_autofree char *value =
        kl_value_format(kl_expression_evaluate(expression, kl_runtime_get_image(rig->runtime)));
    if (!g_str_equal(value, cases[i][1]))
      g_test_fail_printf("%s is %s, not %s", cases[i][0], value, cases[i][1]);
  }
}

static void expect_refusal(const KlRig *rig, const char *text, const char *cause) {
  g_autoptr(GError) error = NULL;
  g_assert_null(kl_expression_new_condition(rig->program, text, NULL, &error));
  if (strstr(error->message, cause) == NULL)
    g_test_fail_printf("%.40s gives “%s”", text, error->message);
}

static void test_mistakes(void) {
  static const char *const cases[][2] = {
    { "", "expected a value" },        { "пл1 &", "expected a value" },
    { "(пл1", "expected “)”" },        { "пл1 пл2", "an operator" },
    { "пв2 > 0", "did you mean" },     { "пв1", "not a condition" },
    { "пв1 > 0,5", "with a point" },   { "0 < пв1 < 1", "do not chain" },
    { "пц1 & 4 # 0", "to test bits" }, { "имя > 1", "these types" },
    { "пв1 > 5s", "these types" },     { "Фил(пв1) > 1", "cannot be called" },
    { "имя = \"Н", "never closed" },   { "5x > 1", "5x" },
  };
  g_autoptr(KlRig) rig = start();
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    expect_refusal(rig, cases[i][0], cases[i][1]);
  g_autofree char *brackets = g_strnfill(100000, '(');
  expect_refusal(rig, brackets, "limit of 200");
  g_autoptr(GString) chain = g_string_new("1");
  while (chain->len < 100000)
    g_string_append(chain, "+1");
  expect_refusal(rig, chain->str, "at most 2000");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/expressions/values", test_values);
  g_test_add_func("/expressions/mistakes", test_mistakes);
  return g_test_run();
}
