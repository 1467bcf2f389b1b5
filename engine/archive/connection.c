#include "engine/archive/connection.h"

#include "engine/base/memory.h"

#include <errno.h>
#include <math.h>

enum { BUSY_TIMEOUT_MS = 200 };

static void note(KlConnection *database, int result) {
  if (database->status != SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE)
    return;
  /* A quota is an I/O error to SQLite, and sqlite3_system_errno() misses those of a commit. */
  int cause = result == SQLITE_IOERR ? errno : 0;
  database->status = cause == ENOSPC || cause == EDQUOT || cause == EFBIG ? SQLITE_FULL : result;
}

static void finalize(gpointer statement) { sqlite3_finalize(statement); }

KlConnection *kl_connection_open(const char *path, int flags) {
  KlConnection *database = g_new0(KlConnection, 1);
  database->statements = g_hash_table_new_full(NULL, NULL, NULL, finalize);
  database->status = sqlite3_open_v2(path != NULL ? path : ":memory:", &database->handle,
                                     flags | SQLITE_OPEN_NOMUTEX, NULL);
  if (database->status == SQLITE_OK) {
    sqlite3_busy_timeout(database->handle, BUSY_TIMEOUT_MS);
    sqlite3_db_config(database->handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
  }
  return database;
}

void kl_connection_close(KlConnection *database) {
  g_hash_table_unref(database->statements);
  sqlite3_close(database->handle);
  g_free(database);
}

void kl_connection_execute(KlConnection *database, const char *script) {
  if (database->status == SQLITE_OK)
    note(database, sqlite3_exec(database->handle, script, NULL, NULL, NULL));
}

int kl_connection_finish(KlConnection *database) {
  /* A statement that has rows left would keep the transaction open. */
  GHashTableIter iterator;
  gpointer statement = NULL;
  g_hash_table_iter_init(&iterator, database->statements);
  while (g_hash_table_iter_next(&iterator, NULL, &statement))
    sqlite3_reset(statement);
  kl_connection_execute(database, "COMMIT");
  int status = database->status;
  if (database->handle != NULL && !sqlite3_get_autocommit(database->handle))
    sqlite3_exec(database->handle, "ROLLBACK", NULL, NULL, NULL);
  database->status = SQLITE_OK;
  return status;
}

sqlite3_stmt *kl_connection_prepare(KlConnection *database, const char *sql,
                                    const int64_t *integers, size_t count) {
  if (database->status != SQLITE_OK)
    return NULL;
  sqlite3_stmt *statement = g_hash_table_lookup(database->statements, sql);
  if (statement == NULL) {
    note(database, sqlite3_prepare_v2(database->handle, sql, -1, &statement, NULL));
    if (statement == NULL)
      return NULL;
    g_hash_table_insert(database->statements, (gpointer)sql, statement);
  }
  sqlite3_reset(statement);
  for (size_t i = 0; i < count; i++)
    sqlite3_bind_int64(statement, (int)i + 1, integers[i]);
  return statement;
}

bool kl_connection_next(KlConnection *database, sqlite3_stmt *statement) {
  if (database->status != SQLITE_OK)
    return false;
  int result = sqlite3_step(statement);
  if (result == SQLITE_ROW)
    return true;
  note(database, result);
  sqlite3_reset(statement);
  return false;
}

int64_t kl_connection_get(KlConnection *database, sqlite3_stmt *statement, int64_t fallback) {
  if (!kl_connection_next(database, statement))
    return fallback;
  int64_t value =
      sqlite3_column_type(statement, 0) == SQLITE_NULL ? fallback : kl_column_integer(statement, 0);
  sqlite3_reset(statement);
  return value;
}

int64_t kl_column_integer(sqlite3_stmt *statement, int column) {
  int64_t value = sqlite3_column_int64(statement, column);
  return CLAMP(value, -KL_LONGEST_US, KL_LONGEST_US);
}

double kl_column_real(sqlite3_stmt *statement, int column) {
  return sqlite3_column_type(statement, column) == SQLITE_NULL
             ? NAN
             : sqlite3_column_double(statement, column);
}

char *kl_column_dup_text(sqlite3_stmt *statement, int column) {
  const char *text = (const char *)sqlite3_column_text(statement, column);
  return g_utf8_make_valid(text != NULL ? text : "", -1);
}
