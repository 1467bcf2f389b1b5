/* BUZ_3K: a shut-off valve whose starters latch themselves. */
#include "engine/library/families.h"
#include "engine/library/valves/valve.h"

enum {
  IN_OPERATOR_OPEN = 1,
  IN_OPERATOR_CLOSE,
  IN_STOP,
  IN_AUTO_OPEN,
  IN_AUTO_CLOSE,
  IN_INTERLOCK_OPEN,
  IN_INTERLOCK_CLOSE,
  IN_PROTECTION_OPEN,
  IN_PROTECTION_CLOSE,
  IN_MAY_OPEN,
  IN_MAY_CLOSE,
  IN_MAY_AUTO,
  IN_NOT_CLOSED,
  IN_NOT_OPEN,
  IN_RESET,
  IN_TRAVEL_TIME,
  IN_START_TIME,
};
enum { OUT_OPEN, OUT_CLOSE, OUT_STOP, OUT_STATE };

enum { SHORTEST_COMMAND_SECONDS = 1 };

typedef enum {
  STATE_NO_FAULT = 0,
  STATE_OPENED_BY_OPERATOR = 0x1,
  STATE_OPENED_BY_AUTO = 0x2,
  STATE_OPENED_BY_INTERLOCK = 0x4,
  STATE_OPEN = 0x7,
  STATE_CLOSED_BY_OPERATOR = 0x8,
  STATE_CLOSED_BY_AUTO = 0x10,
  STATE_CLOSED_BY_INTERLOCK = 0x20,
  STATE_CLOSED = 0x38,
  STATE_OPENING = 0x40,
  STATE_CLOSING = 0x80,
  STATE_DID_NOT_OPEN = 0x100,
  STATE_DID_NOT_CLOSE = 0x200,
  STATE_STOPPED_BY_OPERATOR = 0x400,
  STATE_STOPPED_PART_WAY = 0x800,
  STATE_PART_WAY = 0xC00,
  STATE_OPENING_OVERTIME = 0x1000,
  STATE_CLOSING_OVERTIME = 0x2000,
  STATE_NO_POWER = 0x4000,
} State;

/* By rising priority. */
typedef enum {
  SOURCE_NONE,
  SOURCE_AUTO,
  SOURCE_OPERATOR,
  SOURCE_STOP,
  SOURCE_INTERLOCK,
  SOURCE_PROTECTION,
} Source;

typedef struct {
  int open_pin, close_pin;
  State opened, closed;
} SourceInfo;

static const SourceInfo sources[] = {
  [SOURCE_AUTO] = { IN_AUTO_OPEN, IN_AUTO_CLOSE, STATE_OPENED_BY_AUTO, STATE_CLOSED_BY_AUTO },
  [SOURCE_OPERATOR] = { IN_OPERATOR_OPEN, IN_OPERATOR_CLOSE, STATE_OPENED_BY_OPERATOR,
                        STATE_CLOSED_BY_OPERATOR },
  [SOURCE_INTERLOCK] = { IN_INTERLOCK_OPEN, IN_INTERLOCK_CLOSE, STATE_OPENED_BY_INTERLOCK,
                         STATE_CLOSED_BY_INTERLOCK },
  [SOURCE_PROTECTION] = { IN_PROTECTION_OPEN, IN_PROTECTION_CLOSE, STATE_OPENED_BY_INTERLOCK,
                          STATE_CLOSED_BY_INTERLOCK },
};

/* No direction means “stop” from SOURCE_STOP, and a contradiction from any other. */
typedef struct {
  Source source;
  KlDirection direction;
} Command;

typedef struct {
  int64_t commanded_us, started_us;
  Command command;          /* on the outputs */
  Command travel;           /* under way, with its first cause */
  KlValvePosition position; /* the last known */
  State rest;               /* why it is there */
  State fault;
  uint32_t failed_pins; /* commands that have been held since their travel failed */
  bool was_reset;
  bool is_timed; /* the travel, until the stop command comes */
} Buz;

