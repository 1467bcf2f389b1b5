#include "ui/model/kl-event-list.h"

#include "engine/base/time.h"

#include <string.h>

G_DEFINE_FINAL_TYPE(KlEventItem, kl_event_item, G_TYPE_OBJECT)

static void kl_event_item_finalize(GObject *object) {
  kl_event_free(KL_EVENT_ITEM(object)->event);
  G_OBJECT_CLASS(kl_event_item_parent_class)->finalize(object);
}

static void kl_event_item_class_init(KlEventItemClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_event_item_finalize;
}

static void kl_event_item_init(KlEventItem *self) { self->repeats = 1; }

static void append_cell(GString *out, const char *text) {
  g_autofree char *cell = g_strdelimit(g_strdup(text), "\t\r\n", ' ');
  bool looks_like_formula = cell[0] != '\0' && strchr("=+-@", cell[0]) != NULL;
  g_string_append_printf(out, "\t%s%s", looks_like_formula ? "'" : "", cell);
}

void kl_event_item_append_line(const KlEventItem *item, GString *out) {
  g_autofree char *time = kl_time_format(item->event->time_us);
  g_string_append(out, time);
  append_cell(out, kl_status_name(item->event->status));
  append_cell(out, item->event->position);
  append_cell(out, item->event->text);
  if (item->repeats > 1)
    g_string_append_printf(out, " ×%u", item->repeats);
  g_string_append_c(out, '\n');
}

struct KlEventList {
  GListStore *items;
  GPtrArray *counted; /* KlEventItem: those of `items` whose repeats can grow, in order */
  uint64_t dropped;
};

KlEventList *kl_event_list_new(void) {
  KlEventList *list = g_new0(KlEventList, 1);
  list->items = g_list_store_new(KL_TYPE_EVENT_ITEM);
  list->counted = g_ptr_array_new();
  return list;
}

void kl_event_list_free(KlEventList *list) {
  g_object_unref(list->items);
  g_ptr_array_unref(list->counted);
  g_free(list);
}

GListModel *kl_event_list_get_items(KlEventList *list) { return G_LIST_MODEL(list->items); }

uint64_t kl_event_list_count_dropped(const KlEventList *list) { return list->dropped; }

static void drop_oldest(KlEventList *list, guint count) {
  guint counted = 0;
  for (guint i = 0; i < count && counted < list->counted->len; i++) {
    g_autoptr(KlEventItem) item = g_list_model_get_item(G_LIST_MODEL(list->items), i);
    counted += item == list->counted->pdata[counted];
  }
  g_ptr_array_remove_range(list->counted, 0, counted);
  list->dropped += count;
  if (count > 0)
    g_list_store_splice(list->items, 0, count, NULL, 0);
}

void kl_event_list_record(KlEventList *list, const KlReport *report) {
  guint arriving = MIN(report->events->len, KL_EVENT_LIST_LIMIT);
  guint skipped = report->events->len - arriving;
  guint present = g_list_model_get_n_items(G_LIST_MODEL(list->items));
  /* The log has no holes: what came before a lost event goes too. */
  guint kept = report->events_dropped > 0 ? 0 : MIN(present, KL_EVENT_LIST_LIMIT - arriving);
  list->dropped += report->events_dropped + skipped;
  drop_oldest(list, present - kept);

  g_autoptr(GPtrArray) added = g_ptr_array_new_full(arriving, g_object_unref);
  for (guint i = skipped; i < report->events->len; i++) {
    KlEventItem *item = g_object_new(KL_TYPE_EVENT_ITEM, NULL);
    item->event = kl_event_copy(report->events->pdata[i]);
    if (item->event->counter != 0)
      g_ptr_array_add(list->counted, item);
    g_ptr_array_add(added, item);
  }
  for (guint i = 0; i < list->counted->len; i++) {
    KlEventItem *item = list->counted->pdata[i];
    item->repeats = kl_event_get_repeats(item->event, report->image);
  }
  if (arriving > 0)
    g_list_store_splice(list->items, kept, 0, added->pdata, arriving);
}

void kl_event_list_clear(KlEventList *list) {
  list->dropped = 0;
  g_ptr_array_set_size(list->counted, 0);
  g_list_store_remove_all(list->items);
}
