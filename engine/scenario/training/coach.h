/* A referee in a debugger or a session: it follows the run, goes back with it, pauses it when the
 * attempt is over, and keeps the attempt each second.
 *
 * To give an exercise: kl_exercise_start(), kl_attempt_writer_new(), kl_session_new() with that
 * runtime, kl_session_coach(), kl_session_resume(). To backtrack: seek, then
 * kl_session_backtrack(); any move made in the past does that too. Changes made by other means,
 * such as kl_session_write(), count as the instructor's. Another runtime stops the attempt. */
#pragma once

#include "engine/debug/session.h"
#include "engine/scenario/training/attempts.h"
#include "engine/scenario/training/referee.h"
#include "engine/state/snapshot.h"

/* In place of any earlier one. Takes `writer`. Without an exercise (and then a writer) it serves
 * for orders and the list of actions, and goes on through changes of runtime with empty lists. */
void kl_debugger_coach(KlDebugger *debugger, KlSuite *suite, KlExercise *exercise,
                       KlAttemptWriter *writer);
/* Calls `move` with the referee, having made this moment the present. Nothing if there is none. */
void kl_debugger_move(KlDebugger *debugger, void (*move)(KlReferee *referee, void *data),
                      void *data);
/* The trainee's change; with no coach, a plain one. */
void kl_debugger_act(KlDebugger *debugger, KlJournalEntry action);
/* The trainee's 1, which the coach takes back to 0: see pulses.h. Nothing if there is no coach. */
void kl_debugger_pulse(KlDebugger *debugger, KlPlace place);
/* As kl_debugger_take_snapshot(), with the pulses ended: a run that starts from it would not. */
KlSnapshot *kl_debugger_take_released_snapshot(KlDebugger *debugger);
/* NULL if there is no coach. */
KlStanding *kl_debugger_make_standing(const KlDebugger *debugger);

/* These are queued like the session's other commands; see referee.h. */
void kl_session_coach(KlSession *session, KlSuite *suite, KlExercise *exercise,
                      KlAttemptWriter *writer);
/* Also works with no coach, as kl_session_write() and kl_session_command() do. */
void kl_session_act(KlSession *session, KlJournalEntry action);
void kl_session_pulse(KlSession *session, KlPlace place);
void kl_session_take_hint(KlSession *session, guint id);
/* One that is of another program is dropped. */
void kl_session_order(KlSession *session, KlOrder *order);
void kl_session_cancel_order(KlSession *session, guint id);
void kl_session_stop_attempt(KlSession *session);
void kl_session_backtrack(KlSession *session);

/* As of the run's present, whatever moment is shown. Borrowed; NULL if there is no coach. Once it
 * says that the attempt is over, kl_attempts_load() has all of it. */
KlStanding *kl_report_get_standing(const KlReport *report);
