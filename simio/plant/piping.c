/* Turns the models of the piping into networks for the solver, and its results back. */
#include "simio/plant/piping.h"

#include "simio/plant/plant.h"
#include "simio/plant/solver.h"

#include <math.h>

/* A long cycle is taken in several steps, for accuracy alone. */
#define LONGEST_STEP_S 1.0
enum { MAX_STEPS = 20 };

/* Each vessel has these links to the outside; the branches' links follow all of them. */
enum { LEAK, DRAW, OVERFLOW, LINKS_PER_VESSEL };

/* Both hold indices of models, as int. */
typedef struct {
  GArray *vessels, *branches;
} Network;

struct KlPiping {
  const GArray *models;
  GArray *networks; /* Network */
  int *places;      /* of each model: its index among its network's vessels, or KL_OUTSIDE */
  int most_vessels, most_links;
};

struct KlPipingWork {
  KlNode *nodes; /* these two have an element for each model */
  KlBranch *branches;
  KlSolver solver;
};

static const KlModel *get_model(const KlPiping *piping, int index) {
  return &g_array_index(piping->models, KlModel, index);
}

static bool is_vessel(const KlModel *model) {
  return model->class->describe_node != NULL && !model->class->is_boundless;
}

static int find_root(int *parents, int index) {
  while (parents[index] != index)
    index = parents[index] = parents[parents[index]];
  return index;
}

static int *join_models(const KlPiping *piping) {
  int count = (int)piping->models->len;
  int *parents = g_new(int, count);
  for (int i = 0; i < count; i++)
    parents[i] = i;
  for (int i = 0; i < count; i++) {
    const int ends[] = { get_model(piping, i)->from, get_model(piping, i)->to };
    for (size_t j = 0; ends[0] >= 0 && j < G_N_ELEMENTS(ends); j++)
      if (is_vessel(get_model(piping, ends[j])))
        parents[find_root(parents, i)] = find_root(parents, ends[j]);
  }
  return parents;
}

/* `numbers` counts each root's network from 1. */
static Network *get_network(KlPiping *piping, guint *numbers, int root) {
  if (numbers[root] == 0) {
    Network added = { g_array_new(FALSE, FALSE, sizeof(int)),
                      g_array_new(FALSE, FALSE, sizeof(int)) };
    g_array_append_val(piping->networks, added);
    numbers[root] = piping->networks->len;
  }
  return &g_array_index(piping->networks, Network, numbers[root] - 1);
}

KlPiping *kl_piping_new(const GArray *models, guint *excess) {
  KlPiping *piping = g_new(KlPiping, 1);
  *piping = (KlPiping){ .models = models,
                        .networks = g_array_new(FALSE, FALSE, sizeof(Network)),
                        .places = g_new(int, models->len) };
  g_autofree int *parents = join_models(piping);
  g_autofree guint *numbers = g_new0(guint, models->len);
  for (int i = 0; i < (int)models->len; i++) {
    const KlModel *model = get_model(piping, i);
    piping->places[i] = KL_OUTSIDE;
    if (!is_vessel(model) && model->from < 0)
      continue;
    Network *network = get_network(piping, numbers, find_root(parents, i));
    if (is_vessel(model))
      piping->places[i] = (int)network->vessels->len;
    g_array_append_val(is_vessel(model) ? network->vessels : network->branches, i);
    if (network->vessels->len > KL_PIPING_MAX_JOINED) {
      *excess = (guint)i;
      kl_piping_free(piping);
      return NULL;
    }
    piping->most_vessels = MAX(piping->most_vessels, (int)network->vessels->len);
    piping->most_links = MAX(piping->most_links, (int)(network->vessels->len * LINKS_PER_VESSEL +
                                                       network->branches->len));
  }
  return piping;
}

void kl_piping_free(KlPiping *piping) {
  for (guint i = 0; i < piping->networks->len; i++) {
    g_array_unref(g_array_index(piping->networks, Network, i).vessels);
    g_array_unref(g_array_index(piping->networks, Network, i).branches);
  }
  g_array_unref(piping->networks);
  g_free(piping->places);
  g_free(piping);
}

KlPipingWork *kl_piping_work_new(const KlPiping *piping) {
  KlPipingWork *work = g_new(KlPipingWork, 1);
  *work = (KlPipingWork){
    .nodes = g_new(KlNode, piping->models->len),
    .branches = g_new(KlBranch, piping->models->len),
    .solver = { .vessels = g_new(KlVessel, piping->most_vessels),
                .links = g_new(KlLink, piping->most_links),
                .room = g_new(double, kl_solver_count_room(piping->most_vessels) + 1) }
  };
  return work;
}

void kl_piping_work_free(KlPipingWork *work) {
  g_free(work->nodes);
  g_free(work->branches);
  g_free(work->solver.vessels);
  g_free(work->solver.links);
  g_free(work->solver.room);
  g_free(work);
}

static double get_gain(double kv) { return kv / KL_SECONDS_PER_HOUR / sqrt(KL_METRES_PER_BAR); }

