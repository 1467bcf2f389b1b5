#include "engine/library/motors/bud-core.h"

#define BIT KL_BUD_MASK
#define MODES KL_BUD_SPAN(KL_BUD_REPAIR, KL_BUD_DUTY)
#define PROCESSES KL_BUD_SPAN(KL_BUD_STOPPING_BY_TRIP, KL_BUD_STARTING_BY_OPERATOR)
#define OUTPUTS KL_BUD_SPAN(KL_BUD_SENDING_ON, KL_BUD_SENDING_OFF)
#define SHOWN_STATES (BIT(KL_BUD_IS_ON) | BIT(KL_BUD_IS_OFF))
#define ALARMS KL_BUD_SPAN(KL_BUD_STOPPED_UNBIDDEN, KL_BUD_OPERATOR_ON_OVERDUE)
/* The causes that wait to be acknowledged, and those that only tell of the last start or stop. */
#define LATCHED_STOPS (BIT(KL_BUD_STOPPED_BY_TRIP) | BIT(KL_BUD_STOPPED_BY_LOGIC))
#define LATCHED_STARTS BIT(KL_BUD_STARTED_BY_LOGIC)
#define MANUAL_STOPS (BIT(KL_BUD_STOPPED_LOCALLY) | BIT(KL_BUD_STOPPED_BY_OPERATOR))
#define MANUAL_STARTS (BIT(KL_BUD_STARTED_LOCALLY) | BIT(KL_BUD_STARTED_BY_OPERATOR))

static const struct {
  KlMotorState target;
  KlBudStatus process, cause, overdue;
  uint32_t ends_standby; /* the setting under which it does */
} commands[KL_BUD_COMMAND_END] = {
  [KL_BUD_TRIP] = { KL_MOTOR_OFF, KL_BUD_STOPPING_BY_TRIP, KL_BUD_STOPPED_BY_TRIP,
                    KL_BUD_TRIP_OVERDUE, 0 },
  [KL_BUD_LOGIC_OFF] = { KL_MOTOR_OFF, KL_BUD_STOPPING_BY_LOGIC, KL_BUD_STOPPED_BY_LOGIC,
                         KL_BUD_LOGIC_OFF_OVERDUE, BIT(KL_OPS_LOGIC_OFF_ENDS_STANDBY) },
  [KL_BUD_LOGIC_ON] = { KL_MOTOR_ON, KL_BUD_STARTING_BY_LOGIC, KL_BUD_STARTED_BY_LOGIC,
                        KL_BUD_LOGIC_ON_OVERDUE, BIT(KL_OPS_LOGIC_ON_ENDS_STANDBY) },
  [KL_BUD_LOCAL_OFF] = { KL_MOTOR_OFF, KL_BUD_STOPPING_LOCALLY, KL_BUD_STOPPED_LOCALLY,
                         KL_BUD_LOCAL_OFF_OVERDUE, 0 },
  [KL_BUD_LOCAL_ON] = { KL_MOTOR_ON, KL_BUD_STARTING_LOCALLY, KL_BUD_STARTED_LOCALLY,
                        KL_BUD_LOCAL_ON_OVERDUE, 0 },
  [KL_BUD_OPERATOR_OFF] = { KL_MOTOR_OFF, KL_BUD_STOPPING_BY_OPERATOR, KL_BUD_STOPPED_BY_OPERATOR,
                            KL_BUD_OPERATOR_OFF_OVERDUE, BIT(KL_OPS_OPERATOR_OFF_ENDS_STANDBY) },
  [KL_BUD_OPERATOR_ON] = { KL_MOTOR_ON, KL_BUD_STARTING_BY_OPERATOR, KL_BUD_STARTED_BY_OPERATOR,
                           KL_BUD_OPERATOR_ON_OVERDUE, BIT(KL_OPS_OPERATOR_ON_ENDS_STANDBY) },
};

/* One call. */
typedef struct {
  KlBud *self;
  const KlBudInputs *in;
  uint32_t status;
  KlMotorState state;
  bool has_moved; /* since the last call, and no cause has been found for it yet */
} Scan;

static bool setting(const Scan *scan, KlBudSetting bit) { return scan->in->settings & BIT(bit); }
static bool has(const Scan *scan, KlBudStatus bit) { return scan->status & BIT(bit); }

