#include "ui/operator/kl-alarm-banner.h"

#include "engine/base/image.h"
#include "ui/model/kl-axis.h"
#include "ui/operator/kl-alarm-row.h"
#include "ui/panels/kl-event-sounds.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlAlarmBanner {
  GtkBox parent_instance;
  KlAlarmRow *row;
  GtkWidget *all_button, *start_button;
  GtkToggleButton *mute;
  GtkLabel *state, *clock;
  KlStation *station;
  KlEventSounds *sounds;
};

G_DEFINE_FINAL_TYPE(KlAlarmBanner, kl_alarm_banner, GTK_TYPE_BOX)

/* NULL while all goes as in a real plant. */
static char *describe_run(KlRunModel *model) {
  if (!kl_run_model_is_started(model))
    return g_strdup(_("The plant is not running"));
  if (kl_run_model_get_state(model) == KL_RUN_FAULT)
    return g_strdup(_("The controller has stopped"));
  if (kl_run_model_is_in_past(model))
    return g_strdup(_("Showing the past"));
  if (kl_run_model_get_state(model) != KL_RUN_RUNNING)
    return g_strdup(_("Time is frozen"));
  double speed = kl_run_model_get_speed(model);
  if (speed == 1)
    return NULL;
  return speed > 0 ? g_strdup_printf("%g×", speed) : g_strdup(_("Flat out"));
}

static void refresh(KlAlarmBanner *self) {
  KlRunModel *model = kl_station_get_model(self->station);
  const GArray *alarms = kl_station_get_alarms(self->station);
  const uint8_t *image = kl_station_get_image(self->station);
  g_autofree char *state = describe_run(model);
  g_autofree char *time =
      image != NULL ? kl_time_axis_format(kl_image_header(image)->now_us, G_USEC_PER_SEC) : NULL;
  const KlStationAlarm *first = alarms->len > 0 ? &g_array_index(alarms, KlStationAlarm, 0) : NULL;
  kl_alarm_row_show(self->row, self->station, first);
  gtk_widget_set_child_visible(GTK_WIDGET(self->row), image != NULL);
  gtk_widget_set_sensitive(
      self->all_button,
      (first != NULL && first->is_new) ||
          (image != NULL && kl_event_list_count_new(kl_station_get_new_events(self->station)) > 0));
  kl_event_sounds_set_least(self->sounds, kl_station_get_lamp_sound(self->station));
  kl_parts_show_text(self->state, state);
  kl_parts_show_text(self->clock, time);
  gtk_widget_set_visible(self->start_button, !kl_run_model_is_started(model));
}

static void on_all_clicked(KlAlarmBanner *self) { kl_station_acknowledge_all(self->station); }

void kl_alarm_banner_set_station(KlAlarmBanner *self, KlStation *station) {
  KlRunModel *model = kl_station_get_model(station);
  self->station = g_object_ref(station);
  self->sounds = kl_event_sounds_new_for_list(model, kl_station_get_new_events(station));
  kl_event_sounds_set_button(self->sounds, self->mute);
  kl_parts_listen(station, self, G_CALLBACK(refresh), "changed", NULL);
  refresh(self);
}

KlSoundClass kl_alarm_banner_get_sound(KlAlarmBanner *self) {
  return kl_event_sounds_get_class(self->sounds);
}

static void kl_alarm_banner_dispose(GObject *object) {
  KlAlarmBanner *self = KL_ALARM_BANNER(object);
  if (self->station != NULL)
    g_signal_handlers_disconnect_by_data(self->station, self);
  g_clear_object(&self->sounds);
  G_OBJECT_CLASS(kl_alarm_banner_parent_class)->dispose(object);
  g_clear_object(&self->station);
}

static void kl_alarm_banner_class_init(KlAlarmBannerClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_alarm_banner_dispose;
  g_type_ensure(KL_TYPE_ALARM_ROW);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/operator/kl-alarm-banner.ui");
  gtk_widget_class_bind_template_child(widget_class, KlAlarmBanner, row);
  gtk_widget_class_bind_template_child(widget_class, KlAlarmBanner, all_button);
  gtk_widget_class_bind_template_child(widget_class, KlAlarmBanner, start_button);
  gtk_widget_class_bind_template_child(widget_class, KlAlarmBanner, mute);
  gtk_widget_class_bind_template_child(widget_class, KlAlarmBanner, state);
  gtk_widget_class_bind_template_child(widget_class, KlAlarmBanner, clock);
  gtk_widget_class_bind_template_callback(widget_class, on_all_clicked);
}

static void kl_alarm_banner_init(KlAlarmBanner *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
