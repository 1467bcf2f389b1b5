#include "ui/model/kl-sheet-private.h"

#include "ui/model/kl-display.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { TYPING_PAUSE_MS = 250 };

static GType get_item_type(GListModel *model) { return KL_TYPE_SHEET_ROW; }

static guint get_n_items(GListModel *model) { return KL_SHEET(model)->rows->len; }

static gpointer get_item(GListModel *model, guint index) {
  GPtrArray *rows = KL_SHEET(model)->rows;
  return index < rows->len ? g_object_ref(rows->pdata[index]) : NULL;
}

static void list_model_init(GListModelInterface *iface) {
  iface->get_item_type = get_item_type;
  iface->get_n_items = get_n_items;
  iface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(KlSheet, kl_sheet, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

KlDocument *kl_sheet_get_document(KlSheet *self) { return self->document; }
const KlSheetRow *kl_sheet_get_header(KlSheet *self) { return self->header; }
const char *kl_sheet_get_flaw(KlSheet *self) { return self->flaw; }
guint kl_sheet_count_missing(KlSheet *self) { return self->missing->len; }

int kl_sheet_get_column(KlSheet *self, guint cell) {
  return cell < self->columns->len ? g_array_index(self->columns, int, cell) : -1;
}

int kl_sheet_find_cell(KlSheet *self, int column) {
  for (guint cell = 0; cell < self->columns->len; cell++) {
    if (kl_sheet_get_column(self, cell) == column)
      return (int)cell;
  }
  return -1;
}

bool kl_sheet_get_id(KlSheet *self, const KlSheetRow *row, KlPointId *id) {
  const char *name = kl_sheet_row_get(row, kl_sheet_find_cell(self, KL_POINT_COLUMN_NAME));
  return kl_point_id_parse(name, true, id);
}

int kl_sheet_look_up(KlSheet *self, const char *heading) {
  return kl_point_column_find(self->headings, heading);
}

KlTable *kl_sheet_open_table(KlSheet *self, KlSource *source, KlDiagnostics *diagnostics) {
  const KlTableShape shape = kl_point_column_shape(self->headings);
  return kl_table_new(source, &shape, diagnostics);
}

/* Returns whether it differs from the last. */
static bool read_header(KlSheet *self, const KlTable *table) {
  g_autoptr(KlSheetRow) old = self->header;
  self->header = g_object_new(KL_TYPE_SHEET_ROW, NULL);
  g_array_set_size(self->columns, 0);
  if (table != NULL) {
    kl_sheet_row_fill(self->header, kl_table_get_header(table), kl_table_get_width(table));
    self->separator = kl_table_get_separator(table);
  }
  for (guint i = 0; i < self->header->count; i++) {
    int column = kl_sheet_look_up(self, self->header->cells[i].text);
    g_array_append_val(self->columns, column);
  }
  return g_strcmp0(old->line, self->header->line) != 0;
}

static bool is_unchanged(const KlSheetRow *row, KlOrigin span) {
  return row->length == span.length &&
         memcmp(row->line, kl_source_get_text(span.source) + span.offset, span.length) == 0;
}

/* The old rows that the new text may still hold: those at its start are expected in the same
 * place of the list, and those at its end at the same distance from the end of the text. */
typedef struct {
  const GPtrArray *rows;
  int64_t growth;
  guint next;
} OldRows;

static KlSheetRow *find_old_row(OldRows *old, guint index, KlOrigin span) {
  if (index == old->next && index < old->rows->len && is_unchanged(old->rows->pdata[index], span))
    return old->rows->pdata[old->next++];
  for (; old->next < old->rows->len; old->next++) {
    KlSheetRow *row = old->rows->pdata[old->next];
    if (row->offset + old->growth > span.offset)
      break;
    if (row->offset + old->growth == span.offset && is_unchanged(row, span))
      return old->rows->pdata[old->next++];
  }
  return NULL;
}

static GPtrArray *read_rows(KlTable *table, OldRows *old) {
  GPtrArray *rows = g_ptr_array_new_with_free_func(g_object_unref);
  for (const KlCell *cells; table != NULL && (cells = kl_table_next_row(table)) != NULL;) {
    KlOrigin span = kl_sheet_row_measure(cells, kl_table_get_width(table));
    KlSheetRow *row = find_old_row(old, rows->len, span);
    if (row != NULL) {
      g_object_ref(row)->offset = span.offset;
    } else {
      row = g_object_new(KL_TYPE_SHEET_ROW, NULL);
      kl_sheet_row_fill(row, cells, kl_table_get_width(table));
    }
    g_ptr_array_add(rows, row);
  }
  return rows;
}

/* The old object takes the new text, so a view keeps it selected and in its place. */
static void keep_object(KlSheetRow *old, GPtrArray *rows, guint index) {
  g_autoptr(KlSheetRow) fresh = rows->pdata[index];
  KlSheetRow *row = rows->pdata[index] = g_object_ref(old);
  g_free(row->line);
  g_free(row->cells);
  g_clear_pointer(&row->haystack, g_free);
  g_clear_pointer(&row->order.key, g_free);
  row->line = g_steal_pointer(&fresh->line);
  row->cells = g_steal_pointer(&fresh->cells);
  row->count = fresh->count;
  row->offset = fresh->offset;
  row->length = fresh->length;
}

static void take_rows(KlSheet *self, GPtrArray *rows) {
  g_autoptr(GPtrArray) old = self->rows;
  self->rows = rows;
  KlListChange change = kl_display_compare_lists(old, rows);
  if (change.removed == 1 && change.added == 1)
    keep_object(old->pdata[change.position], rows, change.position);
  else if (change.removed + change.added > 0)
    g_list_model_items_changed(G_LIST_MODEL(self), change.position, change.removed, change.added);
}

static char *describe_flaw(KlDiagnostics *diagnostics) {
  const GPtrArray *flaws = kl_diagnostics_get_sorted(diagnostics);
  if (flaws->len == 0)
    return NULL;
  const KlDiagnostic *first = flaws->pdata[0];
  return g_strdup_printf(_("Line %d can be mended only as text: %s"),
                         kl_origin_get_start(first->origin).line, first->message);
}

static void read_text(KlSheet *self) {
  g_autofree char *text = kl_document_dup_text(self->document);
  g_autoptr(KlSource) old_source = self->source;
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  self->source = kl_source_new(kl_document_get_path(self->document), text);
  g_autoptr(KlTable) table = kl_sheet_open_table(self, self->source, diagnostics);
  char old_separator = self->separator;
  bool has_new_header = read_header(self, table);

  OldRows old = { .rows = self->rows, .next = self->rows->len };
  if (old_source != NULL && old_separator == self->separator) {
    old.growth = (int64_t)kl_source_get_length(self->source) - kl_source_get_length(old_source);
    old.next = 0;
  }
  GPtrArray *rows = read_rows(table, &old);
  g_free(self->flaw);
  self->flaw = describe_flaw(diagnostics);
  take_rows(self, rows);
  if (has_new_header)
    g_signal_emit_by_name(self, "header-changed");
  g_signal_emit_by_name(self, "changed");
}

void kl_sheet_catch_up(KlSheet *self) {
  if (self->timer == 0)
    return;
  g_clear_handle_id(&self->timer, g_source_remove);
  read_text(self);
}

static void on_typing_paused(void *self) { kl_sheet_catch_up(self); }

static void on_text_changed(KlSheet *self) {
  g_clear_handle_id(&self->timer, g_source_remove);
  self->timer = g_timeout_add_once(TYPING_PAUSE_MS, on_typing_paused, self);
}

static KlSheetRow *find_row_at(KlSheet *self, uint32_t offset) {
  guint low = 0;
  for (guint high = self->rows->len; low < high;) {
    guint middle = low + (high - low) / 2;
    KlSheetRow *row = self->rows->pdata[middle];
    if (offset < row->offset)
      high = middle;
    else if (offset > row->offset + row->length)
      low = middle + 1;
    else
      return row;
  }
  return NULL;
}

KlSheetRow *kl_sheet_locate(KlSheet *self, KlPosition position, guint *cell) {
  kl_sheet_catch_up(self);
  const char *text = kl_source_get_text(self->source);
  const char *at = text + kl_source_get_line(self->source, position.line).offset;
  for (int column = 1; column < position.column && *at != '\n' && *at != '\0'; column++)
    at = g_utf8_next_char(at);
  KlSheetRow *row = find_row_at(self, at - text);
  if (row != NULL)
    *cell = kl_sheet_row_find_cell(row, at - text);
  return row;
}

static void mark_problems(KlSheet *self, const GPtrArray *diagnostics) {
  for (guint i = 0; i < self->rows->len; i++)
    g_clear_pointer(&((KlSheetRow *)self->rows->pdata[i])->problems, g_array_unref);
  const KlSource *same = NULL;
  for (guint i = 0; i < diagnostics->len; i++) {
    const KlDiagnostic *diagnostic = diagnostics->pdata[i];
    const KlSource *source = diagnostic->origin.source;
    if (source == NULL || (source != same && !g_str_equal(kl_source_get_text(source),
                                                          kl_source_get_text(self->source))))
      continue;
    same = source;
    KlSheetRow *row = find_row_at(self, diagnostic->origin.offset);
    if (row != NULL)
      kl_sheet_row_add_problem(row, diagnostic);
  }
}

static void list_missing(KlSheet *self, const KlTree *tree) {
  g_array_set_size(self->missing, 0);
  /* A table with errors gives the tree no rows at all. */
  for (guint i = 0; tree != NULL && tree->points != NULL && i < tree->variables->len; i++) {
    const KlVariable *variable = tree->variables->pdata[i];
    if (variable->storage == KL_STORAGE_POINT && variable->point->row == NULL)
      g_array_append_val(self->missing, variable->point->id);
  }
  g_array_sort(self->missing, kl_point_id_compare);
}

void kl_sheet_set_build(KlSheet *self, const KlBuild *build) {
  kl_sheet_catch_up(self);
  mark_problems(self, kl_diagnostics_get_sorted(build->diagnostics));
  list_missing(self, build->tree);
  g_signal_emit_by_name(self, "changed");
}

KlSheet *kl_sheet_new(KlDocument *document) {
  KlSheet *self = g_object_new(KL_TYPE_SHEET, NULL);
  self->document = g_object_ref(document);
  g_signal_connect_object(document, "changed", G_CALLBACK(on_text_changed), self,
                          G_CONNECT_SWAPPED);
  read_text(self);
  return self;
}

static void kl_sheet_finalize(GObject *object) {
  KlSheet *self = KL_SHEET(object);
  g_clear_handle_id(&self->timer, g_source_remove);
  g_object_unref(self->document);
  g_object_unref(self->header);
  kl_source_unref(self->source);
  g_hash_table_unref(self->headings);
  g_array_unref(self->columns);
  g_array_unref(self->missing);
  g_ptr_array_unref(self->rows);
  g_free(self->flaw);
  G_OBJECT_CLASS(kl_sheet_parent_class)->finalize(object);
}

static void kl_sheet_class_init(KlSheetClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_sheet_finalize;
  g_signal_new("changed", KL_TYPE_SHEET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("header-changed", KL_TYPE_SHEET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void kl_sheet_init(KlSheet *self) {
  self->headings = kl_point_column_index();
  self->header = g_object_new(KL_TYPE_SHEET_ROW, NULL);
  self->columns = g_array_new(FALSE, FALSE, sizeof(int));
  self->missing = g_array_new(FALSE, FALSE, sizeof(KlPointId));
  self->rows = g_ptr_array_new_with_free_func(g_object_unref);
  self->separator = ',';
}
