#include "ui/editor/kl-editor.h"

#include "engine/base/error.h"
#include "ui/editor/kl-instance-button.h"
#include "ui/editor/kl-line-notes.h"
#include "ui/editor/kl-search-bar.h"
#include "ui/model/kl-hover.h"
#include "ui/model/kl-marks.h"
#include "ui/panels/kl-break-popover.h"
#include "ui/panels/kl-focus.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-popup.h"
#include "ui/panels/kl-variable-popover.h"

#include <glib/gi18n-lib.h>

struct _KlEditor {
  AdwBin parent_instance;
  KlDocument *document;
  KlRunner *runner;
  KlSourceView *view;
  KlSearchBar *search_bar;
  KlTextViews *views;
  GtkPaned *paned;
  GtkLabel *problem_label, *position_label, *format_label;
  GtkMenuButton *position_button;
  GtkEditable *line_entry;
  GMenuModel *program_menu;
  GMenu *name_menu;
  GListModel *view_children;
};

G_DEFINE_FINAL_TYPE(KlEditor, kl_editor, ADW_TYPE_BIN)

KlDocument *kl_editor_get_document(KlEditor *self) { return self->document; }
KlTextViews *kl_editor_get_views(KlEditor *self) { return self->views; }

void kl_editor_go_to(KlEditor *self, KlPosition position) {
  GtkTextIter iter = kl_document_get_iter(self->document, position);
  if (position.column == 0)
    kl_document_skip_indent(&iter);
  gtk_text_buffer_place_cursor(GTK_TEXT_BUFFER(self->document), &iter);
  kl_source_view_reveal_cursor(self->view);
}

void kl_editor_open_search(KlEditor *self, bool with_replace) {
  kl_text_views_show_text(self->views);
  kl_search_bar_open(self->search_bar, with_replace);
}

void kl_editor_find_again(KlEditor *self, bool forward) {
  kl_search_bar_move(self->search_bar, forward);
}

void kl_editor_ask_for_line(KlEditor *self) { gtk_menu_button_popup(self->position_button); }

static int get_line(KlEditor *self) {
  GtkTextIter cursor = kl_document_get_cursor(self->document);
  return gtk_text_iter_get_line(&cursor) + 1;
}

/* In the view's coordinates, and inside it even if the text has been scrolled away. */
static GdkRectangle locate(KlEditor *self, const GtkTextIter *iter) {
  GtkTextView *view = GTK_TEXT_VIEW(self->view);
  GdkRectangle area;
  gtk_text_view_get_iter_location(view, iter, &area);
  gtk_text_view_buffer_to_window_coords(view, GTK_TEXT_WINDOW_WIDGET, area.x, area.y, &area.x,
                                        &area.y);
  area.x = CLAMP(area.x, 0, gtk_widget_get_width(GTK_WIDGET(view)) - 1);
  area.y = CLAMP(area.y, 0, gtk_widget_get_height(GTK_WIDGET(view)) - area.height);
  area.width = 1;
  return area;
}

static bool refuse_line(GError **error) {
  g_set_error_literal(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                      _("There is no statement to stop at here"));
  return false;
}

bool kl_editor_toggle_breakpoint(KlEditor *self, GError **error) {
  return kl_runner_toggle_breakpoint(self->runner, self->document, get_line(self)) ||
         refuse_line(error);
}

bool kl_editor_edit_breakpoint(KlEditor *self, GError **error) {
  KlBreakpoint start = { .path = kl_document_get_path(self->document),
                         .line =
                             kl_runner_resolve_line(self->runner, self->document, get_line(self)) };
  if (start.line == 0)
    return refuse_line(error);
  GtkTextIter iter = kl_document_get_iter(self->document, (KlPosition){ start.line, 1 });
  GdkRectangle area = locate(self, &iter);
  KlBreakList *list = kl_runner_get_breaks(self->runner);
  KlBreak *item = kl_break_find_at(self->document, start.line);
  if (item != NULL)
    kl_break_popover_edit(GTK_WIDGET(self->view), &area, list, item);
  else
    kl_break_popover_add(GTK_WIDGET(self->view), &area, list, &start);
  return true;
}

