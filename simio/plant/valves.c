/* Valves and their actuators. */
#include "simio/plant/ports.h"

#include <math.h>

/* A leak is of the seat, so it stays inside the piping. */
static double get_kv(const KlFailureSet *failures, double full_kv, double opening) {
  return CLAMP(kl_model_get_amount(failures, KL_FAILURE_LEAK), full_kv * opening, full_kv);
}

typedef struct {
  KlFailureSet failures;
  double travel, kv, initial;
  double position, flow;
  bool is_latching, stops_indirectly, open, close, stop, power;
  bool is_held_off; /* by the command that stopped it, until that ends */
  bool is_not_opened, is_not_closed;
  bool is_opened, is_closed, is_opening, is_closing, is_powered, is_tripped, is_stalled;
} Valve;

static void start_valve(void *state) {
  Valve *self = state;
  self->position = self->initial;
}

static bool read_switch(const Valve *self, KlFailureKind failure, bool is_reached) {
  return kl_failure_set_has(&self->failures, failure) ? self->failures.amounts[failure] != 0
                                                      : is_reached;
}

/* Each limit switch also breaks the coil of its starter. */
static void read_switches(Valve *self) {
  self->is_opened = read_switch(self, KL_FAILURE_OPENED_SWITCH, self->position >= 100);
  self->is_closed = read_switch(self, KL_FAILURE_CLOSED_SWITCH, self->position <= 0);
  self->is_opening = self->is_opening && !self->is_opened;
  self->is_closing = self->is_closing && !self->is_closed;
}

static void step_starters(Valve *self) {
  bool is_opposed = (self->is_opening && self->close) || (self->is_closing && self->open);
  self->is_held_off =
      self->stops_indirectly && (is_opposed || (self->is_held_off && (self->open || self->close)));
  bool may_run = self->is_powered && !self->is_tripped && !self->stop && !self->is_held_off;
  self->is_opening =
      may_run && !self->close && (self->open || (self->is_latching && self->is_opening));
  self->is_closing =
      may_run && !self->open && (self->close || (self->is_latching && self->is_closing));
}

static void step_valve(void *state, const KlModelStep *step) {
  Valve *self = state;
  bool is_stuck = kl_failure_set_has(&self->failures, KL_FAILURE_STUCK);
  self->is_powered = self->power && !kl_failure_set_has(&self->failures, KL_FAILURE_POWER_LOSS);
  self->is_tripped = kl_failure_set_has(&self->failures, KL_FAILURE_TRIP);
  step_starters(self);
  read_switches(self);
  double end = self->is_opening ? 100 : 0;
  if ((self->is_opening || self->is_closing) && !is_stuck)
    self->position = kl_model_slew(self->position, end, self->travel, step->seconds);
  read_switches(self);
  self->is_not_opened = self->is_powered && !self->is_opened;
  self->is_not_closed = self->is_powered && !self->is_closed;
  self->is_stalled = (self->is_opening || self->is_closing) && (is_stuck || self->position == end);
}

static void describe_valve(const void *state, KlBranch *branch) {
  const Valve *self = state;
  branch->kv = get_kv(&self->failures, self->kv, self->position / 100);
}

static void settle_valve(void *state, const KlBranch *branch) {
  ((Valve *)state)->flow = branch->flow;
}

const KlModelClass kl_model_valve = {
  .element = "valve",
  .label = N_("Motor-operated valve"),
  .state_size = sizeof(Valve),
  .bounds = KL_BOUNDS(KL_FLAGS(Valve, is_latching, is_stalled)),
  .stage = KL_STAGE_DRIVES,
  .failures = KL_CAN(STUCK) | KL_CAN(OPENED_SWITCH) | KL_CAN(CLOSED_SWITCH) | KL_CAN(TRIP) |
              KL_CAN(POWER_LOSS) | KL_CAN(LEAK),
  .start = start_valve,
  .step = step_valve,
  .describe_branch = describe_valve,
  .settle_branch = settle_valve,
  .ports = KL_PORTS(
      KL_PARAMETER(Valve, travel, "travel", NULL, N_("Time from closed to open"), KL_UNIT_SECONDS,
                   .initial = 10, .flags = KL_PORT_POSITIVE),
      KL_PARAMETER(Valve, kv, "kv", NULL, N_("Flow when open, at a drop of 1 bar"), KL_UNIT_FLOW,
                   .initial = 100, .flags = KL_PORT_POSITIVE),
      KL_PARAMETER(Valve, is_latching, "latching", NULL,
                   N_("The starters hold themselves, so a pulse is enough")),
      KL_PARAMETER(
          Valve, stops_indirectly, "indirect-stop", NULL,
          N_("The opposite command stops a travel, and must be given again to reverse it")),
      KL_PARAMETER(Valve, initial, "initial", NULL, N_("Position at the start"), KL_UNIT_PERCENT),
      KL_INPUT(Valve, open, "open", "открыть", N_("Open")),
      KL_INPUT(Valve, close, "close", "закрыть", N_("Close")),
      KL_INPUT(Valve, stop, "stop", "стоп", N_("Stop; so does opening and closing at once")),
      KL_INPUT(Valve, power, "power", "питание", N_("Its feed is live"), .initial = 1),
      KL_OUTPUT(Valve, position, "position", "положение", N_("Position; 0 is closed"),
                KL_UNIT_PERCENT, .flags = KL_PORT_STATE | KL_PORT_HEADLINE),
      KL_OUTPUT(Valve, is_opened, "opened", "открыта", N_("The limit switch at the open end")),
      KL_OUTPUT(Valve, is_closed, "closed", "закрыта", N_("The limit switch at the closed end")),
      KL_OUTPUT(Valve, is_not_opened, "not-opened", "не_открыта",
                N_("The opposite of “opened”, but 0 without power")),
      KL_OUTPUT(Valve, is_not_closed, "not-closed", "не_закрыта",
                N_("The opposite of “closed”, but 0 without power")),
      KL_OUTPUT(Valve, is_opening, "opening", "открывается", N_("The opening starter is closed")),
      KL_OUTPUT(Valve, is_closing, "closing", "закрывается", N_("The closing starter is closed")),
      KL_OUTPUT(Valve, is_powered, "powered", "напряжение", N_("It has power")),
      KL_OUTPUT(Valve, is_tripped, "tripped", "защита", N_("Its protection has tripped")),
      KL_OUTPUT(Valve, is_stalled, "stalled", "муфта",
                N_("The torque switch: it is driven, but cannot move")),
      KL_OUTPUT(Valve, flow, "flow", "расход", N_("Flow"), KL_UNIT_FLOW)),
};