/* Clears the bits of `group`, then sets `bit`. */
static void choose(Scan *scan, uint32_t group, KlBudStatus bit) {
  scan->status = (scan->status & ~group) | BIT(bit);
}

static void put(Scan *scan, KlBudStatus bit, bool value) {
  scan->status = value ? scan->status | BIT(bit) : scan->status & ~BIT(bit);
}

static KlBudStatus output_towards(KlMotorState target) {
  return target == KL_MOTOR_ON ? KL_BUD_SENDING_ON : KL_BUD_SENDING_OFF;
}

static KlBudCommand process_in(uint32_t status) {
  if (status & PROCESSES)
    for (KlBudCommand command = KL_BUD_TRIP; command < KL_BUD_COMMAND_END; command++)
      if (status & BIT(commands[command].process))
        return command;
  return KL_BUD_NO_COMMAND;
}

static KlBudCommand first_of(uint32_t requests) {
  return requests != 0 ? (KlBudCommand)g_bit_nth_lsf(requests, -1) : KL_BUD_NO_COMMAND;
}

static bool is_pulsing(const Scan *scan) {
  return (scan->status & OUTPUTS) && setting(scan, KL_OPS_TWO_OUTPUTS) && scan->in->pulse_s > 0;
}

static bool is_busy(const Scan *scan) { return (scan->status & PROCESSES) || is_pulsing(scan); }

static bool was_without_power(const Scan *scan) { return scan->in->status & BIT(KL_BUD_NO_POWER); }

/* Local control that goes round the controller opens the circuits that the switches are in. */
static bool is_diagnosed(const Scan *scan) {
  return !scan->in->local || setting(scan, KL_OPS_LOCAL_THROUGH_BLOCK) ||
         setting(scan, KL_OPS_ALWAYS_DIAGNOSE);
}

uint32_t kl_bud_mend_status(uint32_t status) {
  if (status & BIT(KL_BUD_REPAIR))
    return status & ~(BIT(KL_BUD_STANDBY) | BIT(KL_BUD_DUTY) | PROCESSES | OUTPUTS);
  if (status & BIT(KL_BUD_DUTY))
    status &= ~BIT(KL_BUD_STANDBY);
  if (status & BIT(KL_BUD_SENDING_OFF))
    status &= ~BIT(KL_BUD_SENDING_ON);
  KlBudCommand process = process_in(status);
  if (process != KL_BUD_NO_COMMAND)
    status = (status & ~PROCESSES) | BIT(commands[process].process);
  return status;
}

static void read_switches(Scan *scan) {
  const KlBudInputs *in = scan->in;
  bool is_off = setting(scan, KL_OPS_TWO_SWITCHES) ? in->is_off : !in->is_on;
  scan->state = kl_motor_state_from_switches(in->is_on, is_off);
  bool is_suspect = scan->state == KL_MOTOR_UNKNOWN && is_diagnosed(scan);
  bool has_signal = setting(scan, KL_OPS_POWER_SIGNAL);
  put(scan, KL_BUD_NO_POWER, has_signal ? in->no_power : is_suspect && !in->is_on);
  put(scan, KL_BUD_SWITCH_FAULT, is_suspect && (has_signal || in->is_on));
  if (scan->state == KL_MOTOR_UNKNOWN)
    return;
  /* The first state seen is no change, unless a process was waiting for it. */
  bool is_first = scan->self->last_state == KL_MOTOR_UNKNOWN;
  scan->has_moved = is_first ? commands[process_in(scan->status)].target == scan->state
                             : scan->self->last_state != (int8_t)scan->state;
  scan->self->last_state = (int8_t)scan->state;
  if (scan->has_moved)
    scan->status &= ~(MANUAL_STOPS | MANUAL_STARTS);
}

