/* Everything that enters a run from outside, in order. The same program and journal give the
 * same bits. */
#pragma once

#include "engine/base/moment.h"
#include "engine/base/service.h"

typedef enum {
  KL_JOURNAL_WRITE,   /* bytes for a place in the state image */
  KL_JOURNAL_REQUEST, /* bytes for the I/O back end */
  KL_JOURNAL_COMMAND, /* bytes for a service */
  KL_JOURNAL_FORCE,   /* bytes that a place is to keep */
  KL_JOURNAL_RELEASE, /* the end of a place's force */
} KlJournalKind;

typedef struct {
  uint64_t cycle;  /* it takes effect before this cycle */
  KlCodeSpot spot; /* or, if there is one, inside it */
  KlJournalKind kind;
  KlPlace place;
  const KlServiceClass *service; /* of a command */
  /* It was made as the run went. The others are planned, and happen in every future. */
  bool is_impromptu;
  bool is_setup;    /* a request that the project itself makes, before cycle 1 */
  const void *data; /* valid until the journal next changes */
  uint32_t size;
} KlJournalEntry;

/* A write or a force, with its bytes in `room`, which has KL_STRING_SIZE of them. */
KlJournalEntry kl_journal_entry_for_value(KlJournalKind kind, KlPlace place, KlValue value,
                                          uint8_t *room);
/* A command or, with no service, a request. It borrows `data`. */
KlJournalEntry kl_journal_entry_for_bytes(const KlServiceClass *service, const void *data,
                                          size_t size);

typedef struct {
  uint64_t question;
  const void *data;
  uint32_t offset, size; /* in the image */
} KlJournalAnswer;

typedef struct KlJournal KlJournal;

KlJournal *kl_journal_new(void);
KlJournal *kl_journal_copy(const KlJournal *journal);
void kl_journal_free(KlJournal *journal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlJournal, kl_journal_free)

/* An entry goes after all others of its cycle. Adding in order of cycles is the cheap case. */
void kl_journal_add(KlJournal *journal, const KlJournalEntry *entry);
void kl_journal_add_write(KlJournal *journal, uint64_t cycle, KlPlace place, KlValue value);
void kl_journal_add_request(KlJournal *journal, uint64_t cycle, const void *request, size_t size);
void kl_journal_add_command(KlJournal *journal, uint64_t cycle, const KlServiceClass *service,
                            const void *command, size_t size);
guint kl_journal_get_length(const KlJournal *journal);
KlJournalEntry kl_journal_get(const KlJournal *journal, guint index);

/* Answers come in the middle of cycles, so they go by the number of the question, ascending. */
void kl_journal_add_answer(KlJournal *journal, KlJournalAnswer answer);
/* Its size is 0 if none was recorded. */
KlJournalAnswer kl_journal_find_answer(const KlJournal *journal, uint64_t question);
guint kl_journal_count_answers(const KlJournal *journal);
KlJournalAnswer kl_journal_get_answer(const KlJournal *journal, guint index);

/* Drops the impromptu entries from index `kept` on, and the answers after `last_question`. */
void kl_journal_drop_future(KlJournal *journal, guint kept, uint64_t last_question);
/* Drops the first `count` entries, and the answers up to `last_question`. */
void kl_journal_drop_past(KlJournal *journal, guint count, uint64_t last_question);
/* The memory that its contents take. */
size_t kl_journal_get_size(const KlJournal *journal);
