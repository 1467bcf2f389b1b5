#include "ui/panels/kl-watch-row.h"

#include "ui/model/kl-display.h"
#include "ui/panels/kl-force-mark.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-variable-popover.h"
#include "ui/panels/kl-word-button.h"

#include <glib/gi18n-lib.h>

enum { INDENT = 9, EXPANDER_WIDTH = 22, DEEPEST_INDENT = 5, VALUE_WIDTH = 14 };

struct _KlWatchRow {
  KlLiveRow parent_instance;
  GtkLabel *name, *value, *problem, *unknown;
  GtkWidget *expander, *mark, *plot, *remove, *more;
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

static void on_inspect(GtkWidget *widget, const char *action, GVariant *parameter) {
  const KlWatch *watch = kl_live_row_get_item(widget);
  kl_variable_popover_open(widget, NULL, kl_live_row_get_model(widget), watch->name, NULL);
}

static void show_expander(KlWatchRow *self, const KlWatch *watch) {
  gtk_widget_set_visible(self->expander, kl_watch_has_parts(watch));
  if (!kl_watch_has_parts(watch))
    return;
  gtk_button_set_icon_name(GTK_BUTTON(self->expander),
                           watch->is_collapsed ? "pan-end-symbolic" : "pan-down-symbolic");
  kl_parts_describe(self->expander,
                    watch->is_collapsed ? _("Show Its Fields") : _("Hide Its Fields"));
}

static void on_expand(KlWatchRow *self) {
  KlWatch *watch = kl_live_row_get_item(self);
  kl_watch_list_toggle(kl_run_model_get_watches(kl_live_row_get_model(self)), watch);
  show_expander(self, watch);
}

static void describe(KlLiveRow *row, gpointer item) {
  KlWatchRow *self = KL_WATCH_ROW(row);
  const KlWatch *watch = item;
  kl_parts_set_text(self->name, watch->label != NULL ? watch->label : watch->name);
  kl_parts_set_class(GTK_WIDGET(self), "kl-field", watch->depth > 0);
  int indent = MIN(watch->depth, DEEPEST_INDENT) * INDENT;
  gtk_widget_set_margin_start(
      gtk_widget_get_parent(self->expander),
      indent + (watch->depth > 0 && !kl_watch_has_parts(watch) ? EXPANDER_WIDTH : 0));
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
  gtk_label_set_max_width_chars(self->value,
                                MAX(VALUE_WIDTH, kl_display_measure(watch->place.type, 0)));
  kl_parts_set_class(GTK_WIDGET(self->value), "kl-changed", kl_watch_list_has_changed(list, watch));
  kl_parts_show_problem(self->unknown, watch->problem);
  bool has_place = watch->place.type != KL_TYPE_NONE;
  show_expander(self, watch);
  kl_force_mark_show(self->mark, model, watch->place);
  gtk_widget_set_visible(self->more, has_place);
  gtk_widget_set_visible(self->plot, has_place && watch->kind != KL_WATCH_FIELD);
  gtk_widget_set_sensitive(self->plot, watch->place.type != KL_TYPE_STRING);
  kl_live_row_show_pen(self, watch->place, self->plot);
  KlValue word = kl_watch_list_get_value(list, watch);
  const KlBit *bits =
      watch->field != NULL ? watch->field->bits : kl_run_model_find_bits(model, watch->place);
  kl_word_button_show(self->word, has_place && word.type != KL_TYPE_NONE ? bits : NULL, word,
                      false);
}

/* A narrow panel cuts long names and values short. */
static gboolean on_query_tooltip(KlWatchRow *self, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip) {
  const KlWatch *watch = kl_live_row_get_item(self);
  if (watch == NULL || watch->problem != NULL)
    return FALSE;
  KlRunModel *model = kl_live_row_get_model(self);
  const KlWatchList *list = kl_run_model_get_watches(model);
  KlType type = kl_watch_list_get_value(list, watch).type;
  g_autofree char *value = kl_watch_list_format(list, watch);
  g_autofree char *text = NULL;
  if (watch->count > 0)
    text = g_strdup_printf("%s: %s", watch->name, kl_display_type(watch->variable, type));
  else if (type == KL_TYPE_NONE)
    text = g_strdup(watch->name);
  else if (watch->field != NULL || watch->expression != NULL)
    text = g_strdup_printf("%s = %s", watch->name, value);
  else
    text = g_strdup_printf(
        "%s %s = %s",
        kl_display_type(kl_display_find_variable(kl_run_model_get_program(model), watch->place),
                        type),
        watch->name, value);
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
  gtk_widget_class_bind_template_child(widget_class, KlWatchRow, expander);
  gtk_widget_class_bind_template_callback(widget_class, on_expand);
  gtk_widget_class_bind_template_callback(widget_class, on_query_tooltip);
  gtk_widget_class_install_action(widget_class, "watch.plot", NULL, on_plot);
  gtk_widget_class_install_action(widget_class, "watch.remove", NULL, on_remove);
  gtk_widget_class_install_action(widget_class, "watch.inspect", NULL, on_inspect);
}

static void kl_watch_row_init(KlWatchRow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->mark = kl_force_mark_add(self->value);
  self->more = kl_variable_popover_new_button(GTK_WIDGET(self), "watch.inspect");
  gtk_box_append(GTK_BOX(gtk_widget_get_parent(self->plot)), self->more);
}