bool kl_editor_run_to_cursor(KlEditor *self, GError **error) {
  return kl_runner_run_to(self->runner, self->document, get_line(self), error);
}

static const KlInstance *find_instance(KlEditor *self) {
  GtkTextIter cursor = kl_document_get_cursor(self->document);
  return kl_live_text_find_instance(kl_runner_get_live_text(self->runner), self->document, &cursor);
}

char *kl_editor_dup_variable(KlEditor *self) {
  if (kl_document_get_program_language(self->document) == NULL)
    return NULL;
  KlWorkspace *workspace = kl_runner_get_workspace(self->runner);
  kl_workspace_catch_up(workspace);
  GtkTextIter cursor = kl_document_get_cursor(self->document);
  g_autoptr(KlSymbol) symbol = kl_hover_find_symbol(self->runner, self->document, &cursor);
  return symbol != NULL ? g_strdup(symbol->full_name) : NULL;
}

char *kl_editor_dup_name(KlEditor *self, GError **error) {
  char *variable = kl_editor_dup_variable(self);
  if (variable != NULL)
    return variable;
  const KlInstance *instance = find_instance(self);
  if (instance != NULL)
    return kl_instance_format_name(instance);
  g_set_error_literal(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                      _("Put the cursor on a variable’s name first"));
  return NULL;
}

bool kl_editor_inspect(KlEditor *self, GError **error) {
  g_autofree char *name = kl_editor_dup_name(self, error);
  GtkTextIter cursor = kl_document_get_cursor(self->document);
  GdkRectangle area = locate(self, &cursor);
  return name != NULL &&
         kl_variable_popover_open(GTK_WIDGET(self->view), &area,
                                  kl_runner_get_run_model(self->runner), name, error);
}

static void fit_menu(KlEditor *self) {
  bool is_block = find_instance(self) != NULL;
  int count = g_menu_model_get_n_items(G_MENU_MODEL(self->name_menu));
  if (count > 0 && is_block == (count == 1))
    return;
  g_menu_remove_all(self->name_menu);
  if (is_block) {
    g_menu_append(self->name_menu, _("_Watch This Block’s Memory"), "win.watch");
    return;
  }
  g_menu_append(self->name_menu, _("_Set, Force and More…"), "win.inspect");
  g_menu_append(self->name_menu, _("_Watch This Variable"), "win.watch");
  g_menu_append(self->name_menu, _("P_lot This Variable"), "win.plot");
  g_menu_append(self->name_menu, _("Wh_y Is This Value So?"), "win.why-here");
  g_menu_append(self->name_menu, _("Who _Uses This Variable?"), "win.references-here");
  g_menu_append(self->name_menu, _("Go to _Definition"), "win.go-to-definition");
}

/* The text view makes its menu when that is first wanted, and places it after adding it. */
static void on_view_children_changed(GListModel *children, guint at, guint removed, guint added) {
  g_autoptr(GObject) child = added > 0 ? g_list_model_get_item(children, at) : NULL;
  if (GTK_IS_POPOVER_MENU(child))
    g_signal_connect(child, "realize", G_CALLBACK(kl_popup_put_beside), NULL);
}

/* A long line leaves no room for its message or its values beside it. */
static void show_note(KlEditor *self) {
  KlMarkKind kind = KL_MARK_ERROR;
  const char *message = kl_marks_get_problem(self->document, get_line(self), &kind);
  g_autofree char *markup =
      message != NULL ? g_markup_escape_text(message, -1)
                      : kl_line_notes_format_values(kl_runner_get_live_text(self->runner),
                                                    self->document, get_line(self), "   ");
  if (!g_str_equal(gtk_label_get_label(self->problem_label), markup != NULL ? markup : ""))
    gtk_label_set_markup(self->problem_label, markup != NULL ? markup : "");
  kl_parts_set_class(GTK_WIDGET(self->problem_label), "warning", kind == KL_MARK_WARNING);
  kl_parts_set_class(GTK_WIDGET(self->problem_label), "error",
                     message != NULL && kind != KL_MARK_WARNING);
}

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
  show_note(self);
}

