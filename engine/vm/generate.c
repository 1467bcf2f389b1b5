/* Units and statements. */
#include "engine/vm/codegen.h"

static int32_t count_stops(const KlCodeGen *gen) { return (int32_t)gen->program->stops->len; }

KlStop *kl_codegen_add_stop(KlCodeGen *gen, const KlStatement *statement) {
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
    kl_generate_statements(gen, statement->branch.body);
    if (statement->branch.else_if != NULL || statement->branch.otherwise != NULL)
      kl_emit_jump(gen, KL_OP_JUMP, 0, 0, &end);
    kl_label_place(gen, &next);
    if (statement->branch.else_if == NULL)
      break;
    statement = statement->branch.else_if;
    gen->head = count_stops(gen);
    kl_codegen_add_stop(gen, statement);
    gen->parent = gen->head;
  }
  kl_generate_statements(gen, statement->branch.otherwise);
  kl_label_place(gen, &end);
}

void kl_generate_steps(KlCodeGen *gen, const KlStatement *first) {
  bool was_in_group = gen->is_in_group;
  gen->is_in_group = true;
  kl_generate_statements(gen, first);
  gen->is_in_group = was_in_group;
}

static void generate_statement(KlCodeGen *gen, const KlStatement *statement) {
  switch (statement->kind) {
  case KL_STATEMENT_ASSIGN:
    kl_generate_assignment(gen, statement->assign.target, statement->assign.value);
    break;
  case KL_STATEMENT_CALL:
    kl_generate_call_statement(gen, statement);
    break;
  case KL_STATEMENT_IF:
    generate_if(gen, statement);
    break;
  case KL_STATEMENT_FOR:
  case KL_STATEMENT_WHILE:
  case KL_STATEMENT_REPEAT:
    kl_generate_loop(gen, statement);
    break;
  case KL_STATEMENT_CASE:
    kl_generate_case(gen, statement);
    break;
  case KL_STATEMENT_BREAK:
    kl_emit_jump(gen, KL_OP_JUMP, 0, 0, gen->loop_exit);
    break;
  case KL_STATEMENT_CONTINUE:
    kl_emit_jump(gen, KL_OP_JUMP, 0, 0, gen->loop_next);
    break;
  case KL_STATEMENT_RETURN:
    kl_emit(gen, KL_OP_RETURN, 0, 0, 0);
    break;
  case KL_STATEMENT_GROUP:
    kl_generate_steps(gen, statement->group);
    break;
  }
}

void kl_generate_statements(KlCodeGen *gen, const KlStatement *first) {
  int32_t parent = gen->parent, outer_head = gen->head, head = count_stops(gen);
  for (const KlStatement *statement = first; statement != NULL; statement = statement->next) {
    KlTempMark mark = kl_temp_mark(gen);
    uint32_t start = kl_codegen_get_pc(gen);
    gen->head = head;
    if (!gen->is_in_group)
      kl_codegen_add_stop(gen, statement);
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
  if (unit->kind != KL_UNIT_FUNCTION)
    kl_generate_statements(gen, unit->prelude);
  kl_generate_statements(gen, unit->body);
  kl_codegen_add_stop(gen, NULL);
  kl_emit(gen, KL_OP_RETURN, 0, 0, 0);
}

static void call_entries(KlCodeGen *gen, const GPtrArray *entries) {
  for (guint i = 0; i < entries->len; i++) {
    const KlUnit *entry = entries->pdata[i];
    KlLabel idle = { 0 };
    if (entry->interval_us > 0)
      kl_emit_jump(gen, KL_OP_UNLESS_DUE,
                   kl_codegen_get_integer(gen, KL_TYPE_I64, entry->interval_us), 0, &idle);
    kl_emit_jump(gen, KL_OP_CALL, 0, 0, &gen->unit_labels[entry->index]);
    kl_label_place(gen, &idle);
  }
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
