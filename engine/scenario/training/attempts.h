/* Trainees' attempts, in SQLite: see docs/training.md. Each call opens the file for itself, so any
 * thread may make it. A file that is missing has no attempts; a newer one is refused untouched. */
#pragma once

#include "engine/scenario/training/exercise.h"
#include "engine/scenario/training/standing.h"

/* The usual name, in the project's state folder. */
#define KL_ATTEMPTS_FILE "attempts.sqlite"

enum { KL_ATTEMPTS_VERSION = 1, KL_MAX_TRAINEE_CHARACTERS = 200 };

typedef struct {
  int64_t id;
  char *trainee;
  char *exercise; /* its file's name */
  char *title;
  int64_t started_us;      /* by the wall clock */
  char *text, *checksum;   /* of the exercise as it then was */
  char *programs_checksum; /* of the programs' texts */
  char *state_checksum;    /* of the last state image; "" if that is not known */
  KlStanding *standing;    /* in a listing, its lists are empty */
} KlAttempt;

void kl_attempt_free(KlAttempt *attempt);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlAttempt, kl_attempt_free)

/* Their names, in the order of the user's alphabet. */
GPtrArray *kl_attempts_list_trainees(const char *path, GError **error);
/* KlAttempt, newest first. `trainee` is NULL for everyone's. */
GPtrArray *kl_attempts_list(const char *path, const char *trainee, GError **error);
KlAttempt *kl_attempts_load(const char *path, int64_t id, GError **error);

/* Keeps one attempt as it goes. For one thread at a time. */
typedef struct KlAttemptWriter KlAttemptWriter;

/* Makes the file and its folder if need be. */
KlAttemptWriter *kl_attempt_writer_new(const char *path, const char *trainee,
                                       const KlExercise *exercise, GError **error);
/* An attempt that was never saved leaves no trace; one that is not over counts as interrupted. */
void kl_attempt_writer_free(KlAttemptWriter *writer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlAttemptWriter, kl_attempt_writer_free)

int64_t kl_attempt_writer_get_id(const KlAttemptWriter *writer);
/* Writes what is new, all or nothing. `runtime` is at the standing's moment, or is NULL. */
bool kl_attempt_writer_save(KlAttemptWriter *writer, const KlStanding *standing,
                            const KlRuntime *runtime, GError **error);

/* As an attempt has them. */
char *kl_attempt_checksum_programs(const KlProgram *program);
char *kl_attempt_checksum_state(const KlRuntime *runtime);
