/* The statement that calls a block or a computed text; see also standard-blocks.c. */
#include "engine/lang/fbd/lowering.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

const KlFbdPin *kl_fbd_find_slot(const KlLowering *lowering, const KlFbdElement *block,
                                 bool is_output, int slot) {
  const KlFbdPin *pins = is_output ? block->outputs : block->inputs;
  for (uint32_t i = 0; i < (is_output ? block->output_count : block->input_count); i++)
    if (kl_lowering_port(lowering, &pins[i])->slot == slot)
      return &pins[i];
  return NULL;
}

static KlExpr *make_zero(const KlLowering *lowering, KlOrigin origin) {
  return kl_expr_new_constant(lowering->tree, kl_value_zero(KL_TYPE_BOOL), origin);
}

/* The checker would name the pin in the language of the interface, and not as it is drawn. NULL if
 * the pin may be left out, or is not drawn. */
static KlExpr *demand_wire(const KlLowering *lowering, const KlFbdElement *block, uint32_t slot) {
  const KlFbdNode *node = kl_lowering_node(lowering, block);
  const KlPin *pin = kl_function_get_input(node->entry->function, slot);
  const KlFbdPin *drawn = kl_fbd_find_slot(lowering, block, false, (int)slot);
  if (drawn == NULL || drawn->is_wired || (pin->flags & (KL_PIN_OPTIONAL | KL_PIN_INSTANCE)))
    return NULL;
  kl_diagnostics_error(lowering->checker->diagnostics, node->origin, "argument-count",
                       _("“%s” needs its input “%s”"), block->text, drawn->name);
  return kl_expr_new_error(lowering->tree, node->origin);
}

/* What an input with no wire gets; NULL leaves it to the checker. */
static KlExpr *fill_library_input(const KlLowering *lowering, const KlFbdElement *block,
                                  uint32_t slot) {
  const KlFbdNode *node = kl_lowering_node(lowering, block);
  const KlPin *pin = kl_function_get_input(node->entry->function, slot);
  const KlFbdPin *output =
      pin->fed_by > 0 ? kl_fbd_find_slot(lowering, block, true, (int)pin->fed_by - 1) : NULL;
  KlType type = kl_entry_get_pin_type(node->entry, pin);
  if (output != NULL && type < KL_TYPE_GENERIC)
    return kl_fbd_refer(lowering, kl_fbd_declare_output(lowering, output, type), node->origin);
  return type == KL_TYPE_BOOL && !(pin->flags & KL_PIN_OPTIONAL)
             ? make_zero(lowering, node->origin)
             : demand_wire(lowering, block, slot);
}

static KlExpr *fill_unit_input(const KlLowering *lowering, const KlFbdNode *node, uint32_t slot) {
  KlVariable *input = node->callee->inputs->pdata[slot];
  if (node->callee->is_copy || node->callee->outer != NULL)
    return kl_fbd_refer(lowering, input, node->origin);
  return input->type == KL_TYPE_BOOL && input->initial == NULL ? make_zero(lowering, node->origin)
                                                               : NULL;
}

/* Spare pins of a repeated input may be left with no wire. */
static KlExprList gather_arguments(const KlLowering *lowering, const KlFbdElement *block) {
  const KlFbdNode *node = kl_lowering_node(lowering, block);
  const KlFunction *function = node->callee == NULL ? node->entry->function : NULL;
  uint32_t declared =
      node->callee == NULL ? kl_pin_count(function->inputs) : node->callee->inputs->len;
  uint32_t slots = declared;
  for (uint32_t i = 0; i < block->input_count; i++)
    slots = (uint32_t)MAX((int)slots, kl_lowering_port(lowering, &block->inputs[i])->slot + 1);
  bool repeats = function != NULL && kl_function_has_repeats(function);
  KlExprList arguments = kl_expr_list_new(lowering->tree, slots);
  arguments.count = 0;
  for (uint32_t slot = 0; slot < slots; slot++) {
    const KlFbdPin *pin = kl_fbd_find_slot(lowering, block, false, (int)slot);
    if (pin != NULL && pin->is_wired)
      arguments.items[arguments.count++] = kl_fbd_read_input(lowering, pin);
    else if (!repeats || slot + 1 < declared)
      arguments.items[arguments.count++] = node->callee == NULL
                                               ? fill_library_input(lowering, block, slot)
                                               : fill_unit_input(lowering, node, slot);
  }
  KlExpr *lack =
      repeats && arguments.count < declared ? demand_wire(lowering, block, declared - 1) : NULL;
  if (lack != NULL)
    arguments.items[arguments.count++] = lack;
  return arguments;
}

