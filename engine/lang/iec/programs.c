/* As in CODESYS, a unit may call a program, and reach its variables as "Program.name". */
#include "engine/lang/iec/binding.h"

#include <glib/gi18n-lib.h>

KlUnit *kl_iec_find_program(const KlChecker *checker, const KlExpr *written) {
  if (written->kind != KL_EXPR_NAME)
    return NULL;
  const char *key = written->name->key;
  const KlPou *pou = g_hash_table_lookup(kl_iec_get_module(checker->tree)->pous_by_key, key);
  return pou != NULL && pou->kind == KL_UNIT_PROGRAM &&
                 kl_checker_find_declared(checker, key) == NULL
             ? pou->unit
             : NULL;
}

KlVariable *kl_iec_find_in_program(KlChecker *checker, const KlUnit *program, const KlName *name) {
  KlVariable *variable = g_hash_table_lookup(program->scope, name->key);
  if (variable == NULL)
    kl_diagnostics_error(checker->diagnostics, name->origin, "unknown-name",
                         _("%s has no member “%s”"), program->name.text, name->text);
  return variable;
}

/* `steps` come before the call, and `returns` after it. */
static void pass(KlChecker *checker, KlVariable *pin, const KlFormal *formal, KlExpr *written,
                 KlSteps *steps, KlSteps *returns) {
  KlExpr *own = kl_iec_refer(checker, pin, written->origin);
  if (formal->is_output) {
    kl_steps_add(returns, kl_binding_take_output(checker, written, own, formal->is_negated));
    return;
  }
  KlExpr *value = kl_binding_check_input(checker, steps, written, pin);
  kl_steps_add(steps, kl_iec_assign(checker, kl_iec_check_target(checker, own, NULL), value));
  if (pin->is_in_out && kl_expr_is_place(value))
    kl_steps_add(returns, kl_iec_assign(checker, value, own));
}

KlStatement *kl_iec_call_program(KlChecker *checker, const KlExpr *expr, KlUnit *program) {
  KlSteps steps = { 0 }, returns = { 0 };
  for (uint32_t i = 0; i < expr->call->arguments.count; i++) {
    const KlFormal *formal = &expr->call->formals[i];
    KlExpr *written = expr->call->arguments.items[i];
    if (formal->name.text == NULL) {
      kl_diagnostics_error(checker->diagnostics, written->origin, "argument-count",
                           _("a program takes its arguments by name, as in “level := 5”"));
      return NULL;
    }
    KlVariable *pin = kl_iec_find_in_program(checker, program, &formal->name);
    if (pin != NULL)
      pass(checker, pin, formal, written, &steps, &returns);
  }
  kl_steps_add(&steps, kl_iec_run_unit(checker, program, expr->origin));
  kl_steps_add(&steps, returns.first);
  return steps.first;
}
