#include "ui/bench/kl-library-list.h"

#include "ui/bench/kl-library-search.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlLibraryList {
  AdwBin parent_instance;
  GtkEditable *search;
  GtkListBox *rows;
  GtkAdjustment *scroll;
  char *query; /* that the rows show */
  const KlFunction *current;
  bool is_filling;
};

G_DEFINE_FINAL_TYPE(KlLibraryList, kl_library_list, ADW_TYPE_BIN)

static const KlEntry *get_entry(gpointer row) { return g_object_get_data(row, "kl-entry"); }

static GtkWidget *new_row(const KlEntry *entry) {
  GtkWidget *names = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  for (char **name = entry->names; *name != NULL; name++) {
    GtkWidget *label = kl_parts_new_label(*name, name == entry->names ? "kl-name" : "dim-label");
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    gtk_box_append(GTK_BOX(names), label);
  }
  if (entry->dialect != KL_DIALECT_KRUGOL) {
    GtkWidget *language = kl_parts_new_label(kl_dialect_name(entry->dialect), "caption accent");
    g_object_set(language, "hexpand", TRUE, "halign", GTK_ALIGN_END, NULL);
    gtk_box_append(GTK_BOX(names), language);
  }
  GtkWidget *summary = kl_parts_new_label(_(entry->function->summary), "caption dim-label");
  gtk_label_set_ellipsize(GTK_LABEL(summary), PANGO_ELLIPSIZE_END);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(box), names);
  gtk_box_append(GTK_BOX(box), summary);
  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "tooltip-text",
                                _(entry->function->summary), NULL);
  g_object_set_data(G_OBJECT(row), "kl-entry", (gpointer)entry);
  return row;
}

static void update_header(GtkListBoxRow *row, GtkListBoxRow *before, gpointer data) {
  KlLibraryList *self = data;
  const char *group = get_entry(row)->function->group;
  bool starts_group = self->query[0] == '\0' &&
                      (before == NULL || !g_str_equal(get_entry(before)->function->group, group));
  gtk_list_box_row_set_header(row,
                              starts_group ? kl_parts_new_label(_(group), "kl-section") : NULL);
}

static void fill(KlLibraryList *self) {
  g_free(self->query);
  self->query = g_strdup(gtk_editable_get_text(self->search));
  self->is_filling = true;
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->rows, 0)) != NULL;)
    gtk_list_box_remove(self->rows, GTK_WIDGET(row));
  g_autoptr(GPtrArray) entries = kl_library_search(self->query);
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *entry = entries->pdata[i];
    GtkWidget *row = new_row(entry);
    gtk_list_box_append(self->rows, row);
    if (entry->function == self->current && entry->variant == NULL)
      gtk_list_box_select_row(self->rows, GTK_LIST_BOX_ROW(row));
  }
  self->is_filling = false;
  gtk_adjustment_set_value(self->scroll, 0);
}

static void on_search_changed(KlLibraryList *self) {
  if (!g_str_equal(self->query, gtk_editable_get_text(self->search)))
    fill(self);
}

static void on_row_selected(KlLibraryList *self, GtkListBoxRow *row) {
  if (row == NULL || self->is_filling)
    return;
  self->current = get_entry(row)->function;
  gtk_widget_activate_action(GTK_WIDGET(self), "win.function", "(us)",
                             (guint)get_entry(row)->dialect, get_entry(row)->names[0]);
}

static void choose_first(KlLibraryList *self) {
  /* The entry tells of a change only after a delay. */
  on_search_changed(self);
  GtkListBoxRow *first = gtk_list_box_get_row_at_index(self->rows, 0);
  if (first == NULL)
    return;
  gtk_list_box_unselect_all(self->rows);
  gtk_list_box_select_row(self->rows, first);
  gtk_widget_grab_focus(GTK_WIDGET(first));
}

static gboolean on_key_pressed(KlLibraryList *self, guint key) {
  if (key == GDK_KEY_Down)
    choose_first(self);
  return key == GDK_KEY_Down;
}

static void on_stop_search(KlLibraryList *self) { gtk_editable_set_text(self->search, ""); }

void kl_library_list_start_search(KlLibraryList *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->search));
  gtk_editable_select_region(self->search, 0, -1);
}

/* New rows have no places until they are laid out. */
static gboolean scroll_to_selected(GtkWidget *widget, GdkFrameClock *clock, gpointer unused) {
  KlLibraryList *self = KL_LIBRARY_LIST(widget);
  GtkWidget *row = GTK_WIDGET(gtk_list_box_get_selected_row(self->rows));
  graphene_rect_t bounds;
  if (row == NULL)
    return G_SOURCE_REMOVE;
  if (gtk_widget_get_height(row) == 0 ||
      !gtk_widget_compute_bounds(row, GTK_WIDGET(self->rows), &bounds))
    return G_SOURCE_CONTINUE;
  gtk_adjustment_set_value(self->scroll,
                           bounds.origin.y - gtk_adjustment_get_page_size(self->scroll) / 3);
  return G_SOURCE_REMOVE;
}

void kl_library_list_reveal(KlLibraryList *self, const KlFunction *function) {
  self->current = function;
  on_stop_search(self);
  fill(self);
  gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_to_selected, NULL, NULL);
}

static void kl_library_list_finalize(GObject *object) {
  g_free(KL_LIBRARY_LIST(object)->query);
  G_OBJECT_CLASS(kl_library_list_parent_class)->finalize(object);
}

static void kl_library_list_class_init(KlLibraryListClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = kl_library_list_finalize;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/bench/kl-library-list.ui");
  gtk_widget_class_bind_template_child(widget_class, KlLibraryList, search);
  gtk_widget_class_bind_template_child(widget_class, KlLibraryList, rows);
  gtk_widget_class_bind_template_child(widget_class, KlLibraryList, scroll);
  gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_stop_search);
  gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
  gtk_widget_class_bind_template_callback(widget_class, on_row_selected);
  gtk_widget_class_bind_template_callback(widget_class, choose_first);
}

static void kl_library_list_init(KlLibraryList *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_list_box_set_header_func(self->rows, update_header, self, NULL);
  fill(self);
}
