/* Processes apart from the piping. */
#include "simio/plant/ports.h"

#include <math.h>

typedef struct {
  KlFailureSet failures;
  double rating, capacity, loss, initial;
  double load, ambient, flow, inlet;
  double temperature, heat;
  bool on, power, is_tripped;
} Heater;

static void start_heater(void *state) {
  Heater *self = state;
  self->temperature = self->initial;
}

static void step_heater(void *state, const KlModelStep *step) {
  const double water_kj_per_m3_k = 4186;
  Heater *self = state;
  self->is_tripped = kl_failure_set_has(&self->failures, KL_FAILURE_TRIP);
  if (!self->power || self->is_tripped ||
      kl_failure_set_has(&self->failures, KL_FAILURE_POWER_LOSS))
    self->heat = 0;
  else if (!kl_failure_set_has(&self->failures, KL_FAILURE_STUCK))
    self->heat = self->on ? self->rating * self->load / 100 : 0;

  double through = self->flow / KL_SECONDS_PER_HOUR * water_kj_per_m3_k;
  double gain = self->heat + self->loss * (self->ambient - self->temperature) +
                through * (self->inlet - self->temperature);
  /* The exact solution, in a form that holds with no losses at all. */
  double decay = (self->loss + through) * step->seconds / self->capacity;
  self->temperature +=
      gain * step->seconds / self->capacity * (decay > 0 ? -expm1(-decay) / decay : 1);
}

const KlModelClass kl_model_heater = {
  .element = "heater",
  .label = N_("Heater"),
  .state_size = sizeof(Heater),
  .bounds = KL_BOUNDS(KL_FLAGS(Heater, on, is_tripped)),
  .stage = KL_STAGE_PROCESS,
  .failures = KL_CAN(TRIP) | KL_CAN(POWER_LOSS) | KL_CAN(STUCK),
  .start = start_heater,
  .step = step_heater,
  .ports = KL_PORTS(
      KL_PARAMETER(Heater, rating, "rating", NULL, N_("Heat at full load"), .unit = N_("kW"),
                   .max = KL_HUGE, .flags = KL_PORT_REQUIRED),
      KL_PARAMETER(Heater, capacity, "capacity", NULL, N_("Heat capacity of all that it warms"),
                   .unit = N_("kJ/K"), .min = 1e-6, .max = KL_HUGE, .flags = KL_PORT_REQUIRED),
      KL_PARAMETER(Heater, loss, "loss", NULL, N_("Loss to the surroundings"), .unit = N_("kW/K"),
                   .max = KL_HUGE),
      KL_PARAMETER(Heater, initial, "initial", NULL, N_("Temperature at the start"),
                   KL_UNIT_CELSIUS, .initial = 20),
      KL_INPUT(Heater, on, "on", "работа", N_("Heat while this is on"), .initial = 1),
      KL_INPUT(Heater, load, "load", "нагрузка", N_("Part of the rating to give"), KL_UNIT_PERCENT,
               .initial = 100),
      KL_INPUT(Heater, power, "power", "питание", N_("Its feed is live"), .initial = 1),
      KL_INPUT(Heater, ambient, "ambient", "среда", N_("Temperature of the surroundings"),
               KL_UNIT_CELSIUS, .initial = 20),
      KL_INPUT(Heater, flow, "flow", "расход", N_("Flow of water through it"), KL_UNIT_FLOW),
      KL_INPUT(Heater, inlet, "inlet", "вход", N_("Temperature of the water that comes in"),
               KL_UNIT_CELSIUS, .initial = 20),
      KL_OUTPUT(Heater, temperature, "temperature", "температура", N_("Temperature"),
                KL_UNIT_CELSIUS, .flags = KL_PORT_STATE | KL_PORT_HEADLINE),
      KL_OUTPUT(Heater, heat, "heat", "мощность", N_("Heat that it gives"), .unit = N_("kW"),
                .flags = KL_PORT_HEADLINE),
      KL_OUTPUT(Heater, is_tripped, "tripped", "защита", N_("Its protection has tripped"))),
};

enum { DELAY_SLOTS = 512 };

typedef struct {
  KlFailureSet failures;
  double gain, offset, time, delay, initial;
  double input, output;
  uint64_t steps;
  double past[DELAY_SLOTS]; /* a ring of targets; each is the mean over `stride` steps */
} Lag;

static void start_lag(void *state) {
  Lag *self = state;
  self->output = self->initial;
}

/* Before the start, the lag was at rest. */
static double recall(const Lag *self, double slot) {
  return slot < 0 ? self->initial : self->past[(uint64_t)slot % DELAY_SLOTS];
}

/* A delay too long for a slot a step is kept more coarsely, and read between the slots. */
static double delay_target(Lag *self, double target, double period) {
  double lateness = self->delay / period;
  lateness = fabs(lateness - round(lateness)) < 1e-6 ? round(lateness) : lateness;
  uint64_t stride = (uint64_t)MAX(ceil(lateness / (DELAY_SLOTS - 3)), 1);
  uint64_t gathered = self->steps % stride;
  double *newest = &self->past[self->steps / stride % DELAY_SLOTS];
  *newest = gathered == 0 ? target : *newest + (target - *newest) / (double)(gathered + 1);

  double slot = ((double)self->steps++ - lateness - (double)(stride - 1) / 2) / (double)stride;
  double earlier = recall(self, floor(slot));
  return slot == floor(slot)
             ? earlier
             : earlier + (recall(self, floor(slot) + 1) - earlier) * (slot - floor(slot));
}

static void step_lag(void *state, const KlModelStep *step) {
  Lag *self = state;
  if (step->seconds == 0)
    return;
  double target = delay_target(self, self->offset + self->gain * self->input, step->seconds);
  self->output = kl_model_approach(self->output, target, self->time, step->seconds);
}

const KlModelClass kl_model_lag = {
  .element = "lag",
  .label = N_("Lag with dead time"),
  .state_size = sizeof(Lag),
  .bounds = KL_BOUNDS(KL_RANGE(Lag, steps, 0, KL_LONGEST_US)),
  .stage = KL_STAGE_PROCESS,
  .start = start_lag,
  .step = step_lag,
  .ports = KL_PORTS(
      KL_PARAMETER(Lag, gain, "gain", NULL, N_("Change of the output for a unit of the input"),
                   KL_ANY_NUMBER, .initial = 1),
      KL_PARAMETER(Lag, time, "time", NULL, N_("Time constant"), KL_UNIT_SECONDS),
      KL_PARAMETER(Lag, delay, "delay", NULL, N_("Dead time"), KL_UNIT_SECONDS),
      KL_PARAMETER(Lag, initial, "initial", NULL, N_("Output at the start"), KL_ANY_NUMBER),
      KL_INPUT(Lag, input, "input", "вход", N_("Input"), KL_ANY_NUMBER),
      KL_INPUT(Lag, offset, "offset", "смещение", N_("Where the output settles with no input"),
               KL_ANY_NUMBER),
      KL_OUTPUT(Lag, output, "output", "выход", N_("Output"), .flags = KL_PORT_HEADLINE)),
};
