/* The editor's commands, with their keys, menus and buttons. They are the actions draw.*. */
#include "engine/lang/fbd/pins.h"
#include "ui/diagram/kl-diagram-editor-private.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

/* What a command is applied to. */
typedef struct {
  KlDiagramEditor *editor;
  const uint64_t *ids;
  guint count;
  const KlShape *shape;
  const KlScenePin *pin;
  int option;
} Subject;

/* The clipboard */

static void copy(const Subject *on, KlDiagramEdit *edit) {
  g_autofree char *text = kl_drafting_copy(on->editor->drawing);
  if (text == NULL)
    return;
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(on->editor)), text);
  if (edit != NULL)
    kl_diagram_edit_delete(edit, on->ids, on->count);
}

static void paste_text(KlDiagramEditor *self, const char *text, const KlSpot *middle) {
  g_autoptr(GError) error = NULL;
  if (text == NULL)
    kl_diagram_editor_refuse(self, _("there is nothing to paste"));
  else if (kl_drafting_paste(self->drawing, text, middle, &error))
    kl_diagram_editor_reveal_selection(self);
  else
    kl_diagram_editor_refuse(self, error->message);
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, void *data) {
  g_autoptr(KlDiagramEditor) self = data;
  g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  if (self->drawing == NULL || gtk_widget_get_root(GTK_WIDGET(self)) == NULL)
    return;
  kl_drawing_catch_up(self->drawing);
  KlSpot middle = kl_diagram_editor_find_place(self).spot;
  if (kl_drafting_is_possible(self->drawing))
    paste_text(self, text, &middle);
}

static void paste(KlDiagramEditor *self) {
  gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_clipboard_read,
                                g_object_ref(self));
}

static void copy_only(KlDiagramEditor *self) { copy(&(Subject){ .editor = self }, NULL); }

static void duplicate(KlDiagramEditor *self) {
  g_autofree char *text = kl_drafting_copy(self->drawing);
  paste_text(self, text, NULL);
}

/* The sheet */

static void undo(KlDiagramEditor *self) { kl_drafting_undo(self->drawing, false); }
static void redo(KlDiagramEditor *self) { kl_drafting_undo(self->drawing, true); }

static void add(KlDiagramEditor *self) {
  kl_diagram_editor_ask_stencil(self, kl_diagram_editor_find_place(self), "");
}

static void select_all(KlDiagramEditor *self) {
  const KlDiagram *diagram = kl_drawing_get_scene(self->drawing)->diagram;
  g_autofree uint64_t *ids = g_new(uint64_t, diagram->element_count);
  guint count = 0;
  for (uint32_t i = 0; i < diagram->element_count; i++)
    if (!diagram->elements[i].is_duplicate)
      ids[count++] = diagram->elements[i].id;
  kl_drawing_select(self->drawing, ids, count);
}

static void lay_out(KlDiagramEditor *self) {
  KlDiagramEdit *edit = kl_drafting_begin(self->drawing);
  kl_diagram_edit_lay_out(edit);
  if (kl_diagram_editor_commit(self, edit))
    kl_canvas_fit(self->canvas, 0.5);
}

/* A panel that is shown but lacks the keyboard first gets that. */
static bool toggle_panel(KlDiagramEditor *self, GtkWidget *panel) {
  bool shows = gtk_widget_get_focus_child(panel) == NULL || !gtk_widget_get_visible(panel);
  gtk_widget_set_visible(panel, shows);
  if (!shows)
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
  return shows;
}

static void go_to_palette(KlDiagramEditor *self) {
  if (toggle_panel(self, GTK_WIDGET(self->palette)))
    kl_stencil_list_start(self->palette, "", false);
}

static void go_to_variables(KlDiagramEditor *self) {
  if (toggle_panel(self, self->variables))
    gtk_widget_grab_focus(self->variables);
}

static void remove_diagram(const Subject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_remove_diagram(edit, kl_drawing_get_scene(on->editor->drawing)->diagram->name);
}

/* Elements */

static KlPinAddress get_address(const Subject *on) {
  return kl_fbd_pin_get_address(on->pin->written);
}

