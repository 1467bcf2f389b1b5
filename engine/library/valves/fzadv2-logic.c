/* ФЗадв2: which command is obeyed, and what is said about the rest. */
#include "engine/library/valves/fzadv2.h"

/* The manual gives X20 no unit. ФЗадв's pulse is 100 ms or more, and none is 100 s long. */
enum { SHORTEST_PULSE_IN_MS = 100 };

enum {
  /* What the messages call «ОШ1». */
  BLOCKING_CONDITIONS = 1 << MESSAGE_BOTH_PROTECTIONS | 1 << MESSAGE_BOTH_INTERLOCKS |
                        1 << MESSAGE_DISCONNECTED | 1 << MESSAGE_BAD_SWITCHES,
  /* Protections outrank interlocks. */
  BLOCKING_PROTECTIONS = BLOCKING_CONDITIONS & ~(1 << MESSAGE_BOTH_INTERLOCKS),
};

#define MESSAGE_TEXT(name, text, label) [MESSAGE_##name] = (text),
static const char *const message_texts[] = { KL_FZADV2_MESSAGES(MESSAGE_TEXT) };

/* The messages that depend on a direction. */
typedef struct {
  KlFzadv2Message forbidden, under_way, cancelled, arrived;
} Wording;

static const Wording wordings[] = {
  [KL_DIRECTION_OPEN] = { MESSAGE_OPEN_FORBIDDEN, MESSAGE_ALREADY_OPENING, MESSAGE_OPEN_CANCELLED,
                          MESSAGE_ALREADY_OPEN },
  [KL_DIRECTION_CLOSE] = { MESSAGE_CLOSE_FORBIDDEN, MESSAGE_ALREADY_CLOSING,
                           MESSAGE_CLOSE_CANCELLED, MESSAGE_ALREADY_CLOSED },
};

/* One call. */
typedef struct {
  const KlCall *call;
  KlFzadv2 *self;
  KlDrive drive;
  KlDirection protection;
  bool has_usable_settings;
  uint32_t said; /* a bit for each message */
  int16_t codes[KL_FZADV2_PACKED_CODES];
  int code_count;
} Scan;

static bool is_set(const KlCall *call, KlFzadv2Setting setting) {
  return ((uint16_t)kl_in_i16(call, IN_SETTINGS) >> setting & 1) != 0;
}

static bool has(uint32_t messages, KlFzadv2Message message) {
  return (messages >> message & 1) != 0;
}

static void say(Scan *scan, KlFzadv2Message message) {
  const KlCall *call = scan->call;
  if (has(scan->said, message))
    return;
  scan->said |= 1U << message;
  if (scan->code_count < KL_FZADV2_PACKED_CODES)
    scan->codes[scan->code_count++] = (int16_t)message;
  if (is_set(call, SETTING_LOGS))
    kl_valve_log(call, message_texts[message],
                 kl_in_i16(call, is_set(call, SETTING_LOGS_NUMBER) ? IN_NUMBER : IN_IDENTIFIER));
}

static void raise_error(Scan *scan, KlFzadv2Message message) {
  scan->self->errors |= 1U << message;
  say(scan, message);
}

static KlValvePosition read_switches(const KlCall *call) {
  bool at_end = !is_set(call, SETTING_SWITCHES_BREAK);
  return kl_valve_position_of(kl_in_bool(call, IN_OPEN_SWITCH) == at_end,
                              kl_in_bool(call, IN_CLOSED_SWITCH) == at_end);
}

static bool is_breaker_off(const KlCall *call) {
  return is_set(call, SETTING_HAS_POWER_SIGNAL) && !kl_in_bool(call, IN_POWER);
}

