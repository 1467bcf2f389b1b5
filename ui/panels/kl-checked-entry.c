#include "ui/panels/kl-checked-entry.h"

#include "ui/panels/kl-parts.h"

struct _KlCheckedEntry {
  GtkEntry parent_instance;
  GtkLabel *problem_label;
  char *resting_text;
  bool is_edited;
  guint hold_source; /* the user has just come here, so the text keeps still for them */
};

enum { PROP_PROBLEM_LABEL = 1 };
enum { HOLD_MS = 3000, WIDEST_CHARS = 13 };

G_DEFINE_FINAL_TYPE(KlCheckedEntry, kl_checked_entry, GTK_TYPE_ENTRY)

static void show_problem(KlCheckedEntry *self, const char *problem) {
  kl_parts_set_class(GTK_WIDGET(self), "error", problem != NULL);
  if (self->problem_label != NULL)
    kl_parts_show_problem(self->problem_label, problem);
}

static void on_changed(KlCheckedEntry *self) {
  self->is_edited = true;
  show_problem(self, NULL);
}

/* A clipped number reads as another one. The entry never narrows, so that it does not flicker. */
static void make_room(GtkEditable *entry, const char *text) {
  int chars = (int)MIN(g_utf8_strlen(text, -1), WIDEST_CHARS);
  if (chars > gtk_editable_get_width_chars(entry))
    gtk_editable_set_width_chars(entry, chars);
}

static void rest(KlCheckedEntry *self) {
  const char *text = self->resting_text != NULL ? self->resting_text : "";
  if (g_str_equal(gtk_editable_get_text(GTK_EDITABLE(self)), text))
    return;
  g_signal_handlers_block_by_func(self, on_changed, NULL);
  gtk_editable_set_text(GTK_EDITABLE(self), text);
  g_signal_handlers_unblock_by_func(self, on_changed, NULL);
}

void kl_checked_entry_cancel(KlCheckedEntry *self) {
  self->is_edited = false;
  g_clear_handle_id(&self->hold_source, g_source_remove);
  show_problem(self, NULL);
  rest(self);
}

void kl_checked_entry_show(KlCheckedEntry *self, const char *text) {
  if (g_strcmp0(self->resting_text, text) != 0) {
    g_free(self->resting_text);
    self->resting_text = g_strdup(text);
    make_room(GTK_EDITABLE(self), text != NULL ? text : "");
  }
  if (!self->is_edited && self->hold_source == 0)
    rest(self);
}

bool kl_checked_entry_submit(KlCheckedEntry *self) {
  g_autofree char *text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self)));
  g_autofree char *problem = NULL;
  if (self->is_edited)
    g_signal_emit_by_name(self, "submit", text, &problem);
  if (problem != NULL)
    show_problem(self, problem);
  else
    kl_checked_entry_cancel(self);
  return problem == NULL;
}

bool kl_checked_entry_submit_focused(GtkWidget *within) {
  GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(within));
  void *entry = focus != NULL ? gtk_widget_get_ancestor(focus, KL_TYPE_CHECKED_ENTRY) : NULL;
  KlCheckedEntry *self = entry;
  if (self == NULL || self->resting_text == NULL || !gtk_widget_is_ancestor(entry, within))
    return true;
  return kl_checked_entry_submit(self);
}

static void on_activate(KlCheckedEntry *self) {
  if (kl_checked_entry_submit(self))
    gtk_editable_select_region(GTK_EDITABLE(self), 0, -1);
}

static void end_hold(gpointer data) {
  KlCheckedEntry *self = data;
  self->hold_source = 0;
  if (!self->is_edited)
    rest(self);
}

/* The hold ends by itself: an entry that merely has the focus must not show a stale value. */
static void on_enter(KlCheckedEntry *self) {
  g_clear_handle_id(&self->hold_source, g_source_remove);
  self->hold_source = g_timeout_add_once(HOLD_MS, end_hold, self);
}

static void on_leave(KlCheckedEntry *self) {
  if (self->resting_text != NULL)
    kl_checked_entry_submit(self);
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, gpointer data) {
  bool was_edited = KL_CHECKED_ENTRY(widget)->is_edited;
  kl_checked_entry_cancel(KL_CHECKED_ENTRY(widget));
  return was_edited;
}

static void kl_checked_entry_set_property(GObject *object, guint id, const GValue *value,
                                          GParamSpec *pspec) {
  g_set_weak_pointer(&KL_CHECKED_ENTRY(object)->problem_label, g_value_get_object(value));
}

static void kl_checked_entry_finalize(GObject *object) {
  g_clear_handle_id(&KL_CHECKED_ENTRY(object)->hold_source, g_source_remove);
  g_clear_weak_pointer(&KL_CHECKED_ENTRY(object)->problem_label);
  g_free(KL_CHECKED_ENTRY(object)->resting_text);
  G_OBJECT_CLASS(kl_checked_entry_parent_class)->finalize(object);
}

static void kl_checked_entry_class_init(KlCheckedEntryClass *klass) {
  GObjectClass *object_class = G_OBJECT_CLASS(klass);
  object_class->set_property = kl_checked_entry_set_property;
  object_class->finalize = kl_checked_entry_finalize;
  g_object_class_install_property(object_class, PROP_PROBLEM_LABEL,
                                  g_param_spec_object("problem-label", NULL, NULL, GTK_TYPE_LABEL,
                                                      G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
  g_signal_new("submit", KL_TYPE_CHECKED_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_STRING, 1, G_TYPE_STRING);
  gtk_widget_class_add_binding(GTK_WIDGET_CLASS(klass), GDK_KEY_Escape, 0, on_escape, NULL);
}

static void kl_checked_entry_init(KlCheckedEntry *self) {
  g_signal_connect(self, "changed", G_CALLBACK(on_changed), NULL);
  g_signal_connect(self, "activate", G_CALLBACK(on_activate), NULL);
  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(focus, "enter", G_CALLBACK(on_enter), self);
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_leave), self);
  gtk_widget_add_controller(GTK_WIDGET(self), focus);
}
