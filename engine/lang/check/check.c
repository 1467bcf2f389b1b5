#include "engine/lang/check/check.h"

#include "engine/lang/iec/checker.h"

static GHashTable *new_multimap(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
}

static void check_units(KlChecker *checker, bool has_own_check) {
  const GPtrArray *units = checker->tree->units;
  guint last = units->len - 1;
  /* Checking a text may add instances. */
  for (guint i = 0; i < (has_own_check ? last + 1 : units->len); i++) {
    KlUnit *unit = units->pdata[has_own_check ? last - i : i];
    bool is_its_turn = (unit->language->check != NULL) == has_own_check;
    checker->unit = unit;
    checker->language = unit->language;
    kl_checker_mute_if_copy(checker, unit);
    if (!has_own_check && unit->language->prepare != NULL)
      unit->language->prepare(checker, unit);
    if (is_its_turn && has_own_check)
      unit->language->check(checker, unit);
    else if (is_its_turn)
      kl_check_statements(checker, unit->body);
  }
  kl_checker_mute_if_copy(checker, NULL);
}

/* A tree with an error must never be compiled, even if only a copy of a unit has it. */
static void reveal_errors(KlDiagnostics *unshown, KlDiagnostics *shown) {
  const GPtrArray *list = kl_diagnostics_get_sorted(unshown);
  for (guint i = 0; i < list->len && !kl_diagnostics_has_errors(shown); i++) {
    const KlDiagnostic *hidden = list->pdata[i];
    if (hidden->severity == KL_SEVERITY_ERROR)
      kl_diagnostics_error(shown, hidden->origin, hidden->code, "%s", hidden->message);
  }
}

void kl_check(KlTree *tree, KlPlatform platform, KlDiagnostics *diagnostics) {
  g_autoptr(KlDiagnostics) unshown = kl_diagnostics_new();
  KlChecker checker = {
    .tree = tree,
    .diagnostics = diagnostics,
    .shown = diagnostics,
    .unshown = unshown,
    .platform = platform,
    .units = new_multimap(),
    .skeletons = new_multimap(),
    .unit_skeletons = new_multimap(),
    .instances = kl_instance_uses_new(),
    .unknown_attributes = g_hash_table_new(NULL, NULL),
    .edges = g_array_new(FALSE, FALSE, sizeof(KlCallEdge)),
  };
  kl_check_declarations(&checker);
  kl_iec_check_declarations(&checker);
  /* The order of a diagram depends on what its callees read and write. So texts come first, and
   * nested diagrams, which follow their parents in the list, before those. */
  check_units(&checker, false);
  check_units(&checker, true);
  kl_check_recursion(&checker);
  kl_iec_finish(&checker);
  for (const KlLanguage *const *language = kl_languages; *language != NULL; language++)
    if ((*language)->finish != NULL)
      (*language)->finish(&checker);
  reveal_errors(unshown, diagnostics);

  g_hash_table_unref(checker.units);
  g_hash_table_unref(checker.skeletons);
  g_hash_table_unref(checker.unit_skeletons);
  g_hash_table_unref(checker.instances);
  g_hash_table_unref(checker.unknown_attributes);
  g_array_unref(checker.edges);
}
