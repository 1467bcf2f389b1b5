#include "ui/diagram/kl-diagram-variables.h"

#include "ui/diagram/kl-diagram-tip.h"
#include "ui/diagram/kl-drafting.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-focus.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

typedef enum { NAME, SECTION, TYPE, INITIAL, COMMENT, REMOVE, COLUMN_COUNT } Column;
enum { HEIGHT = 104, CONSTANT = KL_FBD_GLOBAL + 1 };

static const char *const headings[REMOVE] = {
  N_("Name"), N_("Kind"), N_("Type"), N_("Initial value"), N_("Comment"),
};
static const KlType types[] = { KL_TYPE_BOOL,   KL_TYPE_I8,   KL_TYPE_I16,
                                KL_TYPE_I32,    KL_TYPE_F32,  KL_TYPE_F64,
                                KL_TYPE_STRING, KL_TYPE_TIME, KL_TYPE_DATETIME };

/* Rows are reused, so that the focus stays through an edit. The last one adds a variable. */
struct _KlDiagramVariables {
  AdwBin parent_instance;
  KlDrawing *drawing;
  GtkGrid *grid;
  GtkWidget *adder;
  GtkLabel *problem;
  int row_count;
  bool is_filling;
};

G_DEFINE_FINAL_TYPE(KlDiagramVariables, kl_diagram_variables, ADW_TYPE_BIN)

/* Rows count from 1. The instances of blocks have none: they go with their blocks. */
static const KlFbdVariable *get_variable(KlDiagramVariables *self, int row) {
  const KlDiagram *diagram = kl_drawing_get_scene(self->drawing)->diagram;
  for (uint32_t i = 0; diagram != NULL && i < diagram->variables.count; i++)
    if (!diagram->variables.items[i].is_derived && --row == 0)
      return &diagram->variables.items[i];
  return NULL;
}

static void *get_cell(KlDiagramVariables *self, Column column, int row) {
  return gtk_grid_get_child_at(self->grid, (int)column, row);
}

/* Changing */

static char *commit(KlDiagramVariables *self, KlDiagramEdit *edit) {
  g_autoptr(GError) error = NULL;
  return kl_drafting_commit(self->drawing, edit, &error) ? NULL : g_strdup(error->message);
}

static void choose_section(KlFbdVariable *variable, guint chosen) {
  variable->is_constant = chosen == CONSTANT;
  variable->section = chosen == CONSTANT ? KL_FBD_LOCAL : (KlFbdSection)chosen;
}

/* Gives NULL, or why it is refused. `text` is for the cells that are typed in. */
static char *change(KlDiagramVariables *self, const char *text, GtkWidget *cell) {
  int column = 0;
  int row = 0;
  if (self->is_filling || !gtk_widget_get_mapped(cell))
    return NULL;
  gtk_grid_query_child(self->grid, cell, &column, &row, NULL, NULL);
  guint chosen = GTK_IS_DROP_DOWN(cell) ? gtk_drop_down_get_selected(GTK_DROP_DOWN(cell)) : 0;
  g_autofree char *bare = g_strstrip(g_strdup(text));
  kl_drawing_catch_up(self->drawing);
  const KlFbdVariable *former = get_variable(self, row);
  if (former == NULL)
    return NULL;
  KlFbdVariable variable = *former;
  variable.name = column == NAME ? bare : variable.name;
  variable.initial = column == INITIAL ? bare : variable.initial;
  variable.comment = column == COMMENT ? bare : variable.comment;
  if (column == TYPE && chosen < G_N_ELEMENTS(types))
    variable.type = types[chosen];
  if (column == SECTION)
    choose_section(&variable, chosen);
  KlDiagramEdit *edit = kl_drafting_begin(self->drawing);
  if (column == REMOVE)
    kl_diagram_edit_remove_variable(edit, former->name);
  else
    kl_diagram_edit_change_variable(edit, former->name, &variable);
  return commit(self, edit);
}

static void fill(KlDiagramVariables *self);

static void on_pressed(KlDiagramVariables *self, GtkWidget *cell) {
  if (self->is_filling)
    return;
  g_autofree char *problem = change(self, "", cell);
  if (problem != NULL)
    fill(self);
  kl_parts_show_problem(self->problem, problem);
}

