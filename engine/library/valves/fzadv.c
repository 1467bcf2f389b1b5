/* ФЗадв: a gate valve that latches itself and is stopped through the opposite circuit. */
#include "engine/library/families.h"
#include "engine/library/valves/drive.h"

enum {
  IN_NUMBER,
  IN_OPEN,
  IN_CLOSE,
  IN_NOT_OPEN,
  IN_NOT_CLOSED,
  IN_OPENING,
  IN_CLOSING,
  IN_IS_PULSED,
  IN_TRAVEL_TIME,
  IN_PULSE_MS,
  IN_START_TIME,
  IN_PROTECTION_OPEN,
  IN_PROTECTION_CLOSE,
  IN_WATCHES_SWITCHES,
};
enum {
  OUT_OPEN,
  OUT_OPEN_ASKED,
  OUT_CLOSE,
  OUT_CLOSE_ASKED,
  OUT_ERROR,
  OUT_OVERTIME,
  OUT_UNCONFIRMED,
  OUT_STRAY,
  OUT_CLOSE_FORBIDDEN,
  OUT_OPEN_FORBIDDEN,
};

enum { MAX_NUMBER = 9999, STEADY_STOP_SECONDS = 1 };

#define MESSAGE_DISCONNECTED "Задвижка № Разобрана"
#define MESSAGE_GO_MANUAL "Задвижка № Перейти на ручное управление"
#define MESSAGE_OPEN_FORBIDDEN "Задвижка № Запрет открытия"
#define MESSAGE_CLOSE_FORBIDDEN "Задвижка № Запрет закрытия"
#define MESSAGE_OVERTIME "Задвижка № Превышено время хода"
#define MESSAGE_UNCONFIRMED "Задвижка № Нет подтверждения хода"
#define MESSAGE_STRAY "Задвижка № не контроллерное управление"
#define MESSAGE_BAD_NUMBER "№ неверный номер задвижки"
#define MESSAGE_BOTH_PROTECTIONS "Задвижка № ОШ ТЗ_О и ТЗ_З=1"

typedef enum {
  ERROR_DISCONNECTED,
  ERROR_BOTH_PROTECTIONS,
  ERROR_OVERTIME,
  ERROR_UNCONFIRMED,
  ERROR_STRAY,
} Error;

typedef struct {
  KlDriveState drive;
  int16_t errors; /* a bit for each Error since the last command */
  bool was_open_asked, was_close_asked, was_disconnected, had_both_protections;
} Fzadv;

static void say(const KlCall *call, const char *message) {
  kl_valve_log(call, message, kl_in_i16(call, IN_NUMBER));
}

static void set_error(Fzadv *self, Error error) {
  self->errors = (int16_t)(self->errors | 1 << error);
}

static bool has_error(const Fzadv *self, Error error) { return (self->errors >> error & 1) != 0; }

static double read_setting(const KlCall *call, int pin, int min, int max) {
  double value = kl_in_f32(call, pin);
  if (value >= min && value <= max)
    return value;
  kl_call_warn(call, _("%s: “%s” is not from %d to %d"), call->site->name,
               kl_pin_get_name(&call->site->function->inputs[pin]), min, max);
  return value > max ? max : min;
}

static KlDrive read_drive(Fzadv *self, const KlCall *call) {
  bool is_pulsed = kl_in_bool(call, IN_IS_PULSED);
  KlDrive drive = {
    .state = &self->drive,
    .now_us = kl_call_now(call),
    .latches_itself = true,
    .holds_command = !is_pulsed,
    .watches_switches = kl_in_bool(call, IN_WATCHES_SWITCHES),
    .watches_starter = !kl_in_bool(call, IN_WATCHES_SWITCHES),
    .position =
        kl_valve_position_of(!kl_in_bool(call, IN_NOT_OPEN), !kl_in_bool(call, IN_NOT_CLOSED)),
    .is_running = { kl_in_bool(call, IN_OPENING), kl_in_bool(call, IN_CLOSING) },
  };
  drive.is_unpowered = drive.position == KL_VALVE_UNKNOWN;
  drive.travel_time = read_setting(call, IN_TRAVEL_TIME, 5, 1200);
  drive.pulse_time =
      is_pulsed ? read_setting(call, IN_PULSE_MS, 100, 9000) / 1000 : STEADY_STOP_SECONDS;
  drive.start_time = read_setting(call, IN_START_TIME, 1, 480);
  return drive;
}

