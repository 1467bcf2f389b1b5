/* After each layout GTK makes up a motion of the pointer, in case another widget has come under it.
 * Any motion restarts the wait for a tooltip, and during a run layouts come several times a second,
 * so the wait never ends. Here the made-up motions over one widget are spaced out. */
#include "ui/window/kl-still-pointer.h"

#include <math.h>
#include <stdbool.h>

/* Longer than GTK's wait. The motions that pass keep an open tooltip's values fresh. */
enum { QUIET_US = 650000 };

typedef struct {
  GtkWindow *window;
  gulong gtk_handler, own_handler;
  const void *widget; /* under the pointer at the last motion; only compared */
  double x, y;
  int64_t motion_us;
} Filter;

/* No tooltip should come up over a menu. */
static bool has_popover(GtkWindow *window) {
  GtkWidget *focus = gtk_window_get_focus(window);
  return focus != NULL && gtk_widget_get_mapped(focus) &&
         gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER) != NULL;
}

static bool is_needless(Filter *filter, GdkEvent *event) {
  double x;
  double y;
  double left;
  double top;
  if (gdk_event_get_event_type(event) != GDK_MOTION_NOTIFY ||
      !gdk_event_get_position(event, &x, &y))
    return false;
  gtk_native_get_surface_transform(GTK_NATIVE(filter->window), &left, &top);
  const void *widget =
      gtk_widget_pick(GTK_WIDGET(filter->window), x - left, y - top, GTK_PICK_DEFAULT);
  int64_t now_us = g_get_monotonic_time();
  /* GDK may have merged a real motion into one that is made up. */
  bool is_still = fabs(x - filter->x) < 1 && fabs(y - filter->y) < 1;
  if (gdk_event_get_time(event) == GDK_CURRENT_TIME && is_still && widget == filter->widget &&
      (now_us - filter->motion_us < QUIET_US || has_popover(filter->window)))
    return true;
  filter->widget = widget;
  filter->x = x;
  filter->y = y;
  filter->motion_us = now_us;
  return false;
}

static void swap_handlers(GdkSurface *surface, gulong blocked, gulong unblocked) {
  /* The event may have closed the window. */
  if (!g_signal_handler_is_connected(surface, blocked) ||
      !g_signal_handler_is_connected(surface, unblocked))
    return;
  g_signal_handler_block(surface, blocked);
  g_signal_handler_unblock(surface, unblocked);
}

/* GTK's handler was connected first and takes every event, so it is blocked and called from here.
 */
static gboolean on_event(GdkSurface *surface, GdkEvent *event, Filter *filter) {
  if (is_needless(filter, event))
    return TRUE;
  gboolean is_handled = FALSE;
  swap_handlers(surface, filter->own_handler, filter->gtk_handler);
  g_signal_emit_by_name(surface, "event", event, &is_handled);
  swap_handlers(surface, filter->gtk_handler, filter->own_handler);
  return is_handled;
}

static void on_realized(GtkWindow *window) {
  GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
  gulong gtk_handler =
      g_signal_handler_find(surface, G_SIGNAL_MATCH_ID | G_SIGNAL_MATCH_DATA,
                            g_signal_lookup("event", GDK_TYPE_SURFACE), 0, NULL, NULL, window);
  if (gtk_handler == 0)
    return;
  Filter *filter = g_new0(Filter, 1);
  g_object_set_data_full(G_OBJECT(surface), "kl-still-pointer", filter, g_free);
  filter->window = window;
  filter->gtk_handler = gtk_handler;
  filter->own_handler = g_signal_connect(surface, "event", G_CALLBACK(on_event), filter);
  g_signal_handler_block(surface, gtk_handler);
}

static void on_unrealizing(GtkWindow *window) {
  GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
  g_signal_handlers_disconnect_matched(surface, G_SIGNAL_MATCH_FUNC, 0, 0, NULL, on_event, NULL);
}

void kl_still_pointer_install(GtkWindow *window) {
  g_signal_connect_after(window, "realize", G_CALLBACK(on_realized), NULL);
  g_signal_connect(window, "unrealize", G_CALLBACK(on_unrealizing), NULL);
}
