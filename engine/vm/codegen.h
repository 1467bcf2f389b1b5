/* What the parts of the code generator share. */
#pragma once

#include "engine/lang/language.h"
#include "engine/vm/code.h"
#include "engine/vm/layout.h"
#include "engine/vm/listed.h"

/* Jumps that wait for their target. They are chained through their c operands. */
typedef struct {
  int32_t last; /* the pc of the last of them, plus 1; 0 if there are none */
} KlLabel;

/* Room for intermediate results. Each unit has its own, so calls leave them alone. */
typedef struct {
  GArray *offsets;
  guint used;
} KlTempPool;

typedef struct {
  guint numbers, strings;
} KlTempMark;

typedef struct {
  KlProgram *program;
  KlLayout *layout;
  const KlUnit *unit;
  KlTempPool numbers, strings;
  KlLabel *unit_labels;           /* for each unit, the calls of it */
  GArray *unit_calls;             /* KlUnitCall */
  int32_t parent, head;           /* for the next stop: see KlStop */
  bool is_in_group;               /* whose statements have no stops of their own */
  KlLabel *loop_exit, *loop_next; /* NULL outside loops */
  guint results[KL_TYPE_COUNT];   /* how often the machine has shifted each type's last result */
  const uint32_t *outputs;        /* where the current call statement's outputs are */
} KlCodeGen;

enum { KL_ANYWHERE = 0 }; /* as a destination; the image's header lies at this offset */

/* emit.c */
uint32_t kl_codegen_get_pc(const KlCodeGen *gen);
/* The place of that constant. */
uint32_t kl_codegen_get_integer(KlCodeGen *gen, KlType type, int64_t value);
void kl_emit(KlCodeGen *gen, KlOpcode op, uint32_t a, uint32_t b, uint32_t c);
void kl_emit_jump(KlCodeGen *gen, KlOpcode op, uint32_t a, uint32_t b, KlLabel *label);
void kl_emit_jump_back(KlCodeGen *gen, KlOpcode op, uint32_t a, uint32_t b, uint32_t target);
void kl_emit_move(KlCodeGen *gen, KlType type, uint32_t from, uint32_t to);
void kl_emit_conversion(KlCodeGen *gen, KlPlace from, KlPlace to);
/* Returns the place of an I64 that is ordered as the integer is: the same number, but for a U64. */
uint32_t kl_emit_ordinal(KlCodeGen *gen, KlPlace integer);
/* A division or a remainder, which answers a zero divisor as the unit's language says. */
void kl_emit_division(KlCodeGen *gen, KlOpcode op, uint32_t a, uint32_t b, uint32_t c,
                      KlOrigin origin);
void kl_label_bind(KlCodeGen *gen, KlLabel *label, uint32_t target);
/* Binds it to the next instruction. */
void kl_label_place(KlCodeGen *gen, KlLabel *label);
/* The member for `type` of the family of opcodes that starts with `first`. */
KlOpcode kl_opcode_for_type(KlOpcode first, KlType type);
uint32_t kl_temp_take(KlCodeGen *gen, KlType type);
KlTempMark kl_temp_mark(const KlCodeGen *gen);
void kl_temp_release(KlCodeGen *gen, KlTempMark mark);

/* generate-expression.c */
/* Returns where the value is: at `destination`, which only the last instruction writes. */
uint32_t kl_generate_value(KlCodeGen *gen, const KlExpr *expr, uint32_t destination);
/* A value that must stay as it is while a unit is called, if `keep`. */
uint32_t kl_generate_operand(KlCodeGen *gen, const KlExpr *expr, bool keep);
/* Jumps if the condition is `sense`; otherwise goes on. */
void kl_generate_branch(KlCodeGen *gen, const KlExpr *condition, bool sense, KlLabel *label);

/* generate-call.c: `outputs` gives each output's destination, or KL_ANYWHERE, and gets its place.
 * A unit's outputs stay in its own variables. */
void kl_generate_call(KlCodeGen *gen, const KlExpr *expr, uint32_t *outputs);
void kl_generate_call_statement(KlCodeGen *gen, const KlStatement *statement);

/* generate-element.c */
uint32_t kl_generate_element(KlCodeGen *gen, const KlExpr *expr, uint32_t destination);
void kl_generate_assignment(KlCodeGen *gen, const KlExpr *target, const KlExpr *value);

/* generate-case.c */
void kl_generate_case(KlCodeGen *gen, const KlStatement *statement);

/* generate-loop.c */
void kl_generate_loop(KlCodeGen *gen, const KlStatement *statement);

/* generate.c */
/* Returns it, to be changed at once if need be. */
KlStop *kl_codegen_add_stop(KlCodeGen *gen, const KlStatement *statement);
void kl_generate_statements(KlCodeGen *gen, const KlStatement *first);
/* Statements with no stops of their own. */
void kl_generate_steps(KlCodeGen *gen, const KlStatement *first);
/* Gives a program its code. */
void kl_generate_program(KlProgram *program, KlLayout *layout, bool is_plant_only);
