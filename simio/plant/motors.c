/* The power supply, and what a starter drives. */
#include "engine/base/error.h"
#include "simio/plant/ports.h"

#include <math.h>

typedef struct {
  KlFailureSet failures;
  bool power, is_live;
} Supply;

static void step_supply(void *state, const KlModelStep *step) {
  Supply *self = state;
  self->is_live = self->power && !kl_failure_set_has(&self->failures, KL_FAILURE_POWER_LOSS);
}

const KlModelClass kl_model_supply = {
  .element = "supply",
  .label = N_("Power supply"),
  .state_size = sizeof(Supply),
  .bounds = KL_BOUNDS(KL_FLAGS(Supply, power, is_live)),
  .stage = KL_STAGE_POWER,
  .failures = KL_CAN(POWER_LOSS),
  .step = step_supply,
  .ports = KL_PORTS(
      KL_INPUT(Supply, power, "power", "питание", N_("Its own feed is live"), .initial = 1),
      KL_OUTPUT(Supply, is_live, "live", "напряжение", N_("It gives power"),
                .flags = KL_PORT_HEADLINE)),
};

typedef struct {
  KlFailureSet failures;
  double delay, run_up, run_down, rated_current;
  double set_point, speed, current;
  double commanded_for; /* seconds */
  bool starts_running, run, start, stop, power;
  bool is_running, is_stopped, is_powered, is_tripped;
  bool is_sealed_in;
  bool has_run, has_start; /* in the project */
} Motor;

/* A pump's state starts with a motor's, so these serve both. */
#define MOTOR_PORTS                                                                              \
  KL_PARAMETER(Motor, delay, "delay", NULL, N_("Time that the starter takes to close"),          \
               KL_UNIT_SECONDS, .initial = 0.2),                                                 \
      KL_PARAMETER(Motor, run_up, "run-up", NULL, N_("Time from rest to full speed"),            \
                   KL_UNIT_SECONDS, .initial = 2),                                               \
      KL_PARAMETER(Motor, run_down, "run-down", NULL, N_("Time from full speed to rest"),        \
                   KL_UNIT_SECONDS, .initial = 3),                                               \
      KL_PARAMETER(Motor, rated_current, "rated-current", NULL, N_("Current at full speed"),     \
                   .unit = N_("A"), .max = KL_HUGE, .initial = 10),                              \
      KL_PARAMETER(Motor, starts_running, "initial", NULL, N_("It is running at the start")),    \
      KL_INPUT(Motor, run, "run", "работа", N_("Run while this is on")),                         \
      KL_INPUT(Motor, start, "start", "пуск", N_("Start; the starter then holds itself")),       \
      KL_INPUT(Motor, stop, "stop", "стоп", N_("Stop; it wins over the other two")),             \
      KL_INPUT(Motor, power, "power", "питание", N_("Its feed is live"), .initial = 1),          \
      KL_INPUT(Motor, set_point, "set-point", "задание", N_("Speed to run at"), KL_UNIT_PERCENT, \
               .initial = 100),                                                                  \
      KL_OUTPUT(Motor, is_running, "running", "включен", N_("The starter is closed"),            \
                .flags = KL_PORT_HEADLINE),                                                      \
      KL_OUTPUT(Motor, is_stopped, "stopped", "отключен", N_("The starter is open")),            \
      KL_OUTPUT(Motor, is_powered, "powered", "напряжение", N_("It has power")),                 \
      KL_OUTPUT(Motor, is_tripped, "tripped", "защита", N_("Its protection has tripped")),       \
      KL_OUTPUT(Motor, speed, "speed", "скорость", N_("Speed"), KL_UNIT_PERCENT),                \
      KL_OUTPUT(Motor, current, "current", "ток", N_("Current, in proportion to the speed"),     \
                .unit = N_("A"))

enum { MOTOR_FAILURES = KL_CAN(TRIP) | KL_CAN(POWER_LOSS) | KL_CAN(STUCK) };

static void note_motor_port(void *state, const KlPort *port) {
  Motor *self = state;
  self->has_run |= port->offset == offsetof(Motor, run);
  self->has_start |= port->offset == offsetof(Motor, start);
}

static void start_motor(void *state) {
  Motor *self = state;
  if (!self->starts_running)
    return;
  self->is_running = self->is_sealed_in = true;
  self->commanded_for = self->delay;
  self->speed = self->set_point;
}

