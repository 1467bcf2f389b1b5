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
  GPtrArray *statements; /* KlStatement: what it does until then */
  /* For each element: the type that a function of the standard is expected to compute in. */
  const KlShape **guesses;
  KlVariable **enabled; /* for each element: the ENO of the standard's block whose EN has a wire */
  bool *has_edge;       /* for each element: a box whose edge is already looked for */
} KlLowering;

static inline KlFbdNode *kl_lowering_node(const KlLowering *lowering, const KlFbdElement *element) {
  return &lowering->instance->nodes[element->index];
}

static inline KlFbdPort *kl_lowering_port(const KlLowering *lowering, const KlFbdPin *pin) {
  return &lowering->instance->ports[pin->index];
}

static inline bool kl_lowering_is_standard(const KlLowering *lowering) {
  return lowering->diagram->file->is_standard;
}

/* Whether the block is called as IEC 61131-3 calls, whatever the dialect of its diagram. */
static inline bool kl_fbd_node_is_standard(const KlFbdNode *node) {
  return node->callee != NULL ? node->callee->pou != NULL
                              : node->entry != NULL && node->entry->dialect == KL_DIALECT_IEC;
}

/* lower.c */
void kl_fbd_lower(KlChecker *checker, KlUnit *unit);

/* blocks.c */
/* NULL if it is not drawn. */
const KlFbdPin *kl_fbd_find_slot(const KlLowering *lowering, const KlFbdElement *block,
                                 bool is_output, int slot);
void kl_fbd_lower_block(const KlLowering *lowering, const KlFbdElement *block,
                        GPtrArray *statements);

/* boxes.c */
/* Checks the box's text, and settles whether it `is_direct`. */
void kl_fbd_resolve_box(const KlLowering *lowering, const KlFbdElement *box);
/* Lets the wires of such a box be its variable or constant. */
void kl_fbd_wire_directly(const KlLowering *lowering, const KlFbdElement *box);
void kl_fbd_lower_box(const KlLowering *lowering, const KlFbdElement *box, GPtrArray *statements);

/* idle.c: mistakes in those units of PLCopen files that nothing running needs become warnings, and
 * such units lose their bodies. */
void kl_fbd_set_idle_units_aside(KlChecker *checker);

/* callee.c: finds what a block calls, and gives its pins their slots and declared types. */
void kl_fbd_resolve_block(const KlLowering *lowering, const KlFbdElement *block);

/* order.c: sets `order` and `rank`, and which inputs are delayed. It may clear `is_direct`. */
void kl_fbd_find_order(KlLowering *lowering);

/* feedback.c: makes the wires that are read before their blocks run. */
void kl_fbd_declare_feedback(const KlLowering *lowering);

/* temporaries.c: adds the statements that give temporary variables their initial values. */
void kl_fbd_reset_temporaries(const KlLowering *lowering, KlOrigin origin, GPtrArray *statements);

/* standard-callee.c: finds the instances that a unit's blocks stand for, or makes them. */
void kl_fbd_find_instances(KlChecker *checker, KlUnit *unit);

/* standard-types.c: fills `guesses`, and makes the wires that are read before their blocks run. */
void kl_fbd_guess_standard_types(const KlLowering *lowering);
/* What the pin takes or gives, as far as that is known yet; or NULL. */
const KlShape *kl_fbd_guess_shape(const KlLowering *lowering, const KlFbdPin *pin);
/* Of the wire that takes a checked value. `wanted` may be NULL. */
const KlShape *kl_fbd_shape_wire(const KlExpr *value, const KlShape *wanted);

/* standard-blocks.c */
/* As kl_fbd_declare_output(); an instance keeps its outputs itself. */
KlVariable *kl_fbd_declare_standard_output(const KlLowering *lowering, const KlFbdPin *pin,
                                           const KlShape *shape);
/* Adds to `statements`. */
void kl_fbd_lower_standard_block(const KlLowering *lowering, const KlFbdElement *block);

/* standard-boxes.c: in the standard's dialect, a box is read anew by each element that uses it. */
void kl_fbd_resolve_standard_boxes(const KlLowering *lowering);
/* Adds the statement that gives its wire its value, unless that is the variable itself. */
void kl_fbd_refresh_box(const KlLowering *lowering, const KlFbdElement *box);
/* Whether no wire comes to it, or only one from an empty box, as CODESYS has it. */
bool kl_fbd_is_open(const KlLowering *lowering, const KlFbdPin *input);
/* The box's text as an unchecked expression. */
KlExpr *kl_fbd_parse_box(const KlLowering *lowering, const KlFbdElement *box);
/* Adds the statement that finds the pin's edge with R_TRIG or F_TRIG, and gives the result. */
KlExpr *kl_fbd_find_standard_edge(const KlLowering *lowering, const KlFbdPin *pin, KlExpr *value);

/* wires.c */
/* "ТЗ_12.Выход", and then the suffix. */
KlVariable *kl_fbd_add_wire(const KlLowering *lowering, const KlFbdPin *pin, const char *suffix,
                            const KlShape *shape);
/* Makes that variable the one that gets an output's value. */
void kl_fbd_take_output(const KlLowering *lowering, const KlFbdPin *pin, KlVariable *raw);
KlOrigin kl_fbd_pin_origin(const KlLowering *lowering, const KlFbdPin *pin);
KlExpr *kl_fbd_refer(const KlLowering *lowering, KlVariable *variable, KlOrigin origin);
KlStatement *kl_fbd_assign(const KlLowering *lowering, KlExpr *target, KlExpr *value);
/* Makes the variables of an output, unless it has them. Returns the one that gets its value. */
KlVariable *kl_fbd_declare_output(const KlLowering *lowering, const KlFbdPin *pin, KlType type);
/* Declares the output with the value's type, and returns the statement that sets it. */
KlStatement *kl_fbd_give_output(const KlLowering *lowering, const KlFbdPin *pin, KlExpr *value);
/* Passes a value's `is_loose` on to the readers of the output that gets it. */
void kl_fbd_note_looseness(const KlLowering *lowering, const KlFbdPin *pin, bool is_loose);
/* Adds to `statements` what negates an output, or finds its edge. */
void kl_fbd_finish_output(const KlLowering *lowering, const KlFbdPin *pin);
/* The variable whose box feeds this input, with nothing done on the way; else NULL. */
KlVariable *kl_fbd_find_boxed(const KlLowering *lowering, const KlFbdPin *input);
/* What a wired input gets, after its delay, negation and edge. */
KlExpr *kl_fbd_read_input(const KlLowering *lowering, const KlFbdPin *pin);
