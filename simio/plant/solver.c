#include "simio/plant/solver.h"

#include <math.h>
#include <string.h>

/* Below this drop, in metres, flow is laminar; a pure root would be infinitely steep at 0. */
#define LAMINAR_DROP 1e-3
#define HEAD_TOLERANCE 1e-9
#define LEVEL_TOLERANCE 1e-12

enum { MAX_ITERATIONS = 100, MAX_HALVINGS = 80, MAX_HOPEFUL_RATIONINGS = 3 };

typedef struct {
  const KlSolver *solver;
  int count;
  double seconds;
  double *heads, *trial, *excess, *step, *slopes; /* the last is a matrix */
} Problem;

gsize kl_solver_count_room(int vessel_count) {
  return (gsize)vessel_count * ((gsize)vessel_count + 4);
}

static double get_flow(const KlLink *link, const double *heads, double *slope) {
  double drop = link->lift + (link->from != KL_OUTSIDE ? heads[link->from] : 0) -
                (link->to != KL_OUTSIDE ? heads[link->to] : 0);
  double square = drop * drop + LAMINAR_DROP * LAMINAR_DROP;
  double conductance = link->is_linear ? link->gain : link->gain / sqrt(sqrt(square));
  double flow = link->steady + conductance * drop;
  if (flow < link->least || flow > link->most) {
    *slope = 0;
    return CLAMP(flow, link->least, link->most);
  }
  *slope = link->is_linear ? conductance : conductance * (1 - drop * drop / square / 2);
  return flow;
}

/* How much more each vessel would store and give than it gets; with `wants_slopes`, the lower
 * triangle of how that changes with the heads. */
static void find_excess(const Problem *problem, const double *heads, bool wants_slopes) {
  int count = problem->count;
  double *slopes = problem->slopes;
  for (int i = 0; i < count; i++) {
    const KlVessel *vessel = &problem->solver->vessels[i];
    double capacity = vessel->area / problem->seconds;
    problem->excess[i] = capacity * (heads[i] - (vessel->base + vessel->level)) - vessel->feed;
    if (wants_slopes) {
      memset(&slopes[(gsize)i * count], 0, (gsize)i * sizeof *slopes);
      slopes[i * count + i] = capacity;
    }
  }
  for (int i = 0; i < problem->solver->link_count; i++) {
    KlLink *link = &problem->solver->links[i];
    double slope = 0;
    link->flow = get_flow(link, heads, &slope);
    int low = MIN(link->from, link->to), high = MAX(link->from, link->to);
    if (link->from != KL_OUTSIDE)
      problem->excess[link->from] += link->flow;
    if (link->to != KL_OUTSIDE)
      problem->excess[link->to] -= link->flow;
    if (wants_slopes && high != KL_OUTSIDE)
      slopes[high * count + high] += slope;
    if (wants_slopes && low != KL_OUTSIDE) {
      slopes[low * count + low] += slope;
      slopes[high * count + low] -= slope;
    }
  }
}

/* Solves slopes · step = −excess by elimination. The matrix is symmetric and diagonally dominant,
 * so it needs no pivoting, and no pivot is truly below its vessel's own capacity. */
static void find_newton_step(const Problem *problem) {
  int count = problem->count;
  double *matrix = problem->slopes, *step = problem->step;
  for (int i = 0; i < count; i++)
    step[i] = -problem->excess[i];
  for (int k = 0; k < count; k++) {
    double *pivot = &matrix[k * count + k];
    *pivot = MAX(*pivot, problem->solver->vessels[k].area / problem->seconds);
    for (int i = k + 1; i < count; i++) {
      double factor = matrix[i * count + k] / *pivot;
      for (int j = k + 1; factor != 0 && j <= i; j++)
        matrix[i * count + j] -= factor * matrix[j * count + k];
      step[i] -= factor * step[k];
    }
  }
  for (int k = count - 1; k >= 0; k--) {
    for (int i = k + 1; i < count; i++)
      step[k] -= matrix[i * count + k] * step[i];
    step[k] /= matrix[k * count + k];
  }
}

static double project_on_step(const Problem *problem) {
  double sum = 0;
  for (int i = 0; i < problem->count; i++)
    sum += problem->excess[i] * problem->step[i];
  return sum;
}

/* Moves the heads along the step, to near where the function stops falling. */
static void search_line(const Problem *problem) {
  double good_enough = fabs(project_on_step(problem)) / 10;
  double short_of = 0, beyond = 1, part = 1;
  for (int halving = 0; halving < MAX_HALVINGS; halving++) {
    for (int i = 0; i < problem->count; i++)
      problem->trial[i] = problem->heads[i] + part * problem->step[i];
    find_excess(problem, problem->trial, false);
    double rise = project_on_step(problem);
    if (fabs(rise) <= good_enough || (part == 1 && rise < 0))
      break;
    *(rise < 0 ? &short_of : &beyond) = part;
    part = (short_of + beyond) / 2;
  }
  memcpy(problem->heads, problem->trial, (gsize)problem->count * sizeof *problem->heads);
}

