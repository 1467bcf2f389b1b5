/* What a session's callers and its thread share. */
#pragma once

#include "engine/debug/reporter.h"
#include "engine/debug/session.h"
#include "engine/runtime/pacer.h"

#include <stdatomic.h>

typedef enum {
  RESUME,
  RUN_TO,
  PAUSE,
  SEEK,
  SET_SPEED,
  SET_BREAKPOINTS,
  SET_PENS,
  SET_TRACING,
  ENTER,
  CALL,
  QUIT
} CommandKind;

typedef struct {
  CommandKind kind;
  uint64_t number;    /* from 1 */
  KlProgram *program; /* that its places are of */
  void *data;         /* the pens, or the entry's bytes */
  GArray *breakpoints;
  union {
    KlResume how;
    KlMoment moment;
    double speed;
    guint pen_count;
    bool is_tracing;
    KlJournalEntry entry;
    KlSessionCall call;
  };
} Command;

struct KlSession {
  GThread *thread;
  GAsyncQueue *commands;
  _Atomic(KlReport *) mailbox;            /* whoever empties it owns the report */
  _Atomic(uint64_t) last_stop, last_seek; /* the numbers of the latest commands that cancel */

  /* These belong to the caller's thread. */
  uint64_t commands_sent, commands_shown;
  KlProgram *shown_program;
  GQueue calls; /* Command: copies of those that are not finished */

  /* The rest belongs to the session's thread. */
  KlDebugger *debugger;
  KlReporter *reporter;
  KlPacer pacer;
  KlPaceFigures pace;
  int64_t due_us, began_us; /* of the cycle that is being timed; 0 if none is */
  double speed;
  bool is_held;  /* the runtime's outlet, if it has one */
  bool is_paced; /* only a free run waits for the clock */
  bool is_tracing, is_seeking, has_news, has_moved_pens;
  int64_t next_trace_us;
  uint64_t commands_done;
};

/* session-thread.c */

void kl_session_free_command(gpointer data);
/* Makes the first report, and starts the thread. */
void kl_session_start(KlSession *session, KlRuntime *runtime);
