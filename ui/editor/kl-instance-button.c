#include "ui/editor/kl-instance-button.h"

#include "ui/model/kl-reference.h"
#include "ui/panels/kl-parts.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

enum { MOST_OFFERED = 200, LABEL_WIDTH = 24 };

#define KL_TYPE_INSTANCE_BUTTON (kl_instance_button_get_type())
G_DECLARE_FINAL_TYPE(KlInstanceButton, kl_instance_button, KL, INSTANCE_BUTTON, AdwBin)

struct _KlInstanceButton {
  AdwBin parent_instance;
  KlRunner *runner;
  KlDocument *document;
  GtkLabel *label;
};

G_DEFINE_FINAL_TYPE(KlInstanceButton, kl_instance_button, ADW_TYPE_BIN)

static const KlUnit *get_unit(KlInstanceButton *self) {
  GtkTextIter cursor = kl_document_get_cursor(self->document);
  return kl_live_text_get_unit(kl_runner_get_live_text(self->runner), self->document,
                               gtk_text_iter_get_line(&cursor) + 1);
}

static GPtrArray *list_instances(KlInstanceButton *self) {
  const KlProgram *program = kl_run_model_get_program(kl_runner_get_run_model(self->runner));
  const KlUnit *unit = get_unit(self);
  return unit != NULL ? kl_reference_list_instances(kl_program_get_tree(program), unit)
                      : g_ptr_array_new();
}

static void refresh(KlInstanceButton *self) {
  const KlUnit *unit =
      kl_run_model_is_started(kl_runner_get_run_model(self->runner)) ? get_unit(self) : NULL;
  g_autoptr(GPtrArray) instances = unit != NULL && !unit->is_copy ? list_instances(self) : NULL;
  gtk_widget_set_visible(GTK_WIDGET(self), unit != NULL && (unit->is_copy || instances->len > 1));
  if (unit != NULL)
    kl_parts_set_text(self->label, unit->name.text);
}

static void on_chosen(GtkWidget *widget, const char *action, GVariant *index) {
  KlInstanceButton *self = KL_INSTANCE_BUTTON(widget);
  g_autoptr(GPtrArray) instances = list_instances(self);
  if (g_variant_get_uint32(index) < instances->len)
    kl_live_text_choose_unit(kl_runner_get_live_text(self->runner),
                             instances->pdata[g_variant_get_uint32(index)]);
}

static void fill_menu(GtkMenuButton *button, gpointer self) {
  g_autoptr(GPtrArray) instances = list_instances(self);
  g_autoptr(GMenu) menu = g_menu_new();
  for (guint i = 0; i < MIN(instances->len, MOST_OFFERED); i++) {
    g_autoptr(GString) label = g_string_new(((const KlUnit *)instances->pdata[i])->name.text);
    g_string_replace(label, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(item, "instance.choose", "u", i);
    g_menu_append_item(menu, item);
  }
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

GtkWidget *kl_instance_button_new(KlRunner *runner, KlDocument *document) {
  KlInstanceButton *self = g_object_new(KL_TYPE_INSTANCE_BUTTON, NULL);
  self->runner = g_object_ref(runner);
  self->document = g_object_ref(document);
  kl_parts_listen(document, self, G_CALLBACK(refresh), "cursor-moved", NULL);
  kl_parts_listen(kl_runner_get_live_text(runner), self, G_CALLBACK(refresh), "changed", NULL);
  refresh(self);
  return GTK_WIDGET(self);
}

static void kl_instance_button_dispose(GObject *object) {
  KlInstanceButton *self = KL_INSTANCE_BUTTON(object);
  if (self->runner != NULL) {
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_signal_handlers_disconnect_by_data(kl_runner_get_live_text(self->runner), self);
  }
  g_clear_object(&self->runner);
  g_clear_object(&self->document);
  G_OBJECT_CLASS(kl_instance_button_parent_class)->dispose(object);
}

static void kl_instance_button_class_init(KlInstanceButtonClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_instance_button_dispose;
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "instance.choose", "u", on_chosen);
}

static void kl_instance_button_init(KlInstanceButton *self) {
  self->label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_START, "max-width-chars",
                             LABEL_WIDTH, NULL);
  GtkWidget *button =
      g_object_new(GTK_TYPE_MENU_BUTTON, "child", self->label, "direction", GTK_ARROW_UP,
                   "always-show-arrow", TRUE, "has-frame", FALSE, NULL);
  kl_parts_describe(button, _("The Instance Whose Values Are Shown"));
  gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), fill_menu, self, NULL);
  adw_bin_set_child(ADW_BIN(self), button);
}
