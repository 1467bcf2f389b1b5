/* One SQLite connection, for one thread at a time. Its first failure sticks and makes further
 * statements do nothing, so a caller checks once, at the end of its transaction. */
#pragma once

#include <glib.h>
#include <sqlite3.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  sqlite3 *handle;
  GHashTable *statements; /* by the address of their text */
  int status;             /* SQLITE_OK, or the first failure */
} KlConnection;

/* A NULL path is in memory. Never returns NULL: see `status`. */
KlConnection *kl_connection_open(const char *path, int flags);
void kl_connection_close(KlConnection *database);

void kl_connection_execute(KlConnection *database, const char *script);
/* Commits, or after a failure rolls back. Returns the status, and clears it. */
int kl_connection_finish(KlConnection *database);

/* `sql` is a constant; `integers` are its first parameters. NULL after a failure, which
 * kl_connection_next() and sqlite3_bind_*() accept. */
sqlite3_stmt *kl_connection_prepare(KlConnection *database, const char *sql,
                                    const int64_t *integers, size_t count);
#define KL_QUERY(database, sql, ...)                                     \
  kl_connection_prepare(database, sql, (const int64_t[]){ __VA_ARGS__ }, \
                        G_N_ELEMENTS(((const int64_t[]){ __VA_ARGS__ })))

/* Whether there is a further row. */
bool kl_connection_next(KlConnection *database, sqlite3_stmt *statement);
/* The first column of the first row, or `fallback` if there is none or it is NULL. */
int64_t kl_connection_get(KlConnection *database, sqlite3_stmt *statement, int64_t fallback);

/* Bounded, so that sums and differences of a damaged file's times or ids cannot overflow. */
int64_t kl_column_integer(sqlite3_stmt *statement, int column);
/* SQLite stores a NaN as NULL. */
double kl_column_real(sqlite3_stmt *statement, int column);
/* Valid UTF-8, whoever wrote the file. */
char *kl_column_dup_text(sqlite3_stmt *statement, int column);
