/* What a run tells the operator and the event log. */
#pragma once

#include "engine/base/source.h"
#include "engine/base/status.h"

/* A row of the event log. */
typedef struct {
  int64_t time_us;
  uint64_t cycle;
  KlStatus status;
  char *position; /* the tag of the variable concerned, or "" */
  char *text;
  char *sound;       /* the path of a WAV file that starts to play, or NULL */
  KlOrigin origin;   /* the code that caused it; its source may be NULL */
  uint32_t counter;  /* of a warning that is logged once: see kl_event_get_repeats(); else 0 */
  uint32_t point;    /* the variable concerned, by kl_point_id_pack(); else 0 */
  bool acknowledges; /* it reports that the point's earlier events are acknowledged */
  bool is_backstage; /* it is of the simulation or the debugger, so no operator may see it */
} KlEvent;

/* The copy keeps the origin's source alive. */
KlEvent *kl_event_copy(const KlEvent *event);
void kl_event_free(KlEvent *event);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlEvent, kl_event_free)

/* How often the event's cause has occurred, by a state image of the run that logged it. */
uint32_t kl_event_get_repeats(const KlEvent *event, const uint8_t *image);
