#include "engine/lang/check/check.h"

#include "engine/lang/check/checker.h"

static GHashTable *new_multimap(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
}

void kl_check(KlTree *tree, KlPlatform platform, KlDiagnostics *diagnostics) {
  KlChecker checker = {
    .tree = tree,
    .diagnostics = diagnostics,
    .platform = platform,
    .units = new_multimap(),
    .skeletons = new_multimap(),
    .unit_skeletons = new_multimap(),
    .instances = kl_instance_uses_new(),
    .unknown_attributes = g_hash_table_new(NULL, NULL),
    .edges = g_array_new(FALSE, FALSE, sizeof(KlCallEdge)),
  };
  kl_check_declarations(&checker);
  for (guint i = 0; i < tree->units->len; i++) {
    checker.unit = tree->units->pdata[i];
    checker.language = checker.unit->language;
    kl_check_statements(&checker, checker.unit->body);
  }
  kl_check_recursion(&checker);

  g_hash_table_unref(checker.units);
  g_hash_table_unref(checker.skeletons);
  g_hash_table_unref(checker.unit_skeletons);
  g_hash_table_unref(checker.instances);
  g_hash_table_unref(checker.unknown_attributes);
  g_array_unref(checker.edges);
}
