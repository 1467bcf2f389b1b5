/* What the archive's readers and its writer share. */
#pragma once

#include "engine/archive/batch.h"
#include "engine/archive/schema.h"

/* In bytes of a batch: the writer is woken; those who may wait do; further records are dropped. */
enum { KL_BATCH_WORTHWHILE = 1 << 20, KL_BATCH_AMPLE = 2 << 20, KL_BATCH_LIMIT = 64 << 20 };

struct KlArchive {
  char *path;        /* of the file that was asked for, or NULL */
  bool is_in_memory; /* all the same, if that file cannot be used */
  int folder_lock;   /* a descriptor, or -1 */
  GThread *writer;

  GMutex database_lock; /* readers take it only in memory, where there is one connection */
  KlConnection *database;

  GMutex lock; /* for all below; never held while SQLite works */
  GCond has_work, has_progress;
  KlBatch *writing; /* older than `filling`; changed only with both locks; may be NULL */
  KlBatch *filling;
  GArray *runs;           /* KlRunSpan, in the order in which they ran */
  int64_t first_free_run; /* an id */
  GPtrArray *readers;     /* idle KlConnection */
  uint64_t flushes_asked, flushes_done;
  bool waits, is_closing, has_dropped;
  KlArchiveProblem refusal; /* why the file is not used, or no longer */
  KlArchiveProblem failure; /* of the last attempt to write */
};

gpointer kl_archive_write_until_closed(gpointer data);

/* A connection in a read transaction. To miss nothing, look in the batches first. */
KlConnection *kl_archive_begin_reading(KlArchive *archive);
void kl_archive_end_reading(KlArchive *archive, KlConnection *database);

/* KlSample: those of the pen that may not have been written yet, in order of time. */
GArray *kl_archive_copy_unwritten(KlArchive *archive, KlPenId pen, int64_t from_us, int64_t to_us);
