/* The faceplate of one symbol, kept up to date.
 *
 * Signals:
 *   closed              the user is done with it
 *   plot (GStrv names)  the user wants these variables on the trend */
#pragma once

#include "ui/operator/kl-station.h"

#include <gtk/gtk.h>

#define KL_TYPE_FACEPLATE_CARD (kl_faceplate_card_get_type())
G_DECLARE_FINAL_TYPE(KlFaceplateCard, kl_faceplate_card, KL, FACEPLATE_CARD, GtkBox)

/* The symbol has a faceplate, and the station an image. Drop the card when the panels change. */
KlFaceplateCard *kl_faceplate_card_new(KlStation *station, guint panel, guint symbol);
/* As a click on its command's button: gives it, or asks first. */
void kl_faceplate_card_press(KlFaceplateCard *self, guint command);