static bool is_permitted(const KlCall *call, Source source, KlDirection direction) {
  bool opens = direction == KL_DIRECTION_OPEN;
  if (source == SOURCE_PROTECTION)
    return true;
  return kl_in_bool(call, opens ? IN_MAY_OPEN : IN_MAY_CLOSE) &&
         !kl_in_bool(call, opens ? IN_PROTECTION_CLOSE : IN_PROTECTION_OPEN) &&
         (source != SOURCE_AUTO || kl_in_bool(call, IN_MAY_AUTO));
}

static int pin_of(Source source, KlDirection direction) {
  return direction == KL_DIRECTION_OPEN ? sources[source].open_pin : sources[source].close_pin;
}

static bool is_asked(const KlCall *call, Source source, KlDirection direction) {
  return kl_in_bool(call, pin_of(source, direction)) && is_permitted(call, source, direction);
}

static uint32_t list_held_pins(const KlCall *call, KlDirection direction) {
  uint32_t pins = 0;
  for (Source source = SOURCE_AUTO; source <= SOURCE_PROTECTION; source++)
    if (source != SOURCE_STOP && kl_in_bool(call, pin_of(source, direction)))
      pins |= 1U << pin_of(source, direction);
  return pins;
}

/* The highest command on the inputs. One that cannot be obeyed still silences those below it, but
 * never a stop. */
static Command read_request(const Buz *self, const KlCall *call, bool has_power) {
  Command stop = { .source = kl_in_bool(call, IN_STOP) ? SOURCE_STOP : SOURCE_NONE };
  for (Source source = SOURCE_PROTECTION; has_power && source > stop.source; source--) {
    if (source == SOURCE_STOP)
      continue;
    bool opens = is_asked(call, source, KL_DIRECTION_OPEN);
    bool closes = is_asked(call, source, KL_DIRECTION_CLOSE);
    KlDirection direction = kl_direction_of(opens, closes);
    if (opens && closes) {
      kl_call_warn(call, _("%s: told to open and to close at once"), call->site->name);
      return stop.source == SOURCE_STOP ? stop : (Command){ .source = source };
    }
    if (opens || closes)
      return self->failed_pins & 1U << pin_of(source, direction) ? stop
                                                                 : (Command){ source, direction };
  }
  return stop;
}

static bool is_contradiction(Command command) {
  return command.direction == KL_DIRECTION_NONE && command.source != SOURCE_STOP &&
         command.source != SOURCE_NONE;
}

/* Whether the output has yet to last its second. */
static bool must_last(const Buz *self, const KlCall *call, bool has_power) {
  Command command = self->command;
  if (kl_valve_has_waited(kl_call_now(call) - self->commanded_us, SHORTEST_COMMAND_SECONDS))
    return false;
  return command.source == SOURCE_STOP ||
         (command.direction != KL_DIRECTION_NONE && has_power &&
          is_permitted(call, command.source, command.direction) &&
          !is_asked(call, command.source, kl_direction_reverse(command.direction)));
}

static void choose_command(Buz *self, const KlCall *call, bool has_power) {
  Command request = read_request(self, call, has_power);
  bool is_same_output = request.direction == self->command.direction &&
                        (request.source == SOURCE_STOP) == (self->command.source == SOURCE_STOP);
  bool is_weaker = request.source < self->command.source ||
                   (is_contradiction(request) && self->command.source == SOURCE_STOP);
  if (is_weaker && must_last(self, call, has_power))
    return;
  if (!is_same_output)
    self->commanded_us = kl_call_now(call);
  self->command = is_contradiction(request) ? (Command){ 0 } : request;
}

static void end_travel(Buz *self, State part_way) {
  if (self->travel.direction != KL_DIRECTION_NONE && self->position == KL_VALVE_MIDDLE)
    self->rest = part_way;
  self->travel = (Command){ 0 };
}

