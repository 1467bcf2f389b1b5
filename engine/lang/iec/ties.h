/* Located variables that the variable table ties to database variables. */
#pragma once

#include "engine/base/diagnostics.h"
#include "engine/lang/tree.h"

typedef struct {
  KlVariable *point, *variable;
} KlTie;

/* 'I', 'Q' or 'M'; 0 unless it is located, or a part of what is. */
char kl_variable_get_area(const KlVariable *variable);

/* The sound ones, as KlTie. The others are reported to `diagnostics`, which may be NULL. */
GArray *kl_tree_list_ties(const KlTree *tree, KlDiagnostics *diagnostics);
/* Reports the faulty ones, and marks each point as read or written. */
void kl_tree_check_ties(KlTree *tree, KlDiagnostics *diagnostics);
