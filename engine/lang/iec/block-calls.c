/* A call of a block's instance sets its inputs, runs it, and copies its outputs. */
#include "engine/lang/iec/binding.h"

#include <glib/gi18n-lib.h>

static KlStatement *make_call(KlChecker *checker, KlName name, KlOrigin origin) {
  KlStatement *statement = kl_statement_new(checker->tree, KL_STATEMENT_CALL, origin);
  name.origin = origin;
  statement->call.call = kl_expr_new_call(checker->tree, name, (KlExprList){ 0 }, origin);
  statement->call.call->has_effects = true;
  return statement;
}

KlStatement *kl_iec_run_unit(KlChecker *checker, KlUnit *unit, KlOrigin origin) {
  KlStatement *statement = make_call(checker, unit->name, origin);
  statement->call.call->call->unit = unit;
  kl_checker_note_callee(checker, statement->call.call);
  return statement;
}

KlStatement *kl_iec_run_instance(KlChecker *checker, KlVariable *instance, KlOrigin origin) {
  if (instance->compound->unit != NULL)
    return kl_iec_run_unit(checker, instance->compound->unit, origin);
  KlStatement *statement = make_call(checker, instance->name, origin);
  KlInvocation *call = statement->call.call->call;
  call->function = instance->shape->function;
  call->instance = instance;
  call->arguments = kl_expr_list_new(checker->tree, kl_pin_count(call->function->inputs));
  statement->call.targets = kl_expr_list_new(checker->tree, kl_pin_count(call->function->outputs));
  KlVariable **member = instance->compound->members;
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    (*member)->is_read = true;
    call->arguments.items[i] = kl_iec_refer(checker, *member++, origin);
  }
  for (uint32_t i = 0; i < statement->call.targets.count; i++)
    statement->call.targets.items[i] = kl_iec_refer(checker, *member++, origin);
  kl_checker_take_results(checker, statement);
  g_ptr_array_add(checker->tree->calls, call);
  return statement;
}

/* `part` lies in `model`. This is what lies so in `other`, which has the same shape. */
static KlVariable *find_alike(const KlVariable *part, const KlVariable *model, KlVariable *other) {
  if (part == model)
    return other;
  uint32_t index = 0;
  while (part->whole->compound->members[index] != part)
    index++;
  return find_alike(part->whole, model, other)->compound->members[index];
}

/* Each instance has code of its own, so each index picks it as the selector of a CASE. */
typedef struct {
  const KlExpr *instance;
  GPtrArray *subscripts; /* the innermost first */
} Dispatch;

static KlStatement *dispatch_among(KlChecker *checker, const Dispatch *dispatch, guint level,
                                   KlVariable *array);

static KlStatement *dispatch_in(KlChecker *checker, const Dispatch *dispatch, guint level,
                                KlVariable *element) {
  const KlSubscript *subscript = dispatch->subscripts->pdata[level];
  const KlVariable *model = subscript->array->compound->members[0];
  if (level == 0)
    return kl_iec_run_instance(checker, find_alike(dispatch->instance->variable, model, element),
                               dispatch->instance->origin);
  const KlSubscript *inner = dispatch->subscripts->pdata[level - 1];
  return dispatch_among(checker, dispatch, level - 1, find_alike(inner->array, model, element));
}

static KlStatement *dispatch_among(KlChecker *checker, const Dispatch *dispatch, guint level,
                                   KlVariable *array) {
  enum { PARTS_PER_CALL = 4 };
  KlOrigin origin = dispatch->instance->origin;
  const KlSubscript *subscript = dispatch->subscripts->pdata[level];
  KlStatement *statement = kl_statement_new(checker->tree, KL_STATEMENT_CASE, origin);
  statement->choice.selector = kl_checker_convert(checker, subscript->index, KL_TYPE_I64);
  KlCaseArm **end = &statement->choice.arms;
  for (uint32_t i = 0;
       i < array->compound->count && kl_iec_count_parts(checker, PARTS_PER_CALL, origin); i++) {
    int64_t index = array->shape->low + i;
    KlCaseArm *arm = *end = KL_ARENA_NEW(checker->tree->arena, KlCaseArm, 1);
    arm->labels = KL_ARENA_NEW(checker->tree->arena, KlCaseLabel, 1);
    *arm->labels = (KlCaseLabel){ .low = index, .high = index, .origin = origin };
    arm->body = dispatch_in(checker, dispatch, level, array->compound->members[i]);
    end = &arm->next;
  }
  return statement;
}

static KlStatement *run(KlChecker *checker, const KlExpr *instance) {
  if (instance->kind == KL_EXPR_VARIABLE)
    return kl_iec_run_instance(checker, instance->variable, instance->origin);
  g_autoptr(GPtrArray) subscripts = g_ptr_array_new();
  for (KlSubscript *subscript = instance->subscripts; subscript != NULL;
       subscript = subscript->outer)
    g_ptr_array_add(subscripts, subscript);
  KlVariable *array = ((KlSubscript *)subscripts->pdata[subscripts->len - 1])->array;
  return dispatch_among(checker, &(Dispatch){ instance, subscripts }, subscripts->len - 1, array);
}

