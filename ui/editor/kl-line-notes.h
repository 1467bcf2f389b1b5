/* What a view draws over its text: a line's problem or its values after it, and a veil on the
 * statements that did not run. Coordinates are the buffer's. */
#pragma once

#include "ui/model/kl-live-text.h"

void kl_line_notes_draw(GtkTextView *view, GtkSnapshot *snapshot, KlLiveText *live, int first,
                        int last);
/* Pango markup of all the line's values, or NULL if it has none. */
char *kl_line_notes_format_values(KlLiveText *live, KlDocument *document, int line,
                                  const char *separator);
