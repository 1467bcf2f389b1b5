#include "engine/lang/krugol/survey.h"

static void read_file(KlSurvey *survey, KlLexer lexer) {
  bool in_global_section = false;
  KlTokenKind previous = KL_TOKEN_END_OF_FILE;
  for (KlToken token = kl_lexer_next(&lexer); token.kind != KL_TOKEN_END_OF_FILE;
       token = kl_lexer_next(&lexer)) {
    if (token.kind == KL_TOKEN_NAME &&
        (previous == KL_TOKEN_FUNCTION || previous == KL_TOKEN_PROCEDURE))
      g_hash_table_add(survey->units, (gpointer)token.word->key);
    else if (token.kind == KL_TOKEN_NAME && in_global_section &&
             (previous == KL_TOKEN_TYPE || previous == KL_TOKEN_COMMA))
      g_hash_table_add(survey->globals, (gpointer)token.word->key);
    else if (token.kind > KL_TOKEN_TYPE && token.kind != KL_TOKEN_BEGIN)
      in_global_section = token.kind == KL_TOKEN_GLOBALS || token.kind == KL_TOKEN_CONSTANTS;
    previous = token.kind;
  }
}

static const KlSurvey *complete(KlSurvey *survey) {
  if (survey->units != NULL)
    return survey;
  survey->units = g_hash_table_new(g_str_hash, g_str_equal);
  survey->globals = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < survey->sources->len; i++)
    read_file(survey,
              kl_lexer_start(survey->sources->pdata[i], survey->vocabulary, survey->tree, NULL));
  return survey;
}

void kl_survey_clear(KlSurvey *survey) {
  g_clear_pointer(&survey->units, g_hash_table_unref);
  g_clear_pointer(&survey->globals, g_hash_table_unref);
}

bool kl_survey_has_unit(KlSurvey *survey, const char *key) {
  return g_hash_table_contains(complete(survey)->units, key);
}
bool kl_survey_has_global(KlSurvey *survey, const char *key) {
  return g_hash_table_contains(complete(survey)->globals, key);
}
