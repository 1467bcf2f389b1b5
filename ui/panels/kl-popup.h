/* Popovers that are made when they are wanted, and go when they close. */
#pragma once

#include <gtk/gtk.h>

/* Points it at `area` of `widget`, or at all of it. It belongs to the panel or editor around that,
 * since a list's row may be gone or reused while it is open. */
void kl_popup_show(GtkPopover *popover, GtkWidget *widget, const GdkRectangle *area);

/* A button that calls `clicked(data)`. The label has a mnemonic. */
GtkWidget *kl_popup_add_button(GtkWidget *box, const char *label, GCallback clicked, gpointer data);
