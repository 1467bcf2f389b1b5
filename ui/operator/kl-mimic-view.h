/* One of a station's panels, alive, with the faceplate that is open on it.
 *
 * Signals:
 *   link (const char *name)  the user has followed a link to that panel
 *   plot (GStrv names)       see KlFaceplateCard */
#pragma once

#include "ui/operator/kl-station.h"

#include <adwaita.h>

#define KL_TYPE_MIMIC_VIEW (kl_mimic_view_get_type())
G_DECLARE_FINAL_TYPE(KlMimicView, kl_mimic_view, KL, MIMIC_VIEW, AdwBin)

/* It is given its station once. */
void kl_mimic_view_set_station(KlMimicView *self, KlStation *station);
/* Call it again when the station's panels change; -1 is none. */
void kl_mimic_view_show(KlMimicView *self, int panel);
/* The middle of the lowest clickable symbol with that label, in the view's coordinates. */
bool kl_mimic_view_locate(KlMimicView *self, const char *label, int *x, int *y);
