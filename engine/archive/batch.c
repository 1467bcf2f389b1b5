#include "engine/archive/batch.h"

#include "engine/archive/summaries.h"

#include <string.h>

KlBatch *kl_batch_new(const KlBatch *previous) {
  KlBatch *batch = g_new0(KlBatch, 1);
  batch->erasures = g_array_new(FALSE, FALSE, sizeof(KlErasure));
  batch->samples = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
  batch->events = g_ptr_array_new_with_free_func((GDestroyNotify)kl_event_free);
  batch->documents = g_ptr_array_new_with_free_func(g_free);
  batch->cells = g_hash_table_new(NULL, NULL);
  batch->runs = g_array_new(FALSE, FALSE, sizeof(KlRunSpan));
  if (previous != NULL) {
    batch->first_event = previous->first_event + previous->events->len;
    batch->first_document = previous->first_document + previous->documents->len;
    batch->retention = previous->retention != NULL ? g_array_ref(previous->retention) : NULL;
  }
  return batch;
}

void kl_batch_free(KlBatch *batch) {
  g_array_unref(batch->erasures);
  g_hash_table_unref(batch->samples);
  g_ptr_array_unref(batch->events);
  g_ptr_array_unref(batch->documents);
  g_hash_table_unref(batch->cells);
  g_array_unref(batch->runs);
  g_clear_pointer(&batch->retention, g_array_unref);
  g_free(batch);
}

bool kl_batch_is_empty(const KlBatch *batch) {
  return batch->size == 0 && batch->runs->len == 0 && g_hash_table_size(batch->cells) == 0 &&
         batch->erasures->len == 0 && !batch->erases_texts;
}

