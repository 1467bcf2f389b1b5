/* A packed R-tree: the items are sorted along a Z curve, and each node bounds a run of them. */
#include "engine/diagram/index.h"

#include "engine/diagram/measure.h"

#include <math.h>

enum { FAN_OUT = 8, MAX_LEVELS = 12, CELL_SIZE = 32, LONG_SIDE = 600, CURVE_BITS = 21 };

/* A shape, or one stretch of a wire. */
typedef struct {
  KlRect rect;
  uint64_t key;
  gpointer owner;
} Item;

typedef struct {
  GArray *levels[MAX_LEVELS]; /* Item: first the leaves; the last has at most FAN_OUT */
  int height;
} Tree;

struct KlSceneIndex {
  Tree shapes, stretches;
  GHashTable *wires; /* KlScenePin to KlWire */
};

static uint64_t to_cell(double coordinate) {
  double cell = coordinate / CELL_SIZE + (1 << (CURVE_BITS - 1));
  return (uint64_t)fmin(fmax(cell, 0), (1 << CURVE_BITS) - 1);
}

/* Wide and tall items are kept apart, or they would stretch the nodes of their small neighbours. */
static void add_item(GArray *items, KlRect rect, gpointer owner) {
  uint64_t x = to_cell(rect.x), y = to_cell(rect.y);
  uint64_t key = (rect.width > LONG_SIDE ? 2U : 0U) | (rect.height > LONG_SIDE ? 1U : 0U);
  for (int bit = CURVE_BITS - 1; bit >= 0; bit--)
    key = key << 2 | (y >> bit & 1) << 1 | (x >> bit & 1);
  g_array_append_val(items, ((Item){ rect, key, owner }));
}

static int compare_keys(gconstpointer a, gconstpointer b) {
  uint64_t first = ((const Item *)a)->key, second = ((const Item *)b)->key;
  return (first > second) - (first < second);
}

static GArray *make_parents(const GArray *children) {
  GArray *parents = g_array_new(FALSE, FALSE, sizeof(Item));
  for (guint first = 0; first < children->len; first += FAN_OUT) {
    Item parent = { .rect = g_array_index(children, Item, first).rect };
    for (guint i = first + 1; i < MIN(first + FAN_OUT, children->len); i++)
      parent.rect = kl_rect_unite(parent.rect, g_array_index(children, Item, i).rect);
    g_array_append_val(parents, parent);
  }
  return parents;
}

static Tree make_tree(GArray *items) {
  g_array_sort(items, compare_keys);
  Tree tree = { { items }, 1 };
  for (; tree.levels[tree.height - 1]->len > FAN_OUT; tree.height++)
    tree.levels[tree.height] = make_parents(tree.levels[tree.height - 1]);
  return tree;
}

static void collect(const Tree *tree, int level, guint first, KlRect area, GPtrArray *found) {
  const GArray *items = tree->levels[level];
  for (guint i = first; i < MIN(first + FAN_OUT, items->len); i++) {
    Item *item = &g_array_index(items, Item, i);
    if (!kl_rect_meets(item->rect, area))
      continue;
    if (level == 0)
      g_ptr_array_add(found, item);
    else
      collect(tree, level - 1, i * FAN_OUT, area, found);
  }
}

static GPtrArray *list_items(const Tree *tree, KlRect area) {
  GPtrArray *found = g_ptr_array_new();
  collect(tree, tree->height - 1, 0, area, found);
  return found;
}

KlSceneIndex *kl_scene_index_new(const KlScene *scene) {
  GArray *shapes = g_array_new(FALSE, FALSE, sizeof(Item));
  for (guint i = 0; i < scene->shapes->len; i++)
    add_item(shapes, ((KlSceneShape *)scene->shapes->pdata[i])->rect, scene->shapes->pdata[i]);
  GArray *stretches = g_array_new(FALSE, FALSE, sizeof(Item));
  GHashTable *wires = g_hash_table_new(NULL, NULL);
  for (guint i = scene->wires->len; i-- > 0;) {
    KlWire *wire = scene->wires->pdata[i];
    g_hash_table_insert(wires, wire->from, wire);
    g_hash_table_insert(wires, wire->to, wire);
    const KlSpot *route = (const void *)wire->route->data;
    for (guint j = 1; j < wire->route->len; j++)
      add_item(stretches, kl_rect_between(route[j - 1], route[j]), wire);
    if (wire->route->len == 0)
      add_item(stretches, kl_rect_around(kl_scene_pin_get_spot(wire->to), 0), wire);
  }
  KlSceneIndex *index = g_new(KlSceneIndex, 1);
  *index = (KlSceneIndex){ make_tree(shapes), make_tree(stretches), wires };
  return index;
}

static void clear_tree(Tree *tree) {
  for (int i = 0; i < tree->height; i++)
    g_array_unref(tree->levels[i]);
}

void kl_scene_index_free(KlSceneIndex *index) {
  clear_tree(&index->shapes);
  clear_tree(&index->stretches);
  g_hash_table_unref(index->wires);
  g_free(index);
}

