#include "ui/panels/kl-variable-popover.h"

#include "ui/model/kl-display.h"
#include "ui/panels/kl-force-mark.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-popup.h"

#include <glib/gi18n-lib.h>

#define KL_TYPE_VARIABLE_POPOVER (kl_variable_popover_get_type())
G_DECLARE_FINAL_TYPE(KlVariablePopover, kl_variable_popover, KL, VARIABLE_POPOVER, GtkPopover)

struct _KlVariablePopover {
  GtkPopover parent_instance;
  KlRunModel *model;
  KlSubject *subject;
  GtkLabel *name, *about, *value, *problem;
  GtkEditable *entry;
  GtkWidget *mark, *force, *release, *watch, *plot;
};

G_DEFINE_FINAL_TYPE(KlVariablePopover, kl_variable_popover, GTK_TYPE_POPOVER)

static bool is_live(KlVariablePopover *self) {
  return self->subject->program == kl_run_model_get_program(self->model);
}

static bool is_forced(KlVariablePopover *self) {
  return kl_run_model_is_forced(self->model, self->subject->place);
}

static const KlWatch *find_watch(KlVariablePopover *self) {
  return kl_watch_list_find(kl_run_model_get_watches(self->model), self->subject->place);
}

static const KlPen *find_pen(KlVariablePopover *self) {
  return kl_trend_find(kl_run_model_get_trend(self->model), self->subject->place);
}

static KlValue get_value(KlVariablePopover *self) {
  return kl_value_load(kl_run_model_get_report(self->model)->image, self->subject->place);
}

static void refresh(KlVariablePopover *self) {
  if (!is_live(self)) {
    gtk_popover_popdown(GTK_POPOVER(self));
    return;
  }
  g_autofree char *value =
      kl_subject_format(self->subject->variable, self->subject->field, get_value(self));
  kl_parts_set_text(self->value, value);
  gtk_widget_set_sensitive(self->release,
                           kl_force_mark_show(self->mark, self->model, self->subject->place));
}

/* Closes it, unless there is an error to show. */
static void finish(KlVariablePopover *self, const GError *error) {
  if (error != NULL)
    kl_parts_show_problem(self->problem, error->message);
  else
    gtk_popover_popdown(GTK_POPOVER(self));
}

static void on_edited(KlVariablePopover *self) {
  kl_parts_show_problem(self->problem, NULL);
  gtk_widget_remove_css_class(GTK_WIDGET(self->entry), "error");
}

static void submit(KlVariablePopover *self, bool forces) {
  g_autoptr(GError) error = NULL;
  const char *text = gtk_editable_get_text(self->entry);
  if (!(forces ? kl_run_model_force : kl_run_model_write)(self->model, self->subject, text,
                                                          &error)) {
    gtk_widget_add_css_class(GTK_WIDGET(self->entry), "error");
    gtk_widget_grab_focus(GTK_WIDGET(self->entry));
  }
  finish(self, error);
}

static void on_set(KlVariablePopover *self) { submit(self, false); }
static void on_force(KlVariablePopover *self) { submit(self, true); }
static void on_entered(KlVariablePopover *self) { submit(self, is_forced(self)); }

static void on_release(KlVariablePopover *self) {
  kl_run_model_release(self->model, self->subject->place);
  finish(self, NULL);
}

static void on_watch(KlVariablePopover *self) {
  g_autoptr(GError) error = NULL;
  if (find_watch(self) != NULL)
    kl_run_model_remove_watch(self->model, find_watch(self)->name);
  else
    kl_run_model_add_watch(self->model, self->subject->name, &error);
  finish(self, error);
}

static void on_plot(KlVariablePopover *self) {
  g_autoptr(GError) error = NULL;
  if (find_pen(self) != NULL)
    kl_run_model_remove_pen(self->model, find_pen(self)->name);
  else
    kl_run_model_add_pen(self->model, self->subject->name, &error);
  finish(self, error);
}

static void hand_on(KlVariablePopover *self, const char *action) {
  finish(self, NULL);
  gtk_widget_activate_action(GTK_WIDGET(self), action, "s", self->subject->name);
}

static void on_break(KlVariablePopover *self) { hand_on(self, "win.break-on-change"); }
static void on_why(KlVariablePopover *self) { hand_on(self, "win.why"); }
static void on_references(KlVariablePopover *self) { hand_on(self, "win.references"); }

static void describe(KlVariablePopover *self) {
  const KlSubject *subject = self->subject;
  KlCaption caption = kl_display_caption(subject->variable);
  bool is_duration = subject->field != NULL && subject->field->is_duration;
  g_autoptr(GString) about = g_string_new(
      is_duration ? _("Seconds") : kl_display_type(subject->variable, subject->place.type));
  const char *location = subject->variable != NULL ? subject->variable->location : NULL;
  const char *parts[] = { location != NULL ? location : "", caption.position, caption.description,
                          caption.unit,
                          subject->port.port != NULL ? _(subject->port.port->help) : "" };
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
    if (parts[i][0] != '\0')
      g_string_append_printf(about, " · %s", parts[i]);
  kl_parts_set_text(self->name, subject->name);
  kl_parts_set_text(self->about, about->str);

  KlValue value = get_value(self);
  g_autofree char *text = kl_display_exact(
      is_duration ? kl_value_real(KL_TYPE_F64, kl_value_to_double(value) / G_USEC_PER_SEC) : value);
  g_autofree char *declared = kl_display_declared(subject->variable, value);
  gtk_editable_set_text(self->entry, declared != NULL ? declared : text);
  gtk_widget_set_sensitive(self->force, value.type != KL_TYPE_STRING);
  gtk_widget_set_sensitive(self->plot, value.type != KL_TYPE_STRING);
  if (find_watch(self) != NULL)
    gtk_label_set_label(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(self->watch))),
                        _("Stop _Watching"));
  if (find_pen(self) != NULL)
    gtk_label_set_label(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(self->plot))),
                        _("Remove from the _Trend"));
}

