#include "ui/panels/kl-trend-panel.h"

#include "ui/model/kl-display.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-pen-row.h"
#include "ui/panels/kl-trend-plot.h"

#include <glib/gi18n-lib.h>
#include <math.h>

struct _KlTrendPanel {
  KlPanel parent_instance;
  GtkWidget *chart, *legend;
  GtkDropDown *span;
  GtkLabel *hint;
  KlTrendPlot *plot; /* made when it is needed */
  double cursor_x;   /* NaN while the pointer is elsewhere */
};

static const struct {
  const char *label;
  int seconds;
} SPANS[] = {
  { N_("2 s"), 2 },      { N_("10 s"), 10 },  { N_("1 min"), 60 },  { N_("5 min"), 300 },
  { N_("15 min"), 900 }, { N_("1 h"), 3600 }, { N_("6 h"), 21600 }, { N_("24 h"), 86400 },
};
enum { DEFAULT_SPAN = 2, LEGEND_COLUMNS = 2 };

G_DEFINE_FINAL_TYPE(KlTrendPanel, kl_trend_panel, KL_TYPE_PANEL)

static const KlTrend *get_trend(KlTrendPanel *self) {
  return kl_run_model_get_trend(kl_panel_get_model(self));
}

static bool is_dark(void) { return adw_style_manager_get_dark(adw_style_manager_get_default()); }

static const KlTrendPlot *get_plot(KlTrendPanel *self) {
  if (self->plot == NULL) {
    g_autoptr(PangoLayout) text = gtk_widget_create_pango_layout(self->chart, "0");
    int64_t span_us = SPANS[gtk_drop_down_get_selected(self->span)].seconds * G_TIME_SPAN_SECOND;
    self->plot = kl_trend_plot_new(get_trend(self), span_us, gtk_widget_get_width(self->chart),
                                   gtk_widget_get_height(self->chart), text);
  }
  return self->plot;
}

static void drop_plot(KlTrendPanel *self) { g_clear_pointer(&self->plot, kl_trend_plot_free); }

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  KlTrendPanel *self = data;
  const KlTrendPlot *plot = get_plot(self);
  if (plot == NULL)
    return;
  KlTrendTheme theme = { .is_dark = is_dark() };
  gtk_style_context_get_color(gtk_widget_get_style_context(self->chart), &theme.foreground);
  kl_trend_plot_draw(plot, cr, &theme);
  kl_trend_plot_draw_cursor(plot, cr, &theme, self->cursor_x);
}

static char *format_recorded(const KlPen *pen, int64_t time_us) {
  double value;
  if (!kl_history_get_value(pen->history, time_us, &value))
    return g_strdup("—");
  return kl_display_value(kl_value_real(pen->place.type, value));
}

/* After a stop, the legend stays with the curves. */
static char *format_latest(KlRunModel *model, const KlPen *pen) {
  const KlReport *report = kl_run_model_get_report(model);
  int64_t start_us;
  int64_t end_us = 0;
  bool is_recorded = kl_history_get_extent(pen->history, &start_us, &end_us);
  if (report == NULL || (is_recorded && !kl_run_model_is_started(model)))
    return format_recorded(pen, end_us - 1);
  return kl_display_value(kl_value_load(report->image, pen->place));
}

static void show_values(KlTrendPanel *self) {
  int64_t cursor_us;
  bool has_cursor = !isnan(self->cursor_x) && get_plot(self) != NULL &&
                    kl_trend_plot_get_time(self->plot, self->cursor_x, &cursor_us);
  kl_parts_set_class(self->legend, "kl-at-cursor", has_cursor);
  const GPtrArray *pens = get_trend(self)->pens;
  GtkWidget *row = gtk_widget_get_first_child(self->legend);
  for (guint i = 0; i < pens->len && row != NULL; i++, row = gtk_widget_get_next_sibling(row)) {
    const KlPen *pen = pens->pdata[i];
    if (pen->problem != NULL)
      continue;
    g_autofree char *text =
        has_cursor ? format_recorded(pen, cursor_us) : format_latest(kl_panel_get_model(self), pen);
    kl_pen_row_set_value(KL_PEN_ROW(row), text);
  }
}

