/* The pyramid that keeps a trend's cost from growing with its samples. A summary of level 0 stands
 * for up to 32 successive samples of a pen, and one of a higher level for up to 4 of the level
 * below. Every level covers the same samples: all but a short tail. */
#pragma once

#include "engine/archive/archive.h"
#include "engine/archive/connection.h"

/* A sample as a trend sees it: the value of a bad one is NaN. */
typedef struct {
  int64_t time_us;
  double value;
} KlMark;

typedef void (*KlMarkFunc)(KlMark mark, void *data);

KlMark kl_mark_of(const KlSample *sample);

/* What the writer remembers of each pen's tail, so that it need not read the samples back. It must
 * be emptied when a transaction fails. */
GHashTable *kl_summaries_new_tails(void);
/* After the pen's `samples` (KlSample, at least one, in order of time) were written. */
void kl_summaries_add(KlConnection *database, int pen, const GArray *samples, GHashTable *tails);
/* After all the samples before that time were deleted. */
void kl_summaries_cut(KlConnection *database, int pen, int64_t time_us, GHashTable *tails);
/* After the samples of that range were deleted. */
void kl_summaries_erase(KlConnection *database, int pen, int64_t from_us, int64_t to_us,
                        GHashTable *tails);

/* Gives the range's samples, but of a stretch no longer than `width_us` only the first, the last,
 * the least, the greatest and a bad one. */
void kl_summaries_read(KlConnection *database, int pen, int64_t from_us, int64_t to_us,
                       int64_t width_us, KlMarkFunc func, void *data);

/* Rows of time, value and quality, oldest first, for kl_samples_get(). */
sqlite3_stmt *kl_samples_select(KlConnection *database, int pen, int64_t from_us, int64_t to_us);
KlSample kl_samples_get(sqlite3_stmt *row);
