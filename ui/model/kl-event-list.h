/* The event log of a run, as a GListModel of the KlEventItem rows that pass its filter, oldest
 * first. An item exists only while someone holds it.
 *
 * Signals:
 *   changed                    a count, or a held item, may have changed
 *   sound (const char *path)   a program has started this WAV file */
#pragma once

#include "engine/debug/report.h"
#include "ui/model/kl-event-store.h"

#include <gio/gio.h>

#define KL_TYPE_EVENT_LIST (kl_event_list_get_type())
G_DECLARE_FINAL_TYPE(KlEventList, kl_event_list, KL, EVENT_LIST, GObject)

#define KL_TYPE_EVENT_ITEM (kl_event_item_get_type())
G_DECLARE_FINAL_TYPE(KlEventItem, kl_event_item, KL, EVENT_ITEM, GObject)

struct _KlEventItem {
  GObject parent_instance;
  uint64_t row; /* in the store */
  KlEvent *event;
  uint32_t repeats; /* of a warning that is logged once; else 1 */
  bool is_new;      /* waits to be acknowledged */
  KlEventList *list;
};

/* All zeros lets every row pass. */
typedef struct {
  unsigned hidden; /* 1 << KlStatus */
  bool only_new;
  const char *text; /* words that are all in the position, the text or the status, in any case */
} KlEventFilter;

KlEventList *kl_event_list_new(void);
/* The same rows under a filter of its own, but only those that an operator may see, and with no
 * origins. It follows `whole`, which alone records, clears and acknowledges. */
KlEventList *kl_event_list_new_for_operator(KlEventList *whole);
/* Whether there is such a list of this one. */
bool kl_event_list_has_operator(KlEventList *self);
const KlEventStore *kl_event_list_get_store(KlEventList *self);
/* The store's number for a position in the list. */
uint64_t kl_event_list_get_row(KlEventList *self, guint position);

/* Returns at once. The rows are sifted while the main loop is idle, the newest first. */
void kl_event_list_set_filter(KlEventList *self, KlEventFilter filter);
bool kl_event_list_is_filtered(KlEventList *self);
bool kl_event_list_is_sifting(KlEventList *self);

/* These three ignore the filter. */
guint kl_event_list_count_all(KlEventList *self);
guint kl_event_list_count_new(KlEventList *self);
/* The most urgent among the new rows. */
KlSoundClass kl_event_list_get_sound(KlEventList *self);
/* How many events have rolled off, or came too fast to be kept. */
uint64_t kl_event_list_count_dropped(KlEventList *self);

/* How many of the list's rows are of that cycle or an earlier one. */
guint kl_event_list_count_until(KlEventList *self, uint64_t cycle);

void kl_event_list_record(KlEventList *self, const KlReport *report);
/* The reports that follow are of another program. */
void kl_event_list_forget_program(KlEventList *self);
void kl_event_list_clear(KlEventList *self);

/* Acknowledges those of the `rows`, and all other rows about the same points. Returns the set of
 * these points. The user's way is kl_run_model_acknowledge(), which tells the runtime too. */
GHashTable *kl_event_list_acknowledge(KlEventList *self, const uint64_t *rows, guint count);
void kl_event_list_acknowledge_all(KlEventList *self);
