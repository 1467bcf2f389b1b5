/* Every read joins the file with the batches that wait to be written. It looks in the batches
 * first, so a record that is written meanwhile is seen twice, which does no harm, and never missed.
 */
#include "engine/archive/archive-private.h"
#include "engine/archive/summaries.h"

enum { BATCH_COUNT = 2 };

/* With the lock held: the older batch if `index` is 0, which may be NULL; else the newer. */
static const KlBatch *get_batch(const KlArchive *archive, int index) {
  return index == 0 ? archive->writing : archive->filling;
}

static const GArray *get_samples(const KlArchive *archive, int index, KlPenId pen) {
  const KlBatch *batch = get_batch(archive, index);
  return batch != NULL ? g_hash_table_lookup(batch->samples, GINT_TO_POINTER(kl_pen_key(pen)))
                       : NULL;
}

KlConnection *kl_archive_begin_reading(KlArchive *archive) {
  KlConnection *database = NULL;
  if (archive->is_in_memory) {
    g_mutex_lock(&archive->database_lock);
    database = archive->database;
  } else {
    g_mutex_lock(&archive->lock);
    if (archive->readers->len > 0)
      database = g_ptr_array_steal_index(archive->readers, archive->readers->len - 1);
    g_mutex_unlock(&archive->lock);
    if (database == NULL)
      database = kl_connection_open(archive->path, SQLITE_OPEN_READONLY);
  }
  kl_connection_next(database, kl_connection_prepare(database, "BEGIN", NULL, 0));
  return database;
}

void kl_archive_end_reading(KlArchive *archive, KlConnection *database) {
  KlArchiveProblem problem = kl_archive_problem_of(kl_connection_finish(database));
  if (archive->is_in_memory) {
    g_mutex_unlock(&archive->database_lock);
    return;
  }
  if (problem != KL_ARCHIVE_SOUND)
    kl_connection_close(database);
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  if (problem == KL_ARCHIVE_SOUND)
    g_ptr_array_add(archive->readers, database);
  else if (problem == KL_ARCHIVE_DAMAGED)
    archive->refusal = problem;
}

GArray *kl_archive_copy_unwritten(KlArchive *archive, KlPenId pen, int64_t from_us, int64_t to_us) {
  GArray *copy = g_array_new(FALSE, FALSE, sizeof(KlSample));
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  for (int index = 0; index < BATCH_COUNT; index++) {
    const GArray *samples = get_samples(archive, index, pen);
    if (samples == NULL)
      continue;
    guint end = kl_samples_search(samples, to_us);
    for (guint i = from_us > INT64_MIN ? kl_samples_search(samples, from_us - 1) : 0; i < end; i++)
      kl_samples_insert(copy, g_array_index(samples, KlSample, i));
  }
  return copy;
}

void kl_archive_read_samples(KlArchive *archive, KlPenId pen, int64_t from_us, int64_t to_us,
                             KlSampleFunc func, void *data) {
  g_autoptr(GArray) unwritten = kl_archive_copy_unwritten(archive, pen, from_us, to_us);
  const KlSample *newer = (const KlSample *)(void *)unwritten->data;
  guint next = 0;
  KlConnection *database = kl_archive_begin_reading(archive);
  sqlite3_stmt *row = kl_samples_select(database, kl_pen_key(pen), from_us, to_us);
  while (kl_connection_next(database, row)) {
    KlSample sample = kl_samples_get(row);
    while (next < unwritten->len && newer[next].time_us < sample.time_us)
      func(&newer[next++], data);
    if (next < unwritten->len && newer[next].time_us == sample.time_us) {
      if (!newer[next].yields)
        sample = newer[next];
      next++;
    }
    func(&sample, data);
  }
  kl_archive_end_reading(archive, database);
  while (next < unwritten->len)
    func(&newer[next++], data);
}

/* Offers a sample that was added before the one found so far. */
static void offer_older(KlSample *found, bool *is_found, KlSample older) {
  if (!*is_found || older.time_us > found->time_us ||
      (older.time_us == found->time_us && found->yields))
    *found = older;
  *is_found = true;
}

bool kl_archive_find_sample(KlArchive *archive, KlPenId pen, int64_t time_us, KlSample *sample) {
  bool is_found = false;
  g_mutex_lock(&archive->lock);
  for (int index = BATCH_COUNT - 1; index >= 0; index--) {
    const GArray *samples = get_samples(archive, index, pen);
    guint after = samples != NULL ? kl_samples_search(samples, time_us) : 0;
    if (after > 0)
      offer_older(sample, &is_found, g_array_index(samples, KlSample, after - 1));
  }
  g_mutex_unlock(&archive->lock);

  KlConnection *database = kl_archive_begin_reading(archive);
  sqlite3_stmt *row = KL_QUERY(database,
                               "SELECT time, value, quality FROM samples"
                               " WHERE pen = ? AND time <= ? ORDER BY time DESC LIMIT 1",
                               kl_pen_key(pen), time_us);
  if (kl_connection_next(database, row))
    offer_older(sample, &is_found, kl_samples_get(row));
  kl_archive_end_reading(archive, database);
  return is_found;
}