static void read_signals(KlDrive *drive, const KlCall *call) {
  drive->position = read_switches(call);
  /* Without the breaker's signal, two dead switches are the only sign. */
  drive->is_unpowered =
      is_set(call, SETTING_HAS_POWER_SIGNAL)
          ? is_breaker_off(call)
          : is_set(call, SETTING_SWITCHES_BREAK) && drive->position == KL_VALVE_UNKNOWN;
  /* Dead switches that make at the ends look just like a valve part-way. */
  if (drive->is_unpowered && drive->position == KL_VALVE_MIDDLE &&
      !is_set(call, SETTING_SWITCHES_BREAK))
    drive->position = KL_VALVE_UNKNOWN;
  if (drive->watches_starter) {
    drive->is_running[0] =
        kl_in_bool(call, is_set(call, SETTING_SEPARATE_STARTERS) ? IN_STARTER_2 : IN_STARTER_1);
    drive->is_running[1] = kl_in_bool(call, IN_STARTER_1);
  }
}

/* A bad time counts as 0, so that a stop pulse still ends. */
static double read_time(Scan *scan, int pin, bool may_be_zero) {
  double time = kl_in_f32(scan->call, pin);
  if (isfinite(time) && (time > 0 || (time == 0 && may_be_zero)))
    return time;
  scan->has_usable_settings = false;
  return 0;
}

static void read_inputs(Scan *scan) {
  const KlCall *call = scan->call;
  KlDrive *drive = &scan->drive;
  *drive = (KlDrive){
    .state = &scan->self->drive,
    .now_us = kl_call_now(call),
    .latches_itself = is_set(call, SETTING_LATCHES_ITSELF),
    .holds_command = !is_set(call, SETTING_LATCHES_ITSELF),
    .has_stop_relay = is_set(call, SETTING_HAS_STOP_RELAY),
    .watches_switches = is_set(call, SETTING_WATCHES_SWITCHES),
    .watches_starter = is_set(call, SETTING_WATCHES_STARTER),
  };
  scan->has_usable_settings = drive->watches_switches || drive->watches_starter;
  drive->travel_time = read_time(scan, IN_TRAVEL_TIME, false);
  drive->start_time = read_time(scan, IN_START_TIME, false);
  drive->seating_time = read_time(scan, IN_SEATING_TIME, true);
  drive->pulse_time = read_time(scan, IN_PULSE_TIME, true);
  if (drive->pulse_time >= SHORTEST_PULSE_IN_MS)
    drive->pulse_time /= 1000;
  read_signals(drive, call);
  scan->protection =
      kl_direction_of(kl_in_bool(call, IN_PROTECTION_OPEN), kl_in_bool(call, IN_PROTECTION_CLOSE));
}

/* Says so when it appears. */
static void note_condition(Scan *scan, KlFzadv2Message message, bool is_present) {
  uint32_t *conditions = &scan->self->conditions;
  if (is_present && !has(*conditions, message))
    say(scan, message);
  *conditions = is_present ? *conditions | 1U << message : *conditions & ~(1U << message);
}

static bool are_both_on(const KlCall *call, int first, int second) {
  return kl_in_bool(call, first) && kl_in_bool(call, second);
}

static void check_conditions(Scan *scan) {
  const KlCall *call = scan->call;
  const KlDrive *drive = &scan->drive;
  bool has_undefined_bits = (uint16_t)kl_in_i16(call, IN_SETTINGS) >> SETTING_COUNT != 0;
  note_condition(scan, MESSAGE_BOTH_PROTECTIONS,
                 are_both_on(call, IN_PROTECTION_OPEN, IN_PROTECTION_CLOSE));
  note_condition(scan, MESSAGE_BOTH_INTERLOCKS, are_both_on(call, IN_NO_OPENING, IN_NO_CLOSING));
  note_condition(scan, MESSAGE_DISCONNECTED, drive->is_unpowered);
  note_condition(scan, MESSAGE_BAD_SWITCHES,
                 drive->position == KL_VALVE_UNKNOWN && !is_breaker_off(call));
  note_condition(scan, MESSAGE_NOTHING_TO_WATCH,
                 !drive->watches_switches && !drive->watches_starter);
  note_condition(scan, MESSAGE_BAD_SETTING, !scan->has_usable_settings || has_undefined_bits);
}

