/* Which variables and constants of a checked tree are the status words, settings words and codes
 * of library functions. A word keeps its meaning through assignments and the calls of units. */
#pragma once

#include "engine/lang/tree.h"

/* It borrows the tree, which may have errors. */
typedef struct KlWords KlWords;

KlWords *kl_words_new(const KlTree *tree);
void kl_words_free(KlWords *words);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlWords, kl_words_free)

/* The bits of the output that the variable gets or, with none, of the input that it goes to. NULL
 * if there are none, or if it serves words of different meanings. */
const KlBit *kl_words_find_variable(const KlWords *words, const KlVariable *variable);

typedef struct {
  const KlBit *bits;
  KlValue constant; /* of KL_TYPE_NONE for a variable */
} KlWordUse;

/* What is written there: an argument or a result of a call, or a constant that a word is given or
 * compared with. `bits` is NULL if it is none of these. */
KlWordUse kl_words_find_at(const KlWords *words, const char *path, KlPosition position);
