#include "ui/panels/kl-force-mark.h"

#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { ICON_SIZE = 12 };

GtkWidget *kl_force_mark_new(void) {
  GtkWidget *mark = g_object_new(GTK_TYPE_IMAGE, "icon-name", "kl-force-symbolic", "pixel-size",
                                 ICON_SIZE, "valign", GTK_ALIGN_CENTER, "visible", FALSE, NULL);
  gtk_widget_add_css_class(mark, "kl-force-mark");
  kl_parts_describe(mark, _("Forced"));
  return mark;
}

GtkWidget *kl_force_mark_add(gpointer value) {
  GtkWidget *mark = kl_force_mark_new();
  gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(value)), mark,
                             gtk_widget_get_prev_sibling(value));
  return mark;
}

bool kl_force_mark_show(GtkWidget *mark, KlRunModel *model, KlPlace place) {
  bool is_forced = place.type != KL_TYPE_NONE && kl_run_model_is_forced(model, place);
  gtk_widget_set_visible(mark, is_forced);
  return is_forced;
}
