/* Calls in general, and calls of the user's own units. */
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

static KlExpr *pass_to_unit(KlChecker *checker, const KlExpr *expr, uint32_t index) {
  const KlInvocation *call = expr->call;
  const KlVariable *input = call->unit->inputs->pdata[index];
  if (input->is_in_out || input->type == KL_TYPE_COMPOUND) {
    kl_diagnostics_error(checker->diagnostics, expr->origin, "not-callable",
                         _("only IEC 61131-3 can give “%s” its “%s”"), call->name.text,
                         input->name.text);
    return NULL;
  }
  if (index < call->arguments.count && call->arguments.items[index] != NULL)
    return kl_check_conversion(checker, call->arguments.items[index], input->type);
  if (input->initial != NULL)
    return input->initial;
  kl_diagnostics_error(checker->diagnostics, expr->origin, "argument-count",
                       _("“%s” needs its input “%s”"), call->name.text, input->name.text);
  kl_diagnostics_note_at(checker->diagnostics, input->name.origin, _("it is declared here"));
  return NULL;
}

bool kl_checker_admit_callee(KlChecker *checker, const KlName *name, const KlUnit *unit,
                             const KlEntry *entry) {
  if (unit != NULL && unit->kind == KL_UNIT_PROGRAM) {
    kl_diagnostics_error(checker->diagnostics, name->origin, "not-callable",
                         _("“%s” is a program; only procedures and functions can be called"),
                         name->text);
    return false;
  }
  if (entry != NULL ? !entry->function->needs_instance
                    : unit == NULL || unit->kind != KL_UNIT_BLOCK || unit->is_copy)
    return true;
  kl_diagnostics_error(checker->diagnostics, name->origin, "not-callable",
                       _("“%s” is a type of block; declare an instance of it, and call that"),
                       name->text);
  return false;
}

void kl_checker_note_callee(KlChecker *checker, KlExpr *expr) {
  const KlUnit *unit = expr->call->unit;
  KlOrigin origin = expr->call->name.origin;
  if (checker->unit != NULL)
    g_array_append_val(checker->edges, ((KlCallEdge){ checker->unit, unit, origin }));
  kl_checker_note_unit_call(checker, expr);
  if (unit->pou != NULL && unit->pou->other_language != NULL)
    kl_diagnostics_error(checker->diagnostics, origin, "unsupported",
                         _("“%s” is written in %s, which cannot run here"), unit->pou->name.text,
                         unit->pou->other_language);
}

static KlExpr *check_unit_call(KlChecker *checker, KlExpr *expr) {
  KlInvocation *call = expr->call;
  const KlUnit *unit = call->unit;
  if (!kl_checker_admit_callee(checker, &call->name, unit, NULL))
    return kl_expr_new_error(checker->tree, expr->origin);
  kl_checker_note_callee(checker, expr);
  if (call->arguments.count > unit->inputs->len) {
    kl_checker_report_too_many(checker, expr, unit->inputs->len);
    kl_diagnostics_note_at(checker->diagnostics, unit->name.origin, _("it is declared here"));
    return kl_expr_new_error(checker->tree, expr->origin);
  }
  KlExprList inputs = kl_expr_list_new(checker->tree, unit->inputs->len);
  for (uint32_t i = 0; i < inputs.count; i++) {
    inputs.items[i] = pass_to_unit(checker, expr, i);
    if (inputs.items[i] == NULL)
      return kl_expr_new_error(checker->tree, expr->origin);
  }
  call->arguments = inputs;
  return expr;
}

void kl_checker_note_unit_call(KlChecker *checker, KlExpr *expr) {
  expr->calls_unit = true;
  for (KlCountedLoop *loop = checker->counted_loop; loop != NULL; loop = loop->outer)
    loop->is_disturbed = true;
}

void kl_checker_report_too_many(KlChecker *checker, const KlExpr *expr, uint32_t most) {
  const KlInvocation *call = expr->call;
  const KlExpr *extra = call->arguments.items[most];
  kl_diagnostics_error(checker->diagnostics, extra != NULL ? extra->origin : expr->origin,
                       "argument-count",
                       g_dngettext(GETTEXT_PACKAGE, "“%s” takes %u argument, not %u",
                                   "“%s” takes %u arguments, not %u", most),
                       call->name.text, most, call->arguments.count);
}