bool kl_archive_get_extent(KlArchive *archive, KlPenId pen, int64_t *first_us, int64_t *last_us) {
  KlSample last;
  if (!kl_archive_find_sample(archive, pen, INT64_MAX, &last))
    return false;
  int64_t earliest_us = last.time_us;
  g_mutex_lock(&archive->lock);
  for (int index = 0; index < BATCH_COUNT; index++) {
    const GArray *samples = get_samples(archive, index, pen);
    if (samples != NULL)
      earliest_us = MIN(earliest_us, g_array_index(samples, KlSample, 0).time_us);
  }
  g_mutex_unlock(&archive->lock);

  KlConnection *database = kl_archive_begin_reading(archive);
  int64_t stored_us = kl_connection_get(
      database, KL_QUERY(database, "SELECT min(time) FROM samples WHERE pen = ?", kl_pen_key(pen)),
      INT64_MAX);
  kl_archive_end_reading(archive, database);
  *first_us = MIN(earliest_us, stored_us);
  *last_us = last.time_us;
  return true;
}

static KlEvent *get_event(sqlite3_stmt *row) {
  int status = sqlite3_column_int(row, 2);
  bool is_known = status >= KL_STATUS_NEW_ALARM && status <= KL_STATUS_DIAGNOSTIC;
  KlEvent event = { .time_us = kl_column_integer(row, 0),
                    .cycle = (uint64_t)kl_column_integer(row, 1),
                    .status = is_known ? (KlStatus)status : KL_STATUS_INFORMATION,
                    .position = kl_column_dup_text(row, 3),
                    .text = kl_column_dup_text(row, 4) };
  return g_memdup2(&event, sizeof event);
}

static void reverse(GPtrArray *array) {
  for (guint i = 0; i < array->len / 2; i++) {
    gpointer early = array->pdata[i];
    array->pdata[i] = array->pdata[array->len - 1 - i];
    array->pdata[array->len - 1 - i] = early;
  }
}

GPtrArray *kl_archive_read_events(KlArchive *archive, int64_t from_us, int64_t to_us, guint most) {
  GPtrArray *events = g_ptr_array_new_with_free_func((GDestroyNotify)kl_event_free);
  int64_t first_unwritten = 0;
  g_mutex_lock(&archive->lock);
  for (int index = BATCH_COUNT - 1; index >= 0 && get_batch(archive, index) != NULL; index--) {
    const KlBatch *batch = get_batch(archive, index);
    first_unwritten = batch->first_event;
    for (guint i = batch->events->len; i > 0 && events->len < most; i--) {
      const KlEvent *event = batch->events->pdata[i - 1];
      if (event->time_us >= from_us && event->time_us <= to_us)
        g_ptr_array_add(events, kl_event_copy(event));
    }
  }
  g_mutex_unlock(&archive->lock);

  KlConnection *database = kl_archive_begin_reading(archive);
  sqlite3_stmt *row = KL_QUERY(database,
                               "SELECT time, cycle, status, position, text FROM events"
                               " WHERE id < ? AND time BETWEEN ? AND ? ORDER BY id DESC LIMIT ?",
                               first_unwritten, from_us, to_us, most - events->len);
  while (kl_connection_next(database, row))
    g_ptr_array_add(events, get_event(row));
  kl_archive_end_reading(archive, database);
  reverse(events);
  return events;
}

/* Counts `back` down by those that it passes over. */
static char *find_unwritten_document(KlArchive *archive, int number, guint *back, int64_t *time_us,
                                     int64_t *first_unwritten) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  for (int index = BATCH_COUNT - 1; index >= 0 && get_batch(archive, index) != NULL; index--) {
    const KlBatch *batch = get_batch(archive, index);
    *first_unwritten = batch->first_document;
    for (guint i = batch->documents->len; i > 0; i--) {
      const KlBatchDocument *document = batch->documents->pdata[i - 1];
      if (document->number != number)
        continue;
      if (*back == 0) {
        *time_us = document->time_us;
        return g_strdup(document->text);
      }
      --*back;
    }
  }
  return NULL;
}

char *kl_archive_read_document(KlArchive *archive, int number, guint back, int64_t *time_us) {
  int64_t found_us = 0;
  int64_t first_unwritten = 0;
  char *text = find_unwritten_document(archive, number, &back, &found_us, &first_unwritten);
  if (text == NULL) {
    KlConnection *database = kl_archive_begin_reading(archive);
    sqlite3_stmt *row = KL_QUERY(database,
                                 "SELECT time, text FROM documents WHERE number = ? AND id < ?"
                                 " ORDER BY id DESC LIMIT 1 OFFSET ?",
                                 number, first_unwritten, back);
    if (kl_connection_next(database, row)) {
      found_us = kl_column_integer(row, 0);
      text = kl_column_dup_text(row, 1);
    }
    kl_archive_end_reading(archive, database);
  }
  if (text != NULL && time_us != NULL)
    *time_us = found_us;
  return text;
}

void kl_archive_read_cells(KlArchive *archive, int kind, uint32_t *cells, int count) {
  g_autoptr(GMutexLocker) hold_writer = g_mutex_locker_new(&archive->database_lock);
  KlConnection *database = archive->database;
  kl_connection_execute(database, "BEGIN");
  sqlite3_stmt *row = KL_QUERY(
      database, "SELECT address, bits FROM cells WHERE kind = ? AND address BETWEEN 1 AND ?", kind,
      count);
  while (kl_connection_next(database, row)) {
    int64_t address = kl_column_integer(row, 0);
    if (address >= 1 && address <= count)
      cells[address - 1] = (uint32_t)kl_column_integer(row, 1);
  }
  KlArchiveProblem problem = kl_archive_problem_of(kl_connection_finish(database));

  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  if (problem == KL_ARCHIVE_DAMAGED)
    archive->refusal = problem;
  for (int index = 0; index < BATCH_COUNT; index++)
    if (get_batch(archive, index) != NULL)
      kl_batch_read_cells(get_batch(archive, index), kind, cells, count);
}
