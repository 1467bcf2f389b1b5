/* How front ends and the checker add to a tree. */
#pragma once

#include "engine/lang/tree.h"

KlUnit *kl_tree_add_unit(KlTree *tree, KlUnitKind kind, KlName name, const KlLanguage *language);
/* `unit` is NULL unless the storage is an input, output or local. */
KlVariable *kl_tree_add_variable(KlTree *tree, KlName name, KlType type, KlStorage storage,
                                 KlUnit *unit);
/* A name that no source spells just so. */
KlName kl_tree_make_name(KlTree *tree, const char *text, KlOrigin origin);

/* See kl_source_new_part(). Returns the whole of it. */
KlOrigin kl_tree_add_part(KlTree *tree, KlOrigin element, uint32_t start, const char *text,
                          const char *label);

KlStatement *kl_statement_new(KlTree *tree, KlStatementKind kind, KlOrigin origin);

KlExpr *kl_expr_new(KlTree *tree, KlExprKind kind, KlType type, KlOrigin origin);
KlExpr *kl_expr_new_error(KlTree *tree, KlOrigin origin);
KlExpr *kl_expr_new_constant(KlTree *tree, KlValue value, KlOrigin origin);
/* `right` is NULL for a unary operator. */
KlExpr *kl_expr_new_operation(KlTree *tree, KlOperator op, KlExpr *left, KlExpr *right,
                              KlOrigin origin);
KlExpr *kl_expr_new_call(KlTree *tree, KlName name, KlExprList arguments, KlOrigin origin);
/* Makes `parent` taller than `child` (which may be NULL) and gives it the child's effects. */
void kl_expr_adopt(KlExpr *parent, const KlExpr *child);

/* Of `count` NULL items. */
KlExprList kl_expr_list_new(KlTree *tree, uint32_t count);

/* Reports an expression so tall that the passes, which recurse, must not walk it. */
bool kl_expr_check_height(const KlExpr *expr, KlDiagnostics *diagnostics);
