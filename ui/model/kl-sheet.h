/* The variable table as rows and cells, with no display: a GListModel of KlSheetRow.
 *
 * It is a view of a document's text. An edit rewrites only the rows that it changes, so saving,
 * undo and the questions about unsaved edits are the document's, and all else in the file stays.
 * A "cell" is a place in the file's header; a "column" is one of the reader's, which the file may
 * lack.
 *
 * Signals, none with parameters:
 *   header-changed  the file has other headings
 *   changed         cells or their problems have changed; a row that is edited keeps its object */
#pragma once

#include "ui/model/kl-build.h"
#include "ui/model/kl-document.h"
#include "ui/model/kl-sheet-row.h"

#define KL_TYPE_SHEET (kl_sheet_get_type())
G_DECLARE_FINAL_TYPE(KlSheet, kl_sheet, KL, SHEET, GObject)

KlSheet *kl_sheet_new(KlDocument *document);
KlDocument *kl_sheet_get_document(KlSheet *self);
/* Takes in edits of the text now, rather than after a pause. */
void kl_sheet_catch_up(KlSheet *self);

/* It has no cells if the text has no header. */
const KlSheetRow *kl_sheet_get_header(KlSheet *self);
/* Each gives -1 if there is none. */
int kl_sheet_get_column(KlSheet *self, guint cell);
int kl_sheet_find_cell(KlSheet *self, int column);
/* False if the row's name is not that of a database variable. */
bool kl_sheet_get_id(KlSheet *self, const KlSheetRow *row, KlPointId *id);
/* Why some of the text cannot be shown as rows, or NULL. */
const char *kl_sheet_get_flaw(KlSheet *self);
/* NULL if that place of the text is in no row. */
KlSheetRow *kl_sheet_locate(KlSheet *self, KlPosition position, guint *cell);

/* Marks the problems that the build found in this text, and notes what its programs use. */
void kl_sheet_set_build(KlSheet *self, const KlBuild *build);
/* How many variables the programs use and the table lacks. */
guint kl_sheet_count_missing(KlSheet *self);

/* Each edit is one step of undo. One that fails changes nothing. */

/* A value that is bad in itself is refused with the reader's message. One that only clashes with
 * another cell is taken, since the user may change that next. */
bool kl_sheet_set_cell(KlSheet *self, KlSheetRow *row, guint cell, const char *text,
                       GError **error);
/* The same, and the file gains the column if it lacks it. */
bool kl_sheet_set_field(KlSheet *self, KlSheetRow *row, int column, const char *text,
                        GError **error);
/* New rows go at the end, with the number after the highest of their kind. */
bool kl_sheet_add(KlSheet *self, KlPointKind kind, GError **error);
bool kl_sheet_duplicate(KlSheet *self, const GPtrArray *rows, GError **error);
void kl_sheet_add_missing(KlSheet *self);
void kl_sheet_remove(KlSheet *self, const GPtrArray *rows);
void kl_sheet_undo(KlSheet *self);
void kl_sheet_redo(KlSheet *self);

typedef enum {
  KL_IMPORT_MERGE,   /* a variable that is here takes the file's cells, and keeps its others */
  KL_IMPORT_REPLACE, /* only the headings stay */
} KlImportMode;

/* The file's faults, and its warnings, go to `diagnostics`. */
bool kl_sheet_import(KlSheet *self, const char *path, KlImportMode mode,
                     KlDiagnostics *diagnostics);
/* Adds the signals of a file exchange's description. Returns the element of project.xml that reads
 * them, or NULL after errors. */
char *kl_sheet_import_signals(KlSheet *self, const char *path, KlDiagnostics *diagnostics);
bool kl_sheet_export(KlSheet *self, const char *path, GError **error);
