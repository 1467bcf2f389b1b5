/* БУД_3 and БУД_4: the pins around bud-core.c. They differ only in how they pass the two words. */
#include "engine/library/families.h"
#include "engine/library/motors/bud-core.h"

/* БУД_3's pins. БУД_4's second half of the settings moves those after it by one. */
enum {
  IN_SETTINGS = 1,
  IN_TRIP,
  IN_LOCAL,
  IN_LOCAL_ON,
  IN_LOCAL_OFF,
  IN_IS_ON,
  IN_IS_OFF,
  IN_NO_POWER,
  IN_LOGIC_ON,
  IN_LOGIC_OFF,
  IN_REPAIR,
  IN_STANDBY,
  IN_DUTY,
  IN_OPERATOR_ON,
  IN_OPERATOR_OFF,
  IN_ON_INHIBIT,
  IN_OFF_INHIBIT,
  IN_WAIT,
  IN_PULSE,
  IN_RESET,
  IN_STATUS,
};
enum {
  OUT_ON,
  OUT_OPERATOR_ON,
  OUT_OFF,
  OUT_OPERATOR_OFF,
  OUT_REPAIR,
  OUT_STANDBY,
  OUT_DUTY,
  OUT_RESET,
  OUT_STATUS,
};

static KlBudInputs read_signals(const KlCall *call, int shift) {
  return (KlBudInputs){
    .trip = kl_in_bool(call, IN_TRIP + shift),
    .local = kl_in_bool(call, IN_LOCAL + shift),
    .local_on = kl_in_bool(call, IN_LOCAL_ON + shift),
    .local_off = kl_in_bool(call, IN_LOCAL_OFF + shift),
    .is_on = kl_in_bool(call, IN_IS_ON + shift),
    .is_off = kl_in_bool(call, IN_IS_OFF + shift),
    .no_power = kl_in_bool(call, IN_NO_POWER + shift),
    .logic_on = kl_in_bool(call, IN_LOGIC_ON + shift),
    .logic_off = kl_in_bool(call, IN_LOGIC_OFF + shift),
    .repair = kl_in_bool(call, IN_REPAIR + shift),
    .standby = kl_in_bool(call, IN_STANDBY + shift),
    .duty = kl_in_bool(call, IN_DUTY + shift),
    .operator_on = kl_in_bool(call, IN_OPERATOR_ON + shift),
    .operator_off = kl_in_bool(call, IN_OPERATOR_OFF + shift),
    .on_inhibit = kl_in_bool(call, IN_ON_INHIBIT + shift),
    .off_inhibit = kl_in_bool(call, IN_OFF_INHIBIT + shift),
    .reset = kl_in_bool(call, IN_RESET + shift),
  };
}

/* Writes every output but the status word, which it returns. */
static uint32_t run(const KlCall *call, int shift, uint32_t settings, uint32_t status) {
  KlBud *self = call->state;
  KlBudInputs inputs = read_signals(call, shift);
  inputs.wait_s = kl_in_time(call, IN_WAIT + shift, KL_TYPE_F32);
  inputs.pulse_s = kl_in_time(call, IN_PULSE + shift, KL_TYPE_F32);
  inputs.settings = settings;
  inputs.status = kl_bud_mend_status(status);
  if (settings >> KL_OPS_BIT_COUNT != 0)
    kl_call_warn(call, _("%s: the settings 0x%08X have bits above bit 20, which mean nothing"),
                 call->site->name, settings);
  if (inputs.status != status)
    kl_call_warn(call, _("%s: the status word 0x%08X has bits that exclude each other"),
                 call->site->name, status);

  status = kl_bud_step(self, &inputs, kl_call_clock_tick(&self->clock, call));
  kl_out_bool(call, OUT_ON, status & KL_BUD_MASK(KL_BUD_SENDING_ON));
  kl_out_bool(call, OUT_OFF,
              (status & KL_BUD_MASK(KL_BUD_SENDING_OFF)) &&
                  (settings & KL_BUD_MASK(KL_OPS_TWO_OUTPUTS)));
  kl_out_bool(call, OUT_OPERATOR_ON, false);
  for (int pin = OUT_OPERATOR_OFF; pin < OUT_STATUS; pin++)
    kl_out_bool(call, pin, false);
  return status;
}

