/* What the compiler adds to the picture of a diagram. */
#include "engine/diagram/from-diagram.h"

#include <string.h>

const char *kl_variable_get_caption(const KlVariable *variable) {
  const KlPointRow *row = variable != NULL && variable->point != NULL ? variable->point->row : NULL;
  if (row == NULL)
    return NULL;
  const char *caption = row->position[0] != '\0' ? row->position : row->description;
  return caption[0] != '\0' ? caption : NULL;
}

static bool is_alike(const KlDiagram *a, const KlDiagram *b) {
  if (a->element_count != b->element_count)
    return false;
  for (uint32_t i = 0; i < a->element_count; i++) {
    const KlFbdElement *first = &a->elements[i], *second = &b->elements[i];
    if (first->kind != second->kind || first->id != second->id ||
        first->input_count != second->input_count || first->output_count != second->output_count)
      return false;
  }
  return true;
}

/* An array or a structure has no one value to show. */
static const KlExpr *get_shown_value(const KlFbdPort *port) {
  return port->value != NULL && port->value->type != KL_TYPE_COMPOUND ? port->value : NULL;
}

static void take_ports(KlScenePin *pins, uint32_t count, const KlFbdInstance *instance) {
  for (uint32_t i = 0; i < count; i++) {
    const KlFbdPort *port = &instance->ports[pins[i].written->index];
    pins[i].type = port->type;
    pins[i].descriptor = port->descriptor;
    pins[i].value = pins[i].is_output ? get_shown_value(port) : NULL;
  }
}

static void take_node(KlScene *scene, KlSceneShape *shape, const KlFbdInstance *instance) {
  const KlFbdNode *node = &instance->nodes[shape->index];
  shape->number = node->number;
  shape->statement = node->number > 0 ? node->origin : (KlOrigin){ 0 };
  shape->call = node->call;
  shape->callee = node->callee;
  if (shape->kind == KL_SHAPE_BOX) {
    bool is_variable = node->expr != NULL && node->expr->kind == KL_EXPR_VARIABLE &&
                       node->expr->type != KL_TYPE_COMPOUND;
    shape->variable = is_variable ? node->expr->variable : NULL;
    shape->caption = kl_scene_keep(scene, kl_variable_get_caption(shape->variable));
  }
  take_ports(shape->inputs, shape->input_count, instance);
  take_ports(shape->outputs, shape->output_count, instance);
}

static void take_wire(KlWire *wire, const KlFbdInstance *instance) {
  const KlFbdPin *pin = wire->to->written;
  const KlFbdPort *port = &instance->ports[pin->index];
  wire->value =
      wire->from != NULL && wire->from->value != NULL ? wire->from->value : get_shown_value(port);
  /* A delay that is marked before a connector is shown there, and not again. */
  wire->is_delayed = pin->is_marked_delay || (port->is_delayed && !pin->is_fed_late);
}

bool kl_scene_take_instance(KlScene *scene, const KlFbdInstance *instance, KlTree *tree) {
  if (!is_alike(scene->diagram, instance->diagram))
    return false;
  g_autoptr(KlTree) former = scene->tree;
  scene->tree = kl_tree_ref(tree);
  scene->unit = instance->unit;
  scene->title = kl_scene_keep(scene, instance->unit->name.text);
  for (guint i = 0; i < scene->shapes->len; i++)
    take_node(scene, scene->shapes->pdata[i], instance);
  for (guint i = 0; i < scene->wires->len; i++)
    take_wire(scene->wires->pdata[i], instance);
  return true;
}

/* On its own shape, a message need not name the element. */
static const char *drop_subject(const char *message, const KlFbdElement *element) {
  g_autofree char *subject = kl_fbd_element_describe(element);
  if (!g_str_has_prefix(message, subject))
    return message;
  message += strlen(subject);
  return message + strspn(message, ":, ");
}

static void take_diagnostic(KlScene *scene, const KlDiagnostic *diagnostic) {
  KlOrigin origin = kl_origin_in_file(diagnostic->origin);
  if (!g_str_equal(kl_source_get_path(origin.source), kl_source_get_path(scene->file->source)))
    return;
  const KlFbdElement *element = kl_diagram_find_at(scene->diagram, origin.offset);
  if (element == NULL)
    return;
  KlSceneShape *shape = scene->shapes->pdata[element->index];
  const char **first = diagnostic->severity == KL_SEVERITY_ERROR ? &shape->error : &shape->warning;
  if (*first != NULL)
    return;
  const char *note = diagnostic->note_origin.source == NULL ? diagnostic->note : NULL;
  g_autofree char *text = g_strjoin("; ", drop_subject(diagnostic->message, element), note, NULL);
  *first = kl_scene_keep(scene, text);
}

void kl_scene_take_diagnostics(KlScene *scene, KlDiagnostics *diagnostics) {
  for (guint i = 0; i < scene->shapes->len; i++) {
    KlSceneShape *shape = scene->shapes->pdata[i];
    shape->error = shape->warning = NULL;
  }
  const GPtrArray *sorted = kl_diagnostics_get_sorted(diagnostics);
  for (guint i = 0; i < sorted->len; i++) {
    const KlDiagnostic *diagnostic = sorted->pdata[i];
    if (diagnostic->origin.source != NULL)
      take_diagnostic(scene, diagnostic);
  }
}
