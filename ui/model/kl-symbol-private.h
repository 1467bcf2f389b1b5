/* What kl-symbol.c shares with kl-symbol-iec.c. */
#pragma once

#include "ui/model/kl-symbol.h"

/* `declaration` may have no source. */
KlSymbol *kl_symbol_new(KlDialect dialect, KlSymbolKind kind, const char *name,
                        KlOrigin declaration);
KlSymbol *kl_symbol_new_for_variable(KlDialect dialect, const KlVariable *variable,
                                     const char *name);

typedef struct {
  KlDialect dialect;
  char *prefix;      /* a skeleton */
  GHashTable *taken; /* keys: a nearer name hides a farther one */
  GPtrArray *symbols;
} KlSymbolSearch;

bool kl_symbol_search_wants(KlSymbolSearch *search, const char *name);

/* Finds the bracket of the innermost call that holds `at`, and moves it there. */
bool kl_symbols_leave_brackets(KlDocument *document, GtkTextIter *at);

/* `scope` may be NULL in these. */
void kl_symbols_offer_declared(KlSymbolSearch *search, const KlTree *tree, const KlUnit *scope);
/* Returns whether nothing else can stand at `start`. */
bool kl_symbols_offer_in_context(KlSymbolSearch *search, const KlTree *tree, const KlUnit *scope,
                                 KlDocument *document, const GtkTextIter *start);
KlSymbol *kl_symbols_find_declared(const KlTree *tree, const KlUnit *scope, KlDocument *document,
                                   const GtkTextIter *iter);
