#include "ui/panels/kl-stack-panel.h"

#include "ui/model/kl-display.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlStackPanel {
  KlPanel parent_instance;
  GtkListBox *list;
  GtkLabel *hint;
};

G_DEFINE_FINAL_TYPE(KlStackPanel, kl_stack_panel, KL_TYPE_PANEL)

static void on_row_chosen(KlStackPanel *self, GtkListBoxRow *row) {
  if (row != NULL)
    kl_run_model_select_frame(kl_panel_get_model(self), gtk_list_box_row_get_index(row));
}

static void show_selection(KlStackPanel *self) {
  KlRunModel *model = kl_panel_get_model(self);
  const KlFrame *frame = kl_run_model_get_frame(model);
  if (frame == NULL)
    return;
  ptrdiff_t index = frame - &g_array_index(kl_run_model_get_report(model)->frames, KlFrame, 0);
  g_signal_handlers_block_by_func(self->list, on_row_chosen, self);
  gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, (int)index));
  g_signal_handlers_unblock_by_func(self->list, on_row_chosen, self);
}

static GtkWidget *row_new(const KlFrame *frame) {
  const KlFbdInstance *diagram = frame->unit->diagram;
  const KlFbdElement *element = diagram ? kl_fbd_instance_find(diagram, frame->origin) : NULL;
  g_autofree char *place =
      element != NULL ? kl_display_element(element) : kl_origin_describe(frame->origin);
  g_autofree char *tooltip = g_strdup_printf("%s, %s", frame->unit->name.text, place);
  GtkWidget *unit = g_object_new(GTK_TYPE_LABEL, "label", frame->unit->name.text, "xalign", 0.0F,
                                 "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  GtkWidget *where =
      g_object_new(GTK_TYPE_LABEL, "label", place, "ellipsize", PANGO_ELLIPSIZE_START, NULL);
  gtk_widget_set_css_classes(where, (const char *[]){ "caption", "dim-label", NULL });
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_box_append(GTK_BOX(box), unit);
  gtk_box_append(GTK_BOX(box), where);
  gtk_widget_set_tooltip_text(box, tooltip);
  return box;
}

static void show_stack(KlStackPanel *self) {
  KlRunModel *model = kl_panel_get_model(self);
  if (kl_run_model_is_stepping(model))
    return;
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, 0)) != NULL;)
    gtk_list_box_remove(self->list, GTK_WIDGET(row));
  guint count = kl_run_model_count_frames(model);
  for (guint i = 0; i < count; i++)
    gtk_list_box_append(
        self->list, row_new(&g_array_index(kl_run_model_get_report(model)->frames, KlFrame, i)));
  show_selection(self);

  bool is_between_cycles =
      kl_run_model_is_started(model) && kl_run_model_get_state(model) != KL_RUN_RUNNING;
  const char *hint = is_between_cycles ? _("Paused between cycles. Step to enter the next one.")
                                       : _("Stop at a breakpoint to see the calls that led there");
  kl_parts_show_text(self->hint, count == 0 ? hint : NULL);
}

static void attach(KlPanel *panel, KlRunModel *model) {
  KlStackPanel *self = KL_STACK_PANEL(panel);
  kl_parts_listen(self->list, self, G_CALLBACK(on_row_chosen), "row-selected", "row-activated",
                  NULL);
  kl_parts_listen(model, self, G_CALLBACK(show_stack), "state-changed", NULL);
  kl_parts_listen(model, self, G_CALLBACK(show_selection), "frame-changed", NULL);
  show_stack(self);
}

static void kl_stack_panel_class_init(KlStackPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_PANEL_CLASS(klass)->attach = attach;
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-stack-panel"));
  gtk_widget_class_bind_template_child(widget_class, KlStackPanel, list);
  gtk_widget_class_bind_template_child(widget_class, KlStackPanel, hint);
}

static void kl_stack_panel_init(KlStackPanel *self) { gtk_widget_init_template(GTK_WIDGET(self)); }

void kl_stack_panel_set_model(KlStackPanel *self, KlRunModel *model) {
  kl_panel_set_model(KL_PANEL(self), model);
}
