/* Appending instructions, patching jumps, and lending temporary places. */
#include "engine/vm/codegen.h"

uint32_t kl_codegen_get_pc(const KlCodeGen *gen) { return gen->program->code->len; }

static int32_t distance(uint32_t from, uint32_t to) {
  return ((int32_t)to - (int32_t)from) * (int32_t)sizeof(KlInstruction);
}

void kl_emit(KlCodeGen *gen, KlOpcode op, uint32_t a, uint32_t b, uint32_t c) {
  KlInstruction instruction = { .op = op, .a = a, .b = b, .c = (int32_t)c };
  g_array_append_val(gen->program->code, instruction);
}

void kl_emit_jump(KlCodeGen *gen, KlOpcode op, uint32_t a, uint32_t b, KlLabel *label) {
  kl_emit(gen, op, a, b, (uint32_t)label->last);
  label->last = (int32_t)kl_codegen_get_pc(gen);
}

void kl_emit_jump_back(KlCodeGen *gen, KlOpcode op, uint32_t a, uint32_t b, uint32_t target) {
  kl_emit(gen, op, a, b, (uint32_t)distance(kl_codegen_get_pc(gen), target));
}

void kl_label_bind(KlCodeGen *gen, KlLabel *label, uint32_t target) {
  while (label->last != 0) {
    uint32_t pc = (uint32_t)label->last - 1;
    KlInstruction *jump = &g_array_index(gen->program->code, KlInstruction, pc);
    label->last = jump->c;
    jump->c = distance(pc, target);
  }
}

void kl_label_place(KlCodeGen *gen, KlLabel *label) {
  kl_label_bind(gen, label, kl_codegen_get_pc(gen));
}

KlOpcode kl_opcode_for_type(KlOpcode first, KlType type) {
  switch (type) {
  case KL_TYPE_BOOL:
  case KL_TYPE_I8:
  case KL_TYPE_U8:
    return first;
  case KL_TYPE_I16:
  case KL_TYPE_U16:
    return first + (KL_OP_MOVE_I16 - KL_OP_MOVE_I8);
  case KL_TYPE_I32:
  case KL_TYPE_U32:
    return first + (KL_OP_MOVE_I32 - KL_OP_MOVE_I8);
  case KL_TYPE_I64:
  case KL_TYPE_U64:
  case KL_TYPE_TIME:
  case KL_TYPE_DATETIME:
    return first + (KL_OP_MOVE_I64 - KL_OP_MOVE_I8);
  case KL_TYPE_F32:
    return first + (KL_OP_MOVE_F32 - KL_OP_MOVE_I8);
  case KL_TYPE_F64:
    return first + (KL_OP_MOVE_F64 - KL_OP_MOVE_I8);
  default:
    g_assert_not_reached();
  }
}

void kl_emit_move(KlCodeGen *gen, KlType type, uint32_t from, uint32_t to) {
  if (from != to)
    kl_emit(gen,
            type == KL_TYPE_STRING ? KL_OP_MOVE_STRING : kl_opcode_for_type(KL_OP_MOVE_I8, type),
            from, 0, to);
}

static KlPlace emit_into_temp(KlCodeGen *gen, KlOpcode op, uint32_t a, uint32_t b, KlType type) {
  KlPlace result = { kl_temp_take(gen, type), type };
  kl_emit(gen, op, a, b, result.offset);
  return result;
}

/* The machine converts only signed integers, so this first gives one that converts as `from`
 * should. */
static KlPlace emit_signed(KlCodeGen *gen, KlPlace from, KlType to) {
  if (kl_type_is_real(from.type) && kl_type_is_unsigned(to)) {
    from = emit_into_temp(gen, kl_opcode_for_type(KL_OP_F64_FROM_I8, from.type), from.offset, 0,
                          KL_TYPE_F64);
    return emit_into_temp(gen, KL_OP_U64_FROM_F64, from.offset, kl_type_size(to), KL_TYPE_I64);
  }
  if (!kl_type_is_unsigned(from.type) || from.type == KL_TYPE_U64 ||
      (!kl_type_is_real(to) && kl_type_size(to) <= kl_type_size(from.type)))
    return from;
  return emit_into_temp(gen, kl_opcode_for_type(KL_OP_I64_FROM_U8, from.type), from.offset, 0,
                        KL_TYPE_I64);
}

