/* Boxes and edges in the standard's dialect. */
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/fbd/pins.h"
#include "engine/lang/iec/checker.h"

KlExpr *kl_fbd_parse_box(const KlLowering *lowering, const KlFbdElement *box) {
  return kl_iec_parse_value(lowering->tree, kl_lowering_node(lowering, box)->origin.source,
                            lowering->checker->diagnostics);
}

static bool is_empty_box(const KlFbdElement *element) {
  return element->kind > KL_FBD_TEXT && element->text[0] == '\0';
}

bool kl_fbd_is_open(const KlLowering *lowering, const KlFbdPin *input) {
  return !input->is_wired || (kl_lowering_is_standard(lowering) && input->feeder != NULL &&
                              is_empty_box(input->feeder->element));
}

static void resolve_setting(const KlLowering *lowering, const KlFbdElement *box) {
  KlFbdNode *node = kl_lowering_node(lowering, box);
  KlExpr *mask = NULL;
  node->expr = kl_iec_check_target(lowering->checker, kl_fbd_parse_box(lowering, box), &mask);
  kl_lowering_port(lowering, box->inputs)->type = mask != NULL ? KL_TYPE_BOOL : node->expr->type;
}

static void resolve_giving(const KlLowering *lowering, const KlFbdElement *box) {
  KlChecker *checker = lowering->checker;
  KlFbdNode *node = kl_lowering_node(lowering, box);
  const KlFbdPin *user = lowering->sole_users[box->outputs->index];
  const KlShape *wanted = user != NULL ? kl_fbd_guess_shape(lowering, user) : NULL;
  KlExpr *value = kl_iec_check_expression(checker, kl_fbd_parse_box(lowering, box), wanted);
  node->expr = value;
  if (box->input_count > 0)
    kl_lowering_port(lowering, box->inputs)->type = value->type;
  lowering->is_direct[box->index] =
      value->type == KL_TYPE_NONE ||
      ((value->kind == KL_EXPR_VARIABLE || value->kind == KL_EXPR_CONSTANT) &&
       !kl_fbd_pin_is_modified(box->outputs));
  if (lowering->is_direct[box->index])
    return;
  const KlShape *shape = kl_fbd_shape_wire(
      value, kl_fbd_pin_is_modified(box->outputs) ? kl_shape_of_type(KL_TYPE_BOOL) : wanted);
  node->expr = kl_iec_convert(checker, value, shape);
  kl_fbd_take_output(lowering, box->outputs, kl_fbd_add_wire(lowering, box->outputs, "", shape));
}

/* What a box gives may depend on where it goes, so those that only give come last. */
void kl_fbd_resolve_standard_boxes(const KlLowering *lowering) {
  static const KlFbdKind kinds[] = { KL_FBD_WRITE, KL_FBD_READ_WRITE, KL_FBD_READ };
  for (size_t round = 0; round < G_N_ELEMENTS(kinds); round++) {
    for (uint32_t i = 0; i < lowering->diagram->element_count; i++) {
      const KlFbdElement *box = &lowering->diagram->elements[i];
      if (box->kind == kinds[round] && !is_empty_box(box))
        (box->kind == KL_FBD_WRITE ? resolve_setting : resolve_giving)(lowering, box);
    }
  }
}

void kl_fbd_refresh_box(const KlLowering *lowering, const KlFbdElement *box) {
  KlFbdPort *port = kl_lowering_port(lowering, box->outputs);
  const KlExpr *value = kl_lowering_node(lowering, box)->expr;
  if (port->raw == NULL || lowering->has_edge[box->index])
    return;
  /* A second look at an edge would find it gone. */
  lowering->has_edge[box->index] = box->outputs->edge != KL_EDGE_NONE;
  g_ptr_array_add(lowering->statements,
                  kl_fbd_assign(lowering, kl_fbd_refer(lowering, port->raw, value->origin),
                                kl_iec_share(lowering->checker, value)));
  kl_fbd_finish_output(lowering, box->outputs);
}

KlExpr *kl_fbd_find_standard_edge(const KlLowering *lowering, const KlFbdPin *pin, KlExpr *value) {
  KlChecker *checker = lowering->checker;
  const KlEntry *entry = kl_fbd_find_standard(pin->edge == KL_EDGE_RISING ? "R_TRIG" : "F_TRIG");
  KlVariable *trigger =
      kl_fbd_add_wire(lowering, pin, ".edge", kl_iec_get_standard_shape(checker, entry->function));
  if (trigger->type == KL_TYPE_NONE)
    return kl_expr_new_error(lowering->tree, value->origin);
  KlExpr *clock = kl_fbd_refer(lowering, kl_variable_find_member(trigger, "clk"), value->origin);
  g_ptr_array_add(lowering->statements, kl_fbd_assign(lowering, clock, value));
  g_ptr_array_add(lowering->statements, kl_iec_run_instance(checker, trigger, value->origin));
  return kl_fbd_refer(lowering, kl_variable_find_member(trigger, "q"), value->origin);
}