static void add_vessel(KlSolver *solver, const KlNode *node, double seconds) {
  /* A weir so wide that the level passes it by a millionth of what it would have risen. */
  const double weir_width = 1e6;
  int index = solver->vessel_count++;
  solver->vessels[index] = (KlVessel){ .area = node->area,
                                       .base = node->base,
                                       .level = node->level,
                                       .feed = node->feed / KL_SECONDS_PER_HOUR,
                                       .can_run_dry = node->height > 0 };
  KlLink *links = &solver->links[solver->link_count];
  solver->link_count += LINKS_PER_VESSEL;
  links[LEAK] = links[DRAW] = links[OVERFLOW] =
      (KlLink){ .from = index, .to = KL_OUTSIDE, .most = INFINITY, .is_linear = true };
  links[LEAK].is_linear = node->leak_kv == 0;
  links[LEAK].gain = get_gain(node->leak_kv);
  links[LEAK].lift = -node->elevation;
  links[DRAW].steady = node->draw / KL_SECONDS_PER_HOUR;
  links[OVERFLOW].gain = node->height > 0 ? weir_width * node->area / seconds : 0;
  links[OVERFLOW].lift = -(node->base + node->height);
}

static void add_branch(const KlPiping *piping, KlPipingWork *work, int index) {
  const KlModel *model = get_model(piping, index);
  const KlBranch *branch = &work->branches[index];
  KlLink link = { .from = piping->places[model->from],
                  .to = piping->places[model->to],
                  .lift = branch->lift,
                  .gain = get_gain(branch->kv),
                  .least = branch->is_one_way ? 0 : -INFINITY,
                  .most = INFINITY };
  if (link.from == KL_OUTSIDE)
    link.lift += work->nodes[model->from].base;
  if (link.to == KL_OUTSIDE)
    link.lift -= work->nodes[model->to].base;
  work->solver.links[work->solver.link_count++] = link;
}

/* `weight` turns a flow of this step into its part of the cycle's mean. */
static void take_vessel(KlNode *node, const KlVessel *vessel, const KlLink *links, double seconds,
                        double weight) {
  double surplus = node->height > 0 ? MAX(vessel->level - node->height, 0) : 0;
  node->level = vessel->level - surplus;
  node->head = vessel->head;
  node->leaked += links[LEAK].flow * weight;
  node->drawn += links[DRAW].flow * weight;
  node->spilled += (links[OVERFLOW].flow + surplus * node->area / seconds) * weight;
}

static void step_network(const KlPiping *piping, KlPipingWork *work, const Network *network,
                         double seconds, double weight) {
  const int *vessels = (const int *)(const void *)network->vessels->data;
  const int *branches = (const int *)(const void *)network->branches->data;
  KlSolver *solver = &work->solver;
  solver->vessel_count = solver->link_count = 0;
  for (guint i = 0; i < network->vessels->len; i++)
    add_vessel(solver, &work->nodes[vessels[i]], seconds);
  for (guint i = 0; i < network->branches->len; i++)
    add_branch(piping, work, branches[i]);
  kl_solver_step(solver, seconds);

  const KlLink *link = solver->links;
  for (guint i = 0; i < network->vessels->len; i++, link += LINKS_PER_VESSEL)
    take_vessel(&work->nodes[vessels[i]], &solver->vessels[i], link, seconds, weight);
  for (guint i = 0; i < network->branches->len; i++, link++) {
    const KlModel *model = get_model(piping, branches[i]);
    work->branches[branches[i]].flow += link->flow * weight;
    work->nodes[model->from].given += link->flow * weight;
    work->nodes[model->to].given -= link->flow * weight;
  }
}

static void describe_parts(const KlPiping *piping, KlPipingWork *work, const uint8_t *image) {
  for (int i = 0; i < (int)piping->models->len; i++) {
    const KlModel *model = get_model(piping, i);
    if (model->class->describe_node != NULL)
      model->class->describe_node(image + model->offset, &work->nodes[i]);
  }
  for (int i = 0; i < (int)piping->models->len; i++) {
    const KlModel *model = get_model(piping, i);
    if (model->from < 0)
      continue;
    work->branches[i] = (KlBranch){ 0 };
    model->class->describe_branch(image + model->offset, &work->branches[i]);
    int leaky = piping->places[model->from] != KL_OUTSIDE ? model->from : model->to;
    work->nodes[leaky].leak_kv += work->branches[i].leak_kv;
  }
}

static void settle_parts(const KlPiping *piping, KlPipingWork *work, const KlModelStep *step) {
  for (int i = 0; i < (int)piping->models->len; i++) {
    const KlModel *model = get_model(piping, i);
    void *state = step->image + model->offset;
    if (model->from >= 0)
      model->class->settle_branch(state, &work->branches[i]);
    if (model->class->settle_node == NULL)
      continue;
    /* The first cycle shows the flows and pressures that are starting, but no time has passed. */
    if (step->seconds == 0) {
      KlNode unmoved;
      model->class->describe_node(state, &unmoved);
      work->nodes[i].level = unmoved.level;
    }
    model->class->settle_node(state, &work->nodes[i], step);
  }
}

void kl_piping_step(const KlPiping *piping, KlPipingWork *work, const KlModelStep *step) {
  double seconds = step->seconds > 0 ? step->seconds : MIN(step->period, LONGEST_STEP_S);
  int steps = (int)MIN(ceil(seconds / LONGEST_STEP_S), MAX_STEPS);
  describe_parts(piping, work, step->image);
  for (guint i = 0; i < piping->networks->len; i++)
    for (int j = 0; j < steps; j++)
      step_network(piping, work, &g_array_index(piping->networks, Network, i), seconds / steps,
                   KL_SECONDS_PER_HOUR / steps);
  settle_parts(piping, work, step);
}
