/* A row of a list view that follows the run model, but only while it is on screen. */
#pragma once

#include "ui/model/kl-run-model.h"

#include <gtk/gtk.h>

#define KL_TYPE_LIVE_ROW (kl_live_row_get_type())
G_DECLARE_DERIVABLE_TYPE(KlLiveRow, kl_live_row, KL, LIVE_ROW, GtkBox)

struct _KlLiveRowClass {
  GtkBoxClass parent_class;
  /* Shows what changes only with the item or the program. */
  void (*describe)(KlLiveRow *self, gpointer item);
  /* Shows the rest. */
  void (*refresh)(KlLiveRow *self, gpointer item, KlRunModel *model);
};

/* Has `view` show `items`, which cannot be selected unless they are a GtkSelectionModel.
 * `bind(data, list_item)` calls one of the next two functions. */
void kl_live_row_fill(GtkListView *view, GListModel *items, GCallback bind, gpointer data);
void kl_live_row_bind(GtkListItem *list_item, GType row_type, KlRunModel *model);
void kl_live_row_bind_heading(GtkListItem *list_item, const char *text);

/* For another kind of view; the caller handles its "bind". */
GtkListItemFactory *kl_live_row_new_factory(void);

/* `self` is any live row. The item is NULL while the row is unused. */
gpointer kl_live_row_get_item(gpointer self);
KlRunModel *kl_live_row_get_model(gpointer self);

/* For a button that gives a variable a pen, or takes it away. An error goes to `problem`. */
void kl_live_row_toggle_pen(gpointer self, const char *name, KlPlace place, GtkLabel *problem);
void kl_live_row_show_pen(gpointer self, KlPlace place, GtkWidget *button);
/* The same for a watch. */
void kl_live_row_toggle_watch(gpointer self, const char *name, KlPlace place);
void kl_live_row_show_watch(gpointer self, KlPlace place, GtkWidget *button);
