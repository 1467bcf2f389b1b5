#include "engine/base/event.h"

#include <string.h>

KlEvent *kl_event_copy(const KlEvent *event) {
  KlEvent *copy = g_memdup2(event, sizeof *event);
  copy->position = g_strdup(event->position);
  copy->text = g_strdup(event->text);
  copy->sound = g_strdup(event->sound);
  if (copy->origin.source != NULL)
    kl_source_ref(copy->origin.source);
  return copy;
}

void kl_event_free(KlEvent *event) {
  g_clear_pointer(&event->origin.source, kl_source_unref);
  g_free(event->position);
  g_free(event->text);
  g_free(event->sound);
  g_free(event);
}

uint32_t kl_event_get_repeats(const KlEvent *event, const uint8_t *image) {
  uint32_t repeats = 1;
  if (event->counter != 0)
    memcpy(&repeats, image + event->counter, sizeof repeats);
  return repeats;
}
