#include "ui/panels/kl-popup.h"

#include <adwaita.h>

static gboolean remove_now(gpointer popover) {
  gtk_widget_unparent(popover);
  return G_SOURCE_REMOVE;
}

/* What closed it may still be using it. */
static void remove_soon(GtkPopover *popover) {
  g_idle_add_full(G_PRIORITY_HIGH_IDLE, remove_now, g_object_ref(popover), g_object_unref);
}

void kl_popup_show(GtkPopover *popover, GtkWidget *widget, const GdkRectangle *area) {
  GtkWidget *owner = gtk_widget_get_ancestor(widget, ADW_TYPE_BIN);
  GdkRectangle target = { 0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget) };
  if (area != NULL)
    target = *area;
  double x = 0;
  double y = 0;
  gtk_widget_translate_coordinates(widget, owner, target.x, target.y, &x, &y);
  target.x = (int)x;
  target.y = (int)y;
  gtk_widget_set_parent(GTK_WIDGET(popover), owner);
  gtk_popover_set_pointing_to(popover, &target);
  g_signal_connect(popover, "closed", G_CALLBACK(remove_soon), NULL);
  g_signal_connect_object(owner, "destroy", G_CALLBACK(gtk_widget_unparent), popover,
                          G_CONNECT_SWAPPED);
  gtk_popover_popup(popover);
}

bool kl_popup_is_in_use(GtkWidget *widget) {
  GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(widget));
  return focus != NULL && gtk_widget_get_mapped(focus) &&
         GTK_IS_POPOVER(gtk_widget_get_native(focus));
}

void kl_popup_put_beside(GtkPopover *menu) {
  g_object_set(menu, "has-arrow", FALSE, "position", GTK_POS_RIGHT, "valign", GTK_ALIGN_START,
               NULL);
}

GtkWidget *kl_popup_add_button(GtkWidget *box, const char *label, GCallback clicked,
                               gpointer data) {
  GtkWidget *button = gtk_button_new_with_mnemonic(label);
  g_signal_connect_swapped(button, "clicked", clicked, data);
  gtk_box_append(GTK_BOX(box), button);
  return button;
}
