/* What the motor blocks share. */
#pragma once

#include "engine/library/timing.h"

/* Where a motor is, or where a command sends it. */
typedef enum { KL_MOTOR_UNKNOWN, KL_MOTOR_OFF, KL_MOTOR_ON } KlMotorState;

#define KL_MOTOR_STATE_CODES                                               \
  KL_CODE(KL_MOTOR_UNKNOWN, N_("None")), KL_CODE(KL_MOTOR_OFF, N_("Off")), \
      KL_CODE(KL_MOTOR_ON, N_("On"))

static inline KlMotorState kl_motor_state_from_switches(bool is_on, bool is_off) {
  if (is_on == is_off)
    return KL_MOTOR_UNKNOWN;
  return is_on ? KL_MOTOR_ON : KL_MOTOR_OFF;
}

static inline KlMotorState kl_motor_opposite(KlMotorState state) {
  return state == KL_MOTOR_ON ? KL_MOTOR_OFF : KL_MOTOR_ON;
}

/* Even a time of 0 lasts until the next cycle: no motor answers sooner. */
static inline bool kl_motor_time_is_up(int64_t elapsed_us, double seconds) {
  return elapsed_us > 0 && (double)(elapsed_us + KL_SETTING_SLACK_US) >=
                               kl_setting_to_us(seconds, G_TIME_SPAN_SECOND);
}
