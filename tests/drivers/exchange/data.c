/* Damaged descriptions and data files. */
#include "simio/drivers/exchange/data.h"

#include <string.h>

static const char sound[] = "7\nTanks\n\n\n\n"
                            "S00001LVFLT4,000000,000400,a\nS00002LVINT1,000500,000401,b\n"
                            "S00003LVINT2,000600,000402,c\nS00004LVINT4,000800,000403,d\n"
                            "S00005LVSTR ,000c05,000404,e\nS00006LVBIT ,000407,000405,f\n";

static void assert_round_trip(const KlExchangeDescription *description,
                              const KlExchangeSignal *signal) {
  g_autofree uint8_t *bytes = g_malloc0(description->data_size);
  kl_exchange_data_put(bytes, signal, NULL, (KlDriverSample){ 1, KL_DRIVER_GOOD, 0 });
  const KlExchangeData data = { .size = description->data_size, .bytes = bytes };
  g_assert_cmpfloat(kl_exchange_data_get(&data, signal, NULL).value, ==, 1);
}

static void assert_short_data_are_bad(GRand *random, const KlExchangeSignal *signal) {
  guint size = (guint)g_rand_int_range(random, 0, 40);
  uint8_t *bytes = g_malloc(size);
  for (guint i = 0; i < size; i++)
    bytes[i] = i == 3 ? 0 : (uint8_t)g_rand_int_range(random, 0, i == 2 ? 24 : 256);
  g_autoptr(GBytes) file = g_bytes_new_take(bytes, size);
  KlExchangeData data;
  if (!kl_exchange_data_parse(file, &data))
    return;
  g_assert_cmpuint(data.size + KL_EXCHANGE_HEADER_SIZE, <=, size);
  if (kl_exchange_data_get(&data, signal, NULL).quality != KL_DRIVER_BAD)
    g_assert_cmpuint(MAX(signal->value.offset, signal->invalid.offset), <, data.size);
}

static void test_damage(void) {
  static const char marks[] = "019af,; \t\n\"#BT";
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  int accepted = 0, refused = 0;
  for (int round = 0; round < 2000; round++) {
    g_autofree char *text = g_strdup(sound);
    for (int i = 0; i <= round % 3; i++)
      text[g_rand_int_range(random, 0, sizeof sound - 1)] =
          marks[g_rand_int_range(random, 0, sizeof marks)];
    g_autoptr(KlSource) source = kl_source_new("a.cfg", text);
    g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
    g_autoptr(KlExchangeDescription) read = kl_exchange_description_parse(source, diagnostics);
    g_assert_cmpint(read == NULL, ==, kl_diagnostics_has_errors(diagnostics));
    accepted += read != NULL;
    refused += read == NULL;
    for (guint i = 0; read != NULL && i < read->signals->len; i++) {
      assert_round_trip(read, read->signals->pdata[i]);
      assert_short_data_are_bad(random, read->signals->pdata[i]);
    }
  }
  g_assert_cmpint(MIN(accepted, refused), >, 100);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/exchange/damage", test_damage);
  return g_test_run();
}
