#include "engine/points/sensor.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Of the span: 3.6 and 21 mA on a 4 to 20 mA loop, as in NAMUR NE 43. */
#define MARGIN_BELOW 0.025
#define MARGIN_ABOVE 0.0625
/* 3.6 as a 32-bit real is a little under 3.6. */
#define ROUNDING 1e-7
/* A thermocouple made for a furnace is not broken just because the furnace is cold. */
#define COLDEST_AMBIENT (-40.0)
#define JUMP_RATIO 4.0
#define JUMP_LEAST_HZ 4.0

static double map(double x, double from_start, double from_end, double to_start, double to_end) {
  return to_start + (x - from_start) / (from_end - from_start) * (to_end - to_start);
}

static KlSignalState classify_loop(const KlSensorScale *scale, double signal) {
  double low = MIN(scale->signal_min, scale->signal_max);
  double span = fabs(scale->signal_max - scale->signal_min);
  if (signal < low - span * (MARGIN_BELOW + ROUNDING))
    return KL_SIGNAL_BREAK;
  return signal > low + span * (1 + MARGIN_ABOVE + ROUNDING) ? KL_SIGNAL_OVERLOAD : KL_SIGNAL_GOOD;
}

static double get_junction_signal(const KlSensorType *type, double cold_junction) {
  return type->kind == KL_SENSOR_THERMOCOUPLE ? kl_curve_get_junction(type->curve, cold_junction)
                                              : 0;
}

static KlSensorReading read_temperature(const KlSensorType *type, double signal,
                                        double cold_junction) {
  signal += get_junction_signal(type, cold_junction);
  KlSensorReading reading = { .value = kl_curve_solve(type->curve, signal / type->factor) };
  double margin = (type->high - type->low) * MARGIN_BELOW;
  /* An open resistance thermometer reads high, and a shorted one low. */
  bool opens_high = type->kind == KL_SENSOR_RESISTANCE;
  if (reading.value > type->high + margin)
    reading.state = opens_high ? KL_SIGNAL_BREAK : KL_SIGNAL_OVERLOAD;
  else if (reading.value < MIN(type->low, COLDEST_AMBIENT) - margin)
    reading.state = opens_high ? KL_SIGNAL_OVERLOAD : KL_SIGNAL_BREAK;
  return reading;
}

static KlSensorReading read_transmitter(const KlSensorType *type, const KlSensorScale *scale,
                                        double signal) {
  double sensed = map(signal, scale->signal_min, scale->signal_max,
                      kl_curve_get(type->curve, scale->min), kl_curve_get(type->curve, scale->max));
  return (KlSensorReading){ .value = kl_curve_solve(type->curve, sensed),
                            .state = classify_loop(scale, signal) };
}

static KlSensorReading read_counter(const KlSensorType *type, double signal, double last) {
  if (signal < 0)
    return (KlSensorReading){ .state = KL_SIGNAL_BREAK };
  double modulus = type->high + 1;
  /* A recorded signal may be the board's own count, which has already started again. */
  bool has_wrapped = floor(signal / modulus) > floor(last / modulus) || last - signal > modulus / 2;
  return (KlSensorReading){
    .value = fmod(floor(signal), modulus),
    .has_overflowed = has_wrapped && (type->flags & KL_SENSOR_MARKS_OVERFLOW) != 0,
  };
}

static bool is_jump(double hertz, double last) {
  return last > JUMP_LEAST_HZ && (hertz >= last * JUMP_RATIO || hertz * JUMP_RATIO <= last);
}

static KlSensorReading read_frequency(const KlSensorType *type, double hertz, double last) {
  KlSensorReading reading = { .value = hertz * type->factor };
  bool is_still = reading.value < type->low;
  if (hertz < 0 || (is_still && (type->flags & KL_SENSOR_BREAKS_WHEN_STILL) != 0) ||
      ((type->flags & KL_SENSOR_BREAKS_ON_JUMP) != 0 && is_jump(hertz, last)))
    reading.state = KL_SIGNAL_BREAK;
  else if (reading.value > type->high * (1 + ROUNDING))
    reading.state = KL_SIGNAL_OVERLOAD;
  else if (is_still && (type->flags & KL_SENSOR_ZERO_WHEN_STILL) != 0)
    reading.value = 0;
  return reading;
}

static KlSensorReading read_period(const KlSensorType *type, double hertz) {
  bool is_still = hertz * type->high < 1 - ROUNDING;
  KlSensorReading reading = { .value = is_still ? type->high : 1 / hertz };
  if (hertz < 0 || (is_still && (type->flags & KL_SENSOR_BREAKS_WHEN_STILL) != 0))
    reading.state = KL_SIGNAL_BREAK;
  else if (reading.value < type->low * (1 - ROUNDING))
    reading.state = KL_SIGNAL_OVERLOAD;
  return reading;
}

