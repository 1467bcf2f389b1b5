/* "tank[2].level", "word.3" and "timer(IN := go, Q => done)". */
#include "engine/base/limits.h"
#include "engine/lang/iec/parser.h"

#include <glib/gi18n-lib.h>

static KlExpr *fail(KlStParser *parser) {
  return kl_expr_new_error(parser->tree, parser->token.origin);
}

static KlExpr *make_part(KlStParser *parser, KlExpr *whole, KlName *field, KlExpr *index) {
  KlExpr *part = kl_expr_new(parser->tree, KL_EXPR_PART, KL_TYPE_NONE,
                             kl_origin_join(whole->origin, parser->previous));
  part->whole = whole;
  part->field = field;
  part->index = index;
  kl_expr_adopt(part, whole);
  kl_expr_adopt(part, index);
  return kl_expr_check_height(part, parser->diagnostics) ? part : fail(parser);
}

static KlExpr *parse_member(KlStParser *parser, KlExpr *whole) {
  if (kl_st_at(parser, KL_ST_NAME))
    return make_part(parser, whole, kl_st_keep_name(parser), NULL);
  if (!kl_st_at(parser, KL_ST_LITERAL) || parser->token.value.type != KL_TYPE_I64) {
    kl_st_expected(parser, _("the name of a member, or the number of a bit"));
    return fail(parser);
  }
  KlStToken bit = kl_st_take(parser);
  g_autofree char *text = g_strdup_printf("%%X%" G_GINT64_FORMAT, bit.value.integer);
  KlName *field = KL_ARENA_NEW(parser->tree->arena, KlName, 1);
  *field = kl_tree_make_name(parser->tree, text, bit.origin);
  return make_part(parser, whole, field, NULL);
}

static KlExpr *parse_indices(KlStParser *parser, KlExpr *path) {
  if (!kl_st_nest(parser))
    return fail(parser);
  do
    path = make_part(parser, path, NULL, kl_st_parse_expression(parser));
  while (path->kind != KL_EXPR_ERROR && kl_st_accept(parser, KL_ST_COMMA));
  parser->depth--;
  if (!kl_st_expect(parser, KL_ST_CLOSE_BRACKET))
    return fail(parser);
  path->origin = kl_origin_join(path->origin, parser->previous);
  return path;
}

/* Takes "name :=", "name =>" or "NOT name =>", if that is next. */
static KlFormal parse_formal(KlStParser *parser) {
  KlFormal formal = { 0 };
  KlStToken ahead[2];
  kl_st_peek_many(parser, ahead, G_N_ELEMENTS(ahead));
  formal.is_negated = kl_st_at_operator(parser, KL_OPERATOR_NOT) && ahead[1].kind == KL_ST_ARROW;
  if (formal.is_negated)
    kl_st_take(parser);
  KlStTokenKind mark = ahead[formal.is_negated].kind;
  if (kl_st_at(parser, KL_ST_NAME) && (mark == KL_ST_ASSIGN || mark == KL_ST_ARROW)) {
    formal.name = kl_st_take_name(parser);
    formal.is_output = kl_st_take(parser).kind == KL_ST_ARROW;
  }
  return formal;
}

/* Editors write "Q => " for a pin that is not used. */
static void parse_arguments(KlStParser *parser, GPtrArray *values, GArray *formals) {
  for (bool has_more = true; has_more && !kl_st_at(parser, KL_ST_CLOSE_PAREN);
       has_more = kl_st_accept(parser, KL_ST_COMMA)) {
    if (values->len == KL_MAX_ARGUMENTS) {
      kl_st_error(parser, parser->token.origin, "limit", _("a call has at most %d arguments"),
                  KL_MAX_ARGUMENTS);
      return;
    }
    KlFormal formal = parse_formal(parser);
    if (formal.name.text != NULL &&
        (kl_st_at(parser, KL_ST_COMMA) || kl_st_at(parser, KL_ST_CLOSE_PAREN)))
      continue;
    g_array_append_val(formals, formal);
    g_ptr_array_add(values, kl_st_parse_expression(parser));
  }
}

static KlExpr *parse_call(KlStParser *parser, KlExpr *callee, KlName name) {
  if (!kl_st_nest(parser))
    return fail(parser);
  g_autoptr(GPtrArray) values = g_ptr_array_new();
  g_autoptr(GArray) formals = g_array_new(FALSE, FALSE, sizeof(KlFormal));
  parse_arguments(parser, values, formals);
  parser->depth--;
  if (!kl_st_expect(parser, KL_ST_CLOSE_PAREN))
    return fail(parser);
  KlExprList arguments = kl_expr_list_new(parser->tree, values->len);
  KlFormal *kept = KL_ARENA_NEW(parser->tree->arena, KlFormal, values->len);
  for (guint i = 0; i < values->len; i++) {
    arguments.items[i] = values->pdata[i];
    kept[i] = g_array_index(formals, KlFormal, i);
  }
  KlExpr *expr = kl_expr_new_call(parser->tree, name, arguments,
                                  kl_origin_join(callee->origin, parser->previous));
  expr->call->callee = callee;
  expr->call->formals = kept;
  kl_expr_adopt(expr, callee);
  return expr;
}

static KlExpr *refuse_pointer(KlStParser *parser) {
  kl_st_error(parser, parser->token.origin, "unsupported",
              _("there are no pointers here; a power is written “**”"));
  return fail(parser);
}

KlExpr *kl_iec_parse_path(KlStParser *parser) {
  KlName *name = kl_st_keep_name(parser);
  KlExpr *path = kl_expr_new(parser->tree, KL_EXPR_NAME, KL_TYPE_NONE, name->origin);
  path->name = name;
  while (path->kind != KL_EXPR_ERROR) {
    if (kl_st_at(parser, KL_ST_CARET))
      path = refuse_pointer(parser);
    else if (kl_st_accept(parser, KL_ST_DOT))
      path = parse_member(parser, path);
    else if (kl_st_accept(parser, KL_ST_OPEN_BRACKET))
      path = parse_indices(parser, path);
    else
      return kl_st_accept(parser, KL_ST_OPEN_PAREN) ? parse_call(parser, path, *name) : path;
  }
  return path;
}
