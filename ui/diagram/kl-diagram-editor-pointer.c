/* Drawing with the pointer. The tab has already selected what a press is on. */
#include "ui/diagram/kl-diagram-editor-private.h"

#include <math.h>

enum { DRAG_PIXELS = 4, MAGNET_PIXELS = 12, LEAST_COMMENT = 4 * KL_SCENE_GRID };

static KlHit hit_at(KlDiagramEditor *self, KlSpot spot, double pixels) {
  return kl_scene_index_hit(kl_drawing_get_index(self->drawing), spot,
                            pixels / kl_canvas_get_zoom(self->canvas));
}

/* The selected comment, if that is the corner by which it is resized. */
static KlSceneShape *find_handle(KlDiagramEditor *self, KlSpot spot) {
  KlSceneShape *shape = kl_drawing_get_selected_shape(self->drawing);
  if (shape == NULL || shape->kind != KL_SHAPE_COMMENT)
    return NULL;
  KlSpot corner = { shape->rect.x + shape->rect.width, shape->rect.y + shape->rect.height };
  double reach = KL_HANDLE_PIXELS / kl_canvas_get_zoom(self->canvas);
  return kl_rect_meets(kl_rect_around(corner, reach), kl_rect_around(spot, 0)) ? shape : NULL;
}

bool kl_diagram_editor_cancel(KlDiagramEditor *self) {
  KlDragKind kind = self->drag.kind;
  bool was_busy = kind > KL_DRAG_PRESSED || self->wiring.anchor.is_set;
  g_clear_pointer(&self->drag.kept, g_array_unref);
  self->drag = (KlDrag){ 0 };
  self->wiring = (KlWiring){ 0 };
  if (kind == KL_DRAG_MOVE || kind == KL_DRAG_RESIZE)
    kl_drawing_rebuild(self->drawing);
  kl_diagram_editor_update(self);
  return was_busy;
}

/* Starting */

static void start_wire(KlDiagramEditor *self, KlHit hit) {
  const KlWire *wire = hit.wire;
  if (hit.pin != NULL && !hit.pin->is_output)
    wire = kl_scene_index_get_wire(kl_drawing_get_index(self->drawing), hit.pin);
  if (wire != NULL && wire->from != NULL)
    self->wiring = (KlWiring){ .anchor = kl_pin_ref(wire->from), .lifted = kl_pin_ref(wire->to) };
  else
    self->wiring = (KlWiring){ .anchor = kl_pin_ref(wire != NULL ? wire->to : hit.pin) };
  self->drag.kind = KL_DRAG_WIRE;
  kl_drafting_compile(self->drawing);
}

static void start_drag(KlDiagramEditor *self, KlHit hit) {
  KlDrag *drag = &self->drag;
  if (hit.pin != NULL || hit.wire != NULL) {
    start_wire(self, hit);
  } else if (hit.shape != NULL && kl_drawing_is_selected(self->drawing, hit.shape)) {
    drag->kind = KL_DRAG_MOVE;
    drag->grabbed = hit.shape->rect;
  } else {
    drag->kind = KL_DRAG_BAND;
    drag->kept = g_array_copy((GArray *)kl_drawing_get_selection(self->drawing));
  }
}

/* Going on */

static void stretch_band(KlDiagramEditor *self) {
  KlRect band = kl_rect_between(self->drag.start, self->drag.end);
  g_autoptr(GArray) ids = g_array_copy(self->drag.kept);
  g_autoptr(GPtrArray) shapes =
      kl_scene_index_list_shapes(kl_drawing_get_index(self->drawing), band);
  for (guint i = 0; i < shapes->len; i++) {
    const KlSceneShape *shape = shapes->pdata[i];
    bool is_new = kl_rect_meets(shape->rect, band);
    for (guint j = 0; is_new && j < self->drag.kept->len; j++)
      is_new = g_array_index(self->drag.kept, uint64_t, j) != shape->element->id;
    if (is_new)
      g_array_append_val(ids, shape->element->id);
  }
  kl_drawing_select(self->drawing, (const uint64_t *)ids->data, ids->len);
}

