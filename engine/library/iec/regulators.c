/* The standard's sample blocks for control. They take their time step from the input CYCLE. Each
 * operation has the precision that it has in matiec, so that traces agree to the last bit. */
#include "engine/library/iec/pins.h"

static float to_seconds(int64_t milliseconds) {
  return (float)((double)milliseconds / KL_MS_PER_SECOND);
}

/* The last three inputs, the newest first. */
typedef struct {
  float x1, x2, x3;
} History;

static float find_slope(History *past, bool runs, float input, float seconds) {
  History old = *past;
  *past = runs ? (History){ input, old.x1, old.x2 } : (History){ input, input, input };
  return runs ? (float)((3.0 * (input - old.x3) + old.x1 - old.x2) / (10.0 * seconds)) : 0;
}

static void differentiate(KlCall *call) {
  enum { RUN, XIN, CYCLE };
  kl_out_f32(call, 0,
             find_slope(call->state, kl_in_bool(call, RUN), kl_in_f32(call, XIN),
                        to_seconds(kl_in_i64(call, CYCLE))));
}

static void integrate(KlCall *call) {
  enum { RUN, R1, XIN, X0, CYCLE };
  enum { Q, XOUT };
  float sum = 0;
  memcpy(&sum, kl_out(call, XOUT), sizeof sum);
  if (kl_in_bool(call, R1))
    sum = kl_in_f32(call, X0);
  else if (kl_in_bool(call, RUN))
    sum += kl_in_f32(call, XIN) * to_seconds(kl_in_i64(call, CYCLE));
  kl_out_bool(call, Q, !kl_in_bool(call, R1));
  kl_out_f32(call, XOUT, sum);
}

typedef struct {
  float error, integral;
  History past;
} Pid;

static void regulate(KlCall *call) {
  enum { AUTO, PV, SP, X0, KP, TR, TD, CYCLE };
  Pid *self = call->state;
  bool is_automatic = kl_in_bool(call, AUTO);
  float seconds = to_seconds(kl_in_i64(call, CYCLE)), reset_time = kl_in_f32(call, TR);
  self->error = kl_in_f32(call, PV) - kl_in_f32(call, SP);
  self->integral = is_automatic ? self->integral + self->error * seconds
                                : reset_time * (kl_in_f32(call, X0) - self->error);
  float slope = find_slope(&self->past, is_automatic, self->error, seconds);
  kl_out_f32(call, 0,
             kl_in_f32(call, KP) *
                 (self->error + self->integral / reset_time + slope * kl_in_f32(call, TD)));
}

typedef struct {
  int64_t elapsed;
  float origin;
} Ramp;

static void ramp(KlCall *call) {
  enum { RUN, X0, X1, TR, CYCLE };
  enum { BUSY, XOUT };
  Ramp *self = call->state;
  bool runs = kl_in_bool(call, RUN), is_busy = runs && self->elapsed < kl_in_i64(call, TR);
  float output = kl_in_f32(call, runs ? X1 : X0);
  if (is_busy) {
    output = self->origin +
             (output - self->origin) * to_seconds(self->elapsed) / to_seconds(kl_in_i64(call, TR));
    self->elapsed = kl_wrapping_sum(self->elapsed, kl_in_i64(call, CYCLE));
  } else if (!runs) {
    self->origin = output;
    self->elapsed = 0;
  }
  kl_out_bool(call, BUSY, is_busy);
  kl_out_f32(call, XOUT, output);
}

static void compare_with_hysteresis(KlCall *call) {
  enum { XIN1, XIN2, EPS };
  float value = kl_in_f32(call, XIN1), level = kl_in_f32(call, XIN2), band = kl_in_f32(call, EPS);
  kl_out_bool(call, 0, kl_kept_bool(call, 0) ? !(value < level - band) : value > level + band);
}

#define GROUP N_("Regulators")
#define CYCLE_PIN KL_IEC_PIN("CYCLE", TIME, N_("The time between calls"), .initial = 100)
#define INPUT_PIN KL_IEC_PIN("XIN", F32, N_("The value"), .initial = 1)
#define OUTPUT_PIN KL_IEC_PIN("XOUT", F32, N_("The result"))

