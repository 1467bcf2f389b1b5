#include "ui/table/kl-table-cell.h"

#include "ui/model/kl-fields.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"

struct _KlTableCell {
  AdwBin parent_instance;
  const KlTableColumn *column;
  GtkListItem *item;
  GtkLabel *label;
  KlCheckedEntry *entry; /* made by the first edit */
  KlSheetRow *edited;    /* NULL unless the entry shows */
};

G_DEFINE_FINAL_TYPE(KlTableCell, kl_table_cell, ADW_TYPE_BIN)

const KlTableColumn *kl_table_cell_get_column(KlTableCell *self) { return self->column; }
KlSheetRow *kl_table_cell_get_row(KlTableCell *self) { return gtk_list_item_get_item(self->item); }
bool kl_table_cell_is_editing(KlTableCell *self) { return self->edited != NULL; }

static char *format_text(const KlTableColumn *column, const KlSheetRow *row) {
  const char *text = kl_sheet_row_get(row, (int)column->cell);
  KlPointId id;
  bool has_name = column->choices != NULL && *text != '\0' &&
                  kl_sheet_get_id(column->sheet, row, &id) &&
                  kl_field_applies(kl_sheet_get_column(column->sheet, column->cell), id.kind);
  int choice = has_name ? kl_choices_find(column->choices, text) : -1;
  if (choice >= 0)
    return g_strdup_printf("%s · %s", text, g_array_index(column->choices, KlChoice, choice).name);
  return g_strdelimit(g_strdup(text), "\n\t", ' ');
}

void kl_table_cell_refresh(KlTableCell *self) {
  const KlSheetRow *row = kl_table_cell_get_row(self);
  if (row == NULL)
    return;
  g_autofree char *text = format_text(self->column, row);
  const KlSheetProblem *problem = kl_sheet_row_get_problem(row, (int)self->column->cell);
  bool is_error = problem != NULL && problem->severity == KL_SEVERITY_ERROR;
  kl_parts_set_text(self->label, text);
  kl_parts_set_class(GTK_WIDGET(self), "kl-error", is_error);
  kl_parts_set_class(GTK_WIDGET(self), "kl-warning", problem != NULL && !is_error);
}

static gboolean kl_table_cell_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                                            GtkTooltip *tooltip) {
  KlTableCell *self = KL_TABLE_CELL(widget);
  const KlSheetRow *row = kl_table_cell_get_row(self);
  if (row == NULL || self->edited != NULL)
    return FALSE;
  const KlSheetProblem *problem = kl_sheet_row_get_problem(row, (int)self->column->cell);
  gtk_tooltip_set_text(tooltip,
                       problem != NULL ? problem->message : gtk_label_get_text(self->label));
  return problem != NULL || pango_layout_is_ellipsized(gtk_label_get_layout(self->label));
}

/* A column view puts each cell in a widget of its own, and those in the row's. */
void kl_table_cell_focus(KlTableCell *self) {
  gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)),
                     gtk_widget_get_parent(gtk_widget_get_parent(GTK_WIDGET(self))));
}

void kl_table_cell_stop_editing(KlTableCell *self) {
  if (self->edited == NULL)
    return;
  g_clear_object(&self->edited);
  kl_checked_entry_cancel(self->entry);
  if (gtk_widget_get_focus_child(GTK_WIDGET(self)) != NULL)
    kl_table_cell_focus(self);
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->label));
}

static char *on_submit(KlTableCell *self, const char *text) {
  g_autoptr(GError) error = NULL;
  if (self->edited != NULL)
    kl_sheet_set_cell(self->column->sheet, self->edited, self->column->cell, text, &error);
  return error != NULL ? g_strdup(error->message) : NULL;
}

static void on_activate(KlTableCell *self) {
  if (!gtk_widget_has_css_class(GTK_WIDGET(self->entry), "error"))
    kl_table_cell_stop_editing(self);
}

static KlCheckedEntry *create_entry(KlTableCell *self, GtkLabel *problem) {
  KlCheckedEntry *entry =
      g_object_new(KL_TYPE_CHECKED_ENTRY, "problem-label", problem, "xalign",
                   gtk_label_get_xalign(self->label), "truncate-multiline", TRUE, NULL);
  g_signal_connect_swapped(entry, "submit", G_CALLBACK(on_submit), self);
  g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_activate), self);
  return g_object_ref_sink(entry);
}

void kl_table_cell_edit(KlTableCell *self, const char *typed, GtkLabel *problem) {
  if (self->entry == NULL)
    self->entry = create_entry(self, problem);
  g_set_object(&self->edited, kl_table_cell_get_row(self));
  GtkEditable *editable = GTK_EDITABLE(self->entry);
  kl_checked_entry_show(self->entry, kl_sheet_row_get(self->edited, (int)self->column->cell));
  kl_checked_entry_cancel(self->entry);
  gtk_editable_set_width_chars(editable, 1);
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->entry));
  gtk_widget_grab_focus(GTK_WIDGET(self->entry));
  if (typed != NULL) {
    gtk_editable_set_text(editable, typed);
    gtk_editable_set_position(editable, -1);
  }
}

KlTableCell *kl_table_cell_new(const KlTableColumn *column, GtkListItem *item) {
  KlTableCell *self = g_object_new(KL_TYPE_TABLE_CELL, "has-tooltip", TRUE, NULL);
  self->column = column;
  self->item = item;
  self->label = g_object_ref_sink(g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END,
                                               "xalign", column->is_number ? 1.0F : 0.0F, NULL));
  gtk_widget_add_css_class(GTK_WIDGET(self), "kl-cell");
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->label));
  return self;
}

static void kl_table_cell_dispose(GObject *object) {
  KlTableCell *self = KL_TABLE_CELL(object);
  g_clear_object(&self->edited);
  g_clear_object(&self->entry);
  g_clear_object(&self->label);
  G_OBJECT_CLASS(kl_table_cell_parent_class)->dispose(object);
}

static void kl_table_cell_class_init(KlTableCellClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_table_cell_dispose;
  GTK_WIDGET_CLASS(klass)->query_tooltip = kl_table_cell_query_tooltip;
}

static void kl_table_cell_init(KlTableCell *self) {}
