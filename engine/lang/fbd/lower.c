/* Each element of a diagram that has something to do becomes one statement. */
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/fbd/pins.h"
#include "engine/lang/fbd/standard-order.h"
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

static void resolve_box(const KlLowering *lowering, const KlFbdElement *box) {
  KlFbdNode *node = kl_lowering_node(lowering, box);
  node->expr = (box->kind == KL_FBD_READ ? kl_check_expression : kl_check_target)(lowering->checker,
                                                                                  node->expr);
  if (box->input_count > 0)
    kl_lowering_port(lowering, box->inputs)->type = node->expr->type;
  if (box->output_count == 0)
    return;
  if (node->expr->kind == KL_EXPR_VARIABLE)
    node->expr->variable->is_read = true;
  lowering->is_direct[box->index] =
      node->expr->kind != KL_EXPR_OPERATION && node->expr->kind != KL_EXPR_CALL &&
      !kl_fbd_pin_is_modified(box->outputs) &&
      (box->kind == KL_FBD_READ_WRITE || box->order == 0 || node->expr->kind != KL_EXPR_VARIABLE);
}

static void wire_directly(const KlLowering *lowering, const KlFbdElement *box) {
  const KlExpr *value = kl_lowering_node(lowering, box)->expr;
  KlFbdPort *port = kl_lowering_port(lowering, box->outputs);
  port->value = value->type != KL_TYPE_NONE ? value : NULL;
  port->type = value->is_flexible ? KL_TYPE_F32 : value->type;
}

static void note_looseness(const KlLowering *lowering, const KlFbdPin *pin, bool is_loose) {
  KlFbdPort *port = kl_lowering_port(lowering, pin);
  if (!is_loose || port->value == NULL || port->value->variable != port->raw)
    return;
  KlExpr *value = kl_fbd_refer(lowering, port->raw, port->value->origin);
  value->is_loose = true;
  port->value = value;
}

static KlStatement *give_output(const KlLowering *lowering, const KlFbdPin *pin, KlExpr *value) {
  KlType type = value->is_flexible                                                 ? KL_TYPE_F32
                : kl_fbd_pin_is_modified(pin) && kl_expr_is_logical_literal(value) ? KL_TYPE_BOOL
                                                                                   : value->type;
  KlVariable *wire = kl_fbd_declare_output(lowering, pin, type);
  note_looseness(lowering, pin, value->is_loose);
  return kl_fbd_assign(lowering, kl_fbd_refer(lowering, wire, value->origin), value);
}

const KlFbdPin *kl_fbd_find_slot(const KlLowering *lowering, const KlFbdElement *block,
                                 bool is_output, int slot) {
  const KlFbdPin *pins = is_output ? block->outputs : block->inputs;
  for (uint32_t i = 0; i < (is_output ? block->output_count : block->input_count); i++)
    if (kl_lowering_port(lowering, &pins[i])->slot == slot)
      return &pins[i];
  return NULL;
}

/* Whether the box hands a command back to the variable that gave it to the block. */
static bool returns_command(const KlLowering *lowering, const KlFbdElement *box) {
  const KlExpr *target = kl_lowering_node(lowering, box)->expr;
  const KlFbdPin *output = box->inputs->feeder;
  if (target->kind != KL_EXPR_VARIABLE || target->type != KL_TYPE_BOOL || output == NULL ||
      kl_fbd_pin_is_modified(output) || kl_fbd_pin_is_modified(box->inputs))
    return false;
  int slot = kl_lowering_port(lowering, output)->slot;
  for (uint32_t i = 0; slot >= 0 && i < output->element->input_count; i++) {
    const KlFbdPin *input = &output->element->inputs[i];
    const KlPin *descriptor = kl_lowering_port(lowering, input)->descriptor;
    if (descriptor != NULL && (int)descriptor->fed_by == slot + 1)
      return kl_fbd_find_boxed(lowering, input) == target->variable;
  }
  return false;
}

/* As in text, a button that a block only clears stays an input. */
static KlStatement *set_variable(const KlLowering *lowering, const KlFbdElement *box) {
  KlExpr *target = kl_lowering_node(lowering, box)->expr;
  bool stays_input = returns_command(lowering, box) && !target->variable->is_computed;
  KlStatement *statement =
      kl_fbd_assign(lowering, target, kl_fbd_read_input(lowering, box->inputs));
  if (stays_input)
    target->variable->is_computed = false;
  return statement;
}

static KlStatement *set_standard_variable(const KlLowering *lowering, const KlFbdElement *box,
                                          KlExpr *value) {
  return kl_lowering_node(lowering, box)->expr->type != KL_TYPE_NONE
             ? kl_iec_store(lowering->checker, kl_fbd_parse_box(lowering, box), value)
             : kl_iec_evaluate(lowering->checker, value);
}