static KlExpr *make_call(const KlLowering *lowering, const KlFbdElement *block) {
  KlFbdNode *node = kl_lowering_node(lowering, block);
  KlTree *tree = lowering->tree;
  KlName name =
      kl_tree_make_name(tree, block->kind == KL_FBD_TEXT ? node->name : block->text, node->origin);
  KlExpr *expr = kl_expr_new_call(tree, name, gather_arguments(lowering, block), node->origin);
  g_autofree char *tag = g_strdup_printf("%" PRIu64, block->id);
  KlInvocation *call = expr->call;
  call->tag = kl_arena_strndup(tree->arena, tag, strlen(tag));
  call->unit = node->callee;
  bool has_unknown_pin = kl_fbd_find_slot(lowering, block, false, KL_SLOT_UNKNOWN) != NULL;
  KlExpr *result = has_unknown_pin
                       ? kl_expr_new_error(tree, node->origin)
                       : kl_checker_finish_call(lowering->checker, expr,
                                                node->callee == NULL ? node->entry : NULL);
  node->call = result == expr ? call : NULL;
  for (uint32_t i = 0; call->variant != NULL && i < block->input_count; i++) {
    KlFbdPort *port = kl_lowering_port(lowering, &block->inputs[i]);
    if (port->descriptor != NULL && port->descriptor->type == KL_TYPE_GENERIC)
      port->type = call->variant->type;
  }
  return result;
}

static KlStatement *take_results(const KlLowering *lowering, const KlFbdElement *block,
                                 KlExpr *expr) {
  KlStatement *statement = kl_statement_new(lowering->tree, KL_STATEMENT_CALL, expr->origin);
  const KlInvocation *call = kl_lowering_node(lowering, block)->call;
  statement->call.call = expr;
  if (call == NULL) {
    const KlFbdPin *result = kl_fbd_find_slot(lowering, block, true, 0);
    if (result != NULL && expr->type != KL_TYPE_NONE)
      return kl_fbd_give_output(lowering, result, expr);
    statement->call.call = kl_checker_convert(lowering->checker, expr, expr->type);
    return statement;
  }
  statement->call.targets = kl_expr_list_new(lowering->tree, kl_invocation_count_outputs(call));
  for (uint32_t i = 0; i < block->output_count; i++) {
    int slot = kl_lowering_port(lowering, &block->outputs[i])->slot;
    if (slot < 0)
      continue;
    KlVariable *wire = kl_fbd_declare_output(lowering, &block->outputs[i],
                                             kl_invocation_get_output_type(call, (uint32_t)slot));
    kl_fbd_note_looseness(lowering, &block->outputs[i],
                          kl_invocation_is_output_loose(call, (uint32_t)slot));
    if (wire != NULL && wire->is_wire)
      statement->call.targets.items[slot] = kl_fbd_refer(lowering, wire, expr->origin);
  }
  kl_checker_take_results(lowering->checker, statement);
  return statement;
}

/* In text, an output that is withheld leaves its variable alone. So where such an output goes to
 * one box, its wire starts from that box's variable. Returns the first of the statements. */
static KlStatement *prime_withheld(const KlLowering *lowering, const KlFbdElement *block,
                                   KlStatement *call) {
  KlStatement *first = call;
  for (uint32_t i = 0; i < block->output_count; i++) {
    const KlFbdPort *port = kl_lowering_port(lowering, &block->outputs[i]);
    const KlFbdPin *user = lowering->sole_users[block->outputs[i].index];
    if (port->raw == NULL || port->descriptor == NULL ||
        !(port->descriptor->flags & KL_PIN_WITHHELD) || user == NULL || user->is_fed_late ||
        kl_fbd_pin_is_modified(user) || kl_fbd_pin_is_modified(user->feeder))
      continue;
    const KlExpr *target = kl_lowering_node(lowering, user->element)->expr;
    if (target == NULL || target->kind != KL_EXPR_VARIABLE || target->type != port->raw->type)
      continue;
    KlStatement *copy = kl_fbd_assign(lowering, kl_fbd_refer(lowering, port->raw, call->origin),
                                      kl_fbd_refer(lowering, target->variable, call->origin));
    copy->next = first;
    first = copy;
  }
  return first;
}

void kl_fbd_lower_block(const KlLowering *lowering, const KlFbdElement *block,
                        GPtrArray *statements) {
  const KlFbdNode *node = kl_lowering_node(lowering, block);
  if (node->callee == NULL && node->entry == NULL)
    return;
  if (kl_fbd_node_is_standard(node)) {
    kl_fbd_lower_standard_block(lowering, block);
    return;
  }
  const KlFbdPin *enable = kl_fbd_find_slot(lowering, block, false, KL_SLOT_ENABLE);
  const KlFbdPin *enabled = kl_fbd_find_slot(lowering, block, true, KL_SLOT_ENABLE);
  KlExpr *condition = enable != NULL && enable->is_wired
                          ? kl_check_conversion(lowering->checker,
                                                kl_fbd_read_input(lowering, enable), KL_TYPE_BOOL)
                          : NULL;
  if (enabled != NULL) {
    KlExpr *one =
        kl_expr_new_constant(lowering->tree, kl_value_integer(KL_TYPE_BOOL, 1), node->origin);
    g_ptr_array_add(statements,
                    kl_fbd_give_output(lowering, enabled, condition != NULL ? condition : one));
    if (condition != NULL)
      condition = kl_fbd_refer(lowering, kl_lowering_port(lowering, enabled)->raw, node->origin);
  }
  KlStatement *statement =
      prime_withheld(lowering, block, take_results(lowering, block, make_call(lowering, block)));
  if (condition != NULL) {
    KlStatement *guarded = statement;
    statement = kl_statement_new(lowering->tree, KL_STATEMENT_IF, node->origin);
    statement->branch.condition = condition;
    statement->branch.body = guarded;
  }
  for (; statement != NULL; statement = statement->next)
    g_ptr_array_add(statements, statement);
}