const KlFunction kl_lib_iec_regulators[] = {
  KL_IEC_BLOCK(
      "PID", GROUP, N_("Is a regulator with proportional, integral and derivative action."),
      N_("XOUT = KP × (e + ∫e dt / TR + TD × de/dt), where e = PV − SP: a heater needs a negative "
         "KP. While AUTO is off, XOUT is KP × X0, and the integral is kept ready to go on from "
         "there. Nothing is limited. A TR of 0, or a CYCLE of 0 under AUTO, gives NaN or an "
         "infinity."),
      .inputs = KL_PINS(KL_IEC_PIN("AUTO", BOOL, N_("Regulates while it is on")),
                        KL_IEC_PIN("PV", F32, N_("The measured value"), .initial = 1),
                        KL_IEC_PIN("SP", F32, N_("The setpoint")),
                        KL_IEC_PIN("X0", F32, N_("The manual output, before the gain")),
                        KL_IEC_PIN("KP", F32, N_("The gain"), .initial = 1),
                        KL_IEC_PIN("TR", F32, N_("The reset time, in seconds"), .initial = 10),
                        KL_IEC_PIN("TD", F32, N_("The derivative time, in seconds")), CYCLE_PIN),
      .outputs = KL_PINS(OUTPUT_PIN),
      .fields = KL_FIELDS(
          KL_IEC_FIELD(Pid, error, "ERROR", F32), KL_IEC_FIELD(Pid, integral, "ITERM", F32),
          KL_IEC_FIELD(Pid, past.x1, "X1", F32), KL_IEC_FIELD(Pid, past.x2, "X2", F32),
          KL_IEC_FIELD(Pid, past.x3, "X3", F32)),
      .state_size = sizeof(Pid), .step = regulate),
  KL_IEC_BLOCK(
      "RAMP", GROUP, N_("Moves from one value to another in a set time."),
      N_("While RUN is off, XOUT is X0. Then it goes in a straight line from the last such value, "
         "or from 0 if there was none, to X1."),
      .inputs = KL_PINS(KL_IEC_PIN("RUN", BOOL, N_("Moves while it is on")),
                        KL_IEC_PIN("X0", F32, N_("Where to start")),
                        KL_IEC_PIN("X1", F32, N_("Where to end"), .initial = 100),
                        KL_IEC_PIN("TR", TIME, N_("How long to take"), .initial = 5000), CYCLE_PIN),
      .outputs = KL_PINS(KL_IEC_PIN("BUSY", BOOL, N_("It is under way")), OUTPUT_PIN),
      .fields =
          KL_FIELDS(KL_IEC_FIELD(Ramp, origin, "XI", F32), KL_IEC_FIELD(Ramp, elapsed, "T", TIME)),
      .state_size = sizeof(Ramp), .step = ramp),
  KL_IEC_BLOCK("HYSTERESIS", GROUP, N_("Compares two values, with a dead band."),
               N_("Q turns on above XIN2 + EPS, and off below XIN2 − EPS."),
               .inputs = KL_PINS(KL_IEC_PIN("XIN1", F32, N_("The value")),
                                 KL_IEC_PIN("XIN2", F32, N_("What it is compared with")),
                                 KL_IEC_PIN("EPS", F32, N_("Half the band"), .initial = 1)),
               .outputs = KL_PINS(KL_IEC_PIN("Q", BOOL, N_("XIN1 is the higher"))),
               .step = compare_with_hysteresis),
  KL_IEC_BLOCK("INTEGRAL", GROUP, N_("Integrates a value over time."),
               N_("Each call adds XIN times CYCLE in seconds. R1 wins over RUN."),
               .inputs = KL_PINS(KL_IEC_PIN("RUN", BOOL, N_("Integrates while it is on")),
                                 KL_IEC_PIN("R1", BOOL, N_("Holds XOUT at X0")), INPUT_PIN,
                                 KL_IEC_PIN("X0", F32, N_("Where to start")), CYCLE_PIN),
               .outputs = KL_PINS(KL_IEC_PIN("Q", BOOL, N_("R1 is off")), OUTPUT_PIN),
               .step = integrate),
  KL_IEC_BLOCK("DERIVATIVE", GROUP, N_("Gives a value's rate of change, per second."),
               N_("It is the slope of the best straight line through the last four inputs, and 0 "
                  "while RUN is off. A CYCLE of 0 gives NaN or an infinity."),
               .inputs = KL_PINS(KL_IEC_PIN("RUN", BOOL, N_("Differentiates while it is on")),
                                 INPUT_PIN, CYCLE_PIN),
               .outputs = KL_PINS(OUTPUT_PIN),
               .fields = KL_FIELDS(KL_IEC_FIELD(History, x1, "X1", F32),
                                   KL_IEC_FIELD(History, x2, "X2", F32),
                                   KL_IEC_FIELD(History, x3, "X3", F32)),
               .state_size = sizeof(History), .step = differentiate),
  { 0 },
};
