#include "ui/panels/kl-trend-panel.h"

#include "ui/model/kl-display.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-pen-row.h"
#include "ui/panels/kl-trend-chart.h"
#include "ui/panels/kl-trend-picture.h"

#include <glib/gi18n-lib.h>
#include <math.h>

struct _KlTrendPanel {
  KlPanel parent_instance;
  GtkEntry *entry;
  KlTrendChart *chart;
  GtkWidget *legend;
  GtkDropDown *span;
  GtkToggleButton *live;
  GtkMenuButton *menu_button;
  GtkLabel *hint, *problem;
  GtkWidget *enlarge_button;
  GMenu *menu, *recorders;
  KlTrend shown; /* the model's, with only the pens that the user may see; they are borrowed */
  bool is_enlarged;
  int64_t revealed_us; /* the past moment that was last brought into view; else 0 */
};

enum { PROP_ENLARGED = 1 };
enum { FEW_COLUMNS = 2, MANY_COLUMNS = 4 };
/* Menus are slow to build. Further pens are added by name. */
enum { MOST_MENU_RECORDERS = 16, MOST_MENU_ITEMS = 32 };

G_DEFINE_FINAL_TYPE(KlTrendPanel, kl_trend_panel, KL_TYPE_PANEL)

static const KlTrend *get_trend(KlTrendPanel *self) {
  const KlTrend *whole = kl_run_model_get_trend(kl_panel_get_model(self));
  if (!kl_panel_is_operators(self))
    return whole;
  GPtrArray *pens = self->shown.pens;
  self->shown = *whole;
  self->shown.pens = pens;
  /* One that was removed may not have been announced yet. */
  for (guint i = pens->len; i-- > 0;)
    if (!g_ptr_array_find(whole->pens, pens->pdata[i], NULL))
      g_ptr_array_remove_index(pens, i);
  return &self->shown;
}

static void choose_pens(KlTrendPanel *self) {
  const GPtrArray *pens = kl_run_model_get_trend(kl_panel_get_model(self))->pens;
  g_ptr_array_set_size(self->shown.pens, 0);
  for (guint i = 0; i < pens->len; i++)
    if (kl_panel_may_show(self, ((const KlPen *)pens->pdata[i])->name))
      g_ptr_array_add(self->shown.pens, pens->pdata[i]);
}

static bool is_dark(void) { return adw_style_manager_get_dark(adw_style_manager_get_default()); }

static char *format_recorded(const KlPen *pen, int64_t time_us) {
  double value = kl_pen_get_value(pen, time_us);
  return isnan(value) ? g_strdup("—") : kl_display_value(kl_value_real(pen->place.type, value));
}

static char *format_present(KlTrendPanel *self, const KlPen *pen) {
  const uint8_t *image = kl_run_model_get_report(kl_panel_get_model(self))->image;
  int quality = pen->is_point && kl_panel_is_operators(self)
                    ? ((const KlPassport *)(const void *)(image + pen->place.offset))->quality
                    : KL_QUALITY_GOOD;
  g_autofree char *text = kl_display_value(kl_value_load(image, pen->place));
  if (quality < KL_QUALITY_UNCERTAIN)
    return g_strdup("???");
  return g_strconcat(text, quality < KL_QUALITY_GOOD ? "?" : "", NULL);
}

/* During a run a live view has the present values; otherwise the legend stays with the curves. */
static char *format_latest(KlTrendPanel *self, const KlPen *pen) {
  KlRunModel *model = kl_panel_get_model(self);
  KlInterval recorded = kl_pen_get_extent(pen);
  KlInterval shown;
  bool is_present = kl_run_model_is_started(model) ? !kl_trend_chart_get_view(self->chart)->is_held
                                                   : kl_interval_is_empty(recorded);
  if (pen->is_live && (is_present || kl_run_model_is_in_past(model)))
    return format_present(self, pen);
  if (kl_run_model_is_in_past(model))
    return format_recorded(pen, get_trend(self)->shown_us);
  if (kl_interval_is_empty(recorded) || !kl_trend_chart_get_shown(self->chart, &shown))
    return g_strdup("—");
  return format_recorded(pen, MIN(recorded.end_us, shown.end_us) - 1);
}

