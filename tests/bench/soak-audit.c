#include "tests/bench/soak-audit.h"

#include "engine/archive/connection.h"

#include <glib/gstdio.h>

/* The archive looks for what is past keeping once in a minute of the run. */
static const int64_t GRACE_US = G_TIME_SPAN_MINUTE;

#define ASK(database, ...) kl_connection_get(database, KL_QUERY(database, __VA_ARGS__), 0)

static int64_t measure_file(const char *path, const char *suffix) {
  g_autofree char *whole = g_strconcat(path, suffix, NULL);
  GStatBuf status;
  g_assert_cmpint(g_stat(whole, &status), ==, 0);
  return status.st_size;
}

static void audit_pen(KlConnection *database, const KlArchivePen *pen, int64_t now_us,
                      Audit *audit) {
  int64_t key = (int64_t)pen->id.recorder * 10000 + pen->id.pen;
  /* The last sample before the horizon stays, since the pen still holds its value there. */
  int64_t held_us = ASK(database, "SELECT max(time) FROM samples WHERE pen = ? AND time <= ?", key,
                        now_us - pen->recorder->keep_us - GRACE_US);
  audit->overdue_rows +=
      ASK(database, "SELECT count(*) FROM samples WHERE pen = ? AND time < ?", key, held_us);
  audit->overdue_rows +=
      ASK(database, "SELECT count(*) FROM summaries WHERE pen = ? AND last_time < ?", key, held_us);
  if (pen->recorder->period_us == 0)
    return;
  /* The first period of a run has no sample at its start. */
  int64_t due = G_TIME_SPAN_DAY / pen->recorder->period_us - 1;
  int64_t found = ASK(database, "SELECT count(*) FROM samples WHERE pen = ? AND time > ?", key,
                      now_us - G_TIME_SPAN_DAY);
  audit->missing_samples += MAX(due - found, 0);
}

static void audit_events(KlConnection *database, int64_t keep_us, int64_t now_us, Audit *audit) {
  audit->overdue_rows +=
      ASK(database, "SELECT count(*) FROM events WHERE time < ?", now_us - keep_us - GRACE_US);
  audit->recent_events =
      ASK(database, "SELECT count(*) FROM events WHERE time > ?", now_us - G_TIME_SPAN_DAY);
  audit->event_age_us = ASK(database, "SELECT ? - min(time) FROM events", now_us);
  audit->first_event = ASK(database, "SELECT min(id) FROM events WHERE id > ?", 0);
}

Audit audit_archive(KlArchive *archive, const KlRecorders *recorders, int64_t now_us) {
  kl_archive_flush(archive);
  g_autofree char *folder = kl_archive_get_folder(archive);
  g_autofree char *path = g_build_filename(folder, "archive.sqlite", NULL);
  Audit audit = { .file_size = measure_file(path, ""), .log_size = measure_file(path, "-wal") };
  KlConnection *database = kl_connection_open(path, SQLITE_OPEN_READONLY);
  kl_connection_execute(database, "BEGIN");
  g_autoptr(GList) pens = g_hash_table_get_values(recorders->pens);
  for (const GList *pen = pens; pen != NULL; pen = pen->next)
    audit_pen(database, pen->data, now_us, &audit);
  audit.sample_age_us =
      ASK(database, "SELECT ? - min(time) FROM samples WHERE pen = 10001", now_us);
  audit_events(database, recorders->keep_us, now_us, &audit);
  g_assert_cmpint(kl_connection_finish(database), ==, SQLITE_OK);
  kl_connection_close(database);
  return audit;
}
