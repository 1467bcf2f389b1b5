#include "engine/library/valves/drive.h"

/* Keeps a deadline within 64 bits whatever the setting. */
#define LONGEST_EXPECTATION 1e9

const KlBit kl_drive_phase_codes[] = {
  KL_CODE(KL_DRIVE_AT_REST, N_("At rest")),
  KL_CODE(KL_DRIVE_WAITING, N_("Waiting for the stop pulse to end")),
  KL_CODE(KL_DRIVE_STARTING, N_("Waiting for the valve to move")),
  KL_CODE(KL_DRIVE_RUNNING, N_("Travelling")),
  KL_CODE(KL_DRIVE_SEATING, N_("Tightening")),
  { 0 },
};

const KlBit kl_drive_stop_codes[] = {
  KL_CODE(KL_STOP_NONE, N_("No stop pulse")),
  KL_CODE(KL_STOP_BY_RELAY, N_("Stop pulse to the stop relay")),
  KL_CODE(KL_STOP_BY_OPENING, N_("Stop pulse to the “open” circuit")),
  KL_CODE(KL_STOP_BY_CLOSING, N_("Stop pulse to the “close” circuit")),
  KL_CODE(KL_STOP_PAUSE, N_("Pause after the stop pulse")),
  { 0 },
};

static int index_of(KlDirection direction) { return direction == KL_DIRECTION_CLOSE; }

static bool has_passed(const KlDrive *drive, int64_t since_us, double seconds) {
  return kl_valve_has_waited(drive->now_us - since_us, seconds);
}

bool kl_drive_is_running(const KlDrive *drive, KlDirection direction) {
  return direction != KL_DIRECTION_NONE && drive->is_running[index_of(direction)];
}

static void expect_for(const KlDrive *drive, KlDirection direction, double seconds) {
  if (direction == KL_DIRECTION_NONE)
    return;
  double span_us = fmin(fmax(seconds, 0), LONGEST_EXPECTATION) * G_TIME_SPAN_SECOND;
  drive->state->expected_until_us[index_of(direction)] = drive->now_us + (int64_t)span_us + 1;
}

void kl_drive_expect(const KlDrive *drive, KlDirection direction) {
  expect_for(drive, direction, drive->travel_time);
}

/* A valve that has been stopped may coast a little. */
static void expect_own_travel(const KlDrive *drive) {
  expect_for(drive, drive->state->direction, drive->start_time);
}

static void come_to_rest(KlDriveState *state) {
  state->phase = KL_DRIVE_AT_REST;
  state->direction = KL_DIRECTION_NONE;
  state->is_driven = state->has_failed = false;
}

static void begin_travel(const KlDrive *drive) {
  KlDriveState *state = drive->state;
  state->phase = KL_DRIVE_STARTING;
  state->stop = KL_STOP_NONE;
  state->started_us = state->starter_seen_us = drive->now_us;
}

void kl_drive_follow(const KlDrive *drive, KlDirection direction) {
  come_to_rest(drive->state);
  drive->state->direction = direction;
  begin_travel(drive);
}

void kl_drive_start(const KlDrive *drive, KlDirection direction) {
  KlDriveState *state = drive->state;
  come_to_rest(state);
  state->direction = direction;
  state->is_driven = true;
  if (drive->latches_itself && state->stop != KL_STOP_NONE)
    state->phase = KL_DRIVE_WAITING;
  else
    begin_travel(drive);
}

void kl_drive_release(const KlDrive *drive) {
  come_to_rest(drive->state);
  drive->state->stop = KL_STOP_NONE;
}

/* A pulse on the opposite circuit would start a motor that has already stopped. */
static bool may_stop_by_reversing(const KlDrive *drive, KlDirection direction) {
  const KlDriveState *state = drive->state;
  if (drive->is_unpowered || direction == KL_DIRECTION_NONE || state->phase == KL_DRIVE_WAITING)
    return false;
  if (kl_drive_is_running(drive, direction))
    return true;
  if (state->has_failed) /* On its seat, the limit switch keeps that pulse from the motor. */
    return !drive->watches_starter && kl_valve_is_at_origin(drive->position, direction);
  return drive->position != KL_VALVE_UNKNOWN &&
         (!drive->watches_starter || state->phase == KL_DRIVE_STARTING);
}

static KlDriveStop choose_stop(const KlDrive *drive) {
  const KlDriveState *state = drive->state;
  if (state->phase != KL_DRIVE_AT_REST && !state->is_driven)
    return KL_STOP_NONE;
  if (drive->has_stop_relay)
    return KL_STOP_BY_RELAY;
  KlDirection direction = state->phase != KL_DRIVE_AT_REST
                              ? state->direction
                              : kl_direction_of(drive->is_running[0], drive->is_running[1]);
  if (!drive->latches_itself || !may_stop_by_reversing(drive, direction))
    return KL_STOP_NONE;
  return direction == KL_DIRECTION_OPEN ? KL_STOP_BY_CLOSING : KL_STOP_BY_OPENING;
}

void kl_drive_stop(const KlDrive *drive) {
  KlDriveStop stop = choose_stop(drive);
  if (stop != KL_STOP_NONE) {
    drive->state->stop = stop;
    drive->state->stopped_us = drive->now_us;
  }
  come_to_rest(drive->state);
}

