#include "simio/drivers/iec104/backlog.h"

typedef struct {
  KlAsduHeader header;
  KlAsduObject object;
  size_t mirror_size; /* if not 0, the item is these bytes and has no object */
  uint8_t mirror[];
} Item;

void kl_iec_backlog_clear(KlIecBacklog *self) { g_queue_clear_full(&self->items, g_free); }

static bool is_report(const Item *item) { return item->header.cause == KL_CAUSE_SPONTANEOUS; }

static void keep_only_latest(KlIecBacklog *self) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (GList *link = self->items.tail, *older = NULL; link != NULL; link = older) {
    older = link->prev;
    Item *item = link->data;
    if (is_report(item) && !g_hash_table_add(seen, GUINT_TO_POINTER(item->object.address))) {
      g_queue_delete_link(&self->items, link);
      g_free(item);
      self->report_count--;
    }
  }
}

bool kl_iec_backlog_add(KlIecBacklog *self, KlAsduHeader header, KlAsduObject object) {
  Item *item = g_new0(Item, 1);
  item->header = header;
  item->object = object;
  g_queue_push_tail(&self->items, item);
  self->report_count += is_report(item);
  if (self->report_count <= self->object_count + KL_IEC_SPARE_REPORTS)
    return true;
  keep_only_latest(self);
  return false;
}

static void note_termination(KlIecBacklog *self, const KlAsduHeader *header, bool is_waiting) {
  if (header->cause == KL_CAUSE_TERMINATION &&
      (header->type == KL_ASDU_INTERROGATION || header->type == KL_ASDU_COUNTER_INTERROGATION))
    self->is_interrogated[header->type == KL_ASDU_COUNTER_INTERROGATION] = is_waiting;
}

void kl_iec_backlog_add_mirror(KlIecBacklog *self, KlAsduHeader header, const uint8_t *request,
                               size_t size) {
  Item *item = g_malloc0(sizeof *item + size);
  item->header = header;
  item->mirror_size = size;
  memcpy(item->mirror, request, size);
  g_queue_push_tail(&self->items, item);
  note_termination(self, &header, true);
}

/* There is room for an interrogation, and for a confirmed and terminated command to each object. */
bool kl_iec_backlog_is_overrun(const KlIecBacklog *self) {
  return self->items.length - self->report_count > 3 * self->object_count + KL_IEC_SPARE_REPLIES;
}

static bool can_join(const KlAsdu *asdu, const Item *item) {
  return item != NULL && item->mirror_size == 0 && item->header.type == asdu->header.type &&
         item->header.cause == asdu->header.cause &&
         item->header.originator == asdu->header.originator &&
         item->header.is_test == asdu->header.is_test;
}

static void drop_oldest(KlIecBacklog *self) {
  g_autofree Item *item = g_queue_pop_head(&self->items);
  self->report_count -= is_report(item);
  note_termination(self, &item->header, false);
}

static void gather(KlIecBacklog *self, KlAsdu *asdu) {
  const KlAsduType *type = kl_asdu_type_of(asdu->header.type);
  bool is_packed = type->purpose == KL_ASDU_REPORT && asdu->header.cause != KL_CAUSE_REQUEST;
  for (const Item *item; can_join(asdu, item = g_queue_peek_head(&self->items));) {
    bool is_next =
        asdu->count > 0 && item->object.address == asdu->objects[asdu->count - 1].address + 1;
    /* The standard has no sequences of objects with time tags. */
    if (asdu->count == 1)
      asdu->is_sequence = is_next && !type->has_time;
    if (asdu->count == (is_packed ? kl_asdu_capacity(type, asdu->is_sequence) : 1) ||
        (asdu->is_sequence && !is_next))
      return;
    asdu->objects[asdu->count++] = item->object;
    drop_oldest(self);
  }
}

size_t kl_iec_backlog_take(KlIecBacklog *self, uint8_t *bytes) {
  const Item *oldest = g_queue_peek_head(&self->items);
  if (oldest == NULL)
    return 0;
  size_t size = oldest->mirror_size;
  if (size > 0) {
    memcpy(bytes, oldest->mirror, size);
    kl_asdu_write_header(&oldest->header, bytes);
    drop_oldest(self);
    return size;
  }
  KlAsdu asdu = { .header = oldest->header };
  gather(self, &asdu);
  asdu.is_sequence &= asdu.count > 1;
  return kl_asdu_write(&asdu, bytes);
}
