#include "ui/panels/kl-speed.h"

#include <glib/gi18n-lib.h>

static const double speeds[] = { 0.1, 0.2, 0.5, 1, 2, 5, 10, 100, 1000, 0 };

void kl_speed_fill_chooser(GtkDropDown *chooser) {
  GtkStringList *names = GTK_STRING_LIST(gtk_drop_down_get_model(chooser));
  for (guint i = 0; i < G_N_ELEMENTS(speeds); i++)
    gtk_string_list_take(names, speeds[i] > 0 ? g_strdup_printf("%g×", speeds[i])
                                              : g_strdup(_("Flat out")));
  kl_speed_select(chooser, 1);
}

void kl_speed_select(GtkDropDown *chooser, double speed) {
  for (guint i = 0; i < G_N_ELEMENTS(speeds); i++) {
    if (speeds[i] == speed)
      gtk_drop_down_set_selected(chooser, i);
  }
}

double kl_speed_at(guint index) { return speeds[index]; }
