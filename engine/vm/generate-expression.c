#include "engine/lang/parts.h"
#include "engine/vm/codegen.h"

typedef struct {
  KlOpcode value;          /* the family that computes it */
  KlOpcode branch_if_true; /* those that jump on it, if it is a comparison */
  KlOpcode branch_if_false;
  bool swaps_operands;
} Translation;

static const Translation translations[] = {
  [KL_OPERATOR_ADD] = { .value = KL_OP_ADD_I8 },
  [KL_OPERATOR_SUBTRACT] = { .value = KL_OP_SUBTRACT_I8 },
  [KL_OPERATOR_MULTIPLY] = { .value = KL_OP_MULTIPLY_I8 },
  [KL_OPERATOR_DIVIDE] = { .value = KL_OP_DIVIDE_I8 },
  [KL_OPERATOR_MODULO] = { .value = KL_OP_MODULO_I8 },
  [KL_OPERATOR_AND] = { .value = KL_OP_AND_I8 },
  [KL_OPERATOR_OR] = { .value = KL_OP_OR_I8 },
  [KL_OPERATOR_XOR] = { .value = KL_OP_XOR_I8 },
  [KL_OPERATOR_EQUAL] = { KL_OP_EQUAL_I8, KL_OP_IF_EQUAL_I8, KL_OP_UNLESS_EQUAL_I8, false },
  [KL_OPERATOR_NOT_EQUAL] = { KL_OP_NOT_EQUAL_I8, KL_OP_UNLESS_EQUAL_I8, KL_OP_IF_EQUAL_I8, false },
  [KL_OPERATOR_LESS] = { KL_OP_LESS_I8, KL_OP_IF_LESS_I8, KL_OP_UNLESS_LESS_I8, false },
  [KL_OPERATOR_LESS_EQUAL] = { KL_OP_LESS_EQUAL_I8, KL_OP_IF_LESS_EQUAL_I8,
                               KL_OP_UNLESS_LESS_EQUAL_I8, false },
  [KL_OPERATOR_GREATER] = { KL_OP_LESS_I8, KL_OP_IF_LESS_I8, KL_OP_UNLESS_LESS_I8, true },
  [KL_OPERATOR_GREATER_EQUAL] = { KL_OP_LESS_EQUAL_I8, KL_OP_IF_LESS_EQUAL_I8,
                                  KL_OP_UNLESS_LESS_EQUAL_I8, true },
  [KL_OPERATOR_NEGATE] = { .value = KL_OP_NEGATE_I8 },
  [KL_OPERATOR_ABS] = { .value = KL_OP_ABS_I8 },
};

/* In the order of KL_FOR_CHAINS. */
typedef enum { CHAIN_LAST_B, CHAIN_A_LAST, CHAIN_LAST_TWO, CHAIN_NONE } Chain;

typedef struct {
  uint32_t a, b;
  Chain chain; /* which of them the machine still holds */
  KlType type; /* that the machine is to take them for */
} Operands;

/* Logical values share their registers with Цел8. */
static guint *count_results(KlCodeGen *gen, KlType type) {
  return &gen->results[type == KL_TYPE_BOOL || type == KL_TYPE_U8 ? KL_TYPE_I8 : type];
}

static Chain find_chain(const KlExpr *expr, guint results_on_right) {
  bool holds_left = expr->left->kind == KL_EXPR_OPERATION && !expr->right->has_effects &&
                    !expr->right->has_subscript;
  if (expr->right->kind == KL_EXPR_OPERATION)
    return holds_left && results_on_right == 1 ? CHAIN_LAST_TWO : CHAIN_A_LAST;
  return holds_left ? CHAIN_LAST_B : CHAIN_NONE;
}

/* KL_OP_NOTHING if the operation has no such forms. */
static KlOpcode find_chained_family(KlOperator op, KlType type) {
  if (type == KL_TYPE_F32 && op >= KL_OPERATOR_ADD && op <= KL_OPERATOR_MULTIPLY)
    return op == KL_OPERATOR_ADD        ? KL_OP_ADD_F32_LAST_B
           : op == KL_OPERATOR_SUBTRACT ? KL_OP_SUBTRACT_F32_LAST_B
                                        : KL_OP_MULTIPLY_F32_LAST_B;
  if (type == KL_TYPE_BOOL && (op == KL_OPERATOR_AND || op == KL_OPERATOR_OR))
    return op == KL_OPERATOR_AND ? KL_OP_AND_I8_LAST_B : KL_OP_OR_I8_LAST_B;
  return KL_OP_NOTHING;
}

