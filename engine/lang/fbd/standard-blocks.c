/* A block of IEC 61131-3 becomes the call that a text would have. */
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/fbd/pins.h"
#include "engine/lang/iec/binding.h"
#include "engine/lang/iec/iec.h"
#include "engine/lang/walk.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const KlLowering *lowering;
  const KlFbdElement *block;
  KlFbdNode *node;
  GPtrArray *values; /* KlExpr */
  GArray *formals;   /* KlFormal */
} Call;

static void add_statements(const KlLowering *lowering, KlStatement *first) {
  for (; first != NULL; first = first->next)
    g_ptr_array_add(lowering->statements, first);
}

/* With no name, it goes by its place. */
static void add_argument(Call *call, const char *name, bool is_output, KlExpr *value) {
  KlFormal formal = { .is_output = is_output };
  if (name != NULL)
    formal.name = kl_tree_make_name(call->lowering->tree, name, value->origin);
  g_array_append_val(call->formals, formal);
  g_ptr_array_add(call->values, value);
}

/* Inputs */

/* The box that an input comes from, perhaps through the VAR_IN_OUT of other blocks. */
static const KlFbdElement *find_box(const KlLowering *lowering, const KlFbdPin *input) {
  for (uint32_t passed = 0; input != NULL && passed < lowering->diagram->element_count; passed++) {
    const KlFbdPin *output = input->feeder;
    if (output == NULL || kl_fbd_pin_is_modified(input) || kl_fbd_pin_is_modified(output))
      return NULL;
    if (output->element->kind > KL_FBD_TEXT)
      return output->element;
    const KlFbdPort *port = kl_lowering_port(lowering, output);
    const KlUnit *callee = kl_lowering_node(lowering, output->element)->callee;
    input = port->own != NULL && port->own->is_in_out
                ? kl_fbd_find_slot(lowering, output->element, false,
                                   port->slot - (int)callee->outputs->len)
                : NULL;
  }
  return NULL;
}

static KlExpr *read_in_out(const KlLowering *lowering, const KlFbdPin *pin) {
  const KlFbdElement *box = find_box(lowering, pin);
  KlOrigin origin = kl_fbd_pin_origin(lowering, pin);
  if (box == NULL)
    return KL_IEC_ERROR(lowering->checker, origin, "not-a-variable",
                        _("the block changes a variable, so wire it straight from its box"));
  const KlExpr *boxed = kl_lowering_node(lowering, box)->expr;
  if (boxed == NULL || boxed->type == KL_TYPE_NONE)
    return kl_expr_new_error(lowering->tree, origin);
  if (!kl_lowering_is_standard(lowering))
    return kl_iec_share(lowering->checker, boxed);
  kl_fbd_refresh_box(lowering, box);
  return kl_fbd_parse_box(lowering, box);
}

static void add_named_inputs(Call *call) {
  const KlLowering *lowering = call->lowering;
  for (uint32_t i = 0; i < call->block->input_count; i++) {
    const KlFbdPin *pin = &call->block->inputs[i];
    const KlFbdPort *port = kl_lowering_port(lowering, pin);
    if (port->own == NULL || (kl_fbd_is_open(lowering, pin) && !port->own->is_in_out))
      continue;
    add_argument(call, port->descriptor != NULL ? port->descriptor->name_en : port->own->name.text,
                 false, (port->own->is_in_out ? read_in_out : kl_fbd_read_input)(lowering, pin));
  }
}

/* As in matiec, it is zero. */
static KlExpr *fill_input(const Call *call, uint32_t slot) {
  const KlFunction *function = call->node->entry->function;
  KlChecker *checker = call->lowering->checker;
  const KlShape *guess = call->lowering->guesses[call->block->index];
  KlType type = kl_function_get_input(function, slot)->type;
  if (type >= KL_TYPE_GENERIC)
    type = type == KL_TYPE_GENERIC && guess != NULL && guess->type != KL_TYPE_COMPOUND
               ? guess->type
               : KL_TYPE_I16;
  g_autofree char *name = kl_fbd_name_input(function, slot, false);
  kl_diagnostics_warning(checker->diagnostics, call->node->origin, "argument-count",
                         _("its input “%s” has no wire, so it is zero"), name);
  return kl_expr_new_constant(checker->tree, kl_value_zero(type), call->node->origin);
}

