#include "engine/base/value.h"

#include <math.h>

static void assert_formats(KlType type, double real, const char *expected) {
  g_autofree char *text = kl_value_format(kl_value_real(type, real));
  g_assert_cmpstr(text, ==, expected);
}

static void test_shortest_forms(void) {
  assert_formats(KL_TYPE_F32, 0.1, "0.1");
  assert_formats(KL_TYPE_F32, 50, "50");
  assert_formats(KL_TYPE_F32, -1200.5, "-1200.5");
  assert_formats(KL_TYPE_F32, 16777216, "16777216");
  assert_formats(KL_TYPE_F32, 0.00025, "0.00025");
  assert_formats(KL_TYPE_F32, FLT_MAX, "3.4028235e+38");
  assert_formats(KL_TYPE_F32, 0x1p-149, "1e-45");
  assert_formats(KL_TYPE_F64, 0.1 + 0.2, "0.30000000000000004");
  assert_formats(KL_TYPE_F64, 0x1p-1074, "5e-324");
  assert_formats(KL_TYPE_F64, -INFINITY, "-inf");
  assert_formats(KL_TYPE_F64, NAN, "nan");
}

static void test_reals_read_back_exactly(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  for (int i = 0; i < 40000; i++) {
    uint32_t bits[2] = { g_rand_int(random), g_rand_int(random) };
    KlValue value =
        kl_value_load((const uint8_t *)bits, (KlPlace){ 0, i % 2 ? KL_TYPE_F32 : KL_TYPE_F64 });
    if (isnan(kl_value_to_double(value)))
      continue;
    g_autofree char *text = kl_value_format(value);
    KlValue read_back;
    g_assert_true(kl_value_parse(value.type, text, &read_back, NULL));
    g_assert_true(kl_value_identical(value, read_back));
  }
}

static void test_every_width_saturates_and_wraps(void) {
  static const struct {
    KlType type;
    const char *lowest, *highest;
  } widths[] = {
    { KL_TYPE_I8, "-128", "127" },
    { KL_TYPE_U8, "0", "255" },
    { KL_TYPE_I16, "-32768", "32767" },
    { KL_TYPE_U16, "0", "65535" },
    { KL_TYPE_I32, "-2147483648", "2147483647" },
    { KL_TYPE_U32, "0", "4294967295" },
    { KL_TYPE_I64, "-9223372036854775808", "9223372036854775807" },
    { KL_TYPE_U64, "0", "18446744073709551615" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(widths); i++) {
    KlType type = widths[i].type;
    assert_formats(type, -1e30, widths[i].lowest);
    assert_formats(type, 1e30, widths[i].highest);
    assert_formats(type, NAN, "0");
    uint64_t past_highest = (uint64_t)kl_value_real(type, 1e30).integer + 1;
    g_assert_true(kl_value_identical(kl_value_integer(type, (int64_t)past_highest),
                                     kl_value_real(type, -1e30)));
  }
}

static void test_values_must_fit(void) {
  KlValue value;
  g_assert_true(kl_value_parse(KL_TYPE_I16, "65535", &value, NULL));
  g_assert_cmpint(value.integer, ==, -1);
  g_assert_true(kl_value_parse(KL_TYPE_I32, "0x80000000", &value, NULL));
  g_assert_cmpint(value.integer, ==, INT32_MIN);
  g_assert_false(kl_value_parse(KL_TYPE_I16, "65536", &value, NULL));
  g_assert_false(kl_value_parse(KL_TYPE_I16, "-32769", &value, NULL));
  g_assert_false(kl_value_parse(KL_TYPE_I16, "1.5", &value, NULL));
  g_assert_false(kl_value_parse(KL_TYPE_I16, "nan", &value, NULL));
  g_assert_false(kl_value_parse(KL_TYPE_I8, "128", &value, NULL));
  g_assert_false(kl_value_parse(KL_TYPE_F32, "1e39", &value, NULL));
  g_assert_false(kl_value_parse(KL_TYPE_BOOL, "2", &value, NULL));
}

static void test_string_is_cut_between_characters(void) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i < 300; i++)
    g_string_append(text, "я");
  char cut[KL_STRING_SIZE];
  kl_string_copy(cut, text->str);
  g_assert_true(g_utf8_validate(cut, -1, NULL));
  g_assert_cmpint(g_utf8_strlen(cut, -1), ==, 255);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/value/shortest-forms", test_shortest_forms);
  g_test_add_func("/value/reals-read-back-exactly", test_reals_read_back_exactly);
  g_test_add_func("/value/every-width-saturates-and-wraps", test_every_width_saturates_and_wraps);
  g_test_add_func("/value/values-must-fit", test_values_must_fit);
  g_test_add_func("/value/string-is-cut-between-characters", test_string_is_cut_between_characters);
  return g_test_run();
}