static void bud3_step(KlCall *call) {
  uint32_t status =
      run(call, 0, (uint32_t)kl_in_i32(call, IN_SETTINGS), (uint32_t)kl_in_i32(call, IN_STATUS));
  kl_out_i32(call, OUT_STATUS, (int32_t)status);
}

static uint32_t join_halves(const KlCall *call, int low_pin) {
  return (uint16_t)kl_in_i16(call, low_pin) |
         ((uint32_t)(uint16_t)kl_in_i16(call, low_pin + 1) << KL_BUD_HIGH_HALF);
}

static void bud4_step(KlCall *call) {
  uint32_t status = run(call, 1, join_halves(call, IN_SETTINGS), join_halves(call, IN_STATUS + 1));
  kl_out_integer(call, OUT_STATUS, KL_TYPE_I16, status);
  kl_out_integer(call, OUT_STATUS + 1, KL_TYPE_I16, status >> KL_BUD_HIGH_HALF);
}

#define LOW_SETTINGS                                                                            \
  KL_BIT(KL_OPS_TWO_SWITCHES, N_("Two limit switches")),                                        \
      KL_BIT(KL_OPS_POWER_SIGNAL, N_("The “no power” input is wired")),                         \
      KL_BIT(KL_OPS_LOCAL_THROUGH_BLOCK, N_("Local control goes through the block")),           \
      KL_BIT(KL_OPS_LOGIC_ON_NEEDS_STANDBY, N_("Logic starts the motor only in standby")),      \
      KL_BIT(KL_OPS_OFF_INHIBIT_SPARES_LOGIC, N_("The stop inhibit blocks only the operator")), \
      KL_BIT(KL_OPS_ON_INHIBIT_SPARES_LOGIC, N_("The start inhibit blocks only the operator")), \
      KL_BIT(KL_OPS_TWO_OUTPUTS, N_("Separate on and off outputs")),                            \
      KL_BIT(KL_OPS_FEEDBACK_ENDS_PULSE, N_("A pulse ends when the motor has obeyed")),         \
      KL_BIT(KL_OPS_LOGIC_ON_ENDS_STANDBY, N_("A start by logic ends standby")),                \
      KL_BIT(KL_OPS_LOGIC_OFF_ENDS_STANDBY, N_("A stop by logic ends standby")),                \
      KL_BIT(KL_OPS_OPERATOR_ON_ENDS_STANDBY, N_("A start by the operator ends standby")),      \
      KL_BIT(KL_OPS_OPERATOR_OFF_ENDS_STANDBY, N_("A stop by the operator ends standby")),      \
      KL_BIT(KL_OPS_TRIP_SENDS_OFF, N_("A trip also sends the off command")),                   \
      KL_BIT(KL_OPS_STANDBY_WITH_SWITCH_FAULT,                                                  \
             N_("Standby is allowed with a limit switch fault")),                               \
      KL_BIT(KL_OPS_STANDBY_WITHOUT_POWER, N_("Standby is allowed with no power")),             \
      KL_BIT(KL_OPS_OPERATOR_OFF_ACKNOWLEDGES,                                                  \
             N_("The operator’s stop acknowledges a trip or a stop by logic"))
