/* The PID regulator as a library block. */
#include "engine/base/pid.h"
#include "engine/library/families.h"
#include "engine/library/timing.h"

enum {
  IN_SET_POINT = 1,
  IN_MEASUREMENT,
  IN_GAIN,
  IN_INTEGRAL_TIME,
  IN_DERIVATIVE_TIME,
  IN_MINIMUM,
  IN_MAXIMUM,
  IN_MANUAL,
  IN_MANUAL_VALUE,
};
enum { OUT_CONTROL, OUT_AT_MINIMUM, OUT_AT_MAXIMUM };

typedef struct {
  KlCallClock clock;
  KlPid pid;
} Regulator;

/* Blames the first bad input among those from `first` to `last`, or else the limits' order. */
static void warn_of_bad_input(const KlCall *call, int first, int last) {
  for (int pin = first; pin <= last; pin++) {
    if (pin == IN_MANUAL)
      continue;
    float value = kl_in_f32(call, pin);
    if (!isfinite(value)) {
      kl_call_warn_not_finite(call, pin);
      return;
    }
    if (value < 0 && (pin == IN_INTEGRAL_TIME || pin == IN_DERIVATIVE_TIME)) {
      kl_call_warn_bad_time(call, pin);
      return;
    }
  }
  kl_call_warn(call, _("%s: no number lies between the limits"), call->site->name);
}

static void pid_step(KlCall *call) {
  Regulator *self = call->state;
  double interval = (double)kl_call_clock_tick(&self->clock, call) / G_USEC_PER_SEC;
  const KlPidSettings settings = {
    .gain = kl_in_f32(call, IN_GAIN),
    .integral_time = kl_in_f32(call, IN_INTEGRAL_TIME),
    .derivative_time = kl_in_f32(call, IN_DERIVATIVE_TIME),
    .minimum = kl_in_f32(call, IN_MINIMUM),
    .maximum = kl_in_f32(call, IN_MAXIMUM),
  };
  if (kl_in_bool(call, IN_MANUAL)) {
    if (!kl_pid_track(&self->pid, &settings, kl_in_f32(call, IN_MANUAL_VALUE)))
      warn_of_bad_input(call, IN_MINIMUM, IN_MANUAL_VALUE);
  } else if (!kl_pid_control(&self->pid, &settings, kl_in_f32(call, IN_SET_POINT),
                             kl_in_f32(call, IN_MEASUREMENT), interval)) {
    warn_of_bad_input(call, IN_SET_POINT, IN_MAXIMUM);
  }
  float output = (float)self->pid.output;
  kl_out_f32(call, OUT_CONTROL, output);
  kl_out_bool(call, OUT_AT_MINIMUM, output <= settings.minimum);
  kl_out_bool(call, OUT_AT_MAXIMUM, output >= settings.maximum);
}

const KlFunction kl_lib_regulators[] = {
  {
      .name_ru = "ПИД",
      .name_en = "PID",
      .group = KL_GROUP_DYNAMICS,
      .summary = N_("A PID regulator with anti-windup and bumpless transfer."),
      .help = N_("The output is K·(e + ∫e dt / Ti − Td·dm/dt), where m is the measurement and e "
                 "the set point less m. The derivative is filtered with a time constant of Td/10, "
                 "and ignores the set point. The integral never pushes the output past a limit, "
                 "so it does not wind up. Changing K, Ti or Td does not make the output jump, and "
                 "after manual mode control goes on from the manual value. To enter manual mode "
                 "without a bump too, give the variable that takes the output as the manual "
                 "value, and let the operator write to it. While an input in use is infinite or "
                 "not a number, a time is negative or the limits cross, the output holds, and "
                 "that is logged. To leave out both the instance number and the last inputs, "
                 "keep the number's place empty."),
      .fidelity = KL_FIDELITY_EXTENSION,
      .since = { .station = KL_PLATFORM_NEVER, .controller = KL_PLATFORM_NEVER },
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("Задание", "SetPoint", KL_TYPE_F32, N_("The value wanted"), .initial = 50),
          KL_PIN("Измерение", "Measurement", KL_TYPE_F32, N_("The value measured"), .initial = 40),
          KL_PIN("Кп", "Gain", KL_TYPE_F32,
                 N_("The gain K; negative if more output lowers the measurement"), .initial = 2),
          KL_PIN("Ти", "IntegralTime", KL_TYPE_F32, N_("Ti, in seconds; 0 for no integral action"),
                 .initial = 5),
          KL_PIN("Тд", "DerivativeTime", KL_TYPE_F32,
                 N_("Td, in seconds; 0 for no derivative action"), .flags = KL_PIN_OPTIONAL),
          KL_PIN("Минимум", "Minimum", KL_TYPE_F32, N_("The lower limit of the output"),
                 .flags = KL_PIN_OPTIONAL),
          KL_PIN("Максимум", "Maximum", KL_TYPE_F32, N_("The upper limit of the output"),
                 .flags = KL_PIN_OPTIONAL, .initial = 100),
          KL_PIN("Ручной", "Manual", KL_TYPE_BOOL, N_("1 for manual mode, 0 for automatic"),
                 .flags = KL_PIN_OPTIONAL),
          KL_PIN("Ручное_значение", "ManualValue", KL_TYPE_F32, N_("The output in manual mode"),
                 .flags = KL_PIN_OPTIONAL)),
      .outputs = KL_PINS(
          KL_PIN("Выход", "Output", KL_TYPE_F32, N_("The control signal, between the limits")),
          KL_PIN("На_минимуме", "AtMinimum", KL_TYPE_BOOL, N_("1 at the lower limit")),
          KL_PIN("На_максимуме", "AtMaximum", KL_TYPE_BOOL, N_("1 at the upper limit"))),
      .fields = KL_FIELDS(
          KL_FIELD(Regulator, pid.proportional, "Пропорциональная", "Proportional", KL_TYPE_F64),
          KL_FIELD(Regulator, pid.integral, "Интегральная", "Integral", KL_TYPE_F64),
          KL_FIELD(Regulator, pid.derivative, "Дифференциальная", "Derivative", KL_TYPE_F64),
          KL_FIELD(Regulator, pid.slope, "Скорость", "Slope", KL_TYPE_F64),
          KL_FIELD(Regulator, pid.is_tracking, "Слежение", "Tracking", KL_TYPE_BOOL)),
      .state_size = sizeof(Regulator),
      .bounds = KL_BOUNDS(KL_CLOCK_BOUNDS(Regulator), KL_PID_BOUNDS(Regulator)),
      .step = pid_step,
  },
  { 0 },
};
