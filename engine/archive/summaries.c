#include "engine/archive/summaries.h"

#include <math.h>

enum { SAMPLES_IN_SUMMARY = 32, FANOUT = 4, TOP_LEVEL = 9 };
/* Storing summaries visits every level, so it waits for this many samples. */
enum { LONGEST_TAIL = 2048 };

#define NEVER INT64_MIN

typedef struct {
  KlMark first, last, min, max;
  int64_t bad_us; /* or NEVER */
} Summary;

typedef struct {
  KlConnection *database;
  int pen;
} Pyramid;

KlMark kl_mark_of(const KlSample *sample) {
  bool is_bad = sample->quality < KL_SAMPLE_UNCERTAIN || !isfinite(sample->value);
  return (KlMark){ sample->time_us, is_bad ? NAN : sample->value };
}

sqlite3_stmt *kl_samples_select(KlConnection *database, int pen, int64_t from_us, int64_t to_us) {
  return KL_QUERY(database,
                  "SELECT time, value, quality FROM samples"
                  " WHERE pen = ? AND time BETWEEN ? AND ? ORDER BY time",
                  pen, from_us, to_us);
}

KlSample kl_samples_get(sqlite3_stmt *row) {
  return (KlSample){ .time_us = kl_column_integer(row, 0),
                     .value = kl_column_real(row, 1),
                     .quality = (uint8_t)sqlite3_column_int(row, 2) };
}

/* Those that start in the range. At level -1 they are single samples. */
static sqlite3_stmt *select_level(Pyramid pyramid, int level, int64_t from_us, int64_t to_us) {
  if (level < 0)
    return kl_samples_select(pyramid.database, pyramid.pen, from_us, to_us);
  return KL_QUERY(pyramid.database,
                  "SELECT first_time, first, last_time, last, min_time, min, max_time, max,"
                  " bad_time FROM summaries"
                  " WHERE pen = ? AND level = ? AND first_time BETWEEN ? AND ? ORDER BY first_time",
                  pyramid.pen, level, from_us, to_us);
}

static KlMark get_mark(sqlite3_stmt *row, int column) {
  return (KlMark){ kl_column_integer(row, column), kl_column_real(row, column + 1) };
}

static Summary summary_of(const KlSample *sample) {
  KlMark mark = kl_mark_of(sample);
  return (Summary){ mark, mark, mark, mark, isnan(mark.value) ? mark.time_us : NEVER };
}

static Summary get_summary(sqlite3_stmt *row, int level) {
  if (level < 0) {
    KlSample sample = kl_samples_get(row);
    return summary_of(&sample);
  }
  return (Summary){ get_mark(row, 0), get_mark(row, 2), get_mark(row, 4), get_mark(row, 6),
                    sqlite3_column_type(row, 8) == SQLITE_NULL ? NEVER
                                                               : kl_column_integer(row, 8) };
}

/* The span of the last summary that starts at or before that time; false if none does. */
static bool find_span(Pyramid pyramid, int level, int64_t time_us, int64_t span[2]) {
  sqlite3_stmt *row = KL_QUERY(pyramid.database,
                               "SELECT first_time, last_time FROM summaries WHERE pen = ? AND"
                               " level = ? AND first_time <= ? ORDER BY first_time DESC LIMIT 1",
                               pyramid.pen, level, time_us);
  if (!kl_connection_next(pyramid.database, row))
    return false;
  span[0] = kl_column_integer(row, 0);
  span[1] = kl_column_integer(row, 1);
  sqlite3_reset(row);
  return true;
}

/* The time of the last sample that is summarised, or NEVER. */
static int64_t get_end(Pyramid pyramid) {
  int64_t span[2];
  return find_span(pyramid, 0, INT64_MAX, span) ? span[1] : NEVER;
}

static void extend(Summary *summary, const Summary *next) {
  summary->last = next->last;
  if (next->min.value < summary->min.value || isnan(summary->min.value))
    summary->min = next->min;
  if (next->max.value > summary->max.value || isnan(summary->max.value))
    summary->max = next->max;
  if (summary->bad_us == NEVER)
    summary->bad_us = next->bad_us;
}

