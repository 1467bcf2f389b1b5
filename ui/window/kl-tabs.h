/* The centre of the window. A tab may hold any widget; those that show a document are found by
 * path, and are not closed with unsaved edits without a question.
 *
 * Signal: changed, when another tab is selected. */
#pragma once

#include "ui/diagram/kl-diagram-tab.h"
#include "ui/editor/kl-editor.h"
#include "ui/table/kl-table-tab.h"

#define KL_TYPE_TABS (kl_tabs_get_type())
G_DECLARE_FINAL_TYPE(KlTabs, kl_tabs, KL, TABS, AdwBin)

/* Called once. */
void kl_tabs_set_runner(KlTabs *self, KlRunner *runner);
/* The selected tab's widget, or NULL. */
GtkWidget *kl_tabs_get_current(KlTabs *self);
/* Its document, or NULL. */
KlDocument *kl_tabs_get_document(KlTabs *self);
/* KlDocument, as their tabs stand. */
GPtrArray *kl_tabs_list_documents(KlTabs *self);
void kl_tabs_close_current(KlTabs *self);
/* Selects the file's tab, opening it if need be. Line 0 leaves its cursor alone. Returns NULL
 * after telling the user why the file cannot be opened. The variable table opens as a grid,
 * unless the position is in none of its cells, and diagrams or a panel likewise as a picture. */
GtkWidget *kl_tabs_show_file(KlTabs *self, const char *path, KlPosition position);
KlEditor *kl_tabs_show_text(KlTabs *self, KlDocument *document);
/* Shows where the run is: in the file's text if that is the selected tab, else as it opens. */
void kl_tabs_show_pause(KlTabs *self, const char *path, int line);
/* The diagram that commands are for: the selected tab or a pane of it; or NULL. */
KlDiagramTab *kl_tabs_get_diagram(KlTabs *self);
