/* Recording against a bare loop of inserts, and a long trend against a short one, in CPU time. */
#include "engine/archive/archive.h"
#include "tests/support/scratch.h"

#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <time.h>

enum { PENS = 100, TICKS = 10000, TICKS_IN_BATCH = 500, BUCKETS = 1200, REPEATS = 20 };

#define KEYED_TABLE                                                                            \
  "CREATE TABLE t (pen INTEGER, time INTEGER, value REAL, quality INTEGER, PRIMARY KEY (pen, " \
  "time)) WITHOUT ROWID"
#define UNKEYED_TABLE "CREATE TABLE t (pen, time, value, quality)"

static double read_clock(void) { return (double)clock() / CLOCKS_PER_SEC; }

static void execute(sqlite3 *handle, const char *sql) {
  if (sqlite3_exec(handle, sql, NULL, NULL, NULL) != SQLITE_OK)
    g_error("%s", sqlite3_errmsg(handle));
}

static double time_bare_loop(const char *path, const char *table) {
  double start = read_clock();
  sqlite3 *handle = NULL;
  sqlite3_stmt *insert = NULL;
  sqlite3_open_v2(path, &handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
                  NULL);
  execute(handle, "PRAGMA journal_mode = WAL; BEGIN");
  execute(handle, table);
  sqlite3_prepare_v2(handle, "INSERT INTO t VALUES (?, ?, ?, 192)", -1, &insert, NULL);
  for (int64_t tick = 1; tick <= TICKS; tick++) {
    for (int pen = 1; pen <= PENS; pen++) {
      sqlite3_bind_int(insert, 1, pen);
      sqlite3_bind_int64(insert, 2, tick * G_USEC_PER_SEC);
      sqlite3_bind_double(insert, 3, (double)tick / 7);
      if (sqlite3_step(insert) != SQLITE_DONE)
        g_error("%s", sqlite3_errmsg(handle));
      sqlite3_reset(insert);
    }
    if (tick % TICKS_IN_BATCH == 0)
      execute(handle, "COMMIT; BEGIN");
  }
  execute(handle, "COMMIT");
  sqlite3_finalize(insert);
  sqlite3_close(handle);
  return read_clock() - start;
}

static void record(const char *folder, int pens, int64_t ticks) {
  g_autoptr(KlArchive) archive = kl_archive_open(folder);
  kl_archive_set_waiting(archive, true);
  for (int64_t tick = 1; tick <= ticks; tick++)
    for (int pen = 1; pen <= pens; pen++)
      kl_archive_add_sample(
          archive, (KlPenId){ 1, (uint16_t)pen },
          (KlSample){ tick * G_USEC_PER_SEC, (double)tick / 7, .quality = KL_SAMPLE_GOOD });
  kl_archive_flush(archive);
  if (kl_archive_get_problem(archive) != KL_ARCHIVE_SOUND)
    g_error("could not record in %s", folder);
}

static double time_trend(const char *folder, int64_t ticks) {
  record(folder, 1, ticks);
  g_autoptr(KlArchive) archive = kl_archive_open(folder);
  KlTrendBucket buckets[BUCKETS];
  double best = INFINITY;
  for (int i = 0; i < REPEATS; i++) {
    double start = read_clock();
    kl_archive_read_trend(archive, (KlPenId){ 1, 1 }, 0, ticks * G_USEC_PER_SEC + 1, buckets,
                          BUCKETS);
    best = fmin(best, read_clock() - start);
  }
  if (buckets[BUCKETS - 1].max != (double)ticks / 7)
    g_error("the trend lacks its last sample");
  return best;
}

int main(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  double keyed = INFINITY;
  double unkeyed = INFINITY;
  double ours = INFINITY;
  for (int i = 0; i < 3; i++) {
    g_autoptr(KlScratch) fresh = kl_scratch_new();
    keyed = fmin(keyed, time_bare_loop(kl_scratch_path(fresh, "keyed"), KEYED_TABLE));
    unkeyed = fmin(unkeyed, time_bare_loop(kl_scratch_path(fresh, "unkeyed"), UNKEYED_TABLE));
    double start = read_clock();
    record(kl_scratch_path(fresh, "pens"), PENS, TICKS);
    ours = fmin(ours, read_clock() - start);
  }
  printf("Recording %d pens: %.2f × the rate of bare inserts into the same table (at least 0.5), "
         "%.2f × that into one with no key (at least 0.5)\n",
         PENS, keyed / ours, unkeyed / ours);

  double growth = time_trend(kl_scratch_path(scratch, "long"), 10000000) /
                  time_trend(kl_scratch_path(scratch, "short"), 100000);
  printf("Reading a trend of 10,000,000 samples: %.2f × the time of 100,000 (at most 2)\n", growth);
  return fmin(keyed, unkeyed) / ours >= 0.5 && growth <= 2 ? 0 : 1;
}
