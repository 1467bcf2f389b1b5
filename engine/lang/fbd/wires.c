/* The variables that wires are, and what pins do to their values. */
#include "engine/lang/fbd/lowering.h"

#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

KlOrigin kl_fbd_pin_origin(const KlLowering *lowering, const KlFbdPin *pin) {
  if (lowering->instance->unit->is_copy || pin->name[0] == '\0')
    return kl_lowering_node(lowering, pin->element)->origin;
  g_autofree char *label = kl_fbd_pin_describe(pin);
  return kl_tree_add_part(lowering->tree, pin->origin, pin->origin.offset, "", label);
}

KlExpr *kl_fbd_refer(const KlLowering *lowering, KlVariable *variable, KlOrigin origin) {
  return kl_iec_refer(lowering->checker, variable, origin);
}

KlStatement *kl_fbd_assign(const KlLowering *lowering, KlExpr *target, KlExpr *value) {
  if (kl_checker_is_iec(lowering->checker) || target->type == KL_TYPE_COMPOUND)
    return kl_iec_assign(lowering->checker, target, value);
  KlStatement *statement = kl_statement_new(lowering->tree, KL_STATEMENT_ASSIGN, value->origin);
  kl_checker_assign(lowering->checker, statement, target, value);
  return statement;
}

KlVariable *kl_fbd_add_wire(const KlLowering *lowering, const KlFbdPin *pin, const char *suffix,
                            const KlShape *shape) {
  const KlFbdNode *node = kl_lowering_node(lowering, pin->element);
  const char *unnamed = pin->is_output ? "OUT" : "IN";
  g_autofree char *name =
      g_strconcat(node->name, ".", pin->name[0] != '\0' ? pin->name : unnamed, suffix, NULL);
  KlUnit *unit = lowering->instance->unit;
  KlName own = kl_tree_make_name(lowering->tree, name, node->origin);
  KlVariable *wire =
      shape->kind == KL_SHAPE_PLAIN
          ? kl_tree_add_variable(lowering->tree, own, shape->type, KL_STORAGE_LOCAL, unit)
          : kl_iec_make_variable(lowering->checker, own, shape,
                                 &(KlVariable){ .storage = KL_STORAGE_LOCAL, .is_wire = true });
  wire->is_wire = wire->is_read = wire->is_written = wire->is_computed = true;
  g_hash_table_insert(unit->scope, (gpointer)wire->name.key, wire);
  return wire;
}

static bool negates_bits(const KlLowering *lowering, const KlFbdPin *pin, KlType type) {
  return kl_lowering_is_standard(lowering) && pin->edge == KL_EDGE_NONE && kl_type_is_integer(type);
}

void kl_fbd_take_output(const KlLowering *lowering, const KlFbdPin *pin, KlVariable *raw) {
  KlFbdPort *port = kl_lowering_port(lowering, pin);
  port->raw = raw;
  port->type = raw->type;
  raw->is_read = true;
  KlType modified = negates_bits(lowering, pin, raw->type) ? raw->type : KL_TYPE_BOOL;
  port->value =
      kl_fbd_refer(lowering,
                   kl_fbd_pin_is_modified(pin)
                       ? kl_fbd_add_wire(lowering, pin, ".wire", kl_shape_of_type(modified))
                       : raw,
                   kl_lowering_node(lowering, pin->element)->origin);
}

KlVariable *kl_fbd_declare_output(const KlLowering *lowering, const KlFbdPin *pin, KlType type) {
  KlFbdPort *port = kl_lowering_port(lowering, pin);
  const KlFbdNode *node = kl_lowering_node(lowering, pin->element);
  if (port->raw != NULL || type == KL_TYPE_NONE)
    return port->raw;
  /* A unit that only this block calls keeps its outputs itself. */
  const KlUnit *callee = node->callee;
  bool is_kept = callee != NULL && (callee->is_copy || callee->outer != NULL) && port->slot >= 0;
  kl_fbd_take_output(lowering, pin,
                     is_kept ? port->own
                             : kl_fbd_add_wire(lowering, pin, "", kl_shape_of_type(type)));
  return port->raw;
}

