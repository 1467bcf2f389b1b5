/* The blocks that start a standby pump: AVR_C2 by trip or pressure, AVR_U2 by level. */
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

enum { PUMP_COUNT = 2 };

static void warn_of_both_positions(const KlCall *call, int pump) {
  kl_call_warn(call, _("%s: pump %d is sent to work and to repair at once; it stays in repair"),
               call->site->name, pump + 1);
}

/* AVR_C2 has these pins for each pump in turn, after the instance number. */
enum { IN_TO_SERVICE, IN_LOW_PRESSURE, IN_RUNNING, IN_TRIPPED, IN_TO_REPAIR, INPUTS_PER_PUMP };
enum { OUT_ALARM, OUT_COMMAND, OUTPUTS_PER_PUMP };

enum { POSITION_UNSET, POSITION_SERVICE, POSITION_REPAIR };

typedef struct {
  int8_t position;
  bool has_taken_over;
} Pump;

typedef struct {
  Pump pumps[PUMP_COUNT];
} Standby;

static bool read_pump(const KlCall *call, int pump, int signal) {
  return kl_in_bool(call, 1 + pump * INPUTS_PER_PUMP + signal);
}

static void update_position(Standby *self, const KlCall *call, int pump) {
  bool to_service = read_pump(call, pump, IN_TO_SERVICE);
  bool to_repair = read_pump(call, pump, IN_TO_REPAIR);
  if (to_service && to_repair)
    warn_of_both_positions(call, pump);
  if (to_repair)
    self->pumps[pump].position = POSITION_REPAIR;
  else if (to_service)
    self->pumps[pump].position = POSITION_SERVICE;
}

/* A pump at rest has no pressure, and one under repair may signal anything. */
static bool has_failed(const Standby *self, const KlCall *call, int pump) {
  return self->pumps[pump].position != POSITION_REPAIR &&
         (read_pump(call, pump, IN_TRIPPED) ||
          (read_pump(call, pump, IN_RUNNING) && read_pump(call, pump, IN_LOW_PRESSURE)));
}

static void back_up_other(Standby *self, const KlCall *call, int pump) {
  Pump *standby = &self->pumps[pump];
  bool is_armed = standby->position == POSITION_SERVICE && !read_pump(call, pump, IN_TRIPPED);
  bool is_running = read_pump(call, pump, IN_RUNNING);
  bool must_start = is_armed && !is_running && has_failed(self, call, 1 - pump);
  standby->has_taken_over = must_start || (standby->has_taken_over && is_armed && is_running);
  kl_out_bool(call, pump * OUTPUTS_PER_PUMP + OUT_ALARM, standby->has_taken_over);
  kl_out_bool(call, pump * OUTPUTS_PER_PUMP + OUT_COMMAND, must_start);
}

static void by_failure_step(KlCall *call) {
  for (int pump = 0; pump < PUMP_COUNT; pump++)
    update_position(call->state, call, pump);
  for (int pump = 0; pump < PUMP_COUNT; pump++)
    back_up_other(call->state, call, pump);
}

/* AVR_U2 has a pair of inputs and a pair of outputs for each pump, then the common inputs. */
enum { IN_DUTY, IN_REPAIR, PAIR };
enum { IN_AUTO = PUMP_COUNT * PAIR, IN_LOW_LEVEL, IN_FIRST_LEVEL, IN_SECOND_LEVEL };
enum { OUT_START, OUT_STOP };

static void by_level_step(KlCall *call) {
  bool is_automatic = kl_in_bool(call, IN_AUTO), is_low = kl_in_bool(call, IN_LOW_LEVEL);
  for (int pump = 0; pump < PUMP_COUNT; pump++) {
    bool is_duty = kl_in_bool(call, pump * PAIR + IN_DUTY);
    bool is_in_repair = kl_in_bool(call, pump * PAIR + IN_REPAIR);
    bool is_needed = is_automatic && kl_in_bool(call, is_duty ? IN_FIRST_LEVEL : IN_SECOND_LEVEL);
    if (is_needed && is_low)
      kl_call_warn(call, _("%s: the level is both low and high; the pumps are stopped"),
                   call->site->name);
    if (is_automatic && is_duty && is_in_repair)
      warn_of_both_positions(call, pump);
    kl_out_bool(call, pump * PAIR + OUT_START, is_needed && !is_low && !is_in_repair);
    kl_out_bool(call, pump * PAIR + OUT_STOP, is_automatic && is_low);
  }
}

static const KlBit positions[] = {
  KL_CODE(POSITION_UNSET, N_("Not yet in service")),
  KL_CODE(POSITION_SERVICE, N_("In service")),
  KL_CODE(POSITION_REPAIR, N_("Under repair")),
  { 0 },
};