#define HIGH_SETTINGS(base)                                                                   \
  KL_BIT(KL_OPS_OPERATOR_ON_ACKNOWLEDGES - (base),                                            \
         N_("The operator’s start acknowledges a start by logic")),                           \
      KL_BIT(KL_OPS_ALWAYS_DIAGNOSE - (base), N_("Diagnose in local control too")),           \
      KL_BIT(KL_OPS_DOUBT_SHOWS_STATE - (base), N_("Switches in doubt: still show a state")), \
      KL_BIT(KL_OPS_DOUBT_SHOWS_FIXED_STATE - (base),                                         \
             N_("Switches in doubt: a fixed state, not the last")),                           \
      KL_BIT(KL_OPS_DOUBT_SHOWS_ON - (base), N_("Switches in doubt: the fixed state is on"))

#define LOW_STATUS                                                                                \
  KL_BIT(KL_BUD_REPAIR, N_("Repair")), KL_BIT(KL_BUD_STANDBY, N_("Standby")),                     \
      KL_BIT(KL_BUD_DUTY, N_("Duty")), KL_BIT(KL_BUD_STOPPING_BY_TRIP, N_("Stopping by a trip")), \
      KL_BIT(KL_BUD_STOPPING_LOCALLY, N_("Stopping locally")),                                    \
      KL_BIT(KL_BUD_STARTING_LOCALLY, N_("Starting locally")),                                    \
      KL_BIT(KL_BUD_STOPPING_BY_LOGIC, N_("Stopping by logic")),                                  \
      KL_BIT(KL_BUD_STARTING_BY_LOGIC, N_("Starting by logic")),                                  \
      KL_BIT(KL_BUD_STOPPING_BY_OPERATOR, N_("Stopping by the operator")),                        \
      KL_BIT(KL_BUD_STARTING_BY_OPERATOR, N_("Starting by the operator")),                        \
      KL_BIT(KL_BUD_NO_POWER, N_("No power")),                                                    \
      KL_BIT(KL_BUD_SWITCH_FAULT, N_("Limit switch fault")),                                      \
      KL_BIT(KL_BUD_STOPPED_BY_TRIP, N_("Stopped by a trip")),                                    \
      KL_BIT(KL_BUD_STOPPED_LOCALLY, N_("Stopped locally")),                                      \
      KL_BIT(KL_BUD_STARTED_LOCALLY, N_("Started locally")),                                      \
      KL_BIT(KL_BUD_STOPPED_BY_LOGIC, N_("Stopped by logic"))
#define HIGH_STATUS(base)                                                                 \
  KL_BIT(KL_BUD_STARTED_BY_LOGIC - (base), N_("Started by logic")),                       \
      KL_BIT(KL_BUD_STOPPED_BY_OPERATOR - (base), N_("Stopped by the operator")),         \
      KL_BIT(KL_BUD_STARTED_BY_OPERATOR - (base), N_("Started by the operator")),         \
      KL_BIT(KL_BUD_STOPPED_UNBIDDEN - (base), N_("Stopped with no command")),            \
      KL_BIT(KL_BUD_STARTED_UNBIDDEN - (base), N_("Started with no command")),            \
      KL_BIT(KL_BUD_TRIP_OVERDUE - (base), N_("The stop by a trip is overdue")),          \
      KL_BIT(KL_BUD_LOCAL_OFF_OVERDUE - (base), N_("The local stop is overdue")),         \
      KL_BIT(KL_BUD_LOCAL_ON_OVERDUE - (base), N_("The local start is overdue")),         \
      KL_BIT(KL_BUD_LOGIC_OFF_OVERDUE - (base), N_("The stop by logic is overdue")),      \
      KL_BIT(KL_BUD_LOGIC_ON_OVERDUE - (base), N_("The start by logic is overdue")),      \
      KL_BIT(KL_BUD_OPERATOR_OFF_OVERDUE - (base), N_("The operator’s stop is overdue")), \
      KL_BIT(KL_BUD_OPERATOR_ON_OVERDUE - (base), N_("The operator’s start is overdue")), \
      KL_BIT(KL_BUD_SENDING_ON - (base), N_("Sending the on command")),                   \
      KL_BIT(KL_BUD_SENDING_OFF - (base), N_("Sending the off command")),                 \
      KL_BIT(KL_BUD_IS_ON - (base), N_("The motor is on")),                               \
      KL_BIT(KL_BUD_IS_OFF - (base), N_("The motor is off"))