static KlDirection get_travel(const Scan *scan) { return scan->self->drive.direction; }

static void cancel_travel(Scan *scan) {
  say(scan, wordings[get_travel(scan)].cancelled);
  kl_drive_stop(&scan->drive);
}

static bool is_interlocked(const Scan *scan, KlDirection direction) {
  return kl_in_bool(scan->call, direction == KL_DIRECTION_OPEN ? IN_NO_OPENING : IN_NO_CLOSING);
}

static void report_faults(Scan *scan, unsigned faults) {
  if (faults & KL_DRIVE_NO_STARTER)
    say(scan, MESSAGE_NO_STARTER);
  if (faults & KL_DRIVE_STILL_SEATED)
    say(scan, MESSAGE_STILL_SEATED);
  raise_error(scan, faults & KL_DRIVE_OVERTIME ? MESSAGE_OVERTIME : MESSAGE_UNCONFIRMED);
  say(scan, MESSAGE_GO_MANUAL);
}

/* The local panel has its own stop button, which the block sees only by the starter. */
static bool was_stopped_locally(const Scan *scan) {
  const KlDriveState *state = &scan->self->drive;
  return state->phase == KL_DRIVE_RUNNING && !state->is_driven && !scan->self->is_protective &&
         scan->drive.watches_starter && !kl_drive_is_running(&scan->drive, state->direction);
}

static void supervise(Scan *scan) {
  const KlFzadv2 *self = scan->self;
  unsigned faults = kl_drive_advance(&scan->drive);
  KlDirection travel = get_travel(scan);
  if (travel == KL_DIRECTION_NONE)
    return;
  bool is_protective = self->is_protective || scan->protection == travel;
  if (self->conditions & (is_protective ? BLOCKING_PROTECTIONS : BLOCKING_CONDITIONS)) {
    say(scan, MESSAGE_STOPPED_BY_ERROR);
    kl_drive_stop(&scan->drive);
  } else if (!scan->has_usable_settings) {
    cancel_travel(scan);
  } else if (was_stopped_locally(scan)) {
    kl_drive_release(&scan->drive);
  } else if (!is_protective && self->drive.is_driven && is_interlocked(scan, travel)) {
    say(scan, wordings[travel].forbidden);
    cancel_travel(scan);
  } else if (faults != 0) {
    report_faults(scan, faults);
  }
  /* A protection goes on trying for as long as it is on. */
  if (self->drive.has_failed && scan->protection != travel)
    kl_drive_stop(&scan->drive);
}

static void begin_travel(Scan *scan, KlDirection direction, bool is_driven) {
  scan->self->errors = 0;
  scan->self->is_protective = direction == scan->protection;
  if (is_driven)
    kl_drive_start(&scan->drive, direction);
  else
    kl_drive_follow(&scan->drive, direction);
}

static void obey_protection(Scan *scan) {
  KlFzadv2 *self = scan->self;
  KlDirection direction = scan->protection;
  bool is_blocked = self->conditions & BLOCKING_PROTECTIONS;
  if (kl_take_rise(&self->had_protection, direction != KL_DIRECTION_NONE) && is_blocked)
    say(scan, MESSAGE_REFUSED_BY_ERROR);
  if (direction == KL_DIRECTION_NONE || is_blocked || !scan->has_usable_settings)
    return;
  bool drives = is_set(scan->call, SETTING_DRIVES_PROTECTION);
  if (get_travel(scan) == kl_direction_reverse(direction)) {
    /* Even a travel from the local panel must be stopped before it can be reversed. */
    self->drive.is_driven = drives;
    cancel_travel(scan);
  }
  if (get_travel(scan) == direction && (self->drive.is_driven || !drives))
    self->is_protective = true;
  else if (!kl_valve_is_at_goal(scan->drive.position, direction))
    begin_travel(scan, direction, drives);
}

