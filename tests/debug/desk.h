/* A rig under the debugger, with the log that a user would see. */
#pragma once

#include "engine/debug/debugger.h"
#include "tests/support/plant-rig.h"

typedef struct {
  KlRig *rig; /* its `events` follow the debugger: a dropped future's are taken out */
  KlDebugger *debugger;
  GString *text;
} Desk;

/* Takes `rig`. */
Desk *desk_new(KlRig *rig);
void desk_free(Desk *desk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Desk, desk_free)

/* Runs until the debugger stops by itself. */
void desk_finish(Desk *desk);
/* "3:12" is line 12 in cycle 3, and "3" is after that cycle. */
const char *desk_where(Desk *desk);
/* Resumes so many times, and lists where each has stopped. */
const char *desk_go(Desk *desk, KlResume how, int times);
void desk_seek(Desk *desk, uint64_t cycle);
/* Only this one; its path is filled in. */
void desk_break(Desk *desk, KlBreakpoint breakpoint);
void desk_write(Desk *desk, const char *name, double value);
void desk_force(Desk *desk, const char *name, double value);
KlMoment desk_get_moment(const Desk *desk);