static void show_state(Scan *scan) {
  if (scan->state != KL_MOTOR_UNKNOWN)
    choose(scan, SHOWN_STATES, scan->state == KL_MOTOR_ON ? KL_BUD_IS_ON : KL_BUD_IS_OFF);
  else if (!setting(scan, KL_OPS_DOUBT_SHOWS_STATE))
    scan->status &= ~SHOWN_STATES;
  else if (setting(scan, KL_OPS_DOUBT_SHOWS_FIXED_STATE))
    choose(scan, SHOWN_STATES, setting(scan, KL_OPS_DOUBT_SHOWS_ON) ? KL_BUD_IS_ON : KL_BUD_IS_OFF);
}

/* Ends what was waiting for the state that the motor is in. */
static void take_feedback(Scan *scan) {
  if (scan->state == KL_MOTOR_UNKNOWN)
    return;
  if (scan->has_moved && scan->state == KL_MOTOR_OFF && scan->in->trip) {
    put(scan, KL_BUD_STOPPED_BY_TRIP, true);
    scan->has_moved = false;
  }
  KlBudCommand process = process_in(scan->status);
  if (commands[process].target == scan->state) {
    scan->status &= ~PROCESSES;
    if (scan->has_moved)
      put(scan, commands[process].cause, true);
    scan->has_moved = false;
  }
  if (commands[scan->self->failed].target == scan->state)
    scan->self->failed = KL_BUD_NO_COMMAND;
  if (is_pulsing(scan) && setting(scan, KL_OPS_FEEDBACK_ENDS_PULSE))
    put(scan, output_towards(scan->state), false);
}

static void count_time(Scan *scan, int64_t interval_us) {
  KlBud *self = scan->self;
  KlBudCommand process = process_in(scan->status);
  self->process_us = process != KL_BUD_NO_COMMAND ? self->process_us + interval_us : 0;
  self->pulse_us = is_pulsing(scan) ? self->pulse_us + interval_us : 0;
  bool is_overdue = kl_motor_time_is_up(self->process_us, scan->in->wait_s);
  if (is_overdue) {
    choose(scan, PROCESSES, commands[process].overdue);
    self->failed = (int8_t)process;
  }
  if (is_pulsing(scan) && (is_overdue || kl_motor_time_is_up(self->pulse_us, scan->in->pulse_s)))
    scan->status &= ~OUTPUTS;
}

static void drop_operator_commands(Scan *scan) {
  if (process_in(scan->status) >= KL_BUD_OPERATOR_OFF)
    scan->status &= ~PROCESSES;
  /* An output that came with a stored status word has no known sender. */
  if (scan->self->sender >= KL_BUD_OPERATOR_OFF || scan->self->sender == KL_BUD_NO_COMMAND)
    scan->status &= ~OUTPUTS;
}

static void follow_local_switch(Scan *scan) {
  KlBud *self = scan->self;
  if (!scan->in->local) {
    self->is_local = false;
  } else if (setting(scan, KL_OPS_LOCAL_THROUGH_BLOCK)) {
    self->is_local = self->is_local || !is_busy(scan);
  } else {
    drop_operator_commands(scan);
    self->is_local = true;
  }
  if (self->is_local)
    choose(scan, MODES, KL_BUD_DUTY);
}

static bool is_fit_for_standby(const Scan *scan) {
  return !scan->in->trip &&
         (!has(scan, KL_BUD_SWITCH_FAULT) || setting(scan, KL_OPS_STANDBY_WITH_SWITCH_FAULT)) &&
         (!has(scan, KL_BUD_NO_POWER) || setting(scan, KL_OPS_STANDBY_WITHOUT_POWER));
}

static void change_mode(Scan *scan) {
  const KlBudInputs *in = scan->in;
  if (in->local || is_busy(scan))
    return;
  bool is_at_rest = scan->state != KL_MOTOR_ON && !in->logic_on && !in->logic_off &&
                    !in->operator_on && !in->operator_off;
  if (in->duty)
    choose(scan, MODES, KL_BUD_DUTY);
  else if (is_at_rest && in->repair && !in->standby)
    choose(scan, MODES | OUTPUTS, KL_BUD_REPAIR);
  else if (is_at_rest && in->standby && !in->repair && is_fit_for_standby(scan))
    choose(scan, MODES, KL_BUD_STANDBY);
}