KlRect kl_scene_get_bounds(const KlScene *scene) {
  KlRect bounds = { 0 };
  for (guint i = 0; i < scene->shapes->len; i++) {
    const KlSceneShape *shape = scene->shapes->pdata[i];
    KlRect taken = kl_rect_unite(shape->rect, kl_shape_get_side_room(shape));
    bounds = i > 0 ? kl_rect_unite(bounds, taken) : taken;
  }
  for (guint i = 0; i < scene->wires->len; i++) {
    const GArray *route = ((const KlWire *)scene->wires->pdata[i])->route;
    for (guint j = 0; j < route->len; j++)
      bounds = kl_rect_unite(bounds, kl_rect_around(g_array_index(route, KlSpot, j), 0));
  }
  return kl_rect_grow(bounds, KL_SHAPE_MARGIN);
}

static int compare_owners(gconstpointer a, gconstpointer b, gpointer index_offset) {
  uint32_t first = G_STRUCT_MEMBER(uint32_t, *(gpointer const *)a, *(size_t *)index_offset);
  uint32_t second = G_STRUCT_MEMBER(uint32_t, *(gpointer const *)b, *(size_t *)index_offset);
  return (first > second) - (first < second);
}

static GPtrArray *list_owners(const Tree *tree, KlRect area, size_t index_offset) {
  GPtrArray *found = list_items(tree, area);
  for (guint i = 0; i < found->len; i++)
    found->pdata[i] = ((const Item *)found->pdata[i])->owner;
  g_ptr_array_sort_with_data(found, compare_owners, &index_offset);
  guint kept = 0;
  for (guint i = 0; i < found->len; i++)
    if (kept == 0 || found->pdata[i] != found->pdata[kept - 1])
      found->pdata[kept++] = found->pdata[i];
  g_ptr_array_set_size(found, (int)kept);
  return found;
}

GPtrArray *kl_scene_index_list_shapes(const KlSceneIndex *index, KlRect area) {
  return list_owners(&index->shapes, area, offsetof(KlSceneShape, index));
}

GPtrArray *kl_scene_index_list_wires(const KlSceneIndex *index, KlRect area) {
  return list_owners(&index->stretches, area, offsetof(KlWire, index));
}

KlWire *kl_scene_index_get_wire(const KlSceneIndex *index, const KlScenePin *pin) {
  return g_hash_table_lookup(index->wires, pin);
}

bool kl_scene_index_is_junction(const KlSceneIndex *index, const KlScenePin *source, KlSpot spot) {
  const double slack = 0.01;
  g_autoptr(GPtrArray) items = list_items(&index->stretches, kl_rect_around(spot, slack));
  bool left = false, right = false, up = false, down = false;
  for (guint i = 0; i < items->len; i++) {
    const Item *item = items->pdata[i];
    if (((const KlWire *)item->owner)->from != source)
      continue;
    left |= item->rect.x < spot.x - slack;
    right |= item->rect.x + item->rect.width > spot.x + slack;
    up |= item->rect.y < spot.y - slack;
    down |= item->rect.y + item->rect.height > spot.y + slack;
  }
  return left + right + up + down > 2;
}

static double measure_distance(KlRect rect, KlSpot spot) {
  return hypot(spot.x - CLAMP(spot.x, rect.x, rect.x + rect.width),
               spot.y - CLAMP(spot.y, rect.y, rect.y + rect.height));
}

static void hit_pins(KlScenePin *pins, uint32_t count, KlSpot spot, double *nearest, KlHit *hit) {
  for (uint32_t i = 0; i < count; i++) {
    double distance = measure_distance(kl_rect_around(kl_scene_pin_get_spot(&pins[i]), 0), spot);
    if (distance <= *nearest) {
      *nearest = distance;
      *hit = (KlHit){ .shape = pins[i].shape, .pin = &pins[i] };
    }
  }
}

static KlSceneShape *hit_shape(const GPtrArray *shapes, KlSpot spot, bool is_backdrop) {
  for (guint i = shapes->len; i-- > 0;) {
    KlSceneShape *shape = shapes->pdata[i];
    KlRect rect = shape->rect;
    rect.height = shape->kind == KL_SHAPE_FRAME ? KL_TITLE_HEIGHT : rect.height;
    if (kl_shape_is_backdrop(shape) == is_backdrop && measure_distance(rect, spot) == 0)
      return shape;
  }
  return NULL;
}

static KlWire *hit_wire(const KlSceneIndex *index, KlSpot spot, double nearest) {
  g_autoptr(GPtrArray) items = list_items(&index->stretches, kl_rect_around(spot, nearest));
  KlWire *wire = NULL;
  for (guint i = 0; i < items->len; i++) {
    const Item *item = items->pdata[i];
    double distance = measure_distance(item->rect, spot);
    if (distance <= nearest) {
      nearest = distance;
      wire = item->owner;
    }
  }
  return wire;
}

KlHit kl_scene_index_hit(const KlSceneIndex *index, KlSpot spot, double tolerance) {
  g_autoptr(GPtrArray) shapes = kl_scene_index_list_shapes(index, kl_rect_around(spot, tolerance));
  KlHit hit = { 0 };
  double nearest = tolerance;
  for (guint i = 0; i < shapes->len; i++) {
    KlSceneShape *shape = shapes->pdata[i];
    hit_pins(shape->inputs, shape->input_count, spot, &nearest, &hit);
    hit_pins(shape->outputs, shape->output_count, spot, &nearest, &hit);
  }
  if (hit.shape == NULL)
    hit.shape = hit_shape(shapes, spot, false);
  if (hit.shape == NULL)
    hit.wire = hit_wire(index, spot, tolerance);
  if (hit.shape == NULL && hit.wire == NULL)
    hit.shape = hit_shape(shapes, spot, true);
  return hit;
}
