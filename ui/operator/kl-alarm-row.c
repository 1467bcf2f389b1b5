#include "ui/operator/kl-alarm-row.h"

#include "ui/model/kl-axis.h"
#include "ui/operator/kl-priority-mark.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { TIME_CHARS = 8, POSITION_CHARS = 9, MOST_ROWS = 200 };

struct _KlAlarmRow {
  GtkBox parent_instance;
  GtkWidget *mark, *button;
  GtkLabel *time, *position, *text, *state;
  KlStation *station;
  char *key;
};

G_DEFINE_FINAL_TYPE(KlAlarmRow, kl_alarm_row, GTK_TYPE_BOX)

static void on_clicked(KlAlarmRow *self) {
  g_autofree char *key = g_strdup(self->key);
  kl_station_acknowledge(self->station, key);
}

static const char *describe_state(const KlStationAlarm *alarm) {
  if (!alarm->is_active)
    return C_("alarm", "Ended");
  return alarm->is_new ? NULL : C_("alarm", "Acknowledged");
}

void kl_alarm_row_show(KlAlarmRow *self, KlStation *station, const KlStationAlarm *alarm) {
  static const char *const classes[] = { [KL_PRIORITY_DIAGNOSTIC] = "kl-new-diagnostic",
                                         [KL_PRIORITY_WARNING] = "kl-new-warning",
                                         [KL_PRIORITY_ALARM] = "kl-new-alarm" };
  const KlStationAlarm none = { .position = (char *)"", .text = _("No alarms"), .is_active = true };
  const KlStationAlarm *shown = alarm != NULL ? alarm : &none;
  g_autofree char *time =
      shown->time_us != 0 ? kl_time_axis_format(shown->time_us, G_USEC_PER_SEC) : g_strdup("");
  self->station = station;
  g_free(self->key);
  self->key = g_strdup(shown->key);
  kl_priority_mark_show(self->mark, shown->priority,
                        shown->is_active && !(shown->is_new && kl_station_is_blink_off(station)));
  kl_parts_set_text(self->time, time);
  kl_parts_set_text(self->position, shown->position);
  kl_parts_set_text(self->text, shown->text);
  kl_parts_set_tooltip(self->text, alarm != NULL ? alarm->text : NULL);
  kl_parts_show_text(self->state, alarm != NULL ? describe_state(alarm) : NULL);
  gtk_widget_set_visible(self->mark, alarm != NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->time), alarm != NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->position), alarm != NULL);
  gtk_widget_set_visible(self->button, shown->is_new);
  kl_parts_set_class(GTK_WIDGET(self->text), "dim-label", alarm == NULL);
  for (KlPriority priority = KL_PRIORITY_DIAGNOSTIC; priority <= KL_PRIORITY_ALARM; priority++)
    kl_parts_set_class(GTK_WIDGET(self), classes[priority],
                       shown->is_new && shown->priority == priority);
}

guint kl_alarm_rows_fill(GtkBox *box, KlStation *station) {
  const GArray *alarms = kl_station_get_alarms(station);
  GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(box));
  for (guint i = 0; i < MIN(alarms->len, MOST_ROWS); i++) {
    if (row == NULL) {
      row = g_object_new(KL_TYPE_ALARM_ROW, NULL);
      gtk_box_append(box, row);
    }
    gtk_widget_show(row);
    kl_alarm_row_show(KL_ALARM_ROW(row), station, &g_array_index(alarms, KlStationAlarm, i));
    row = gtk_widget_get_next_sibling(row);
  }
  for (; row != NULL; row = gtk_widget_get_next_sibling(row))
    gtk_widget_hide(row);
  return alarms->len - MIN(alarms->len, MOST_ROWS);
}

static void kl_alarm_row_finalize(GObject *object) {
  g_free(KL_ALARM_ROW(object)->key);
  G_OBJECT_CLASS(kl_alarm_row_parent_class)->finalize(object);
}

static void kl_alarm_row_class_init(KlAlarmRowClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_alarm_row_finalize;
}

static GtkLabel *add_label(KlAlarmRow *self, const char *classes, int chars) {
  GtkLabel *label = GTK_LABEL(kl_parts_new_label("", classes));
  gtk_label_set_width_chars(label, chars);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(label));
  return label;
}

static void kl_alarm_row_init(KlAlarmRow *self) {
  gtk_widget_add_css_class(GTK_WIDGET(self), "kl-alarm-row");
  gtk_box_set_spacing(GTK_BOX(self), 10);
  self->mark = kl_priority_mark_new();
  gtk_box_append(GTK_BOX(self), self->mark);
  self->time = add_label(self, "numeric", TIME_CHARS);
  self->position = add_label(self, "kl-name", POSITION_CHARS);
  self->text = add_label(self, "kl-alarm-text", -1);
  g_object_set(self->text, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  self->state = add_label(self, "dim-label", -1);
  self->button = gtk_button_new_with_label(_("Acknowledge"));
  gtk_widget_set_valign(self->button, GTK_ALIGN_CENTER);
  g_signal_connect_swapped(self->button, "clicked", G_CALLBACK(on_clicked), self);
  gtk_box_append(GTK_BOX(self), self->button);
}
