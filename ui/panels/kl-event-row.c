#include "ui/panels/kl-event-row.h"

#include "engine/base/time.h"
#include "ui/model/kl-axis.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlEventRow {
  KlLiveRow parent_instance;
  GtkLabel *time, *status, *position, *text, *repeats, *origin;
  GtkImage *icon;
  GtkWidget *badge, *origin_button;
};

G_DEFINE_FINAL_TYPE(KlEventRow, kl_event_row, KL_TYPE_LIVE_ROW)

typedef struct {
  const char *icon, *css_class;
} Look;

/* The colours are the theme's nearest to those of the dictionary of statuses. */
static Look get_look(KlStatus status) {
  switch (status) {
  case KL_STATUS_NEW_ALARM:
  case KL_STATUS_ALARM:
    return (Look){ "dialog-error-symbolic", "error" };
  case KL_STATUS_NEW_WARNING:
  case KL_STATUS_WARNING:
    return (Look){ "dialog-warning-symbolic", "warning" };
  case KL_STATUS_NEW_NORMAL:
  case KL_STATUS_NORMAL:
    return (Look){ "object-select-symbolic", "success" };
  case KL_STATUS_NEW_DIAGNOSTIC:
  case KL_STATUS_DIAGNOSTIC:
    return (Look){ "dialog-warning-symbolic", "accent" };
  case KL_STATUS_SETTING:
    return (Look){ "emblem-system-symbolic", "kl-setting" };
  case KL_STATUS_USER:
    return (Look){ "user-available-symbolic", "kl-user" };
  default:
    return (Look){ "dialog-information-symbolic", "dim-label" };
  }
}

static void describe_origin(KlEventRow *self, KlOrigin origin) {
  g_autofree char *place = origin.source != NULL ? kl_origin_describe(origin) : g_strdup("");
  g_autofree char *action = g_strdup_printf(_("Go to %s"), place);
  kl_parts_set_text(self->origin, place);
  kl_parts_describe(self->origin_button, action);
  gtk_widget_set_visible(self->origin_button, origin.source != NULL);
}

static void describe(KlLiveRow *row, gpointer item) {
  KlEventRow *self = KL_EVENT_ROW(row);
  const KlEvent *event = KL_EVENT_ITEM(item)->event;
  g_autofree char *time = kl_time_axis_format(event->time_us, 1);
  g_autofree char *text = g_strdelimit(g_strdup(event->text), "\t\r\n", ' ');
  kl_parts_set_text(self->time, time);
  kl_parts_show_text(self->position, event->position);
  kl_parts_set_text(self->text, text);
  describe_origin(self, event->origin);

  const char *status = kl_status_name(event->status);
  if (!g_str_equal(gtk_label_get_text(self->status), status)) {
    Look look = get_look(event->status);
    gtk_label_set_text(self->status, status);
    gtk_image_set_from_icon_name(self->icon, look.icon);
    kl_parts_set_name(self->icon, status);
    gtk_widget_set_css_classes(self->badge, (const char *[]){ look.css_class, NULL });
  }
}

void kl_event_row_set_wide(KlEventRow *self, bool is_wide) {
  gtk_widget_set_visible(GTK_WIDGET(self->status), is_wide);
  gtk_widget_set_visible(GTK_WIDGET(self->origin), is_wide);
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
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, badge);
  gtk_widget_class_bind_template_child(widget_class, KlEventRow, icon);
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
