#include "engine/points/point-table.h"

#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/base/source-file.h"
#include "engine/points/point-columns-private.h"
#include "engine/points/point-numbers.h"
#include "engine/points/point-ties.h"

#include <glib/gi18n-lib.h>

struct KlPointTable {
  KlSource *source;
  GPtrArray *rows;
  GArray *ties;
  bool has_faulty_numbers;
};

typedef struct {
  KlTable *table;
  KlDiagnostics *diagnostics;
  GHashTable *headings;    /* a heading's key to its Column, plus 1 */
  int index[COLUMN_COUNT]; /* in the file; -1 if it is not there */
  const KlCell *cells;     /* the current row */
  GHashTable *seen;        /* a point's kind and number to its KlPointRow */
  bool has_stray_location;
} Reader;

static void report_unknown_column(Reader *reader, const KlCell *heading) {
  kl_diagnostics_warning(reader->diagnostics, heading->origin, "unknown-column",
                         _("the column “%s” is not known, and is ignored"), heading->text);
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, heading->text);
  for (Column column = 0; column < COLUMN_COUNT; column++) {
    kl_suggestion_offer(&suggestion, kl_point_columns[column].headings[0]);
    kl_suggestion_offer(&suggestion, kl_point_columns[column].headings[1]);
  }
  kl_diagnostics_suggest(reader->diagnostics, suggestion.best);
}

static void read_header(Reader *reader) {
  const KlCell *header = kl_table_get_header(reader->table);
  for (Column column = 0; column < COLUMN_COUNT; column++)
    reader->index[column] = -1;
  for (int i = 0; i < (int)kl_table_get_width(reader->table); i++) {
    int column = kl_point_column_find(reader->headings, header[i].text);
    if (column == LOCATION && reader->index[column] >= 0)
      column = -1;
    if (column >= 0 && column != POINT_NUMBER && reader->index[column] >= 0)
      kl_table_report_repeated_column(reader->table, i, reader->index[column]);
    else if (column >= 0)
      reader->index[column] = i;
    else if (header[i].text[0] != '\0')
      report_unknown_column(reader, &header[i]);
  }
}

/* NULL if the cell is empty, or the table lacks the column. */
static const KlCell *get_cell(const Reader *reader, Column column) {
  int index = reader->index[column];
  return index >= 0 && reader->cells[index].text[0] != '\0' ? &reader->cells[index] : NULL;
}

static const char *get_heading(const Reader *reader, Column column) {
  return kl_table_get_header(reader->table)[reader->index[column]].text;
}

static KlOrigin get_origin(const Reader *reader, Column column) {
  const KlCell *cell = get_cell(reader, column);
  return cell != NULL ? cell->origin : (KlOrigin){ 0 };
}

static char *copy_text(const Reader *reader, Column column) {
  const KlCell *cell = get_cell(reader, column);
  return g_strdup(cell != NULL ? cell->text : "");
}

static bool read_name(Reader *reader, const KlCell *cell, KlPointId *id) {
  if (!kl_point_id_parse(cell->text, true, id)) {
    if (cell->text[0] == '\0')
      kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-name", _("the row has no name"));
    else
      kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-name",
                           _("“%s” is not a database variable"), cell->text);
    kl_diagnostics_note(reader->diagnostics, _("a name is ВА, ВД, РВ, ДВ or АВ and a number"));
    return false;
  }
  if (id->number < 1 || id->number > KL_MAX_POINT) {
    kl_diagnostics_error(reader->diagnostics, cell->origin, "limit",
                         _("database variables are numbered from 1 to %d"), KL_MAX_POINT);
    return false;
  }
  KlPointId exact;
  if (!kl_point_id_parse(cell->text, false, &exact)) {
    g_autofree char *name = kl_point_id_format(*id);
    kl_diagnostics_warning(reader->diagnostics, cell->origin, "look-alike",
                           _("“%s” has Latin letters, and is read as “%s”"), cell->text, name);
  }
  return true;
}

static void report_out_of_range(Reader *reader, Column column, const KlCell *cell) {
  const char *heading = get_heading(reader, column);
  if (kl_point_columns[column].type == KL_TYPE_I16)
    kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-value",
                         _("“%s” must be from 0 to %d"), heading,
                         (int)kl_point_columns[column].most);
  else if (kl_point_columns[column].least == 0)
    kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-value",
                         _("“%s” must be a finite number, 0 or more"), heading);
  else
    kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-value",
                         _("“%s” must be a finite number"), heading);
}

static KlPlace place_of(Column column) {
  return (KlPlace){ kl_point_columns[column].offset, kl_point_columns[column].type };
}

/* 0 if the column is no limit that may be absent. */
static KlLimit limit_of(Column column) {
  if (column >= LOW_ALARM && column <= HIGH_ALARM)
    return KL_LIMIT_LOW_ALARM << (column - LOW_ALARM);
  if (column == ACTUATOR_LOW)
    return KL_LIMIT_ACTUATOR_LOW;
  return column == ACTUATOR_HIGH ? KL_LIMIT_ACTUATOR_HIGH : 0;
}