static void step_starter(Motor *self, double seconds) {
  const double slack = 1e-9;
  bool is_fed = self->is_powered && !self->is_tripped;
  self->is_sealed_in = is_fed && !self->stop && (self->is_sealed_in || self->start);
  bool is_commanded = is_fed && !self->stop && (self->is_sealed_in || self->run);
  self->commanded_for = is_commanded ? MIN(self->commanded_for + seconds, self->delay) : 0;
  if (kl_failure_set_has(&self->failures, KL_FAILURE_STUCK)) {
    self->is_running = self->is_running && is_fed;
    /* A starter that never closed has no contact to hold itself by. */
    self->is_sealed_in = self->is_sealed_in && self->is_running;
  } else {
    self->is_running = is_commanded && self->commanded_for >= self->delay - slack;
  }
}

static void step_motor(void *state, const KlModelStep *step) {
  Motor *self = state;
  self->is_powered = self->power && !kl_failure_set_has(&self->failures, KL_FAILURE_POWER_LOSS);
  self->is_tripped = kl_failure_set_has(&self->failures, KL_FAILURE_TRIP);
  step_starter(self, step->seconds);
  /* A motor that follows `run` holds itself only until the program has had its first cycle. */
  if (step->seconds == 0 && self->has_run && !self->has_start && !self->start)
    self->is_sealed_in = false;
  self->is_stopped = !self->is_running;
  double target = self->is_running ? self->set_point : 0;
  self->speed = kl_model_slew(self->speed, target,
                              target > self->speed ? self->run_up : self->run_down, step->seconds);
  self->current = self->is_running ? self->rated_current * self->speed / 100 : 0;
}

const KlModelClass kl_model_motor = {
  .element = "motor",
  .label = N_("Motor"),
  .state_size = sizeof(Motor),
  .bounds = KL_BOUNDS(KL_FLAGS(Motor, starts_running, has_start)),
  .stage = KL_STAGE_DRIVES,
  .failures = MOTOR_FAILURES,
  .note_given = note_motor_port,
  .start = start_motor,
  .step = step_motor,
  .ports = KL_PORTS(MOTOR_PORTS),
};

typedef struct {
  Motor motor;
  double shutoff_head, rated_head, rated_flow;
  double flow, head;
} Pump;

static bool check_pump(const void *state, GError **error) {
  const Pump *self = state;
  if (self->shutoff_head > self->rated_head)
    return true;
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                      _("a pump’s “shutoff-head” must be above its “rated-head”"));
  return false;
}

static double get_shutoff_head(const Pump *self) {
  double speed = self->motor.speed / 100;
  return self->shutoff_head * speed * speed;
}

/* The parabola H = H₀n² − kQ² is a source of head behind a restriction. */
static void describe_pump(const void *state, KlBranch *branch) {
  const Pump *self = state;
  branch->lift = get_shutoff_head(self);
  branch->kv = self->rated_flow / sqrt((self->shutoff_head - self->rated_head) / KL_METRES_PER_BAR);
  branch->is_one_way = true;
}

static void settle_pump(void *state, const KlBranch *branch) {
  Pump *self = state;
  double load = branch->flow / self->rated_flow;
  self->flow = branch->flow;
  self->head = get_shutoff_head(self) - (self->shutoff_head - self->rated_head) * load * load;
}

const KlModelClass kl_model_pump = {
  .element = "pump",
  .label = N_("Pump"),
  .state_size = sizeof(Pump),
  .bounds = KL_BOUNDS(KL_FLAGS(Pump, motor.starts_running, motor.has_start)),
  .stage = KL_STAGE_DRIVES,
  .needs_piping = true,
  .failures = MOTOR_FAILURES,
  .check = check_pump,
  .note_given = note_motor_port,
  .start = start_motor,
  .step = step_motor,
  .describe_branch = describe_pump,
  .settle_branch = settle_pump,
  .ports = KL_PORTS(
      KL_PARAMETER(Pump, shutoff_head, "shutoff-head", NULL, N_("Head at no flow and full speed"),
                   KL_UNIT_METRES, .flags = KL_PORT_REQUIRED | KL_PORT_POSITIVE),
      KL_PARAMETER(Pump, rated_head, "rated-head", NULL, N_("Head at the rated flow"),
                   KL_UNIT_METRES, .flags = KL_PORT_REQUIRED),
      KL_PARAMETER(Pump, rated_flow, "rated-flow", NULL, N_("Rated flow"), KL_UNIT_FLOW,
                   .flags = KL_PORT_REQUIRED | KL_PORT_POSITIVE),
      MOTOR_PORTS,
      KL_OUTPUT(Pump, flow, "flow", "расход", N_("Flow"), KL_UNIT_FLOW, .flags = KL_PORT_HEADLINE),
      KL_OUTPUT(Pump, head, "head", "напор", N_("Head, by its curve"), KL_UNIT_METRES)),
};
