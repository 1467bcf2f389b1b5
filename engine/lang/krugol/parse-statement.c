#include "engine/lang/krugol/parser.h"

#include <glib/gi18n-lib.h>

static KlStatement *parse_statements(KlParser *parser);

static bool at_statements_end(const KlParser *parser) {
  return kl_parser_at(parser, KL_TOKEN_CLOSE_BRACE) || kl_parser_at(parser, KL_TOKEN_END) ||
         kl_parser_at_file_level(parser);
}

/* Skips to a keyword, a brace, or a line that starts as a statement would. */
static void recover(KlParser *parser) {
  for (;; kl_parser_take(parser)) {
    const KlToken *token = &parser->token;
    if (at_statements_end(parser) || token->kind == KL_TOKEN_OPEN_BRACE ||
        (token->kind > KL_TOKEN_TYPE && token->starts_line) || token->kind == KL_TOKEN_IF)
      return;
    KlLexer ahead = kl_parser_look_ahead(parser);
    if (token->starts_line && token->kind == KL_TOKEN_OPEN_PAREN && kl_result_list_follows(&ahead))
      return;
    if (token->starts_line && token->kind == KL_TOKEN_NAME) {
      KlTokenKind second = kl_lexer_next(&ahead).kind;
      if (second != KL_TOKEN_COMMA && second != KL_TOKEN_CLOSE_PAREN)
        return;
    }
  }
}

/* The "}" of an inner block is the one that is usually missing, and the indentation shows which. */
static void close_block(KlParser *parser, KlOrigin opening, uint32_t indent) {
  if (kl_parser_at(parser, KL_TOKEN_CLOSE_BRACE)) {
    if (parser->indent < indent && parser->misaligned_brace.source == NULL)
      parser->misaligned_brace = opening;
    kl_parser_take(parser);
  } else if (kl_parser_error(parser, opening, "unclosed-block", _("this “{” is never closed"))) {
    if (parser->misaligned_brace.offset > opening.offset)
      kl_diagnostics_note_at(parser->diagnostics, parser->misaligned_brace,
                             _("by the indentation, it is this block that lacks its “}”"));
    else
      kl_diagnostics_note_at(parser->diagnostics, parser->token.origin,
                             _("a “}” is missing somewhere before here"));
  }
}

static KlStatement *parse_block(KlParser *parser) {
  bool is_worded = kl_parser_at(parser, KL_TOKEN_BEGIN);
  if (is_worded) {
    kl_parser_error(parser, parser->token.origin, "syntax",
                    _("a block is written between braces: “Если пл1 { … } Иначе { … }”"));
  } else if (!kl_parser_at(parser, KL_TOKEN_OPEN_BRACE)) {
    kl_parser_expected(parser, _("“{”"));
    recover(parser);
    if (!kl_parser_at(parser, KL_TOKEN_OPEN_BRACE)) {
      parser->missing_braces++;
      return NULL;
    }
  }
  if (!kl_parser_nest(parser, &parser->block_depth))
    return NULL;
  uint32_t indent = parser->indent;
  KlOrigin opening = kl_parser_take(parser).origin;
  parser->is_confused = false;
  KlStatement *body = parse_statements(parser);
  parser->block_depth--;
  if (!is_worded || !kl_parser_accept(parser, KL_TOKEN_END))
    close_block(parser, opening, indent);
  return body;
}

/* A keyword, a condition and a block. */
static KlStatement *parse_conditional(KlParser *parser, KlStatementKind kind) {
  KlStatement *statement = kl_statement_new(parser->tree, kind, kl_parser_take(parser).origin);
  statement->branch.condition = kl_parse_expression(parser);
  statement->origin = kl_origin_join(statement->origin, parser->previous);
  statement->branch.body = parse_block(parser);
  return statement;
}

static KlStatement *parse_if(KlParser *parser) {
  KlStatement *first = parse_conditional(parser, KL_STATEMENT_IF);
  for (KlStatement *last = first;; last = last->branch.else_if) {
    bool after_else = kl_parser_accept(parser, KL_TOKEN_ELSE);
    if (!kl_parser_at(parser, after_else ? KL_TOKEN_IF : KL_TOKEN_ELSE_IF)) {
      last->branch.otherwise = after_else ? parse_block(parser) : NULL;
      return first;
    }
    last->branch.else_if = parse_conditional(parser, KL_STATEMENT_IF);
  }
}

static KlExpr *parse_bound(KlParser *parser, KlTokenKind before, const char *wanted) {
  if (kl_parser_expect(parser, before, wanted))
    return kl_parse_expression(parser);
  return kl_expr_new_error(parser->tree, parser->previous);
}