static void observe(Buz *self, KlValvePosition position) {
  static const State without_cause[] = { [KL_VALVE_OPEN] = STATE_OPEN,
                                         [KL_VALVE_CLOSED] = STATE_CLOSED,
                                         [KL_VALVE_MIDDLE] = STATE_PART_WAY };
  if (position == KL_VALVE_UNKNOWN) {
    end_travel(self, STATE_STOPPED_PART_WAY);
    return;
  }
  if (position != self->position)
    self->rest = without_cause[position];
  self->position = position;
  if (kl_valve_is_at_goal(position, self->travel.direction)) {
    const SourceInfo *cause = &sources[self->travel.source];
    self->rest = position == KL_VALVE_OPEN ? cause->opened : cause->closed;
    self->travel = (Command){ 0 };
  }
}

static State find_fault(const Buz *self, const KlCall *call) {
  double travel_time = kl_in_time(call, IN_TRAVEL_TIME, KL_TYPE_F32);
  double start_time = kl_in_time(call, IN_START_TIME, KL_TYPE_F32);
  if (self->travel.direction == KL_DIRECTION_NONE || !self->is_timed)
    return STATE_NO_FAULT;
  int64_t elapsed_us = kl_call_now(call) - self->started_us;
  bool opens = self->travel.direction == KL_DIRECTION_OPEN;
  if (kl_valve_is_at_origin(self->position, self->travel.direction) &&
      kl_valve_has_waited(elapsed_us, start_time))
    return opens ? STATE_DID_NOT_OPEN : STATE_DID_NOT_CLOSE;
  if (kl_valve_has_waited(elapsed_us, travel_time))
    return opens ? STATE_OPENING_OVERTIME : STATE_CLOSING_OVERTIME;
  return STATE_NO_FAULT;
}

static void supervise(Buz *self, const KlCall *call) {
  bool is_reset = kl_in_bool(call, IN_RESET);
  if (is_reset)
    self->fault = STATE_NO_FAULT;
  if (kl_take_rise(&self->was_reset, is_reset))
    self->failed_pins = 0;
  if (self->failed_pins != 0)
    self->failed_pins &=
        list_held_pins(call, KL_DIRECTION_OPEN) | list_held_pins(call, KL_DIRECTION_CLOSE);
  if (kl_in_bool(call, IN_STOP))
    self->is_timed = false;

  State fault = find_fault(self, call);
  if (fault == STATE_NO_FAULT)
    return;
  if (self->fault == STATE_NO_FAULT)
    self->fault = fault;
  self->failed_pins |= list_held_pins(call, self->travel.direction);
  self->command = (Command){ .source = SOURCE_STOP };
  self->commanded_us = kl_call_now(call);
  end_travel(self, STATE_STOPPED_PART_WAY);
}

static void follow_command(Buz *self, const KlCall *call) {
  KlDirection direction = self->command.direction;
  if (self->command.source == SOURCE_STOP) {
    end_travel(self, STATE_STOPPED_BY_OPERATOR);
  } else if (kl_valve_is_at_goal(self->position, direction)) {
    self->travel = (Command){ 0 };
  } else if (direction != KL_DIRECTION_NONE && direction != self->travel.direction) {
    self->travel = self->command;
    self->started_us = kl_call_now(call);
    self->is_timed = true;
  }
}

static State get_state(const Buz *self) {
  if (self->fault != STATE_NO_FAULT)
    return self->fault;
  if (self->travel.direction == KL_DIRECTION_NONE || self->position != KL_VALVE_MIDDLE)
    return self->rest;
  return self->travel.direction == KL_DIRECTION_OPEN ? STATE_OPENING : STATE_CLOSING;
}

static void buz_step(KlCall *call) {
  Buz *self = call->state;
  KlValvePosition position =
      kl_valve_position_of(!kl_in_bool(call, IN_NOT_OPEN), !kl_in_bool(call, IN_NOT_CLOSED));
  bool has_power = position != KL_VALVE_UNKNOWN;
  observe(self, position);
  supervise(self, call);
  choose_command(self, call, has_power);
  follow_command(self, call);
  kl_out_bool(call, OUT_OPEN, self->command.direction == KL_DIRECTION_OPEN);
  kl_out_bool(call, OUT_CLOSE, self->command.direction == KL_DIRECTION_CLOSE);
  kl_out_bool(call, OUT_STOP, self->command.source == SOURCE_STOP);
  kl_out_i16(call, OUT_STATE, (int16_t)(has_power ? get_state(self) : STATE_NO_POWER));
}

