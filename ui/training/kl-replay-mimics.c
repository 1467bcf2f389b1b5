#include "ui/training/kl-replay-mimics.h"

#include "engine/mimic/files.h"
#include "ui/operator/kl-mimic-view.h"
#include "ui/operator/kl-page-tabs.h"
#include "ui/panels/kl-parts.h"

enum { LEAST_HEIGHT = 200 };

struct _KlReplayMimics {
  AdwBin parent_instance;
  KlStation *station;
  GSimpleAction *page; /* the tabs' */
  GtkBox *tabs;
  GtkWidget *tab_row;
  KlMimicView *view;
};

G_DEFINE_FINAL_TYPE(KlReplayMimics, kl_replay_mimics, ADW_TYPE_BIN)

/* A panel that is not there gives way to the first. */
static void show_panel(KlReplayMimics *self, const char *name) {
  const GPtrArray *panels = kl_station_get_panels(self->station);
  int index = panels->len > 0 ? MAX(kl_mimic_panels_find(panels, name), 0) : -1;
  kl_mimic_view_show(self->view, index);
  if (index < 0)
    return;
  g_autofree char *page =
      g_strconcat(KL_PANEL_PAGE, kl_mimic_panel_get_mimic(panels->pdata[index])->name, NULL);
  g_simple_action_set_state(self->page, g_variant_new_string(page));
}

static void on_page(KlReplayMimics *self, GVariant *page) {
  show_panel(self, g_variant_get_string(page, NULL) + strlen(KL_PANEL_PAGE));
}

static void on_changed(KlReplayMimics *self) { kl_page_tabs_refresh(self->tabs, self->station); }

static void on_panels_changed(KlReplayMimics *self) {
  guint count = kl_station_get_panels(self->station)->len;
  kl_page_tabs_fill(self->tabs, self->station);
  gtk_widget_set_visible(self->tab_row, count > 1);
  gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
  show_panel(self, "");
}

GtkWidget *kl_replay_mimics_new(KlRunner *runner, KlRunModel *replay) {
  KlReplayMimics *self = g_object_new(KL_TYPE_REPLAY_MIMICS, NULL);
  self->station = kl_station_new_for_replay(runner, replay);
  kl_station_plot_traces(self->station);
  kl_mimic_view_set_station(self->view, self->station);
  kl_parts_listen(self->station, self, G_CALLBACK(on_panels_changed), "panels-changed", NULL);
  kl_parts_listen(self->station, self, G_CALLBACK(on_changed), "changed", NULL);
  kl_parts_listen(self->view, self, G_CALLBACK(show_panel), "link", NULL);
  on_panels_changed(self);
  return GTK_WIDGET(self);
}

static void kl_replay_mimics_finalize(GObject *object) {
  g_object_unref(KL_REPLAY_MIMICS(object)->station);
  g_object_unref(KL_REPLAY_MIMICS(object)->page);
  G_OBJECT_CLASS(kl_replay_mimics_parent_class)->finalize(object);
}

static void kl_replay_mimics_class_init(KlReplayMimicsClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_replay_mimics_finalize;
}

static void kl_replay_mimics_init(KlReplayMimics *self) {
  self->page =
      g_simple_action_new_stateful("page", G_VARIANT_TYPE_STRING, g_variant_new_string(""));
  kl_parts_listen(self->page, self, G_CALLBACK(on_page), "activate", NULL);
  g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
  g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(self->page));
  gtk_widget_insert_action_group(GTK_WIDGET(self), "win", G_ACTION_GROUP(actions));

  self->tabs = GTK_BOX(kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 4, "kl-replay-tabs"));
  self->tab_row = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->tabs, "vscrollbar-policy",
                               GTK_POLICY_NEVER, NULL);
  self->view =
      g_object_new(KL_TYPE_MIMIC_VIEW, "vexpand", TRUE, "height-request", LEAST_HEIGHT, NULL);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(box), self->tab_row);
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->view));
  adw_bin_set_child(ADW_BIN(self), box);
}
