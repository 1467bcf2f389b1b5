#include "ui/panels/kl-completing.h"

enum { NAMES_WIDTH = 220 };

typedef struct {
  KlCompleteFunc complete;
  void *data;
} Source;

static void list_names(GtkEntry *entry, const Source *source) {
  GtkListStore *store =
      GTK_LIST_STORE(gtk_entry_completion_get_model(gtk_entry_get_completion(entry)));
  g_auto(GStrv) names = source->complete(source->data, gtk_editable_get_text(GTK_EDITABLE(entry)));
  gtk_list_store_clear(store);
  for (char **name = names; *name != NULL; name++)
    gtk_list_store_insert_with_values(store, NULL, -1, 0, *name, -1);
}

/* The list holds only what fits. */
static gboolean match_any(GtkEntryCompletion *completion, const char *key, GtkTreeIter *iter,
                          gpointer data) {
  return TRUE;
}

static gboolean on_name_chosen(GtkEditable *entry, GtkTreeModel *names, GtkTreeIter *iter) {
  g_autofree char *name = NULL;
  gtk_tree_model_get(names, iter, 0, &name, -1);
  gtk_editable_set_text(entry, name);
  g_signal_emit_by_name(entry, "activate");
  return TRUE;
}

void kl_completing_attach(GtkEntry *entry, KlCompleteFunc complete, void *data) {
  g_autoptr(GtkListStore) store = gtk_list_store_new(1, G_TYPE_STRING);
  g_autoptr(GtkEntryCompletion) completion =
      g_object_new(GTK_TYPE_ENTRY_COMPLETION, "model", store, "popup-set-width", FALSE, NULL);
  gtk_entry_completion_set_text_column(completion, 0);
  gtk_entry_completion_set_match_func(completion, match_any, NULL, NULL);
  g_signal_connect_swapped(completion, "match-selected", G_CALLBACK(on_name_chosen), entry);
  Source *source = g_memdup2(&(Source){ complete, data }, sizeof *source);
  g_object_set_data_full(G_OBJECT(entry), "kl-completing", source, g_free);
  g_signal_connect(entry, "changed", G_CALLBACK(list_names), source);
  gtk_entry_set_completion(entry, completion);
  /* The entries are narrower than a name, and GTK does not measure the list for its popover. */
  for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(entry)); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    if (GTK_IS_POPOVER(child))
      gtk_widget_set_size_request(gtk_popover_get_child(GTK_POPOVER(child)), NAMES_WIDTH, -1);
}