/* What brings the grabbed shape to the grid. */
static KlSpot get_shift(const KlDrag *drag) {
  KlRect from = drag->grabbed;
  return (KlSpot){ kl_drafting_snap(from.x + drag->end.x - drag->start.x) - from.x,
                   kl_drafting_snap(from.y + drag->end.y - drag->start.y) - from.y };
}

static void move_selection(KlDiagramEditor *self) {
  KlSpot wanted = get_shift(&self->drag);
  KlSpot more = { wanted.x - self->drag.applied.x, wanted.y - self->drag.applied.y };
  self->drag.applied = wanted;
  if (more.x != 0 || more.y != 0)
    kl_drafting_shift(self->drawing, more);
}

static KlRect get_resized(const KlDrag *drag) {
  KlRect rect = drag->grabbed;
  rect.width = fmax(kl_drafting_snap(drag->end.x - rect.x), LEAST_COMMENT);
  rect.height = fmax(kl_drafting_snap(drag->end.y - rect.y), LEAST_COMMENT / 2.0);
  return rect;
}

static void resize_comment(KlDiagramEditor *self) {
  KlSceneShape *shape = kl_drawing_get_selected_shape(self->drawing);
  if (shape != NULL)
    shape->rect = get_resized(&self->drag);
  kl_drawing_note_moves(self->drawing);
}

/* Anywhere on another shape will do for the nearest of its pins on the right side. */
static const KlScenePin *find_target(KlDiagramEditor *self, const KlScenePin *anchor) {
  KlSpot end = self->drag.end;
  KlHit hit = hit_at(self, end, MAGNET_PIXELS);
  if (hit.shape == NULL || hit.pin == anchor)
    return NULL;
  if (hit.pin != NULL || hit.shape == anchor->shape)
    return hit.pin;
  const KlScenePin *pins = anchor->is_output ? hit.shape->inputs : hit.shape->outputs;
  uint32_t count = anchor->is_output ? hit.shape->input_count : hit.shape->output_count;
  const KlScenePin *best = NULL;
  for (uint32_t i = 0; i < count; i++)
    if (best == NULL || fabs(kl_scene_pin_get_spot(&pins[i]).y - end.y) <
                            fabs(kl_scene_pin_get_spot(best).y - end.y))
      best = &pins[i];
  return best;
}

static void lead_wire(KlDiagramEditor *self) {
  const KlScenePin *anchor = kl_drafting_find_pin(self->drawing, self->wiring.anchor);
  self->wiring.target = kl_pin_ref(anchor != NULL ? find_target(self, anchor) : NULL);
}

/* The view follows a pointer that has left it. */
static void scroll_after(KlDiagramEditor *self, KlSpot spot) {
  KlRect view = kl_canvas_get_view(self->canvas);
  KlSpot beyond = { spot.x - CLAMP(spot.x, view.x, view.x + view.width),
                    spot.y - CLAMP(spot.y, view.y, view.y + view.height) };
  if (beyond.x != 0 || beyond.y != 0)
    kl_canvas_set_view(self->canvas, (KlSpot){ view.x + beyond.x / 4, view.y + beyond.y / 4 },
                       kl_canvas_get_zoom(self->canvas));
}

static void on_dragged(KlDiagramEditor *self, double dx, double dy, GtkGestureDrag *gesture) {
  KlDrag *drag = &self->drag;
  KlSpot from = { 0 };
  gtk_gesture_drag_get_start_point(gesture, &from.x, &from.y);
  if (drag->kind == KL_DRAG_PRESSED && hypot(dx, dy) >= DRAG_PIXELS)
    start_drag(self, kl_diagram_tab_hit(self->tab, from.x, from.y));
  if (drag->kind <= KL_DRAG_PRESSED || !kl_drafting_is_possible(self->drawing))
    return;
  gtk_gesture_set_state(GTK_GESTURE(gesture), GTK_EVENT_SEQUENCE_CLAIMED);
  drag->end = kl_canvas_to_content(self->canvas, from.x + dx, from.y + dy);
  scroll_after(self, drag->end);
  if (drag->kind == KL_DRAG_BAND)
    stretch_band(self);
  else if (drag->kind == KL_DRAG_MOVE)
    move_selection(self);
  else if (drag->kind == KL_DRAG_RESIZE)
    resize_comment(self);
  else
    lead_wire(self);
  kl_diagram_editor_update(self);
}

