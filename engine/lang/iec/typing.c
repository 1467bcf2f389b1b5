/* The standard's types, with the conversions that its common compilers make unasked: those that
 * lose nothing, and of an integer to a real. */
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

static bool is_whole_literal(const KlExpr *expr) {
  return expr->is_literal && expr->kind == KL_EXPR_CONSTANT && kl_type_is_integer(expr->type);
}

static bool holds(KlType wide, KlType narrow) {
  if (kl_type_is_signed(wide) == kl_type_is_signed(narrow))
    return kl_type_size(wide) >= kl_type_size(narrow);
  return kl_type_is_signed(wide) && kl_type_size(wide) > kl_type_size(narrow);
}

KlType kl_iec_join_types(KlType a, KlType b) {
  if (a == b || !kl_type_is_number(a) || !kl_type_is_number(b))
    return a == b ? a : KL_TYPE_NONE;
  if (kl_type_is_real(a) || kl_type_is_real(b))
    return MAX(a, b);
  KlType type = KL_TYPE_I8;
  while (type < KL_TYPE_U64 && !(holds(type, a) && holds(type, b)))
    type++;
  return type;
}

KlType kl_iec_get_own_type(const KlExpr *expr) {
  if (expr->is_flexible)
    return KL_TYPE_F32;
  if (!is_whole_literal(expr))
    return expr->type;
  return kl_value_fits(expr->constant, KL_TYPE_I16)   ? KL_TYPE_I16
         : kl_value_fits(expr->constant, KL_TYPE_I32) ? KL_TYPE_I32
                                                      : expr->type;
}

KlFit kl_iec_fit(const KlExpr *expr, KlType type) {
  if (expr->type == type || (kl_type_is_real(type) && expr->is_flexible) ||
      (expr->is_loose && (kl_type_is_number(type) || type == KL_TYPE_BOOL)))
    return KL_FIT_SILENT;
  if (kl_type_is_real(type) && kl_type_is_number(expr->type))
    return type > expr->type ? KL_FIT_SILENT : KL_FIT_NARROWING;
  if (type == KL_TYPE_BOOL && kl_expr_is_logical_literal(expr))
    return KL_FIT_SILENT;
  if (!kl_type_is_integer(type) || !kl_type_is_integer(expr->type))
    return KL_FIT_NEVER;
  bool is_lossless = expr->kind == KL_EXPR_CONSTANT ? kl_value_fits(expr->constant, type)
                                                    : holds(type, expr->type);
  return is_lossless ? KL_FIT_SILENT : KL_FIT_NARROWING;
}

/* Controllers compute in registers of 32 bits at least, so "a * b / c" of INTs does not overflow.
 * Only where that shows is a narrow result computed again in more. */
static KlExpr *promote(KlChecker *checker, KlExpr *expr) {
  if (!kl_type_is_integer(expr->type) || kl_type_size(expr->type) >= kl_type_size(KL_TYPE_I32))
    return expr;
  if (expr->kind != KL_EXPR_OPERATION || !expr->may_widen)
    return kl_checker_convert(checker, expr, KL_TYPE_I32);
  if (expr->op == KL_OPERATOR_CONVERT)
    return expr->left;
  return kl_checker_finish_operation(
      checker, kl_expr_new_operation(checker->tree, expr->op, promote(checker, expr->left),
                                     expr->right != NULL ? promote(checker, expr->right) : NULL,
                                     expr->origin));
}

static KlExpr *cast(KlChecker *checker, KlExpr *expr, KlType type) {
  if (!expr->may_widen ||
      (!kl_type_is_real(type) && kl_type_size(type) <= kl_type_size(expr->type)))
    return kl_checker_convert(checker, expr, type);
  expr = kl_checker_convert(checker, promote(checker, expr), type);
  expr->may_widen = kl_type_size(type) < kl_type_size(KL_TYPE_I32);
  return expr;
}

static const char *name_type(KlType type) { return kl_type_name_in(KL_DIALECT_IEC, type); }

static const char *name_type_of(const KlExpr *expr) {
  return kl_expr_is_place(expr) || expr->type == KL_TYPE_COMPOUND
             ? kl_shape_get_name(kl_iec_get_shape(expr))
             : name_type(kl_iec_get_own_type(expr));
}

static void advise_conversion(KlChecker *checker, const KlExpr *expr, KlType type) {
  if (is_whole_literal(expr) && type == KL_TYPE_TIME)
    kl_diagnostics_note(checker->diagnostics, _("a TIME is written as in T#5s"));
  else if (expr->type != KL_TYPE_COMPOUND && type != KL_TYPE_COMPOUND)
    kl_diagnostics_note(checker->diagnostics, _("write “%s_TO_%s(…)” if that is meant"),
                        name_type(kl_iec_get_own_type(expr)), name_type(type));
}