static void delete_selection(const Subject *on, KlDiagramEdit *edit) {
  if (on->pin != NULL && on->pin->written->is_wired)
    kl_diagram_edit_disconnect(edit, get_address(on));
  else
    kl_diagram_edit_delete(edit, on->ids, on->count);
}

static void align(const Subject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_align(edit, on->ids, on->count, on->option);
}

static void distribute(const Subject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_distribute(edit, on->ids, on->count, on->option);
}

static void clear_orders(const Subject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_clear_orders(edit);
}

/* Pins */

static void negate(const Subject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_set_negated(edit, get_address(on), !on->pin->is_negated);
}

static void toggle_edge(const Subject *on, KlDiagramEdit *edit) {
  KlEdge edge = on->option;
  kl_diagram_edit_set_edge(edit, get_address(on), on->pin->edge == edge ? KL_EDGE_NONE : edge);
}

static void toggle_delay(const Subject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_set_delay(edit, get_address(on), !on->pin->written->is_marked_delay);
}

static void add_input(const Subject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_add_input(edit, on->ids[0]);
}

static void remove_input(const Subject *on, KlDiagramEdit *edit) {
  bool is_chosen = on->pin != NULL && !on->pin->is_output;
  kl_diagram_edit_remove_input(edit, on->ids[0], is_chosen ? on->pin->written->name : NULL);
}

static bool has_input(const KlFbdElement *block, const char *name) {
  for (uint32_t i = 0; i < block->input_count; i++)
    if (g_ascii_strcasecmp(block->inputs[i].name, name) == 0)
      return true;
  return false;
}

static void toggle_enable(const Subject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_show_enable(edit, on->ids[0], !has_input(on->shape->element, KL_FBD_ENABLE));
}

static void toggle_number(const Subject *on, KlDiagramEdit *edit) {
  const KlFbdElement *block = on->shape->element;
  const KlEntry *entry = kl_catalogue_find(block->text);
  bool is_shown = false;
  for (uint32_t i = 0; entry != NULL && i < block->input_count; i++)
    is_shown |= kl_fbd_find_input(entry->function, block->inputs[i].name) == 0;
  kl_diagram_edit_show_number(edit, on->ids[0], !is_shown);
}

static void update_pins(KlDiagramEditor *self) {
  const KlTree *tree = kl_drafting_compile(self->drawing);
  const KlFbdElement *block = kl_drawing_get_selected_shape(self->drawing)->element;
  const KlUnit *callee =
      block->kind == KL_FBD_BLOCK ? kl_stencil_find_callee(tree, block->text) : NULL;
  if (block->kind == KL_FBD_BLOCK && callee == NULL) {
    kl_diagram_editor_refuse(self, _("this block calls no function or diagram of the project"));
    return;
  }
  KlDiagramEdit *edit = kl_drafting_begin(self->drawing);
  kl_diagram_edit_sync_pins(edit, block->id, callee);
  kl_diagram_editor_commit(self, edit);
}

/* The table of commands */

typedef enum {
  NOTHING,
  A_FILE,
  A_SHEET,
  OTHER_DIAGRAMS,
  A_PAST,
  A_FUTURE,
  ANYTHING,
  ELEMENTS,
  ONE_ELEMENT,
  TWO_ELEMENTS,
  THREE_ELEMENTS,
  A_BLOCK,
  A_PIN,
  A_WIRE,
} Need;

typedef enum { MAIN, PIN, EDIT, BLOCK, ARRANGE, DIAGRAMS, MENU_COUNT, NO_MENU } Menu;

typedef struct {
  const char *name, *label, *keys;
  Menu menu;
  Need need;
  void (*run)(KlDiagramEditor *self);
  void (*change)(const Subject *on, KlDiagramEdit *edit); /* instead of `run` */
  int option;
} Command;

