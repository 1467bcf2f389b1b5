/* What one pen has recorded. Memory is bounded: samples are merged as they age, keeping their
 * extremes, so that a view which ends at the present loses nothing wider than a pixel. */
#pragma once

#include "engine/debug/report.h"

enum { KL_PEN_HISTORY_LEVELS = 8, KL_PEN_HISTORY_LEVEL_SIZE = 4096 };

typedef struct KlPenHistory KlPenHistory;

/* What a pen did during one pixel of time. NaN stands for nothing to draw. */
typedef struct {
  double min, max;
  double last; /* at the column's end */
} KlColumn;

KlPenHistory *kl_pen_history_new(void);
KlPenHistory *kl_pen_history_copy(const KlPenHistory *history);
void kl_pen_history_free(KlPenHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlPenHistory, kl_pen_history_free)

void kl_pen_history_clear(KlPenHistory *history);
/* Drops what is from `end_us` on. A merged sample that spans it keeps its extremes. */
void kl_pen_history_cut(KlPenHistory *history, int64_t end_us);
/* Samples come oldest first. Each holds until the next, and the last for `period_us`. */
void kl_pen_history_append(KlPenHistory *history, const KlPenSample *sample, int64_t period_us);
/* The same for a time that is known only by its extremes. What lies between two is a gap. */
void kl_pen_history_append_column(KlPenHistory *history, int64_t start_us, int64_t end_us,
                                  KlColumn column);

/* Never more than KL_PEN_HISTORY_LEVELS * KL_PEN_HISTORY_LEVEL_SIZE. */
guint kl_pen_history_count(const KlPenHistory *history);
/* The time that is covered; false if there is no sample. */
bool kl_pen_history_get_extent(const KlPenHistory *history, int64_t *start_us, int64_t *end_us);
/* False if nothing was recorded at that time. */
bool kl_pen_history_get_value(const KlPenHistory *history, int64_t time_us, double *value);
/* Fills `count` columns of `column_us` each, from `start_us` on. */
void kl_pen_history_resample(const KlPenHistory *history, int64_t start_us, int64_t column_us,
                             KlColumn *columns, int count);
/* The longest time between `start_us` and `end_us` that is merged into one sample; 0 if none is. */
int64_t kl_pen_history_get_blur(const KlPenHistory *history, int64_t start_us, int64_t end_us);