static const KlBit settings_bits[] = { LOW_SETTINGS, HIGH_SETTINGS(0), { 0 } };
static const KlBit low_settings_bits[] = { LOW_SETTINGS, { 0 } };
static const KlBit high_settings_bits[] = { HIGH_SETTINGS(KL_BUD_HIGH_HALF), { 0 } };
static const KlBit status_bits[] = { LOW_STATUS, HIGH_STATUS(0), { 0 } };
static const KlBit low_status_bits[] = { LOW_STATUS, { 0 } };
static const KlBit high_status_bits[] = { HIGH_STATUS(KL_BUD_HIGH_HALF), { 0 } };

#define COMMANDS(ROW)                                                                      \
  ROW(KL_BUD_TRIP, N_("Trip")), ROW(KL_BUD_LOGIC_OFF, N_("Stop by logic")),                \
      ROW(KL_BUD_LOGIC_ON, N_("Start by logic")), ROW(KL_BUD_LOCAL_OFF, N_("Local stop")), \
      ROW(KL_BUD_LOCAL_ON, N_("Local start")),                                             \
      ROW(KL_BUD_OPERATOR_OFF, N_("Stop by the operator")),                                \
      ROW(KL_BUD_OPERATOR_ON, N_("Start by the operator"))

static const KlBit request_bits[] = { COMMANDS(KL_BIT), { 0 } };
static const KlBit command_codes[] = { KL_CODE(KL_BUD_NO_COMMAND, N_("None")),
                                       COMMANDS(KL_CODE),
                                       { 0 } };
static const KlBit state_codes[] = { KL_MOTOR_STATE_CODES, { 0 } };

static const KlField fields[] = {
  KL_FIELD(KlBud, process_us, "Время_процесса", "ProcessTime", KL_TYPE_I64, .is_duration = true),
  KL_FIELD(KlBud, pulse_us, "Время_импульса", "PulseTime", KL_TYPE_I64, .is_duration = true),
  KL_FIELD(KlBud, requests, "Команды", "Requests", KL_TYPE_I16, .bits = request_bits),
  KL_FIELD(KlBud, sender, "Выдана", "LastSent", KL_TYPE_I8, .bits = command_codes),
  KL_FIELD(KlBud, failed, "Не_выполнена", "Failed", KL_TYPE_I8, .bits = command_codes),
  KL_FIELD(KlBud, last_state, "Достоверное", "LastKnown", KL_TYPE_I8, .bits = state_codes),
  KL_FIELD(KlBud, is_local, "Признак_МУ", "InLocal", KL_TYPE_BOOL),
  { 0 },
};

/* The manual's sample with two switches, two outputs and local control through the block. */
enum { SAMPLE_SETTINGS = 69 };

static const KlBound bounds[] = {
  KL_CLOCK_BOUNDS(KlBud),
  KL_TIMES(KlBud, process_us, pulse_us),
  KL_RANGE(KlBud, sender, 0, KL_BUD_COMMAND_END - 1),
  KL_RANGE(KlBud, failed, 0, KL_BUD_COMMAND_END - 1),
  KL_FLAG(KlBud, is_local),
  { 0 },
};

