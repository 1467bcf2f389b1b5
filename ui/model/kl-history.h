/* What one pen has recorded. Memory is bounded: samples are merged as they age, keeping their
 * extremes, so that a view which ends at the present loses nothing wider than a pixel. */
#pragma once

#include "engine/debug/report.h"

enum { KL_HISTORY_LEVELS = 8, KL_HISTORY_LEVEL_SIZE = 4096 };

typedef struct KlHistory KlHistory;

/* What a pen did during one pixel of time. NaN stands for nothing to draw. */
typedef struct {
  double min, max;
  double last; /* at the column's end */
} KlColumn;

KlHistory *kl_history_new(void);
KlHistory *kl_history_copy(const KlHistory *history);
void kl_history_free(KlHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlHistory, kl_history_free)

void kl_history_clear(KlHistory *history);
/* Samples come oldest first. Each holds until the next, and the last for `period_us`. */
void kl_history_append(KlHistory *history, const KlPenSample *sample, int64_t period_us);
/* The same for a time that is known only by its extremes. What lies between two is a gap. */
void kl_history_append_column(KlHistory *history, int64_t start_us, int64_t end_us,
                              KlColumn column);

/* Never more than KL_HISTORY_LEVELS * KL_HISTORY_LEVEL_SIZE. */
guint kl_history_count(const KlHistory *history);
/* The time that is covered; false if there is no sample. */
bool kl_history_get_extent(const KlHistory *history, int64_t *start_us, int64_t *end_us);
/* False if nothing was recorded at that time. */
bool kl_history_get_value(const KlHistory *history, int64_t time_us, double *value);
/* Fills `count` columns of `column_us` each, from `start_us` on. */
void kl_history_resample(const KlHistory *history, int64_t start_us, int64_t column_us,
                         KlColumn *columns, int count);
/* The longest time between `start_us` and `end_us` that is merged into one sample; 0 if none is. */
int64_t kl_history_get_blur(const KlHistory *history, int64_t start_us, int64_t end_us);
