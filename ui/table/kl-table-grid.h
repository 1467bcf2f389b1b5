/* The rows of a sheet in the columns of its file: sorted, filtered, and edited in place.
 *
 * Signals:
 *   changed              the selection or the rows that show have changed
 *   choose (int column)  the user wants to edit a cell whose values have names */
#pragma once

#include "ui/model/kl-fields.h"
#include "ui/model/kl-run-model.h"
#include "ui/model/kl-sheet.h"

#include <adwaita.h>

#define KL_TYPE_TABLE_GRID (kl_table_grid_get_type())
G_DECLARE_FINAL_TYPE(KlTableGrid, kl_table_grid, KL, TABLE_GRID, AdwBin)

/* `problem` shows why a value is refused. */
KlTableGrid *kl_table_grid_new(KlSheet *sheet, KlRunModel *run, const KlProfile *profile,
                               GtkLabel *problem);
void kl_table_grid_set_profile(KlTableGrid *self, const KlProfile *profile);
void kl_table_grid_set_search(KlTableGrid *self, const char *text);
guint kl_table_grid_count_shown(KlTableGrid *self);

/* The selected KlSheetRow elements. */
GPtrArray *kl_table_grid_list_selected(KlTableGrid *self);
/* NULL unless exactly one is selected. */
KlSheetRow *kl_table_grid_get_current(KlTableGrid *self);
/* Selects a cell, scrolls to it and gives it the keyboard. False if the search hides its row. */
bool kl_table_grid_go_to(KlTableGrid *self, KlSheetRow *row, guint cell);
void kl_table_grid_remove_selected(KlTableGrid *self);
