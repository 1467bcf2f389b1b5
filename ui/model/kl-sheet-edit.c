/* Edits of the sheet. Each fills in a draft, which then becomes the document's text at once. */
#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/source-file.h"
#include "engine/points/exchange-import.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-sheet-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* A line is a GPtrArray of cells as the file spells them; NULL is an empty one. */
typedef struct {
  KlSheet *sheet;
  GPtrArray *header;   /* a line */
  GHashTable *changed; /* KlSheetRow to its new line, which has no cells if the row is removed */
  GPtrArray *added;    /* lines */
  GHashTable *names;   /* a point's key to its KlSheetRow, once they are needed */
  uint32_t highest[KL_POINT_KIND_COUNT];
} Draft;

static GPtrArray *line_new(const KlSheetRow *row) {
  GPtrArray *line = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; row != NULL && i < row->count; i++)
    g_ptr_array_add(line, g_strndup(row->line + row->cells[i].offset, row->cells[i].length));
  return line;
}

/* A spreadsheet must still take "-0,5" for a number, so it gets no apostrophe. */
static bool is_number(const char *text) {
  KlValue value;
  return text[strspn(text, "0123456789+-.,eE")] == '\0' &&
         kl_value_parse(KL_TYPE_F64, text, &value, NULL);
}

static char *spell(const char *text, char separator) {
  GString *out = g_string_new(NULL);
  if (*text == '\0' || is_number(text))
    g_string_append(out, text);
  else
    kl_table_append_csv(out, text);
  if (out->str[0] != '"' && strchr(text, separator) != NULL)
    g_string_append_c(g_string_prepend_c(out, '"'), '"');
  return g_string_free(out, FALSE);
}

static void line_set(const Draft *draft, GPtrArray *line, guint cell, const char *text) {
  if (cell >= line->len)
    g_ptr_array_set_size(line, (int)cell + 1);
  g_free(line->pdata[cell]);
  line->pdata[cell] = spell(text, draft->sheet->separator);
}

static void append_line(const Draft *draft, GString *out, const GPtrArray *line) {
  for (guint i = 0; i < draft->header->len; i++) {
    if (i > 0)
      g_string_append_c(out, draft->sheet->separator);
    if (i < line->len && line->pdata[i] != NULL)
      g_string_append(out, line->pdata[i]);
  }
}

static Draft draft_new(KlSheet *sheet) {
  kl_sheet_catch_up(sheet);
  Draft draft = {
    .sheet = sheet,
    .header = line_new(sheet->header),
    .changed = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
    .added = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
  };
  if (draft.header->len == 0)
    line_set(&draft, draft.header, 0, kl_point_column_get_heading(KL_POINT_COLUMN_NAME, false));
  return draft;
}

