#include "ui/panels/kl-event-panel.h"

#include "ui/panels/kl-event-row.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlEventPanel {
  KlPanel parent_instance;
  GtkListView *list;
  GtkMultiSelection *selection;
  GtkAdjustment *scroll;
  GtkLabel *dropped;
  GtkWidget *hint;
  bool follows, is_wide;
  guint fit_source;
  double last_value; /* of `scroll` */
};

G_DEFINE_FINAL_TYPE(KlEventPanel, kl_event_panel, KL_TYPE_PANEL)

static guint count_events(KlEventPanel *self) {
  return g_list_model_get_n_items(G_LIST_MODEL(self->selection));
}

static void set_follows(KlEventPanel *self, bool follows) {
  self->follows = follows;
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "events.follow", !follows);
}

static void follow(KlEventPanel *self) {
  if (self->follows && count_events(self) > 0 && gtk_widget_get_mapped(GTK_WIDGET(self)))
    gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u",
                               count_events(self) - 1);
}

static void on_scrolled(KlEventPanel *self) {
  enum { SLACK = 2 };
  double value = gtk_adjustment_get_value(self->scroll);
  double end = gtk_adjustment_get_upper(self->scroll) - gtk_adjustment_get_page_size(self->scroll);
  if (value >= end - SLACK)
    set_follows(self, true);
  else if (value < self->last_value)
    set_follows(self, false);
  self->last_value = value;
}

static void on_follow(GtkWidget *widget, const char *action, GVariant *parameter) {
  set_follows(KL_EVENT_PANEL(widget), true);
  follow(KL_EVENT_PANEL(widget));
}

static void show_log(KlEventPanel *self) {
  uint64_t dropped = kl_event_list_count_dropped(kl_run_model_get_events(kl_panel_get_model(self)));
  g_autofree char *number = g_strdup_printf("%" G_GUINT64_FORMAT, dropped);
  g_autofree char *text = g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s older event was dropped",
                                                      "%s older events were dropped", dropped),
                                          number);
  kl_parts_show_text(self->dropped, dropped > 0 ? text : NULL);

  bool is_empty = count_events(self) == 0;
  gtk_widget_set_visible(self->hint, is_empty);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "events.copy", !is_empty);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "events.clear", !is_empty);
  if (is_empty)
    set_follows(self, true);
  follow(self);
}

static void on_clear(GtkWidget *widget, const char *action, GVariant *parameter) {
  kl_event_list_clear(kl_run_model_get_events(kl_panel_get_model(widget)));
  show_log(KL_EVENT_PANEL(widget));
}

static void on_copy(GtkWidget *widget, const char *action, GVariant *parameter) {
  KlEventPanel *self = KL_EVENT_PANEL(widget);
  GtkBitset *selected = gtk_selection_model_get_selection(GTK_SELECTION_MODEL(self->selection));
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < count_events(self); i++) {
    g_autoptr(KlEventItem) item = g_list_model_get_item(G_LIST_MODEL(self->selection), i);
    if (gtk_bitset_is_empty(selected) || gtk_bitset_contains(selected, i))
      kl_event_item_append_line(item, text);
  }
  gtk_bitset_unref(selected);
  gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text->str);
}

static void on_show_origin(GtkWidget *widget, const char *action, GVariant *parameter) {
  const char *path;
  int line;
  g_variant_get(parameter, "(^&ayi)", &path, &line);
  g_signal_emit_by_name(widget, "origin-activated", path, line);
}

static void on_activate(KlEventPanel *self, guint index) {
  g_autoptr(KlEventItem) item = g_list_model_get_item(G_LIST_MODEL(self->selection), index);
  KlOrigin origin = item->event->origin;
  if (origin.source != NULL)
    g_signal_emit_by_name(self, "origin-activated", kl_source_get_path(origin.source),
                          kl_origin_get_start(origin).line);
}

static void on_bind(KlEventPanel *self, GtkListItem *list_item) {
  kl_live_row_bind(list_item, KL_TYPE_EVENT_ROW, kl_panel_get_model(self));
  kl_event_row_set_wide(KL_EVENT_ROW(gtk_list_item_get_child(list_item)), self->is_wide);
}

static gboolean fit_rows(gpointer data) {
  KlEventPanel *self = data;
  self->fit_source = 0;
  for (GtkWidget *cell = gtk_widget_get_first_child(GTK_WIDGET(self->list)); cell != NULL;
       cell = gtk_widget_get_next_sibling(cell))
    if (KL_IS_EVENT_ROW(gtk_widget_get_first_child(cell)))
      kl_event_row_set_wide(KL_EVENT_ROW(gtk_widget_get_first_child(cell)), self->is_wide);
  return G_SOURCE_REMOVE;
}

/* Comes in the middle of layout, so the rows change after it. */
static void on_resized(KlEventPanel *self) {
  enum { WIDE = 720 };
  bool was_wide = self->is_wide;
  self->is_wide = gtk_widget_get_width(GTK_WIDGET(self->list)) >= WIDE;
  if (self->is_wide != was_wide) {
    g_clear_handle_id(&self->fit_source, g_source_remove);
    self->fit_source = g_idle_add(fit_rows, self);
  }
}

static void attach(KlPanel *panel, KlRunModel *model) {
  KlEventPanel *self = KL_EVENT_PANEL(panel);
  g_autoptr(GListModel) selection = G_LIST_MODEL(gtk_multi_selection_new(
      g_object_ref(kl_event_list_get_items(kl_run_model_get_events(model)))));
  self->selection = GTK_MULTI_SELECTION(selection);
  kl_live_row_fill(self->list, selection, G_CALLBACK(on_bind), self);
  kl_parts_listen(model, self, G_CALLBACK(show_log), "updated", "state-changed", NULL);
  kl_parts_listen(self->scroll, self, G_CALLBACK(on_scrolled), "value-changed", NULL);
  kl_parts_listen(gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(self->list)), self,
                  G_CALLBACK(on_resized), "changed", NULL);
  g_signal_connect_after(self, "map", G_CALLBACK(follow), NULL);
  show_log(self);
}

static void kl_event_panel_dispose(GObject *object) {
  g_clear_handle_id(&KL_EVENT_PANEL(object)->fit_source, g_source_remove);
  G_OBJECT_CLASS(kl_event_panel_parent_class)->dispose(object);
}

static void kl_event_panel_class_init(KlEventPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_event_panel_dispose;
  KL_PANEL_CLASS(klass)->attach = attach;
  g_signal_new("origin-activated", KL_TYPE_EVENT_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_INT);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-event-panel"));
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, list);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, scroll);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, dropped);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, hint);
  gtk_widget_class_bind_template_callback(widget_class, on_activate);
  gtk_widget_class_install_action(widget_class, "events.copy", NULL, on_copy);
  gtk_widget_class_install_action(widget_class, "events.clear", NULL, on_clear);
  gtk_widget_class_install_action(widget_class, "events.follow", NULL, on_follow);
  gtk_widget_class_install_action(widget_class, "events.show-origin", "(ayi)", on_show_origin);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "events.copy",
                                      NULL);
}

static void kl_event_panel_init(KlEventPanel *self) { gtk_widget_init_template(GTK_WIDGET(self)); }

void kl_event_panel_set_model(KlEventPanel *self, KlRunModel *model) {
  kl_panel_set_model(KL_PANEL(self), model);
}
