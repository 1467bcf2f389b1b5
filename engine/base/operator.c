#include "engine/base/operator.h"

#include <math.h>
#include <string.h>

bool kl_operator_is_comparison(KlOperator op) {
  return op >= KL_OPERATOR_EQUAL && op <= KL_OPERATOR_GREATER_EQUAL;
}

bool kl_operator_is_division(KlOperator op) {
  return op == KL_OPERATOR_DIVIDE || op == KL_OPERATOR_MODULO;
}

bool kl_operator_is_bitwise(KlOperator op) {
  return op >= KL_OPERATOR_AND && op <= KL_OPERATOR_XOR;
}
bool kl_operator_is_unary(KlOperator op) { return op >= KL_OPERATOR_NEGATE; }

static bool compare(KlOperator op, double a, double b) {
  switch (op) {
  case KL_OPERATOR_EQUAL:
    return a == b;
  case KL_OPERATOR_NOT_EQUAL:
    return a != b;
  case KL_OPERATOR_LESS:
    return a < b;
  case KL_OPERATOR_LESS_EQUAL:
    return a <= b;
  case KL_OPERATOR_GREATER:
    return a > b;
  default:
    return a >= b;
  }
}

/* Doubles are wide enough that rounding their result to 32 bits gives the 32-bit result. */
static double apply_to_reals(KlOperator op, double a, double b) {
  switch (op) {
  case KL_OPERATOR_ADD:
    return a + b;
  case KL_OPERATOR_SUBTRACT:
    return a - b;
  case KL_OPERATOR_MULTIPLY:
    return a * b;
  case KL_OPERATOR_DIVIDE:
    return a / b;
  case KL_OPERATOR_NEGATE:
    return -a;
  case KL_OPERATOR_ABS:
    return fabs(a);
  default:
    g_assert_not_reached();
  }
}

/* Unsigned, so that overflow wraps. */
static uint64_t apply_to_integers(KlOperator op, uint64_t a, uint64_t b) {
  switch (op) {
  case KL_OPERATOR_ADD:
    return a + b;
  case KL_OPERATOR_SUBTRACT:
    return a - b;
  case KL_OPERATOR_MULTIPLY:
    return a * b;
  case KL_OPERATOR_DIVIDE:
    if (b == UINT64_MAX)
      return 0 - a;
    return b == 0 ? 0 : (uint64_t)((int64_t)a / (int64_t)b);
  case KL_OPERATOR_MODULO:
    return b == 0 || b == UINT64_MAX ? 0 : (uint64_t)((int64_t)a % (int64_t)b);
  case KL_OPERATOR_AND:
    return a & b;
  case KL_OPERATOR_OR:
    return a | b;
  case KL_OPERATOR_XOR:
    return a ^ b;
  case KL_OPERATOR_NEGATE:
    return 0 - a;
  case KL_OPERATOR_NOT:
    return a == 0;
  case KL_OPERATOR_ABS:
    return (int64_t)a < 0 ? 0 - a : a;
  default:
    g_assert_not_reached();
  }
}

/* Of strings or integers, which a double may not tell apart. */
static int order(KlValue a, KlValue b) {
  if (a.type == KL_TYPE_STRING)
    return strcmp(a.text, b.text);
  if (a.type == KL_TYPE_U64)
    return ((uint64_t)a.integer > (uint64_t)b.integer) -
           ((uint64_t)a.integer < (uint64_t)b.integer);
  return (a.integer > b.integer) - (a.integer < b.integer);
}

KlValue kl_operator_apply(KlOperator op, KlValue a, KlValue b) {
  if (kl_operator_is_comparison(op))
    return kl_value_integer(KL_TYPE_BOOL,
                            kl_type_is_real(a.type) || kl_type_is_real(b.type)
                                ? compare(op, kl_value_to_double(a), kl_value_to_double(b))
                                : compare(op, order(a, b), 0));
  if (a.type == KL_TYPE_U64 && kl_operator_is_division(op) && b.integer != 0) {
    uint64_t dividend = (uint64_t)a.integer, divisor = (uint64_t)b.integer;
    return kl_value_integer(
        a.type, (int64_t)(op == KL_OPERATOR_DIVIDE ? dividend / divisor : dividend % divisor));
  }
  if (kl_type_is_real(a.type))
    return kl_value_real(a.type, apply_to_reals(op, kl_value_to_double(a), kl_value_to_double(b)));
  return kl_value_integer(a.type,
                          (int64_t)apply_to_integers(op, (uint64_t)a.integer, (uint64_t)b.integer));
}

const char *kl_operator_spell(KlOperator op) {
  static const char *const spellings[] = {
    [KL_OPERATOR_ADD] = "+",      [KL_OPERATOR_SUBTRACT] = "-",
    [KL_OPERATOR_MULTIPLY] = "*", [KL_OPERATOR_DIVIDE] = "/",
    [KL_OPERATOR_MODULO] = "mod", [KL_OPERATOR_AND] = "AND",
    [KL_OPERATOR_OR] = "OR",      [KL_OPERATOR_XOR] = "XOR",
    [KL_OPERATOR_EQUAL] = "=",    [KL_OPERATOR_NOT_EQUAL] = "<>",
    [KL_OPERATOR_LESS] = "<",     [KL_OPERATOR_LESS_EQUAL] = "<=",
    [KL_OPERATOR_GREATER] = ">",  [KL_OPERATOR_GREATER_EQUAL] = ">=",
    [KL_OPERATOR_NEGATE] = "-",   [KL_OPERATOR_NOT] = "NOT",
    [KL_OPERATOR_ABS] = "ABS",    [KL_OPERATOR_CONVERT] = ":=",
  };
  return spellings[op];
}