static KlStatement *parse_for(KlParser *parser) {
  KlStatement *statement =
      kl_statement_new(parser->tree, KL_STATEMENT_FOR, kl_parser_take(parser).origin);
  statement->count.counter = kl_parse_reference(parser);
  statement->count.first =
      parse_bound(parser, KL_TOKEN_OPEN_BRACKET, _("bounds such as “[1..10]”"));
  statement->count.last = parse_bound(parser, KL_TOKEN_RANGE, _("“..”"));
  kl_parser_expect(parser, KL_TOKEN_CLOSE_BRACKET, _("“]”"));
  statement->origin = kl_origin_join(statement->origin, parser->previous);
  statement->count.body = parse_block(parser);
  return statement;
}

static KlStatement *make_call_statement(KlParser *parser, KlOrigin start, KlExpr *call) {
  KlStatement *statement =
      kl_statement_new(parser->tree, KL_STATEMENT_CALL, kl_origin_join(start, parser->previous));
  statement->call.call = call;
  return statement;
}

/* "(a, b) = f(…)" */
static KlStatement *parse_results(KlParser *parser) {
  KlOrigin start = parser->token.origin;
  KlExprList targets = kl_parse_list(parser, kl_parse_reference);
  if (parser->is_confused || !kl_parser_at_equals(parser)) {
    kl_parser_expected(parser, _("“=” and a call"));
    return NULL;
  }
  kl_parser_take(parser);
  KlExpr *value = kl_parse_assigned_value(parser);
  KlStatement *statement = make_call_statement(parser, start, value);
  statement->call.targets = targets;
  return statement;
}

static KlStatement *parse_assignment(KlParser *parser) {
  KlExpr *target = kl_parse_reference(parser);
  if (!kl_parser_at_equals(parser)) {
    bool is_pascal =
        g_str_has_prefix(parser->lexer.text + parser->previous.offset + parser->previous.length,
                         ":=") ||
        g_str_has_prefix(parser->lexer.text + parser->previous.offset + parser->previous.length,
                         " :=");
    if (kl_parser_expected(parser, _("“=”")) && is_pascal)
      kl_diagnostics_note(parser->diagnostics, _("“:” starts a comment; assign with “=” alone"));
    return NULL;
  }
  kl_parser_take(parser);
  KlStatement *statement = kl_statement_new(parser->tree, KL_STATEMENT_ASSIGN, target->origin);
  statement->assign.target = target;
  statement->assign.value = kl_parse_assigned_value(parser);
  statement->origin = kl_origin_join(target->origin, parser->previous);
  return statement;
}

/* Whether an unknown name has a "{" before its line's end, or at the start of the next line. */
static bool block_follows(const KlParser *parser) {
  const char *key = parser->token.word->key;
  if (kl_survey_has_unit(parser->survey, key) || kl_catalogue_find(key) != NULL)
    return false;
  KlLexer ahead = kl_parser_look_ahead(parser);
  for (int left = 100; left > 0; left--) {
    KlToken token = kl_lexer_next(&ahead);
    if (token.kind == KL_TOKEN_OPEN_BRACE)
      return true;
    if (token.starts_line || token.kind == KL_TOKEN_END_OF_FILE || token.kind >= KL_TOKEN_TYPE ||
        token.kind == KL_TOKEN_CLOSE_BRACE)
      break;
  }
  return false;
}

/* Whether a name is a misspelt keyword is told by what follows it. */
static bool mend_keyword(KlParser *parser) {
  if (!kl_parser_at(parser, KL_TOKEN_NAME))
    return false;
  KlTokenKind second = kl_parser_peek(parser).kind;
  if (second == KL_TOKEN_DOT || second == KL_TOKEN_OPERATOR ||
      kl_parser_is_variable(parser, parser->token.word->key))
    return false;
  if (second == KL_TOKEN_BEGIN)
    return kl_parser_mend_keyword(parser, KL_TOKEN_INPUTS, KL_TOKEN_LOCALS);
  if (kl_token_is_file_level(second))
    return kl_parser_mend_keyword(parser, KL_TOKEN_END, KL_TOKEN_END);
  return block_follows(parser) && kl_parser_mend_keyword(parser, KL_TOKEN_IF, KL_TOKEN_WHILE);
}

static KlStatement *parse_named(KlParser *parser) {
  KlLexer ahead = kl_parser_look_ahead(parser);
  KlToken second = kl_lexer_next(&ahead);
  if (second.kind == KL_TOKEN_DOT || second.kind == KL_TOKEN_OPERATOR ||
      kl_parser_is_variable(parser, parser->token.word->key))
    return parse_assignment(parser);
  if (block_follows(parser)) {
    KlName name = kl_parser_take_name(parser);
    kl_parser_error(parser, name.origin, "syntax",
                    _("“%s” is not a keyword, yet a block follows it"), name.text);
    return NULL;
  }
  if (second.kind == KL_TOKEN_TEXT && !second.starts_line) {
    kl_parser_take(parser);
    kl_parser_expected(parser, _("“(”"));
    return NULL;
  }
  bool has_arguments = second.kind == KL_TOKEN_OPEN_PAREN && !kl_result_list_follows(&ahead);
  KlName name = kl_parser_take_name(parser);
  return make_call_statement(parser, name.origin, kl_parse_call(parser, name, has_arguments));
}

