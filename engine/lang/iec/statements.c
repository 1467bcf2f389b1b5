/* The statements that IEC 61131-3 has in its own way, and the making of new ones. */
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

void kl_steps_add(KlSteps *steps, KlStatement *statement) {
  for (; statement != NULL; statement = statement->next) {
    *(steps->first != NULL ? steps->end : &steps->first) = statement;
    steps->end = &statement->next;
  }
}

KlStatement *kl_iec_assign(KlChecker *checker, KlExpr *target, KlExpr *value) {
  KlStatement *statement = kl_statement_new(checker->tree, KL_STATEMENT_ASSIGN, target->origin);
  statement->assign.target = target;
  statement->assign.value = kl_iec_convert(checker, value, kl_iec_get_shape(target));
  kl_iec_note_write(target);
  kl_checker_note_assignment(statement);
  return statement;
}

KlStatement *kl_iec_branch(KlChecker *checker, KlExpr *condition, KlStatement *body,
                           KlStatement *otherwise) {
  KlStatement *statement = kl_statement_new(checker->tree, KL_STATEMENT_IF, condition->origin);
  statement->branch.condition = condition;
  statement->branch.body = body;
  statement->branch.otherwise = otherwise;
  return statement;
}

KlExpr *kl_iec_keep(KlChecker *checker, KlSteps *steps, KlExpr *value) {
  const KlShape *shape = value->type == KL_TYPE_COMPOUND
                             ? kl_iec_get_shape(value)
                             : kl_shape_of_type(kl_iec_get_own_type(value));
  KlVariable *kept = kl_iec_make_hidden(checker, shape, value->origin);
  kl_steps_add(steps, kl_iec_assign(checker, kl_iec_refer(checker, kept, value->origin), value));
  return kl_iec_refer(checker, kept, value->origin);
}

static void fix_subscript(KlChecker *checker, KlSteps *steps, KlSubscript *subscript) {
  if (subscript == NULL)
    return;
  fix_subscript(checker, steps, subscript->outer);
  subscript->index = kl_iec_keep(checker, steps, subscript->index);
}

void kl_iec_fix_indices(KlChecker *checker, KlSteps *steps, KlExpr *path) {
  if (path->kind == KL_EXPR_ELEMENT)
    fix_subscript(checker, steps, path->subscripts);
}

KlExpr *kl_iec_make_sequence(KlChecker *checker, const KlSteps *steps, KlExpr *result) {
  if (steps->first == NULL || result->type == KL_TYPE_NONE)
    return result;
  KlExpr *expr = kl_expr_new(checker->tree, KL_EXPR_SEQUENCE, result->type, result->origin);
  expr->steps = steps->first;
  expr->result = result;
  expr->has_effects = expr->calls_unit = true;
  kl_expr_adopt(expr, result);
  return expr;
}

KlStatement *kl_iec_store(KlChecker *checker, KlExpr *written, KlExpr *value) {
  KlExpr *mask = NULL;
  KlExpr *target = kl_iec_check_target(checker, written, &mask);
  const KlShape *shape = mask != NULL ? kl_shape_of_type(KL_TYPE_BOOL) : kl_iec_get_shape(target);
  value = kl_iec_check_expression(checker, value, shape);
  if (mask == NULL)
    return kl_iec_assign(checker, target, value);
  KlSteps steps = { 0 };
  KlOrigin origin = written->origin;
  kl_iec_fix_indices(checker, &steps, target);
  KlExpr *rest =
      kl_iec_operate(checker, KL_OPERATOR_NOT, kl_iec_share(checker, mask), NULL, origin);
  KlExpr *set = kl_iec_operate(checker, KL_OPERATOR_OR, target, mask, origin);
  KlExpr *cleared = kl_iec_operate(checker, KL_OPERATOR_AND, target, rest, origin);
  kl_steps_add(&steps, kl_iec_branch(checker, kl_iec_convert(checker, value, shape),
                                     kl_iec_assign(checker, target, set),
                                     kl_iec_assign(checker, target, cleared)));
  return steps.first;
}

/* The debugger sees one statement, whatever it has become. */
static void replace(KlStatement *statement, KlStatement *first) {
  KlStatement whole = { .kind = KL_STATEMENT_GROUP, .group = first };
  if (first != NULL && first->next == NULL && first->kind != KL_STATEMENT_IF)
    whole = *first;
  whole.origin = statement->origin;
  whole.next = statement->next;
  *statement = whole;
}

