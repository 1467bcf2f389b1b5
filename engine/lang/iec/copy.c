/* Each instance of a block has its own copy of the body, whose names lead to its own variables. */
#include "engine/lang/iec/syntax.h"

typedef struct {
  KlArena *arena;
  size_t count;
} Copier;

static void *duplicate(Copier *copier, const void *original, size_t size) {
  copier->count++;
  return size > 0 ? memcpy(kl_arena_alloc(copier->arena, size), original, size) : NULL;
}

#define DUPLICATE(copier, original) duplicate(copier, original, sizeof *(original))

static KlExpr *copy_expr(Copier *copier, const KlExpr *original) {
  if (original == NULL)
    return NULL;
  KlExpr *expr = DUPLICATE(copier, original);
  if (expr->kind == KL_EXPR_OPERATION) {
    expr->left = copy_expr(copier, expr->left);
    expr->right = copy_expr(copier, expr->right);
  } else if (expr->kind == KL_EXPR_PART) {
    expr->whole = copy_expr(copier, expr->whole);
    expr->index = copy_expr(copier, expr->index);
  } else if (expr->kind == KL_EXPR_CALL) {
    KlInvocation *call = expr->call = DUPLICATE(copier, expr->call);
    KlExprList *list = &call->arguments;
    call->callee = copy_expr(copier, call->callee);
    list->items = duplicate(copier, list->items, list->count * sizeof(KlExpr *));
    for (uint32_t i = 0; i < list->count; i++)
      list->items[i] = copy_expr(copier, list->items[i]);
  }
  return expr;
}

static KlStatement *copy_list(Copier *copier, const KlStatement *original);

static void copy_branches(Copier *copier, KlStatement *arm) {
  for (; arm != NULL; arm = arm->branch.else_if) {
    arm->branch.condition = copy_expr(copier, arm->branch.condition);
    arm->branch.body = copy_list(copier, arm->branch.body);
    arm->branch.otherwise = copy_list(copier, arm->branch.otherwise);
    if (arm->branch.else_if != NULL)
      arm->branch.else_if = DUPLICATE(copier, arm->branch.else_if);
  }
}

static void copy_choice(Copier *copier, KlStatement *statement) {
  statement->choice.selector = copy_expr(copier, statement->choice.selector);
  statement->choice.otherwise = copy_list(copier, statement->choice.otherwise);
  for (KlCaseArm **arm = &statement->choice.arms; *arm != NULL; arm = &(*arm)->next) {
    *arm = DUPLICATE(copier, *arm);
    (*arm)->body = copy_list(copier, (*arm)->body);
    for (KlCaseLabel **label = &(*arm)->labels; *label != NULL; label = &(*label)->next) {
      *label = DUPLICATE(copier, *label);
      (*label)->written_low = copy_expr(copier, (*label)->written_low);
      (*label)->written_high = copy_expr(copier, (*label)->written_high);
    }
  }
}

static void copy_parts(Copier *copier, KlStatement *statement) {
  switch (statement->kind) {
  case KL_STATEMENT_ASSIGN:
    statement->assign.target = copy_expr(copier, statement->assign.target);
    statement->assign.value = copy_expr(copier, statement->assign.value);
    break;
  case KL_STATEMENT_CALL:
    statement->call.call = copy_expr(copier, statement->call.call);
    break;
  case KL_STATEMENT_IF:
  case KL_STATEMENT_WHILE:
  case KL_STATEMENT_REPEAT:
    copy_branches(copier, statement);
    break;
  case KL_STATEMENT_FOR:
    statement->count.counter = copy_expr(copier, statement->count.counter);
    statement->count.first = copy_expr(copier, statement->count.first);
    statement->count.last = copy_expr(copier, statement->count.last);
    statement->count.step = copy_expr(copier, statement->count.step);
    statement->count.body = copy_list(copier, statement->count.body);
    break;
  case KL_STATEMENT_CASE:
    copy_choice(copier, statement);
    break;
  default:
    break;
  }
}

static KlStatement *copy_list(Copier *copier, const KlStatement *original) {
  KlStatement *first = NULL;
  for (KlStatement **link = &first; original != NULL; original = original->next) {
    *link = DUPLICATE(copier, original);
    copy_parts(copier, *link);
    link = &(*link)->next;
  }
  return first;
}

KlStatement *kl_iec_copy_statements(KlTree *tree, const KlStatement *first, size_t *count) {
  Copier copier = { .arena = tree->arena };
  KlStatement *copy = copy_list(&copier, first);
  *count += copier.count;
  return copy;
}