/* Early versions of Beremiz let a BOOL stand among numbers. */
static KlExpr *read_placed_input(const Call *call, const KlFbdPin *pin) {
  KlChecker *checker = call->lowering->checker;
  KlExpr *value = kl_fbd_read_input(call->lowering, pin);
  const KlShape *wanted = kl_fbd_guess_shape(call->lowering, pin);
  if (value->type != KL_TYPE_BOOL || wanted == NULL || !kl_type_is_integer(wanted->type) ||
      call->node->entry->function->inlined != KL_OPERATOR_NONE)
    return value;
  kl_diagnostics_warning(checker->diagnostics, value->origin, "type-mismatch",
                         _("this is BOOL, which is taken as the %s 0 or 1"),
                         kl_shape_get_name(wanted));
  return kl_checker_convert(checker, value, wanted->type);
}

/* Spare pins at the end may be left with no wire. */
static void add_placed_inputs(Call *call) {
  const KlLowering *lowering = call->lowering;
  int count = (int)kl_pin_count(call->node->entry->function->inputs);
  for (uint32_t i = 0; i < call->block->input_count; i++)
    if (!kl_fbd_is_open(lowering, &call->block->inputs[i]))
      count = MAX(count, kl_lowering_port(lowering, &call->block->inputs[i])->slot + 1);
  for (int slot = 0; slot < count; slot++) {
    const KlFbdPin *pin = kl_fbd_find_slot(lowering, call->block, false, slot);
    add_argument(call, NULL, false,
                 pin != NULL && !kl_fbd_is_open(lowering, pin) ? read_placed_input(call, pin)
                                                               : fill_input(call, (uint32_t)slot));
  }
}

/* Outputs */

KlVariable *kl_fbd_declare_standard_output(const KlLowering *lowering, const KlFbdPin *pin,
                                           const KlShape *shape) {
  const KlFbdPort *port = kl_lowering_port(lowering, pin);
  const KlVariable *instance = kl_lowering_node(lowering, pin->element)->instance;
  if (port->raw != NULL || shape->type == KL_TYPE_NONE)
    return port->raw;
  kl_fbd_take_output(lowering, pin,
                     instance == NULL    ? kl_fbd_add_wire(lowering, pin, "", shape)
                     : port->own != NULL ? port->own
                                         : kl_variable_find_member(instance, "eno"));
  return port->raw;
}

static void add_enabling(Call *call) {
  const KlLowering *lowering = call->lowering;
  const KlShape *logical = kl_shape_of_type(KL_TYPE_BOOL);
  const KlFbdPin *enable = kl_fbd_find_slot(lowering, call->block, false, KL_SLOT_ENABLE);
  const KlFbdPin *drawn = kl_fbd_find_slot(lowering, call->block, true, KL_SLOT_ENABLE);
  KlVariable *enabled =
      drawn != NULL ? kl_fbd_declare_standard_output(lowering, drawn, logical) : NULL;
  if (enable != NULL && !kl_fbd_is_open(lowering, enable)) {
    add_argument(call, KL_FBD_ENABLE, false, kl_fbd_read_input(lowering, enable));
    if (enabled == NULL)
      enabled = call->node->instance != NULL ? kl_variable_find_member(call->node->instance, "eno")
                                             : kl_fbd_add_wire(lowering, enable, "O", logical);
    lowering->enabled[call->block->index] = enabled;
  }
  if (enabled != NULL && call->node->instance == NULL)
    add_argument(call, KL_FBD_ENABLED, true, kl_fbd_refer(lowering, enabled, call->node->origin));
}

/* NULL if a function has none, or it is not drawn. */
static const KlFbdPin *find_result(const Call *call) {
  const KlUnit *callee = call->node->callee;
  return call->node->instance == NULL && (callee == NULL || callee->pou->result != NULL)
             ? kl_fbd_find_slot(call->lowering, call->block, true, 0)
             : NULL;
}

static void add_outputs(Call *call, KlSteps *returns) {
  const KlLowering *lowering = call->lowering;
  for (uint32_t i = 0; i < call->block->output_count; i++) {
    const KlFbdPin *pin = &call->block->outputs[i];
    KlVariable *own = kl_lowering_port(lowering, pin)->own;
    if (own == NULL || pin == find_result(call))
      continue;
    KlExpr *wire = kl_fbd_refer(
        lowering, kl_fbd_declare_standard_output(lowering, pin, kl_variable_get_shape(own)),
        call->node->origin);
    if (call->node->instance == NULL && own->is_in_out)
      kl_steps_add(returns,
                   kl_fbd_assign(lowering, wire, kl_fbd_refer(lowering, own, wire->origin)));
    else if (call->node->instance == NULL)
      add_argument(call, own->name.text, true, wire);
  }
}

