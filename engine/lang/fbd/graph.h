/* What must come before what. Nothing here recurses, so a chain may be of any length. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint32_t later, earlier;
  bool is_dropped; /* it is then passed over */
  const void *data;
} KlDependency;

typedef struct KlGraph KlGraph;

KlGraph *kl_graph_new(void);
void kl_graph_free(KlGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlGraph, kl_graph_free)

/* Nodes count from 0. */
uint32_t kl_graph_add_node(KlGraph *graph);
void kl_graph_add(KlGraph *graph, uint32_t later, uint32_t earlier, const void *data);
/* KlDependency, in the order in which they were added. */
GArray *kl_graph_get_dependencies(const KlGraph *graph);

/* uint32_t: the nodes that `roots` (uint32_t) depend on, depth first, each after all that it needs.
 * A dependency that closes a circle is dropped. */
GArray *kl_graph_sort(KlGraph *graph, const GArray *roots);
/* A number for each node, the same for those that lie on one circle. */
uint32_t *kl_graph_find_circles(KlGraph *graph);
