#include "ui/panels/kl-live-row.h"

#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

typedef struct {
  KlRunModel *model;
  GObject *item;
} KlLiveRowPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(KlLiveRow, kl_live_row, GTK_TYPE_BOX)

static KlLiveRowPrivate *get_private(gpointer self) {
  return kl_live_row_get_instance_private(self);
}

gpointer kl_live_row_get_item(gpointer self) { return get_private(self)->item; }

KlRunModel *kl_live_row_get_model(gpointer self) { return get_private(self)->model; }

static void refresh(KlLiveRow *self) {
  KlLiveRowPrivate *priv = get_private(self);
  if (priv->item != NULL)
    KL_LIVE_ROW_GET_CLASS(self)->refresh(self, priv->item, priv->model);
}

static void describe(KlLiveRow *self) {
  if (get_private(self)->item != NULL)
    KL_LIVE_ROW_GET_CLASS(self)->describe(self, get_private(self)->item);
  refresh(self);
}

static void refresh_if_seen(KlLiveRow *self) {
  if (gtk_widget_get_mapped(GTK_WIDGET(self)))
    refresh(self);
}

static void kl_live_row_map(GtkWidget *widget) {
  refresh(KL_LIVE_ROW(widget));
  GTK_WIDGET_CLASS(kl_live_row_parent_class)->map(widget);
}

static void kl_live_row_dispose(GObject *object) {
  g_clear_object(&get_private(object)->item);
  g_clear_object(&get_private(object)->model);
  G_OBJECT_CLASS(kl_live_row_parent_class)->dispose(object);
}

static void kl_live_row_class_init(KlLiveRowClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_live_row_dispose;
  GTK_WIDGET_CLASS(klass)->map = kl_live_row_map;
}

static void kl_live_row_init(KlLiveRow *self) {}

/* A row that comes into view is mapped in the middle of layout, too late to change its size. So
 * all but the frequent signal reach the unseen rows too. */
static KlLiveRow *row_new(GType row_type, KlRunModel *model) {
  KlLiveRow *self = g_object_new(row_type, NULL);
  get_private(self)->model = g_object_ref(model);
  kl_parts_listen(model, self, G_CALLBACK(describe), "program-changed", NULL);
  kl_parts_listen(model, self, G_CALLBACK(refresh_if_seen), "updated", NULL);
  kl_parts_listen(model, self, G_CALLBACK(refresh), "state-changed", "frame-changed",
                  "inputs-changed", "pens-changed", "watches-changed", NULL);
  return self;
}

/* Returns the child, if it is of that type. */
static gpointer reuse_child(GtkListItem *list_item, GType type) {
  GtkWidget *child = gtk_list_item_get_child(list_item);
  return child != NULL && G_OBJECT_TYPE(child) == type ? child : NULL;
}

void kl_live_row_bind(GtkListItem *list_item, GType row_type, KlRunModel *model) {
  KlLiveRow *self = reuse_child(list_item, row_type);
  if (self == NULL) {
    self = row_new(row_type, model);
    gtk_list_item_set_child(list_item, GTK_WIDGET(self));
  }
  g_set_object(&get_private(self)->item, gtk_list_item_get_item(list_item));
  describe(self);
}

void kl_live_row_bind_heading(GtkListItem *list_item, const char *text) {
  GtkLabel *label = reuse_child(list_item, GTK_TYPE_LABEL);
  if (label == NULL) {
    label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(label), "kl-section");
    gtk_list_item_set_child(list_item, GTK_WIDGET(label));
  }
  gtk_label_set_text(label, text);
}

static void on_unbind(GtkListItemFactory *factory, GtkListItem *list_item) {
  GtkWidget *child = gtk_list_item_get_child(list_item);
  if (KL_IS_LIVE_ROW(child))
    g_clear_object(&get_private(child)->item);
}

GtkListItemFactory *kl_live_row_new_factory(void) {
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "unbind", G_CALLBACK(on_unbind), NULL);
  return factory;
}

void kl_live_row_fill(GtkListView *view, GListModel *items, GCallback bind, gpointer data) {
  GtkListItemFactory *factory = kl_live_row_new_factory();
  g_signal_connect_swapped(factory, "bind", bind, data);
  gtk_list_view_set_factory(view, factory);
  g_object_unref(factory);
  g_autoptr(GListModel) selection = g_object_ref(items);
  if (!GTK_IS_SELECTION_MODEL(items))
    selection = G_LIST_MODEL(gtk_no_selection_new(selection));
  gtk_list_view_set_model(view, GTK_SELECTION_MODEL(selection));
}

void kl_live_row_toggle_pen(gpointer self, const char *name, KlPlace place, GtkLabel *problem) {
  KlRunModel *model = kl_live_row_get_model(self);
  const KlPen *pen = kl_trend_find(kl_run_model_get_trend(model), place);
  g_autoptr(GError) error = NULL;
  if (pen != NULL)
    kl_run_model_remove_pen(model, pen->name);
  else
    kl_run_model_add_pen(model, name, &error);
  kl_parts_show_problem(problem, error != NULL ? error->message : NULL);
}

void kl_live_row_show_pen(gpointer self, KlPlace place, GtkWidget *button) {
  bool is_on = kl_trend_find(kl_run_model_get_trend(kl_live_row_get_model(self)), place) != NULL;
  kl_parts_set_class(button, "kl-on", is_on);
  kl_parts_describe(button, is_on ? _("Remove from the Trend") : _("Plot on the Trend"));
}

static const KlWatch *find_watch(gpointer self, KlPlace place) {
  return kl_watch_list_find(kl_run_model_get_watches(kl_live_row_get_model(self)), place);
}

void kl_live_row_toggle_watch(gpointer self, const char *name, KlPlace place) {
  const KlWatch *watch = find_watch(self, place);
  if (watch != NULL)
    kl_run_model_remove_watch(kl_live_row_get_model(self), watch->name);
  else
    kl_run_model_add_watch(kl_live_row_get_model(self), name, NULL);
}

void kl_live_row_show_watch(gpointer self, KlPlace place, GtkWidget *button) {
  bool is_on = find_watch(self, place) != NULL;
  kl_parts_set_class(button, "kl-on", is_on);
  kl_parts_describe(button, is_on ? _("Stop Watching") : _("Watch"));
}