static void draft_clear(Draft *draft) {
  g_ptr_array_unref(draft->header);
  g_hash_table_unref(draft->changed);
  g_ptr_array_unref(draft->added);
  g_clear_pointer(&draft->names, g_hash_table_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

static guint get_name_cell(const Draft *draft) {
  return MAX(kl_sheet_find_cell(draft->sheet, KL_POINT_COLUMN_NAME), 0);
}

static guint add_heading(Draft *draft, const char *heading) {
  line_set(draft, draft->header, draft->header->len, heading);
  return draft->header->len - 1;
}

static GPtrArray *change_row(Draft *draft, KlSheetRow *row, const KlSheetRow *like) {
  GPtrArray *line = line_new(like);
  g_hash_table_insert(draft->changed, row, line);
  return line;
}

static void *key_of(KlPointId id) { return GUINT_TO_POINTER(kl_point_id_pack(id)); }

static void index_names(Draft *draft) {
  if (draft->names != NULL)
    return;
  draft->names = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < draft->sheet->rows->len; i++) {
    KlSheetRow *row = draft->sheet->rows->pdata[i];
    KlPointId id;
    if (kl_sheet_get_id(draft->sheet, row, &id) && id.number <= KL_MAX_POINT) {
      g_hash_table_insert(draft->names, key_of(id), row);
      draft->highest[id.kind] = MAX(draft->highest[id.kind], id.number);
    }
  }
}

static KlSheetRow *find_named(Draft *draft, const char *name) {
  KlPointId id;
  index_names(draft);
  bool is_point = kl_point_id_parse(name, true, &id) && id.number <= KL_MAX_POINT;
  return is_point ? g_hash_table_lookup(draft->names, key_of(id)) : NULL;
}

static void end_line(GString *out) {
  if (out->len > 0 && out->str[out->len - 1] != '\n')
    g_string_append_c(out, '\n');
}

/* Copies the text up to the row, and puts `line` in its place. */
static void rewrite_row(const Draft *draft, GString *out, uint32_t *done, const KlSheetRow *row,
                        const GPtrArray *line) {
  const char *text = kl_source_get_text(draft->sheet->source);
  g_string_append_len(out, text + *done, row->offset - *done);
  *done = row->offset + row->length;
  if (line->len > 0)
    append_line(draft, out, line);
  else
    *done += text[*done] == '\n';
}

static void commit(const Draft *draft) {
  KlSheet *sheet = draft->sheet;
  g_autoptr(GString) out = g_string_sized_new(kl_source_get_length(sheet->source));
  uint32_t done = 0;
  if (draft->header->len > sheet->header->count)
    rewrite_row(draft, out, &done, sheet->header, draft->header);
  if (sheet->header->count == 0)
    end_line(out);
  for (guint i = 0; i < sheet->rows->len; i++) {
    const GPtrArray *line = g_hash_table_lookup(draft->changed, sheet->rows->pdata[i]);
    if (line != NULL)
      rewrite_row(draft, out, &done, sheet->rows->pdata[i], line);
  }
  g_string_append(out, kl_source_get_text(sheet->source) + done);
  for (guint i = 0; i < draft->added->len; i++) {
    end_line(out);
    append_line(draft, out, draft->added->pdata[i]);
    end_line(out);
  }
  kl_document_set_text(sheet->document, out->str);
  kl_sheet_catch_up(sheet);
}

/* Cells */

static bool is_fault_of_value(const KlDiagnostic *diagnostic) {
  static const char *const codes[] = { "bad-value",        "bad-name",      "limit",
                                       "ambiguous-number", "duplicate-row", NULL };
  return diagnostic->severity == KL_SEVERITY_ERROR && g_strv_contains(codes, diagnostic->code);
}

/* Has the reader try a table of this line alone, below the row that already has its name. */
static bool check_cell(const Draft *draft, const GPtrArray *line, guint cell,
                       const KlSheetRow *namesake, GError **error) {
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, "sep=%c\n", draft->sheet->separator);
  append_line(draft, text, draft->header);
  g_string_append_printf(text, "\n%s\n", namesake != NULL ? namesake->line : "");
  size_t offset = text->len + cell;
  for (guint i = 0; i < cell; i++)
    offset += line->pdata[i] != NULL ? strlen(line->pdata[i]) : 0;
  append_line(draft, text, line);

  g_autoptr(KlSource) source = kl_source_new("", text->str);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlPointTable) table = kl_point_table_parse(source, diagnostics);
  kl_point_table_require_numbers(table, diagnostics);
  const GPtrArray *found = kl_diagnostics_get_sorted(diagnostics);
  for (guint i = 0; i < found->len; i++) {
    const KlDiagnostic *diagnostic = found->pdata[i];
    if (diagnostic->origin.offset == offset && is_fault_of_value(diagnostic)) {
      g_autofree char *message = kl_display_diagnostic(diagnostic);
      g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, message);
      return false;
    }
  }
  return true;
}

static bool set_cell(Draft *draft, KlSheetRow *row, guint cell, const char *typed, GError **error) {
  g_autofree char *text = g_strstrip(g_strdup(typed));
  if (g_str_equal(text, kl_sheet_row_get(row, (int)cell)))
    return true;
  bool is_name = cell == get_name_cell(draft);
  if (is_name && *text == '\0') {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("the row has no name"));
    return false;
  }
  GPtrArray *line = change_row(draft, row, row);
  line_set(draft, line, cell, text);
  const KlSheetRow *namesake = is_name ? find_named(draft, text) : NULL;
  if (!check_cell(draft, line, cell, namesake != row ? namesake : NULL, error))
    return false;
  commit(draft);
  return true;
}

