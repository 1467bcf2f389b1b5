#include "ui/panels/kl-pen-row.h"

#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-trend-plot.h"

#include <glib/gi18n-lib.h>

struct _KlPenRow {
  GtkBox parent_instance;
  GtkDrawingArea *swatch;
  GtkLabel *name, *value, *unit;
  GtkWidget *remove, *warning;
  GdkRGBA colour;
};

G_DEFINE_FINAL_TYPE(KlPenRow, kl_pen_row, GTK_TYPE_BOX)

static void draw_swatch(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer self) {
  gdk_cairo_set_source_rgba(cr, &KL_PEN_ROW(self)->colour);
  cairo_arc(cr, width / 2.0, height / 2.0, width / 2.0, 0, 2 * G_PI);
  cairo_fill(cr);
}

static void kl_pen_row_class_init(KlPenRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-pen-row"));
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, swatch);
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, name);
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, value);
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, unit);
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, remove);
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, warning);
}

static void kl_pen_row_init(KlPenRow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_drawing_area_set_draw_func(self->swatch, draw_swatch, self, NULL);
}

GtkWidget *kl_pen_row_new(const KlPen *pen, bool is_dark) {
  KlPenRow *self = g_object_new(KL_TYPE_PEN_ROW, NULL);
  self->colour = kl_trend_plot_get_colour(pen->colour, is_dark);
  gtk_label_set_text(self->name, pen->name);
  kl_parts_show_text(self->unit, pen->unit);
  gtk_widget_set_visible(self->warning, pen->problem != NULL);
  const char *about = pen->description[0] != '\0' ? pen->description : pen->name;
  gtk_widget_set_tooltip_text(GTK_WIDGET(self), pen->problem != NULL ? pen->problem : about);

  g_autofree char *removal = g_strdup_printf(_("Remove the Pen “%s”"), pen->name);
  kl_parts_describe(self->remove, removal);
  gtk_actionable_set_action_target(GTK_ACTIONABLE(self->remove), "s", pen->name);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(self->remove), "trend.remove-pen");
  return GTK_WIDGET(self);
}

void kl_pen_row_set_value(KlPenRow *self, const char *text) {
  kl_parts_set_text(self->value, text);
}