/* Returns the operator's commands that were only acknowledgements. */
static uint32_t acknowledge(Scan *scan) {
  const KlBudInputs *in = scan->in;
  uint32_t spent = 0;
  if (in->local)
    return spent;
  if (in->operator_off && setting(scan, KL_OPS_OPERATOR_OFF_ACKNOWLEDGES)) {
    if ((scan->status & LATCHED_STOPS) && scan->state != KL_MOTOR_ON &&
        !has(scan, KL_BUD_SENDING_ON))
      spent |= BIT(KL_BUD_OPERATOR_OFF);
    scan->status &= ~LATCHED_STOPS;
  }
  if (in->operator_on && setting(scan, KL_OPS_OPERATOR_ON_ACKNOWLEDGES)) {
    if ((scan->status & LATCHED_STARTS) && scan->state == KL_MOTOR_ON)
      spent |= BIT(KL_BUD_OPERATOR_ON);
    scan->status &= ~LATCHED_STARTS;
  }
  return spent;
}

static uint32_t stop_requests(const Scan *scan) {
  const KlBudInputs *in = scan->in;
  uint32_t requests = in->trip ? BIT(KL_BUD_TRIP) : 0;
  if (in->logic_off && (!in->off_inhibit || setting(scan, KL_OPS_OFF_INHIBIT_SPARES_LOGIC)))
    requests |= BIT(KL_BUD_LOGIC_OFF);
  if (in->local_off && scan->self->is_local)
    requests |= BIT(KL_BUD_LOCAL_OFF);
  if (in->operator_off && !in->local && !in->off_inhibit)
    requests |= BIT(KL_BUD_OPERATOR_OFF);
  return requests;
}

static uint32_t start_requests(const Scan *scan) {
  const KlBudInputs *in = scan->in;
  uint32_t requests = 0;
  if (has(scan, KL_BUD_NO_POWER))
    return requests;
  if (in->logic_on && (!in->on_inhibit || setting(scan, KL_OPS_ON_INHIBIT_SPARES_LOGIC)) &&
      (has(scan, KL_BUD_STANDBY) || !setting(scan, KL_OPS_LOGIC_ON_NEEDS_STANDBY)))
    requests |= BIT(KL_BUD_LOGIC_ON);
  if (in->local_on && scan->self->is_local)
    requests |= BIT(KL_BUD_LOCAL_ON);
  if (in->operator_on && !in->local && !in->on_inhibit && !has(scan, KL_BUD_SWITCH_FAULT))
    requests |= BIT(KL_BUD_OPERATOR_ON);
  return requests;
}

/* The commands that other circuits carry out, while the block only watches. */
static uint32_t watched_commands(const Scan *scan) {
  return (setting(scan, KL_OPS_TRIP_SENDS_OFF) ? 0 : BIT(KL_BUD_TRIP)) |
         (setting(scan, KL_OPS_LOCAL_THROUGH_BLOCK) ? 0
                                                    : BIT(KL_BUD_LOCAL_OFF) | BIT(KL_BUD_LOCAL_ON));
}

static void send_output(Scan *scan, KlBudCommand command) {
  choose(scan, OUTPUTS, output_towards(commands[command].target));
  scan->self->sender = (int8_t)command;
  scan->self->pulse_us = 0;
}

static void begin(Scan *scan, KlBudCommand command) {
  KlMotorState target = commands[command].target;
  choose(scan, PROCESSES, commands[command].process);
  scan->self->process_us = 0;
  scan->status &=
      target == KL_MOTOR_ON ? ~(LATCHED_STOPS | MANUAL_STOPS) : ~(LATCHED_STARTS | MANUAL_STARTS);
  /* Withdrawing a single output would be an off command, which a watched one must not give. */
  if (!(watched_commands(scan) & BIT(command)))
    send_output(scan, command);
  else if (setting(scan, KL_OPS_TWO_OUTPUTS))
    put(scan, output_towards(kl_motor_opposite(target)), false);
  if (scan->in->settings & commands[command].ends_standby)
    choose(scan, MODES, KL_BUD_DUTY);
}

/* A process gives way to a higher priority, and a start to any stop. */
static bool may_begin(const Scan *scan, KlBudCommand command) {
  KlBudCommand process = process_in(scan->status);
  return process == KL_BUD_NO_COMMAND || command < process ||
         (commands[command].target == KL_MOTOR_OFF && commands[process].target == KL_MOTOR_ON);
}

