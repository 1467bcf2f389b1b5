/* Tells Windows-1251, CP866 and KOI8-R apart, by which of them makes the bytes read as Russian. */
#pragma once

#include "engine/base/text.h"

typedef enum {
  KL_GUESS_SURE,
  KL_GUESS_AMBIGUOUS, /* `best` and `rival` read about as well */
  KL_GUESS_FOREIGN,   /* it is Russian in none of them */
} KlGuessVerdict;

typedef struct {
  KlGuessVerdict verdict;
  KlEncoding best, rival;
} KlCodePageGuess;

KlCodePageGuess kl_code_page_guess(const char *bytes, size_t size);
