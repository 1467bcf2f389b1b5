#include "engine/diagram/from-diagram.h"

#include "engine/diagram/layout.h"
#include "engine/diagram/measure.h"
#include "engine/diagram/route.h"
#include "engine/lang/fbd/pins.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* The painter narrows a text a little, and the estimate is generous, so this much is enough. */
static const double least_share_of_width = 0.7;

static KlSceneShapeKind get_kind(const KlFbdElement *element) {
  static const KlSceneShapeKind kinds[] = {
    [KL_FBD_BLOCK] = KL_SHAPE_BLOCK,
    [KL_FBD_TEXT] = KL_SHAPE_TEXT,
    [KL_FBD_READ] = KL_SHAPE_BOX,
    [KL_FBD_WRITE] = KL_SHAPE_BOX,
    [KL_FBD_READ_WRITE] = KL_SHAPE_BOX,
    [KL_FBD_CONNECTOR] = KL_SHAPE_CONNECTOR,
    [KL_FBD_CONTINUATION] = KL_SHAPE_CONTINUATION,
    [KL_FBD_COMMENT] = KL_SHAPE_COMMENT,
    [KL_FBD_OTHER] = KL_SHAPE_OTHER,
  };
  return kinds[element->kind];
}

static char *make_title(const KlFbdElement *element) {
  if (element->kind == KL_FBD_TEXT)
    return g_strdup(_("Computed text"));
  return g_strdelimit(g_strdup(element->kind == KL_FBD_COMMENT ? "" : element->text), "\n\t", ' ');
}

static void look_up_pin(KlScenePin *pin, const KlEntry *entry) {
  const KlFunction *function = entry->function;
  int slot = kl_fbd_find_pin(entry, pin->written);
  if (slot < 0)
    return;
  pin->descriptor =
      pin->is_output ? &function->outputs[slot] : kl_function_get_input(function, (uint32_t)slot);
  KlType type = kl_entry_get_pin_type(entry, pin->descriptor);
  pin->type = type < KL_TYPE_GENERIC ? type : KL_TYPE_NONE;
}

static const char *name_pin(KlScene *scene, const KlFbdPin *pin) {
  if (pin->target[0] == '\0' || pin->element->kind != KL_FBD_BLOCK)
    return pin->name;
  g_autofree char *name = g_strdup_printf("%s ⇒ %s", pin->name, pin->target);
  return kl_scene_keep(scene, name);
}

static void copy_pins(KlScene *scene, KlScenePin *pins, const KlFbdPin *written, uint32_t count,
                      const KlEntry *entry) {
  for (uint32_t i = 0; i < count; i++) {
    pins[i].written = &written[i];
    pins[i].name = name_pin(scene, &written[i]);
    pins[i].is_negated = written[i].is_negated;
    pins[i].edge = written[i].edge;
    if (entry != NULL)
      look_up_pin(&pins[i], entry);
  }
}

static void add_shape(KlScene *scene, const KlFbdElement *element) {
  g_autofree char *title = make_title(element);
  KlSceneShape *shape = kl_scene_add_shape(scene, get_kind(element), title, element->input_count,
                                           element->output_count);
  shape->element = element;
  shape->origin = element->origin;
  if (element->kind == KL_FBD_TEXT || element->kind == KL_FBD_COMMENT) {
    g_autofree char *text = g_strchomp(g_strdup(element->text + strspn(element->text, "\n")));
    shape->text = kl_scene_keep(scene, text);
  }
  if (element->kind <= KL_FBD_TEXT && element->instance_name[0] != '\0')
    shape->caption = element->instance_name;
  bool may_be_library =
      element->kind == KL_FBD_BLOCK && kl_fbd_file_find(scene->file, element->text) == NULL;
  const KlEntry *entry = may_be_library ? kl_fbd_find_entry(scene->file, element) : NULL;
  copy_pins(scene, shape->inputs, element->inputs, shape->input_count, entry);
  copy_pins(scene, shape->outputs, element->outputs, shape->output_count, entry);
}

static KlScenePin *find_output(const KlScene *scene, const KlFbdPin *written) {
  const KlSceneShape *shape = scene->shapes->pdata[written->element->index];
  return &shape->outputs[written - written->element->outputs];
}

