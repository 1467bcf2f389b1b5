/* Sensor types: how a channel's signal becomes a ВА's value, and back. profile.h finds them. */
#pragma once

#include "engine/points/sensor-curve.h"

#include <stdint.h>

/* A 24-bit counter starts again from 0 here. */
#define KL_COUNTER_MODULUS 16777216.0

typedef enum {
  KL_SENSOR_LINEAR,       /* the signal range maps to the scale */
  KL_SENSOR_AVERAGED,     /* likewise: the board has averaged the signal over the cycle */
  KL_SENSOR_THERMOCOUPLE, /* mV to °C */
  KL_SENSOR_RESISTANCE,   /* Ω to °C */
  KL_SENSOR_TRANSMITTER,  /* mA, in proportion to a curve's signal over the scale, to °C */
  KL_SENSOR_COUNTER,      /* all the pulses so far, to the count that the board shows */
  KL_SENSOR_FREQUENCY,    /* Hz to Hz or revolutions a minute */
  KL_SENSOR_PERIOD,       /* Hz to seconds */
  KL_SENSOR_PULSE_LENGTH, /* seconds */
  KL_SENSOR_ACCELERATION, /* Hz/s */
} KlSensorKind;

typedef enum {
  KL_SENSOR_MARKS_OVERFLOW = 1 << 0,
  KL_SENSOR_BREAKS_WHEN_STILL = 1 << 1, /* the pulses have stopped */
  KL_SENSOR_ZERO_WHEN_STILL = 1 << 2,
  KL_SENSOR_BREAKS_ON_JUMP = 1 << 3, /* a fourfold change of frequency */
} KlSensorFlags;

typedef struct {
  int16_t number;
  KlSensorKind kind;
  const char *name; /* untranslated; see kl_sensor_get_name() */
  double low, high; /* the measuring range, in the value's unit; unused by the linear kinds */
  double factor;    /* a curve's signal is multiplied by it; so is a pulse signal, for the value */
  const KlCurve *curve;
  KlSensorFlags flags;
} KlSensorType;

/* From the passport. */
typedef struct {
  double min, max, signal_min, signal_max;
} KlSensorScale;

/* What a channel keeps between cycles, in the state image. It starts as zeros. */
typedef struct {
  double last_signal;
} KlSensorMemory;

typedef enum { KL_SIGNAL_GOOD, KL_SIGNAL_BREAK, KL_SIGNAL_OVERLOAD } KlSignalState;

typedef struct {
  double value; /* of no use unless the signal is good */
  KlSignalState state;
  bool has_overflowed; /* in this reading: the caller sets the mark, and only a program clears it */
} KlSensorReading;

/* Once a cycle. `cold_junction` is in °C and matters only to a thermocouple. `memory` may be NULL
 * for a reading that stands alone. A signal that is not a number is a break. */
KlSensorReading kl_sensor_read(const KlSensorType *type, const KlSensorScale *scale, double signal,
                               double cold_junction, KlSensorMemory *memory);
/* The signal that reads as `value`. */
double kl_sensor_get_signal(const KlSensorType *type, const KlSensorScale *scale, double value,
                            double cold_junction);

/* Whether a reading depends on nothing but the scale's two ranges. */
static inline bool kl_sensor_is_linear(const KlSensorType *type) {
  return type->kind == KL_SENSOR_LINEAR || type->kind == KL_SENSOR_AVERAGED;
}

/* Both are translated. The unit of a linear type is known only for 4 to 20 mA, else it is "". */
const char *kl_sensor_get_name(const KlSensorType *type);
const char *kl_sensor_get_signal_unit(const KlSensorType *type, const KlSensorScale *scale);
