/* BUD_2: a motor commanded by the operator, by automation and by interlocks. */
#include "engine/library/families.h"
#include "engine/library/motors/motor.h"

enum {
  IN_REMOTE_ON = 1,
  IN_REMOTE_OFF,
  IN_AUTO_ON,
  IN_AUTO_OFF,
  IN_INTERLOCK_ON,
  IN_INTERLOCK_OFF,
  IN_MAY_START,
  IN_MAY_STOP,
  IN_MAY_SEND,
  IN_MAY_AUTO_START,
  IN_IS_ON,
  IN_IS_OFF,
  IN_WAIT,
};
enum { OUT_ON, OUT_OFF, OUT_REPAIR, OUT_TRIPPED, OUT_CODE };

typedef enum {
  NO_CODE = 0,
  ON_BY_OPERATOR = 0x1,
  ON_BY_AUTOMATION = 0x2,
  ON_BY_INTERLOCK = 0x4,
  ON_LOCALLY = 0x8,
  OFF_BY_OPERATOR = 0x10,
  OFF_BY_AUTOMATION = 0x20,
  OFF_BY_INTERLOCK = 0x40,
  OFF_LOCALLY = 0x80,
  TRIPPED = 0x100,
  IN_REPAIR = 0x200,
  START_FAILED = 0x400,
  STOP_FAILED = 0x800,
  IN_DOUBT = 0x1000,
} Code;

enum { SHORTEST_OUTPUT_US = G_TIME_SPAN_SECOND, LONGEST_DOUBT_US = G_TIME_SPAN_SECOND };

/* A command is known by the code that it will lead to. */
typedef struct {
  KlCallClock clock;
  int64_t output_us, order_us, doubt_us;
  int16_t output;                /* the command being sent */
  int16_t order;                 /* the first command sent since the motor last obeyed */
  int16_t cause;                 /* of the last state that the switches agreed on */
  bool is_confirmed, has_failed; /* of the order */
  bool is_trip_armed, has_tripped;
  bool is_in_doubt, had_remote_on, had_remote_off;
} Bud2;

static KlMotorState state_of(Code code) {
  if (code == NO_CODE)
    return KL_MOTOR_UNKNOWN;
  return code <= ON_LOCALLY ? KL_MOTOR_ON : KL_MOTOR_OFF;
}

static Code start_request(Bud2 *self, const KlCall *call) {
  bool is_remote = kl_take_rise(&self->had_remote_on, kl_in_bool(call, IN_REMOTE_ON));
  if (kl_in_bool(call, IN_INTERLOCK_OFF))
    return NO_CODE;
  if (kl_in_bool(call, IN_INTERLOCK_ON))
    return ON_BY_INTERLOCK;
  if (!kl_in_bool(call, IN_MAY_START))
    return NO_CODE;
  if (is_remote)
    return ON_BY_OPERATOR;
  return kl_in_bool(call, IN_AUTO_ON) && kl_in_bool(call, IN_MAY_AUTO_START) ? ON_BY_AUTOMATION
                                                                             : NO_CODE;
}

static Code stop_request(Bud2 *self, const KlCall *call) {
  bool is_remote = kl_take_rise(&self->had_remote_off, kl_in_bool(call, IN_REMOTE_OFF));
  if (kl_in_bool(call, IN_INTERLOCK_OFF))
    return OFF_BY_INTERLOCK;
  if (!kl_in_bool(call, IN_MAY_STOP))
    return NO_CODE;
  if (is_remote)
    return OFF_BY_OPERATOR;
  return kl_in_bool(call, IN_AUTO_OFF) ? OFF_BY_AUTOMATION : NO_CODE;
}

static Code choose_output(Bud2 *self, const KlCall *call) {
  Code start = start_request(self, call), stop = stop_request(self, call);
  if (!kl_in_bool(call, IN_MAY_SEND) || (start != NO_CODE && stop != NO_CODE))
    return NO_CODE;
  if (stop != NO_CODE)
    return stop;
  bool is_too_short = self->output != NO_CODE && self->output_us < SHORTEST_OUTPUT_US;
  return is_too_short ? (Code)self->output : start;
}

/* Returns whether an output has just turned on. */
static bool drive(Bud2 *self, const KlCall *call, int64_t interval_us) {
  self->output_us += interval_us;
  Code output = choose_output(self, call);
  bool has_changed = state_of(output) != state_of(self->output);
  if (has_changed || output == NO_CODE)
    self->output_us = 0;
  self->output = (int16_t)output;
  return has_changed && output != NO_CODE;
}

static void set_order(Bud2 *self, Code order) {
  self->order = (int16_t)order;
  self->order_us = 0;
  self->is_confirmed = self->has_failed = false;
}

static void remember_order(Bud2 *self, bool is_new_output, KlMotorState state) {
  KlMotorState target = state_of(self->output);
  if (target == KL_MOTOR_UNKNOWN)
    return;
  if (state_of(self->order) == target ? is_new_output && self->has_failed
                                      : is_new_output || state == kl_motor_opposite(target))
    set_order(self, self->output);
}

