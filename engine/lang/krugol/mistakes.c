/* Recognising the usual mistakes, so that each gets one message that says what to write. */
#include "engine/base/name.h"
#include "engine/lang/krugol/parser.h"

#include <glib/gi18n-lib.h>

#define SPELLING(id, spelling) [KL_TOKEN_##id] = (spelling),
static const char *const spellings[] = { KL_KRUGOL_KEYWORDS(SPELLING) };

static KlTokenKind find_nearest_keyword(const char *text, KlTokenKind first, KlTokenKind last) {
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, text);
  for (KlTokenKind kind = first; kind <= last; kind++)
    kl_suggestion_offer(&suggestion, spellings[kind]);
  for (KlTokenKind kind = first; kind <= last; kind++)
    if (suggestion.best == spellings[kind])
      return kind;
  return KL_TOKEN_NAME;
}

bool kl_parser_mend_keyword(KlParser *parser, KlTokenKind first, KlTokenKind last) {
  const KlToken token = parser->token;
  if (token.kind != KL_TOKEN_NAME || kl_parser_is_variable(parser, token.word->key) ||
      kl_survey_has_unit(parser->survey, token.word->key))
    return false;
  /* "Входные Переменные" lacks its underscore. */
  KlToken second = kl_parser_peek(parser);
  bool is_split = second.kind == KL_TOKEN_LOCALS && !second.starts_line;
  g_autofree char *text =
      g_strconcat(token.word->text, is_split ? " " : "", is_split ? second.word->text : "", NULL);
  KlTokenKind kind = find_nearest_keyword(text, first, last);
  if (kind == KL_TOKEN_NAME)
    return false;
  if (is_split)
    kl_parser_take(parser);
  kl_diagnostics_error(parser->diagnostics, kl_origin_join(token.origin, parser->token.origin),
                       "syntax", _("“%s” is not a keyword"), text);
  kl_diagnostics_suggest(parser->diagnostics, spellings[kind]);
  parser->token.kind = kind;
  return true;
}

static bool is_one_of(const KlToken *token, const char *const *keys) {
  return token->kind == KL_TOKEN_NAME && g_strv_contains(keys, token->word->key);
}

static void report_foreign(KlParser *parser, const char *instead) {
  kl_diagnostics_error(parser->diagnostics, parser->token.origin, "foreign-syntax",
                       _("КРУГОЛ has no “%s”; write “%s”"), parser->token.word->text, instead);
}

static void become_operator(KlParser *parser, KlOperator op, const char *instead) {
  report_foreign(parser, instead);
  parser->token.kind = KL_TOKEN_OPERATOR;
  parser->token.op = op;
}

/* The name may be a user's variable or procedure, or the library's function. */
static bool can_start_statement(const KlParser *parser) {
  KlToken second = kl_parser_peek(parser);
  return second.kind == KL_TOKEN_OPEN_PAREN ||
         (second.kind == KL_TOKEN_OPERATOR && second.op == KL_OPERATOR_EQUAL) ||
         kl_survey_has_unit(parser->survey, parser->token.word->key);
}

void kl_parser_mend_binary_word(KlParser *parser, bool statement_may_follow) {
  bool is_and = is_one_of(&parser->token, (const char *const[]){ "и", "and", NULL });
  bool is_or = is_one_of(&parser->token, (const char *const[]){ "или", "or", NULL });
  if ((is_and || is_or) && !(statement_may_follow && can_start_statement(parser)))
    become_operator(parser, is_and ? KL_OPERATOR_AND : KL_OPERATOR_OR, is_and ? "&" : "|");
}

void kl_parser_mend_unary_word(KlParser *parser) {
  if (!is_one_of(&parser->token, (const char *const[]){ "не", "not", NULL }) ||
      kl_parser_is_variable(parser, parser->token.word->key))
    return;
  KlToken second = kl_parser_peek(parser);
  if (second.kind == KL_TOKEN_NAME && !second.starts_line)
    become_operator(parser, KL_OPERATOR_NOT, "!");
}

const char *kl_parser_explain_token(const KlParser *parser) {
  const KlToken *token = &parser->token;
  const char *text = parser->lexer.text + token->origin.offset;
  if (token->starts_line || token->origin.offset == 0)
    return NULL;
  if (token->kind == KL_TOKEN_COMMA && g_ascii_isdigit(text[-1]) && g_ascii_isdigit(text[1]))
    return _("a fraction is written with a point: 1.5");
  if (token->kind == KL_TOKEN_REAL && text[0] == '.' && g_ascii_isdigit(text[-1]))
    return _("an attribute's number follows the letter “а”, as in “ВА1.а14”");
  if (is_one_of(token, (const char *const[]){ "тогда", "то", "then", "do", NULL }))
    return _("a block is written between braces: “Если пл1 { … } Иначе { … }”");
  return NULL;
}

void kl_parser_warn_if_line_runs_on(KlParser *parser) {
  if (!parser->token.starts_line || parser->indent > parser->previous_indent ||
      strchr("&|", parser->lexer.text[parser->previous.offset]) != NULL)
    return;
  KlToken second = kl_parser_peek(parser);
  if (second.kind != KL_TOKEN_OPERATOR || second.op != KL_OPERATOR_EQUAL)
    return;
  kl_diagnostics_warning(parser->diagnostics, parser->previous, "line-runs-on",
                         _("no value follows on this line, so the next is read as a comparison"));
  kl_diagnostics_note(parser->diagnostics, _("indent the next line if that is meant"));
}
