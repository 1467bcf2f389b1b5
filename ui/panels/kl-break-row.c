#include "ui/panels/kl-break-row.h"

#include "ui/panels/kl-break-popover.h"
#include "ui/panels/kl-parts.h"

struct _KlBreakRow {
  KlLiveRow parent_instance;
  KlBreakList *list;
  GtkCheckButton *enabled;
  GtkLabel *title, *hits, *details, *problem;
};

G_DEFINE_FINAL_TYPE(KlBreakRow, kl_break_row, KL_TYPE_LIVE_ROW)

static void on_toggled(KlBreakRow *self) {
  KlBreak *item = kl_live_row_get_item(self);
  if (item != NULL && item->is_enabled != gtk_check_button_get_active(self->enabled))
    kl_break_list_set_enabled(self->list, item, !item->is_enabled);
}

static void on_edit(KlBreakRow *self) {
  kl_break_popover_edit(GTK_WIDGET(self), NULL, self->list, kl_live_row_get_item(self));
}

static void on_remove(KlBreakRow *self) {
  kl_break_list_remove(self->list, kl_live_row_get_item(self));
}

static void describe(KlLiveRow *row, gpointer data) {
  KlBreakRow *self = KL_BREAK_ROW(row);
  const KlBreak *item = data;
  g_autofree char *title = kl_break_format_title(item);
  g_autofree char *details = kl_break_format_details(item);
  g_autofree char *all = g_strjoin("\n", title, details[0] != '\0' ? details : NULL, NULL);
  kl_parts_set_text(self->title, title);
  kl_parts_show_text(self->details, details);
  kl_parts_show_problem(self->problem, item->problem);
  kl_parts_set_name(self->enabled, title);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self), all);
  gtk_check_button_set_active(self->enabled, item->is_enabled);
}

static void refresh(KlLiveRow *row, gpointer item, KlRunModel *model) {
  KlBreakRow *self = KL_BREAK_ROW(row);
  if (self->list == NULL)
    return;
  uint64_t hits = kl_break_list_count_hits(self->list, item);
  g_autofree char *count = hits > 0 ? g_strdup_printf("×%" G_GUINT64_FORMAT, hits) : NULL;
  kl_parts_show_text(self->hits, count);
  kl_parts_set_class(GTK_WIDGET(self), "kl-hit", kl_break_list_is_hit(self->list, item));
}

static void show_again(KlBreakRow *self) {
  gpointer item = kl_live_row_get_item(self);
  if (item == NULL)
    return;
  describe(KL_LIVE_ROW(self), item);
  refresh(KL_LIVE_ROW(self), item, kl_live_row_get_model(self));
}

void kl_break_row_bind(GtkListItem *list_item, KlBreakList *list) {
  kl_live_row_bind(list_item, KL_TYPE_BREAK_ROW, kl_break_list_get_run_model(list));
  KlBreakRow *self = KL_BREAK_ROW(gtk_list_item_get_child(list_item));
  if (g_set_object(&self->list, list))
    kl_parts_listen(list, self, G_CALLBACK(show_again), "changed", NULL);
  show_again(self);
}

static void kl_break_row_finalize(GObject *object) {
  g_clear_object(&KL_BREAK_ROW(object)->list);
  G_OBJECT_CLASS(kl_break_row_parent_class)->finalize(object);
}

static void kl_break_row_class_init(KlBreakRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = kl_break_row_finalize;
  KL_LIVE_ROW_CLASS(klass)->describe = describe;
  KL_LIVE_ROW_CLASS(klass)->refresh = refresh;
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-break-row"));
  gtk_widget_class_bind_template_child(widget_class, KlBreakRow, enabled);
  gtk_widget_class_bind_template_child(widget_class, KlBreakRow, title);
  gtk_widget_class_bind_template_child(widget_class, KlBreakRow, hits);
  gtk_widget_class_bind_template_child(widget_class, KlBreakRow, details);
  gtk_widget_class_bind_template_child(widget_class, KlBreakRow, problem);
  gtk_widget_class_bind_template_callback(widget_class, on_toggled);
  gtk_widget_class_bind_template_callback(widget_class, on_edit);
  gtk_widget_class_bind_template_callback(widget_class, on_remove);
}

static void kl_break_row_init(KlBreakRow *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
