/* Breakpoints and stepping over a runtime, on the caller's thread. */
#pragma once

#include "engine/runtime/runtime.h"

typedef struct KlDebugger KlDebugger;

typedef enum {
  KL_RUN_RUNNING,
  KL_RUN_PAUSED,     /* between cycles, or after a step */
  KL_RUN_BREAKPOINT, /* paused at one */
  KL_RUN_FAULT,      /* stopped for good */
} KlRunState;

typedef struct {
  const char *path; /* as in the program's KlSource */
  int line;
} KlBreakpoint;

typedef enum {
  KL_RESUME_RUN,
  KL_RESUME_CYCLE,     /* to the end of the current cycle, or of the next */
  KL_RESUME_STEP_INTO, /* between cycles, each step stops at the next cycle's first statement */
  KL_RESUME_STEP_OVER,
  KL_RESUME_STEP_OUT, /* of a program, to the end of the cycle */
} KlResume;

/* Borrows `runtime`. The debugger starts paused. */
KlDebugger *kl_debugger_new(KlRuntime *runtime);
void kl_debugger_free(KlDebugger *debugger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlDebugger, kl_debugger_free)

KlRunState kl_debugger_get_state(const KlDebugger *debugger);
/* Replaces them all. One on a line with no statement of its own moves, or is dropped. */
void kl_debugger_set_breakpoints(KlDebugger *debugger, const KlBreakpoint *breakpoints,
                                 guint count);

/* These two only say where to stop; kl_debugger_advance() gets there. A breakpoint stops any run.
 */
void kl_debugger_resume(KlDebugger *debugger, KlResume how);
/* Between cycles, at once; inside one, at its next statement. */
void kl_debugger_pause(KlDebugger *debugger);

/* Runs for a short while: at most to the end of a cycle. Returns whether one ended. */
bool kl_debugger_advance(KlDebugger *debugger);

/* KlFrame, innermost first; empty while running and between cycles. */
GArray *kl_debugger_get_frames(const KlDebugger *debugger);