static const Command commands[] = {
  { "add", N_("Add…"), "Insert", MAIN, A_SHEET, .run = add },
  { "edit", N_("Change Text or Name…"), "F2", MAIN, ONE_ELEMENT,
    .run = kl_diagram_editor_ask_text },
  { "delete", N_("Delete"), "Delete|KP_Delete", MAIN, ANYTHING, .change = delete_selection },
  { "negate", N_("Negate"), "<Alt>n", PIN, A_PIN, .change = negate },
  { "rising", N_("Rising Edge"), "<Alt>r", PIN, A_PIN, NULL, toggle_edge, KL_EDGE_RISING },
  { "falling", N_("Falling Edge"), "<Alt>f", PIN, A_PIN, NULL, toggle_edge, KL_EDGE_FALLING },
  { "delay", N_("Delay by a Cycle"), "<Alt>d", PIN, A_WIRE, .change = toggle_delay },
  { "undo", N_("Undo"), "<Control>z", EDIT, A_PAST, .run = undo },
  { "redo", N_("Redo"), "<Control><Shift>z|<Control>y", EDIT, A_FUTURE, .run = redo },
  { "cut", N_("Cut"), "<Control>x|<Shift>Delete", EDIT, ELEMENTS, .change = copy },
  { "copy", N_("Copy"), "<Control>c|<Control>Insert", EDIT, ELEMENTS, .run = copy_only },
  { "paste", N_("Paste"), "<Control>v|<Shift>Insert", EDIT, A_SHEET, .run = paste },
  { "duplicate", N_("Duplicate"), "<Control>d", EDIT, ELEMENTS, .run = duplicate },
  { "select-all", N_("Select All"), "<Control>a", EDIT, A_SHEET, .run = select_all },
  { "add-input", N_("Add an Input"), "<Alt>i", BLOCK, A_BLOCK, .change = add_input },
  { "remove-input", N_("Remove an Input"), "<Alt>x", BLOCK, A_BLOCK, .change = remove_input },
  { "enable", N_("Show or Hide EN and ENO"), "<Alt>e", BLOCK, A_BLOCK, .change = toggle_enable },
  { "number", N_("Show or Hide the Instance Number"), "<Alt>m", BLOCK, A_BLOCK,
    .change = toggle_number },
  { "update-pins", N_("Update the Pins"), "<Alt>u", BLOCK, A_BLOCK, .run = update_pins },
  { "order", N_("Set the Order…"), "<Alt>o", BLOCK, ONE_ELEMENT,
    .run = kl_diagram_editor_ask_order },
  { "clear-orders", N_("Order All by the Data"), "<Alt>a", BLOCK, A_SHEET, .change = clear_orders },
  { "left", N_("Align Left Sides"), "<Alt>1", ARRANGE, TWO_ELEMENTS, NULL, align, KL_ALIGN_LEFT },
  { "centre", N_("Align Centres"), "<Alt>2", ARRANGE, TWO_ELEMENTS, NULL, align, KL_ALIGN_CENTRE },
  { "right", N_("Align Right Sides"), "<Alt>3", ARRANGE, TWO_ELEMENTS, NULL, align,
    KL_ALIGN_RIGHT },
  { "top", N_("Align Tops"), "<Alt>4", ARRANGE, TWO_ELEMENTS, NULL, align, KL_ALIGN_TOP },
  { "middle", N_("Align Middles"), "<Alt>5", ARRANGE, TWO_ELEMENTS, NULL, align, KL_ALIGN_MIDDLE },
  { "bottom", N_("Align Bottoms"), "<Alt>6", ARRANGE, TWO_ELEMENTS, NULL, align, KL_ALIGN_BOTTOM },
  { "across", N_("Distribute Across"), "<Alt>7", ARRANGE, THREE_ELEMENTS, NULL, distribute, false },
  { "down", N_("Distribute Down"), "<Alt>8", ARRANGE, THREE_ELEMENTS, NULL, distribute, true },
  { "lay-out", N_("Lay Out Automatically"), "<Alt>l", ARRANGE, A_SHEET, .run = lay_out },
  { "new-block", N_("New Block Diagram…"), "<Alt>b", DIAGRAMS, A_FILE,
    .run = kl_diagram_editor_ask_new_block },
  { "new-program", N_("New Program Diagram…"), NULL, DIAGRAMS, A_FILE,
    .run = kl_diagram_editor_ask_new_program },
  { "rename", N_("Rename This Diagram…"), "<Shift>F2", DIAGRAMS, A_SHEET,
    .run = kl_diagram_editor_ask_diagram_name },
  { "remove", N_("Remove This Diagram"), NULL, DIAGRAMS, OTHER_DIAGRAMS, .change = remove_diagram },
  { "palette", NULL, "<Alt>p", NO_MENU, NOTHING, .run = go_to_palette },
  { "variables", NULL, "<Alt>v", NO_MENU, NOTHING, .run = go_to_variables },
};

