#include "engine/base/format.h"

#include "engine/base/error.h"

#include <math.h>
#include <string.h>

static KlValue string(const char *text) {
  return (KlValue){ .type = KL_TYPE_STRING, .text = text };
}

static void expect(const char *format, KlValue value, const char *expected) {
  g_autofree char *text = kl_format_text(format, &value, 1, NULL);
  g_assert_cmpstr(text, ==, expected);
}

static void test_examples(void) {
  expect("%2i", kl_value_integer(KL_TYPE_I16, 100), "100");
  expect("ВПГ=%-.4f %% %3d", kl_value_real(KL_TYPE_F32, 70), "ВПГ=70.0000 %   ?");
  expect("%6s|", string("насос"), " насос|");
  expect("%-5.3s|", string("насос"), "нас  |");
  expect("%s", string("%n%s"), "%n%s");
  expect("%c", string("яма"), "я");
  expect("%c", kl_value_integer(KL_TYPE_I16, 65), "A");
  expect("%2c", kl_value_integer(KL_TYPE_I16, 0xC6), " Ж");
  expect("%c", kl_value_integer(KL_TYPE_I16, 0), "?");
  expect("%c", kl_value_integer(KL_TYPE_I32, 0xD800), "?");
}

static void test_other_types(void) {
  expect("%d", kl_value_real(KL_TYPE_F32, -2.9), "-2");
  expect("%d", kl_value_real(KL_TYPE_F64, -1e300), "-9223372036854775808");
  expect("%.1f", kl_value_integer(KL_TYPE_BOOL, 1), "1.0");
  expect("%X", kl_value_integer(KL_TYPE_I16, -2), "FFFE");
  expect("%s", kl_value_real(KL_TYPE_F32, 0.1), "0.1");
  expect("%5.1f", string("нет"), "  нет");
  expect("%05f", kl_value_real(KL_TYPE_F64, -NAN), "  nan");
}

static void test_errors(void) {
  static const char *const faulty[] = {
    "50 %", "%n", "%*d", "%1$s", "%ld", "%с", "%256d", "%.99999999999999999999f",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(faulty); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(kl_format_parse(faulty[i], &error));
    g_assert_nonnull(strstr(error->message, "“%"));
    g_assert_true(g_utf8_validate(error->message, -1, NULL));
  }
  g_autofree char *endless = g_strnfill(KL_FORMAT_MAX_LENGTH + 1, 'a');
  g_autoptr(GError) error = NULL;
  g_assert_null(kl_format_parse(endless, &error));
  g_assert_error(error, KL_ERROR, KL_ERROR_LIMIT);
}

static char *make_field(GRand *random, const char *types) {
  GString *field = g_string_new("%");
  for (int flags = g_rand_int_range(random, 0, 4); flags > 0; flags--)
    g_string_append_c(field, "-+ 0"[g_rand_int_range(random, 0, 4)]);
  int most = g_rand_boolean(random) ? 12 : KL_FORMAT_MAX_WIDTH + 1;
  if (g_rand_boolean(random))
    g_string_append_printf(field, "%d", g_rand_int_range(random, 1, most));
  if (g_rand_boolean(random))
    g_string_append_printf(field, ".%.0d", g_rand_int_range(random, 0, most));
  g_string_append_c(field, types[g_rand_int_range(random, 0, (int)strlen(types))]);
  return g_string_free(field, FALSE);
}

#pragma GCC diagnostic ignored "-Wformat-nonliteral"

static void test_agrees_with_c(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int i = 0; i < 20000; i++) {
    g_autofree char *whole = make_field(random, "diouxX");
    int32_t integer = (int32_t)g_rand_int(random) >> g_rand_int_range(random, 0, 32);
    g_autofree char *digits = g_strdup_printf(whole, integer);
    expect(whole, kl_value_integer(KL_TYPE_I32, integer), digits);

    g_autofree char *fractional = make_field(random, "fFeEgG");
    double real = ldexp(integer, g_rand_int_range(random, -40, i % 4 == 0 ? 1024 : 10));
    g_autofree char *decimals = g_strdup_printf(fractional, real);
    expect(fractional, kl_value_real(KL_TYPE_F64, real), decimals);
  }
}

static void test_any_text_is_taken_or_refused(void) {
  static const char *const parts[] = { "%", "%", "-", "0", "9", ".", "s", "c", "d", "f", "n", "ж" };
  const KlValue values[] = { string("ёж"), kl_value_real(KL_TYPE_F64, -1.7e308) };
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int i = 0; i < 20000; i++) {
    g_autoptr(GString) format = g_string_new(NULL);
    for (int length = i % 12; length > 0; length--)
      g_string_append(format, parts[g_rand_int_range(random, 0, G_N_ELEMENTS(parts))]);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = kl_format_text(format->str, values + i % 2, 1, &error);
    g_assert_true((text == NULL) == (error != NULL));
    g_assert_true(g_utf8_validate(text == NULL ? error->message : text, -1, NULL));
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/format/examples", test_examples);
  g_test_add_func("/format/other-types", test_other_types);
  g_test_add_func("/format/errors", test_errors);
  g_test_add_func("/format/agrees-with-c", test_agrees_with_c);
  g_test_add_func("/format/any-text-is-taken-or-refused", test_any_text_is_taken_or_refused);
  return g_test_run();
}
