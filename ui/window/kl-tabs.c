#include "ui/window/kl-tabs.h"

#include "ui/diagram/kl-diagram-editor.h"
#include "ui/dialogs/kl-dialogs.h"
#include "ui/mimic-editor/kl-mimic-tab.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/window/kl-saving.h"

#include <glib/gi18n-lib.h>

struct _KlTabs {
  AdwBin parent_instance;
  AdwTabView *view;
  GtkStack *stack;
  KlRunner *runner;
  AdwTabPage *closing; /* the one that a question is about */
};

G_DEFINE_FINAL_TYPE(KlTabs, kl_tabs, ADW_TYPE_BIN)

static GtkWindow *get_window(KlTabs *self) {
  return GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
}

static KlDocument *get_document(AdwTabPage *page) {
  GtkWidget *child = adw_tab_page_get_child(page);
  if (KL_IS_TABLE_TAB(child))
    return kl_sheet_get_document(kl_table_tab_get_sheet(KL_TABLE_TAB(child)));
  if (KL_IS_DIAGRAM_TAB(child))
    return kl_drawing_get_document(kl_diagram_tab_get_drawing(KL_DIAGRAM_TAB(child)));
  if (KL_IS_MIMIC_TAB(child))
    return kl_mimic_draft_get_document(kl_mimic_tab_get_draft(KL_MIMIC_TAB(child)));
  return KL_IS_EDITOR(child) ? kl_editor_get_document(KL_EDITOR(child)) : NULL;
}

GtkWidget *kl_tabs_get_current(KlTabs *self) {
  AdwTabPage *page = adw_tab_view_get_selected_page(self->view);
  return page != NULL ? adw_tab_page_get_child(page) : NULL;
}

KlDocument *kl_tabs_get_document(KlTabs *self) {
  AdwTabPage *page = adw_tab_view_get_selected_page(self->view);
  return page != NULL ? get_document(page) : NULL;
}

GPtrArray *kl_tabs_list_documents(KlTabs *self) {
  GPtrArray *documents = g_ptr_array_new();
  for (int i = 0; i < adw_tab_view_get_n_pages(self->view); i++) {
    KlDocument *document = get_document(adw_tab_view_get_nth_page(self->view, i));
    if (document != NULL)
      g_ptr_array_add(documents, document);
  }
  return documents;
}

void kl_tabs_close_current(KlTabs *self) {
  adw_tab_view_close_page(self->view, adw_tab_view_get_selected_page(self->view));
}

static void show_title(KlDocument *document, AdwTabPage *page) {
  g_autofree char *title = g_strconcat(kl_document_is_modified(document) ? "• " : "",
                                       kl_document_get_name(document), NULL);
  adw_tab_page_set_title(page, title);
}

static AdwTabPage *find_page(KlTabs *self, KlDocument *document, GType type) {
  for (int i = 0; i < adw_tab_view_get_n_pages(self->view); i++) {
    AdwTabPage *page = adw_tab_view_get_nth_page(self->view, i);
    if (get_document(page) == document && G_OBJECT_TYPE(adw_tab_page_get_child(page)) == type)
      return page;
  }
  return NULL;
}

static void *make_tab(KlTabs *self, KlDocument *document, GType type) {
  if (type == KL_TYPE_TABLE_TAB)
    return kl_table_tab_new(document, self->runner);
  if (type == KL_TYPE_DIAGRAM_TAB)
    return kl_diagram_editor_attach(kl_diagram_tab_new(document, self->runner));
  if (type == KL_TYPE_MIMIC_TAB)
    return kl_mimic_tab_new(document, self->runner);
  return kl_editor_new(document, self->runner);
}

static AdwTabPage *add_page(KlTabs *self, KlDocument *document, GType type) {
  bool is_table = type == KL_TYPE_TABLE_TAB;
  AdwTabPage *page = adw_tab_view_append(self->view, make_tab(self, document, type));
  g_autoptr(GIcon) icon = is_table ? g_themed_icon_new("x-office-spreadsheet-symbolic") : NULL;
  adw_tab_page_set_icon(page, icon);
  g_autofree char *path = kl_dialog_format_path(kl_document_get_path(document));
  g_autofree char *tooltip = g_markup_escape_text(path, -1);
  adw_tab_page_set_tooltip(page, tooltip);
  g_signal_connect_object(document, "modified-changed", G_CALLBACK(show_title), page, 0);
  show_title(document, page);
  return page;
}

static void *show_page(KlTabs *self, KlDocument *document, GType type) {
  AdwTabPage *page = find_page(self, document, type);
  if (page == NULL)
    page = add_page(self, document, type);
  adw_tab_view_set_selected_page(self->view, page);
  return adw_tab_page_get_child(page);
}

KlEditor *kl_tabs_show_text(KlTabs *self, KlDocument *document) {
  return show_page(self, document, KL_TYPE_EDITOR);
}

