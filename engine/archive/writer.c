/* The archive's own thread: it commits batches, and deletes what is past keeping. */
#include "engine/archive/archive-private.h"
#include "engine/archive/summaries.h"

enum {
  COMMIT_INTERVAL_US = 200 * 1000,
  PRUNING_INTERVAL_US = 60 * G_USEC_PER_SEC, /* by the run's clock */
  PRUNED_AT_ONCE = 200000,                   /* more would hold up the retained cells */
  MOST_EVENTS = 1000000,
};

typedef struct {
  KlArchive *archive;
  GHashTable *tails; /* see kl_summaries_add() */
  int64_t pruned_us; /* when pruning last caught up */
} Writer;

static int64_t find_keep(const GArray *retention, int recorder) {
  for (guint i = 0; i < retention->len; i++)
    if (g_array_index(retention, KlRetention, i).recorder == recorder)
      return g_array_index(retention, KlRetention, i).keep_us;
  return recorder != 0 ? find_keep(retention, 0) : INT64_MAX / 2;
}

/* Keeps the last sample before the horizon, since the pen still holds its value there. */
static int64_t prune_pen(Writer *writer, int pen, int64_t horizon_us, int64_t most) {
  KlConnection *database = writer->archive->database;
  int64_t cut_us = kl_connection_get(
      database,
      KL_QUERY(database,
               "SELECT max(time) FROM"
               " (SELECT time FROM samples WHERE pen = ? AND time <= ? ORDER BY time LIMIT ?)",
               pen, horizon_us, most + 1),
      INT64_MIN);
  kl_connection_next(
      database, KL_QUERY(database, "DELETE FROM samples WHERE pen = ? AND time < ?", pen, cut_us));
  int deleted = sqlite3_changes(database->handle);
  if (deleted > 0)
    kl_summaries_cut(database, pen, cut_us, writer->tails);
  return deleted;
}

static void prune_texts(KlConnection *database, const KlBatch *batch, int64_t horizon_us) {
  int64_t next_id = batch->first_event + batch->events->len;
  int64_t first_kept = kl_connection_get(
      database,
      KL_QUERY(database, "SELECT id FROM events WHERE time >= ? ORDER BY id LIMIT 1", horizon_us),
      next_id);
  kl_connection_next(database, KL_QUERY(database, "DELETE FROM events WHERE id < ?",
                                        MAX(first_kept, next_id - MOST_EVENTS)));
  kl_connection_next(database,
                     KL_QUERY(database,
                              "DELETE FROM documents WHERE id < coalesce((SELECT id FROM documents"
                              " WHERE time >= ? ORDER BY id LIMIT 1), ?)",
                              horizon_us, INT64_MAX));
}

static void prune(Writer *writer, const KlBatch *batch) {
  if (batch->retention == NULL || batch->runs->len == 0)
    return;
  int64_t now_us = g_array_index(batch->runs, KlRunSpan, batch->runs->len - 1).stop_us;
  if (now_us >= writer->pruned_us && now_us < writer->pruned_us + PRUNING_INTERVAL_US)
    return;
  KlConnection *database = writer->archive->database;
  prune_texts(database, batch, now_us - find_keep(batch->retention, 0));
  int64_t budget = PRUNED_AT_ONCE;
  for (int64_t pen = 0; budget > 0;) {
    int64_t next = kl_connection_get(
        database, KL_QUERY(database, "SELECT min(pen) FROM samples WHERE pen > ?", pen), 0);
    if (next <= pen) {
      writer->pruned_us = now_us;
      return;
    }
    pen = next;
    int64_t keep_us = find_keep(batch->retention, (int)(pen / KL_PEN_KEY_BASE));
    budget -= prune_pen(writer, (int)pen, now_us - keep_us, budget);
  }
}

static KlArchiveProblem commit(Writer *writer, const KlBatch *batch) {
  KlConnection *database = writer->archive->database;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&writer->archive->database_lock);
  kl_connection_execute(database, "BEGIN IMMEDIATE");
  kl_batch_write(batch, database, writer->tails);
  prune(writer, batch);
  int status = kl_connection_finish(database);
  if (status != SQLITE_OK)
    g_hash_table_remove_all(writer->tails);
  return kl_archive_problem_of(status);
}

/* With the lock held. A batch that fails stays, and is tried again. */
static bool write_batch(Writer *writer) {
  KlArchive *archive = writer->archive;
  if (archive->refusal != KL_ARCHIVE_SOUND && !archive->is_in_memory) {
    archive->failure = archive->refusal;
    return false;
  }
  if (archive->writing == NULL) {
    if (kl_batch_is_empty(archive->filling))
      return true;
    archive->writing = archive->filling;
    archive->filling = kl_batch_new(archive->writing);
    g_cond_broadcast(&archive->has_progress);
  }
  g_mutex_unlock(&archive->lock);
  KlArchiveProblem failure = commit(writer, archive->writing);
  g_mutex_lock(&archive->lock);
  archive->failure = failure;
  if (failure == KL_ARCHIVE_DAMAGED)
    archive->refusal = failure;
  if (failure != KL_ARCHIVE_SOUND)
    return false;
  if (archive->writing->size < KL_BATCH_AMPLE && archive->filling->size < KL_BATCH_AMPLE)
    archive->has_dropped = false;
  g_clear_pointer(&archive->writing, kl_batch_free);
  return true;
}

static bool is_urgent(const KlArchive *archive) {
  return archive->is_closing || archive->flushes_done < archive->flushes_asked ||
         (archive->filling->size >= KL_BATCH_WORTHWHILE && archive->failure == KL_ARCHIVE_SOUND);
}

gpointer kl_archive_write_until_closed(gpointer data) {
  KlArchive *archive = data;
  g_autoptr(GHashTable) tails = kl_summaries_new_tails();
  Writer writer = { .archive = archive, .tails = tails, .pruned_us = INT64_MIN };
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  int64_t due_us = g_get_monotonic_time() + COMMIT_INTERVAL_US;
  for (bool is_last = false; !is_last;) {
    while (!is_urgent(archive) && g_cond_wait_until(&archive->has_work, &archive->lock, due_us))
      continue;
    due_us = g_get_monotonic_time() + COMMIT_INTERVAL_US;
    is_last = archive->is_closing;
    uint64_t flushes = archive->flushes_asked;
    bool is_retrying = archive->writing != NULL;
    if (write_batch(&writer) && is_retrying)
      write_batch(&writer);
    archive->flushes_done = flushes;
    g_cond_broadcast(&archive->has_progress);
  }
  return NULL;
}
