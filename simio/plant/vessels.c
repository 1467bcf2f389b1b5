/* The passive parts of the piping. */
#include "engine/base/error.h"
#include "simio/plant/ports.h"

#include <math.h>

#define ELEVATION_PORT(State)                                                            \
  KL_PARAMETER(State, elevation, "elevation", NULL, N_("Height above the plant’s zero"), \
               KL_UNIT_METRES, .min = -1e4)

typedef struct {
  KlFailureSet failures;
  double area, height, elevation, initial;
  double gas_pressure, inflow, outflow;
  double level, percent, volume, pressure, drawn, overflow, leak;
} Tank;

static bool check_tank(const void *state, GError **error) {
  const Tank *self = state;
  if (self->initial <= self->height)
    return true;
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                      _("a tank’s “initial” level cannot be above its “height”"));
  return false;
}

static void start_tank(void *state) {
  Tank *self = state;
  self->level = self->initial;
}

static void describe_tank(const void *state, KlNode *node) {
  const Tank *self = state;
  *node = (KlNode){ .area = self->area,
                    .elevation = self->elevation,
                    .base = self->elevation + self->gas_pressure * KL_METRES_PER_BAR,
                    .level = MIN(self->level, self->height),
                    .height = self->height,
                    .feed = self->inflow,
                    .draw = self->outflow,
                    .leak_kv = kl_model_get_amount(&self->failures, KL_FAILURE_LEAK) };
}

static void settle_tank(void *state, const KlNode *node, const KlModelStep *step) {
  Tank *self = state;
  self->level = node->level;
  self->percent = 100 * node->level / self->height;
  self->volume = node->level * self->area;
  self->pressure = self->gas_pressure + node->level / KL_METRES_PER_BAR;
  self->drawn = node->drawn;
  self->overflow = node->spilled;
  self->leak = node->leaked;
}

const KlModelClass kl_model_tank = {
  .element = "tank",
  .label = N_("Tank"),
  .state_size = sizeof(Tank),
  .stage = KL_STAGE_DRIVES,
  .failures = KL_CAN(LEAK),
  .check = check_tank,
  .start = start_tank,
  .describe_node = describe_tank,
  .settle_node = settle_tank,
  .ports = KL_PORTS(
      KL_PARAMETER(Tank, area, "area", NULL, N_("Cross-section"), .unit = N_("m²"), .min = 1e-4,
                   .max = KL_HUGE, .flags = KL_PORT_REQUIRED),
      KL_PARAMETER(Tank, height, "height", NULL, N_("Level at which it overflows"), KL_UNIT_METRES,
                   .flags = KL_PORT_REQUIRED | KL_PORT_POSITIVE),
      ELEVATION_PORT(Tank),
      KL_PARAMETER(Tank, initial, "initial", NULL, N_("Level at the start"), KL_UNIT_METRES),
      KL_INPUT(Tank, inflow, "inflow", "приток", N_("Flow that is poured in"), KL_UNIT_FLOW),
      KL_INPUT(Tank, outflow, "outflow", "отбор", N_("Flow that is drawn off while there is any"),
               KL_UNIT_FLOW),
      KL_INPUT(Tank, gas_pressure, "gas-pressure", "наддув", N_("Pressure above the liquid"),
               KL_UNIT_BAR),
      KL_OUTPUT(Tank, level, "level", "уровень", N_("Level"), KL_UNIT_METRES,
                .flags = KL_PORT_STATE | KL_PORT_HEADLINE),
      KL_OUTPUT(Tank, percent, "percent", "заполнение", N_("How full it is"), KL_UNIT_PERCENT,
                .flags = KL_PORT_HEADLINE),
      KL_OUTPUT(Tank, volume, "volume", "объем", N_("Volume"), .unit = N_("m³")),
      KL_OUTPUT(Tank, pressure, "pressure", "давление", N_("Pressure at the bottom"), KL_UNIT_BAR),
      KL_OUTPUT(Tank, drawn, "drawn", "отобрано", N_("Flow that is really drawn off"),
                KL_UNIT_FLOW),
      KL_OUTPUT(Tank, overflow, "overflow", "перелив", N_("Flow over the top"), KL_UNIT_FLOW),
      KL_OUTPUT(Tank, leak, "leak", "утечка", N_("Flow through a leak"), KL_UNIT_FLOW)),
};

