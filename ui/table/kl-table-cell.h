/* One cell of the variable table's grid: a label that gives way to an entry. */
#pragma once

#include "ui/model/kl-sheet.h"

#include <adwaita.h>

/* What the cells of one column share. */
typedef struct {
  KlSheet *sheet;
  guint cell;
  GArray *choices; /* KlChoice, or NULL */
  bool is_number;
} KlTableColumn;

#define KL_TYPE_TABLE_CELL (kl_table_cell_get_type())
G_DECLARE_FINAL_TYPE(KlTableCell, kl_table_cell, KL, TABLE_CELL, AdwBin)

/* Both must outlive it. */
KlTableCell *kl_table_cell_new(const KlTableColumn *column, GtkListItem *item);
const KlTableColumn *kl_table_cell_get_column(KlTableCell *self);
/* NULL while the cell is unused. */
KlSheetRow *kl_table_cell_get_row(KlTableCell *self);
void kl_table_cell_refresh(KlTableCell *self);

/* Gives the keyboard to its row. */
void kl_table_cell_focus(KlTableCell *self);
/* `typed`, unless NULL, replaces the text. `problem` shows why a value is refused. */
void kl_table_cell_edit(KlTableCell *self, const char *typed, GtkLabel *problem);
bool kl_table_cell_is_editing(KlTableCell *self);
void kl_table_cell_stop_editing(KlTableCell *self);
