#include "engine/base/pid.h"

#include <float.h>
#include <glib.h>
#include <math.h>

/* The derivative time over its filter's time constant: noise is amplified at most this much. */
enum { DERIVATIVE_FILTER_RATIO = 10 };

static bool has_sound_limits(const KlPidSettings *settings) {
  return isfinite(settings->minimum) && isfinite(settings->maximum) &&
         settings->minimum <= settings->maximum;
}

static bool is_time(double seconds) { return isfinite(seconds) && seconds >= 0; }

static double limit(const KlPidSettings *settings, double output) {
  return CLAMP(output, settings->minimum, settings->maximum);
}

/* Exact for a measurement that moves in a straight line between samples. It uses the old tuning,
 * so that compute_terms() can tell what the output would have been. */
static void follow_slope(KlPid *pid, double measurement, double interval) {
  double derivative_time = pid->derivative_time;
  if (!pid->has_measurement || derivative_time == 0) {
    pid->slope = 0;
  } else if (interval > 0) {
    double slope = (measurement - pid->measurement) / interval;
    double gap = (pid->slope - slope) * exp(-interval * DERIVATIVE_FILTER_RATIO / derivative_time);
    /* Subnormal numbers are slow. */
    pid->slope = fabs(gap) < DBL_MIN ? slope : slope + gap;
  } else {
    return;
  }
  pid->measurement = measurement;
  pid->has_measurement = true;
}

/* The integral takes up whatever would otherwise make the output jump. */
static void compute_terms(KlPid *pid, const KlPidSettings *settings, double error) {
  double as_tuned_before = pid->gain * error - pid->gain * pid->derivative_time * pid->slope;
  bool is_retuned =
      settings->gain != pid->gain || settings->derivative_time != pid->derivative_time;
  pid->gain = settings->gain;
  pid->derivative_time = settings->derivative_time;
  pid->proportional = pid->gain * error;
  pid->derivative = 0 - pid->gain * pid->derivative_time * pid->slope;
  if (pid->is_tracking)
    pid->integral = pid->output - (pid->proportional + pid->derivative);
  else if (is_retuned && pid->has_controlled)
    pid->integral += as_tuned_before - (pid->proportional + pid->derivative);
  pid->is_tracking = false;
  pid->has_controlled = true;
}

static void integrate(KlPid *pid, const KlPidSettings *settings, double interval) {
  /* The integrals at which the output meets its limits. */
  double lowest = settings->minimum - (pid->proportional + pid->derivative);
  double highest = settings->maximum - (pid->proportional + pid->derivative);
  if (settings->integral_time == 0) {
    /* Nothing else would wear off a bias taken up from a wild sample. One of 0 is always sound. */
    pid->integral = CLAMP(pid->integral, fmin(fmin(lowest, settings->minimum), 0),
                          fmax(fmax(highest, settings->maximum), 0));
    return;
  }
  double integral = pid->integral + pid->proportional * interval / settings->integral_time;
  /* It may take the output to a limit, but never push it further. */
  integral = CLAMP(integral, MIN(lowest, pid->integral), MAX(highest, pid->integral));
  /* Nor may it stay beyond a limit that has moved in. */
  pid->integral = CLAMP(integral, MIN(lowest, settings->minimum), MAX(highest, settings->maximum));
}

/* The next sample has no neighbour to take a slope from. */
static void skip_sample(KlPid *pid, const KlPidSettings *settings) {
  pid->has_measurement = false;
  if (has_sound_limits(settings))
    pid->output = limit(settings, pid->output);
}

bool kl_pid_control(KlPid *pid, const KlPidSettings *settings, double set_point, double measurement,
                    double interval) {
  if (!has_sound_limits(settings) || !is_time(settings->integral_time) ||
      !is_time(settings->derivative_time) || !is_time(interval)) {
    skip_sample(pid, settings);
    return false;
  }
  KlPid next = *pid;
  follow_slope(&next, measurement, interval);
  compute_terms(&next, settings, set_point - measurement);
  integrate(&next, settings, interval);
  /* A bad gain, set point or measurement shows here, as does an overflow. */
  double sum = next.proportional + next.derivative + next.integral;
  if (!isfinite(sum)) {
    skip_sample(pid, settings);
    return false;
  }
  next.output = limit(settings, sum);
  *pid = next;
  return true;
}

bool kl_pid_track(KlPid *pid, const KlPidSettings *settings, double output) {
  bool is_sound = isfinite(output) && has_sound_limits(settings);
  if (is_sound)
    pid->output = output;
  pid->is_tracking = true;
  skip_sample(pid, settings);
  return is_sound;
}
