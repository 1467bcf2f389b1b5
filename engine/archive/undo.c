#include "engine/archive/undo.h"

#include "engine/archive/runs.h"

#include <math.h>

/* What a pen held at a time that a cycle wrote to. */
typedef struct {
  KlPenId pen;
  bool existed;
  KlSample sample;
} Revision;

typedef struct {
  uint64_t cycle;
  bool is_revision;
  union {
    Revision revision;
    KlTextMark texts; /* before the cycle's first */
  };
} Record;

struct KlUndoLog {
  KlHost *host;
  const KlRecorders *recorders;
  GArray *records; /* oldest first */
  uint64_t marked_cycle;
  bool has_samples;
  int64_t inherited_us; /* the time of the latest sample that was there before the first noted */
};

KlUndoLog *kl_undo_log_new(KlHost *host, const KlRecorders *recorders) {
  KlUndoLog *log = g_new(KlUndoLog, 1);
  *log = (KlUndoLog){ .host = host,
                      .recorders = recorders,
                      .records = g_array_new(FALSE, FALSE, sizeof(Record)) };
  return log;
}

void kl_undo_log_free(KlUndoLog *log) {
  g_array_unref(log->records);
  g_free(log);
}

static void append(KlUndoLog *log, Record record) {
  g_array_append_val(log->records, record);
  log->host->undo_size += sizeof record;
}

static void remove_records(KlUndoLog *log, guint first, guint count) {
  g_array_remove_range(log->records, first, count);
  log->host->undo_size -= count * sizeof(Record);
}

static int64_t find_latest_sample(const KlRecorders *recorders, KlArchive *archive) {
  int64_t latest_us = INT64_MIN;
  g_autoptr(GList) pens = g_hash_table_get_values(recorders->pens);
  for (const GList *pen = pens; pen != NULL; pen = pen->next) {
    KlSample last;
    if (kl_archive_find_sample(archive, ((const KlArchivePen *)pen->data)->id, INT64_MAX, &last))
      latest_us = MAX(latest_us, last.time_us);
  }
  return latest_us;
}

static bool leaves_as_it_is(KlSample added, KlSample held) {
  return added.yields || (added.quality == held.quality &&
                          (added.value == held.value || (isnan(added.value) && isnan(held.value))));
}

void kl_undo_log_note_sample(KlUndoLog *log, KlArchive *archive, KlPenId pen, KlSample sample) {
  if (!log->host->keeps_past)
    return;
  if (!log->has_samples)
    log->inherited_us = find_latest_sample(log->recorders, archive);
  log->has_samples = true;
  const KlImageHeader *header = kl_image_header(log->host->image);
  if (sample.time_us > MAX(log->inherited_us, header->now_us - header->period_us))
    return;
  KlSample held = { 0 };
  bool exists =
      kl_archive_find_sample(archive, pen, sample.time_us, &held) && held.time_us == sample.time_us;
  if (exists && leaves_as_it_is(sample, held))
    return;
  Revision revision = { pen, exists, { sample.time_us, held.value, .quality = held.quality } };
  append(log, (Record){ header->cycle, true, .revision = revision });
}

void kl_undo_log_note_text(KlUndoLog *log, KlArchive *archive, uint64_t cycle) {
  if (!log->host->keeps_past || cycle == log->marked_cycle)
    return;
  log->marked_cycle = cycle;
  append(log, (Record){ cycle, false, .texts = kl_archive_mark_texts(archive) });
}

static void undo(const Record *record, KlArchive *archive) {
  const Revision *revision = &record->revision;
  if (!record->is_revision)
    kl_archive_erase_texts(archive, record->texts);
  else if (revision->existed)
    kl_archive_add_sample(archive, revision->pen, revision->sample);
  else
    kl_archive_erase_samples(archive, revision->pen, revision->sample.time_us,
                             revision->sample.time_us);
}

/* How many records are of the cycles up to that one. */
static guint count_until(const KlUndoLog *log, uint64_t cycle) {
  guint count = log->records->len;
  while (count > 0 && g_array_index(log->records, Record, count - 1).cycle > cycle)
    count--;
  return count;
}

void kl_undo_log_rewind(KlUndoLog *log, KlArchive *archive) {
  const KlImageHeader *header = kl_image_header(log->host->image);
  guint kept = count_until(log, header->cycle);
  for (guint i = log->records->len; i > kept; i--)
    undo(&g_array_index(log->records, Record, i - 1), archive);
  remove_records(log, kept, log->records->len - kept);
  log->marked_cycle = 0;
  if (!log->has_samples)
    return;
  int64_t settled_us =
      MAX(log->inherited_us, header->now_us - (header->cycle == 0 ? header->period_us : 0));
  g_autoptr(GList) pens = g_hash_table_get_values(log->recorders->pens);
  for (const GList *pen = pens; pen != NULL; pen = pen->next)
    kl_archive_erase_samples(archive, ((const KlArchivePen *)pen->data)->id, settled_us + 1,
                             INT64_MAX);
}

void kl_undo_log_forget(KlUndoLog *log, uint64_t cycle) {
  remove_records(log, 0, count_until(log, cycle));
}