static void on_chosen(KlDiagramVariables *self, GParamSpec *spec, GtkWidget *cell) {
  on_pressed(self, cell);
}

/* A block's first variables are most likely its pins. */
static char *on_added(KlDiagramVariables *self, const char *text) {
  g_autofree char *name = g_strstrip(g_strdup(text));
  kl_drawing_catch_up(self->drawing);
  if (name[0] == '\0' || !kl_drafting_is_possible(self->drawing))
    return NULL;
  const KlFbdVariable *last = get_variable(self, self->row_count);
  bool is_program = kl_drawing_get_scene(self->drawing)->diagram->kind == KL_POU_PROGRAM;
  KlFbdVariable variable = { .name = name,
                             .type = KL_TYPE_F32,
                             .section = is_program ? KL_FBD_LOCAL : KL_FBD_INPUT };
  if (last != NULL && last->type != KL_TYPE_NONE) {
    variable.type = last->type;
    variable.section = last->section;
  }
  KlDiagramEdit *edit = kl_drafting_begin(self->drawing);
  kl_diagram_edit_add_variable(edit, &variable);
  return commit(self, edit);
}

/* Showing */

static GtkWidget *make_entry(KlDiagramVariables *self, int width, GCallback submit) {
  GtkWidget *entry = g_object_new(KL_TYPE_CHECKED_ENTRY, "problem-label", self->problem,
                                  "width-chars", width / 2, "max-width-chars", width, NULL);
  g_signal_connect_object(entry, "submit", submit, self, G_CONNECT_SWAPPED);
  return entry;
}

static GtkWidget *make_choice(KlDiagramVariables *self, Column column) {
  const char *const sections[] = {
    [KL_FBD_LOCAL] = _("Local"),       [KL_FBD_INPUT] = _("Input"),
    [KL_FBD_OUTPUT] = _("Output"),     [KL_FBD_IN_OUT] = _("In and out"),
    [KL_FBD_EXTERNAL] = _("External"), [KL_FBD_GLOBAL] = _("Global"),
    [CONSTANT] = _("Constant"),        NULL,
  };
  GtkStringList *names = gtk_string_list_new(column == SECTION ? sections : NULL);
  for (size_t i = 0; column == TYPE && i < G_N_ELEMENTS(types); i++)
    gtk_string_list_append(names, kl_diagram_tip_name_type(self->drawing, types[i]));
  GtkWidget *choice = gtk_drop_down_new(G_LIST_MODEL(names), NULL);
  g_signal_connect_object(choice, "notify::selected", G_CALLBACK(on_chosen), self,
                          G_CONNECT_SWAPPED);
  return choice;
}

static void add_row(KlDiagramVariables *self) {
  GtkWidget *cells[COLUMN_COUNT] = {
    [NAME] = make_entry(self, 18, G_CALLBACK(change)),
    [SECTION] = make_choice(self, SECTION),
    [TYPE] = make_choice(self, TYPE),
    [INITIAL] = make_entry(self, 10, G_CALLBACK(change)),
    [COMMENT] = make_entry(self, 12, G_CALLBACK(change)),
    [REMOVE] = gtk_button_new_from_icon_name("edit-delete-symbolic"),
  };
  gtk_widget_set_hexpand(cells[COMMENT], TRUE);
  gtk_widget_add_css_class(cells[REMOVE], "flat");
  kl_parts_describe(cells[REMOVE], _("Remove the Variable"));
  g_signal_connect_object(cells[REMOVE], "clicked", G_CALLBACK(on_pressed), self,
                          G_CONNECT_SWAPPED);
  gtk_grid_insert_row(self->grid, ++self->row_count);
  for (int column = 0; column < COLUMN_COUNT; column++) {
    if (column != REMOVE)
      kl_parts_set_name(cells[column], _(headings[column]));
    gtk_grid_attach(self->grid, cells[column], column, self->row_count, 1, 1);
  }
}

