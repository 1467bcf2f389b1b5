/* What the sheet's reading and its editing share. */
#pragma once

#include "engine/points/point-columns.h"
#include "engine/points/point-table.h"
#include "ui/model/kl-sheet.h"

struct _KlSheet {
  GObject parent_instance;
  KlDocument *document;
  KlSource *source;     /* the text that the rows were read from */
  GHashTable *headings; /* see kl_point_column_index() */
  KlSheetRow *header;
  GArray *columns; /* int, for each cell of the header */
  char separator;
  GPtrArray *rows;
  char *flaw;
  GArray *missing; /* KlPointId */
  guint timer;     /* set while the text is newer than the rows */
};

/* -1 if the reader has no such column. */
int kl_sheet_look_up(KlSheet *self, const char *heading);
KlTable *kl_sheet_open_table(KlSheet *self, KlSource *source, KlDiagnostics *diagnostics);
