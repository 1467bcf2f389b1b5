/* Grids of ever larger cells, hashed into one table. An obstacle is listed once, at its corner, in
 * the finest grid whose cells are as large as it is. */
#include "engine/diagram/obstacles.h"

#include <math.h>

enum { FINEST_CELL = 256, LEVELS = 16 };

typedef struct {
  KlObstacle obstacle;
  uint32_t next; /* in its bucket, counting from 1 */
  uint32_t seen; /* by which search */
} Entry;

struct KlObstacles {
  GArray *entries, *found;
  uint32_t *buckets;
  uint32_t bucket_count, searches;
  bool is_used[LEVELS];
};

static double cell_size(int level) { return (double)((int64_t)FINEST_CELL << (2 * level)); }

static int64_t cell_of(double coordinate, int level) {
  return (int64_t)floor(fmax(-1e9, fmin(1e9, coordinate / cell_size(level))));
}

static uint32_t *get_bucket(const KlObstacles *self, int level, int64_t column, int64_t row) {
  uint64_t hash = (uint64_t)column * 73856093 + (uint64_t)row * 19349663 + (uint64_t)level * 8191;
  return &self->buckets[hash % self->bucket_count];
}

static void add(KlObstacles *self, KlObstacle obstacle) {
  KlBounds bounds = obstacle.bounds;
  double size = fmax(bounds.right - bounds.left, bounds.bottom - bounds.top);
  int level = 0;
  while (level < LEVELS - 1 && cell_size(level) < size)
    level++;
  uint32_t *bucket =
      get_bucket(self, level, cell_of(bounds.left, level), cell_of(bounds.top, level));
  Entry entry = { .obstacle = obstacle, .next = *bucket };
  g_array_append_val(self->entries, entry);
  *bucket = self->entries->len;
  self->is_used[level] = true;
}

KlObstacles *kl_obstacles_new(const GPtrArray *shapes) {
  KlObstacles *self = g_new0(KlObstacles, 1);
  self->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
  self->found = g_array_new(FALSE, FALSE, sizeof(KlObstacle));
  self->bucket_count = g_spaced_primes_closest(2 * shapes->len);
  self->buckets = g_new0(uint32_t, self->bucket_count);
  for (guint i = 0; i < shapes->len; i++) {
    const KlSceneShape *shape = shapes->pdata[i];
    if (shape->kind != KL_SHAPE_FRAME)
      add(self, (KlObstacle){ .bounds = kl_bounds_of_rect(shape->rect), .shape = shape });
  }
  return self;
}

void kl_obstacles_free(KlObstacles *obstacles) {
  g_array_unref(obstacles->entries);
  g_array_unref(obstacles->found);
  g_free(obstacles->buckets);
  g_free(obstacles);
}

void kl_obstacles_add_wire(KlObstacles *obstacles, const KlScenePin *net, KlSpot a, KlSpot b) {
  add(obstacles, (KlObstacle){ .bounds = kl_bounds_between(a, b), .net = net });
}

static void consider(KlObstacles *self, Entry *entry, KlBounds within) {
  if (entry->seen != self->searches && kl_bounds_overlap(entry->obstacle.bounds, within))
    g_array_append_val(self->found, entry->obstacle);
  entry->seen = self->searches;
}

/* False if there are more cells to look in than obstacles. */
static bool search_level(KlObstacles *self, int level, KlBounds within) {
  int64_t left = cell_of(within.left, level) - 1, right = cell_of(within.right, level);
  int64_t top = cell_of(within.top, level) - 1, bottom = cell_of(within.bottom, level);
  if ((right - left + 1) * (bottom - top + 1) > self->entries->len)
    return false;
  for (int64_t column = left; column <= right; column++)
    for (int64_t row = top; row <= bottom; row++)
      for (uint32_t next = *get_bucket(self, level, column, row); next != 0;) {
        Entry *entry = &g_array_index(self->entries, Entry, next - 1);
        consider(self, entry, within);
        next = entry->next;
      }
  return true;
}

const GArray *kl_obstacles_find(KlObstacles *obstacles, KlBounds within) {
  g_array_set_size(obstacles->found, 0);
  obstacles->searches++;
  bool is_done = true;
  for (int level = 0; level < LEVELS && is_done; level++)
    is_done = !obstacles->is_used[level] || search_level(obstacles, level, within);
  for (guint i = 0; !is_done && i < obstacles->entries->len; i++)
    consider(obstacles, &g_array_index(obstacles->entries, Entry, i), within);
  return obstacles->found;
}
