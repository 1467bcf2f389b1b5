#include "ui/diagram/kl-diagram-editor-commands.h"

#include "engine/lang/fbd/pins.h"

#include <glib/gi18n-lib.h>

/* The clipboard */

static void copy(const KlDrawSubject *on, KlDiagramEdit *edit) {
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

static void copy_only(KlDiagramEditor *self) { copy(&(KlDrawSubject){ .editor = self }, NULL); }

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

static void remove_diagram(const KlDrawSubject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_remove_diagram(edit, kl_drawing_get_scene(on->editor->drawing)->diagram->name);
}

/* Elements */

static KlPinAddress get_address(const KlDrawSubject *on) {
  return kl_fbd_pin_get_address(on->pin->written);
}

static void delete_selection(const KlDrawSubject *on, KlDiagramEdit *edit) {
  if (on->pin != NULL && on->pin->written->is_wired)
    kl_diagram_edit_disconnect(edit, get_address(on));
  else
    kl_diagram_edit_delete(edit, on->ids, on->count);
}

static void align(const KlDrawSubject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_align(edit, on->ids, on->count, on->option);
}

static void distribute(const KlDrawSubject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_distribute(edit, on->ids, on->count, on->option);
}

static void clear_orders(const KlDrawSubject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_clear_orders(edit);
}

/* Pins */

static void negate(const KlDrawSubject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_set_negated(edit, get_address(on), !on->pin->is_negated);
}

static void toggle_edge(const KlDrawSubject *on, KlDiagramEdit *edit) {
  KlEdge edge = on->option;
  kl_diagram_edit_set_edge(edit, get_address(on), on->pin->edge == edge ? KL_EDGE_NONE : edge);
}

static void toggle_delay(const KlDrawSubject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_set_delay(edit, get_address(on), !on->pin->written->is_marked_delay);
}

static void add_input(const KlDrawSubject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_add_input(edit, on->ids[0]);
}

static void remove_input(const KlDrawSubject *on, KlDiagramEdit *edit) {
  bool is_chosen = on->pin != NULL && !on->pin->is_output;
  kl_diagram_edit_remove_input(edit, on->ids[0], is_chosen ? on->pin->written->name : NULL);
}

static bool has_input(const KlFbdElement *block, const char *name) {
  for (uint32_t i = 0; i < block->input_count; i++)
    if (g_ascii_strcasecmp(block->inputs[i].name, name) == 0)
      return true;
  return false;
}

static void toggle_enable(const KlDrawSubject *on, KlDiagramEdit *edit) {
  kl_diagram_edit_show_enable(edit, on->ids[0], !has_input(on->shape->element, KL_FBD_ENABLE));
}

static void toggle_number(const KlDrawSubject *on, KlDiagramEdit *edit) {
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

const KlDrawCommand kl_draw_commands[] = {
  { "add", N_("Add…"), "Insert", MAIN, A_SHEET, .run = add },
  { "edit", N_("Change Text or Name…"), "F2", MAIN, ONE_ELEMENT,
    .run = kl_diagram_editor_ask_text },
  { "delete", N_("Delete"), "Delete|KP_Delete", MAIN, ANYTHING, .change = delete_selection },
  { "negate", N_("Negate"), "<Alt>n", MAIN, A_PIN, .change = negate },
  { "rising", N_("Rising Edge"), "<Alt>r", BLOCK, A_PIN, NULL, toggle_edge, KL_EDGE_RISING },
  { "falling", N_("Falling Edge"), "<Alt>f", BLOCK, A_PIN, NULL, toggle_edge, KL_EDGE_FALLING },
  { "delay", N_("Delay by a Cycle"), "<Alt>d", BLOCK, A_WIRE, .change = toggle_delay },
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
  { "left", N_("Align Left Sides"), "<Alt>1", ARRANGE, TWO_ELEMENTS, NULL, align,
    KL_ALIGNMENT_LEFT },
  { "centre", N_("Align Centres"), "<Alt>2", ARRANGE, TWO_ELEMENTS, NULL, align,
    KL_ALIGNMENT_CENTRE },
  { "right", N_("Align Right Sides"), "<Alt>3", ARRANGE, TWO_ELEMENTS, NULL, align,
    KL_ALIGNMENT_RIGHT },
  { "top", N_("Align Tops"), "<Alt>4", ARRANGE, TWO_ELEMENTS, NULL, align, KL_ALIGNMENT_TOP },
  { "middle", N_("Align Middles"), "<Alt>5", ARRANGE, TWO_ELEMENTS, NULL, align,
    KL_ALIGNMENT_MIDDLE },
  { "bottom", N_("Align Bottoms"), "<Alt>6", ARRANGE, TWO_ELEMENTS, NULL, align,
    KL_ALIGNMENT_BOTTOM },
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

const guint kl_draw_command_count = G_N_ELEMENTS(kl_draw_commands);

static KlDrawSubject get_subject(KlDiagramEditor *self) {
  const GArray *ids = kl_drawing_get_selection(self->drawing);
  return (KlDrawSubject){ .editor = self,
                          .ids = (const uint64_t *)ids->data,
                          .count = ids->len,
                          .shape = kl_drawing_get_selected_shape(self->drawing),
                          .pin = kl_diagram_editor_get_pin(self) };
}

static const char *unless(bool is_met, const char *lack) { return is_met ? NULL : lack; }

/* Why a command cannot be given now, or NULL. */
static const char *find_lack(const KlDrawSubject *on, KlDrawNeed need) {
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
  KlDrawSubject on = get_subject(self);
  for (size_t i = 0; i < kl_draw_command_count; i++)
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(
                                    G_ACTION_MAP(self->actions), kl_draw_commands[i].name)),
                                find_lack(&on, kl_draw_commands[i].need) == NULL);
}

void kl_diagram_editor_give(KlDiagramEditor *self, const KlDrawCommand *command) {
  kl_drawing_catch_up(self->drawing);
  self->has_refusal = false;
  kl_diagram_editor_cancel(self);
  KlDrawSubject on = get_subject(self);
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
