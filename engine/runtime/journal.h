/* Everything that enters a run from outside, in order. The same program and journal give the
 * same bits. */
#pragma once

#include "engine/base/service.h"

typedef enum {
  KL_JOURNAL_WRITE,   /* bytes for a place in the state image */
  KL_JOURNAL_REQUEST, /* bytes for the I/O back end */
  KL_JOURNAL_COMMAND, /* bytes for a service */
} KlJournalKind;

typedef struct {
  uint64_t cycle; /* it takes effect before this cycle */
  KlJournalKind kind;
  KlPlace place;
  const KlServiceClass *service; /* of a command */
  const void *data;              /* valid until the journal next grows */
  uint32_t size;
} KlJournalEntry;

typedef struct KlJournal KlJournal;

KlJournal *kl_journal_new(void);
KlJournal *kl_journal_copy(const KlJournal *journal);
void kl_journal_free(KlJournal *journal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlJournal, kl_journal_free)

/* An entry goes after all others of its cycle. Adding in order of cycles is the cheap case. */
void kl_journal_add_write(KlJournal *journal, uint64_t cycle, KlPlace place, KlValue value);
void kl_journal_add_request(KlJournal *journal, uint64_t cycle, const void *request, size_t size);

void kl_journal_add_command(KlJournal *journal, uint64_t cycle, const KlServiceClass *service,
                            const void *command, size_t size);

/* Answers come in the middle of cycles, so they go by the number of the question, ascending. */
void kl_journal_add_answer(KlJournal *journal, uint64_t question, const void *answer, size_t size);
/* NULL if none was recorded. */
const void *kl_journal_find_answer(const KlJournal *journal, uint64_t question);

guint kl_journal_get_length(const KlJournal *journal);
KlJournalEntry kl_journal_get(const KlJournal *journal, guint index);