static KlExpr *check_bound(KlChecker *checker, KlExpr *bound, const KlExpr *counter) {
  const KlShape *shape = kl_iec_get_shape(counter);
  bound = kl_iec_check_expression(checker, bound, shape);
  if (bound->kind == KL_EXPR_CONSTANT && kl_iec_fit(bound, shape->type) == KL_FIT_NARROWING)
    return KL_IEC_ERROR(checker, bound->origin, "out-of-range",
                        _("“%s” is %s and cannot count this far"), counter->variable->name.text,
                        kl_shape_get_name(shape));
  return kl_iec_convert(checker, bound, shape);
}

static void check_for(KlChecker *checker, KlStatement *statement) {
  KlExpr *counter = kl_iec_check_target(checker, statement->count.counter, NULL);
  if (counter->type != KL_TYPE_NONE &&
      (counter->kind != KL_EXPR_VARIABLE || !kl_type_is_integer(counter->type)))
    counter = KL_IEC_ERROR(checker, counter->origin, "type-mismatch",
                           _("a loop is counted by an integer variable"));
  if (counter->type != KL_TYPE_NONE)
    counter->variable->is_computed = true;
  statement->count.counter = counter;
  statement->count.first = check_bound(checker, statement->count.first, counter);
  /* "n - 1" of an unsigned n that is 0 is no high number. */
  KlExpr *last = kl_iec_check_expression(checker, statement->count.last, kl_iec_get_shape(counter));
  statement->count.last = last->may_widen && counter->type != KL_TYPE_U64
                              ? kl_iec_convert(checker, last, kl_shape_of_type(KL_TYPE_I64))
                              : check_bound(checker, last, counter);
  if (statement->count.step != NULL) {
    KlExpr *step = kl_iec_check_expression(checker, statement->count.step, NULL);
    if (step->type == KL_TYPE_U64)
      step = kl_checker_convert(checker, step, KL_TYPE_I64);
    statement->count.step = kl_check_step(checker, step, KL_TYPE_I64);
  }
  kl_check_loop_body(checker, statement->count.body);
}

static bool check_label(KlChecker *checker, KlExpr *written, const KlShape *shape, int64_t *value) {
  KlExpr *label = kl_iec_check_expression(checker, written, shape);
  if (label->type == KL_TYPE_NONE)
    return false;
  if (label->kind != KL_EXPR_CONSTANT || !kl_type_is_integer(label->type)) {
    kl_diagnostics_error(checker->diagnostics, label->origin, "not-constant",
                         _("a label is a whole number, a constant or a value of an enumeration"));
    return false;
  }
  *value = label->constant.integer;
  return true;
}

/* Faulty ones are dropped. */
static void check_labels(KlChecker *checker, KlCaseLabel **link, const KlShape *shape) {
  while (*link != NULL) {
    KlCaseLabel *label = *link;
    bool is_sound = check_label(checker, label->written_low, shape, &label->low);
    label->high = label->low;
    if (is_sound && label->written_high != NULL)
      is_sound = check_label(checker, label->written_high, shape, &label->high);
    if (is_sound && label->high < label->low)
      kl_diagnostics_error(checker->diagnostics, label->origin, "bad-range",
                           _("a range must not end below its start"));
    if (is_sound)
      link = &label->next;
    else
      *link = label->next;
  }
}

static void check_case(KlChecker *checker, KlStatement *statement) {
  KlExpr *selector = kl_iec_check_expression(checker, statement->choice.selector, NULL);
  for (KlCaseArm *arm = statement->choice.arms; arm != NULL; arm = arm->next)
    check_labels(checker, &arm->labels, kl_iec_get_shape(selector));
  statement->choice.selector =
      selector->type == KL_TYPE_U64
          ? kl_checker_convert(checker, selector, KL_TYPE_I64)
          : kl_iec_convert(checker, selector, kl_shape_of_type(KL_TYPE_I64));
  kl_check_arms(checker, statement);
}

bool kl_iec_check_statement(KlChecker *checker, KlStatement *statement) {
  switch (statement->kind) {
  case KL_STATEMENT_ASSIGN:
    replace(statement, kl_iec_store(checker, statement->assign.target, statement->assign.value));
    return true;
  case KL_STATEMENT_CALL:
    replace(statement, kl_iec_check_call_statement(checker, statement->call.call));
    return true;
  case KL_STATEMENT_FOR:
    check_for(checker, statement);
    return true;
  case KL_STATEMENT_CASE:
    check_case(checker, statement);
    return true;
  default:
    return false;
  }
}