/* Why a command cannot be obeyed, by the manual's priorities. */
static KlFzadv2Message find_objection(const Scan *scan, KlDirection direction) {
  if (scan->self->conditions & BLOCKING_CONDITIONS)
    return MESSAGE_REFUSED_BY_ERROR;
  if (!scan->has_usable_settings)
    return MESSAGE_BAD_SETTING;
  if (scan->protection == kl_direction_reverse(direction) ||
      (scan->protection != direction && is_interlocked(scan, direction)))
    return wordings[direction].forbidden;
  if (get_travel(scan) != KL_DIRECTION_NONE)
    return wordings[get_travel(scan)].under_way;
  if (kl_valve_is_at_goal(scan->drive.position, direction))
    return wordings[direction].arrived;
  return MESSAGE_NONE;
}

static void obey_move(Scan *scan, KlDirection direction) {
  KlFzadv2Message objection = find_objection(scan, direction);
  if (objection == MESSAGE_NONE) {
    begin_travel(scan, direction, true);
    return;
  }
  say(scan, objection);
  if (objection == wordings[kl_direction_reverse(direction)].under_way)
    say(scan, wordings[direction].cancelled);
}

static void obey_stop(Scan *scan) {
  if (scan->protection != KL_DIRECTION_NONE) {
    say(scan, MESSAGE_STOP_FORBIDDEN);
    return;
  }
  /* Whoever started it. */
  scan->self->drive.is_driven = true;
  kl_drive_stop(&scan->drive);
}

static void obey_buttons(Scan *scan, bool opens, bool closes, bool stops) {
  if (stops)
    obey_stop(scan);
  if (opens != closes && !stops) {
    obey_move(scan, kl_direction_of(opens, closes));
    return;
  }
  if (opens)
    say(scan, MESSAGE_OPEN_CANCELLED);
  if (closes)
    say(scan, MESSAGE_CLOSE_CANCELLED);
}

static void obey_operator(Scan *scan) {
  const KlCall *call = scan->call;
  KlFzadv2 *self = scan->self;
  bool opens = kl_take_rise(&self->was_open_asked, kl_in_bool(call, IN_OPEN));
  bool closes = kl_take_rise(&self->was_close_asked, kl_in_bool(call, IN_CLOSE));
  bool stops = kl_take_rise(&self->was_stop_asked, kl_in_bool(call, IN_STOP));
  if (!opens && !closes && !stops)
    return;
  if (kl_in_bool(call, IN_IS_LOCAL)) {
    say(scan, MESSAGE_REFUSED_IN_LOCAL);
    return;
  }
  self->errors &= scan->said;
  obey_buttons(scan, opens, closes, stops);
}

static bool is_local_unwatched(const KlCall *call) {
  return kl_in_bool(call, IN_IS_LOCAL) && !is_set(call, SETTING_DRIVES_LOCAL) &&
         are_both_on(call, IN_LOCAL_OPEN, IN_LOCAL_CLOSE);
}

/* The panel is wired past the controller, so the block can refuse nothing. */
static void follow_local_panel(Scan *scan, KlDirection direction) {
  if (is_local_unwatched(scan->call)) {
    if (!scan->self->drive.is_driven && !scan->self->is_protective)
      kl_drive_stop(&scan->drive);
  } else if (direction != KL_DIRECTION_NONE && direction != get_travel(scan) &&
             scan->protection == KL_DIRECTION_NONE && scan->has_usable_settings &&
             !(scan->self->conditions & BLOCKING_CONDITIONS) &&
             !kl_valve_is_at_goal(scan->drive.position, direction)) {
    begin_travel(scan, direction, false);
  }
}