static bool is_forbidden(const KlCall *call, KlDirection direction) {
  return direction != KL_DIRECTION_NONE &&
         kl_in_bool(call,
                    direction == KL_DIRECTION_OPEN ? IN_PROTECTION_CLOSE : IN_PROTECTION_OPEN);
}

static void say_forbidden(const KlCall *call, KlDirection direction) {
  say(call, direction == KL_DIRECTION_OPEN ? MESSAGE_OPEN_FORBIDDEN : MESSAGE_CLOSE_FORBIDDEN);
}

static void supervise(Fzadv *self, const KlCall *call, const KlDrive *drive) {
  unsigned faults = kl_drive_advance(drive);
  if (faults == 0)
    return;
  bool is_overtime = faults & KL_DRIVE_OVERTIME;
  set_error(self, is_overtime ? ERROR_OVERTIME : ERROR_UNCONFIRMED);
  say(call, is_overtime ? MESSAGE_OVERTIME : MESSAGE_UNCONFIRMED);
  say(call, MESSAGE_GO_MANUAL);
  kl_drive_stop(drive);
}

static void check_conditions(Fzadv *self, const KlCall *call, const KlDrive *drive) {
  bool has_both = is_forbidden(call, KL_DIRECTION_OPEN) && is_forbidden(call, KL_DIRECTION_CLOSE);
  if (kl_take_rise(&self->was_disconnected, drive->is_unpowered))
    say(call, MESSAGE_DISCONNECTED);
  if (kl_take_rise(&self->had_both_protections, has_both))
    say(call, MESSAGE_BOTH_PROTECTIONS);
  if (has_both)
    set_error(self, ERROR_BOTH_PROTECTIONS);
  if (drive->is_unpowered) {
    set_error(self, ERROR_DISCONNECTED);
    kl_drive_release(drive);
  }
}

/* A protection moves the valve by its own circuit, so the block only gets out of its way. */
static void yield_to_protections(const KlCall *call, const KlDrive *drive) {
  for (KlDirection direction = KL_DIRECTION_OPEN; direction <= KL_DIRECTION_CLOSE; direction++) {
    if (!is_forbidden(call, direction))
      continue;
    bool is_under_way = drive->state->direction == direction;
    if (is_under_way)
      say_forbidden(call, direction);
    if (is_under_way || kl_drive_get_command(drive, direction))
      kl_drive_release(drive);
    if (!kl_valve_is_at_origin(drive->position, direction))
      kl_drive_expect(drive, kl_direction_reverse(direction));
  }
}

static void obey(const KlCall *call, const KlDrive *drive, KlDirection direction) {
  KlDirection travel = drive->state->direction;
  if (direction == KL_DIRECTION_NONE)
    kl_call_warn(call, _("%s: told to open and to close at once"), call->site->name);
  else if (is_forbidden(call, direction))
    say_forbidden(call, direction);
  else if (drive->is_unpowered)
    say(call, MESSAGE_GO_MANUAL);
  else if (travel == kl_direction_reverse(direction))
    kl_drive_stop(drive);
  else if (travel == KL_DIRECTION_NONE && !kl_valve_is_at_goal(drive->position, direction))
    kl_drive_start(drive, direction);
}

