/* Шаг: a sequence of steps. The program picks a step's condition, time and jump by the step's
 * number, so they arrive one call after the number changes. */
#include "engine/library/families.h"
#include "engine/library/timing.h"

enum {
  IN_AUTO = 1,
  IN_PASS,
  IN_RESET,
  IN_STEPS,
  IN_CYCLES,
  IN_START,
  IN_CONDITION,
  IN_TIME,
  IN_JUMP
};
enum { OUT_STEP, OUT_TIME, OUT_ENDED, OUT_STOPPED, OUT_SIGNAL };

enum {
  PHASE_IDLE,
  PHASE_ARMED,    /* started in manual mode, before the first step */
  PHASE_CHANGING, /* the number is the new step's; the inputs were still the old one's */
  PHASE_RUNNING,
  PHASE_HALTED,
};

typedef struct {
  KlCallClock clock;
  int64_t elapsed_us;
  int16_t step, cycles_done;
  int8_t phase;
  bool has_ended, is_time_up;
  bool was_automatic;
} Sequence;

typedef struct {
  bool is_automatic, pass, condition;
  int steps, cycles, jump;
  int64_t time_us;
} Inputs;

static Inputs read_inputs(const KlCall *call) {
  int seconds = kl_in_i16(call, IN_TIME);
  if (seconds < 0)
    kl_call_warn_bad_time(call, IN_TIME);
  return (Inputs){ .is_automatic = kl_in_bool(call, IN_AUTO),
                   .pass = kl_in_bool(call, IN_PASS),
                   .condition = kl_in_bool(call, IN_CONDITION),
                   .steps = kl_in_i16(call, IN_STEPS),
                   .cycles = kl_in_i16(call, IN_CYCLES),
                   .jump = kl_in_i16(call, IN_JUMP),
                   .time_us = MAX(seconds, 0) * G_TIME_SPAN_SECOND };
}

static void enter(Sequence *self, int8_t phase, int step) {
  self->phase = phase;
  self->step = (int16_t)step;
  self->elapsed_us = 0;
  self->is_time_up = false;
}

static void return_to_idle(Sequence *self, bool has_ended) {
  enter(self, PHASE_IDLE, 0);
  self->has_ended = has_ended;
}

static void end_cycle(Sequence *self, const Inputs *in) {
  if (self->cycles_done < INT16_MAX)
    self->cycles_done++;
  if (in->cycles < 0 ? in->is_automatic : self->cycles_done < in->cycles)
    enter(self, PHASE_CHANGING, 1);
  else
    return_to_idle(self, true);
}

static void go_to(Sequence *self, const Inputs *in, int step) {
  if (step > in->steps)
    end_cycle(self, in);
  else
    enter(self, PHASE_CHANGING, step);
}

static void follow_jump(Sequence *self, const Inputs *in) {
  go_to(self, in, in->jump == 0 ? self->step + 1 : ABS(in->jump));
}

/* A step with a negative jump is guarded: its condition must hold throughout. */
static void leave_guarded_step(Sequence *self, const Inputs *in) {
  if (-in->jump == self->step)
    self->phase = PHASE_RUNNING;
  else
    follow_jump(self, in);
}

/* Ends a step with no regard to its time. */
static void carry_on(Sequence *self, const Inputs *in) {
  if (in->jump < 0)
    leave_guarded_step(self, in);
  else if (in->condition)
    follow_jump(self, in);
  else
    self->phase = PHASE_HALTED;
}

static void watch_step(Sequence *self, const Inputs *in) {
  if (in->jump >= 0) {
    if (self->is_time_up)
      carry_on(self, in);
  } else if (!in->condition) {
    self->phase = PHASE_HALTED;
  } else if (self->is_time_up) {
    go_to(self, in, self->step + 1);
  }
}

static void run_automatically(Sequence *self, const Inputs *in) {
  if (self->phase == PHASE_ARMED) {
    enter(self, PHASE_RUNNING, 1);
  } else if (!self->was_automatic) {
    self->is_time_up = true;
    carry_on(self, in);
  } else if (self->phase == PHASE_HALTED) {
    if (in->pass)
      carry_on(self, in);
  } else {
    /* Not in its first call, so that even a step with no time gives its output. */
    self->is_time_up |= self->phase == PHASE_RUNNING && self->elapsed_us >= in->time_us;
    self->phase = PHASE_RUNNING;
    watch_step(self, in);
  }
}

static void run_by_hand(Sequence *self, const Inputs *in) {
  if (self->phase == PHASE_CHANGING) {
    self->phase = PHASE_RUNNING;
  } else if (in->pass && in->condition) {
    if (self->phase == PHASE_ARMED)
      enter(self, PHASE_RUNNING, 1);
    else
      follow_jump(self, in);
  }
}

static void start(Sequence *self, const Inputs *in) {
  self->has_ended = false;
  self->cycles_done = 0;
  if (in->is_automatic)
    enter(self, PHASE_RUNNING, 1);
  else
    enter(self, PHASE_ARMED, 0);
}

static void advance(Sequence *self, const KlCall *call, const Inputs *in) {
  if (in->steps < 1) {
    kl_call_warn(call, _("%s: the number of steps is %d; the sequence cannot run"),
                 call->site->name, in->steps);
    return_to_idle(self, false);
  } else if (!in->is_automatic && kl_in_bool(call, IN_RESET)) {
    return_to_idle(self, false);
  } else if (self->phase == PHASE_IDLE) {
    if (kl_in_bool(call, IN_START))
      start(self, in);
  } else if (in->is_automatic) {
    run_automatically(self, in);
  } else {
    run_by_hand(self, in);
  }
}

