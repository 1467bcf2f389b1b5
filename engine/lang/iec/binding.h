/* A call's arguments, each at its pin. */
#pragma once

#include "engine/lang/iec/checker.h"

/* The pins are a unit's variables, or else a library function's. */
typedef struct {
  const KlUnit *unit;
  const KlFunction *function;
  const char *name;
} KlCallee;

typedef struct {
  KlExpr *target; /* as it was written */
  int pin;        /* KL_PIN_ENABLED for ENO */
  bool is_negated;
} KlBoundOutput;

enum { KL_PIN_ENABLED = -1 };

typedef struct {
  KlExprList inputs;      /* as they were written; NULL for one that is left out */
  GArray *order;          /* uint32_t: those that are given, as they come */
  GArray *outputs;        /* KlBoundOutput */
  KlExpr *enable;         /* checked; or NULL */
  KlVariable *own_enable; /* the callee's input for it, if it declares one */
  bool is_formal;
} KlBinding;

/* False after reporting. */
bool kl_binding_init(KlBinding *binding, KlChecker *checker, const KlExpr *expr, KlCallee callee);
void kl_binding_clear(KlBinding *binding);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KlBinding, kl_binding_clear)

/* `target` is as it was written. */
KlStatement *kl_binding_take_output(KlChecker *checker, KlExpr *target, KlExpr *output,
                                    bool is_negated);
/* Adds the steps that copy to the targets what `get` gives for each pin. */
void kl_binding_take_outputs(const KlBinding *binding, KlChecker *checker, KlSteps *steps,
                             KlExpr *(*get)(KlChecker *checker, int pin, KlOrigin origin,
                                            const void *data),
                             const void *data);
/* What goes to an input: checked and converted, or for a VAR_IN_OUT a checked target whose indices
 * the steps fix. */
KlExpr *kl_binding_check_input(KlChecker *checker, KlSteps *steps, KlExpr *written,
                               const KlVariable *input);

/* block-calls.c: `instance` is checked. */
KlStatement *kl_iec_call_block(KlChecker *checker, const KlExpr *expr, KlExpr *instance);
