/* The rows of the event log, packed: about 48 bytes each and their text. Rows are numbered from 0
 * as they come, and the oldest roll off. */
#pragma once

#include "engine/base/event.h"

enum { KL_EVENT_ROW_LIMIT = 1000000, KL_EVENT_TEXT_LIMIT = 256 * 1024 * 1024 };

typedef struct KlEventStore KlEventStore;

KlEventStore *kl_event_store_new(void);
void kl_event_store_free(KlEventStore *store);

/* Its rows are those from the first up to, but not including, the end. */
uint64_t kl_event_store_get_first(const KlEventStore *store);
uint64_t kl_event_store_get_end(const KlEventStore *store);

void kl_event_store_add(KlEventStore *store, const KlEvent *event);
/* Drops the oldest rows that are past the limits. */
void kl_event_store_trim(KlEventStore *store);
/* Drops the rows of later cycles, whose numbers will be used again. A point's rows that were
 * acknowledged in those cycles are new again, as the point's violation is. */
void kl_event_store_cut(KlEventStore *store, uint64_t cycle);
/* The cycle in which the acknowledgements that follow take effect. */
void kl_event_store_set_cycle(KlEventStore *store, uint64_t cycle);
/* Drops all; the numbers go on. */
void kl_event_store_clear(KlEventStore *store);

/* Borrows from the store until it next changes. Has no `sound` and no `counter`. */
KlEvent kl_event_store_get(const KlEventStore *store, uint64_t row);
KlStatus kl_event_store_get_status(const KlEventStore *store, uint64_t row);
/* Of a warning that is logged once, as of the last call below; else 1. */
uint32_t kl_event_store_get_repeats(const KlEventStore *store, uint64_t row);
/* With NULL, the counts so far are final: later images are of another program. */
void kl_event_store_update_repeats(KlEventStore *store, const uint8_t *image);

/* A row is new until it is acknowledged, if its status needs that. */
bool kl_event_store_is_new(const KlEventStore *store, uint64_t row);
guint kl_event_store_count_new(const KlEventStore *store, KlStatus status);
guint kl_event_store_count_new_backstage(const KlEventStore *store, KlStatus status);
guint kl_event_store_count_backstage(const KlEventStore *store);
void kl_event_store_acknowledge_row(KlEventStore *store, uint64_t row);
/* Takes time only for the point's rows since it was last acknowledged. */
void kl_event_store_acknowledge_point(KlEventStore *store, uint32_t point);
