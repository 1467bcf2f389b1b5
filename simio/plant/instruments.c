/* What turns the plant's quantities into the controller's inputs. */
#include "engine/base/image.h"
#include "simio/plant/ports.h"

#include <math.h>

typedef struct {
  KlFailureSet failures;
  double gain, offset, damping, noise;
  double input, output, damped;
} Transmitter;

/* Twelve uniform numbers have a variance of 1. Unlike a logarithm, their sum has the same bits on
 * every machine. */
static double draw_normal(uint8_t *image) {
  enum { TERMS = 12 };
  double sum = 0;
  for (int i = 0; i < TERMS; i++)
    sum += kl_image_random(image);
  return sum - TERMS / 2.0;
}

static void step_transmitter(void *state, const KlModelStep *step) {
  Transmitter *self = state;
  double reading = self->offset + self->gain * self->input;
  self->damped = step->seconds > 0
                     ? kl_model_approach(self->damped, reading, self->damping, step->seconds)
                     : reading;
  self->output = self->damped + (self->noise > 0 ? self->noise * draw_normal(step->image) : 0);
}

const KlModelClass kl_model_transmitter = {
  .element = "transmitter",
  .label = N_("Transmitter"),
  .state_size = sizeof(Transmitter),
  .stage = KL_STAGE_INSTRUMENTS,
  .step = step_transmitter,
  .ports = KL_PORTS(
      KL_PARAMETER(Transmitter, gain, "gain", NULL, N_("Factor to the units of the reading"),
                   KL_ANY_NUMBER, .initial = 1),
      KL_PARAMETER(Transmitter, damping, "damping", NULL, N_("Time constant"), KL_UNIT_SECONDS),
      KL_INPUT(Transmitter, input, "input", "вход", N_("What it measures"), KL_ANY_NUMBER,
               .flags = KL_PORT_REQUIRED),
      KL_INPUT(Transmitter, offset, "offset", "смещение", N_("Added to the reading"),
               KL_ANY_NUMBER),
      KL_INPUT(Transmitter, noise, "noise", "шум", N_("Standard deviation of the reading"),
               .max = KL_HUGE),
      KL_OUTPUT(Transmitter, output, "output", "выход", N_("Reading"), .flags = KL_PORT_HEADLINE)),
};

typedef struct {
  KlFailureSet failures;
  double limit, hysteresis, input;
  bool is_above;
} Switch;

static void step_switch(void *state, const KlModelStep *step) {
  Switch *self = state;
  self->is_above = self->input > self->limit - (self->is_above ? self->hysteresis : 0);
}

const KlModelClass kl_model_switch = {
  .element = "switch",
  .label = N_("Level or pressure switch"),
  .state_size = sizeof(Switch),
  .bounds = KL_BOUNDS(KL_FLAG(Switch, is_above)),
  .stage = KL_STAGE_INSTRUMENTS,
  .step = step_switch,
  .ports = KL_PORTS(KL_PARAMETER(Switch, hysteresis, "hysteresis", NULL,
                                 N_("How far below the limit it resets"), .max = KL_HUGE),
                    KL_INPUT(Switch, input, "input", "вход", N_("What it senses"), KL_ANY_NUMBER,
                             .flags = KL_PORT_REQUIRED),
                    KL_INPUT(Switch, limit, "limit", "уставка", N_("Limit"), KL_ANY_NUMBER,
                             .flags = KL_PORT_REQUIRED),
                    KL_OUTPUT(Switch, is_above, "above", "выше", N_("The input is above the limit"),
                              .flags = KL_PORT_HEADLINE)),
};