static KlStatement *latch_variable(const KlLowering *lowering, const KlFbdElement *box,
                                   KlLatch latch) {
  KlChecker *checker = lowering->checker;
  const KlFbdNode *node = kl_lowering_node(lowering, box);
  KlExpr *condition =
      kl_check_conversion(checker, kl_fbd_read_input(lowering, box->inputs), KL_TYPE_BOOL);
  KlExpr *truth = kl_iec_make_truth(checker, latch == KL_LATCH_SET, node->origin);
  return kl_iec_branch(checker, condition,
                       kl_lowering_is_standard(lowering)
                           ? set_standard_variable(lowering, box, truth)
                           : kl_fbd_assign(lowering, node->expr, truth),
                       NULL);
}

/* Straight behind the standard's block that did not run, the variable keeps its value. */
static KlStatement *lower_setting(const KlLowering *lowering, const KlFbdElement *box) {
  const KlFbdPin *input = box->inputs, *source = input->source;
  KlLatch latch =
      input->latch != KL_LATCH_NONE || input->feeder == NULL ? input->latch : input->feeder->latch;
  KlStatement *setting =
      latch != KL_LATCH_NONE ? latch_variable(lowering, box, latch)
      : kl_lowering_is_standard(lowering)
          ? set_standard_variable(lowering, box, kl_fbd_read_input(lowering, input))
          : set_variable(lowering, box);
  KlVariable *enabled = source != NULL && !kl_fbd_pin_is_enabling(source)
                            ? lowering->enabled[source->element->index]
                            : NULL;
  if (enabled == NULL)
    return setting;
  return kl_iec_branch(lowering->checker, kl_fbd_refer(lowering, enabled, setting->origin), setting,
                       NULL);
}

