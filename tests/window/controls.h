/* Checks that a window can be used with a screen reader and with no pointer. */
#pragma once

#include "tests/window/driver.h"

/* Hidden pages and closed popovers too. Returns the number of controls. */
int kl_controls_check_names(GtkWidget *widget);
/* Both Tab and Shift+Tab must lead to each control on the screen. A list is entered at the row that
 * it was left at, so there one of them will do. Returns the number of controls. */
guint kl_controls_check_reach(KlDriver *driver, GtkWindow *window);
/* With real keys, for a widget that has a use of its own for Tab. */
void kl_controls_check_way_out(KlDriver *driver, const char *type, const char *keys);
