#include "ui/diagram/kl-diagram-editor-private.h"
#include "ui/diagram/kl-diagram-tip.h"
#include "ui/diagram/kl-diagram-variables.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { PALETTE_WIDTH = 180, WIDEST_BESIDE_PALETTE = 620, WIRE_LENGTH = 4 * KL_SCENE_GRID };

G_DEFINE_FINAL_TYPE(KlDiagramEditor, kl_diagram_editor, ADW_TYPE_BIN)

KlScenePin *kl_diagram_editor_get_pin(KlDiagramEditor *self) {
  const KlWire *wire = kl_drawing_get_selected_wire(self->drawing);
  KlScenePin *pin = kl_drafting_find_pin(self->drawing, self->pin);
  if (pin != NULL && pin->shape == kl_drawing_get_selected_shape(self->drawing))
    return pin;
  return wire != NULL ? wire->to : NULL;
}

void kl_diagram_editor_choose_pin(KlDiagramEditor *self, const KlScenePin *pin) {
  self->pin = kl_pin_ref(pin);
  kl_drawing_select_shape(self->drawing, pin->shape);
}

/* Advice */

static char *name_pin(KlDrawing *drawing, const KlScenePin *pin) {
  GString *name = g_string_new(pin->shape->title);
  if (pin->name[0] != '\0')
    g_string_append_printf(name, ".%s", pin->name);
  if (pin->type != KL_TYPE_NONE)
    g_string_append_printf(name, " (%s)", kl_diagram_tip_name_type(drawing, pin->type));
  return g_string_free(name, FALSE);
}

static char *advise_on_wire(KlDiagramEditor *self, const KlScenePin *anchor, KlFit *fit) {
  const KlScenePin *target = kl_drafting_find_pin(self->drawing, self->wiring.target);
  if (target == NULL)
    return g_strdup(self->wiring.lifted.is_set
                        ? _("Drop on a ringed pin, or on empty space to remove the wire")
                        : _("Drop on a ringed pin, or on empty space to add a box or a block"));
  char *reason = NULL;
  *fit = kl_drafting_fit(self->drawing, anchor, target, &reason);
  if (reason != NULL)
    return reason;
  g_autofree char *name = name_pin(self->drawing, target);
  return self->drag.kind == KL_DRAG_WIRE
             ? g_steal_pointer(&name)
             : g_strdup_printf(_("%s: Enter joins, Tab or the arrows choose another"), name);
}

/* `fit` tells how grave it is. */
static char *advise(KlDiagramEditor *self, KlFit *fit) {
  if (!kl_drafting_is_possible(self->drawing))
    return g_strdup("");
  const KlScenePin *anchor = kl_drafting_find_pin(self->drawing, self->wiring.anchor);
  const KlScenePin *pin = kl_diagram_editor_get_pin(self);
  const KlSceneShape *shape = kl_drawing_get_selected_shape(self->drawing);
  if (anchor != NULL)
    return advise_on_wire(self, anchor, fit);
  if (kl_drawing_get_selected_wire(self->drawing) != NULL)
    return g_strdup(_("Drag the wire to another input; Delete removes it"));
  if (pin != NULL) {
    g_autofree char *name = name_pin(self->drawing, pin);
    return g_strdup_printf(_("%s: type what to wire to it, or press Enter to draw a wire"), name);
  }
  if (shape != NULL && (shape->error != NULL || shape->warning != NULL)) {
    *fit = shape->error != NULL ? KL_FIT_NEVER : KL_FIT_NARROWING;
    return g_strdup(shape->error != NULL ? shape->error : shape->warning);
  }
  if (shape != NULL)
    return g_strdup_printf(_("“%s”: F2 edits, the arrows move, Ctrl with an arrow chooses a pin"),
                           shape->kind == KL_SHAPE_COMMENT ? _("Comment") : shape->title);
  if (kl_drawing_get_selection(self->drawing)->len > 0)
    return g_strdup(_("The arrows move the selection; the context menu lines it up"));
  return g_strdup(_("Type a name to add a block or a variable; drag from a pin to wire it"));
}