static void sequence_step(KlCall *call) {
  Sequence *self = call->state;
  bool is_first = !self->clock.has_started;
  int64_t interval_us = kl_call_clock_tick(&self->clock, call);
  if (self->phase == PHASE_RUNNING)
    self->elapsed_us += interval_us;
  Inputs in = read_inputs(call);
  if (!is_first)
    advance(self, call, &in);
  self->was_automatic = in.is_automatic;

  kl_out_i16(call, OUT_STEP, self->step);
  kl_out_i16(call, OUT_TIME, (int16_t)MIN(self->elapsed_us / G_TIME_SPAN_SECOND, INT16_MAX));
  kl_out_bool(call, OUT_ENDED, self->has_ended);
  kl_out_bool(call, OUT_STOPPED,
              in.is_automatic ? self->phase == PHASE_HALTED : self->phase != PHASE_IDLE);
  bool is_in_step = self->phase == PHASE_RUNNING || self->phase == PHASE_HALTED;
  kl_out_bool(call, OUT_SIGNAL, is_in_step && in.condition);
}

static const KlBit phases[] = {
  KL_CODE(PHASE_IDLE, N_("In the initial state")),
  KL_CODE(PHASE_ARMED, N_("Waiting for the first step")),
  KL_CODE(PHASE_CHANGING, N_("Between steps")),
  KL_CODE(PHASE_RUNNING, N_("Running a step")),
  KL_CODE(PHASE_HALTED, N_("Halted by the step’s condition")),
  { 0 },
};

const KlFunction kl_lib_sequence[] = {
  {
      .name_ru = "Шаг",
      .name_en = "Step",
      .group = N_("Equipment"),
      .section = "15.19",
      .summary = N_("Runs a sequence of steps, by their times or by hand."),
      .help = N_(
          "Pick each step’s condition, time and jump with multiplexers on the step’s number, "
          "giving those of step 1 while it is 0, and spread the output with a demultiplexer. The "
          "output follows the step’s condition, during a halt too, and is 0 for one call between "
          "steps. A jump of 0 leads to the next step, and any other to the step of its size; past "
          "the last step, the cycle ends. Pass acts for as long as it is 1: to move one step, "
          "give it for one call. The first call does nothing.\n\n"
          "In automatic mode a step ends after its time. If its condition is then 0, the sequence "
          "halts until Pass comes with the condition. With a negative jump, it halts as soon as "
          "the condition is 0, and only then does Pass take the jump; a jump to the same step "
          "resumes its time. In manual mode, Pass with the condition begins each step, Reset "
          "returns to the initial state, and endless cycles end. Going to automatic mode ends the "
          "step’s time.\n\n"
          "It is assumed that Stopped is 0 in the initial state even in manual mode. A negative "
          "time counts as 0, and fewer than one step holds the initial state; both are logged."),
      .since = { .station = KL_PLATFORM_VERSION(2, 0), .controller = KL_PLATFORM_VERSION(7, 0) },
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("Автомат", "Auto", KL_TYPE_BOOL, N_("AUTO: 1 for automatic mode, 0 for manual"),
                 .initial = 1),
          KL_PIN("Далее", "Pass", KL_TYPE_BOOL,
                 N_("PASS: goes on, in manual mode or after a halt")),
          KL_PIN("Сброс", "Reset", KL_TYPE_BOOL,
                 N_("RESET: in manual mode, returns to the initial state")),
          KL_PIN("Шагов", "Steps", KL_TYPE_I16, N_("MOUN: the number of steps"), .initial = 3),
          KL_PIN("Циклов", "Cycles", KL_TYPE_I16,
                 N_("NUM: the number of cycles; 0 is one, and a negative number is endless"),
                 .initial = 1),
          KL_PIN("Пуск", "Start", KL_TYPE_BOOL, N_("COND: 1 starts from the initial state"),
                 .initial = 1),
          KL_PIN("Условие", "Condition", KL_TYPE_BOOL, N_("CON_1: this step’s condition"),
                 .initial = 1),
          KL_PIN("Время", "Time", KL_TYPE_I16, N_("TIM_1: this step’s time, in seconds"),
                 .initial = 2),
          KL_PIN("Переход", "Jump", KL_TYPE_I16, N_("JMP_1: where to go from this step"))),
      .outputs = KL_PINS(
          KL_PIN("Шаг", "Step", KL_TYPE_I16, N_("STEP_S: the step’s number, or 0")),
          KL_PIN("Прошло", "Elapsed", KL_TYPE_I16, N_("TIME_S: whole seconds of this step")),
          KL_PIN("Окончание", "Ended", KL_TYPE_BOOL,
                 N_("END_S: 1 from the last cycle’s end until a new start or a reset")),
          KL_PIN("Останов", "Stopped", KL_TYPE_BOOL, N_("STOP_S: the sequence waits for Pass")),
          KL_PIN("Выход", "Output", KL_TYPE_BOOL, N_("OUT_1: this step’s command"))),
      .fields = KL_FIELDS(
          KL_FIELD(Sequence, phase, "Фаза", "Phase", KL_TYPE_I8, .bits = phases),
          KL_FIELD(Sequence, step, "Шаг", "Step", KL_TYPE_I16),
          KL_FIELD(Sequence, elapsed_us, "Прошло", "Elapsed", KL_TYPE_I64, .is_duration = true),
          KL_FIELD(Sequence, is_time_up, "Время_вышло", "TimeUp", KL_TYPE_BOOL),
          KL_FIELD(Sequence, cycles_done, "Циклов_пройдено", "CyclesDone", KL_TYPE_I16)),
      .state_size = sizeof(Sequence),
      .bounds = KL_BOUNDS(KL_CLOCK_BOUNDS(Sequence), KL_TIME(Sequence, elapsed_us),
                          KL_FLAGS(Sequence, has_ended, was_automatic)),
      .step = sequence_step,
  },
  { 0 },
};
