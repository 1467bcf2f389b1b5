/* Taking tokens and reporting what was expected instead. */
#include "engine/lang/krugol/parser.h"

#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/lang/krugol/krugol.h"
#include "engine/lang/operand-count.h"

#include <glib/gi18n-lib.h>

KlParser kl_parser_start(KlSource *source, KlSurvey *survey, GHashTable *locals,
                         KlDiagnostics *diagnostics) {
  KlParser parser = {
    .tree = survey->tree,
    .diagnostics = diagnostics,
    .lexer = kl_lexer_start(source, survey->vocabulary, survey->tree, diagnostics),
    .token.origin.source = source,
    .survey = survey,
    .locals = locals,
  };
  kl_parser_take(&parser);
  return parser;
}

void kl_parser_give_up(KlParser *parser) {
  parser->has_given_up = true;
  kl_lexer_skip_to_end(&parser->lexer);
  parser->token = kl_lexer_next(&parser->lexer);
}

static uint32_t measure_indent(const KlParser *parser) {
  uint32_t start = parser->token.origin.offset;
  while (start > 0 && parser->lexer.text[start - 1] != '\n')
    start--;
  return parser->token.origin.offset - start;
}

KlToken kl_parser_take(KlParser *parser) {
  KlToken taken = parser->token;
  parser->previous = taken.origin;
  parser->token = kl_lexer_next(&parser->lexer);
  parser->previous_indent = parser->indent;
  if (parser->token.starts_line)
    parser->indent = measure_indent(parser);
  if (kl_diagnostics_count(parser->diagnostics, KL_SEVERITY_ERROR) > KL_MAX_DIAGNOSTICS ||
      (taken.kind >= KL_TOKEN_NAME && taken.kind <= KL_TOKEN_TEXT &&
       !kl_count_operand(&parser->operand_count, taken.origin, parser->diagnostics)))
    kl_parser_give_up(parser);
  return taken;
}

bool kl_parser_at(const KlParser *parser, KlTokenKind kind) { return parser->token.kind == kind; }

bool kl_parser_at_equals(const KlParser *parser) {
  return kl_parser_at(parser, KL_TOKEN_OPERATOR) && parser->token.op == KL_OPERATOR_EQUAL;
}

bool kl_token_is_file_level(KlTokenKind kind) {
  return kind == KL_TOKEN_END_OF_FILE || kind == KL_TOKEN_PROGRAM || kind == KL_TOKEN_PROCEDURE ||
         kind == KL_TOKEN_FUNCTION || kind == KL_TOKEN_GLOBALS || kind == KL_TOKEN_CONSTANTS;
}

bool kl_parser_at_file_level(const KlParser *parser) {
  return kl_token_is_file_level(parser->token.kind);
}

bool kl_parser_accept(KlParser *parser, KlTokenKind kind) {
  if (!kl_parser_at(parser, kind))
    return false;
  kl_parser_take(parser);
  return true;
}

bool kl_parser_expect(KlParser *parser, KlTokenKind kind, const char *wanted) {
  if (kl_parser_accept(parser, kind))
    return true;
  kl_parser_expected(parser, wanted);
  return false;
}

bool kl_parser_error(KlParser *parser, KlOrigin origin, const char *code, const char *format, ...) {
  bool is_explained = parser->is_confused || parser->has_given_up ||
                      parser->lexer.ended_in_comment || kl_parser_at(parser, KL_TOKEN_INVALID);
  parser->is_confused = true;
  if (is_explained)
    return false;
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  kl_diagnostics_error(parser->diagnostics, origin, code, "%s", message);
  const char *explanation = kl_parser_explain_token(parser);
  if (explanation != NULL)
    kl_diagnostics_note(parser->diagnostics, "%s", explanation);
  return true;
}

bool kl_parser_expected(KlParser *parser, const char *wanted) {
  const KlToken *token = &parser->token;
  /* What is missing belongs at the end of the line before. */
  if (token->starts_line || token->kind == KL_TOKEN_END_OF_FILE) {
    KlOrigin gap = { parser->previous.source, parser->previous.offset + parser->previous.length,
                     0 };
    return kl_parser_error(parser, gap, "syntax", _("expected %s"), wanted);
  }
  if (token->kind == KL_TOKEN_TEXT)
    return kl_parser_error(parser, token->origin, "syntax", _("expected %s, not a string"), wanted);
  return kl_parser_error(parser, token->origin, "syntax", _("expected %s, not “%.*s”"), wanted,
                         (int)token->origin.length, parser->lexer.text + token->origin.offset);
}

bool kl_parser_nest(KlParser *parser, int *depth) {
  if (*depth < KL_MAX_NESTING) {
    ++*depth;
    return true;
  }
  if (!parser->has_given_up)
    kl_diagnostics_error(parser->diagnostics, parser->token.origin, "limit",
                         _("nesting is deeper than the limit of %d levels"), KL_MAX_NESTING);
  kl_parser_give_up(parser);
  return false;
}

KlLexer kl_parser_look_ahead(const KlParser *parser) {
  KlLexer ahead = parser->lexer;
  ahead.diagnostics = NULL;
  return ahead;
}

KlToken kl_parser_peek(const KlParser *parser) {
  KlLexer ahead = kl_parser_look_ahead(parser);
  return kl_lexer_next(&ahead);
}

KlName kl_parser_take_name(KlParser *parser) {
  KlToken token = kl_parser_take(parser);
  return (KlName){ .text = token.word->text, .key = token.word->key, .origin = token.origin };
}

void kl_parser_suggest_keyword(KlParser *parser, const char *text) {
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, text);
  for (const char *const *keyword = kl_language_krugol.keywords; *keyword != NULL; keyword++)
    kl_suggestion_offer(&suggestion, *keyword);
  kl_diagnostics_suggest(parser->diagnostics, suggestion.best);
}
