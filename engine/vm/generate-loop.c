#include "engine/vm/codegen.h"

#include "engine/lang/language.h"

static void generate_loop_body(KlCodeGen *gen, const KlStatement *body, KlLabel *exit) {
  KlLabel *outer_exit = gen->loop_exit, *outer_next = gen->loop_next, next = { 0 };
  gen->loop_exit = exit;
  gen->loop_next = &next;
  kl_generate_statements(gen, body);
  kl_label_place(gen, &next);
  gen->loop_exit = outer_exit;
  gen->loop_next = outer_next;
}

static void finish_loop(KlCodeGen *gen, uint32_t start, bool is_counted, KlLabel *exit) {
  KlLoop loop = { .start = start, .end = kl_codegen_get_pc(gen), .is_counted = is_counted };
  g_array_append_val(gen->program->loops, loop);
  kl_label_place(gen, exit);
}

static void generate_while(KlCodeGen *gen, const KlStatement *statement) {
  KlLabel exit = { 0 };
  uint32_t start = kl_codegen_get_pc(gen);
  kl_generate_branch(gen, statement->branch.condition, false, &exit);
  kl_emit(gen, KL_OP_START_PASS, 0, 0, 0);
  generate_loop_body(gen, statement->branch.body, &exit);
  kl_emit_jump_back(gen, KL_OP_JUMP, 0, 0, start);
  finish_loop(gen, start, false, &exit);
}

static void generate_repeat(KlCodeGen *gen, const KlStatement *statement) {
  KlLabel exit = { 0 };
  uint32_t start = kl_codegen_get_pc(gen);
  kl_emit(gen, KL_OP_START_PASS, 0, 0, 0);
  generate_loop_body(gen, statement->branch.body, &exit);
  kl_codegen_add_stop(gen, statement)->origin = statement->branch.condition->origin;
  kl_generate_branch(gen, statement->branch.condition, true, &exit);
  kl_emit_jump_back(gen, KL_OP_JUMP, 0, 0, start);
  finish_loop(gen, start, false, &exit);
}

static uint32_t generate_bound(KlCodeGen *gen, const KlExpr *bound, KlType type) {
  KlPlace wide = { kl_temp_take(gen, type), type };
  kl_emit_conversion(gen, (KlPlace){ kl_generate_value(gen, bound, KL_ANYWHERE), bound->type },
                     wide);
  return wide.offset;
}

/* The loop counts in a place of its own, so nothing in its body can make it endless. */
static void generate_for(KlCodeGen *gen, const KlStatement *statement) {
  KlLabel exit = { 0 };
  uint32_t start = kl_codegen_get_pc(gen);
  uint32_t index = generate_bound(gen, statement->count.first, KL_TYPE_I32);
  uint32_t last = generate_bound(gen, statement->count.last, KL_TYPE_I32);
  kl_emit_jump(gen, KL_OP_IF_LESS_I32, last, index, &exit);
  uint32_t pass = kl_codegen_get_pc(gen);
  kl_emit(gen, KL_OP_START_PASS, 0, 0, 0);
  kl_emit_conversion(gen, (KlPlace){ index, KL_TYPE_I32 },
                     kl_variable_get_place(statement->count.counter->variable));
  generate_loop_body(gen, statement->count.body, &exit);
  kl_codegen_add_stop(gen, statement)->is_repeat = true;
  kl_emit_jump_back(gen, KL_OP_NEXT_PASS, index, last, pass);
  finish_loop(gen, start, true, &exit);
}

/* The passes are counted beforehand, in 64 bits, so that no step can wrap past the end. */
static void generate_stepped_for(KlCodeGen *gen, const KlStatement *statement) {
  KlLabel exit = { 0 };
  uint32_t start = kl_codegen_get_pc(gen);
  uint32_t index = generate_bound(gen, statement->count.first, KL_TYPE_I64);
  uint32_t passes = generate_bound(gen, statement->count.last, KL_TYPE_I64);
  uint32_t step = generate_bound(gen, statement->count.step, KL_TYPE_I64);
  uint32_t one = kl_codegen_get_integer(gen, KL_TYPE_I64, 1);
  kl_emit(gen, KL_OP_SUBTRACT_I64, passes, index, passes);
  kl_emit(gen, KL_OP_ADD_I64, passes, step, passes);
  kl_emit_division(gen, KL_OP_DIVIDE_I64, passes, step, passes, statement->count.step->origin);
  kl_emit_jump(gen, KL_OP_IF_LESS_I64, passes, one, &exit);
  uint32_t pass = kl_codegen_get_pc(gen);
  kl_emit(gen, KL_OP_START_PASS, 0, 0, 0);
  kl_emit_conversion(gen, (KlPlace){ index, KL_TYPE_I64 },
                     kl_variable_get_place(statement->count.counter->variable));
  generate_loop_body(gen, statement->count.body, &exit);
  kl_codegen_add_stop(gen, statement)->is_repeat = true;
  kl_emit(gen, KL_OP_ADD_I64, index, step, index);
  kl_emit(gen, KL_OP_SUBTRACT_I64, passes, one, passes);
  kl_emit_jump_back(gen, KL_OP_UNLESS_LESS_I64, passes, one, pass);
  finish_loop(gen, start, true, &exit);
}