static void show_values(KlTrendPanel *self) {
  int64_t cursor_us;
  bool has_cursor = kl_trend_chart_get_cursor(self->chart, &cursor_us);
  kl_parts_set_class(self->legend, "kl-at-cursor", has_cursor);
  const GPtrArray *pens = get_trend(self)->pens;
  GtkWidget *row = gtk_widget_get_first_child(self->legend);
  for (guint i = 0; i < pens->len && row != NULL; i++, row = gtk_widget_get_next_sibling(row)) {
    const KlPen *pen = pens->pdata[i];
    kl_pen_row_show_force(KL_PEN_ROW(row), kl_panel_get_model(self), pen);
    if (pen->problem != NULL)
      continue;
    g_autofree char *text = has_cursor ? format_recorded(pen, cursor_us) : format_latest(self, pen);
    kl_pen_row_set_value(KL_PEN_ROW(row), text);
  }
}

static const char *get_hint(KlTrendPanel *self) {
  KlInterval recorded;
  if (get_trend(self)->pens->len == 0 && kl_panel_is_operators(self))
    return _("No pens yet. Press Trend on a faceplate, or type a variable’s name.");
  if (get_trend(self)->pens->len == 0)
    return _(
        "No pens yet. Type a variable’s name to add one, or press the plot button in its row.");
  if (kl_trend_get_extent(get_trend(self), &recorded) || kl_panel_is_operators(self))
    return NULL;
  return kl_run_model_is_started(kl_panel_get_model(self))
             ? _("The pens record their values at the end of each cycle")
             : _("Press F5 to run the program and see its trend");
}

static void on_view_changed(KlTrendPanel *self) {
  const KlTimeView *view = kl_trend_chart_get_view(self->chart);
  gtk_drop_down_set_selected(self->span, view->zoom);
  gtk_toggle_button_set_active(self->live, !view->is_held);
  kl_run_model_set_trend_view(kl_panel_get_model(self), view);
  show_values(self);
}

/* Between two moves in time, the view is the user's to pan. */
static void follow_moment(KlTrendPanel *self) {
  const KlTrend *trend = get_trend(self);
  int64_t shown_us = trend->is_in_past ? trend->shown_us : 0;
  if (shown_us == self->revealed_us)
    return;
  self->revealed_us = shown_us;
  if (trend->is_in_past)
    kl_trend_chart_reveal(self->chart, shown_us);
  else
    kl_trend_chart_set_held(self->chart, false);
}

static void on_time_chosen(KlTrendPanel *self, int64_t time_us) {
  if (!kl_panel_is_operators(self))
    kl_run_model_go_to_time(kl_panel_get_model(self), time_us);
}

static void refresh(KlTrendPanel *self) {
  kl_trend_chart_show(self->chart, get_trend(self));
  follow_moment(self);
  kl_parts_show_text(self->hint, get_hint(self));
  show_values(self);
}

static void show_pens(KlTrendPanel *self) {
  for (GtkWidget *row; (row = gtk_widget_get_first_child(self->legend)) != NULL;)
    gtk_grid_remove(GTK_GRID(self->legend), row);
  choose_pens(self);
  const GPtrArray *pens = get_trend(self)->pens;
  int columns = self->is_enlarged ? MANY_COLUMNS : FEW_COLUMNS;
  for (int i = 0; i < (int)pens->len; i++)
    gtk_grid_attach(GTK_GRID(self->legend),
                    kl_pen_row_new(pens->pdata[i], is_dark(), !kl_panel_is_operators(self)),
                    i % columns, i / columns, 1, 1);
  refresh(self);
}

/* A menu would take an underscore for a mnemonic. */
static char *format_menu_label(const char *number, const char *name) {
  g_autoptr(GString) label = g_string_new(NULL);
  g_string_printf(label, "%s %s", number, name);
  g_string_replace(label, "_", "__", 0);
  return g_string_free(g_steal_pointer(&label), FALSE);
}

static void add_recorder(GMenu *menu, const KlArchiveRecorder *recorder) {
  g_autoptr(GMenu) pens = g_menu_new();
  for (guint i = 0; i < MIN(recorder->pens->len, MOST_MENU_ITEMS); i++) {
    const KlArchivePen *pen = recorder->pens->pdata[i];
    g_autofree char *name = kl_pen_format_name(pen->id);
    g_autofree char *label = format_menu_label(name, pen->name);
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target(item, "trend.add-pen", "s", name);
    g_menu_append_item(pens, item);
  }
  g_autofree char *number = g_strdup_printf("#%u", recorder->number);
  g_autofree char *label = format_menu_label(number, recorder->name);
  g_menu_append_submenu(menu, label, G_MENU_MODEL(pens));
}

