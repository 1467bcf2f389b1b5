/* What a server has yet to send to one client. It is one queue, so that an interrogation's value
 * never overtakes an older report, and it is bounded. */
#pragma once

#include "simio/drivers/iec104/asdu.h"

enum { KL_IEC_SPARE_REPORTS = 4096, KL_IEC_SPARE_REPLIES = 1024 };

typedef struct {
  GQueue items;
  size_t object_count;     /* how many the station has */
  size_t report_count;     /* of the items, the spontaneous ones */
  bool is_interrogated[2]; /* a termination waits: general, and of counters */
} KlIecBacklog;

void kl_iec_backlog_clear(KlIecBacklog *self);
/* False if there were too many spontaneous reports, so that only each object's latest is left. */
bool kl_iec_backlog_add(KlIecBacklog *self, KlAsduHeader header, KlAsduObject object);
/* A request, sent back with another header. */
void kl_iec_backlog_add_mirror(KlIecBacklog *self, KlAsduHeader header, const uint8_t *request,
                               size_t size);
/* The client asks for more than it takes. */
bool kl_iec_backlog_is_overrun(const KlIecBacklog *self);
/* Packs the oldest items into an ASDU. Returns its size, or 0 if there are none. */
size_t kl_iec_backlog_take(KlIecBacklog *self, uint8_t *bytes);
