/* The window's actions for scenarios. */
#include "ui/dialogs/kl-dialogs.h"
#include "ui/model/kl-tests.h"
#include "ui/panels/kl-parts.h"
#include "ui/window/kl-window-private.h"

#include <glib/gi18n-lib.h>

static void show_start(KlWindow *self, bool has_started) {
  if (has_started)
    kl_workbench_show_tests(self->workbench);
  else
    kl_workbench_refuse_tests(self->workbench);
}

static void run_tests(KlWindow *self) {
  show_start(self, kl_tests_run(kl_tests_of(self->runner), NULL));
}

static void on_name_typed(GtkEditable *entry, AdwMessageDialog *dialog) {
  g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
  adw_message_dialog_set_response_enabled(dialog, adw_message_dialog_get_default_response(dialog),
                                          name[0] != '\0');
}

static void save_named(void *owner, void *name) {
  show_start(owner, kl_tests_save_run(kl_tests_of(KL_WINDOW(owner)->runner), name));
}

static void add_named(void *owner, void *name) {
  show_start(owner, kl_tests_add(kl_tests_of(KL_WINDOW(owner)->runner), name));
}

static void on_named(AdwMessageDialog *dialog, const char *response, KlWindow *self) {
  GtkEditable *entry = GTK_EDITABLE(adw_message_dialog_get_extra_child(dialog));
  g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
  if (self->runner == NULL || name[0] == '\0')
    return;
  if (g_str_equal(response, "save"))
    kl_window_build_then(self, save_named, g_steal_pointer(&name), g_free);
  else if (g_str_equal(response, "add"))
    kl_window_build_then(self, add_named, g_steal_pointer(&name), g_free);
}

static void ask_name(KlWindow *self, AdwMessageDialog *dialog, const char *response,
                     const char *label) {
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _("What it checks"),
                                  "activates-default", TRUE, NULL);
  kl_parts_set_name(entry, _("What it checks"));
  adw_message_dialog_set_extra_child(dialog, entry);
  kl_dialog_add_response(dialog, response, label, ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, response);
  g_signal_connect_object(entry, "changed", G_CALLBACK(on_name_typed), dialog, 0);
  g_signal_connect_object(dialog, "response", G_CALLBACK(on_named), self, 0);
  on_name_typed(GTK_EDITABLE(entry), dialog);
  gtk_window_present(GTK_WINDOW(dialog));
  gtk_widget_grab_focus(entry);
}

static void save_scenario(KlWindow *self) {
  /* Or the time spent on the name would be a part of it. */
  kl_run_model_pause(kl_runner_get_run_model(self->runner));
  ask_name(self,
           kl_dialog_new_question(GTK_WINDOW(self), _("Save as Scenario"),
                                  _("It will repeat what you did in this run, and expect the "
                                    "outputs to be as they are now.")),
           "save", _("_Save"));
}

static void new_scenario(KlWindow *self) {
  ask_name(self,
           kl_dialog_new_question(GTK_WINDOW(self), _("New Scenario"),
                                  _("A scenario sets inputs, waits, and checks what the programs "
                                    "do.")),
           "add", _("C_reate"));
}

const KlWindowAction kl_window_test_actions[] = {
  { "run-tests", run_tests, KL_NEEDS_PROJECT | KL_NEEDS_BUILD },
  { "save-scenario", save_scenario, KL_NEEDS_STARTED | KL_NEEDS_UNWIRED },
  { "new-scenario", new_scenario, KL_NEEDS_PROJECT },
  { 0 },
};
