/* A box with one wire is a guest of the shape at its other end, and sits by that pin. The other
 * shapes, each with its guests, go into layers. */
#include "engine/diagram/network.h"

#include "engine/diagram/maze.h"
#include "engine/diagram/route.h"
#include "engine/lang/fbd/graph.h"

enum { GRID = KL_SCENE_GRID, ROW_GAP = 2 * GRID, WIRE_LENGTH = KL_WIRE_LABEL_ROOM + GRID };

typedef struct Node Node;
struct Node {
  KlSceneShape *shape;
  uint32_t wire_count, layer;
  Node *host;
  KlBounds extent;          /* with its guests, from its own corner */
  const KlWire *main_input; /* the wires that it tries to keep straight */
  const KlWire *main_output;
  Node *below; /* in its layer */
};

typedef struct {
  Node *last;
  double x, left, right; /* its shapes' left side, and how far they reach from there */
  uint32_t tracks;       /* upright wires before it */
} Layer;

typedef struct {
  KlNetwork *network;
  Node *nodes;
  GHashTable *by_shape;
  GHashTable *by_pin; /* to a GPtrArray of KlWire */
  GPtrArray *order;   /* Node: the hosts, each after those that feed it */
  GPtrArray *links;   /* KlWire: those that run forward between hosts, in the order of their ends */
  Layer *layers;
} Placer;

KlNetwork *kl_network_new(void) {
  KlNetwork *network = g_new(KlNetwork, 1);
  *network = (KlNetwork){ .shapes = g_ptr_array_new(), .wires = g_ptr_array_new() };
  return network;
}

void kl_network_free(KlNetwork *network) {
  g_ptr_array_unref(network->shapes);
  g_ptr_array_unref(network->wires);
  g_free(network);
}

static Node *node_of(const Placer *placer, const KlScenePin *pin) {
  return g_hash_table_lookup(placer->by_shape, pin->shape);
}

static const GPtrArray *wires_of(const Placer *placer, const KlScenePin *pin) {
  static const GPtrArray none = { 0 };
  const GPtrArray *wires = g_hash_table_lookup(placer->by_pin, pin);
  return wires != NULL ? wires : &none;
}

static void attach(Placer *placer, KlScenePin *pin, KlWire *wire) {
  if (!g_hash_table_contains(placer->by_pin, pin))
    g_hash_table_insert(placer->by_pin, pin, g_ptr_array_new());
  g_ptr_array_add(g_hash_table_lookup(placer->by_pin, pin), wire);
  node_of(placer, pin)->wire_count++;
}

static bool can_be_guest(const Node *node) {
  KlSceneShapeKind kind = node->shape->kind;
  return node->wire_count == 1 &&
         (kind == KL_SHAPE_BOX || kind == KL_SHAPE_CONNECTOR || kind == KL_SHAPE_CONTINUATION);
}

static void find_guests(Placer *placer) {
  const GPtrArray *wires = placer->network->wires;
  for (guint i = 0; i < wires->len; i++) {
    KlWire *wire = wires->pdata[i];
    g_array_set_size(wire->route, 0);
    if (wire->from != NULL) {
      attach(placer, wire->from, wire);
      attach(placer, wire->to, wire);
    }
  }
  for (guint i = 0; i < wires->len; i++) {
    const KlWire *wire = wires->pdata[i];
    if (wire->from == NULL)
      continue;
    Node *from = node_of(placer, wire->from), *to = node_of(placer, wire->to);
    if (can_be_guest(to))
      to->host = from;
    else if (can_be_guest(from))
      from->host = to;
  }
}

static KlBounds get_outline(const KlSceneShape *shape) { return kl_bounds_of_rect(shape->rect); }

static const KlScenePin *get_far_end(const KlWire *wire, const KlScenePin *pin) {
  return pin->is_output ? wire->to : wire->from;
}

/* Stacks the guests of one side, each as near to its pin's height as those above allow. Returns how
 * many wires must bend. */
static uint32_t stack_guests(Placer *placer, const KlScenePin *pins, uint32_t count,
                             GPtrArray *guests) {
  double free_from = -INFINITY;
  uint32_t bends = 0;
  for (const KlScenePin *pin = pins; pin < pins + count; pin++) {
    const GPtrArray *wires = wires_of(placer, pin);
    bool passes = false, is_bent = false;
    for (guint i = 0; i < wires->len; i++)
      passes |= node_of(placer, get_far_end(wires->pdata[i], pin))->host == NULL;
    if (passes) {
      is_bent = free_from + GRID > pin->offset.y;
      free_from = MAX(free_from + GRID, pin->offset.y) + GRID;
    }
    for (guint i = 0; i < wires->len; i++) {
      const KlScenePin *end = get_far_end(wires->pdata[i], pin);
      if (node_of(placer, end)->host == NULL)
        continue;
      KlRect *rect = &end->shape->rect;
      double level = pin->offset.y - end->offset.y;
      rect->y = MAX(level, free_from);
      is_bent |= rect->y != level;
      free_from = rect->y + kl_round_up_to_grid(rect->height);
      g_ptr_array_add(guests, end->shape);
    }
    bends += is_bent;
  }
  return bends;
}