static bool is_step_negligible(const Problem *problem) {
  for (int i = 0; i < problem->count; i++)
    if (fabs(problem->step[i]) > HEAD_TOLERANCE)
      return false;
  return true;
}

/* Leaves the links with their flows, and `trial` with the levels that those lead to. */
static void solve(const Problem *problem) {
  for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    find_excess(problem, problem->heads, true);
    find_newton_step(problem);
    if (is_step_negligible(problem))
      break;
    search_line(problem);
  }
  for (int i = 0; i < problem->count; i++)
    problem->heads[i] += is_step_negligible(problem) ? problem->step[i] : 0;
  find_excess(problem, problem->heads, false);
  for (int i = 0; i < problem->count; i++) {
    const KlVessel *vessel = &problem->solver->vessels[i];
    problem->trial[i] =
        problem->heads[i] - vessel->base - problem->excess[i] * problem->seconds / vessel->area;
  }
}

/* 1 if the link leaves the vessel, −1 if it comes to it, else 0. */
static int get_direction(const KlLink *link, int vessel) {
  return (link->from == vessel) - (link->to == vessel);
}

/* What would come to the vessel if it were just empty. */
static double find_inflow(const Problem *problem, int index) {
  const KlSolver *solver = problem->solver;
  double inflow = 0, slope = 0;
  problem->heads[index] = solver->vessels[index].base;
  for (int i = 0; i < solver->link_count; i++) {
    int direction = get_direction(&solver->links[i], index);
    if (direction != 0)
      inflow += MAX(-direction * get_flow(&solver->links[i], problem->heads, &slope), 0);
  }
  return inflow;
}

/* Shares what a tank has among its outlets. Its inflow may shrink in turn, so in the end it is not
 * counted on. */
static void ration(const Problem *problem, int index) {
  const KlSolver *solver = problem->solver;
  KlVessel *vessel = &solver->vessels[index];
  double supply = vessel->area * vessel->level / problem->seconds + vessel->feed;
  if (vessel->rationings++ < MAX_HOPEFUL_RATIONINGS)
    supply += find_inflow(problem, index);
  double demand = 0;
  for (int i = 0; i < solver->link_count; i++)
    demand += MAX(get_direction(&solver->links[i], index) * solver->links[i].flow, 0);
  double share = demand > supply ? supply / demand : 1;
  for (int i = 0; i < solver->link_count; i++) {
    KlLink *link = &solver->links[i];
    if (link->from == index)
      link->most = MIN(link->most, share * MAX(link->flow, 0));
    else if (link->to == index)
      link->least = MAX(link->least, share * MIN(link->flow, 0));
  }
}

static bool ration_dry_tanks(const Problem *problem) {
  bool is_any_dry = false;
  for (int i = 0; i < problem->count; i++) {
    const KlVessel *vessel = &problem->solver->vessels[i];
    if (vessel->can_run_dry && problem->trial[i] < -LEVEL_TOLERANCE &&
        vessel->rationings <= MAX_HOPEFUL_RATIONINGS) {
      ration(problem, i);
      is_any_dry = true;
    }
  }
  return is_any_dry;
}

void kl_solver_step(const KlSolver *solver, double seconds) {
  gsize count = (gsize)solver->vessel_count;
  const Problem problem = { .solver = solver,
                            .count = solver->vessel_count,
                            .seconds = seconds,
                            .heads = solver->room,
                            .trial = solver->room + count,
                            .excess = solver->room + 2 * count,
                            .step = solver->room + 3 * count,
                            .slopes = solver->room + 4 * count };
  for (gsize i = 0; i < count; i++) {
    problem.heads[i] = solver->vessels[i].base + solver->vessels[i].level;
    solver->vessels[i].rationings = 0;
  }
  do
    solve(&problem);
  while (ration_dry_tanks(&problem));

  for (gsize i = 0; i < count; i++) {
    solver->vessels[i].head = problem.heads[i];
    solver->vessels[i].level += solver->vessels[i].feed * seconds / solver->vessels[i].area;
  }
  for (const KlLink *link = solver->links; link < solver->links + solver->link_count; link++) {
    if (link->from != KL_OUTSIDE)
      solver->vessels[link->from].level -= link->flow * seconds / solver->vessels[link->from].area;
    if (link->to != KL_OUTSIDE)
      solver->vessels[link->to].level += link->flow * seconds / solver->vessels[link->to].area;
  }
  for (KlVessel *vessel = solver->vessels; vessel < solver->vessels + count; vessel++)
    if (vessel->can_run_dry && vessel->level < LEVEL_TOLERANCE)
      vessel->level = 0;
}
