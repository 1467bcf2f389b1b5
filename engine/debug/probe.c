/* The replay halts before each statement of the unit and after each of its calls. The results of
 * calls are read from the image. Operators have no effects, so they are simply computed here, which
 * also gives values to what the machine keeps in registers or skips. */
#include "engine/debug/probe.h"

#include "engine/base/forces.h"
#include "engine/debug/debugger-private.h"
#include "engine/lang/language.h"

/* Errands never overlap, so this one borrows the trap of another. */
#define PROBE_TRAP KL_TRAP_COVERAGE

typedef struct {
  KlValue value; /* of no type while it is not known */
  char *text;    /* room for a string, once there has been one */
} Reading;

typedef struct {
  const KlExpr *expr;
  Reading reading;
  Reading *outputs; /* these two are a call's */
  uint32_t call_pc;
} Node;

typedef struct {
  GPtrArray *nodes; /* Node, in the order in which they are computed */
  const Node *last_call;
  uint32_t next_pc; /* while it is made: where to look for the next call */
  bool has_run;
} Plan;

struct KlProbe {
  KlProgram *program;
  const KlUnit *unit;
  KlArena *arena;
  GHashTable *nodes;             /* from a KlExpr, or from a KlInvocation */
  GHashTable *by_pc, *by_offset; /* to a Plan */
};

typedef struct {
  KlProbe *probe;
  KlMoment end;
  const uint8_t *image;
  const Plan *plan; /* of the statement that is under way, or NULL */
  guint next;       /* its first node with no value: a call that has not returned */
} Replay;

static const KlInstruction *get_instruction(const KlProbe *probe, uint32_t pc) {
  return &g_array_index(probe->program->code, KlInstruction, pc);
}

static uint32_t get_pc_after(const KlProbe *probe, uint32_t pc) {
  return pc + kl_instruction_length(get_instruction(probe, pc));
}

static bool is_call(const KlInstruction *instruction) {
  return instruction->op == KL_OP_CALL || instruction->op == KL_OP_CALL_LISTED ||
         instruction->op == KL_OP_CALL_LIBRARY || instruction->op == KL_OP_CALL_NUMBERED;
}

/* Calls lie in the code in the order in which they are made, and none is ever skipped. */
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

static void plan_expr(KlProbe *probe, Plan *plan, const KlExpr *expr) {
  if (expr == NULL)
    return;
  Node *node = KL_ARENA_NEW(probe->arena, Node, 1);
  node->expr = expr;
  if (expr->kind == KL_EXPR_OPERATION) {
    plan_expr(probe, plan, expr->left);
    plan_expr(probe, plan, expr->right);
  } else if (expr->kind == KL_EXPR_CALL) {
    for (uint32_t i = 0; i < expr->call->arguments.count; i++)
      plan_expr(probe, plan, expr->call->arguments.items[i]);
    plan_call(probe, plan, node);
  }
  g_ptr_array_add(plan->nodes, node);
  g_hash_table_insert(probe->nodes, (gpointer)expr, node);
}

