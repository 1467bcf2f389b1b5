/* Shared by the reader and the writer of attempts. */
#pragma once

#include "engine/archive/connection.h"
#include "engine/scenario/training/attempts.h"

/* The `kind` in the log of an action that is a pulse. */
enum { KL_STORED_PULSE = KL_ENTRY_GOAL + 1 };

/* Begins a transaction. NULL with no error if, for a reader, there is nothing yet. */
KlConnection *kl_attempts_open(const char *path, bool is_for_writing, GError **error);
/* Ends it. */
bool kl_attempts_finish(KlConnection *database, const char *path, GError **error);
/* The file that an attempt's writer keeps locked for as long as it lives. */
char *kl_attempts_name_lock(const char *path, int64_t id);
