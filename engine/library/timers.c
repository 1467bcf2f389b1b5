#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { IN_SIGNAL = 1, IN_SETTING };
enum { OUT_SIGNAL, OUT_ELAPSED };

/* Far less than a cycle, and more than the rounding error of a computed setting like 9 * 0.1. */
enum { SETTING_SLACK_US = 50 };

typedef struct {
  int64_t start_us, elapsed_us;
  bool is_running, has_expired;
} Timer;

static inline float to_seconds(int64_t duration_us) { return (float)((double)duration_us * 1e-6); }

/* Compared as Вещ32: the setting 0.1 is a little more than 100 ms, but 100 ms rounds to it. */
static inline bool has_reached(int64_t elapsed_us, float setting) {
  return to_seconds(elapsed_us + SETTING_SLACK_US) >= setting;
}

static void on_delay_step(KlCall *call) {
  Timer *self = call->state;
  if (!kl_in_bool(call, IN_SIGNAL)) {
    self->elapsed_us = 0;
    self->is_running = self->has_expired = false;
    kl_out_bool(call, OUT_SIGNAL, false);
    kl_out_f32(call, OUT_ELAPSED, 0);
    return;
  }

  float setting = kl_in_f32(call, IN_SETTING);
  if (!self->has_expired) {
    if (!self->is_running)
      self->start_us = kl_call_now(call);
    self->elapsed_us = kl_call_now(call) - self->start_us;
    self->has_expired = has_reached(self->elapsed_us, setting);
    self->is_running = !self->has_expired;
  }
  bool has_expired = self->has_expired;
  kl_out_f32(call, OUT_ELAPSED,
             has_expired ? (setting > 0 ? setting : 0) : to_seconds(self->elapsed_us));
  kl_out_bool(call, OUT_SIGNAL, has_expired);
  if (G_UNLIKELY(isnan(setting)))
    kl_call_warn(call, _("%s: the delay is not a number"), call->site->name);
}

const KlFunction kl_lib_timers[] = {
  {
      .name_ru = "ТЗ",
      .name_en = "TOn",
      .group = N_("Timers"),
      .section = "12.5",
      .summary = N_("Turns on once its input has been on for a set time."),
      .help = N_("The count starts from 0 in the cycle in which the input rises. When it reaches "
                 "the delay, the output turns on and stays on until the input falls, which resets "
                 "both. A delay of 0 or less turns the output on at once. A delay that is not a "
                 "number never ends, and is logged."),
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("Вход", "Input", KL_TYPE_BOOL, N_("1 runs the timer, 0 resets it")),
          KL_PIN("Задержка", "Delay", KL_TYPE_F32, N_("The delay, in seconds"), .initial = 5)),
      .outputs =
          KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_BOOL, N_("1 once the delay has passed")),
                  KL_PIN("Прошло", "Elapsed", KL_TYPE_F32, N_("Seconds counted, up to the delay"))),
      .fields = KL_FIELDS(
          KL_FIELD(Timer, elapsed_us, "Прошло", "Elapsed", KL_TYPE_I64, .is_duration = true),
          KL_FIELD(Timer, is_running, "Идёт", "Running", KL_TYPE_BOOL),
          KL_FIELD(Timer, has_expired, "Истёк", "Expired", KL_TYPE_BOOL)),
      .state_size = sizeof(Timer),
      .step = on_delay_step,
  },
  { 0 },
};
