#include "engine/points/point-table.h"

#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/base/table.h"

#include <float.h>
#include <glib/gi18n-lib.h>

struct KlPointTable {
  KlSource *source;
  GPtrArray *rows;
};

typedef enum {
  NAME,
  POSITION,
  DESCRIPTION,
  UNIT,
  INITIAL,
  BOARD, /* from here on, numbers with a field of their own */
  INPUT,
  SENSOR,
  SCALE_MIN,
  SCALE_MAX,
  SIGNAL_MIN,
  SIGNAL_MAX,
  LOW_ALARM, /* these four are in ascending order, like the KlLimit flags */
  LOW_WARNING,
  HIGH_WARNING,
  HIGH_ALARM,
  HYSTERESIS,
  DEBOUNCE_MODE,
  DEBOUNCE_TIME,
  COLUMN_COUNT,
} Column;

typedef enum { FOR_ALL, FOR_ANALOG, FOR_DISCRETE_INPUT } Audience;

#define WHOLE(member, most) offsetof(KlPassport, member), KL_TYPE_I16, 0, (most)
#define REAL(member, least) offsetof(KlPassport, member), KL_TYPE_F32, (least), FLT_MAX

static const struct {
  const char *headings[6];
  Audience audience;
  uint32_t offset;
  KlType type;
  double least, most;
} columns[COLUMN_COUNT] = {
  [NAME] = { .headings = { "name", "имя", "переменная", "имя переменной" } },
  [POSITION] = { .headings = { "position", "позиция" } },
  [DESCRIPTION] = { .headings = { "description", "описание", "наименование" } },
  [UNIT] = { .headings = { "unit", "единица", "единицы", "единица измерения", "единицы измерения",
                           "ед. изм." } },
  [INITIAL] = { .headings = { "initial", "начальное значение", "начальное" } },
  [BOARD] = { { "board", "плата", "номер платы", "№ платы" }, FOR_ALL, WHOLE(board, 255) },
  [INPUT] = { { "input", "вход", "номер входа", "№ входа" }, FOR_ALL, WHOLE(input, INT16_MAX) },
  [SENSOR] = { { "sensor", "тип датчика", "датчик" }, FOR_ALL, WHOLE(sensor, INT16_MAX) },
  [SCALE_MIN] = { { "min", "начало шкалы", "мин", "минимум" }, FOR_ANALOG, REAL(min, -FLT_MAX) },
  [SCALE_MAX] = { { "max", "конец шкалы", "макс", "максимум" }, FOR_ANALOG, REAL(max, -FLT_MAX) },
  [SIGNAL_MIN] = { { "signal_min", "начало сигнала" }, FOR_ANALOG, REAL(signal_min, -FLT_MAX) },
  [SIGNAL_MAX] = { { "signal_max", "конец сигнала" }, FOR_ANALOG, REAL(signal_max, -FLT_MAX) },
  [LOW_ALARM] = { { "low_alarm", "НАГ" }, FOR_ANALOG, REAL(low_alarm, -FLT_MAX) },
  [LOW_WARNING] = { { "low_warning", "НПГ" }, FOR_ANALOG, REAL(low_warning, -FLT_MAX) },
  [HIGH_WARNING] = { { "high_warning", "ВПГ" }, FOR_ANALOG, REAL(high_warning, -FLT_MAX) },
  [HIGH_ALARM] = { { "high_alarm", "ВАГ" }, FOR_ANALOG, REAL(high_alarm, -FLT_MAX) },
  [HYSTERESIS] = { { "hysteresis", "гистерезис" }, FOR_ANALOG, REAL(hysteresis, 0) },
  [DEBOUNCE_MODE] = { { "debounce_mode", "режим дребезга" },
                      FOR_DISCRETE_INPUT,
                      WHOLE(debounce_mode, 5) },
  [DEBOUNCE_TIME] = { { "debounce_time", "время дребезга" },
                      FOR_DISCRETE_INPUT,
                      REAL(debounce_time, 0) },
};

typedef struct {
  KlTable *table;
  KlDiagnostics *diagnostics;
  GHashTable *headings;    /* a heading's key to its Column, plus 1 */
  int index[COLUMN_COUNT]; /* in the file; -1 if it is not there */
  const KlCell *cells;     /* the current row */
  GHashTable *seen;        /* a point's kind and number to its KlPointRow */
} Reader;

static GHashTable *index_headings(void) {
  GHashTable *headings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (Column column = 0; column < COLUMN_COUNT; column++) {
    const char *const *names = columns[column].headings;
    for (size_t i = 0; i < G_N_ELEMENTS(columns[column].headings) && names[i] != NULL; i++)
      g_hash_table_insert(headings, kl_table_heading_key(names[i]), GINT_TO_POINTER(column + 1));
  }
  return headings;
}

/* -1 if there is no such column. */
static int find_column(const Reader *reader, const char *heading) {
  g_autofree char *key = kl_table_heading_key(heading);
  return GPOINTER_TO_INT(g_hash_table_lookup(reader->headings, key)) - 1;
}

static KlHeadingKind classify_heading(const char *heading, const void *reader) {
  int column = find_column(reader, heading);
  if (column == NAME)
    return KL_HEADING_REQUIRED;
  return column < 0 ? KL_HEADING_UNKNOWN : KL_HEADING_KNOWN;
}

