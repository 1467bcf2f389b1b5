#include "ui/window/kl-link-list.h"

#include "ui/panels/kl-parts.h"

struct _KlLinkList {
  AdwBin parent_instance;
  GtkNoSelection *selection;
  GListStore *store;
};

G_DEFINE_FINAL_TYPE(KlLinkList, kl_link_list, ADW_TYPE_BIN)

GListStore *kl_link_list_get_store(KlLinkList *self) { return self->store; }

static GtkWidget *new_code(const KlLink *link) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *lines[] = { kl_parts_new_label(link->title, "code"),
                         kl_parts_new_label(link->detail, "caption dim-label") };
  for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
    gtk_label_set_ellipsize(GTK_LABEL(lines[i]), PANGO_ELLIPSIZE_END);
    gtk_box_append(GTK_BOX(box), lines[i]);
  }
  g_object_set(box, "tooltip-text", link->title, "margin-top", 3, "margin-bottom", 3, NULL);
  return box;
}

static GtkWidget *new_row(const KlLink *link) {
  bool is_message = link->detail != NULL || link->style != NULL;
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *icon = gtk_image_new_from_icon_name(link->icon);
  gtk_widget_add_css_class(icon, link->style != NULL ? link->style : "dim-label");
  gtk_box_append(GTK_BOX(row), icon);
  if (link->is_code) {
    gtk_widget_set_margin_start(row, 16);
    gtk_box_append(GTK_BOX(row), new_code(link));
    return row;
  }
  gtk_box_append(GTK_BOX(row),
                 g_object_new(GTK_TYPE_LABEL, "label", link->title, "xalign", 0.0, "hexpand", TRUE,
                              "wrap", is_message, "wrap-mode", PANGO_WRAP_WORD_CHAR, "ellipsize",
                              is_message ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_MIDDLE, NULL));
  if (link->detail != NULL) {
    GtkWidget *detail =
        g_object_new(GTK_TYPE_LABEL, "label", link->detail, "ellipsize", PANGO_ELLIPSIZE_START,
                     "width-chars", (int)MIN(g_utf8_strlen(link->detail, -1), 14), NULL);
    gtk_widget_add_css_class(detail, "dim-label");
    gtk_box_append(GTK_BOX(row), detail);
  }
  return row;
}

static void on_bind(GtkListItemFactory *factory, GtkListItem *item) {
  GtkTreeListRow *row = gtk_list_item_get_item(item);
  g_autoptr(KlLink) link = gtk_tree_list_row_get_item(row);
  GtkWidget *child = new_row(link);
  /* A problem has no place in a tree, and so needs no indent. */
  if (link->detail == NULL)
    child = g_object_new(GTK_TYPE_TREE_EXPANDER, "list-row", row, "child", child, NULL);
  gtk_list_item_set_child(item, child);
}

static void on_activate(KlLinkList *self, guint position) {
  g_autoptr(GtkTreeListRow) row = g_list_model_get_item(G_LIST_MODEL(self->selection), position);
  g_autoptr(KlLink) link = gtk_tree_list_row_get_item(row);
  if (link->path != NULL)
    g_signal_emit_by_name(self, "link-activated", link);
  else if (link->action != NULL)
    gtk_widget_activate_action(GTK_WIDGET(self), link->action, NULL);
}

static GListModel *get_children(void *item, void *data) {
  KlLink *link = item;
  return link->children != NULL ? G_LIST_MODEL(g_object_ref(link->children)) : NULL;
}

static void kl_link_list_class_init(KlLinkListClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  g_signal_new("link-activated", KL_TYPE_LINK_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 1, KL_TYPE_LINK);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/window/kl-link-list.ui");
  gtk_widget_class_bind_template_child(widget_class, KlLinkList, selection);
  gtk_widget_class_bind_template_callback(widget_class, on_bind);
  gtk_widget_class_bind_template_callback(widget_class, on_activate);
}

static void kl_link_list_init(KlLinkList *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->store = g_list_store_new(KL_TYPE_LINK);
  g_autoptr(GtkTreeListModel) tree =
      gtk_tree_list_model_new(G_LIST_MODEL(self->store), FALSE, TRUE, get_children, NULL, NULL);
  gtk_no_selection_set_model(self->selection, G_LIST_MODEL(tree));
}
