#include "ui/table/kl-table-tab.h"

#include "engine/points/point-columns.h"
#include "engine/points/point-table.h"
#include "ui/panels/kl-focus.h"
#include "ui/panels/kl-parts.h"
#include "ui/table/kl-table-form.h"
#include "ui/table/kl-table-grid.h"

#include <glib/gi18n-lib.h>

struct _KlTableTab {
  AdwBin parent_instance;
  KlWorkspace *workspace;
  KlSheet *sheet;
  const KlProfile *profile;
  KlTableGrid *grid;
  KlTableForm *form;
  GtkEditable *search;
  GtkToggleButton *details;
  GtkOverlay *grid_place;
  GtkViewport *form_place;
  GtkWidget *missing_notice, *flaw_notice;
  GtkLabel *missing, *flaw, *empty, *refusal, *problem, *count;
};

G_DEFINE_FINAL_TYPE(KlTableTab, kl_table_tab, ADW_TYPE_BIN)

KlSheet *kl_table_tab_get_sheet(KlTableTab *self) { return self->sheet; }

void kl_table_tab_open_search(KlTableTab *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->search));
  gtk_editable_select_region(self->search, 0, -1);
}

static void show_notices(KlTableTab *self) {
  guint count = kl_sheet_count_missing(self->sheet);
  g_autofree char *missing = g_strdup_printf(
      g_dngettext(GETTEXT_PACKAGE, "The programs use %u variable that the table lacks",
                  "The programs use %u variables that the table lacks", count),
      count);
  const char *flaw = kl_sheet_get_flaw(self->sheet);
  kl_parts_set_text(self->missing, missing);
  kl_parts_set_text(self->flaw, flaw != NULL ? flaw : "");
  gtk_widget_set_visible(self->missing_notice, count > 0);
  gtk_widget_set_visible(self->flaw_notice, flaw != NULL);
}

static void show_count(KlTableTab *self) {
  guint all = g_list_model_get_n_items(G_LIST_MODEL(self->sheet));
  guint shown = kl_table_grid_count_shown(self->grid);
  g_autofree char *text =
      shown < all
          ? g_strdup_printf(_("%u of %u"), shown, all)
          : g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u variable", "%u variables", all), all);
  const char *why =
      all > 0 ? _("No variable matches") : _("Add a variable with “+”, or import some");
  kl_parts_set_text(self->count, text);
  kl_parts_show_text(self->empty, shown == 0 ? why : NULL);
}

static void refresh(KlTableTab *self) {
  KlSheetRow *row = kl_table_grid_get_current(self->grid);
  const KlSheetProblem *problem = row != NULL ? kl_sheet_row_get_problem(row, -1) : NULL;
  bool is_error = problem != NULL && problem->severity == KL_SEVERITY_ERROR;
  kl_table_form_show(self->form, row, self->profile);
  kl_parts_show_problem(self->problem, problem != NULL ? problem->message : NULL);
  kl_parts_set_class(GTK_WIDGET(self->problem), "error", is_error);
  kl_parts_set_class(GTK_WIDGET(self->problem), "warning", !is_error);
  show_notices(self);
  show_count(self);

  GtkWidget *widget = GTK_WIDGET(self);
  GtkTextBuffer *text = GTK_TEXT_BUFFER(kl_sheet_get_document(self->sheet));
  g_autoptr(GPtrArray) selected = kl_table_grid_list_selected(self->grid);
  gtk_widget_action_set_enabled(widget, "table.duplicate", selected->len > 0);
  gtk_widget_action_set_enabled(widget, "table.remove", selected->len > 0);
  gtk_widget_action_set_enabled(widget, "table.undo", gtk_text_buffer_get_can_undo(text));
  gtk_widget_action_set_enabled(widget, "table.redo", gtk_text_buffer_get_can_redo(text));
}

static void on_built(KlTableTab *self) {
  const KlBuild *build = kl_workspace_get_build(self->workspace);
  if (build->project != NULL)
    self->profile = kl_project_get_profile(build->project);
  kl_table_grid_set_profile(self->grid, self->profile);
  kl_sheet_set_build(self->sheet, build);
}

static void on_search_changed(KlTableTab *self) {
  kl_table_grid_set_search(self->grid, gtk_editable_get_text(self->search));
}

static void on_search_entered(KlTableTab *self) {
  on_search_changed(self);
  gtk_widget_grab_focus(GTK_WIDGET(self->grid));
}

static void on_search_stopped(KlTableTab *self) {
  gtk_editable_set_text(self->search, "");
  on_search_entered(self);
}

static void on_choose(KlTableTab *self, int column) {
  gtk_toggle_button_set_active(self->details, TRUE);
  kl_table_form_focus(self->form, column);
}

static void reveal(KlTableTab *self, KlSheetRow *row, guint cell) {
  if (!kl_table_grid_go_to(self->grid, row, cell)) {
    on_search_stopped(self);
    kl_table_grid_go_to(self->grid, row, cell);
  }
}

bool kl_table_tab_go_to(KlTableTab *self, KlPosition position) {
  guint cell;
  KlSheetRow *row = kl_sheet_locate(self->sheet, position, &cell);
  if (row != NULL)
    reveal(self, row, cell);
  return row != NULL;
}

static void finish_adding(KlTableTab *self, const GError *error) {
  GListModel *rows = G_LIST_MODEL(self->sheet);
  g_autoptr(KlSheetRow) last = g_list_model_get_item(rows, g_list_model_get_n_items(rows) - 1);
  kl_parts_show_problem(self->refusal, error != NULL ? error->message : NULL);
  if (error == NULL && last != NULL)
    reveal(self, last, kl_sheet_find_cell(self->sheet, KL_POINT_COLUMN_NAME));
}