/* A command is confirmed when the switch of the state that the motor leaves lets go. */
static void supervise_order(Bud2 *self, const KlCall *call, double wait_s) {
  if (self->order == NO_CODE || self->is_confirmed)
    return;
  bool is_start = state_of(self->order) == KL_MOTOR_ON;
  self->is_confirmed = !kl_in_bool(call, is_start ? IN_IS_OFF : IN_IS_ON);
  if (self->is_confirmed) {
    if (is_start && (!self->has_failed || self->output != NO_CODE))
      self->is_trip_armed = true;
    self->has_failed = false;
  } else if (kl_motor_time_is_up(self->order_us, wait_s)) {
    self->has_failed = true;
    self->is_trip_armed = false;
  }
}

static void watch_for_trip(Bud2 *self, const KlCall *call) {
  if (state_of(self->output) == KL_MOTOR_OFF)
    self->is_trip_armed = self->has_tripped = false;
  else if (self->is_trip_armed && kl_in_bool(call, IN_IS_OFF))
    self->has_tripped = true;
}

static void find_cause(Bud2 *self, KlMotorState state) {
  if (state == KL_MOTOR_UNKNOWN)
    return;
  Code locally = state == KL_MOTOR_ON ? ON_LOCALLY : OFF_LOCALLY;
  if (state_of(self->cause) != state)
    self->cause = (int16_t)locally;
  if (state_of(self->order) != state)
    return;
  if (self->cause == (int16_t)locally)
    self->cause = self->order;
  set_order(self, NO_CODE);
}

static Code choose_code(const Bud2 *self, bool is_in_repair) {
  if (self->doubt_us > LONGEST_DOUBT_US)
    return IN_DOUBT;
  if (is_in_repair)
    return IN_REPAIR;
  if (self->has_tripped)
    return TRIPPED;
  if (self->has_failed)
    return state_of(self->order) == KL_MOTOR_ON ? START_FAILED : STOP_FAILED;
  return self->cause;
}

static void bud2_step(KlCall *call) {
  Bud2 *self = call->state;
  int64_t interval_us = kl_call_clock_tick(&self->clock, call);
  KlMotorState state =
      kl_motor_state_from_switches(kl_in_bool(call, IN_IS_ON), kl_in_bool(call, IN_IS_OFF));
  bool is_in_doubt = state == KL_MOTOR_UNKNOWN;
  self->doubt_us = is_in_doubt && self->is_in_doubt ? self->doubt_us + interval_us : 0;
  self->is_in_doubt = is_in_doubt;
  if (self->order != NO_CODE)
    self->order_us += interval_us;

  remember_order(self, drive(self, call, interval_us), state);
  watch_for_trip(self, call);
  supervise_order(self, call, kl_in_time(call, IN_WAIT, KL_TYPE_F32));
  find_cause(self, state);

  bool is_in_repair = !kl_in_bool(call, IN_MAY_SEND) && kl_in_bool(call, IN_IS_OFF);
  kl_out_bool(call, OUT_ON, state_of(self->output) == KL_MOTOR_ON);
  kl_out_bool(call, OUT_OFF, state_of(self->output) == KL_MOTOR_OFF);
  kl_out_bool(call, OUT_REPAIR, is_in_repair);
  kl_out_bool(call, OUT_TRIPPED, self->has_tripped);
  kl_out_i16(call, OUT_CODE, (int16_t)choose_code(self, is_in_repair));
}

static const KlBit codes[] = {
  KL_CODE(NO_CODE, N_("None")),
  KL_CODE(ON_BY_OPERATOR, N_("Started by the operator")),
  KL_CODE(ON_BY_AUTOMATION, N_("Started by automation")),
  KL_CODE(ON_BY_INTERLOCK, N_("Started by an interlock")),
  KL_CODE(ON_LOCALLY, N_("Started locally")),
  KL_CODE(OFF_BY_OPERATOR, N_("Stopped by the operator")),
  KL_CODE(OFF_BY_AUTOMATION, N_("Stopped by automation")),
  KL_CODE(OFF_BY_INTERLOCK, N_("Stopped by an interlock")),
  KL_CODE(OFF_LOCALLY, N_("Stopped locally")),
  KL_CODE(TRIPPED, N_("Stopped by a trip")),
  KL_CODE(IN_REPAIR, N_("Repair")),
  KL_CODE(START_FAILED, N_("The start command was not carried out")),
  KL_CODE(STOP_FAILED, N_("The stop command was not carried out")),
  KL_CODE(IN_DOUBT, N_("The state is in doubt")),
  { 0 },
};