static void plan_stop(KlProbe *probe, Plan *plan, const KlStop *stop) {
  const KlStatement *statement = stop->statement;
  switch (statement->kind) {
  case KL_STATEMENT_ASSIGN:
    plan_expr(probe, plan, statement->assign.value);
    break;
  case KL_STATEMENT_CALL:
    plan_expr(probe, plan, statement->call.call);
    for (uint32_t i = 0; i < statement->call.values.count; i++)
      plan_expr(probe, plan, statement->call.values.items[i]);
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

static void clear_plan(gpointer plan) { g_ptr_array_unref(((Plan *)plan)->nodes); }

static KlProbe *make_probe(KlProgram *program, const KlUnit *unit) {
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
    *plan = (Plan){ .nodes = g_ptr_array_new(), .next_pc = stop->pc };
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

static void record(KlProbe *probe, Reading *reading, KlValue value) {
  reading->value = value;
  if (value.type != KL_TYPE_STRING)
    return;
  if (reading->text == NULL)
    reading->text = KL_ARENA_NEW(probe->arena, char, KL_STRING_SIZE);
  kl_string_copy(reading->text, value.text);
  reading->value.text = reading->text;
}

static Node *find_node(const KlProbe *probe, gconstpointer key) {
  return g_hash_table_lookup(probe->nodes, key);
}

static KlValue read_variable(const Replay *replay, const KlVariable *variable) {
  return kl_value_load(replay->image, kl_variable_get_place(variable));
}

/* The machine reads a variable only when it needs it, unless a unit is called in between; and a
 * library function may have changed it by then. */
static void read_again(const Replay *replay, const KlExpr *expr) {
  if (expr != NULL && expr->kind == KL_EXPR_VARIABLE)
    record(replay->probe, &find_node(replay->probe, expr)->reading,
           read_variable(replay, expr->variable));
}

static KlValue operate(const Replay *replay, const KlExpr *expr) {
  if (expr->right != NULL && expr->right->has_effects && !expr->right->calls_unit)
    read_again(replay, expr->left);
  KlValue left = { 0 }, right = { 0 };
  if (!kl_probe_get_value(replay->probe, expr->left, &left) ||
      (expr->right != NULL && !kl_probe_get_value(replay->probe, expr->right, &right)))
    return (KlValue){ 0 };
  if (expr->op == KL_OPERATOR_CONVERT)
    return kl_value_convert(left, expr->type);
  if (kl_operator_is_division(expr->op) && kl_value_to_double(right) == 0 &&
      replay->probe->unit->language->dialect == KL_DIALECT_KASKAD && expr->type != KL_TYPE_F32)
    return kl_value_zero(expr->type);
  return kl_value_convert(kl_operator_apply(expr->op, left, right), expr->type);
}

static KlValue compute(const Replay *replay, const KlExpr *expr) {
  switch (expr->kind) {
  case KL_EXPR_CONSTANT:
    return expr->constant;
  case KL_EXPR_VARIABLE:
    return read_variable(replay, expr->variable);
  case KL_EXPR_OUTPUT:
    return replay->plan->last_call->outputs[expr->output].value;
  default:
    return operate(replay, expr);
  }
}

static void prepare_call(const Replay *replay, KlMachine *machine, const Node *node) {
  KlExprList arguments = node->expr->call->arguments;
  for (uint32_t i = arguments.count; node->expr->call->unit == NULL && i-- > 0;) {
    if (arguments.items[i] != NULL && arguments.items[i]->calls_unit)
      break;
    read_again(replay, arguments.items[i]);
  }
  kl_machine_set_trap(machine, get_pc_after(replay->probe, node->call_pc), PROBE_TRAP, true);
}

/* Up to the next call, or to the statement's end. */
static void advance(Replay *replay, KlMachine *machine) {
  for (; replay->next < replay->plan->nodes->len; replay->next++) {
    Node *node = replay->plan->nodes->pdata[replay->next];
    if (node->expr->kind == KL_EXPR_CALL) {
      prepare_call(replay, machine, node);
      return;
    }
    record(replay->probe, &node->reading, compute(replay, node->expr));
  }
  replay->plan = NULL;
}

static KlValue read_output(const Replay *replay, const Node *node, uint32_t output) {
  const KlInvocation *call = node->expr->call;
  if (call->unit != NULL)
    return read_variable(replay, call->unit->outputs->pdata[output]);
  KlType type = kl_invocation_get_output_type(call, output);
  if (call->function->calls_program)
    return kl_value_zero(type);
  if ((call->function->outputs[output].flags & KL_PIN_WITHHELD) != 0 &&
      replay->image[offsetof(KlImageHeader, outputs_withheld)] != 0)
    return (KlValue){ 0 };
  const KlLibraryCall *code = (const void *)get_instruction(replay->probe, node->call_pc);
  uint32_t offset = code->pins[code->first_input - 1 - output];
  const KlForce *force = kl_image_find_force(replay->image, offset);
  if (force != NULL)
    offset = (uint32_t)(force->diverted - replay->image);
  return kl_value_load(replay->image, (KlPlace){ offset, type });
}

static void finish_call(Replay *replay, KlMachine *machine) {
  Node *node = replay->plan->nodes->pdata[replay->next];
  if (kl_machine_get_pc(machine) != get_pc_after(replay->probe, node->call_pc))
    return;
  for (uint32_t i = 0; i < kl_invocation_count_outputs(node->expr->call); i++)
    record(replay->probe, &node->outputs[i], read_output(replay, node, i));
  node->reading.value = node->outputs[0].value;
  replay->next++;
  advance(replay, machine);
}

static void start_statement(Replay *replay, KlMachine *machine, Plan *plan) {
  for (guint i = 0; i < plan->nodes->len; i++) {
    Node *node = plan->nodes->pdata[i];
    node->reading.value.type = KL_TYPE_NONE;
    for (uint32_t j = 0; node->outputs != NULL && j < kl_invocation_count_outputs(node->expr->call);
         j++)
      node->outputs[j].value.type = KL_TYPE_NONE;
  }
  plan->has_run = true;
  replay->plan = plan;
  replay->next = 0;
  advance(replay, machine);
}

static void visit(KlDebugger *debugger, KlProgress progress, void *data) {
  Replay *replay = data;
  KlMachine *machine = debugger->machine;
  if (progress != KL_PROGRESS_TRAPPED || !kl_machine_is_at(machine, PROBE_TRAP))
    return;
  replay->image = kl_runtime_get_image(debugger->runtime);
  if (replay->plan != NULL)
    finish_call(replay, machine);
  Plan *plan =
      g_hash_table_lookup(replay->probe->by_pc, GUINT_TO_POINTER(kl_machine_get_pc(machine)));
  /* The statement at which the run is paused has yet to run. */
  if (plan != NULL && !kl_moment_equals(kl_runtime_get_moment(debugger->runtime), replay->end))
    start_statement(replay, machine, plan);
}

KlProbe *kl_debugger_probe(KlDebugger *debugger, const KlUnit *unit) {
  KlMoment origin = kl_runtime_get_moment(debugger->runtime);
  if (origin.cycle <= kl_debugger_get_first_cycle(debugger))
    return NULL;
  g_autoptr(KlProbe) probe = make_probe(kl_runtime_get_program(debugger->runtime), unit);
  kl_debugger_jump(debugger, (KlMoment){ .cycle = origin.cycle - 1 });
  GHashTableIter plans;
  g_hash_table_iter_init(&plans, probe->by_pc);
  for (gpointer pc = NULL; g_hash_table_iter_next(&plans, &pc, NULL);)
    kl_machine_set_trap(debugger->machine, GPOINTER_TO_UINT(pc), PROBE_TRAP, true);
  Replay replay = { .probe = probe, .end = origin };
  bool is_done =
      kl_debugger_run_until(debugger, kl_debugger_aim_at(debugger, origin), visit, &replay);
  kl_machine_clear_traps(debugger->machine, PROBE_TRAP);
  kl_debugger_return_to(debugger, origin);
  return is_done ? g_steal_pointer(&probe) : NULL;
}

bool kl_probe_get_value(const KlProbe *probe, const KlExpr *expr, KlValue *value) {
  const Node *node = find_node(probe, expr);
  *value = node != NULL ? node->reading.value : (KlValue){ 0 };
  return value->type != KL_TYPE_NONE;
}

bool kl_probe_get_output(const KlProbe *probe, const KlInvocation *call, uint32_t output,
                         KlValue *value) {
  const Node *node = find_node(probe, call);
  bool exists = node != NULL && output < kl_invocation_count_outputs(call);
  *value = exists ? node->outputs[output].value : (KlValue){ 0 };
  return value->type != KL_TYPE_NONE;
}

bool kl_probe_has_run(const KlProbe *probe, KlOrigin statement) {
  const Plan *plan = g_hash_table_lookup(probe->by_offset, GUINT_TO_POINTER(statement.offset));
  return statement.source == probe->unit->origin.source && plan != NULL && plan->has_run;
}