KlExpr *kl_iec_convert(KlChecker *checker, KlExpr *expr, const KlShape *shape) {
  if (expr->type == KL_TYPE_NONE || shape->type == KL_TYPE_NONE)
    return kl_expr_new_error(checker->tree, expr->origin);
  KlFit fit = kl_iec_fit(expr, shape->type);
  if (fit == KL_FIT_NEVER ||
      (shape->type == KL_TYPE_COMPOUND && !kl_shapes_are_same(kl_iec_get_shape(expr), shape))) {
    KlExpr *error =
        KL_IEC_ERROR(checker, expr->origin, "type-mismatch", _("this is %s, but %s is needed here"),
                     name_type_of(expr), kl_shape_get_name(shape));
    advise_conversion(checker, expr, shape->type);
    return error;
  }
  if (fit == KL_FIT_NARROWING) {
    kl_diagnostics_warning(checker->diagnostics, expr->origin, "narrowing",
                           _("%s becomes %s here, which may not hold its value"),
                           name_type_of(expr), kl_shape_get_name(shape));
    advise_conversion(checker, expr, shape->type);
  }
  return cast(checker, expr, shape->type);
}

/* Operators */

static KlExpr *refuse(KlChecker *checker, const KlExpr *expr) {
  const char *sign = kl_operator_spell(expr->op);
  if (expr->right == NULL || expr->left->type == expr->right->type)
    return KL_IEC_ERROR(checker, expr->origin, "type-mismatch", _("“%s” does not take %s"), sign,
                        name_type_of(expr->left));
  return KL_IEC_ERROR(checker, expr->origin, "type-mismatch", _("“%s” does not take %s and %s"),
                      sign, name_type_of(expr->left), name_type_of(expr->right));
}

static KlExpr *finish_in(KlChecker *checker, KlExpr *expr, KlType type) {
  expr->left = cast(checker, expr->left, type);
  if (expr->right != NULL)
    expr->right = cast(checker, expr->right, type);
  return kl_checker_finish_operation(checker, expr);
}

/* A literal takes the type of its partner, if that can hold it. */
static KlType find_operand_type(const KlExpr *operand, const KlExpr *partner) {
  return is_whole_literal(operand) && kl_value_fits(operand->constant, partner->type)
             ? partner->type
             : kl_iec_get_own_type(operand);
}

static KlExpr *check_integers(KlChecker *checker, KlExpr *expr) {
  KlExpr *left = expr->left, *right = expr->right != NULL ? expr->right : left;
  KlType type = kl_iec_join_types(find_operand_type(left, right), find_operand_type(right, left));
  if (is_whole_literal(left) && is_whole_literal(right))
    return finish_in(checker, expr, expr->op == KL_OPERATOR_NEGATE ? KL_TYPE_I64 : type);
  if (kl_type_size(type) >= kl_type_size(KL_TYPE_I32) || kl_operator_is_bitwise(expr->op))
    return finish_in(checker, expr, type);
  bool is_constant = left->kind == KL_EXPR_CONSTANT && right->kind == KL_EXPR_CONSTANT;
  bool shows_width = is_constant || kl_operator_is_division(expr->op) ||
                     (kl_operator_is_comparison(expr->op) && (left->may_widen || right->may_widen));
  KlExpr *result = finish_in(checker, expr, shows_width ? KL_TYPE_I32 : type);
  if (result->type == KL_TYPE_BOOL ||
      (result->kind == KL_EXPR_CONSTANT && !kl_value_fits(result->constant, type)))
    return result;
  result = kl_checker_convert(checker, result, type);
  result->may_widen = result->kind == KL_EXPR_OPERATION;
  return result;
}

static KlExpr *check_reals(KlChecker *checker, KlExpr *expr) {
  if (kl_operator_is_bitwise(expr->op) || expr->op == KL_OPERATOR_MODULO)
    return refuse(checker, expr);
  if (expr->left->may_widen)
    expr->left = promote(checker, expr->left);
  if (expr->right != NULL && expr->right->may_widen)
    expr->right = promote(checker, expr->right);
  return kl_check_arithmetic(checker, expr);
}

static KlExpr *scale_time(KlChecker *checker, KlExpr *expr) {
  if (!kl_type_is_real(expr->left->type) && !kl_type_is_real(expr->right->type))
    return finish_in(checker, expr, KL_TYPE_TIME);
  KlExprList product = kl_expr_list_new(checker->tree, 1);
  product.items[0] = finish_in(checker, expr, KL_TYPE_F64);
  KlName name = kl_tree_make_name(checker->tree, "LREAL_TO_LINT", expr->origin);
  KlExpr *rounded =
      kl_checker_finish_call(checker, kl_expr_new_call(checker->tree, name, product, expr->origin),
                             kl_catalogue_find_in(KL_DIALECT_IEC, name.key));
  return kl_checker_convert(checker, rounded, KL_TYPE_TIME);
}