KlEditor *kl_editor_new(KlDocument *document, KlRunner *runner) {
  static const char *const signals[] = { "cursor-moved", "source-mark-updated", "saved" };
  KlEditor *self = g_object_new(KL_TYPE_EDITOR, NULL);
  self->document = g_object_ref(document);
  self->runner = g_object_ref(runner);
  kl_source_view_set_document(self->view, document, runner);
  gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(GTK_WIDGET(self->problem_label))),
                             kl_instance_button_new(runner, document),
                             GTK_WIDGET(self->problem_label));
  kl_search_bar_set_view(self->search_bar, self->view);
  kl_text_views_attach(self->views, self->paned, self->view, runner);
  if (kl_document_get_program_language(document) != NULL)
    gtk_text_view_set_extra_menu(GTK_TEXT_VIEW(self->view), self->program_menu);
  self->view_children = gtk_widget_observe_children(GTK_WIDGET(self->view));
  g_signal_connect(self->view_children, "items-changed", G_CALLBACK(on_view_children_changed),
                   NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_connect_swapped(document, signals[i], G_CALLBACK(show_status), self);
  g_signal_connect_swapped(document, "cursor-moved", G_CALLBACK(fit_menu), self);
  g_signal_connect_swapped(kl_runner_get_live_text(runner), "changed", G_CALLBACK(show_note), self);
  fit_menu(self);
  show_status(self);
  return self;
}

static gboolean kl_editor_grab_focus(GtkWidget *widget) {
  KlEditor *self = KL_EDITOR(widget);
  KlDiagramTab *diagram = kl_text_views_get_active_diagram(self->views);
  return gtk_widget_grab_focus(diagram != NULL ? GTK_WIDGET(diagram) : GTK_WIDGET(self->view));
}

/* Each renderer in a view's gutter holds a reference to the view, so it never goes by itself. */
static void destroy_view(KlEditor *self) {
  g_autoptr(GtkWidget) view = g_object_ref(GTK_WIDGET(self->view));
  gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(gtk_widget_get_parent(view)), NULL);
  g_object_run_dispose(G_OBJECT(view));
}

static void kl_editor_dispose(GObject *object) {
  KlEditor *self = KL_EDITOR(object);
  if (self->document != NULL) {
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_signal_handlers_disconnect_by_data(kl_runner_get_live_text(self->runner), self);
    g_clear_object(&self->view_children);
    destroy_view(self);
  }
  g_clear_object(&self->runner);
  g_clear_object(&self->document);
  G_OBJECT_CLASS(kl_editor_parent_class)->dispose(object);
}

static void kl_editor_class_init(KlEditorClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_editor_dispose;
  widget_class->grab_focus = kl_editor_grab_focus;
  widget_class->focus = kl_focus_in_order;
  g_type_ensure(KL_TYPE_SEARCH_BAR);
  g_type_ensure(KL_TYPE_SOURCE_VIEW);
  g_type_ensure(KL_TYPE_TEXT_VIEWS);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/editor/kl-editor.ui");
  gtk_widget_class_bind_template_child(widget_class, KlEditor, view);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, search_bar);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, views);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, paned);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, problem_label);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, position_label);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, format_label);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, position_button);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, line_entry);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, program_menu);
  gtk_widget_class_bind_template_child(widget_class, KlEditor, name_menu);
  gtk_widget_class_bind_template_callback(widget_class, gtk_widget_grab_focus);
  gtk_widget_class_bind_template_callback(widget_class, on_line_entered);
}

static void kl_editor_init(KlEditor *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