/* A link is "ВА5", or just its number. */
static bool read_link(Reader *reader, Column column, const KlCell *cell, KlValue *value) {
  if (g_ascii_isdigit(cell->text[0]))
    return kl_table_read_value(reader->table, cell, KL_TYPE_I16, value);
  KlPointId id;
  if (!read_name(reader, cell, &id))
    return false;
  *value = kl_value_integer(KL_TYPE_I16, id.number);
  if (id.kind != KL_POINT_ANALOG_INPUT)
    kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-value", _("“%s” must name a ВА"),
                         get_heading(reader, column));
  return id.kind == KL_POINT_ANALOG_INPUT;
}

static bool read_field(Reader *reader, Column column, KlPointRow *row) {
  const KlCell *cell = get_cell(reader, column);
  if (cell == NULL)
    return true;
  KlValue value;
  KlPlace place = place_of(column);
  if (column == REPLACEMENT)
    place.type = kl_point_kind_type(row->id.kind);
  bool is_link = column == COLD_JUNCTION || column == MEASUREMENT || column == FEEDBACK;
  if (is_link ? !read_link(reader, column, cell, &value)
              : !kl_table_read_value(reader->table, cell, place.type, &value))
    return false;
  double number = kl_value_to_double(value);
  if (!(number >= kl_point_columns[column].least && number <= kl_point_columns[column].most)) {
    report_out_of_range(reader, column, cell);
    return false;
  }
  if (kl_point_column_applies(column, row->id.kind)) {
    kl_value_store((uint8_t *)&row->passport, place, value);
    row->passport.limits_set = (int16_t)(row->passport.limits_set | limit_of(column));
    row->passport.is_replacing |= column == REPLACEMENT;
  } else if (number != 0) {
    kl_diagnostics_warning(reader->diagnostics, cell->origin, "ignored-cell",
                           _("“%s” does not apply to %s, and is ignored"),
                           get_heading(reader, column), kl_point_kind_name(row->id.kind));
  }
  return true;
}

static double get_field(const KlPointRow *row, Column column) {
  return kl_value_to_double(kl_value_load((const uint8_t *)&row->passport, place_of(column)));
}

static void check_span(Reader *reader, const KlPointRow *row, Column low, Column high) {
  if (get_field(row, low) != get_field(row, high))
    return;
  const KlCell *cell = get_cell(reader, get_cell(reader, high) != NULL ? high : low);
  kl_diagnostics_error(reader->diagnostics, cell->origin, "empty-range",
                       _("the range is empty: it starts and ends at %s"), cell->text);
}

static void check_limit_order(Reader *reader, const KlPointRow *row, Column first, Column last) {
  Column below = COLUMN_COUNT;
  for (Column column = first; column <= last; column++) {
    const KlCell *cell = get_cell(reader, column);
    if (cell == NULL)
      continue;
    if (below != COLUMN_COUNT && get_field(row, column) < get_field(row, below))
      kl_diagnostics_error(reader->diagnostics, cell->origin, "limit-order",
                           _("“%s” is below “%s”"), get_heading(reader, column),
                           get_heading(reader, below));
    below = column;
  }
}

static void check_regulator(Reader *reader, const KlPointRow *row) {
  const KlRegulator *regulator = &row->passport.regulator;
  if (regulator->type != KL_REGULATOR_NONE && regulator->measurement == 0)
    kl_diagnostics_error(reader->diagnostics, get_cell(reader, REGULATOR)->origin, "bad-value",
                         _("a regulator needs a ВА in the column “measurement”"));
  if (regulator->type == KL_REGULATOR_PULSE && regulator->travel_time == 0)
    kl_diagnostics_error(reader->diagnostics, get_cell(reader, TRAVEL_TIME)->origin, "bad-value",
                         _("a pulse regulator needs a travel time above 0"));
}

static void read_passport(Reader *reader, KlPointRow *row) {
  row->passport = kl_passport_default();
  const KlCell *initial = get_cell(reader, INITIAL);
  KlPlace place = { offsetof(KlPassport, analog), kl_point_kind_type(row->id.kind) };
  KlValue value;
  if (initial != NULL && kl_table_read_value(reader->table, initial, place.type, &value))
    kl_value_store((uint8_t *)&row->passport, place, value);

  bool is_whole = true;
  for (Column column = BOARD; column < COLUMN_COUNT; column++)
    is_whole &= read_field(reader, column, row);
  if (is_whole) {
    check_span(reader, row, SCALE_MIN, SCALE_MAX);
    check_span(reader, row, SIGNAL_MIN, SIGNAL_MAX);
    check_limit_order(reader, row, LOW_TRIP, HIGH_TRIP);
    check_limit_order(reader, row, ACTUATOR_LOW, ACTUATOR_HIGH);
    check_regulator(reader, row);
  }
}

