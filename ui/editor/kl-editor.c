#include "ui/editor/kl-editor.h"

#include "ui/editor/kl-search-bar.h"
#include "ui/model/kl-marks.h"

#include <glib/gi18n-lib.h>

struct _KlEditor {
  AdwBin parent_instance;
  KlDocument *document;
  KlSourceView *view;
  KlSearchBar *search_bar;
  GtkLabel *problem_label, *position_label, *format_label;
  GtkMenuButton *position_button;
  GtkEditable *line_entry;
  GMenuModel *program_menu;
};

G_DEFINE_FINAL_TYPE(KlEditor, kl_editor, ADW_TYPE_BIN)

KlDocument *kl_editor_get_document(KlEditor *self) { return self->document; }

void kl_editor_go_to(KlEditor *self, KlPosition position) {
  GtkTextIter iter = kl_document_get_iter(self->document, position);
  if (position.column == 0)
    kl_document_skip_indent(&iter);
  gtk_text_buffer_place_cursor(GTK_TEXT_BUFFER(self->document), &iter);
  kl_source_view_reveal_cursor(self->view);
}

void kl_editor_open_search(KlEditor *self, bool with_replace) {
  kl_search_bar_open(self->search_bar, with_replace);
}

void kl_editor_find_again(KlEditor *self, bool forward) {
  kl_search_bar_move(self->search_bar, forward);
}

void kl_editor_ask_for_line(KlEditor *self) { gtk_menu_button_popup(self->position_button); }

/* Takes "12" or "12:5". */
static void on_line_entered(KlEditor *self) {
  char *rest;
  guint64 line = g_ascii_strtoull(gtk_editable_get_text(self->line_entry), &rest, 10);
  guint64 column = *rest == ':' ? g_ascii_strtoull(rest + 1, NULL, 10) : 0;
  if (line == 0) {
    gtk_widget_error_bell(GTK_WIDGET(self));
    return;
  }
  gtk_menu_button_popdown(self->position_button);
  gtk_editable_set_text(self->line_entry, "");
  line = MIN(line, (guint64)gtk_text_buffer_get_line_count(GTK_TEXT_BUFFER(self->document)));
  kl_editor_go_to(self, (KlPosition){ (int)line, (int)MIN(column, G_MAXINT) });
  gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void show_status(KlEditor *self) {
  static const char *const line_ends[] = {
    [KL_LINE_END_LF] = "LF", [KL_LINE_END_CRLF] = "CRLF", [KL_LINE_END_CR] = "CR"
  };
  GtkTextIter cursor = kl_document_get_cursor(self->document);
  int line = gtk_text_iter_get_line(&cursor) + 1;
  g_autofree char *position =
      g_strdup_printf(_("Ln %d, Col %d"), line, gtk_text_iter_get_line_offset(&cursor) + 1);
  gtk_label_set_text(self->position_label, position);

  KlTextFormat format = kl_document_get_format(self->document);
  g_autofree char *format_text =
      g_strdup_printf("%s · %s", kl_encoding_name(format.encoding), line_ends[format.line_end]);
  gtk_label_set_text(self->format_label, format_text);

  /* A long line leaves no room for its message beside it. */
  KlMarkKind kind = KL_MARK_ERROR;
  const char *message = kl_marks_get_problem(self->document, line, &kind);
  gtk_label_set_text(self->problem_label, message != NULL ? message : "");
  gtk_widget_set_css_classes(
      GTK_WIDGET(self->problem_label),
      (const char *[]){ kind == KL_MARK_WARNING ? "warning" : "error", NULL });
}

KlEditor *kl_editor_new(KlDocument *document, KlRunner *runner) {
  static const char *const signals[] = { "cursor-moved", "source-mark-updated", "saved" };
  KlEditor *self = g_object_new(KL_TYPE_EDITOR, NULL);
  self->document = g_object_ref(document);
  kl_source_view_set_document(self->view, document, runner);
  kl_search_bar_set_view(self->search_bar, self->view);
  if (kl_document_get_program_language(document) != NULL)
    gtk_text_view_set_extra_menu(GTK_TEXT_VIEW(self->view), self->program_menu);
  for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_connect_swapped(document, signals[i], G_CALLBACK(show_status), self);
  show_status(self);
  return self;
}

static gboolean kl_editor_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(KL_EDITOR(widget)->view));
}

static void kl_editor_dispose(GObject *object) {
  KlEditor *self = KL_EDITOR(object);
  if (self->document != NULL)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_object(&self->document);
  G_OBJECT_CLASS(kl_editor_parent_class)->dispose(object);
}

static void kl_editor_class_init(KlEditorClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_editor_dispose;
  widget_class->grab_focus = kl_editor_grab_focus;
  g_type_ensure(KL_TYPE_SEARCH_BAR);
  g_type_ensure(KL_TYPE_SOURCE_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/editor/kl-editor.ui");
  gtk_widget_class_bind_template_child(widget_class, KlEditor, view);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, search_bar);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, problem_label);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, position_label);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, format_label);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, position_button);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, line_entry);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, program_menu);
  gtk_widget_class_bind_template_callback(widget_class, gtk_widget_grab_focus);
  gtk_widget_class_bind_template_callback(widget_class, on_line_entered);
}

static void kl_editor_init(KlEditor *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
