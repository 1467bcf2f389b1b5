#include "ui/model/kl-trend-store.h"

/* A view is cut into at most this many buckets, and over half as many. */
enum { MOST_BUCKETS = 2048 };

struct KlTrendStore {
  GMutex lock;
  KlArchive *archive;
};

KlTrendStore *kl_trend_store_new(void) {
  KlTrendStore *store = g_atomic_rc_box_new0(KlTrendStore);
  g_mutex_init(&store->lock);
  return store;
}

KlTrendStore *kl_trend_store_ref(KlTrendStore *store) { return g_atomic_rc_box_acquire(store); }

static void clear_store(gpointer data) {
  KlTrendStore *store = data;
  g_clear_pointer(&store->archive, kl_archive_unref);
  g_mutex_clear(&store->lock);
}

void kl_trend_store_unref(KlTrendStore *store) { g_atomic_rc_box_release_full(store, clear_store); }

void kl_trend_store_set_archive(KlTrendStore *store, KlArchive *archive) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&store->lock);
  g_clear_pointer(&store->archive, kl_archive_unref);
  store->archive = archive != NULL ? kl_archive_ref(archive) : NULL;
}

/* The last sample holds for its recorder's period, but not past the archive's own end. */
static KlInterval read_extent(KlArchive *archive, KlPenSource source) {
  int64_t first_us;
  int64_t last_us;
  if (archive == NULL || !kl_archive_get_extent(archive, source.id, &first_us, &last_us))
    return (KlInterval){ 0 };
  int64_t end_us = MAX(last_us + 1, kl_archive_get_end(archive));
  return (KlInterval){ first_us,
                       source.period_us > 0 ? MIN(last_us + source.period_us, end_us) : end_us };
}

KlPenHistory *kl_trend_store_read(KlTrendStore *store, KlPenSource source, int64_t start_us,
                                  int64_t column_us, guint count) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&store->lock);
  if (store->archive == NULL)
    return NULL;
  int64_t end_us = read_extent(store->archive, source).end_us;
  g_autofree KlTrendBucket *buckets = g_new(KlTrendBucket, count);
  kl_archive_read_trend(store->archive, source.id, start_us, start_us + count * column_us, buckets,
                        count);
  KlPenHistory *excerpt = kl_pen_history_new();
  for (guint i = 0; i < count && start_us < end_us; i++, start_us += column_us)
    kl_pen_history_append_column(excerpt, start_us, start_us + column_us,
                                 (KlColumn){ buckets[i].min, buckets[i].max, buckets[i].last });
  return excerpt;
}

typedef struct {
  char *name;
  KlPenSource source;
  bool is_hidden;
  KlPenStore answer;
} Question;

struct KlTrendQuery {
  KlTrendStore *store;
  KlTimeView view;
  KlInterval run;
  Question questions[KL_TREND_MAX_PENS];
  guint count;
};

KlTrendQuery *kl_trend_query_new(KlTrendStore *store, const KlTrend *trend,
                                 const KlTimeView *view) {
  g_autoptr(KlTrendQuery) query = g_new(KlTrendQuery, 1);
  *query = (KlTrendQuery){ .store = kl_trend_store_ref(store), .view = *view, .run = trend->run };
  for (guint i = 0; i < trend->pens->len; i++) {
    const KlPen *pen = trend->pens->pdata[i];
    if (pen->source.id.recorder != 0)
      query->questions[query->count++] = (Question){ .name = g_strdup(pen->name),
                                                     .source = pen->source,
                                                     .is_hidden = pen->is_hidden };
  }
  return query->count > 0 ? g_steal_pointer(&query) : NULL;
}

void kl_trend_query_free(KlTrendQuery *query) {
  for (guint i = 0; i < query->count; i++) {
    g_free(query->questions[i].name);
    g_clear_pointer(&query->questions[i].answer.excerpt, kl_pen_history_free);
  }
  kl_trend_store_unref(query->store);
  g_free(query);
}

static KlInterval read_extents(KlTrendQuery *query) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&query->store->lock);
  KlInterval stored = { 0 };
  for (guint i = 0; i < query->count; i++) {
    Question *question = &query->questions[i];
    question->answer.extent = read_extent(query->store->archive, question->source);
    stored = kl_interval_join(stored, question->answer.extent);
  }
  return stored;
}

void kl_trend_query_run(KlTrendQuery *query) {
  KlInterval stored = read_extents(query);
  if (kl_interval_is_empty(stored))
    return;
  KlInterval shown = kl_time_view_get(&query->view, kl_trend_join_extents(stored, query->run));
  int64_t span_us = shown.end_us - shown.start_us;
  /* Buckets lie on a fixed grid, so that panning does not change a curve's shape. The margins are
   * what a drag shows while the next answer is on its way. */
  int64_t bucket_us = 1;
  while (bucket_us * MOST_BUCKETS < span_us)
    bucket_us *= 2;
  int64_t start_us = (shown.start_us - span_us / 4) / bucket_us * bucket_us;
  guint count = (guint)((shown.end_us + span_us / 4 - start_us) / bucket_us) + 1;
  for (guint i = 0; i < query->count; i++) {
    Question *question = &query->questions[i];
    if (!question->is_hidden)
      question->answer.excerpt =
          kl_trend_store_read(query->store, question->source, start_us, bucket_us, count);
  }
}

void kl_trend_query_apply(KlTrendQuery *query, KlTrend *trend) {
  for (guint i = 0; i < query->count; i++) {
    Question *question = &query->questions[i];
    KlPen *pen = kl_trend_find_named(trend, question->name);
    if (pen != NULL && memcmp(&pen->source.id, &question->source.id, sizeof(KlPenId)) == 0) {
      kl_pen_set_store(pen, question->answer);
      question->answer.excerpt = NULL;
    }
  }
}
