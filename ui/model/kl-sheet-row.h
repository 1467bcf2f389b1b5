/* One row of the variable table, as its file has it. Cells are counted in the file's order. */
#pragma once

#include "engine/base/table.h"
#include "engine/points/point.h"

#include <glib-object.h>

typedef struct {
  const char *text;
  uint32_t offset, length; /* of its spelling, quotes included, in the row's `line` */
} KlSheetCell;

typedef struct {
  guint cell;
  KlSeverity severity;
  char *message;
} KlSheetProblem;

#define KL_TYPE_SHEET_ROW (kl_sheet_row_get_type())
G_DECLARE_FINAL_TYPE(KlSheetRow, kl_sheet_row, KL, SHEET_ROW, GObject)

struct _KlSheetRow {
  GObject parent_instance;
  uint32_t offset, length; /* in the document's text, without the line end */
  char *line;              /* that text, and after it those of the cells */
  KlSheetCell *cells;
  guint count;
  GArray *problems; /* KlSheetProblem; may be NULL */
  char *haystack;   /* made by the first search */
  struct {
    guint cell;
    double number; /* NaN for text */
    char *key;     /* NULL until it is sorted */
  } order;
};

/* From the start of the first cell's line to the end of the last one's. */
KlOrigin kl_sheet_row_measure(const KlCell *cells, guint count);
void kl_sheet_row_fill(KlSheetRow *self, const KlCell *cells, guint count);

/* "" for a cell that the row lacks, such as -1. */
const char *kl_sheet_row_get(const KlSheetRow *self, int cell);
/* The cell at a byte offset of the document's text. */
guint kl_sheet_row_find_cell(const KlSheetRow *self, uint32_t offset);

void kl_sheet_row_add_problem(KlSheetRow *self, const KlDiagnostic *diagnostic);
/* The gravest of that cell, or with -1 of the row; NULL if there is none. */
const KlSheetProblem *kl_sheet_row_get_problem(const KlSheetRow *self, int cell);

/* `words` come from kl_display_split_search(). */
bool kl_sheet_row_matches(KlSheetRow *self, GStrv words);
/* Numbers by value, then text with ВА2 before ВА10, then empty cells. */
int kl_sheet_row_compare(KlSheetRow *a, KlSheetRow *b, guint cell);
