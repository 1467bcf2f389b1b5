/* The order of execution. A block runs after those that feed it, and a variable is read after it is
 * written, unless that makes a circle. What the data leaves open goes by the ids, never by the
 * positions. Explicit numbers override all this. */
#include "engine/lang/fbd/graph.h"
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/walk.h"

typedef struct {
  KlLowering *lowering;
  /* Its first nodes are the elements. Then there is one for each variable, and two for each unit
   * that is called: for what it reads, and for what it writes. */
  KlGraph *graph;
  GHashTable *places;      /* a KlVariable or a KlUnit to its node */
  GPtrArray *callees;      /* KlUnit */
  uint32_t *fan_out;       /* for each element */
  uint32_t reader, writer; /* the nodes whose variables are being noted */
} Ordering;

static const KlFbdElement *get_element(const Ordering *ordering, uint32_t index) {
  return &ordering->lowering->diagram->elements[index];
}

static KlDependency *get_dependency(const Ordering *ordering, guint index) {
  GArray *all = kl_graph_get_dependencies(ordering->graph);
  return index < all->len ? &g_array_index(all, KlDependency, index) : NULL;
}

static void add_wires(Ordering *ordering, const KlFbdElement *element) {
  for (uint32_t i = 0; element->kind != KL_FBD_CONNECTOR && i < element->input_count; i++) {
    const KlFbdPin *pin = &element->inputs[i];
    if (pin->feeder == NULL)
      continue;
    ordering->fan_out[pin->feeder->element->index]++;
    /* A delayed variable is copied by its user, who must therefore come after its writers. */
    if (!pin->is_fed_late || pin->feeder->element->kind == KL_FBD_READ)
      kl_graph_add(ordering->graph, element->index, pin->feeder->element->index, pin);
  }
}

/* Those with numbers, then those that feed nothing, then the rest. */
static int get_class(const Ordering *ordering, const KlFbdElement *element) {
  if (element->order > 0)
    return 0;
  return ordering->fan_out[element->index] == 0 || element->kind == KL_FBD_READ_WRITE ? 1 : 2;
}

static int compare_roots(gconstpointer left, gconstpointer right, gpointer ordering) {
  const KlFbdElement *a = get_element(ordering, *(const uint32_t *)left);
  const KlFbdElement *b = get_element(ordering, *(const uint32_t *)right);
  if (get_class(ordering, a) != get_class(ordering, b))
    return get_class(ordering, a) - get_class(ordering, b);
  if (a->order != b->order)
    return a->order < b->order ? -1 : 1;
  return (a->id > b->id) - (a->id < b->id);
}

static GArray *list_roots(Ordering *ordering) {
  GArray *roots = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  for (uint32_t i = 0; i < ordering->lowering->diagram->element_count; i++)
    if (get_element(ordering, i)->kind <= KL_FBD_READ_WRITE)
      g_array_append_val(roots, i);
  g_array_sort_with_data(roots, compare_roots, ordering);
  return roots;
}

/* A loop of wires is cut where it passes through a variable, or else where it turns back. */
static void cut_loops(const Ordering *ordering, const GArray *roots) {
  g_autofree uint32_t *circles = kl_graph_find_circles(ordering->graph);
  KlDependency *wire = NULL;
  for (guint i = 0; (wire = get_dependency(ordering, i)) != NULL; i++) {
    const KlFbdElement *feeder = get_element(ordering, wire->earlier);
    wire->is_dropped = feeder->order > 0 || (feeder->kind == KL_FBD_READ_WRITE &&
                                             circles[wire->earlier] == circles[wire->later]);
  }
  g_array_unref(kl_graph_sort(ordering->graph, roots));
}

static uint32_t find_node(const Ordering *ordering, const void *variable_or_unit) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(ordering->places, variable_or_unit));
}

static uint32_t add_node(const Ordering *ordering, void *variable_or_unit) {
  uint32_t node = kl_graph_add_node(ordering->graph);
  g_hash_table_insert(ordering->places, variable_or_unit, GUINT_TO_POINTER(node));
  return node;
}

static void note_callee(const Ordering *ordering, KlUnit *callee) {
  uint32_t reads = find_node(ordering, callee);
  if (reads == 0) {
    reads = add_node(ordering, callee);
    kl_graph_add_node(ordering->graph);
    g_ptr_array_add(ordering->callees, callee);
  }
  kl_graph_add(ordering->graph, ordering->reader, reads, NULL);
  kl_graph_add(ordering->graph, reads + 1, ordering->writer, NULL);
}

static void note_use(const KlExpr *expr, bool is_target, void *data) {
  const Ordering *ordering = data;
  if (expr->kind == KL_EXPR_CALL && expr->call->unit != NULL)
    note_callee(ordering, expr->call->unit);
  if (expr->kind != KL_EXPR_VARIABLE ||
      (expr->variable->unit != NULL && expr->variable->unit != ordering->lowering->instance->unit))
    return;
  uint32_t place = find_node(ordering, expr->variable);
  if (place == 0)
    place = add_node(ordering, expr->variable);
  if (is_target)
    kl_graph_add(ordering->graph, place, ordering->writer, NULL);
  else
    kl_graph_add(ordering->graph, ordering->reader, place, expr->variable);
}