static KlExpr *check_times(KlChecker *checker, KlExpr *expr) {
  KlType left = expr->left->type, right = expr->right != NULL ? expr->right->type : left;
  KlOperator op = expr->op;
  bool is_additive = op == KL_OPERATOR_ADD || op == KL_OPERATOR_SUBTRACT;
  if (left == right && kl_operator_is_comparison(op))
    return finish_in(checker, expr, left);
  if (right == KL_TYPE_TIME && kl_type_is_temporal(left) &&
      (is_additive || op == KL_OPERATOR_NEGATE))
    return finish_in(checker, expr, left);
  if (left == right && op == KL_OPERATOR_SUBTRACT)
    return finish_in(checker, expr, KL_TYPE_TIME);
  if ((left == KL_TYPE_TIME && kl_type_is_number(right) &&
       (op == KL_OPERATOR_MULTIPLY || op == KL_OPERATOR_DIVIDE)) ||
      (right == KL_TYPE_TIME && kl_type_is_number(left) && op == KL_OPERATOR_MULTIPLY))
    return scale_time(checker, expr);
  return refuse(checker, expr);
}

static KlExpr *check_not(KlChecker *checker, KlExpr *expr) {
  KlExpr *operand = expr->left;
  KlType wanted = checker->wanted != NULL ? checker->wanted->type : KL_TYPE_NONE;
  if (is_whole_literal(operand) && kl_iec_fit(operand, wanted) == KL_FIT_SILENT &&
      !kl_type_is_real(wanted))
    operand = kl_checker_convert(checker, operand, wanted);
  if (operand->type != KL_TYPE_BOOL && !kl_type_is_integer(operand->type))
    return refuse(checker, expr);
  return kl_checker_finish_operation(
      checker, kl_checker_make_unary(checker, KL_OPERATOR_NOT, operand, expr->origin));
}

KlExpr *kl_iec_operate(KlChecker *checker, KlOperator op, KlExpr *left, KlExpr *right,
                       KlOrigin origin) {
  const KlExpr *other = right != NULL ? right : left;
  if (left->type == KL_TYPE_NONE || other->type == KL_TYPE_NONE)
    return kl_expr_new_error(checker->tree, origin);
  KlExpr *expr = kl_expr_new_operation(checker->tree, op, left, right, origin);
  if (!kl_expr_check_height(expr, checker->diagnostics))
    return kl_expr_new_error(checker->tree, origin);
  if (op == KL_OPERATOR_NOT)
    return check_not(checker, expr);
  if (kl_type_is_temporal(left->type) || kl_type_is_temporal(other->type))
    return check_times(checker, expr);
  if (kl_type_is_integer(left->type) && kl_type_is_integer(other->type))
    return check_integers(checker, expr);
  if (kl_type_is_number(left->type) && kl_type_is_number(other->type))
    return check_reals(checker, expr);
  if (kl_iec_fit(left, KL_TYPE_BOOL) == KL_FIT_SILENT &&
      kl_iec_fit(other, KL_TYPE_BOOL) == KL_FIT_SILENT &&
      (kl_operator_is_bitwise(op) || kl_operator_is_comparison(op)))
    return finish_in(checker, expr, KL_TYPE_BOOL);
  if (left->type == KL_TYPE_STRING && other->type == KL_TYPE_STRING &&
      kl_operator_is_comparison(op))
    return finish_in(checker, expr, KL_TYPE_STRING);
  return refuse(checker, expr);
}

static KlExpr *check_operation(KlChecker *checker, KlExpr *expr) {
  const KlShape *wanted = kl_operator_is_comparison(expr->op) ? NULL : checker->wanted;
  KlExpr *left = kl_iec_check_expression(checker, expr->left, wanted);
  if (!left->is_literal && !left->is_flexible && !kl_type_is_temporal(left->type))
    wanted = kl_iec_get_shape(left);
  KlExpr *right =
      expr->right != NULL ? kl_iec_check_expression(checker, expr->right, wanted) : NULL;
  return kl_iec_operate(checker, expr->op, left, right, expr->origin);
}

KlExpr *kl_iec_check_expression(KlChecker *checker, KlExpr *expr, const KlShape *wanted) {
  const KlShape *outer = checker->wanted;
  checker->wanted = wanted;
  if (expr->kind == KL_EXPR_NAME || expr->kind == KL_EXPR_PART)
    expr = kl_iec_check_path(checker, expr);
  else if (expr->kind == KL_EXPR_CALL && expr->type == KL_TYPE_NONE)
    expr = kl_iec_check_call(checker, expr);
  else if (expr->kind == KL_EXPR_OPERATION && expr->type == KL_TYPE_NONE)
    expr = check_operation(checker, expr);
  checker->wanted = outer;
  return expr;
}
