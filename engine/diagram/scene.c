#include "engine/diagram/scene.h"

#include <string.h>

static void clear_wire(gpointer wire) { g_array_unref(((KlWire *)wire)->route); }

KlScene *kl_scene_new(KlTree *tree, KlFbdFile *file) {
  KlScene *scene = g_new(KlScene, 1);
  *scene = (KlScene){ .title = "",
                      .shapes = g_ptr_array_new(),
                      .wires = g_ptr_array_new_with_free_func(clear_wire),
                      .tree = tree != NULL ? kl_tree_ref(tree) : NULL,
                      .file = file != NULL ? kl_fbd_file_ref(file) : NULL,
                      .arena = kl_arena_new() };
  return scene;
}

void kl_scene_free(KlScene *scene) {
  g_ptr_array_unref(scene->shapes);
  g_ptr_array_unref(scene->wires);
  g_clear_pointer(&scene->tree, kl_tree_unref);
  g_clear_pointer(&scene->file, kl_fbd_file_unref);
  kl_arena_free(scene->arena);
  g_free(scene);
}

const char *kl_scene_keep(KlScene *scene, const char *text) {
  return text != NULL ? kl_arena_strndup(scene->arena, text, strlen(text)) : NULL;
}

static KlScenePin *make_pins(KlScene *scene, KlSceneShape *shape, uint32_t count, bool is_output) {
  KlScenePin *pins = KL_ARENA_NEW(scene->arena, KlScenePin, count);
  for (uint32_t i = 0; i < count; i++)
    pins[i] = (KlScenePin){ .shape = shape, .name = "", .is_output = is_output };
  return pins;
}

KlSceneShape *kl_scene_add_shape(KlScene *scene, KlSceneShapeKind kind, const char *title,
                                 uint32_t inputs, uint32_t outputs) {
  KlSceneShape *shape = KL_ARENA_NEW(scene->arena, KlSceneShape, 1);
  *shape = (KlSceneShape){ .kind = kind,
                           .index = scene->shapes->len,
                           .title = kl_scene_keep(scene, title),
                           .inputs = make_pins(scene, shape, inputs, false),
                           .outputs = make_pins(scene, shape, outputs, true),
                           .input_count = inputs,
                           .output_count = outputs };
  g_ptr_array_add(scene->shapes, shape);
  return shape;
}

KlWire *kl_scene_add_wire(KlScene *scene, KlScenePin *from, KlScenePin *to) {
  KlWire *wire = KL_ARENA_NEW(scene->arena, KlWire, 1);
  *wire = (KlWire){ .index = scene->wires->len,
                    .from = from,
                    .to = to,
                    .route = g_array_new(FALSE, FALSE, sizeof(KlSpot)) };
  g_ptr_array_add(scene->wires, wire);
  return wire;
}

/* Copying */

static void copy_pins(KlScene *copy, KlScenePin *to, const KlScenePin *from, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    KlSceneShape *shape = to[i].shape;
    to[i] = from[i];
    to[i].shape = shape;
    to[i].name = kl_scene_keep(copy, from[i].name);
  }
}

static void copy_shape(KlScene *copy, const KlSceneShape *from) {
  KlSceneShape *shape =
      kl_scene_add_shape(copy, from->kind, from->title, from->input_count, from->output_count);
  KlSceneShape blank = *shape;
  *shape = *from;
  shape->title = blank.title;
  shape->inputs = blank.inputs;
  shape->outputs = blank.outputs;
  copy_pins(copy, shape->inputs, from->inputs, from->input_count);
  copy_pins(copy, shape->outputs, from->outputs, from->output_count);
  shape->frame = from->frame != NULL ? copy->shapes->pdata[from->frame->index] : NULL;
  const char **texts[] = { &shape->caption, &shape->text, &shape->error, &shape->warning };
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
    *texts[i] = kl_scene_keep(copy, *texts[i]);
}

static KlScenePin *find_twin(const KlScene *copy, const KlScenePin *pin) {
  if (pin == NULL)
    return NULL;
  const KlSceneShape *shape = copy->shapes->pdata[pin->shape->index];
  return pin->is_output ? &shape->outputs[pin - pin->shape->outputs]
                        : &shape->inputs[pin - pin->shape->inputs];
}

KlScene *kl_scene_copy(const KlScene *scene) {
  KlScene *copy = kl_scene_new(scene->tree, scene->file);
  copy->title = kl_scene_keep(copy, scene->title);
  copy->diagram = scene->diagram;
  copy->unit = scene->unit;
  for (guint i = 0; i < scene->shapes->len; i++)
    copy_shape(copy, scene->shapes->pdata[i]);
  for (guint i = 0; i < scene->wires->len; i++) {
    const KlWire *from = scene->wires->pdata[i];
    KlWire *wire = kl_scene_add_wire(copy, find_twin(copy, from->from), find_twin(copy, from->to));
    g_array_append_vals(wire->route, from->route->data, from->route->len);
    wire->is_delayed = from->is_delayed;
    wire->value = from->value;
  }
  return copy;
}
