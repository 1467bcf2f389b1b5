/* The event log of a run: its newest events, and a count of the rest. */
#pragma once

#include "engine/debug/report.h"

#include <gio/gio.h>

enum { KL_EVENT_LIST_LIMIT = 5000 };

#define KL_TYPE_EVENT_ITEM (kl_event_item_get_type())
G_DECLARE_FINAL_TYPE(KlEventItem, kl_event_item, KL, EVENT_ITEM, GObject)

struct _KlEventItem {
  GObject parent_instance;
  KlEvent *event;
  uint32_t repeats; /* of a warning that is logged once; else 1 */
};

/* Adds a line of tab-separated time, status, position and text, safe to paste in a spreadsheet. */
void kl_event_item_append_line(const KlEventItem *item, GString *out);

typedef struct KlEventList KlEventList;

KlEventList *kl_event_list_new(void);
void kl_event_list_free(KlEventList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlEventList, kl_event_list_free)

/* KlEventItem, oldest first. */
GListModel *kl_event_list_get_items(KlEventList *list);
/* How many older events have rolled off, or came too fast to be kept. */
uint64_t kl_event_list_count_dropped(const KlEventList *list);

void kl_event_list_record(KlEventList *list, const KlReport *report);
void kl_event_list_clear(KlEventList *list);