static KlExpr *find_edge(const KlLowering *lowering, const KlFbdPin *pin, KlExpr *value) {
  const char *name = pin->edge == KL_EDGE_RISING ? "Фронт" : "Спад";
  KlExprList arguments = kl_expr_list_new(lowering->tree, 2);
  arguments.items[1] = value;
  KlExpr *call =
      kl_expr_new_call(lowering->tree, kl_tree_make_name(lowering->tree, name, value->origin),
                       arguments, value->origin);
  g_autofree char *tag = g_strdup_printf("%" PRIu64, pin->element->id);
  call->call->tag = kl_arena_strndup(lowering->tree->arena, tag, strlen(tag));
  return kl_checker_finish_call(lowering->checker, call, kl_catalogue_find(name));
}

static KlExpr *modify(const KlLowering *lowering, const KlFbdPin *pin, KlExpr *value) {
  if (pin->is_negated && !value->is_literal && negates_bits(lowering, pin, value->type))
    return kl_iec_operate(lowering->checker, KL_OPERATOR_NOT, value, NULL, value->origin);
  if (kl_fbd_pin_is_modified(pin))
    value = kl_check_conversion(lowering->checker, value, KL_TYPE_BOOL);
  if (pin->is_negated)
    value =
        kl_check_operation(lowering->checker, kl_expr_new_operation(lowering->tree, KL_OPERATOR_NOT,
                                                                    value, NULL, value->origin));
  if (pin->edge == KL_EDGE_NONE)
    return value;
  return (kl_lowering_is_standard(lowering) ? kl_fbd_find_standard_edge : find_edge)(lowering, pin,
                                                                                     value);
}

/* The checker changes what it is given, so each use has its own. */
static KlExpr *copy_value(const KlLowering *lowering, const KlExpr *value, KlOrigin origin) {
  KlExpr *copy = kl_expr_new_error(lowering->tree, origin);
  if (value != NULL)
    *copy = *value;
  copy->origin = origin;
  return copy;
}

void kl_fbd_finish_output(const KlLowering *lowering, const KlFbdPin *pin) {
  const KlFbdPort *port = kl_lowering_port(lowering, pin);
  if (port->raw == NULL || !kl_fbd_pin_is_modified(pin))
    return;
  KlOrigin origin = kl_fbd_pin_origin(lowering, pin);
  KlExpr *value = modify(lowering, pin, kl_fbd_refer(lowering, port->raw, origin));
  g_ptr_array_add(lowering->statements,
                  kl_fbd_assign(lowering, copy_value(lowering, port->value, origin), value));
}

/* A block that has yet to run still holds its last result; anything else needs a copy. */
static KlExpr *delay(const KlLowering *lowering, const KlFbdPin *pin, KlExpr *value) {
  const KlFbdElement *feeder = pin->feeder->element;
  bool is_written = feeder->kind != KL_FBD_READ || !lowering->is_direct[feeder->index];
  if (is_written && lowering->rank[feeder->index] >= lowering->rank[pin->element->index])
    return value;
  KlType type = value->is_flexible ? KL_TYPE_F32 : value->type;
  if (kl_expr_is_logical_literal(value) && kl_lowering_port(lowering, pin)->type == KL_TYPE_BOOL)
    type = KL_TYPE_BOOL;
  KlVariable *last =
      kl_fbd_add_wire(lowering, pin, ".last",
                      type == KL_TYPE_COMPOUND ? kl_iec_get_shape(value) : kl_shape_of_type(type));
  g_ptr_array_add(lowering->afterwards,
                  kl_fbd_assign(lowering, kl_fbd_refer(lowering, last, value->origin), value));
  KlExpr *delayed = kl_fbd_refer(lowering, last, value->origin);
  delayed->is_loose = value->is_loose || (type == KL_TYPE_BOOL && value->is_literal);
  return delayed;
}

