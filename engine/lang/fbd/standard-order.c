#include "engine/lang/fbd/standard-order.h"

#include "engine/lang/fbd/graph.h"

#include <math.h>

typedef enum { GIVING, NUMBERED, SETTING, REST } Group;

static Group get_group(const KlDiagram *diagram, const KlFbdElement *element) {
  if (element->kind == KL_FBD_READ)
    return GIVING;
  if (element->order > 0)
    return NUMBERED;
  return element->kind > KL_FBD_TEXT && !diagram->file->runs_as_listed ? SETTING : REST;
}

static int compare_numbers(double a, double b) { return (a > b) - (a < b); }

static int compare_roots(gconstpointer left, gconstpointer right, gpointer data) {
  enum { ROW_HEIGHT = 10 };
  const KlDiagram *diagram = data;
  const KlFbdElement *a = &diagram->elements[*(const uint32_t *)left];
  const KlFbdElement *b = &diagram->elements[*(const uint32_t *)right];
  Group group = get_group(diagram, a);
  if (group != get_group(diagram, b))
    return group < get_group(diagram, b) ? -1 : 1;
  if (group == NUMBERED)
    return (a->order > b->order) - (a->order < b->order);
  if (diagram->file->runs_as_listed)
    return 0;
  return fabs(a->position.y - b->position.y) < ROW_HEIGHT
             ? compare_numbers(a->position.x, b->position.x)
             : compare_numbers(a->position.y, b->position.y);
}

static void add_feeders(KlGraph *graph, const KlDiagram *diagram, const KlFbdElement *element) {
  /* CODESYS numbers only some elements of a chart, and runs the others when they are needed. */
  bool runs_as_listed = diagram->file->runs_as_listed;
  if (element->kind <= KL_FBD_TEXT && element->order > 0 && !runs_as_listed)
    return;
  for (uint32_t i = 0; i < element->input_count; i++) {
    const KlFbdPin *pin = &element->inputs[i];
    const KlFbdElement *feeder = pin->feeder != NULL ? pin->feeder->element : NULL;
    if (feeder != NULL && feeder->kind <= KL_FBD_TEXT && !pin->is_fed_late &&
        !(runs_as_listed && feeder->order > 0))
      kl_graph_add(graph, element->index, feeder->index, NULL);
  }
}

GArray *kl_diagram_find_standard_order(const KlDiagram *diagram) {
  g_autoptr(KlGraph) graph = kl_graph_new();
  g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  for (uint32_t i = 0; i < diagram->element_count; i++)
    kl_graph_add_node(graph);
  for (uint32_t i = 0; i < diagram->element_count; i++) {
    if (diagram->elements[i].kind > KL_FBD_READ_WRITE)
      continue;
    g_array_append_val(roots, i);
    add_feeders(graph, diagram, &diagram->elements[i]);
  }
  /* The sort is stable. */
  g_array_sort_with_data(roots, compare_roots, (gpointer)diagram);
  return kl_graph_sort(graph, roots);
}
