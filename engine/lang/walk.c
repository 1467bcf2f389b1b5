#include "engine/lang/walk.h"

static bool is_changed_by_callee(const KlInvocation *call, uint32_t argument) {
  return call->function != NULL && argument < kl_pin_count(call->function->inputs) &&
         (call->function->inputs[argument].flags & KL_PIN_VARIABLE) != 0;
}

static void walk(const KlExpr *expr, bool is_target, KlExprFunc func, void *data) {
  if (expr == NULL)
    return;
  func(expr, is_target, data);
  if (expr->kind == KL_EXPR_OPERATION) {
    walk(expr->left, false, func, data);
    walk(expr->right, false, func, data);
  }
  for (const KlSubscript *subscript = expr->kind == KL_EXPR_ELEMENT ? expr->subscripts : NULL;
       subscript != NULL; subscript = subscript->outer)
    walk(subscript->index, false, func, data);
  if (expr->kind == KL_EXPR_SEQUENCE) {
    kl_statements_walk(expr->steps, func, data);
    walk(expr->result, false, func, data);
  }
  for (uint32_t i = 0; expr->kind == KL_EXPR_CALL && i < expr->call->arguments.count; i++)
    walk(expr->call->arguments.items[i], is_changed_by_callee(expr->call, i), func, data);
}

void kl_expr_walk(const KlExpr *expr, KlExprFunc func, void *data) {
  walk(expr, false, func, data);
}

void kl_statement_walk(const KlStatement *statement, KlExprFunc func, void *data) {
  switch (statement->kind) {
  case KL_STATEMENT_ASSIGN:
    walk(statement->assign.target, true, func, data);
    walk(statement->assign.value, false, func, data);
    break;
  case KL_STATEMENT_CALL:
    for (uint32_t i = 0; i < statement->call.targets.count; i++)
      walk(statement->call.targets.items[i], true, func, data);
    walk(statement->call.call, false, func, data);
    break;
  case KL_STATEMENT_IF:
  case KL_STATEMENT_WHILE:
  case KL_STATEMENT_REPEAT:
    walk(statement->branch.condition, false, func, data);
    break;
  case KL_STATEMENT_FOR:
    walk(statement->count.counter, true, func, data);
    walk(statement->count.first, false, func, data);
    walk(statement->count.last, false, func, data);
    walk(statement->count.step, false, func, data);
    break;
  case KL_STATEMENT_CASE:
    walk(statement->choice.selector, false, func, data);
    break;
  case KL_STATEMENT_GROUP:
    kl_statements_walk(statement->group, func, data);
    break;
  case KL_STATEMENT_BREAK:
  case KL_STATEMENT_CONTINUE:
  case KL_STATEMENT_RETURN:
    break;
  }
}

static void walk_inside(const KlStatement *statement, KlExprFunc func, void *data) {
  switch (statement->kind) {
  case KL_STATEMENT_IF:
  case KL_STATEMENT_WHILE:
  case KL_STATEMENT_REPEAT:
    for (const KlStatement *arm = statement; arm != NULL; arm = arm->branch.else_if) {
      if (arm != statement)
        kl_statement_walk(arm, func, data);
      kl_statements_walk(arm->branch.body, func, data);
      kl_statements_walk(arm->branch.otherwise, func, data);
    }
    break;
  case KL_STATEMENT_FOR:
    kl_statements_walk(statement->count.body, func, data);
    break;
  case KL_STATEMENT_CASE:
    for (const KlCaseArm *arm = statement->choice.arms; arm != NULL; arm = arm->next)
      kl_statements_walk(arm->body, func, data);
    kl_statements_walk(statement->choice.otherwise, func, data);
    break;
  default:
    break;
  }
}

void kl_statements_walk(const KlStatement *first, KlExprFunc func, void *data) {
  for (const KlStatement *statement = first; statement != NULL; statement = statement->next) {
    kl_statement_walk(statement, func, data);
    walk_inside(statement, func, data);
  }
}
