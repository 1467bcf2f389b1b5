/* The window's actions that lead to devices and servers, and the questions that guard them. */
#include "ui/window/kl-window-private.h"

#include "simio/drivers/host/hub.h"
#include "ui/devices/kl-devices-window.h"
#include "ui/dialogs/kl-dialogs.h"
#include "ui/model/kl-bindings.h"
#include "ui/model/kl-run-model-hardware.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { LIST_HEIGHT = 190, LIST_WIDTH = 480 };

static KlRunModel *get_run(KlWindow *self) { return kl_runner_get_run_model(self->runner); }

static const KlBuild *get_build(KlWindow *self) {
  return kl_workspace_get_build(kl_runner_get_workspace(self->runner));
}

/* The devices' window lies over the studio's, and would hide a question of that. */
static GtkWindow *get_front(KlWindow *self) {
  GtkWindow *devices = kl_devices_window_find(self->runner);
  return devices != NULL ? devices : GTK_WINDOW(self);
}

static void show_devices(KlWindow *self) {
  kl_devices_window_present(GTK_APPLICATION_WINDOW(self), self->runner);
}

/* Starting */

static void on_started(GObject *run, GAsyncResult *result, void *data) {
  g_autoptr(KlWindow) self = data;
  g_autoptr(GError) error = NULL;
  bool has_started = kl_run_model_start_wired_finish(result, &error);
  if (self->runner == NULL || g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  if (has_started)
    kl_workbench_show_events(self->workbench);
  else
    kl_dialog_tell(get_front(self), _("Could Not Start"), error->message);
}

typedef struct {
  bool with_devices;
  char *fingerprint; /* of the build that the user was asked about */
} Consent;

static void free_consent(void *consent) {
  g_free(((Consent *)consent)->fingerprint);
  g_free(consent);
}

static void start(void *owner, void *data) {
  KlWindow *self = owner;
  const Consent *consent = data;
  if (g_strcmp0(get_build(self)->fingerprint, consent->fingerprint) != 0)
    kl_dialog_tell(get_front(self), _("Could Not Start"),
                   _("The project has changed since the question was asked."));
  else if (kl_runner_prepare(self->runner))
    kl_run_model_start_wired(get_run(self), consent->with_devices, on_started, g_object_ref(self));
}

static void on_confirmed(KlWindow *self, const char *response, GObject *dialog) {
  if (self->runner == NULL || g_str_equal(response, "cancel"))
    return;
  Consent *consent = g_new(Consent, 1);
  *consent = (Consent){ g_str_equal(response, "hardware"),
                        g_strdup(g_object_get_data(dialog, "kl-fingerprint")) };
  kl_window_build_then(self, start, consent, free_consent);
}

static GtkWidget *new_link_list(const GPtrArray *links) {
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 2, "kl-link-head");
  for (guint i = 0; i < links->len; i++) {
    const KlLink *link = links->pdata[i];
    g_autofree char *text = kl_bindings_describe(link);
    GtkWidget *name = kl_parts_new_paragraph(link->name, "heading");
    gtk_widget_set_margin_top(name, i > 0 ? 8 : 0);
    gtk_box_append(GTK_BOX(box), name);
    gtk_box_append(GTK_BOX(box), kl_parts_new_paragraph(text, ""));
  }
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                      "min-content-height", LIST_HEIGHT, "width-request", LIST_WIDTH,
                      "overlay-scrolling", FALSE, "has-frame", TRUE, "child", box, NULL);
}

static GtkWidget *new_terms(KlWindow *self, const GPtrArray *links, bool with_devices) {
  g_autoptr(GPtrArray) edited = kl_workspace_list_modified(kl_runner_get_workspace(self->runner));
  const char *const terms[] = {
    with_devices ? _("A pause, a breakpoint, a step, a fault or a stop sends the safe values.")
                 : NULL,
    with_devices ? _("The values, generators, faults and forces that you set for the simulator are "
                     "left out.")
                 : NULL,
    _("It runs in real time, and cannot go back."),
    kl_run_model_is_started(get_run(self)) ? _("The present run ends first.") : NULL,
    edited->len > 0 ? _("Some edits are unsaved. Programs run as they are in the editors.") : NULL,
  };
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
  gtk_box_append(GTK_BOX(box), new_link_list(links));
  for (size_t i = 0; i < G_N_ELEMENTS(terms); i++)
    if (terms[i] != NULL)
      gtk_box_append(GTK_BOX(box), kl_parts_new_paragraph(terms[i], ""));
  return box;
}

static bool has_device(const GPtrArray *links) {
  for (guint i = 0; i < links->len; i++)
    if (!((const KlLink *)links->pdata[i])->is_server)
      return true;
  return false;
}

