/* The regulator of an АВ. The manuals at hand only name it: docs/variables.md has what we assume.
 */
#include "engine/points/database-private.h"

#include <math.h>

static KlRegulatorMemory *get_memory(const KlVisit *visit) {
  return (KlRegulatorMemory *)(void *)(visit->memory + 1);
}

static double get_span(const KlPassport *passport) {
  return fabs((double)passport->max - passport->min);
}

static double get_low(const KlPassport *passport) { return MIN(passport->min, passport->max); }

/* NULL unless the link names a ВА whose value can be used. */
static const KlPassport *follow_sound(const KlVisit *visit, int16_t link) {
  const KlPassport *linked = kl_visit_follow(visit, link);
  return linked != NULL && !kl_passport_is_bad(linked) && isfinite(linked->analog) ? linked : NULL;
}

void kl_regulator_read_position(const KlVisit *visit) {
  KlPassport *passport = visit->passport;
  KlRegulator *regulator = &passport->regulator;
  const KlPassport *feedback = follow_sound(visit, regulator->feedback);
  if (feedback != NULL && get_span(feedback) > 0) {
    double part = (feedback->analog - get_low(feedback)) / get_span(feedback);
    regulator->position = (float)(get_low(passport) + part * get_span(passport));
  } else if (regulator->type != KL_REGULATOR_PULSE || !get_memory(visit)->has_started ||
             !isfinite(regulator->position)) {
    /* Nothing tells where a pulsed actuator starts but the table. */
    const KlPointRow *row = visit->point->placed.row;
    bool is_pulsed = regulator->type == KL_REGULATOR_PULSE && row != NULL;
    regulator->position = is_pulsed ? row->passport.analog : passport->analog;
  }
}

/* Returns the direction in which it presses against an end of the scale, or 0. */
static int control(const KlVisit *visit, double seconds) {
  KlPassport *passport = visit->passport;
  const KlRegulator *regulator = &passport->regulator;
  KlPid *pid = &get_memory(visit)->pid;
  const KlPassport *measured = follow_sound(visit, regulator->measurement);
  KlPidSettings settings = { .integral_time = regulator->integral_time,
                             .derivative_time = regulator->derivative_time,
                             .minimum = get_low(passport),
                             .maximum = MAX(passport->min, passport->max) };
  bool is_controlling = regulator->is_automatic && measured != NULL;
  if (is_controlling) {
    settings.gain = regulator->gain * get_span(passport) / get_span(measured);
    is_controlling =
        kl_pid_control(pid, &settings, regulator->set_point, measured->analog, seconds);
  } else {
    kl_pid_track(pid, &settings, passport->analog);
  }
  passport->analog = (float)pid->output;
  if (is_controlling && pid->output >= settings.maximum && pid->proportional > 0)
    return 1;
  return is_controlling && pid->output <= settings.minimum && pid->proportional < 0 ? -1 : 0;
}

/* The direction that takes the actuator nearer to the output, or 0 if a pulse would not. */
static int choose_direction(const KlVisit *visit, int moving, double speed, double seconds) {
  const KlRegulator *regulator = &visit->passport->regulator;
  double run = (double)get_memory(visit)->pulse_us / G_USEC_PER_SEC;
  if (moving != 0 && (float)run < regulator->min_pulse)
    return moving;
  double needed = ((double)visit->passport->analog - regulator->position) / speed;
  if (moving != 0)
    return needed * moving > seconds / 2 ? moving : 0;
  if (!(fabs(needed) >= fmax(regulator->min_pulse, seconds)))
    return 0;
  return needed > 0 ? 1 : -1;
}

static void pulse(const KlVisit *visit, int pressing, double seconds) {
  KlPassport *passport = visit->passport;
  KlRegulator *regulator = &passport->regulator;
  KlRegulatorMemory *memory = get_memory(visit);
  double speed = get_span(passport) / regulator->travel_time;
  int moving = regulator->more - regulator->less;
  int direction = 0;
  if (speed > 0 && isfinite(speed)) {
    direction = choose_direction(visit, moving, speed, seconds);
    /* A reckoned position drifts, so the actuator is run on to its own end stop. */
    if (direction == 0 && moving != -pressing && follow_sound(visit, regulator->feedback) == NULL)
      direction = pressing;
    double position = regulator->position + direction * speed * seconds;
    regulator->position =
        (float)CLAMP(position, get_low(passport), get_low(passport) + get_span(passport));
  }
  memory->pulse_us = direction != 0 ? memory->pulse_us + kl_visit_get_period_us(visit) : 0;
  regulator->less = direction < 0;
  regulator->more = direction > 0;
}

/* The output starts where it is: at the actuator's own position, if nobody has given another. */
static void start(const KlVisit *visit) {
  KlPassport *passport = visit->passport;
  KlRegulatorMemory *memory = get_memory(visit);
  const KlPointRow *row = visit->point->placed.row;
  if (passport->regulator.type == KL_REGULATOR_PULSE && !visit->memory->is_set && row != NULL &&
      passport->analog == row->passport.analog)
    passport->analog = passport->regulator.position;
  memory->pid.output = memory->pid.integral = isfinite(passport->analog) ? passport->analog : 0;
  memory->has_started = true;
}

void kl_regulator_step(const KlVisit *visit) {
  KlRegulator *regulator = &visit->passport->regulator;
  if (regulator->type != KL_REGULATOR_PULSE)
    regulator->less = regulator->more = false;
  if (regulator->type != KL_REGULATOR_ANALOG && regulator->type != KL_REGULATOR_PULSE) {
    get_memory(visit)->pid.output = visit->passport->analog;
    get_memory(visit)->pid.is_tracking = true;
    return;
  }
  if (!get_memory(visit)->has_started)
    start(visit);
  double seconds = (double)kl_visit_get_period_us(visit) / G_USEC_PER_SEC;
  int pressing = control(visit, seconds);
  if (regulator->type == KL_REGULATOR_PULSE)
    pulse(visit, pressing, seconds);
}
