#include "engine/points/point-numbers.h"

#include "engine/base/limits.h"
#include "engine/points/point-columns.h"
#include "engine/points/point-table.h"

#include <glib/gi18n-lib.h>

typedef struct {
  KlTable *table;
  KlDiagnostics *diagnostics;
  int column;
  GHashTable *numbered; /* a number to its KlPointRow */
} Reader;

static int find_column(KlTable *table, GHashTable *headings) {
  const KlCell *header = kl_table_get_header(table);
  int found = -1;
  for (int i = 0; i < (int)kl_table_get_width(table); i++) {
    if (kl_point_column_find(headings, header[i].text) != KL_POINT_COLUMN_POINT)
      continue;
    if (found >= 0)
      kl_table_report_repeated_column(table, i, found);
    else
      found = i;
  }
  return found;
}

static void read_number(Reader *reader, const KlCell *cell, KlPointRow *row) {
  KlValue value;
  if (cell->text[0] == '\0' || !kl_table_read_value(reader->table, cell, KL_TYPE_I32, &value))
    return;
  if (value.integer < 0 || value.integer > KL_MAX_POINT_NUMBER) {
    kl_diagnostics_error(
        reader->diagnostics, cell->origin, "bad-value", _("“%s” must be from 0 to %d"),
        kl_table_get_header(reader->table)[reader->column].text, KL_MAX_POINT_NUMBER);
    return;
  }
  int number = (int)value.integer;
  const KlPointRow *earlier = g_hash_table_lookup(reader->numbered, GINT_TO_POINTER(number));
  if (earlier != NULL) {
    g_autofree char *name = kl_point_id_format(earlier->id);
    kl_diagnostics_error(reader->diagnostics, cell->origin, "duplicate-point",
                         _("point %d is already %s"), number, name);
    kl_diagnostics_note_at(reader->diagnostics, earlier->origin, _("the first one is here"));
  } else if (number != 0) {
    g_hash_table_insert(reader->numbered, GINT_TO_POINTER(number), row);
  }
}

/* Gives the rows by their numbers. `heading` may be NULL. */
static GHashTable *read_column(KlSource *source, const GPtrArray *rows, KlOrigin *heading,
                               KlDiagnostics *diagnostics) {
  g_autoptr(GHashTable) headings = kl_point_column_index();
  const KlTableShape shape = kl_point_column_shape(headings);
  g_autoptr(KlTable) table = kl_table_new(source, &shape, diagnostics);
  Reader reader = { table, diagnostics, find_column(table, headings),
                    g_hash_table_new(NULL, NULL) };
  if (heading != NULL)
    *heading = kl_table_get_header(table)[reader.column].origin;
  for (guint i = 0; i < rows->len; i++)
    read_number(&reader, &kl_table_next_row(table)[reader.column], rows->pdata[i]);
  return reader.numbered;
}

static void set_number(gpointer number, gpointer row, gpointer unused) {
  ((KlPointRow *)row)->point_number = GPOINTER_TO_INT(number);
}

bool kl_point_numbers_read(KlSource *source, GPtrArray *rows, KlDiagnostics *diagnostics) {
  g_autoptr(KlDiagnostics) faults = kl_diagnostics_new();
  KlOrigin heading;
  g_autoptr(GHashTable) numbered = read_column(source, rows, &heading, faults);
  if (kl_diagnostics_has_errors(faults)) {
    kl_diagnostics_warning(diagnostics, heading, "ignored-column",
                           _("this column is ignored: it does not give each point a number of "
                             "its own, from 1 to %d"),
                           KL_MAX_POINT_NUMBER);
    return false;
  }
  g_hash_table_foreach(numbered, set_number, NULL);
  return true;
}

void kl_point_numbers_report(KlSource *source, const GPtrArray *rows, KlDiagnostics *diagnostics) {
  g_hash_table_unref(read_column(source, rows, NULL, diagnostics));
}