static void on_add(GtkWidget *widget, const char *action, GVariant *kind) {
  g_autoptr(GError) error = NULL;
  kl_sheet_add(KL_TABLE_TAB(widget)->sheet, g_variant_get_int32(kind), &error);
  finish_adding(KL_TABLE_TAB(widget), error);
}

static void on_add_missing(GtkWidget *widget, const char *action, GVariant *parameter) {
  kl_sheet_add_missing(KL_TABLE_TAB(widget)->sheet);
  finish_adding(KL_TABLE_TAB(widget), NULL);
}

static void on_duplicate(GtkWidget *widget, const char *action, GVariant *parameter) {
  KlTableTab *self = KL_TABLE_TAB(widget);
  g_autoptr(GPtrArray) rows = kl_table_grid_list_selected(self->grid);
  g_autoptr(GError) error = NULL;
  kl_sheet_duplicate(self->sheet, rows, &error);
  finish_adding(self, error);
}

static void on_remove(GtkWidget *widget, const char *action, GVariant *parameter) {
  kl_table_grid_remove_selected(KL_TABLE_TAB(widget)->grid);
}

static void on_undo(GtkWidget *widget, const char *action, GVariant *parameter) {
  kl_sheet_undo(KL_TABLE_TAB(widget)->sheet);
}

static void on_redo(GtkWidget *widget, const char *action, GVariant *parameter) {
  kl_sheet_redo(KL_TABLE_TAB(widget)->sheet);
}

KlTableTab *kl_table_tab_new(KlDocument *document, KlRunner *runner) {
  KlTableTab *self = g_object_new(KL_TYPE_TABLE_TAB, NULL);
  self->workspace = g_object_ref(kl_runner_get_workspace(runner));
  self->sheet = kl_sheet_new(document);
  self->profile = kl_profiles;
  self->grid =
      kl_table_grid_new(self->sheet, kl_runner_get_run_model(runner), self->profile, self->refusal);
  self->form = kl_table_form_new(self->sheet);
  gtk_overlay_set_child(self->grid_place, GTK_WIDGET(self->grid));
  gtk_viewport_set_child(self->form_place, GTK_WIDGET(self->form));
  g_signal_connect_swapped(self->grid, "choose", G_CALLBACK(on_choose), self);
  g_signal_connect_swapped(self->grid, "changed", G_CALLBACK(refresh), self);
  g_signal_connect_swapped(self->sheet, "changed", G_CALLBACK(refresh), self);
  g_signal_connect_swapped(self->workspace, "built", G_CALLBACK(on_built), self);
  on_built(self);
  return self;
}

static gboolean kl_table_tab_grab_focus(GtkWidget *widget) {
  KlTableTab *self = KL_TABLE_TAB(widget);
  return gtk_widget_grab_focus(GTK_WIDGET(self->grid)) ||
         gtk_widget_grab_focus(GTK_WIDGET(self->search));
}

static void kl_table_tab_dispose(GObject *object) {
  KlTableTab *self = KL_TABLE_TAB(object);
  if (self->sheet != NULL) {
    g_signal_handlers_disconnect_by_data(self->grid, self);
    g_signal_handlers_disconnect_by_data(self->sheet, self);
    g_signal_handlers_disconnect_by_data(self->workspace, self);
  }
  g_clear_object(&self->sheet);
  g_clear_object(&self->workspace);
  G_OBJECT_CLASS(kl_table_tab_parent_class)->dispose(object);
}

static void install_actions(GtkWidgetClass *class) {
  gtk_widget_class_install_action(class, "table.add", "i", on_add);
  gtk_widget_class_install_action(class, "table.add-missing", NULL, on_add_missing);
  gtk_widget_class_install_action(class, "table.duplicate", NULL, on_duplicate);
  gtk_widget_class_install_action(class, "table.remove", NULL, on_remove);
  gtk_widget_class_install_action(class, "table.undo", NULL, on_undo);
  gtk_widget_class_install_action(class, "table.redo", NULL, on_redo);
  gtk_widget_class_add_binding_action(class, GDK_KEY_d, GDK_CONTROL_MASK, "table.duplicate", NULL);
  gtk_widget_class_add_binding_action(class, GDK_KEY_z, GDK_CONTROL_MASK, "table.undo", NULL);
  gtk_widget_class_add_binding_action(class, GDK_KEY_y, GDK_CONTROL_MASK, "table.redo", NULL);
  gtk_widget_class_add_binding_action(class, GDK_KEY_z, GDK_CONTROL_MASK | GDK_SHIFT_MASK,
                                      "table.redo", NULL);
}

static void kl_table_tab_class_init(KlTableTabClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_table_tab_dispose;
  widget_class->grab_focus = kl_table_tab_grab_focus;
  widget_class->focus = kl_focus_in_order;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/table/kl-table-tab.ui");
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, search);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, details);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, grid_place);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, form_place);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, missing_notice);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, flaw_notice);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, missing);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, flaw);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, empty);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, refusal);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, problem);
  gtk_widget_class_bind_template_child(widget_class, KlTableTab, count);
  gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_search_entered);
  gtk_widget_class_bind_template_callback(widget_class, on_search_stopped);
  install_actions(widget_class);
}

static void kl_table_tab_init(KlTableTab *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
