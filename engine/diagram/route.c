#include "engine/diagram/route.h"

#include "engine/diagram/maze.h"

#include <math.h>

enum { STUB = KL_SCENE_GRID, FIRST_MARGIN = 60, LAST_MARGIN = 1000, ROUNDS = 5 };
/* In steps of a search. */
enum { BUDGET = 100000, BUDGET_PER_WIRE = 2500, BUDGET_OF_FIRST_WIRES = 30000, FIRST_WIRES = 300 };

static const double FARTHEST = 1e9;

typedef struct {
  KlObstacles *obstacles;
  int64_t budget;
  bool was_crowded; /* the last wire had to run along another */
} Router;

static KlSpot spot_at(const GArray *route, guint i) { return g_array_index(route, KlSpot, i); }

static bool is_same_spot(KlSpot a, KlSpot b) {
  return fabs(a.x - b.x) < 0.01 && fabs(a.y - b.y) < 0.01;
}

/* Leaves no spot in the middle of a straight run. */
static void extend(GArray *route, KlSpot spot) {
  if (route->len >= 2) {
    KlSpot before = spot_at(route, route->len - 2), last = spot_at(route, route->len - 1);
    if ((before.x == last.x && last.x == spot.x) || (before.y == last.y && last.y == spot.y))
      g_array_set_size(route, route->len - 1);
  }
  g_array_append_val(route, spot);
}

static void route_plainly(GArray *route, KlSpot from, KlSpot to) {
  extend(route, from);
  if (from.x < to.x) {
    double x = MAX(MIN(from.x + KL_WIRE_LABEL_ROOM, to.x - STUB), MIN(from.x + STUB, to.x));
    extend(route, (KlSpot){ x, from.y });
    extend(route, (KlSpot){ x, to.y });
  } else {
    double y = MAX(from.y, to.y) + 2 * KL_SHAPE_MARGIN;
    extend(route, (KlSpot){ from.x + STUB, from.y });
    extend(route, (KlSpot){ from.x + STUB, y });
    extend(route, (KlSpot){ to.x - STUB, y });
    extend(route, (KlSpot){ to.x - STUB, to.y });
  }
  extend(route, to);
}

static bool can_run_straight(Router *router, const KlScenePin *net, KlSpot from, KlSpot to) {
  if (from.y != to.y || from.x > to.x)
    return false;
  KlBounds strip = { from.x, from.y - KL_WIRE_CLEARANCE, to.x, to.y + KL_WIRE_CLEARANCE };
  const GArray *found = kl_obstacles_find(router->obstacles, strip);
  for (guint i = 0; i < found->len; i++) {
    const KlObstacle *obstacle = &g_array_index(found, KlObstacle, i);
    if (obstacle->shape != NULL ||
        (obstacle->net != net && obstacle->bounds.top == obstacle->bounds.bottom))
      return false;
  }
  return true;
}

/* Looks ever farther afield. Leaves `route` empty if it finds nothing. */
static void search(Router *router, const KlScenePin *net, KlSpot from, KlSpot to, GArray *route) {
  if (!(fabs(from.x) + fabs(from.y) + fabs(to.x) + fabs(to.y) < FARTHEST))
    return;
  g_autoptr(GArray) way = g_array_new(FALSE, FALSE, sizeof(KlSpot));
  KlMaze maze = { .start = { from.x + STUB, from.y }, .goal = { to.x - STUB, to.y }, .net = net };
  for (int margin = FIRST_MARGIN; margin <= LAST_MARGIN && router->budget > 0; margin *= 4) {
    maze.window = kl_bounds_grow(kl_bounds_between(from, to), margin);
    maze.obstacles = kl_obstacles_find(router->obstacles, kl_bounds_grow(maze.window, STUB));
    KlMazeResult result = kl_maze_solve(&maze, way, &router->budget);
    router->was_crowded = result == KL_MAZE_CROWDED;
    if (result == KL_MAZE_CLEAN || result == KL_MAZE_TOO_LARGE)
      break;
  }
  if (way->len == 0)
    return;
  extend(route, from);
  for (guint i = 0; i < way->len; i++)
    extend(route, spot_at(way, i));
  extend(route, to);
}

static void find_route(Router *router, const KlScenePin *net, KlSpot from, KlSpot to,
                       GArray *route) {
  if (!can_run_straight(router, net, from, to))
    search(router, net, from, to, route);
  if (route->len == 0)
    route_plainly(route, from, to);
}

static KlSpot get_start(const KlWire *wire) {
  if (wire->from != NULL)
    return kl_scene_pin_get_spot(wire->from);
  KlSpot end = kl_scene_pin_get_spot(wire->to);
  return (KlSpot){ end.x - 2 * STUB, end.y };
}

static const KlScenePin *get_net(const KlWire *wire) {
  return wire->from != NULL ? wire->from : wire->to;
}

/* A wire with no route yet keeps the way to its pins open. */
static void occupy(KlObstacles *obstacles, const KlWire *wire) {
  const KlScenePin *net = get_net(wire);
  for (guint i = 1; i < wire->route->len; i++)
    kl_obstacles_add_wire(obstacles, net, spot_at(wire->route, i - 1), spot_at(wire->route, i));
  if (wire->route->len == 0) {
    KlSpot from = get_start(wire), to = kl_scene_pin_get_spot(wire->to);
    kl_obstacles_add_wire(obstacles, net, from, (KlSpot){ from.x + STUB, from.y });
    kl_obstacles_add_wire(obstacles, net, (KlSpot){ to.x - STUB, to.y }, to);
  }
}

