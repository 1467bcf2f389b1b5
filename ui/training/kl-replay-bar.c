#include "ui/training/kl-replay-bar.h"

#include "engine/base/time.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { MARK_WIDTH = 3, MARK_HEIGHT = 8, MARK_GAP = 3, PAGE_SECONDS = 10 };

static const int speeds[] = { 1, 2, 5, 10, 30 };

struct _KlReplayBar {
  AdwBin parent_instance;
  KlReplayer *replayer;
  GtkButton *play;
  GtkRange *scale; /* in seconds */
  GtkLabel *clock, *plant_clock;
};

G_DEFINE_FINAL_TYPE(KlReplayBar, kl_replay_bar, ADW_TYPE_BIN)

static double to_seconds(int64_t time_us) { return (double)time_us / G_USEC_PER_SEC; }

/* What befell the trainee is above the track, and what they did is below. */
static void draw_marks(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  static const GdkRGBA COLOURS[] = { [KL_TONE_WARNING] = { 0.9F, 0.65F, 0.04F, 1 },
                                     [KL_TONE_ALARM] = { 0.88F, 0.11F, 0.14F, 1 },
                                     [KL_TONE_TROUBLE] = { 0.64F, 0.3F, 0.76F, 1 },
                                     [KL_TONE_TRAINEE] = { 0.21F, 0.52F, 0.89F, 1 } };
  KlReplayBar *self = data;
  const GPtrArray *log = kl_replayer_get_attempt(self->replayer)->standing->log;
  int64_t length_us = MAX(kl_replayer_get_length(self->replayer), 1);
  GdkRectangle track;
  double x = 0, y = 0;
  gtk_range_get_range_rect(self->scale, &track);
  gtk_widget_translate_coordinates(GTK_WIDGET(self->scale), GTK_WIDGET(area), track.x, track.y, &x,
                                   &y);
  for (KlEntryTone tone = KL_TONE_WARNING; tone <= KL_TONE_TRAINEE; tone++) {
    double top = tone == KL_TONE_TRAINEE ? y + track.height + MARK_GAP : y - MARK_GAP - MARK_HEIGHT;
    for (guint i = 0; i < log->len; i++) {
      const KlLogEntry *entry = log->pdata[i];
      double share = (double)entry->time_us / (double)length_us;
      if (kl_log_entry_get_tone(entry) == tone && share <= 1)
        cairo_rectangle(cr, round(x + share * track.width - MARK_WIDTH / 2.0), top, MARK_WIDTH,
                        MARK_HEIGHT);
    }
    gdk_cairo_set_source_rgba(cr, &COLOURS[tone]);
    cairo_fill(cr);
  }
}

/* The trend and the events go by it, and not by the attempt's time. */
static void show_plant_clock(KlReplayBar *self) {
  const KlReport *report = kl_run_model_get_report(kl_replayer_get_run(self->replayer));
  g_autoptr(GDateTime) now = kl_replayer_is_ready(self->replayer)
                                 ? kl_time_to_local(kl_image_header(report->image)->now_us)
                                 : NULL;
  g_autofree char *time = now != NULL ? g_date_time_format(now, "%H:%M:%S") : NULL;
  g_autofree char *text = time != NULL ? g_strdup_printf(_("plant clock %s"), time) : NULL;
  kl_parts_show_text(self->plant_clock, text);
}

static void refresh(KlReplayBar *self) {
  int64_t position_us = kl_replayer_get_position(self->replayer);
  int64_t length_us = kl_replayer_get_length(self->replayer);
  bool is_playing = kl_replayer_is_playing(self->replayer);
  const char *icon = is_playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic";
  if (g_strcmp0(icon, gtk_button_get_icon_name(self->play)) != 0) {
    gtk_button_set_icon_name(self->play, icon);
    kl_parts_describe(self->play, is_playing ? _("Pause the Replay") : _("Play the Replay"));
  }
  gtk_adjustment_configure(gtk_range_get_adjustment(self->scale), to_seconds(position_us), 0,
                           to_seconds(length_us), 1, PAGE_SECONDS, 0);
  g_autofree char *position = kl_clock_format(position_us), *length = kl_clock_format(length_us);
  g_autofree char *text = g_strdup_printf("%s / %s", position, length);
  kl_parts_set_text(self->clock, text);
  gtk_widget_set_sensitive(GTK_WIDGET(self), kl_replayer_is_ready(self->replayer));
}

