/* The boiler's operators in the soak: they take a file's scenarios in turn, again and again, and
 * pause the run after each virtual day. */
#pragma once

#include "engine/debug/session.h"
#include "engine/scenario/scenario.h"

typedef struct Shifts Shifts;

typedef struct {
  uint64_t cycles, burning_cycles;
  guint entries;  /* of the journal */
  guint failures; /* of scenarios; the first is printed */
} ShiftTally;

/* Borrows `file`. The session owns the result, until shifts_end(). */
Shifts *shifts_start(KlSession *session, const KlScenarioFile *file, KlPlace flame);
void shifts_end(KlSession *session);
/* Since it was last taken. The session must be paused. */
ShiftTally shifts_take_tally(Shifts *shifts);