#define FED_BY(output) .fed_by = ((output) + 1)
#define SIGNAL(ru, en, ...) KL_PIN(ru, en, KL_TYPE_BOOL, __VA_ARGS__)
#define SHARED_INPUTS                                                                              \
  SIGNAL("Авария", "Trip", N_("The motor’s own protection has tripped (SMA)")),                    \
      SIGNAL("МУ", "Local", N_("Local control: the operator’s commands are ignored")),             \
      SIGNAL("МУ_Вкл", "LocalOn", N_("Start, in local control")),                                  \
      SIGNAL("МУ_Откл", "LocalOff", N_("Stop, in local control")),                                 \
      SIGNAL("Включен", "IsOn", N_("The “motor is on” switch")),                                   \
      SIGNAL("Отключен", "IsOff", N_("The “motor is off” switch, if settings bit 0 is set"),       \
             .initial = 1),                                                                        \
      SIGNAL("Нет_питания", "NoPower", N_("The power is lost, if settings bit 1 is set")),         \
      SIGNAL("ЛЗ_Вкл", "LogicOn", N_("Start, from the program’s logic"), .initial = 1),            \
      SIGNAL("ЛЗ_Откл", "LogicOff", N_("Stop, from the program’s logic")),                         \
      SIGNAL("КО_Ремонт", "Repair", N_("The operator chooses repair, which blocks every command"), \
             FED_BY(OUT_REPAIR)),                                                                  \
      SIGNAL("КО_Резерв", "Standby", N_("The operator chooses standby"), FED_BY(OUT_STANDBY)),     \
      SIGNAL("КО_Работа", "Duty", N_("The operator chooses duty"), FED_BY(OUT_DUTY)),              \
      SIGNAL("КО_Вкл", "OperatorOn", N_("Start, from the operator"), FED_BY(OUT_OPERATOR_ON)),     \
      SIGNAL("КО_Откл", "OperatorOff", N_("Stop, from the operator"), FED_BY(OUT_OPERATOR_OFF)),   \
      SIGNAL("Запрет_вкл", "OnInhibit",                                                            \
             N_("Forbids a start by the operator and, unless settings bit 5 is set, by logic")),   \
      SIGNAL("Запрет_откл", "OffInhibit",                                                          \
             N_("Forbids a stop by the operator and, unless settings bit 4 is set, by logic")),    \
      KL_PIN("Ожидание", "Wait", KL_TYPE_F32,                                                      \
             N_("Seconds that the motor has to obey (Time_Wait); 0 is one cycle"), .initial = 5),  \
      KL_PIN("Импульс", "Pulse", KL_TYPE_F32,                                                      \
             N_("Seconds that an output lasts (Time_Out_CMD); 0 holds it"), .initial = 2),         \
      SIGNAL("Сброс", "Reset", N_("Clears the alarms"), FED_BY(OUT_RESET))
#define CLEARS N_("Always 0: assign it to the variable of the same command")
#define SHARED_OUTPUTS                                                                             \
  SIGNAL("Включить", "On", N_("The on command; with one output, 0 is the off command")),           \
      SIGNAL("КО_Вкл_вых", "OperatorOnOut", CLEARS),                                               \
      SIGNAL("Отключить", "Off", N_("The off command, if settings bit 6 is set")),                 \
      SIGNAL("КО_Откл_вых", "OperatorOffOut", CLEARS),                                             \
      SIGNAL("КО_Ремонт_вых", "RepairOut", CLEARS), SIGNAL("КО_Резерв_вых", "StandbyOut", CLEARS), \
      SIGNAL("КО_Работа_вых", "DutyOut", CLEARS), SIGNAL("Сброс_вых", "ResetOut", CLEARS)

