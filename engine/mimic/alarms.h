/* The alarms of the variable database, as a state image has them. */
#pragma once

#include "engine/base/status.h"
#include "engine/points/point-state.h"
#include "engine/vm/program.h"

/* The graver, the greater. The operator sees them as 3, 2 and 1. */
typedef enum {
  KL_PRIORITY_NONE,
  KL_PRIORITY_DIAGNOSTIC,
  KL_PRIORITY_WARNING,
  KL_PRIORITY_ALARM,
} KlPriority;

/* Of KlAlarm flags. */
KlPriority kl_priority_of_alarms(int alarms);
/* By the sound of an event's status. */
KlPriority kl_priority_of_status(KlStatus status);

typedef struct {
  const KlPlacedPoint *point; /* lives as long as the program */
  KlPriority priority;        /* of what is violated now, or else of what was */
  bool is_active;
  KlPointState state; /* has the words, and whether it is new */
} KlCurrentAlarm;

/* KlCurrentAlarm: each variable with a violation that lasts or is not acknowledged. New ones come
 * first, then the graver. What programs log with Сообщение2 is only in the event log. */
GArray *kl_alarms_list_current(const KlProgram *program, const uint8_t *image);
