#include "ui/panels/kl-event-row.h"

#include "engine/base/time.h"
#include "ui/model/kl-axis.h"
#include "ui/panels/kl-event-style.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { POSITION_CHARS = 12 };

struct _KlEventRow {
  KlLiveRow parent_instance;
  GtkLabel *time, *status, *position, *text, *repeats, *origin;
  GtkImage *icon;
  GtkWidget *acknowledge_button, *origin_button;
  bool is_wide, is_dark; /* the latter, in the dark half of a blink */
};

G_DEFINE_FINAL_TYPE(KlEventRow, kl_event_row, KL_TYPE_LIVE_ROW)

static void describe_origin(KlEventRow *self, KlOrigin origin) {
  g_autofree char *place = origin.source != NULL ? kl_origin_describe(origin) : g_strdup("");
  g_autofree char *action = g_strdup_printf(_("Go to %s"), place);
  kl_parts_set_text(self->origin, place);
  kl_parts_describe(self->origin_button, action);
  gtk_widget_set_visible(self->origin_button, origin.source != NULL);
}

static char *format_date_and_time(const KlEvent *event) {
  return g_strdelimit(kl_time_format(event->time_us), "T", ' ');
}

static void describe(KlLiveRow *row, gpointer item) {
  KlEventRow *self = KL_EVENT_ROW(row);
  const KlEvent *event = KL_EVENT_ITEM(item)->event;
  g_autofree char *time =
      self->is_wide ? format_date_and_time(event) : kl_time_axis_format(event->time_us, 1);
  g_autofree char *text = g_strdelimit(g_strdup(event->text), "\t\r\n", ' ');
  kl_parts_set_text(self->time, time);
  kl_parts_set_text(self->position, event->position);
  gtk_widget_set_visible(GTK_WIDGET(self->position), self->is_wide || event->position[0] != '\0');
  kl_parts_set_text(self->text, text);
  describe_origin(self, event->origin);

  const char *status = kl_status_name(event->status);
  if (!g_str_equal(gtk_label_get_text(self->status), status)) {
    gtk_label_set_text(self->status, status);
    gtk_image_set_from_icon_name(self->icon, kl_event_style_get_icon(event->status));
    kl_parts_set_name(self->icon, status);
    kl_event_style_apply(GTK_WIDGET(self), event->status);
  }
}

static void refresh(KlLiveRow *row, gpointer data, KlRunModel *model) {
  KlEventRow *self = KL_EVENT_ROW(row);
  const KlEventItem *item = data;
  g_autofree char *text = item->repeats > 1 ? g_strdup_printf("×%u", item->repeats) : NULL;
  kl_parts_show_text(self->repeats, text);
  bool is_dark = self->is_dark && kl_status_get_info(item->event->status)->blinks;
  kl_parts_set_class(GTK_WIDGET(self), "kl-new", item->is_new);
  kl_parts_set_class(GTK_WIDGET(self), "kl-lit", item->is_new && !is_dark);
  gtk_widget_set_visible(self->acknowledge_button, item->is_new);
  uint64_t shown =
      kl_run_model_is_in_past(model) ? kl_run_model_get_report(model)->moment.cycle : KL_ALL_CYCLES;
  kl_parts_set_class(GTK_WIDGET(self), "kl-future", item->event->cycle > shown);
  kl_parts_set_class(GTK_WIDGET(self), "kl-now", item->event->cycle == shown);
}

void kl_event_row_update(KlEventRow *self, bool is_wide, bool is_dark) {
  gpointer item = kl_live_row_get_item(self);
  if (item == NULL)
    return;
  if (is_wide != self->is_wide) {
    self->is_wide = is_wide;
    gtk_widget_set_visible(GTK_WIDGET(self->status), is_wide);
    gtk_widget_set_visible(GTK_WIDGET(self->origin), is_wide);
    gtk_label_set_width_chars(self->position, is_wide ? POSITION_CHARS : -1);
    describe(KL_LIVE_ROW(self), item);
  }
  self->is_dark = is_dark;
  refresh(KL_LIVE_ROW(self), item, kl_live_row_get_model(self));
}

static void on_acknowledge_clicked(KlEventRow *self) {
  uint64_t row = KL_EVENT_ITEM(kl_live_row_get_item(self))->row;
  kl_run_model_acknowledge(kl_live_row_get_model(self), &row, 1);
}

static void on_origin_clicked(KlEventRow *self) {
  KlOrigin origin = KL_EVENT_ITEM(kl_live_row_get_item(self))->event->origin;
  gtk_widget_activate_action(GTK_WIDGET(self), "events.show-origin", "(^ayi)",
                             kl_source_get_path(origin.source), kl_origin_get_start(origin).line);
}

/* With Ctrl or Shift, a click only selects. The row's buttons keep their clicks to themselves. */
static void on_clicked(KlEventRow *self, int presses, double x, double y,
                       GtkEventController *click) {
  const KlEventItem *item = kl_live_row_get_item(self);
  GdkModifierType keys = gtk_event_controller_get_current_event_state(click);
  if (item != NULL && presses == 1 && (keys & (GDK_CONTROL_MASK | GDK_SHIFT_MASK)) == 0)
    gtk_widget_activate_action(GTK_WIDGET(self), "events.visit", "t", item->row);
}

static gboolean on_query_tooltip(KlEventRow *self, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip) {
  const KlEventItem *item = kl_live_row_get_item(self);
  if (item == NULL)
    return FALSE;
  g_autofree char *time = format_date_and_time(item->event);
  g_autofree char *text =
      g_strdup_printf("%s  %s\n%s", time, kl_status_name(item->event->status), item->event->text);
  gtk_tooltip_set_text(tooltip, text);
  return TRUE;
}

static void kl_event_row_class_init(KlEventRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_LIVE_ROW_CLASS(klass)->describe = describe;
  KL_LIVE_ROW_CLASS(klass)->refresh = refresh;
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-event-row"));
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, time);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, acknowledge_button);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, icon);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, status);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, position);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, text);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, repeats);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, origin);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, origin_button);
  gtk_widget_class_bind_template_callback(widget_class, on_acknowledge_clicked);
  gtk_widget_class_bind_template_callback(widget_class, on_origin_clicked);
  gtk_widget_class_bind_template_callback(widget_class, on_query_tooltip);
}

static void kl_event_row_init(KlEventRow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  GtkGesture *click = gtk_gesture_click_new();
  g_signal_connect_swapped(click, "released", G_CALLBACK(on_clicked), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
}
