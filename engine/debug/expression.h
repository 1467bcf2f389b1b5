/* What users type to look at a run: a watch, a breakpoint's condition, a scenario's expectation. It
 * has names, numbers, durations such as 1m30s, "strings", 'dates', abs(), and the operators of
 * either language, with КРУГОЛ's precedence. `cycle` is the number of the cycle. A duration in a
 * block's memory is in seconds. A project with IEC 61131-3 adds that standard's literals and paths,
 * such as "tank[i].level". Immutable, so threads may share it. */
#pragma once

#include "engine/vm/program.h"

typedef struct KlExpression KlExpression;

typedef struct {
  char *name; /* as typed */
  KlPlace place;
} KlNamedPlace;

/* Names are as for kl_program_find(). */
KlExpression *kl_expression_new(const KlProgram *program, const char *text, const KlUnit *scope,
                                GError **error);
/* The same for one that is logical, or an integer that holds unless it is 0. */
KlExpression *kl_expression_new_condition(const KlProgram *program, const char *text,
                                          const KlUnit *scope, GError **error);
void kl_expression_free(KlExpression *expression);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlExpression, kl_expression_free)

KlType kl_expression_get_type(const KlExpression *expression);
/* False unless it is just a name, with no computed index. */
bool kl_expression_get_place(const KlExpression *expression, KlPlace *place);
/* KlNamedPlace: each name in it, once. */
const GArray *kl_expression_list_names(const KlExpression *expression);

/* A string points into `image` or the expression. With an index out of range, it is zero. */
KlValue kl_expression_evaluate(const KlExpression *expression, const uint8_t *image);
bool kl_expression_holds(const KlExpression *expression, const uint8_t *image);
/* Which index is out of range; NULL if none is. */
char *kl_expression_describe_overrun(const KlExpression *expression, const uint8_t *image);
/* KlNamedPlace: where the elements with computed indices now are. They are not among its names. */
GArray *kl_expression_list_elements(const KlExpression *expression, const uint8_t *image);
/* The name of a value that it gave, if it is of an enumeration; else NULL. Only while the program
 * lives. */
const char *kl_expression_name_value(const KlExpression *expression, KlValue value);
