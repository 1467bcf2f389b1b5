/* A runtime under the debugger, on a thread of its own. Commands are queued and return at once;
 * what happened comes back in reports. Use a session from one thread. */
#pragma once

#include "engine/debug/report.h"

typedef struct KlSession KlSession;

/* Takes `runtime`. The session starts paused, at speed 1. */
KlSession *kl_session_new(KlRuntime *runtime);
/* Returns promptly, even from the middle of an endless loop. */
void kl_session_free(KlSession *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlSession, kl_session_free)

/* A breakpoint stops any of these. */
void kl_session_resume(KlSession *session, KlResume how);
/* Stops between cycles or, if one is taking long, inside its loop. */
void kl_session_pause(KlSession *session);
/* Virtual seconds per second; 0 is flat out. */
void kl_session_set_speed(KlSession *session, double speed);
/* Replaces them all. */
void kl_session_set_breakpoints(KlSession *session, const KlBreakpoint *breakpoints, guint count);
/* Replaces the places that are sampled at the end of each cycle. */
void kl_session_set_pens(KlSession *session, const KlPlace *places, guint count);
/* See kl_runtime_write() and its siblings. */
void kl_session_write(KlSession *session, KlPlace place, KlValue value);
void kl_session_request(KlSession *session, const void *request, size_t size);
void kl_session_command(KlSession *session, const KlServiceClass *service, const void *command,
                        size_t size);

/* What has happened since the last report, or NULL if nothing has. Never waits for a cycle. */
KlReport *kl_session_take_report(KlSession *session);
