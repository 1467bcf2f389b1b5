/* Calls of functions. One with only plain inputs stays a call; any other becomes steps. */
#include "engine/lang/iec/binding.h"

#include <glib/gi18n-lib.h>

/* A function's call being turned into steps. */
typedef struct {
  KlExpr *expr;
  KlBinding binding;
  KlSteps before, body;
  GPtrArray *outputs; /* KlVariable: where the body leaves each */
  KlExpr *success;    /* what ENO is after the body; NULL for TRUE */
  KlVariable *enabled;
  KlType named_type; /* as in ADD_INT; else KL_TYPE_NONE */
} Call;

static void clear_call(Call *call) {
  kl_binding_clear(&call->binding);
  g_clear_pointer(&call->outputs, g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Call, clear_call)

KlExpr *kl_iec_make_truth(KlChecker *checker, bool truth, KlOrigin origin) {
  return kl_expr_new_constant(checker->tree, kl_value_integer(KL_TYPE_BOOL, truth), origin);
}

static bool is_plain(const Call *call) {
  return call->binding.enable == NULL && call->binding.outputs->len == 0;
}

/* The user's functions */

static KlExpr *check_unit_input(KlChecker *checker, Call *call, const KlVariable *input,
                                KlExpr *written) {
  if (written != NULL)
    return kl_binding_check_input(checker, &call->before, written, input);
  if (input == call->binding.own_enable)
    return kl_iec_make_truth(checker, true, call->expr->origin);
  if (!input->is_in_out && (call->binding.is_formal || call->binding.order->len == 0))
    return kl_iec_get_initial(checker, input);
  return KL_IEC_ERROR(checker, call->expr->origin, "argument-count", _("“%s” needs its input “%s”"),
                      call->expr->call->name.text, input->name.text);
}

/* Returns false if it stays a call. */
static bool expand_unit(KlChecker *checker, Call *call, KlUnit *unit) {
  KlExprList inputs = call->binding.inputs;
  KlOrigin origin = call->expr->origin;
  bool stays = is_plain(call), calls_unit = false;
  for (uint32_t i = 0; i < inputs.count; i++) {
    const KlVariable *input = unit->inputs->pdata[i];
    inputs.items[i] = check_unit_input(checker, call, input, inputs.items[i]);
    stays &= input->type != KL_TYPE_COMPOUND && !input->is_in_out;
    calls_unit |= inputs.items[i]->calls_unit;
  }
  if (stays && (unit->outputs->len == 0 ||
                ((KlVariable *)unit->outputs->pdata[0])->type != KL_TYPE_COMPOUND))
    return false;
  /* An argument may call this same function. */
  for (uint32_t i = 0; calls_unit && i < inputs.count; i++)
    if (!((KlVariable *)unit->inputs->pdata[i])->is_in_out)
      inputs.items[i] = kl_iec_keep(checker, &call->body, inputs.items[i]);
  KlSteps returns = { 0 };
  for (uint32_t i = 0; i < inputs.count; i++) {
    KlVariable *input = unit->inputs->pdata[i];
    KlExpr *own = kl_iec_refer(checker, input, inputs.items[i]->origin);
    kl_steps_add(&call->body, kl_iec_assign(checker, own, inputs.items[i]));
    if (input->is_in_out && kl_expr_is_place(inputs.items[i]))
      kl_steps_add(&returns, kl_iec_assign(checker, inputs.items[i], own));
  }
  kl_steps_add(&call->body, kl_iec_run_unit(checker, unit, origin));
  kl_steps_add(&call->body, returns.first);
  g_ptr_array_extend(call->outputs, unit->outputs, NULL, NULL);
  if (unit->pou != NULL)
    call->success = kl_iec_refer(checker, g_hash_table_lookup(unit->scope, "eno"), origin);
  return true;
}

/* The library's */

static void check_library_inputs(KlChecker *checker, Call *call, const KlEntry *entry) {
  KlExprList inputs = call->binding.inputs;
  const KlFunction *function = entry->function;
  bool gives_its_type = function->outputs != NULL && function->outputs[0].type == KL_TYPE_GENERIC;
  const KlShape *generic = gives_its_type ? checker->wanted : NULL;
  for (uint32_t i = 0; i < inputs.count; i++) {
    KlType type = kl_entry_get_pin_type(entry, kl_function_get_input(function, i));
    if (inputs.items[i] == NULL)
      continue;
    if (type == KL_TYPE_GENERIC && call->named_type != KL_TYPE_NONE) {
      const KlShape *named = kl_shape_of_type(call->named_type);
      KlExpr *given = kl_iec_check_expression(checker, inputs.items[i], named);
      inputs.items[i] = kl_iec_convert(checker, given, named);
      continue;
    }
    inputs.items[i] = kl_iec_check_expression(
        checker, inputs.items[i], type == KL_TYPE_GENERIC ? generic : kl_shape_of_type(type));
    if (type == KL_TYPE_GENERIC && kl_expr_is_place(inputs.items[i]))
      generic = kl_iec_get_shape(inputs.items[i]);
  }
}

static bool is_named(const KlEntry *entry, const char *name) {
  return entry->dialect == KL_DIALECT_IEC && g_str_equal(entry->function->name_en, name);
}

/* Of SEL or MUX, with all of its inputs. */
static bool is_selection(const Call *call, const KlEntry *entry) {
  KlExprList inputs = call->binding.inputs;
  for (uint32_t i = 0; i < inputs.count; i++)
    if (inputs.items[i] == NULL || inputs.items[i]->type == KL_TYPE_NONE)
      return false;
  return inputs.count >= 3 && (is_named(entry, "SEL") || is_named(entry, "MUX"));
}

static bool selects_compounds(const Call *call, const KlEntry *entry) {
  return is_selection(call, entry) && call->binding.inputs.items[1]->type == KL_TYPE_COMPOUND;
}

static KlExpr *compare_choice(KlChecker *checker, KlOperator op, const KlExpr *choice,
                              uint32_t number) {
  KlExpr *constant =
      kl_expr_new_constant(checker->tree, kl_value_integer(KL_TYPE_I64, number), choice->origin);
  return kl_iec_operate(checker, op,
                        kl_checker_convert(checker, kl_iec_share(checker, choice), KL_TYPE_I64),
                        constant, choice->origin);
}

/* The call succeeds if its first input numbers one of the others. */
static void keep_choice(KlChecker *checker, Call *call, const KlEntry *entry) {
  KlExpr **choice = &call->binding.inputs.items[0];
  const KlShape *shape = kl_shape_of_type(entry->function->inputs[0].type);
  *choice = kl_iec_keep(checker, &call->body, kl_iec_convert(checker, *choice, shape));
  call->success = kl_iec_operate(
      checker, KL_OPERATOR_AND, compare_choice(checker, KL_OPERATOR_GREATER_EQUAL, *choice, 0),
      compare_choice(checker, KL_OPERATOR_LESS, *choice, call->binding.inputs.count - 1),
      call->expr->origin);
}

/* The library takes only elementary values, so this becomes assignments. */
static void select_compound(KlChecker *checker, Call *call) {
  KlExprList inputs = call->binding.inputs;
  KlOrigin origin = call->expr->origin;
  const KlShape *shape = kl_iec_get_shape(inputs.items[1]);
  KlVariable *result = kl_iec_make_hidden(checker, shape, origin);
  result->initial = kl_iec_refer(checker, kl_iec_make_hidden(checker, shape, origin), origin);
  for (uint32_t i = 1; i < inputs.count; i++)
    if (inputs.items[i]->has_effects)
      inputs.items[i] = kl_iec_keep(checker, &call->body, inputs.items[i]);
  KlStatement *choosing = kl_iec_assign(checker, kl_iec_refer(checker, result, origin),
                                        kl_iec_get_initial(checker, result));
  for (uint32_t i = inputs.count - 1; i > 0; i--)
    choosing = kl_iec_branch(
        checker, compare_choice(checker, KL_OPERATOR_EQUAL, inputs.items[0], i - 1),
        kl_iec_assign(checker, kl_iec_refer(checker, result, origin), inputs.items[i]), choosing);
  kl_steps_add(&call->body, choosing);
  g_ptr_array_add(call->outputs, result);
}

static void expand_library(KlChecker *checker, Call *call, const KlEntry *entry) {
  if (is_selection(call, entry))
    keep_choice(checker, call, entry);
  if (selects_compounds(call, entry)) {
    select_compound(checker, call);
    return;
  }
  KlExpr **divisor = &call->binding.inputs.items[1];
  KlOrigin origin = call->expr->origin;
  if (kl_operator_is_division(entry->function->inlined) && call->binding.inputs.count == 2 &&
      *divisor != NULL && kl_type_is_number((*divisor)->type)) {
    if ((*divisor)->kind != KL_EXPR_CONSTANT)
      *divisor = kl_iec_keep(checker, &call->body, *divisor);
    call->success = kl_checker_convert(checker, kl_iec_share(checker, *divisor), KL_TYPE_BOOL);
  }
  KlExpr *value = kl_checker_finish_call(checker, call->expr, entry);
  if (value != call->expr) {
    KlExpr *kept = kl_iec_keep(checker, &call->body, value);
    if (kept->type != KL_TYPE_NONE)
      g_ptr_array_add(call->outputs, kept->variable);
    return;
  }
  KlStatement *statement = kl_statement_new(checker->tree, KL_STATEMENT_CALL, origin);
  statement->call.call = value;
  KlExprList targets = kl_expr_list_new(checker->tree, kl_invocation_count_outputs(value->call));
  for (uint32_t i = 0; i < targets.count; i++) {
    const KlShape *shape = kl_shape_of_type(kl_invocation_get_output_type(value->call, i));
    g_ptr_array_add(call->outputs, kl_iec_make_hidden(checker, shape, origin));
    targets.items[i] = kl_iec_refer(checker, call->outputs->pdata[i], origin);
  }
  statement->call.targets = targets;
  kl_checker_take_results(checker, statement);
  kl_steps_add(&call->body, statement);
}

/* Both */

static KlExpr *get_output(KlChecker *checker, int pin, KlOrigin origin, const void *data) {
  const Call *call = data;
  if (pin == KL_PIN_ENABLED)
    return kl_iec_refer(checker, call->enabled, origin);
  return kl_iec_refer(checker, (guint)pin < call->outputs->len ? call->outputs->pdata[pin] : NULL,
                      origin);
}

/* A function that is not enabled gives initial values. */
static KlStatement *make_idling(KlChecker *checker, const Call *call) {
  KlSteps idling = { 0 };
  for (guint i = 0; i < call->outputs->len; i++) {
    KlVariable *output = call->outputs->pdata[i];
    if (output->type != KL_TYPE_COMPOUND || output->initial != NULL)
      kl_steps_add(&idling,
                   kl_iec_assign(checker, kl_iec_refer(checker, output, call->expr->origin),
                                 kl_iec_get_initial(checker, output)));
  }
  return idling.first;
}

static void assemble(KlChecker *checker, Call *call) {
  KlOrigin origin = call->expr->origin;
  if (is_plain(call)) {
    kl_steps_add(&call->before, call->body.first);
    return;
  }
  KlExpr *enable = call->binding.enable;
  KlExpr *enabled = kl_iec_keep(checker, &call->before,
                                enable != NULL ? enable : kl_iec_make_truth(checker, true, origin));
  call->enabled = enabled->type != KL_TYPE_NONE ? enabled->variable : NULL;
  if (call->success != NULL)
    kl_steps_add(&call->body, kl_iec_assign(checker, enabled, call->success));
  kl_steps_add(&call->before, enable != NULL ? kl_iec_branch(checker, enabled, call->body.first,
                                                             make_idling(checker, call))
                                             : call->body.first);
  kl_binding_take_outputs(&call->binding, checker, &call->before, get_output, call);
}

/* ADD for "add_int", whose type it sets; or NULL. */
static const KlEntry *find_typed(const char *key, KlType *type) {
  const char *mark = strchr(key, '_');
  if (mark == NULL || kl_iec_find_type(mark + 1) == KL_TYPE_NONE)
    return NULL;
  g_autofree char *stem = g_strndup(key, (gsize)(mark - key));
  const KlEntry *entry = kl_catalogue_find_in(KL_DIALECT_IEC, stem);
  if (entry == NULL || entry->dialect != KL_DIALECT_IEC)
    return NULL;
  const KlPin *inputs = entry->function->inputs;
  for (guint i = 0; i < kl_pin_count(inputs); i++) {
    if (inputs[i].type == KL_TYPE_GENERIC) {
      *type = kl_iec_find_type(mark + 1);
      return entry;
    }
  }
  return NULL;
}

static bool find_function(KlChecker *checker, const KlExpr *expr, KlUnit **unit,
                          const KlEntry **entry, KlType *named_type) {
  const KlName *name = &expr->call->name;
  if (expr->call->callee->kind != KL_EXPR_NAME) {
    const KlExpr *callee = kl_iec_resolve(checker, expr->call->callee);
    if (callee->type != KL_TYPE_NONE)
      kl_diagnostics_error(checker->diagnostics, callee->origin, "not-callable",
                           _("only a function gives a value; a block is called by a statement"));
    return false;
  }
  /* A variable may have the name of a function of the standard. */
  bool is_users = g_hash_table_contains(checker->units, name->key);
  *entry = is_users ? NULL : kl_catalogue_find_in(KL_DIALECT_IEC, name->key);
  if (*entry == NULL && !is_users)
    *entry = find_typed(name->key, named_type);
  if (*entry == NULL && !kl_check_callee_name(checker, name, unit, entry))
    return false;
  return kl_checker_admit_callee(checker, name, *unit, *entry);
}

/* Gives a value, or NULL if the function has no result. `steps` gets what comes before it. */
static KlExpr *check_function(KlChecker *checker, KlExpr *expr, KlSteps *steps) {
  KlUnit *unit = NULL;
  const KlEntry *entry = NULL;
  g_auto(Call) call = { .expr = expr, .outputs = g_ptr_array_new(), .named_type = KL_TYPE_NONE };
  if (!find_function(checker, expr, &unit, &entry, &call.named_type))
    return kl_expr_new_error(checker->tree, expr->origin);
  if (!kl_binding_init(
          &call.binding, checker, expr,
          (KlCallee){ unit, entry != NULL ? entry->function : NULL, expr->call->name.text }))
    return kl_expr_new_error(checker->tree, expr->origin);
  expr->call->unit = unit;
  if (entry != NULL)
    check_library_inputs(checker, &call, entry);
  bool is_expanded = entry != NULL ? !is_plain(&call) || selects_compounds(&call, entry)
                                   : expand_unit(checker, &call, unit);
  expr->call->arguments = call.binding.inputs;
  bool has_result =
      entry != NULL ? entry->function->outputs != NULL
                    : unit->outputs->len > 0 && (unit->pou == NULL || unit->pou->result != NULL);
  if (!is_expanded) {
    KlExpr *value = kl_checker_finish_call(checker, expr, entry);
    if (has_result || value != expr)
      return value;
    kl_steps_add(steps, kl_iec_evaluate(checker, value));
    return NULL;
  }
  if (entry != NULL)
    expand_library(checker, &call, entry);
  assemble(checker, &call);
  *steps = call.before;
  return has_result ? get_output(checker, 0, expr->origin, &call) : NULL;
}

KlExpr *kl_iec_check_call(KlChecker *checker, KlExpr *expr) {
  KlSteps steps = { 0 };
  KlExpr *value = check_function(checker, expr, &steps);
  if (value == NULL)
    return KL_IEC_ERROR(checker, expr->origin, "result-count", _("“%s” gives no result"),
                        expr->call->name.text);
  return kl_iec_make_sequence(checker, &steps, value);
}

KlStatement *kl_iec_evaluate(KlChecker *checker, KlExpr *value) {
  KlStatement *statement = kl_statement_new(checker->tree, KL_STATEMENT_CALL, value->origin);
  statement->call.call = kl_checker_convert(checker, value, value->type);
  return statement;
}

KlStatement *kl_iec_check_call_statement(KlChecker *checker, KlExpr *expr) {
  KlExpr *callee = expr->call->callee;
  const KlVariable *named =
      callee->kind == KL_EXPR_NAME ? kl_checker_find_declared(checker, callee->name->key) : NULL;
  if (callee->kind != KL_EXPR_NAME ||
      (named != NULL && (named->type == KL_TYPE_NONE || kl_variable_is_instance(named)))) {
    KlExpr *instance = kl_iec_resolve(checker, callee);
    if (kl_expr_is_place(instance) && kl_variable_is_instance(instance->variable))
      return kl_iec_call_block(checker, expr, instance);
    if (instance->type != KL_TYPE_NONE)
      kl_diagnostics_error(checker->diagnostics, instance->origin, "not-callable",
                           _("this is %s, which cannot be called"),
                           kl_shape_get_name(kl_iec_get_shape(instance)));
    return NULL;
  }
  KlUnit *program = kl_iec_find_program(checker, callee);
  if (program != NULL && kl_catalogue_find_in(KL_DIALECT_IEC, callee->name->key) == NULL)
    return kl_iec_call_program(checker, expr, program);
  KlSteps steps = { 0 };
  KlExpr *value = check_function(checker, expr, &steps);
  if (value != NULL && steps.first == NULL && value->type != KL_TYPE_COMPOUND)
    kl_steps_add(&steps, kl_iec_evaluate(checker, value));
  return steps.first;
}
