#include "ui/panels/kl-pen-row.h"

#include "ui/model/kl-display.h"
#include "ui/panels/kl-force-mark.h"
#include "ui/panels/kl-panel.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-trend-plot.h"
#include "ui/panels/kl-variable-popover.h"

#include <glib/gi18n-lib.h>

struct _KlPenRow {
  GtkBox parent_instance;
  GtkDrawingArea *swatch;
  GtkLabel *name, *value, *unit;
  GtkWidget *menu, *warning, *mark;
  char *variable; /* to inspect; NULL for a recorder's own pen, and for an operator's */
  GdkRGBA colour;
};

G_DEFINE_FINAL_TYPE(KlPenRow, kl_pen_row, GTK_TYPE_BOX)

static void draw_swatch(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer self) {
  gdk_cairo_set_source_rgba(cr, &KL_PEN_ROW(self)->colour);
  cairo_arc(cr, width / 2.0, height / 2.0, width / 2.0, 0, 2 * G_PI);
  cairo_fill(cr);
}

static void on_inspect(GtkWidget *widget, const char *action, GVariant *parameter) {
  const char *name = KL_PEN_ROW(widget)->variable;
  KlRunModel *model = kl_panel_get_model(gtk_widget_get_ancestor(widget, KL_TYPE_PANEL));
  if (name != NULL)
    kl_variable_popover_open(widget, NULL, model, name, NULL);
}

static void kl_pen_row_finalize(GObject *object) {
  g_free(KL_PEN_ROW(object)->variable);
  G_OBJECT_CLASS(kl_pen_row_parent_class)->finalize(object);
}

static void kl_pen_row_class_init(KlPenRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = kl_pen_row_finalize;
  gtk_widget_class_install_action(widget_class, "pen.inspect", NULL, on_inspect);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-pen-row"));
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, swatch);
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, name);
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, value);
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, unit);
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, menu);
  gtk_widget_class_bind_template_child(widget_class, KlPenRow, warning);
}

static void kl_pen_row_init(KlPenRow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_drawing_area_set_draw_func(self->swatch, draw_swatch, self, NULL);
  self->mark = kl_force_mark_add(self->value);
  kl_variable_popover_offer(GTK_WIDGET(self), "pen.inspect");
}

static void add_item(GMenu *menu, const char *label, const char *action, GVariant *target) {
  g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
  g_menu_item_set_action_and_target_value(item, action, target);
  g_menu_append_item(menu, item);
}

static GMenu *make_menu(const KlPen *pen, bool may_inspect) {
  GMenu *menu = g_menu_new();
  if (pen->is_live && may_inspect)
    add_item(menu, _("Set, _Force and More…"), "pen.inspect", NULL);
  if (pen->min < pen->max) {
    g_autofree char *min = kl_display_value(kl_value_real(KL_TYPE_F64, pen->min));
    g_autofree char *max = kl_display_value(kl_value_real(KL_TYPE_F64, pen->max));
    g_autofree char *own = g_strdup_printf(_("Use the Variable’s _Scale, %s to %s"), min, max);
    add_item(menu, pen->has_own_scale ? _("Use an Automatic _Scale") : own, "trend.style-pen",
             g_variant_new("(sbb)", pen->name, !pen->has_own_scale, pen->is_hidden));
  }
  add_item(menu, pen->is_hidden ? _("S_how") : _("_Hide"), "trend.style-pen",
           g_variant_new("(sbb)", pen->name, pen->has_own_scale, !pen->is_hidden));
  add_item(menu, _("_Remove"), "trend.remove-pen", g_variant_new_string(pen->name));
  return menu;
}

GtkWidget *kl_pen_row_new(const KlPen *pen, bool is_dark, bool may_inspect) {
  KlPenRow *self = g_object_new(KL_TYPE_PEN_ROW, NULL);
  self->variable = pen->is_live && may_inspect ? g_strdup(pen->name) : NULL;
  self->colour = kl_trend_plot_get_colour(pen->colour, is_dark);
  /* The log calls a point by its position. */
  g_autofree char *name =
      g_markup_printf_escaped("%s%s<span alpha='60%%'>%s</span>", pen->label,
                              pen->position[0] != '\0' ? " " : "", pen->position);
  gtk_label_set_markup(self->name, name);
  if (pen->position[0] != '\0')
    gtk_label_set_ellipsize(self->name, PANGO_ELLIPSIZE_END);
  kl_parts_show_text(self->unit, pen->unit);
  gtk_widget_set_visible(self->warning, pen->problem != NULL);
  const char *about = pen->description[0] != '\0' ? pen->description : pen->label;
  gtk_widget_set_tooltip_text(GTK_WIDGET(self), pen->problem != NULL ? pen->problem : about);
  kl_parts_set_class(GTK_WIDGET(self), "kl-hidden", pen->is_hidden);

  g_autofree char *purpose = g_strdup_printf(_("Options of the Pen “%s”"), pen->name);
  g_autoptr(GMenu) menu = make_menu(pen, may_inspect);
  kl_parts_describe(self->menu, purpose);
  gtk_menu_button_set_menu_model(GTK_MENU_BUTTON(self->menu), G_MENU_MODEL(menu));
  return GTK_WIDGET(self);
}

void kl_pen_row_set_value(KlPenRow *self, const char *text) {
  kl_parts_set_text(self->value, text);
}

void kl_pen_row_show_force(KlPenRow *self, KlRunModel *model, const KlPen *pen) {
  kl_force_mark_show(self->mark, model, pen->is_live ? pen->place : (KlPlace){ 0 });
}