static void add_wires(KlScene *scene, KlSceneShape *shape) {
  for (uint32_t i = 0; i < shape->input_count; i++) {
    const KlFbdPin *written = shape->inputs[i].written;
    if (!written->is_wired)
      continue;
    KlScenePin *from = written->source != NULL ? find_output(scene, written->source) : NULL;
    kl_scene_add_wire(scene, from, &shape->inputs[i])->is_delayed = written->is_marked_delay;
  }
}

/* Each must be on the shape, under a block's title, and clear of the one before. */
static bool has_sound_pins(const KlScenePin *pins, uint32_t count, double height) {
  enum { LEAST_PITCH = 10, LEAST_TOP = KL_TITLE_HEIGHT + 4 };
  for (uint32_t i = 0; i < count; i++) {
    const KlFbdPin *pin = pins[i].written;
    if (!pin->has_position || pin->position.y > height ||
        pin->position.y < (pin->name[0] != '\0' ? LEAST_TOP : 0) ||
        (i > 0 && fabs(pin->position.y - pins[i - 1].written->position.y) < LEAST_PITCH))
      return false;
  }
  return true;
}

static void move_pins(KlScenePin *pins, uint32_t count, double x, bool is_as_written) {
  for (uint32_t i = 0; i < count; i++)
    pins[i].offset = (KlSpot){ x, is_as_written ? pins[i].written->position.y : pins[i].offset.y };
}

/* Without what the painter can put outside it or leave out. */
static double measure_least_width(const KlSceneShape *shape) {
  KlSceneShape bare = *shape;
  bare.caption = bare.text = NULL;
  bare.callee = NULL;
  kl_shape_measure(&bare);
  return bare.rect.width;
}

static void place_as_written(KlSceneShape *shape) {
  const KlFbdElement *element = shape->element;
  double least_width = measure_least_width(shape);
  kl_shape_measure(shape);
  shape->rect.x = element->position.x;
  shape->rect.y = element->position.y;
  if (element->size.x < KL_SCENE_GRID || element->size.y < KL_SCENE_GRID)
    return;
  bool has_pins = has_sound_pins(shape->inputs, shape->input_count, element->size.y) &&
                  has_sound_pins(shape->outputs, shape->output_count, element->size.y);
  bool is_wide_enough = element->size.x >= least_width * least_share_of_width;
  shape->rect.width = is_wide_enough ? element->size.x : least_width;
  shape->rect.height = has_pins ? element->size.y : fmax(element->size.y, shape->rect.height);
  move_pins(shape->inputs, shape->input_count, 0, has_pins);
  move_pins(shape->outputs, shape->output_count, shape->rect.width, has_pins);
}

static void route_as_written(KlScene *scene) {
  for (guint i = 0; i < scene->wires->len; i++) {
    KlWire *wire = scene->wires->pdata[i];
    if (wire->from != NULL)
      g_array_append_vals(wire->route, wire->to->written->route, wire->to->written->route_length);
  }
  kl_scene_drop_bad_routes(scene);
  kl_scene_route(scene);
}

bool kl_diagram_lacks_positions(const KlDiagram *diagram) {
  for (uint32_t i = 0; i < diagram->element_count; i++)
    if (diagram->elements[i].position.x != 0 || diagram->elements[i].position.y != 0)
      return false;
  return diagram->element_count > 1;
}

KlScene *kl_scene_from_diagram(const KlDiagram *diagram, const KlFbdInstance *instance,
                               KlTree *tree, KlDiagnostics *diagnostics) {
  KlScene *scene = kl_scene_new(tree, (KlFbdFile *)diagram->file);
  scene->title = diagram->name;
  scene->diagram = diagram;
  for (uint32_t i = 0; i < diagram->element_count; i++)
    add_shape(scene, &diagram->elements[i]);
  for (guint i = 0; i < scene->shapes->len; i++)
    add_wires(scene, scene->shapes->pdata[i]);
  if (instance != NULL)
    kl_scene_take_instance(scene, instance, tree);
  if (diagnostics != NULL)
    kl_scene_take_diagnostics(scene, diagnostics);
  bool is_automatic = kl_diagram_lacks_positions(diagram);
  for (guint i = 0; i < scene->shapes->len; i++)
    (is_automatic ? kl_shape_measure : place_as_written)(scene->shapes->pdata[i]);
  (is_automatic ? kl_scene_lay_out : route_as_written)(scene);
  return scene;
}
