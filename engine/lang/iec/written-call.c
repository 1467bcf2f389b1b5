#include "engine/lang/iec/written-call.h"

#include "engine/lang/iec/syntax.h"
#include "engine/lang/parts.h"

typedef struct {
  KlWrittenCall *call;
  const KlExpr *result;
  const KlStatement *run;
  GPtrArray *before; /* KlStatement: the assignments that come before the run */
} Reading;

bool kl_expr_is_bit(const KlExpr *expr) {
  return expr->kind == KL_EXPR_OPERATION && expr->right != NULL &&
         (expr->op == KL_OPERATOR_AND || expr->op == KL_OPERATOR_OR) &&
         expr->right->origin.offset == expr->origin.offset &&
         expr->right->origin.length == expr->origin.length;
}

static const KlExpr *skip_conversions(const KlExpr *expr) {
  while (expr->kind == KL_EXPR_OPERATION && expr->op == KL_OPERATOR_CONVERT)
    expr = expr->left;
  return expr;
}

bool kl_step_sets_bit(const KlStatement *step, const KlExpr **target, const KlExpr **value) {
  const KlStatement *set = step->kind == KL_STATEMENT_IF ? step->branch.body : NULL;
  if (set == NULL || set->kind != KL_STATEMENT_ASSIGN || set->next != NULL ||
      !kl_expr_is_bit(skip_conversions(set->assign.value)) ||
      skip_conversions(set->assign.value)->op != KL_OPERATOR_OR)
    return false;
  *target = set->assign.value;
  *value = step->branch.condition;
  return true;
}

/* What a hidden variable or an ENO was given. */
static const KlExpr *find_given(const Reading *reading, const KlExpr *place) {
  for (guint i = 0; kl_expr_is_place(place) && i < reading->before->len; i++) {
    const KlStatement *step = reading->before->pdata[i];
    if (kl_expr_is_place(step->assign.target) && step->assign.target->variable == place->variable)
      return step->assign.value;
  }
  return place;
}

static const KlExpr *uncover(const Reading *reading, const KlExpr *value) {
  const KlExpr *inner = skip_conversions(value);
  return kl_expr_is_place(inner) && kl_variable_is_hidden(inner->variable)
             ? find_given(reading, inner)
             : value;
}

static int find_pin(const Reading *reading, const KlExpr *place, bool is_output) {
  guint index = 0;
  if (!kl_expr_is_place(place))
    return -1;
  if (reading->run->kind == KL_STATEMENT_ASSIGN)
    return place->variable == reading->result->variable ? 0 : -1;
  const KlInvocation *call = reading->run->call.call->call;
  if (call->unit != NULL)
    return g_ptr_array_find(is_output ? call->unit->outputs : call->unit->inputs, place->variable,
                            &index)
               ? (int)index
               : -1;
  KlExprList pins = is_output ? reading->run->call.targets : call->arguments;
  for (; index < pins.count; index++)
    if (pins.items[index] != NULL && kl_expr_is_place(pins.items[index]) &&
        pins.items[index]->variable == place->variable)
      return (int)index;
  return -1;
}

static void read_inputs(const Reading *reading) {
  const KlInvocation *call = reading->run->call.call->call;
  GPtrArray *inputs = reading->call->inputs;
  g_ptr_array_set_size(inputs,
                       (int)(call->unit != NULL ? call->unit->inputs->len : call->arguments.count));
  for (guint i = 0; call->instance == NULL && i < call->arguments.count; i++)
    if (call->arguments.items[i] != NULL)
      inputs->pdata[i] = (gpointer)uncover(reading, call->arguments.items[i]);
  bool has_own_inputs = call->unit != NULL || call->instance != NULL;
  for (guint i = 0; has_own_inputs && i < reading->before->len; i++) {
    const KlStatement *step = reading->before->pdata[i];
    int pin = find_pin(reading, step->assign.target, false);
    if (pin >= 0)
      inputs->pdata[pin] = (gpointer)uncover(reading, step->assign.value);
  }
}

