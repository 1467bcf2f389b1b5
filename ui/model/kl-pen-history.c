#include "ui/model/kl-pen-history.h"

#include <math.h>

enum { MERGE_FACTOR = 4 };

/* From `start_us` to the sample's time the value was within its range; then it held `last`
 * until `end_us`. */
typedef struct {
  int64_t start_us, end_us;
  KlPenSample sample;
} Stretch;

/* A ring, allocated at its first use. */
typedef struct {
  Stretch *items;
  guint head, count;
} Level;

/* Each level is older than the one before it, and MERGE_FACTOR times coarser. */
struct KlPenHistory {
  Level levels[KL_PEN_HISTORY_LEVELS];
};

KlPenHistory *kl_pen_history_new(void) { return g_new0(KlPenHistory, 1); }

KlPenHistory *kl_pen_history_copy(const KlPenHistory *history) {
  KlPenHistory *copy = g_memdup2(history, sizeof *history);
  for (int i = 0; i < KL_PEN_HISTORY_LEVELS; i++)
    copy->levels[i].items =
        g_memdup2(history->levels[i].items, KL_PEN_HISTORY_LEVEL_SIZE * sizeof(Stretch));
  return copy;
}

void kl_pen_history_clear(KlPenHistory *history) {
  for (int i = 0; i < KL_PEN_HISTORY_LEVELS; i++) {
    g_free(history->levels[i].items);
    history->levels[i] = (Level){ 0 };
  }
}

void kl_pen_history_free(KlPenHistory *history) {
  kl_pen_history_clear(history);
  g_free(history);
}

static Stretch *level_at(const Level *level, guint index) {
  return &level->items[(level->head + index) % KL_PEN_HISTORY_LEVEL_SIZE];
}

static void level_push(Level *level, Stretch stretch) {
  if (level->items == NULL)
    level->items = g_new(Stretch, KL_PEN_HISTORY_LEVEL_SIZE);
  *level_at(level, level->count++) = stretch;
}

/* Takes the oldest few off a full level, as one. */
static Stretch level_shed(Level *level) {
  Stretch merged = *level_at(level, MERGE_FACTOR - 1);
  merged.start_us = level_at(level, 0)->start_us;
  for (guint i = 0; i + 1 < MERGE_FACTOR; i++) {
    merged.sample.min = fmin(merged.sample.min, level_at(level, i)->sample.min);
    merged.sample.max = fmax(merged.sample.max, level_at(level, i)->sample.max);
  }
  level->head = (level->head + MERGE_FACTOR) % KL_PEN_HISTORY_LEVEL_SIZE;
  level->count -= MERGE_FACTOR;
  return merged;
}

