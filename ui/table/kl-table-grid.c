#include "ui/table/kl-table-grid.h"

#include "engine/points/point-table.h"
#include "ui/model/kl-display.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"
#include "ui/table/kl-table-cell.h"
#include "ui/table/kl-table-reading.h"

enum {
  NUMBER_CHARS = 6,
  UNKNOWN_CHARS = 12,
  MAX_TITLE_CHARS = 24,
  CHAR_WIDTH = 8,
  CELL_PADDING = 16
};
/* Each column costs some 200 widgets. The reader's own are shown however many others there are. */
enum { MAX_UNKNOWN_COLUMNS = 30 };

struct _KlTableGrid {
  AdwBin parent_instance;
  KlSheet *sheet;
  KlRunModel *run;
  const KlProfile *profile;
  GtkLabel *problem;
  GtkColumnView *view;
  GtkFilter *filter;
  GtkSelectionModel *selection;
  GStrv words;
  GHashTable *cells; /* the KlTableCell widgets in use */
  GArray *shown;     /* guint: the cell of the header that each column shows */
  guint current;     /* the one of those that the keys act on */
  guint tidy_source;
};

G_DEFINE_FINAL_TYPE(KlTableGrid, kl_table_grid, ADW_TYPE_BIN)

guint kl_table_grid_count_shown(KlTableGrid *self) {
  return g_list_model_get_n_items(G_LIST_MODEL(self->selection));
}

/* The sheet keeps it alive. */
static KlSheetRow *get_row(KlTableGrid *self, guint position) {
  g_autoptr(KlSheetRow) row = g_list_model_get_item(G_LIST_MODEL(self->selection), position);
  return row;
}

GPtrArray *kl_table_grid_list_selected(KlTableGrid *self) {
  g_autoptr(GtkBitset) selected = gtk_selection_model_get_selection(self->selection);
  GPtrArray *rows = g_ptr_array_new_with_free_func(g_object_unref);
  GtkBitsetIter iter;
  guint position;
  for (bool has_more = gtk_bitset_iter_init_first(&iter, selected, &position); has_more;
       has_more = gtk_bitset_iter_next(&iter, &position))
    g_ptr_array_add(rows, g_object_ref(get_row(self, position)));
  return rows;
}

KlSheetRow *kl_table_grid_get_current(KlTableGrid *self) {
  g_autoptr(GtkBitset) selected = gtk_selection_model_get_selection(self->selection);
  return gtk_bitset_get_size(selected) == 1 ? get_row(self, gtk_bitset_get_minimum(selected))
                                            : NULL;
}

/* Cells */

static void refresh_cell(void *cell, void *unused, void *data) {
  const KlTableGrid *self = data;
  kl_table_cell_refresh(cell);
  kl_parts_set_class(cell, "kl-current", kl_table_cell_get_column(cell)->cell == self->current);
}

static void refresh_cells(KlTableGrid *self) {
  g_hash_table_foreach(self->cells, refresh_cell, self);
}

static KlTableCell *find_current_cell(KlTableGrid *self, const KlSheetRow *row) {
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, self->cells);
  for (void *cell; g_hash_table_iter_next(&iter, &cell, NULL);) {
    if (kl_table_cell_get_row(cell) == row && kl_table_cell_get_column(cell)->cell == self->current)
      return cell;
  }
  return NULL;
}

static void set_current(KlTableGrid *self, guint cell) {
  self->current = cell;
  refresh_cells(self);
  GListModel *columns = gtk_column_view_get_columns(self->view);
  int x = 0;
  for (guint i = 0; i < g_list_model_get_n_items(columns); i++) {
    g_autoptr(GtkColumnViewColumn) column = g_list_model_get_item(columns, i);
    const KlTableColumn *shared = g_object_get_data(G_OBJECT(column), "kl-column");
    int width = gtk_column_view_column_get_visible(column)
                    ? gtk_column_view_column_get_fixed_width(column)
                    : 0;
    if (shared != NULL && shared->cell == cell)
      gtk_adjustment_clamp_page(gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(self->view)), x,
                                x + width);
    x += width;
  }
}

