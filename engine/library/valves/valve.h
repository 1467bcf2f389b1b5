/* What all the valve blocks share. */
#pragma once

#include "engine/library/timing.h"

typedef enum { KL_DIRECTION_NONE, KL_DIRECTION_OPEN, KL_DIRECTION_CLOSE } KlDirection;

typedef enum {
  KL_VALVE_UNKNOWN, /* the limit switches show both ends at once */
  KL_VALVE_OPEN,
  KL_VALVE_CLOSED,
  KL_VALVE_MIDDLE,
} KlValvePosition;

extern const KlBit kl_direction_codes[], kl_valve_position_codes[];

/* None if both or neither. */
static inline KlDirection kl_direction_of(bool opens, bool closes) {
  return opens == closes ? KL_DIRECTION_NONE : opens ? KL_DIRECTION_OPEN : KL_DIRECTION_CLOSE;
}

static inline KlDirection kl_direction_reverse(KlDirection direction) {
  return kl_direction_of(direction == KL_DIRECTION_CLOSE, direction == KL_DIRECTION_OPEN);
}

static inline KlValvePosition kl_valve_position_of(bool is_open, bool is_closed) {
  if (is_open)
    return is_closed ? KL_VALVE_UNKNOWN : KL_VALVE_OPEN;
  return is_closed ? KL_VALVE_CLOSED : KL_VALVE_MIDDLE;
}

/* Whether a travel in `direction` ends there. */
static inline bool kl_valve_is_at_goal(KlValvePosition position, KlDirection direction) {
  return (position == KL_VALVE_OPEN && direction == KL_DIRECTION_OPEN) ||
         (position == KL_VALVE_CLOSED && direction == KL_DIRECTION_CLOSE);
}

static inline bool kl_valve_is_at_origin(KlValvePosition position, KlDirection direction) {
  return kl_valve_is_at_goal(position, kl_direction_reverse(direction));
}

static inline bool kl_valve_has_waited(int64_t elapsed_us, double seconds) {
  return (double)(elapsed_us + KL_SETTING_SLACK_US) >=
         kl_setting_to_us(seconds, G_TIME_SPAN_SECOND);
}

/* `pattern` is a message of the manual; the number is put after its «№». */
void kl_valve_log(const KlCall *call, const char *pattern, int number);
/* The message for a wrong number, logged once for each call in the program. */
void kl_valve_warn(const KlCall *call, const char *pattern, int number);