uint32_t kl_generate_operand(KlCodeGen *gen, const KlExpr *expr, bool keep) {
  bool is_in_variable = expr->kind == KL_EXPR_VARIABLE || expr->kind == KL_EXPR_SEQUENCE ||
                        (expr->kind == KL_EXPR_CALL && expr->call->unit != NULL);
  return kl_generate_value(gen, expr,
                           keep && is_in_variable ? kl_temp_take(gen, expr->type) : KL_ANYWHERE);
}

/* The machine orders and divides signed numbers, so strings and unsigned integers become those. */
static void make_signed(KlCodeGen *gen, KlOperator op, Operands *operands) {
  bool is_ordering = op >= KL_OPERATOR_LESS && op <= KL_OPERATOR_GREATER_EQUAL;
  if (operands->type == KL_TYPE_STRING && is_ordering) {
    uint32_t order = kl_temp_take(gen, KL_TYPE_I32);
    kl_emit(gen, KL_OP_COMPARE_STRING, operands->a, operands->b, order);
    *operands = (Operands){ order, kl_layout_get_constant(gen->layout, kl_value_zero(KL_TYPE_I32)),
                            CHAIN_NONE, KL_TYPE_I32 };
  } else if (kl_type_is_unsigned(operands->type) &&
             (is_ordering || (kl_operator_is_division(op) && operands->type != KL_TYPE_U64))) {
    operands->a = kl_emit_ordinal(gen, (KlPlace){ operands->a, operands->type });
    operands->b = kl_emit_ordinal(gen, (KlPlace){ operands->b, operands->type });
    operands->type = KL_TYPE_I64;
  }
}

/* Left to right. Their temporary places are free again for the result of the next instruction. */
static Operands generate_operands(KlCodeGen *gen, const KlExpr *expr) {
  KlTempMark mark = kl_temp_mark(gen);
  uint32_t left =
      kl_generate_operand(gen, expr->left, expr->right != NULL && expr->right->calls_unit);
  Operands operands = { .a = left, .chain = CHAIN_NONE, .type = expr->left->type };
  if (expr->right != NULL) {
    guint results_before = *count_results(gen, expr->type);
    operands.b = kl_generate_value(gen, expr->right, KL_ANYWHERE);
    operands.chain = find_chain(expr, *count_results(gen, expr->type) - results_before);
    make_signed(gen, expr->op, &operands);
  }
  kl_temp_release(gen, mark);
  bool swaps = expr->op < G_N_ELEMENTS(translations) && translations[expr->op].swaps_operands;
  return swaps ? (Operands){ operands.b, operands.a, CHAIN_NONE, operands.type } : operands;
}

static void emit_not(KlCodeGen *gen, uint32_t operand, uint32_t result) {
  kl_emit(gen, KL_OP_XOR_I8, operand,
          kl_layout_get_constant(gen->layout, kl_value_integer(KL_TYPE_BOOL, 1)), result);
}

static void emit_division(KlCodeGen *gen, const KlExpr *expr, Operands operands, uint32_t result) {
  KlOpcode op = operands.type != KL_TYPE_U64
                    ? kl_opcode_for_type(translations[expr->op].value, operands.type)
                : expr->op == KL_OPERATOR_DIVIDE ? KL_OP_DIVIDE_U64
                                                 : KL_OP_MODULO_U64;
  bool is_widened = operands.type != expr->type;
  kl_emit_division(gen, op, operands.a, operands.b, is_widened ? operands.a : result, expr->origin);
  if (is_widened)
    kl_emit_conversion(gen, (KlPlace){ operands.a, operands.type },
                       (KlPlace){ result, expr->type });
}

static Operands generate_guarded(KlCodeGen *gen, const KlExpr *expr) {
  KlTempMark mark = kl_temp_mark(gen);
  KlLabel decided = { 0 };
  uint32_t truth = kl_generate_value(gen, expr->left, kl_temp_take(gen, KL_TYPE_BOOL));
  kl_emit_jump(gen, expr->op == KL_OPERATOR_OR ? KL_OP_IF_TRUE : KL_OP_UNLESS_TRUE, truth, 0,
               &decided);
  kl_generate_value(gen, expr->right, truth);
  kl_label_place(gen, &decided);
  kl_temp_release(gen, mark);
  return (Operands){ truth, truth, CHAIN_NONE, KL_TYPE_BOOL };
}

