/* The columns of the variable table by name, and where in a passport each goes. */
#pragma once

#include "engine/points/point-columns.h"

typedef enum {
  NAME,
  POSITION,
  DESCRIPTION,
  UNIT,
  POINT_NUMBER,
  LOCATION,
  INITIAL,
  BOARD, /* from here on, numbers with a field of their own */
  INPUT,
  SENSOR,
  SCALE_MIN,
  SCALE_MAX,
  SIGNAL_MIN,
  SIGNAL_MAX,
  LOW_TRIP,
  LOW_ALARM, /* these four are in ascending order, like the KlLimit flags */
  LOW_WARNING,
  HIGH_WARNING,
  HIGH_ALARM,
  HIGH_TRIP,
  HYSTERESIS,
  DEBOUNCE_MODE,
  DEBOUNCE_TIME,
  FALL_LIMIT,
  RISE_LIMIT,
  COLD_JUNCTION,
  REPLACEMENT,
  OFF_POLL,
  SECOND_VALUE,
  REGULATOR,
  MEASUREMENT,
  SET_POINT,
  AUTOMATIC,
  GAIN,
  INTEGRAL_TIME,
  DERIVATIVE_TIME,
  DEVIATION_LOW,
  DEVIATION_HIGH,
  ACTUATOR_LOW,
  ACTUATOR_HIGH,
  FEEDBACK,
  TRAVEL_TIME,
  MIN_PULSE,
  COLUMN_COUNT,
} Column;

G_STATIC_ASSERT((int)POINT_NUMBER == KL_POINT_COLUMN_POINT);

/* The kinds of point that a column does not apply to. */
typedef enum {
  FOR_ALL = 0,
  FOR_ANALOG = ~KL_ANALOG_KINDS,
  FOR_ANALOG_INPUT = ~(1 << KL_POINT_ANALOG_INPUT),
  FOR_DISCRETE_INPUT = ~(1 << KL_POINT_DISCRETE_INPUT),
  FOR_INPUT = FOR_ANALOG_INPUT & FOR_DISCRETE_INPUT,
  FOR_MANUAL_INPUT = ~(1 << KL_POINT_MANUAL_INPUT),
  FOR_ANALOG_OUTPUT = ~(1 << KL_POINT_ANALOG_OUTPUT),
} Audience;

typedef struct {
  const char *headings[8];
  Audience audience;
  uint32_t offset;
  KlType type;
  double least, most;
} KlPointColumn;

extern const KlPointColumn kl_point_columns[COLUMN_COUNT];
