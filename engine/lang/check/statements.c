#include "engine/base/limits.h"
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

static KlExpr *convert_for_target(KlChecker *checker, KlExpr *value, const KlExpr *target) {
  if (target->is_loose && value->type != KL_TYPE_STRING)
    return kl_checker_convert(checker, value, target->type);
  return kl_check_conversion(checker, value, target->type);
}

static void note_write(const KlExpr *target, bool only_clears) {
  if (target->kind == KL_EXPR_VARIABLE && !only_clears)
    target->variable->is_computed = true;
}

static bool is_zero(const KlExpr *value) {
  return value->kind == KL_EXPR_CONSTANT && value->type != KL_TYPE_STRING &&
         kl_value_to_double(value->constant) == 0;
}

/* Whether the output hands a command back to the variable that gave it. */
static bool returns_command(const KlInvocation *call, uint32_t output, const KlExpr *target) {
  if (call->function == NULL || target->type != KL_TYPE_BOOL)
    return false;
  const KlPin *pins = call->function->inputs;
  for (guint i = 0; i < kl_pin_count(pins); i++) {
    if (pins[i].fed_by != output + 1)
      continue;
    const KlExpr *argument = call->arguments.items[i];
    return argument->kind == KL_EXPR_VARIABLE && argument->variable == target->variable;
  }
  return false;
}

void kl_checker_note_assignment(const KlStatement *statement) {
  note_write(statement->assign.target, is_zero(statement->assign.value));
}

void kl_checker_assign(KlChecker *checker, KlStatement *statement, KlExpr *target, KlExpr *value) {
  statement->kind = KL_STATEMENT_ASSIGN;
  statement->assign.target = target;
  statement->assign.value = convert_for_target(checker, value, target);
  kl_checker_note_assignment(statement);
}

static void check_assignment(KlChecker *checker, KlStatement *statement) {
  KlExpr *target = kl_check_target(checker, statement->assign.target);
  kl_checker_assign(checker, statement, target,
                    kl_check_expression(checker, statement->assign.value));
}

static bool check_result_count(KlChecker *checker, const KlStatement *statement, uint32_t results) {
  KlExprList targets = statement->call.targets;
  if (targets.count <= results)
    return true;
  const KlExpr *extra = targets.items[results];
  kl_diagnostics_error(checker->diagnostics, extra != NULL ? extra->origin : statement->origin,
                       "result-count",
                       g_dngettext(GETTEXT_PACKAGE, "the right side gives %u result, not %u",
                                   "the right side gives %u results, not %u", results),
                       results, targets.count);
  return false;
}

/* What follows "(a) =" may be any value, and an inlined call becomes one. */
static void check_lone_result(KlChecker *checker, KlStatement *statement, KlExpr *value) {
  KlExprList targets = statement->call.targets;
  if (value->type == KL_TYPE_NONE || !check_result_count(checker, statement, 1))
    return;
  if (targets.count == 0 || targets.items[0] == NULL) {
    kl_diagnostics_warning(checker->diagnostics, value->origin, "unused-result",
                           _("this result is not used"));
    statement->call.call = kl_checker_convert(checker, value, value->type);
    return;
  }
  kl_checker_assign(checker, statement, targets.items[0], value);
}

void kl_checker_take_results(KlChecker *checker, KlStatement *statement) {
  const KlExpr *expr = statement->call.call;
  KlExprList targets = statement->call.targets;
  statement->call.values = kl_expr_list_new(checker->tree, targets.count);
  for (uint32_t i = 0; i < targets.count; i++) {
    if (targets.items[i] == NULL)
      continue;
    KlExpr *output =
        kl_expr_new(checker->tree, KL_EXPR_OUTPUT, kl_invocation_get_output_type(expr->call, i),
                    targets.items[i]->origin);
    output->output = i;
    output->is_loose = kl_invocation_is_output_loose(expr->call, i);
    statement->call.values.items[i] = convert_for_target(checker, output, targets.items[i]);
    note_write(targets.items[i], returns_command(expr->call, i, targets.items[i]));
  }
}

static void check_call(KlChecker *checker, KlStatement *statement) {
  KlExpr *written = statement->call.call;
  bool is_call = written->kind == KL_EXPR_CALL;
  KlExpr *expr = !is_call ? kl_check_expression(checker, written)
                 : kl_checker_is_strict(checker)
                     ? kl_check_block_call(checker, written, &statement->call.targets)
                     : kl_check_call(checker, written);
  KlExprList targets = statement->call.targets;
  for (uint32_t i = 0; i < targets.count; i++)
    if (targets.items[i] != NULL)
      targets.items[i] = kl_check_target(checker, targets.items[i]);
  if (!is_call || expr != written) {
    check_lone_result(checker, statement, expr);
    return;
  }
  if (check_result_count(checker, statement, kl_invocation_count_outputs(expr->call)))
    kl_checker_take_results(checker, statement);
}

