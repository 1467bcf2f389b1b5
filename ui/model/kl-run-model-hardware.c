#include "ui/model/kl-run-model-hardware.h"

#include "engine/base/error.h"
#include "simio/drivers/host/hub.h"
#include "ui/model/kl-bindings.h"
#include "ui/model/kl-run-model-private.h"

#include <glib-unix.h>
#include <glib/gi18n-lib.h>

enum { TICK_MS = 250 };

static void announce(KlRunModel *self) { g_signal_emit_by_name(self, "hardware-changed"); }

const KlHub *kl_run_model_get_hub(KlRunModel *self) { return self->wiring.hub; }

bool kl_run_model_is_wired(KlRunModel *self) {
  return self->wiring.phase == KL_WIRING_STARTING || self->wiring.phase == KL_WIRING_JOINED;
}

bool kl_run_model_is_on_hardware(KlRunModel *self) {
  return kl_run_model_is_wired(self) && self->wiring.has_devices;
}

bool kl_run_model_can_travel(KlRunModel *self) {
  return self->is_started && !kl_run_model_is_wired(self);
}

static bool is_left_unsafe(const KlHub *hub) {
  for (guint i = 0; hub != NULL && i < kl_hub_count(hub); i++)
    if (kl_hub_get_status(hub, i).is_left_unsafe)
      return true;
  return false;
}

KlWiredStage kl_run_model_get_stage(KlRunModel *self) {
  const KlWiring *wiring = &self->wiring;
  if (wiring->phase == KL_WIRING_IDLE)
    return is_left_unsafe(wiring->hub) ? KL_WIRED_LEFT_UNSAFE : KL_WIRED_OFF;
  if (wiring->phase != KL_WIRING_JOINED)
    return wiring->phase == KL_WIRING_STARTING ? KL_WIRED_STARTING : KL_WIRED_STOPPING;
  if (!wiring->has_outputs)
    return wiring->has_devices ? KL_WIRED_READING : KL_WIRED_SERVING;
  return kl_hub_are_outputs_live(wiring->hub) ? KL_WIRED_LIVE : KL_WIRED_HELD;
}

static bool refuse(GError **error, const char *reason) {
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, reason);
  return false;
}

bool kl_run_model_check_unwired(KlRunModel *self, GError **error) {
  return !kl_run_model_is_wired(self) ||
         refuse(error, _("This is off while devices or servers are in use"));
}

bool kl_run_model_check_change(KlRunModel *self, const KlProgram *program, GError **error) {
  return !kl_run_model_is_wired(self) || kl_hub_can_follow(self->wiring.hub, program) ||
         refuse(error, _("The changes bind other boards or inputs, or drop a variable that a "
                         "device or server has. That takes a stop and a new start."));
}

static gboolean on_tick(gpointer self) {
  announce(self);
  return G_SOURCE_CONTINUE;
}

/* A logout or a kill ends the studio as ever, but only after the safe values. */
static gboolean put_off(KlRunModel *self, int number) {
  self->wiring.fatal_signal = number;
  kl_run_model_stop(self);
  return G_SOURCE_CONTINUE;
}

static gboolean on_terminate(gpointer self) { return put_off(self, SIGTERM); }
static gboolean on_interrupt(gpointer self) { return put_off(self, SIGINT); }
static gboolean on_hang_up(gpointer self) { return put_off(self, SIGHUP); }

static guint watch_signal(int number, GSourceFunc handler, KlRunModel *self) {
  struct sigaction old;
  bool is_ignored = sigaction(number, NULL, &old) == 0 && old.sa_handler == SIG_IGN;
  return is_ignored ? 0 : g_unix_signal_add(number, handler, self);
}

static void add_sources(KlRunModel *self) {
  guint *sources = self->wiring.sources;
  sources[0] = g_timeout_add(TICK_MS, on_tick, self);
  sources[1] = watch_signal(SIGTERM, on_terminate, self);
  sources[2] = watch_signal(SIGINT, on_interrupt, self);
  sources[3] = watch_signal(SIGHUP, on_hang_up, self);
}

void kl_wiring_remove_sources(KlWiring *wiring) {
  for (size_t i = 0; i < G_N_ELEMENTS(wiring->sources); i++)
    g_clear_handle_id(&wiring->sources[i], g_source_remove);
}

/* Work on the hub, on another thread. It may outlast the model and the last window. */

typedef struct {
  KlRunModel *model;         /* weak */
  GApplication *application; /* held, so that the safe values go out before it quits; or NULL */
  KlHub *hub;
  GTask *start; /* whoever waits for it, or NULL */
} Errand;

static Errand *begin_errand(KlRunModel *model, KlHub *hub) {
  Errand *errand = g_new(Errand, 1);
  *errand = (Errand){ .application = g_application_get_default(), .hub = kl_hub_ref(hub) };
  g_set_weak_pointer(&errand->model, model);
  if (errand->application != NULL)
    g_application_hold(g_object_ref(errand->application));
  return errand;
}

static void end_errand(Errand *errand) {
  g_clear_weak_pointer(&errand->model);
  if (errand->application != NULL)
    g_application_release(errand->application);
  g_clear_object(&errand->application);
  g_clear_object(&errand->start);
  kl_hub_unref(errand->hub);
  g_free(errand);
}

static void dispatch(Errand *errand, GTaskThreadFunc work, GAsyncReadyCallback done) {
  g_autoptr(GTask) task = g_task_new(NULL, NULL, done, errand);
  g_task_set_task_data(task, errand->hub, NULL);
  g_task_run_in_thread(task, work);
}

/* Stopping */

static void stop_hub(GTask *task, gpointer source, gpointer hub, GCancellable *cancellable) {
  kl_hub_stop(hub);
  g_task_return_boolean(task, TRUE);
}

