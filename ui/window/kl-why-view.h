/* The current answer of a trail: the change, what made it, and the operands to go on from. */
#pragma once

#include "ui/model/kl-trail.h"

#include <gtk/gtk.h>

/* Shows the trail as it is now; make another when it changes. The trail is not empty. */
GtkWidget *kl_why_view_new(KlTrail *trail, const KlTimeline *timeline);
