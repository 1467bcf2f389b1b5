/* What the parts that turn a diagram into checked statements share. */
#pragma once

#include "engine/lang/check/checker.h"
#include "engine/lang/fbd/instance.h"

typedef struct {
  KlChecker *checker;
  KlTree *tree;
  KlFbdInstance *instance;
  const KlDiagram *diagram;
  GArray *order;  /* uint32_t: the indices of the elements, as they run */
  uint32_t *rank; /* for each element, its place in that */
  /* For each element: a box whose wires are a variable or a constant itself, and no copy of it. */
  bool *is_direct;
  /* For each pin that is an output: the input that it feeds, if there is just one. */
  const KlFbdPin **sole_users;
  GPtrArray *afterwards; /* KlStatement: what the element being lowered does last */
} KlLowering;

static inline KlFbdNode *kl_lowering_node(const KlLowering *lowering, const KlFbdElement *element) {
  return &lowering->instance->nodes[element->index];
}

static inline KlFbdPort *kl_lowering_port(const KlLowering *lowering, const KlFbdPin *pin) {
  return &lowering->instance->ports[pin->index];
}

/* lower.c */
void kl_fbd_lower(KlChecker *checker, KlUnit *unit);

/* callee.c: finds what a block calls, and gives its pins their slots and declared types. */
void kl_fbd_resolve_block(const KlLowering *lowering, const KlFbdElement *block);

/* order.c: sets `order` and `rank`, and which inputs are delayed. It may clear `is_direct`. */
void kl_fbd_find_order(KlLowering *lowering);

/* feedback.c: makes the wires that are read before their blocks run. */
void kl_fbd_declare_feedback(const KlLowering *lowering);

/* temporaries.c: adds the statements that give temporary variables their initial values. */
void kl_fbd_reset_temporaries(const KlLowering *lowering, KlOrigin origin, GPtrArray *statements);

/* wires.c */
KlOrigin kl_fbd_pin_origin(const KlLowering *lowering, const KlFbdPin *pin);
KlExpr *kl_fbd_refer(const KlLowering *lowering, KlVariable *variable, KlOrigin origin);
KlStatement *kl_fbd_assign(const KlLowering *lowering, KlExpr *target, KlExpr *value);
/* Makes the variables of an output, unless it has them. Returns the one that gets its value. */
KlVariable *kl_fbd_declare_output(const KlLowering *lowering, const KlFbdPin *pin, KlType type);
/* Adds to `afterwards` what negates an output, or finds its edge. */
void kl_fbd_finish_output(const KlLowering *lowering, const KlFbdPin *pin);
/* The variable whose box feeds this input, with nothing done on the way; else NULL. */
KlVariable *kl_fbd_find_boxed(const KlLowering *lowering, const KlFbdPin *input);
/* What a wired input gets, after its delay, negation and edge. */
KlExpr *kl_fbd_read_input(const KlLowering *lowering, const KlFbdPin *pin);