bool kl_sheet_set_cell(KlSheet *self, KlSheetRow *row, guint cell, const char *text,
                       GError **error) {
  g_auto(Draft) draft = draft_new(self);
  return set_cell(&draft, row, cell, text, error);
}

bool kl_sheet_set_field(KlSheet *self, KlSheetRow *row, int column, const char *text,
                        GError **error) {
  g_auto(Draft) draft = draft_new(self);
  int cell = kl_sheet_find_cell(self, column);
  if (cell < 0) {
    bool is_russian = !g_str_is_ascii(draft.header->pdata[get_name_cell(&draft)]);
    cell = (int)add_heading(&draft, kl_point_column_get_heading(column, is_russian));
  }
  return set_cell(&draft, row, cell, text, error);
}

/* Rows */

static void add_row(Draft *draft, KlPointId id, const KlSheetRow *like) {
  g_autofree char *name = kl_point_id_format(id);
  GPtrArray *line = line_new(like);
  line_set(draft, line, get_name_cell(draft), name);
  /* No two rows may have one point number. */
  int point = kl_sheet_find_cell(draft->sheet, KL_POINT_COLUMN_POINT);
  if (point >= 0)
    line_set(draft, line, (guint)point, "");
  g_ptr_array_add(draft->added, line);
}

/* Past the last number, gaps are filled. */
static bool add_next_row(Draft *draft, KlPointKind kind, const KlSheetRow *like, GError **error) {
  index_names(draft);
  KlPointId id = { kind, draft->highest[kind] };
  for (int tried = 0; tried < KL_MAX_POINT; tried++) {
    id.number = id.number % KL_MAX_POINT + 1;
    if (!g_hash_table_contains(draft->names, key_of(id))) {
      g_hash_table_insert(draft->names, key_of(id), NULL);
      draft->highest[kind] = id.number;
      add_row(draft, id, like);
      return true;
    }
  }
  g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("All %d numbers of %s are taken"), KL_MAX_POINT,
              kl_point_kind_name(kind));
  return false;
}

bool kl_sheet_add(KlSheet *self, KlPointKind kind, GError **error) {
  g_auto(Draft) draft = draft_new(self);
  if (!add_next_row(&draft, kind, NULL, error))
    return false;
  commit(&draft);
  return true;
}

bool kl_sheet_duplicate(KlSheet *self, const GPtrArray *rows, GError **error) {
  g_auto(Draft) draft = draft_new(self);
  for (guint i = 0; i < rows->len; i++) {
    KlPointId id;
    if (!kl_sheet_get_id(self, rows->pdata[i], &id)) {
      g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("Correct the row’s name first"));
      return false;
    }
    if (!add_next_row(&draft, id.kind, rows->pdata[i], error))
      return false;
  }
  commit(&draft);
  return true;
}

void kl_sheet_add_missing(KlSheet *self) {
  g_auto(Draft) draft = draft_new(self);
  index_names(&draft);
  for (guint i = 0; i < self->missing->len; i++) {
    KlPointId id = g_array_index(self->missing, KlPointId, i);
    if (!g_hash_table_contains(draft.names, key_of(id)))
      add_row(&draft, id, NULL);
  }
  g_array_set_size(self->missing, 0);
  commit(&draft);
}

void kl_sheet_remove(KlSheet *self, const GPtrArray *rows) {
  g_auto(Draft) draft = draft_new(self);
  for (guint i = 0; i < rows->len; i++)
    change_row(&draft, rows->pdata[i], NULL);
  commit(&draft);
}

void kl_sheet_undo(KlSheet *self) {
  gtk_text_buffer_undo(GTK_TEXT_BUFFER(self->document));
  kl_sheet_catch_up(self);
}

void kl_sheet_redo(KlSheet *self) {
  gtk_text_buffer_redo(GTK_TEXT_BUFFER(self->document));
  kl_sheet_catch_up(self);
}

/* Import and export */

/* The cell that takes another file's column; -1 for one with no heading. */
static int place_heading(Draft *draft, const char *heading) {
  const KlSheetRow *header = draft->sheet->header;
  int column = kl_sheet_look_up(draft->sheet, heading);
  if (*heading == '\0')
    return -1;
  if (column == KL_POINT_COLUMN_NAME)
    return (int)get_name_cell(draft);
  int cell = column >= 0 ? kl_sheet_find_cell(draft->sheet, column) : -1;
  for (guint i = 0; cell < 0 && i < header->count; i++)
    cell = kl_display_same_name(header->cells[i].text, heading) ? (int)i : -1;
  return cell >= 0 ? cell : (int)add_heading(draft, heading);
}