static void put_outputs(const Fzadv *self, const KlCall *call, const KlDrive *drive) {
  kl_out_bool(call, OUT_OPEN, kl_drive_get_command(drive, KL_DIRECTION_OPEN));
  kl_out_bool(call, OUT_CLOSE, kl_drive_get_command(drive, KL_DIRECTION_CLOSE));
  kl_out_bool(call, OUT_OPEN_ASKED, false);
  kl_out_bool(call, OUT_CLOSE_ASKED, false);
  kl_out_bool(call, OUT_ERROR, self->errors != 0);
  kl_out_bool(call, OUT_OVERTIME, has_error(self, ERROR_OVERTIME));
  kl_out_bool(call, OUT_UNCONFIRMED, has_error(self, ERROR_UNCONFIRMED));
  kl_out_bool(call, OUT_STRAY, has_error(self, ERROR_STRAY));
  kl_out_bool(call, OUT_CLOSE_FORBIDDEN, is_forbidden(call, KL_DIRECTION_CLOSE));
  kl_out_bool(call, OUT_OPEN_FORBIDDEN, is_forbidden(call, KL_DIRECTION_OPEN));
}

static void refuse_number(KlCall *call) {
  kl_call_zero_outputs(call);
  kl_valve_warn(call, MESSAGE_BAD_NUMBER, kl_in_i16(call, IN_NUMBER));
}

static void fzadv_step(KlCall *call) {
  if (kl_in_i16(call, IN_NUMBER) > MAX_NUMBER) {
    refuse_number(call);
    return;
  }
  Fzadv *self = call->state;
  KlDrive drive = read_drive(self, call);
  bool opens = kl_take_rise(&self->was_open_asked, kl_in_bool(call, IN_OPEN));
  bool closes = kl_take_rise(&self->was_close_asked, kl_in_bool(call, IN_CLOSE));
  if (opens || closes)
    self->errors = 0;
  supervise(self, call, &drive);
  check_conditions(self, call, &drive);
  yield_to_protections(call, &drive);
  if (opens || closes)
    obey(call, &drive, kl_direction_of(opens, closes));

  /* Whichever signal confirms a command, a change of the limit switches is movement. */
  drive.watches_switches = true;
  if (kl_drive_detect_stray_travel(&drive)) {
    set_error(self, ERROR_STRAY);
    say(call, MESSAGE_STRAY);
  }
  put_outputs(self, call, &drive);
}

static const KlBit error_bits[] = {
  KL_BIT(ERROR_DISCONNECTED, N_("Disconnected")),
  KL_BIT(ERROR_BOTH_PROTECTIONS, N_("Both protections at once")),
  KL_BIT(ERROR_OVERTIME, N_("The travel took too long")),
  KL_BIT(ERROR_UNCONFIRMED, N_("The travel was not confirmed")),
  KL_BIT(ERROR_STRAY, N_("Moved with no command")),
  { 0 },
};

