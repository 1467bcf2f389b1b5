/* Keeping a file's geometry in step with its picture, so that other tools show the same. */
#include "engine/diagram/edit-private.h"
#include "engine/diagram/from-diagram.h"
#include "engine/diagram/layout.h"
#include "engine/diagram/measure.h"
#include "engine/diagram/rect.h"
#include "engine/diagram/route.h"
#include "engine/lang/fbd/pins.h"

#include <math.h>

/* A picture, and the elements that its shapes are of. */
typedef struct {
  KlDiagramEdit *edit;
  const KlScene *scene;
  GHashTable *elements;
} Store;

/* NULL for one that is gone, and for one that repeats an earlier id. */
static xmlNode *find_element(const Store *store, const KlSceneShape *shape) {
  xmlNode *node =
      shape->element != NULL ? g_hash_table_lookup(store->elements, &shape->element->id) : NULL;
  return node != NULL && !shape->element->is_duplicate ? node : NULL;
}

static xmlNode *find_wire(const Store *store, const KlWire *wire) {
  const KlSceneShape *shape = wire->to->shape;
  g_autoptr(GPtrArray) pins = kl_edit_list_pins(find_element(store, shape), false);
  return wire->from != NULL && pins->len == shape->input_count
             ? kl_edit_find_wire(pins->pdata[wire->to - shape->inputs])
             : NULL;
}

static void store_pins(const Store *store, xmlNode *element, const KlScenePin *pins, uint32_t count,
                       bool are_outputs) {
  g_autoptr(GPtrArray) nodes = kl_edit_list_pins(element, are_outputs);
  for (uint32_t i = 0; nodes->len == count && i < count; i++) {
    xmlNode *point =
        kl_dom_ensure(nodes->pdata[i], are_outputs ? "connectionPointOut" : "connectionPointIn");
    kl_edit_set_spot(store->edit, kl_dom_ensure(point, "relPosition"), pins[i].offset);
  }
}

static void store_shape(const Store *store, const KlSceneShape *shape) {
  xmlNode *element = find_element(store, shape);
  if (element == NULL)
    return;
  kl_edit_set_rect(store->edit, element, shape->rect);
  store_pins(store, element, shape->inputs, shape->input_count, false);
  store_pins(store, element, shape->outputs, shape->output_count, true);
}

/* The file lists it from the input back to the output. */
static void store_route(const Store *store, const KlWire *wire) {
  xmlNode *connection = find_wire(store, wire);
  if (connection == NULL)
    return;
  guint left = wire->route->len;
  for (xmlNode *node = xmlFirstElementChild(connection), *next = NULL; node != NULL; node = next) {
    next = xmlNextElementSibling(node);
    if (kl_dom_is(node, "position") && left > 0)
      kl_edit_set_spot(store->edit, node, g_array_index(wire->route, KlSpot, --left));
    else if (kl_dom_is(node, "position"))
      kl_dom_remove(node);
  }
  while (left > 0)
    kl_edit_set_spot(store->edit, kl_dom_add(connection, NULL, "position"),
                     g_array_index(wire->route, KlSpot, --left));
}

static void store_all(const Store *store) {
  for (guint i = 0; i < store->scene->shapes->len; i++)
    store_shape(store, store->scene->shapes->pdata[i]);
  for (guint i = 0; i < store->scene->wires->len; i++)
    store_route(store, store->scene->wires->pdata[i]);
}

KlScene *kl_edit_make_scene(KlDiagramEdit *edit, xmlNode *unit) {
  const KlDiagram *diagram = kl_edit_read_unit(edit, unit);
  return diagram != NULL ? kl_scene_from_diagram(diagram, NULL, NULL, NULL) : NULL;
}

/* A comment only grows. A user's block needs room for the sign that it can be entered. */
static void measure(const KlScene *scene, KlSceneShape *shape) {
  const KlUnit stand_in = { 0 };
  const KlFbdElement *element = shape->element;
  if (element->kind == KL_FBD_TEXT ||
      (element->kind == KL_FBD_BLOCK && (kl_fbd_find_entry(scene->file, element) == NULL ||
                                         kl_fbd_file_find(scene->file, element->text) != NULL)))
    shape->callee = &stand_in;
  kl_shape_measure(shape);
  shape->callee = NULL;
  if (element->kind == KL_FBD_COMMENT) {
    shape->rect.width = fmax(shape->rect.width, element->size.x);
    shape->rect.height = fmax(shape->rect.height, element->size.y);
  }
}

