/* Checkpoints of a run, kept within a budget of memory. */
#pragma once

#include "engine/runtime/replay.h"

enum { KL_DEFAULT_HISTORY_BYTES = 256 * 1024 * 1024 };

typedef struct {
  size_t budget;    /* for checkpoints and the journal; two checkpoints are kept whatever it is */
  uint64_t spacing; /* cycles between checkpoints; 0 keeps their cost a small part of the run's */
} KlHistorySettings;

/* "256MiB", "1.5 ГБ": from 1 MiB to 1024 GiB. */
bool kl_history_parse_budget(const char *text, size_t *budget, GError **error);

typedef struct KlHistory KlHistory;

/* Borrows `runtime`, which is between cycles. The history starts there. */
KlHistory *kl_history_new(KlRuntime *runtime, KlHistorySettings settings);
void kl_history_free(KlHistory *history);
void kl_history_configure(KlHistory *history, KlHistorySettings settings);

/* At the end of each cycle that the history has not had yet. */
void kl_history_note_cycle(KlHistory *history);
void kl_history_drop_after(KlHistory *history, uint64_t cycle);

/* The latest that is not after `cycle`; or else the first. */
const KlCheckpoint *kl_history_find(const KlHistory *history, uint64_t cycle);
size_t kl_history_get_size(const KlHistory *history);