static Subject get_subject(KlDiagramEditor *self) {
  const GArray *ids = kl_drawing_get_selection(self->drawing);
  return (Subject){ .editor = self,
                    .ids = (const uint64_t *)ids->data,
                    .count = ids->len,
                    .shape = kl_drawing_get_selected_shape(self->drawing),
                    .pin = kl_diagram_editor_get_pin(self) };
}

static const char *unless(bool is_met, const char *lack) { return is_met ? NULL : lack; }

/* Why a command cannot be given now, or NULL. */
static const char *find_lack(const Subject *on, Need need) {
  KlDrawing *drawing = on->editor->drawing;
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(kl_drawing_get_document(drawing));
  const KlFbdFile *file = kl_drawing_get_scene(drawing)->file;
  switch (need) {
  case A_FILE:
    return unless(file != NULL, _("the file cannot be read"));
  case A_SHEET:
    return unless(kl_drafting_is_possible(drawing), _("there is no diagram to change"));
  case OTHER_DIAGRAMS:
    return unless(file != NULL && file->diagram_count > 1, _("it is the file’s only diagram"));
  case A_PAST:
    return unless(gtk_text_buffer_get_can_undo(buffer), _("there is nothing to undo"));
  case A_FUTURE:
    return unless(gtk_text_buffer_get_can_redo(buffer), _("there is nothing to redo"));
  case ANYTHING:
  case ELEMENTS:
    return unless(on->count > 0 || (need == ANYTHING && on->pin != NULL), _("nothing is selected"));
  case ONE_ELEMENT:
    return unless(on->shape != NULL, _("select one element first"));
  case TWO_ELEMENTS:
    return unless(on->count >= 2, _("select two or more elements first"));
  case THREE_ELEMENTS:
    return unless(on->count >= 3, _("select three or more elements first"));
  case A_BLOCK:
    return unless(on->shape != NULL &&
                      (on->shape->kind == KL_SHAPE_BLOCK || on->shape->kind == KL_SHAPE_TEXT),
                  _("select one block first"));
  case A_PIN:
    return unless(on->pin != NULL, _("choose a pin first, with a click or Ctrl and an arrow"));
  case A_WIRE:
    return unless(on->pin != NULL && on->pin->written->is_wired, _("select a wire first"));
  default:
    return NULL;
  }
}

void kl_diagram_editor_enable_commands(KlDiagramEditor *self) {
  Subject on = get_subject(self);
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), commands[i].name)),
        find_lack(&on, commands[i].need) == NULL);
}

static void give(KlDiagramEditor *self, const Command *command) {
  kl_drawing_catch_up(self->drawing);
  self->has_refusal = false;
  kl_diagram_editor_cancel(self);
  Subject on = get_subject(self);
  on.option = command->option;
  const char *lack = find_lack(&on, command->need);
  if (lack != NULL) {
    kl_diagram_editor_refuse(self, lack);
  } else if (command->run != NULL) {
    command->run(self);
  } else {
    KlDiagramEdit *edit = kl_drafting_begin(self->drawing);
    command->change(&on, edit);
    kl_diagram_editor_commit(self, edit);
  }
}

static void on_activated(GObject *action, GVariant *parameter, KlDiagramEditor *self) {
  give(self, g_object_get_data(action, "kl-command"));
}

/* Unlike an action, a key that cannot act says why. */
static gboolean on_key(GtkWidget *widget, GVariant *index, void *self) {
  give(self, &commands[g_variant_get_uint32(index)]);
  return TRUE;
}

static GtkEventController *make_shortcuts(KlDiagramEditor *self, bool is_for_tab) {
  GtkEventController *controller = gtk_shortcut_controller_new();
  for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
    const Command *command = &commands[i];
    bool is_wide = command->menu == NO_MENU || command->need == A_PAST || command->need == A_FUTURE;
    if (command->keys == NULL || is_wide != is_for_tab)
      continue;
    GtkShortcut *shortcut = gtk_shortcut_new(gtk_shortcut_trigger_parse_string(command->keys),
                                             gtk_callback_action_new(on_key, self, NULL));
    gtk_shortcut_set_arguments(shortcut, g_variant_new_uint32(i));
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller), shortcut);
  }
  return controller;
}

