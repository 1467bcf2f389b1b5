#include "engine/lang/krugol/krugol.h"

#include "engine/lang/krugol/parser.h"

static void parse(KlTree *tree, const GPtrArray *sources, KlDiagnostics *diagnostics) {
  g_autoptr(KlVocabulary) vocabulary = kl_vocabulary_new(tree);
  g_auto(KlSurvey) survey = { .tree = tree, .sources = sources, .vocabulary = vocabulary };
  g_autoptr(GHashTable) locals = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < sources->len; i++) {
    KlParser parser = kl_parser_start(sources->pdata[i], &survey, locals, diagnostics);
    kl_parse_file(&parser);
  }
}

#define SPELLING(id, spelling) spelling,

const KlLanguage kl_language_krugol = {
  .id = "krugol",
  .name = "КРУГОЛ",
  .dialect = KL_DIALECT_KRUGOL,
  .extension = ".krg",
  .keywords = (const char *const[]){ KL_KRUGOL_KEYWORDS(SPELLING) KL_KRUGOL_TYPES(SPELLING) NULL },
  .implicit =
      (const KlImplicitFamily[]){
          KL_INTERMEDIATE_FAMILIES,
          { "к", KL_TYPE_I16, KL_STORAGE_COUNTER },
          { 0 },
      },
  .parse = parse,
};