guint kl_samples_search(const GArray *samples, int64_t time_us) {
  guint low = 0;
  guint high = samples->len;
  if (high > 0 && g_array_index(samples, KlSample, high - 1).time_us <= time_us)
    return high;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (g_array_index(samples, KlSample, middle).time_us <= time_us)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

void kl_samples_insert(GArray *samples, KlSample sample) {
  guint index = kl_samples_search(samples, sample.time_us);
  if (index == 0 || g_array_index(samples, KlSample, index - 1).time_us != sample.time_us)
    g_array_insert_val(samples, index, sample);
  else if (!sample.yields)
    g_array_index(samples, KlSample, index - 1) = sample;
}

void kl_batch_add_sample(KlBatch *batch, int pen, KlSample sample) {
  GArray *samples = g_hash_table_lookup(batch->samples, GINT_TO_POINTER(pen));
  if (samples == NULL) {
    samples = g_array_new(FALSE, FALSE, sizeof(KlSample));
    g_hash_table_insert(batch->samples, GINT_TO_POINTER(pen), samples);
  }
  kl_samples_insert(samples, sample);
  batch->size += sizeof sample;
}

void kl_batch_add_event(KlBatch *batch, const KlEvent *event) {
  KlEvent kept = { .time_us = event->time_us,
                   .cycle = event->cycle,
                   .status = event->status,
                   .position = event->position != NULL ? event->position : (char *)"",
                   .text = event->text };
  g_ptr_array_add(batch->events, kl_event_copy(&kept));
  batch->size += sizeof kept + strlen(kept.position) + strlen(kept.text);
}

void kl_batch_add_document(KlBatch *batch, int number, int64_t time_us, const char *text) {
  size_t size = strlen(text) + 1;
  KlBatchDocument *document = g_malloc(sizeof *document + size);
  document->number = number;
  document->time_us = time_us;
  memcpy(document->text, text, size);
  g_ptr_array_add(batch->documents, document);
  batch->size += sizeof *document + size;
}

void kl_batch_set_cell(KlBatch *batch, KlRetainedCell cell) {
  g_hash_table_insert(batch->cells, GUINT_TO_POINTER((guint)cell.kind << 16 | cell.address),
                      GUINT_TO_POINTER(cell.bits));
}

static bool next_cell(GHashTableIter *iterator, KlRetainedCell *cell) {
  gpointer key = NULL;
  gpointer bits = NULL;
  if (!g_hash_table_iter_next(iterator, &key, &bits))
    return false;
  *cell = (KlRetainedCell){ (uint16_t)(GPOINTER_TO_UINT(key) >> 16),
                            (uint16_t)GPOINTER_TO_UINT(key), GPOINTER_TO_UINT(bits) };
  return true;
}

void kl_batch_read_cells(const KlBatch *batch, int kind, uint32_t *cells, int count) {
  GHashTableIter iterator;
  g_hash_table_iter_init(&iterator, batch->cells);
  for (KlRetainedCell cell; next_cell(&iterator, &cell);)
    if (cell.kind == kind && cell.address <= count)
      cells[cell.address - 1] = cell.bits;
}

void kl_batch_set_run(KlBatch *batch, int64_t id, KlRunSpan span) {
  if (batch->runs->len == 0)
    batch->first_run = id;
  if (id - batch->first_run == batch->runs->len)
    g_array_append_val(batch->runs, span);
  else
    g_array_index(batch->runs, KlRunSpan, id - batch->first_run) = span;
}

void kl_batch_erase_samples(KlBatch *batch, KlErasure erasure) {
  g_array_append_val(batch->erasures, erasure);
  GArray *samples = g_hash_table_lookup(batch->samples, GINT_TO_POINTER(erasure.pen));
  if (samples == NULL)
    return;
  guint first = kl_samples_search(samples, erasure.from_us - 1);
  g_array_remove_range(samples, first, kl_samples_search(samples, erasure.to_us) - first);
  if (samples->len == 0)
    g_hash_table_remove(batch->samples, GINT_TO_POINTER(erasure.pen));
}

static void cut_texts(GPtrArray *texts, int64_t *first_id, int64_t first_erased_id) {
  *first_id = MIN(*first_id, first_erased_id);
  g_ptr_array_set_size(texts, (gint)MIN(texts->len, first_erased_id - *first_id));
}

void kl_batch_erase_texts(KlBatch *batch, KlTextMark mark) {
  batch->erases_texts = true;
  cut_texts(batch->events, &batch->first_event, mark.event);
  cut_texts(batch->documents, &batch->first_document, mark.document);
}

static void erase_stored(const KlBatch *batch, KlConnection *database, GHashTable *tails) {
  for (guint i = 0; i < batch->erasures->len; i++) {
    KlErasure erasure = g_array_index(batch->erasures, KlErasure, i);
    kl_connection_next(
        database, KL_QUERY(database, "DELETE FROM samples WHERE pen = ? AND time BETWEEN ? AND ?",
                           erasure.pen, erasure.from_us, erasure.to_us));
    if (sqlite3_changes(database->handle) > 0)
      kl_summaries_erase(database, erasure.pen, erasure.from_us, erasure.to_us, tails);
  }
  if (!batch->erases_texts)
    return;
  kl_connection_next(database,
                     KL_QUERY(database, "DELETE FROM events WHERE id >= ?", batch->first_event));
  kl_connection_next(
      database, KL_QUERY(database, "DELETE FROM documents WHERE id >= ?", batch->first_document));
}

static void bind_sample(sqlite3_stmt *row, int first, const KlSample *sample) {
  sqlite3_bind_int64(row, first, sample->time_us);
  sqlite3_bind_double(row, first + 1, sample->value);
  sqlite3_bind_int(row, first + 2, sample->quality);
}

/* Rows cost less when one statement has many. With “OR FAIL”, unlike REPLACE, SQLite keeps no
 * copies of pages to undo the one statement: a failure undoes the whole batch anyway. */
enum { ROWS_AT_ONCE = 64, FEW_ROWS = 4 };
#define FOUR_TIMES(text) text "," text "," text "," text
#define ROW "(?1, ?, ?, ?)"
#define INSERT_ROWS(rows)                                                         \
  "INSERT OR FAIL INTO samples VALUES " rows " ON CONFLICT (pen, time) DO UPDATE" \
  " SET value = excluded.value, quality = excluded.quality"

/* Inserts the first few of `available`, and returns how many. */
static guint insert_some(KlConnection *database, int pen, const KlSample *next, guint available) {
  guint count = 0;
  while (count < MIN(available, ROWS_AT_ONCE) && !next[count].yields)
    count++;
  const char *sql = INSERT_ROWS(FOUR_TIMES(FOUR_TIMES(FOUR_TIMES(ROW))));
  if (count < FEW_ROWS) {
    count = 1;
    sql = next->yields ? "INSERT OR IGNORE INTO samples VALUES " ROW : INSERT_ROWS(ROW);
  } else if (count < ROWS_AT_ONCE) {
    count = FEW_ROWS;
    sql = INSERT_ROWS(FOUR_TIMES(ROW));
  }
  sqlite3_stmt *rows = KL_QUERY(database, sql, pen);
  for (guint i = 0; i < count; i++)
    bind_sample(rows, 2 + 3 * (int)i, &next[i]);
  kl_connection_next(database, rows);
  return count;
}

static void write_pen(KlConnection *database, int pen, const GArray *samples, GHashTable *tails) {
  for (guint done = 0; done < samples->len;)
    done +=
        insert_some(database, pen, &g_array_index(samples, KlSample, done), samples->len - done);
  kl_summaries_add(database, pen, samples, tails);
}

static void write_texts(const KlBatch *batch, KlConnection *database) {
  for (guint i = 0; i < batch->events->len; i++) {
    const KlEvent *event = batch->events->pdata[i];
    sqlite3_stmt *row =
        KL_QUERY(database, "REPLACE INTO events VALUES (?, ?, ?, ?, ?, ?)", batch->first_event + i,
                 event->time_us, (int64_t)event->cycle, event->status);
    sqlite3_bind_text(row, 5, event->position, -1, SQLITE_STATIC);
    sqlite3_bind_text(row, 6, event->text, -1, SQLITE_STATIC);
    kl_connection_next(database, row);
  }
  for (guint i = 0; i < batch->documents->len; i++) {
    const KlBatchDocument *document = batch->documents->pdata[i];
    sqlite3_stmt *row = KL_QUERY(database, "REPLACE INTO documents VALUES (?, ?, ?, ?)",
                                 batch->first_document + i, document->number, document->time_us);
    sqlite3_bind_text(row, 4, document->text, -1, SQLITE_STATIC);
    kl_connection_next(database, row);
  }
}

static int compare_pens(gconstpointer a, gconstpointer b) {
  return GPOINTER_TO_INT(a) - GPOINTER_TO_INT(b);
}

void kl_batch_write(const KlBatch *batch, KlConnection *database, GHashTable *tails) {
  erase_stored(batch, database, tails);
  /* In the table's own order, neighbours find their pages in the cache. */
  g_autoptr(GList) pens = g_list_sort(g_hash_table_get_keys(batch->samples), compare_pens);
  for (const GList *pen = pens; pen != NULL; pen = pen->next)
    write_pen(database, GPOINTER_TO_INT(pen->data), g_hash_table_lookup(batch->samples, pen->data),
              tails);
  write_texts(batch, database);

  GHashTableIter iterator;
  g_hash_table_iter_init(&iterator, batch->cells);
  for (KlRetainedCell cell; next_cell(&iterator, &cell);)
    kl_connection_next(database, KL_QUERY(database, "REPLACE INTO cells VALUES (?, ?, ?)",
                                          cell.kind, cell.address, cell.bits));
  for (guint i = 0; i < batch->runs->len; i++) {
    KlRunSpan span = g_array_index(batch->runs, KlRunSpan, i);
    kl_connection_next(database, KL_QUERY(database, "REPLACE INTO runs VALUES (?, ?, ?)",
                                          batch->first_run + i, span.start_us, span.stop_us));
  }
}
