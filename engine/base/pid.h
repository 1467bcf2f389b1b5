/* The PID law, K·(e + ∫e dt / Ti − Td·d(measurement)/dt), where e is set point − measurement. */
#pragma once

#include "engine/base/memory.h"

typedef struct {
  double gain;                           /* negative for reverse action */
  double integral_time, derivative_time; /* seconds; 0 turns that action off */
  double minimum, maximum;               /* of the output */
} KlPidSettings;

/* Starts as zeros, and holds no pointers. */
typedef struct {
  double output;
  double proportional, integral, derivative; /* the terms; the integral is also the bias */
  double measurement, slope;                 /* the last sample; its filtered change a second */
  double gain, derivative_time;              /* as the terms were computed */
  bool has_measurement, has_controlled;
  bool is_tracking; /* the output was set from outside, and control must go on from there */
} KlPid;

/* Of a structure with a member `pid`. */
#define KL_PID_BOUNDS(State) KL_FLAGS(State, pid.has_measurement, pid.is_tracking)

/* One step of automatic control, `interval` seconds after the last step of either kind. The output
 * does not jump when control resumes or the tuning changes, and the integral does not wind up.
 * Returns false, and the output holds, if anything is not finite, a time is negative or the limits
 * cross. */
bool kl_pid_control(KlPid *pid, const KlPidSettings *settings, double set_point, double measurement,
                    double interval);

/* One step in which the output is given, as in manual mode; it is still kept between the limits.
 * Returns false, and the output holds, if it or a limit is not finite, or the limits cross. */
bool kl_pid_track(KlPid *pid, const KlPidSettings *settings, double output);
