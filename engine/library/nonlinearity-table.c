#include "engine/library/nonlinearity-table.h"

#include "engine/base/table.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
  KlTable *file;
  KlDiagnostics *diagnostics;
  KlNonlinearity *table;
  guint x_column;
  GArray *value_columns; /* guint */
} Reader;

static bool is_heading(const char *heading, const char *const *keys) {
  g_autofree char *key = kl_table_heading_key(heading);
  return g_strv_contains(keys, key);
}

/* In Latin or Cyrillic letters; the corner of a grid may be “x\y”. */
static bool is_x(const char *heading) {
  return is_heading(heading, (const char *const[]){ "x", "х", "xy", "ху", NULL });
}

static KlHeadingKind classify_heading(const char *heading, const void *data) {
  if (is_x(heading))
    return KL_HEADING_REQUIRED;
  return heading[0] != '\0' ? KL_HEADING_KNOWN : KL_HEADING_UNKNOWN;
}

/* As a 32-bit real, so that a program's 0.1 is the table's 0.1. */
static bool read_number(Reader *reader, const KlCell *cell, double *number) {
  KlValue value;
  if (cell->text[0] != '\0' && !kl_table_read_value(reader->file, cell, KL_TYPE_F32, &value))
    return false;
  if (cell->text[0] == '\0' || !isfinite(value.f32)) {
    kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-value",
                         _("a finite number is needed here"));
    return false;
  }
  *number = value.f32;
  return true;
}

static void read_point(Reader *reader, const KlCell *cell, GArray *axis) {
  double number = 0;
  if (!read_number(reader, cell, &number))
    return;
  if (axis->len > 0 && number <= g_array_index(axis, double, axis->len - 1))
    kl_diagnostics_error(reader->diagnostics, cell->origin, "point-order",
                         _("the points must rise, but %s is not above the one before"), cell->text);
  g_array_append_val(axis, number);
}

/* A curve's table may have further columns, such as remarks, if it says which one is y. */
static void keep_y_column(Reader *reader, const KlCell *header) {
  for (guint i = 0; i < reader->value_columns->len; i++) {
    guint column = g_array_index(reader->value_columns, guint, i);
    if (is_heading(header[column].text, (const char *const[]){ "y", "у", NULL })) {
      g_array_set_size(reader->value_columns, 1);
      g_array_index(reader->value_columns, guint, 0) = column;
    }
  }
}

static bool read_header(Reader *reader, bool has_two_arguments) {
  const KlCell *header = kl_table_get_header(reader->file);
  while (!is_x(header[reader->x_column].text))
    reader->x_column++;
  for (guint i = 0; i < kl_table_get_width(reader->file); i++) {
    if (i == reader->x_column || header[i].text[0] == '\0')
      continue;
    g_array_append_val(reader->value_columns, i);
    if (has_two_arguments)
      read_point(reader, &header[i], reader->table->y);
  }
  if (!has_two_arguments)
    keep_y_column(reader, header);
  guint count = reader->value_columns->len;
  if (has_two_arguments ? count > 0 : count == 1)
    return true;
  kl_diagnostics_error(reader->diagnostics, header[reader->x_column].origin, "bad-header", "%s",
                       has_two_arguments ? _("the values of y must follow “x” in the header")
                                         : _("the table needs a column “y”"));
  return false;
}

static void read_row(Reader *reader, const KlCell *cells) {
  read_point(reader, &cells[reader->x_column], reader->table->x);
  for (guint i = 0; i < reader->value_columns->len; i++) {
    double value = 0;
    /* One message is enough for a row that is cut short. */
    if (!read_number(reader, &cells[g_array_index(reader->value_columns, guint, i)], &value))
      return;
    g_array_append_val(reader->table->values, value);
  }
}

KlNonlinearity *kl_nonlinearity_read(const char *path, bool has_two_arguments,
                                     KlDiagnostics *diagnostics) {
  guint errors_before = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  const KlTableShape shape = { .classify = classify_heading, .required = "“x”" };
  g_autoptr(KlTable) file = kl_table_open(path, &shape, diagnostics);
  if (file == NULL)
    return NULL;
  g_autoptr(KlNonlinearity) table = g_new(KlNonlinearity, 1);
  table->x = g_array_new(FALSE, FALSE, sizeof(double));
  table->y = g_array_new(FALSE, FALSE, sizeof(double));
  table->values = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GArray) value_columns = g_array_new(FALSE, FALSE, sizeof(guint));
  Reader reader = { file, diagnostics, table, 0, value_columns };
  if (!read_header(&reader, has_two_arguments))
    return NULL;
  for (const KlCell *cells; (cells = kl_table_next_row(file)) != NULL;)
    read_row(&reader, cells);
  if (kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) > errors_before)
    return NULL;
  if (table->x->len > 0)
    return g_steal_pointer(&table);
  kl_diagnostics_error(diagnostics, kl_table_get_header(file)[reader.x_column].origin,
                       "empty-table", _("the table has no rows"));
  return NULL;
}

void kl_nonlinearity_free(KlNonlinearity *table) {
  g_array_unref(table->x);
  g_array_unref(table->y);
  g_array_unref(table->values);
  g_free(table);
}

/* An argument lies `part` of the way from one point to the next. */
typedef struct {
  guint index, next;
  double part;
} Place;

static Place locate(const GArray *axis, double argument) {
  const double *points = (const double *)(const void *)axis->data;
  if (axis->len == 0 || argument <= points[0])
    return (Place){ 0 };
  guint low = 0;
  guint high = axis->len - 1;
  if (argument >= points[high])
    return (Place){ high, high, 0 };
  while (high - low > 1) {
    guint middle = low + (high - low) / 2;
    if (points[middle] <= argument)
      low = middle;
    else
      high = middle;
  }
  return (Place){ low, high, (argument - points[low]) / (points[high] - points[low]) };
}

static const double *get_row(const KlNonlinearity *table, guint index) {
  return &g_array_index(table->values, double, (size_t)index *MAX(table->y->len, 1));
}

static double blend(double from, double to, double part) { return from + (to - from) * part; }

double kl_nonlinearity_interpolate(const KlNonlinearity *table, double x, double y) {
  Place row = locate(table->x, x);
  Place column = locate(table->y, y);
  const double *above = get_row(table, row.index);
  const double *below = get_row(table, row.next);
  return blend(blend(above[column.index], above[column.next], column.part),
               blend(below[column.index], below[column.next], column.part), row.part);
}

double kl_nonlinearity_pick(const KlNonlinearity *table, double x, double y) {
  return get_row(table, locate(table->x, x).index)[locate(table->y, y).index];
}
