/* The operators that all the languages share, and what they compute. */
#pragma once

#include "engine/base/value.h"

typedef enum {
  KL_OPERATOR_NONE,
  KL_OPERATOR_ADD,
  KL_OPERATOR_SUBTRACT,
  KL_OPERATOR_MULTIPLY,
  KL_OPERATOR_DIVIDE,
  KL_OPERATOR_MODULO, /* of integers; it has the sign of the left one */
  KL_OPERATOR_AND,    /* these three are bitwise on integers */
  KL_OPERATOR_OR,
  KL_OPERATOR_XOR,
  KL_OPERATOR_EQUAL,
  KL_OPERATOR_NOT_EQUAL,
  KL_OPERATOR_LESS,
  KL_OPERATOR_LESS_EQUAL,
  KL_OPERATOR_GREATER,
  KL_OPERATOR_GREATER_EQUAL,
  KL_OPERATOR_NEGATE, /* from here on, of one operand */
  KL_OPERATOR_NOT,
  KL_OPERATOR_ABS,
  KL_OPERATOR_CONVERT,
} KlOperator;

bool kl_operator_is_comparison(KlOperator op);
bool kl_operator_is_division(KlOperator op);
bool kl_operator_is_bitwise(KlOperator op);
bool kl_operator_is_unary(KlOperator op);

/* As in structured text. */
const char *kl_operator_spell(KlOperator op);

/* What the machine would compute for operands of one type; `b` is ignored by a unary operator. */
KlValue kl_operator_apply(KlOperator op, KlValue a, KlValue b);
