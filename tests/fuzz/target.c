#include "tests/fuzz/target.h"

const KlFuzzTarget *const kl_fuzz_targets[] = {
  &kl_fuzz_krugol,
  &kl_fuzz_kaskad,
  &kl_fuzz_iec,
  &kl_fuzz_plcopen,
  &kl_fuzz_project,
  &kl_fuzz_variables,
  &kl_fuzz_tables,
  &kl_fuzz_lists,
  &kl_fuzz_scenario,
  &kl_fuzz_mimic,
  &kl_fuzz_state,
  &kl_fuzz_database,
  &kl_fuzz_typed,
  &kl_fuzz_console,
#ifdef KL_HAS_EXCHANGE
  &kl_fuzz_exchange,
#endif
#ifdef KL_HAS_MODBUS
  &kl_fuzz_modbus,
#endif
#ifdef KL_HAS_IEC104
  &kl_fuzz_iec104,
#endif
#ifdef KL_HAS_HART
  &kl_fuzz_hart,
#endif
  NULL,
};

GPtrArray *kl_fuzz_target_list_seeds(const KlFuzzTarget *target) {
  GPtrArray *seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  target->add_seeds(seeds);
  g_assert_cmpuint(seeds->len, >, 0);
  return seeds;
}

guint kl_fuzz_take_choice(KlFuzzInput *input, guint count) {
  if (input->size == 0)
    return 0;
  input->size--;
  return (uint8_t)(*input->bytes++ - '0') % count;
}

KlSource *kl_fuzz_decode(KlFuzzInput input, const char *path) {
  g_autoptr(GError) error = NULL;
  g_autofree char *text = kl_text_decode(input.bytes, input.size, NULL, &error);
  if (!kl_fuzz_check_error(text != NULL, &error))
    return NULL;
  g_assert_true(g_utf8_validate(text, -1, NULL));
  return kl_source_new(path, text);
}

static void check_origin(KlOrigin origin) {
  if (origin.source != NULL)
    g_assert_cmpuint((uint64_t)origin.offset + origin.length, <=,
                     kl_source_get_length(origin.source));
}

void kl_fuzz_check_diagnostics(KlDiagnostics *diagnostics, bool is_accepted) {
  g_assert_true(is_accepted || kl_diagnostics_has_errors(diagnostics));
  const GPtrArray *sorted = kl_diagnostics_get_sorted(diagnostics);
  for (guint i = 0; i < sorted->len; i++) {
    const KlDiagnostic *diagnostic = sorted->pdata[i];
    g_assert_cmpstr(diagnostic->message, !=, "");
    g_assert_nonnull(diagnostic->origin.source);
    check_origin(diagnostic->origin);
    check_origin(diagnostic->note_origin);
  }
  g_autofree char *report = kl_diagnostics_format(diagnostics, false);
  g_assert_true(g_utf8_validate(report, -1, NULL));
}

bool kl_fuzz_check_error(bool is_accepted, GError **error) {
  g_assert_true(is_accepted == (*error == NULL));
  if (!is_accepted) {
    g_assert_cmpstr((*error)->message, !=, "");
    g_assert_true(g_utf8_validate((*error)->message, -1, NULL));
  }
  g_clear_error(error);
  return is_accepted;
}