/* Whether the route that the file has goes through the shape. */
static bool crosses(const KlFbdPin *input, const KlSceneShape *shape) {
  for (uint32_t i = 1; i < input->route_length; i++)
    if (kl_rect_meets(kl_rect_between(input->route[i - 1], input->route[i]), shape->rect))
      return true;
  return false;
}

static bool is_changed(const Store *store, const KlSceneShape *shape) {
  const xmlNode *element = find_element(store, shape);
  return g_hash_table_contains(store->edit->resized, element) ||
         g_hash_table_contains(store->edit->moved, element);
}

static bool is_affected(const Store *store, const KlWire *wire, const GPtrArray *changed) {
  if (wire->from == NULL)
    return false;
  if (is_changed(store, wire->from->shape) || is_changed(store, wire->to->shape) ||
      g_hash_table_contains(store->edit->rewired, find_wire(store, wire)))
    return true;
  for (guint i = 0; i < changed->len; i++)
    if (crosses(wire->to->written, changed->pdata[i]))
      return true;
  return false;
}

static void store_changes(const Store *store, const GPtrArray *changed) {
  for (guint i = 0; i < changed->len; i++)
    store_shape(store, changed->pdata[i]);
  for (guint i = 0; i < store->scene->wires->len; i++) {
    const KlWire *wire = store->scene->wires->pdata[i];
    if (!is_affected(store, wire, changed))
      continue;
    store_shape(store, wire->from->shape);
    store_shape(store, wire->to->shape);
    store_route(store, wire);
  }
}

static void settle(KlDiagramEdit *edit, xmlNode *unit, const KlDiagram *diagram) {
  bool is_automatic = kl_diagram_lacks_positions(diagram);
  if (is_automatic && !g_hash_table_contains(edit->placed, unit))
    return;
  g_autoptr(KlScene) scene = kl_scene_from_diagram(diagram, NULL, NULL, NULL);
  g_autoptr(GHashTable) elements = kl_edit_index(kl_edit_find_body(unit));
  g_autoptr(GPtrArray) changed = g_ptr_array_new();
  const Store store = { edit, scene, elements };
  for (guint i = 0; i < scene->shapes->len; i++) {
    KlSceneShape *shape = scene->shapes->pdata[i];
    if (g_hash_table_contains(edit->resized, find_element(&store, shape)))
      measure(scene, shape);
    if (is_automatic || is_changed(&store, shape))
      g_ptr_array_add(changed, shape);
  }
  if (is_automatic) {
    kl_scene_lay_out(scene);
    store_all(&store);
  } else {
    kl_scene_drop_bad_routes(scene);
    kl_scene_route(scene);
    store_changes(&store, changed);
  }
}

void kl_edit_settle(KlDiagramEdit *edit) {
  if (g_hash_table_size(edit->unsettled) == 0 || kl_edit_read(edit) == NULL)
    return;
  const KlFbdFile *file = edit->current;
  g_autoptr(GPtrArray) units = kl_edit_list_units(edit);
  for (guint i = 0; i < units->len; i++)
    if (g_hash_table_contains(edit->unsettled, units->pdata[i]))
      settle(edit, units->pdata[i], &file->diagrams[i]);
  g_hash_table_remove_all(edit->resized);
  g_hash_table_remove_all(edit->moved);
  g_hash_table_remove_all(edit->rewired);
  g_hash_table_remove_all(edit->unsettled);
}

void kl_edit_fix_positions(KlDiagramEdit *edit) {
  if (!kl_edit_check_unit(edit) || !g_hash_table_add(edit->placed, edit->unit))
    return;
  const KlDiagram *diagram = kl_edit_read_unit(edit, edit->unit);
  if (diagram == NULL || !kl_diagram_lacks_positions(diagram))
    return;
  g_autoptr(KlScene) scene = kl_scene_from_diagram(diagram, NULL, NULL, NULL);
  kl_diagram_edit_store(edit, scene);
}

void kl_diagram_edit_store(KlDiagramEdit *edit, const KlScene *scene) {
  if (kl_edit_check_unit(edit))
    store_all(&(Store){ edit, scene, edit->elements });
}

void kl_diagram_edit_lay_out(KlDiagramEdit *edit) {
  g_autoptr(KlScene) scene = kl_edit_check_unit(edit) ? kl_edit_make_scene(edit, edit->unit) : NULL;
  if (scene == NULL)
    return;
  for (guint i = 0; i < scene->shapes->len; i++)
    measure(scene, scene->shapes->pdata[i]);
  kl_scene_lay_out(scene);
  kl_diagram_edit_store(edit, scene);
  g_hash_table_remove(edit->unsettled, edit->unit);
}
