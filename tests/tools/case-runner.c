/* The case runner fails when it should, and says where. */
#include "tests/support/case.h"

#include <string.h>

#define HEAD "\n: case: passes\nпц1 = 1 : expect пц1: 1\n: case: under test\n"
#define ENDLESS ": loop-limit: 10\nПока 1 { пц1 = 1 }"
#define STRING "Программа П Начало Переменные Начало Строка с = \"а б\" Конец Конец\n"

typedef struct {
  const char *name;
  const char *text;    /* from line 5 on */
  const char *failure; /* NULL if the case is to pass */
} Sample;

static const Sample samples[] = {
  { "nothing-expected", "пц1 = пц2 : given пц2: 1", "t.krg:4: the case expects nothing" },
  { "only-blanks", "пц1 = 1 : expect пц1: . .", "t.krg:5: the directive has no value" },
  { "misspelt-directive", "пц1 = 1 : expect пц1 1", "t.krg:5: unknown directive" },
  { "bad-setting", ": period: soon\nпц1 = 1 : expect пц1: 1", "t.krg:5: " },
  { "unknown-variable", "пц1 = 1 : expect пц2: 0", "t.krg:5: " },
  { "bad-value", "пц1 = 1 : expect пц1: one", "t.krg:5: " },
  { "series", "пц1 = пц1 + пц2\n: given пц2: 1 . 5\n: expect пц1: 1 . 7", NULL },
  { "wrong-value", "пц1 = пц1 + 1\n: expect пц1: 1 3", "t.krg:6: after cycle 2, пц1 is 2, not 3" },
  { "wrong-late-value", "пц1 = пц1 + 1 : expect at 50 пц1: 50 50", "after cycle 51" },
  { "within-tolerance", "пв1 = 1.05 : expect пв1: 1 ~0.1", NULL },
  { "past-tolerance", "пв1 = 1.2 : expect пв1: 1 ~0.1", "пв1 is 1.2" },
  { "exact-by-default", "пв1 = 1.000001 : expect пв1: 1", "not 1" },
  { "nan-is-no-number", "пв1 = пв2 : given пв2: nan : expect пв1: 1 ~9", "пв1 is nan" },
  { "number-is-no-nan", "пв1 = 1 : expect пв1: nan", "not nan" },
  { "string", STRING ": expect с: \"а б\"", NULL },
  { "wrong-string", STRING ": expect с: \"а\"", "not а" },
  { "part-of-event", "Сообщение(\"а: б\") : expect event containing: а:", NULL },
  { "part-is-not-whole", "Сообщение(\"а: б\") : expect event: а:", "expected event" },
  { "missing-event", "пц1 = 1 : expect event containing: а", "the log has 0" },
  { "extra-event", "Сообщение(1) : expect events: 0", "the log has 1" },
  { "error", "пц1 = нет : expect error: unknown-name", NULL },
  { "unexpected-error", "\nпц1 = нет : expect пц1: 0", "t.krg:6: unexpected error unknown-name" },
  { "second-error", "пц1 = нет + нету : expect error: unknown-name", "unexpected error" },
  { "error-elsewhere", "пц1 = нет\n: expect error: unknown-name", "t.krg:6: unknown-name was not" },
  { "wrong-code", "пц1 = нет : expect error: other", "other was not reported" },
  { "wrong-severity", "пц1 = нет : expect warning: unknown-name", "was not reported" },
  { "unexpected-warning", "пц1 = пв1 : expect пц1: 0", "t.krg:5: unexpected warning" },
  { "values-after-error", "пц1 = нет : expect error: unknown-name : expect пц1: 0", "not run" },
  { "fault", ENDLESS " : expect fault", NULL },
  { "unexpected-fault", ENDLESS " : expect пц1: 1", "t.krg:6: unexpected fault" },
  { "fault-elsewhere", ENDLESS "\n: expect fault", "t.krg:7: the runtime did not stop" },
  { "missing-fault", "пц1 = 1 : expect fault", "did not stop" },
};

static void test_sample(const void *data) {
  const Sample *sample = data;
  g_autofree char *text = g_strconcat(HEAD, sample->text, NULL);
  g_autoptr(GPtrArray) cases = kl_case_parse_all("t.krg", text);
  g_assert_cmpuint(cases->len, ==, 2);
  g_assert_null(kl_case_run(cases->pdata[0]));
  g_autofree char *failures = kl_case_run(cases->pdata[1]);
  if (sample->failure == NULL || failures == NULL || strstr(failures, sample->failure) == NULL)
    g_assert_cmpstr(failures, ==, sample->failure);
}

static void test_directive_outside_a_case(void) {
  g_autoptr(GPtrArray) cases = kl_case_parse_all("t.krg", ": expect пц1: 1" HEAD);
  g_autofree char *failures = kl_case_run(cases->pdata[0]);
  g_assert_cmpstr(failures, ==, "t.krg:1: the directive is in no case\n");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(samples); i++) {
    g_autofree char *path = g_strconcat("/case-runner/", samples[i].name, NULL);
    g_test_add_data_func(path, &samples[i], test_sample);
  }
  g_test_add_func("/case-runner/directive-outside-a-case", test_directive_outside_a_case);
  return g_test_run();
}
