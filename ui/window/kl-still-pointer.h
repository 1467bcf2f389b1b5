/* Lets tooltips appear in a window whose content keeps changing. */
#pragma once

#include <gtk/gtk.h>

/* Call it before the window is shown. */
void kl_still_pointer_install(GtkWindow *window);
