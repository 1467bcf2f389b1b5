/* What the compiler has made of a diagram. A nested diagram has an instance, with a unit and
 * variables of its own, for each block that stands for it. All of it lives as long as the tree, and
 * is there after errors too. */
#pragma once

#include "engine/lang/fbd/file.h"
#include "engine/lang/tree.h"

enum { KL_SLOT_UNKNOWN = -1, KL_SLOT_ENABLE = -2 };

/* Of a pin. */
typedef struct {
  /* What is on its wire: a variable or a constant. NULL if it has none, or after an error. */
  const KlExpr *value;
  KlType type;             /* that the pin gives or takes; KL_TYPE_NONE if it is not known */
  int slot;                /* among the callee's inputs or outputs, or one of the above */
  const KlPin *descriptor; /* of a library function's */
  bool is_delayed;         /* an input that gets the value of the cycle before */
  KlVariable *raw;         /* an output's value, before its negation or edge */
  KlVariable *own;         /* the callee's variable, or the instance's member, that the pin is */
} KlFbdPort;

/* Of an element. */
typedef struct {
  uint32_t number; /* in the order of execution, from 1; 0 if there is nothing to run */
  /* Of its statement, where the debugger stops. No other element or instance has that source. */
  KlOrigin origin;
  const char *name;         /* see kl_fbd_element_make_name() */
  KlExpr *expr;             /* of a box */
  const KlEntry *entry;     /* of a library function's block */
  KlUnit *callee;           /* of any other block, or of a computed text */
  const KlInvocation *call; /* NULL if the function is inlined */
  KlVariable *instance;     /* of a function block of IEC 61131-3 */
} KlFbdNode;

struct KlFbdInstance {
  const KlDiagram *diagram;
  KlUnit *unit;                /* whose name is the instance's: "Станция.Насос1" */
  const KlFbdInstance *parent; /* NULL unless it is nested */
  const KlFbdElement *block;   /* that stands for it there */
  KlFbdNode *nodes;            /* by the index of the element */
  KlFbdPort *ports;            /* by the index of the pin */
};

/* By its unit's name; `path` is its file's, or NULL for any. NULL if there is none. */
const KlFbdInstance *kl_tree_find_instance(const KlTree *tree, const char *path, const char *name);
/* The element whose statement has this origin, or NULL. */
const KlFbdElement *kl_fbd_instance_find(const KlFbdInstance *instance, KlOrigin origin);