const KlFunction kl_lib_fzadv[] = {
  {
      .name_ru = "ФЗадв",
      .name_en = "Fzadv",
      .group = N_("Equipment"),
      .section = "14.7",
      .summary = N_("Drives a motorised gate valve at the operator’s command."),
      .help = N_(
          "For starters that latch themselves and are stopped through the opposite circuit. The "
          "protections move the valve by their own circuits; here they only forbid the opposite "
          "command. Errors are logged with the valve’s number, and Y5 to Y8 hold until the next "
          "command.\n\n"
          "The manual lists only pins and messages, so this is assumed. A command acts as it "
          "rises; Y2 and Y4 are 0, to clear the operator’s variables. A steady output lasts until "
          "the limit switch. The opposite command stops a travel, with a pulse of X10 (1 s if "
          "steady); given again, it moves the valve. A travel that is too long or is not confirmed "
          "ends with «Перейти на ручное управление»; the stop pulse is then given only if it "
          "cannot start the motor, that is if the starter is seen on or the valve has not left its "
          "seat. Both limit switches at 0 mean «Разобрана»: no output is given.\n\n"
          "Both commands at once give neither, and an event. A time out of its range gives an "
          "event, and the nearest limit is used. A number outside 1 to 9999 gives the manual’s "
          "message and zero outputs."),
      .since = { .station = KL_PLATFORM_NEVER },
      .inputs = KL_PINS(
          KL_PIN("Номер", "Instance", KL_TYPE_I16, N_("The valve’s number, 1 to 9999"),
                 .flags = KL_PIN_INSTANCE, .initial = 1),
          KL_PIN("КмдОткрыть", "OperatorOpen", KL_TYPE_BOOL, N_("The operator’s command to open"),
                 .fed_by = OUT_OPEN_ASKED + 1),
          KL_PIN("КмдЗакрыть", "OperatorClose", KL_TYPE_BOOL, N_("The operator’s command to close"),
                 .fed_by = OUT_CLOSE_ASKED + 1),
          KL_PIN("НеОткрыто", "NotOpen", KL_TYPE_BOOL, N_("Limit switch: 0 when fully open"),
                 .initial = 1),
          KL_PIN("НеЗакрыто", "NotClosed", KL_TYPE_BOOL, N_("Limit switch: 0 when fully closed")),
          KL_PIN("ХодОткр", "Opening", KL_TYPE_BOOL, N_("The “open” starter is on")),
          KL_PIN("ХодЗакр", "Closing", KL_TYPE_BOOL, N_("The “close” starter is on")),
          KL_PIN("Импульсный", "Pulsed", KL_TYPE_BOOL, N_("Outputs are pulses (1) or steady (0)")),
          KL_PIN("ВремяХода", "TravelTime", KL_TYPE_F32, N_("The longest travel, 5 to 1200 s"),
                 .initial = 20),
          KL_PIN("Импульс", "PulseTime", KL_TYPE_F32, N_("A pulse’s length, 100 to 9000 ms"),
                 .initial = 1000),
          KL_PIN("ВремяПодтв", "StartTime", KL_TYPE_F32,
                 N_("The longest wait for the travel to be confirmed, 1 to 480 s"), .initial = 5),
          KL_PIN("ОткрытьТЗ", "ProtectionOpen", KL_TYPE_BOOL,
                 N_("A protection is opening the valve")),
          KL_PIN("ЗакрытьТЗ", "ProtectionClose", KL_TYPE_BOOL,
                 N_("A protection is closing the valve")),
          KL_PIN("КонтрольКВ", "BySwitches", KL_TYPE_BOOL,
                 N_("A travel is confirmed by the limit switch (1) or the starter (0)"),
                 .initial = 1)),
      .outputs = KL_PINS(
          KL_PIN("Открыть", "Open", KL_TYPE_BOOL, N_("To the “open” circuit")),
          KL_PIN("СбросОткрыть", "OpenLeft", KL_TYPE_BOOL,
                 N_("0, to clear the operator’s command to open")),
          KL_PIN("Закрыть", "Close", KL_TYPE_BOOL, N_("To the “close” circuit")),
          KL_PIN("СбросЗакрыть", "CloseLeft", KL_TYPE_BOOL,
                 N_("0, to clear the operator’s command to close")),
          KL_PIN("Ошибка", "Error", KL_TYPE_BOOL, N_("Any error since the last command")),
          KL_PIN("ДолгийХод", "Overtime", KL_TYPE_BOOL, N_("The travel took too long")),
          KL_PIN("НетХода", "Unconfirmed", KL_TYPE_BOOL, N_("The travel was not confirmed")),
          KL_PIN("Самоход", "Stray", KL_TYPE_BOOL, N_("Moved with no command")),
          KL_PIN("ЗапретЗакр", "NoClosing", KL_TYPE_BOOL, N_("Disables the “close” button")),
          KL_PIN("ЗапретОткр", "NoOpening", KL_TYPE_BOOL, N_("Disables the “open” button"))),
      .fields = KL_FIELDS(KL_DRIVE_FIELDS(Fzadv), KL_FIELD(Fzadv, errors, "Ошибки", "Errors",
                                                           KL_TYPE_I16, .bits = error_bits)),
      .state_size = sizeof(Fzadv),
      .bounds =
          KL_BOUNDS(KL_DRIVE_BOUNDS(Fzadv), KL_FLAGS(Fzadv, was_open_asked, had_both_protections)),
      .step = fzadv_step,
      .refuse_number = refuse_number,
  },
  { 0 },
};
