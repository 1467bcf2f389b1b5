#include "engine/base/limits.h"
#include "engine/lang/st/parser.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static KlExpr *fail(KlStParser *parser) {
  return kl_expr_new_error(parser->tree, parser->token.origin);
}

/* An argument may be left empty, as КРУГОЛ's instance number and outputs can. */
static KlExprList parse_arguments(KlStParser *parser) {
  g_autoptr(GPtrArray) items = g_ptr_array_new();
  for (bool has_more = !kl_st_at(parser, KL_ST_CLOSE_PAREN); has_more;
       has_more = kl_st_accept(parser, KL_ST_COMMA)) {
    if (items->len == KL_MAX_ARGUMENTS) {
      kl_st_error(parser, parser->token.origin, "limit", _("a call has at most %d arguments"),
                  KL_MAX_ARGUMENTS);
      break;
    }
    bool is_empty = kl_st_at(parser, KL_ST_COMMA) || kl_st_at(parser, KL_ST_CLOSE_PAREN);
    g_ptr_array_add(items, is_empty ? NULL : kl_st_parse_expression(parser));
  }
  KlExprList list = kl_expr_list_new(parser->tree, items->len);
  for (guint i = 0; i < items->len; i++)
    list.items[i] = items->pdata[i];
  return list;
}

static KlExpr *parse_call(KlStParser *parser, KlName name) {
  if (!kl_st_nest(parser))
    return fail(parser);
  KlExprList arguments = parse_arguments(parser);
  parser->depth--;
  if (kl_st_at(parser, KL_ST_ASSIGN) && kl_st_expected(parser, _("“,” or “)”")))
    kl_diagnostics_note(parser->diagnostics, _("arguments go by their places, not by names"));
  if (!kl_st_expect(parser, KL_ST_CLOSE_PAREN))
    return fail(parser);
  return kl_expr_new_call(parser->tree, name, arguments,
                          kl_origin_join(name.origin, parser->previous));
}

KlExpr *kl_st_parse_named(KlStParser *parser) {
  if (parser->lexer.dialect->parse_path != NULL)
    return parser->lexer.dialect->parse_path(parser);
  KlName *name = kl_st_keep_name(parser);
  if (kl_st_accept(parser, KL_ST_OPEN_PAREN))
    return parse_call(parser, *name);
  KlExpr *expr = kl_expr_new(parser->tree, KL_EXPR_NAME, KL_TYPE_NONE, name->origin);
  expr->name = name;
  if (!kl_st_accept(parser, KL_ST_DOT))
    return expr;
  if (!kl_st_at(parser, KL_ST_NAME)) {
    kl_st_expected(parser, _("an attribute"));
    return fail(parser);
  }
  expr->member = kl_st_keep_name(parser);
  expr->origin = kl_origin_join(name->origin, parser->previous);
  return expr;
}

static bool at_integer(const KlStParser *parser) {
  return kl_st_at(parser, KL_ST_LITERAL) && parser->token.value.type == KL_TYPE_I64 &&
         !kl_st_is_standard(&parser->lexer);
}

/* The sign is a part of the literal, or the lowest INTEGER could not be written. */
static bool take_integer(KlStParser *parser, KlOrigin start, bool is_negative, int64_t *integer) {
  int64_t magnitude = kl_st_take(parser).value.integer;
  *integer = is_negative ? -magnitude : magnitude;
  if (*integer >= INT32_MIN && *integer <= INT32_MAX)
    return true;
  kl_diagnostics_error(parser->diagnostics, kl_origin_join(start, parser->previous), "out-of-range",
                       _("an INTEGER is from %d to %d"), INT32_MIN, INT32_MAX);
  return false;
}

bool kl_st_parse_integer(KlStParser *parser, int64_t *integer) {
  KlOrigin start = parser->token.origin;
  bool is_negative = kl_st_at_operator(parser, KL_OPERATOR_SUBTRACT);
  if (is_negative)
    kl_st_take(parser);
  if (at_integer(parser))
    return take_integer(parser, start, is_negative, integer);
  kl_st_expected(parser, _("a whole number"));
  return false;
}

static KlExpr *parse_integer_literal(KlStParser *parser, KlOrigin start, bool is_negative) {
  int64_t integer = 0;
  if (!take_integer(parser, start, is_negative, &integer))
    return fail(parser);
  return kl_expr_new_constant(parser->tree, kl_value_integer(KL_TYPE_I32, integer),
                              kl_origin_join(start, parser->previous));
}

static KlExpr *parse_bracketed(KlStParser *parser) {
  KlOrigin start = kl_st_take(parser).origin;
  KlExpr *inner = kl_st_parse_expression(parser);
  if (kl_st_expect(parser, KL_ST_CLOSE_PAREN))
    inner->origin = kl_origin_join(start, parser->previous);
  return inner;
}

static KlExpr *parse_operand(KlStParser *parser);