static void report_unknown_column(Reader *reader, const KlCell *heading) {
  kl_diagnostics_warning(reader->diagnostics, heading->origin, "unknown-column",
                         _("the column “%s” is not known, and is ignored"), heading->text);
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, heading->text);
  for (Column column = 0; column < COLUMN_COUNT; column++) {
    kl_suggestion_offer(&suggestion, columns[column].headings[0]);
    kl_suggestion_offer(&suggestion, columns[column].headings[1]);
  }
  if (suggestion.best != NULL)
    kl_diagnostics_note(reader->diagnostics, _("did you mean “%s”?"), suggestion.best);
}

static void read_header(Reader *reader) {
  const KlCell *header = kl_table_get_header(reader->table);
  for (Column column = 0; column < COLUMN_COUNT; column++)
    reader->index[column] = -1;
  for (int i = 0; i < (int)kl_table_get_width(reader->table); i++) {
    int column = find_column(reader, header[i].text);
    if (column >= 0 && reader->index[column] >= 0)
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

static bool applies_to(Column column, KlPointKind kind) {
  if (columns[column].audience == FOR_ANALOG)
    return kl_point_kind_type(kind) != KL_TYPE_BOOL;
  return columns[column].audience == FOR_ALL || kind == KL_POINT_DISCRETE_INPUT;
}

static void report_out_of_range(Reader *reader, Column column, const KlCell *cell) {
  const char *heading = get_heading(reader, column);
  if (columns[column].type == KL_TYPE_I16)
    kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-value",
                         _("“%s” must be from 0 to %d"), heading, (int)columns[column].most);
  else if (columns[column].least == 0)
    kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-value",
                         _("“%s” must be a finite number, 0 or more"), heading);
  else
    kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-value",
                         _("“%s” must be a finite number"), heading);
}

static KlPlace place_of(Column column) {
  return (KlPlace){ columns[column].offset, columns[column].type };
}

static bool read_field(Reader *reader, Column column, KlPointRow *row) {
  const KlCell *cell = get_cell(reader, column);
  if (cell == NULL)
    return true;
  KlValue value;
  if (!kl_table_read_value(reader->table, cell, columns[column].type, &value))
    return false;
  double number = kl_value_to_double(value);
  if (!(number >= columns[column].least && number <= columns[column].most)) {
    report_out_of_range(reader, column, cell);
    return false;
  }
  if (applies_to(column, row->id.kind)) {
    kl_value_store((uint8_t *)&row->passport, place_of(column), value);
    if (column >= LOW_ALARM && column <= HIGH_ALARM)
      row->passport.limits_set |= KL_LIMIT_LOW_ALARM << (column - LOW_ALARM);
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

static void check_limit_order(Reader *reader, const KlPointRow *row) {
  Column below = COLUMN_COUNT;
  for (Column column = LOW_ALARM; column <= HIGH_ALARM; column++) {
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
    check_limit_order(reader, row);
  }
}

static void read_row(Reader *reader, GPtrArray *rows) {
  const KlCell *name = &reader->cells[reader->index[NAME]];
  KlPointId id;
  if (!read_name(reader, name, &id))
    return;
  gpointer key = GUINT_TO_POINTER(id.number * KL_POINT_KIND_COUNT + id.kind);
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
  row->position = copy_text(reader, POSITION);
  row->description = copy_text(reader, DESCRIPTION);
  row->unit = copy_text(reader, UNIT);
  read_passport(reader, row);
  g_hash_table_insert(reader->seen, key, row);
  g_ptr_array_add(rows, row);
}

static void free_row(gpointer data) {
  KlPointRow *row = data;
  g_free(row->position);
  g_free(row->description);
  g_free(row->unit);
  g_free(row);
}

KlPointTable *kl_point_table_read(const char *path, KlDiagnostics *diagnostics) {
  guint errors_before = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  g_autoptr(GHashTable) headings = index_headings();
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  Reader reader = { .diagnostics = diagnostics, .headings = headings, .seen = seen };
  const KlTableShape shape = { .classify = classify_heading,
                               .data = &reader,
                               .required = "“name”" };
  g_autoptr(KlTable) file = kl_table_open(path, &shape, diagnostics);
  if (file == NULL)
    return NULL;

  g_autoptr(KlPointTable) table = g_atomic_rc_box_new0(KlPointTable);
  table->source = kl_source_ref(kl_table_get_source(file));
  table->rows = g_ptr_array_new_with_free_func(free_row);
  reader.table = file;
  read_header(&reader);
  while ((reader.cells = kl_table_next_row(file)) != NULL)
    read_row(&reader, table->rows);
  if (kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) > errors_before)
    return NULL;
  return g_steal_pointer(&table);
}

KlPointTable *kl_point_table_ref(KlPointTable *table) { return g_atomic_rc_box_acquire(table); }

static void clear_table(gpointer data) {
  KlPointTable *table = data;
  kl_source_unref(table->source);
  g_ptr_array_unref(table->rows);
}

void kl_point_table_unref(KlPointTable *table) { g_atomic_rc_box_release_full(table, clear_table); }

const GPtrArray *kl_point_table_get_rows(const KlPointTable *table) { return table->rows; }