static KlSensorReading convert(const KlSensorType *type, const KlSensorScale *scale, double signal,
                               double cold_junction, double last) {
  switch (type->kind) {
  case KL_SENSOR_LINEAR:
  case KL_SENSOR_AVERAGED:
    return (KlSensorReading){
      .value = map(signal, scale->signal_min, scale->signal_max, scale->min, scale->max),
      .state = classify_loop(scale, signal),
    };
  case KL_SENSOR_THERMOCOUPLE:
  case KL_SENSOR_RESISTANCE:
    return read_temperature(type, signal, cold_junction);
  case KL_SENSOR_TRANSMITTER:
    return read_transmitter(type, scale, signal);
  case KL_SENSOR_COUNTER:
    return read_counter(type, signal, last);
  case KL_SENSOR_FREQUENCY:
    return read_frequency(type, signal, last);
  case KL_SENSOR_PERIOD:
    return read_period(type, signal);
  case KL_SENSOR_PULSE_LENGTH:
    return (KlSensorReading){ .value = signal,
                              .state = signal < 0 ? KL_SIGNAL_BREAK : KL_SIGNAL_GOOD };
  case KL_SENSOR_ACCELERATION:
    return (KlSensorReading){ .value = signal * type->factor };
  }
  g_assert_not_reached();
}

KlSensorReading kl_sensor_read(const KlSensorType *type, const KlSensorScale *scale, double signal,
                               double cold_junction, KlSensorMemory *memory) {
  if (!isfinite(signal))
    return (KlSensorReading){ .state = signal > 0 ? KL_SIGNAL_OVERLOAD : KL_SIGNAL_BREAK };
  KlSensorReading reading =
      convert(type, scale, signal, cold_junction, memory != NULL ? memory->last_signal : 0);
  /* A program may have emptied a range, or spoilt the cold junction. */
  if (!isfinite(reading.value) && reading.state == KL_SIGNAL_GOOD)
    reading.state = KL_SIGNAL_BREAK;
  /* A break lasts until the signal is back, so it is compared with the one before it. */
  if (memory != NULL && (reading.state != KL_SIGNAL_BREAK || signal > 0))
    memory->last_signal = signal;
  return reading;
}

double kl_sensor_get_signal(const KlSensorType *type, const KlSensorScale *scale, double value,
                            double cold_junction) {
  switch (type->kind) {
  case KL_SENSOR_LINEAR:
  case KL_SENSOR_AVERAGED:
    return map(value, scale->min, scale->max, scale->signal_min, scale->signal_max);
  case KL_SENSOR_THERMOCOUPLE:
  case KL_SENSOR_RESISTANCE:
    return kl_curve_get(type->curve, value) * type->factor -
           get_junction_signal(type, cold_junction);
  case KL_SENSOR_TRANSMITTER:
    return map(kl_curve_get(type->curve, value), kl_curve_get(type->curve, scale->min),
               kl_curve_get(type->curve, scale->max), scale->signal_min, scale->signal_max);
  case KL_SENSOR_PERIOD:
    return value == 0 ? 0 : 1 / value;
  case KL_SENSOR_COUNTER:
  case KL_SENSOR_FREQUENCY:
  case KL_SENSOR_PULSE_LENGTH:
  case KL_SENSOR_ACCELERATION:
    return value / type->factor;
  }
  g_assert_not_reached();
}

const char *kl_sensor_get_name(const KlSensorType *type) { return _(type->name); }

const char *kl_sensor_get_signal_unit(const KlSensorType *type, const KlSensorScale *scale) {
  static const char *const units[] = {
    [KL_SENSOR_THERMOCOUPLE] = N_("mV"), [KL_SENSOR_RESISTANCE] = N_("Ω"),
    [KL_SENSOR_TRANSMITTER] = N_("mA"),  [KL_SENSOR_COUNTER] = N_("pulses"),
    [KL_SENSOR_FREQUENCY] = N_("Hz"),    [KL_SENSOR_PERIOD] = N_("Hz"),
    [KL_SENSOR_PULSE_LENGTH] = N_("s"),  [KL_SENSOR_ACCELERATION] = N_("Hz/s"),
  };
  if (kl_sensor_is_linear(type))
    return scale->signal_min == 4 && scale->signal_max == 20 ? _("mA") : "";
  return _(units[type->kind]);
}
