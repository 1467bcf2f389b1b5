/* The statements of the boxes that read and set variables. */
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/fbd/pins.h"
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

void kl_fbd_resolve_box(const KlLowering *lowering, const KlFbdElement *box) {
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

void kl_fbd_wire_directly(const KlLowering *lowering, const KlFbdElement *box) {
  const KlExpr *value = kl_lowering_node(lowering, box)->expr;
  KlFbdPort *port = kl_lowering_port(lowering, box->outputs);
  port->value = value->type != KL_TYPE_NONE ? value : NULL;
  port->type = value->is_flexible ? KL_TYPE_F32 : value->type;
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

void kl_fbd_lower_box(const KlLowering *lowering, const KlFbdElement *box, GPtrArray *statements) {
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
    g_ptr_array_add(statements, kl_fbd_give_output(lowering, box->outputs, node->expr));
}