static void check_if(KlChecker *checker, KlStatement *statement) {
  for (; statement != NULL; statement = statement->branch.else_if) {
    statement->branch.condition =
        kl_check_value(checker, statement->branch.condition, KL_TYPE_BOOL);
    kl_check_statements(checker, statement->branch.body);
    kl_check_statements(checker, statement->branch.otherwise);
  }
}

void kl_check_loop_body(KlChecker *checker, KlStatement *body) {
  checker->loop_depth++;
  kl_check_statements(checker, body);
  checker->loop_depth--;
}

/* A bound is a number, never a bit pattern: "[1..40000]" must not quietly run no times. */
static KlExpr *check_bound(KlChecker *checker, KlExpr *bound, const KlExpr *counter) {
  bound = kl_check_expression(checker, bound);
  if (bound->kind != KL_EXPR_CONSTANT || !kl_type_is_integer(bound->type) ||
      counter->type == KL_TYPE_NONE ||
      kl_value_convert(bound->constant, counter->type).integer == bound->constant.integer)
    return kl_check_conversion(checker, bound, counter->type);
  kl_diagnostics_error(checker->diagnostics, bound->origin, "out-of-range",
                       _("“%s” is %s and cannot count this far"), counter->variable->name.text,
                       kl_checker_name_type(checker, counter->type));
  return kl_expr_new_error(checker->tree, bound->origin);
}

KlExpr *kl_check_step(KlChecker *checker, KlExpr *step, KlType type) {
  step = kl_check_value(checker, step, type);
  if (step->kind == KL_EXPR_CONSTANT && step->constant.integer == 0)
    kl_diagnostics_error(checker->diagnostics, step->origin, "out-of-range",
                         _("a loop cannot count by 0"));
  return step;
}

static void check_for(KlChecker *checker, KlStatement *statement) {
  KlExpr *counter = kl_check_target(checker, statement->count.counter);
  if (counter->type != KL_TYPE_NONE && !kl_type_is_integer(counter->type)) {
    kl_diagnostics_error(checker->diagnostics, counter->origin, "type-mismatch",
                         kl_checker_is_strict(checker)
                             ? _("a loop is counted by an INTEGER variable")
                             : _("a loop is counted by an integer variable, such as “к1”"));
    counter = kl_expr_new_error(checker->tree, counter->origin);
  }
  statement->count.counter = counter;
  note_write(counter, false);
  statement->count.first = check_bound(checker, statement->count.first, counter);
  statement->count.last = check_bound(checker, statement->count.last, counter);

  if (statement->count.step != NULL)
    statement->count.step = kl_check_step(checker, statement->count.step, KL_TYPE_I32);

  g_autoptr(GPtrArray) relying = g_ptr_array_new();
  KlCountedLoop loop = { .statement = statement,
                         .outer = checker->counted_loop,
                         .relying = relying };
  checker->counted_loop = &loop;
  kl_check_loop_body(checker, statement->count.body);
  checker->counted_loop = loop.outer;
  for (guint i = 0; loop.is_disturbed && i < relying->len; i++)
    ((KlInvocation *)relying->pdata[i])->instance_reach = KL_MAX_INSTANCE;
}

static void check_statement(KlChecker *checker, KlStatement *statement) {
  switch (statement->kind) {
  case KL_STATEMENT_ASSIGN:
    check_assignment(checker, statement);
    break;
  case KL_STATEMENT_CALL:
    check_call(checker, statement);
    break;
  case KL_STATEMENT_IF:
    check_if(checker, statement);
    break;
  case KL_STATEMENT_FOR:
    check_for(checker, statement);
    break;
  case KL_STATEMENT_CASE:
    statement->choice.selector = kl_check_value(checker, statement->choice.selector, KL_TYPE_I32);
    kl_check_arms(checker, statement);
    break;
  case KL_STATEMENT_WHILE:
  case KL_STATEMENT_REPEAT:
    statement->branch.condition =
        kl_check_value(checker, statement->branch.condition, KL_TYPE_BOOL);
    kl_check_loop_body(checker, statement->branch.body);
    break;
  case KL_STATEMENT_BREAK:
  case KL_STATEMENT_CONTINUE:
    if (checker->loop_depth == 0)
      kl_diagnostics_error(checker->diagnostics, statement->origin, "break-outside-loop",
                           _("there is no loop here to break out of"));
    break;
  case KL_STATEMENT_RETURN:
  case KL_STATEMENT_GROUP: /* only ever made of what is checked already */
    break;
  }
}

void kl_check_statements(KlChecker *checker, KlStatement *first) {
  for (KlStatement *statement = first; statement != NULL; statement = statement->next)
    if (!kl_checker_is_iec(checker) || !kl_iec_check_statement(checker, statement))
      check_statement(checker, statement);
}
