#include "engine/vm/codegen.h"

/* Left to right. Returns their places; an instance number that is left out reads 0. */
static uint32_t *generate_arguments(KlCodeGen *gen, KlExprList arguments) {
  uint32_t last_call = 0;
  for (uint32_t i = 0; i < arguments.count; i++)
    if (arguments.items[i] != NULL && arguments.items[i]->calls_unit)
      last_call = i;
  uint32_t *places = g_new(uint32_t, arguments.count + 1);
  for (uint32_t i = 0; i < arguments.count; i++) {
    if (arguments.items[i] == NULL)
      places[i] = kl_layout_get_constant(gen->layout, kl_value_zero(KL_TYPE_I16));
    else
      places[i] = kl_generate_operand(gen, arguments.items[i], i < last_call);
  }
  return places;
}

static uint32_t offset_of(const GPtrArray *variables, uint32_t index) {
  return ((const KlVariable *)variables->pdata[index])->offset;
}

static void pass_inputs(KlCodeGen *gen, const KlInvocation *call) {
  KlExprList arguments = call->arguments;
  bool calls_unit = false;
  for (uint32_t i = 1; i < arguments.count; i++)
    calls_unit |= arguments.items[i]->calls_unit;
  if (!calls_unit) {
    for (uint32_t i = 0; i < arguments.count; i++)
      kl_generate_value(gen, arguments.items[i], offset_of(call->unit->inputs, i));
    return;
  }
  /* A later argument may call this same unit, and overwrite its inputs. */
  g_autofree uint32_t *places = generate_arguments(gen, arguments);
  for (uint32_t i = 0; i < arguments.count; i++)
    kl_emit_move(gen, arguments.items[i]->type, places[i], offset_of(call->unit->inputs, i));
}

static void generate_unit_call(KlCodeGen *gen, const KlInvocation *call, uint32_t *outputs) {
  KlTempMark mark = kl_temp_mark(gen);
  pass_inputs(gen, call);
  kl_temp_release(gen, mark);
  if (call->unit->kind == KL_UNIT_FUNCTION)
    kl_generate_steps(gen, call->unit->prelude);
  kl_emit_jump(gen, KL_OP_CALL, 0, 0, &gen->unit_labels[call->unit->index]);
  for (uint32_t i = 0; i < call->unit->outputs->len; i++)
    outputs[i] = offset_of(call->unit->outputs, i);
}

static const KlSite *make_site(KlCodeGen *gen, const KlExpr *expr) {
  const KlInvocation *call = expr->call;
  KlType *types = KL_ARENA_NEW(gen->program->tree->arena, KlType, call->arguments.count);
  for (uint32_t i = 0; i < call->arguments.count; i++)
    types[i] = call->arguments.items[i] != NULL ? call->arguments.items[i]->type : KL_TYPE_I16;
  expr->call->counter_offset = kl_layout_allocate(gen->layout, sizeof(uint32_t));
  KlSite *site = KL_ARENA_NEW(gen->program->tree->arena, KlSite, 1);
  *site = (KlSite){
    .base = {
      .function = call->function,
      .name = call->name.text,
      .origin = expr->origin,
      .variant = kl_invocation_get_variant_type(call),
      .input_count = call->arguments.count,
      .input_types = types,
      .counter = call->counter_offset,
    },
    .instance_count = call->instance_reach,
    .instance_size = kl_layout_get_instance_size(call->function),
  };
  return site;
}

static void emit_library_call(KlCodeGen *gen, const KlExpr *expr, const uint32_t *inputs,
                              const uint32_t *outputs) {
  const KlInvocation *call = expr->call;
  uint32_t output_count = kl_invocation_count_outputs(call);
  size_t used =
      offsetof(KlLibraryCall, pins) + sizeof(uint32_t) * (output_count + call->arguments.count);
  size_t length = (used + sizeof(KlInstruction) - 1) / sizeof(KlInstruction);
  g_autofree KlLibraryCall *instruction = g_malloc0_n(length, sizeof(KlInstruction));
  instruction->op = call->instance_reach > 0 ? KL_OP_CALL_NUMBERED : KL_OP_CALL_LIBRARY;
  expr->call->memory_offset = kl_layout_get_instance(gen->layout, call);
  instruction->state = call->memory_offset;
  instruction->site = make_site(gen, expr);
  instruction->size = (uint16_t)(length * sizeof(KlInstruction));
  instruction->first_input = (uint16_t)output_count;
  instruction->step = call->variant != NULL ? call->variant->step : call->function->step;
  for (uint32_t i = 0; i < output_count; i++)
    instruction->pins[output_count - 1 - i] = outputs[i];
  memcpy(instruction->pins + output_count, inputs, sizeof(uint32_t) * call->arguments.count);
  g_array_append_vals(gen->program->code, instruction, (guint)length);
}

