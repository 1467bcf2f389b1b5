/* The types of operators' operands and results, and the folding of constants. */
#include "engine/lang/check/checker.h"

#include <glib/gi18n-lib.h>

static bool is_constant(const KlExpr *expr) {
  return expr == NULL || expr->kind == KL_EXPR_CONSTANT;
}

static void warn_if_wrapped(KlChecker *checker, const KlExpr *expr, KlValue a, KlValue b,
                            KlValue result) {
  KlValue exact = kl_operator_apply(expr->op, kl_value_convert(a, KL_TYPE_I64),
                                    kl_value_convert(b, KL_TYPE_I64));
  if (exact.integer == result.integer)
    return;
  g_autofree char *exact_text = kl_value_format(exact);
  g_autofree char *result_text = kl_value_format(result);
  kl_diagnostics_warning(checker->diagnostics, expr->origin, "overflow",
                         _("%s does not fit %s, so this gives %s"), exact_text,
                         kl_checker_name_type(checker, result.type), result_text);
}

static KlExpr *fold(KlChecker *checker, const KlExpr *expr) {
  const KlExpr *right = expr->right != NULL ? expr->right : expr->left;
  KlValue result = kl_operator_apply(expr->op, expr->left->constant, right->constant);
  if (kl_type_is_integer(result.type) && result.type != KL_TYPE_U64)
    warn_if_wrapped(checker, expr, expr->left->constant, right->constant, result);
  KlExpr *folded = kl_expr_new_constant(checker->tree, result, expr->origin);
  folded->is_literal = expr->left->is_literal && right->is_literal;
  return folded;
}

/* The manuals write "пл1 = 1" for "пл1". Returns NULL if `expr` is no such comparison. */
static KlExpr *simplify_logical_comparison(KlExpr *expr) {
  bool is_equality = expr->op == KL_OPERATOR_EQUAL || expr->op == KL_OPERATOR_NOT_EQUAL;
  if (!is_equality || expr->left->type != KL_TYPE_BOOL || expr->right->kind != KL_EXPR_CONSTANT)
    return NULL;
  if ((expr->op == KL_OPERATOR_EQUAL) == (expr->right->constant.integer == 1)) {
    expr->left->origin = expr->origin;
    expr->left->is_loose = false;
    return expr->left;
  }
  expr->op = KL_OPERATOR_NOT;
  expr->right = NULL;
  return expr;
}

KlExpr *kl_checker_finish_operation(KlChecker *checker, KlExpr *expr) {
  expr->type = kl_operator_is_comparison(expr->op) ? KL_TYPE_BOOL : expr->left->type;
  kl_expr_adopt(expr, expr->left);
  kl_expr_adopt(expr, expr->right);
  if (kl_operator_is_division(expr->op) &&
      (!is_constant(expr->right) || kl_value_to_double(expr->right->constant) == 0)) {
    if (is_constant(expr->right))
      kl_diagnostics_warning(checker->diagnostics, expr->origin, "division-by-zero",
                             _("division by zero"));
    expr->has_effects = true;
    return expr;
  }
  if (is_constant(expr->left) && is_constant(expr->right))
    return fold(checker, expr);
  KlExpr *simpler = simplify_logical_comparison(expr);
  return simpler != NULL ? simpler : expr;
}

/* The machine's NOT is logical, so an integer's is an exclusive or with all ones. */
KlExpr *kl_checker_make_unary(KlChecker *checker, KlOperator op, KlExpr *operand, KlOrigin origin) {
  if (op != KL_OPERATOR_NOT || !kl_type_is_integer(operand->type))
    return kl_expr_new_operation(checker->tree, op, operand, NULL, origin);
  KlExpr *ones = kl_expr_new_constant(checker->tree, kl_value_integer(operand->type, -1), origin);
  return kl_expr_new_operation(checker->tree, KL_OPERATOR_XOR, operand, ones, origin);
}