/* The first stretch that ends after `time_us`, or the level's count. */
static guint level_search(const Level *level, int64_t time_us) {
  guint low = 0;
  guint high = level->count;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (level_at(level, middle)->end_us > time_us)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

static void push(KlPenHistory *history, Stretch stretch) {
  for (int i = 0; i < KL_PEN_HISTORY_LEVELS; i++) {
    Level *level = &history->levels[i];
    if (level->count < KL_PEN_HISTORY_LEVEL_SIZE) {
      level_push(level, stretch);
      return;
    }
    Stretch aged = level_shed(level);
    level_push(level, stretch);
    stretch = aged;
  }
}

/* NULL if there is none. A cut may have emptied the first levels. */
static Stretch *get_newest(const KlPenHistory *history) {
  for (const Level *level = history->levels; level < history->levels + KL_PEN_HISTORY_LEVELS;
       level++)
    if (level->count > 0)
      return level_at(level, level->count - 1);
  return NULL;
}

void kl_pen_history_cut(KlPenHistory *history, int64_t end_us) {
  for (Level *level = history->levels; level < history->levels + KL_PEN_HISTORY_LEVELS; level++)
    while (level->count > 0 && level_at(level, level->count - 1)->start_us >= end_us)
      level->count--;
  Stretch *newest = get_newest(history);
  if (newest != NULL && newest->end_us > end_us) {
    newest->end_us = end_us;
    newest->sample.time_us = MIN(newest->sample.time_us, end_us - 1);
  }
}

void kl_pen_history_append(KlPenHistory *history, const KlPenSample *sample, int64_t period_us) {
  Stretch stretch = { sample->time_us, sample->time_us + period_us, *sample };
  const Stretch *newest = get_newest(history);
  if (newest != NULL)
    stretch.start_us = MIN(sample->time_us, newest->end_us);
  push(history, stretch);
}

void kl_pen_history_append_column(KlPenHistory *history, int64_t start_us, int64_t end_us,
                                  KlColumn column) {
  push(history, (Stretch){ start_us, end_us, { end_us - 1, column.last, column.min, column.max } });
}

guint kl_pen_history_count(const KlPenHistory *history) {
  guint count = 0;
  for (int i = 0; i < KL_PEN_HISTORY_LEVELS; i++)
    count += history->levels[i].count;
  return count;
}

bool kl_pen_history_get_extent(const KlPenHistory *history, int64_t *start_us, int64_t *end_us) {
  const Stretch *newest = get_newest(history);
  if (newest == NULL)
    return false;
  *end_us = newest->end_us;
  int oldest = KL_PEN_HISTORY_LEVELS - 1;
  while (history->levels[oldest].count == 0)
    oldest--;
  *start_us = level_at(&history->levels[oldest], 0)->start_us;
  return true;
}

bool kl_pen_history_get_value(const KlPenHistory *history, int64_t time_us, double *value) {
  for (int i = KL_PEN_HISTORY_LEVELS - 1; i >= 0; i--) {
    const Level *level = &history->levels[i];
    guint index = level_search(level, time_us);
    if (index < level->count) {
      *value = level_at(level, index)->sample.last;
      return level_at(level, index)->start_us <= time_us;
    }
  }
  return false;
}

typedef struct {
  int64_t start_us, end_us, column_us;
  KlColumn *columns;
} Raster;

/* Adds `values` to each column that the time from `from_us` up to `to_us` touches. */
static void paint(const Raster *raster, int64_t from_us, int64_t to_us, KlColumn values) {
  from_us = MAX(from_us, raster->start_us);
  to_us = MIN(to_us, raster->end_us);
  if (from_us >= to_us)
    return;
  int64_t last = (to_us - 1 - raster->start_us) / raster->column_us;
  for (int64_t i = (from_us - raster->start_us) / raster->column_us; i <= last; i++) {
    KlColumn *column = &raster->columns[i];
    *column =
        (KlColumn){ fmin(column->min, values.min), fmax(column->max, values.max), values.last };
  }
}

static void paint_stretch(const Raster *raster, const Stretch *stretch) {
  const KlPenSample *sample = &stretch->sample;
  paint(raster, stretch->start_us, sample->time_us + 1,
        (KlColumn){ sample->min, sample->max, sample->last });
  paint(raster, sample->time_us, stretch->end_us,
        (KlColumn){ sample->last, sample->last, sample->last });
}

void kl_pen_history_resample(const KlPenHistory *history, int64_t start_us, int64_t column_us,
                             KlColumn *columns, int count) {
  for (int i = 0; i < count; i++)
    columns[i] = (KlColumn){ NAN, NAN, NAN };
  Raster raster = { start_us, start_us + column_us * count, column_us, columns };
  for (int i = KL_PEN_HISTORY_LEVELS - 1; i >= 0; i--) {
    const Level *level = &history->levels[i];
    for (guint index = level_search(level, start_us);
         index < level->count && level_at(level, index)->start_us < raster.end_us; index++)
      paint_stretch(&raster, level_at(level, index));
  }
}

int64_t kl_pen_history_get_blur(const KlPenHistory *history, int64_t start_us, int64_t end_us) {
  int64_t blur_us = 0;
  for (int i = 0; i < KL_PEN_HISTORY_LEVELS; i++) {
    const Level *level = &history->levels[i];
    for (guint index = level_search(level, start_us);
         index < level->count && level_at(level, index)->start_us < end_us; index++) {
      const Stretch *stretch = level_at(level, index);
      if (stretch->start_us < stretch->sample.time_us)
        blur_us = MAX(blur_us, stretch->end_us - stretch->start_us);
    }
  }
  return blur_us;
}
