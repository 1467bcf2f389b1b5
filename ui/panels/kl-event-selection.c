#include "ui/panels/kl-event-selection.h"

struct _KlEventSelection {
  GObject parent_instance;
  GListModel *items;
  GtkBitset *selected;
};

static GType get_item_type(GListModel *model) {
  return g_list_model_get_item_type(KL_EVENT_SELECTION(model)->items);
}

static guint get_n_items(GListModel *model) {
  return g_list_model_get_n_items(KL_EVENT_SELECTION(model)->items);
}

static gpointer get_item(GListModel *model, guint position) {
  return g_list_model_get_item(KL_EVENT_SELECTION(model)->items, position);
}

static void list_model_init(GListModelInterface *interface) {
  interface->get_item_type = get_item_type;
  interface->get_n_items = get_n_items;
  interface->get_item = get_item;
}

static gboolean is_selected(GtkSelectionModel *model, guint position) {
  return gtk_bitset_contains(KL_EVENT_SELECTION(model)->selected, position);
}

static GtkBitset *get_selection_in_range(GtkSelectionModel *model, guint position, guint count) {
  return gtk_bitset_copy(KL_EVENT_SELECTION(model)->selected);
}

static gboolean set_selection(GtkSelectionModel *model, GtkBitset *selected, GtkBitset *mask) {
  KlEventSelection *self = KL_EVENT_SELECTION(model);
  guint count = get_n_items(G_LIST_MODEL(model));
  GtkBitset *changes = gtk_bitset_new_range(0, count);
  GtkBitset *differing = gtk_bitset_copy(selected);
  gtk_bitset_difference(differing, self->selected);
  gtk_bitset_intersect(changes, differing);
  gtk_bitset_intersect(changes, mask);
  gtk_bitset_difference(self->selected, changes);
  if (!gtk_bitset_is_empty(changes))
    gtk_selection_model_selection_changed(model, 0, count);
  gtk_bitset_unref(differing);
  gtk_bitset_unref(changes);
  return TRUE;
}

static void selection_model_init(GtkSelectionModelInterface *interface) {
  interface->is_selected = is_selected;
  interface->get_selection_in_range = get_selection_in_range;
  interface->set_selection = set_selection;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(KlEventSelection, kl_event_selection, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init)
                                  G_IMPLEMENT_INTERFACE(GTK_TYPE_SELECTION_MODEL,
                                                        selection_model_init))

static void on_items_changed(KlEventSelection *self, guint position, guint removed, guint added) {
  /* gtk_bitset_splice() would move a long selection one position at a time, on every report. */
  if (!gtk_bitset_is_empty(self->selected) && gtk_bitset_get_maximum(self->selected) >= position) {
    guint first = gtk_bitset_get_minimum(self->selected);
    guint end = gtk_bitset_get_maximum(self->selected) + 1;
    if (position == 0 && gtk_bitset_get_size(self->selected) == end - first) {
      first = MAX(first, removed);
      gtk_bitset_remove_all(self->selected);
      gtk_bitset_add_range(self->selected, first - removed + added, MAX(end, first) - first);
    } else {
      gtk_bitset_splice(self->selected, position, removed, added);
    }
  }
  g_list_model_items_changed(G_LIST_MODEL(self), position, removed, added);
}

static void kl_event_selection_finalize(GObject *object) {
  KlEventSelection *self = KL_EVENT_SELECTION(object);
  g_object_unref(self->items);
  gtk_bitset_unref(self->selected);
  G_OBJECT_CLASS(kl_event_selection_parent_class)->finalize(object);
}

static void kl_event_selection_class_init(KlEventSelectionClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_event_selection_finalize;
}

static void kl_event_selection_init(KlEventSelection *self) {
  self->selected = gtk_bitset_new_empty();
}

GtkSelectionModel *kl_event_selection_new(GListModel *items) {
  KlEventSelection *self = g_object_new(KL_TYPE_EVENT_SELECTION, NULL);
  self->items = g_object_ref(items);
  g_signal_connect_object(items, "items-changed", G_CALLBACK(on_items_changed), self,
                          G_CONNECT_SWAPPED);
  return GTK_SELECTION_MODEL(self);
}
