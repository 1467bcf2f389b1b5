#pragma once

#include "engine/base/source.h"

/* The system dictionary of statuses. The first four blink until they are acknowledged. */
typedef enum {
  KL_STATUS_NEW_ALARM = 1,
  KL_STATUS_NEW_WARNING,
  KL_STATUS_NEW_NORMAL,
  KL_STATUS_NEW_DIAGNOSTIC,
  KL_STATUS_SETTING,
  KL_STATUS_INFORMATION,
  KL_STATUS_USER,
  KL_STATUS_ALARM,
  KL_STATUS_WARNING,
  KL_STATUS_NORMAL,
  KL_STATUS_DIAGNOSTIC,
} KlStatus;

/* A row of the event log. */
typedef struct {
  int64_t time_us;
  uint64_t cycle;
  KlStatus status;
  char *position; /* the tag of the variable concerned, or "" */
  char *text;
  KlOrigin origin;  /* the code that caused it; its source may be NULL */
  uint32_t counter; /* of a warning that is logged once: see kl_event_get_repeats(); else 0 */
  uint32_t point;   /* the variable concerned, by kl_point_id_pack(); else 0 */
} KlEvent;

/* The copy keeps the origin's source alive. */
KlEvent *kl_event_copy(const KlEvent *event);
void kl_event_free(KlEvent *event);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlEvent, kl_event_free)

/* How often the event's cause has occurred, by a state image of the run that logged it. */
uint32_t kl_event_get_repeats(const KlEvent *event, const uint8_t *image);

/* The dictionary's own name, the same in every locale: "Авария1". */
const char *kl_status_name(KlStatus status);