#define FAULT_CODES                                                 \
  KL_CODE(STATE_DID_NOT_OPEN, N_("Did not start to open")),         \
      KL_CODE(STATE_DID_NOT_CLOSE, N_("Did not start to close")),   \
      KL_CODE(STATE_OPENING_OVERTIME, N_("Opening took too long")), \
      KL_CODE(STATE_CLOSING_OVERTIME, N_("Closing took too long"))

static const KlBit state_codes[] = {
  KL_CODE(STATE_OPENED_BY_OPERATOR, N_("Opened by the operator")),
  KL_CODE(STATE_OPENED_BY_AUTO, N_("Opened by automation")),
  KL_CODE(STATE_OPENED_BY_INTERLOCK, N_("Opened by an interlock")),
  KL_CODE(STATE_OPEN, N_("Fully open")),
  KL_CODE(STATE_CLOSED_BY_OPERATOR, N_("Closed by the operator")),
  KL_CODE(STATE_CLOSED_BY_AUTO, N_("Closed by automation")),
  KL_CODE(STATE_CLOSED_BY_INTERLOCK, N_("Closed by an interlock")),
  KL_CODE(STATE_CLOSED, N_("Fully closed")),
  KL_CODE(STATE_OPENING, N_("Opening")),
  KL_CODE(STATE_CLOSING, N_("Closing")),
  KL_CODE(STATE_STOPPED_BY_OPERATOR, N_("Stopped by the operator")),
  KL_CODE(STATE_STOPPED_PART_WAY, N_("Stopped part-way")),
  KL_CODE(STATE_PART_WAY, N_("Part-way")),
  FAULT_CODES,
  KL_CODE(STATE_NO_POWER, N_("No power")),
  { 0 },
};

static const KlBit fault_codes[] = { KL_CODE(STATE_NO_FAULT, N_("No fault")), FAULT_CODES, { 0 } };

static const KlBit source_codes[] = {
  KL_CODE(SOURCE_NONE, N_("No command")),
  KL_CODE(SOURCE_AUTO, N_("Automation")),
  KL_CODE(SOURCE_OPERATOR, N_("Operator")),
  KL_CODE(SOURCE_STOP, N_("Stop")),
  KL_CODE(SOURCE_INTERLOCK, N_("Interlock")),
  KL_CODE(SOURCE_PROTECTION, N_("Protection")),
  { 0 },
};

