/* Visiting the expressions of a checked tree. */
#pragma once

#include "engine/lang/tree.h"

/* `is_target` marks a variable that gets a value. */
typedef void (*KlExprFunc)(const KlExpr *expr, bool is_target, void *data);

void kl_expr_walk(const KlExpr *expr, KlExprFunc func, void *data);
/* Every node of the statement's own expressions, in the order of the text; not those of the
 * statements inside it, nor of its further branches. */
void kl_statement_walk(const KlStatement *statement, KlExprFunc func, void *data);
/* Those of a list of statements, and of all that are inside them. */
void kl_statements_walk(const KlStatement *first, KlExprFunc func, void *data);
