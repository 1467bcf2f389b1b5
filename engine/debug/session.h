/* A runtime under the debugger, on a thread of its own. Commands are queued and return at once;
 * what happened comes back in reports. Use a session from one thread. */
#pragma once

#include "engine/debug/report.h"

typedef struct KlSession KlSession;

/* Takes `runtime`. The session starts paused, at speed 1. If the runtime has an outlet, that is
 * held except in a free run, and commands to go back or to change the speed are dropped. */
KlSession *kl_session_new(KlRuntime *runtime);
/* Returns promptly, even from the middle of an endless loop. */
void kl_session_free(KlSession *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlSession, kl_session_free)

/* See debugger.h for these. A place or a moment is of the program of the last report taken, and the
 * command is dropped if the session has gone on to another. */
void kl_session_resume(KlSession *session, KlResume how);
/* Of `goal`, only the line or the element counts. */
void kl_session_run_to(KlSession *session, const KlBreakpoint *goal);
/* Stops between cycles or, if one is taking long, inside its loop. It also cancels a search. */
void kl_session_pause(KlSession *session);
/* It cancels the seeks before it, so a timeline can be dragged. */
void kl_session_seek(KlSession *session, KlMoment moment);
void kl_session_set_breakpoints(KlSession *session, const KlBreakpoint *breakpoints, guint count);
void kl_session_write(KlSession *session, KlPlace place, KlValue value);
void kl_session_force(KlSession *session, KlPlace place, KlValue value);
void kl_session_release(KlSession *session, KlPlace place);
void kl_session_request(KlSession *session, const void *request, size_t size);
void kl_session_command(KlSession *session, const KlServiceClass *service, const void *command,
                        size_t size);

/* Virtual seconds per second; 0 is flat out. */
void kl_session_set_speed(KlSession *session, double speed);
/* Replaces the places that are sampled at the end of each cycle. They follow an online change;
 * any other new runtime has none. */
void kl_session_set_pens(KlSession *session, const KlPlace *places, guint count);
/* Whether reports list the statements that the cycle skipped: at each stop, and a few times a
 * second while running. */
void kl_session_set_tracing(KlSession *session, bool is_tracing);

/* Anything else that needs the debugger. If `work` replaces the runtime, it frees the old one. */
typedef struct {
  void (*work)(KlDebugger *debugger,
               void *data); /* on the session's thread, unless it is dropped */
  void (*done)(void *data); /* see kl_session_finish_calls(); may be NULL */
  GDestroyNotify free_data; /* always, on the caller's thread; may be NULL */
  void *data;
} KlSessionCall;

void kl_session_call(KlSession *session, KlSessionCall call);
/* Calls `done` for the calls whose effects the last report taken shows. It must not free the
 * session. */
void kl_session_finish_calls(KlSession *session);

/* What has happened since the last report, or NULL if nothing has. Never waits for a cycle. */
KlReport *kl_session_take_report(KlSession *session);
