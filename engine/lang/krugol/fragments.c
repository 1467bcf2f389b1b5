#include "engine/lang/krugol/fragments.h"

#include "engine/lang/krugol/krugol.h"
#include "engine/lang/krugol/parser.h"

#include <glib/gi18n-lib.h>

struct KlFragmentParser {
  GPtrArray *texts; /* KlSource: the files in КРУГОЛ */
  KlSurvey survey;
  GHashTable *locals;
};

KlFragmentParser *kl_fragment_parser_new(KlTree *tree) {
  GPtrArray *texts = g_ptr_array_new();
  for (guint i = 0; i < tree->sources->len; i++)
    if (kl_language_for_path(kl_source_get_path(tree->sources->pdata[i])) == &kl_language_krugol)
      g_ptr_array_add(texts, tree->sources->pdata[i]);
  KlFragmentParser *fragments = g_new(KlFragmentParser, 1);
  *fragments = (KlFragmentParser){
    .texts = texts,
    .survey = { .tree = tree, .sources = texts, .vocabulary = kl_vocabulary_new(tree) },
    .locals = g_hash_table_new(g_str_hash, g_str_equal),
  };
  return fragments;
}

void kl_fragment_parser_free(KlFragmentParser *fragments) {
  kl_survey_clear(&fragments->survey);
  kl_vocabulary_free(fragments->survey.vocabulary);
  g_hash_table_unref(fragments->locals);
  g_ptr_array_unref(fragments->texts);
  g_free(fragments);
}

static KlParser start(KlFragmentParser *fragments, KlSource *source, KlDiagnostics *diagnostics) {
  g_hash_table_remove_all(fragments->locals);
  return kl_parser_start(source, &fragments->survey, fragments->locals, diagnostics);
}

static bool expect_end(KlParser *parser) {
  if (kl_parser_at(parser, KL_TOKEN_END_OF_FILE))
    return true;
  kl_parser_error(parser, parser->token.origin, "syntax", _("“%.*s” is out of place here"),
                  (int)parser->token.origin.length,
                  parser->lexer.text + parser->token.origin.offset);
  return false;
}

KlExpr *kl_parse_expression_fragment(KlFragmentParser *fragments, KlSource *source,
                                     KlDiagnostics *diagnostics) {
  KlParser parser = start(fragments, source, diagnostics);
  KlExpr *expr = kl_parse_expression(&parser);
  return expect_end(&parser) ? expr : kl_expr_new_error(parser.tree, expr->origin);
}

void kl_parse_body_fragment(KlFragmentParser *fragments, KlUnit *unit, KlSource *source,
                            KlDiagnostics *diagnostics) {
  KlParser parser = start(fragments, source, diagnostics);
  parser.unit = unit;
  for (guint i = 0; i < unit->outer->variables->len; i++)
    g_hash_table_add(parser.locals,
                     (gpointer)((const KlVariable *)unit->outer->variables->pdata[i])->name.key);
  while (kl_parser_at_section(&parser))
    kl_parse_section(&parser);
  bool is_bracketed = kl_parser_accept(&parser, KL_TOKEN_BEGIN);
  unit->body = kl_parse_body(&parser);
  if (is_bracketed)
    kl_parser_expect(&parser, KL_TOKEN_END, _("“Конец”"));
  unit->end = is_bracketed ? parser.previous : parser.token.origin;
  expect_end(&parser);
}
