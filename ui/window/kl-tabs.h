/* The centre of the window. A tab may hold any widget; those that are editors are found by path,
 * and are not closed with unsaved edits without a question.
 *
 * Signal: changed, when another tab is selected. */
#pragma once

#include "ui/editor/kl-editor.h"

#define KL_TYPE_TABS (kl_tabs_get_type())
G_DECLARE_FINAL_TYPE(KlTabs, kl_tabs, KL, TABS, AdwBin)

/* Called once. */
void kl_tabs_set_runner(KlTabs *self, KlRunner *runner);
/* The selected tab's widget, or NULL. */
GtkWidget *kl_tabs_get_current(KlTabs *self);
void kl_tabs_close_current(KlTabs *self);
/* Selects the file's editor, opening it if need be. Line 0 leaves its cursor alone. Returns NULL
 * after telling the user why the file cannot be opened. */
KlEditor *kl_tabs_show_file(KlTabs *self, const char *path, KlPosition position);