static void show_advice(KlDiagramEditor *self, const char *text, KlFit fit) {
  kl_parts_show_problem(self->advice, text);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->advice), text);
  kl_parts_set_class(GTK_WIDGET(self->advice), "dim-label", fit == KL_FIT_SILENT);
  kl_parts_set_class(GTK_WIDGET(self->advice), "warning", fit == KL_FIT_NARROWING);
  kl_parts_set_class(GTK_WIDGET(self->advice), "error", fit == KL_FIT_NEVER);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->canvas), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 text, -1);
}

void kl_diagram_editor_update(KlDiagramEditor *self) {
  KlFit fit = KL_FIT_SILENT;
  g_autofree char *text = advise(self, &fit);
  if (!self->has_refusal)
    show_advice(self, text, fit);
  kl_diagram_editor_enable_commands(self);
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

void kl_diagram_editor_refuse(KlDiagramEditor *self, const char *reason) {
  g_autofree char *text = g_strdup_printf(_("Not done: %s"), reason);
  self->has_refusal = true;
  show_advice(self, text, KL_FIT_NEVER);
}

/* Changing */

bool kl_diagram_editor_commit(KlDiagramEditor *self, KlDiagramEdit *edit) {
  g_autoptr(GError) error = NULL;
  if (!kl_drafting_commit(self->drawing, edit, &error))
    kl_diagram_editor_refuse(self, error->message);
  kl_drawing_catch_up(self->drawing);
  return error == NULL;
}

void kl_diagram_editor_finish_wire(KlDiagramEditor *self) {
  const KlScenePin *anchor = kl_drafting_find_pin(self->drawing, self->wiring.anchor);
  const KlScenePin *target = kl_drafting_find_pin(self->drawing, self->wiring.target);
  const KlScenePin *lifted = kl_drafting_find_pin(self->drawing, self->wiring.lifted);
  g_autoptr(GError) error = NULL;
  self->wiring = (KlWiring){ 0 };
  if (anchor != NULL && target != NULL &&
      !kl_drafting_connect(self->drawing, anchor, target, lifted, &error))
    kl_diagram_editor_refuse(self, error->message);
  kl_drawing_catch_up(self->drawing);
  kl_diagram_editor_update(self);
}

void kl_diagram_editor_reveal_selection(KlDiagramEditor *self) {
  const GArray *ids = kl_drawing_get_selection(self->drawing);
  const KlSceneShape *shape =
      ids->len > 0 ? kl_drawing_find_shape(self->drawing, g_array_index(ids, uint64_t, 0)) : NULL;
  if (shape != NULL)
    kl_canvas_reveal(self->canvas, kl_rect_grow(shape->rect, KL_SCENE_GRID));
}

KlPlacement kl_placement_beside(const KlScenePin *pin) {
  KlSpot spot = kl_scene_pin_get_spot(pin);
  spot.x += pin->is_output ? WIRE_LENGTH : -WIRE_LENGTH;
  return (KlPlacement){ .spot = spot, .pin = kl_pin_ref(pin) };
}

KlPlacement kl_diagram_editor_find_place(KlDiagramEditor *self) {
  const KlScenePin *pin = kl_diagram_editor_get_pin(self);
  if (pin != NULL)
    return kl_placement_beside(pin);
  if (self->has_pointer)
    return (KlPlacement){ .spot = kl_canvas_to_content(self->canvas, self->pointer.x,
                                                       self->pointer.y) };
  KlRect view = kl_canvas_get_view(self->canvas);
  return (KlPlacement){ .spot = { view.x + view.width / 2, view.y + view.height / 2 } };
}

/* After a box, the block's next pin is chosen, so that its boxes can be typed one after another. */
static void choose_next_pin(KlDiagramEditor *self, KlPinRef wired) {
  KlPinRef next = { true, wired.is_output, wired.id, wired.index + 1 };
  const KlScenePin *pin = kl_drafting_find_pin(self->drawing, next);
  if (pin == NULL && !wired.is_output)
    pin = kl_drafting_find_pin(self->drawing, (KlPinRef){ true, true, wired.id, 0 });
  if (pin != NULL && kl_scene_index_get_wire(kl_drawing_get_index(self->drawing), pin) == NULL)
    kl_diagram_editor_choose_pin(self, pin);
}

void kl_diagram_editor_place(KlDiagramEditor *self, const KlStencil *stencil, KlPlacement where) {
  g_autoptr(GError) error = NULL;
  gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
  if (!kl_drafting_is_possible(self->drawing))
    return;
  self->has_refusal = false;
  if (!kl_drafting_place(self->drawing, stencil, where, &error)) {
    kl_diagram_editor_refuse(self, error->message);
    return;
  }
  kl_diagram_editor_reveal_selection(self);
  if (stencil->text == NULL && stencil->entry == NULL && stencil->kind != KL_FBD_CONNECTOR)
    kl_diagram_editor_ask_text(self);
  else if (where.pin.is_set && !where.is_exact && kl_fbd_kind_is_box(stencil->kind))
    choose_next_pin(self, where.pin);
}

/* The palette */

GPtrArray *kl_diagram_editor_search(KlDiagramEditor *self, const char *query, KlPinRef pin,
                                    const KlSceneShape *box) {
  if (!kl_drafting_is_possible(self->drawing))
    return NULL;
  KlWorkspace *workspace = kl_runner_get_workspace(kl_drawing_get_runner(self->drawing));
  KlStencilScope scope = { kl_workspace_get_build(workspace)->tree,
                           kl_drawing_get_scene(self->drawing)->diagram,
                           kl_drafting_find_pin(self->drawing, pin),
                           box != NULL ? box->element : NULL };
  return kl_stencil_search(&scope, query);
}

static GPtrArray *on_palette_searched(KlDiagramEditor *self, const char *query) {
  return kl_diagram_editor_search(self, query, (KlPinRef){ 0 }, NULL);
}

static void on_palette_chosen(KlDiagramEditor *self, const KlStencil *stencil) {
  self->pin = (KlPinRef){ 0 };
  self->has_pointer = false;
  kl_drawing_select_shape(self->drawing, NULL);
  kl_diagram_editor_place(self, stencil, kl_diagram_editor_find_place(self));
}

static void add_palette(KlDiagramEditor *self) {
  self->palette = kl_stencil_list_new(_("Name or purpose"), true);
  gtk_widget_set_size_request(GTK_WIDGET(self->palette), PALETTE_WIDTH, -1);
  gtk_widget_add_css_class(GTK_WIDGET(self->palette), "kl-palette");
  g_signal_connect_swapped(self->palette, "search", G_CALLBACK(on_palette_searched), self);
  g_signal_connect_swapped(self->palette, "chosen", G_CALLBACK(on_palette_chosen), self);
  g_signal_connect_swapped(self->palette, "left", G_CALLBACK(gtk_widget_grab_focus), self->canvas);
  KlRect bounds = kl_scene_get_bounds(kl_drawing_get_scene(self->drawing));
  gtk_widget_set_visible(GTK_WIDGET(self->palette), bounds.width <= WIDEST_BESIDE_PALETTE);
  kl_diagram_tab_add_panel(self->tab, GTK_WIDGET(self->palette), GTK_PACK_START);
}

/* The whole */

static void on_scene_changed(KlDiagramEditor *self) {
  const KlScene *scene = kl_drawing_get_scene(self->drawing);
  if (scene != self->scene)
    self->drag.applied = (KlSpot){ 0 };
  self->scene = scene;
  kl_stencil_list_refresh(self->palette);
  kl_diagram_editor_update(self);
}

static void on_selection_changed(KlDiagramEditor *self) {
  const KlSceneShape *shape = kl_drawing_get_selected_shape(self->drawing);
  if (shape == NULL || shape->element->id != self->pin.id)
    self->pin = (KlPinRef){ 0 };
  kl_diagram_editor_update(self);
}

void kl_diagram_editor_open_selection(KlDiagramEditor *self) {
  if (self->pin.is_set || kl_drawing_get_selection(self->drawing)->len == 0)
    kl_diagram_editor_ask_stencil(self, kl_diagram_editor_find_place(self), "");
  else
    kl_diagram_editor_ask_text(self);
}

/* A double click waits for its release, since it may yet turn out to be a drag. */
static gboolean on_activated(KlDiagramEditor *self, const KlHit *hit) {
  const KlSceneShape *shape = hit->shape;
  if (!kl_drafting_is_possible(self->drawing) || hit->wire != NULL ||
      (hit->pin == NULL && shape != NULL && shape->kind == KL_SHAPE_BLOCK && shape->callee != NULL))
    return FALSE;
  if (self->drag.kind == KL_DRAG_PRESSED)
    self->drag.is_second_press = true;
  else
    kl_diagram_editor_open_selection(self);
  return TRUE;
}

static void add_footer(KlDiagramEditor *self) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  self->variables = kl_diagram_variables_new(self->drawing);
  self->advice =
      g_object_new(GTK_TYPE_LABEL, "accessible-role", GTK_ACCESSIBLE_ROLE_STATUS, "xalign", 0.0,
                   "ellipsize", PANGO_ELLIPSIZE_END, "single-line-mode", TRUE, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self->advice), "kl-advice");
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->advice));
  gtk_box_append(GTK_BOX(box), self->variables);
  adw_bin_set_child(ADW_BIN(self), box);
  kl_diagram_tab_add_footer(self->tab, GTK_WIDGET(self));
}

