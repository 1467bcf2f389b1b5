/* The attempts' file, and reading it. */
#include "engine/base/error.h"
#include "engine/scenario/training/attempts-private.h"

#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <inttypes.h>
#include <sys/file.h>
#include <unistd.h>

#define APPLICATION_ID 1263288660 /* "KLAT" */

static const char SCHEMA[] =
    "CREATE TABLE attempts (id INTEGER PRIMARY KEY AUTOINCREMENT, trainee TEXT NOT NULL,"
    "  exercise TEXT, title TEXT, started_us INTEGER, text TEXT, checksum TEXT,"
    "  programs_checksum TEXT, state_checksum TEXT, reason TEXT, outcome INTEGER, score INTEGER,"
    "  most_points INTEGER, pass_mark INTEGER, elapsed_us INTEGER, duration_us INTEGER,"
    "  period_us INTEGER, sample_us INTEGER, first_cycle INTEGER, backtracks INTEGER);"
    "CREATE TABLE lines (attempt INTEGER, number INTEGER, time_us INTEGER, points INTEGER,"
    "  text TEXT, PRIMARY KEY (attempt, number)) WITHOUT ROWID;"
    "CREATE TABLE log (attempt INTEGER, number INTEGER, time_us INTEGER, kind INTEGER,"
    "  rule INTEGER, status INTEGER, text TEXT, step TEXT, PRIMARY KEY (attempt, number))"
    "  WITHOUT ROWID;"
    "CREATE TABLE traces (attempt INTEGER, number INTEGER, label TEXT,"
    "  PRIMARY KEY (attempt, number)) WITHOUT ROWID;"
    "CREATE TABLE samples (attempt INTEGER, trace INTEGER, number INTEGER, is_outside INTEGER,"
    "  value REAL, PRIMARY KEY (attempt, trace, number)) WITHOUT ROWID;"
    "PRAGMA application_id = " G_STRINGIFY(APPLICATION_ID) "; PRAGMA user_version = 1;";

char *kl_attempts_name_lock(const char *path, int64_t id) {
  return g_strdup_printf("%s-%" PRId64 ".lock", path, id);
}

static void set_file_error(GError **error, const char *path, const char *cause) {
  g_autofree char *name = g_filename_display_name(path);
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("cannot use the attempts in “%s”: %s"), name,
              cause);
}

bool kl_attempts_finish(KlConnection *database, const char *path, GError **error) {
  int status = kl_connection_finish(database);
  if (status != SQLITE_OK)
    set_file_error(error, path, sqlite3_errstr(status));
  return status == SQLITE_OK;
}

static int64_t ask(KlConnection *database, const char *sql) {
  return kl_connection_get(database, kl_connection_prepare(database, sql, NULL, 0), 0);
}

static bool is_blank(KlConnection *database) {
  return ask(database, "SELECT count(*) FROM sqlite_master") == 0 &&
         ask(database, "PRAGMA user_version") == 0;
}

/* NULL if nothing is wrong with it. */
static const char *find_obstacle(KlConnection *database) {
  bool is_ours = is_blank(database) || ask(database, "PRAGMA application_id") == APPLICATION_ID;
  bool is_newer = ask(database, "PRAGMA user_version") > KL_ATTEMPTS_VERSION;
  if (database->status != SQLITE_OK)
    return sqlite3_errstr(database->status);
  return !is_ours   ? _("it is a database of something else")
         : is_newer ? _("a newer Klapan has written it")
                    : NULL;
}

KlConnection *kl_attempts_open(const char *path, bool is_for_writing, GError **error) {
  enum { PATIENCE_MS = 2000 };
  if (!is_for_writing && !g_file_test(path, G_FILE_TEST_EXISTS))
    return NULL;
  KlConnection *database =
      kl_connection_open(path, SQLITE_OPEN_READWRITE | (is_for_writing ? SQLITE_OPEN_CREATE : 0));
  if (database->status == SQLITE_OK)
    sqlite3_busy_timeout(database->handle, PATIENCE_MS);
  const char *obstacle = find_obstacle(database);
  if (obstacle != NULL)
    set_file_error(error, path, obstacle);
  if (obstacle != NULL || (!is_for_writing && is_blank(database))) {
    kl_connection_close(database);
    return NULL;
  }
  kl_connection_execute(database, is_for_writing ? "PRAGMA journal_mode = WAL;"
                                                   "PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE"
                                                 : "BEGIN");
  if (is_for_writing && is_blank(database))
    kl_connection_execute(database, SCHEMA);
  return database;
}

