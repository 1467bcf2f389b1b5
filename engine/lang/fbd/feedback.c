/* A wire that is read before its block runs needs a type before the block has a variant. It takes
 * the widest of what the block's other inputs bring; if they are only constants, of the variables
 * and pins that it goes to. */
#include "engine/lang/fbd/lowering.h"

/* Each pass carries types across one more feedback. */
enum { MOST_PASSES = 32 };

typedef struct {
  const KlLowering *lowering;
  KlType *variants; /* for each element: the type that it is expected to compute in */
} Guess;

static bool is_generic(const KlFbdPort *port) {
  return port->type == KL_TYPE_NONE && port->descriptor != NULL &&
         port->descriptor->type == KL_TYPE_GENERIC;
}

static const KlExpr *get_box_value(const Guess *guess, const KlFbdPin *output) {
  return kl_lowering_node(guess->lowering, output->element)->expr;
}

static KlType get_raw_type(const Guess *guess, const KlFbdPin *output) {
  const KlFbdPort *port = kl_lowering_port(guess->lowering, output);
  const KlExpr *value = get_box_value(guess, output);
  if (value != NULL)
    return value->is_flexible ? KL_TYPE_F32 : value->type;
  return is_generic(port) ? guess->variants[output->element->index] : port->type;
}

static KlType get_brought_type(const Guess *guess, const KlFbdPin *input, bool of_literals) {
  const KlExpr *value = get_box_value(guess, input->feeder);
  if (kl_fbd_pin_is_modified(input) || kl_fbd_pin_is_modified(input->feeder))
    return KL_TYPE_BOOL;
  bool is_literal = value != NULL && value->is_literal;
  if (is_literal && (!of_literals || kl_expr_is_logical_literal(value)))
    return KL_TYPE_NONE;
  return get_raw_type(guess, input->feeder);
}

static bool widen(const Guess *guess, const KlFbdElement *block, KlType type) {
  const KlEntry *entry = kl_lowering_node(guess->lowering, block)->entry;
  if (type <= guess->variants[block->index] || entry == NULL || entry->function->variants == NULL)
    return false;
  const KlVariant *variant = entry->function->variants;
  while (variant->type < type && variant[1].type != KL_TYPE_NONE)
    variant++;
  bool is_wider = variant->type > guess->variants[block->index];
  guess->variants[block->index] = variant->type;
  return is_wider;
}

static bool take_from_inputs(const Guess *guess, const KlFbdElement *block, bool of_literals) {
  bool has_changed = false;
  of_literals |= guess->variants[block->index] != KL_TYPE_NONE;
  for (uint32_t i = 0; i < block->input_count; i++)
    if (block->inputs[i].feeder != NULL &&
        is_generic(kl_lowering_port(guess->lowering, &block->inputs[i])))
      has_changed |= widen(guess, block, get_brought_type(guess, &block->inputs[i], of_literals));
  return has_changed;
}

static void spread(const Guess *guess, bool of_literals) {
  const KlLowering *lowering = guess->lowering;
  bool has_changed = true;
  for (int pass = 0; has_changed && pass < MOST_PASSES; pass++) {
    has_changed = false;
    for (guint i = 0; i < lowering->order->len; i++)
      has_changed |= take_from_inputs(
          guess, &lowering->diagram->elements[g_array_index(lowering->order, uint32_t, i)],
          of_literals);
  }
}

typedef void (*InputFunc)(const Guess *guess, const KlFbdPin *input);

static void visit_wired_inputs(const Guess *guess, InputFunc func) {
  const KlLowering *lowering = guess->lowering;
  for (guint i = lowering->order->len; i-- > 0;) {
    const KlFbdElement *element =
        &lowering->diagram->elements[g_array_index(lowering->order, uint32_t, i)];
    for (uint32_t j = 0; j < element->input_count; j++)
      if (element->inputs[j].feeder != NULL)
        func(guess, &element->inputs[j]);
  }
}

static void take_from_user(const Guess *guess, const KlFbdPin *input) {
  const KlFbdPort *port = kl_lowering_port(guess->lowering, input);
  const KlFbdElement *block = input->feeder->element;
  if (guess->variants[block->index] == KL_TYPE_NONE &&
      is_generic(kl_lowering_port(guess->lowering, input->feeder)))
    widen(guess, block,
          kl_fbd_pin_is_modified(input) ? KL_TYPE_BOOL
          : is_generic(port)            ? guess->variants[input->element->index]
                                        : port->type);
}

static void take_default(const Guess *guess, const KlFbdPin *input) {
  const KlFbdElement *block = input->feeder->element;
  if (guess->variants[block->index] == KL_TYPE_NONE && widen(guess, block, KL_TYPE_BOOL) &&
      guess->variants[block->index] != KL_TYPE_BOOL)
    widen(guess, block, KL_TYPE_I16);
}

static void declare_if_read_early(const Guess *guess, const KlFbdPin *input) {
  const KlLowering *lowering = guess->lowering;
  if (lowering->rank[input->feeder->element->index] >= lowering->rank[input->element->index] &&
      !lowering->is_direct[input->feeder->element->index])
    kl_fbd_declare_output(lowering, input->feeder, get_raw_type(guess, input->feeder));
}

void kl_fbd_declare_feedback(const KlLowering *lowering) {
  g_autofree KlType *variants = g_new0(KlType, lowering->diagram->element_count + 1);
  const Guess guess = { lowering, variants };
  spread(&guess, false);
  visit_wired_inputs(&guess, take_from_user);
  spread(&guess, true);
  visit_wired_inputs(&guess, take_default);
  spread(&guess, true);
  visit_wired_inputs(&guess, declare_if_read_early);
}
