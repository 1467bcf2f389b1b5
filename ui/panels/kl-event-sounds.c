#include "ui/panels/kl-event-sounds.h"

#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>
#include <gsound.h>

enum { PAUSE_MS = 1500 };

struct _KlEventSounds {
  GObject parent_instance;
  KlRunModel *model;
  KlEventList *events;
  GSoundContext *context; /* NULL until the first sound */
  bool is_muted;
  char *problem;
  char *failed_path; /* is not tried again in this run */
  KlSoundClass least, sounding;
  GCancellable *tone, *file; /* of what was started last */
  guint repeat_source;
};

G_DEFINE_FINAL_TYPE(KlEventSounds, kl_event_sounds, G_TYPE_OBJECT)

KlSoundClass kl_event_sounds_get_class(KlEventSounds *self) { return self->sounding; }
const char *kl_event_sounds_get_problem(KlEventSounds *self) { return self->problem; }

static void set_problem(KlEventSounds *self, const GError *error) {
  g_free(self->problem);
  self->problem = error != NULL ? g_strdup(error->message) : NULL;
  g_signal_emit_by_name(self, "changed");
}

static void silence(GCancellable **playing) {
  g_cancellable_cancel(*playing);
  g_clear_object(playing);
}

typedef struct {
  GWeakRef owner;
  GCancellable *cancellable;
  char *path; /* NULL for a tone */
} Playing;

static void play_tone(gpointer data);

/* A tone that fails is not repeated, so a machine with no audio device is left in peace. */
static void on_played(GObject *context, GAsyncResult *result, gpointer data) {
  g_autofree Playing *playing = data;
  g_autoptr(KlEventSounds) self = g_weak_ref_get(&playing->owner);
  g_autoptr(GCancellable) cancellable = playing->cancellable;
  g_autofree char *path = playing->path;
  g_weak_ref_clear(&playing->owner);
  g_autoptr(GError) error = NULL;
  gsound_context_play_full_finish(GSOUND_CONTEXT(context), result, &error);
  if (self == NULL || g_cancellable_is_cancelled(cancellable))
    return;
  set_problem(self, error);
  if (path == NULL && error == NULL) {
    self->repeat_source = g_timeout_add_once(PAUSE_MS, play_tone, self);
  } else if (path != NULL && error != NULL) {
    g_free(self->failed_path);
    self->failed_path = g_steal_pointer(&path);
  }
}

static void play(KlEventSounds *self, GCancellable **slot, const char *attribute,
                 const char *value) {
  silence(slot);
  g_autoptr(GError) error = NULL;
  if (self->context == NULL)
    self->context = gsound_context_new(NULL, &error);
  if (self->context == NULL) {
    set_problem(self, error);
    return;
  }
  *slot = g_cancellable_new();
  Playing *playing = g_new0(Playing, 1);
  g_weak_ref_init(&playing->owner, self);
  playing->cancellable = g_object_ref(*slot);
  playing->path = slot == &self->file ? g_strdup(value) : NULL;
  gsound_context_play_full(self->context, *slot, on_played, playing, attribute, value, NULL);
}

static void play_tone(gpointer data) {
  /* From the freedesktop.org sound theme, where "dialog-error" is the warning's sound again. */
  static const char *const tones[] = { [KL_SOUND_DIAGNOSTIC] = "dialog-information",
                                       [KL_SOUND_WARNING] = "dialog-warning",
                                       [KL_SOUND_ALARM] = "alarm-clock-elapsed" };
  KlEventSounds *self = data;
  self->repeat_source = 0;
  play(self, &self->tone, GSOUND_ATTR_EVENT_ID, tones[self->sounding]);
}

static bool is_audible(KlEventSounds *self) {
  return !self->is_muted && kl_run_model_is_started(self->model) &&
         !kl_run_model_is_in_past(self->model) && !kl_event_list_has_operator(self->events);
}

static void on_sound(KlEventSounds *self, const char *path) {
  if (is_audible(self) && g_strcmp0(path, self->failed_path) != 0)
    play(self, &self->file, GSOUND_ATTR_MEDIA_FILENAME, path);
}

static void update(KlEventSounds *self) {
  KlSoundClass wanted = kl_event_list_get_sound(self->events);
  wanted = MAX(wanted, self->least);
  if (!is_audible(self)) {
    wanted = KL_SOUND_NONE;
    silence(&self->file);
    g_clear_pointer(&self->failed_path, g_free);
  }
  if (wanted == self->sounding)
    return;
  self->sounding = wanted;
  silence(&self->tone);
  g_clear_handle_id(&self->repeat_source, g_source_remove);
  if (wanted != KL_SOUND_NONE)
    play_tone(self);
}

void kl_event_sounds_set_muted(KlEventSounds *self, bool is_muted) {
  self->is_muted = is_muted;
  update(self);
}

void kl_event_sounds_set_least(KlEventSounds *self, KlSoundClass least) {
  self->least = least;
  update(self);
}

static void show_button(GtkToggleButton *button, KlEventSounds *self) {
  const char *problem = self->is_muted ? NULL : self->problem;
  g_autofree char *text =
      problem != NULL
          ? g_strdup_printf(_("Cannot play sounds (%s). Is there an audio device?"), problem)
          : g_strdup(_("Mute Sounds"));
  kl_parts_describe(button, text);
  kl_parts_set_class(GTK_WIDGET(button), "warning", problem != NULL);
  gtk_button_set_icon_name(GTK_BUTTON(button), self->is_muted || problem != NULL
                                                   ? "audio-volume-muted-symbolic"
                                                   : "audio-volume-high-symbolic");
}

static void on_toggled(KlEventSounds *self, GtkToggleButton *button) {
  kl_event_sounds_set_muted(self, gtk_toggle_button_get_active(button));
  show_button(button, self);
}

void kl_event_sounds_set_button(KlEventSounds *self, GtkToggleButton *button) {
  kl_parts_listen(button, self, G_CALLBACK(on_toggled), "toggled", NULL);
  kl_parts_listen(self, button, G_CALLBACK(show_button), "changed", NULL);
  on_toggled(self, button);
}

static void kl_event_sounds_finalize(GObject *object) {
  KlEventSounds *self = KL_EVENT_SOUNDS(object);
  silence(&self->tone);
  silence(&self->file);
  g_clear_handle_id(&self->repeat_source, g_source_remove);
  g_clear_object(&self->context);
  g_object_unref(self->events);
  g_object_unref(self->model);
  g_free(self->problem);
  g_free(self->failed_path);
  G_OBJECT_CLASS(kl_event_sounds_parent_class)->finalize(object);
}

static void kl_event_sounds_class_init(KlEventSoundsClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_event_sounds_finalize;
  g_signal_new("changed", KL_TYPE_EVENT_SOUNDS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void kl_event_sounds_init(KlEventSounds *self) {}

KlEventSounds *kl_event_sounds_new(KlRunModel *model) {
  return kl_event_sounds_new_for_list(model, kl_run_model_get_events(model));
}

KlEventSounds *kl_event_sounds_new_for_list(KlRunModel *model, KlEventList *events) {
  KlEventSounds *self = g_object_new(KL_TYPE_EVENT_SOUNDS, NULL);
  self->model = g_object_ref(model);
  self->events = g_object_ref(events);
  kl_parts_listen(model, self, G_CALLBACK(update), "state-changed", NULL);
  kl_parts_listen(events, self, G_CALLBACK(update), "changed", NULL);
  kl_parts_listen(events, self, G_CALLBACK(on_sound), "sound", NULL);
  return self;
}
