/* All that can be done to a variable, from whichever view shows it: set, force, release, watch,
 * plot, and the window's actions win.break-on-change, win.why and win.references. */
#pragma once

#include "ui/model/kl-run-model.h"

#include <gtk/gtk.h>

/* `name` is looked up from the selected frame. See kl_popup_show() for `area`. */
bool kl_variable_popover_open(GtkWidget *widget, const GdkRectangle *area, KlRunModel *model,
                              const char *name, GError **error);

/* Has a right click on `widget`, or the menu key in it, activate `action`. */
void kl_variable_popover_offer(GtkWidget *widget, const char *action);
/* The same, and a row's button that does it too. */
GtkWidget *kl_variable_popover_new_button(GtkWidget *row, const char *action);
