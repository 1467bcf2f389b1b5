#include "ui/diagram/kl-stencil-list.h"

#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { MOST_FOUND = 40, MOST_IN_GROUP = 200 };

struct _KlStencilList {
  AdwBin parent_instance;
  GtkEditable *search;
  GtkListBox *rows;
  GtkAdjustment *scroll;
  GHashTable *toggled; /* the groups that are not as at first, when only the first is open */
  char *shown;         /* the words of all rows */
  bool is_palette;
};

G_DEFINE_FINAL_TYPE(KlStencilList, kl_stencil_list, ADW_TYPE_BIN)

/* NULL for a group's heading. */
static KlStencil *get_stencil(gpointer row) { return g_object_get_data(row, "kl-stencil"); }

static GtkWidget *add_label(GtkWidget *box, const char *text, const char *classes) {
  GtkWidget *label = kl_parts_new_label(text, classes);
  gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
  gtk_box_append(GTK_BOX(box), label);
  return label;
}

static void on_drag_begun(GtkDragSource *source, GdkDrag *drag, KlStencil *stencil) {
  gtk_drag_icon_set_child(GTK_DRAG_ICON(gtk_drag_icon_get_for_drag(drag)),
                          kl_parts_new_label(stencil->title, "kl-dragged"));
}

static void let_drag(GtkWidget *row, KlStencil *stencil) {
  GtkDragSource *source = gtk_drag_source_new();
  g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(KL_TYPE_STENCIL, stencil);
  gtk_drag_source_set_content(source, content);
  g_signal_connect(source, "drag-begin", G_CALLBACK(on_drag_begun), stencil);
  gtk_widget_add_controller(row, GTK_EVENT_CONTROLLER(source));
}

static void add_row(KlStencilList *self, KlStencil *stencil) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *names = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_box_append(GTK_BOX(box), names);
  add_label(names, stencil->title, "");
  if (stencil->detail != NULL)
    add_label(names, stencil->detail, "dim-label");
  bool is_element = stencil->text == NULL && stencil->entry == NULL;
  if (!is_element || !self->is_palette)
    add_label(box, stencil->summary, "caption dim-label");
  GtkWidget *row =
      g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "tooltip-text", stencil->summary, NULL);
  g_autofree char *name = g_strjoin(" ", stencil->title, stencil->detail, NULL);
  kl_parts_set_name(row, name);
  g_object_set_data_full(G_OBJECT(row), "kl-stencil", g_object_ref(stencil), g_object_unref);
  if (self->is_palette)
    let_drag(row, stencil);
  gtk_list_box_append(self->rows, row);
}

static void toggle_group(KlStencilList *self, GtkListBoxRow *heading) {
  char *group = g_object_get_data(G_OBJECT(heading), "kl-group");
  int index = gtk_list_box_row_get_index(heading);
  double scrolled = gtk_adjustment_get_value(self->scroll);
  if (!g_hash_table_remove(self->toggled, group))
    g_hash_table_add(self->toggled, group);
  g_clear_pointer(&self->shown, g_free);
  kl_stencil_list_refresh(self);
  gtk_list_box_select_row(self->rows, gtk_list_box_get_row_at_index(self->rows, index));
  gtk_widget_grab_focus(GTK_WIDGET(self->search));
  gtk_adjustment_set_value(self->scroll, scrolled);
}

static void on_heading_clicked(GtkGesture *click, int count, double x, double y,
                               KlStencilList *self) {
  gtk_gesture_set_state(click, GTK_EVENT_SEQUENCE_CLAIMED);
  toggle_group(self,
               GTK_LIST_BOX_ROW(gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(click))));
}

