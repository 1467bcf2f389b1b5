/* Breakpoints, stepping and going back in time, over a runtime, on the caller's thread. */
#pragma once

#include "engine/debug/breakpoint.h"
#include "engine/debug/coverage.h"
#include "engine/debug/history.h"
#include "engine/state/carry-over.h"

typedef struct KlDebugger KlDebugger;

typedef enum {
  KL_RUN_RUNNING,
  KL_RUN_PAUSED,     /* between cycles, or after a step */
  KL_RUN_BREAKPOINT, /* paused at one */
  KL_RUN_FAULT,      /* it can go only backwards */
} KlRunState;

typedef enum {
  KL_RESUME_RUN,
  KL_RESUME_CYCLE,     /* to the end of the current cycle, or of the next */
  KL_RESUME_STEP_INTO, /* between cycles, each step stops at the next cycle's first statement */
  KL_RESUME_STEP_OVER,
  KL_RESUME_STEP_OUT,   /* of a program, to the end of the cycle */
  KL_RESUME_BACK_RUN,   /* from here on, backwards; this one to a breakpoint, or to the start */
  KL_RESUME_BACK_CYCLE, /* to the start of the current cycle, or of the last */
  KL_RESUME_BACK_INTO,  /* to the statement that ran last */
  KL_RESUME_BACK_OVER,  /* the same, but not into what this unit has called */
} KlResume;

/* Any of the functions may be NULL. */
typedef struct {
  /* One that is not new is met again, running on from the past. */
  void (*note_event)(const KlEvent *event, bool is_new, void *data);
  /* A breakpoint's message. Without this function, it is told as an event. */
  void (*note_message)(const KlEvent *message, void *data);
  void (*note_cycle)(void *data); /* at the end of one that is new */
  /* All that was told of the cycles after this one never happened. */
  void (*note_new_future)(uint64_t cycle, void *data);
  void (*note_new_runtime)(void *data);
  /* Just before that, if the run goes on in an edited program: where its places now are. */
  void (*note_carry_over)(const KlCarryOver *carry_over, void *data);
  /* Asked now and then on a long way through time. A search that is cancelled goes nowhere. */
  bool (*is_cancelled)(void *data);
  void *data;
} KlDebugListener;

/* One who takes part in the run as it goes, such as a referee. It is told only of what is new. */
typedef struct {
  void (*before_cycle)(void *data); /* it may call kl_runtime_enter() */
  void (*note_event)(const KlEvent *event, void *data);
  void (*after_cycle)(void *data); /* also one that a fault cuts short */
  void (*note_entry)(const KlJournalEntry *entry, void *data); /* after kl_debugger_enter() */
  void (*note_new_future)(KlMoment from, void *data);
  void (*note_new_runtime)(void *data); /* the old one may be gone */
  /* Something for each of a session's reports, and how to free it. */
  void *(*make_status)(void *data);
  GDestroyNotify free_status, free_data;
} KlFollower;

/* Borrows `runtime`, which is between cycles, and takes its events. The debugger starts paused.
 * `listener` may be NULL. */
KlDebugger *kl_debugger_new(KlRuntime *runtime, const KlDebugListener *listener);
void kl_debugger_free(KlDebugger *debugger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlDebugger, kl_debugger_free)

/* To look at; change it only through the debugger. */
KlRuntime *kl_debugger_get_runtime(const KlDebugger *debugger);
/* Goes on with another, which is between cycles; the history starts again there. A run goes on, and
 * the breakpoints are bound anew. The old one need no longer exist. */
void kl_debugger_replace_runtime(KlDebugger *debugger, KlRuntime *runtime);

/* Frees the data of the one before. `follower` is static and has all its functions, or is NULL. */
void kl_debugger_set_follower(KlDebugger *debugger, const KlFollower *follower, void *data);
/* `data` may be NULL. */
const KlFollower *kl_debugger_get_follower(const KlDebugger *debugger, void **data);

KlRunState kl_debugger_get_state(const KlDebugger *debugger);
/* KlFrame, innermost first; empty while running and between cycles. */
GArray *kl_debugger_get_frames(const KlDebugger *debugger);
/* Why it has stopped where it has, if the place does not say: "ДВ1 changed from 0 to 1 at
 * main.krg:12". Else NULL. */
const char *kl_debugger_explain_stop(const KlDebugger *debugger);

/* Breakpoints */

/* Replaces them all. One that kl_breakpoint_bind() refuses does nothing. */
void kl_debugger_set_breakpoints(KlDebugger *debugger, const KlBreakpoint *breakpoints,
                                 guint count);
/* KlBoundBreakpoint: those that can act. */
const GPtrArray *kl_debugger_list_breakpoints(const KlDebugger *debugger);
/* The id of the one at which it has stopped, or 0. */
guint kl_debugger_get_hit(const KlDebugger *debugger);

/* Running. In the past, the run goes as it went, up to the present and on from there. */

/* Forwards it only says where to stop, and kl_debugger_advance() gets there; a breakpoint stops any
 * such run. Backwards it goes at once. */
void kl_debugger_resume(KlDebugger *debugger, KlResume how);
/* Resumes, to stop at that line too. False if it has no statement. */
bool kl_debugger_run_to(KlDebugger *debugger, const char *path, int line);
/* The same for an element in one instance of a diagram. */
bool kl_debugger_run_to_element(KlDebugger *debugger, const char *path, const char *instance,
                                uint64_t id);
/* Between cycles, at once; inside one, at its next statement. */
void kl_debugger_pause(KlDebugger *debugger);
/* Runs for a short while: at most to the end of a cycle. Returns whether one ended. */
bool kl_debugger_advance(KlDebugger *debugger);

/* Changes. Each drops the future, if there is one. */

/* See kl_runtime_enter(): it interrupts a cycle that is paused. */
void kl_debugger_enter(KlDebugger *debugger, KlJournalEntry entry);
void kl_debugger_write(KlDebugger *debugger, KlPlace place, KlValue value);
/* Not of a string. See forces.h for what is forced. */
void kl_debugger_force(KlDebugger *debugger, KlPlace place, KlValue value);
void kl_debugger_release(KlDebugger *debugger, KlPlace place);
/* Makes this moment the present, with no other change. */
void kl_debugger_drop_future(KlDebugger *debugger);

/* History */

void kl_debugger_configure_history(KlDebugger *debugger, KlHistorySettings settings);
const KlHistory *kl_debugger_get_history(const KlDebugger *debugger);
/* The earliest moment is after this cycle. */
uint64_t kl_debugger_get_first_cycle(const KlDebugger *debugger);
/* Pauses at that moment, or as near as the history, a fault or a cancellation lets it. Breakpoints
 * are passed by. It may be beyond the present. */
void kl_debugger_seek(KlDebugger *debugger, KlMoment moment);
/* What has run in the current cycle so far, or in the last one; NULL at the start of the history.
 */
KlCoverage *kl_debugger_trace_cycle(KlDebugger *debugger);