static void obey_local_panel(Scan *scan) {
  const KlCall *call = scan->call;
  KlFzadv2 *self = scan->self;
  bool opens = kl_take_rise(&self->was_local_open, kl_in_bool(call, IN_LOCAL_OPEN));
  bool closes = kl_take_rise(&self->was_local_close, kl_in_bool(call, IN_LOCAL_CLOSE));
  KlDirection travel = get_travel(scan);
  if (!kl_in_bool(call, IN_IS_LOCAL))
    return;
  if (!is_set(call, SETTING_DRIVES_LOCAL))
    follow_local_panel(scan, kl_direction_of(opens, closes));
  else if (scan->protection == KL_DIRECTION_NONE &&
           ((opens && travel == KL_DIRECTION_CLOSE) || (closes && travel == KL_DIRECTION_OPEN)))
    cancel_travel(scan); /* The block has no input for a local stop button. */
  else
    obey_buttons(scan, opens, closes, false);
}

static void put_codes(const Scan *scan) {
  int packed = 0;
  for (int i = 0; i < scan->code_count; i++)
    packed |= scan->codes[i] << (i * KL_FZADV2_CODE_BITS);
  kl_out_i16(scan->call, OUT_CODES, (int16_t)packed);
  if (packed != 0)
    memcpy(scan->self->last_codes, scan->codes, sizeof scan->codes);
}

static void put_outputs(const Scan *scan) {
  const KlCall *call = scan->call;
  const KlDrive *drive = &scan->drive;
  kl_out_bool(call, OUT_OPEN, kl_drive_get_command(drive, KL_DIRECTION_OPEN));
  kl_out_bool(call, OUT_CLOSE, kl_drive_get_command(drive, KL_DIRECTION_CLOSE));
  kl_out_bool(call, OUT_STOP, drive->state->stop == KL_STOP_BY_RELAY);
  kl_out_bool(call, OUT_OPEN_ASKED, false);
  kl_out_bool(call, OUT_CLOSE_ASKED, false);
  kl_out_bool(call, OUT_STOP_ASKED, false);
  kl_out_bool(call, OUT_DISCONNECTED, drive->is_unpowered);
  kl_out_bool(call, OUT_OVERTIME, has(scan->self->errors, MESSAGE_OVERTIME));
  kl_out_bool(call, OUT_UNCONFIRMED, has(scan->self->errors, MESSAGE_UNCONFIRMED));
  kl_out_bool(call, OUT_STRAY, has(scan->self->errors, MESSAGE_STRAY));
  kl_out_bool(call, OUT_OPENING, get_travel(scan) == KL_DIRECTION_OPEN);
  kl_out_bool(call, OUT_CLOSING, get_travel(scan) == KL_DIRECTION_CLOSE);
  kl_out_bool(call, OUT_IS_OPEN, drive->position == KL_VALVE_OPEN);
  kl_out_bool(call, OUT_IS_CLOSED, drive->position == KL_VALVE_CLOSED);
  kl_out_bool(call, OUT_IS_PART_WAY, drive->position == KL_VALVE_MIDDLE);
  put_codes(scan);
}

void kl_fzadv2_step(KlCall *call) {
  Scan scan = { .call = call, .self = call->state };
  read_inputs(&scan);
  check_conditions(&scan);
  supervise(&scan);
  obey_protection(&scan);
  obey_operator(&scan);
  obey_local_panel(&scan);
  if (kl_drive_detect_stray_travel(&scan.drive) && !is_local_unwatched(call))
    raise_error(&scan, MESSAGE_STRAY);
  put_outputs(&scan);
}

void kl_fzadv2_refuse_number(KlCall *call) {
  kl_call_zero_outputs(call);
  kl_out_i16(call, OUT_CODES, MESSAGE_BAD_NUMBER);
  kl_valve_warn(call, message_texts[MESSAGE_BAD_NUMBER], kl_in_i16(call, IN_NUMBER));
}