static void add_heading(KlStencilList *self, const char *group, bool is_open) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
  gtk_box_append(GTK_BOX(box),
                 gtk_image_new_from_icon_name(is_open ? "pan-down-symbolic" : "pan-end-symbolic"));
  add_label(box, group, "");
  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "tooltip-text", group, NULL);
  gtk_widget_add_css_class(row, "kl-heading");
  kl_parts_set_name(row, group);
  gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_EXPANDED, is_open, -1);
  g_object_set_data(G_OBJECT(row), "kl-group", (gpointer)group);
  GtkGesture *click = gtk_gesture_click_new();
  g_signal_connect(click, "released", G_CALLBACK(on_heading_clicked), self);
  gtk_widget_add_controller(row, GTK_EVENT_CONTROLLER(click));
  gtk_list_box_append(self->rows, row);
}

static void add_groups(KlStencilList *self, const GPtrArray *found) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < found->len; i++) {
    const char *group = KL_STENCIL(found->pdata[i])->group;
    if (!g_hash_table_add(seen, (gpointer)group))
      continue;
    bool is_open = (i == 0) != g_hash_table_contains(self->toggled, group);
    add_heading(self, group, is_open);
    for (guint j = i, count = 0; is_open && j < found->len && count < MOST_IN_GROUP; j++) {
      if (g_str_equal(KL_STENCIL(found->pdata[j])->group, group)) {
        add_row(self, found->pdata[j]);
        count++;
      }
    }
  }
}

static char *list_words(const char *query, const GPtrArray *found) {
  GString *words = g_string_new(query);
  for (guint i = 0; found != NULL && i < found->len; i++) {
    const KlStencil *stencil = found->pdata[i];
    g_string_append_printf(words, "\n%d %s %s", stencil->kind, stencil->title, stencil->summary);
  }
  return g_string_free(words, FALSE);
}

/* The rows are kept if they can be, since one may have the focus or be dragged. */
void kl_stencil_list_refresh(KlStencilList *self) {
  const char *query = gtk_editable_get_text(self->search);
  g_autoptr(GPtrArray) found = NULL;
  g_signal_emit_by_name(self, "search", query, &found);
  g_autofree char *former = self->shown;
  self->shown = list_words(query, found);
  if (g_strcmp0(former, self->shown) == 0)
    return;
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->rows, 0)) != NULL;)
    gtk_list_box_remove(self->rows, GTK_WIDGET(row));
  if (found != NULL && query[0] == '\0')
    add_groups(self, found);
  for (guint i = 0; found != NULL && query[0] != '\0' && i < MIN(found->len, MOST_FOUND); i++)
    add_row(self, found->pdata[i]);
  if (query[0] != '\0')
    gtk_list_box_select_row(self->rows, gtk_list_box_get_row_at_index(self->rows, 0));
}

static void on_typed(KlStencilList *self) {
  kl_stencil_list_refresh(self);
  gtk_adjustment_set_value(self->scroll, 0);
}

static void on_row_activated(KlStencilList *self, GtkListBoxRow *row) {
  if (get_stencil(row) == NULL) {
    toggle_group(self, row);
    return;
  }
  g_autoptr(KlStencil) stencil = g_object_ref(get_stencil(row));
  g_signal_emit_by_name(self, "chosen", stencil);
}

static void on_entered(KlStencilList *self) {
  if (gtk_list_box_get_selected_row(self->rows) != NULL)
    on_row_activated(self, gtk_list_box_get_selected_row(self->rows));
}

static void step(KlStencilList *self, int by) {
  GtkListBoxRow *row = gtk_list_box_get_selected_row(self->rows);
  int index = row != NULL ? gtk_list_box_row_get_index(row) + by : 0;
  row = gtk_list_box_get_row_at_index(self->rows, MAX(index, 0));
  graphene_rect_t bounds;
  if (row == NULL || !gtk_widget_compute_bounds(GTK_WIDGET(row), GTK_WIDGET(self->rows), &bounds))
    return;
  gtk_list_box_select_row(self->rows, row);
  gtk_adjustment_clamp_page(self->scroll, bounds.origin.y, bounds.origin.y + bounds.size.height);
}