static void go_to_position(KlTableGrid *self, guint position) {
  gtk_selection_model_select_item(self->selection, position, TRUE);
  /* GTK 4.8 has no call for this, but the list inside the column view has an action. */
  gtk_widget_activate_action(gtk_widget_get_last_child(GTK_WIDGET(self->view)),
                             "list.scroll-to-item", "u", position);
  KlTableCell *cell = find_current_cell(self, get_row(self, position));
  if (cell != NULL)
    kl_table_cell_focus(cell);
}

bool kl_table_grid_go_to(KlTableGrid *self, KlSheetRow *row, guint cell) {
  for (guint i = kl_table_grid_count_shown(self); i-- > 0;) {
    if (get_row(self, i) == row) {
      set_current(self, cell);
      go_to_position(self, i);
      return true;
    }
  }
  return false;
}

void kl_table_grid_remove_selected(KlTableGrid *self) {
  g_autoptr(GtkBitset) selected = gtk_selection_model_get_selection(self->selection);
  g_autoptr(GPtrArray) rows = kl_table_grid_list_selected(self);
  guint first = gtk_bitset_get_minimum(selected);
  kl_sheet_remove(self->sheet, rows);
  if (rows->len > 0 && kl_table_grid_count_shown(self) > 0)
    go_to_position(self, MIN(first, kl_table_grid_count_shown(self) - 1));
}

static void edit(KlTableGrid *self, KlTableCell *cell, const char *typed) {
  const KlTableColumn *shared = kl_table_cell_get_column(cell);
  int column = kl_sheet_get_column(self->sheet, shared->cell);
  KlPointId id;
  if (typed == NULL && shared->choices != NULL &&
      kl_sheet_get_id(self->sheet, kl_table_cell_get_row(cell), &id) &&
      kl_field_applies(column, id.kind))
    g_signal_emit_by_name(self, "choose", column);
  else
    kl_table_cell_edit(cell, typed, self->problem);
}

/* An entry that has lost the focus has submitted its text. A refused one stays to be mended. */
static void close_idle_entries(void *data) {
  KlTableGrid *self = data;
  self->tidy_source = 0;
  g_autoptr(GList) cells = g_hash_table_get_keys(self->cells);
  for (const GList *link = cells; link != NULL; link = link->next) {
    if (gtk_widget_get_focus_child(link->data) == NULL &&
        !gtk_widget_has_css_class(adw_bin_get_child(link->data), "error"))
      kl_table_cell_stop_editing(link->data);
  }
}

static void on_focus_moved(KlTableGrid *self) {
  if (self->tidy_source == 0)
    self->tidy_source = g_idle_add_once(close_idle_entries, self);
}

static void on_pressed(KlTableGrid *self, int presses, double x, double y, GtkGesture *gesture) {
  GtkWidget *picked = gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT);
  void *cell = picked != NULL ? gtk_widget_get_ancestor(picked, KL_TYPE_TABLE_CELL) : NULL;
  if (cell == NULL || kl_table_cell_is_editing(cell))
    return;
  set_current(self, kl_table_cell_get_column(cell)->cell);
  if (presses == 2) {
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    edit(self, cell, NULL);
  }
}

/* Keys */

static void move_across(KlTableGrid *self, int step) {
  for (guint i = 0; i < self->shown->len; i++) {
    if (g_array_index(self->shown, guint, i) == self->current && i + step < self->shown->len) {
      set_current(self, g_array_index(self->shown, guint, i + step));
      return;
    }
  }
}

