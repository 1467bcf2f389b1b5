/* Which values fit which types, and the nodes that convert them. */
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static bool is_integer_literal(const KlExpr *expr) {
  return expr->is_literal && kl_type_is_integer(expr->type);
}

bool kl_expr_is_logical_literal(const KlExpr *expr) {
  return is_integer_literal(expr) && (expr->constant.integer == 0 || expr->constant.integer == 1);
}

KlFit kl_expr_fit(const KlExpr *expr, KlType type) {
  if (expr->type == type || (expr->is_loose && type != KL_TYPE_STRING))
    return KL_FIT_SILENT;
  if (type == KL_TYPE_BOOL && kl_expr_is_logical_literal(expr))
    return KL_FIT_SILENT;
  /* КРУГОЛ has no TIME or DATETIME, so it sees their milliseconds. */
  if (kl_type_is_temporal(type) && kl_type_is_number(expr->type))
    return KL_FIT_SILENT;
  if (kl_type_is_temporal(expr->type) && kl_type_is_number(type))
    return type == KL_TYPE_F64 ? KL_FIT_SILENT : KL_FIT_NARROWING;
  if (!kl_type_is_number(expr->type) || !kl_type_is_number(type))
    return KL_FIT_NEVER;
  return type > expr->type || (expr->is_flexible && kl_type_is_real(type)) ? KL_FIT_SILENT
                                                                           : KL_FIT_NARROWING;
}

KlFit kl_checker_fit(const KlChecker *checker, const KlExpr *expr, KlType type) {
  if (kl_checker_is_iec(checker))
    return kl_iec_fit(expr, type);
  if (!kl_checker_is_strict(checker))
    return kl_expr_fit(expr, type);
  if (kl_type_widen(expr->type) != kl_type_widen(type))
    return KL_FIT_NEVER;
  return type == kl_type_widen(type) ? KL_FIT_SILENT : KL_FIT_NARROWING;
}

static KlExpr *convert_constant(KlChecker *checker, KlExpr *expr, KlType type) {
  KlValue value = kl_value_convert(expr->constant, type);
  if (type == KL_TYPE_F32 && expr->is_flexible && !isfinite(value.f32))
    kl_diagnostics_warning(checker->diagnostics, expr->origin, "narrowing",
                           _("this number is too large for Вещ32 and becomes infinity"));
  expr->constant = value;
  expr->type = type;
  expr->is_flexible = false;
  return expr;
}

/* Gives a flexible real, and all its flexible parts, the width that the context asks for. */
static KlExpr *settle(KlChecker *checker, KlExpr *expr, KlType type) {
  if (expr->kind == KL_EXPR_CONSTANT)
    return convert_constant(checker, expr, type);
  if (expr->op == KL_OPERATOR_CONVERT)
    return kl_checker_convert(checker, expr->left, type);
  expr->is_flexible = false;
  expr->left = settle(checker, expr->left, type);
  if (expr->right != NULL)
    expr->right = settle(checker, expr->right, type);
  return kl_checker_finish_operation(checker, expr);
}

KlExpr *kl_checker_convert(KlChecker *checker, KlExpr *expr, KlType type) {
  if (expr->is_flexible)
    expr = settle(checker, expr, kl_type_is_real(type) ? type : KL_TYPE_F64);
  if (expr->type == type || expr->type == KL_TYPE_NONE)
    return expr;
  if (expr->kind == KL_EXPR_CONSTANT)
    return convert_constant(checker, expr, type);
  KlExpr *conversion =
      kl_expr_new_operation(checker->tree, KL_OPERATOR_CONVERT, expr, NULL, expr->origin);
  conversion->type = type;
  /* There is at most one between two operators, so it need not count against their limit. */
  conversion->height = expr->height;
  return conversion;
}

bool kl_expr_literal_fits(const KlExpr *expr, KlType type) {
  if (!is_integer_literal(expr))
    return false;
  int64_t integer = expr->constant.integer;
  return kl_value_integer(type, integer).integer == integer ||
         (type == KL_TYPE_I16 && integer >= 0 && integer <= UINT16_MAX);
}

static const char *name_type_of(const KlExpr *expr) {
  return kl_type_name(expr->is_flexible ? KL_TYPE_F32 : expr->type);
}

static void warn_of_narrowing(KlChecker *checker, const KlExpr *expr, KlType type) {
  if (kl_type_is_real(expr->type) && kl_type_is_integer(type)) {
    kl_diagnostics_warning(checker->diagnostics, expr->origin, "narrowing",
                           _("a real number becomes %s here, and loses its fraction"),
                           kl_type_name(type));
    if (type == KL_TYPE_I16)
      kl_diagnostics_note(checker->diagnostics, _("write “вц(…)” if that is meant"));
  } else {
    kl_diagnostics_warning(checker->diagnostics, expr->origin, "narrowing",
                           _("%s becomes %s here, which may not hold its value"),
                           name_type_of(expr), kl_type_name(type));
  }
}

static void report_mismatch(KlChecker *checker, const KlExpr *expr, KlType type) {
  if (expr->kind == KL_EXPR_OUTPUT) {
    kl_diagnostics_error(checker->diagnostics, expr->origin, "type-mismatch",
                         _("result %u is %s, but this variable is %s"), expr->output + 1,
                         name_type_of(expr), kl_type_name(type));
    return;
  }
  kl_diagnostics_error(checker->diagnostics, expr->origin, "type-mismatch",
                       _("this is %s, but %s is needed here"), name_type_of(expr),
                       kl_type_name(type));
  if (type == KL_TYPE_BOOL && expr->kind == KL_EXPR_OPERATION && kl_operator_is_bitwise(expr->op))
    kl_diagnostics_note(checker->diagnostics, _("compare it with zero, in brackets: “(…) # 0”"));
  else if (type == KL_TYPE_BOOL && kl_type_is_number(expr->type))
    kl_diagnostics_note(checker->diagnostics, expr->is_literal
                                                  ? _("the logical values are 0 and 1")
                                                  : _("compare it with zero: “… # 0”"));
  else if (expr->type == KL_TYPE_BOOL && kl_type_is_number(type))
    kl_diagnostics_note(checker->diagnostics, _("“%s(…)” makes a number of a logical value"),
                        kl_type_is_real(type) ? "лв" : "лц");
}

KlExpr *kl_check_conversion(KlChecker *checker, KlExpr *expr, KlType type) {
  if (expr->type == KL_TYPE_NONE || type == KL_TYPE_NONE)
    return kl_expr_new_error(checker->tree, expr->origin);
  if (kl_checker_is_iec(checker))
    return kl_iec_convert(checker, expr, kl_shape_of_type(type));
  if (kl_checker_is_strict(checker))
    return kl_check_strict_conversion(checker, expr, type);
  KlFit fit = kl_expr_fit(expr, type);
  if (fit == KL_FIT_NEVER) {
    report_mismatch(checker, expr, type);
    return kl_expr_new_error(checker->tree, expr->origin);
  }
  if (fit == KL_FIT_NARROWING && !kl_expr_literal_fits(expr, type))
    warn_of_narrowing(checker, expr, type);
  return kl_checker_convert(checker, expr, type);
}