/* The arrows choose while the keyboard stays in the search. */
static gboolean on_key_pressed(KlStencilList *self, guint key) {
  if (key == GDK_KEY_Escape) {
    g_signal_emit_by_name(self, "left");
  } else if (key == GDK_KEY_Up || key == GDK_KEY_Down) {
    step(self, key == GDK_KEY_Up ? -1 : 1);
    gtk_entry_grab_focus_without_selecting(GTK_ENTRY(self->search));
  } else {
    return GDK_EVENT_PROPAGATE;
  }
  return GDK_EVENT_STOP;
}

void kl_stencil_list_start(KlStencilList *self, const char *text, bool is_selected) {
  gtk_editable_set_text(self->search, text);
  kl_stencil_list_refresh(self);
  gtk_widget_grab_focus(GTK_WIDGET(self->search));
  gtk_editable_select_region(self->search, is_selected ? 0 : -1, -1);
}

static void on_icon_pressed(GtkEditable *search) { gtk_editable_set_text(search, ""); }

static void show_clear_icon(GtkEditable *search) {
  gtk_entry_set_icon_from_icon_name(GTK_ENTRY(search), GTK_ENTRY_ICON_SECONDARY,
                                    gtk_editable_get_text(search)[0] != '\0' ? "edit-clear-symbolic"
                                                                             : NULL);
}

KlStencilList *kl_stencil_list_new(const char *prompt, bool is_palette) {
  KlStencilList *self = g_object_new(KL_TYPE_STENCIL_LIST, NULL);
  self->is_palette = is_palette;
  gtk_entry_set_placeholder_text(GTK_ENTRY(self->search), prompt);
  kl_parts_set_name(self->search, prompt);
  gtk_list_box_set_activate_on_single_click(self->rows, !is_palette);
  return self;
}

static void kl_stencil_list_finalize(GObject *object) {
  g_hash_table_unref(KL_STENCIL_LIST(object)->toggled);
  g_free(KL_STENCIL_LIST(object)->shown);
  G_OBJECT_CLASS(kl_stencil_list_parent_class)->finalize(object);
}

static void kl_stencil_list_class_init(KlStencilListClass *klass) {
  const GType type = KL_TYPE_STENCIL_LIST;
  G_OBJECT_CLASS(klass)->finalize = kl_stencil_list_finalize;
  g_signal_new("search", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_POINTER, 1,
               G_TYPE_STRING);
  g_signal_new("chosen", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               KL_TYPE_STENCIL);
  g_signal_new("left", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void kl_stencil_list_init(KlStencilList *self) {
  self->toggled = g_hash_table_new(g_str_hash, g_str_equal);
  self->search =
      g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 8, "max-width-chars", 8, NULL);
  self->rows = GTK_LIST_BOX(gtk_list_box_new());
  gtk_widget_add_css_class(GTK_WIDGET(self->rows), "kl-stencils");
  kl_parts_set_name(self->rows, _("What can be added"));
  gtk_list_box_set_placeholder(self->rows, kl_parts_new_label(_("Nothing matches"), "kl-hint"));
  GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->rows, "vexpand", TRUE,
                                     "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
  self->scroll = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller));
  GtkWidget *bar = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 0, "kl-bar");
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(bar), GTK_WIDGET(self->search));
  gtk_box_append(GTK_BOX(box), bar);
  gtk_box_append(GTK_BOX(box), scroller);
  adw_bin_set_child(ADW_BIN(self), box);
  gtk_widget_set_hexpand(GTK_WIDGET(self), FALSE);

  GtkEventController *keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), self);
  gtk_widget_add_controller(GTK_WIDGET(self), keys);
  g_signal_connect(self->search, "changed", G_CALLBACK(show_clear_icon), NULL);
  g_signal_connect(self->search, "icon-press", G_CALLBACK(on_icon_pressed), NULL);
  g_signal_connect_swapped(self->search, "changed", G_CALLBACK(on_typed), self);
  g_signal_connect_swapped(self->search, "activate", G_CALLBACK(on_entered), self);
  g_signal_connect_swapped(self->rows, "row-activated", G_CALLBACK(on_row_activated), self);
}
