#include "ui/panels/kl-watch-panel.h"

#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-watch-row.h"

#include <glib/gi18n-lib.h>

struct _KlWatchPanel {
  KlPanel parent_instance;
  GtkListView *list;
  GtkWidget *hint;
  GtkEntry *entry;
};

G_DEFINE_FINAL_TYPE(KlWatchPanel, kl_watch_panel, KL_TYPE_PANEL)

static char *on_submit(KlWatchPanel *self, const char *text) {
  return kl_panel_submit_name(self, kl_run_model_add_watch, text);
}

static void on_bind(KlWatchPanel *self, GtkListItem *list_item) {
  const KlWatch *watch = gtk_list_item_get_item(list_item);
  gtk_list_item_set_activatable(list_item, FALSE);
  if (watch->kind == KL_WATCH_HEADING) {
    g_autofree char *heading = g_strdup_printf(_("Variables of %s"), watch->name);
    kl_live_row_bind_heading(list_item, heading);
  } else {
    kl_live_row_bind(list_item, KL_TYPE_WATCH_ROW, kl_panel_get_model(self));
  }
}

static void update_hint(KlWatchPanel *self) {
  GListModel *items = G_LIST_MODEL(gtk_list_view_get_model(self->list));
  gtk_widget_set_visible(self->hint, g_list_model_get_n_items(items) == 0);
}

static void attach(KlPanel *panel, KlRunModel *model) {
  KlWatchPanel *self = KL_WATCH_PANEL(panel);
  kl_panel_offer_names(self, self->entry);
  kl_live_row_fill(self->list, kl_watch_list_get_items(kl_run_model_get_watches(model)),
                   G_CALLBACK(on_bind), self);
  kl_parts_listen(model, self, G_CALLBACK(update_hint), "watches-changed", "state-changed",
                  "frame-changed", NULL);
  update_hint(self);
}

static void kl_watch_panel_class_init(KlWatchPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_PANEL_CLASS(klass)->attach = attach;
  g_type_ensure(KL_TYPE_CHECKED_ENTRY);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-watch-panel"));
  gtk_widget_class_bind_template_child(widget_class, KlWatchPanel, list);
  gtk_widget_class_bind_template_child(widget_class, KlWatchPanel, hint);
  gtk_widget_class_bind_template_child(widget_class, KlWatchPanel, entry);
  gtk_widget_class_bind_template_callback(widget_class, on_submit);
}

static void kl_watch_panel_init(KlWatchPanel *self) { gtk_widget_init_template(GTK_WIDGET(self)); }

void kl_watch_panel_set_model(KlWatchPanel *self, KlRunModel *model) {
  kl_panel_set_model(KL_PANEL(self), model);
}