/* A type that we lack is listed last, for its own variable only. */
static void show_type(GtkDropDown *choice, const KlFbdVariable *variable) {
  GListModel *names = gtk_drop_down_get_model(choice);
  guint at = 0;
  while (at < G_N_ELEMENTS(types) && types[at] != variable->type)
    at++;
  const char *const foreign[] = { at == G_N_ELEMENTS(types) ? variable->type_name : NULL, NULL };
  gtk_string_list_splice(GTK_STRING_LIST(names), G_N_ELEMENTS(types),
                         g_list_model_get_n_items(names) - G_N_ELEMENTS(types), foreign);
  gtk_drop_down_set_selected(choice, at);
}

static void show_row(KlDiagramVariables *self, int row, const KlFbdVariable *variable) {
  kl_checked_entry_show(get_cell(self, NAME, row), variable->name);
  bool is_constant = variable->is_constant && variable->section == KL_FBD_LOCAL;
  gtk_drop_down_set_selected(get_cell(self, SECTION, row),
                             is_constant ? CONSTANT : (guint)variable->section);
  show_type(get_cell(self, TYPE, row), variable);
  kl_checked_entry_show(get_cell(self, INITIAL, row), variable->initial ? variable->initial : "");
  kl_checked_entry_show(get_cell(self, COMMENT, row), variable->comment);
}

static void fill(KlDiagramVariables *self) {
  if (!gtk_widget_get_visible(GTK_WIDGET(self)))
    return;
  int count = 0;
  self->is_filling = true;
  for (const KlFbdVariable *variable; (variable = get_variable(self, count + 1)) != NULL;) {
    if (++count > self->row_count)
      add_row(self);
    show_row(self, count, variable);
  }
  while (self->row_count > count)
    gtk_grid_remove_row(self->grid, self->row_count--);
  self->is_filling = false;
}

GtkWidget *kl_diagram_variables_new(KlDrawing *drawing) {
  KlDiagramVariables *self = g_object_new(KL_TYPE_DIAGRAM_VARIABLES, "visible", FALSE, NULL);
  self->drawing = g_object_ref(drawing);
  kl_parts_listen(drawing, self, G_CALLBACK(fill), "scene-changed", NULL);
  g_signal_connect(self, "notify::visible", G_CALLBACK(fill), NULL);
  return GTK_WIDGET(self);
}

static gboolean kl_diagram_variables_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(KL_DIAGRAM_VARIABLES(widget)->adder);
}

static void kl_diagram_variables_finalize(GObject *object) {
  g_object_unref(KL_DIAGRAM_VARIABLES(object)->drawing);
  G_OBJECT_CLASS(kl_diagram_variables_parent_class)->finalize(object);
}

static void kl_diagram_variables_class_init(KlDiagramVariablesClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_diagram_variables_finalize;
  GTK_WIDGET_CLASS(klass)->grab_focus = kl_diagram_variables_grab_focus;
  GTK_WIDGET_CLASS(klass)->focus = kl_focus_in_order;
}

static void kl_diagram_variables_init(KlDiagramVariables *self) {
  self->problem = kl_parts_new_problem();
  gtk_label_set_max_width_chars(self->problem, -1);
  self->grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 2, "column-spacing", 4, NULL);
  for (int column = 0; column < REMOVE; column++) {
    GtkWidget *heading = GTK_WIDGET(kl_parts_new_label(_(headings[column]), "caption dim-label"));
    gtk_widget_set_margin_end(heading, 24);
    gtk_grid_attach(self->grid, heading, column, 0, 1, 1);
  }
  self->adder = make_entry(self, 18, G_CALLBACK(on_added));
  gtk_entry_set_placeholder_text(GTK_ENTRY(self->adder), _("New variable"));
  kl_parts_set_name(self->adder, _("New variable"));
  kl_checked_entry_show(KL_CHECKED_ENTRY(self->adder), "");
  gtk_grid_attach(self->grid, self->adder, NAME, 1, 1, 1);
  GtkWidget *viewport =
      g_object_new(GTK_TYPE_VIEWPORT, "child", self->grid, "scroll-to-focus", TRUE, NULL);
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 2, "kl-declarations");
  gtk_box_append(GTK_BOX(box),
                 g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "hscrollbar-policy",
                              GTK_POLICY_NEVER, "min-content-height", HEIGHT, NULL));
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->problem));
  adw_bin_set_child(ADW_BIN(self), box);
}
