#include "ui/panels/kl-failure-controls.h"

#include "ui/model/kl-io-list.h"
#include "ui/panels/kl-failure-popover.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

static const KlIoItem *get_item(KlLiveRow *row) { return kl_live_row_get_item(row); }

static void create_popover(GtkMenuButton *button, gpointer row) {
  gtk_menu_button_set_popover(
      button, kl_failure_popover_new(kl_live_row_get_model(row), get_item(row)->target));
}

KlFailureControls kl_failure_controls_new(KlLiveRow *row, GtkBox *buttons) {
  GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "kl-fault-symbolic",
                                   "has-frame", FALSE, "direction", GTK_ARROW_LEFT, NULL);
  gtk_widget_add_css_class(button, "kl-row-button");
  kl_parts_describe(button, _("Inject or Clear a Fault"));
  gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), create_popover, row, NULL);
  gtk_box_prepend(buttons, button);

  GtkWidget *badge = kl_parts_new_paragraph("", "kl-failure-badge");
  g_object_set(badge, "max-width-chars", 20, "visible", FALSE, NULL);
  gtk_box_insert_child_after(GTK_BOX(row), badge, gtk_widget_get_first_child(GTK_WIDGET(row)));
  return (KlFailureControls){ GTK_MENU_BUTTON(button), GTK_LABEL(badge) };
}

void kl_failure_controls_describe(const KlFailureControls *self, KlLiveRow *row) {
  const KlIoItem *item = get_item(row);
  gtk_menu_button_popdown(self->button);
  gtk_widget_set_visible(
      GTK_WIDGET(self->button),
      kl_plant_list_possible_failures(kl_plant_of(item->program), item->target) != 0);
}

void kl_failure_controls_refresh(const KlFailureControls *self, KlLiveRow *row) {
  KlFailureSet set = { 0 };
  if (gtk_widget_get_visible(GTK_WIDGET(self->button)))
    set = kl_run_model_get_failures(kl_live_row_get_model(row), get_item(row)->target);
  g_autofree char *names = kl_plant_view_describe_failures(&set);
  g_autofree char *text = set.active != 0 ? g_strdup_printf(_("Fault: %s"), names) : NULL;
  kl_parts_show_text(self->badge, text);
  kl_parts_set_class(GTK_WIDGET(self->button), "kl-on", set.active != 0);
  kl_parts_set_class(GTK_WIDGET(row), "kl-failed", set.active != 0);
}