typedef struct {
  KlFailureSet failures;
  double travel, kv, rangeability, fail_position, initial;
  double command, position, flow;
  bool holds, more, less, power;
  bool has_command;
} ControlValve;

static void note_control_valve_port(void *state, const KlPort *port) {
  ((ControlValve *)state)->has_command |= port->offset == offsetof(ControlValve, command);
}

static void start_control_valve(void *state) {
  ControlValve *self = state;
  self->position = self->initial;
  if (!self->has_command)
    self->command = self->initial;
}

static void step_control_valve(void *state, const KlModelStep *step) {
  ControlValve *self = state;
  bool is_powered = self->power && !kl_failure_set_has(&self->failures, KL_FAILURE_POWER_LOSS);
  if (kl_failure_set_has(&self->failures, KL_FAILURE_STUCK) || (!is_powered && self->holds))
    return;
  if (is_powered && self->more != self->less)
    self->command =
        kl_model_slew(self->position, self->more ? 100 : 0, self->travel, step->seconds);
  self->position = kl_model_slew(self->position, is_powered ? self->command : self->fail_position,
                                 self->travel, step->seconds);
}

/* The equal-percentage curve, shifted so that the valve closes tight. */
static void describe_control_valve(const void *state, KlBranch *branch) {
  const ControlValve *self = state;
  double opening = self->position / 100;
  if (self->rangeability > 1)
    opening = (pow(self->rangeability, opening) - 1) / (self->rangeability - 1);
  branch->kv = get_kv(&self->failures, self->kv, opening);
}

static void settle_control_valve(void *state, const KlBranch *branch) {
  ((ControlValve *)state)->flow = branch->flow;
}

const KlModelClass kl_model_control_valve = {
  .element = "control-valve",
  .label = N_("Control valve"),
  .state_size = sizeof(ControlValve),
  .bounds = KL_BOUNDS(KL_FLAGS(ControlValve, holds, has_command)),
  .stage = KL_STAGE_DRIVES,
  .failures = KL_CAN(STUCK) | KL_CAN(POWER_LOSS) | KL_CAN(LEAK),
  .note_given = note_control_valve_port,
  .start = start_control_valve,
  .step = step_control_valve,
  .describe_branch = describe_control_valve,
  .settle_branch = settle_control_valve,
  .ports = KL_PORTS(
      KL_PARAMETER(ControlValve, travel, "travel", NULL, N_("Time from closed to open"),
                   KL_UNIT_SECONDS, .initial = 10),
      KL_PARAMETER(ControlValve, kv, "kv", NULL, N_("Flow when open, at a drop of 1 bar"),
                   KL_UNIT_FLOW, .initial = 100, .flags = KL_PORT_POSITIVE),
      KL_PARAMETER(ControlValve, rangeability, "rangeability", NULL,
                   N_("1 for a linear valve; about 50 for an equal-percentage one"), .min = 1,
                   .max = 1000, .initial = 1),
      KL_PARAMETER(ControlValve, fail_position, "fail-position", NULL,
                   N_("Where it goes without power"), KL_UNIT_PERCENT),
      KL_PARAMETER(ControlValve, holds, "holds", NULL, N_("It stays put without power instead")),
      KL_PARAMETER(ControlValve, initial, "initial", NULL, N_("Position at the start"),
                   KL_UNIT_PERCENT),
      KL_INPUT(ControlValve, command, "command", "задание", N_("Position to go to"),
               KL_UNIT_PERCENT),
      KL_INPUT(ControlValve, more, "more", "больше", N_("Open while this is on")),
      KL_INPUT(ControlValve, less, "less", "меньше", N_("Close while this is on")),
      KL_INPUT(ControlValve, power, "power", "питание", N_("Its feed is live"), .initial = 1),
      KL_OUTPUT(ControlValve, position, "position", "положение", N_("Position; 0 is closed"),
                KL_UNIT_PERCENT, .flags = KL_PORT_STATE | KL_PORT_HEADLINE),
      KL_OUTPUT(ControlValve, flow, "flow", "расход", N_("Flow"), KL_UNIT_FLOW,
                .flags = KL_PORT_HEADLINE)),
};
