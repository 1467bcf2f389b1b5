/* A* on the lines that pass beside the obstacles. A state is a crossing and a heading. */
#include "engine/diagram/maze.h"

#include <math.h>

enum { MANY_NODES = 3000, MOST_NODES = 120000 };
enum { BEND_COST = 30, CROSSING_COST = 25, OVERLAP_COST = 100000 };
enum { RIGHT, DOWN, LEFT, UP, HEADINGS };
enum { ACROSS, ALONG_Y, AXES };
/* Of the step from a node to the next on an axis. */
enum { BLOCKED = 1, OWN = 2, FOREIGN = 4, CROSSED = 8 };

/* What is left of a step's price where the net already runs. */
static const double TRUNK_SHARE = 0.25, BRANCH_SHARE = 0.85;

typedef struct {
  uint8_t steps[AXES];
  uint8_t came[HEADINGS];
  double cost[HEADINGS]; /* 0 until it is reached */
} Node;

typedef struct {
  double estimate, cost;
  uint32_t state;
} Candidate;

typedef struct {
  const KlMaze *maze;
  GArray *lines[AXES]; /* double: each x and each y, ascending */
  Node *nodes;
  GArray *heap; /* Candidate */
  bool has_trunk;
  double haste; /* above 1, it takes a good way sooner than look for the best */
} Search;

static double line_at(const GArray *lines, uint32_t i) { return g_array_index(lines, double, i); }

static int compare_lines(gconstpointer a, gconstpointer b) {
  double first = *(const double *)a, second = *(const double *)b;
  return (first > second) - (first < second);
}

static void add_line(GArray *lines, double at) { g_array_append_val(lines, at); }

static void add_lines_beside(GArray *lines, double low, double high) {
  add_line(lines, (floor(low / KL_SCENE_GRID) - 1) * KL_SCENE_GRID);
  add_line(lines, (ceil(high / KL_SCENE_GRID) + 1) * KL_SCENE_GRID);
}

static void settle_lines(GArray *lines, double low, double high) {
  g_array_sort(lines, compare_lines);
  guint kept = 0;
  for (guint i = 0; i < lines->len; i++) {
    double at = line_at(lines, i);
    if (at >= low && at <= high && (kept == 0 || at > line_at(lines, kept - 1)))
      g_array_index(lines, double, kept++) = at;
  }
  g_array_set_size(lines, kept);
}

static void draw_lines(Search *search) {
  const KlMaze *maze = search->maze;
  GArray *xs = search->lines[ACROSS], *ys = search->lines[ALONG_Y];
  add_line(xs, maze->start.x);
  add_line(xs, maze->goal.x);
  add_lines_beside(xs, maze->goal.x, maze->start.x + KL_WIRE_LABEL_ROOM - 2 * KL_SCENE_GRID);
  add_line(ys, maze->start.y);
  add_line(ys, maze->goal.y);
  for (guint i = 0; i < maze->obstacles->len; i++) {
    const KlObstacle *obstacle = &g_array_index(maze->obstacles, KlObstacle, i);
    KlBounds bounds = obstacle->bounds;
    add_lines_beside(xs, bounds.left, bounds.right);
    add_lines_beside(ys, bounds.top, bounds.bottom);
    if (obstacle->shape == NULL && obstacle->net == maze->net) {
      add_line(xs, bounds.left);
      add_line(ys, bounds.top);
    }
  }
  settle_lines(xs, maze->window.left, maze->window.right);
  settle_lines(ys, maze->window.top, maze->window.bottom);
}

