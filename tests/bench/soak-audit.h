/* What the soak finds in the archive's file, reading it as another program would. */
#pragma once

#include "engine/archive/recorders.h"

typedef struct {
  int64_t file_size, log_size; /* the second is the WAL's */
  int64_t overdue_rows;        /* samples, summaries and events that are past keeping */
  int64_t sample_age_us;       /* of the oldest of pen 1 in recorder 1 */
  int64_t event_age_us, first_event;
  /* Of the last day. */
  int64_t missing_samples, recent_events;
} Audit;

/* Nothing may be adding to the archive, and its run must have lasted for a day. */
Audit audit_archive(KlArchive *archive, const KlRecorders *recorders, int64_t now_us);