/* The operations that stand for the function have the origin of its call. */
static void read_operands(const Reading *reading, const KlExpr *expr) {
  KlOrigin call = reading->result->origin;
  if (expr->kind != KL_EXPR_OPERATION || expr->origin.offset != call.offset) {
    g_ptr_array_add(reading->call->inputs, (gpointer)uncover(reading, expr));
    return;
  }
  read_operands(reading, expr->left);
  if (expr->right != NULL)
    read_operands(reading, expr->right);
}

static bool gives_result(const Reading *reading, const KlStatement *assignment) {
  return reading->result != NULL && kl_expr_is_place(reading->result) &&
         kl_expr_is_place(assignment->assign.target) &&
         assignment->assign.target->variable == reading->result->variable;
}

/* Passes over what is written back to a VAR_IN_OUT. */
static void read_output(const Reading *reading, const KlExpr *target, const KlExpr *value) {
  value = skip_conversions(value);
  bool is_negated = value->kind == KL_EXPR_OPERATION && value->op == KL_OPERATOR_NOT;
  if (is_negated)
    value = skip_conversions(value->left);
  if (!kl_expr_is_place(value) || value->variable->is_in_out ||
      (kl_expr_is_place(target) && kl_variable_is_hidden(target->variable)))
    return;
  KlWrittenOutput output = { find_pin(reading, value, true), value, target, is_negated };
  g_array_append_val(reading->call->outputs, output);
}

static void read_steps(Reading *reading, const KlStatement *first) {
  for (const KlStatement *step = first; step != NULL; step = step->next) {
    const KlExpr *target = NULL, *value = NULL;
    if (step->kind == KL_STATEMENT_ASSIGN && reading->run == NULL) {
      g_ptr_array_add(reading->before, (gpointer)step);
      reading->run = gives_result(reading, step) ? step : NULL;
    } else if (step->kind == KL_STATEMENT_ASSIGN) {
      read_output(reading, step->assign.target, step->assign.value);
    } else if (step->kind == KL_STATEMENT_CALL && step->call.call->kind == KL_EXPR_CALL) {
      reading->run = step;
    } else if (kl_step_sets_bit(step, &target, &value)) {
      if (reading->run != NULL)
        read_output(reading, target, value);
    } else if (step->kind == KL_STATEMENT_IF) {
      /* It tests either EN, or which compound a SEL or a MUX picks. */
      if (kl_expr_is_place(step->branch.condition))
        reading->call->enable = find_given(reading, step->branch.condition);
      read_steps(reading, step->branch.body);
    } else if (step->kind == KL_STATEMENT_CASE && step->choice.arms != NULL) {
      /* It picks the instance, and each arm makes the same call. */
      reading->call->is_indexed = true;
      read_steps(reading, step->choice.arms->body);
    }
  }
}

bool kl_written_call_read(KlWrittenCall *call, const KlStatement *first, const KlExpr *result) {
  *call = (KlWrittenCall){ .inputs = g_ptr_array_new(),
                           .outputs = g_array_new(FALSE, FALSE, sizeof(KlWrittenOutput)) };
  g_autoptr(GPtrArray) before = g_ptr_array_new();
  Reading reading = { .call = call, .result = result, .before = before };
  read_steps(&reading, first);
  if (reading.run == NULL)
    return false;
  if (reading.run->kind == KL_STATEMENT_ASSIGN) {
    call->inlined = reading.run->assign.value;
    read_operands(&reading, call->inlined);
    return true;
  }
  /* A program has no pins to draw. */
  const KlUnit *callee = reading.run->call.call->call->unit;
  if (callee != NULL && callee->kind == KL_UNIT_PROGRAM)
    return false;
  read_inputs(&reading);
  call->run = reading.run->call.call;
  const KlInvocation *run = call->run->call;
  const KlVariable *instance = run->unit != NULL ? run->unit->instance : run->instance;
  call->type_name = instance != NULL ? kl_shape_get_name(instance->shape) : NULL;
  return true;
}

void kl_written_call_clear(KlWrittenCall *call) {
  g_clear_pointer(&call->inputs, g_ptr_array_unref);
  g_clear_pointer(&call->outputs, g_array_unref);
}
