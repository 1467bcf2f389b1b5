#include "engine/lang/fbd/graph.h"

enum { NONE = 0 }; /* a link is an index plus one */

typedef enum { TO_EARLIER, TO_LATER, WAY_COUNT } Way;

typedef struct {
  uint32_t first[WAY_COUNT], last[WAY_COUNT];
} Node;

struct KlGraph {
  GArray *nodes;           /* Node */
  GArray *dependencies;    /* KlDependency */
  GArray *next[WAY_COUNT]; /* uint32_t: for each dependency, the next of its node */
};

typedef struct {
  KlGraph *graph;
  Way way;
  bool drops_circles;
  enum { UNSEEN, ON_PATH, DONE } * states;
  GArray *finished; /* uint32_t */
} Search;

KlGraph *kl_graph_new(void) {
  KlGraph *graph = g_new(KlGraph, 1);
  *graph = (KlGraph){ .nodes = g_array_new(FALSE, TRUE, sizeof(Node)),
                      .dependencies = g_array_new(FALSE, FALSE, sizeof(KlDependency)),
                      .next = { g_array_new(FALSE, TRUE, sizeof(uint32_t)),
                                g_array_new(FALSE, TRUE, sizeof(uint32_t)) } };
  return graph;
}

void kl_graph_free(KlGraph *graph) {
  g_array_unref(graph->nodes);
  g_array_unref(graph->dependencies);
  for (Way way = 0; way < WAY_COUNT; way++)
    g_array_unref(graph->next[way]);
  g_free(graph);
}

uint32_t kl_graph_add_node(KlGraph *graph) {
  return g_array_set_size(graph->nodes, graph->nodes->len + 1)->len - 1;
}

void kl_graph_add(KlGraph *graph, uint32_t later, uint32_t earlier, const void *data) {
  g_array_append_val(graph->dependencies,
                     ((KlDependency){ .later = later, .earlier = earlier, .data = data }));
  uint32_t link = graph->dependencies->len;
  for (Way way = 0; way < WAY_COUNT; way++) {
    Node *node = &g_array_index(graph->nodes, Node, way == TO_EARLIER ? later : earlier);
    g_array_set_size(graph->next[way], link);
    if (node->last[way] != NONE)
      g_array_index(graph->next[way], uint32_t, node->last[way] - 1) = link;
    else
      node->first[way] = link;
    node->last[way] = link;
  }
}

GArray *kl_graph_get_dependencies(const KlGraph *graph) { return graph->dependencies; }

typedef struct {
  uint32_t node, link;
} Step;

static void enter(const Search *search, GArray *path, uint32_t node) {
  search->states[node] = ON_PATH;
  g_array_append_val(
      path, ((Step){ node, g_array_index(search->graph->nodes, Node, node).first[search->way] }));
}

static void explore(const Search *search, uint32_t root) {
  if (search->states[root] != UNSEEN)
    return;
  g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(Step));
  enter(search, path, root);
  while (path->len > 0) {
    Step *step = &g_array_index(path, Step, path->len - 1);
    if (step->link == NONE) {
      search->states[step->node] = DONE;
      g_array_append_val(search->finished, step->node);
      g_array_set_size(path, path->len - 1);
      continue;
    }
    KlDependency *edge = &g_array_index(search->graph->dependencies, KlDependency, step->link - 1);
    step->link = g_array_index(search->graph->next[search->way], uint32_t, step->link - 1);
    uint32_t other = search->way == TO_EARLIER ? edge->earlier : edge->later;
    if (!edge->is_dropped && search->states[other] == UNSEEN)
      enter(search, path, other);
    else if (search->drops_circles && search->states[other] == ON_PATH)
      edge->is_dropped = true;
  }
}

static Search start_search(KlGraph *graph, Way way, bool drops_circles) {
  Search search = { .graph = graph,
                    .way = way,
                    .drops_circles = drops_circles,
                    .finished = g_array_new(FALSE, FALSE, sizeof(uint32_t)) };
  search.states = g_malloc0_n(graph->nodes->len + 1, sizeof *search.states);
  return search;
}

static GArray *end_search(const Search *search) {
  g_free(search->states);
  return search->finished;
}

GArray *kl_graph_sort(KlGraph *graph, const GArray *roots) {
  Search search = start_search(graph, TO_EARLIER, true);
  for (guint i = 0; i < roots->len; i++)
    explore(&search, g_array_index(roots, uint32_t, i));
  return end_search(&search);
}

/* Kosaraju's algorithm. */
uint32_t *kl_graph_find_circles(KlGraph *graph) {
  Search forth = start_search(graph, TO_EARLIER, false);
  for (uint32_t node = 0; node < graph->nodes->len; node++)
    explore(&forth, node);
  g_autoptr(GArray) order = end_search(&forth);

  uint32_t *circles = g_new0(uint32_t, graph->nodes->len + 1);
  Search back = start_search(graph, TO_LATER, false);
  for (guint i = order->len; i-- > 0;) {
    explore(&back, g_array_index(order, uint32_t, i));
    for (guint j = 0; j < back.finished->len; j++)
      circles[g_array_index(back.finished, uint32_t, j)] = i;
    g_array_set_size(back.finished, 0);
  }
  g_array_unref(end_search(&back));
  return circles;
}
