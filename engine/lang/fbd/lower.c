/* Each element of a diagram that has something to do becomes one statement. */
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/fbd/standard-order.h"

/* NULL if it has nothing to do. */
static KlStatement *lower_element(const KlLowering *lowering, const KlFbdElement *element,
                                  bool is_first) {
  GPtrArray *statements = lowering->statements;
  KlOrigin origin = kl_lowering_node(lowering, element)->origin;
  g_ptr_array_set_size(statements, 0);
  (element->kind <= KL_FBD_TEXT ? kl_fbd_lower_block : kl_fbd_lower_box)(lowering, element,
                                                                         statements);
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
      kl_fbd_resolve_box(lowering, &diagram->elements[i]);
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
      kl_fbd_wire_directly(&lowering, &diagram->elements[i]);
  kl_fbd_guess_standard_types(&lowering);
  kl_fbd_declare_feedback(&lowering);
  lower_in_order(&lowering);
  for (uint32_t i = 0; i < diagram->element_count; i++)
    for (uint32_t j = 0; j < diagram->elements[i].input_count; j++)
      show_connector(&lowering, &diagram->elements[i].inputs[j]);
}
