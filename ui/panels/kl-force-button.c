#include "ui/panels/kl-force-button.h"

#include "ui/model/kl-display.h"
#include "ui/model/kl-run-model-forces.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-popup.h"

#include <glib/gi18n-lib.h>

enum { LIST_HEIGHT = 400, NAME_CHARS = 36 };

struct _KlForceButton {
  AdwBin parent_instance;
  KlRunModel *model;
  GtkMenuButton *button;
  GtkLabel *count;
  GtkWidget *list;
  GArray *forces; /* KlForce, as they are shown */
};

G_DEFINE_FINAL_TYPE(KlForceButton, kl_force_button, ADW_TYPE_BIN)

static void on_release(GtkWidget *widget, const char *action, GVariant *index) {
  KlForceButton *self = KL_FORCE_BUTTON(widget);
  kl_run_model_release(self->model,
                       g_array_index(self->forces, KlForce, g_variant_get_uint32(index)).place);
}

static void on_release_all(KlForceButton *self) { kl_run_model_release_all(self->model); }

static GtkWidget *new_row(KlForceButton *self, guint index) {
  const KlForce *force = &g_array_index(self->forces, KlForce, index);
  g_autoptr(KlSubject) subject =
      kl_subject_find_at(kl_run_model_get_program(self->model), force->place);
  g_autofree char *value =
      kl_subject_format(subject != NULL ? subject->variable : NULL,
                        subject != NULL ? subject->field : NULL, kl_force_get_value(force));
  g_autofree char *markup = g_markup_printf_escaped(
      "%s = <b>%s</b>  <span alpha='60%%'>%s</span>", subject != NULL ? subject->name : "?", value,
      subject != NULL ? kl_display_caption(subject->variable).position : "");
  GtkWidget *row = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 12, "");
  gtk_box_append(GTK_BOX(row),
                 g_object_new(GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "xalign", 0.0,
                              "hexpand", TRUE, "wrap", TRUE, "max-width-chars", NAME_CHARS, NULL));
  GtkWidget *release = gtk_button_new_with_label(_("Release"));
  gtk_actionable_set_action_target(GTK_ACTIONABLE(release), "u", index);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(release), "forces.release");
  gtk_box_append(GTK_BOX(row), release);
  return row;
}

static void list_forces(KlForceButton *self) {
  for (GtkWidget *row; (row = gtk_widget_get_first_child(self->list)) != NULL;)
    gtk_box_remove(GTK_BOX(self->list), row);
  for (guint i = 0; i < self->forces->len; i++)
    gtk_box_append(GTK_BOX(self->list), new_row(self, i));
}

static bool is_up_to_date(KlForceButton *self, guint count) {
  for (guint i = 0; i < MIN(count, self->forces->len); i++) {
    const KlForce *shown = &g_array_index(self->forces, KlForce, i);
    const KlForce *force = kl_run_model_get_force(self->model, i);
    if (!kl_display_same_place(shown->place, force->place) ||
        !kl_value_identical(kl_force_get_value(shown), kl_force_get_value(force)))
      return false;
  }
  return count == self->forces->len;
}

static void refresh(KlForceButton *self) {
  guint count = self->model != NULL ? kl_run_model_count_forces(self->model) : 0;
  if (is_up_to_date(self, count))
    return;
  g_array_set_size(self->forces, 0);
  if (count > 0)
    g_array_append_vals(self->forces, kl_run_model_get_force(self->model, 0), count);
  else
    gtk_menu_button_popdown(self->button);
  g_autofree char *text =
      g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u forced", "%u forced", count), count);
  kl_parts_set_text(self->count, text);
  gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
  if (!gtk_widget_get_mapped(self->list))
    return;
  /* The keys go nowhere if the focus is in a row that is removed. */
  gtk_widget_grab_focus(gtk_widget_get_ancestor(self->list, GTK_TYPE_SCROLLED_WINDOW));
  list_forces(self);
}

static void on_run_ended(KlForceButton *self) {
  if (self->forces->len > 0 && kl_run_model_count_forces(self->model) == 0)
    g_signal_emit_by_name(self, "ended", self->forces->len);
  refresh(self);
}

static void on_state_changed(KlForceButton *self) {
  if (!kl_run_model_is_started(self->model))
    on_run_ended(self);
}

void kl_force_button_set_model(KlForceButton *self, KlRunModel *model) {
  if (self->model != NULL)
    g_signal_handlers_disconnect_by_data(self->model, self);
  g_set_object(&self->model, model);
  if (model != NULL) {
    kl_parts_listen(model, self, G_CALLBACK(refresh), "updated", NULL);
    kl_parts_listen(model, self, G_CALLBACK(on_run_ended), "restarted", NULL);
    kl_parts_listen(model, self, G_CALLBACK(on_state_changed), "state-changed", NULL);
  }
  refresh(self);
}

static void kl_force_button_finalize(GObject *object) {
  g_clear_object(&KL_FORCE_BUTTON(object)->model);
  g_array_unref(KL_FORCE_BUTTON(object)->forces);
  G_OBJECT_CLASS(kl_force_button_parent_class)->finalize(object);
}

static void kl_force_button_class_init(KlForceButtonClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_force_button_finalize;
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "forces.release", "u", on_release);
  g_signal_new("ended", KL_TYPE_FORCE_BUTTON, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               1, G_TYPE_UINT);
}

static GtkWidget *new_popover(KlForceButton *self) {
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 8, "kl-form kl-compact");
  self->list = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 4, "");
  gtk_box_append(GTK_BOX(box), kl_parts_new_label(_("Forced Values"), "heading"));
  gtk_box_append(GTK_BOX(box),
                 g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->list, "hscrollbar-policy",
                              GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                              "propagate-natural-width", TRUE, "max-content-height", LIST_HEIGHT,
                              NULL));
  kl_popup_add_button(box, _("Release _All"), G_CALLBACK(on_release_all), self);
  return g_object_new(GTK_TYPE_POPOVER, "child", box, NULL);
}

static void on_opening(GtkMenuButton *button, gpointer self) { list_forces(self); }

static void kl_force_button_init(KlForceButton *self) {
  self->forces = g_array_new(FALSE, FALSE, sizeof(KlForce));
  self->count = GTK_LABEL(gtk_label_new(""));
  GtkWidget *face = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 6, "");
  gtk_box_append(GTK_BOX(face), gtk_image_new_from_icon_name("kl-force-symbolic"));
  gtk_box_append(GTK_BOX(face), GTK_WIDGET(self->count));
  self->button = g_object_new(GTK_TYPE_MENU_BUTTON, "child", face, "popover", new_popover(self),
                              "tooltip-text", _("List and Release the Forces"), NULL);
  gtk_menu_button_set_create_popup_func(self->button, on_opening, self, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "kl-forces");
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->button));
  gtk_widget_hide(GTK_WIDGET(self));
}