void kl_attempt_free(KlAttempt *attempt) {
  g_free(attempt->trainee);
  g_free(attempt->exercise);
  g_free(attempt->title);
  g_free(attempt->text);
  g_free(attempt->checksum);
  g_free(attempt->programs_checksum);
  g_free(attempt->state_checksum);
  kl_standing_free(attempt->standing);
  g_free(attempt);
}

/* Reading. Numbers are kept within what arithmetic on them can bear, whoever wrote the file. */

static bool is_being_written(const char *path, int64_t id) {
  g_autofree char *name = kl_attempts_name_lock(path, id);
  int lock = open(name, O_RDONLY | O_CLOEXEC);
  if (lock < 0)
    return false;
  bool is_held = flock(lock, LOCK_SH | LOCK_NB) != 0;
  close(lock);
  if (!is_held)
    g_unlink(name);
  return is_held;
}

static int64_t get_within(sqlite3_stmt *row, int column, int64_t low, int64_t high) {
  int64_t value = kl_column_integer(row, column);
  return CLAMP(value, low, high);
}

static int64_t get_time(sqlite3_stmt *row, int column, int64_t low) {
  return get_within(row, column, low, 2 * G_TIME_SPAN_DAY);
}

static KlAttempt *read_attempt(sqlite3_stmt *row, const char *path) {
  KlStanding *standing = kl_standing_new();
  KlAttempt *attempt = g_new(KlAttempt, 1);
  *attempt = (KlAttempt){ .id = kl_column_integer(row, 0),
                          .trainee = kl_column_dup_text(row, 1),
                          .exercise = kl_column_dup_text(row, 2),
                          .title = kl_column_dup_text(row, 3),
                          .started_us = get_within(row, 4, 0, INT64_C(1) << 57),
                          .text = kl_column_dup_text(row, 5),
                          .checksum = kl_column_dup_text(row, 6),
                          .programs_checksum = kl_column_dup_text(row, 7),
                          .state_checksum = kl_column_dup_text(row, 8),
                          .standing = standing };
  standing->has_exercise = true;
  standing->outcome = (KlAttemptOutcome)get_within(row, 10, 0, KL_ATTEMPT_INTERRUPTED);
  if (standing->outcome == KL_ATTEMPT_RUNNING && !is_being_written(path, attempt->id))
    standing->outcome = KL_ATTEMPT_INTERRUPTED;
  standing->reason = standing->outcome == KL_ATTEMPT_INTERRUPTED
                         ? g_strdup(_("Klapan ended before the attempt did"))
                         : kl_column_dup_text(row, 9);
  standing->score = kl_column_integer(row, 11);
  standing->most_points = kl_column_integer(row, 12);
  standing->pass_mark = kl_column_integer(row, 13);
  standing->elapsed_us = get_time(row, 14, 0);
  standing->duration_us = get_time(row, 15, 0);
  standing->period_us = get_time(row, 16, G_TIME_SPAN_MILLISECOND);
  standing->sample_us = get_time(row, 17, G_TIME_SPAN_MILLISECOND);
  standing->first_cycle = (uint64_t)get_within(row, 18, 0, INT64_MAX);
  standing->backtracks = (guint)get_within(row, 19, 0, G_MAXINT);
  return attempt;
}

static void read_lists(KlConnection *database, int64_t id, KlStanding *standing) {
  sqlite3_stmt *row = KL_QUERY(
      database, "SELECT time_us, text, points FROM lines WHERE attempt = ? ORDER BY number", id);
  while (kl_connection_next(database, row)) {
    KlScoreLine line = { get_time(row, 0, 0), kl_column_dup_text(row, 1),
                         kl_column_integer(row, 2) };
    g_array_append_val(standing->lines, line);
  }
  row = KL_QUERY(database,
                 "SELECT kind, time_us, text, step, rule, status FROM log WHERE attempt = ?"
                 " ORDER BY number",
                 id);
  while (kl_connection_next(database, row)) {
    bool has_step = sqlite3_column_type(row, 3) != SQLITE_NULL;
    bool is_pulse = has_step && kl_column_integer(row, 0) == KL_STORED_PULSE;
    KlLogEntry entry = { .kind = is_pulse ? KL_ENTRY_ACTION
                                          : (KlEntryKind)get_within(row, 0, 0, KL_ENTRY_GOAL),
                         .is_pulse = is_pulse,
                         .time_us = get_time(row, 1, 0),
                         .text = kl_column_dup_text(row, 2),
                         .step = has_step ? kl_column_dup_text(row, 3) : NULL,
                         .rule = (int)get_within(row, 4, -1, KL_MAX_RULES),
                         .status = (KlStatus)get_within(row, 5, 0, KL_STATUS_LAST) };
    g_ptr_array_add(standing->log, kl_log_entry_new(entry));
  }
}