static bool on_key_in_entry(KlTableGrid *self, KlTableCell *cell, guint key) {
  bool is_tab = key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab;
  bool is_arrow = key == GDK_KEY_Up || key == GDK_KEY_Down;
  if (key != GDK_KEY_Escape && !is_tab && !is_arrow)
    return false;
  if (key != GDK_KEY_Escape && !kl_checked_entry_submit_focused(GTK_WIDGET(self)))
    return true;
  kl_table_cell_stop_editing(cell);
  if (is_tab)
    move_across(self, key == GDK_KEY_Tab ? 1 : -1);
  g_autoptr(GtkBitset) selected = gtk_selection_model_get_selection(self->selection);
  guint next = gtk_bitset_get_minimum(selected) + (key == GDK_KEY_Up ? -1 : 1);
  if (is_arrow && next < kl_table_grid_count_shown(self))
    go_to_position(self, next);
  return true;
}

static bool on_key_in_row(KlTableGrid *self, guint key) {
  KlSheetRow *row = kl_table_grid_get_current(self);
  KlTableCell *cell = row != NULL ? find_current_cell(self, row) : NULL;
  gunichar character = gdk_keyval_to_unicode(key);
  char typed[8] = "";
  g_unichar_to_utf8(character, typed);
  if (key == GDK_KEY_Left || key == GDK_KEY_Right)
    move_across(self, key == GDK_KEY_Left ? -1 : 1);
  else if (key == GDK_KEY_Delete)
    kl_table_grid_remove_selected(self);
  else if (cell != NULL && (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_F2))
    edit(self, cell, NULL);
  else if (cell != NULL && (g_unichar_isgraph(character) || key == GDK_KEY_BackSpace))
    edit(self, cell, key == GDK_KEY_BackSpace ? "" : typed);
  else
    return false;
  return true;
}

static gboolean on_key(KlTableGrid *self, guint key, guint code, GdkModifierType modifiers) {
  GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)));
  if (focus == NULL || modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
    return FALSE;
  void *cell = gtk_widget_get_ancestor(focus, KL_TYPE_TABLE_CELL);
  return cell != NULL ? on_key_in_entry(self, cell, key) : on_key_in_row(self, key);
}

/* Columns */

static void on_setup(GObject *factory, GtkListItem *item) {
  gtk_list_item_set_child(
      item, GTK_WIDGET(kl_table_cell_new(g_object_get_data(factory, "kl-column"), item)));
}

static void on_bind(KlTableGrid *self, GtkListItem *item) {
  g_hash_table_add(self->cells, gtk_list_item_get_child(item));
  refresh_cell(gtk_list_item_get_child(item), NULL, self);
}

static void on_unbind(KlTableGrid *self, GtkListItem *item) {
  kl_table_cell_stop_editing(KL_TABLE_CELL(gtk_list_item_get_child(item)));
  g_hash_table_remove(self->cells, gtk_list_item_get_child(item));
}

static int compare_rows(const void *a, const void *b, void *cell) {
  return kl_sheet_row_compare((KlSheetRow *)a, (KlSheetRow *)b, GPOINTER_TO_UINT(cell));
}

static void free_column(void *data) {
  KlTableColumn *column = data;
  g_clear_pointer(&column->choices, g_array_unref);
  g_free(column);
}

