/* What has been added to an archive and is written in one transaction. */
#pragma once

#include "engine/archive/connection.h"
#include "engine/archive/runs.h"

typedef struct {
  int number;
  int64_t time_us;
  char text[];
} KlBatchDocument;

typedef struct {
  int pen;
  int64_t from_us, to_us;
} KlErasure;

typedef struct {
  GArray *erasures;     /* KlErasure: of stored samples, before the batch's own are written */
  bool erases_texts;    /* likewise the stored events and documents from the batch's ids on */
  GHashTable *samples;  /* a pen's key to a GArray of KlSample, in order of time */
  GPtrArray *events;    /* KlEvent */
  GPtrArray *documents; /* KlBatchDocument */
  int64_t first_event, first_document; /* their ids */
  GHashTable *cells;                   /* see kl_batch_set_cell() */
  GArray *runs;                        /* KlRunSpan: those that have changed */
  int64_t first_run;                   /* its id */
  GArray *retention;                   /* KlRetention, or NULL */
  size_t size;                         /* roughly, in bytes */
  bool is_announced;                   /* the writer has been woken for it */
} KlBatch;

/* It goes on from `previous`, which may be NULL. */
KlBatch *kl_batch_new(const KlBatch *previous);
void kl_batch_free(KlBatch *batch);
bool kl_batch_is_empty(const KlBatch *batch);

void kl_batch_add_sample(KlBatch *batch, int pen, KlSample sample);
void kl_batch_add_event(KlBatch *batch, const KlEvent *event);
void kl_batch_add_document(KlBatch *batch, int number, int64_t time_us, const char *text);
void kl_batch_set_cell(KlBatch *batch, KlRetainedCell cell);
void kl_batch_set_run(KlBatch *batch, int64_t id, KlRunSpan span);
/* These take effect both on what the batch has and on what is stored before it. */
void kl_batch_erase_samples(KlBatch *batch, KlErasure erasure);
void kl_batch_erase_texts(KlBatch *batch, KlTextMark mark);

/* Puts a sample in its place in an array that is in order of time. */
void kl_samples_insert(GArray *samples, KlSample sample);
/* The index of the first that is later than `time_us`. */
guint kl_samples_search(const GArray *samples, int64_t time_us);
/* Fills in those of its cells that are of that kind, at addresses up to `count`. */
void kl_batch_read_cells(const KlBatch *batch, int kind, uint32_t *cells, int count);

/* Within a transaction. For `tails`, see kl_summaries_add(). */
void kl_batch_write(const KlBatch *batch, KlConnection *database, GHashTable *tails);