static uint32_t generate_operation(KlCodeGen *gen, const KlExpr *expr, uint32_t destination) {
  Operands operands =
      (kl_expr_is_guarded(gen->unit, expr) ? generate_guarded : generate_operands)(gen, expr);
  uint32_t result = destination != KL_ANYWHERE ? destination : kl_temp_take(gen, expr->type);
  KlType type = operands.type;
  KlOpcode chained = find_chained_family(expr->op, type);
  if (chained != KL_OP_NOTHING && operands.chain != CHAIN_NONE) {
    kl_emit(gen, chained + operands.chain, operands.a, operands.b, result);
    return result;
  }
  ++*count_results(gen, expr->type);
  if (expr->op == KL_OPERATOR_CONVERT) {
    kl_emit_conversion(gen, (KlPlace){ operands.a, type }, (KlPlace){ result, expr->type });
  } else if (expr->op == KL_OPERATOR_NOT) {
    emit_not(gen, operands.a, result);
  } else if (type == KL_TYPE_STRING) {
    kl_emit(gen, expr->op == KL_OPERATOR_EQUAL ? KL_OP_EQUAL_STRING : KL_OP_NOT_EQUAL_STRING,
            operands.a, operands.b, result);
  } else if (kl_operator_is_division(expr->op)) {
    emit_division(gen, expr, operands, result);
  } else if (expr->op == KL_OPERATOR_ABS && kl_type_is_unsigned(type)) {
    kl_emit(gen, kl_opcode_for_type(KL_OP_OR_I8, type), operands.a, operands.a, result);
  } else {
    kl_emit(gen, kl_opcode_for_type(translations[expr->op].value, type), operands.a, operands.b,
            result);
  }
  return result;
}

static uint32_t generate_call_value(KlCodeGen *gen, const KlExpr *expr, uint32_t destination) {
  g_autofree uint32_t *outputs = g_new0(uint32_t, kl_invocation_count_outputs(expr->call));
  outputs[0] = destination;
  kl_generate_call(gen, expr, outputs);
  return outputs[0];
}

uint32_t kl_generate_value(KlCodeGen *gen, const KlExpr *expr, uint32_t destination) {
  uint32_t place = 0;
  switch (expr->kind) {
  case KL_EXPR_CONSTANT:
    place = kl_layout_get_constant(gen->layout, expr->constant);
    break;
  case KL_EXPR_VARIABLE:
    place = expr->variable->offset;
    break;
  case KL_EXPR_ELEMENT:
    place = kl_generate_element(gen, expr, destination);
    break;
  case KL_EXPR_SEQUENCE:
    kl_generate_steps(gen, expr->steps);
    place = kl_generate_value(gen, expr->result, destination);
    break;
  case KL_EXPR_OUTPUT:
    place = gen->outputs[expr->output];
    break;
  case KL_EXPR_CALL:
    place = generate_call_value(gen, expr, destination);
    break;
  default:
    place = generate_operation(gen, expr, destination);
    break;
  }
  if (destination == KL_ANYWHERE)
    return place;
  kl_emit_move(gen, expr->type, place, destination);
  return destination;
}

/* Unless it is guarded, the right operand is skipped only if nobody can tell. */
static void branch_on_junction(KlCodeGen *gen, const KlExpr *expr, bool sense, KlLabel *label) {
  bool deciding = expr->op == KL_OPERATOR_OR;
  KlLabel decided = { 0 };
  kl_generate_branch(gen, expr->left, deciding, sense == deciding ? label : &decided);
  kl_generate_branch(gen, expr->right, sense, label);
  kl_label_place(gen, &decided);
}

void kl_generate_branch(KlCodeGen *gen, const KlExpr *condition, bool sense, KlLabel *label) {
  KlOperator op = condition->kind == KL_EXPR_OPERATION ? condition->op : KL_OPERATOR_NONE;
  if (op == KL_OPERATOR_NOT) {
    kl_generate_branch(gen, condition->left, !sense, label);
  } else if ((op == KL_OPERATOR_AND || op == KL_OPERATOR_OR) &&
             (!condition->right->has_effects || kl_expr_is_guarded(gen->unit, condition))) {
    branch_on_junction(gen, condition, sense, label);
  } else if (kl_operator_is_comparison(op) && condition->left->type != KL_TYPE_STRING) {
    Operands operands = generate_operands(gen, condition);
    KlOpcode family = sense ? translations[op].branch_if_true : translations[op].branch_if_false;
    kl_emit_jump(gen, kl_opcode_for_type(family, operands.type), operands.a, operands.b, label);
  } else {
    KlTempMark mark = kl_temp_mark(gen);
    kl_emit_jump(gen, sense ? KL_OP_IF_TRUE : KL_OP_UNLESS_TRUE,
                 kl_generate_value(gen, condition, KL_ANYWHERE), 0, label);
    kl_temp_release(gen, mark);
  }
}
