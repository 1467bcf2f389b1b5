#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

/* Turns a name into the variable that it stands for, in place. */
static KlExpr *resolve(KlChecker *checker, KlExpr *expr) {
  if (expr->kind != KL_EXPR_NAME)
    return expr;
  KlVariable *variable = kl_check_variable_name(checker, expr->name);
  KlVariable *member = variable != NULL && expr->member != NULL
                           ? kl_variable_find_member(variable, expr->member->key)
                           : NULL;
  if (variable != NULL && expr->member != NULL)
    variable = member != NULL ? member : kl_check_attribute(checker, variable, expr->member);
  if (variable != NULL && variable->type == KL_TYPE_COMPOUND)
    return KL_IEC_ERROR(checker, expr->origin, "type-mismatch",
                        _("this is %s, which only IEC 61131-3 can use whole"),
                        kl_shape_get_name(variable->shape));
  if (variable == NULL || variable->type == KL_TYPE_NONE)
    return kl_expr_new_error(checker->tree, expr->origin);
  expr->kind = KL_EXPR_VARIABLE;
  expr->type = variable->type;
  expr->variable = variable;
  expr->is_loose = variable->storage == KL_STORAGE_ATTRIBUTE && variable->attribute == NULL;
  return expr;
}

static KlExpr *check_reference(KlChecker *checker, KlExpr *expr) {
  expr = resolve(checker, expr);
  if (expr->kind != KL_EXPR_VARIABLE)
    return expr;
  expr->variable->is_read = true;
  const KlExpr *value = expr->variable->initial;
  if (expr->variable->storage != KL_STORAGE_CONSTANT || value == NULL)
    return expr;
  if (value->kind != KL_EXPR_CONSTANT)
    return kl_expr_new_error(checker->tree, expr->origin);
  return kl_expr_new_constant(checker->tree, value->constant, expr->origin);
}

static KlExpr *check_call_for_value(KlChecker *checker, KlExpr *expr) {
  expr = kl_check_call(checker, expr);
  if (expr->kind != KL_EXPR_CALL || kl_invocation_count_outputs(expr->call) > 0)
    return expr;
  kl_diagnostics_error(checker->diagnostics, expr->origin, "result-count",
                       _("“%s” gives no result"), expr->call->name.text);
  return kl_expr_new_error(checker->tree, expr->origin);
}

/* In Каскад, a call with no arguments needs no brackets. */
static KlExpr *expose_call(KlChecker *checker, KlExpr *expr) {
  if (expr->kind != KL_EXPR_NAME || expr->member != NULL || !kl_checker_is_strict(checker) ||
      !kl_checker_names_callee(checker, expr->name))
    return expr;
  return kl_expr_new_call(checker->tree, *expr->name, (KlExprList){ 0 }, expr->origin);
}

KlExpr *kl_check_expression(KlChecker *checker, KlExpr *expr) {
  if (kl_checker_is_iec(checker))
    return kl_iec_check_expression(checker, expr, NULL);
  expr = expose_call(checker, expr);
  switch (expr->kind) {
  case KL_EXPR_NAME:
    return check_reference(checker, expr);
  case KL_EXPR_CALL:
    return check_call_for_value(checker, expr);
  case KL_EXPR_OPERATION:
    expr->left = kl_check_expression(checker, expr->left);
    if (expr->right != NULL)
      expr->right = kl_check_expression(checker, expr->right);
    return kl_check_operation(checker, expr);
  default:
    return expr;
  }
}

KlExpr *kl_check_value(KlChecker *checker, KlExpr *expr, KlType type) {
  expr = kl_checker_is_iec(checker) ? kl_iec_check_expression(checker, expr, kl_shape_of_type(type))
                                    : kl_check_expression(checker, expr);
  return kl_check_conversion(checker, expr, type);
}

static void note_write_to_counter(KlChecker *checker, const KlExpr *target) {
  bool is_counter = false;
  for (KlCountedLoop *loop = checker->counted_loop; loop != NULL; loop = loop->outer) {
    const KlExpr *counter = loop->statement->count.counter;
    if (counter->kind == KL_EXPR_VARIABLE && counter->variable == target->variable)
      is_counter = loop->is_disturbed = true;
  }
  /* Каскад's manual allows it in so many words. */
  if (is_counter && !kl_checker_is_strict(checker))
    kl_diagnostics_warning(
        checker->diagnostics, target->origin, "counter-changed",
        _("“%s” counts the passes of a loop; changing it does not change their number"),
        target->variable->name.text);
}

bool kl_checker_admit_target(KlChecker *checker, const KlExpr *expr) {
  if (!kl_expr_is_place(expr)) {
    if (expr->kind != KL_EXPR_ERROR)
      kl_diagnostics_error(checker->diagnostics, expr->origin, "not-a-variable",
                           _("a value goes into this, so it must be a variable"));
    return false;
  }
  const KlVariable *variable = expr->variable;
  if (variable->storage != KL_STORAGE_CONSTANT)
    return true;
  kl_diagnostics_error(checker->diagnostics, expr->origin, "constant-changed",
                       _("“%s” is a constant, so it cannot be changed"),
                       kl_expr_get_reach(expr)->name.text);
  kl_diagnostics_note_at(checker->diagnostics, variable->name.origin, _("it is declared here"));
  return false;
}

KlExpr *kl_check_target(KlChecker *checker, KlExpr *expr) {
  if (kl_checker_is_iec(checker))
    return kl_iec_check_target(checker, expr, NULL);
  expr = resolve(checker, expr);
  if (!kl_checker_admit_target(checker, expr))
    return kl_expr_new_error(checker->tree, expr->origin);
  expr->variable->is_written = true;
  note_write_to_counter(checker, expr);
  return expr;
}