static void advance_stop(const KlDrive *drive) {
  KlDriveState *state = drive->state;
  if (state->stop == KL_STOP_NONE || state->stop == KL_STOP_PAUSE)
    state->stop = KL_STOP_NONE;
  else if (has_passed(drive, state->stopped_us, drive->pulse_time))
    state->stop = state->stop == KL_STOP_BY_RELAY ? KL_STOP_NONE : KL_STOP_PAUSE;
  else if (drive->is_unpowered && state->stop != KL_STOP_BY_RELAY)
    state->stop = KL_STOP_PAUSE;
}

/* The torque switch ends it by dropping the starter, or else the time does. */
static void advance_seating(const KlDrive *drive) {
  bool is_pressing = drive->watches_starter ? kl_drive_is_running(drive, KL_DIRECTION_CLOSE)
                                            : !drive->latches_itself;
  bool is_over = has_passed(drive, drive->state->seated_us, drive->seating_time);
  if (is_pressing && is_over && drive->latches_itself)
    kl_drive_stop(drive);
  else if (!is_pressing || is_over)
    come_to_rest(drive->state);
}

static void arrive(const KlDrive *drive) {
  KlDriveState *state = drive->state;
  if (state->direction == KL_DIRECTION_CLOSE && state->is_driven &&
      state->phase != KL_DRIVE_WAITING && drive->seating_time > 0) {
    state->phase = KL_DRIVE_SEATING;
    state->seated_us = drive->now_us;
    advance_seating(drive);
  } else {
    come_to_rest(state);
  }
}

static unsigned supervise(const KlDrive *drive) {
  KlDriveState *state = drive->state;
  bool lacks_starter = drive->watches_starter && !kl_drive_is_running(drive, state->direction);
  bool is_seated =
      drive->watches_switches && kl_valve_is_at_origin(drive->position, state->direction);
  if (!lacks_starter)
    state->starter_seen_us = drive->now_us;
  if (!lacks_starter && !is_seated)
    state->phase = KL_DRIVE_RUNNING;

  unsigned faults = 0;
  if (lacks_starter && has_passed(drive, state->starter_seen_us, drive->start_time))
    faults |= KL_DRIVE_NO_STARTER;
  if (is_seated && has_passed(drive, state->started_us, drive->start_time))
    faults |= KL_DRIVE_STILL_SEATED;
  if (faults == 0 && has_passed(drive, state->started_us, drive->travel_time))
    faults = KL_DRIVE_OVERTIME;
  state->has_failed = faults != 0;
  return faults;
}

unsigned kl_drive_advance(const KlDrive *drive) {
  KlDriveState *state = drive->state;
  expect_own_travel(drive);
  advance_stop(drive);
  if (state->phase == KL_DRIVE_SEATING)
    advance_seating(drive);
  else if (kl_valve_is_at_goal(drive->position, state->direction))
    arrive(drive);
  else if (state->phase == KL_DRIVE_WAITING && state->stop == KL_STOP_NONE)
    begin_travel(drive);
  else if ((state->phase == KL_DRIVE_STARTING || state->phase == KL_DRIVE_RUNNING) &&
           !state->has_failed && drive->position != KL_VALVE_UNKNOWN)
    return supervise(drive);
  return 0;
}

static KlDirection direction_between(KlValvePosition from, KlValvePosition to) {
  if (from == to || from == KL_VALVE_UNKNOWN || to == KL_VALVE_UNKNOWN)
    return KL_DIRECTION_NONE;
  return from == KL_VALVE_CLOSED || to == KL_VALVE_OPEN ? KL_DIRECTION_OPEN : KL_DIRECTION_CLOSE;
}

/* `opens` and `closes` are both set if the direction cannot be told. */
static bool note_movement(const KlDrive *drive, bool opens, bool closes) {
  const int64_t *until_us = drive->state->expected_until_us;
  if ((!opens && !closes) || (opens && drive->now_us < until_us[0]) ||
      (closes && drive->now_us < until_us[1]))
    return false;
  /* The rest of this travel is not news. */
  kl_drive_expect(drive, kl_direction_of(opens, false));
  kl_drive_expect(drive, kl_direction_of(false, closes));
  return true;
}

bool kl_drive_detect_stray_travel(const KlDrive *drive) {
  KlDriveState *state = drive->state;
  expect_own_travel(drive);
  bool opens = kl_take_rise(&state->was_running[0], drive->is_running[0]);
  bool closes = kl_take_rise(&state->was_running[1], drive->is_running[1]);
  KlDirection moved = direction_between(state->position, drive->position);
  state->position = drive->position;

  bool by_starter = drive->watches_starter && note_movement(drive, opens, closes);
  bool by_switches = drive->watches_switches &&
                     note_movement(drive, moved == KL_DIRECTION_OPEN, moved == KL_DIRECTION_CLOSE);
  if (kl_valve_is_at_goal(drive->position, moved))
    state->expected_until_us[0] = state->expected_until_us[1] = 0;
  return by_starter || by_switches;
}

bool kl_drive_get_command(const KlDrive *drive, KlDirection circuit) {
  const KlDriveState *state = drive->state;
  if (state->stop != KL_STOP_NONE)
    return state->stop == (circuit == KL_DIRECTION_OPEN ? KL_STOP_BY_OPENING : KL_STOP_BY_CLOSING);
  /* However short the pulse, it lasts one call. */
  return state->is_driven && state->direction == circuit &&
         (drive->holds_command || state->started_us == drive->now_us ||
          !has_passed(drive, state->started_us, drive->pulse_time));
}