KlExpr *kl_checker_finish_call(KlChecker *checker, KlExpr *expr, const KlEntry *entry) {
  const KlInvocation *call = expr->call;
  KlExpr *result =
      entry != NULL ? kl_check_library_call(checker, expr, entry) : check_unit_call(checker, expr);
  if (result != expr)
    return result;
  for (uint32_t i = 0; i < call->arguments.count; i++)
    kl_expr_adopt(expr, call->arguments.items[i]);
  expr->has_effects = true;
  expr->type =
      kl_invocation_count_outputs(call) > 0 ? kl_invocation_get_output_type(call, 0) : KL_TYPE_NONE;
  expr->is_loose = kl_invocation_is_output_loose(call, 0);
  return expr;
}

static KlExpr *check_arguments_and_call(KlChecker *checker, KlExpr *expr, bool is_known,
                                        const KlEntry *entry) {
  KlInvocation *call = expr->call;
  for (uint32_t i = 0; i < call->arguments.count; i++)
    if (call->arguments.items[i] != NULL)
      call->arguments.items[i] = kl_check_expression(checker, call->arguments.items[i]);
  return is_known ? kl_checker_finish_call(checker, expr, entry)
                  : kl_expr_new_error(checker->tree, expr->origin);
}

KlExpr *kl_check_call(KlChecker *checker, KlExpr *expr) {
  const KlEntry *entry = NULL;
  bool is_known = kl_check_callee_name(checker, &expr->call->name, &expr->call->unit, &entry);
  return check_arguments_and_call(checker, expr, is_known, entry);
}

/* КРУГОЛ's functions keep their freedoms: an instance number and trailing outputs may be left out,
 * and the number of inputs may vary. */
static uint32_t count_given_inputs(KlExprList given, const KlFunction *function) {
  uint32_t inputs = kl_pin_count(function->inputs), outputs = kl_pin_count(function->outputs);
  if (kl_function_has_repeats(function))
    return given.count - MIN(given.count, outputs);
  const KlExpr *first = given.count > 0 ? given.items[0] : NULL;
  bool lacks_number = kl_function_is_numbered(function) && given.count + 1 == inputs + outputs &&
                      first != NULL && !kl_type_is_integer(first->type);
  return MIN(given.count, inputs - lacks_number);
}

static bool check_block_count(KlChecker *checker, const KlExpr *expr, const KlEntry *entry,
                              uint32_t inputs) {
  const KlInvocation *call = expr->call;
  uint32_t outputs =
      entry != NULL ? kl_pin_count(entry->function->outputs) : call->unit->outputs->len;
  if (call->arguments.count == inputs + outputs)
    return true;
  kl_diagnostics_error(checker->diagnostics, expr->origin, "argument-count",
                       _("“%s” takes its inputs (%u) and then a variable for each output (%u), but "
                         "the number of arguments is %u"),
                       call->name.text, inputs, outputs, call->arguments.count);
  if (entry != NULL)
    kl_checker_note_signature(checker, call, entry);
  else
    kl_diagnostics_note_at(checker->diagnostics, call->unit->name.origin, _("it is declared here"));
  return false;
}

KlExpr *kl_check_block_call(KlChecker *checker, KlExpr *expr, KlExprList *targets) {
  KlInvocation *call = expr->call;
  const KlEntry *entry = NULL;
  if (!kl_check_callee_name(checker, &call->name, &call->unit, &entry))
    return check_arguments_and_call(checker, expr, false, NULL);
  uint32_t inputs = entry != NULL ? kl_pin_count(entry->function->inputs) : call->unit->inputs->len;
  if (entry != NULL && entry->dialect == KL_DIALECT_KRUGOL)
    inputs = count_given_inputs(call->arguments, entry->function);
  else if (!check_block_count(checker, expr, entry, inputs))
    return kl_expr_new_error(checker->tree, expr->origin);
  if (inputs < call->arguments.count)
    *targets = (KlExprList){ call->arguments.items + inputs, call->arguments.count - inputs };
  call->arguments.count = inputs;
  return check_arguments_and_call(checker, expr, true, entry);
}

bool kl_invocation_is_output_loose(const KlInvocation *call, uint32_t output) {
  return call->has_loose_variant && output < kl_pin_count(call->function->outputs) &&
         call->function->outputs[output].type == KL_TYPE_GENERIC;
}