static KlVariable *get_input(const KlVariable *instance, uint32_t pin) {
  const KlUnit *unit = instance->compound->unit;
  return unit != NULL ? unit->inputs->pdata[pin] : instance->compound->members[pin];
}

static KlExpr *get_output(KlChecker *checker, int pin, KlOrigin origin, const void *data) {
  const KlExpr *instance = data;
  const KlVariable *whole = instance->variable;
  const KlUnit *unit = whole->compound->unit;
  KlVariable *output =
      pin == KL_PIN_ENABLED ? kl_variable_find_member(whole, "eno")
      : unit != NULL
          ? unit->outputs->pdata[pin]
          : whole->compound->members[kl_pin_count(whole->shape->function->inputs) + (guint)pin];
  return kl_iec_select(checker, instance, output, origin);
}

/* `returns` gets the steps that copy each VAR_IN_OUT back. */
static void set_inputs(KlChecker *checker, const KlBinding *binding, const KlExpr *instance,
                       KlSteps *steps, KlSteps *returns) {
  for (guint i = 0; i < binding->order->len; i++) {
    uint32_t pin = g_array_index(binding->order, uint32_t, i);
    KlVariable *input = get_input(instance->variable, pin);
    KlExpr *value = kl_binding_check_input(checker, steps, binding->inputs.items[pin], input);
    KlExpr *own = kl_iec_select(checker, instance, input, value->origin);
    kl_steps_add(steps, kl_iec_assign(checker, own, value));
    if (input->is_in_out && kl_expr_is_place(value))
      kl_steps_add(returns, kl_iec_assign(checker, value, own));
  }
}

static void warn_of_unbound(KlChecker *checker, const KlBinding *binding, const KlExpr *expr,
                            const KlUnit *unit) {
  for (guint i = 0; unit != NULL && i < unit->inputs->len; i++) {
    const KlVariable *input = unit->inputs->pdata[i];
    if (input->is_in_out && binding->inputs.items[i] == NULL)
      kl_diagnostics_warning(checker->diagnostics, expr->origin, "argument-count",
                             _("“%s” is given no variable, so the block changes only its own copy"),
                             input->name.text);
  }
}

static void run_if_enabled(KlChecker *checker, const KlBinding *binding, const KlExpr *instance,
                           KlSteps *steps) {
  KlOrigin origin = instance->origin;
  KlExpr *enabled = get_output(checker, KL_PIN_ENABLED, origin, instance);
  /* This also checks the indices. */
  KlStatement *enabling = kl_iec_assign(
      checker, enabled,
      binding->enable != NULL ? binding->enable : kl_iec_make_truth(checker, true, origin));
  kl_steps_add(steps, enabling);
  if (binding->enable == NULL) {
    g_ptr_array_add(checker->tree->iec->enablings, enabling);
    kl_steps_add(steps, run(checker, instance));
    return;
  }
  enabled = kl_iec_check_path(checker, enabled);
  if (binding->own_enable != NULL)
    kl_steps_add(steps, kl_iec_assign(checker,
                                      kl_iec_select(checker, instance, binding->own_enable, origin),
                                      enabled));
  kl_steps_add(steps, kl_iec_branch(checker, enabled, run(checker, instance), NULL));
}

void kl_iec_drop_needless_enablings(const KlIecModule *module) {
  for (guint i = 0; i < module->enablings->len; i++) {
    KlStatement *statement = module->enablings->pdata[i];
    const KlExpr *target = statement->assign.target;
    if (target->kind != KL_EXPR_VARIABLE || target->variable->is_read)
      continue;
    const KlVariable *whole = target->variable->whole;
    if (target->variable->is_wire ||
        (whole != NULL && whole->shape->kind == KL_SHAPE_STANDARD_BLOCK))
      *statement = *statement->next;
  }
}

KlStatement *kl_iec_call_block(KlChecker *checker, const KlExpr *expr, KlExpr *instance) {
  const KlVariable *whole = instance->variable;
  g_auto(KlBinding) binding;
  if (!kl_binding_init(&binding, checker, expr,
                       (KlCallee){ whole->compound->unit, whole->shape->function,
                                   kl_shape_get_name(whole->shape) }))
    return NULL;
  KlSteps steps = { 0 }, returns = { 0 };
  kl_iec_fix_indices(checker, &steps, instance);
  set_inputs(checker, &binding, instance, &steps, &returns);
  warn_of_unbound(checker, &binding, expr, whole->compound->unit);
  run_if_enabled(checker, &binding, instance, &steps);
  kl_steps_add(&steps, returns.first);
  kl_binding_take_outputs(&binding, checker, &steps, get_output, instance);
  return steps.first;
}
