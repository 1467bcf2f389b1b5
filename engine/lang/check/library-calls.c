/* Calls of library functions: platforms, optional inputs, variable arity and overloading. */
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

void kl_checker_note_signature(KlChecker *checker, const KlInvocation *call, const KlEntry *entry) {
  g_autofree char *signature =
      kl_entry_format_signature_in(checker->language->dialect, entry, call->name.text);
  kl_diagnostics_note(checker->diagnostics, "%s", signature);
}

static void check_platform(KlChecker *checker, const KlInvocation *call, const KlEntry *entry) {
  KlAvailability since = kl_entry_get_availability(entry);
  /* The platforms are КРУГОЛ's. */
  if (checker->language->dialect != KL_DIALECT_KRUGOL || entry->dialect == KL_DIALECT_IEC ||
      kl_platform_has(checker->platform, since))
    return;
  g_autofree char *platform = kl_platform_format(checker->platform);
  g_autofree char *where = kl_availability_describe(since);
  kl_diagnostics_error(checker->diagnostics, call->name.origin, "platform",
                       _("%s does not have “%s”"), platform, call->name.text);
  kl_diagnostics_note(checker->diagnostics, _("it is on %s"), where);
}

/* Puts each argument at its input. An instance number that is left out stays NULL. */
static bool place_arguments(KlChecker *checker, KlExpr *expr, const KlEntry *entry) {
  KlInvocation *call = expr->call;
  const KlPin *pins = call->function->inputs;
  KlExprList given = call->arguments;
  uint32_t pin_count = kl_pin_count(pins);
  bool repeats = kl_function_has_repeats(call->function);
  if (given.count > pin_count && !repeats) {
    kl_checker_report_too_many(checker, expr, pin_count);
    kl_checker_note_signature(checker, call, entry);
    return false;
  }
  /* When yet more are missing, the message is more useful if the number is taken as given. */
  uint32_t shift = given.count + 1 == pin_count && (pins[0].flags & KL_PIN_INSTANCE) &&
                   (given.count == 0 || given.items[0] != NULL);
  bool may_be_none = repeats && (pins[pin_count - 1].flags & KL_PIN_OPTIONAL);
  call->arguments = kl_expr_list_new(checker->tree, MAX(given.count, pin_count - may_be_none));
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    const KlPin *pin = kl_function_get_input(call->function, i);
    KlExpr *argument = i >= shift && i - shift < given.count ? given.items[i - shift] : NULL;
    bool may_be_empty =
        (pin->flags & (KL_PIN_INSTANCE | KL_PIN_OPTIONAL)) && !(pin->flags & KL_PIN_REPEATS);
    if (argument == NULL && !may_be_empty) {
      kl_diagnostics_error(checker->diagnostics, expr->origin, "argument-count",
                           _("“%s” needs its input “%s”"), call->name.text, kl_pin_get_name(pin));
      kl_checker_note_signature(checker, call, entry);
      return false;
    }
    call->arguments.items[i] = argument;
  }
  return true;
}

/* The worst fit among the arguments whose type is the variant's. */
static KlFit fit_variant(const KlChecker *checker, const KlInvocation *call, KlType type) {
  KlFit worst = KL_FIT_SILENT;
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    const KlExpr *argument = call->arguments.items[i];
    if (argument == NULL || kl_function_get_input(call->function, i)->type != KL_TYPE_GENERIC)
      continue;
    /* Plain storage goes anywhere, so here it must count as the real number that it is. */
    KlFit fit = kl_checker_fit(checker, argument, type);
    if (argument->is_loose && type < argument->type)
      fit = KL_FIT_NARROWING;
    worst = MAX(worst, fit);
  }
  return worst;
}

static bool has_strictly_logical_argument(const KlInvocation *call) {
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    const KlExpr *argument = call->arguments.items[i];
    if (argument != NULL && kl_function_get_input(call->function, i)->type == KL_TYPE_GENERIC &&
        argument->type == KL_TYPE_BOOL && !argument->is_loose)
      return true;
  }
  return false;
}

