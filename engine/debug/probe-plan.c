/* What a probe is to note at each statement of a unit. */
#include "engine/debug/probe-private.h"
#include "engine/lang/parts.h"

static bool is_call(const KlInstruction *instruction) {
  return instruction->op == KL_OP_CALL || instruction->op == KL_OP_CALL_LISTED ||
         instruction->op == KL_OP_CALL_LIBRARY || instruction->op == KL_OP_CALL_NUMBERED;
}

/* Calls lie in the code in the order in which they are made. */
static void plan_call(KlProbe *probe, Plan *plan, Node *node) {
  while (!is_call(get_instruction(probe, plan->next_pc)))
    plan->next_pc++;
  node->call_pc = plan->next_pc;
  node->outputs =
      KL_ARENA_NEW(probe->arena, Reading, kl_invocation_count_outputs(node->expr->call) + 1);
  plan->next_pc = get_pc_after(probe, node->call_pc);
  plan->last_call = node;
  g_hash_table_insert(probe->nodes, node->expr->call, node);
}

/* Returns its index. */
static guint add_step(Plan *plan, Step step) {
  step.call = plan->last_call;
  g_array_append_val(plan->steps, step);
  return plan->steps->len - 1;
}

static void end_skip(const Plan *plan, guint skip) {
  g_array_index(plan->steps, Step, skip).next = plan->steps->len;
}

static Node *plan_expr(KlProbe *probe, Plan *plan, const KlExpr *expr);
static void plan_steps(KlProbe *probe, Plan *plan, const KlStatement *first);

static void plan_subscripts(KlProbe *probe, Plan *plan, const KlSubscript *subscript) {
  if (subscript == NULL)
    return;
  plan_subscripts(probe, plan, subscript->outer);
  plan_expr(probe, plan, subscript->index);
}

static void plan_operands(KlProbe *probe, Plan *plan, const KlExpr *expr) {
  Node *left = plan_expr(probe, plan, expr->left);
  if (!kl_expr_is_guarded(probe->unit, expr)) {
    plan_expr(probe, plan, expr->right);
    return;
  }
  guint skip = add_step(
      plan, (Step){ .kind = expr->op == KL_OPERATOR_OR ? STEP_SKIP_IF_TRUE : STEP_SKIP_IF_FALSE,
                    .node = left });
  plan_expr(probe, plan, expr->right);
  end_skip(plan, skip);
}

/* The steps of one statement may share an expression. */
static Node *plan_expr(KlProbe *probe, Plan *plan, const KlExpr *expr) {
  if (expr == NULL)
    return NULL;
  Node *node = find_node(probe, expr);
  if (node == NULL) {
    node = KL_ARENA_NEW(probe->arena, Node, 1);
    node->expr = expr;
    g_hash_table_insert(probe->nodes, (gpointer)expr, node);
  }
  if (expr->kind == KL_EXPR_OPERATION) {
    plan_operands(probe, plan, expr);
  } else if (expr->kind == KL_EXPR_ELEMENT) {
    plan_subscripts(probe, plan, expr->subscripts);
  } else if (expr->kind == KL_EXPR_SEQUENCE) {
    plan_steps(probe, plan, expr->steps);
    plan_expr(probe, plan, expr->result);
  } else if (expr->kind == KL_EXPR_CALL) {
    for (uint32_t i = 0; i < expr->call->arguments.count; i++)
      plan_expr(probe, plan, expr->call->arguments.items[i]);
    plan_call(probe, plan, node);
  }
  add_step(plan, (Step){ .node = node });
  return node;
}

/* Only the copy of a compound finds its target before its value. */
static void plan_assignment(KlProbe *probe, Plan *plan, const KlExpr *target, const KlExpr *value) {
  const KlSubscript *subscripts = target->kind == KL_EXPR_ELEMENT ? target->subscripts : NULL;
  bool is_copy = target->type == KL_TYPE_COMPOUND;
  plan_subscripts(probe, plan, is_copy ? subscripts : NULL);
  Node *node = plan_expr(probe, plan, value);
  plan_subscripts(probe, plan, is_copy ? NULL : subscripts);
  add_step(plan, (Step){ .kind = STEP_STORE, .node = node, .target = target });
}

static void plan_call_statement(KlProbe *probe, Plan *plan, const KlStatement *statement) {
  plan_expr(probe, plan, statement->call.call);
  for (uint32_t i = 0; i < statement->call.values.count; i++)
    if (statement->call.values.items[i] != NULL && statement->call.targets.items[i] != NULL)
      plan_assignment(probe, plan, statement->call.targets.items[i],
                      statement->call.values.items[i]);
}

