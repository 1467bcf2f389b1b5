/* A plan says in which order the machine computes the expressions of one statement. */
#pragma once

#include "engine/debug/probe.h"
#include "engine/vm/code.h"

typedef struct {
  KlValue value; /* of no type while it is not known */
  char *text;    /* room for a string, once there has been one */
} Reading;

typedef struct {
  const KlExpr *expr;
  Reading reading;
  Reading *outputs; /* these two are a call's */
  uint32_t call_pc;
} Node;

typedef enum {
  STEP_COMPUTE,
  STEP_STORE, /* of a statement that has become several, so that the later ones see the value */
  STEP_SKIP_IF_TRUE,
  STEP_SKIP_IF_FALSE,
  STEP_SKIP_UNLESS_INDEX,
  STEP_SKIP,
} StepKind;

typedef struct {
  StepKind kind;
  Node *node;           /* what is computed, stored or tested */
  const KlExpr *target; /* of a store */
  const Node *call;     /* whose outputs it may read */
  int64_t index;        /* of the instance whose call follows */
  guint next;           /* where a skip leads */
} Step;

typedef struct {
  GArray *steps; /* Step, in the order of the code */
  const Node *last_call;
  uint32_t next_pc; /* while it is made: where to look for the next call */
  bool has_run;
} Plan;

struct KlProbe {
  KlProgram *program;
  const KlUnit *unit;
  KlArena *arena;
  GHashTable *nodes;             /* from a KlExpr, or from a KlInvocation */
  GHashTable *by_pc, *by_offset; /* to a Plan */
};

static inline const KlInstruction *get_instruction(const KlProbe *probe, uint32_t pc) {
  return &g_array_index(probe->program->code, KlInstruction, pc);
}

static inline uint32_t get_pc_after(const KlProbe *probe, uint32_t pc) {
  return pc + kl_instruction_length(get_instruction(probe, pc));
}

static inline Node *find_node(const KlProbe *probe, gconstpointer key) {
  return g_hash_table_lookup(probe->nodes, key);
}

/* probe-plan.c: it has no values yet. */
KlProbe *kl_probe_new(KlProgram *program, const KlUnit *unit);