KlDiagramTab *kl_diagram_editor_attach(KlDiagramTab *tab) {
  KlDiagramEditor *self = g_object_new(KL_TYPE_DIAGRAM_EDITOR, NULL);
  self->tab = tab;
  self->canvas = kl_diagram_tab_get_canvas(tab);
  self->drawing = g_object_ref(kl_diagram_tab_get_drawing(tab));
  KlDocument *document = kl_drawing_get_document(self->drawing);
  gtk_text_buffer_set_max_undo_levels(GTK_TEXT_BUFFER(document), 0);
  add_footer(self);
  add_palette(self);
  kl_diagram_editor_add_commands(self);
  kl_diagram_editor_add_pointer(self);
  kl_diagram_editor_add_keys(self);
  kl_parts_listen(self->drawing, self, G_CALLBACK(on_scene_changed), "scene-changed", NULL);
  kl_parts_listen(self->drawing, self, G_CALLBACK(on_selection_changed), "selection-changed", NULL);
  kl_parts_listen(document, self, G_CALLBACK(kl_diagram_editor_enable_commands), "notify::can-undo",
                  "notify::can-redo", NULL);
  kl_parts_listen(self->canvas, self, G_CALLBACK(kl_diagram_editor_paint), "paint", NULL);
  kl_parts_listen(tab, self, G_CALLBACK(on_activated), "activated", NULL);
  on_scene_changed(self);
  return tab;
}

static void kl_diagram_editor_dispose(GObject *object) {
  KlDiagramEditor *self = KL_DIAGRAM_EDITOR(object);
  G_OBJECT_CLASS(kl_diagram_editor_parent_class)->dispose(object);
  g_clear_pointer(&self->drag.kept, g_array_unref);
  g_clear_object(&self->actions);
  g_clear_object(&self->drawing);
}

static void kl_diagram_editor_class_init(KlDiagramEditorClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_diagram_editor_dispose;
}

static void kl_diagram_editor_init(KlDiagramEditor *self) {}
