#include "ui/model/kl-event-list.h"

#include "engine/base/name.h"
#include "engine/mimic/sight.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* How much is sifted between two looks at the main loop: a row's bytes and ROW_COST. */
enum { SLICE_COST = 1 << 20, ROW_COST = 32 };

struct _KlEventList {
  GObject parent_instance;
  KlEventList *whole; /* which owns the store; NULL unless this is an operator's list */
  GPtrArray *lists;   /* itself, and then the operators' lists of it; not owned */
  KlEventStore *store;
  GHashTable *items; /* those that exist, by row */
  uint64_t dropped;

  unsigned hidden;
  bool only_new;
  GStrv words; /* as by kl_name_key() */
  GString *key;

  /* What the list has announced. Without a filter that is all the rows from `first` to `end`; with
   * one, `passed` has those of them that pass, and the rows before `first` are yet to be sifted. */
  uint64_t first, end;
  GArray *passed; /* uint64_t; NULL without a filter */
  guint sift_source;
};

G_DEFINE_FINAL_TYPE(KlEventItem, kl_event_item, G_TYPE_OBJECT)

static void kl_event_item_finalize(GObject *object) {
  KlEventItem *self = KL_EVENT_ITEM(object);
  if (g_hash_table_lookup(self->list->items, &self->row) == self)
    g_hash_table_remove(self->list->items, &self->row);
  g_object_unref(self->list);
  kl_event_free(self->event);
  G_OBJECT_CLASS(kl_event_item_parent_class)->finalize(object);
}

static void kl_event_item_class_init(KlEventItemClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_event_item_finalize;
}

static void kl_event_item_init(KlEventItem *self) {}

static void update_item(gpointer row, gpointer data, gpointer store) {
  KlEventItem *item = data;
  bool is_kept = item->row >= kl_event_store_get_first(store);
  item->is_new = is_kept && kl_event_store_is_new(store, item->row);
  if (is_kept)
    item->repeats = kl_event_store_get_repeats(store, item->row);
}

static GType get_item_type(GListModel *model) { return KL_TYPE_EVENT_ITEM; }

static guint get_n_items(GListModel *model) {
  KlEventList *self = KL_EVENT_LIST(model);
  return self->passed != NULL ? self->passed->len : (guint)(self->end - self->first);
}

uint64_t kl_event_list_get_row(KlEventList *self, guint position) {
  return self->passed != NULL ? g_array_index(self->passed, uint64_t, position)
                              : self->first + position;
}

static gpointer get_item(GListModel *model, guint position) {
  KlEventList *self = KL_EVENT_LIST(model);
  if (position >= get_n_items(model))
    return NULL;
  uint64_t row = kl_event_list_get_row(self, position);
  KlEventItem *item = g_hash_table_lookup(self->items, &row);
  if (item != NULL)
    return g_object_ref(item);
  KlEvent event = kl_event_store_get(self->store, row);
  if (self->whole != NULL)
    event.origin = (KlOrigin){ 0 };
  item = g_object_new(KL_TYPE_EVENT_ITEM, NULL);
  item->row = row;
  item->event = kl_event_copy(&event);
  item->list = g_object_ref(self);
  update_item(NULL, item, self->store);
  g_hash_table_insert(self->items, &item->row, item);
  return item;
}