uint32_t kl_emit_ordinal(KlCodeGen *gen, KlPlace integer) {
  if (integer.type == KL_TYPE_U64)
    return emit_into_temp(
               gen, KL_OP_XOR_I64, integer.offset,
               kl_layout_get_constant(gen->layout, kl_value_integer(KL_TYPE_I64, INT64_MIN)),
               KL_TYPE_I64)
        .offset;
  if (kl_type_size(integer.type) == kl_type_size(KL_TYPE_I64))
    return integer.offset;
  KlOpcode family = kl_type_is_unsigned(integer.type) ? KL_OP_I64_FROM_U8 : KL_OP_I64_FROM_I8;
  return emit_into_temp(gen, kl_opcode_for_type(family, integer.type), integer.offset, 0,
                        KL_TYPE_I64)
      .offset;
}

void kl_emit_conversion(KlCodeGen *gen, KlPlace from, KlPlace to) {
  static const KlOpcode families[] = {
    [KL_TYPE_I8] = KL_OP_I8_FROM_I8,    [KL_TYPE_I16] = KL_OP_I16_FROM_I8,
    [KL_TYPE_I32] = KL_OP_I32_FROM_I8,  [KL_TYPE_F32] = KL_OP_F32_FROM_I8,
    [KL_TYPE_F64] = KL_OP_F64_FROM_I8,  [KL_TYPE_I64] = KL_OP_I64_FROM_I8,
    [KL_TYPE_TIME] = KL_OP_I64_FROM_I8, [KL_TYPE_DATETIME] = KL_OP_I64_FROM_I8,
    [KL_TYPE_U8] = KL_OP_I8_FROM_I8,    [KL_TYPE_U16] = KL_OP_I16_FROM_I8,
    [KL_TYPE_U32] = KL_OP_I32_FROM_I8,  [KL_TYPE_U64] = KL_OP_I64_FROM_I8,
  };
  /* The operand's place may be free again, and is read before any of these is written. */
  KlTempMark mark = kl_temp_mark(gen);
  from = emit_signed(gen, from, to.type);
  kl_temp_release(gen, mark);
  if (from.type == KL_TYPE_U64 && kl_type_is_real(to.type))
    kl_emit(gen, to.type == KL_TYPE_F32 ? KL_OP_F32_FROM_U64 : KL_OP_F64_FROM_U64, from.offset, 0,
            to.offset);
  else if (to.type == KL_TYPE_BOOL)
    kl_emit(gen, kl_opcode_for_type(KL_OP_NOT_EQUAL_I8, from.type), from.offset,
            kl_layout_get_constant(gen->layout, kl_value_zero(from.type)), to.offset);
  else
    kl_emit(gen, kl_opcode_for_type(families[to.type], from.type), from.offset, 0, to.offset);
}

void kl_emit_division(KlCodeGen *gen, KlOpcode op, uint32_t a, uint32_t b, uint32_t c,
                      KlOrigin origin) {
  bool is_strict = gen->unit->language->dialect == KL_DIALECT_KASKAD;
  KlDivision division = { kl_codegen_get_pc(gen), kl_layout_allocate(gen->layout, sizeof(uint32_t)),
                          origin, is_strict };
  g_array_append_val(gen->program->divisions, division);
  kl_emit(gen, is_strict && op == KL_OP_DIVIDE_F64 ? KL_OP_DIVIDE_OR_ZERO_F64 : op, a, b, c);
}

uint32_t kl_temp_take(KlCodeGen *gen, KlType type) {
  KlTempPool *pool = type == KL_TYPE_STRING ? &gen->strings : &gen->numbers;
  if (pool->used == pool->offsets->len) {
    KlPlace place = { .type = type == KL_TYPE_STRING ? type : KL_TYPE_F64 };
    place.offset = kl_layout_allocate(gen->layout, kl_type_size(place.type));
    g_array_append_val(pool->offsets, place.offset);
    g_array_append_val(gen->program->temporaries, place);
  }
  return g_array_index(pool->offsets, uint32_t, pool->used++);
}

KlTempMark kl_temp_mark(const KlCodeGen *gen) {
  return (KlTempMark){ gen->numbers.used, gen->strings.used };
}

void kl_temp_release(KlCodeGen *gen, KlTempMark mark) {
  gen->numbers.used = mark.numbers;
  gen->strings.used = mark.strings;
}

uint32_t kl_codegen_get_integer(KlCodeGen *gen, KlType type, int64_t value) {
  return kl_layout_get_constant(gen->layout, kl_value_integer(type, value));
}
