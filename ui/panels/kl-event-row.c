#include "ui/panels/kl-event-row.h"

#include "engine/base/time.h"
#include "ui/model/kl-axis.h"
#include "ui/panels/kl-parts.h"

struct _KlEventRow {
  KlLiveRow parent_instance;
  GtkLabel *time, *status, *position, *text, *repeats, *origin;
  GtkWidget *origin_button;
};

G_DEFINE_FINAL_TYPE(KlEventRow, kl_event_row, KL_TYPE_LIVE_ROW)

/* The theme's nearest to the colours of the dictionary of statuses. */
static const char *get_status_class(KlStatus status) {
  switch (status) {
  case KL_STATUS_NEW_ALARM:
  case KL_STATUS_ALARM:
    return "error";
  case KL_STATUS_NEW_WARNING:
  case KL_STATUS_WARNING:
    return "warning";
  case KL_STATUS_NEW_NORMAL:
  case KL_STATUS_NORMAL:
    return "success";
  case KL_STATUS_NEW_DIAGNOSTIC:
  case KL_STATUS_DIAGNOSTIC:
    return "accent";
  case KL_STATUS_SETTING:
    return "kl-setting";
  case KL_STATUS_USER:
    return "kl-user";
  default:
    return "dim-label";
  }
}

static void describe(KlLiveRow *row, gpointer item) {
  KlEventRow *self = KL_EVENT_ROW(row);
  const KlEvent *event = KL_EVENT_ITEM(item)->event;
  g_autofree char *time = kl_time_axis_format(event->time_us, 1);
  g_autofree char *text = g_strdelimit(g_strdup(event->text), "\t\r\n", ' ');
  kl_parts_set_text(self->time, time);
  kl_parts_set_text(self->status, kl_status_name(event->status));
  gtk_widget_set_css_classes(
      GTK_WIDGET(self->status),
      (const char *[]){ "kl-status", get_status_class(event->status), NULL });
  kl_parts_show_text(self->position, event->position);
  kl_parts_set_text(self->text, text);

  g_autofree char *origin = event->origin.source != NULL ? kl_origin_describe(event->origin) : NULL;
  kl_parts_show_text(self->origin, origin);
  gtk_widget_set_visible(self->origin_button, origin != NULL);
}

static void refresh(KlLiveRow *row, gpointer item, KlRunModel *model) {
  uint32_t repeats = KL_EVENT_ITEM(item)->repeats;
  g_autofree char *text = repeats > 1 ? g_strdup_printf("×%u", repeats) : NULL;
  kl_parts_show_text(KL_EVENT_ROW(row)->repeats, text);
}

static void on_origin_clicked(KlEventRow *self) {
  KlOrigin origin = KL_EVENT_ITEM(kl_live_row_get_item(self))->event->origin;
  gtk_widget_activate_action(GTK_WIDGET(self), "events.show-origin", "(^ayi)",
                             kl_source_get_path(origin.source), kl_origin_get_start(origin).line);
}

static gboolean on_query_tooltip(KlEventRow *self, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip) {
  const KlEventItem *item = kl_live_row_get_item(self);
  if (item == NULL)
    return FALSE;
  g_autofree char *time = g_strdelimit(kl_time_format(item->event->time_us), "T", ' ');
  g_autofree char *text = g_strdup_printf("%s\n%s", time, item->event->text);
  gtk_tooltip_set_text(tooltip, text);
  return TRUE;
}

static void kl_event_row_class_init(KlEventRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_LIVE_ROW_CLASS(klass)->describe = describe;
  KL_LIVE_ROW_CLASS(klass)->refresh = refresh;
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-event-row"));
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, time);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, status);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, position);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, text);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, repeats);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, origin);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, origin_button);
  gtk_widget_class_bind_template_callback(widget_class, on_origin_clicked);
  gtk_widget_class_bind_template_callback(widget_class, on_query_tooltip);
}

static void kl_event_row_init(KlEventRow *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