const KlFunction kl_lib_bud3[] = {
  {
      .name_ru = "БУД_3",
      .name_en = "BUD_3",
      .group = N_("Equipment"),
      .section = "14.4",
      .summary = N_("Controls a motor, with duty, standby and repair modes and a status word."),
      .help = N_(
          "Give the status word back in each call: it holds the mode, the process under way, the "
          "alarms and the outputs. With no mode bit it is duty. A trip comes first, then logic, "
          "local control and the operator; of two equals, stop wins. Nothing starts with no power, "
          "and the operator cannot start with a limit switch fault. Outputs are pulses if there "
          "are two and the pulse time is above 0; otherwise they hold, even when overdue. Local "
          "control puts the motor on duty, even from repair; if it goes through the block, it and "
          "its commands wait until the command under way is over. With one output and settings "
          "bit 12 clear, a trip leaves the output on, so the motor restarts unless it is told to "
          "stop.\n\n"
          "Assumed: a new command is sent even if the motor is already there, and ends standby at "
          "once if the settings say so. A held command is repeated when the motor leaves its "
          "state, but once overdue it waits for a reset. A process gives way to a higher priority, "
          "and a start to any stop. A trip withdraws the on output of a pair, and a loss of power "
          "any on output; with no power input, a start under way may pass through both switches "
          "being 0. A trip that sends nothing lets the other stop commands through, and bars "
          "standby but not repair. A stop during a loss of power is no alarm. Only a reset clears "
          "an alarm.\n\n"
          "A time that is negative or not a number counts as 0. Settings bits above 20 are "
          "ignored. Of status bits that exclude each other, repair wins over duty, duty over "
          "standby, off over on, and the process of higher priority. Each of these is logged."),
      .since = { .station = KL_PLATFORM_NEVER, .controller = KL_PLATFORM_VERSION(8, 0) },
      .inputs = KL_PINS(KL_INSTANCE_PIN,
                        KL_PIN("Настройки", "Settings", KL_TYPE_I32, N_("The settings (OPS)"),
                               .initial = SAMPLE_SETTINGS, .bits = settings_bits),
                        SHARED_INPUTS,
                        KL_PIN("Состояние", "Status", KL_TYPE_I32,
                               N_("The status word from the last call"), FED_BY(OUT_STATUS),
                               .bits = status_bits)),
      .outputs =
          KL_PINS(SHARED_OUTPUTS, KL_PIN("Состояние_вых", "StatusOut", KL_TYPE_I32,
                                         N_("The status word (StatusIm)"), .bits = status_bits)),
      .fields = fields,
      .state_size = sizeof(KlBud),
      .bounds = bounds,
      .step = bud3_step,
  },
  {
      .name_ru = "БУД_4",
      .name_en = "BUD_4",
      .group = N_("Equipment"),
      .section = "14.5",
      .summary = N_("Controls a motor as БУД_3 does, with 16-bit words."),
      .help = N_("The same as БУД_3, whose help has the details, with the settings and the status "
                 "word each split in two, low half first. Bit numbers in the help are those of the "
                 "whole word. A half from 32768 to 65535 may be written as it is. The manual’s "
                 "last sample has the halves swapped: write 65535, 3 or 65407, 3."),
      .inputs =
          KL_PINS(KL_INSTANCE_PIN,
                  KL_PIN("Настройки_1", "Settings1", KL_TYPE_I16,
                         N_("Bits 0 to 15 of the settings (OPS_1)"), .initial = SAMPLE_SETTINGS,
                         .bits = low_settings_bits),
                  KL_PIN("Настройки_2", "Settings2", KL_TYPE_I16,
                         N_("Bits 16 to 20 of the settings (OPS_2)"), .bits = high_settings_bits),
                  SHARED_INPUTS,
                  KL_PIN("Состояние_1", "Status1", KL_TYPE_I16,
                         N_("Bits 0 to 15 of the status word from the last call"),
                         FED_BY(OUT_STATUS), .bits = low_status_bits),
                  KL_PIN("Состояние_2", "Status2", KL_TYPE_I16,
                         N_("Bits 16 to 31 of the status word from the last call"),
                         FED_BY(OUT_STATUS + 1), .bits = high_status_bits)),
      .outputs = KL_PINS(SHARED_OUTPUTS,
                         KL_PIN("Состояние_1_вых", "Status1Out", KL_TYPE_I16,
                                N_("Bits 0 to 15 of the status word"), .bits = low_status_bits),
                         KL_PIN("Состояние_2_вых", "Status2Out", KL_TYPE_I16,
                                N_("Bits 16 to 31 of the status word"), .bits = high_status_bits)),
      .fields = fields,
      .state_size = sizeof(KlBud),
      .bounds = bounds,
      .step = bud4_step,
  },
  { 0 },
};
