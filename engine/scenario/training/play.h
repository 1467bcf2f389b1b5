/* Running an exercise with nobody at the controls: its setup, its tests, a kept attempt. Any thread
 * may do it. A `cancellable` may be NULL. */
#pragma once

#include "engine/scenario/training/attempts.h"

/* A new run, with no archive, at the moment when the trainee takes over. */
KlRuntime *kl_exercise_start(const KlExercise *exercise, GCancellable *cancellable, GError **error);

typedef enum {
  KL_TRIAL_SOLUTION, /* it must pass */
  KL_TRIAL_IDLE,     /* doing nothing must fail */
} KlTrial;

/* Whether the exercise stands that test. `coverage` is added to, and may be NULL. */
KlVerdict *kl_exercise_try(KlExercise *exercise, KlTrial trial, KlCoverage *coverage);

typedef struct {
  /* Where the trainee took over, with all that followed waiting in its journal: give it to a
   * session, with no coach, and seek to `last_cycle`. Steal it, or it is freed with the rest. */
  KlRuntime *runtime;
  uint64_t last_cycle;
  KlExercise *exercise; /* as it was then */
  KlStanding *standing; /* as it comes out now */
  char *differences;    /* sentences on how that departs from the attempt; "" if bit for bit */
} KlReplay;

/* Plays a loaded attempt again, on the suite's program. */
KlReplay *kl_attempt_replay(const KlAttempt *attempt, KlSuite *suite, GCancellable *cancellable,
                            GError **error);
void kl_replay_free(KlReplay *replay);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlReplay, kl_replay_free)