#define FAILURE_INPUTS(n, is_running)                                                \
  KL_PIN("В_работу" #n, "ToService" #n, KL_TYPE_BOOL,                                \
         N_("1 puts the pump in service, so that it may be started"), .initial = 1), \
      KL_PIN("Давление_мало" #n, "LowPressure" #n, KL_TYPE_BOOL,                     \
             N_("The pump’s discharge pressure is low")),                            \
      KL_PIN("Включён" #n, "Running" #n, KL_TYPE_BOOL, N_("The pump is running"),    \
             .initial = (is_running)),                                               \
      KL_PIN("Авария" #n, "Tripped" #n, KL_TYPE_BOOL, N_("The pump has tripped")),   \
      KL_PIN("В_ремонт" #n, "ToRepair" #n, KL_TYPE_BOOL, N_("1 takes the pump out for repair"))
#define START_PIN(n) KL_PIN("Пуск" #n, "Start" #n, KL_TYPE_BOOL, N_("Start the pump"))
#define FAILURE_OUTPUTS(n)                                                                       \
  KL_PIN("Сигнал" #n, "Alarm" #n, KL_TYPE_BOOL, N_("The pump has been started as the standby")), \
      START_PIN(n)
#define PUMP_FIELDS(n)                                                                \
  KL_FIELD(Standby, pumps[(n)-1].position, "Положение" #n, "Position" #n, KL_TYPE_I8, \
           .bits = positions),                                                        \
      KL_FIELD(Standby, pumps[(n)-1].has_taken_over, "Сработал" #n, "TookOver" #n, KL_TYPE_BOOL)

#define LEVEL_INPUTS(n, is_duty)                                                              \
  KL_PIN("Рабочий" #n, "Duty" #n, KL_TYPE_BOOL, N_("1 for the duty pump, 0 for the standby"), \
         .initial = (is_duty)),                                                               \
      KL_PIN("Ремонт" #n, "Repair" #n, KL_TYPE_BOOL, N_("The pump is under repair"))
#define LEVEL_OUTPUTS(n) \
  START_PIN(n), KL_PIN("Стоп" #n, "Stop" #n, KL_TYPE_BOOL, N_("Stop the pump"))

#define SINCE_CONTROLLER_7_0 \
  { .station = KL_PLATFORM_NEVER, .controller = KL_PLATFORM_VERSION(7, 0) }

const KlFunction kl_lib_standby[] = {
  {
      .name_en = "AVR_C2",
      .group = N_("Equipment"),
      .section = "14.1",
      .summary = N_("Starts one of two network pumps when the other trips or loses pressure."),
      .help = N_("The manual gives the logic only in a missing figure, so all this is assumed. A "
                 "pump is in service from a 1 on its service input until a 1 on its repair input; "
                 "given both, it is under repair, and that is logged. A pump has failed if it has "
                 "tripped, or runs with low pressure; the signals of one under repair are ignored. "
                 "While a pump has failed, the other is told to start, if it is in service, at "
                 "rest and not tripped. The command ends when it runs. Its alarm comes with the "
                 "command, and holds until it stops, trips or goes to repair. The block never "
                 "stops a pump and has no delay: pass the pressure signal through a timer, so "
                 "that a pump has time to build up its head."),
      .fidelity = KL_FIDELITY_RECONSTRUCTED,
      .since = SINCE_CONTROLLER_7_0,
      .inputs = KL_PINS(KL_INSTANCE_PIN, FAILURE_INPUTS(1, 1), FAILURE_INPUTS(2, 0)),
      .outputs = KL_PINS(FAILURE_OUTPUTS(1), FAILURE_OUTPUTS(2)),
      .fields = KL_FIELDS(PUMP_FIELDS(1), PUMP_FIELDS(2)),
      .state_size = sizeof(Standby),
      .bounds = KL_BOUNDS(KL_FLAG(Standby, pumps[0].has_taken_over),
                          KL_FLAG(Standby, pumps[1].has_taken_over)),
      .step = by_failure_step,
  },
  {
      .name_en = "AVR_U2",
      .group = N_("Equipment"),
      .section = "14.2",
      .summary = N_("Switches a duty and a standby drain pump by three level switches."),
      .help = N_("In automatic mode the duty pump is started at the first level, the standby at "
                 "the second, and both are stopped at the low level. Out of it, every output is 0. "
                 "The block has no memory: a command lasts as long as its level signal, and the "
                 "starter must hold the pump on between the levels. A pump under repair is never "
                 "started, and it is assumed that the standby does not take its place at the first "
                 "level. Repair wins over duty, and the low level over a higher one; both "
                 "contradictions are logged."),
      .since = SINCE_CONTROLLER_7_0,
      .inputs = KL_PINS(
          LEVEL_INPUTS(1, 1), LEVEL_INPUTS(2, 0),
          KL_PIN("Автомат", "Auto", KL_TYPE_BOOL, N_("1 for automatic mode, 0 for remote control"),
                 .initial = 1),
          KL_PIN("Нижний", "LowLevel", KL_TYPE_BOOL, N_("The level has fallen to the low mark")),
          KL_PIN("Первый", "FirstLevel", KL_TYPE_BOOL, N_("The level has risen to the first mark"),
                 .initial = 1),
          KL_PIN("Второй", "SecondLevel", KL_TYPE_BOOL,
                 N_("The level has risen to the second mark"))),
      .outputs = KL_PINS(LEVEL_OUTPUTS(1), LEVEL_OUTPUTS(2)),
      .step = by_level_step,
  },
  { 0 },
};
