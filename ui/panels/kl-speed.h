/* The speeds of virtual time that the user can choose. */
#pragma once

#include <gtk/gtk.h>

/* Fills its GtkStringList, and selects real time. */
void kl_speed_fill_chooser(GtkDropDown *chooser);
/* Selects that speed, if it is one of the choices. */
void kl_speed_select(GtkDropDown *chooser, double speed);
/* Of that row; 0 is flat out. */
double kl_speed_at(guint index);
