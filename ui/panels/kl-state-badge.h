/* How a point's quality and alarms look, wherever its value is shown. */
#pragma once

#include "ui/model/kl-point-state.h"

#include <gtk/gtk.h>

/* `badge` gets the words, and is filled while they are new. `value` is struck out unless its
 * quality is good. With a NULL `passport` there is nothing to say. */
void kl_state_badge_show(GtkLabel *badge, GtkWidget *value, const KlPassport *passport);
