/* The terms of a debugger's expression, and what their parsers share. */
#pragma once

#include "engine/debug/expression.h"
#include "engine/lang/shape.h"

/* With no operator, it reads its place or, if that has no type, is its constant. A subscript gives
 * the distance in bytes to the element that its `left` picks, added to that of its `right`. */
typedef struct {
  KlOperator op;
  KlType type;
  KlType operand_type; /* to which both operands are converted */
  bool is_literal;     /* it has no width of its own */
  bool is_duration;    /* its place counts microseconds, and it gives seconds */
  int left, right;     /* indices; -1 if there is none */
  KlPlace place;
  KlValue constant;
  const char *element; /* as typed, if the subscript `left` is added to its place; else NULL */
  int64_t low;         /* these three are a subscript's */
  uint32_t count, stride;
  const KlShape *shape; /* of a variable or a value of IEC 61131-3, or NULL */
} KlTerm;

struct KlExpression {
  GArray *terms; /* KlTerm; the last is the whole */
  GArray *names;
  GStringChunk *strings;
};

/* The parser's functions return the index of a term; or the first of these after an error, or the
 * second if what is next is not theirs to read. */
enum { KL_TERM_FAILED = -1, KL_TERM_ABSENT = -2 };

typedef struct {
  KlExpression *expression;
  const KlProgram *program;
  const KlUnit *scope;
  const char *next;
  int depth;
  GError **error;
} KlTermParser;

/* expression-parse.c */
/* Fills an empty one. */
bool kl_expression_parse(KlExpression *expression, const KlProgram *program, const char *text,
                         const KlUnit *scope, GError **error);
int kl_term_fail(const KlTermParser *parser, const char *format, ...) G_GNUC_PRINTF(2, 3);
int kl_term_expect(const KlTermParser *parser, const char *wanted);
/* Passes any spaces there. */
void kl_term_move_to(KlTermParser *parser, const char *at);
int kl_term_add(const KlTermParser *parser, KlTerm term);
int kl_term_add_constant(const KlTermParser *parser, KlValue value);
void kl_term_note_name(const KlTermParser *parser, const char *name, KlPlace place);
/* A whole expression, one level deeper. */
int kl_term_parse_inner(KlTermParser *parser);

static inline const KlTerm *kl_term_get(const KlTermParser *parser, int index) {
  return &g_array_index(parser->expression->terms, KlTerm, index);
}

/* expression-iec.c: the operands of a project that has anything of IEC 61131-3. */
int kl_term_parse_iec(KlTermParser *parser);
/* Comes after all other meanings of a name. */
int kl_term_find_enumerated(const KlTermParser *parser, const char *name);