/* Until the host is placed, its guests' places count from its corner. */
static void seat_guests(Placer *placer, Node *host) {
  KlSceneShape *shape = host->shape;
  shape->rect.x = shape->rect.y = 0;
  host->extent = get_outline(shape);
  g_autoptr(GPtrArray) guests = g_ptr_array_new();
  double before = GRID * stack_guests(placer, shape->inputs, shape->input_count, guests);
  guint feeders = guests->len;
  double after = GRID * stack_guests(placer, shape->outputs, shape->output_count, guests);
  for (guint i = 0; i < guests->len; i++) {
    KlSceneShape *guest = guests->pdata[i];
    guest->rect.x = i < feeders ? -kl_round_up_to_grid(guest->rect.width + WIRE_LENGTH + before)
                                : kl_round_up_to_grid(shape->rect.width + WIRE_LENGTH + after);
    host->extent = kl_bounds_unite(host->extent, get_outline(guest));
  }
}

static void add_dependencies(Placer *placer, KlGraph *graph, const Node *node, bool *feeds) {
  for (uint32_t i = 0; i < node->shape->input_count; i++) {
    const GPtrArray *wires = wires_of(placer, &node->shape->inputs[i]);
    for (guint j = 0; j < wires->len; j++) {
      const KlWire *wire = wires->pdata[j];
      const Node *from = node_of(placer, wire->from);
      if (from->host != NULL || from == node || wire->is_delayed)
        continue;
      kl_graph_add(graph, (uint32_t)(node - placer->nodes), (uint32_t)(from - placer->nodes), wire);
      feeds[from - placer->nodes] = true;
    }
  }
}

/* Depth first from the ends, so that what feeds an upper pin comes to lie higher. */
static void sort_hosts(Placer *placer) {
  uint32_t count = placer->network->shapes->len;
  g_autoptr(KlGraph) graph = kl_graph_new();
  g_autofree bool *feeds = g_new0(bool, count);
  for (uint32_t i = 0; i < count; i++)
    kl_graph_add_node(graph);
  for (uint32_t i = 0; i < count; i++)
    if (placer->nodes[i].host == NULL)
      add_dependencies(placer, graph, &placer->nodes[i], feeds);
  g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  for (uint32_t i = 0; i < count; i++)
    if (placer->nodes[i].host == NULL && !feeds[i])
      g_array_append_val(roots, i);
  for (uint32_t i = count; i-- > 0;)
    if (feeds[i])
      g_array_append_val(roots, i);
  g_autoptr(GArray) sorted = kl_graph_sort(graph, roots);
  g_autofree bool *is_earlier = g_new0(bool, count);
  for (guint i = 0; i < sorted->len; i++) {
    Node *node = &placer->nodes[g_array_index(sorted, uint32_t, i)];
    for (uint32_t pin = 0; pin < node->shape->input_count; pin++) {
      const GPtrArray *wires = wires_of(placer, &node->shape->inputs[pin]);
      for (guint j = 0; j < wires->len; j++) {
        KlWire *wire = wires->pdata[j];
        if (!wire->is_delayed && is_earlier[node_of(placer, wire->from) - placer->nodes])
          g_ptr_array_add(placer->links, wire);
      }
    }
    is_earlier[node - placer->nodes] = true;
    g_ptr_array_add(placer->order, node);
  }
}

/* Each host goes just before the nearest that it feeds. */
static void assign_layers(Placer *placer) {
  const GPtrArray *links = placer->links;
  for (guint i = 0; i < links->len; i++) {
    const KlWire *wire = links->pdata[i];
    Node *to = node_of(placer, wire->to);
    to->layer = MAX(to->layer, node_of(placer, wire->from)->layer + 1);
  }
  for (guint i = links->len; i-- > 0;) {
    const KlWire *wire = links->pdata[i];
    Node *from = node_of(placer, wire->from), *to = node_of(placer, wire->to);
    if (from->main_output == NULL || to->layer - 1 <= from->layer) {
      from->layer = to->layer - 1;
      from->main_output = wire;
    }
  }
  for (guint i = links->len; i-- > 0;) {
    const KlWire *wire = links->pdata[i];
    Node *to = node_of(placer, wire->to);
    if (node_of(placer, wire->from)->layer + 1 == to->layer)
      to->main_input = wire;
  }
}

static double get_drop(const KlWire *wire) {
  return kl_scene_pin_get_spot(wire->to).y - kl_scene_pin_get_spot(wire->from).y;
}

static double get_pitch(const Node *upper, const Node *lower) {
  return kl_round_up_to_grid(upper->extent.bottom + ROW_GAP - lower->extent.top);
}

/* Each host is level with what feeds it, unless there is no room; then the feeder follows it down.
 */