static void insert(Pyramid pyramid, int level, const Summary *summary) {
  sqlite3_stmt *row =
      KL_QUERY(pyramid.database, "REPLACE INTO summaries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
               pyramid.pen, level);
  const KlMark marks[] = { summary->first, summary->last, summary->min, summary->max };
  int column = 3;
  for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
    sqlite3_bind_int64(row, column++, marks[i].time_us);
    sqlite3_bind_double(row, column++, marks[i].value);
  }
  if (summary->bad_us == NEVER)
    sqlite3_bind_null(row, column);
  else
    sqlite3_bind_int64(row, column, summary->bad_us);
  kl_connection_next(pyramid.database, row);
}

/* `part` has `count` others before it in `groups`. */
static void gather(GArray *groups, int level, guint count, const Summary *part) {
  if (count % (level == 0 ? SAMPLES_IN_SUMMARY : FANOUT) == 0)
    g_array_append_vals(groups, part, 1);
  else
    extend(&g_array_index(groups, Summary, groups->len - 1), part);
}

static void regroup(Pyramid pyramid, int level, int64_t from_us, int64_t to_us) {
  kl_connection_next(
      pyramid.database,
      KL_QUERY(pyramid.database,
               "DELETE FROM summaries WHERE pen = ? AND level = ? AND first_time BETWEEN ? AND ?",
               pyramid.pen, level, from_us, to_us));
  g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(Summary));
  sqlite3_stmt *row = select_level(pyramid, level - 1, from_us, to_us);
  for (guint count = 0; kl_connection_next(pyramid.database, row); count++) {
    Summary part = get_summary(row, level - 1);
    gather(groups, level, count, &part);
  }
  for (guint i = 0; i < groups->len; i++)
    insert(pyramid, level, &g_array_index(groups, Summary, i));
}

/* After the level below `lowest` changed in that range. `from_us` is at most one past the end. */
static void repair(Pyramid pyramid, int lowest, int64_t from_us, int64_t to_us) {
  /* The range grows to whole summaries, and so takes in one before it that may not be full. */
  for (int level = lowest; level <= TOP_LEVEL; level++) {
    int64_t span[2];
    if (find_span(pyramid, level, from_us, span))
      from_us = span[0];
    if (find_span(pyramid, level, to_us, span))
      to_us = MAX(to_us, span[1]);
    regroup(pyramid, level, from_us, to_us);
  }
}

/* The samples that follow a pen's stored summaries. */
typedef struct {
  GArray *groups; /* Summary, of level 0 */
  guint count;
  int64_t last_us; /* of the pen's last sample */
} Tail;

static void free_tail(gpointer data) {
  Tail *tail = data;
  g_array_unref(tail->groups);
  g_free(tail);
}

GHashTable *kl_summaries_new_tails(void) {
  return g_hash_table_new_full(NULL, NULL, NULL, free_tail);
}

/* A last group that is not full stays. */
static void store_tail(Pyramid pyramid, Tail *tail) {
  guint full = tail->count / SAMPLES_IN_SUMMARY;
  const Summary *groups = &g_array_index(tail->groups, Summary, 0);
  for (guint i = 0; i < full; i++)
    insert(pyramid, 0, &groups[i]);
  repair(pyramid, 1, groups[0].first.time_us, groups[full - 1].last.time_us);
  g_array_remove_range(tail->groups, 0, full);
  tail->count %= SAMPLES_IN_SUMMARY;
}

/* Summarises the stored tail, and starts an empty one. */
static void restart_tail(Pyramid pyramid, GHashTable *tails) {
  repair(pyramid, 0, get_end(pyramid) + 1, INT64_MAX);
  Tail *tail = g_new(Tail, 1);
  *tail = (Tail){ g_array_new(FALSE, FALSE, sizeof(Summary)), 0, get_end(pyramid) };
  g_hash_table_insert(tails, GINT_TO_POINTER(pyramid.pen), tail);
}

void kl_summaries_add(KlConnection *database, int pen, const GArray *samples, GHashTable *tails) {
  Pyramid pyramid = { database, pen };
  int64_t first_us = g_array_index(samples, KlSample, 0).time_us;
  int64_t last_us = g_array_index(samples, KlSample, samples->len - 1).time_us;
  Tail *tail = g_hash_table_lookup(tails, GINT_TO_POINTER(pen));
  if (tail == NULL || first_us <= tail->last_us) {
    int64_t end_us = get_end(pyramid);
    if (first_us <= end_us)
      repair(pyramid, 0, first_us, MIN(last_us, end_us));
    restart_tail(pyramid, tails);
    return;
  }
  for (guint i = 0; i < samples->len; i++) {
    Summary part = summary_of(&g_array_index(samples, KlSample, i));
    gather(tail->groups, 0, tail->count++, &part);
  }
  tail->last_us = last_us;
  if (tail->count >= LONGEST_TAIL)
    store_tail(pyramid, tail);
}

