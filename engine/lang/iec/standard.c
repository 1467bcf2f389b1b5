/* Calls of the standard's functions, which take the types of their arguments. */
#include "engine/base/name.h"
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

static int find_pin(const KlPin *pins, const char *key) {
  for (guint i = 0; i < kl_pin_count(pins); i++) {
    g_autofree char *russian = kl_name_key(pins[i].name_ru != NULL ? pins[i].name_ru : "", -1);
    if (g_ascii_strcasecmp(pins[i].name_en, key) == 0 || g_str_equal(russian, key))
      return (int)i;
  }
  return -1;
}

int kl_iec_find_output(const KlFunction *function, const char *key) {
  return find_pin(function->outputs, key);
}

const char *kl_iec_shorten_pin(const char *key) {
  static const char *const names[][2] = {
    { "set", "s" }, { "set1", "s1" }, { "reset", "r" }, { "reset1", "r1" }, { "load", "ld" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
    if (g_str_equal(key, names[i][0]))
      return names[i][1];
  return key;
}

int kl_iec_find_input(const KlFunction *function, const char *key) {
  int index = find_pin(function->inputs, function->needs_instance ? kl_iec_shorten_pin(key) : key);
  if (index >= 0 || !kl_function_has_repeats(function))
    return index;
  guint last = kl_pin_count(function->inputs) - 1;
  const char *name = function->inputs[last].name_en;
  size_t stem = strcspn(name, G_CSET_DIGITS);
  guint64 first = g_ascii_strtoull(name + stem, NULL, 10), number = 0;
  if (g_ascii_strncasecmp(name, key, stem) != 0 ||
      !g_ascii_string_to_unsigned(key + stem, 10, first, first + KL_MAX_ARGUMENTS - 1 - last,
                                  &number, NULL))
    return -1;
  return (int)(last + number - first);
}

/* GT(a, b, c) is "a > b AND b > c". */
static KlExpr *chain_comparisons(KlChecker *checker, const KlExpr *expr) {
  KlExprList arguments = expr->call->arguments;
  KlSteps steps = { 0 };
  bool calls_unit = false;
  for (uint32_t i = 0; i < arguments.count; i++)
    calls_unit |= arguments.items[i]->calls_unit;
  for (uint32_t i = 0; arguments.count > 2 && i < arguments.count; i++)
    if (arguments.items[i]->kind != KL_EXPR_CONSTANT &&
        (arguments.items[i]->kind != KL_EXPR_VARIABLE || calls_unit))
      arguments.items[i] = kl_iec_keep(checker, &steps, arguments.items[i]);
  KlExpr *result = NULL;
  for (uint32_t i = 1; i < arguments.count; i++) {
    KlExpr *test = kl_iec_operate(checker, expr->call->function->inlined,
                                  kl_iec_share(checker, arguments.items[i - 1]),
                                  kl_iec_share(checker, arguments.items[i]), expr->origin);
    result = i == 1 ? test : kl_iec_operate(checker, KL_OPERATOR_AND, result, test, expr->origin);
  }
  return kl_iec_make_sequence(checker, &steps, result);
}

static KlExpr *apply_operator(KlChecker *checker, const KlExpr *expr) {
  KlExprList arguments = expr->call->arguments;
  /* An operator has no optional input. */
  for (uint32_t i = 0; i == 0 || i < arguments.count; i++)
    g_assert(arguments.items[i] != NULL);
  KlOperator op = expr->call->function->inlined;
  KlExpr *result = arguments.items[0];
  if (kl_operator_is_comparison(op))
    return chain_comparisons(checker, expr);
  if (op != KL_OPERATOR_CONVERT && kl_operator_is_unary(op))
    result = kl_iec_operate(checker, op, result, NULL, expr->origin);
  for (uint32_t i = 1; i < arguments.count; i++)
    result = kl_iec_operate(checker, op, result, arguments.items[i], expr->origin);
  /* Unlike an operator's, a function's result is no wider than its type. */
  result->may_widen = false;
  return result;
}

bool kl_iec_is_untyped(const KlExpr *expr) {
  return expr->is_flexible || (expr->is_literal && kl_type_is_integer(expr->type));
}

static bool all_fit(const KlInvocation *call, KlType type) {
  for (uint32_t i = 0; i < call->arguments.count; i++)
    if (kl_function_get_input(call->function, i)->type == KL_TYPE_GENERIC &&
        call->arguments.items[i] != NULL &&
        kl_iec_fit(call->arguments.items[i], type) != KL_FIT_SILENT)
      return false;
  return true;
}

static const KlVariant *find_variant(const KlInvocation *call, KlType type) {
  for (const KlVariant *variant = call->function->variants; variant->type != KL_TYPE_NONE;
       variant++)
    if (variant->type == type && all_fit(call, type))
      return variant;
  return NULL;
}

/* Of the typed arguments, or of the others. KL_TYPE_GENERIC if there are none. */
static KlType join_arguments(const KlInvocation *call, bool are_untyped) {
  KlType type = KL_TYPE_GENERIC;
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    const KlExpr *argument = call->arguments.items[i];
    if (kl_function_get_input(call->function, i)->type != KL_TYPE_GENERIC || argument == NULL ||
        kl_iec_is_untyped(argument) != are_untyped)
      continue;
    KlType own = kl_iec_get_own_type(argument);
    type = type == KL_TYPE_GENERIC ? own : kl_iec_join_types(type, own);
  }
  return type;
}

/* By the typed arguments; with only literals, by where the result goes. */
static const KlVariant *choose_variant(const KlChecker *checker, const KlInvocation *call) {
  KlType typed = join_arguments(call, false), untyped = join_arguments(call, true);
  const KlVariant *variant = find_variant(call, typed);
  if (typed == KL_TYPE_GENERIC && checker->wanted != NULL)
    variant = find_variant(call, checker->wanted->type);
  KlType least = typed == KL_TYPE_GENERIC ? untyped : typed;
  /* Only the result of TRUNC has the variant's type. */
  if (least == KL_TYPE_GENERIC)
    least = KL_TYPE_I32;
  for (const KlVariant *next = call->function->variants;
       variant == NULL && next->type != KL_TYPE_NONE; next++)
    if (next->type >= least && all_fit(call, next->type))
      variant = next;
  return variant;
}

static KlExpr *report_no_variant(KlChecker *checker, const KlExpr *expr) {
  const KlInvocation *call = expr->call;
  g_autoptr(GString) given = g_string_new(NULL);
  for (uint32_t i = 0; i < call->arguments.count; i++)
    if (call->arguments.items[i] != NULL)
      g_string_append_printf(
          given, "%s%s", given->len > 0 ? ", " : "",
          kl_type_name_in(KL_DIALECT_IEC, kl_iec_get_own_type(call->arguments.items[i])));
  return KL_IEC_ERROR(checker, expr->origin, "type-mismatch", _("“%s” does not take %s"),
                      call->name.text, given->str);
}

KlExpr *kl_iec_settle_standard_call(KlChecker *checker, KlExpr *expr) {
  KlInvocation *call = expr->call;
  const KlFunction *function = call->function;
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    KlExpr *argument = call->arguments.items[i];
    if (argument != NULL && argument->type == KL_TYPE_NONE)
      return kl_expr_new_error(checker->tree, expr->origin);
    if (argument != NULL)
      argument->may_widen = false;
  }
  if (function->inlined != KL_OPERATOR_NONE && function->inputs[0].type == KL_TYPE_GENERIC)
    return apply_operator(checker, expr);
  if (function->variants != NULL && (call->variant = choose_variant(checker, call)) == NULL)
    return report_no_variant(checker, expr);
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    KlExpr **argument = &call->arguments.items[i];
    KlType type = kl_type_in_variant(kl_function_get_input(function, i)->type,
                                     kl_invocation_get_variant_type(call));
    if (*argument != NULL && type == KL_TYPE_ANY && (*argument)->type == KL_TYPE_COMPOUND)
      return report_no_variant(checker, expr);
    if (*argument != NULL && type != KL_TYPE_ANY)
      *argument = kl_iec_convert(checker, *argument, kl_shape_of_type(type));
  }
  return expr;
}