/* CODESYS writes a variable beside an output, with no box. */
static void set_targets(const Call *call) {
  const KlLowering *lowering = call->lowering;
  KlChecker *checker = lowering->checker;
  KlVariable *enabled = lowering->enabled[call->block->index];
  for (uint32_t i = 0; i < call->block->output_count; i++) {
    const KlFbdPin *pin = &call->block->outputs[i];
    if (pin->target[0] == '\0')
      continue;
    g_autofree char *label = kl_fbd_pin_describe(pin);
    KlOrigin origin = kl_tree_add_part(lowering->tree, call->block->origin, pin->origin.offset,
                                       pin->target, label);
    KlExpr *value = kl_fbd_refer(lowering, kl_lowering_port(lowering, pin)->raw, origin);
    if (pin->is_negated)
      value = kl_iec_operate(checker, KL_OPERATOR_NOT, value, NULL, origin);
    KlStatement *setting = kl_iec_store(
        checker, kl_iec_parse_value(lowering->tree, origin.source, checker->diagnostics), value);
    if (enabled != NULL && !kl_fbd_pin_is_enabling(pin))
      setting = kl_iec_branch(checker, kl_fbd_refer(lowering, enabled, origin), setting, NULL);
    add_statements(lowering, setting);
  }
}

/* The call */

static KlExpr *make_call(const Call *call) {
  KlTree *tree = call->lowering->tree;
  KlOrigin origin = call->node->origin;
  KlExprList arguments = kl_expr_list_new(tree, call->values->len);
  KlFormal *formals = KL_ARENA_NEW(tree->arena, KlFormal, arguments.count);
  for (uint32_t i = 0; i < arguments.count; i++) {
    arguments.items[i] = call->values->pdata[i];
    formals[i] = g_array_index(call->formals, KlFormal, i);
  }
  KlExpr *expr =
      kl_expr_new_call(tree, kl_tree_make_name(tree, call->block->text, origin), arguments, origin);
  expr->call->formals = formals;
  expr->call->callee = kl_expr_new(tree, KL_EXPR_NAME, KL_TYPE_NONE, origin);
  expr->call->callee->name = &expr->call->name;
  return expr;
}

static void note_invocation(const KlExpr *expr, bool is_target, void *data) {
  KlFbdNode *node = data;
  if (expr->kind == KL_EXPR_CALL && expr->call->instance == node->instance)
    node->call = expr->call;
}

static void show_generic_types(const Call *call) {
  for (uint32_t i = 0; i < call->block->input_count; i++) {
    KlFbdPort *port = kl_lowering_port(call->lowering, &call->block->inputs[i]);
    const KlShape *guess = kl_fbd_guess_shape(call->lowering, &call->block->inputs[i]);
    if (guess != NULL)
      port->type = guess->type;
  }
}

static KlStatement *check_call(const Call *call) {
  const KlLowering *lowering = call->lowering;
  KlChecker *checker = lowering->checker;
  KlExpr *expr = make_call(call);
  const KlFbdPin *result = find_result(call);
  if (call->node->instance != NULL) {
    KlStatement *first = kl_iec_call_block(
        checker, expr, kl_fbd_refer(lowering, call->node->instance, expr->origin));
    kl_statements_walk(first, note_invocation, call->node);
    return first;
  }
  if (result == NULL)
    return kl_iec_check_call_statement(checker, expr);
  const KlShape *wanted = kl_fbd_guess_shape(lowering, result);
  KlExpr *value = kl_iec_check_expression(checker, expr, wanted);
  KlVariable *wire =
      kl_fbd_declare_standard_output(lowering, result, kl_fbd_shape_wire(value, wanted));
  return kl_fbd_assign(lowering, kl_fbd_refer(lowering, wire, expr->origin), value);
}

void kl_fbd_lower_standard_block(const KlLowering *lowering, const KlFbdElement *block) {
  if (kl_fbd_find_slot(lowering, block, false, KL_SLOT_UNKNOWN) != NULL)
    return;
  g_autoptr(GPtrArray) values = g_ptr_array_new();
  g_autoptr(GArray) formals = g_array_new(FALSE, FALSE, sizeof(KlFormal));
  Call call = { lowering, block, kl_lowering_node(lowering, block), values, formals };
  const KlLanguage *language = lowering->checker->language;
  lowering->checker->language = &kl_language_iec;
  KlSteps returns = { 0 };
  add_enabling(&call);
  (call.node->callee != NULL || call.node->instance != NULL ? add_named_inputs
                                                            : add_placed_inputs)(&call);
  add_outputs(&call, &returns);
  add_statements(lowering, check_call(&call));
  add_statements(lowering, returns.first);
  set_targets(&call);
  show_generic_types(&call);
  lowering->checker->language = language;
}
