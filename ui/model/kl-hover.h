/* What the editor says about the text under the pointer. */
#pragma once

#include "ui/model/kl-runner.h"

/* Pango markup, or NULL if there is nothing to say. */
char *kl_hover_format(KlRunner *runner, KlDocument *document, const GtkTextIter *iter);
