#include "engine/lang/krugol/krugol.h"

#include "engine/lang/krugol/parser.h"

/* Finds, before any body is parsed, which names are functions and which are global variables. */
static void survey(KlLexer lexer, GHashTable *functions, GHashTable *globals) {
  bool in_global_section = false;
  KlTokenKind previous = KL_TOKEN_END_OF_FILE;
  for (KlToken token = kl_lexer_next(&lexer); token.kind != KL_TOKEN_END_OF_FILE;
       token = kl_lexer_next(&lexer)) {
    if (token.kind == KL_TOKEN_NAME &&
        (previous == KL_TOKEN_FUNCTION || previous == KL_TOKEN_PROCEDURE))
      g_hash_table_add(functions, (gpointer)token.word->key);
    else if (token.kind == KL_TOKEN_NAME && in_global_section &&
             (previous == KL_TOKEN_TYPE || previous == KL_TOKEN_COMMA))
      g_hash_table_add(globals, (gpointer)token.word->key);
    else if (token.kind > KL_TOKEN_TYPE && token.kind != KL_TOKEN_BEGIN)
      in_global_section = token.kind == KL_TOKEN_GLOBALS || token.kind == KL_TOKEN_CONSTANTS;
    previous = token.kind;
  }
}

static void parse(KlTree *tree, const GPtrArray *sources, KlDiagnostics *diagnostics) {
  g_autoptr(KlVocabulary) vocabulary = kl_vocabulary_new(tree);
  g_autoptr(GHashTable) functions = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) globals = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) locals = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < sources->len; i++)
    survey(kl_lexer_start(sources->pdata[i], vocabulary, tree, NULL), functions, globals);

  for (guint i = 0; i < sources->len; i++) {
    KlParser parser = {
      .tree = tree,
      .diagnostics = diagnostics,
      .lexer = kl_lexer_start(sources->pdata[i], vocabulary, tree, diagnostics),
      .token.origin.source = sources->pdata[i],
      .functions = functions,
      .globals = globals,
      .locals = locals,
    };
    kl_parser_take(&parser);
    kl_parse_file(&parser);
  }
}

#define SPELLING(id, spelling) spelling,

const KlLanguage kl_language_krugol = {
  .id = "krugol",
  .extension = ".krg",
  .keywords = (const char *const[]){ KL_KRUGOL_KEYWORDS(SPELLING) KL_KRUGOL_TYPES(SPELLING) NULL },
  .implicit =
      (const KlImplicitFamily[]){
          { "пв", KL_TYPE_F32, KL_STORAGE_INTERMEDIATE },
          { "пц", KL_TYPE_I16, KL_STORAGE_INTERMEDIATE },
          { "пл", KL_TYPE_BOOL, KL_STORAGE_INTERMEDIATE },
          { "к", KL_TYPE_I16, KL_STORAGE_COUNTER },
          { 0 },
      },
  .parse = parse,
};