KlVariable *kl_fbd_find_boxed(const KlLowering *lowering, const KlFbdPin *input) {
  if (input == NULL || input->feeder == NULL || input->is_fed_late ||
      kl_fbd_pin_is_modified(input) || kl_fbd_pin_is_modified(input->feeder))
    return NULL;
  const KlExpr *expr = kl_lowering_node(lowering, input->feeder->element)->expr;
  return expr != NULL && expr->kind == KL_EXPR_VARIABLE ? expr->variable : NULL;
}

/* The block changes the variable itself, so a copy on a wire will not do. */
static KlExpr *read_in_place(const KlLowering *lowering, const KlFbdPin *pin) {
  KlOrigin origin = kl_fbd_pin_origin(lowering, pin);
  KlVariable *variable = kl_fbd_find_boxed(lowering, pin);
  if (variable == NULL && kl_lowering_port(lowering, pin)->value != NULL)
    kl_diagnostics_error(lowering->checker->diagnostics, origin, "not-a-variable",
                         _("the block changes a variable, so wire it straight from its box"));
  return kl_fbd_refer(lowering, variable, origin);
}

KlExpr *kl_fbd_read_input(const KlLowering *lowering, const KlFbdPin *pin) {
  KlFbdPort *port = kl_lowering_port(lowering, pin);
  port->value = pin->feeder != NULL ? kl_lowering_port(lowering, pin->feeder)->value : NULL;
  if (port->descriptor != NULL && (port->descriptor->flags & KL_PIN_VARIABLE))
    return read_in_place(lowering, pin);
  if (pin->feeder != NULL && pin->feeder->element->kind > KL_FBD_TEXT &&
      kl_lowering_is_standard(lowering))
    kl_fbd_refresh_box(lowering, pin->feeder->element);
  KlExpr *value = copy_value(lowering, port->value, kl_fbd_pin_origin(lowering, pin));
  if (pin->feeder == NULL || value->type == KL_TYPE_NONE)
    return value;
  /* Text would take its milliseconds, which on a timer's pin look just like seconds. */
  if (value->type == KL_TYPE_TIME && port->descriptor != NULL && kl_type_is_number(port->type) &&
      !kl_fbd_node_is_standard(kl_lowering_node(lowering, pin->element))) {
    kl_diagnostics_error(lowering->checker->diagnostics, value->origin, "type-mismatch",
                         _("this is a TIME, but a plain number is needed here"));
    kl_diagnostics_note(lowering->checker->diagnostics, "%s", _(port->descriptor->help));
    return kl_expr_new_error(lowering->tree, value->origin);
  }
  return modify(lowering, pin, port->is_delayed ? delay(lowering, pin, value) : value);
}

void kl_fbd_note_looseness(const KlLowering *lowering, const KlFbdPin *pin, bool is_loose) {
  KlFbdPort *port = kl_lowering_port(lowering, pin);
  if (!is_loose || port->value == NULL || port->value->variable != port->raw)
    return;
  KlExpr *value = kl_fbd_refer(lowering, port->raw, port->value->origin);
  value->is_loose = true;
  port->value = value;
}

KlStatement *kl_fbd_give_output(const KlLowering *lowering, const KlFbdPin *pin, KlExpr *value) {
  KlType type = value->is_flexible                                                 ? KL_TYPE_F32
                : kl_fbd_pin_is_modified(pin) && kl_expr_is_logical_literal(value) ? KL_TYPE_BOOL
                                                                                   : value->type;
  KlVariable *wire = kl_fbd_declare_output(lowering, pin, type);
  kl_fbd_note_looseness(lowering, pin, value->is_loose);
  return kl_fbd_assign(lowering, kl_fbd_refer(lowering, wire, value->origin), value);
}
