/* A document's text, with its marks, messages, completion and help. A click in the margin moves
 * the cursor there and activates win.toggle-breakpoint; a right click, win.edit-breakpoint. */
#pragma once

#include "ui/model/kl-runner.h"

#define KL_TYPE_SOURCE_VIEW (kl_source_view_get_type())
G_DECLARE_FINAL_TYPE(KlSourceView, kl_source_view, KL, SOURCE_VIEW, GtkSourceView)

/* Called once. */
void kl_source_view_set_document(KlSourceView *self, KlDocument *document, KlRunner *runner);
/* Brings the cursor into view, with some lines around it. */
void kl_source_view_reveal_cursor(KlSourceView *self);