const KlFunction kl_lib_buz[] = {
  {
      .name_en = "BUZ_3K",
      .aliases = KL_ALIASES("BUZ_ЗК"),
      .group = N_("Equipment"),
      .section = "14.6",
      .summary = N_("Drives a shut-off valve with self-latching starters, and times its travel."),
      .help = N_(
          "An output lasts as long as its command and at least 1 s, unless a higher command or an "
          "equal and opposite one cuts it short. The state names the first command of a travel. A "
          "valve that does not leave its limit switch or reach the other in time gets a stop "
          "pulse, and the state holds that fault until it is reset. With both switch signals at 0 "
          "there is no power, and no command but a stop.\n\n"
          "The manual’s logic diagram is missing, so this is assumed. From the highest, commands "
          "are: protection (X9, X10), interlock, stop, operator, automation. Only a protection "
          "needs no permission, and it is reported as an interlock. A command that is held "
          "through a fault is ignored until it is given again or the fault is reset; other "
          "commands still work. Repeating a command does not restart the times. A stop ends the "
          "timing even of a travel that it is too low to stop. A valve stopped "
          "by a fault or a loss of power is 0x800 afterwards.\n\n"
          "Equal and opposite commands give neither output, and an event. A time that is negative "
          "or not a number gives an event and counts as 0."),
      .since = { .station = KL_PLATFORM_VERSION(2, 0), .controller = KL_PLATFORM_VERSION(7, 0) },
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("ОткрытьДУ", "OperatorOpen", KL_TYPE_BOOL, N_("The operator’s command to open")),
          KL_PIN("ЗакрытьДУ", "OperatorClose", KL_TYPE_BOOL, N_("The operator’s command to close")),
          KL_PIN("СтопДУ", "OperatorStop", KL_TYPE_BOOL, N_("The operator’s command to stop")),
          KL_PIN("ОткрытьАУ", "AutoOpen", KL_TYPE_BOOL, N_("Automation’s command to open")),
          KL_PIN("ЗакрытьАУ", "AutoClose", KL_TYPE_BOOL, N_("Automation’s command to close")),
          KL_PIN("ОткрытьТБ", "InterlockOpen", KL_TYPE_BOOL, N_("An interlock’s command to open")),
          KL_PIN("ЗакрытьТБ", "InterlockClose", KL_TYPE_BOOL,
                 N_("An interlock’s command to close")),
          KL_PIN("ОткрытьТЗ", "ProtectionOpen", KL_TYPE_BOOL, N_("Opens, and forbids closing")),
          KL_PIN("ЗакрытьТЗ", "ProtectionClose", KL_TYPE_BOOL, N_("Closes, and forbids opening")),
          KL_PIN("РазрОткр", "MayOpen", KL_TYPE_BOOL, N_("Permits opening"), .initial = 1),
          KL_PIN("РазрЗакр", "MayClose", KL_TYPE_BOOL, N_("Permits closing"), .initial = 1),
          KL_PIN("РазрАУ", "MayAuto", KL_TYPE_BOOL, N_("Permits automation’s commands"),
                 .initial = 1),
          KL_PIN("НеЗакрыт", "NotClosed", KL_TYPE_BOOL, N_("Limit switch: 0 when fully closed")),
          KL_PIN("НеОткрыт", "NotOpen", KL_TYPE_BOOL, N_("Limit switch: 0 when fully open"),
                 .initial = 1),
          KL_PIN("Сброс", "Reset", KL_TYPE_BOOL, N_("Clears the fault")),
          KL_PIN("ВремяХода", "TravelTime", KL_TYPE_F32, N_("The longest travel, in seconds"),
                 .initial = 20),
          KL_PIN("ВремяСхода", "StartTime", KL_TYPE_F32,
                 N_("The longest time to leave a limit switch, in seconds"), .initial = 5)),
      .outputs = KL_PINS(
          KL_PIN("Открыть", "Open", KL_TYPE_BOOL, N_("To the “open” circuit")),
          KL_PIN("Закрыть", "Close", KL_TYPE_BOOL, N_("To the “close” circuit")),
          KL_PIN("Стоп", "Stop", KL_TYPE_BOOL, N_("To the stop relay")),
          KL_PIN("Состояние", "State", KL_TYPE_I16, N_("The valve’s state"), .bits = state_codes)),
      .fields = KL_FIELDS(
          KL_FIELD(Buz, command.source, "Команда", "Command", KL_TYPE_I32, .bits = source_codes),
          KL_FIELD(Buz, travel.direction, "Ход", "Travel", KL_TYPE_I32, .bits = kl_direction_codes),
          KL_FIELD(Buz, travel.source, "Первопричина", "Cause", KL_TYPE_I32, .bits = source_codes),
          KL_FIELD(Buz, position, "Положение", "Position", KL_TYPE_I32,
                   .bits = kl_valve_position_codes),
          KL_FIELD(Buz, fault, "Отказ", "Fault", KL_TYPE_I32, .bits = fault_codes)),
      .state_size = sizeof(Buz),
      .bounds = KL_BOUNDS(KL_TIMES(Buz, commanded_us, started_us),
                          KL_RANGE(Buz, command.source, 0, SOURCE_PROTECTION),
                          KL_RANGE(Buz, command.direction, 0, KL_DIRECTION_CLOSE),
                          KL_RANGE(Buz, travel.source, 0, SOURCE_PROTECTION),
                          KL_RANGE(Buz, travel.direction, 0, KL_DIRECTION_CLOSE),
                          KL_RANGE(Buz, position, 0, KL_VALVE_MIDDLE),
                          KL_FLAGS(Buz, was_reset, is_timed)),
      .step = buz_step,
  },
  { 0 },
};
