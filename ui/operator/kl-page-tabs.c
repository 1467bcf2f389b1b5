#include "ui/operator/kl-page-tabs.h"

#include "ui/operator/kl-priority-mark.h"

static GtkWidget *new_tab(const KlMimic *mimic) {
  g_autofree char *page = g_strconcat(KL_PANEL_PAGE, mimic->name, NULL);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *tab = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", box, "has-frame", FALSE, NULL);
  gtk_box_append(GTK_BOX(box), gtk_label_new(mimic->title));
  gtk_box_append(GTK_BOX(box), kl_priority_mark_new());
  gtk_actionable_set_action_target(GTK_ACTIONABLE(tab), "s", page);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(tab), "win.page");
  return tab;
}

void kl_page_tabs_fill(GtkBox *box, KlStation *station) {
  const GPtrArray *panels = kl_station_get_panels(station);
  for (GtkWidget *tab; (tab = gtk_widget_get_first_child(GTK_WIDGET(box))) != NULL;)
    gtk_box_remove(box, tab);
  for (guint i = 0; i < panels->len; i++)
    gtk_box_append(box, new_tab(kl_mimic_panel_get_mimic(panels->pdata[i])));
}

void kl_page_tabs_refresh(GtkBox *box, KlStation *station) {
  const GPtrArray *panels = kl_station_get_panels(station);
  GtkWidget *tab = gtk_widget_get_first_child(GTK_WIDGET(box));
  for (guint i = 0; i < panels->len && tab != NULL; i++, tab = gtk_widget_get_next_sibling(tab)) {
    bool is_new;
    KlPriority priority =
        kl_mimic_panel_get_priority(panels->pdata[i], kl_station_get_image(station), &is_new);
    GtkWidget *mark = gtk_widget_get_last_child(gtk_button_get_child(GTK_BUTTON(tab)));
    gtk_widget_set_visible(mark, priority != KL_PRIORITY_NONE);
    kl_priority_mark_show(mark, priority, !(is_new && kl_station_is_blink_off(station)));
  }
}
