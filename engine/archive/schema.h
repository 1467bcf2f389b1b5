/* The archive's tables, and how a file of an older version gets them. */
#pragma once

#include "engine/archive/archive.h"
#include "engine/archive/connection.h"

/* Script i takes a file from version i to version i + 1; the list ends with NULL. A released
 * script never changes. */
extern const char *const kl_schema_migrations[];

/* Checks that the file is a sound archive, or empty, and only then brings it to the last version,
 * in one transaction. `is_thorough` reads all of it. */
KlArchiveProblem kl_schema_settle(KlConnection *database, const char *const *migrations,
                                  bool is_thorough);

KlArchiveProblem kl_archive_problem_of(int sqlite_status);

/* The `pen` column: pen 7 of recorder 12 is 120007. */
enum { KL_PEN_KEY_BASE = 10000 };
static inline int kl_pen_key(KlPenId id) { return id.recorder * KL_PEN_KEY_BASE + id.pen; }
