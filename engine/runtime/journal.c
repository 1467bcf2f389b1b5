#include "engine/runtime/journal.h"

typedef struct {
  uint64_t cycle;
  KlJournalKind kind;
  KlPlace place;
  uint32_t size;
  size_t start; /* in `words` */
} Record;

struct KlJournal {
  GArray *records;
  GArray *words; /* uint64_t, so that each entry's data is aligned */
};

KlJournal *kl_journal_new(void) {
  KlJournal *journal = g_new(KlJournal, 1);
  journal->records = g_array_new(FALSE, FALSE, sizeof(Record));
  journal->words = g_array_new(FALSE, TRUE, sizeof(uint64_t));
  return journal;
}

KlJournal *kl_journal_copy(const KlJournal *journal) {
  KlJournal *copy = kl_journal_new();
  g_array_append_vals(copy->records, journal->records->data, journal->records->len);
  g_array_append_vals(copy->words, journal->words->data, journal->words->len);
  return copy;
}

void kl_journal_free(KlJournal *journal) {
  g_array_unref(journal->records);
  g_array_unref(journal->words);
  g_free(journal);
}

/* Returns the room for the record's data. */
static void *add(KlJournal *journal, Record record) {
  record.start = journal->words->len;
  g_array_set_size(journal->words,
                   journal->words->len + (guint)(record.size / sizeof(uint64_t)) + 1);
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

guint kl_journal_get_length(const KlJournal *journal) { return journal->records->len; }

KlJournalEntry kl_journal_get(const KlJournal *journal, guint index) {
  const Record *record = &g_array_index(journal->records, Record, index);
  return (KlJournalEntry){ .cycle = record->cycle,
                           .kind = record->kind,
                           .place = record->place,
                           .data = &g_array_index(journal->words, uint64_t, record->start),
                           .size = record->size };
}
