#include "ui/panels/kl-model-row.h"

#include "ui/model/kl-io-list.h"
#include "ui/panels/kl-failure-controls.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlModelRow {
  KlLiveRow parent_instance;
  GtkWidget *expander;
  GtkImage *arrow;
  GtkLabel *name, *kind, *description, *headline;
  GtkBox *buttons;
  KlFailureControls failures;
};

G_DEFINE_FINAL_TYPE(KlModelRow, kl_model_row, KL_TYPE_LIVE_ROW)

static void show_expanded(KlModelRow *self, bool is_expanded) {
  gtk_image_set_from_icon_name(self->arrow, is_expanded ? "pan-down-symbolic" : "pan-end-symbolic");
  gtk_widget_set_tooltip_text(self->expander, is_expanded ? _("Hide Its Inputs and Outputs")
                                                          : _("Show Its Inputs and Outputs"));
  gtk_accessible_update_state(GTK_ACCESSIBLE(self->expander), GTK_ACCESSIBLE_STATE_EXPANDED,
                              is_expanded, -1);
}

static void on_expander_clicked(KlModelRow *self) {
  const KlIoItem *item = kl_live_row_get_item(self);
  gtk_widget_activate_action(GTK_WIDGET(self), "io.expand", "s", item->name);
  show_expanded(self, item->is_expanded);
}

static void describe(KlLiveRow *row, gpointer data) {
  KlModelRow *self = KL_MODEL_ROW(row);
  const KlIoItem *item = data;
  kl_parts_set_text(self->name, item->name);
  kl_parts_set_text(self->kind, _(item->model->class->label));
  kl_parts_show_text(self->description, item->model->description);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->description), item->model->description);
  show_expanded(self, item->is_expanded);
  kl_failure_controls_describe(&self->failures, row);
}

static void refresh(KlLiveRow *row, gpointer data, KlRunModel *model) {
  KlModelRow *self = KL_MODEL_ROW(row);
  const KlIoItem *item = data;
  if (item->program != kl_run_model_get_program(model))
    return;
  g_autofree char *headline =
      kl_plant_view_summarise(item->model, kl_run_model_get_report(model)->image);
  if (!g_str_equal(headline, gtk_label_get_label(self->headline)))
    gtk_label_set_markup(self->headline, headline);
  kl_failure_controls_refresh(&self->failures, row);
}

static void kl_model_row_class_init(KlModelRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_LIVE_ROW_CLASS(klass)->describe = describe;
  KL_LIVE_ROW_CLASS(klass)->refresh = refresh;
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-model-row"));
  gtk_widget_class_bind_template_child(widget_class, KlModelRow, expander);
  gtk_widget_class_bind_template_child(widget_class, KlModelRow, arrow);
  gtk_widget_class_bind_template_child(widget_class, KlModelRow, name);
  gtk_widget_class_bind_template_child(widget_class, KlModelRow, kind);
  gtk_widget_class_bind_template_child(widget_class, KlModelRow, description);
  gtk_widget_class_bind_template_child(widget_class, KlModelRow, headline);
  gtk_widget_class_bind_template_child(widget_class, KlModelRow, buttons);
  gtk_widget_class_bind_template_callback(widget_class, on_expander_clicked);
}

static void kl_model_row_init(KlModelRow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->failures = kl_failure_controls_new(KL_LIVE_ROW(self), self->buttons);
}
