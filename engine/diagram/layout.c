#include "engine/diagram/layout.h"

#include "engine/diagram/network.h"
#include "engine/lang/fbd/graph.h"

enum { PAGE_MARGIN = 40, NETWORK_GAP = 40, COMMENT_GAP = 10, FARTHEST_COMMENT = 4000 };

typedef struct {
  KlNetwork *network;
  GPtrArray *comments; /* KlSceneShape */
} Section;

static void free_section(gpointer data) {
  Section *section = data;
  kl_network_free(section->network);
  g_ptr_array_unref(section->comments);
  g_free(section);
}

static uint64_t rank_shape(const KlSceneShape *shape) {
  return shape->number != 0 ? shape->number : (uint64_t)UINT32_MAX + shape->index;
}

static int compare_shapes(gconstpointer a, gconstpointer b) {
  uint64_t first = rank_shape(*(KlSceneShape *const *)a),
           second = rank_shape(*(KlSceneShape *const *)b);
  return (first > second) - (first < second);
}

/* A number for each shape, the same for those that wires join. */
static uint32_t *find_networks(const KlScene *scene) {
  g_autoptr(KlGraph) graph = kl_graph_new();
  for (guint i = 0; i < scene->shapes->len; i++)
    kl_graph_add_node(graph);
  for (guint i = 0; i < scene->wires->len; i++) {
    const KlWire *wire = scene->wires->pdata[i];
    if (wire->from != NULL) {
      kl_graph_add(graph, wire->to->shape->index, wire->from->shape->index, NULL);
      kl_graph_add(graph, wire->from->shape->index, wire->to->shape->index, NULL);
    }
  }
  return kl_graph_find_circles(graph);
}

/* Section, in the order of execution. Notes in `section_of` where each shape went. */
static GPtrArray *divide(const KlScene *scene, Section **section_of) {
  GPtrArray *sections = g_ptr_array_new_with_free_func(free_section);
  g_autofree uint32_t *networks = find_networks(scene);
  g_autoptr(GHashTable) by_network = g_hash_table_new(g_int_hash, g_int_equal);
  g_autoptr(GPtrArray) shapes = g_ptr_array_copy(scene->shapes, NULL, NULL);
  g_ptr_array_sort(shapes, compare_shapes);
  for (guint i = 0; i < shapes->len; i++) {
    KlSceneShape *shape = shapes->pdata[i];
    if (shape->kind == KL_SHAPE_COMMENT)
      continue;
    Section *section = g_hash_table_lookup(by_network, &networks[shape->index]);
    if (section == NULL) {
      section = g_new(Section, 1);
      *section = (Section){ .network = kl_network_new(), .comments = g_ptr_array_new() };
      g_hash_table_insert(by_network, &networks[shape->index], section);
      g_ptr_array_add(sections, section);
    }
    g_ptr_array_add(section->network->shapes, shape);
    section_of[shape->index] = section;
  }
  for (guint i = 0; i < scene->wires->len; i++) {
    KlWire *wire = scene->wires->pdata[i];
    g_ptr_array_add(section_of[wire->to->shape->index]->network->wires, wire);
  }
  return sections;
}

/* A comment is more likely about what follows it than about what is above. */
static double measure_distance(KlBounds comment, KlBounds shape) {
  return MAX(0, MAX(shape.left - comment.right, comment.left - shape.right)) +
         MAX(0, MAX(shape.top - comment.bottom, 2 * (comment.top - shape.bottom)));
}

static const KlSceneShape *find_nearest(KlObstacles *shapes, const KlSceneShape *comment) {
  KlBounds bounds = kl_bounds_of_rect(comment->rect);
  const KlSceneShape *nearest = NULL;
  double least = INFINITY;
  for (int reach = 250; reach <= FARTHEST_COMMENT && nearest == NULL; reach *= 4) {
    const GArray *found = kl_obstacles_find(shapes, kl_bounds_grow(bounds, reach));
    for (guint i = 0; i < found->len; i++) {
      const KlObstacle *other = &g_array_index(found, KlObstacle, i);
      double distance = measure_distance(bounds, other->bounds);
      if (other->shape->kind != KL_SHAPE_COMMENT && distance < least) {
        least = distance;
        nearest = other->shape;
      }
    }
  }
  return nearest;
}

/* Fills the lists backwards. A comment that belongs to no network goes in `rest`. */
static void share_comments(const KlScene *scene, Section **section_of, GPtrArray *rest) {
  g_autoptr(KlObstacles) shapes = kl_obstacles_new(scene->shapes);
  const KlSceneShape *next = NULL;
  for (guint i = scene->shapes->len; i-- > 0;) {
    KlSceneShape *shape = scene->shapes->pdata[i];
    if (shape->kind != KL_SHAPE_COMMENT) {
      next = shape;
      continue;
    }
    bool is_placed = shape->rect.x != 0 || shape->rect.y != 0;
    const KlSceneShape *subject = is_placed ? find_nearest(shapes, shape) : NULL;
    subject = subject != NULL ? subject : next;
    g_ptr_array_add(subject != NULL ? section_of[subject->index]->comments : rest, shape);
  }
}

static double stack_comments(const GPtrArray *comments, double y) {
  for (guint i = comments->len; i-- > 0;) {
    KlSceneShape *comment = comments->pdata[i];
    comment->rect.x = PAGE_MARGIN;
    comment->rect.y = y;
    y += kl_round_up_to_grid(comment->rect.height) + COMMENT_GAP;
  }
  return y;
}

void kl_scene_lay_out(KlScene *scene) {
  if (scene->shapes->len == 0)
    return;
  g_autofree Section **section_of = g_new0(Section *, scene->shapes->len);
  g_autoptr(GPtrArray) sections = divide(scene, section_of);
  g_autoptr(GPtrArray) last_comments = g_ptr_array_new();
  share_comments(scene, section_of, last_comments);
  double y = PAGE_MARGIN;
  for (guint i = 0; i < sections->len; i++) {
    const Section *section = sections->pdata[i];
    y = stack_comments(section->comments, y);
    KlBounds bounds = kl_network_lay_out(section->network);
    kl_network_move(section->network, PAGE_MARGIN - bounds.left, y - bounds.top);
    y += bounds.bottom - bounds.top + NETWORK_GAP;
  }
  stack_comments(last_comments, y);
}