/* Ending */

static void drop_wire(KlDiagramEditor *self) {
  const KlScenePin *anchor = kl_drafting_find_pin(self->drawing, self->wiring.anchor);
  const KlScenePin *lifted = kl_drafting_find_pin(self->drawing, self->wiring.lifted);
  KlSpot end = self->drag.end;
  const KlSceneShape *under = hit_at(self, end, MAGNET_PIXELS).shape;
  if (self->wiring.target.is_set) {
    kl_diagram_editor_finish_wire(self);
  } else if (anchor == NULL || (under != NULL && !kl_shape_is_backdrop(under))) {
    return;
  } else if (lifted != NULL) {
    KlDiagramEdit *edit = kl_drafting_begin(self->drawing);
    kl_diagram_edit_disconnect(edit, kl_fbd_pin_get_address(lifted->written));
    kl_diagram_editor_commit(self, edit);
  } else {
    /* A wire that is nearly straight was meant to be. */
    double level = kl_scene_pin_get_spot(anchor).y;
    end.y = fabs(end.y - level) <= KL_SCENE_GRID ? level : kl_drafting_snap(end.y);
    kl_diagram_editor_ask_stencil(self, (KlPlacement){ end, true, self->wiring.anchor }, "");
  }
}

static void drop_shapes(KlDiagramEditor *self) {
  const GArray *selection = kl_drawing_get_selection(self->drawing);
  const uint64_t *ids = (const uint64_t *)selection->data;
  KlDiagramEdit *edit = kl_drafting_begin(self->drawing);
  if (self->drag.kind == KL_DRAG_MOVE)
    kl_diagram_edit_move(edit, ids, selection->len, get_shift(&self->drag));
  else if (selection->len == 1)
    kl_diagram_edit_resize(edit, ids[0], get_resized(&self->drag));
  kl_diagram_editor_commit(self, edit);
}

static void on_drag_ended(KlDiagramEditor *self) {
  KlDragKind kind = kl_drafting_is_possible(self->drawing) ? self->drag.kind : KL_DRAG_NONE;
  if (kind == KL_DRAG_WIRE)
    drop_wire(self);
  else if (kind == KL_DRAG_MOVE || kind == KL_DRAG_RESIZE)
    drop_shapes(self);
  else if (kind == KL_DRAG_PRESSED && self->drag.is_second_press)
    kl_diagram_editor_open_selection(self);
  if (self->drag.kind != KL_DRAG_NONE)
    kl_diagram_editor_cancel(self);
}

static void on_drag_begun(KlDiagramEditor *self, double x, double y, GtkGesture *gesture) {
  kl_drawing_catch_up(self->drawing);
  kl_diagram_editor_cancel(self);
  if (!kl_drafting_is_possible(self->drawing))
    return;
  KlSpot spot = kl_canvas_to_content(self->canvas, x, y);
  const KlSceneShape *comment = find_handle(self, spot);
  self->drag = (KlDrag){ .kind = KL_DRAG_PRESSED, .start = spot, .end = spot };
  if (comment != NULL) {
    self->drag.kind = KL_DRAG_RESIZE;
    self->drag.grabbed = comment->rect;
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  }
}

/* Pointing */

static void on_pressed(KlDiagramEditor *self, int count, double x, double y,
                       GtkEventController *click) {
  const KlScenePin *pin = kl_diagram_tab_hit(self->tab, x, y).pin;
  bool adds =
      gtk_event_controller_get_current_event_state(click) & (GDK_SHIFT_MASK | GDK_CONTROL_MASK);
  self->has_refusal = false;
  self->has_pointer = true;
  self->pointer = (KlSpot){ x, y };
  self->pin = (KlPinRef){ 0 };
  if (pin != NULL && !adds)
    kl_diagram_editor_choose_pin(self, pin);
  kl_diagram_editor_update(self);
}