/* A new command that begins no process is still sent if no output is doing its work. Otherwise a
 * trip that is only watched would leave everyone else unable to stop the motor. */
static void reinforce(Scan *scan, KlMotorState target, uint32_t new_requests) {
  KlBudCommand command = first_of(new_requests & ~watched_commands(scan));
  bool is_opposed = commands[process_in(scan->status)].target == kl_motor_opposite(target);
  bool is_needed = scan->state != target || has(scan, output_towards(kl_motor_opposite(target)));
  if (commands[command].target == target && is_needed && !is_opposed &&
      !has(scan, output_towards(target)))
    send_output(scan, command);
}

static void obey(Scan *scan) {
  KlBud *self = scan->self;
  uint32_t spent = acknowledge(scan);
  uint32_t stops = stop_requests(scan), earlier = (uint32_t)self->requests;
  uint32_t requests = has(scan, KL_BUD_REPAIR) ? 0 : stops | start_requests(scan);
  self->requests = (int16_t)requests;
  KlBudCommand command = first_of(requests);
  bool is_new = command != first_of(earlier);
  if (is_new)
    self->failed = KL_BUD_NO_COMMAND;
  if (command == KL_BUD_NO_COMMAND || (spent & BIT(command)))
    return;

  KlMotorState target = commands[command].target;
  /* A held start that was only hidden while the starter passed between its switches. */
  if (target == KL_MOTOR_ON && scan->state == KL_MOTOR_ON && was_without_power(scan))
    return;
  bool is_defied = scan->state == kl_motor_opposite(target) && self->failed != (int8_t)command;
  if ((is_new || is_defied) && may_begin(scan, command))
    begin(scan, command);
  reinforce(scan, target, (target == KL_MOTOR_OFF ? stops : requests) & ~earlier & ~spent);
}

/* An output left on would start the motor as soon as the power or the protection is restored. */
static void withdraw_unsafe_start(Scan *scan) {
  /* With no power signal, a starter caught between its two switches looks like a loss of power. */
  bool is_in_transit = !setting(scan, KL_OPS_POWER_SIGNAL) &&
                       commands[process_in(scan->status)].target == KL_MOTOR_ON;
  bool is_tripped =
      scan->in->trip && (setting(scan, KL_OPS_TWO_OUTPUTS) || setting(scan, KL_OPS_TRIP_SENDS_OFF));
  if (is_tripped || (has(scan, KL_BUD_NO_POWER) && !is_in_transit))
    put(scan, KL_BUD_SENDING_ON, false);
}

static void report_unbidden_move(Scan *scan) {
  if (!scan->has_moved || !is_diagnosed(scan) || has(scan, KL_BUD_NO_POWER) ||
      has(scan, output_towards(scan->state)))
    return;
  if (scan->state == KL_MOTOR_ON)
    put(scan, KL_BUD_STARTED_UNBIDDEN, true);
  else if (!was_without_power(scan))
    put(scan, KL_BUD_STOPPED_UNBIDDEN, true);
}

uint32_t kl_bud_step(KlBud *self, const KlBudInputs *inputs, int64_t interval_us) {
  Scan scan = { .self = self, .in = inputs, .status = inputs->status };
  if (!(scan.status & MODES))
    put(&scan, KL_BUD_DUTY, true);
  /* First, so that an alarm raised in this call is seen. */
  if (inputs->reset) {
    scan.status &= ~(ALARMS | LATCHED_STOPS | LATCHED_STARTS);
    self->failed = KL_BUD_NO_COMMAND;
  }
  read_switches(&scan);
  show_state(&scan);
  take_feedback(&scan);
  count_time(&scan, interval_us);
  follow_local_switch(&scan);
  change_mode(&scan);
  obey(&scan);
  take_feedback(&scan);
  withdraw_unsafe_start(&scan);
  report_unbidden_move(&scan);
  /* A trip's process lasts as long as its pulse, even if the motor has stopped. */
  if (inputs->trip && self->sender == KL_BUD_TRIP && is_pulsing(&scan))
    choose(&scan, PROCESSES, KL_BUD_STOPPING_BY_TRIP);
  return scan.status;
}