static void import_rows(Draft *draft, KlTable *table, KlImportMode mode) {
  guint width = kl_table_get_width(table);
  g_autofree int *places = g_new(int, width);
  guint name = 0;
  for (guint i = 0; i < width; i++) {
    places[i] = place_heading(draft, kl_table_get_header(table)[i].text);
    name = places[i] == (int)get_name_cell(draft) ? i : name;
  }
  for (const KlCell *cells; (cells = kl_table_next_row(table)) != NULL;) {
    KlSheetRow *row = mode == KL_IMPORT_MERGE ? find_named(draft, cells[name].text) : NULL;
    GPtrArray *line = row != NULL ? change_row(draft, row, row) : line_new(NULL);
    if (row == NULL)
      g_ptr_array_add(draft->added, line);
    for (guint i = 0; i < width; i++) {
      if (places[i] >= 0)
        line_set(draft, line, places[i], cells[i].text);
    }
  }
}

bool kl_sheet_import(KlSheet *self, const char *path, KlImportMode mode,
                     KlDiagnostics *diagnostics) {
  g_autoptr(KlSource) source = kl_source_read(path, KL_MAX_TABLE_BYTES, NULL, diagnostics);
  g_autoptr(KlPointTable) whole = source != NULL ? kl_point_table_parse(source, diagnostics) : NULL;
  if (whole == NULL)
    return false;
  g_auto(Draft) draft = draft_new(self);
  for (guint i = 0; mode == KL_IMPORT_REPLACE && i < self->rows->len; i++)
    change_row(&draft, self->rows->pdata[i], NULL);
  g_autoptr(KlTable) table = kl_sheet_open_table(self, source, diagnostics);
  import_rows(&draft, table, mode);
  commit(&draft);
  return true;
}

char *kl_sheet_import_signals(KlSheet *self, const char *path, KlDiagnostics *diagnostics) {
  kl_sheet_catch_up(self);
  KlExchangeImport import = { 0 };
  for (guint i = 0; i < self->missing->len; i++) {
    KlPointId id = g_array_index(self->missing, KlPointId, i);
    import.highest[id.kind] = MAX(import.highest[id.kind], id.number);
  }
  g_autoptr(KlExchangeDescription) description = kl_exchange_description_read(path, diagnostics);
  g_autofree char *text = description != NULL
                              ? kl_exchange_import(&import, description, self->source, diagnostics)
                              : NULL;
  if (text == NULL)
    return NULL;
  if (import.added > 0)
    kl_document_set_text(self->document, text);
  kl_sheet_catch_up(self);
  g_autofree char *folder = g_path_get_dirname(kl_document_get_path(self->document));
  return kl_exchange_format_device(description, import.board, folder);
}

/* Each cell is spelt anew, since the file's own may be a formula. */
static void export_row(const Draft *draft, GString *out, const KlSheetRow *row) {
  g_autoptr(GPtrArray) line = line_new(NULL);
  for (guint i = 0; i < row->count; i++)
    line_set(draft, line, i, row->cells[i].text);
  append_line(draft, out, line);
  g_string_append_c(out, '\n');
}

bool kl_sheet_export(KlSheet *self, const char *path, GError **error) {
  g_auto(Draft) draft = draft_new(self);
  if (self->flaw != NULL) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, self->flaw);
    return false;
  }
  g_autoptr(GString) out = g_string_new(NULL);
  if (strchr(",;\t", self->separator) == NULL)
    g_string_printf(out, "sep=%c\n", self->separator);
  export_row(&draft, out, self->header);
  for (guint i = 0; i < self->rows->len; i++)
    export_row(&draft, out, self->rows->pdata[i]);
  /* Without the mark, Excel takes UTF-8 for a code page. */
  const KlTextFormat format = { .has_bom = true, .line_end = KL_LINE_END_CRLF };
  return kl_text_write(path, out->str, format, error);
}
