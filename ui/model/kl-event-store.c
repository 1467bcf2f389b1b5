#include "ui/model/kl-event-store.h"

#include <string.h>

enum { PAGE_ROWS = 4096 };

typedef struct {
  int64_t time_us;
  uint64_t cycle;
  uint32_t strings; /* where its position, and then its text, lie in the page's */
  uint32_t origin_offset, source;
  uint32_t point;
  uint32_t back;   /* how far back the point's previous row that came as new is; or 0 */
  uint32_t lasted; /* for how many cycles it was new; 0 unless it has been acknowledged */
  uint8_t status;
  bool is_new, is_backstage;
} Row;

typedef struct {
  Row rows[PAGE_ROWS];
  GString *strings;
} Page;

typedef struct {
  gint64 row; /* first, to be the key */
  uint32_t counter, repeats;
} Counted;

struct KlEventStore {
  GPtrArray *pages; /* the first holds row `first` */
  uint64_t first, end;
  uint64_t cycle; /* in which an acknowledgement takes effect */
  size_t text_size;
  GPtrArray *sources;       /* KlSource; a row has its index plus 1, or 0 */
  GHashTable *source_index; /* the same, backwards */
  GHashTable *counted;      /* a set of Counted */
  GHashTable *latest_new;   /* a point to the uint64_t number of its last row that came as new */
  guint new_counts[2][KL_STATUS_LAST + 1]; /* the second are of backstage rows */
  guint backstage_count;
};

static void free_page(gpointer data) {
  Page *page = data;
  g_string_free(page->strings, TRUE);
  g_free(page);
}

KlEventStore *kl_event_store_new(void) {
  KlEventStore *store = g_new0(KlEventStore, 1);
  store->pages = g_ptr_array_new_with_free_func(free_page);
  store->sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  store->source_index = g_hash_table_new(NULL, NULL);
  store->counted = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
  store->latest_new = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  return store;
}

void kl_event_store_free(KlEventStore *store) {
  g_ptr_array_unref(store->pages);
  g_ptr_array_unref(store->sources);
  g_hash_table_unref(store->source_index);
  g_hash_table_unref(store->counted);
  g_hash_table_unref(store->latest_new);
  g_free(store);
}

uint64_t kl_event_store_get_first(const KlEventStore *store) { return store->first; }
uint64_t kl_event_store_get_end(const KlEventStore *store) { return store->end; }

static Page *page_of(const KlEventStore *store, uint64_t row) {
  return store->pages->pdata[row / PAGE_ROWS - store->first / PAGE_ROWS];
}

static Row *row_at(const KlEventStore *store, uint64_t row) {
  return &page_of(store, row)->rows[row % PAGE_ROWS];
}

static uint32_t number_source(KlEventStore *store, KlSource *source) {
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(store->source_index, source));
  if (number != 0 || source == NULL)
    return number;
  g_ptr_array_add(store->sources, kl_source_ref(source));
  g_hash_table_insert(store->source_index, source, GUINT_TO_POINTER(store->sources->len));
  return store->sources->len;
}

static void mark_new(KlEventStore *store, uint64_t number) {
  Row *row = row_at(store, number);
  row->is_new = true;
  row->lasted = 0;
  row->back = 0;
  store->new_counts[row->is_backstage][row->status]++;
  if (row->point == 0)
    return;
  const uint64_t *latest = g_hash_table_lookup(store->latest_new, GUINT_TO_POINTER(row->point));
  if (latest != NULL && *latest >= store->first)
    row->back = (uint32_t)(number - *latest);
  g_hash_table_insert(store->latest_new, GUINT_TO_POINTER(row->point),
                      g_memdup2(&number, sizeof number));
}

void kl_event_store_add(KlEventStore *store, const KlEvent *event) {
  if (store->pages->len == 0 || store->end % PAGE_ROWS == 0) {
    Page *page = g_new(Page, 1);
    page->strings = g_string_new(NULL);
    g_ptr_array_add(store->pages, page);
  }
  uint64_t number = store->end++;
  GString *strings = page_of(store, number)->strings;
  Row *row = row_at(store, number);
  *row = (Row){ .time_us = event->time_us,
                .cycle = event->cycle,
                .strings = (uint32_t)strings->len,
                .origin_offset = event->origin.offset,
                .source = number_source(store, event->origin.source),
                .point = event->point,
                .status = (uint8_t)event->status,
                .is_backstage = event->is_backstage };
  store->backstage_count += event->is_backstage;
  g_string_append_len(strings, event->position, (gssize)strlen(event->position) + 1);
  g_string_append_len(strings, event->text, (gssize)strlen(event->text) + 1);
  store->text_size += strings->len - row->strings;
  if (kl_status_needs_acknowledging(event->status))
    mark_new(store, number);
  if (event->counter != 0) {
    const Counted counted = { (gint64)number, event->counter, 1 };
    g_hash_table_add(store->counted, g_memdup2(&counted, sizeof counted));
  }
}