/* A table may use this heading for something else, such as a room. */
static void read_tie(Reader *reader, const KlPointRow *row, GArray *ties) {
  const KlCell *cell = get_cell(reader, LOCATION);
  if (cell != NULL && cell->text[0] == '%') {
    KlTieCell tie = { row, g_strdup(cell->text), cell->origin,
                      get_cell(reader, SCALE_MAX) != NULL };
    g_array_append_val(ties, tie);
  } else if (cell != NULL && !reader->has_stray_location) {
    reader->has_stray_location = true;
    kl_diagnostics_warning(reader->diagnostics, cell->origin, "ignored-cell",
                           _("“%s” holds addresses such as %s; other text in it is ignored"),
                           get_heading(reader, LOCATION), "%IX0.0");
  }
}

static void clear_tie(gpointer tie) { g_free(((KlTieCell *)tie)->location); }

static void read_row(Reader *reader, KlPointTable *table) {
  const KlCell *name = &reader->cells[reader->index[NAME]];
  KlPointId id;
  if (!read_name(reader, name, &id))
    return;
  gpointer key = GUINT_TO_POINTER(kl_point_id_pack(id));
  const KlPointRow *earlier = g_hash_table_lookup(reader->seen, key);
  if (earlier != NULL) {
    kl_diagnostics_error(reader->diagnostics, name->origin, "duplicate-row",
                         _("“%s” already has a row"), name->text);
    kl_diagnostics_note_at(reader->diagnostics, earlier->origin, _("the first one is here"));
    return;
  }
  KlPointRow *row = g_new0(KlPointRow, 1);
  row->id = id;
  row->origin = name->origin;
  row->board_origin = get_origin(reader, BOARD);
  row->input_origin = get_origin(reader, INPUT);
  row->sensor_origin = get_origin(reader, SENSOR);
  row->position = copy_text(reader, POSITION);
  row->description = copy_text(reader, DESCRIPTION);
  row->unit = copy_text(reader, UNIT);
  read_passport(reader, row);
  g_hash_table_insert(reader->seen, key, row);
  g_ptr_array_add(table->rows, row);
  read_tie(reader, row, table->ties);
}

static void free_row(gpointer data) {
  KlPointRow *row = data;
  g_free(row->position);
  g_free(row->description);
  g_free(row->unit);
  g_free(row);
}

KlPointTable *kl_point_table_read(const char *path, KlDiagnostics *diagnostics) {
  g_autoptr(KlSource) source = kl_source_read(path, KL_MAX_TABLE_BYTES, NULL, diagnostics);
  return source != NULL ? kl_point_table_parse(source, diagnostics) : NULL;
}

KlPointTable *kl_point_table_parse(KlSource *source, KlDiagnostics *diagnostics) {
  guint errors_before = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  g_autoptr(GHashTable) headings = kl_point_column_index();
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  Reader reader = { .diagnostics = diagnostics, .headings = headings, .seen = seen };
  const KlTableShape shape = kl_point_column_shape(headings);
  g_autoptr(KlTable) file = kl_table_new(source, &shape, diagnostics);
  if (file == NULL)
    return NULL;

  g_autoptr(KlPointTable) table = g_atomic_rc_box_new0(KlPointTable);
  table->source = kl_source_ref(kl_table_get_source(file));
  table->rows = g_ptr_array_new_with_free_func(free_row);
  table->ties = g_array_new(FALSE, FALSE, sizeof(KlTieCell));
  g_array_set_clear_func(table->ties, clear_tie);
  reader.table = file;
  read_header(&reader);
  while ((reader.cells = kl_table_next_row(file)) != NULL)
    read_row(&reader, table);
  if (kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) > errors_before)
    return NULL;
  if (reader.index[POINT_NUMBER] >= 0)
    table->has_faulty_numbers = !kl_point_numbers_read(table->source, table->rows, diagnostics);
  return g_steal_pointer(&table);
}

void kl_point_table_require_numbers(const KlPointTable *table, KlDiagnostics *diagnostics) {
  if (table != NULL && table->has_faulty_numbers)
    kl_point_numbers_report(table->source, table->rows, diagnostics);
}

const KlSource *kl_point_table_get_source(const KlPointTable *table) { return table->source; }
KlPointTable *kl_point_table_ref(KlPointTable *table) { return g_atomic_rc_box_acquire(table); }

static void clear_table(gpointer data) {
  KlPointTable *table = data;
  kl_source_unref(table->source);
  g_ptr_array_unref(table->rows);
  g_array_unref(table->ties);
}

void kl_point_table_unref(KlPointTable *table) { g_atomic_rc_box_release_full(table, clear_table); }

const GPtrArray *kl_point_table_get_rows(const KlPointTable *table) { return table->rows; }
const GArray *kl_point_table_get_ties(const KlPointTable *table) { return table->ties; }
