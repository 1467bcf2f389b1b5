#include "ui/panels/kl-watch-row.h"

#include "ui/model/kl-display.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-word-button.h"

struct _KlWatchRow {
  KlLiveRow parent_instance;
  GtkLabel *name, *value, *problem, *unknown;
  GtkWidget *plot, *remove;
  KlWordButton *word;
};

G_DEFINE_FINAL_TYPE(KlWatchRow, kl_watch_row, KL_TYPE_LIVE_ROW)

static void on_plot(GtkWidget *widget, const char *action, GVariant *parameter) {
  const KlWatch *watch = kl_live_row_get_item(widget);
  kl_live_row_toggle_pen(widget, watch->name, watch->place, KL_WATCH_ROW(widget)->problem);
}

static void on_remove(GtkWidget *widget, const char *action, GVariant *parameter) {
  const KlWatch *watch = kl_live_row_get_item(widget);
  kl_run_model_remove_watch(kl_live_row_get_model(widget), watch->name);
}

static void describe(KlLiveRow *row, gpointer item) {
  KlWatchRow *self = KL_WATCH_ROW(row);
  const KlWatch *watch = item;
  kl_parts_set_text(self->name, watch->name);
  kl_parts_show_text(self->problem, NULL);
  gtk_widget_set_visible(self->remove, watch->kind == KL_WATCH_NAMED);
  kl_word_button_close(self->word);
}

static void refresh(KlLiveRow *row, gpointer item, KlRunModel *model) {
  KlWatchRow *self = KL_WATCH_ROW(row);
  const KlWatch *watch = item;
  const KlWatchList *list = kl_run_model_get_watches(model);
  g_autofree char *value = kl_watch_list_format(list, watch);
  /* The panel is too narrow for a date and its time side by side. */
  bool is_date = watch->place.type == KL_TYPE_DATETIME;
  kl_parts_set_text(self->value, is_date ? g_strdelimit(value, " ", '\n') : value);
  gtk_label_set_ellipsize(self->value, is_date ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
  kl_parts_set_class(GTK_WIDGET(self->value), "kl-changed", kl_watch_list_has_changed(list, watch));
  kl_parts_show_problem(self->unknown, watch->problem);
  gtk_widget_set_visible(self->plot, watch->problem == NULL);
  gtk_widget_set_sensitive(self->plot, watch->place.type != KL_TYPE_STRING);
  kl_live_row_show_pen(self, watch->place, self->plot);
  KlValue word = kl_watch_list_get_value(list, watch);
  kl_word_button_show(
      self->word, word.type != KL_TYPE_NONE ? kl_run_model_find_bits(model, watch->place) : NULL,
      word, false);
}

/* A narrow panel cuts long names and values short. */
static gboolean on_query_tooltip(KlWatchRow *self, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip) {
  const KlWatch *watch = kl_live_row_get_item(self);
  if (watch == NULL || watch->problem != NULL)
    return FALSE;
  const KlProgram *program = kl_run_model_get_program(kl_live_row_get_model(self));
  const KlVariable *variable =
      program != NULL ? kl_display_find_variable(program, watch->place) : NULL;
  g_autofree char *value =
      kl_watch_list_format(kl_run_model_get_watches(kl_live_row_get_model(self)), watch);
  g_autofree char *text = g_strdup_printf(
      "%s %s = %s", kl_display_type(variable, watch->place.type), watch->name, value);
  gtk_tooltip_set_text(tooltip, text);
  return TRUE;
}

static void kl_watch_row_class_init(KlWatchRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_LIVE_ROW_CLASS(klass)->describe = describe;
  KL_LIVE_ROW_CLASS(klass)->refresh = refresh;
  g_type_ensure(KL_TYPE_WORD_BUTTON);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-watch-row"));
  gtk_widget_class_bind_template_child(widget_class, KlWatchRow, name);
  gtk_widget_class_bind_template_child(widget_class, KlWatchRow, value);
  gtk_widget_class_bind_template_child(widget_class, KlWatchRow, problem);
  gtk_widget_class_bind_template_child(widget_class, KlWatchRow, unknown);
  gtk_widget_class_bind_template_child(widget_class, KlWatchRow, plot);
  gtk_widget_class_bind_template_child(widget_class, KlWatchRow, remove);
  gtk_widget_class_bind_template_child(widget_class, KlWatchRow, word);
  gtk_widget_class_bind_template_callback(widget_class, on_query_tooltip);
  gtk_widget_class_install_action(widget_class, "watch.plot", NULL, on_plot);
  gtk_widget_class_install_action(widget_class, "watch.remove", NULL, on_remove);
}

static void kl_watch_row_init(KlWatchRow *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