static void list_model_init(GListModelInterface *interface) {
  interface->get_item_type = get_item_type;
  interface->get_n_items = get_n_items;
  interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(KlEventList, kl_event_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void kl_event_list_finalize(GObject *object) {
  KlEventList *self = KL_EVENT_LIST(object);
  g_clear_handle_id(&self->sift_source, g_source_remove);
  g_clear_pointer(&self->passed, g_array_unref);
  g_strfreev(self->words);
  g_string_free(self->key, TRUE);
  g_hash_table_unref(self->items);
  g_ptr_array_unref(self->lists);
  if (self->whole == NULL) {
    kl_event_store_free(self->store);
  } else {
    g_ptr_array_remove(self->whole->lists, self);
    g_signal_emit_by_name(self->whole, "changed");
    g_object_unref(self->whole);
  }
  G_OBJECT_CLASS(kl_event_list_parent_class)->finalize(object);
}

static void kl_event_list_class_init(KlEventListClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_event_list_finalize;
  g_signal_new("changed", KL_TYPE_EVENT_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
  g_signal_new("sound", KL_TYPE_EVENT_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_STRING);
}

static void kl_event_list_init(KlEventList *self) {
  self->lists = g_ptr_array_new();
  g_ptr_array_add(self->lists, self);
  self->items = g_hash_table_new(g_int64_hash, g_int64_equal);
  self->key = g_string_new(NULL);
}

KlEventList *kl_event_list_new(void) {
  KlEventList *self = g_object_new(KL_TYPE_EVENT_LIST, NULL);
  self->store = kl_event_store_new();
  return self;
}

KlEventList *kl_event_list_new_for_operator(KlEventList *whole) {
  KlEventList *self = g_object_new(KL_TYPE_EVENT_LIST, NULL);
  self->whole = g_object_ref(whole);
  self->store = whole->store;
  self->end = whole->end;
  kl_event_list_set_filter(self, (KlEventFilter){ 0 });
  g_ptr_array_add(whole->lists, self);
  g_signal_emit_by_name(whole, "changed");
  return self;
}

bool kl_event_list_has_operator(KlEventList *self) { return self->lists->len > 1; }

static void for_each_list(KlEventList *self, void (*show)(KlEventList *list)) {
  for (guint i = 0; i < self->lists->len; i++)
    show(self->lists->pdata[i]);
}

const KlEventStore *kl_event_list_get_store(KlEventList *self) { return self->store; }
bool kl_event_list_is_filtered(KlEventList *self) {
  return self->hidden != 0 || self->only_new || (self->words != NULL && self->words[0] != NULL);
}

bool kl_event_list_is_sifting(KlEventList *self) { return self->sift_source != 0; }
uint64_t kl_event_list_count_dropped(KlEventList *self) {
  return self->whole != NULL ? self->whole->dropped : self->dropped;
}

guint kl_event_list_count_all(KlEventList *self) {
  return (guint)(kl_event_store_get_end(self->store) - kl_event_store_get_first(self->store)) -
         (self->whole != NULL ? kl_event_store_count_backstage(self->store) : 0);
}

static guint count_new(KlEventList *self, KlStatus status) {
  return kl_event_store_count_new(self->store, status) -
         (self->whole != NULL ? kl_event_store_count_new_backstage(self->store, status) : 0);
}

guint kl_event_list_count_new(KlEventList *self) {
  guint count = 0;
  for (int status = KL_STATUS_FIRST; status <= KL_STATUS_LAST; status++)
    count += count_new(self, status);
  return count;
}

KlSoundClass kl_event_list_get_sound(KlEventList *self) {
  KlSoundClass sound = KL_SOUND_NONE;
  for (int status = KL_STATUS_FIRST; status <= KL_STATUS_LAST; status++)
    if (count_new(self, status) > 0)
      sound = MAX(sound, kl_status_get_info(status)->sound);
  return sound;
}

static void announce_items(KlEventList *self, guint position, guint removed, guint added) {
  if (removed + added > 0)
    g_list_model_items_changed(G_LIST_MODEL(self), position, removed, added);
}

static void announce_change(KlEventList *self) {
  g_hash_table_foreach(self->items, update_item, self->store);
  g_signal_emit_by_name(self, "changed");
}

/* Leaves the text that it has searched in `key`. */
static bool passes(KlEventList *self, uint64_t row) {
  g_string_truncate(self->key, 0);
  if ((self->hidden & 1U << kl_event_store_get_status(self->store, row)) ||
      (self->only_new && !kl_event_store_is_new(self->store, row)) ||
      (self->whole != NULL && kl_event_store_get(self->store, row).is_backstage))
    return false;
  if (self->words[0] == NULL)
    return true;
  KlEvent event = kl_event_store_get(self->store, row);
  const char *parts[] = { kl_status_name(event.status), event.position, event.text };
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
    kl_name_append_key(self->key, parts[i], -1);
    g_string_append_c(self->key, ' ');
  }
  for (char **word = self->words; *word != NULL; word++)
    if (strstr(self->key->str, *word) == NULL)
      return false;
  return true;
}

static gboolean sift(gpointer data) {
  KlEventList *self = data;
  uint64_t oldest = kl_event_store_get_first(self->store);
  g_autofree uint64_t *found = g_new(uint64_t, SLICE_COST / ROW_COST);
  guint start = SLICE_COST / ROW_COST;
  for (size_t cost = 0; cost < SLICE_COST && self->first > oldest;
       cost += ROW_COST + self->key->len)
    if (passes(self, --self->first))
      found[--start] = self->first;
  guint count = SLICE_COST / ROW_COST - start;
  g_array_prepend_vals(self->passed, found + start, count);
  bool goes_on = self->first > oldest;
  if (!goes_on)
    self->sift_source = 0;
  announce_items(self, 0, 0, count);
  announce_change(self);
  return goes_on;
}

/* `before` is how many rows the list has announced. */
static void sift_again(KlEventList *self, guint before) {
  g_clear_handle_id(&self->sift_source, g_source_remove);
  g_clear_pointer(&self->passed, g_array_unref);
  self->first = kl_event_store_get_first(self->store);
  if (kl_event_list_is_filtered(self) || self->whole != NULL) {
    self->passed = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    self->first = self->end;
    self->sift_source = g_idle_add(sift, self);
  }
  announce_items(self, 0, before, get_n_items(G_LIST_MODEL(self)));
}

void kl_event_list_set_filter(KlEventList *self, KlEventFilter filter) {
  guint before = get_n_items(G_LIST_MODEL(self));
  g_autofree char *key = g_strstrip(kl_name_key(filter.text != NULL ? filter.text : "", -1));
  g_strfreev(self->words);
  self->words = g_strsplit(key, " ", -1);
  self->hidden = filter.hidden;
  self->only_new = filter.only_new;
  sift_again(self, before);
  announce_change(self);
}

/* Takes out what has rolled off the store. */
static void show_dropping(KlEventList *self) {
  uint64_t oldest = kl_event_store_get_first(self->store);
  guint count = 0;
  while (count < get_n_items(G_LIST_MODEL(self)) && kl_event_list_get_row(self, count) < oldest)
    count++;
  if (self->passed != NULL && count > 0)
    g_array_remove_range(self->passed, 0, count);
  self->first = MAX(self->first, oldest);
  self->end = MAX(self->end, oldest);
  announce_items(self, 0, count, 0);
}

static void show_arrivals(KlEventList *self) {
  guint before = get_n_items(G_LIST_MODEL(self));
  for (; self->end < kl_event_store_get_end(self->store); self->end++)
    if (self->passed != NULL && passes(self, self->end))
      g_array_append_val(self->passed, self->end);
  announce_items(self, before, 0, get_n_items(G_LIST_MODEL(self)) - before);
}

/* Takes out what is no longer new, if the filter wants that. */
static void show_acknowledging(KlEventList *self) {
  if (!self->only_new)
    return;
  uint64_t *rows = (uint64_t *)(void *)self->passed->data;
  guint before = self->passed->len, kept = 0, start = before, end = before;
  for (guint i = 0; i < before; i++) {
    if (kl_event_store_is_new(self->store, rows[i])) {
      rows[kept++] = rows[i];
    } else {
      start = MIN(start, i);
      end = i + 1;
    }
  }
  g_array_set_size(self->passed, kept);
  announce_items(self, start, end - start, end - start - (before - kept));
}

/* So that a gap in the log is never a silent one. */
static void add_gap(KlEventList *self, uint64_t count, const KlEvent *next) {
  g_autofree char *number = g_strdup_printf("%" G_GUINT64_FORMAT, count);
  g_autofree char *text = g_strdup_printf(_("Events that came too fast to be shown: %s"), number);
  kl_event_store_add(self->store, &(KlEvent){ .time_us = next->time_us,
                                              .cycle = next->cycle,
                                              .status = KL_STATUS_INFORMATION,
                                              .position = (char *)"",
                                              .text = text });
  self->dropped += count;
}

static gboolean is_cut_off(gpointer row, gpointer item, gpointer store) {
  return *(const uint64_t *)row >= kl_event_store_get_end(store);
}

static void show_cutting(KlEventList *self) {
  guint before = get_n_items(G_LIST_MODEL(self)), kept = before;
  uint64_t end = kl_event_store_get_end(self->store);
  while (kept > 0 && kl_event_list_get_row(self, kept - 1) >= end)
    kept--;
  g_hash_table_foreach_remove(self->items, is_cut_off, self->store);
  self->end = end;
  self->first = MIN(self->first, self->end);
  if (self->passed != NULL)
    g_array_set_size(self->passed, kept);
  announce_items(self, kept, before - kept, 0);
  if (self->only_new)
    sift_again(self, kept);
}

guint kl_event_list_count_until(KlEventList *self, uint64_t cycle) {
  guint low = 0;
  for (guint high = get_n_items(G_LIST_MODEL(self)); low < high;) {
    guint middle = (low + high) / 2;
    if (kl_event_store_get(self->store, kl_event_list_get_row(self, middle)).cycle > cycle)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

void kl_event_list_forget_program(KlEventList *self) {
  kl_event_store_update_repeats(self->store, NULL);
}

void kl_event_list_record(KlEventList *self, const KlReport *report) {
  const char *sound = NULL, *operators_sound = NULL;
  bool has_acknowledged = false;
  if (report->kept_cycles != KL_ALL_CYCLES) {
    kl_event_store_cut(self->store, report->kept_cycles);
    for_each_list(self, show_cutting);
  }
  if (report->events_dropped > 0 && report->events->len > 0)
    add_gap(self, report->events_dropped, report->events->pdata[0]);
  for (guint i = 0; i < report->events->len; i++) {
    const KlEvent *event = report->events->pdata[i];
    kl_event_store_set_cycle(self->store, event->cycle);
    if (event->acknowledges)
      kl_event_store_acknowledge_point(self->store, event->point);
    has_acknowledged |= event->acknowledges;
    sound = event->sound != NULL ? event->sound : sound;
    KlEvent row = *event;
    row.is_backstage = !kl_operator_sees_event(report->program, event);
    operators_sound = row.sound != NULL && !row.is_backstage ? row.sound : operators_sound;
    kl_event_store_add(self->store, &row);
  }
  kl_event_store_set_cycle(self->store, report->present.cycle + 1);
  uint64_t oldest = kl_event_store_get_first(self->store);
  kl_event_store_trim(self->store);
  self->dropped += kl_event_store_get_first(self->store) - oldest;
  kl_event_store_update_repeats(self->store, report->image);
  for_each_list(self, show_dropping);
  if (has_acknowledged)
    for_each_list(self, show_acknowledging);
  for_each_list(self, show_arrivals);
  for_each_list(self, announce_change);
  if (sound != NULL)
    g_signal_emit_by_name(self, "sound", sound);
  for (guint i = 1; i < self->lists->len && operators_sound != NULL; i++)
    g_signal_emit_by_name(self->lists->pdata[i], "sound", operators_sound);
}

void kl_event_list_clear(KlEventList *self) {
  self->dropped = 0;
  kl_event_store_clear(self->store);
  for_each_list(self, show_dropping);
  for_each_list(self, announce_change);
}

GHashTable *kl_event_list_acknowledge(KlEventList *self, const uint64_t *rows, guint count) {
  GHashTable *points = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < count; i++) {
    if (rows[i] < kl_event_store_get_first(self->store) ||
        !kl_event_store_is_new(self->store, rows[i]))
      continue;
    uint32_t point = kl_event_store_get(self->store, rows[i]).point;
    kl_event_store_acknowledge_row(self->store, rows[i]);
    kl_event_store_acknowledge_point(self->store, point);
    if (point != 0)
      g_hash_table_add(points, GUINT_TO_POINTER(point));
  }
  for_each_list(self, show_acknowledging);
  for_each_list(self, announce_change);
  return points;
}

void kl_event_list_acknowledge_all(KlEventList *self) {
  for (uint64_t row = kl_event_store_get_first(self->store); row < self->end; row++)
    kl_event_store_acknowledge_row(self->store, row);
  for_each_list(self, show_acknowledging);
  for_each_list(self, announce_change);
}
