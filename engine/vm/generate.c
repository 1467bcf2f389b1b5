/* Units and statements. */
#include "engine/vm/codegen.h"

static void generate_statements(KlCodeGen *gen, const KlStatement *first);

static int32_t count_stops(const KlCodeGen *gen) { return (int32_t)gen->program->stops->len; }

/* Returns it, to be changed at once if need be. */
static KlStop *add_stop(KlCodeGen *gen, const KlStatement *statement) {
  KlStop stop = { .pc = kl_codegen_get_pc(gen),
                  .unit = gen->unit,
                  .origin = statement != NULL ? statement->origin : gen->unit->end,
                  .statement = statement,
                  .parent = gen->parent,
                  .head = gen->head };
  g_array_append_val(gen->program->stops, stop);
  return &g_array_index(gen->program->stops, KlStop, count_stops(gen) - 1);
}

static void generate_if(KlCodeGen *gen, const KlStatement *statement) {
  KlLabel end = { 0 };
  for (;;) {
    KlLabel next = { 0 };
    kl_generate_branch(gen, statement->branch.condition, false, &next);
    generate_statements(gen, statement->branch.body);
    if (statement->branch.else_if != NULL || statement->branch.otherwise != NULL)
      kl_emit_jump(gen, KL_OP_JUMP, 0, 0, &end);
    kl_label_place(gen, &next);
    if (statement->branch.else_if == NULL)
      break;
    statement = statement->branch.else_if;
    gen->head = count_stops(gen);
    add_stop(gen, statement);
    gen->parent = gen->head;
  }
  generate_statements(gen, statement->branch.otherwise);
  kl_label_place(gen, &end);
}

static void generate_loop_body(KlCodeGen *gen, const KlStatement *body, KlLabel *exit) {
  KlLabel *outer_exit = gen->loop_exit;
  gen->loop_exit = exit;
  generate_statements(gen, body);
  gen->loop_exit = outer_exit;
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
  add_stop(gen, statement)->origin = statement->branch.condition->origin;
  kl_generate_branch(gen, statement->branch.condition, true, &exit);
  kl_emit_jump_back(gen, KL_OP_JUMP, 0, 0, start);
  finish_loop(gen, start, false, &exit);
}

static uint32_t get_integer(KlCodeGen *gen, KlType type, int64_t value) {
  return kl_layout_get_constant(gen->layout, kl_value_integer(type, value));
}

static void branch_on_label(KlCodeGen *gen, KlPlace selector, const KlCaseLabel *label,
                            KlLabel *arm) {
  uint32_t low = get_integer(gen, selector.type, label->low);
  if (label->low == label->high) {
    kl_emit_jump(gen, kl_opcode_for_type(KL_OP_IF_EQUAL_I8, selector.type), selector.offset, low,
                 arm);
    return;
  }
  KlLabel below = { 0 };
  kl_emit_jump(gen, kl_opcode_for_type(KL_OP_IF_LESS_I8, selector.type), selector.offset, low,
               &below);
  kl_emit_jump(gen, kl_opcode_for_type(KL_OP_IF_LESS_EQUAL_I8, selector.type), selector.offset,
               get_integer(gen, selector.type, label->high), arm);
  kl_label_place(gen, &below);
}

/* All the tests come first, so that they belong to the heading. */
static void generate_case(KlCodeGen *gen, const KlStatement *statement) {
  const KlExpr *expr = statement->choice.selector;
  KlPlace selector = { kl_generate_value(gen, expr, KL_ANYWHERE), expr->type };
  g_autoptr(GArray) starts = g_array_new(FALSE, TRUE, sizeof(KlLabel));
  KlLabel otherwise = { 0 }, end = { 0 };
  for (const KlCaseArm *arm = statement->choice.arms; arm != NULL; arm = arm->next) {
    KlLabel start = { 0 };
    for (const KlCaseLabel *label = arm->labels; label != NULL; label = label->next)
      branch_on_label(gen, selector, label, &start);
    g_array_append_val(starts, start);
  }
  kl_emit_jump(gen, KL_OP_JUMP, 0, 0, &otherwise);
  guint index = 0;
  for (const KlCaseArm *arm = statement->choice.arms; arm != NULL; arm = arm->next) {
    kl_label_place(gen, &g_array_index(starts, KlLabel, index++));
    generate_statements(gen, arm->body);
    kl_emit_jump(gen, KL_OP_JUMP, 0, 0, &end);
  }
  kl_label_place(gen, &otherwise);
  generate_statements(gen, statement->choice.otherwise);
  kl_label_place(gen, &end);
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
  add_stop(gen, statement)->is_repeat = true;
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
  uint32_t one = get_integer(gen, KL_TYPE_I64, 1);
  kl_emit(gen, KL_OP_SUBTRACT_I64, passes, index, passes);
  kl_emit(gen, KL_OP_ADD_I64, passes, step, passes);
  kl_emit_division(gen, KL_OP_DIVIDE_I64, passes, step, passes, statement->count.step->origin);
  kl_emit_jump(gen, KL_OP_IF_LESS_I64, passes, one, &exit);
  uint32_t pass = kl_codegen_get_pc(gen);
  kl_emit(gen, KL_OP_START_PASS, 0, 0, 0);
  kl_emit_conversion(gen, (KlPlace){ index, KL_TYPE_I64 },
                     kl_variable_get_place(statement->count.counter->variable));
  generate_loop_body(gen, statement->count.body, &exit);
  add_stop(gen, statement)->is_repeat = true;
  kl_emit(gen, KL_OP_ADD_I64, index, step, index);
  kl_emit(gen, KL_OP_SUBTRACT_I64, passes, one, passes);
  kl_emit_jump_back(gen, KL_OP_UNLESS_LESS_I64, passes, one, pass);
  finish_loop(gen, start, true, &exit);
}

