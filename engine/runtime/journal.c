#include "engine/runtime/journal.h"

#include <string.h>

typedef struct {
  uint64_t cycle;
  KlJournalKind kind;
  KlPlace place;
  const KlServiceClass *service;
  uint32_t size;
  size_t start; /* in `words` */
} Record;

typedef struct {
  uint64_t question;
  size_t start;
} Answer;

struct KlJournal {
  GArray *records, *answers;
  GArray *words; /* uint64_t, so that each entry's data is aligned */
};

KlJournal *kl_journal_new(void) {
  KlJournal *journal = g_new(KlJournal, 1);
  journal->records = g_array_new(FALSE, FALSE, sizeof(Record));
  journal->answers = g_array_new(FALSE, FALSE, sizeof(Answer));
  journal->words = g_array_new(FALSE, TRUE, sizeof(uint64_t));
  return journal;
}

KlJournal *kl_journal_copy(const KlJournal *journal) {
  KlJournal *copy = kl_journal_new();
  g_array_append_vals(copy->records, journal->records->data, journal->records->len);
  g_array_append_vals(copy->answers, journal->answers->data, journal->answers->len);
  g_array_append_vals(copy->words, journal->words->data, journal->words->len);
  return copy;
}

void kl_journal_free(KlJournal *journal) {
  g_array_unref(journal->records);
  g_array_unref(journal->answers);
  g_array_unref(journal->words);
  g_free(journal);
}

static size_t reserve(KlJournal *journal, size_t size) {
  guint start = journal->words->len;
  g_array_set_size(journal->words, start + (guint)(size / sizeof(uint64_t)) + 1);
  return start;
}

/* Returns the room for the record's data. */
static void *add(KlJournal *journal, Record record) {
  record.start = reserve(journal, record.size);
  guint index = journal->records->len;
  while (index > 0 && g_array_index(journal->records, Record, index - 1).cycle > record.cycle)
    index--;
  g_array_insert_val(journal->records, index, record);
  return &g_array_index(journal->words, uint64_t, record.start);
}

void kl_journal_add_write(KlJournal *journal, uint64_t cycle, KlPlace place, KlValue value) {
  Record record = {
    .cycle = cycle, .kind = KL_JOURNAL_WRITE, .place = place, .size = kl_type_size(place.type)
  };
  kl_value_store(add(journal, record), (KlPlace){ 0, place.type }, value);
}

void kl_journal_add_request(KlJournal *journal, uint64_t cycle, const void *request, size_t size) {
  memcpy(
      add(journal, (Record){ .cycle = cycle, .kind = KL_JOURNAL_REQUEST, .size = (uint32_t)size }),
      request, size);
}

void kl_journal_add_command(KlJournal *journal, uint64_t cycle, const KlServiceClass *service,
                            const void *command, size_t size) {
  Record record = {
    .cycle = cycle, .kind = KL_JOURNAL_COMMAND, .service = service, .size = (uint32_t)size
  };
  memcpy(add(journal, record), command, size);
}

void kl_journal_add_answer(KlJournal *journal, uint64_t question, const void *answer, size_t size) {
  Answer record = { .question = question, .start = reserve(journal, size) };
  memcpy(&g_array_index(journal->words, uint64_t, record.start), answer, size);
  g_array_append_val(journal->answers, record);
}

static int compare_questions(gconstpointer a, gconstpointer b) {
  uint64_t left = ((const Answer *)a)->question;
  uint64_t right = ((const Answer *)b)->question;
  return (left > right) - (left < right);
}

const void *kl_journal_find_answer(const KlJournal *journal, uint64_t question) {
  guint index = 0;
  if (!g_array_binary_search(journal->answers, &(Answer){ .question = question }, compare_questions,
                             &index))
    return NULL;
  return &g_array_index(journal->words, uint64_t,
                        g_array_index(journal->answers, Answer, index).start);
}

guint kl_journal_get_length(const KlJournal *journal) { return journal->records->len; }

KlJournalEntry kl_journal_get(const KlJournal *journal, guint index) {
  const Record *record = &g_array_index(journal->records, Record, index);
  return (KlJournalEntry){ .cycle = record->cycle,
                           .kind = record->kind,
                           .place = record->place,
                           .service = record->service,
                           .data = &g_array_index(journal->words, uint64_t, record->start),
                           .size = record->size };
}