static KlExpr *parse_unary(KlStParser *parser) {
  KlStToken sign = kl_st_take(parser);
  if (sign.op == KL_OPERATOR_SUBTRACT && at_integer(parser))
    return parse_integer_literal(parser, sign.origin, true);
  KlExpr *operand = parse_operand(parser);
  if (sign.op == KL_OPERATOR_ADD)
    return operand;
  return kl_expr_new_operation(parser->tree,
                               sign.op == KL_OPERATOR_NOT ? KL_OPERATOR_NOT : KL_OPERATOR_NEGATE,
                               operand, NULL, kl_origin_join(sign.origin, parser->previous));
}

/* The standard also has functions by the names of its operators: "MOD(a, b)", "NOT(IN := a)". */
static bool at_operator_call(const KlStParser *parser) {
  if (!kl_st_at(parser, KL_ST_OPERATOR) || parser->token.text == NULL ||
      !kl_st_is_standard(&parser->lexer))
    return false;
  KlStToken ahead[3];
  kl_st_peek_many(parser, ahead, G_N_ELEMENTS(ahead));
  return ahead[0].kind == KL_ST_OPEN_PAREN &&
         (parser->token.op != KL_OPERATOR_NOT || ahead[2].kind == KL_ST_ASSIGN);
}

static KlExpr *parse_operand(KlStParser *parser) {
  if (kl_st_at(parser, KL_ST_NAME) || at_operator_call(parser))
    return kl_st_parse_named(parser);
  if (at_integer(parser))
    return parse_integer_literal(parser, parser->token.origin, false);
  if (kl_st_at(parser, KL_ST_LITERAL)) {
    KlStToken literal = kl_st_take(parser);
    KlExpr *expr = kl_expr_new_constant(parser->tree, literal.value, literal.origin);
    expr->is_literal = literal.is_untyped;
    expr->is_flexible = literal.is_untyped && kl_type_is_real(expr->type);
    return expr;
  }
  if (kl_st_at(parser, KL_ST_INVALID))
    return kl_expr_new_error(parser->tree, kl_st_take(parser).origin);
  bool is_unary = kl_st_at_operator(parser, KL_OPERATOR_NOT) ||
                  kl_st_at_operator(parser, KL_OPERATOR_SUBTRACT) ||
                  kl_st_at_operator(parser, KL_OPERATOR_ADD);
  if (!is_unary && !kl_st_at(parser, KL_ST_OPEN_PAREN)) {
    kl_st_expected(parser, _("a value"));
    return fail(parser);
  }
  if (!kl_st_nest(parser))
    return fail(parser);
  KlExpr *expr = is_unary ? parse_unary(parser) : parse_bracketed(parser);
  parser->depth--;
  return expr;
}

/* 0 if the token is no binary operator. */
static int get_precedence(const KlStParser *parser) {
  bool is_binary = kl_st_at(parser, KL_ST_OPERATOR) && !kl_operator_is_unary(parser->token.op);
  return is_binary ? parser->lexer.dialect->precedence[parser->token.op] : 0;
}

/* "a ** b" is a call of EXPT. */
static KlExpr *parse_power(KlStParser *parser) {
  KlOrigin start = parser->token.origin;
  KlExpr *base = parse_operand(parser);
  while (kl_st_at(parser, KL_ST_POWER)) {
    KlName *name = KL_ARENA_NEW(parser->tree->arena, KlName, 1);
    *name = (KlName){ "EXPT", "expt", kl_st_take(parser).origin };
    KlExprList arguments = kl_expr_list_new(parser->tree, 2);
    arguments.items[0] = base;
    arguments.items[1] = parse_operand(parser);
    if (base->kind == KL_EXPR_ERROR)
      continue;
    base =
        kl_expr_new_call(parser->tree, *name, arguments, kl_origin_join(start, parser->previous));
    base->call->formals = KL_ARENA_NEW(parser->tree->arena, KlFormal, arguments.count);
    base->call->callee = kl_expr_new(parser->tree, KL_EXPR_NAME, KL_TYPE_NONE, name->origin);
    base->call->callee->name = name;
    if (!kl_expr_check_height(base, parser->diagnostics))
      base = fail(parser);
  }
  return base;
}

static KlExpr *parse_above(KlStParser *parser, int floor) {
  KlOrigin start = parser->token.origin;
  KlExpr *left = parse_power(parser);
  for (int precedence = 0; (precedence = get_precedence(parser)) > floor;) {
    KlOperator op = kl_st_take(parser).op;
    KlExpr *right = parse_above(parser, precedence);
    /* A chain that is wrong is not built any further, and so is reported once. */
    if (left->kind == KL_EXPR_ERROR)
      continue;
    left = kl_expr_new_operation(parser->tree, op, left, right,
                                 kl_origin_join(start, parser->previous));
    if (!kl_expr_check_height(left, parser->diagnostics))
      left = fail(parser);
  }
  return left;
}

KlExpr *kl_st_parse_expression(KlStParser *parser) { return parse_above(parser, 0); }
