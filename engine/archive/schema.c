#include "engine/archive/schema.h"

enum { APPLICATION_ID = 0x4B4C504E }; /* "KLPN" */

const char *const kl_schema_migrations[] = {
  "CREATE TABLE samples (pen INTEGER, time INTEGER, value REAL, quality INTEGER NOT NULL,"
  "  PRIMARY KEY (pen, time)) WITHOUT ROWID;"
  "CREATE TABLE summaries (pen INTEGER, level INTEGER, first_time INTEGER, first REAL,"
  "  last_time INTEGER NOT NULL, last REAL, min_time INTEGER, min REAL, max_time INTEGER,"
  "  max REAL, bad_time INTEGER, PRIMARY KEY (pen, level, first_time)) WITHOUT ROWID;"
  "CREATE TABLE events (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, cycle INTEGER NOT NULL,"
  "  status INTEGER NOT NULL, position TEXT NOT NULL, text TEXT NOT NULL);"
  "CREATE TABLE documents (id INTEGER PRIMARY KEY, number INTEGER NOT NULL,"
  "  time INTEGER NOT NULL, text TEXT NOT NULL);"
  "CREATE INDEX documents_by_number ON documents (number);"
  "CREATE TABLE cells (kind INTEGER, address INTEGER, bits INTEGER NOT NULL,"
  "  PRIMARY KEY (kind, address)) WITHOUT ROWID;"
  "CREATE TABLE runs (id INTEGER PRIMARY KEY, start INTEGER NOT NULL, stop INTEGER NOT NULL);",
  NULL,
};

KlArchiveProblem kl_archive_problem_of(int sqlite_status) {
  switch (sqlite_status) {
  case SQLITE_OK:
    return KL_ARCHIVE_SOUND;
  case SQLITE_FULL:
    return KL_ARCHIVE_FULL;
  case SQLITE_BUSY:
  case SQLITE_LOCKED:
  case SQLITE_PROTOCOL:
    return KL_ARCHIVE_LOCKED;
  case SQLITE_CORRUPT:
  case SQLITE_NOTADB:
  case SQLITE_ERROR: /* a table or a column is missing */
    return KL_ARCHIVE_DAMAGED;
  default:
    return KL_ARCHIVE_UNWRITABLE;
  }
}

static int64_t ask(KlConnection *database, const char *sql) {
  return kl_connection_get(database, kl_connection_prepare(database, sql, NULL, 0), 0);
}

static KlArchiveProblem inspect(KlConnection *database, int64_t latest, bool is_thorough,
                                int64_t *version) {
  kl_connection_execute(database, "BEGIN");
  *version = ask(database, "PRAGMA user_version");
  bool is_ours = ask(database, "PRAGMA application_id") == APPLICATION_ID && *version > 0;
  bool is_empty = *version == 0 && ask(database, "SELECT count(*) FROM sqlite_schema") == 0;
  bool is_newer = is_ours && *version > latest;
  bool is_whole = is_newer || !is_thorough ||
                  ask(database, "SELECT quick_check = 'ok' FROM pragma_quick_check(1)");
  int status = kl_connection_finish(database);
  if (status != SQLITE_OK)
    return kl_archive_problem_of(status);
  if (is_newer)
    return KL_ARCHIVE_NEWER;
  return is_whole && (is_ours || is_empty) ? KL_ARCHIVE_SOUND : KL_ARCHIVE_DAMAGED;
}

KlArchiveProblem kl_schema_settle(KlConnection *database, const char *const *migrations,
                                  bool is_thorough) {
  if (database->status != SQLITE_OK)
    return kl_archive_problem_of(database->status);
  int64_t latest = g_strv_length((char **)migrations);
  int64_t version = 0;
  /* Closing would otherwise move the log into a file that has been refused. */
  sqlite3_db_config(database->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
  KlArchiveProblem problem = inspect(database, latest, is_thorough, &version);
  if (problem != KL_ARCHIVE_SOUND)
    return problem;
  sqlite3_db_config(database->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);

  kl_connection_execute(database, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                  "PRAGMA journal_size_limit = 16777216; PRAGMA cache_size = -8192;"
                                  "BEGIN");
  for (int64_t step = version; step < latest; step++) {
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                             APPLICATION_ID, (int)step + 1);
    kl_connection_execute(database, migrations[step]);
    kl_connection_execute(database, stamp);
  }
  return kl_archive_problem_of(kl_connection_finish(database));
}
