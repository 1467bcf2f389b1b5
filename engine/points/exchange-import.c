#include "engine/points/exchange-import.h"

#include "engine/base/limits.h"
#include "engine/points/point-columns.h"
#include "engine/points/point-table.h"
#include "engine/points/profile.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <string.h>

enum { NAME, POSITION, DESCRIPTION, BOARD, FIELD_COUNT };

static const char *const headings[FIELD_COUNT] = { "name", "position", "description", "board" };

typedef struct {
  GString *text;
  char separator;
  guint width;
  guint cells[FIELD_COUNT];
} Layout;

static int choose_board(const KlExchangeDescription *description, const GPtrArray *rows) {
  bool is_used[UINT8_MAX + 1] = { 0 };
  for (guint i = 0; i < rows->len; i++) {
    const KlPointRow *row = rows->pdata[i];
    if (row->passport.board >= KL_FIRST_DRIVER_BOARD && kl_point_kind_is_input(row->id.kind) &&
        kl_exchange_description_find(description, row->position) != NULL)
      return row->passport.board;
    is_used[row->passport.board] = true;
  }
  for (int board = KL_FIRST_DRIVER_BOARD; board <= UINT8_MAX; board++) {
    if (!is_used[board])
      return board;
  }
  return 0;
}

static guint find_cell(const KlTable *table, GHashTable *index, int column) {
  guint cell = 0;
  while (cell < kl_table_get_width(table) &&
         kl_point_column_find(index, kl_table_get_header(table)[cell].text) != column)
    cell++;
  return cell;
}

/* Only the header grows: a row may be shorter than it. */
static Layout lay_out(KlSource *source, KlDiagnostics *diagnostics) {
  g_autoptr(GHashTable) index = kl_point_column_index();
  const KlTableShape shape = kl_point_column_shape(index);
  g_autoptr(KlTable) table = kl_table_new(source, &shape, diagnostics);
  const KlCell *header = kl_table_get_header(table);
  guint width = kl_table_get_width(table);
  Layout layout = { .text = g_string_new(kl_source_get_text(source)),
                    .separator = kl_table_get_separator(table),
                    .width = width };
  g_autoptr(GString) added = g_string_new(NULL);
  for (int field = 0; field < FIELD_COUNT; field++) {
    int column = kl_point_column_find(index, headings[field]);
    layout.cells[field] = find_cell(table, index, column);
    if (layout.cells[field] < width)
      continue;
    bool is_russian = !g_str_is_ascii(header[layout.cells[NAME]].text);
    g_string_append_printf(added, "%c%s", layout.separator,
                           kl_point_column_get_heading(column, is_russian));
    layout.cells[field] = layout.width++;
  }
  KlOrigin last = header[width - 1].origin;
  g_string_insert(layout.text, last.offset + last.length, added->str);
  if (!g_str_has_suffix(layout.text->str, "\n"))
    g_string_append_c(layout.text, '\n');
  return layout;
}

static void append_cell(const Layout *layout, const char *text) {
  gssize start = (gssize)layout->text->len;
  kl_table_append_csv(layout->text, text);
  /* A table may name a separator of its own. */
  if (layout->text->str[start] != '"' && strchr(text, layout->separator) != NULL)
    g_string_append_c(g_string_insert_c(layout->text, start, '"'), '"');
}

static void append_row(const Layout *layout, const char *const *fields) {
  for (guint cell = 0; cell < layout->width; cell++) {
    for (int field = 0; field < FIELD_COUNT; field++) {
      if (layout->cells[field] == cell)
        append_cell(layout, fields[field]);
    }
    g_string_append_c(layout->text, cell + 1 < layout->width ? layout->separator : '\n');
  }
}

static bool add_signal(KlExchangeImport *import, const Layout *layout,
                       const KlExchangeSignal *signal, KlDiagnostics *diagnostics) {
  KlPointKind kind =
      signal->type == KL_EXCHANGE_BIT ? KL_POINT_DISCRETE_INPUT : KL_POINT_ANALOG_INPUT;
  if (import->highest[kind] >= KL_MAX_POINT) {
    kl_diagnostics_error(diagnostics, signal->origin, "limit",
                         _("no number is left for this signal: those of %s end at %d"),
                         kl_point_kind_name(kind), KL_MAX_POINT);
    return false;
  }
  g_autofree char *name = kl_point_id_format((KlPointId){ kind, ++import->highest[kind] });
  g_autofree char *board = g_strdup_printf("%d", import->board);
  if (signal->type == KL_EXCHANGE_STR)
    kl_diagnostics_warning(diagnostics, signal->origin, "string-signal",
                           _("%s will be bad unless this string holds a number"), name);
  append_row(layout, (const char *[]){ name, signal->id, signal->text, board });
  import->added++;
  return true;
}

char *kl_exchange_import(KlExchangeImport *import, const KlExchangeDescription *description,
                         KlSource *table, KlDiagnostics *diagnostics) {
  g_autoptr(KlSource) source = table != NULL && kl_source_get_length(table) > 0
                                   ? kl_source_ref(table)
                                   : kl_source_new("", "name,position,description,board\n");
  g_autoptr(KlPointTable) points = kl_point_table_parse(source, diagnostics);
  if (points == NULL)
    return NULL;
  const GPtrArray *rows = kl_point_table_get_rows(points);
  if (import->board == 0)
    import->board = choose_board(description, rows);
  if (import->board == 0) {
    kl_diagnostics_error(diagnostics, kl_source_get_line(source, 1), "limit",
                         _("the table already uses every board from %d to %d"),
                         KL_FIRST_DRIVER_BOARD, UINT8_MAX);
    return NULL;
  }
  g_autoptr(GHashTable) present = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < rows->len; i++) {
    const KlPointRow *row = rows->pdata[i];
    import->highest[row->id.kind] = MAX(import->highest[row->id.kind], row->id.number);
    if (row->passport.board == import->board)
      g_hash_table_add(present, (void *)kl_exchange_description_find(description, row->position));
  }
  const Layout layout = lay_out(source, diagnostics);
  bool is_sound = true;
  for (guint i = 0; is_sound && i < description->signals->len; i++) {
    const KlExchangeSignal *signal = description->signals->pdata[i];
    if (!g_hash_table_contains(present, signal))
      is_sound = add_signal(import, &layout, signal, diagnostics);
  }
  return g_string_free(layout.text, !is_sound);
}

/* As a project in `folder` would name the file; one that is elsewhere has to be brought there. */
static char *name_in_project(const char *path, const char *folder) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GFile) parent = folder != NULL ? g_file_new_for_path(folder) : NULL;
  g_autofree char *inside = parent != NULL ? g_file_get_relative_path(parent, file) : NULL;
  return inside != NULL ? g_utf8_make_valid(inside, -1) : g_filename_display_basename(path);
}

char *kl_exchange_format_device(const KlExchangeDescription *description, int board,
                                const char *folder) {
  g_autofree char *file = name_in_project(kl_source_get_path(description->source), folder);
  const char *dot = strrchr(file, '.');
  g_autofree char *stem =
      dot != NULL && strchr(dot, '/') == NULL ? g_strndup(file, dot - file) : g_strdup(file);
  return g_markup_printf_escaped(
      "<device name=\"%s\" driver=\"exchange\" boards=\"%d\" description=\"%s\" data=\"%s.dat\"/>",
      *description->system != '\0' ? description->system : stem, board, file, stem);
}