static KlObstacles *gather_obstacles(const GPtrArray *shapes, const GPtrArray *wires) {
  KlObstacles *obstacles = kl_obstacles_new(shapes);
  for (guint i = 0; i < wires->len; i++)
    occupy(obstacles, wires->pdata[i]);
  return obstacles;
}

/* Straight wires go first and feedback last. Taking the shallow before the steep nests the wires
 * that gather at one block. */
static double rate_difficulty(const KlWire *wire) {
  KlSpot from = get_start(wire), to = kl_scene_pin_get_spot(wire->to);
  return fabs(from.y - to.y) + (from.x > to.x ? FARTHEST + from.x - to.x : 0);
}

static int compare_wires(gconstpointer a, gconstpointer b) {
  double first = rate_difficulty(*(KlWire *const *)a);
  double second = rate_difficulty(*(KlWire *const *)b);
  return (first > second) - (first < second);
}

/* Moves to the front of the queue the wires that others have shut out. Returns their number. */
static guint route_in_turn(Router *router, GPtrArray *queue) {
  guint crowded = 0;
  for (guint i = 0; i < queue->len; i++) {
    KlWire *wire = queue->pdata[i];
    KlSpot from = get_start(wire), to = kl_scene_pin_get_spot(wire->to);
    router->budget += i < FIRST_WIRES ? BUDGET_OF_FIRST_WIRES : BUDGET_PER_WIRE;
    router->was_crowded = false;
    if (wire->from != NULL)
      find_route(router, wire->from, from, to, wire->route);
    else
      route_plainly(wire->route, from, to);
    occupy(router->obstacles, wire);
    if (router->was_crowded)
      g_ptr_array_insert(queue, (gint)crowded++, g_ptr_array_steal_index(queue, i));
  }
  return crowded;
}

void kl_route_wires(const GPtrArray *shapes, const GPtrArray *wires) {
  g_autoptr(GPtrArray) waiting = g_ptr_array_new();
  for (guint i = 0; i < wires->len; i++)
    if (((KlWire *)wires->pdata[i])->route->len == 0)
      g_ptr_array_add(waiting, wires->pdata[i]);
  if (waiting->len == 0)
    return;
  g_ptr_array_sort(waiting, compare_wires);
  guint before = G_MAXUINT;
  for (int round = 1;; round++) {
    g_autoptr(KlObstacles) obstacles = gather_obstacles(shapes, wires);
    Router router = { .obstacles = obstacles, .budget = BUDGET };
    guint crowded = route_in_turn(&router, waiting);
    if (crowded == 0 || crowded == waiting->len || crowded > before || round == ROUNDS ||
        waiting->len > FIRST_WIRES)
      return;
    before = crowded + 1;
    for (guint i = 0; i < waiting->len; i++)
      g_array_set_size(((KlWire *)waiting->pdata[i])->route, 0);
  }
}

void kl_scene_route(KlScene *scene) { kl_route_wires(scene->shapes, scene->wires); }

GArray *kl_scene_route_loose_end(const KlScene *scene, const KlScenePin *pin, KlSpot end) {
  g_autoptr(KlObstacles) obstacles = gather_obstacles(scene->shapes, scene->wires);
  Router router = { .obstacles = obstacles, .budget = BUDGET };
  GArray *route = g_array_new(FALSE, FALSE, sizeof(KlSpot));
  KlSpot spot = kl_scene_pin_get_spot(pin);
  find_route(&router, pin, pin->is_output ? spot : end, pin->is_output ? end : spot, route);
  return route;
}

static bool hits_shape(KlObstacles *shapes, KlSpot a, KlSpot b) {
  const GArray *found = kl_obstacles_find(shapes, kl_bounds_between(a, b));
  for (guint i = 0; i < found->len; i++)
    if (!kl_shape_is_backdrop(g_array_index(found, KlObstacle, i).shape))
      return true;
  return false;
}

static bool is_good(KlObstacles *shapes, const KlWire *wire) {
  const GArray *route = wire->route;
  if (route->len < 2 || (wire->from != NULL && !is_same_spot(spot_at(route, 0), get_start(wire))) ||
      !is_same_spot(spot_at(route, route->len - 1), kl_scene_pin_get_spot(wire->to)))
    return false;
  for (guint i = 1; i < route->len; i++) {
    KlSpot a = spot_at(route, i - 1), b = spot_at(route, i);
    if ((a.x != b.x && a.y != b.y) || hits_shape(shapes, a, b))
      return false;
  }
  return true;
}

bool kl_scene_has_good_route(const KlScene *scene, const KlWire *wire) {
  g_autoptr(KlObstacles) shapes = kl_obstacles_new(scene->shapes);
  return is_good(shapes, wire);
}

void kl_scene_drop_bad_routes(KlScene *scene) {
  g_autoptr(KlObstacles) shapes = kl_obstacles_new(scene->shapes);
  for (guint i = 0; i < scene->wires->len; i++) {
    KlWire *wire = scene->wires->pdata[i];
    if (!is_good(shapes, wire))
      g_array_set_size(wire->route, 0);
  }
}