static void plan_branches(KlProbe *probe, Plan *plan, const KlStatement *statement) {
  Node *condition = plan_expr(probe, plan, statement->branch.condition);
  guint to_otherwise = add_step(plan, (Step){ .kind = STEP_SKIP_IF_FALSE, .node = condition });
  plan_steps(probe, plan, statement->branch.body);
  guint to_end = add_step(plan, (Step){ .kind = STEP_SKIP });
  end_skip(plan, to_otherwise);
  plan_steps(probe, plan, statement->branch.otherwise);
  end_skip(plan, to_end);
}

/* Among steps, a CASE picks an instance by its index: each arm has one label of its own. */
static void plan_arms(KlProbe *probe, Plan *plan, const KlStatement *statement) {
  Node *selector = plan_expr(probe, plan, statement->choice.selector);
  for (const KlCaseArm *arm = statement->choice.arms; arm != NULL; arm = arm->next) {
    guint to_next = add_step(
        plan,
        (Step){ .kind = STEP_SKIP_UNLESS_INDEX, .node = selector, .index = arm->labels->low });
    plan_steps(probe, plan, arm->body);
    end_skip(plan, to_next);
  }
}

static void plan_steps(KlProbe *probe, Plan *plan, const KlStatement *first) {
  for (const KlStatement *step = first; step != NULL; step = step->next) {
    if (step->kind == KL_STATEMENT_ASSIGN)
      plan_assignment(probe, plan, step->assign.target, step->assign.value);
    else if (step->kind == KL_STATEMENT_CALL)
      plan_call_statement(probe, plan, step);
    else if (step->kind == KL_STATEMENT_IF)
      plan_branches(probe, plan, step);
    else if (step->kind == KL_STATEMENT_CASE)
      plan_arms(probe, plan, step);
  }
}

static void plan_stop(KlProbe *probe, Plan *plan, const KlStop *stop) {
  const KlStatement *statement = stop->statement;
  switch (statement->kind) {
  case KL_STATEMENT_ASSIGN:
    plan_assignment(probe, plan, statement->assign.target, statement->assign.value);
    break;
  case KL_STATEMENT_CALL:
    plan_call_statement(probe, plan, statement);
    break;
  case KL_STATEMENT_GROUP:
    plan_steps(probe, plan, stop->unit->diagram == NULL ? statement->group : NULL);
    break;
  case KL_STATEMENT_IF:
  case KL_STATEMENT_WHILE:
  case KL_STATEMENT_REPEAT:
    if (statement->kind != KL_STATEMENT_REPEAT || !kl_stop_is_first(stop))
      plan_expr(probe, plan, statement->branch.condition);
    break;
  case KL_STATEMENT_FOR:
    plan_expr(probe, plan, statement->count.first);
    plan_expr(probe, plan, statement->count.last);
    plan_expr(probe, plan, statement->count.step);
    break;
  case KL_STATEMENT_CASE:
    plan_expr(probe, plan, statement->choice.selector);
    break;
  default:
    break;
  }
}

static void clear_plan(gpointer plan) { g_array_unref(((Plan *)plan)->steps); }

KlProbe *kl_probe_new(KlProgram *program, const KlUnit *unit) {
  KlProbe *probe = g_new(KlProbe, 1);
  *probe = (KlProbe){ .program = kl_program_ref(program),
                      .unit = unit,
                      .arena = kl_arena_new(),
                      .nodes = g_hash_table_new(NULL, NULL),
                      .by_pc = g_hash_table_new_full(NULL, NULL, NULL, clear_plan),
                      .by_offset = g_hash_table_new(NULL, NULL) };
  for (guint i = 0; i < program->stops->len; i++) {
    const KlStop *stop = &g_array_index(program->stops, KlStop, i);
    if (stop->unit != unit || stop->statement == NULL || stop->is_repeat)
      continue;
    Plan *plan = KL_ARENA_NEW(probe->arena, Plan, 1);
    *plan = (Plan){ .steps = g_array_new(FALSE, FALSE, sizeof(Step)), .next_pc = stop->pc };
    plan_stop(probe, plan, stop);
    g_hash_table_insert(probe->by_pc, GUINT_TO_POINTER(stop->pc), plan);
    g_hash_table_insert(probe->by_offset, GUINT_TO_POINTER(stop->origin.offset), plan);
  }
  return probe;
}

void kl_probe_free(KlProbe *probe) {
  g_hash_table_unref(probe->nodes);
  g_hash_table_unref(probe->by_pc);
  g_hash_table_unref(probe->by_offset);
  kl_arena_free(probe->arena);
  kl_program_unref(probe->program);
  g_free(probe);
}