static void ask_to_start(void *owner, void *data) {
  KlWindow *self = owner;
  bool with_devices = GPOINTER_TO_INT(data);
  const KlBuild *build = get_build(self);
  g_autoptr(GPtrArray) links = kl_bindings_choose(build->program, with_devices);
  if (build->program == NULL) {
    kl_workbench_show_problems(self->workbench);
    kl_dialog_tell(get_front(self), _("Could Not Start"), _("A program with errors cannot run"));
    return;
  }
  if (with_devices ? !has_device(links) : links->len == 0) {
    show_devices(self);
    kl_dialog_tell(get_front(self), _("Could Not Start"),
                   with_devices ? _("The project has no device. Add one first.")
                                : _("The project has no server for its variables. Add one first."));
    return;
  }
  AdwMessageDialog *dialog = kl_dialog_new_question(
      get_front(self), with_devices ? _("Run on Hardware?") : _("Run with Servers?"),
      with_devices ? _("The programs will drive real outputs, and equipment may start at once.")
                   : _("The programs run on the simulator, and no device is opened."));
  adw_message_dialog_set_extra_child(dialog, new_terms(self, links, with_devices));
  kl_dialog_add_response(dialog, with_devices ? "hardware" : "servers",
                         with_devices ? _("Run on _Hardware") : _("Start the _Servers"),
                         with_devices ? ADW_RESPONSE_DESTRUCTIVE : ADW_RESPONSE_DEFAULT);
  adw_message_dialog_set_default_response(dialog, "cancel");
  g_object_set_data_full(G_OBJECT(dialog), "kl-fingerprint", g_strdup(build->fingerprint), g_free);
  g_signal_connect_object(dialog, "response", G_CALLBACK(on_confirmed), self, G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
}

static void build_and_ask(KlWindow *self, bool with_devices) {
  if (kl_checked_entry_submit_focused(GTK_WIDGET(get_front(self))))
    kl_window_build_then(self, ask_to_start, GINT_TO_POINTER(with_devices), NULL);
}

static void run_hardware(KlWindow *self) { build_and_ask(self, true); }
static void run_servers(KlWindow *self) { build_and_ask(self, false); }

/* Halting */

static void on_halt(KlWindow *self, const char *response, GObject *dialog) {
  const KlWindowAction *action = g_object_get_data(dialog, "kl-action");
  /* After a stop meanwhile, a step would start the simulator. */
  if (self->runner != NULL && kl_run_model_is_wired(get_run(self)) &&
      g_action_group_get_action_enabled(G_ACTION_GROUP(self), action->name))
    action->activate(self);
}

void kl_window_ask_to_halt(KlWindow *self, const KlWindowAction *action) {
  if (kl_run_model_get_stage(get_run(self)) != KL_WIRED_LIVE) {
    action->activate(self);
    return;
  }
  AdwMessageDialog *dialog = kl_dialog_new_question(
      get_front(self), _("Pause on Hardware?"),
      _("The outputs go to their safe values, and nothing controls the equipment until you "
        "continue with F5."));
  kl_dialog_add_response(dialog, "pause", _("_Pause"), ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response(dialog, "cancel");
  g_object_set_data(G_OBJECT(dialog), "kl-action", (void *)action);
  g_signal_connect_object(dialog, "response::pause", G_CALLBACK(on_halt), self, G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
}

/* Leaving */

bool kl_window_holds_outputs(KlWindow *self) {
  KlWiredStage stage = self->runner != NULL ? kl_run_model_get_stage(get_run(self)) : KL_WIRED_OFF;
  return stage == KL_WIRED_STARTING || stage == KL_WIRED_LIVE || stage == KL_WIRED_HELD ||
         stage == KL_WIRED_STOPPING;
}

static void on_leave_answered(KlWindow *self, const char *response) {
  if (self->runner != NULL)
    self->after_hardware(g_str_equal(response, "close"), self);
}

static void ask_to_leave_unsafe(KlWindow *self) {
  const KlHub *hub = kl_run_model_get_hub(get_run(self));
  g_autoptr(GString) body = g_string_new(_("Check the equipment: its outputs may still be on"));
  for (guint i = 0; i < kl_hub_count(hub); i++) {
    KlLinkStatus status = kl_hub_get_status(hub, i);
    g_autofree char *problem = kl_link_status_explain_stop(&status);
    if (problem != NULL)
      g_string_append_printf(body, "\n\n%s", problem);
  }
  AdwMessageDialog *dialog =
      kl_dialog_new_question(get_front(self), _("Safe Values Were Not Delivered"), body->str);
  kl_dialog_add_response(dialog, "close", _("Close _Anyway"), ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response(dialog, "cancel");
  g_signal_connect_object(dialog, "response", G_CALLBACK(on_leave_answered), self,
                          G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
}

static void on_releasing(KlWindow *self) {
  if (kl_window_holds_outputs(self))
    return;
  g_signal_handlers_disconnect_by_func(get_run(self), on_releasing, self);
  if (kl_run_model_get_stage(get_run(self)) == KL_WIRED_LEFT_UNSAFE)
    ask_to_leave_unsafe(self);
  else
    self->after_hardware(true, self);
}

void kl_window_release_outputs(KlWindow *self, KlSavingDone done) {
  self->is_asking = true;
  self->after_hardware = done;
  kl_runner_stop(self->runner);
  g_signal_connect_swapped(get_run(self), "hardware-changed", G_CALLBACK(on_releasing), self);
}

const KlWindowAction kl_window_hardware_actions[] = {
  { "devices", show_devices, KL_NEEDS_FOLDER },
  { "run-hardware", run_hardware, KL_NEEDS_FOLDER | KL_NEEDS_UNWIRED },
  { "run-servers", run_servers, KL_NEEDS_FOLDER | KL_NEEDS_UNWIRED },
  { 0 },
};
