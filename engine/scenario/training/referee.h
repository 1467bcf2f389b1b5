/* Stages an exercise's incidents and scores the trainee. Whoever owns the runtime runs the cycles,
 * and calls this before and after each, on its thread. In a session, coach.h does that. */
#pragma once

#include "engine/scenario/training/exercise.h"
#include "engine/scenario/training/standing.h"

typedef struct KlReferee KlReferee;

/* Borrows `runtime`, and makes changes in it by kl_runtime_enter(). With an exercise, which has no
 * errors, it is from kl_exercise_start(). With none, the referee only carries out orders. */
KlReferee *kl_referee_new(KlSuite *suite, KlExercise *exercise, KlRuntime *runtime);
void kl_referee_free(KlReferee *referee);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlReferee, kl_referee_free)

void kl_referee_before_cycle(KlReferee *referee);
void kl_referee_note_event(KlReferee *referee, const KlEvent *event);
/* Also after one that a fault has cut short. */
void kl_referee_after_cycle(KlReferee *referee);

/* Inside a cycle, the next four count from its end. */

/* Makes the trainee's change: a write or an acknowledgement. */
void kl_referee_act(KlReferee *referee, KlJournalEntry action);
/* The same for the write that begins a pulse. Ending it is the caller's job, and no action. */
void kl_referee_press(KlReferee *referee, KlJournalEntry action);
/* Does nothing unless that hint is on offer. */
void kl_referee_take_hint(KlReferee *referee, guint id);
/* Someone else has made this change. */
void kl_referee_note_change(KlReferee *referee, const KlJournalEntry *change);

/* The order is of the same program. If it is for now, it is carried out at once. */
void kl_referee_order(KlReferee *referee, KlOrder *order);
void kl_referee_cancel_order(KlReferee *referee, guint id);
/* Ends the attempt early. It does not touch the runtime. */
void kl_referee_stop(KlReferee *referee);
/* Forgets all that came after that moment, as the runtime has: actions, hints, orders, the end. */
void kl_referee_rewind(KlReferee *referee, KlMoment moment);

bool kl_referee_is_over(const KlReferee *referee);
/* It does not touch the runtime. */
KlStanding *kl_referee_make_standing(const KlReferee *referee);
