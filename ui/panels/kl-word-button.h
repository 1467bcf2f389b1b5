/* A word in hexadecimal with the names of its present bits. A click lists all its bits.
 *
 * Signal: edited (const KlValue *word) */
#pragma once

#include "engine/library/word.h"

#include <adwaita.h>

#define KL_TYPE_WORD_BUTTON (kl_word_button_get_type())
G_DECLARE_FINAL_TYPE(KlWordButton, kl_word_button, KL, WORD_BUTTON, AdwBin)

/* It is hidden while `bits` is NULL. */
void kl_word_button_show(KlWordButton *self, const KlBit *bits, KlValue word, bool is_editable);
/* For when it is to show another variable. */
void kl_word_button_close(KlWordButton *self);
