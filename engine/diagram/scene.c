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
