#include "engine/base/limits.h"
#include "engine/lang/krugol/krugol.h"
#include "engine/lang/krugol/parser.h"

#include <glib/gi18n-lib.h>

/* Zero for what is not a binary operator. */
static const int precedence[] = {
  [KL_OPERATOR_OR] = 1,        [KL_OPERATOR_AND] = 2,           [KL_OPERATOR_EQUAL] = 3,
  [KL_OPERATOR_NOT_EQUAL] = 3, [KL_OPERATOR_LESS] = 3,          [KL_OPERATOR_LESS_EQUAL] = 3,
  [KL_OPERATOR_GREATER] = 3,   [KL_OPERATOR_GREATER_EQUAL] = 3, [KL_OPERATOR_ADD] = 4,
  [KL_OPERATOR_SUBTRACT] = 4,  [KL_OPERATOR_MULTIPLY] = 5,      [KL_OPERATOR_DIVIDE] = 5,
  [KL_OPERATOR_NOT] = 0,
};

static KlExpr *make_literal(KlParser *parser, KlValue value, KlOrigin origin) {
  KlExpr *literal = kl_expr_new_constant(parser->tree, value, origin);
  literal->is_literal = true;
  literal->is_flexible = kl_type_is_real(value.type);
  return literal;
}

/* The sign is part of the literal, or -32768 would not be a Цел16. */
static KlExpr *parse_integer(KlParser *parser, KlOrigin start, bool is_negative) {
  KlToken token = kl_parser_take(parser);
  KlOrigin origin = kl_origin_join(start, token.origin);
  uint64_t largest = is_negative            ? (uint64_t)INT32_MAX + 1
                     : token.is_hexadecimal ? UINT32_MAX
                                            : INT32_MAX;
  if (token.integer > largest) {
    kl_diagnostics_error(parser->diagnostics, origin, "bad-number",
                         _("this number is too large for Цел32"));
    kl_diagnostics_note(parser->diagnostics, _("with a decimal point it would be a real number"));
    return kl_expr_new_error(parser->tree, origin);
  }
  int64_t integer = is_negative ? -(int64_t)token.integer : (int64_t)token.integer;
  KlType type = integer >= INT16_MIN && integer <= INT16_MAX ? KL_TYPE_I16 : KL_TYPE_I32;
  return make_literal(parser, kl_value_integer(type, integer), origin);
}

static KlExpr *parse_text(KlParser *parser) {
  KlToken token = kl_parser_take(parser);
  if (strlen(token.text) >= KL_STRING_SIZE) {
    kl_diagnostics_warning(parser->diagnostics, token.origin, "long-string",
                           _("this string is cut to the limit of %d bytes"), KL_STRING_SIZE - 1);
    char *cut = KL_ARENA_NEW(parser->tree->arena, char, KL_STRING_SIZE);
    kl_string_copy(cut, token.text);
    token.text = cut;
  }
  return make_literal(parser, (KlValue){ .type = KL_TYPE_STRING, .text = token.text },
                      token.origin);
}

KlExprList kl_parse_list(KlParser *parser, KlExpr *(*parse_item)(KlParser *)) {
  KlOrigin opening = kl_parser_take(parser).origin;
  if (kl_parser_accept(parser, KL_TOKEN_CLOSE_PAREN))
    return (KlExprList){ 0 };
  g_autoptr(GPtrArray) items = g_ptr_array_new();
  do {
    bool is_empty =
        kl_parser_at(parser, KL_TOKEN_COMMA) || kl_parser_at(parser, KL_TOKEN_CLOSE_PAREN);
    g_ptr_array_add(items, is_empty ? NULL : parse_item(parser));
  } while (items->len < KL_MAX_ARGUMENTS && kl_parser_accept(parser, KL_TOKEN_COMMA));
  if (kl_parser_at(parser, KL_TOKEN_COMMA))
    kl_parser_error(parser, opening, "limit", _("this list is longer than the limit of %d items"),
                    KL_MAX_ARGUMENTS);
  else
    kl_parser_expect(parser, KL_TOKEN_CLOSE_PAREN, _("“,” or “)”"));

  KlExprList list = kl_expr_list_new(parser->tree, items->len);
  for (guint i = 0; i < items->len; i++)
    list.items[i] = items->pdata[i];
  return list;
}