/* Reports a token that starts no statement. What follows is still parsed, for its own errors. */
static KlStatement *parse_misplaced(KlParser *parser, bool was_confused) {
  KlToken token = parser->token;
  switch (token.kind) {
  case KL_TOKEN_OPEN_BRACE:
  case KL_TOKEN_ELSE:
  case KL_TOKEN_ELSE_IF:
    if (!was_confused && parser->missing_braces == 0)
      kl_parser_error(parser, token.origin, "syntax",
                      token.kind == KL_TOKEN_OPEN_BRACE
                          ? _("this block belongs to no “Если”, “Для” or “Пока”")
                          : _("there is no “Если” just before this"));
    if (token.kind == KL_TOKEN_ELSE_IF)
      return parse_if(parser);
    kl_parser_accept(parser, KL_TOKEN_ELSE);
    KlStatement *statement = kl_statement_new(parser->tree, KL_STATEMENT_WHILE, token.origin);
    statement->branch.condition = kl_expr_new_error(parser->tree, token.origin);
    statement->branch.body = parse_block(parser);
    return statement;
  case KL_TOKEN_CLOSE_PAREN:
    kl_parser_error(parser, token.origin, "syntax", _("this “)” closes nothing"));
    break;
  case KL_TOKEN_TYPE:
    kl_parser_error(parser, token.origin, "syntax",
                    _("a declaration belongs in “Переменные Начало … Конец”"));
    if (kl_parser_peek(parser).kind != KL_TOKEN_NAME)
      break;
    kl_parse_declaration(parser, KL_STORAGE_LOCAL);
    return NULL;
  default:
    kl_parser_error(parser, token.origin, "syntax", _("a statement cannot start with “%.*s”"),
                    (int)token.origin.length, parser->lexer.text + token.origin.offset);
    break;
  }
  kl_parser_take(parser);
  return NULL;
}

static KlStatement *parse_statement(KlParser *parser, bool was_confused) {
  switch (parser->token.kind) {
  case KL_TOKEN_NAME:
    return parse_named(parser);
  case KL_TOKEN_OPEN_PAREN:
    return parse_results(parser);
  case KL_TOKEN_IF:
    return parse_if(parser);
  case KL_TOKEN_FOR:
    return parse_for(parser);
  case KL_TOKEN_WHILE:
    return parse_conditional(parser, KL_STATEMENT_WHILE);
  case KL_TOKEN_BREAK:
    return kl_statement_new(parser->tree, KL_STATEMENT_BREAK, kl_parser_take(parser).origin);
  case KL_TOKEN_RETURN:
    return kl_statement_new(parser->tree, KL_STATEMENT_RETURN, kl_parser_take(parser).origin);
  case KL_TOKEN_SEMICOLON:
    kl_parser_take(parser);
    return NULL;
  default:
    if (!kl_parser_at_section(parser))
      return parse_misplaced(parser, was_confused);
    kl_parse_section(parser);
    return NULL;
  }
}

/* A "}" that answers a "{" already reported as missing, or that closes nothing. */
static bool skip_stray_brace(KlParser *parser) {
  if (!kl_parser_at(parser, KL_TOKEN_CLOSE_BRACE) || parser->block_depth > 0)
    return false;
  if (parser->missing_braces > 0)
    parser->missing_braces--;
  else
    kl_parser_error(parser, parser->token.origin, "syntax", _("this “}” closes nothing"));
  kl_parser_take(parser);
  parser->is_confused = true;
  return true;
}

static KlStatement *parse_statements(KlParser *parser) {
  KlStatement *first = NULL;
  KlStatement **link = &first;
  for (;;) {
    bool was_confused = parser->is_confused;
    if (was_confused)
      recover(parser);
    if (skip_stray_brace(parser))
      continue;
    was_confused |= mend_keyword(parser);
    if (at_statements_end(parser))
      break;
    parser->is_confused = false;
    *link = parse_statement(parser, was_confused);
    if (*link != NULL)
      link = &(*link)->next;
  }
  if (kl_parser_at(parser, KL_TOKEN_CLOSE_BRACE))
    parser->is_confused = false;
  return first;
}

KlStatement *kl_parse_body(KlParser *parser) {
  parser->missing_braces = 0;
  parser->misaligned_brace = (KlOrigin){ 0 };
  return parse_statements(parser);
}