static void lower_box(const KlLowering *lowering, const KlFbdElement *box, GPtrArray *statements) {
  const KlFbdNode *node = kl_lowering_node(lowering, box);
  bool is_standard = kl_lowering_is_standard(lowering);
  if (node->expr == NULL)
    return;
  if (box->input_count > 0 && !kl_fbd_is_open(lowering, box->inputs)) {
    for (KlStatement *step = lower_setting(lowering, box); step != NULL; step = step->next)
      g_ptr_array_add(statements, step);
  } else if (box->kind == KL_FBD_WRITE) {
    (is_standard ? kl_diagnostics_warning : kl_diagnostics_error)(
        lowering->checker->diagnostics, node->origin, "dangling-wire", _("no wire comes to it"));
  }
  if (box->output_count > 0 && !lowering->is_direct[box->index] && !is_standard)
    g_ptr_array_add(statements, give_output(lowering, box->outputs, node->expr));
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
      return give_output(lowering, result, expr);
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
    note_looseness(lowering, &block->outputs[i],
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

static void lower_block(const KlLowering *lowering, const KlFbdElement *block,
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
                    give_output(lowering, enabled, condition != NULL ? condition : one));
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

/* NULL if it has nothing to do. */
static KlStatement *lower_element(const KlLowering *lowering, const KlFbdElement *element,
                                  bool is_first) {
  GPtrArray *statements = lowering->statements;
  KlOrigin origin = kl_lowering_node(lowering, element)->origin;
  g_ptr_array_set_size(statements, 0);
  (element->kind <= KL_FBD_TEXT ? lower_block : lower_box)(lowering, element, statements);
  g_ptr_array_extend(statements, lowering->afterwards, NULL, NULL);
  g_ptr_array_set_size(lowering->afterwards, 0);
  if (element->kind <= KL_FBD_TEXT || !kl_lowering_is_standard(lowering))
    for (uint32_t i = 0; i < element->output_count; i++)
      kl_fbd_finish_output(lowering, &element->outputs[i]);
  if (statements->len == 0)
    return NULL;
  if (is_first && !kl_lowering_is_standard(lowering)) {
    GPtrArray *own = g_ptr_array_copy(statements, NULL, NULL);
    g_ptr_array_set_size(statements, 0);
    kl_fbd_reset_temporaries(lowering, origin, statements);
    g_ptr_array_extend_and_steal(statements, own);
  }
  KlStatement *statement = statements->pdata[0];
  for (guint i = 1; i < statements->len; i++)
    ((KlStatement *)statements->pdata[i - 1])->next = statements->pdata[i];
  if (statements->len > 1 || statement->kind == KL_STATEMENT_IF) {
    statement = kl_statement_new(lowering->tree, KL_STATEMENT_GROUP, origin);
    statement->group = statements->pdata[0];
  }
  statement->origin = origin;
  return statement;
}

static void lower_in_order(const KlLowering *lowering) {
  KlStatement **link = &lowering->instance->unit->body;
  uint32_t number = 0;
  for (guint i = 0; i < lowering->order->len; i++) {
    const KlFbdElement *element =
        &lowering->diagram->elements[g_array_index(lowering->order, uint32_t, i)];
    *link = lower_element(lowering, element, number == 0);
    if (*link == NULL)
      continue;
    kl_lowering_node(lowering, element)->number = ++number;
    link = &(*link)->next;
  }
}

/* Connectors carry what their wires do. */
static void show_connector(const KlLowering *lowering, const KlFbdPin *input) {
  if (input->feeder == NULL)
    return;
  const KlFbdPort *fed = kl_lowering_port(lowering, input->feeder);
  kl_lowering_port(lowering, input)->value = fed->value;
  if (input->element->kind == KL_FBD_CONNECTOR)
    kl_lowering_port(lowering, input)->type = fed->type;
  if (input->source != input->feeder)
    *kl_lowering_port(lowering, input->source) =
        (KlFbdPort){ .value = fed->value, .type = fed->type };
}

static const KlFbdPin **find_sole_users(const KlDiagram *diagram) {
  const KlFbdPin **users = g_new0(const KlFbdPin *, diagram->pin_count + 1);
  g_autofree bool *is_used = g_new0(bool, diagram->pin_count + 1);
  for (uint32_t i = 0; i < diagram->element_count; i++) {
    const KlFbdElement *element = &diagram->elements[i];
    for (uint32_t j = 0; element->kind != KL_FBD_CONNECTOR && j < element->input_count; j++) {
      const KlFbdPin *feeder = element->inputs[j].feeder;
      if (feeder == NULL)
        continue;
      users[feeder->index] = is_used[feeder->index] ? NULL : &element->inputs[j];
      is_used[feeder->index] = true;
    }
  }
  return users;
}

static void find_standard_order(const KlLowering *lowering) {
  g_autoptr(GArray) order = kl_diagram_find_standard_order(lowering->diagram);
  g_array_append_vals(lowering->order, order->data, order->len);
  for (guint i = 0; i < order->len; i++)
    lowering->rank[g_array_index(order, uint32_t, i)] = i;
  for (uint32_t i = 0; i < lowering->diagram->element_count; i++) {
    const KlFbdElement *element = &lowering->diagram->elements[i];
    for (uint32_t j = 0; element->kind <= KL_FBD_READ_WRITE && j < element->input_count; j++) {
      const KlFbdPin *pin = &element->inputs[j];
      kl_lowering_port(lowering, pin)->is_delayed =
          pin->feeder != NULL &&
          (pin->is_fed_late || (pin->feeder->element->kind <= KL_FBD_TEXT &&
                                lowering->rank[pin->feeder->element->index] >= lowering->rank[i]));
    }
  }
}

static void resolve_elements(KlLowering *lowering) {
  const KlDiagram *diagram = lowering->diagram;
  bool is_standard = kl_lowering_is_standard(lowering);
  for (uint32_t i = 0; i < diagram->element_count; i++) {
    if (diagram->elements[i].kind <= KL_FBD_TEXT)
      kl_fbd_resolve_block(lowering, &diagram->elements[i]);
    else if (diagram->elements[i].kind <= KL_FBD_READ_WRITE && !is_standard)
      resolve_box(lowering, &diagram->elements[i]);
  }
  if (is_standard) {
    kl_fbd_resolve_standard_boxes(lowering);
    find_standard_order(lowering);
  } else {
    kl_fbd_find_order(lowering);
  }
}

void kl_fbd_lower(KlChecker *checker, KlUnit *unit) {
  if (unit->diagram == NULL)
    return;
  const KlDiagram *diagram = unit->diagram->diagram;
  g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  g_autoptr(GPtrArray) afterwards = g_ptr_array_new();
  g_autofree uint32_t *rank = g_new0(uint32_t, diagram->element_count + 1);
  g_autofree bool *is_direct = g_new0(bool, diagram->element_count + 1);
  g_autofree const KlFbdPin **sole_users = find_sole_users(diagram);
  g_autoptr(GPtrArray) statements = g_ptr_array_new();
  g_autofree const KlShape **guesses = g_new0(const KlShape *, diagram->element_count + 1);
  g_autofree KlVariable **enabled = g_new0(KlVariable *, diagram->element_count + 1);
  g_autofree bool *has_edge = g_new0(bool, diagram->element_count + 1);
  KlLowering lowering = { checker, checker->tree, unit->diagram, diagram,    order,
                          rank,    is_direct,     sole_users,    afterwards, statements,
                          guesses, enabled,       has_edge };
  resolve_elements(&lowering);
  for (uint32_t i = 0; i < diagram->element_count; i++)
    if (is_direct[i])
      wire_directly(&lowering, &diagram->elements[i]);
  kl_fbd_guess_standard_types(&lowering);
  kl_fbd_declare_feedback(&lowering);
  lower_in_order(&lowering);
  for (uint32_t i = 0; i < diagram->element_count; i++)
    for (uint32_t j = 0; j < diagram->elements[i].input_count; j++)
      show_connector(&lowering, &diagram->elements[i].inputs[j]);
}
