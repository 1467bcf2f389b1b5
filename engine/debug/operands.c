#include "engine/debug/operands.h"

#include "engine/lang/parts.h"
#include "engine/lang/walk.h"
#include "engine/vm/program.h"

typedef struct {
  const KlStatement *whole;
  const KlOperandSink *sink;
  GHashTable *followed; /* the hidden variables that are already explained */
  uint32_t offset;      /* whose writers are sought */
  bool is_found;
} Search;

/* The value of an index, unless it takes a call to know it. */
static bool peek(const KlExpr *expr, KlValue *value, const void *image) {
  uint32_t offset = 0;
  KlValue right = { 0 };
  if (expr->kind == KL_EXPR_CONSTANT) {
    *value = expr->constant;
  } else if (kl_expr_is_place(expr) && kl_expr_locate(expr, peek, image, &offset)) {
    *value = kl_value_load(image, (KlPlace){ offset, expr->type });
  } else if (expr->kind == KL_EXPR_OPERATION && peek(expr->left, value, image) &&
             (expr->right == NULL || peek(expr->right, &right, image))) {
    if (expr->op != KL_OPERATOR_CONVERT)
      *value = kl_operator_apply(expr->op, *value, right);
    *value = kl_value_convert(*value, expr->type);
  } else {
    return false;
  }
  return true;
}

static bool search_steps(Search search, const KlStatement *first, const KlStatement *end);

static void add_leaf(const Search *search, const KlVariable *leaf, bool is_result) {
  if (leaf == NULL || leaf->type == KL_TYPE_COMPOUND)
    return;
  Search inner = *search;
  inner.offset = leaf->offset;
  if (!kl_variable_is_hidden(leaf))
    search->sink->add(leaf, is_result, search->sink->data);
  else if (g_hash_table_add(search->followed, (gpointer)leaf))
    search_steps(inner, search->whole, search->whole->next);
}

/* The leaf that lies `distance` bytes into a variable or an element. */
static void add_part(const Search *search, const KlExpr *place, uint32_t distance) {
  uint32_t offset = 0;
  if (kl_expr_locate(place, peek, search->sink->image, &offset))
    add_leaf(search, kl_variable_find_leaf(kl_expr_get_reach(place), offset + distance), false);
}

static void gather(const KlExpr *expr, bool is_target, void *data) {
  const Search *search = data;
  if (kl_expr_is_place(expr) && !is_target && expr->type != KL_TYPE_COMPOUND)
    add_part(search, expr, 0);
  const KlUnit *callee = expr->kind == KL_EXPR_CALL ? expr->call->unit : NULL;
  for (guint i = 0; callee != NULL && i < callee->outputs->len; i++)
    add_leaf(search, callee->outputs->pdata[i], true);
}

static bool search_assignment(Search *search, const KlStatement *statement) {
  const KlExpr *target = statement->assign.target, *value = statement->assign.value;
  uint32_t start = search->offset;
  if (!kl_expr_may_include(target, search->offset))
    return false;
  bool is_located = kl_expr_locate(target, peek, search->sink->image, &start);
  if (is_located && search->offset - start >= kl_variable_get_extent(target->variable))
    return false;
  while (value->kind == KL_EXPR_SEQUENCE)
    value = value->result;
  if (is_located && target->type == KL_TYPE_COMPOUND)
    add_part(search, value, search->offset - start);
  kl_statement_walk(statement, gather, search);
  return true;
}

/* The memory of a standard block is among the members of its instance. */
static bool search_call(Search *search, const KlStatement *statement) {
  const KlExpr *expr = statement->call.call;
  const KlInvocation *call = expr->kind == KL_EXPR_CALL ? expr->call : NULL;
  bool writes = call != NULL && call->instance != NULL &&
                kl_variable_find_leaf(call->instance, search->offset) != NULL;
  for (uint32_t i = 0; writes && i < call->arguments.count; i++)
    writes = !kl_expr_may_include(call->arguments.items[i], search->offset);
  for (uint32_t i = 0; i < statement->call.targets.count; i++) {
    const KlExpr *target = statement->call.targets.items[i];
    writes |= target != NULL && kl_expr_may_include(target, search->offset);
  }
  if (writes)
    kl_statement_walk(statement, gather, search);
  return writes;
}

static bool search_branches(Search *search, const KlStatement *statement) {
  bool is_found = search_steps(*search, statement->branch.body, NULL);
  is_found |= search_steps(*search, statement->branch.otherwise, NULL);
  if (is_found)
    kl_expr_walk(statement->branch.condition, gather, search);
  return is_found;
}

static bool search_arms(Search *search, const KlStatement *statement) {
  bool is_found = false;
  for (const KlCaseArm *arm = statement->choice.arms; arm != NULL; arm = arm->next)
    is_found |= search_steps(*search, arm->body, NULL);
  if (is_found)
    kl_expr_walk(statement->choice.selector, gather, search);
  return is_found;
}

/* The bodies of an IF or a CASE that the user wrote are statements of their own. */
static bool search_step(Search *search, const KlStatement *step) {
  switch (step->kind) {
  case KL_STATEMENT_ASSIGN:
    return search_assignment(search, step);
  case KL_STATEMENT_CALL:
    return search_call(search, step);
  case KL_STATEMENT_GROUP:
    return search_steps(*search, step->group, NULL);
  case KL_STATEMENT_IF:
    return step != search->whole && search_branches(search, step);
  case KL_STATEMENT_CASE:
    return step != search->whole && search_arms(search, step);
  default:
    return false;
  }
}

static void search_sequence(const KlExpr *expr, bool is_target, void *data) {
  Search *search = data;
  if (expr->kind == KL_EXPR_SEQUENCE && !search->is_found)
    search->is_found = search_steps(*search, expr->steps, NULL);
}

/* Returns whether any of them writes at the offset. */
static bool search_steps(Search search, const KlStatement *first, const KlStatement *end) {
  bool is_found = false;
  for (const KlStatement *step = first; step != end; step = step->next) {
    search.is_found = search_step(&search, step);
    if (step->kind != KL_STATEMENT_GROUP)
      kl_statement_walk(step, search_sequence, &search);
    is_found |= search.is_found;
  }
  return is_found;
}

static void note_sequence(const KlExpr *expr, bool is_target, void *has_one) {
  *(bool *)has_one |= expr->kind == KL_EXPR_SEQUENCE;
}

bool kl_statement_has_steps(const KlStatement *statement) {
  bool has_steps = statement->kind == KL_STATEMENT_GROUP;
  kl_statement_walk(statement, note_sequence, &has_steps);
  return has_steps;
}

void kl_statement_list_operands(const KlStatement *statement, uint32_t offset,
                                const KlOperandSink *sink) {
  g_autoptr(GHashTable) followed = g_hash_table_new(NULL, NULL);
  Search search = { .whole = statement, .sink = sink, .followed = followed, .offset = offset };
  if (offset == 0 || !search_steps(search, statement, statement->next))
    kl_statement_walk(statement, gather, &search);
}