const KlFunction kl_lib_bud2[] = {
  {
      .name_en = "BUD_2",
      .group = N_("Equipment"),
      .section = "14.3",
      .summary = N_("Controls a motor, and tells why it is on or off."),
      .help =
          N_("An output lasts as long as its command, and at least 1 s. The interlock’s stop "
             "blocks every start; other opposite commands cancel each other. The first command "
             "sent is the cause that the code reports once the motor obeys. A motor that obeyed a "
             "start in time, and then stops with no off output, has tripped; only an off output "
             "clears that. Switches that are equal for more than 1 s put the state in doubt.\n\n"
             "Assumed, as the manual’s figure is missing: the operator’s commands act when they "
             "rise, and the program must clear their variables. The permits to start and stop do "
             "not bind the interlocks. A stop cuts an on output short, but a start is ignored "
             "during the first second of an off output. Of commands that come together, the cause "
             "is the interlock, then the operator. There is one code at a time: doubt, repair, a "
             "trip, a failed command, then the cause; it is 0 until the switches first differ. A "
             "failure lasts until the motor obeys or a new command is sent.\n\n"
             "A waiting time of 0 is one cycle. One that is negative or not a number counts as 0, "
             "and is logged."),
      .since = { .station = KL_PLATFORM_VERSION(2, 0), .controller = KL_PLATFORM_VERSION(7, 0) },
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("ДУ_Вкл", "RemoteOn", KL_TYPE_BOOL, N_("Start, from the operator"), .initial = 1),
          KL_PIN("ДУ_Откл", "RemoteOff", KL_TYPE_BOOL, N_("Stop, from the operator")),
          KL_PIN("АУ_Вкл", "AutoOn", KL_TYPE_BOOL, N_("Start, from automation")),
          KL_PIN("АУ_Откл", "AutoOff", KL_TYPE_BOOL, N_("Stop, from automation")),
          KL_PIN("БЛ_Вкл", "InterlockOn", KL_TYPE_BOOL, N_("Start, from an interlock")),
          KL_PIN("БЛ_Откл", "InterlockOff", KL_TYPE_BOOL, N_("Stop, from an interlock")),
          KL_PIN("Разр_вкл", "MayStart", KL_TYPE_BOOL, N_("Lets the operator and automation start"),
                 .initial = 1),
          KL_PIN("Разр_откл", "MayStop", KL_TYPE_BOOL, N_("Lets the operator and automation stop"),
                 .initial = 1),
          KL_PIN("Разр_команд", "MaySend", KL_TYPE_BOOL, N_("Lets the outputs turn on"),
                 .initial = 1),
          KL_PIN("Разр_АУ", "MayAutoStart", KL_TYPE_BOOL, N_("Lets automation start"),
                 .initial = 1),
          KL_PIN("Включен", "IsOn", KL_TYPE_BOOL, N_("The “motor is on” switch")),
          KL_PIN("Отключен", "IsOff", KL_TYPE_BOOL, N_("The “motor is off” switch"), .initial = 1),
          KL_PIN("Ожидание", "Wait", KL_TYPE_F32, N_("Seconds that the motor has to obey"),
                 .initial = 5)),
      .outputs = KL_PINS(KL_PIN("Включить", "On", KL_TYPE_BOOL, N_("The on command")),
                         KL_PIN("Отключить", "Off", KL_TYPE_BOOL, N_("The off command")),
                         KL_PIN("Ремонт", "Repair", KL_TYPE_BOOL,
                                N_("The motor is off and the outputs are forbidden")),
                         KL_PIN("Авария", "Tripped", KL_TYPE_BOOL, N_("The motor has tripped")),
                         KL_PIN("Состояние", "State", KL_TYPE_I16,
                                N_("The code of the motor’s state"), .bits = codes)),
      .fields = KL_FIELDS(
          KL_FIELD(Bud2, order, "Первопричина", "Awaited", KL_TYPE_I16, .bits = codes),
          KL_FIELD(Bud2, cause, "Причина", "Cause", KL_TYPE_I16, .bits = codes),
          KL_FIELD(Bud2, order_us, "Время_ожидания", "WaitTime", KL_TYPE_I64, .is_duration = true),
          KL_FIELD(Bud2, output_us, "Время_команды", "OutputTime", KL_TYPE_I64,
                   .is_duration = true),
          KL_FIELD(Bud2, doubt_us, "Время_недостоверности", "DoubtTime", KL_TYPE_I64,
                   .is_duration = true),
          KL_FIELD(Bud2, has_failed, "Не_выполнена", "Failed", KL_TYPE_BOOL),
          KL_FIELD(Bud2, is_trip_armed, "Контроль_аварии", "TripArmed", KL_TYPE_BOOL)),
      .state_size = sizeof(Bud2),
      .bounds = KL_BOUNDS(KL_CLOCK_BOUNDS(Bud2), KL_TIMES(Bud2, output_us, doubt_us),
                          KL_FLAGS(Bud2, is_confirmed, had_remote_off)),
      .step = bud2_step,
  },
  { 0 },
};