static GMenuModel *make_section(Menu menu) {
  GMenu *section = g_menu_new();
  for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands); command++) {
    if (command->menu != menu)
      continue;
    g_autofree char *action = g_strconcat("draw.", command->name, NULL);
    g_autoptr(GMenuItem) item = g_menu_item_new(_(command->label), action);
    if (command->keys != NULL)
      g_menu_item_set_attribute_value(
          item, "accel",
          g_variant_new_take_string(g_strndup(command->keys, strcspn(command->keys, "|"))));
    if (menu == MAIN || menu == PIN)
      g_menu_item_set_attribute(item, "hidden-when", "s", "action-disabled");
    g_menu_append_item(section, item);
  }
  return G_MENU_MODEL(section);
}

static void add_menus(KlDiagramEditor *self) {
  static const char *const titles[MENU_COUNT] = {
    [EDIT] = N_("Edit"),
    [BLOCK] = N_("Pins and Order"),
    [ARRANGE] = N_("Arrange"),
  };
  g_autoptr(GMenu) submenus = g_menu_new();
  g_autoptr(GMenu) all = g_menu_new();
  for (Menu menu = 0; menu < MENU_COUNT; menu++) {
    g_autoptr(GMenuModel) section = make_section(menu);
    if (titles[menu] != NULL)
      g_menu_append_submenu(submenus, _(titles[menu]), section);
    else if (menu == DIAGRAMS)
      g_menu_append_section(all, NULL, section);
    else
      kl_diagram_tab_add_menu_section(self->tab, section);
  }
  kl_diagram_tab_add_menu_section(self->tab, G_MENU_MODEL(submenus));
  g_menu_append_section(all, NULL, G_MENU_MODEL(submenus));
  GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "document-edit-symbolic",
                                   "menu-model", all, "has-frame", FALSE, NULL);
  kl_parts_describe(button, _("Edit the Diagram"));
  kl_diagram_tab_add_tool(self->tab, button);
}

static GtkWidget *add_button(KlDiagramEditor *self, GType type, const char *icon, const char *tip) {
  GtkWidget *button =
      g_object_new(type, "icon-name", icon, "has-frame", FALSE, "focus-on-click", FALSE, NULL);
  kl_parts_describe(button, tip);
  kl_diagram_tab_add_tool(self->tab, button);
  return button;
}

static void add_toggle(KlDiagramEditor *self, void *panel, const char *icon, const char *tip) {
  g_object_bind_property(panel, "visible", add_button(self, GTK_TYPE_TOGGLE_BUTTON, icon, tip),
                         "active", G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);
}

void kl_diagram_editor_add_commands(KlDiagramEditor *self) {
  self->actions = g_simple_action_group_new();
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_autoptr(GSimpleAction) action = g_simple_action_new(commands[i].name, NULL);
    g_object_set_data(G_OBJECT(action), "kl-command", (gpointer)&commands[i]);
    g_signal_connect_object(action, "activate", G_CALLBACK(on_activated), self, 0);
    g_action_map_add_action(G_ACTION_MAP(self->actions), G_ACTION(action));
  }
  gtk_widget_insert_action_group(GTK_WIDGET(self->tab), "draw", G_ACTION_GROUP(self->actions));
  gtk_widget_add_controller(GTK_WIDGET(self->canvas), make_shortcuts(self, false));
  gtk_widget_add_controller(GTK_WIDGET(self->tab), make_shortcuts(self, true));
  add_toggle(self, self->palette, "view-grid-symbolic", _("Palette (Alt+P)"));
  add_toggle(self, self->variables, "x-office-spreadsheet-symbolic",
             _("The Diagram’s Variables (Alt+V)"));
  g_object_set(add_button(self, GTK_TYPE_BUTTON, "edit-undo-symbolic", _("Undo")), "action-name",
               "draw.undo", NULL);
  g_object_set(add_button(self, GTK_TYPE_BUTTON, "edit-redo-symbolic", _("Redo")), "action-name",
               "draw.redo", NULL);
  add_menus(self);
}
