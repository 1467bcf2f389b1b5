/* The replay halts before each statement of the unit and after each of its calls. The results of
 * calls are read from the image. Operators have no effects, so they are simply computed here, which
 * also gives values to what the machine keeps in registers or skips. */
#include "engine/debug/probe.h"

#include "engine/base/forces.h"
#include "engine/debug/debugger-private.h"
#include "engine/debug/probe-private.h"
#include "engine/lang/language.h"
#include "engine/lang/parts.h"

/* Errands never overlap, so this one borrows the trap of another. */
#define PROBE_TRAP KL_TRAP_COVERAGE

typedef struct {
  KlProbe *probe;
  KlMoment end;
  const uint8_t *image;
  const Plan *plan;   /* of the statement that is under way, or NULL */
  guint next;         /* its first step that is not taken: a call that has not returned */
  GHashTable *stored; /* an offset to the Reading that the machine has yet to store there */
} Replay;

static void record(KlProbe *probe, Reading *reading, KlValue value) {
  reading->value = value;
  if (value.type != KL_TYPE_STRING)
    return;
  if (reading->text == NULL)
    reading->text = KL_ARENA_NEW(probe->arena, char, KL_STRING_SIZE);
  kl_string_copy(reading->text, value.text);
  reading->value.text = reading->text;
}

static KlValue read_place(const Replay *replay, KlPlace place) {
  const Reading *stored = g_hash_table_lookup(replay->stored, GUINT_TO_POINTER(place.offset));
  if (place.type == KL_TYPE_COMPOUND)
    return (KlValue){ 0 };
  return stored != NULL ? stored->value : kl_value_load(replay->image, place);
}

static KlValue read_variable(const Replay *replay, const KlVariable *variable) {
  return read_place(replay, kl_variable_get_place(variable));
}

static bool get_index(const KlExpr *index, KlValue *value, const void *probe) {
  return kl_probe_get_value(probe, index, value);
}

static void store(const Replay *replay, const Step *step) {
  uint32_t offset = 0;
  if (step->target->type != KL_TYPE_COMPOUND &&
      kl_expr_locate(step->target, get_index, replay->probe, &offset) &&
      kl_image_find_force(replay->image, offset) == NULL)
    g_hash_table_insert(replay->stored, GUINT_TO_POINTER(offset), &step->node->reading);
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
  if (!kl_probe_get_value(replay->probe, expr->left, &left))
    return (KlValue){ 0 };
  if (kl_expr_is_guarded(replay->probe->unit, expr) &&
      (left.integer != 0) == (expr->op == KL_OPERATOR_OR))
    return left;
  if (expr->right != NULL && !kl_probe_get_value(replay->probe, expr->right, &right))
    return (KlValue){ 0 };
  if (expr->op == KL_OPERATOR_CONVERT)
    return kl_value_convert(left, expr->type);
  if (kl_operator_is_division(expr->op) && kl_value_to_double(right) == 0 &&
      replay->probe->unit->language->dialect == KL_DIALECT_KASKAD && expr->type != KL_TYPE_F32)
    return kl_value_zero(expr->type);
  return kl_value_convert(kl_operator_apply(expr->op, left, right), expr->type);
}

static KlValue compute(const Replay *replay, const Step *step) {
  const KlExpr *expr = step->node->expr;
  uint32_t offset = 0;
  switch (expr->kind) {
  case KL_EXPR_CONSTANT:
    return expr->constant;
  case KL_EXPR_VARIABLE:
    return read_variable(replay, expr->variable);
  case KL_EXPR_ELEMENT:
    return kl_expr_locate(expr, get_index, replay->probe, &offset)
               ? read_place(replay, (KlPlace){ offset, expr->type })
               : (KlValue){ 0 };
  case KL_EXPR_SEQUENCE:
    return find_node(replay->probe, expr->result)->reading.value;
  case KL_EXPR_OUTPUT:
    return step->call->outputs[expr->output].value;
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

static bool is_taken(const Step *skip) {
  if (skip->kind == STEP_SKIP)
    return true;
  int64_t value = skip->node->reading.value.integer;
  return skip->kind == STEP_SKIP_UNLESS_INDEX ? value != skip->index
                                              : (value != 0) == (skip->kind == STEP_SKIP_IF_TRUE);
}

/* Up to the next call, or to the statement's end. */
static void advance(Replay *replay, KlMachine *machine) {
  while (replay->next < replay->plan->steps->len) {
    const Step *step = &g_array_index(replay->plan->steps, Step, replay->next);
    if (step->kind == STEP_COMPUTE && step->node->expr->kind == KL_EXPR_CALL) {
      prepare_call(replay, machine, step->node);
      return;
    }
    replay->next++;
    if (step->kind == STEP_COMPUTE)
      record(replay->probe, &step->node->reading, compute(replay, step));
    else if (step->kind == STEP_STORE)
      store(replay, step);
    else if (step->kind != STEP_SKIP && step->node->reading.value.type == KL_TYPE_NONE)
      break;
    else if (is_taken(step))
      replay->next = step->next;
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
  Node *node = g_array_index(replay->plan->steps, Step, replay->next).node;
  if (kl_machine_get_pc(machine) != get_pc_after(replay->probe, node->call_pc))
    return;
  for (uint32_t i = 0; i < kl_invocation_count_outputs(node->expr->call); i++)
    record(replay->probe, &node->outputs[i], read_output(replay, node, i));
  node->reading.value = node->outputs[0].value;
  replay->next++;
  advance(replay, machine);
}

static void start_statement(Replay *replay, KlMachine *machine, Plan *plan) {
  for (guint i = 0; i < plan->steps->len; i++) {
    Node *node = g_array_index(plan->steps, Step, i).node;
    if (node == NULL)
      continue;
    node->reading.value.type = KL_TYPE_NONE;
    for (uint32_t j = 0; node->outputs != NULL && j < kl_invocation_count_outputs(node->expr->call);
         j++)
      node->outputs[j].value.type = KL_TYPE_NONE;
  }
  g_hash_table_remove_all(replay->stored);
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
  g_hash_table_remove_all(replay->stored);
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
  g_autoptr(KlProbe) probe = kl_probe_new(kl_runtime_get_program(debugger->runtime), unit);
  kl_debugger_jump(debugger, (KlMoment){ .cycle = origin.cycle - 1 });
  GHashTableIter plans;
  g_hash_table_iter_init(&plans, probe->by_pc);
  for (gpointer pc = NULL; g_hash_table_iter_next(&plans, &pc, NULL);)
    kl_machine_set_trap(debugger->machine, GPOINTER_TO_UINT(pc), PROBE_TRAP, true);
  g_autoptr(GHashTable) stored = g_hash_table_new(NULL, NULL);
  Replay replay = { .probe = probe, .end = origin, .stored = stored };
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
  return statement.source == kl_unit_get_text(probe->unit).source && plan != NULL && plan->has_run;
}
