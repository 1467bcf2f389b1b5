#include "ui/diagram/kl-drawing-private.h"

static uint64_t get_id(const KlSceneShape *shape) {
  return shape->element != NULL ? shape->element->id : shape->index;
}

KlSceneShape *kl_drawing_find_shape(KlDrawing *self, uint64_t id) {
  for (guint i = 0; i < self->scene->shapes->len; i++)
    if (get_id(self->scene->shapes->pdata[i]) == id)
      return self->scene->shapes->pdata[i];
  return NULL;
}

static int find_selected(KlDrawing *self, const KlSceneShape *shape) {
  for (guint i = 0; i < self->selection->len; i++)
    if (g_array_index(self->selection, uint64_t, i) == get_id(shape))
      return (int)i;
  return -1;
}

bool kl_drawing_is_selected(KlDrawing *self, const KlSceneShape *shape) {
  return find_selected(self, shape) >= 0;
}

KlSceneShape *kl_drawing_get_selected_shape(KlDrawing *self) {
  return self->selection->len == 1
             ? kl_drawing_find_shape(self, g_array_index(self->selection, uint64_t, 0))
             : NULL;
}

KlWire *kl_drawing_get_selected_wire(KlDrawing *self) {
  KlSceneShape *shape = self->has_wire ? kl_drawing_find_shape(self, self->wire_element) : NULL;
  if (shape == NULL || self->wire_input >= shape->input_count)
    return NULL;
  return kl_scene_index_get_wire(kl_drawing_get_index(self), &shape->inputs[self->wire_input]);
}

void kl_drawing_select(KlDrawing *self, const uint64_t *ids, guint count) {
  g_autoptr(GArray) former = self->selection;
  self->selection = g_array_new(FALSE, FALSE, sizeof(uint64_t));
  g_array_append_vals(self->selection, ids, count);
  self->has_wire = false;
  kl_drawing_catch_up(self);
  g_signal_emit_by_name(self, "selection-changed");
}

void kl_drawing_select_shape(KlDrawing *self, const KlSceneShape *shape) {
  uint64_t id = shape != NULL ? get_id(shape) : 0;
  kl_drawing_select(self, &id, shape != NULL);
}

void kl_drawing_select_shapes(KlDrawing *self, const GPtrArray *shapes) {
  g_autofree uint64_t *ids = g_new(uint64_t, shapes->len + 1);
  for (guint i = 0; i < shapes->len; i++)
    ids[i] = get_id(shapes->pdata[i]);
  kl_drawing_select(self, ids, shapes->len);
}

void kl_drawing_toggle_shape(KlDrawing *self, const KlSceneShape *shape) {
  int at = find_selected(self, shape);
  uint64_t id = get_id(shape);
  if (at >= 0)
    g_array_remove_index(self->selection, at);
  else
    g_array_append_val(self->selection, id);
  self->has_wire = false;
  g_signal_emit_by_name(self, "selection-changed");
}

void kl_drawing_select_wire(KlDrawing *self, const KlWire *wire) {
  g_array_set_size(self->selection, 0);
  self->has_wire = true;
  self->wire_element = get_id(wire->to->shape);
  self->wire_input = (uint32_t)(wire->to - wire->to->shape->inputs);
  g_signal_emit_by_name(self, "selection-changed");
}

bool kl_drawing_prune_selection(KlDrawing *self, bool drops_all) {
  guint count = self->selection->len + self->has_wire;
  for (guint i = self->selection->len; i-- > 0;)
    if (drops_all || !kl_drawing_find_shape(self, g_array_index(self->selection, uint64_t, i)))
      g_array_remove_index(self->selection, i);
  self->has_wire = !drops_all && kl_drawing_get_selected_wire(self) != NULL;
  return self->selection->len + self->has_wire != count;
}
