/* The file exchange: a description, then a NUL, then the data that it describes. */
#include "engine/points/exchange-import.h"
#include "engine/points/point-table.h"
#include "simio/drivers/exchange/data.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/workbench.h"

static void try_data(const KlExchangeDescription *description, KlFuzzInput input) {
  g_autoptr(GBytes) file = g_bytes_new(input.bytes, input.size);
  KlExchangeData data;
  if (!kl_exchange_data_parse(file, &data))
    return;
  g_autofree uint8_t *written = g_malloc0(description->data_size);
  for (guint i = 0; i < description->signals->len; i++) {
    const KlExchangeSignal *signal = description->signals->pdata[i];
    const char *word = signal->type == KL_EXCHANGE_STR && i % 2 == 0 ? "ON" : NULL;
    kl_exchange_data_put(written, signal, word, kl_exchange_data_get(&data, signal, word));
  }
}

/* The rows that it makes must be a sound table. */
static void try_import(const KlExchangeDescription *description, KlDiagnostics *diagnostics) {
  KlExchangeImport import = { 0 };
  g_autofree char *text = kl_exchange_import(&import, description, NULL, diagnostics);
  kl_fuzz_check_diagnostics(diagnostics, text != NULL);
  if (text == NULL)
    return;
  g_autoptr(KlSource) source = kl_source_new("variables.csv", text);
  g_autoptr(KlPointTable) table = kl_point_table_parse(source, diagnostics);
  g_assert_nonnull(table);
  g_assert_cmpuint(kl_point_table_get_rows(table)->len, ==, import.added);
}

static bool run(void *fixture, KlFuzzInput input) {
  size_t length = strnlen((const char *)input.bytes, input.size);
  g_autoptr(KlSource) source = kl_fuzz_decode((KlFuzzInput){ input.bytes, length }, "a.cfg");
  if (source == NULL)
    return false;
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlExchangeDescription) description = kl_exchange_description_parse(source, diagnostics);
  kl_fuzz_check_diagnostics(diagnostics, description != NULL);
  if (description == NULL)
    return false;
  if (length < input.size)
    try_data(description, (KlFuzzInput){ input.bytes + length + 1, input.size - length - 1 });
  try_import(description, diagnostics);
  return true;
}

static void add_seeds(GPtrArray *seeds) {
  enum { SIZE = 24 };
  static const char description[] = "3\nСклад\n\n\n\n"
                                    "A0000001BIT ,000000,000001,Бит\n"
                                    "A0000002INT1,000100,000002,Байт\n"
                                    "A0000003INT2,000200,000003,\"Слово\", с запятой\n"
                                    "A0000004INT4,000400,000004,=Двойное\n"
                                    "A0000004FLT4,000800,000005,Число\n"
                                    "A0000006STR ,001206,000006,Строка\n"
                                    "A0000007STR ,001802,000007,Слово\n";
  g_autofree uint8_t *data = kl_exchange_data_new(3, 1, SIZE);
  memcpy(data + KL_EXCHANGE_HEADER_SIZE + 12, "-12,5 ON", sizeof "-12,5 ON");
  g_autoptr(GString) seed = g_string_new_len(description, sizeof description);
  g_string_append_len(seed, (const char *)data, KL_EXCHANGE_HEADER_SIZE + SIZE);
  kl_seeds_add(seeds, "", seed->str, seed->len);
  kl_seeds_add_files(seeds, "", KL_SAMPLE_PROJECT "/*.cfg");
}

const KlFuzzTarget kl_fuzz_exchange = { "exchange", .add_seeds = add_seeds, .run = run };