static KlExpr *reject(KlChecker *checker, const KlExpr *operand, const char *message) {
  kl_diagnostics_error(checker->diagnostics, operand->origin, "type-mismatch", "%s", message);
  return kl_expr_new_error(checker->tree, operand->origin);
}

/* An operand of arithmetic, or of a comparison of numbers. */
static KlExpr *require_number(KlChecker *checker, KlExpr *operand) {
  if (kl_type_is_number(operand->type))
    return operand;
  if (kl_type_is_temporal(operand->type))
    return kl_checker_convert(checker, operand, KL_TYPE_F64);
  if (operand->type == KL_TYPE_STRING)
    return reject(checker, operand, _("this is a string, but a number is needed here"));
  return kl_check_conversion(checker, operand, KL_TYPE_I16);
}

static KlExpr *require_integer(KlChecker *checker, KlExpr *operand, KlType partner) {
  if (kl_type_is_integer(operand->type))
    return operand;
  if (operand->is_loose)
    return kl_checker_convert(checker, operand, partner == KL_TYPE_I32 ? KL_TYPE_I32 : KL_TYPE_I16);
  return reject(checker, operand, _("“&” and “|” take logical values or integers"));
}

/* Marks an integer as a part of a flexible real, to be converted when that is settled. */
static KlExpr *make_flexible(KlChecker *checker, KlExpr *operand) {
  if (operand->is_flexible)
    return operand;
  operand = kl_checker_convert(checker, operand, KL_TYPE_F64);
  operand->is_flexible = true;
  return operand;
}

static KlExpr *convert_operands(KlChecker *checker, KlExpr *expr, KlType type) {
  expr->left = kl_check_conversion(checker, expr->left, type);
  if (expr->right != NULL)
    expr->right = kl_check_conversion(checker, expr->right, type);
  if (expr->left->type == KL_TYPE_NONE ||
      (expr->right != NULL && expr->right->type == KL_TYPE_NONE))
    return kl_expr_new_error(checker->tree, expr->origin);
  return kl_checker_finish_operation(checker, expr);
}

static void warn_if_never_equal(KlChecker *checker, const KlExpr *word, const KlExpr *literal) {
  if (word->type != KL_TYPE_I16 || word->kind == KL_EXPR_CONSTANT || !literal->is_literal ||
      literal->type != KL_TYPE_I32 || literal->constant.integer <= INT16_MAX ||
      literal->constant.integer > UINT16_MAX)
    return;
  kl_diagnostics_warning(checker->diagnostics, literal->origin, "out-of-range",
                         _("a Цел16 is always less than this"));
  kl_diagnostics_note(checker->diagnostics, _("with the same bits it is %d"),
                      (int)kl_value_integer(KL_TYPE_I16, literal->constant.integer).integer);
}

static KlExpr *check_numbers(KlChecker *checker, KlExpr *expr) {
  bool is_bitwise = kl_operator_is_bitwise(expr->op);
  KlExpr *left = expr->left = is_bitwise ? require_integer(checker, expr->left, expr->right->type)
                                         : require_number(checker, expr->left);
  KlExpr *right = expr->right = is_bitwise ? require_integer(checker, expr->right, left->type)
                                           : require_number(checker, expr->right);
  if (left->type == KL_TYPE_NONE || right->type == KL_TYPE_NONE)
    return kl_expr_new_error(checker->tree, expr->origin);
  if (kl_operator_is_comparison(expr->op)) {
    warn_if_never_equal(checker, left, right);
    warn_if_never_equal(checker, right, left);
  }
  if (!left->is_flexible && !right->is_flexible)
    return convert_operands(checker, expr, MAX(left->type, right->type));

  const KlExpr *other = left->is_flexible ? right : left;
  if (kl_type_is_real(other->type) && !other->is_flexible)
    return convert_operands(checker, expr, other->type);
  if (kl_operator_is_comparison(expr->op))
    return convert_operands(checker, expr, KL_TYPE_F64);
  expr->left = make_flexible(checker, left);
  expr->right = make_flexible(checker, right);
  expr->type = KL_TYPE_F64;
  expr->is_flexible = true;
  return expr;
}

