/* As IEC 61131-3 has it, <tempVars> and all of a function's own variables start afresh in each
 * call. */
#include "engine/base/name.h"
#include "engine/lang/fbd/lowering.h"

static bool is_temporary(const KlDiagram *diagram, const KlFbdVariable *written) {
  bool is_own = written->section == KL_FBD_LOCAL || written->section == KL_FBD_OUTPUT;
  return !written->is_constant && written->type != KL_TYPE_NONE &&
         (written->is_temporary || (is_own && diagram->kind == KL_POU_FUNCTION));
}

static KlExpr *make_initial(KlTree *tree, const KlVariable *variable, KlOrigin origin) {
  const KlExpr *initial = variable->initial;
  bool is_given = initial != NULL && initial->kind == KL_EXPR_CONSTANT;
  return kl_expr_new_constant(tree, is_given ? initial->constant : kl_value_zero(variable->type),
                              origin);
}

void kl_fbd_reset_temporaries(const KlLowering *lowering, KlOrigin origin, GPtrArray *statements) {
  KlFbdVariables variables = lowering->diagram->variables;
  for (uint32_t i = 0; i < variables.count; i++) {
    if (!is_temporary(lowering->diagram, &variables.items[i]))
      continue;
    g_autofree char *key = kl_name_key(variables.items[i].name, -1);
    KlVariable *variable = kl_checker_find_declared(lowering->checker, key);
    if (variable != NULL && variable->type == variables.items[i].type &&
        variable->storage != KL_STORAGE_CONSTANT)
      g_ptr_array_add(statements, kl_fbd_assign(lowering, kl_fbd_refer(lowering, variable, origin),
                                                make_initial(lowering->tree, variable, origin)));
  }
}