/* The narrowest that fits; failing that, the widest that the arguments can be narrowed to. */
static const KlVariant *choose_variant(const KlChecker *checker, const KlInvocation *call) {
  const KlFunction *function = call->function;
  bool only_legacy = function->legacy_type != KL_TYPE_NONE &&
                     !kl_platform_has(checker->platform, (KlAvailability)KL_SINCE_TYPED);
  const KlVariant *narrowing = NULL;
  for (const KlVariant *variant = function->variants; variant->type != KL_TYPE_NONE; variant++) {
    if (only_legacy && variant->type != function->legacy_type)
      continue;
    KlFit fit = fit_variant(checker, call, variant->type);
    if (fit == KL_FIT_SILENT || only_legacy)
      return variant;
    if (fit == KL_FIT_NARROWING)
      narrowing = variant;
  }
  return narrowing;
}

static bool resolve_overload(KlChecker *checker, const KlExpr *expr, const KlEntry *entry) {
  KlInvocation *call = expr->call;
  call->variant = entry->variant;
  if (call->variant != NULL || call->function->variants == NULL)
    return true;
  call->variant = choose_variant(checker, call);
  if (call->variant != NULL) {
    call->has_loose_variant =
        call->variant->type == KL_TYPE_BOOL && !has_strictly_logical_argument(call);
    return true;
  }
  g_autoptr(GString) types = g_string_new(NULL);
  for (const KlVariant *variant = call->function->variants; variant->type != KL_TYPE_NONE;
       variant++)
    g_string_append_printf(types, "%s%s", types->len > 0 ? ", " : "",
                           kl_checker_name_type(checker, variant->type));
  g_autofree char *signature =
      kl_entry_format_signature_in(checker->language->dialect, entry, call->name.text);
  kl_diagnostics_error(checker->diagnostics, expr->origin, "type-mismatch",
                       _("no variant of “%s” takes arguments of these types"), call->name.text);
  kl_diagnostics_note(checker->diagnostics, _("%s, where %s is one of %s"), signature,
                      kl_checker_name_type(checker, KL_TYPE_GENERIC), types->str);
  return false;
}

static KlExpr *pass_variable(KlChecker *checker, const KlInvocation *call, KlExpr *argument,
                             KlType type) {
  if (argument->kind == KL_EXPR_VARIABLE && argument->type == type)
    return kl_check_target(checker, argument);
  if (argument->type != KL_TYPE_NONE)
    kl_diagnostics_error(checker->diagnostics, argument->origin, "not-a-variable",
                         _("“%s” needs a variable of the type %s"), call->name.text,
                         kl_checker_name_type(checker, type));
  return kl_expr_new_error(checker->tree, argument->origin);
}

static KlExpr *pass_argument(KlChecker *checker, const KlExpr *expr, uint32_t index) {
  const KlPin *pin = kl_function_get_input(expr->call->function, index);
  KlType type = kl_type_in_variant(pin->type, kl_invocation_get_variant_type(expr->call));
  KlExpr *argument = expr->call->arguments.items[index];
  if (argument == NULL)
    return pin->flags & KL_PIN_INSTANCE
               ? NULL
               : kl_expr_new_constant(checker->tree, kl_value_real(type, pin->initial),
                                      expr->origin);
  if (pin->flags & KL_PIN_VARIABLE)
    return pass_variable(checker, expr->call, argument, type);
  /* An operator takes numbers and logical values only. */
  if (type == KL_TYPE_ANY && argument->type == KL_TYPE_COMPOUND)
    type = KL_TYPE_F64;
  if (type == KL_TYPE_ANY && argument->type == KL_TYPE_STRING &&
      expr->call->function->inlined != KL_OPERATOR_NONE)
    type = kl_invocation_get_output_type(expr->call, 0);
  if (type == KL_TYPE_ANY)
    return kl_checker_convert(checker, argument, argument->type);
  return kl_check_conversion(checker, argument, type);
}

