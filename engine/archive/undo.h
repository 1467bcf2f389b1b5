/* What it takes to put an archive back as it was after any cycle of a run. Most samples need no
 * record, since their time tells their cycle. Nothing is kept unless the host `keeps_past`. */
#pragma once

#include "engine/archive/recorders.h"

typedef struct KlUndoLog KlUndoLog;

/* Borrows both. */
KlUndoLog *kl_undo_log_new(KlHost *host, const KlRecorders *recorders);
void kl_undo_log_free(KlUndoLog *log);

/* Before a sample is added. */
void kl_undo_log_note_sample(KlUndoLog *log, KlArchive *archive, KlPenId pen, KlSample sample);
/* Before an event or a document of that cycle is added. */
void kl_undo_log_note_text(KlUndoLog *log, KlArchive *archive, uint64_t cycle);

/* Undoes the cycles after the image's own. Reads may not see all of it until a flush. */
void kl_undo_log_rewind(KlUndoLog *log, KlArchive *archive);
/* The cycles up to this one will never be undone. */
void kl_undo_log_forget(KlUndoLog *log, uint64_t cycle);
