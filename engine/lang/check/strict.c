/* Каскад's typing: operands are of one type, and only functions convert. */
#include "engine/lang/check/checker.h"

#include <glib/gi18n-lib.h>

static const char *find_converter(KlType from, KlType to) {
  static const struct {
    KlType from, to;
    const char *name;
  } converters[] = {
    { KL_TYPE_F64, KL_TYPE_I32, "F_I" },    { KL_TYPE_F64, KL_TYPE_BOOL, "F_B" },
    { KL_TYPE_F64, KL_TYPE_TIME, "F_Tm" },  { KL_TYPE_F64, KL_TYPE_DATETIME, "F_DT" },
    { KL_TYPE_I32, KL_TYPE_F64, "I_F" },    { KL_TYPE_I32, KL_TYPE_TIME, "I_Tm" },
    { KL_TYPE_I32, KL_TYPE_BOOL, "I_B" },   { KL_TYPE_TIME, KL_TYPE_F64, "Tm_F" },
    { KL_TYPE_TIME, KL_TYPE_BOOL, "Tm_B" }, { KL_TYPE_BOOL, KL_TYPE_F64, "B_F" },
    { KL_TYPE_BOOL, KL_TYPE_I32, "B_I" },   { KL_TYPE_DATETIME, KL_TYPE_F64, "DT_F" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(converters); i++)
    if (converters[i].from == kl_type_widen(from) && converters[i].to == kl_type_widen(to))
      return converters[i].name;
  return NULL;
}

static void advise_conversion(KlChecker *checker, const KlExpr *expr, KlType type) {
  const char *converter = find_converter(expr->type, type);
  bool is_whole_constant = expr->kind == KL_EXPR_CONSTANT && kl_type_is_integer(expr->type);
  if (is_whole_constant && kl_type_is_real(type))
    kl_diagnostics_note(checker->diagnostics, _("a FLOAT is written with a point: “%d.0”"),
                        (int)expr->constant.integer);
  else if (is_whole_constant && type == KL_TYPE_BOOL)
    kl_diagnostics_note(checker->diagnostics, _("a BOOLEAN is written “TRUE” or “FALSE”"));
  else if (is_whole_constant && type == KL_TYPE_TIME)
    kl_diagnostics_note(checker->diagnostics,
                        _("a TIME is written with seconds and milliseconds, as in 0s0 or 12s10"));
  else if (expr->type == KL_TYPE_STRING && type == KL_TYPE_DATETIME)
    kl_diagnostics_note(checker->diagnostics,
                        _("a DATETIME stands between apostrophes, as in '2009-09-01-09:00:00'"));
  else if (converter != NULL)
    kl_diagnostics_note(checker->diagnostics, _("nothing is converted by itself; write “%s(…)”"),
                        converter);
}

KlExpr *kl_check_strict_conversion(KlChecker *checker, KlExpr *expr, KlType type) {
  const char *given = kl_checker_name_type(checker, expr->type);
  const char *wanted = kl_checker_name_type(checker, type);
  if (kl_checker_fit(checker, expr, type) != KL_FIT_NEVER)
    return kl_checker_convert(checker, expr, type);
  if (expr->kind == KL_EXPR_OUTPUT) {
    kl_diagnostics_error(checker->diagnostics, expr->origin, "type-mismatch",
                         _("output %u is %s, but this variable is %s"), expr->output + 1, given,
                         wanted);
  } else {
    kl_diagnostics_error(checker->diagnostics, expr->origin, "type-mismatch",
                         _("this is %s, but %s is needed here"), given, wanted);
    advise_conversion(checker, expr, type);
  }
  return kl_expr_new_error(checker->tree, expr->origin);
}

static bool takes(KlOperator op, KlType type) {
  if (type == KL_TYPE_STRING)
    return op == KL_OPERATOR_EQUAL || op == KL_OPERATOR_NOT_EQUAL;
  if (kl_operator_is_comparison(op))
    return true;
  if (kl_operator_is_bitwise(op) || op == KL_OPERATOR_NOT)
    return type == KL_TYPE_BOOL || type == KL_TYPE_I32;
  if (op == KL_OPERATOR_MODULO)
    return type == KL_TYPE_I32;
  bool is_additive =
      op == KL_OPERATOR_ADD || op == KL_OPERATOR_SUBTRACT || op == KL_OPERATOR_NEGATE;
  return kl_type_is_number(type) || (type == KL_TYPE_TIME && is_additive);
}

static bool is_operation(const KlExpr *expr, bool (*is_kind)(KlOperator)) {
  return expr != NULL && expr->kind == KL_EXPR_OPERATION && is_kind(expr->op);
}

/* "a > 1 AND b > 2" is read as "(a > (1 AND b)) > 2", and goes wrong at one operator or another. */
static bool may_lack_brackets(const KlExpr *expr) {
  if (kl_operator_is_comparison(expr->op))
    return expr->left->type == KL_TYPE_BOOL || is_operation(expr->right, kl_operator_is_bitwise);
  return kl_operator_is_bitwise(expr->op) || expr->op == KL_OPERATOR_NOT;
}

static void report_operands(KlChecker *checker, const KlExpr *expr) {
  const KlExpr *left = expr->left, *right = expr->right != NULL ? expr->right : expr->left;
  const char *left_name = kl_checker_name_type(checker, left->type);
  g_autofree char *text =
      kl_type_widen(left->type) == kl_type_widen(right->type)
          ? g_strdup_printf(_("“%s” does not take %s"), kl_operator_spell(expr->op), left_name)
          : g_strdup_printf(_("“%s” needs operands of one type, not %s and %s"),
                            kl_operator_spell(expr->op), left_name,
                            kl_checker_name_type(checker, right->type));
  if (may_lack_brackets(expr)) {
    kl_diagnostics_error(checker->diagnostics, expr->origin, "type-mismatch",
                         _("%s; comparisons may need brackets, as in “(a > 1) AND (b > 2)”"), text);
    kl_diagnostics_note(checker->diagnostics,
                        _("NOT, AND and OR come before every other operator"));
    return;
  }
  kl_diagnostics_error(checker->diagnostics, expr->origin, "type-mismatch", "%s", text);
  if (left->type == KL_TYPE_DATETIME && !kl_operator_is_comparison(expr->op))
    kl_diagnostics_note(checker->diagnostics, _("DT_Ink moves a date, and DT_Diff subtracts two"));
  else if ((left->type == KL_TYPE_TIME || right->type == KL_TYPE_TIME) &&
           !takes(expr->op, KL_TYPE_TIME))
    kl_diagnostics_note(checker->diagnostics,
                        _("a TIME is scaled as a FLOAT, as in “F_Tm(Tm_F(t) * 2.0)”"));
  else if (kl_type_is_integer(left->type) && takes(expr->op, kl_type_widen(right->type)))
    advise_conversion(checker, left, right->type);
  else if (takes(expr->op, kl_type_widen(left->type)))
    advise_conversion(checker, right, left->type);
}

KlExpr *kl_check_strict_operation(KlChecker *checker, KlExpr *expr) {
  KlType type = kl_type_widen(expr->left->type);
  if (!takes(expr->op, type) || (expr->right != NULL && kl_type_widen(expr->right->type) != type)) {
    report_operands(checker, expr);
    return kl_expr_new_error(checker->tree, expr->origin);
  }
  expr->left = kl_checker_convert(checker, expr->left, type);
  if (expr->right == NULL)
    return kl_checker_finish_operation(
        checker, kl_checker_make_unary(checker, expr->op, expr->left, expr->origin));
  expr->right = kl_checker_convert(checker, expr->right, type);
  return kl_checker_finish_operation(checker, expr);
}