static void on_stopped(GObject *source, GAsyncResult *result, void *data) {
  Errand *errand = data;
  KlRunModel *self = errand->model;
  if (self != NULL) {
    self->wiring.phase = KL_WIRING_IDLE;
    kl_wiring_remove_sources(&self->wiring);
    if (self->wiring.fatal_signal != 0)
      raise(self->wiring.fatal_signal);
    announce(self);
  }
  end_errand(errand);
}

void kl_run_model_end_wiring(KlRunModel *self) {
  KlWiring *wiring = &self->wiring;
  if (wiring->outer_stimuli != NULL) {
    kl_stimuli_free(self->stimuli);
    self->stimuli = g_steal_pointer(&wiring->outer_stimuli);
  }
  /* One that is still starting is stopped by on_started(). */
  if (wiring->phase == KL_WIRING_JOINED)
    dispatch(begin_errand(self, wiring->hub), stop_hub, on_stopped);
  if (wiring->phase != KL_WIRING_IDLE)
    wiring->phase = KL_WIRING_STOPPING;
}

void kl_run_model_forget_wiring(KlRunModel *self) {
  if (self->wiring.phase == KL_WIRING_IDLE)
    g_clear_pointer(&self->wiring.hub, kl_hub_unref);
}

/* Starting */

static void start_hub(GTask *task, gpointer source, gpointer hub, GCancellable *cancellable) {
  GError *error = NULL;
  if (!kl_hub_start(hub, &error)) {
    g_task_return_error(task, error);
    return;
  }
  kl_hub_wait_for_devices(hub);
  g_task_return_boolean(task, TRUE);
}

static void join(KlRunModel *self) {
  KlWiring *wiring = &self->wiring;
  /* The session that ends here is the one that was waiting, and never had the hub. */
  wiring->phase = KL_WIRING_IDLE;
  kl_run_model_end_session(self);
  wiring->phase = KL_WIRING_JOINED;
  if (wiring->has_devices) {
    wiring->outer_stimuli = self->stimuli;
    self->stimuli = kl_stimuli_new();
  }
  kl_run_model_begin_run(self, kl_hub_get_outlet(wiring->hub));
  kl_run_model_announce_program(self);
  g_signal_emit_by_name(self, "restarted");
  kl_run_model_resume(self, KL_RESUME_RUN);
}

static void on_started(GObject *source, GAsyncResult *result, void *data) {
  Errand *errand = data;
  g_autoptr(GTask) start = g_steal_pointer(&errand->start);
  KlRunModel *self = g_task_get_source_object(start);
  GError *error = NULL;
  if (g_task_propagate_boolean(G_TASK(result), &error) && self->wiring.phase != KL_WIRING_STARTING)
    g_set_error_literal(&error, G_IO_ERROR, G_IO_ERROR_CANCELLED, _("Stopped"));
  if (error == NULL) {
    join(self);
    end_errand(errand);
  } else {
    self->wiring.phase = KL_WIRING_STOPPING;
    dispatch(errand, stop_hub, on_stopped);
  }
  announce(self);
  if (error != NULL)
    g_task_return_error(start, error);
  else
    g_task_return_boolean(start, TRUE);
}

static KlHub *make_hub(KlProgram *program, bool with_devices, GError **error) {
  g_autoptr(GPtrArray) links = kl_bindings_choose(program, with_devices);
  g_autoptr(GPtrArray) servers = g_ptr_array_new_null_terminated(0, NULL, TRUE);
  for (guint i = 0; !with_devices && i < links->len; i++)
    g_ptr_array_add(servers, (char *)((const KlLink *)links->pdata[i])->name);
  if (links->len == 0) {
    refuse(error, _("The project has no devices or servers to run."));
    return NULL;
  }
  const KlHubRequest request = { .has_hardware = with_devices,
                                 .servers = (const char *const *)servers->pdata };
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlHub *hub = kl_hub_new(program, &request, diagnostics, error);
  if (hub == NULL && *error == NULL) {
    const KlDiagnostic *first = kl_diagnostics_get_sorted(diagnostics)->pdata[0];
    g_autofree char *text = kl_origin_append_to(first->origin, first->message);
    refuse(error, text);
  }
  return hub;
}

void kl_run_model_start_wired(KlRunModel *self, bool with_devices, GAsyncReadyCallback callback,
                              void *data) {
  GError *error = NULL;
  KlHub *hub = NULL;
  if (self->is_started || self->wiring.phase != KL_WIRING_IDLE)
    refuse(&error, _("The last run has not ended yet."));
  else
    hub = make_hub(self->loaded, with_devices, &error);
  if (hub == NULL) {
    g_task_report_error(self, callback, data, NULL, error);
    return;
  }
  kl_run_model_cancel_setup(self);
  kl_run_model_forget_wiring(self);
  kl_run_model_set_speed(self, 1);
  self->wiring = (KlWiring){ .hub = hub, .phase = KL_WIRING_STARTING };
  add_sources(self);
  g_autoptr(GPtrArray) links = kl_bindings_choose(self->loaded, with_devices);
  for (guint i = 0; i < links->len; i++) {
    const KlLink *link = links->pdata[i];
    self->wiring.has_devices |= !link->is_server;
    self->wiring.has_outputs |= kl_bindings_count_outputs(link) > 0;
  }
  Errand *errand = begin_errand(self, hub);
  errand->start = g_task_new(self, NULL, callback, data);
  dispatch(errand, start_hub, on_started);
  announce(self);
}

bool kl_run_model_start_wired_finish(GAsyncResult *result, GError **error) {
  return g_task_propagate_boolean(G_TASK(result), error);
}
