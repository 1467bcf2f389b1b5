/* The timers and the clock. They read the run's time, so it does not matter how often they run. */
#include "engine/library/iec/pins.h"

enum { IN, PT };
enum { Q, ET };
enum { IDLE, TIMING, EXPIRED };

typedef struct {
  int64_t started;
  int8_t phase;
  uint8_t was_on;
} Timer;

static void start(Timer *self, const KlCall *call) {
  self->phase = TIMING;
  self->started = kl_call_now_ms(call);
}

static void advance(Timer *self, const KlCall *call) {
  if (self->phase != TIMING)
    return;
  int64_t elapsed = kl_wrapping_difference(kl_call_now_ms(call), self->started);
  if (elapsed >= kl_in_i64(call, PT))
    self->phase = EXPIRED;
  kl_out_i64(call, ET, MIN(elapsed, kl_in_i64(call, PT)));
}

static void reset(Timer *self, const KlCall *call) {
  self->phase = IDLE;
  kl_out_i64(call, ET, 0);
}

static void delay_on(KlCall *call) {
  Timer *self = call->state;
  bool is_on = kl_in_bool(call, IN);
  if (kl_has_risen(&self->was_on, is_on) && self->phase == IDLE)
    start(self, call);
  else if (is_on)
    advance(self, call);
  else
    reset(self, call);
  kl_out_bool(call, Q, self->phase == EXPIRED);
}

static void delay_off(KlCall *call) {
  Timer *self = call->state;
  bool is_on = kl_in_bool(call, IN);
  if (is_on)
    reset(self, call);
  else if (self->was_on != 0 && self->phase == IDLE)
    start(self, call);
  else
    advance(self, call);
  self->was_on = is_on;
  kl_out_bool(call, Q, is_on || self->phase == TIMING);
}

static void pulse(KlCall *call) {
  Timer *self = call->state;
  bool is_on = kl_in_bool(call, IN);
  if (kl_has_risen(&self->was_on, is_on) && self->phase == IDLE)
    start(self, call);
  else
    advance(self, call);
  if (self->phase == EXPIRED && !is_on)
    reset(self, call);
  kl_out_bool(call, Q, self->phase == TIMING);
}

typedef struct {
  int64_t offset;
  uint8_t was_on;
} Clock;

static void keep_time(KlCall *call) {
  enum { PDT = 1, CDT = 1 };
  Clock *self = call->state;
  bool is_on = kl_in_bool(call, IN);
  int64_t now = kl_call_now_ms(call);
  if (kl_has_risen(&self->was_on, is_on))
    self->offset = kl_wrapping_difference(kl_in_i64(call, PDT), now);
  kl_out_bool(call, Q, is_on);
  kl_out_i64(call, CDT, kl_wrapping_sum(now, is_on ? self->offset : 0));
}

static const KlField timer_fields[] = {
  KL_FIELD(Timer, phase, "STATE", "STATE", KL_TYPE_I8,
           .bits = ((const KlBit[]){ KL_CODE(IDLE, N_("Idle")),
                                     KL_CODE(TIMING, N_("Timing")),
                                     KL_CODE(EXPIRED, N_("Expired")),
                                     { 0 } })),
  KL_IEC_FIELD(Timer, was_on, "PREV_IN", BOOL),
  KL_IEC_FIELD(Timer, started, "START_TIME", DATETIME),
  { 0 },
};

#define GROUP N_("Timers")
#define TIMER(name, function, summary, help)                                                  \
  KL_IEC_BLOCK(name, GROUP, summary, help,                                                    \
               .inputs =                                                                      \
                   KL_PINS(KL_IEC_PIN("IN", BOOL, N_("The signal")),                          \
                           KL_IEC_PIN("PT", TIME, N_("The time to count"), .initial = 2000)), \
               .outputs = KL_PINS(KL_IEC_PIN("Q", BOOL, N_("The timed signal")),              \
                                  KL_IEC_PIN("ET", TIME, N_("The time counted, up to PT"),    \
                                             .counts_to = 1U << PT)),                         \
               .fields = timer_fields, .state_size = sizeof(Timer), .step = (function))

const KlFunction kl_lib_iec_timers[] = {
  TIMER("TON", delay_on, N_("Turns on when its input has been on for a time."),
        N_("The call that sees IN rise only starts the count, so with a PT of 0, Q rises one call "
           "later. A new PT applies at once to a count under way, but not once Q is on. When IN "
           "falls, Q and ET are cleared.")),
  TIMER("TOF", delay_off, N_("Stays on for a time after its input turns off."),
        N_("The call that sees IN fall only starts the count, so with a PT of 0, Q falls one call "
           "later. A new PT applies at once to a count under way. ET stays at PT until IN rises.")),
  TIMER("TP", pulse, N_("Gives a pulse of a set length when its input rises."),
        N_("The pulse lasts one call at least, and IN neither ends nor prolongs it. A new PT "
           "applies at once. Afterwards ET stays at PT while IN is on.")),
  KL_IEC_BLOCK(
      "RTC", GROUP, N_("Keeps a date and time that can be set."),
      N_("When IN rises, CDT takes PDT and runs on from there. While IN is off, CDT is the time of "
         "the run."),
      .inputs = KL_PINS(
          KL_IEC_PIN("IN", BOOL, N_("Sets the clock as it rises")),
          KL_IEC_PIN("PDT", DATETIME, N_("What to set it to"), .initial = KL_SAMPLE_INSTANT(59))),
      .outputs = KL_PINS(KL_IEC_PIN("Q", BOOL, N_("The same as IN")),
                         KL_IEC_PIN("CDT", DATETIME, N_("The date and time"))),
      .fields = KL_FIELDS(KL_IEC_FIELD(Clock, was_on, "PREV_IN", BOOL),
                          KL_IEC_FIELD(Clock, offset, "OFFSET", TIME)),
      .state_size = sizeof(Clock), .step = keep_time),
  { 0 },
};