void kl_event_store_trim(KlEventStore *store) {
  while (store->end - store->first > KL_EVENT_ROW_LIMIT || store->text_size > KL_EVENT_TEXT_LIMIT) {
    KlEvent oldest = kl_event_store_get(store, store->first);
    store->text_size -= strlen(oldest.position) + strlen(oldest.text) + 2;
    store->backstage_count -= oldest.is_backstage;
    kl_event_store_acknowledge_row(store, store->first);
    g_hash_table_remove(store->counted, &store->first);
    if (++store->first % PAGE_ROWS == 0)
      g_ptr_array_remove_index(store->pages, 0);
  }
}

static void drop_newest(KlEventStore *store) {
  uint64_t number = --store->end;
  GString *strings = page_of(store, number)->strings;
  store->text_size -= strings->len - row_at(store, number)->strings;
  store->backstage_count -= row_at(store, number)->is_backstage;
  g_string_truncate(strings, row_at(store, number)->strings);
  g_hash_table_remove(store->counted, &number);
  if (number % PAGE_ROWS == 0)
    g_ptr_array_remove_index(store->pages, store->pages->len - 1);
}

void kl_event_store_cut(KlEventStore *store, uint64_t cycle) {
  while (store->end > store->first && row_at(store, store->end - 1)->cycle > cycle)
    drop_newest(store);
  memset(store->new_counts, 0, sizeof store->new_counts);
  g_hash_table_remove_all(store->latest_new);
  for (uint64_t number = store->first; number < store->end; number++) {
    const Row *row = row_at(store, number);
    if (row->is_new || (row->point != 0 && row->lasted > cycle - row->cycle + 1))
      mark_new(store, number);
  }
}

void kl_event_store_set_cycle(KlEventStore *store, uint64_t cycle) { store->cycle = cycle; }

void kl_event_store_clear(KlEventStore *store) {
  store->first = store->end;
  store->text_size = 0;
  store->backstage_count = 0;
  memset(store->new_counts, 0, sizeof store->new_counts);
  g_ptr_array_set_size(store->pages, 0);
  g_ptr_array_set_size(store->sources, 0);
  g_hash_table_remove_all(store->source_index);
  g_hash_table_remove_all(store->counted);
  g_hash_table_remove_all(store->latest_new);
}

KlEvent kl_event_store_get(const KlEventStore *store, uint64_t row) {
  const Row *packed = row_at(store, row);
  char *position = page_of(store, row)->strings->str + packed->strings;
  KlSource *source = packed->source == 0 ? NULL : store->sources->pdata[packed->source - 1];
  return (KlEvent){ .time_us = packed->time_us,
                    .cycle = packed->cycle,
                    .status = packed->status,
                    .position = position,
                    .text = position + strlen(position) + 1,
                    .origin = { .source = source, .offset = packed->origin_offset },
                    .point = packed->point,
                    .is_backstage = packed->is_backstage };
}

KlStatus kl_event_store_get_status(const KlEventStore *store, uint64_t row) {
  return row_at(store, row)->status;
}

uint32_t kl_event_store_get_repeats(const KlEventStore *store, uint64_t row) {
  const Counted *counted = g_hash_table_lookup(store->counted, &row);
  return counted != NULL ? counted->repeats : 1;
}

void kl_event_store_update_repeats(KlEventStore *store, const uint8_t *image) {
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, store->counted);
  for (gpointer key; g_hash_table_iter_next(&iter, &key, NULL);) {
    Counted *counted = key;
    if (image == NULL)
      counted->counter = 0;
    if (counted->counter != 0)
      counted->repeats = kl_event_get_repeats(&(KlEvent){ .counter = counted->counter }, image);
  }
}

bool kl_event_store_is_new(const KlEventStore *store, uint64_t row) {
  return row_at(store, row)->is_new;
}

guint kl_event_store_count_new(const KlEventStore *store, KlStatus status) {
  return store->new_counts[false][status] + store->new_counts[true][status];
}

guint kl_event_store_count_new_backstage(const KlEventStore *store, KlStatus status) {
  return store->new_counts[true][status];
}

guint kl_event_store_count_backstage(const KlEventStore *store) { return store->backstage_count; }

void kl_event_store_acknowledge_row(KlEventStore *store, uint64_t row) {
  Row *packed = row_at(store, row);
  if (!packed->is_new)
    return;
  store->new_counts[packed->is_backstage][packed->status]--;
  packed->is_new = false;
  packed->lasted = (uint32_t)MIN(MAX(store->cycle, packed->cycle) - packed->cycle + 1, UINT32_MAX);
}

void kl_event_store_acknowledge_point(KlEventStore *store, uint32_t point) {
  const uint64_t *latest = g_hash_table_lookup(store->latest_new, GUINT_TO_POINTER(point));
  if (latest == NULL)
    return;
  for (uint64_t row = *latest, back = 1; back != 0 && row >= store->first; row -= back) {
    kl_event_store_acknowledge_row(store, row);
    back = row_at(store, row)->back;
  }
  g_hash_table_remove(store->latest_new, GUINT_TO_POINTER(point));
}
