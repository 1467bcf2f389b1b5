#include "ui/window/kl-latin-keys.h"

#include <gtk/gtk.h>
#include <stdbool.h>

typedef struct {
  guint key;
  GdkModifierType modifiers;
} Chord;

/* The Latin letter on the same key, or 0. */
static guint find_latin(guint key) {
  static const char russian[] = "фисвуапршолдьтщзйкыегмцчня"; /* from a to z */
  gunichar letter = g_unichar_tolower(gdk_keyval_to_unicode(key));
  const char *found = letter != 0 ? g_utf8_strchr(russian, -1, letter) : NULL;
  return found != NULL ? GDK_KEY_a + (guint)g_utf8_pointer_to_offset(russian, found) : 0;
}

static bool matches(GtkShortcutTrigger *trigger, Chord chord) {
  if (GTK_IS_ALTERNATIVE_TRIGGER(trigger))
    return matches(gtk_alternative_trigger_get_first(GTK_ALTERNATIVE_TRIGGER(trigger)), chord) ||
           matches(gtk_alternative_trigger_get_second(GTK_ALTERNATIVE_TRIGGER(trigger)), chord);
  return GTK_IS_KEYVAL_TRIGGER(trigger) &&
         gtk_keyval_trigger_get_keyval(GTK_KEYVAL_TRIGGER(trigger)) == chord.key &&
         gtk_keyval_trigger_get_modifiers(GTK_KEYVAL_TRIGGER(trigger)) == chord.modifiers;
}

static bool try_shortcuts(GtkWidget *widget, GListModel *shortcuts, Chord chord) {
  for (guint i = 0; i < g_list_model_get_n_items(shortcuts); i++) {
    g_autoptr(GtkShortcut) shortcut = g_list_model_get_item(shortcuts, i);
    if (matches(gtk_shortcut_get_trigger(shortcut), chord) &&
        gtk_shortcut_action_activate(gtk_shortcut_get_action(shortcut),
                                     GTK_SHORTCUT_ACTION_EXCLUSIVE, widget,
                                     gtk_shortcut_get_arguments(shortcut)))
      return true;
  }
  return false;
}

static bool try_widget(GtkWidget *widget, GtkPropagationPhase phase, Chord chord) {
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_SHORTCUT_CONTROLLER(controller) &&
        gtk_event_controller_get_propagation_phase(controller) == phase &&
        try_shortcuts(widget, G_LIST_MODEL(controller), chord))
      return true;
  }
  return false;
}

/* Comes last, for a key that nothing has taken, and offers its Latin twin in GTK's own order. */
static gboolean on_key(GtkWidget *native, guint key, guint code, GdkModifierType state) {
  Chord chord = { find_latin(key), state & gtk_accelerator_get_default_mod_mask() };
  if (chord.key == 0 || (chord.modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) == 0)
    return GDK_EVENT_PROPAGATE;
  GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(native));
  if (focus == NULL || !gtk_widget_is_ancestor(focus, native))
    focus = native;
  g_autoptr(GPtrArray) chain = g_ptr_array_new_with_free_func(g_object_unref);
  for (; focus != gtk_widget_get_parent(native); focus = gtk_widget_get_parent(focus))
    if (gtk_widget_is_sensitive(focus))
      g_ptr_array_add(chain, g_object_ref(focus));
  for (guint i = chain->len; i-- > 0;)
    if (try_widget(chain->pdata[i], GTK_PHASE_CAPTURE, chord))
      return GDK_EVENT_STOP;
  for (guint i = 0; i < chain->len; i++)
    if (try_widget(chain->pdata[i], GTK_PHASE_BUBBLE, chord))
      return GDK_EVENT_STOP;
  return GDK_EVENT_PROPAGATE;
}

static void listen_in(void *native) {
  if (native == NULL || g_object_get_data(native, "kl-latin-keys") != NULL)
    return;
  GtkEventController *keys = gtk_event_controller_key_new();
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), native);
  gtk_widget_add_controller(native, keys);
  g_object_set_data(native, "kl-latin-keys", keys);
}

/* A popover's keys never reach its window. */
static void on_focus_moved(GtkWindow *window) {
  GtkWidget *focus = gtk_window_get_focus(window);
  listen_in(focus != NULL ? gtk_widget_get_native(focus) : NULL);
}

static void on_windows_changed(GListModel *windows, guint at, guint removed, guint added) {
  for (guint i = at; i < at + added; i++) {
    g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
    listen_in(window);
    g_signal_connect(window, "notify::focus-widget", G_CALLBACK(on_focus_moved), NULL);
  }
}

void kl_latin_keys_install(void) {
  g_signal_connect(gtk_window_get_toplevels(), "items-changed", G_CALLBACK(on_windows_changed),
                   NULL);
}