static const char *get_hint(KlTrendPanel *self) {
  int64_t start_us;
  int64_t end_us;
  if (get_trend(self)->pens->len == 0)
    return _(
        "No pens yet. Type a variable’s name to add one, or press the plot button in its row.");
  if (kl_trend_get_extent(get_trend(self), &start_us, &end_us))
    return NULL;
  return kl_run_model_is_started(kl_panel_get_model(self))
             ? _("The pens record their values at the end of each cycle")
             : _("Press F5 to run the program and see its trend");
}

static void refresh(KlTrendPanel *self) {
  drop_plot(self);
  kl_parts_show_text(self->hint, get_hint(self));
  show_values(self);
  gtk_widget_queue_draw(self->chart);
}

static void show_pens(KlTrendPanel *self) {
  for (GtkWidget *row; (row = gtk_widget_get_first_child(self->legend)) != NULL;)
    gtk_grid_remove(GTK_GRID(self->legend), row);
  const GPtrArray *pens = get_trend(self)->pens;
  for (int i = 0; i < (int)pens->len; i++)
    gtk_grid_attach(GTK_GRID(self->legend), kl_pen_row_new(pens->pdata[i], is_dark()),
                    i % LEGEND_COLUMNS, i / LEGEND_COLUMNS, 1, 1);
  refresh(self);
}

static void on_motion(KlTrendPanel *self, double x) {
  self->cursor_x = x;
  show_values(self);
  gtk_widget_queue_draw(self->chart);
}

static void on_leave(KlTrendPanel *self) { on_motion(self, NAN); }

static char *on_submit(KlTrendPanel *self, const char *text) {
  return kl_panel_submit_name(self, kl_run_model_add_pen, text);
}

static void on_remove_pen(GtkWidget *widget, const char *action, GVariant *name) {
  kl_run_model_remove_pen(kl_panel_get_model(widget), g_variant_get_string(name, NULL));
}

static void attach(KlPanel *panel, KlRunModel *model) {
  KlTrendPanel *self = KL_TREND_PANEL(panel);
  kl_parts_listen(model, self, G_CALLBACK(show_pens), "pens-changed", NULL);
  kl_parts_listen(model, self, G_CALLBACK(refresh), "updated", "state-changed", NULL);
  kl_parts_listen(self->span, self, G_CALLBACK(refresh), "notify::selected", NULL);
  kl_parts_listen(self->chart, self, G_CALLBACK(drop_plot), "resize", NULL);
  kl_parts_listen(adw_style_manager_get_default(), self, G_CALLBACK(show_pens), "notify::dark",
                  NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->chart), draw, self, NULL);
  show_pens(self);
}

static void kl_trend_panel_finalize(GObject *object) {
  drop_plot(KL_TREND_PANEL(object));
  G_OBJECT_CLASS(kl_trend_panel_parent_class)->finalize(object);
}

static void kl_trend_panel_class_init(KlTrendPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = kl_trend_panel_finalize;
  KL_PANEL_CLASS(klass)->attach = attach;
  g_type_ensure(KL_TYPE_CHECKED_ENTRY);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-trend-panel"));
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, chart);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, legend);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, span);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, hint);
  gtk_widget_class_bind_template_callback(widget_class, on_submit);
  gtk_widget_class_bind_template_callback(widget_class, on_motion);
  gtk_widget_class_bind_template_callback(widget_class, on_leave);
  gtk_widget_class_install_action(widget_class, "trend.remove-pen", "s", on_remove_pen);
}

static void kl_trend_panel_init(KlTrendPanel *self) {
  self->cursor_x = NAN;
  gtk_widget_init_template(GTK_WIDGET(self));
  g_autoptr(GtkStringList) spans = gtk_string_list_new(NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(SPANS); i++)
    gtk_string_list_append(spans, _(SPANS[i].label));
  gtk_drop_down_set_model(self->span, G_LIST_MODEL(spans));
  gtk_drop_down_set_selected(self->span, DEFAULT_SPAN);
}

void kl_trend_panel_set_model(KlTrendPanel *self, KlRunModel *model) {
  kl_panel_set_model(KL_PANEL(self), model);
}