static void add_column(KlTableGrid *self, guint cell, KlSheetField field) {
  KlTableColumn *shared = g_new(KlTableColumn, 1);
  *shared = (KlTableColumn){
    .sheet = self->sheet,
    .cell = cell,
    .choices = field.column >= 0 ? kl_field_list_choices(field.column, self->profile) : NULL,
    .is_number = field.width == 0,
  };
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_object_set_data_full(G_OBJECT(factory), "kl-column", shared, free_column);
  g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
  g_signal_connect_object(factory, "bind", G_CALLBACK(on_bind), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(factory, "unbind", G_CALLBACK(on_unbind), self, G_CONNECT_SWAPPED);

  g_autoptr(GtkColumnViewColumn) column = gtk_column_view_column_new(field.title, factory);
  g_autoptr(GtkSorter) sorter =
      GTK_SORTER(gtk_custom_sorter_new(compare_rows, GUINT_TO_POINTER(cell), NULL));
  int title_chars = (int)MIN(g_utf8_strlen(field.title, -1), MAX_TITLE_CHARS);
  int chars = MAX(shared->is_number ? NUMBER_CHARS : field.width, title_chars);
  g_object_set_data(G_OBJECT(column), "kl-column", shared);
  g_object_set(column, "sorter", sorter, "resizable", TRUE, "fixed-width",
               chars * CHAR_WIDTH + CELL_PADDING, NULL);
  gtk_column_view_append_column(self->view, column);
  g_array_append_val(self->shown, cell);
}

static void clear_columns(KlTableGrid *self) {
  GListModel *columns = gtk_column_view_get_columns(self->view);
  gtk_column_view_sort_by_column(self->view, NULL, GTK_SORT_ASCENDING);
  for (guint i = g_list_model_get_n_items(columns); i-- > 0;) {
    g_autoptr(GtkColumnViewColumn) column = g_list_model_get_item(columns, i);
    gtk_column_view_column_set_factory(column, NULL);
    gtk_column_view_remove_column(self->view, column);
  }
  g_hash_table_remove_all(self->cells);
  g_array_set_size(self->shown, 0);
}

static void make_columns(KlTableGrid *self) {
  const KlSheetRow *header = kl_sheet_get_header(self->sheet);
  guint unknown = 0;
  clear_columns(self);
  for (guint cell = 0; cell < header->count; cell++) {
    int column = kl_sheet_get_column(self->sheet, cell);
    const char *heading = header->cells[cell].text;
    if (column >= 0 && kl_sheet_find_cell(self->sheet, column) == (int)cell)
      add_column(self, cell, kl_field_describe(column));
    else if (*heading != '\0' && unknown++ < MAX_UNKNOWN_COLUMNS)
      add_column(self, cell, (KlSheetField){ -1, KL_SUBJECT_OTHER, heading, UNKNOWN_CHARS });
  }
  g_autoptr(GtkColumnViewColumn) live = kl_table_reading_new_column(self->sheet, self->run);
  gtk_column_view_insert_column(self->view, MIN(self->shown->len, 1), live);
  if (self->shown->len > 0 && self->current >= header->count)
    set_current(self, g_array_index(self->shown, guint, 0));
}

void kl_table_grid_set_profile(KlTableGrid *self, const KlProfile *profile) {
  if (profile == self->profile)
    return;
  self->profile = profile;
  make_columns(self);
}

/* Rows */

static gboolean is_found(void *row, void *data) {
  return kl_sheet_row_matches(row, KL_TABLE_GRID(data)->words);
}

void kl_table_grid_set_search(KlTableGrid *self, const char *text) {
  g_auto(GStrv) old = self->words;
  self->words = kl_display_split_search(text);
  if (!g_strv_equal((const char *const *)old, (const char *const *)self->words))
    gtk_filter_changed(self->filter, GTK_FILTER_CHANGE_DIFFERENT);
}

static void announce(KlTableGrid *self) { g_signal_emit_by_name(self, "changed"); }

KlTableGrid *kl_table_grid_new(KlSheet *sheet, KlRunModel *run, const KlProfile *profile,
                               GtkLabel *problem) {
  KlTableGrid *self = g_object_new(KL_TYPE_TABLE_GRID, NULL);
  self->sheet = g_object_ref(sheet);
  self->run = g_object_ref(run);
  self->problem = problem;
  self->current = G_MAXUINT;
  kl_table_grid_set_profile(self, profile);

  self->filter = GTK_FILTER(gtk_custom_filter_new(is_found, self, NULL));
  void *sorted = gtk_sort_list_model_new(G_LIST_MODEL(g_object_ref(sheet)),
                                         g_object_ref(gtk_column_view_get_sorter(self->view)));
  void *found = gtk_filter_list_model_new(sorted, self->filter);
  self->selection = GTK_SELECTION_MODEL(gtk_multi_selection_new(found));
  gtk_column_view_set_model(self->view, self->selection);
  kl_parts_listen(self->selection, self, G_CALLBACK(announce), "selection-changed", "items-changed",
                  NULL);
  kl_parts_listen(sheet, self, G_CALLBACK(make_columns), "header-changed", NULL);
  kl_parts_listen(sheet, self, G_CALLBACK(refresh_cells), "changed", NULL);
  return self;
}

/* To Tab it is one stop, not one for each of thousands of rows. */
static gboolean kl_table_grid_focus(GtkWidget *widget, GtkDirectionType direction) {
  if (direction != GTK_DIR_TAB_FORWARD && direction != GTK_DIR_TAB_BACKWARD)
    return GTK_WIDGET_CLASS(kl_table_grid_parent_class)->focus(widget, direction);
  return gtk_widget_get_focus_child(widget) == NULL && gtk_widget_grab_focus(widget);
}

static gboolean kl_table_grid_grab_focus(GtkWidget *widget) {
  KlTableGrid *self = KL_TABLE_GRID(widget);
  g_autoptr(GtkBitset) selected = gtk_selection_model_get_selection(self->selection);
  if (kl_table_grid_count_shown(self) == 0)
    return FALSE;
  go_to_position(self, gtk_bitset_is_empty(selected) ? 0 : gtk_bitset_get_minimum(selected));
  return TRUE;
}

static void kl_table_grid_root(GtkWidget *widget) {
  GTK_WIDGET_CLASS(kl_table_grid_parent_class)->root(widget);
  g_signal_connect_swapped(gtk_widget_get_root(widget), "notify::focus-widget",
                           G_CALLBACK(on_focus_moved), widget);
}

static void kl_table_grid_unroot(GtkWidget *widget) {
  g_signal_handlers_disconnect_by_data(gtk_widget_get_root(widget), widget);
  g_clear_handle_id(&KL_TABLE_GRID(widget)->tidy_source, g_source_remove);
  GTK_WIDGET_CLASS(kl_table_grid_parent_class)->unroot(widget);
}

static void kl_table_grid_dispose(GObject *object) {
  KlTableGrid *self = KL_TABLE_GRID(object);
  if (self->selection != NULL) {
    g_signal_handlers_disconnect_by_data(self->selection, self);
    g_signal_handlers_disconnect_by_data(self->sheet, self);
    gtk_column_view_set_model(self->view, NULL);
  }
  g_clear_object(&self->selection);
  G_OBJECT_CLASS(kl_table_grid_parent_class)->dispose(object);
}

static void kl_table_grid_finalize(GObject *object) {
  KlTableGrid *self = KL_TABLE_GRID(object);
  g_object_unref(self->sheet);
  g_object_unref(self->run);
  g_strfreev(self->words);
  g_hash_table_unref(self->cells);
  g_array_unref(self->shown);
  G_OBJECT_CLASS(kl_table_grid_parent_class)->finalize(object);
}

static void kl_table_grid_class_init(KlTableGridClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_table_grid_dispose;
  G_OBJECT_CLASS(klass)->finalize = kl_table_grid_finalize;
  GTK_WIDGET_CLASS(klass)->focus = kl_table_grid_focus;
  GTK_WIDGET_CLASS(klass)->grab_focus = kl_table_grid_grab_focus;
  GTK_WIDGET_CLASS(klass)->root = kl_table_grid_root;
  GTK_WIDGET_CLASS(klass)->unroot = kl_table_grid_unroot;
  g_signal_new("changed", KL_TYPE_TABLE_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
  g_signal_new("choose", KL_TYPE_TABLE_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_INT);
}

static void capture(KlTableGrid *self, void *controller, const char *signal, GCallback callback) {
  gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(controller, signal, callback, self);
  gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

static void kl_table_grid_init(KlTableGrid *self) {
  self->words = kl_display_split_search("");
  self->cells = g_hash_table_new(NULL, NULL);
  self->shown = g_array_new(FALSE, FALSE, sizeof(guint));
  self->view = g_object_new(GTK_TYPE_COLUMN_VIEW, "show-column-separators", TRUE,
                            "show-row-separators", TRUE, "reorderable", FALSE, NULL);
  adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view,
                                                "hexpand", TRUE, "vexpand", TRUE, NULL));
  capture(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_pressed));
  capture(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
}
