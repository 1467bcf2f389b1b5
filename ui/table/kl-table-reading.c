#include "ui/table/kl-table-reading.h"

#include "ui/model/kl-display.h"
#include "ui/panels/kl-force-mark.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-state-badge.h"
#include "ui/panels/kl-variable-popover.h"

#include <glib/gi18n-lib.h>

enum { COLUMN_WIDTH = 215, VALUE_CHARS = 7 };

struct _KlTableReading {
  KlLiveRow parent_instance;
  KlSheet *sheet; /* the column keeps it alive */
  GtkLabel *value, *badge;
  GtkWidget *mark;
};

G_DEFINE_FINAL_TYPE(KlTableReading, kl_table_reading, KL_TYPE_LIVE_ROW)

static void describe(KlLiveRow *row, gpointer item) {}

/* The name is looked up each time, since an edit may change it. */
static void refresh(KlLiveRow *row, gpointer item, KlRunModel *model) {
  KlTableReading *self = KL_TABLE_READING(row);
  const KlVariable *variable = NULL;
  KlPointId id;
  if (self->sheet != NULL && kl_run_model_is_started(model) &&
      kl_sheet_get_id(self->sheet, item, &id))
    variable = kl_display_find_point(kl_run_model_get_program(model), id);
  const KlReport *report = kl_run_model_get_report(model);
  g_autofree char *text =
      variable != NULL
          ? kl_display_value(kl_value_load(report->image, kl_variable_get_place(variable)))
          : g_strdup("");
  kl_parts_set_text(self->value, text);
  kl_force_mark_show(self->mark, model,
                     variable != NULL ? kl_variable_get_place(variable) : (KlPlace){ 0 });
  kl_state_badge_show(self->badge, GTK_WIDGET(self->value),
                      variable != NULL ? kl_report_get_passport(report, variable) : NULL);
}

static void on_inspect(GtkWidget *widget, const char *action, GVariant *parameter) {
  KlPointId id;
  if (!kl_sheet_get_id(KL_TABLE_READING(widget)->sheet, kl_live_row_get_item(widget), &id))
    return;
  g_autofree char *name = kl_point_id_format(id);
  kl_variable_popover_open(widget, NULL, kl_live_row_get_model(widget), name, NULL);
}

static void kl_table_reading_class_init(KlTableReadingClass *klass) {
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "reading.inspect", NULL, on_inspect);
  KL_LIVE_ROW_CLASS(klass)->describe = describe;
  KL_LIVE_ROW_CLASS(klass)->refresh = refresh;
}

static void kl_table_reading_init(KlTableReading *self) {
  self->value =
      g_object_new(GTK_TYPE_LABEL, "xalign", 1.0F, "width-chars", VALUE_CHARS, "css-classes",
                   (const char *[]){ "numeric", "kl-reading", NULL }, NULL);
  self->badge = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "valign",
                             GTK_ALIGN_CENTER, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "kl-table-reading");
  gtk_box_set_spacing(GTK_BOX(self), 6);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->value));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->badge));
  self->mark = kl_force_mark_add(self->badge);
  kl_variable_popover_offer(GTK_WIDGET(self), "reading.inspect");
}

static void on_bind(GObject *factory, GtkListItem *item, KlRunModel *model) {
  kl_live_row_bind(item, KL_TYPE_TABLE_READING, model);
  KlTableReading *self = KL_TABLE_READING(gtk_list_item_get_child(item));
  self->sheet = g_object_get_data(factory, "kl-sheet");
  refresh(KL_LIVE_ROW(self), gtk_list_item_get_item(item), model);
}

static void on_state_changed(KlRunModel *model, GtkColumnViewColumn *column) {
  gtk_column_view_column_set_visible(column, kl_run_model_is_started(model));
}

GtkColumnViewColumn *kl_table_reading_new_column(KlSheet *sheet, KlRunModel *model) {
  GtkListItemFactory *factory = kl_live_row_new_factory();
  g_object_set_data_full(G_OBJECT(factory), "kl-sheet", g_object_ref(sheet), g_object_unref);
  g_signal_connect_object(factory, "bind", G_CALLBACK(on_bind), model, 0);
  GtkColumnViewColumn *column = gtk_column_view_column_new(_("Now"), factory);
  gtk_column_view_column_set_fixed_width(column, COLUMN_WIDTH);
  gtk_column_view_column_set_resizable(column, TRUE);
  g_signal_connect_object(model, "state-changed", G_CALLBACK(on_state_changed), column, 0);
  on_state_changed(model, column);
  return column;
}
