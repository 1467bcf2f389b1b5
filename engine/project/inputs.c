#include "engine/project/inputs.h"

#include "engine/base/table.h"
#include "engine/base/time.h"
#include "engine/lang/parts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef enum { CLOCK_NONE, CLOCK_CYCLE, CLOCK_TIME } Clock;

typedef struct {
  int64_t moment; /* a cycle, or microseconds from the start */
  KlOrigin origin;
  guint first_write, write_count;
} Row;

typedef struct {
  guint column;
  KlValue value;
} Write;

typedef struct {
  KlTable *table;
  KlDiagnostics *diagnostics;
  Clock clock;
  guint clock_column;
  KlPlace *places;              /* for each column; KL_TYPE_NONE where it is no variable */
  const KlVariable **variables; /* likewise; NULL unless IEC 61131-3 declares it */
  GArray *rows, *writes;
  GStringChunk *strings;
} Reader;

static Clock find_clock(const char *heading) {
  static const char *const cycle[] = { "cycle", "цикл", NULL };
  static const char *const time[] = {
    "time", "times", "time,s", "время", "времяс", "время,с", NULL
  };
  g_autofree char *key = kl_table_heading_key(heading);
  if (g_strv_contains(cycle, key))
    return CLOCK_CYCLE;
  return g_strv_contains(time, key) ? CLOCK_TIME : CLOCK_NONE;
}

/* Any other word may be a variable. */
static KlHeadingKind classify_heading(const char *heading, const void *data) {
  if (find_clock(heading) != CLOCK_NONE)
    return KL_HEADING_REQUIRED;
  gunichar first = g_utf8_get_char(heading);
  return g_unichar_isalpha(first) || first == '_' || first == '%' ? KL_HEADING_KNOWN
                                                                  : KL_HEADING_UNKNOWN;
}

static void read_header(Reader *reader, const KlProgram *program) {
  const KlCell *header = kl_table_get_header(reader->table);
  g_autoptr(GHashTable) columns = g_hash_table_new(NULL, NULL); /* by offset in the image */
  for (guint i = 0; i < kl_table_get_width(reader->table); i++) {
    Clock clock = find_clock(header[i].text);
    if (clock != CLOCK_NONE && reader->clock == CLOCK_NONE) {
      reader->clock = clock;
      reader->clock_column = i;
      continue;
    }
    g_autoptr(GError) error = NULL;
    KlPlace place;
    gpointer earlier = NULL;
    if (!kl_program_find_writable(program, header[i].text, NULL, &place, &error)) {
      /* A trace has both clocks, and can be played back as it is. */
      if (clock == CLOCK_NONE && header[i].text[0] != '\0')
        kl_diagnostics_error(reader->diagnostics, header[i].origin, "unknown-name", "%s",
                             error->message);
    } else if (g_hash_table_lookup_extended(columns, GUINT_TO_POINTER(place.offset), NULL,
                                            &earlier)) {
      kl_table_report_repeated_column(reader->table, i, GPOINTER_TO_UINT(earlier));
    } else {
      g_hash_table_insert(columns, GUINT_TO_POINTER(place.offset), GUINT_TO_POINTER(i));
      reader->places[i] = place;
      reader->variables[i] = kl_program_find_path(program, header[i].text, NULL);
    }
  }
}

static bool read_moment(Reader *reader, const KlCell *cell, int64_t *moment) {
  const double largest = 9e15; /* whole numbers are exact up to here */
  bool is_time = reader->clock == CLOCK_TIME;
  if (is_time && kl_duration_parse(cell->text, moment, NULL))
    return true;
  KlValue value = kl_value_real(KL_TYPE_F64, NAN);
  if (cell->text[0] != '\0' && !kl_table_read_value(reader->table, cell, KL_TYPE_F64, &value))
    return false;
  double number = is_time ? round(value.f64 * G_USEC_PER_SEC) : value.f64;
  if (!(number >= (is_time ? 0 : 1) && number <= largest && number == floor(number))) {
    kl_diagnostics_error(reader->diagnostics, cell->origin, "bad-value", "%s",
                         is_time ? _("a row needs a time: seconds from the start, 0 or more")
                                 : _("a row needs a cycle: a whole number from 1"));
    return false;
  }
  *moment = (int64_t)number;
  return true;
}

static void read_row(Reader *reader, const KlCell *cells) {
  const KlCell *clock = &cells[reader->clock_column];
  Row row = { .origin = clock->origin, .first_write = reader->writes->len };
  bool has_moment = read_moment(reader, clock, &row.moment);
  for (guint i = 0; i < kl_table_get_width(reader->table); i++) {
    Write write = { .column = i };
    KlType type = reader->places[i].type;
    if (type == KL_TYPE_NONE || cells[i].text[0] == '\0' ||
        !(kl_variable_read_value_name(reader->variables[i], cells[i].text, &write.value) ||
          kl_table_read_value(reader->table, &cells[i], type, &write.value)))
      continue;
    if (type == KL_TYPE_STRING)
      write.value.text = g_string_chunk_insert(reader->strings, write.value.text);
    g_array_append_val(reader->writes, write);
    row.write_count++;
  }
  if (has_moment)
    g_array_append_val(reader->rows, row);
}

static int compare_rows(gconstpointer left, gconstpointer right) {
  int64_t a = ((const Row *)left)->moment;
  int64_t b = ((const Row *)right)->moment;
  return (a > b) - (a < b);
}

static void fill_journal(Reader *reader, int64_t period_us, KlJournal *journal) {
  g_array_sort(reader->rows, compare_rows); /* which is stable */
  for (guint i = 0; i < reader->rows->len; i++) {
    const Row *row = &g_array_index(reader->rows, Row, i);
    if (i > 0 && row[-1].moment == row->moment) {
      kl_diagnostics_warning(reader->diagnostics, row->origin, "duplicate-row",
                             _("this moment already has a row; the later values win"));
      kl_diagnostics_note_at(reader->diagnostics, row[-1].origin, _("the first one is here"));
    }
    uint64_t cycle =
        reader->clock == CLOCK_TIME ? kl_cycle_at(row->moment, period_us) : (uint64_t)row->moment;
    for (guint j = 0; j < row->write_count; j++) {
      const Write *write = &g_array_index(reader->writes, Write, row->first_write + j);
      kl_journal_add_write(journal, cycle, reader->places[write->column], write->value);
    }
  }
}

bool kl_inputs_read(const char *path, const KlProgram *program, int64_t period_us,
                    KlJournal *journal, KlDiagnostics *diagnostics) {
  guint errors_before = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  const KlTableShape shape = { .classify = classify_heading, .required = _("“cycle” or “time”") };
  g_autoptr(KlTable) table = kl_table_open(path, &shape, diagnostics);
  if (table == NULL)
    return false;

  g_autofree KlPlace *places = g_new0(KlPlace, kl_table_get_width(table));
  g_autofree const KlVariable **variables = g_new0(const KlVariable *, kl_table_get_width(table));
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
  g_autoptr(GArray) writes = g_array_new(FALSE, FALSE, sizeof(Write));
  g_autoptr(GStringChunk) strings = g_string_chunk_new(KL_STRING_SIZE);
  Reader reader = { .table = table,
                    .diagnostics = diagnostics,
                    .places = places,
                    .variables = variables,
                    .rows = rows,
                    .writes = writes,
                    .strings = strings };
  read_header(&reader, program);
  for (const KlCell *cells = kl_table_next_row(table); cells != NULL;
       cells = kl_table_next_row(table))
    read_row(&reader, cells);
  if (kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) > errors_before)
    return false;
  fill_journal(&reader, period_us, journal);
  return true;
}
