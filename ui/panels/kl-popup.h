/* Popovers that are made when they are wanted, and go when they close. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* Points it at `area` of `widget`, or at all of it. It belongs to the panel or editor around that,
 * since a list's row may be gone or reused while it is open. */
void kl_popup_show(GtkPopover *popover, GtkWidget *widget, const GdkRectangle *area);

/* Puts a context menu beside the pointer, where it slides to fit the screen: a long one may fit
 * neither below nor above. */
void kl_popup_put_beside(GtkPopover *menu);

/* Whether a popover of the widget's window has the focus, so that a tooltip would cover it. */
bool kl_popup_is_in_use(GtkWidget *widget);

/* A button that calls `clicked(data)`. The label has a mnemonic. */
GtkWidget *kl_popup_add_button(GtkWidget *box, const char *label, GCallback clicked, gpointer data);