KlExpr *kl_parse_call(KlParser *parser, KlName name, bool has_arguments) {
  KlExprList arguments = { 0 };
  if (has_arguments && kl_parser_nest(parser, &parser->expression_depth)) {
    arguments = kl_parse_list(parser, kl_parse_expression);
    parser->expression_depth--;
  }
  KlExpr *expr = kl_expr_new_call(parser->tree, name, arguments,
                                  kl_origin_join(name.origin, parser->previous));
  /* Arguments that were only half read would be reported as missing. */
  return parser->is_confused || parser->has_given_up ? kl_expr_new_error(parser->tree, expr->origin)
                                                     : expr;
}

static KlName *keep_name(KlParser *parser) {
  KlName *name = KL_ARENA_NEW(parser->tree->arena, KlName, 1);
  *name = kl_parser_take_name(parser);
  return name;
}

KlExpr *kl_parse_reference(KlParser *parser) {
  if (!kl_parser_at(parser, KL_TOKEN_NAME)) {
    kl_parser_expected(parser, _("a variable"));
    return kl_expr_new_error(parser->tree, parser->token.origin);
  }
  KlExpr *expr = kl_expr_new(parser->tree, KL_EXPR_NAME, KL_TYPE_NONE, parser->token.origin);
  expr->name = keep_name(parser);
  if (!kl_parser_accept(parser, KL_TOKEN_DOT))
    return expr;
  if (!kl_parser_at(parser, KL_TOKEN_NAME)) {
    kl_parser_expected(parser, _("an attribute, such as “а13”"));
    return kl_expr_new_error(parser->tree, expr->origin);
  }
  expr->member = keep_name(parser);
  expr->origin = kl_origin_join(expr->origin, parser->previous);
  return expr;
}

bool kl_result_list_follows(KlLexer *ahead) {
  KlToken token = kl_lexer_next(ahead);
  for (int left = 4 * KL_MAX_ARGUMENTS;
       left > 0 &&
       (token.kind == KL_TOKEN_NAME || token.kind == KL_TOKEN_DOT || token.kind == KL_TOKEN_COMMA);
       left--)
    token = kl_lexer_next(ahead);
  if (token.kind != KL_TOKEN_CLOSE_PAREN)
    return false;
  token = kl_lexer_next(ahead);
  return token.kind == KL_TOKEN_OPERATOR && token.op == KL_OPERATOR_EQUAL;
}

bool kl_parser_is_variable(const KlParser *parser, const char *key) {
  if (g_hash_table_contains(parser->locals, key) || kl_survey_has_global(parser->survey, key))
    return true;
  KlPointId point;
  uint32_t number = 0;
  return !kl_survey_has_unit(parser->survey, key) &&
         (kl_language_find_implicit(&kl_language_krugol, key, true, &number) != NULL ||
          kl_point_id_parse(key, true, &point));
}

/* In "пв1 = пв2 (пц1) = f()" the bracket starts the next statement. In "пл1 = f(пц1) = 2" it does
 * not. Only what the name stands for tells them apart. */
static bool at_call(const KlParser *parser, bool statement_may_follow) {
  KlLexer ahead = kl_parser_look_ahead(parser);
  if (!kl_lexer_accept_bracket(&ahead))
    return false;
  if (!statement_may_follow || !kl_result_list_follows(&ahead))
    return true;
  const char *key = parser->token.word->key;
  if (kl_parser_is_variable(parser, key))
    return false;
  if (kl_survey_has_unit(parser->survey, key) || kl_catalogue_find(key) != NULL)
    return true;
  /* The name is misspelt: guess by whether a call follows the "=". */
  bool name_follows = kl_lexer_next(&ahead).kind == KL_TOKEN_NAME;
  return !name_follows || kl_lexer_next(&ahead).kind != KL_TOKEN_OPEN_PAREN;
}