static void hover(KlDiagramEditor *self, const KlScenePin *pin) {
  if (pin != kl_drafting_find_pin(self->drawing, self->hovered))
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
  self->hovered = kl_pin_ref(pin);
}

/* The cursor is the scroller's, so that the canvas's own hand wins while it pans. */
static void on_motion(KlDiagramEditor *self, double x, double y) {
  if (x == self->pointer.x && y == self->pointer.y)
    return;
  self->has_pointer = true;
  self->pointer = (KlSpot){ x, y };
  if (self->drag.kind > KL_DRAG_PRESSED)
    return;
  const KlScenePin *pin = kl_diagram_tab_hit(self->tab, x, y).pin;
  bool is_on_handle = find_handle(self, kl_canvas_to_content(self->canvas, x, y)) != NULL;
  hover(self, pin);
  gtk_widget_set_cursor_from_name(gtk_widget_get_parent(GTK_WIDGET(self->canvas)),
                                  is_on_handle  ? "se-resize"
                                  : pin != NULL ? "crosshair"
                                                : NULL);
}

static void on_left(KlDiagramEditor *self) { hover(self, NULL); }

/* From the palette */

static GdkDragAction on_stencil_moved(KlDiagramEditor *self, double x, double y) {
  hover(self, kl_diagram_tab_hit(self->tab, x, y).pin);
  return kl_drafting_is_possible(self->drawing) ? GDK_ACTION_COPY : 0;
}

/* A variable that is dropped on a pin is read or written as that pin needs. */
static KlStencil *fit_to_pin(KlDiagramEditor *self, KlStencil *stencil, const KlScenePin *pin) {
  if (stencil->text == NULL || !kl_fbd_kind_is_box(stencil->kind))
    return g_object_ref(stencil);
  g_autoptr(GPtrArray) found = kl_diagram_editor_search(self, stencil->text, kl_pin_ref(pin), NULL);
  for (guint i = 0; i < found->len; i++) {
    KlStencil *other = found->pdata[i];
    if (kl_fbd_kind_is_box(other->kind) && g_strcmp0(other->text, stencil->text) == 0)
      return g_object_ref(other);
  }
  return g_object_ref(stencil);
}

static gboolean on_stencil_dropped(KlDiagramEditor *self, const GValue *value, double x, double y) {
  const KlScenePin *pin = kl_diagram_tab_hit(self->tab, x, y).pin;
  KlStencil *dropped = g_value_get_object(value);
  g_autoptr(KlStencil) stencil = pin ? fit_to_pin(self, dropped, pin) : g_object_ref(dropped);
  KlPlacement exact = { .spot = kl_canvas_to_content(self->canvas, x, y), .is_exact = true };
  kl_diagram_editor_place(self, stencil, pin != NULL ? kl_placement_beside(pin) : exact);
  return TRUE;
}

static void *add(KlDiagramEditor *self, void *controller, const char *signal, GCallback handler) {
  g_signal_connect_object(controller, signal, handler, self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller(GTK_WIDGET(self->canvas), controller);
  return controller;
}

void kl_diagram_editor_add_pointer(KlDiagramEditor *self) {
  void *drag = add(self, gtk_gesture_drag_new(), "drag-begin", G_CALLBACK(on_drag_begun));
  g_signal_connect_object(drag, "drag-update", G_CALLBACK(on_dragged), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(drag, "drag-end", G_CALLBACK(on_drag_ended), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(drag, "cancel", G_CALLBACK(kl_diagram_editor_cancel), self,
                          G_CONNECT_SWAPPED);
  void *click = add(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_pressed));
  gtk_gesture_single_set_button(click, 0);
  gtk_event_controller_set_propagation_phase(click, GTK_PHASE_CAPTURE);
  void *motion = add(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(on_motion));
  g_signal_connect_object(motion, "leave", G_CALLBACK(on_left), self, G_CONNECT_SWAPPED);
  void *drop = add(self, gtk_drop_target_new(KL_TYPE_STENCIL, GDK_ACTION_COPY), "drop",
                   G_CALLBACK(on_stencil_dropped));
  g_signal_connect_object(drop, "motion", G_CALLBACK(on_stencil_moved), self, G_CONNECT_SWAPPED);
}