static void assign_heights(Placer *placer) {
  for (guint i = 0; i < placer->order->len; i++) {
    Node *node = placer->order->pdata[i], *above = placer->layers[node->layer].last;
    double y = node->main_input != NULL ? -get_drop(node->main_input) : 0;
    if (above != NULL) {
      y = MAX(y, above->shape->rect.y + get_pitch(above, node));
      above->below = node;
    }
    node->shape->rect.y = y;
    placer->layers[node->layer].last = node;
  }
  for (guint i = placer->order->len; i-- > 0;) {
    Node *node = placer->order->pdata[i];
    if (node->main_output == NULL || get_drop(node->main_output) <= 0)
      continue;
    double y = node->shape->rect.y + get_drop(node->main_output);
    if (node->below == NULL || y + get_pitch(node, node->below) <= node->below->shape->rect.y)
      node->shape->rect.y = y;
  }
}

static void count_tracks(Placer *placer) {
  g_autoptr(GHashTable) counted = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < placer->network->wires->len; i++) {
    const KlWire *wire = placer->network->wires->pdata[i];
    if (wire->from == NULL)
      continue;
    const Node *from = node_of(placer, wire->from), *to = node_of(placer, wire->to);
    bool is_short = from->layer + 1 == to->layer;
    if (from->host != NULL || to->host != NULL || (is_short && get_drop(wire) == 0))
      continue;
    placer->layers[from->layer + 1].tracks += g_hash_table_add(counted, wire->from) ? 1 : 0;
    placer->layers[to->layer].tracks += !is_short;
  }
}

static void assign_columns(Placer *placer) {
  count_tracks(placer);
  for (guint i = 0; i < placer->order->len; i++) {
    const Node *node = placer->order->pdata[i];
    Layer *layer = &placer->layers[node->layer];
    layer->left = MAX(layer->left, -node->extent.left);
    layer->right = MAX(layer->right, node->extent.right);
  }
  for (guint i = 1; i < placer->order->len; i++) {
    Layer *layer = &placer->layers[i], *before = layer - 1;
    /* Beside the boxes of the next layer there is room for a value. */
    double gap = layer->left > 0 && layer->tracks == 0 ? 2 * GRID : WIRE_LENGTH;
    layer->x = before->x + kl_round_up_to_grid(before->right + gap + layer->left) +
               GRID * (double)layer->tracks;
  }
  for (guint i = 0; i < placer->order->len; i++) {
    const Node *node = placer->order->pdata[i];
    node->shape->rect.x = placer->layers[node->layer].x;
  }
}

static void place(KlNetwork *network) {
  guint count = network->shapes->len;
  g_autofree Node *nodes = g_new0(Node, count);
  g_autofree Layer *layers = g_new0(Layer, count + 1);
  g_autoptr(GHashTable) by_shape = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) by_pin =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
  g_autoptr(GPtrArray) order = g_ptr_array_new();
  g_autoptr(GPtrArray) links = g_ptr_array_new();
  Placer placer = { .network = network,
                    .nodes = nodes,
                    .by_shape = by_shape,
                    .by_pin = by_pin,
                    .order = order,
                    .links = links,
                    .layers = layers };
  for (guint i = 0; i < count; i++) {
    nodes[i].shape = network->shapes->pdata[i];
    g_hash_table_insert(by_shape, nodes[i].shape, &nodes[i]);
  }
  find_guests(&placer);
  sort_hosts(&placer);
  for (guint i = 0; i < order->len; i++)
    seat_guests(&placer, order->pdata[i]);
  assign_layers(&placer);
  assign_heights(&placer);
  assign_columns(&placer);
  for (guint i = 0; i < count; i++)
    if (nodes[i].host != NULL) {
      nodes[i].shape->rect.x += nodes[i].host->shape->rect.x;
      nodes[i].shape->rect.y += nodes[i].host->shape->rect.y;
    }
}

KlBounds kl_network_lay_out(KlNetwork *network) {
  place(network);
  kl_route_wires(network->shapes, network->wires);
  KlBounds bounds = get_outline(network->shapes->pdata[0]);
  for (guint i = 1; i < network->shapes->len; i++)
    bounds = kl_bounds_unite(bounds, get_outline(network->shapes->pdata[i]));
  for (guint i = 0; i < network->wires->len; i++) {
    const GArray *route = ((KlWire *)network->wires->pdata[i])->route;
    for (guint j = 0; j < route->len; j++) {
      KlSpot spot = g_array_index(route, KlSpot, j);
      bounds = kl_bounds_unite(bounds, kl_bounds_between(spot, spot));
    }
  }
  return (KlBounds){ -kl_round_up_to_grid(-bounds.left), -kl_round_up_to_grid(-bounds.top),
                     kl_round_up_to_grid(bounds.right), kl_round_up_to_grid(bounds.bottom) };
}

void kl_network_move(KlNetwork *network, double right, double down) {
  for (guint i = 0; i < network->shapes->len; i++) {
    KlSceneShape *shape = network->shapes->pdata[i];
    shape->rect.x += right;
    shape->rect.y += down;
  }
  for (guint i = 0; i < network->wires->len; i++) {
    GArray *route = ((KlWire *)network->wires->pdata[i])->route;
    for (guint j = 0; j < route->len; j++) {
      g_array_index(route, KlSpot, j).x += right;
      g_array_index(route, KlSpot, j).y += down;
    }
  }
}
