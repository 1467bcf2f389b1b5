/* What the editor says about the text under the pointer. */
#pragma once

#include "ui/model/kl-runner.h"
#include "ui/model/kl-symbol.h"

/* As kl_symbols_find_at(), but a variable is that of the instance that is shown. */
KlSymbol *kl_hover_find_symbol(KlRunner *runner, KlDocument *document, const GtkTextIter *iter);

/* Pango markup, or NULL if there is nothing to say. */
char *kl_hover_format(KlRunner *runner, KlDocument *document, const GtkTextIter *iter);