static KlExpr *parse_bracketed(KlParser *parser) {
  if (!kl_parser_nest(parser, &parser->expression_depth))
    return kl_expr_new_error(parser->tree, parser->previous);
  KlOrigin opening = kl_parser_take(parser).origin;
  KlExpr *inner = kl_parse_expression(parser);
  parser->expression_depth--;
  if (kl_parser_accept(parser, KL_TOKEN_CLOSE_PAREN))
    inner->origin = kl_origin_join(opening, parser->previous);
  else if (kl_parser_expected(parser, _("“)”")))
    kl_diagnostics_note_at(parser->diagnostics, opening, _("to close this bracket"));
  return inner;
}

static KlExpr *parse_operand(KlParser *parser, bool statement_may_follow);

static KlExpr *parse_unary(KlParser *parser, bool statement_may_follow) {
  KlToken sign = kl_parser_take(parser);
  if (sign.op != KL_OPERATOR_NOT && kl_parser_at(parser, KL_TOKEN_INTEGER))
    return parse_integer(parser, sign.origin, sign.op == KL_OPERATOR_SUBTRACT);
  if (!kl_parser_nest(parser, &parser->expression_depth))
    return kl_expr_new_error(parser->tree, sign.origin);
  KlExpr *operand = parse_operand(parser, statement_may_follow);
  parser->expression_depth--;
  if (sign.op == KL_OPERATOR_ADD)
    return operand;
  KlOperator op = sign.op == KL_OPERATOR_NOT ? KL_OPERATOR_NOT : KL_OPERATOR_NEGATE;
  return kl_expr_new_operation(parser->tree, op, operand, NULL,
                               kl_origin_join(sign.origin, operand->origin));
}

static KlExpr *parse_operand(KlParser *parser, bool statement_may_follow) {
  kl_parser_mend_unary_word(parser);
  KlToken token = parser->token;
  switch (token.kind) {
  case KL_TOKEN_INTEGER:
    return parse_integer(parser, token.origin, false);
  case KL_TOKEN_REAL:
    kl_parser_take(parser);
    return make_literal(parser, kl_value_real(KL_TYPE_F64, token.real), token.origin);
  case KL_TOKEN_TEXT:
    return parse_text(parser);
  case KL_TOKEN_NAME:
    if (at_call(parser, statement_may_follow))
      return kl_parse_call(parser, kl_parser_take_name(parser), true);
    if (statement_may_follow)
      kl_parser_warn_if_line_runs_on(parser);
    return kl_parse_reference(parser);
  case KL_TOKEN_OPEN_PAREN:
    return parse_bracketed(parser);
  case KL_TOKEN_OPERATOR:
    if (token.op == KL_OPERATOR_SUBTRACT || token.op == KL_OPERATOR_ADD ||
        token.op == KL_OPERATOR_NOT)
      return parse_unary(parser, statement_may_follow);
    break;
  default:
    break;
  }
  kl_parser_expected(parser, _("a value"));
  return kl_expr_new_error(parser->tree, parser->previous);
}

static bool at_binary_operator(KlParser *parser, int loosest, bool statement_may_follow) {
  if (!parser->token.starts_line)
    kl_parser_mend_binary_word(parser, statement_may_follow);
  return kl_parser_at(parser, KL_TOKEN_OPERATOR) && precedence[parser->token.op] >= loosest;
}

static KlExpr *parse_binary(KlParser *parser, int loosest, bool statement_may_follow) {
  KlExpr *left = parse_operand(parser, statement_may_follow);
  bool is_too_long = false;
  while (at_binary_operator(parser, loosest, statement_may_follow)) {
    KlOperator op = kl_parser_take(parser).op;
    KlExpr *right = parse_binary(parser, precedence[op] + 1, statement_may_follow);
    if (is_too_long)
      continue;
    left = kl_expr_new_operation(parser->tree, op, left, right,
                                 kl_origin_join(left->origin, right->origin));
    is_too_long = !kl_expr_check_height(left, parser->diagnostics);
  }
  return is_too_long ? kl_expr_new_error(parser->tree, left->origin) : left;
}

KlExpr *kl_parse_expression(KlParser *parser) { return parse_binary(parser, 1, false); }
KlExpr *kl_parse_assigned_value(KlParser *parser) { return parse_binary(parser, 1, true); }