/* The first line that is not before `at`. */
static uint32_t find_line(const GArray *lines, double at) {
  uint32_t low = 0, high = lines->len;
  while (low < high) {
    uint32_t middle = (low + high) / 2;
    if (line_at(lines, middle) < at)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static uint32_t find_node(const Search *search, KlSpot spot) {
  return find_line(search->lines[ALONG_Y], spot.y) * search->lines[ACROSS]->len +
         find_line(search->lines[ACROSS], spot.x);
}

static KlSpot get_spot(const Search *search, uint32_t node) {
  uint32_t width = search->lines[ACROSS]->len;
  return (KlSpot){ line_at(search->lines[ACROSS], node % width),
                   line_at(search->lines[ALONG_Y], node / width) };
}

/* Marks the steps on an axis that enter `bounds`. */
static void mark(Search *search, KlBounds bounds, int axis, uint8_t flag) {
  const GArray *xs = search->lines[ACROSS], *ys = search->lines[ALONG_Y];
  uint32_t left = find_line(xs, bounds.left), right = find_line(xs, bounds.right);
  uint32_t top = find_line(ys, bounds.top), bottom = find_line(ys, bounds.bottom);
  uint32_t first_column = left - (axis == ACROSS && left > 0);
  uint32_t first_row = top - (axis == ALONG_Y && top > 0);
  for (uint32_t row = first_row; row < bottom; row++)
    for (uint32_t column = first_column; column < right; column++)
      search->nodes[row * xs->len + column].steps[axis] |= flag;
}

/* A comment may be drawn round some of the shapes. */
static bool is_around_an_end(const KlMaze *maze, const KlSceneShape *shape, KlBounds near) {
  return shape->kind == KL_SHAPE_COMMENT &&
         (kl_bounds_overlap(near, kl_bounds_between(maze->start, maze->start)) ||
          kl_bounds_overlap(near, kl_bounds_between(maze->goal, maze->goal)));
}

static void mark_obstacle(Search *search, const KlObstacle *obstacle) {
  KlBounds bounds = obstacle->bounds, near = kl_bounds_grow(bounds, KL_WIRE_CLEARANCE);
  int axis = bounds.top == bounds.bottom ? ACROSS : ALONG_Y;
  if (obstacle->shape != NULL) {
    if (is_around_an_end(search->maze, obstacle->shape, near))
      return;
    mark(search, near, ACROSS, BLOCKED);
    mark(search, near, ALONG_Y, BLOCKED);
  } else if (obstacle->net != search->maze->net) {
    mark(search, near, axis, FOREIGN);
    mark(search, near, AXES - 1 - axis, CROSSED);
  } else {
    double inset = axis == ACROSS ? 0.5 : -0.5;
    KlBounds inside = { bounds.left + inset, bounds.top - inset, bounds.right - inset,
                        bounds.bottom + inset };
    mark(search, inside, axis, OWN);
    search->has_trunk |= axis == ALONG_Y;
  }
}

static void push(GArray *heap, Candidate candidate) {
  g_array_append_val(heap, candidate);
  Candidate *items = &g_array_index(heap, Candidate, 0);
  guint at = heap->len - 1;
  for (; at > 0 && items[(at - 1) / 2].estimate > candidate.estimate; at = (at - 1) / 2)
    items[at] = items[(at - 1) / 2];
  items[at] = candidate;
}

static Candidate pop(GArray *heap) {
  Candidate *items = &g_array_index(heap, Candidate, 0);
  guint count = heap->len - 1, at = 0;
  Candidate best = items[0], last = items[count];
  for (guint child = 1; child < count; at = child, child = 2 * at + 1) {
    child += child + 1 < count && items[child + 1].estimate < items[child].estimate;
    if (items[child].estimate >= last.estimate)
      break;
    items[at] = items[child];
  }
  items[at] = last;
  g_array_set_size(heap, count);
  return best;
}

/* The node itself at the window's edge. */
static uint32_t get_neighbour(const Search *search, uint32_t node, uint32_t heading) {
  uint32_t width = search->lines[ACROSS]->len;
  switch (heading) {
  case RIGHT:
    return node + (node % width + 1 < width);
  case LEFT:
    return node - (node % width > 0);
  case DOWN:
    return node / width + 1 < search->lines[ALONG_Y]->len ? node + width : node;
  default:
    return node >= width ? node - width : node;
  }
}

static double measure_way(KlSpot a, KlSpot b) { return fabs(a.x - b.x) + fabs(a.y - b.y); }

static double price_step(const Search *search, KlSpot from, KlSpot to, uint8_t flags) {
  double length = measure_way(from, to), past_start = from.x - search->maze->start.x;
  if ((flags & FOREIGN) != 0)
    return length + OVERLAP_COST;
  if ((flags & OWN) != 0)
    return length * (from.x == to.x ? TRUNK_SHARE : BRANCH_SHARE);
  bool cuts_label =
      from.x == to.x && past_start >= 0 && past_start < KL_WIRE_LABEL_ROOM - KL_SCENE_GRID;
  return cuts_label ? length * 1.1 : length;
}

static double estimate_rest(const Search *search, KlSpot spot) {
  KlSpot goal = search->maze->goal;
  double down = fabs(spot.y - goal.y) * (search->has_trunk ? TRUNK_SHARE : 1);
  return search->haste * (fabs(spot.x - goal.x) + down);
}

static void try_step(Search *search, Candidate from, uint32_t heading) {
  uint32_t node = from.state / HEADINGS, old_heading = from.state % HEADINGS;
  uint32_t next = get_neighbour(search, node, heading);
  uint8_t flags = search->nodes[MIN(node, next)].steps[heading % AXES];
  if (next == node || (flags & BLOCKED) != 0)
    return;
  Node *reached = &search->nodes[next];
  KlSpot spot = get_spot(search, next);
  double rest = measure_way(spot, search->maze->goal);
  double cost = from.cost + price_step(search, get_spot(search, node), spot, flags);
  if ((flags & OWN) == 0) {
    cost += (flags & CROSSED) != 0 ? CROSSING_COST : 0;
    cost += heading != old_heading ? BEND_COST : 0;
  }
  if (rest == 0 && heading == LEFT)
    return;
  if (rest == 0 && heading != RIGHT)
    cost += BEND_COST + 1;
  if (reached->cost[heading] != 0 && reached->cost[heading] <= cost)
    return;
  reached->cost[heading] = cost;
  reached->came[heading] = (uint8_t)old_heading;
  push(search->heap, (Candidate){ .estimate = cost + estimate_rest(search, spot),
                                  .cost = cost,
                                  .state = next * HEADINGS + heading });
}

static void trace_back(const Search *search, uint32_t state, uint32_t first_state, GArray *way) {
  g_array_set_size(way, 0);
  g_array_append_val(way, search->maze->goal);
  while (state != first_state) {
    uint32_t heading = state % HEADINGS, before = search->nodes[state / HEADINGS].came[heading];
    uint32_t node = get_neighbour(search, state / HEADINGS, (heading + 2) % HEADINGS);
    KlSpot spot = get_spot(search, node);
    state = node * HEADINGS + before;
    if (before != heading || state == first_state)
      g_array_prepend_val(way, spot);
  }
}

static KlMazeResult explore(Search *search, GArray *way, int64_t *budget) {
  uint32_t start = find_node(search, search->maze->start);
  uint32_t goal = find_node(search, search->maze->goal);
  Candidate first = { .cost = 1, .state = start * HEADINGS + RIGHT };
  search->nodes[start].cost[RIGHT] = first.cost;
  push(search->heap, first);
  for (; search->heap->len > 0; (*budget)--) {
    Candidate best = pop(search->heap);
    uint32_t node = best.state / HEADINGS, heading = best.state % HEADINGS;
    if (best.cost > search->nodes[node].cost[heading])
      continue;
    if (node == goal) {
      trace_back(search, best.state, first.state, way);
      return best.cost < OVERLAP_COST ? KL_MAZE_CLEAN : KL_MAZE_CROWDED;
    }
    try_step(search, best, heading);
    try_step(search, best, (heading + 1) % HEADINGS);
    try_step(search, best, (heading + 3) % HEADINGS);
  }
  return KL_MAZE_CLOSED;
}

KlMazeResult kl_maze_solve(const KlMaze *maze, GArray *way, int64_t *budget) {
  g_autoptr(GArray) xs = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GArray) ys = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GArray) heap = g_array_new(FALSE, FALSE, sizeof(Candidate));
  Search search = { .maze = maze, .lines = { xs, ys }, .heap = heap };
  draw_lines(&search);
  /* In a crowd, as where one output feeds thousands, each obstacle costs more. */
  enum { CROWD = 32 };
  int64_t obstacles = maze->obstacles->len;
  *budget -= obstacles * MAX(2, obstacles / CROWD);
  size_t count = (size_t)xs->len * ys->len;
  if (count == 0 || count > MOST_NODES)
    return KL_MAZE_TOO_LARGE;
  *budget -= (int64_t)count / 16;
  g_autofree Node *nodes = g_new0(Node, count);
  search.nodes = nodes;
  search.haste = count > MANY_NODES ? 2 : 1;
  for (guint i = 0; i < maze->obstacles->len; i++)
    mark_obstacle(&search, &g_array_index(maze->obstacles, KlObstacle, i));
  return explore(&search, way, budget);
}