GtkWidget *kl_tabs_show_file(KlTabs *self, const char *path, KlPosition position) {
  g_autoptr(GError) error = NULL;
  KlWorkspace *workspace = kl_runner_get_workspace(self->runner);
  KlDocument *document = kl_workspace_get_document(workspace, path, &error);
  if (document == NULL) {
    kl_dialog_tell_cannot_open(get_window(self), path, error);
    return NULL;
  }
  if (kl_workspace_is_table(workspace, path)) {
    KlTableTab *table = show_page(self, document, KL_TYPE_TABLE_TAB);
    if (position.line == 0 || kl_table_tab_go_to(table, position))
      return GTK_WIDGET(table);
  }
  if (kl_document_is_diagram(document)) {
    KlDiagramTab *diagram = show_page(self, document, KL_TYPE_DIAGRAM_TAB);
    if (position.line == 0 || kl_diagram_tab_go_to(diagram, position))
      return GTK_WIDGET(diagram);
  }
  if (kl_document_is_mimic(document)) {
    KlMimicTab *panel = show_page(self, document, KL_TYPE_MIMIC_TAB);
    if (position.line == 0 || kl_mimic_tab_go_to(panel, position))
      return GTK_WIDGET(panel);
  }
  KlEditor *editor = kl_tabs_show_text(self, document);
  if (position.line > 0)
    kl_editor_go_to(editor, position);
  return GTK_WIDGET(editor);
}

void kl_tabs_show_pause(KlTabs *self, const char *path, int line) {
  KlDocument *document = kl_tabs_get_document(self);
  GtkWidget *tab = kl_tabs_get_current(self);
  if (!KL_IS_EDITOR(tab) || !g_str_equal(kl_document_get_path(document), path))
    tab = kl_tabs_show_file(self, path, (KlPosition){ 0 });
  if (KL_IS_EDITOR(tab))
    kl_editor_go_to(KL_EDITOR(tab), (KlPosition){ .line = line });
  else if (KL_IS_DIAGRAM_TAB(tab) && !kl_diagram_tab_show_pause(KL_DIAGRAM_TAB(tab)))
    kl_tabs_show_file(self, path, (KlPosition){ .line = line });
}

KlDiagramTab *kl_tabs_get_diagram(KlTabs *self) {
  GtkWidget *tab = kl_tabs_get_current(self);
  if (KL_IS_EDITOR(tab))
    return kl_text_views_get_active_diagram(kl_editor_get_views(KL_EDITOR(tab)));
  return KL_IS_DIAGRAM_TAB(tab) ? KL_DIAGRAM_TAB(tab) : NULL;
}

static void on_close_answered(bool may_go_on, void *data) {
  KlTabs *self = data;
  g_autoptr(KlDocument) document = g_object_ref(get_document(self->closing));
  adw_tab_view_close_page_finish(self->view, g_steal_pointer(&self->closing), may_go_on);
  if (may_go_on)
    kl_workspace_discard(kl_runner_get_workspace(self->runner), document);
}

static gboolean on_close_page(KlTabs *self, AdwTabPage *page) {
  KlDocument *document = get_document(page);
  kl_checked_entry_submit_focused(GTK_WIDGET(self));
  if (document == NULL || !kl_document_is_modified(document))
    return GDK_EVENT_PROPAGATE;
  /* The document's other tab keeps the edits. */
  if (find_page(self, document, KL_TYPE_EDITOR) &&
      (find_page(self, document, KL_TYPE_TABLE_TAB) ||
       find_page(self, document, KL_TYPE_DIAGRAM_TAB) ||
       find_page(self, document, KL_TYPE_MIMIC_TAB)))
    return GDK_EVENT_PROPAGATE;
  if (self->closing != NULL) {
    adw_tab_view_close_page_finish(self->view, page, FALSE);
    return GDK_EVENT_STOP;
  }
  g_autoptr(GPtrArray) documents = g_ptr_array_new_with_free_func(g_object_unref);
  g_ptr_array_add(documents, g_object_ref(document));
  self->closing = page;
  kl_saving_ask(get_window(self), documents, on_close_answered, self);
  return GDK_EVENT_STOP;
}

static void on_selection_changed(KlTabs *self) {
  gtk_stack_set_visible_child_name(self->stack, kl_tabs_get_current(self) ? "tabs" : "empty");
  g_signal_emit_by_name(self, "changed");
}

void kl_tabs_set_runner(KlTabs *self, KlRunner *runner) { self->runner = g_object_ref(runner); }

static void kl_tabs_dispose(GObject *object) {
  KlTabs *self = KL_TABS(object);
  if (self->runner != NULL)
    g_signal_handlers_disconnect_by_data(self->view, self);
  g_clear_object(&self->runner);
  G_OBJECT_CLASS(kl_tabs_parent_class)->dispose(object);
}

static void kl_tabs_class_init(KlTabsClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_tabs_dispose;
  g_signal_new("changed", KL_TYPE_TABS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource(widget_class, "/org/klapan/Studio/window/kl-tabs.ui");
  gtk_widget_class_bind_template_child(widget_class, KlTabs, view);
  gtk_widget_class_bind_template_child(widget_class, KlTabs, stack);
  gtk_widget_class_bind_template_callback(widget_class, on_close_page);
  gtk_widget_class_bind_template_callback(widget_class, on_selection_changed);
}

static void kl_tabs_init(KlTabs *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  /* An editor needs these keys for the start and the end of its text. */
  adw_tab_view_remove_shortcuts(self->view, ADW_TAB_VIEW_SHORTCUT_CONTROL_HOME |
                                                ADW_TAB_VIEW_SHORTCUT_CONTROL_END |
                                                ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_HOME |
                                                ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_END);
}
