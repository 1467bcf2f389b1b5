/* The tab of a text document: the view, its search bar and its status line. */
#pragma once

#include "ui/editor/kl-text-views.h"

#include <adwaita.h>

#define KL_TYPE_EDITOR (kl_editor_get_type())
G_DECLARE_FINAL_TYPE(KlEditor, kl_editor, KL, EDITOR, AdwBin)

KlEditor *kl_editor_new(KlDocument *document, KlRunner *runner);
KlDocument *kl_editor_get_document(KlEditor *self);
KlTextViews *kl_editor_get_views(KlEditor *self);

/* Moves the cursor and scrolls to it. Column 0 is the line's first word. */
void kl_editor_go_to(KlEditor *self, KlPosition position);
void kl_editor_ask_for_line(KlEditor *self);
void kl_editor_open_search(KlEditor *self, bool with_replace);
void kl_editor_find_again(KlEditor *self, bool forward);

/* These act at the cursor. The first two open the popover of a breakpoint and of a variable. */
bool kl_editor_edit_breakpoint(KlEditor *self, GError **error);
bool kl_editor_inspect(KlEditor *self, GError **error);
bool kl_editor_toggle_breakpoint(KlEditor *self, GError **error);
bool kl_editor_run_to_cursor(KlEditor *self, GError **error);
/* The full name of the variable there, or NULL. */
char *kl_editor_dup_variable(KlEditor *self);
/* The same or, failing that, the name of the block's memory. */
char *kl_editor_dup_name(KlEditor *self, GError **error);