static void on_play(KlReplayBar *self) {
  kl_replayer_set_playing(self->replayer, !kl_replayer_is_playing(self->replayer));
}

static gboolean on_change_value(KlReplayBar *self, GtkScrollType how, double seconds) {
  kl_replayer_go_to(self->replayer, llround(seconds * G_USEC_PER_SEC));
  return GDK_EVENT_STOP;
}

static void on_speed_changed(GtkDropDown *chooser, GParamSpec *property, KlReplayer *replayer) {
  kl_replayer_set_speed(replayer, speeds[gtk_drop_down_get_selected(chooser)]);
}

static GtkWidget *new_speed_chooser(KlReplayer *replayer) {
  GtkStringList *names = gtk_string_list_new(NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++)
    gtk_string_list_take(names, g_strdup_printf("%d×", speeds[i]));
  GtkWidget *chooser = gtk_drop_down_new(G_LIST_MODEL(names), NULL);
  kl_parts_describe(chooser, _("Speed of the Replay"));
  g_signal_connect_object(chooser, "notify::selected", G_CALLBACK(on_speed_changed), replayer, 0);
  return chooser;
}

static GtkWidget *new_timeline(KlReplayBar *self) {
  self->scale = GTK_RANGE(gtk_scale_new(GTK_ORIENTATION_HORIZONTAL, NULL));
  kl_parts_set_name(self->scale, _("Timeline"));
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->scale),
                              _("Above: incidents, alarms and warnings. Below: the trainee’s "
                                "actions."));
  g_signal_connect_swapped(self->scale, "change-value", G_CALLBACK(on_change_value), self);
  GtkWidget *marks = g_object_new(GTK_TYPE_DRAWING_AREA, "can-target", FALSE, NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(marks), draw_marks, self, NULL);
  kl_parts_listen(self->replayer, marks, G_CALLBACK(gtk_widget_queue_draw), "loaded", NULL);
  GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", self->scale, "hexpand", TRUE, NULL);
  gtk_overlay_add_overlay(GTK_OVERLAY(overlay), marks);
  return overlay;
}

GtkWidget *kl_replay_bar_new(KlReplayer *replayer) {
  KlReplayBar *self = g_object_new(KL_TYPE_REPLAY_BAR, NULL);
  self->replayer = g_object_ref(replayer);
  GtkBox *box = GTK_BOX(kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 8, "kl-replay-bar"));
  gtk_box_append(box, GTK_WIDGET(self->play));
  gtk_box_append(box, new_speed_chooser(replayer));
  gtk_box_append(box, new_timeline(self));
  GtkWidget *clocks = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(clocks), GTK_WIDGET(self->clock));
  gtk_box_append(GTK_BOX(clocks), GTK_WIDGET(self->plant_clock));
  gtk_box_append(box, clocks);
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(box));
  kl_parts_listen(replayer, self, G_CALLBACK(refresh), "loaded", "moved", NULL);
  kl_parts_listen(kl_replayer_get_run(replayer), self, G_CALLBACK(show_plant_clock), "updated",
                  NULL);
  refresh(self);
  return GTK_WIDGET(self);
}

static void kl_replay_bar_finalize(GObject *object) {
  g_object_unref(KL_REPLAY_BAR(object)->replayer);
  G_OBJECT_CLASS(kl_replay_bar_parent_class)->finalize(object);
}

static void kl_replay_bar_class_init(KlReplayBarClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_replay_bar_finalize;
}

static void kl_replay_bar_init(KlReplayBar *self) {
  self->play = GTK_BUTTON(gtk_button_new());
  self->clock = GTK_LABEL(kl_parts_new_label("", "heading numeric"));
  self->plant_clock = GTK_LABEL(kl_parts_new_label("", "caption dim-label numeric"));
  g_signal_connect_swapped(self->play, "clicked", G_CALLBACK(on_play), self);
}
