/* New scenario files: a run by hand, or a start for the user's own. */
#include "engine/scenario/files.h"
#include "engine/scenario/record.h"
#include "ui/model/kl-tests-private.h"

#include <glib/gi18n-lib.h>

/* It goes to the session's thread for the recording, then to a worker for the text. */
typedef struct {
  KlTests *tests;
  KlSuite *suite;
  char *name;
  KlRecording *recording;
  GCancellable *cancellable;
} Saving;

static void clear_saving(gpointer data) {
  Saving *saving = data;
  g_clear_pointer(&saving->recording, kl_recording_free);
  g_clear_object(&saving->cancellable);
  kl_suite_unref(saving->suite);
  g_free(saving->name);
}

static void release_saving(gpointer saving) { g_atomic_rc_box_release_full(saving, clear_saving); }

static void add_file(KlTests *self, const char *name, const char *text) {
  KlWorkspace *workspace = kl_runner_get_workspace(self->runner);
  const KlProject *project = kl_workspace_get_build(workspace)->project;
  g_autoptr(GError) error = NULL;
  g_autofree char *path = project != NULL ? kl_scenarios_add(project, name, text, &error) : NULL;
  if (path == NULL) {
    g_autofree char *message =
        g_strdup_printf(_("The scenario cannot be saved: %s"),
                        error != NULL ? error->message : _("the project has errors"));
    g_signal_emit_by_name(self, "told", message);
    return;
  }
  kl_workspace_refresh(workspace);
  kl_workspace_catch_up(workspace);
  g_signal_emit_by_name(self, "opened", path, 1);
}

bool kl_tests_add(KlTests *self, const char *name) {
  if (kl_tests_prepare(self) == NULL)
    return false;
  g_autofree char *text = kl_scenario_write_blank(name);
  add_file(self, name, text);
  return true;
}

static void write_text(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  const Saving *saving = data;
  GError *error = NULL;
  char *text =
      kl_recording_write(saving->recording, saving->suite, saving->name, cancellable, &error);
  if (text != NULL)
    g_task_return_pointer(task, text, g_free);
  else
    g_task_return_error(task, error);
}

static void on_written(GObject *source, GAsyncResult *answer, void *data) {
  const Saving *saving = data;
  g_autoptr(GError) error = NULL;
  g_autofree char *text = g_task_propagate_pointer(G_TASK(answer), &error);
  if (g_cancellable_is_cancelled(saving->cancellable))
    return;
  kl_tests_end_work(saving->tests);
  if (text != NULL)
    add_file(saving->tests, saving->name, text);
  else
    g_signal_emit_by_name(saving->tests, "told", error->message);
}

static void record(KlDebugger *debugger, void *saving) {
  ((Saving *)saving)->recording =
      kl_recording_new(kl_debugger_get_runtime(debugger), kl_debugger_get_first_cycle(debugger));
}

static void on_recorded(void *data) {
  Saving *saving = data;
  if (saving->recording == NULL)
    return;
  saving->tests->job = NULL;
  saving->cancellable = kl_tests_begin_work(saving->tests);
  g_autoptr(GTask) task = g_task_new(NULL, saving->cancellable, on_written, saving);
  g_task_set_task_data(task, g_atomic_rc_box_acquire(saving), release_saving);
  g_task_run_in_thread(task, write_text);
}

bool kl_tests_save_run(KlTests *self, const char *name) {
  const KlBuild *build = kl_tests_prepare(self);
  if (build == NULL)
    return false;
  Saving *saving = g_atomic_rc_box_new(Saving);
  *saving = (Saving){ .tests = self, .suite = kl_suite_ref(build->suite), .name = g_strdup(name) };
  kl_run_model_call(kl_runner_get_run_model(self->runner),
                    (KlSessionCall){ record, on_recorded, release_saving, saving });
  return true;
}
