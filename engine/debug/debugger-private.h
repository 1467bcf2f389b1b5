/* What the debugger's files share. */
#pragma once

#include "engine/debug/debugger.h"

typedef enum {
  KL_MODE_LIVE,    /* a run that the user sees */
  KL_MODE_SCAN,    /* looking for where breakpoints would stop */
  KL_MODE_PASSING, /* on the way somewhere */
} KlDebugMode;

/* A breakpoint has acted, and the run is to stop at the next statement or at the cycle's end. */
typedef struct {
  bool is_due;
  guint id;
  char *explanation;
} KlHit;

struct KlDebugger {
  KlRuntime *runtime;
  KlMachine *machine;
  const KlProgram *program;
  KlDebugListener listener;
  const KlFollower *follower;
  void *follower_data;
  KlHistorySettings history_settings;
  KlHistory *history;
  uint64_t recorded_cycles; /* those that the history has had */

  GArray *given;    /* KlBreakpoint */
  GPtrArray *bound; /* KlBoundBreakpoint */
  KlHit hit;

  KlDebugMode mode;
  KlRunState state;
  guint stop_depth; /* a step ends at the first statement no deeper than this; 0 if not stepping */
  bool stops_after_cycle;
  bool is_stepping; /* every stop has KL_TRAP_STEP */
};

/* debugger.c */
void kl_debugger_set_stepping(KlDebugger *debugger, bool is_stepping);
/* kl_runtime_advance(), with the history and the listener told of it. */
KlProgress kl_debugger_advance_runtime(KlDebugger *debugger);
/* Pauses, or stays at the fault; the explanation, which it takes, may be NULL. */
void kl_debugger_come_to_rest(KlDebugger *debugger, char *explanation);

/* stops.c: breakpoints at work. */
void kl_debugger_bind_breakpoints(KlDebugger *debugger);
/* Sets their traps and the runtime's observer, and no others of those kinds. */
void kl_debugger_arm_breakpoints(KlDebugger *debugger);
/* After a change that is not the run's own: it is not to be reported. */
void kl_debugger_forget_changes(KlDebugger *debugger);
void kl_debugger_match_event(KlDebugger *debugger, const KlEvent *event);
/* After the runtime has advanced: whether a breakpoint stops it here, as `hit` then says. */
bool kl_debugger_is_stopped_by_breakpoint(KlDebugger *debugger, KlProgress progress);
void kl_hit_clear(KlHit *hit);
/* Translated: "the plant". */
const char *kl_actor_describe(KlActor actor);

/* travel.c */
typedef void (*KlVisitFunc)(KlDebugger *debugger, KlProgress progress, void *data);
/* Runs forwards to a moment, calling `visit` (may be NULL) after each halt. False if cancelled. */
bool kl_debugger_run_until(KlDebugger *debugger, KlMoment target, KlVisitFunc visit, void *data);
/* What to run until, so as to be at `target`. */
KlMoment kl_debugger_aim_at(const KlDebugger *debugger, KlMoment target);
/* To any moment up to the present. It cannot be cancelled, and leaves the state as it is. */
void kl_debugger_jump(KlDebugger *debugger, KlMoment target);
/* The same at the end of an errand: a run that was under way can then go on. */
void kl_debugger_return_to(KlDebugger *debugger, KlMoment origin);
/* Runs the cycle of `end` again, up to there, with KL_TRAP_STEP at every statement. */
void kl_debugger_replay_cycle(KlDebugger *debugger, KlMoment end, KlVisitFunc visit, void *data);
/* Looks at one stretch of the past, from the runtime's moment to `end`. Returns whether the search
 * is over: it has found something, or was cancelled. */
typedef bool (*KlStretchFunc)(KlDebugger *debugger, KlMoment end, void *data);
/* Tries the stretches between checkpoints, from `end` backwards. */
void kl_debugger_search_back(KlDebugger *debugger, KlMoment end, KlStretchFunc func, void *data);
void kl_debugger_go_back(KlDebugger *debugger, KlResume how);
