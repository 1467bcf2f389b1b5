/* A function of the standard takes its type from its wires. Where they bring only literals, or its
 * result is read before it runs, the type must be guessed first: from the other pins, or else from
 * where the result goes. */
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/iec/checker.h"

/* Each pass carries types across one more turn. */
enum { MOST_PASSES = 32 };

const KlShape *kl_fbd_shape_wire(const KlExpr *value, const KlShape *wanted) {
  if (wanted != NULL && (kl_iec_is_untyped(value) || value->type == wanted->type) &&
      value->type != KL_TYPE_COMPOUND && kl_iec_fit(value, wanted->type) == KL_FIT_SILENT)
    return wanted;
  return kl_iec_is_untyped(value) ? kl_shape_of_type(kl_iec_get_own_type(value))
                                  : kl_iec_get_shape(value);
}

static bool is_generic(const KlLowering *lowering, const KlFbdPin *pin) {
  const KlPin *descriptor = kl_lowering_port(lowering, pin)->descriptor;
  return descriptor != NULL && descriptor->type == KL_TYPE_GENERIC &&
         kl_fbd_node_is_standard(kl_lowering_node(lowering, pin->element));
}

const KlShape *kl_fbd_guess_shape(const KlLowering *lowering, const KlFbdPin *pin) {
  const KlFbdPort *port = kl_lowering_port(lowering, pin);
  const KlExpr *boxed = kl_lowering_node(lowering, pin->element)->expr;
  if (is_generic(lowering, pin))
    return lowering->guesses[pin->element->index];
  if (boxed != NULL && (pin->is_output || boxed->type == port->type))
    return kl_iec_is_untyped(boxed) || boxed->type == KL_TYPE_NONE ? NULL : kl_iec_get_shape(boxed);
  if (port->type == KL_TYPE_NONE)
    return NULL;
  return port->own != NULL ? kl_variable_get_shape(port->own) : kl_shape_of_type(port->type);
}

/* Gives the block of `pin` the type of `other`, at the far end of its wire. */
static bool take(const KlLowering *lowering, const KlFbdPin *pin, const KlFbdPin *other) {
  const KlShape **guess = &lowering->guesses[pin->element->index];
  if (*guess != NULL || !is_generic(lowering, pin))
    return false;
  *guess = pin->edge != KL_EDGE_NONE || other->edge != KL_EDGE_NONE
               ? kl_shape_of_type(KL_TYPE_BOOL)
               : kl_fbd_guess_shape(lowering, other);
  return *guess != NULL;
}

static bool take_from_feeder(const KlLowering *lowering, const KlFbdPin *input) {
  return take(lowering, input, input->feeder);
}

static bool take_from_user(const KlLowering *lowering, const KlFbdPin *input) {
  return take(lowering, input->feeder, input);
}

static bool is_read_early(const KlLowering *lowering, const KlFbdPin *input) {
  return lowering->rank[input->feeder->element->index] >= lowering->rank[input->element->index];
}

static bool take_from_literal(const KlLowering *lowering, const KlFbdPin *input) {
  const KlExpr *literal = kl_lowering_node(lowering, input->feeder->element)->expr;
  const KlShape **guess = &lowering->guesses[input->element->index];
  if (literal == NULL || !kl_iec_is_untyped(literal) || !is_generic(lowering, input) ||
      *guess != NULL)
    return false;
  *guess = kl_fbd_shape_wire(literal, NULL);
  return true;
}

static bool declare_if_read_early(const KlLowering *lowering, const KlFbdPin *input) {
  const KlFbdPin *output = input->feeder;
  const KlFbdNode *node = kl_lowering_node(lowering, output->element);
  if (!is_read_early(lowering, input) || !kl_fbd_node_is_standard(node))
    return false;
  const KlShape *shape = kl_fbd_guess_shape(lowering, output);
  if (shape == NULL && is_generic(lowering, output))
    shape = kl_shape_of_type(kl_operator_is_bitwise(node->entry->function->inlined) ||
                                     node->entry->function->inlined == KL_OPERATOR_NOT
                                 ? KL_TYPE_BOOL
                                 : KL_TYPE_I16);
  if (shape != NULL)
    kl_fbd_declare_standard_output(lowering, output, shape);
  return false;
}

/* Returns whether `func` has changed something. */
static bool visit_wires(const KlLowering *lowering, bool is_backward,
                        bool (*func)(const KlLowering *lowering, const KlFbdPin *input)) {
  bool has_changed = false;
  for (guint i = 0; i < lowering->order->len; i++) {
    guint place = is_backward ? lowering->order->len - 1 - i : i;
    const KlFbdElement *element =
        &lowering->diagram->elements[g_array_index(lowering->order, uint32_t, place)];
    for (uint32_t j = 0; j < element->input_count; j++)
      if (element->inputs[j].feeder != NULL)
        has_changed |= func(lowering, &element->inputs[j]);
  }
  return has_changed;
}

void kl_fbd_guess_standard_types(const KlLowering *lowering) {
  for (int pass = 0; pass < MOST_PASSES; pass++)
    if (!visit_wires(lowering, false, take_from_feeder) &&
        !visit_wires(lowering, true, take_from_user) &&
        !visit_wires(lowering, false, take_from_literal))
      break;
  visit_wires(lowering, false, declare_if_read_early);
}
