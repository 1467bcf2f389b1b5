/* What a running controller tells its archive, besides samples, events and documents. */
#pragma once

#include "engine/archive/archive.h"

/* The times of a run's first and last cycles. */
typedef struct {
  int64_t start_us, stop_us;
} KlRunSpan;

typedef struct {
  uint16_t kind, address;
  uint32_t bits;
} KlRetainedCell;

typedef struct {
  uint16_t recorder; /* 0 stands for events, documents and the recorders that are not listed */
  int64_t keep_us;
} KlRetention;

typedef struct {
  int64_t last_stop_us;   /* of the run before */
  int64_t latest_stop_us; /* of any run */
} KlArchivePast;

/* `retention` holds KlRetention, and must not change afterwards. With no earlier run, both times
 * are INT64_MIN. */
KlArchivePast kl_archive_begin_run(KlArchive *archive, int64_t start_us, GArray *retention);
void kl_archive_set_retention(KlArchive *archive, GArray *retention);
/* `cells` are those that the cycle changed: they are written all together, or not at all. */
void kl_archive_end_cycle(KlArchive *archive, int64_t time_us, const KlRetainedCell *cells,
                          guint count);
/* Fills in the stored ones among the cells at addresses 1 to `count`. */
void kl_archive_read_cells(KlArchive *archive, int kind, uint32_t *cells, int count);

/* Taking back what was added. Written samples are still read until the next flush that works. */

/* A place in the order of events and of documents: the ids of the next ones. */
typedef struct {
  int64_t event, document;
} KlTextMark;

KlTextMark kl_archive_mark_texts(KlArchive *archive);
/* Those that were added after the mark was made. */
void kl_archive_erase_texts(KlArchive *archive, KlTextMark mark);
/* Both ends included. */
void kl_archive_erase_samples(KlArchive *archive, KlPenId pen, int64_t from_us, int64_t to_us);
