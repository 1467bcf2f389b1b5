/* The cells are split here, not by libcsv, which cannot say where in the file a cell was. */
#include "engine/base/table.h"

#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/base/source-file.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { MAX_TITLE_ROWS = 50, MAX_COLUMNS = 100000 };

typedef enum { ROW_WHOLE, ROW_UNCLOSED_QUOTE, ROW_TOO_WIDE } RowState;

typedef struct {
  KlSource *source;
  const char *at;
  char separator;
  GArray *cells;  /* KlCell: the last row, without the empty cells at its end */
  GString *texts; /* theirs, each ending with a NUL */
  RowState state;
  KlOrigin fault; /* unless the row is whole */
} Scanner;

/* Those that the table uses beyond doubt. */
typedef struct {
  bool are_known, has_comma, has_point;
} DecimalMarks;

struct KlTable {
  Scanner header, row;
  DecimalMarks marks;
  KlDiagnostics *diagnostics;
  guint errors_before;
};

static Scanner scanner_new(KlSource *source, const char *at, char separator) {
  return (Scanner){ .source = source,
                    .at = at,
                    .separator = separator,
                    .cells = g_array_new(FALSE, FALSE, sizeof(KlCell)),
                    .texts = g_string_new(NULL) };
}

static void scanner_clear(Scanner *scanner) {
  g_array_unref(scanner->cells);
  g_string_free(scanner->texts, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scanner, scanner_clear)

static KlCell *cell_at(const Scanner *scanner, guint index) {
  return &g_array_index(scanner->cells, KlCell, index);
}

static KlOrigin origin_of(const Scanner *scanner, const char *start, const char *end) {
  return (KlOrigin){ scanner->source, start - kl_source_get_text(scanner->source), end - start };
}

/* Text copied from a document brings no-break and zero-width spaces with it. */
static bool is_padding(const char *at) {
  gunichar character = g_utf8_get_char(at);
  return g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT;
}

static void trim(const char **start, const char **end) {
  while (*start < *end && is_padding(*start))
    *start = g_utf8_next_char(*start);
  while (*start < *end && is_padding(g_utf8_prev_char(*end)))
    *end = g_utf8_prev_char(*end);
}

static bool ends_cell(const Scanner *scanner, const char *at) {
  return *at == scanner->separator || *at == '\n' || *at == '\0';
}

static const char *skip_padding(const Scanner *scanner, const char *at) {
  while (!ends_cell(scanner, at) && is_padding(at))
    at = g_utf8_next_char(at);
  return at;
}

static const char *find_closing_quote(const char *opening) {
  const char *quote = strchr(opening + 1, '"');
  while (quote != NULL && quote[1] == '"')
    quote = strchr(quote + 2, '"');
  return quote;
}

/* A spreadsheet may drop spaces and quotes before it looks. Apostrophes are passed over so that
 * text which has its own gets one more, and reads back the same. */
static bool starts_formula(const char *text, const char *end) {
  while (text < end && strchr(" \t\r\n\"'", *text) != NULL)
    text++;
  return text < end && strchr("=+-@", *text) != NULL;
}

static void store_text(Scanner *scanner, const char *start, const char *end, bool is_quoted) {
  trim(&start, &end);
  /* The apostrophe that keeps text from becoming a formula is no part of it. */
  if (start < end && start[0] == '\'' && starts_formula(start, end))
    start++;
  for (const char *at = start; at < end; at += is_quoted && *at == '"' ? 2 : 1)
    g_string_append_c(scanner->texts, *at);
  g_string_append_c(scanner->texts, '\0');
}

static void set_fault(Scanner *scanner, RowState state, const char *at) {
  if (scanner->state != ROW_WHOLE)
    return;
  scanner->state = state;
  scanner->fault = origin_of(scanner, at, at);
}

static KlOrigin scan_cell(Scanner *scanner) {
  const char *start = skip_padding(scanner, scanner->at);
  const char *closing = *start == '"' ? find_closing_quote(start) : NULL;
  if (closing != NULL && ends_cell(scanner, skip_padding(scanner, closing + 1))) {
    store_text(scanner, start + 1, closing, true);
    scanner->at = skip_padding(scanner, closing + 1);
    return origin_of(scanner, start, closing + 1);
  }

  const char *end = start;
  while (!ends_cell(scanner, end))
    end++;
  scanner->at = end;
  /* Quotes that close within the cell, as in `"Север" резерв`, are just text. */
  if (*start == '"' && (closing == NULL || closing > end))
    set_fault(scanner, ROW_UNCLOSED_QUOTE, start);
  trim(&start, &end);
  store_text(scanner, start, end, false);
  return origin_of(scanner, start, end);
}

static void scan_row(Scanner *scanner) {
  g_array_set_size(scanner->cells, 0);
  g_string_truncate(scanner->texts, 0);
  scanner->state = ROW_WHOLE;
  for (bool has_more = true; has_more;) {
    const KlCell cell = { .origin = scan_cell(scanner) };
    if (scanner->cells->len < MAX_COLUMNS)
      g_array_append_val(scanner->cells, cell);
    else
      set_fault(scanner, ROW_TOO_WIDE, scanner->at);
    has_more = *scanner->at == scanner->separator;
    scanner->at += *scanner->at != '\0';
  }

  const char *text = scanner->texts->str;
  guint width = 0;
  for (guint i = 0; i < scanner->cells->len; i++, text += strlen(text) + 1) {
    cell_at(scanner, i)->text = text;
    width = *text != '\0' ? i + 1 : width;
  }
  g_array_set_size(scanner->cells, width);
}

/* Passes over blank rows. False at the end. */
static bool scan_filled_row(Scanner *scanner) {
  while (*scanner->at != '\0') {
    scan_row(scanner);
    if (scanner->cells->len > 0 || scanner->state != ROW_WHOLE)
      return true;
  }
  return false;
}

static bool check_row_is_whole(const Scanner *row, KlDiagnostics *diagnostics) {
  if (row->state == ROW_UNCLOSED_QUOTE)
    kl_diagnostics_error(diagnostics, row->fault, "unclosed-quote",
                         _("this quotation mark is not closed at the end of its cell"));
  else if (row->state == ROW_TOO_WIDE)
    kl_diagnostics_error(diagnostics, row->fault, "limit",
                         _("the row has more than the limit of %d cells"), MAX_COLUMNS);
  return row->state == ROW_WHOLE;
}

typedef struct {
  const char *start;
  char separator;
  guint known, width;
} HeaderChoice;

/* 0 unless the row has a required heading. */
static guint count_known_headings(const Scanner *row, const KlTableShape *shape) {
  guint known = 0;
  bool has_required = false;
  for (guint i = 0; i < row->cells->len; i++) {
    const char *text = cell_at(row, i)->text;
    if (*text == '\0' || strlen(text) > KL_STRING_SIZE)
      continue;
    KlHeadingKind kind = shape->classify(text, shape->data);
    known += kind != KL_HEADING_UNKNOWN;
    has_required |= kind == KL_HEADING_REQUIRED;
  }
  return has_required ? known : 0;
}

static void seek_header(Scanner *row, const KlTableShape *shape, HeaderChoice *best) {
  for (int i = 0; i <= MAX_TITLE_ROWS; i++) {
    const char *start = row->at;
    if (!scan_filled_row(row))
      return;
    guint known = count_known_headings(row, shape);
    if (known > best->known || (known == best->known && known > 0 && row->cells->len > best->width))
      *best = (HeaderChoice){ start, row->separator, known, row->cells->len };
  }
}

static HeaderChoice choose_header(KlSource *source, const KlTableShape *shape) {
  const char *text = kl_source_get_text(source);
  char separators[] = ";\t,";
  /* Excel's way to name the separator. That line then passes for a title. */
  const char *hint = text + (*text == '"');
  if (g_ascii_strncasecmp(hint, "sep=", 4) == 0 && (g_ascii_ispunct(hint[4]) || hint[4] == '\t'))
    g_snprintf(separators, sizeof separators, "%c", hint[4]);

  HeaderChoice best = { 0 };
  for (const char *separator = separators; *separator != '\0'; separator++) {
    g_auto(Scanner) row = scanner_new(source, text, *separator);
    seek_header(&row, shape, &best);
  }
  return best;
}

KlTable *kl_table_new(KlSource *source, const KlTableShape *shape, KlDiagnostics *diagnostics) {
  HeaderChoice choice = choose_header(source, shape);
  if (choice.start == NULL) {
    kl_diagnostics_error(diagnostics, kl_source_get_line(source, 1), "no-header",
                         _("the table has no header row with a %s column"), shape->required);
    kl_diagnostics_note(diagnostics, _("columns are separated by commas, semicolons or tabs"));
    return NULL;
  }
  g_autoptr(KlTable) table = g_new0(KlTable, 1);
  table->diagnostics = diagnostics;
  table->errors_before = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  table->header = scanner_new(kl_source_ref(source), choice.start, choice.separator);
  scan_filled_row(&table->header);
  table->row = scanner_new(source, table->header.at, choice.separator);
  return check_row_is_whole(&table->header, diagnostics) ? g_steal_pointer(&table) : NULL;
}

KlTable *kl_table_open(const char *path, const KlTableShape *shape, KlDiagnostics *diagnostics) {
  g_autoptr(KlSource) source = kl_source_read(path, KL_MAX_TABLE_BYTES, NULL, diagnostics);
  return source != NULL ? kl_table_new(source, shape, diagnostics) : NULL;
}

void kl_table_free(KlTable *table) {
  kl_source_unref(table->header.source);
  scanner_clear(&table->header);
  scanner_clear(&table->row);
  g_free(table);
}

KlSource *kl_table_get_source(const KlTable *table) { return table->header.source; }
char kl_table_get_separator(const KlTable *table) { return table->header.separator; }
guint kl_table_get_width(const KlTable *table) { return table->header.cells->len; }
const KlCell *kl_table_get_header(const KlTable *table) { return cell_at(&table->header, 0); }

void kl_table_report_repeated_column(KlTable *table, guint column, guint earlier) {
  const KlCell *header = kl_table_get_header(table);
  kl_diagnostics_error(table->diagnostics, header[column].origin, "duplicate-column",
                       _("“%s” repeats an earlier column"), header[column].text);
  kl_diagnostics_note_at(table->diagnostics, header[earlier].origin, _("the first one is here"));
}

static bool check_row_fits(const KlTable *table) {
  const Scanner *row = &table->row;
  if (row->cells->len <= kl_table_get_width(table))
    return true;
  kl_diagnostics_error(table->diagnostics, cell_at(row, row->cells->len - 1)->origin, "extra-cell",
                       _("this cell is beyond the last column of the header"));
  if (row->separator == ',')
    kl_diagnostics_note(table->diagnostics,
                        _("commas separate this table's columns, so a number with a decimal comma "
                          "needs quotation marks"));
  return false;
}

/* No further mistake would be shown. */
static bool is_flooded(const KlTable *table) {
  return kl_diagnostics_count(table->diagnostics, KL_SEVERITY_ERROR) - table->errors_before >
         KL_MAX_DIAGNOSTICS;
}

const KlCell *kl_table_next_row(KlTable *table) {
  Scanner *row = &table->row;
  while (!is_flooded(table) && scan_filled_row(row)) {
    if (!check_row_is_whole(row, table->diagnostics) || !check_row_fits(table))
      continue;
    const KlCell missing = { "", cell_at(row, row->cells->len - 1)->origin };
    while (row->cells->len < kl_table_get_width(table))
      g_array_append_val(row->cells, missing);
    return cell_at(row, 0);
  }
  return NULL;
}

typedef enum { MARK_ABSENT, MARK_DECIMAL, MARK_DECIMAL_OR_GROUP } MarkUse;

static MarkUse find_mark_use(const char *text, char mark) {
  const char *digits = text + strspn(text, "+-−");
  size_t whole = strspn(digits, "0123456789");
  if (whole == 0 || digits[whole] != mark)
    return MARK_ABSENT;
  size_t fraction = strspn(digits + whole + 1, "0123456789");
  if (fraction == 0 || digits[whole + 1 + fraction] != '\0')
    return MARK_ABSENT;
  return whole <= 3 && digits[0] != '0' && fraction == 3 ? MARK_DECIMAL_OR_GROUP : MARK_DECIMAL;
}

static DecimalMarks find_decimal_marks(const Scanner *header) {
  g_auto(Scanner) row = scanner_new(header->source, header->at, header->separator);
  DecimalMarks marks = { .are_known = true };
  while (scan_filled_row(&row)) {
    for (guint i = 0; i < row.cells->len; i++) {
      marks.has_comma |= find_mark_use(cell_at(&row, i)->text, ',') == MARK_DECIMAL;
      marks.has_point |= find_mark_use(cell_at(&row, i)->text, '.') == MARK_DECIMAL;
    }
  }
  return marks;
}

/* Some spreadsheets write 1234 as "1,234", others as "1.234". The table's other numbers tell. */
static bool is_ambiguous_number(KlTable *table, const char *text) {
  bool has_comma = find_mark_use(text, ',') == MARK_DECIMAL_OR_GROUP;
  if (!has_comma && find_mark_use(text, '.') != MARK_DECIMAL_OR_GROUP)
    return false;
  if (!table->marks.are_known)
    table->marks = find_decimal_marks(&table->header);
  if (has_comma)
    return !table->marks.has_comma && (table->marks.has_point || table->header.separator == ',');
  return table->marks.has_comma && !table->marks.has_point;
}

bool kl_table_read_value(KlTable *table, const KlCell *cell, KlType type, KlValue *value) {
  if (kl_type_is_number(type) && is_ambiguous_number(table, cell->text)) {
    kl_diagnostics_error(table->diagnostics, cell->origin, "ambiguous-number",
                         _("“%s” may be a fraction, or a number with its thousands separated"),
                         cell->text);
    kl_diagnostics_note(table->diagnostics,
                        _("add a 0 at the end of a fraction; write thousands with no separator"));
    return false;
  }
  g_autoptr(GError) error = NULL;
  if (kl_value_parse(type, cell->text, value, &error))
    return true;
  kl_diagnostics_error(table->diagnostics, cell->origin, "bad-value", "%s", error->message);
  return false;
}

char *kl_table_heading_key(const char *heading) {
  g_autofree char *name = kl_name_key(heading, -1);
  GString *key = g_string_new(NULL);
  for (const char *at = name; *at != '\0'; at = g_utf8_next_char(at)) {
    if (g_unichar_isalnum(g_utf8_get_char(at)) || strchr(",;\t", *at) != NULL)
      g_string_append_unichar(key, g_utf8_get_char(at));
  }
  return g_string_free(key, FALSE);
}

static bool is_only_numbers(const char *text) {
  while (*text != '\0') {
    char *end = NULL;
    g_ascii_strtod(text, &end);
    if (end == text || (*end != ' ' && *end != '\0'))
      return false;
    text = end + strspn(end, " ");
  }
  return true;
}

static bool looks_like_formula(const char *text) {
  return starts_formula(text, text + strlen(text)) && !is_only_numbers(text);
}

void kl_table_append_csv(GString *out, const char *text) {
  const char *quote = strpbrk(text, ",;\t\r\n\"") != NULL ? "\"" : "";
  g_string_append(out, quote);
  if (looks_like_formula(text))
    g_string_append_c(out, '\'');
  for (const char *at = text; *at != '\0'; at++) {
    if (*at == '"')
      g_string_append_c(out, '"');
    g_string_append_c(out, *at);
  }
  g_string_append(out, quote);
}

void kl_table_append_tsv(GString *out, const char *text) {
  if (looks_like_formula(text))
    g_string_append_c(out, '\'');
  for (const char *at = text; *at != '\0'; at++)
    g_string_append_c(out, strchr("\t\r\n", *at) != NULL ? ' ' : *at);
}