static bool is_among(uint32_t place, const uint32_t *places, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    if (places[i] == place)
      return true;
  return false;
}

static void generate_library_call(KlCodeGen *gen, const KlExpr *expr, uint32_t *outputs) {
  const KlInvocation *call = expr->call;
  uint32_t output_count = kl_invocation_count_outputs(call);
  for (uint32_t i = 0; i < output_count; i++)
    if (outputs[i] == KL_ANYWHERE)
      outputs[i] = kl_temp_take(gen, kl_invocation_get_output_type(call, i));

  KlTempMark mark = kl_temp_mark(gen);
  g_autofree uint32_t *inputs = generate_arguments(gen, call->arguments);
  /* Functions are promised that writing an output changes no input. */
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    if (call->arguments.items[i] == NULL || !is_among(inputs[i], outputs, output_count))
      continue;
    uint32_t copy = kl_temp_take(gen, call->arguments.items[i]->type);
    kl_emit_move(gen, call->arguments.items[i]->type, inputs[i], copy);
    inputs[i] = copy;
  }
  emit_library_call(gen, expr, inputs, outputs);
  kl_temp_release(gen, mark);
}

static void generate_listed_call(KlCodeGen *gen, const KlExpr *expr, uint32_t *outputs) {
  if (outputs[0] == KL_ANYWHERE)
    outputs[0] = kl_temp_take(gen, KL_TYPE_I16);
  GPtrArray *sites = gen->program->listed_sites;
  uint32_t number = kl_generate_value(gen, expr->call->arguments.items[0], KL_ANYWHERE);
  kl_emit(gen, KL_OP_CALL_LISTED, number, sites->len, 0);
  g_ptr_array_add(sites, (gpointer)&make_site(gen, expr)->base);
  kl_emit_move(gen, KL_TYPE_I16, kl_layout_get_constant(gen->layout, kl_value_zero(KL_TYPE_I16)),
               outputs[0]);
}

void kl_generate_call(KlCodeGen *gen, const KlExpr *expr, uint32_t *outputs) {
  const KlInvocation *call = expr->call;
  if (call->unit == NULL && !call->function->calls_program) {
    generate_library_call(gen, expr, outputs);
    return;
  }
  g_array_append_val(gen->unit_calls, ((KlUnitCall){ gen->unit, call->unit }));
  if (call->unit != NULL)
    generate_unit_call(gen, call, outputs);
  else
    generate_listed_call(gen, expr, outputs);
}

/* Results are assigned left to right, so a function may write straight into a target only if it
 * needs no conversion and no other result goes there. */
static bool is_written_in_place(const KlStatement *statement, uint32_t index) {
  KlExprList targets = statement->call.targets;
  if (targets.items[index] == NULL || statement->call.values.items[index]->kind != KL_EXPR_OUTPUT)
    return false;
  for (uint32_t i = 0; i < targets.count; i++)
    if (i != index && targets.items[i] != NULL &&
        targets.items[i]->variable->offset == targets.items[index]->variable->offset)
      return false;
  return true;
}

static void assign_result(KlCodeGen *gen, const KlStatement *statement, uint32_t index) {
  const KlFunction *function = statement->call.call->call->function;
  uint32_t target = statement->call.targets.items[index]->variable->offset;
  if (gen->outputs[index] == target)
    return;
  KlLabel withheld = { 0 };
  if (function != NULL && (function->outputs[index].flags & KL_PIN_WITHHELD))
    kl_emit_jump(gen, KL_OP_IF_TRUE, offsetof(KlImageHeader, outputs_withheld), 0, &withheld);
  kl_generate_value(gen, statement->call.values.items[index], target);
  kl_label_place(gen, &withheld);
}

void kl_generate_call_statement(KlCodeGen *gen, const KlStatement *statement) {
  const KlExpr *expr = statement->call.call;
  /* An inlined function whose result is dropped may still divide by zero. */
  if (expr->kind != KL_EXPR_CALL) {
    kl_generate_value(gen, expr, KL_ANYWHERE);
    return;
  }
  KlExprList targets = statement->call.targets;
  g_autofree uint32_t *outputs = g_new0(uint32_t, kl_invocation_count_outputs(expr->call) + 1);
  for (uint32_t i = 0; i < targets.count; i++)
    if (is_written_in_place(statement, i))
      outputs[i] = targets.items[i]->variable->offset;
  kl_generate_call(gen, expr, outputs);

  gen->outputs = outputs;
  for (uint32_t i = 0; i < targets.count; i++)
    if (targets.items[i] != NULL)
      assign_result(gen, statement, i);
  gen->outputs = NULL;
}
