/* The tab of the variable table: its grid, the form of the selected row, and their tools.
 * Importing, exporting and showing the text are the window's actions. */
#pragma once

#include "ui/model/kl-runner.h"
#include "ui/model/kl-sheet.h"

#include <adwaita.h>

#define KL_TYPE_TABLE_TAB (kl_table_tab_get_type())
G_DECLARE_FINAL_TYPE(KlTableTab, kl_table_tab, KL, TABLE_TAB, AdwBin)

KlTableTab *kl_table_tab_new(KlDocument *document, KlRunner *runner);
KlSheet *kl_table_tab_get_sheet(KlTableTab *self);
void kl_table_tab_open_search(KlTableTab *self);
/* Selects the cell at a place of the text. False if there is none. */
bool kl_table_tab_go_to(KlTableTab *self, KlPosition position);