/* Returns the place of an I64: how far the end is from the counter. */
static uint32_t generate_distance(KlCodeGen *gen, const KlStatement *statement) {
  const KlExpr *last = statement->count.last;
  uint32_t end = last->kind == KL_EXPR_CONSTANT && last->type != KL_TYPE_U64
                     ? kl_codegen_get_integer(gen, KL_TYPE_I64, last->constant.integer)
                     : kl_emit_ordinal(
                           gen, (KlPlace){ kl_generate_value(gen, last, KL_ANYWHERE), last->type });
  uint32_t distance = kl_temp_take(gen, KL_TYPE_I64);
  kl_emit(gen, KL_OP_DISTANCE_I64, end,
          kl_emit_ordinal(gen, kl_variable_get_place(statement->count.counter->variable)),
          distance);
  return distance;
}

/* Leaves if the distance is less than `least`, or for a step below 0 more. */
static void leave_if_short(KlCodeGen *gen, const KlExpr *written_step, uint32_t step,
                           uint32_t distance, uint32_t least, KlLabel *exit) {
  bool is_known = written_step == NULL || written_step->kind == KL_EXPR_CONSTANT;
  bool descends = is_known && written_step != NULL && written_step->constant.integer < 0;
  KlLabel down = { 0 }, on = { 0 };
  if (!is_known)
    kl_emit_jump(gen, KL_OP_IF_LESS_I64, step, kl_codegen_get_integer(gen, KL_TYPE_I64, 0), &down);
  if (!descends)
    kl_emit_jump(gen, KL_OP_IF_LESS_I64, distance, least, exit);
  if (!is_known)
    kl_emit_jump(gen, KL_OP_JUMP, 0, 0, &on);
  kl_label_place(gen, &down);
  if (descends || !is_known)
    kl_emit_jump(gen, KL_OP_IF_LESS_I64, least, distance, exit);
  kl_label_place(gen, &on);
}

/* The last value of the counter that another pass follows, if it is known and the machine can
 * compare the two as they are. */
static bool find_last_but_one(const KlStatement *statement, int64_t *value, int64_t *step) {
  const KlExpr *last = statement->count.last, *written_step = statement->count.step;
  KlType type = statement->count.counter->type;
  if (last->kind != KL_EXPR_CONSTANT || kl_type_is_unsigned(type) ||
      (written_step != NULL && written_step->kind != KL_EXPR_CONSTANT))
    return false;
  *step = written_step != NULL ? written_step->constant.integer : 1;
  return !__builtin_sub_overflow(last->constant.integer, *step, value) &&
         kl_value_integer(type, *value).integer == *value;
}

/* Adds the step, and jumps back to `pass` unless that has taken the counter past the end. */
static void step_counter(KlCodeGen *gen, const KlStatement *statement, uint32_t step,
                         uint32_t own_step, uint32_t pass, KlLabel *exit) {
  KlPlace counter = kl_variable_get_place(statement->count.counter->variable);
  KlOpcode add = kl_opcode_for_type(KL_OP_ADD_I8, counter.type);
  int64_t edge = 0, known_step = 0;
  if (!find_last_but_one(statement, &edge, &known_step)) {
    uint32_t distance = generate_distance(gen, statement);
    kl_emit(gen, add, counter.offset, own_step, counter.offset);
    leave_if_short(gen, statement->count.step, step, distance, step, exit);
    kl_emit_jump_back(gen, KL_OP_JUMP, 0, 0, pass);
    return;
  }
  KlLabel done = { 0 };
  uint32_t bound = kl_codegen_get_integer(gen, counter.type, edge);
  kl_emit_jump(gen, kl_opcode_for_type(KL_OP_IF_LESS_I8, counter.type),
               known_step > 0 ? bound : counter.offset, known_step > 0 ? counter.offset : bound,
               &done);
  kl_emit(gen, add, counter.offset, own_step, counter.offset);
  kl_emit_jump_back(gen, KL_OP_JUMP, 0, 0, pass);
  kl_label_place(gen, &done);
  kl_emit(gen, add, counter.offset, own_step, counter.offset);
}

/* In IEC 61131-3 the variable itself counts, and is left a step past the end. The test comes before
 * that step, which may wrap. */
static void generate_standard_for(KlCodeGen *gen, const KlStatement *statement) {
  KlLabel exit = { 0 };
  uint32_t start = kl_codegen_get_pc(gen);
  KlPlace counter = kl_variable_get_place(statement->count.counter->variable);
  const KlExpr *written_step = statement->count.step;
  kl_generate_value(gen, statement->count.first, counter.offset);
  uint32_t step = written_step != NULL ? generate_bound(gen, written_step, KL_TYPE_I64)
                                       : kl_codegen_get_integer(gen, KL_TYPE_I64, 1);
  KlPlace own_step = { kl_temp_take(gen, counter.type), counter.type };
  kl_emit_conversion(gen, (KlPlace){ step, KL_TYPE_I64 }, own_step);
  leave_if_short(gen, written_step, step, generate_distance(gen, statement),
                 kl_codegen_get_integer(gen, KL_TYPE_I64, 0), &exit);
  uint32_t pass = kl_codegen_get_pc(gen);
  kl_emit(gen, KL_OP_START_PASS, 0, 0, 0);
  generate_loop_body(gen, statement->count.body, &exit);
  kl_codegen_add_stop(gen, statement)->is_repeat = true;
  step_counter(gen, statement, step, own_step.offset, pass, &exit);
  finish_loop(gen, start, false, &exit);
}

void kl_generate_loop(KlCodeGen *gen, const KlStatement *statement) {
  if (statement->kind == KL_STATEMENT_WHILE)
    generate_while(gen, statement);
  else if (statement->kind == KL_STATEMENT_REPEAT)
    generate_repeat(gen, statement);
  else if (gen->unit->language->dialect == KL_DIALECT_IEC)
    generate_standard_for(gen, statement);
  else
    (statement->count.step != NULL ? generate_stepped_for : generate_for)(gen, statement);
}