static bool is_strictly_logical(const KlExpr *operand) {
  return operand->type == KL_TYPE_BOOL && !operand->is_loose;
}

/* A logical literal is a comparison that was folded, as in "пц1 & 4 # 0". */
static bool is_comparison_result(const KlExpr *operand) {
  if (operand->kind == KL_EXPR_CONSTANT)
    return operand->is_literal && operand->type == KL_TYPE_BOOL;
  return operand->kind == KL_EXPR_OPERATION && kl_operator_is_comparison(operand->op);
}

static KlExpr *check_binary(KlChecker *checker, KlExpr *expr) {
  const KlExpr *left = expr->left;
  const KlExpr *right = expr->right;
  bool is_comparison = kl_operator_is_comparison(expr->op);
  if (is_comparison && left->type == KL_TYPE_STRING && right->type == KL_TYPE_STRING) {
    if (expr->op != KL_OPERATOR_EQUAL && expr->op != KL_OPERATOR_NOT_EQUAL)
      return reject(checker, expr, _("strings are compared only with “=” and “#”"));
    return kl_checker_finish_operation(checker, expr);
  }
  if (!is_comparison && !kl_operator_is_bitwise(expr->op))
    return check_numbers(checker, expr);
  if (is_comparison && is_comparison_result(left) &&
      kl_expr_fit(right, KL_TYPE_BOOL) != KL_FIT_SILENT)
    return reject(checker, expr, _("comparisons do not chain: write “а < б & б < в”"));
  if (!is_comparison && kl_type_is_integer(left->type) && is_comparison_result(right) &&
      kl_expr_fit(left, KL_TYPE_BOOL) != KL_FIT_SILENT) {
    KlExpr *error = kl_check_conversion(checker, expr->left, KL_TYPE_BOOL);
    kl_diagnostics_note(
        checker->diagnostics,
        _("a comparison comes before “&” and “|”; to test bits, write “(а & 4) # 0”"));
    return error;
  }
  bool both_may_be_logical = kl_expr_fit(left, KL_TYPE_BOOL) == KL_FIT_SILENT &&
                             kl_expr_fit(right, KL_TYPE_BOOL) == KL_FIT_SILENT;
  if (is_strictly_logical(left) || is_strictly_logical(right) ||
      (both_may_be_logical && (left->type == KL_TYPE_BOOL || right->type == KL_TYPE_BOOL)))
    return convert_operands(checker, expr, KL_TYPE_BOOL);
  return check_numbers(checker, expr);
}

static KlExpr *check_unary(KlChecker *checker, KlExpr *expr) {
  if (expr->op == KL_OPERATOR_NOT)
    return convert_operands(checker, expr, KL_TYPE_BOOL);
  expr->left = require_number(checker, expr->left);
  if (!expr->left->is_flexible)
    return convert_operands(checker, expr, expr->left->type);
  expr->type = KL_TYPE_F64;
  expr->is_flexible = true;
  return expr;
}

KlExpr *kl_check_arithmetic(KlChecker *checker, KlExpr *expr) {
  return (expr->right != NULL ? check_numbers : check_unary)(checker, expr);
}

KlExpr *kl_check_operation(KlChecker *checker, KlExpr *expr) {
  if (expr->left->type == KL_TYPE_NONE ||
      (expr->right != NULL && expr->right->type == KL_TYPE_NONE))
    return kl_expr_new_error(checker->tree, expr->origin);
  kl_expr_adopt(expr, expr->left);
  kl_expr_adopt(expr, expr->right);
  if (!kl_expr_check_height(expr, checker->diagnostics))
    return kl_expr_new_error(checker->tree, expr->origin);
  if (kl_checker_is_strict(checker))
    return kl_check_strict_operation(checker, expr);
  return expr->right != NULL ? check_binary(checker, expr) : check_unary(checker, expr);
}
