/* A pen over a range of time, in buckets. */
#include "engine/archive/archive-private.h"
#include "engine/archive/summaries.h"

#include <math.h>

typedef struct {
  int64_t first_us, last_us; /* of a bucket's marks */
  bool is_marked;
} Span;

typedef struct {
  int64_t from_us, to_us;
  KlTrendBucket *buckets;
  Span *spans;
  guint count;
  KlMark held; /* the last mark before the range */
} Trend;

static guint find_bucket(const Trend *trend, int64_t time_us) {
  double index = ((double)time_us - (double)trend->from_us) * trend->count /
                 ((double)trend->to_us - (double)trend->from_us);
  return index < trend->count ? (guint)index : trend->count - 1;
}

static void include(KlTrendBucket *bucket, double value) {
  bucket->min = fmin(bucket->min, value);
  bucket->max = fmax(bucket->max, value);
  bucket->has_gap |= isnan(value) != 0;
}

/* Marks may come in any order, and twice. */
static void add_mark(KlMark mark, void *data) {
  Trend *trend = data;
  if (mark.time_us < trend->from_us && mark.time_us >= trend->held.time_us)
    trend->held = mark;
  if (mark.time_us < trend->from_us || mark.time_us >= trend->to_us)
    return;
  guint index = find_bucket(trend, mark.time_us);
  Span *span = &trend->spans[index];
  include(&trend->buckets[index], mark.value);
  if (!span->is_marked || mark.time_us < span->first_us)
    span->first_us = mark.time_us;
  if (!span->is_marked || mark.time_us >= span->last_us) {
    span->last_us = mark.time_us;
    trend->buckets[index].last = mark.value;
  }
  span->is_marked = true;
}

static int compare_starts(gconstpointer a, gconstpointer b) {
  int64_t a_us = ((const KlRunSpan *)a)->start_us;
  int64_t b_us = ((const KlRunSpan *)b)->start_us;
  return (a_us > b_us) - (a_us < b_us);
}

/* Opens a gap wherever no run goes on. Returns the time of the very last cycle. */
static int64_t mark_stops(Trend *trend, KlArchive *archive) {
  g_mutex_lock(&archive->lock);
  g_autoptr(GArray) runs = g_array_copy(archive->runs);
  g_mutex_unlock(&archive->lock);
  g_array_sort(runs, compare_starts);
  int64_t stop_us = INT64_MIN;
  for (guint i = 0; i < runs->len; i++) {
    KlRunSpan run = g_array_index(runs, KlRunSpan, i);
    if (i > 0 && run.start_us > stop_us)
      add_mark((KlMark){ stop_us + 1, NAN }, trend);
    stop_us = MAX(stop_us, run.stop_us);
  }
  return stop_us;
}

/* Carries each value on to the next mark, but not past `end_us`. */
static void hold_values(Trend *trend, int64_t end_us) {
  double held = trend->held.value;
  for (guint i = 0; i < trend->count; i++) {
    KlTrendBucket *bucket = &trend->buckets[i];
    const Span *span = &trend->spans[i];
    if (!span->is_marked) {
      if (end_us < trend->from_us || i > find_bucket(trend, end_us))
        held = NAN;
      include(bucket, held);
      bucket->last = held;
    } else if (span->first_us > trend->from_us && find_bucket(trend, span->first_us - 1) == i) {
      include(bucket, held);
    }
    held = bucket->last;
  }
}

void kl_archive_read_trend(KlArchive *archive, KlPenId pen, int64_t from_us, int64_t to_us,
                           KlTrendBucket *buckets, guint count) {
  bool is_empty = to_us <= from_us;
  for (guint i = 0; i < count; i++)
    buckets[i] = (KlTrendBucket){ .min = NAN, .max = NAN, .last = NAN, .has_gap = is_empty };
  if (is_empty || count == 0)
    return;
  g_autofree Span *spans = g_new0(Span, count);
  Trend trend = { from_us, to_us, buckets, spans, count, .held = { INT64_MIN, NAN } };
  int64_t end_us = mark_stops(&trend, archive);
  KlSample sample;
  if (kl_archive_find_sample(archive, pen, INT64_MAX, &sample))
    end_us = MAX(end_us, sample.time_us);
  if (kl_archive_find_sample(archive, pen, from_us, &sample))
    add_mark(kl_mark_of(&sample), &trend);

  g_autoptr(GArray) unwritten = kl_archive_copy_unwritten(archive, pen, from_us, to_us - 1);
  int64_t width_us = (int64_t)(((uint64_t)to_us - (uint64_t)from_us) / count);
  KlConnection *database = kl_archive_begin_reading(archive);
  kl_summaries_read(database, kl_pen_key(pen), from_us, to_us - 1, width_us, add_mark, &trend);
  kl_archive_end_reading(archive, database);
  for (guint i = 0; i < unwritten->len; i++)
    add_mark(kl_mark_of(&g_array_index(unwritten, KlSample, i)), &trend);
  hold_values(&trend, end_us);
}
