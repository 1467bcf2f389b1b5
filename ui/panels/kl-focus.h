/* How Tab passes through a widget. */
#pragma once

#include <gtk/gtk.h>

/* The `focus` of a container that has its own `grab_focus`. GTK's would use that: Tab would skip
 * all that comes before the main child, and Shift+Tab would never get out. */
static inline gboolean kl_focus_in_order(GtkWidget *widget, GtkDirectionType direction) {
  gboolean is_back =
      direction == GTK_DIR_TAB_BACKWARD || direction == GTK_DIR_UP || direction == GTK_DIR_LEFT;
  GtkWidget *child = gtk_widget_get_focus_child(widget);
  if (child == NULL)
    child = is_back ? gtk_widget_get_last_child(widget) : gtk_widget_get_first_child(widget);
  while (child != NULL && !gtk_widget_child_focus(child, direction))
    child = is_back ? gtk_widget_get_prev_sibling(child) : gtk_widget_get_next_sibling(child);
  return child != NULL;
}