static void show_recorders(KlTrendPanel *self) {
  const KlRecorders *recorders = kl_run_model_get_recorders(kl_panel_get_model(self));
  g_menu_remove_all(self->recorders);
  for (guint i = 0; recorders != NULL && i < MIN(recorders->list->len, MOST_MENU_RECORDERS); i++)
    add_recorder(self->recorders, recorders->list->pdata[i]);
}

static void go_live(KlTrendPanel *self) { kl_trend_chart_set_held(self->chart, false); }

static void on_span_chosen(KlTrendPanel *self) {
  guint zoom = gtk_drop_down_get_selected(self->span);
  if (zoom != kl_trend_chart_get_view(self->chart)->zoom)
    kl_trend_chart_set_zoom(self->chart, (int)zoom);
}

static void on_live_clicked(KlTrendPanel *self) {
  kl_trend_chart_set_held(self->chart, !kl_trend_chart_get_view(self->chart)->is_held);
}

static char *on_submit(KlTrendPanel *self, const char *text) {
  return kl_panel_submit_name(self, kl_run_model_add_pen, text);
}

/* GTK leaves the focus in a menu that closes from a submenu, and then no key works. */
static void focus_chart(gpointer self) {
  gtk_widget_grab_focus(GTK_WIDGET(KL_TREND_PANEL(self)->chart));
}

static void on_show_all(GtkWidget *widget, const char *action, GVariant *nothing) {
  kl_trend_chart_show_all(KL_TREND_PANEL(widget)->chart);
}

static void on_add_pen(GtkWidget *widget, const char *action, GVariant *name) {
  g_autofree char *problem = on_submit(KL_TREND_PANEL(widget), g_variant_get_string(name, NULL));
  kl_parts_show_problem(KL_TREND_PANEL(widget)->problem, problem);
}

static void on_remove_pen(GtkWidget *widget, const char *action, GVariant *name) {
  focus_chart(widget);
  kl_run_model_remove_pen(kl_panel_get_model(widget), g_variant_get_string(name, NULL));
}

static void on_style_pen(GtkWidget *widget, const char *action, GVariant *style) {
  const char *name;
  gboolean has_own_scale;
  gboolean is_hidden;
  g_variant_get(style, "(&sbb)", &name, &has_own_scale, &is_hidden);
  focus_chart(widget);
  kl_run_model_style_pen(kl_panel_get_model(widget), name, has_own_scale, is_hidden);
}

/* It has a page to itself, and none of the studio's actions, which end the menu. */
static void arrange_for_operator(KlTrendPanel *self) {
  enum { OWN_SECTIONS = 2 };
  self->is_enlarged = true;
  gtk_widget_hide(self->enlarge_button);
  while (g_menu_model_get_n_items(G_MENU_MODEL(self->menu)) > OWN_SECTIONS)
    g_menu_remove(self->menu, OWN_SECTIONS);
}

void kl_trend_panel_set_replay(KlTrendPanel *self, KlRunModel *model) {
  arrange_for_operator(self);
  gtk_widget_hide(GTK_WIDGET(self->entry));
  gtk_widget_hide(GTK_WIDGET(self->menu_button));
  kl_panel_set_model(KL_PANEL(self), model);
}

void kl_trend_panel_show_latest(KlTrendPanel *self, int64_t span_us) {
  kl_trend_chart_show_all(self->chart);
  gtk_drop_down_set_selected(self->span, kl_time_view_find_zoom(span_us));
}

