/* What outlives a run: pens, events, printed documents and retained cells. docs/archive.md has the
 * schema. Any thread may call any function. A thread of the archive's own does the writing, and a
 * read sees all that was added before it, written or not. */
#pragma once

#include "engine/base/event.h"

typedef struct KlArchive KlArchive;

typedef enum {
  KL_ARCHIVE_SOUND,
  KL_ARCHIVE_FULL,
  KL_ARCHIVE_LOCKED,
  KL_ARCHIVE_UNWRITABLE,
  KL_ARCHIVE_BEHIND, /* the disk is too slow, and records were dropped */
  KL_ARCHIVE_DAMAGED,
  KL_ARCHIVE_NEWER,
  KL_ARCHIVE_IN_USE,
} KlArchiveProblem;

/* Makes the folder if need be; NULL keeps all in memory. It never fails: if the file cannot be
 * used, it is left alone, the archive is in memory and has a problem, which a run logs. A folder
 * serves one KlArchive at a time, and that serves one run after another. */
KlArchive *kl_archive_open(const char *folder);
KlArchive *kl_archive_ref(KlArchive *archive);
/* The last one writes what is left. */
void kl_archive_unref(KlArchive *archive);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlArchive, kl_archive_unref)

/* The folder that it was opened on, usable or not; NULL if none. */
char *kl_archive_get_folder(const KlArchive *archive);
/* Where a project keeps its state when it runs in real time: outside the project's folder. */
char *kl_archive_default_folder(const char *project_folder);
/* Whether the folder has an archive. Makes nothing. */
bool kl_archive_exists(const char *folder);
/* Deletes the folder's archive with its retained cells. Fails while a KlArchive has it open. */
bool kl_archive_erase(const char *folder, GError **error);

/* The time of the latest cycle of any run; INT64_MIN if nothing has run. */
int64_t kl_archive_get_end(KlArchive *archive);

/* For virtual time: adding waits for a disk that is behind. Otherwise it never does. */
void kl_archive_set_waiting(KlArchive *archive, bool waits);
/* Waits until all is written, or has failed to be. */
void kl_archive_flush(KlArchive *archive);
KlArchiveProblem kl_archive_get_problem(KlArchive *archive);
/* A translated sentence. */
char *kl_archive_describe(const KlArchive *archive, KlArchiveProblem problem);

/* Pens */

typedef struct {
  uint16_t recorder, pen;
} KlPenId;

/* As in OPC: below UNCERTAIN is bad, and from GOOD up is good. */
enum { KL_SAMPLE_BAD = 0, KL_SAMPLE_UNCERTAIN = 64, KL_SAMPLE_GOOD = 192 };

typedef struct {
  int64_t time_us;
  double value;
  uint8_t quality;
  bool yields; /* when added: a sample that the pen already has at this time stays */
} KlSample;

typedef void (*KlSampleFunc)(const KlSample *sample, void *data);

void kl_archive_add_sample(KlArchive *archive, KlPenId pen, KlSample sample);
/* Oldest first, both ends included. `func` must not call the archive. */
void kl_archive_read_samples(KlArchive *archive, KlPenId pen, int64_t from_us, int64_t to_us,
                             KlSampleFunc func, void *data);
/* The latest at or before `time_us`. */
bool kl_archive_find_sample(KlArchive *archive, KlPenId pen, int64_t time_us, KlSample *sample);
/* The times of the pen's first and last samples; false if it has none. */
bool kl_archive_get_extent(KlArchive *archive, KlPenId pen, int64_t *first_us, int64_t *last_us);

/* A pen holds its value until its next sample, or until the run stops. */
typedef struct {
  double min, max; /* of all that the pen held in the bucket; NaN if nothing that was not bad */
  double last;     /* at the bucket's end; NaN in a gap */
  bool has_gap;    /* for some of the time the quality was bad, or nothing ran */
} KlTrendBucket;

/* Divides [from_us, to_us) into `count` equal buckets. The cost depends on `count`, not on the
 * number of samples. An extreme is always in its own bucket, unless a greater one that is less
 * than a bucket's width away hides it. An extreme or a gap may also show in the next bucket. */
void kl_archive_read_trend(KlArchive *archive, KlPenId pen, int64_t from_us, int64_t to_us,
                           KlTrendBucket *buckets, guint count);

/* Events */

/* Keeps its time, cycle, status, position and text. */
void kl_archive_add_event(KlArchive *archive, const KlEvent *event);
/* KlEvent: the last `most` that were logged with times from `from_us` to `to_us`, oldest first. */
GPtrArray *kl_archive_read_events(KlArchive *archive, int64_t from_us, int64_t to_us, guint most);

/* Printed documents */

void kl_archive_add_document(KlArchive *archive, int number, int64_t time_us, const char *text);
/* The text of the latest of that number if `back` is 0, of the one before if 1, and so on; NULL if
 * there is none. `time_us` may be NULL. */
char *kl_archive_read_document(KlArchive *archive, int number, guint back, int64_t *time_us);