static void generate_statement(KlCodeGen *gen, const KlStatement *statement) {
  switch (statement->kind) {
  case KL_STATEMENT_ASSIGN:
    kl_generate_value(gen, statement->assign.value, statement->assign.target->variable->offset);
    break;
  case KL_STATEMENT_CALL:
    kl_generate_call_statement(gen, statement);
    break;
  case KL_STATEMENT_IF:
    generate_if(gen, statement);
    break;
  case KL_STATEMENT_FOR:
    (statement->count.step != NULL ? generate_stepped_for : generate_for)(gen, statement);
    break;
  case KL_STATEMENT_REPEAT:
    generate_repeat(gen, statement);
    break;
  case KL_STATEMENT_CASE:
    generate_case(gen, statement);
    break;
  case KL_STATEMENT_WHILE:
    generate_while(gen, statement);
    break;
  case KL_STATEMENT_BREAK:
    kl_emit_jump(gen, KL_OP_JUMP, 0, 0, gen->loop_exit);
    break;
  case KL_STATEMENT_RETURN:
    kl_emit(gen, KL_OP_RETURN, 0, 0, 0);
    break;
  case KL_STATEMENT_GROUP:
    gen->is_in_group = true;
    generate_statements(gen, statement->group);
    gen->is_in_group = false;
    break;
  }
}

static void generate_statements(KlCodeGen *gen, const KlStatement *first) {
  int32_t parent = gen->parent, outer_head = gen->head, head = count_stops(gen);
  for (const KlStatement *statement = first; statement != NULL; statement = statement->next) {
    KlTempMark mark = kl_temp_mark(gen);
    uint32_t start = kl_codegen_get_pc(gen);
    gen->head = head;
    if (!gen->is_in_group)
      add_stop(gen, statement);
    gen->parent = count_stops(gen) - 1;
    generate_statement(gen, statement);
    gen->parent = parent;
    if (kl_codegen_get_pc(gen) == start)
      kl_emit(gen, KL_OP_NOTHING, 0, 0, 0);
    kl_temp_release(gen, mark);
  }
  gen->head = outer_head;
}

static void generate_unit(KlCodeGen *gen, const KlUnit *unit) {
  gen->unit = unit;
  g_array_set_size(gen->numbers.offsets, 0);
  g_array_set_size(gen->strings.offsets, 0);
  gen->parent = -1;
  gen->head = count_stops(gen);
  generate_statements(gen, unit->body);
  add_stop(gen, NULL);
  kl_emit(gen, KL_OP_RETURN, 0, 0, 0);
}

static void call_entries(KlCodeGen *gen, const GPtrArray *entries) {
  for (guint i = 0; i < entries->len; i++)
    kl_emit_jump(gen, KL_OP_CALL, 0, 0,
                 &gen->unit_labels[((const KlUnit *)entries->pdata[i])->index]);
}

void kl_generate_program(KlProgram *program, KlLayout *layout, bool is_plant_only) {
  const GPtrArray *units = program->tree->units;
  g_autofree KlLabel *calls = g_new0(KlLabel, units->len);
  g_autofree uint32_t *starts = g_new(uint32_t, units->len);
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  g_autoptr(GArray) strings = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  g_autoptr(GArray) unit_calls = g_array_new(FALSE, FALSE, sizeof(KlUnitCall));
  KlCodeGen gen = { .program = program,
                    .layout = layout,
                    .numbers.offsets = numbers,
                    .strings.offsets = strings,
                    .unit_labels = calls,
                    .unit_calls = unit_calls };

  call_entries(&gen, program->tree->plant_entries);
  if (program->tree->plant_entries->len > 0)
    kl_emit(&gen, KL_OP_LEAVE_PLANT, 0, 0, 0);
  if (!is_plant_only)
    call_entries(&gen, program->tree->entries);
  kl_emit(&gen, KL_OP_FINISH, 0, 0, 0);
  for (guint i = 0; i < units->len; i++) {
    starts[i] = kl_codegen_get_pc(&gen);
    generate_unit(&gen, units->pdata[i]);
  }
  for (guint i = 0; i < units->len; i++)
    kl_label_bind(&gen, &calls[i], starts[i]);
  kl_program_link_listed(program, unit_calls, starts);
}
