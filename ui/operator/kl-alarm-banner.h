/* The strip that is always in the operator's sight: the most urgent alarm, the sound, and the
 * plant's clock. It plays the station's sounds, and uses the action "win.start-plant". */
#pragma once

#include "ui/operator/kl-station.h"

#include <gtk/gtk.h>

#define KL_TYPE_ALARM_BANNER (kl_alarm_banner_get_type())
G_DECLARE_FINAL_TYPE(KlAlarmBanner, kl_alarm_banner, KL, ALARM_BANNER, GtkBox)

/* It is given its station once. */
void kl_alarm_banner_set_station(KlAlarmBanner *self, KlStation *station);
/* What is sounding. */
KlSoundClass kl_alarm_banner_get_sound(KlAlarmBanner *self);
