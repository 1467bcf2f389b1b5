#include "ui/editor/kl-search-bar.h"

#include <glib/gi18n-lib.h>

struct _KlSearchBar {
  AdwBin parent_instance;
  GtkEditable *search_entry, *replace_entry;
  GtkLabel *count_label;
  GtkToggleButton *replace_toggle;
  GtkSourceSearchSettings *settings;
  GtkSourceSearchContext *context;
  KlSourceView *view;
};

G_DEFINE_FINAL_TYPE(KlSearchBar, kl_search_bar, ADW_TYPE_BIN)

static GtkTextBuffer *get_buffer(KlSearchBar *self) {
  return gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->view));
}

static void show_count(KlSearchBar *self) {
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_selection_bounds(get_buffer(self), &start, &end);
  int count = gtk_source_search_context_get_occurrences_count(self->context);
  int position = gtk_source_search_context_get_occurrence_position(self->context, &start, &end);
  g_autofree char *text = NULL;
  if (count < 0 || gtk_source_search_settings_get_search_text(self->settings) == NULL)
    text = g_strdup("");
  else if (position > 0)
    text = g_strdup_printf(_("%d of %d"), position, count);
  else
    text = g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%d match", "%d matches", count), count);
  gtk_label_set_text(self->count_label, text);
}

static void select_match(KlSearchBar *self, const GtkTextIter *from, bool forward) {
  GtkTextIter start;
  GtkTextIter end;
  if (forward ? gtk_source_search_context_forward(self->context, from, &start, &end, NULL)
              : gtk_source_search_context_backward(self->context, from, &start, &end, NULL)) {
    gtk_text_buffer_select_range(get_buffer(self), &start, &end);
    kl_source_view_reveal_cursor(self->view);
  }
  show_count(self);
}

void kl_search_bar_move(KlSearchBar *self, bool forward) {
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_selection_bounds(get_buffer(self), &start, &end);
  select_match(self, forward ? &end : &start, forward);
}

static void on_search_changed(KlSearchBar *self) {
  GtkTextIter start;
  gtk_text_buffer_get_selection_bounds(get_buffer(self), &start, NULL);
  gtk_source_search_settings_set_search_text(self->settings,
                                             gtk_editable_get_text(self->search_entry));
  select_match(self, &start, true);
}

void kl_search_bar_open(KlSearchBar *self, bool with_replace) {
  GtkTextIter start;
  GtkTextIter end;
  if (gtk_text_buffer_get_selection_bounds(get_buffer(self), &start, &end) &&
      gtk_text_iter_get_line(&start) == gtk_text_iter_get_line(&end)) {
    g_autofree char *text = gtk_text_iter_get_text(&start, &end);
    gtk_editable_set_text(self->search_entry, text);
  }
  gtk_toggle_button_set_active(self->replace_toggle, with_replace);
  gtk_source_search_context_set_highlight(self->context, TRUE);
  gtk_widget_show(GTK_WIDGET(self));
  gtk_widget_grab_focus(GTK_WIDGET(self->search_entry));
  gtk_editable_select_region(self->search_entry, 0, -1);
}

static void on_next(KlSearchBar *self) { kl_search_bar_move(self, true); }

static void on_replace(KlSearchBar *self) {
  GtkTextIter start;
  GtkTextIter end;
  /* This does nothing unless the selection is a match. */
  gtk_text_buffer_get_selection_bounds(get_buffer(self), &start, &end);
  gtk_source_search_context_replace(self->context, &start, &end,
                                    gtk_editable_get_text(self->replace_entry), -1, NULL);
  select_match(self, &end, true);
}

static void on_replace_all(KlSearchBar *self) {
  gtk_source_search_context_replace_all(self->context, gtk_editable_get_text(self->replace_entry),
                                        -1, NULL);
}

static void on_close(KlSearchBar *self) {
  gtk_source_search_context_set_highlight(self->context, FALSE);
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
  gtk_widget_hide(GTK_WIDGET(self));
}

static void on_close_action(GtkWidget *widget, const char *action, GVariant *parameter) {
  on_close(KL_SEARCH_BAR(widget));
}

void kl_search_bar_set_view(KlSearchBar *self, KlSourceView *view) {
  self->view = view;
  self->context =
      gtk_source_search_context_new(GTK_SOURCE_BUFFER(get_buffer(self)), self->settings);
  g_signal_connect_object(self->context, "notify::occurrences-count", G_CALLBACK(show_count), self,
                          G_CONNECT_SWAPPED);
}

static void kl_search_bar_dispose(GObject *object) {
  g_clear_object(&KL_SEARCH_BAR(object)->context);
  G_OBJECT_CLASS(kl_search_bar_parent_class)->dispose(object);
}

/* Tab goes from one field to the other, past the buttons between them. */
static gboolean kl_search_bar_focus(GtkWidget *widget, GtkDirectionType direction) {
  KlSearchBar *self = KL_SEARCH_BAR(widget);
  bool is_forward = direction == GTK_DIR_TAB_FORWARD;
  GtkWidget *from = GTK_WIDGET(is_forward ? self->search_entry : self->replace_entry);
  GtkWidget *to = GTK_WIDGET(is_forward ? self->replace_entry : self->search_entry);
  if ((is_forward || direction == GTK_DIR_TAB_BACKWARD) && gtk_widget_get_mapped(to) &&
      gtk_widget_get_focus_child(from) != NULL)
    return gtk_widget_grab_focus(to);
  return GTK_WIDGET_CLASS(kl_search_bar_parent_class)->focus(widget, direction);
}

static void kl_search_bar_class_init(KlSearchBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_search_bar_dispose;
  widget_class->focus = kl_search_bar_focus;
  g_type_ensure(GTK_SOURCE_TYPE_SEARCH_SETTINGS);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/editor/kl-search-bar.ui");
  gtk_widget_class_bind_template_child(widget_class, KlSearchBar, search_entry);
  gtk_widget_class_bind_template_child(widget_class, KlSearchBar, replace_entry);
  gtk_widget_class_bind_template_child(widget_class, KlSearchBar, count_label);
  gtk_widget_class_bind_template_child(widget_class, KlSearchBar, replace_toggle);
  gtk_widget_class_bind_template_child(widget_class, KlSearchBar, settings);
  gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_next);
  gtk_widget_class_bind_template_callback(widget_class, on_replace);
  gtk_widget_class_bind_template_callback(widget_class, on_replace_all);
  gtk_widget_class_bind_template_callback(widget_class, on_close);
  gtk_widget_class_install_action(widget_class, "search.close", NULL, on_close_action);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "search.close", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Return, GDK_SHIFT_MASK,
                                      "win.find-previous", NULL);
}

static void kl_search_bar_init(KlSearchBar *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
