/* All the named bits or codes of a word: as lamps, or as check boxes if it can be set.
 *
 * Signal: edited (const KlValue *word) */
#pragma once

#include "engine/library/word.h"

#include <gtk/gtk.h>

#define KL_TYPE_WORD_LIST (kl_word_list_get_type())
G_DECLARE_FINAL_TYPE(KlWordList, kl_word_list, KL, WORD_LIST, GtkBox)

GtkWidget *kl_word_list_new(const KlBit *bits, bool is_editable);
void kl_word_list_show(KlWordList *self, KlValue word);