typedef struct {
  KlFailureSet failures;
  double elevation;
  double pressure, leak;
  double stored; /* as a level */
} Header;

/* A millilitre for each metre of head: it gives a shut-in header a definite pressure. */
#define HEADER_AREA 1e-6

static void describe_header(const void *state, KlNode *node) {
  const Header *self = state;
  *node = (KlNode){ .area = HEADER_AREA,
                    .elevation = self->elevation,
                    .base = self->elevation,
                    .level = self->stored,
                    .leak_kv = kl_model_get_amount(&self->failures, KL_FAILURE_LEAK) };
}

static void settle_header(void *state, const KlNode *node, const KlModelStep *step) {
  Header *self = state;
  self->stored = node->level;
  /* Suction cannot pull below a vacuum. */
  self->pressure = MAX((node->head - self->elevation) / KL_METRES_PER_BAR, -1);
  self->leak = node->leaked;
}

const KlModelClass kl_model_header = {
  .element = "header",
  .label = N_("Header"),
  .state_size = sizeof(Header),
  .stage = KL_STAGE_DRIVES,
  .failures = KL_CAN(LEAK),
  .describe_node = describe_header,
  .settle_node = settle_header,
  .ports =
      KL_PORTS(ELEVATION_PORT(Header),
               KL_OUTPUT(Header, pressure, "pressure", "давление", N_("Pressure"), KL_UNIT_BAR,
                         .flags = KL_PORT_HEADLINE),
               KL_OUTPUT(Header, leak, "leak", "утечка", N_("Flow through a leak"), KL_UNIT_FLOW)),
};

typedef struct {
  KlFailureSet failures;
  double elevation, pressure, flow, total;
} Source;

static void describe_source(const void *state, KlNode *node) {
  const Source *self = state;
  *node = (KlNode){ .base = self->elevation + self->pressure * KL_METRES_PER_BAR };
}

static void settle_source(void *state, const KlNode *node, const KlModelStep *step) {
  Source *self = state;
  self->flow = node->given;
  self->total += node->given * step->seconds / KL_SECONDS_PER_HOUR;
}

const KlModelClass kl_model_source = {
  .element = "source",
  .label = N_("Source or drain"),
  .state_size = sizeof(Source),
  .stage = KL_STAGE_DRIVES,
  .is_boundless = true,
  .describe_node = describe_source,
  .settle_node = settle_source,
  .ports = KL_PORTS(
      ELEVATION_PORT(Source),
      KL_INPUT(Source, pressure, "pressure", "давление", N_("Pressure, whatever the flow"),
               KL_UNIT_BAR),
      KL_OUTPUT(Source, flow, "flow", "расход", N_("Flow that it gives; negative if it takes"),
                KL_UNIT_FLOW, .flags = KL_PORT_HEADLINE),
      KL_OUTPUT(Source, total, "total", "объем", N_("Volume given so far"), .unit = N_("m³"))),
};

typedef struct {
  KlFailureSet failures;
  double kv, flow;
  bool is_one_way;
} Pipe;

static void describe_pipe(const void *state, KlBranch *branch) {
  const Pipe *self = state;
  *branch = (KlBranch){ .kv = self->kv,
                        .is_one_way = self->is_one_way,
                        .leak_kv = kl_model_get_amount(&self->failures, KL_FAILURE_LEAK) };
}

static void settle_pipe(void *state, const KlBranch *branch) {
  ((Pipe *)state)->flow = branch->flow;
}

const KlModelClass kl_model_pipe = {
  .element = "pipe",
  .label = N_("Pipe"),
  .state_size = sizeof(Pipe),
  .bounds = KL_BOUNDS(KL_FLAG(Pipe, is_one_way)),
  .stage = KL_STAGE_DRIVES,
  .needs_piping = true,
  .failures = KL_CAN(LEAK),
  .describe_branch = describe_pipe,
  .settle_branch = settle_pipe,
  .ports = KL_PORTS(
      KL_PARAMETER(Pipe, kv, "kv", NULL, N_("Flow at a drop of 1 bar"), KL_UNIT_FLOW,
                   .flags = KL_PORT_REQUIRED | KL_PORT_POSITIVE),
      KL_PARAMETER(Pipe, is_one_way, "one-way", NULL, N_("It has a check valve")),
      KL_OUTPUT(Pipe, flow, "flow", "расход", N_("Flow"), KL_UNIT_FLOW, .flags = KL_PORT_HEADLINE)),
};