static void attach(KlPanel *panel, KlRunModel *model) {
  KlTrendPanel *self = KL_TREND_PANEL(panel);
  if (kl_panel_is_operators(self))
    arrange_for_operator(self);
  kl_panel_offer_names(self, self->entry);
  kl_parts_listen(model, self, G_CALLBACK(show_pens), "pens-changed", NULL);
  kl_parts_listen(model, self, G_CALLBACK(refresh), "updated", "state-changed", "trend-changed",
                  NULL);
  kl_parts_listen(model, self, G_CALLBACK(show_recorders), "program-changed", NULL);
  kl_parts_listen(model, self, G_CALLBACK(go_live), "restarted", NULL);
  kl_parts_listen(self->chart, self, G_CALLBACK(on_view_changed), "view-changed", NULL);
  kl_parts_listen(self->chart, self, G_CALLBACK(show_values), "cursor-moved", NULL);
  kl_parts_listen(self->chart, self, G_CALLBACK(on_time_chosen), "time-chosen", NULL);
  kl_parts_listen(self->span, self, G_CALLBACK(on_span_chosen), "notify::selected", NULL);
  kl_parts_listen(self->live, self, G_CALLBACK(on_live_clicked), "clicked", NULL);
  kl_parts_listen(adw_style_manager_get_default(), self, G_CALLBACK(show_pens), "notify::dark",
                  NULL);
  g_signal_connect_object(gtk_menu_button_get_popover(self->menu_button), "unmap",
                          G_CALLBACK(focus_chart), self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  /* The archive is read for one view, so it is for the trend that was shown last. */
  g_signal_connect(self, "map", G_CALLBACK(on_view_changed), NULL);
  show_recorders(self);
  show_pens(self);
  on_view_changed(self);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  g_value_set_boolean(value, KL_TREND_PANEL(object)->is_enlarged);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  KlTrendPanel *self = KL_TREND_PANEL(object);
  if (self->is_enlarged == g_value_get_boolean(value))
    return;
  self->is_enlarged = !self->is_enlarged;
  g_object_notify_by_pspec(object, spec);
  show_pens(self);
  if (self->is_enlarged)
    focus_chart(self);
}

static void kl_trend_panel_finalize(GObject *object) {
  g_ptr_array_unref(KL_TREND_PANEL(object)->shown.pens);
  G_OBJECT_CLASS(kl_trend_panel_parent_class)->finalize(object);
}

static void kl_trend_panel_class_init(KlTrendPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = kl_trend_panel_finalize;
  G_OBJECT_CLASS(klass)->get_property = get_property;
  G_OBJECT_CLASS(klass)->set_property = set_property;
  g_object_class_install_property(
      G_OBJECT_CLASS(klass), PROP_ENLARGED,
      g_param_spec_boolean("enlarged", NULL, NULL, FALSE,
                           G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS));
  KL_PANEL_CLASS(klass)->attach = attach;
  g_type_ensure(KL_TYPE_CHECKED_ENTRY);
  g_type_ensure(KL_TYPE_TREND_CHART);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-trend-panel"));
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, chart);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, legend);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, span);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, hint);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, entry);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, live);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, menu_button);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, problem);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, recorders);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, menu);
  gtk_widget_class_bind_template_child(widget_class, KlTrendPanel, enlarge_button);
  gtk_widget_class_bind_template_callback(widget_class, on_submit);
  gtk_widget_class_install_action(widget_class, "trend.show-all", NULL, on_show_all);
  gtk_widget_class_install_action(widget_class, "trend.add-pen", "s", on_add_pen);
  gtk_widget_class_install_action(widget_class, "trend.style-pen", "(sbb)", on_style_pen);
  gtk_widget_class_install_action(widget_class, "trend.remove-pen", "s", on_remove_pen);
}

static void kl_trend_panel_init(KlTrendPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->shown.pens = g_ptr_array_new();
  g_autoptr(GtkStringList) spans = gtk_string_list_new(NULL);
  for (guint zoom = 0; zoom < kl_time_view_count_zooms(); zoom++)
    gtk_string_list_take(spans, kl_time_view_format_span(zoom));
  gtk_drop_down_set_model(self->span, G_LIST_MODEL(spans));
}

void kl_trend_panel_set_model(KlTrendPanel *self, KlRunModel *model) {
  kl_panel_set_model(KL_PANEL(self), model);
}

bool kl_trend_panel_is_enlarged(KlTrendPanel *self) { return self->is_enlarged; }

bool kl_trend_panel_save_picture(KlTrendPanel *self, const char *path, GError **error) {
  GtkWidget *chart = GTK_WIDGET(self->chart);
  return kl_trend_picture_save(
      get_trend(self), kl_trend_chart_get_view(self->chart),
      pango_context_get_font_description(gtk_widget_get_pango_context(chart)), path, error);
}
