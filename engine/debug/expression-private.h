#pragma once

#include "engine/debug/expression.h"

/* With no operator, it reads its place or, if that has no type, is its constant. */
typedef struct {
  KlOperator op;
  KlType type;
  KlType operand_type; /* to which both operands are converted */
  bool is_literal;     /* it has no width of its own */
  bool is_duration;    /* its place counts microseconds, and it gives seconds */
  int left, right;     /* indices; -1 if there is none */
  KlPlace place;
  KlValue constant;
} KlTerm;

struct KlExpression {
  GArray *terms; /* KlTerm; the last is the whole */
  GArray *names;
  GStringChunk *strings;
};

/* expression-parse.c: fills an empty one. */
bool kl_expression_parse(KlExpression *expression, const KlProgram *program, const char *text,
                         const KlUnit *scope, GError **error);