static void read_traces(KlConnection *database, int64_t id, KlStanding *standing) {
  sqlite3_stmt *row =
      KL_QUERY(database, "SELECT number, label FROM traces WHERE attempt = ? ORDER BY number", id);
  while (kl_connection_next(database, row)) {
    KlTrace trace = { kl_column_dup_text(row, 1),
                      g_array_new(FALSE, FALSE, sizeof(KlTraceSample)) };
    sqlite3_stmt *sample = KL_QUERY(
        database,
        "SELECT value, is_outside FROM samples WHERE attempt = ? AND trace = ? ORDER BY number", id,
        kl_column_integer(row, 0));
    while (kl_connection_next(database, sample)) {
      KlTraceSample found = { kl_column_real(sample, 0), sqlite3_column_int(sample, 1) != 0 };
      g_array_append_val(trace.samples, found);
    }
    g_array_append_val(standing->traces, trace);
  }
}

/* Just the one with that id, and all of it, unless that is 0. */
static GPtrArray *read_attempts(const char *path, const char *trainee, int64_t id, GError **error) {
  g_autoptr(GPtrArray) attempts = g_ptr_array_new_with_free_func((GDestroyNotify)kl_attempt_free);
  GError *cause = NULL;
  KlConnection *database = kl_attempts_open(path, false, &cause);
  if (cause != NULL) {
    g_propagate_error(error, cause);
    return NULL;
  }
  if (database == NULL)
    return g_steal_pointer(&attempts);
  sqlite3_stmt *row = KL_QUERY(
      database,
      "SELECT id, trainee, exercise, title, started_us, text, checksum, programs_checksum,"
      "  state_checksum, reason, outcome, score, most_points, pass_mark, elapsed_us, duration_us,"
      "  period_us, sample_us, first_cycle, backtracks FROM attempts WHERE outcome IS NOT NULL"
      "  AND ?1 IN (0, id) AND (?2 IS NULL OR trainee = ?2) ORDER BY id DESC",
      id);
  sqlite3_bind_text(row, 2, trainee, -1, SQLITE_STATIC);
  while (kl_connection_next(database, row))
    g_ptr_array_add(attempts, read_attempt(row, path));
  if (id != 0 && attempts->len > 0) {
    read_lists(database, id, ((KlAttempt *)attempts->pdata[0])->standing);
    read_traces(database, id, ((KlAttempt *)attempts->pdata[0])->standing);
  }
  bool is_read = kl_attempts_finish(database, path, error);
  kl_connection_close(database);
  return is_read ? g_steal_pointer(&attempts) : NULL;
}

GPtrArray *kl_attempts_list(const char *path, const char *trainee, GError **error) {
  return read_attempts(path, trainee, 0, error);
}

KlAttempt *kl_attempts_load(const char *path, int64_t id, GError **error) {
  g_autoptr(GPtrArray) found = read_attempts(path, NULL, id != 0 ? id : -1, error);
  if (found != NULL && found->len == 0)
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("there is no attempt %lld"), (long long)id);
  return found != NULL && found->len > 0 ? g_ptr_array_steal_index(found, 0) : NULL;
}

static int collate(gconstpointer a, gconstpointer b) {
  return g_utf8_collate(*(char *const *)a, *(char *const *)b);
}

GPtrArray *kl_attempts_list_trainees(const char *path, GError **error) {
  g_autoptr(GPtrArray) attempts = kl_attempts_list(path, NULL, error);
  if (attempts == NULL)
    return NULL;
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < attempts->len; i++) {
    char *name = ((KlAttempt *)attempts->pdata[i])->trainee;
    if (g_hash_table_add(seen, name))
      g_ptr_array_add(names, g_strdup(name));
  }
  g_ptr_array_sort(names, collate);
  return names;
}
