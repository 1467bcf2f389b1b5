/* Plays a run's sounds: the files that its programs start, and over and over the sound class of
 * the most urgent unacknowledged event.
 *
 * Signal: changed, when the problem has. */
#pragma once

#include "ui/model/kl-run-model.h"

#include <gtk/gtk.h>

#define KL_TYPE_EVENT_SOUNDS (kl_event_sounds_get_type())
G_DECLARE_FINAL_TYPE(KlEventSounds, kl_event_sounds, KL, EVENT_SOUNDS, GObject)

KlEventSounds *kl_event_sounds_new(KlRunModel *model);
/* For an operator's list. While there is one, the sounds of the model's own list are silent. */
KlEventSounds *kl_event_sounds_new_for_list(KlRunModel *model, KlEventList *events);
void kl_event_sounds_set_muted(KlEventSounds *self, bool is_muted);
/* For alarms that are no events: this class sounds unless an event's is more urgent. */
void kl_event_sounds_set_least(KlEventSounds *self, KlSoundClass least);
/* Makes it the mute button, which also tells of a problem. */
void kl_event_sounds_set_button(KlEventSounds *self, GtkToggleButton *button);
/* The class that is sounding. */
KlSoundClass kl_event_sounds_get_class(KlEventSounds *self);
/* Why the last sound could not be played, or NULL. */
const char *kl_event_sounds_get_problem(KlEventSounds *self);