bool kl_variable_popover_open(GtkWidget *widget, const GdkRectangle *area, KlRunModel *model,
                              const char *name, GError **error) {
  const KlFrame *frame = kl_run_model_get_frame(model);
  KlSubject *subject = kl_subject_find(kl_run_model_get_program(model), name,
                                       frame != NULL ? frame->unit : NULL, error);
  if (subject == NULL)
    return false;
  KlVariablePopover *self = g_object_new(KL_TYPE_VARIABLE_POPOVER, NULL);
  self->model = g_object_ref(model);
  self->subject = subject;
  describe(self);
  refresh(self);
  kl_parts_listen(model, self, G_CALLBACK(refresh), "updated", "state-changed", NULL);
  kl_popup_show(GTK_POPOVER(self), widget, area);
  gtk_widget_grab_focus(GTK_WIDGET(self->entry));
  return true;
}

static void kl_variable_popover_dispose(GObject *object) {
  g_signal_handlers_disconnect_by_data(KL_VARIABLE_POPOVER(object)->model, object);
  G_OBJECT_CLASS(kl_variable_popover_parent_class)->dispose(object);
}

static void kl_variable_popover_finalize(GObject *object) {
  g_object_unref(KL_VARIABLE_POPOVER(object)->model);
  kl_subject_free(KL_VARIABLE_POPOVER(object)->subject);
  G_OBJECT_CLASS(kl_variable_popover_parent_class)->finalize(object);
}

static void kl_variable_popover_class_init(KlVariablePopoverClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_variable_popover_dispose;
  G_OBJECT_CLASS(klass)->finalize = kl_variable_popover_finalize;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              KL_PANELS_TEMPLATE("kl-variable-popover"));
  gtk_widget_class_bind_template_child(widget_class, KlVariablePopover, name);
  gtk_widget_class_bind_template_child(widget_class, KlVariablePopover, value);
  gtk_widget_class_bind_template_child(widget_class, KlVariablePopover, about);
  gtk_widget_class_bind_template_child(widget_class, KlVariablePopover, entry);
  gtk_widget_class_bind_template_child(widget_class, KlVariablePopover, problem);
  gtk_widget_class_bind_template_child(widget_class, KlVariablePopover, force);
  gtk_widget_class_bind_template_child(widget_class, KlVariablePopover, release);
  gtk_widget_class_bind_template_child(widget_class, KlVariablePopover, watch);
  gtk_widget_class_bind_template_child(widget_class, KlVariablePopover, plot);
  gtk_widget_class_bind_template_callback(widget_class, on_entered);
  gtk_widget_class_bind_template_callback(widget_class, on_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_set);
  gtk_widget_class_bind_template_callback(widget_class, on_force);
  gtk_widget_class_bind_template_callback(widget_class, on_release);
  gtk_widget_class_bind_template_callback(widget_class, on_watch);
  gtk_widget_class_bind_template_callback(widget_class, on_plot);
  gtk_widget_class_bind_template_callback(widget_class, on_break);
  gtk_widget_class_bind_template_callback(widget_class, on_why);
  gtk_widget_class_bind_template_callback(widget_class, on_references);
}

static void kl_variable_popover_init(KlVariablePopover *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->mark = kl_force_mark_add(self->value);
}

/* Ways to open it */

static void on_right_click(GtkGesture *gesture, int presses, double x, double y, char *action) {
  GtkWidget *widget = gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(gesture));
  gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  gtk_widget_activate_action(widget, action, NULL);
}

void kl_variable_popover_offer(GtkWidget *widget, const char *action) {
  GtkGesture *click = gtk_gesture_click_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), GDK_BUTTON_SECONDARY);
  g_signal_connect(click, "pressed", G_CALLBACK(on_right_click), (char *)g_intern_string(action));
  gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
  GtkEventController *keys = gtk_shortcut_controller_new();
  gtk_shortcut_controller_add_shortcut(
      GTK_SHORTCUT_CONTROLLER(keys),
      gtk_shortcut_new(gtk_shortcut_trigger_parse_string("Menu"), gtk_named_action_new(action)));
  gtk_widget_add_controller(widget, keys);
}

GtkWidget *kl_variable_popover_new_button(GtkWidget *row, const char *action) {
  kl_variable_popover_offer(row, action);
  GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "view-more-symbolic",
                                   "action-name", action, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_widget_add_css_class(button, "flat");
  gtk_widget_add_css_class(button, "kl-row-button");
  gtk_widget_add_css_class(button, "kl-more");
  kl_parts_describe(button, _("Set, Force and More"));
  return button;
}
