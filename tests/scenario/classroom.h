/* An exercise under the debugger, with its attempts in a temporary folder. */
#pragma once

#include "engine/scenario/training/coach.h"
#include "engine/scenario/training/play.h"
#include "tests/support/scratch.h"

typedef struct {
  KlScratch *scratch;
  KlDiagnostics *diagnostics;
  KlSuite *suite;
  KlExercise *exercise;
  const char *attempts;
  KlRuntime *runtime;
  KlDebugger *debugger;
} Classroom;

/* On a program whose cycle is a second: пц1 counts them, ДВ1 follows ВД1, “Гудок” is logged when
 * ВД2 rises, and пл1 hangs it. */
Classroom classroom_open(const char *text);
Classroom classroom_open_example(const char *project, const char *exercise);
/* That program, with one more line. */
KlSuite *classroom_build(Classroom *room, const char *line);
void classroom_close(Classroom *room);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Classroom, classroom_close)

void classroom_start(Classroom *room, const char *trainee);
/* Stops early if the attempt ends. */
void classroom_run(Classroom *room, int cycles);
void classroom_act(Classroom *room, const char *step);
void classroom_pulse(Classroom *room, const char *name);
void classroom_take_hint(Classroom *room, guint id);
void classroom_order(Classroom *room, const char *step, KlOrderTime when);

/* "Passed 30 at 12: 5 +40, 7 −10": the outcome, the score, the seconds taken, and the lines. */
char *classroom_summarize(const KlStanding *standing);
void classroom_expect(Classroom *room, const char *summary);
