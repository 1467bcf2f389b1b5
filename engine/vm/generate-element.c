/* Elements of arrays that an index picks as the program runs, and copies of whole compounds. */
#include "engine/lang/parts.h"
#include "engine/lang/shape.h"
#include "engine/vm/codegen.h"

/* Returns the place of an I32: how many bytes the element lies past the one with the first indices.
 */
static uint32_t generate_distance(KlCodeGen *gen, const KlSubscript *subscript) {
  uint32_t distance = kl_temp_take(gen, KL_TYPE_I32);
  KlTempMark mark = kl_temp_mark(gen);
  uint32_t outer = subscript->outer != NULL ? generate_distance(gen, subscript->outer) : 0;
  const KlVariable *array = subscript->array;
  const KlIndexRange range = { array->shape->low, array->compound->count,
                               kl_array_get_stride(array) };
  uint32_t index = kl_generate_value(gen, subscript->index, KL_ANYWHERE);
  kl_emit(gen, kl_opcode_for_type(KL_OP_INDEX_I8, subscript->index->type), index,
          kl_layout_add_copy(gen->layout, &range, sizeof range), distance);
  if (subscript->outer != NULL)
    kl_emit(gen, KL_OP_ADD_I32, outer, distance, distance);
  kl_temp_release(gen, mark);
  return distance;
}

/* Returns the place of an I32 that says where the value is. */
static uint32_t generate_address(KlCodeGen *gen, const KlExpr *expr) {
  for (; expr->kind == KL_EXPR_SEQUENCE; expr = expr->result)
    kl_generate_steps(gen, expr->steps);
  uint32_t first = kl_codegen_get_integer(gen, KL_TYPE_I32, expr->variable->offset);
  if (expr->kind == KL_EXPR_VARIABLE)
    return first;
  uint32_t address = generate_distance(gen, expr->subscripts);
  kl_emit(gen, KL_OP_ADD_I32, address, first, address);
  return address;
}

/* The next instruction may write anywhere in the variable, or in the array that it is picked from.
 */
static void note_scatter(KlCodeGen *gen, const KlExpr *target) {
  const KlVariable *reach = kl_expr_get_reach(target);
  KlScatter scatter = { kl_codegen_get_pc(gen), reach->offset, kl_variable_get_extent(reach) };
  g_array_append_val(gen->program->scatters, scatter);
}

/* Of the integer family, by the size of the type. */
static KlOpcode choose_by_size(KlOpcode first, KlType type) {
  return first + (KlOpcode)g_bit_nth_lsf(kl_type_size(type), -1);
}

uint32_t kl_generate_element(KlCodeGen *gen, const KlExpr *expr, uint32_t destination) {
  uint32_t result = destination != KL_ANYWHERE ? destination : kl_temp_take(gen, expr->type);
  KlTempMark mark = kl_temp_mark(gen);
  uint32_t distance = generate_distance(gen, expr->subscripts);
  kl_emit(gen,
          expr->type == KL_TYPE_STRING ? KL_OP_LOAD_STRING
                                       : choose_by_size(KL_OP_LOAD_I8, expr->type),
          expr->variable->offset, distance, result);
  kl_temp_release(gen, mark);
  return result;
}

/* As in C, the value comes first. A call in an index may then change it, so it is kept. */
void kl_generate_assignment(KlCodeGen *gen, const KlExpr *target, const KlExpr *value) {
  if (target->type == KL_TYPE_COMPOUND) {
    uint32_t to = generate_address(gen, target);
    uint32_t from = generate_address(gen, value);
    note_scatter(gen, target);
    kl_emit(gen, KL_OP_COPY, from, to, kl_variable_get_extent(target->variable));
  } else if (target->kind == KL_EXPR_VARIABLE) {
    kl_generate_value(gen, value, target->variable->offset);
  } else {
    uint32_t place = kl_generate_operand(gen, value, target->calls_unit);
    uint32_t distance = generate_distance(gen, target->subscripts);
    note_scatter(gen, target);
    kl_emit(gen,
            target->type == KL_TYPE_STRING ? KL_OP_STORE_STRING
                                           : choose_by_size(KL_OP_STORE_I8, target->type),
            place, distance, target->variable->offset);
  }
}