static guint count_diagnostics(const KlChecker *checker) {
  return kl_diagnostics_count(checker->diagnostics, KL_SEVERITY_ERROR) +
         kl_diagnostics_count(checker->diagnostics, KL_SEVERITY_WARNING);
}

/* One argument more or fewer moves them all, because the instance number is optional. So where an
 * argument of such a block does not fit, the useful thing to say is which input it went to. */
static void pass_arguments(KlChecker *checker, const KlExpr *expr, const KlEntry *entry) {
  KlInvocation *call = expr->call;
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    guint before = count_diagnostics(checker);
    call->arguments.items[i] = pass_argument(checker, expr, i);
    /* On a block of a diagram, which has a tag, the message names the pin already. */
    if (count_diagnostics(checker) == before || !kl_function_is_numbered(call->function) ||
        call->tag != NULL)
      continue;
    g_autofree char *signature =
        kl_entry_format_signature_in(checker->language->dialect, entry, call->name.text);
    kl_diagnostics_note(checker->diagnostics, _("it is the input “%s” of %s"),
                        kl_pin_get_name(kl_function_get_input(call->function, i)), signature);
  }
}

static bool has_bad_argument(const KlInvocation *call) {
  for (uint32_t i = 0; i < call->arguments.count; i++)
    if (call->arguments.items[i] != NULL && call->arguments.items[i]->type == KL_TYPE_NONE)
      return true;
  return false;
}

/* The operations that an inlined function stands for. */
static KlExpr *expand(KlChecker *checker, const KlExpr *expr) {
  const KlInvocation *call = expr->call;
  KlOperator op = call->function->inlined;
  KlExpr *result = call->arguments.items[0];
  if (op == KL_OPERATOR_CONVERT)
    result = kl_checker_convert(checker, result, kl_invocation_get_output_type(call, 0));
  else if (kl_operator_is_unary(op))
    result = kl_checker_finish_operation(checker,
                                         kl_checker_make_unary(checker, op, result, expr->origin));
  for (uint32_t i = 1; i < call->arguments.count; i++)
    result = kl_checker_finish_operation(
        checker,
        kl_expr_new_operation(checker->tree, op, result, call->arguments.items[i], expr->origin));
  result->origin = expr->origin;
  result->is_literal = false;
  result->is_loose = kl_invocation_is_output_loose(call, 0);
  return kl_expr_check_height(result, checker->diagnostics)
             ? result
             : kl_expr_new_error(checker->tree, expr->origin);
}

KlExpr *kl_check_library_call(KlChecker *checker, KlExpr *expr, const KlEntry *entry) {
  KlInvocation *call = expr->call;
  call->function = entry->function;
  check_platform(checker, call, entry);
  if (!place_arguments(checker, expr, entry))
    return kl_expr_new_error(checker->tree, expr->origin);
  if (entry->dialect == KL_DIALECT_IEC) {
    KlExpr *settled = kl_iec_settle_standard_call(checker, expr);
    if (settled != expr)
      return settled;
  } else if ((call->function->variants != NULL && has_bad_argument(call)) ||
             !resolve_overload(checker, expr, entry)) {
    return kl_expr_new_error(checker->tree, expr->origin);
  }
  if (kl_function_is_numbered(call->function))
    kl_check_instance_number(checker, call);
  pass_arguments(checker, expr, entry);
  if (call->function->calls_program)
    kl_checker_note_unit_call(checker, expr);

  if (call->function->inlined == KL_OPERATOR_NONE) {
    g_ptr_array_add(checker->tree->calls, call);
    return expr;
  }
  return has_bad_argument(call) ? kl_expr_new_error(checker->tree, expr->origin)
                                : expand(checker, expr);
}