void kl_summaries_cut(KlConnection *database, int pen, int64_t time_us, GHashTable *tails) {
  Pyramid pyramid = { database, pen };
  for (int level = 0; level <= TOP_LEVEL; level++)
    kl_connection_next(database, KL_QUERY(database,
                                          "DELETE FROM summaries WHERE pen = ?1 AND level = ?2"
                                          " AND first_time < ?3 AND last_time < ?3",
                                          pen, level, time_us));
  if (get_end(pyramid) != NEVER)
    repair(pyramid, 0, time_us, time_us);
  else /* the cut may have reached the tail */
    g_hash_table_remove(tails, GINT_TO_POINTER(pen));
}

void kl_summaries_erase(KlConnection *database, int pen, int64_t from_us, int64_t to_us,
                        GHashTable *tails) {
  Pyramid pyramid = { database, pen };
  int64_t end_us = get_end(pyramid);
  if (from_us <= end_us)
    repair(pyramid, 0, from_us, MIN(to_us, end_us));
  g_hash_table_remove(tails, GINT_TO_POINTER(pen));
}

typedef struct {
  Pyramid pyramid;
  int64_t from_us, to_us, width_us;
  KlMarkFunc func;
  void *data;
} Reading;

typedef struct {
  int64_t from_us, to_us;
} Stretch;

static void give(const Reading *reading, const Summary *summary) {
  reading->func(summary->first, reading->data);
  reading->func(summary->min, reading->data);
  reading->func(summary->max, reading->data);
  if (summary->bad_us != NEVER)
    reading->func((KlMark){ summary->bad_us, NAN }, reading->data);
  reading->func(summary->last, reading->data);
}

/* Gives the summaries that are narrow enough, and adds the others' stretches to `finer`. */
static void read_level(const Reading *reading, int level, Stretch stretch, GArray *finer) {
  sqlite3_stmt *row =
      select_level(reading->pyramid, level, stretch.from_us, MIN(stretch.to_us, reading->to_us));
  bool follows_wide = false;
  while (kl_connection_next(reading->pyramid.database, row)) {
    Stretch own = { kl_column_integer(row, 0), kl_column_integer(row, 2) };
    if (own.to_us < reading->from_us)
      continue;
    bool is_wide = own.from_us < reading->from_us || own.to_us > reading->to_us ||
                   own.to_us - own.from_us > reading->width_us;
    if (!is_wide) {
      Summary summary = get_summary(row, level);
      give(reading, &summary);
    } else if (follows_wide) {
      g_array_index(finer, Stretch, finer->len - 1).to_us = own.to_us;
    } else {
      g_array_append_val(finer, own);
    }
    follows_wide = is_wide;
  }
}

static void read_samples(const Reading *reading, Stretch stretch) {
  sqlite3_stmt *row = select_level(reading->pyramid, -1, MAX(stretch.from_us, reading->from_us),
                                   MIN(stretch.to_us, reading->to_us));
  while (kl_connection_next(reading->pyramid.database, row)) {
    KlSample sample = kl_samples_get(row);
    reading->func(kl_mark_of(&sample), reading->data);
  }
}

void kl_summaries_read(KlConnection *database, int pen, int64_t from_us, int64_t to_us,
                       int64_t width_us, KlMarkFunc func, void *data) {
  Reading reading = { { database, pen }, from_us, to_us, width_us, func, data };
  g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
  g_array_append_val(stretches, ((Stretch){ INT64_MIN, INT64_MAX }));
  for (int level = TOP_LEVEL; level >= 0; level--) {
    g_autoptr(GArray) coarser = stretches;
    stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
    for (guint i = 0; i < coarser->len; i++)
      read_level(&reading, level, g_array_index(coarser, Stretch, i), stretches);
  }
  for (guint i = 0; i < stretches->len; i++)
    read_samples(&reading, g_array_index(stretches, Stretch, i));
  int64_t end_us = get_end(reading.pyramid);
  if (end_us < to_us)
    read_samples(&reading, (Stretch){ end_us + 1, INT64_MAX });
}