static void add_variables(Ordering *ordering, const GArray *roots) {
  for (guint i = 0; i < roots->len; i++) {
    const KlFbdElement *element = get_element(ordering, g_array_index(roots, uint32_t, i));
    const KlFbdNode *node = kl_lowering_node(ordering->lowering, element);
    ordering->reader = ordering->writer = element->index;
    if (node->callee != NULL)
      note_callee(ordering, node->callee);
    else if (element->kind == KL_FBD_READ)
      kl_expr_walk(node->expr, note_use, ordering);
    else if (node->expr != NULL)
      note_use(node->expr, true, ordering);
  }
  for (guint i = 0; i < ordering->callees->len; i++) {
    const KlUnit *callee = ordering->callees->pdata[i];
    ordering->reader = find_node(ordering, callee);
    ordering->writer = ordering->reader + 1;
    kl_statements_walk(callee->body, note_use, ordering);
  }
}

/* A box on such a circle gives the variable as it was, so all its wires must get it at once. */
static void drop_circles_of_variables(const Ordering *ordering) {
  KlLowering *lowering = ordering->lowering;
  uint32_t count = lowering->diagram->element_count;
  g_autofree uint32_t *circles = kl_graph_find_circles(ordering->graph);
  KlDependency *use = NULL;
  for (guint i = 0; (use = get_dependency(ordering, i)) != NULL; i++) {
    bool is_read = use->earlier >= count && use->data != NULL;
    if (!is_read || circles[use->earlier] != circles[use->later])
      continue;
    use->is_dropped = true;
    if (use->later < count && ordering->fan_out[use->later] > 1)
      lowering->is_direct[use->later] = false;
  }
}

/* Whether it is a box that sets a variable from an element with a number, and has none itself. */
static const KlFbdElement *find_leader(const KlFbdElement *element) {
  bool is_write = element->kind == KL_FBD_WRITE || element->kind == KL_FBD_READ_WRITE;
  const KlFbdPin *feeder = is_write && element->order == 0 ? element->inputs[0].feeder : NULL;
  return feeder != NULL && feeder->element->order > 0 ? feeder->element : NULL;
}

/* Such boxes follow their elements at once, and nothing else brings them or those forward. */
static void follow_numbers(const Ordering *ordering, GArray *roots) {
  uint32_t count = ordering->lowering->diagram->element_count;
  KlDependency *use = NULL;
  for (guint i = 0; (use = get_dependency(ordering, i)) != NULL; i++)
    if (use->earlier < count && (get_element(ordering, use->earlier)->order > 0 ||
                                 find_leader(get_element(ordering, use->earlier)) != NULL))
      use->is_dropped = true;

  g_autofree GSList **followers = g_new0(GSList *, count + 1);
  g_autoptr(GArray) plain = g_array_copy(roots);
  for (guint i = plain->len; i-- > 0;) {
    const KlFbdElement *element = get_element(ordering, g_array_index(plain, uint32_t, i));
    const KlFbdElement *leader = find_leader(element);
    if (leader != NULL)
      followers[leader->index] = g_slist_prepend(followers[leader->index], (gpointer)element);
  }
  g_array_set_size(roots, 0);
  for (guint i = 0; i < plain->len; i++) {
    uint32_t root = g_array_index(plain, uint32_t, i);
    g_array_append_val(roots, root);
    for (const GSList *follower = followers[root]; follower != NULL; follower = follower->next)
      g_array_append_val(roots, ((const KlFbdElement *)follower->data)->index);
    g_slist_free(followers[root]);
  }
}

static void mark_delays(const KlLowering *lowering, const KlFbdElement *element) {
  for (uint32_t i = 0; i < element->input_count; i++) {
    const KlFbdPin *pin = &element->inputs[i];
    uint32_t feeder = pin->feeder != NULL ? pin->feeder->element->index : 0;
    kl_lowering_port(lowering, pin)->is_delayed =
        pin->feeder != NULL &&
        (pin->is_fed_late || (!lowering->is_direct[feeder] &&
                              lowering->rank[feeder] >= lowering->rank[element->index]));
  }
}

void kl_fbd_find_order(KlLowering *lowering) {
  const KlDiagram *diagram = lowering->diagram;
  g_autoptr(KlGraph) graph = kl_graph_new();
  g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) callees = g_ptr_array_new();
  g_autofree uint32_t *fan_out = g_new0(uint32_t, diagram->element_count + 1);
  Ordering ordering = {
    .lowering = lowering, .graph = graph, .places = places, .callees = callees, .fan_out = fan_out
  };
  for (uint32_t i = 0; i < diagram->element_count; i++)
    kl_graph_add_node(graph);
  for (uint32_t i = 0; i < diagram->element_count; i++)
    add_wires(&ordering, &diagram->elements[i]);
  g_autoptr(GArray) roots = list_roots(&ordering);
  cut_loops(&ordering, roots);
  add_variables(&ordering, roots);
  drop_circles_of_variables(&ordering);
  follow_numbers(&ordering, roots);

  g_autoptr(GArray) sorted = kl_graph_sort(graph, roots);
  for (guint i = 0; i < sorted->len; i++) {
    uint32_t index = g_array_index(sorted, uint32_t, i);
    if (index >= diagram->element_count)
      continue;
    lowering->rank[index] = lowering->order->len;
    g_array_append_val(lowering->order, index);
  }
  for (guint i = 0; i < roots->len; i++)
    mark_delays(lowering, &diagram->elements[g_array_index(roots, uint32_t, i)]);
}
