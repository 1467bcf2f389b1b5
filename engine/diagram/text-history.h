/* Undo and redo without limit. A step keeps only the part of the text that it changed. */
#pragma once

#include <glib.h>

typedef struct KlTextHistory KlTextHistory;

KlTextHistory *kl_text_history_new(const char *text);
void kl_text_history_free(KlTextHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlTextHistory, kl_text_history_free)

/* It lasts until the next change. */
const char *kl_text_history_get_text(const KlTextHistory *history);
/* Forgets what could be redone. The same text again makes no step. */
void kl_text_history_push(KlTextHistory *history, const char *text, const char *label);
/* These give the text then, or NULL if there is no such step. */
const char *kl_text_history_undo(KlTextHistory *history);
const char *kl_text_history_redo(KlTextHistory *history);
/* NULL if there is no such step. */
const char *kl_text_history_get_undo_label(const KlTextHistory *history);
const char *kl_text_history_get_redo_label(const KlTextHistory *history);
/* The bytes of text that the steps hold. */
size_t kl_text_history_get_size(const KlTextHistory *history);
