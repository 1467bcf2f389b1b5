/* The colours of the dictionary of statuses, as style classes. */
#pragma once

#include "engine/base/status.h"

#include <gtk/gtk.h>

/* Makes the classes known to the display, once. */
void kl_event_style_install(GdkDisplay *display);
/* Gives `widget` the class that colours it and its "kl-status-badge", in place of the former one.
 */
void kl_event_style_apply(GtkWidget *widget, KlStatus status);
const char *kl_event_style_get_icon(KlStatus status);
