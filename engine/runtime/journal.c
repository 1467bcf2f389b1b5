#include "engine/runtime/journal.h"

#include <string.h>

/* In both, `data` is unset, and `start` says where it is in `words`. */
typedef struct {
  KlJournalEntry entry;
  size_t start;
} Record;

typedef struct {
  KlJournalAnswer answer;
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

static size_t keep(KlJournal *journal, const void *data, size_t size) {
  guint start = journal->words->len;
  g_array_set_size(journal->words, start + (guint)(size / sizeof(uint64_t)) + 1);
  if (size > 0)
    memcpy(&g_array_index(journal->words, uint64_t, start), data, size);
  return start;
}

void kl_journal_add(KlJournal *journal, const KlJournalEntry *entry) {
  Record record = { *entry, keep(journal, entry->data, entry->size) };
  guint index = journal->records->len;
  while (index > 0 && g_array_index(journal->records, Record, index - 1).entry.cycle > entry->cycle)
    index--;
  g_array_insert_val(journal->records, index, record);
}

KlJournalEntry kl_journal_entry_for_value(KlJournalKind kind, KlPlace place, KlValue value,
                                          uint8_t *room) {
  kl_value_store(room, (KlPlace){ 0, place.type }, value);
  return (KlJournalEntry){
    .kind = kind, .place = place, .data = room, .size = kl_type_size(place.type)
  };
}

KlJournalEntry kl_journal_entry_for_bytes(const KlServiceClass *service, const void *data,
                                          size_t size) {
  return (KlJournalEntry){ .kind = service != NULL ? KL_JOURNAL_COMMAND : KL_JOURNAL_REQUEST,
                           .service = service,
                           .data = data,
                           .size = (uint32_t)size };
}

static void plan(KlJournal *journal, uint64_t cycle, KlJournalEntry entry) {
  entry.cycle = cycle;
  kl_journal_add(journal, &entry);
}

void kl_journal_add_write(KlJournal *journal, uint64_t cycle, KlPlace place, KlValue value) {
  uint8_t room[KL_STRING_SIZE];
  plan(journal, cycle, kl_journal_entry_for_value(KL_JOURNAL_WRITE, place, value, room));
}

void kl_journal_add_request(KlJournal *journal, uint64_t cycle, const void *request, size_t size) {
  plan(journal, cycle, kl_journal_entry_for_bytes(NULL, request, size));
}

void kl_journal_add_command(KlJournal *journal, uint64_t cycle, const KlServiceClass *service,
                            const void *command, size_t size) {
  plan(journal, cycle, kl_journal_entry_for_bytes(service, command, size));
}

guint kl_journal_get_length(const KlJournal *journal) { return journal->records->len; }

KlJournalEntry kl_journal_get(const KlJournal *journal, guint index) {
  const Record *record = &g_array_index(journal->records, Record, index);
  KlJournalEntry entry = record->entry;
  entry.data = &g_array_index(journal->words, uint64_t, record->start);
  return entry;
}

void kl_journal_add_answer(KlJournal *journal, KlJournalAnswer answer) {
  Answer record = { answer, keep(journal, answer.data, answer.size) };
  g_array_append_val(journal->answers, record);
}

static int compare_questions(gconstpointer a, gconstpointer b) {
  uint64_t left = ((const Answer *)a)->answer.question;
  uint64_t right = ((const Answer *)b)->answer.question;
  return (left > right) - (left < right);
}

KlJournalAnswer kl_journal_find_answer(const KlJournal *journal, uint64_t question) {
  guint index = 0;
  if (!g_array_binary_search(journal->answers, &(Answer){ .answer.question = question },
                             compare_questions, &index))
    return (KlJournalAnswer){ 0 };
  return kl_journal_get_answer(journal, index);
}

guint kl_journal_count_answers(const KlJournal *journal) { return journal->answers->len; }

KlJournalAnswer kl_journal_get_answer(const KlJournal *journal, guint index) {
  const Answer *record = &g_array_index(journal->answers, Answer, index);
  KlJournalAnswer answer = record->answer;
  answer.data = &g_array_index(journal->words, uint64_t, record->start);
  return answer;
}

/* Keeps the entries from `first`, of which those from `end` must be planned, and the answers to the
 * questions after `asked` up to `last_question`. */
static void sift(KlJournal *journal, guint first, guint end, uint64_t asked,
                 uint64_t last_question) {
  g_autoptr(KlJournal) old = kl_journal_new();
  KlJournal empty = *old;
  *old = *journal;
  *journal = empty;
  for (guint i = first; i < old->records->len; i++) {
    KlJournalEntry entry = kl_journal_get(old, i);
    if (i < end || !entry.is_impromptu)
      kl_journal_add(journal, &entry);
  }
  for (guint i = 0; i < old->answers->len; i++) {
    KlJournalAnswer answer = kl_journal_get_answer(old, i);
    if (answer.question > asked && answer.question <= last_question)
      kl_journal_add_answer(journal, answer);
  }
}

void kl_journal_drop_future(KlJournal *journal, guint kept, uint64_t last_question) {
  sift(journal, 0, kept, 0, last_question);
}

void kl_journal_drop_past(KlJournal *journal, guint count, uint64_t last_question) {
  sift(journal, count, G_MAXUINT, last_question, UINT64_MAX);
}

size_t kl_journal_get_size(const KlJournal *journal) {
  return journal->records->len * sizeof(Record) + journal->answers->len * sizeof(Answer) +
         journal->words->len * sizeof(uint64_t);
}
